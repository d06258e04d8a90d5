"""The weight of the facade, hung from the edge of each floor."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

import numpy as np
import shapely

from bridge.loads import bare_floors
from bridge.loads.floors import profiles
from bridge.loads.floors.two_way import rings
from bridge.loads.surfaces import Surfaces, outline
from bridge.model import LineLoad, Load, Member, NodeLoad, Point
from bridge.model.geometry import Array, member_length

REACH = 1.5  # from the slab's edge to the beam that carries it
IN_LINE = 0.97  # cosine of the angle within which two lines run the same way
PIECE = 0.5  # the longest length of wall that goes to one joint


def cladding_loads(
    surfaces: Surfaces, pressure_at: Callable[[str, Point], float], parapet: float, zones: Sequence[shapely.Geometry]
) -> Iterator[tuple[str, list[Load]]]:
    """Each floor takes half the wall below it and half the wall above, and any parapet where no wall stands on it."""
    model = surfaces.model
    by_story = defaultdict(list)
    for surface in surfaces.all:
        by_story[surface.story].append(surface)
    beams = bare_floors.floor_members(model, surfaces.plans.levels)
    floors = [story for story in model.stories if story.name in by_story]
    envelope = shapely.Polygon()
    for below, story in reversed(list(pairwise([model.base, *floors]))):
        above = envelope.buffer(REACH, join_style="mitre") if parapet else shapely.Polygon()
        envelope = (envelope | outline(by_story[story.name])).simplify(1e-3)
        half = (story.elevation - below.elevation) / 2
        sides = [part for side in _sides(envelope, surfaces.across) for part in _cut(*side, [*zones, above])]
        for level in (story, below):
            if level is not model.base:
                edge = _Edge(surfaces, level.name, beams.get(level.name, []))
                for start, end in sides:
                    middle = ((start[0] + end[0]) / 2, (start[1] + end[1]) / 2)
                    height = half + parapet * (level is story and not above.intersects(shapely.Point(middle)))
                    if weight := pressure_at(story.name, middle) * height:
                        yield level.name, list(edge.loads(np.array(start), np.array(end), weight))


def _sides(envelope: shapely.Geometry, across: str | None) -> Iterator[tuple[Point, Point]]:
    """Of a plane frame's strip, only the ends are facade."""
    for ring in rings(envelope):
        for start, end in pairwise([*ring, ring[0]]):
            axis = "XY".index(across) if across else None
            if axis is None or abs(end[axis] - start[axis]) > IN_LINE * math.dist(start, end):
                yield start, end


def _cut(start: Point, end: Point, shapes: Sequence[shapely.Geometry]) -> Iterator[tuple[Point, Point]]:
    """A side in pieces, cut where it enters or leaves a shape."""
    side = shapely.LineString([start, end])
    crossings = shapely.get_coordinates([side & shape for shape in shapes])
    places = {round(at, 6) for at in shapely.line_locate_point(side, shapely.points(crossings)).tolist()}
    inner = sorted(at for at in places if 0.01 < at < side.length - 0.01)
    return pairwise([start, *((spot.x, spot.y) for spot in map(side.interpolate, inner)), end])


class _Edge:
    """Puts a line of wall on the beams that run beside it, and elsewhere on the nearest joints."""

    def __init__(self, surfaces: Surfaces, story: str, beams: list[Member]) -> None:
        self.model, self.levels, self.story, self.beams = surfaces.model, surfaces.plans.levels, story, beams
        nodes = self.model.nodes
        self.ends = np.array([(nodes[m.i].xyz[:2], nodes[m.j].xyz[:2]) for m in beams]).reshape(-1, 2, 2)

    def loads(self, start: Array, end: Array, weight: float) -> Iterator[Load]:
        length = math.dist(start, end)
        along = (end - start) / length
        at, off = (self.ends - start) @ along, abs((self.ends - start) @ (-along[1], along[0]))
        beside = (off.max(axis=1) < REACH) & (
            abs(at[:, 1] - at[:, 0]) > IN_LINE * np.linalg.norm(self.ends[:, 1] - self.ends[:, 0], axis=1)
        )
        bare = [(0.0, length, weight, weight)]
        for index in sorted(np.flatnonzero(beside), key=lambda index: round(off[index].mean(), 3)):
            first, last = at[index].tolist()
            low, high = sorted((first, last))
            stretch = member_length(self.model, self.beams[index]) / (high - low)
            for a, b, *_ in profiles.between(bare, low, high):
                if b - a > profiles.TINY:
                    near, far = sorted(abs(place - first) * stretch for place in (a, b))
                    yield LineLoad(self.beams[index].name, "z", -weight / stretch, -weight / stretch, near, far)
            bare = [*profiles.between(bare, 0.0, low), *profiles.between(bare, high, length)]
        joints: dict[str | None, float] = defaultdict(float)
        for a, b, *_ in bare:
            cuts = np.linspace(a, b, 2 * math.ceil((b - a - 1e-6) / PIECE / 2) + 1)
            for low, high in pairwise(cuts.tolist()):
                joints[self.levels.nearest_joint(self.story, *start + along * (low + high) / 2)] += weight * (
                    high - low
                )
        yield from (NodeLoad(joint, fz=-force) for joint, force in joints.items() if joint)
