"""How wide each story and diaphragm is, seen from any direction."""

import math
from collections import defaultdict
from collections.abc import Iterable
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from bridge.loads.levels import Levels
from bridge.model import InputError, Model, Point, Story
from bridge.model.errors import nearest
from bridge.model.geometry import AT_LEVEL, Array, area_points

Axis = Literal["X", "Y"]

THIN = 0.1  # metres: a plan no wider than this is a plane frame's
SQUARE = math.radians(5)  # framing this near an axis is along it
AXES: dict[Axis, float] = {"X": 0.0, "Y": math.pi / 2}


class Extent(NamedTuple):
    """The box around some points, seen along a direction: `breadth` across it and `length` along it."""

    breadth: float
    length: float
    centre: Point


def unit(angle: float) -> Point:
    return (round(math.cos(angle), 15), round(math.sin(angle), 15))


def extent(points: Array, angle: float) -> Extent:
    if not len(points):
        return Extent(0.0, 0.0, (0.0, 0.0))
    cos, sin = unit(angle)
    turn = np.array([[cos, -sin], [sin, cos]])
    turned = points[:, :2] @ turn
    low, high = turned.min(axis=0), turned.max(axis=0)
    x, y = (turn @ (low + high) / 2).tolist()
    return Extent(float(high[1] - low[1]), float(high[0] - low[0]), (x, y))


def covered(ranges: Array) -> float:
    """The length that lies in at least one of some (low, high) ranges."""
    low, high = ranges[np.argsort(ranges[:, 0])].T
    reached = np.maximum.accumulate(np.concatenate([low[:1], high]))
    return float((reached[1:] - np.maximum(low, reached[:-1])).sum())


def require_stories(names: Iterable[str], levels: Iterable[Story], place: str) -> None:
    known = [level.name for level in levels]
    for name in names:
        if name not in known:
            raise InputError(f"there is no story '{name}'", place=place, cure=nearest(name, known))


def story_range(model: Model, bottom: str | None, top: str | None = None, place: str = "") -> list[Story]:
    """The levels from `bottom`, or the base, to `top`, or the highest."""
    levels = model.levels()
    names = [level.name for level in levels]
    require_stories((name for name in (bottom, top) if name is not None), levels, place)
    chosen = levels[names.index(bottom) if bottom else 0 : names.index(top) + 1 if top else None]
    if len(chosen) < 2:
        raise InputError("there is no story above the base to load", place=place)
    return chosen


class Plans:
    """The points that bound each story and diaphragm in plan."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.levels = Levels(model)
        edges = [(m.i, m.j) for m in model.members.values()]
        edges += [edge for area in model.areas.values() for edge in pairwise([*area.nodes, area.nodes[0]])]
        self._edges = np.array([(model.nodes[i].xyz, model.nodes[j].xyz) for i, j in edges]).reshape(-1, 2, 3)
        self.points = self._edges.reshape(-1, 3)
        self.diaphragms: dict[str, list[str]] = defaultdict(list)
        for story, name in self.levels.joints:
            if name:
                self.diaphragms[story].append(name)

    def built(self, base_story: str | None, table: str) -> list[Story]:
        """The levels from a base up to the highest that has any joint."""
        levels = story_range(self.model, base_story, place=f"{table}.base_story" if base_story else table)
        while len(levels) > 2 and not self.has_joints(levels[-1].name):
            levels.pop()
        return levels

    def rise_above(self, story: Story) -> float:
        return float(self.points[:, 2].max()) - story.elevation

    def skew(self) -> float:
        """The angle from X of a grid that most of the framing follows in plan; 0 if that is X and Y, or none is."""
        run = (self._edges[:, 1] - self._edges[:, 0]) @ (1, 1j, 0)
        turn = (abs(run) * np.exp(4j * np.angle(run))).sum()
        angle = float(np.angle(turn)) / 4
        return angle if abs(angle) > SQUARE and abs(turn) > abs(run).sum() / 4 else 0.0

    def lines_above(self, z: float) -> NDArray[np.object_]:
        """The plan of each member and edge that lies wholly above a height."""
        return shapely.linestrings(np.unique(self._edges[self._edges[:, :, 2].min(axis=1) > z, :, :2], axis=0))

    def shadow(self, above: float, angle: float, box: Extent) -> float:
        """How much of a box's breadth is covered, seen along a direction, by whatever reaches above a height."""
        cos, sin = unit(angle)
        edges = self._edges[self._edges[:, :, 2].max(axis=1) > above]
        across = (edges[:, :, :2] - box.centre) @ (-sin, cos)
        return covered(np.sort(across.clip(-box.breadth / 2, box.breadth / 2), axis=1))

    def has_joints(self, story: str) -> bool:
        return any(own == story for own, _ in self.levels.joints)

    def directions(self) -> dict[Axis, float]:
        """The axes along which the model can resist load: only its own, for a plane frame."""
        free = {axis: angle for axis, angle in AXES.items() if f"u{axis.lower()}" in self.model.assumptions.active_dofs}
        return {axis: angle for axis, angle in free.items() if extent(self.points, angle).length > THIN} or free

    def of_diaphragm(self, name: str) -> Array:
        diaphragm = self.model.diaphragms[name]
        joints = [*diaphragm.nodes, *self.levels.joints.get((diaphragm.story, name), ())]
        slabs = [area_points(self.model, self.model.areas[area]) for area in diaphragm.areas]
        return np.concatenate([np.array([self.model.nodes[joint].xyz for joint in joints]).reshape(-1, 3), *slabs])

    def of_story(self, below: Story, story: Story) -> Array:
        """What stands in the upper half of a story, and what passes through its middle."""
        middle = (below.elevation + story.elevation) / 2
        z = self.points[:, 2]
        start, end = self._edges[:, 0], self._edges[:, 1]
        passing = (start[:, 2] - middle) * (end[:, 2] - middle) < 0
        start, run = start[passing], (end - start)[passing]
        crossings = start + run * ((middle - start[:, 2]) / run[:, 2])[:, None]
        return np.concatenate([self.points[(z >= middle) & (z < story.elevation + AT_LEVEL)], crossings])

    def of_floor(self, story: str, diaphragm: str | None) -> Array:
        """A story's only floor plate is as wide as the story; one of several is as wide as itself."""
        if diaphragm and len(self.diaphragms[story]) > 1:
            return self.of_diaphragm(diaphragm)
        index = [level.name for level in self.levels.stories].index(story)
        return self.of_story(*self.levels.stories[index - 1 : index + 1])
