"""The nodes of a run: the model's joints first, then those that meshing and constraints add."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial import cKDTree

from bridge.model import LineSupport, Model, NodeLoad
from bridge.model.geometry import JOINED, Array, Index


class Nodes:
    def __init__(self, model: Model) -> None:
        self.joints = list(model.nodes)
        self.row = {name: row for row, name in enumerate(self.joints)}
        self.xyz = np.array([(node.x, node.y, node.z) for node in model.nodes.values()], float).reshape(-1, 3)

    def __len__(self) -> int:
        return len(self.xyz)

    def add(self, points: ArrayLike) -> Index:
        first = len(self)
        self.xyz = np.vstack([self.xyz, np.reshape(points, (-1, 3))])
        return np.arange(first, len(self))

    def rows(self, names: Iterable[str]) -> Index:
        return np.array([self.row[name] for name in names], np.intp)

    def ends(self, lines: Iterable[LineSupport]) -> Index:
        """[line, 2]"""
        return self.rows(name for line in lines for name in (line.start, line.end)).reshape(-1, 2)

    def names(self, rows: Iterable[int]) -> list[str]:
        """A joint's own name, or `~` and a number for an added node."""
        return [self.joints[row] if row < len(self.joints) else self._added_name(row) for row in rows]

    def _added_name(self, row: int) -> str:
        name = f"~{row - len(self.joints) + 1}"
        while name in self.row:
            name = "~" + name
        return name


def new_places(points: Array, present: Array) -> Index:
    """The points that touch neither one that is `present` nor an earlier one of their own."""
    new = np.flatnonzero(cKDTree(present).query(points)[0] > JOINED)
    return np.delete(new, cKDTree(points[new]).query_pairs(JOINED, output_type="ndarray")[:, 1])


def tied_joints(model: Model) -> list[str]:
    return [name for tie in model.ties.values() for name in (tie.control, *tie.nodes)]


def loaded_joints(model: Model) -> set[str]:
    """Those with a load or a mass of their own."""
    loaded = {load.node for case in model.load_cases.values() for load in case.loads if isinstance(load, NodeLoad)}
    return loaded | {name for name, node in model.nodes.items() if node.mass}
