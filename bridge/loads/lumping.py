"""Amounts along members and over areas, gathered at joints as a lumped-mass analysis has them."""

import math
from bisect import bisect
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from bridge.loads.floors import Paths, WallStrip, hands_on, profiles
from bridge.loads.floors.carry import balanced_shares
from bridge.loads.floors.framing import IN_PLANE
from bridge.loads.weights import span_direction
from bridge.model import LineLoad, Model, NodeLoad, PointLoad
from bridge.model.geometry import JOINED, area_points, member_length
from bridge.topology.nearby import points_near_lines

Stops = dict[str, list[tuple[float, str]]]


def held_joints(model: Model) -> list[str]:
    """The joints of members, walls and shells, as against the free corners of a deck or a cladding panel."""
    ends = (end for member in model.members.values() for end in (member.i, member.j))
    corners = (node for area in model.areas.values() if not hands_on(model, area) for node in area.nodes)
    return list(dict.fromkeys([*ends, *corners]))


def joints_along(model: Model) -> Stops:
    """Each member's joints from end i to end j, with the fraction of its length at which each lies."""
    members = list(model.members.values())
    stops = {member.name: [(0.0, member.i), (1.0, member.j)] for member in members}
    if not members:
        return stops
    names = held_joints(model)
    points = np.array([model.nodes[name].xyz for name in names])
    ends = np.array([(model.nodes[m.i].xyz, model.nodes[m.j].xyz) for m in members])
    hits = points_near_lines(points, ends[:, 0], ends[:, 1], JOINED)
    room = np.minimum(hits.along, 1 - hits.along) * np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1)[hits.line]
    on = room > JOINED
    for m, j, at in zip(hits.line[on].tolist(), hits.point[on].tolist(), hits.along[on].tolist(), strict=True):
        if members[m].joins != "ends":
            stops[members[m].name].append((at, names[j]))
    return {name: sorted(found) for name, found in stops.items()}


def wall_shares(model: Model, strip: WallStrip) -> Iterator[tuple[str, float]]:
    """A strip's area on the ends of the wall's edge that holds its centre, or else on all the wall's corners."""
    wall = model.areas[strip.wall]
    corners = area_points(model, wall)
    along = (strip.w1 + 2 * strip.w2) / (3 * (strip.w1 + strip.w2))
    centre = np.array(strip.start) * (1 - along) + np.array(strip.end) * along
    chosen = list(range(len(corners)))
    for a, b in pairwise([*chosen, 0]):
        detour = math.dist(corners[a], centre) + math.dist(centre, corners[b]) - math.dist(corners[a], corners[b])
        if detour < IN_PLANE / 10:
            chosen = [a, b]
            break
    shares = balanced_shares(corners[chosen], np.full(len(chosen), strip.area / len(chosen)), centre)
    return zip((wall.nodes[index] for index in chosen), shares.tolist(), strict=True)


class JointTotals:
    """Adds up one scalar, such as mass, sharing what lies between two joints by the lever rule."""

    def __init__(self, model: Model, stops: Stops) -> None:
        self.model = model
        self.stops = stops
        self.at: dict[str, float] = defaultdict(float)

    def add_point(self, member: str, at: float, amount: float) -> None:
        stops = self.stops[member]
        fraction = at / member_length(self.model, self.model.members[member])
        after = min(max(bisect(stops, (fraction, "")), 1), len(stops) - 1)
        (a, first), (b, second) = stops[after - 1], stops[after]
        share = (fraction - a) / (b - a) if b > a else 0.0
        self.at[first] += amount * (1 - share)
        self.at[second] += amount * share

    def add_line(self, member: str, start: float, end: float | None, w1: float, w2: float) -> None:
        length = member_length(self.model, self.model.members[member])
        strip = [(start, length if end is None else end, w1, w2)]
        for (a, first), (b, second) in pairwise(self.stops[member]):
            if part := profiles.between(strip, a * length, b * length):
                total = profiles.total(part)
                far = (profiles.first_moment(part) - total * a * length) / ((b - a) * length)
                self.at[first] += total - far
                self.at[second] += far

    def add_paths(self, paths: Paths, per_area: float) -> None:
        for member, start, end, w1, w2 in paths.strips:
            self.add_line(member, start, end, w1 * per_area, w2 * per_area)
        for joint, share in [*paths.joints.items(), *(s for w in paths.walls for s in wall_shares(self.model, w))]:
            self.at[joint] += share * per_area

    def add_load(self, load: NodeLoad | PointLoad | LineLoad, axis: int, factor: float) -> None:
        """A load's force along a global axis, times a factor."""
        if isinstance(load, NodeLoad):
            self.at[load.node] += factor * (load.fx, load.fy, load.fz)[axis]
        elif not load.moment and (scale := factor * float(span_direction(self.model, load)[axis])):
            if isinstance(load, PointLoad):
                self.add_point(load.member, load.at, scale * load.value)
            else:
                self.add_line(load.member, load.start, load.end, scale * load.w1, scale * load.w2)
