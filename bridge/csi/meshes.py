"""Mesh sizes, for which CSI's programs have defaults of their own."""

import numpy as np

from bridge.loads.floors import hands_on
from bridge.model import Area, Model
from bridge.model.geometry import area_points

SPARE = 1.001  # on a mesh size, so that rounding adds no division


def edge_lengths(model: Model, area: Area) -> list[float]:
    """From the edge that leaves its first corner."""
    points = area_points(model, area)
    return list(np.linalg.norm(np.roll(points, -1, axis=0) - points, axis=1).tolist())


def longest_edge(model: Model, area: Area) -> float:
    return max(edge_lengths(model, area))


def is_one_element(area: Area) -> bool:
    return not area.meshed and not area.openings and len(area.nodes) <= 4


def rigid_areas(model: Model) -> set[str]:
    return {name for diaphragm in model.diaphragms.values() if diaphragm.rigid for name in diaphragm.areas}


def size_meshes(model: Model) -> None:
    """Settle the size that a run would choose, before any area changes."""
    from bridge.analysis.mesh import default_size

    rigid = rigid_areas(model)
    shells = [a for a in model.areas.values() if a.section and not (a.name in rigid and hands_on(model, a))]
    meshed = [area for area in shells if not is_one_element(area)]
    model.assumptions.mesh_size = model.assumptions.mesh_size or default_size(model, meshed)
