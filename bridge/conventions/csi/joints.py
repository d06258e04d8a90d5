"""Joints that SAP2000 takes for one."""

import numpy as np

from bridge.model import Node
from bridge.model.graphs import groups
from bridge.topology.nearby import by_label, within

MERGE_TOLERANCE = 0.001


def coincident(nodes: list[Node], tolerance: float) -> list[list[Node]]:
    """Each group of two or more joints that are within the tolerance of one another."""
    points = np.array([node.xyz for node in nodes])
    labels = groups(len(nodes), *within(points, points, tolerance))
    return [[nodes[index] for index in group] for group in by_label(labels) if len(group) > 1]
