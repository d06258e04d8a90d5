"""What can carry a floor in its own plane: beams, wall tops and lone joints, and the panels that they enclose."""

import math
from collections.abc import Iterable, Iterator
from functools import cached_property, partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import ArrayLike

from bridge.model import Area, Model, Point, Vector
from bridge.model.geometry import VERTICAL, Array, area_points, polygon_normal

IN_PLANE = 0.02  # metres off a floor's plane
TOUCHING = 0.005  # metres between things that meet


def hands_on(model: Model, area: Area) -> bool:
    """Whether an area passes its load to beams and walls rather than carrying it."""
    return area.section is None or (area.role == "slab" and model.area_sections[area.section].behaviour == "membrane")


class Plane:
    """Two axes in a plane, from a point on it."""

    def __init__(self, origin: Array, normal: Array, tolerance: float = IN_PLANE) -> None:
        self.origin, self.tolerance = origin, tolerance
        self.normal = normal / np.linalg.norm(normal)
        level = math.hypot(*self.normal[:2]) < VERTICAL
        one = np.cross((0.0, 1.0, 0.0) if level else (0.0, 0.0, 1.0), self.normal)
        one /= np.linalg.norm(one)
        self.axes = np.array([one, np.cross(self.normal, one)])
        self.sloping = not level and abs(self.normal[2]) > VERTICAL

    def flat(self, points: ArrayLike) -> Array:
        return (np.asarray(points, dtype=float) - self.origin) @ self.axes.T

    def height(self, points: Array) -> Array:
        return (points - self.origin) @ self.normal

    def spatial(self, point: ArrayLike) -> Vector:
        x, y, z = (self.origin + np.asarray(point) @ self.axes).tolist()
        return (x, y, z)


class Bearer(NamedTuple):
    """A member from end i to end j, or a line on a wall, in the plane's coordinates."""

    name: str
    start: Point
    end: Point
    is_wall: bool = False

    @property
    def length(self) -> float:
        return math.dist(self.start, self.end)

    @property
    def along(self) -> Point:
        length = self.length
        return ((self.end[0] - self.start[0]) / length, (self.end[1] - self.start[1]) / length)


class Framing:
    """The bearers in one plane, members before walls, and the held joints that lie on none of them."""

    def __init__(self, plane: Plane, bearers: Iterable[Bearer], joints: dict[str, Point]) -> None:
        self.plane = plane
        self.bearers = [bearer for bearer in bearers if bearer.length > 2 * TOUCHING]
        self.ends = np.array([(b.start, b.end) for b in self.bearers]).reshape(-1, 2, 2)
        self.lines = shapely.STRtree(shapely.linestrings(self.ends))
        spots = shapely.points(np.array(list(joints.values())).reshape(-1, 2))
        lone = np.setdiff1d(np.arange(len(spots)), self.lines.query(spots, "dwithin", TOUCHING)[0])
        names = list(joints)
        self.posts = [names[index] for index in lone]
        self.post_points = shapely.STRtree(spots[lone])

    @cached_property
    def edges(self) -> shapely.STRtree:
        """The bearers cut wherever they meet, without overlaps."""
        tips = np.unique(self.ends.reshape(-1, 2), axis=0)
        spots = shapely.points(tips)
        first = np.arange(len(tips))
        np.minimum.at(first, *shapely.STRtree(spots).query(spots, "dwithin", TOUCHING))
        stops: list[set[Point]] = [set() for _ in self.bearers]
        for tip, line in self.lines.query(spots, "dwithin", TOUCHING).T.tolist():
            stops[line].add(tuple(tips[first[tip]].tolist()))
        pieces = [
            pair
            for bearer, points in zip(self.bearers, stops, strict=True)
            for pair in pairwise(sorted(points, key=partial(math.dist, bearer.start)))
        ]
        return shapely.STRtree(shapely.get_parts(shapely.union_all(shapely.linestrings(pieces))) if pieces else [])

    @cached_property
    def panels(self) -> shapely.STRtree:
        faces = shapely.get_parts(shapely.polygonize(self.edges.geometries))
        return shapely.STRtree(shapely.orient_polygons(faces[shapely.area(faces) > TOUCHING**2]))

    def bearers_at(self, points: Array) -> list[int]:
        """The bearer under each point; a beam rather than the wall that it lies on."""
        spots = shapely.points(points)
        found = self.lines.nearest(spots)
        np.minimum.at(found, *self.lines.query(spots, "dwithin", TOUCHING))
        return found.tolist()


class Structure:
    """A model's members, walls and held joints as arrays, to find those in any plane quickly."""

    def __init__(self, model: Model) -> None:
        self.members = [m for m in model.members.values() if not (m.truss or m.only)]
        self.ends = np.array([(model.nodes[m.i].xyz, model.nodes[m.j].xyz) for m in self.members]).reshape(-1, 2, 3)
        self.is_brace = np.array([m.role == "brace" for m in self.members], dtype=bool)
        self.walls = [area for area in model.areas.values() if not hands_on(model, area)]
        self.outlines = [area_points(model, area) for area in self.walls]
        self.corners = np.concatenate([*self.outlines, np.empty((0, 3))])
        self.first_corners = np.cumsum([0, *map(len, self.outlines)])[:-1]
        normals = np.array([polygon_normal(outline) for outline in self.outlines]).reshape(-1, 3)
        self.normals = normals / np.linalg.norm(normals, axis=1, keepdims=True)
        held = [*model.supports, *(end for m in model.members.values() for end in (m.i, m.j))]
        self.joints = list(dict.fromkeys([*held, *(node for area in self.walls for node in area.nodes)]))
        self.points = np.array([model.nodes[name].xyz for name in self.joints]).reshape(-1, 3)

    def framing(self, plane: Plane) -> Framing:
        """Bracing carries no floor load, but a 'brace' in a sloping plane is a rafter."""
        inside = (abs(plane.height(self.ends)) < plane.tolerance).all(axis=1) & (plane.sloping | ~self.is_brace)
        bearers = [
            Bearer(self.members[index].name, tuple(start), tuple(end))
            for index, (start, end) in zip(np.flatnonzero(inside), plane.flat(self.ends[inside]).tolist(), strict=True)
        ]
        near = np.flatnonzero(abs(plane.height(self.points)) < plane.tolerance)
        joints = {self.joints[n]: tuple(at) for n, at in zip(near, plane.flat(self.points[near]).tolist(), strict=True)}
        return Framing(plane, [*bearers, *self._wall_lines(plane)], joints)

    def _wall_lines(self, plane: Plane) -> Iterator[Bearer]:
        """Where walls meet the plane, the walls below it first."""
        if not self.walls:
            return
        heights = plane.height(self.corners)
        low, high = (extreme.reduceat(heights, self.first_corners) for extreme in (np.minimum, np.maximum))
        meeting = (low < plane.tolerance) & (high > -plane.tolerance) & (abs(self.normals @ plane.normal) < 0.999)
        for index in sorted(np.flatnonzero(meeting), key=lambda index: self.outlines[index][:, 2].min()):
            for start, end in _cut(self.outlines[index], plane):
                yield Bearer(self.walls[index].name, tuple(start), tuple(end), is_wall=True)


def _cut(outline: Array, plane: Plane) -> list:
    """The edges of an outline that lie in a plane, or the line where it passes through."""
    heights = plane.height(outline)
    heights[abs(heights) < plane.tolerance] = 0.0
    edges = list(pairwise([*range(len(outline)), 0]))
    if heights.min() == 0 or heights.max() == 0:
        return [plane.flat(outline[[a, b]]).tolist() for a, b in edges if heights[a] == heights[b] == 0]
    crossings = plane.flat(
        [
            outline[a] + (outline[b] - outline[a]) * heights[a] / (heights[a] - heights[b])
            for a, b in edges
            if (heights[a] < 0) != (heights[b] < 0)
        ]
    )
    ordered = crossings[np.argsort(crossings[:, np.ptp(crossings, axis=0).argmax()])]
    return ordered.reshape(-1, 2, 2).tolist()
