"""A drawing's loose objects while they are being connected, and the record of how far each has moved."""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from msgspec.structs import replace
from numpy.typing import ArrayLike

from bridge.files.names import fresh_names
from bridge.model import Area, Member, Model, Node, Section
from bridge.model.errors import some
from bridge.model.geometry import Array, Index, Mask, area_points, line_axes, member_ends, polygon_normal
from bridge.model.graphs import groups
from bridge.model.units import show
from bridge.topology.gathering import clusters, middles, pairs_within
from bridge.topology.layout import TOUCH
from bridge.topology.nearby import by_label, dot, norm, points_near_lines, unit

TOLERANCE = 0.09  # two ends that are each 25 mm out along every axis are 87 mm apart
SHARE_OF_LENGTH = 0.1  # a short member's tolerance is no more than this share of it
LEAN = 0.05  # what slopes more than this was meant to
LARGEST_HALF = 1.5  # of a section's depth or an area's thickness: the farthest that a body reaches
# How firmly a joint's place in plan, or its height, is known. Where joints merge, the firmest decides.
LOOSE, GUIDED, FIRM = 0, 1, 2

_BANDS = (0.01, 0.025, 0.05, 0.1, 0.25, 0.5)
_MOVES = {
    "ends_merged": "Ends and corners that nearly met were joined",
    "moved_to_level": "Ends and corners were brought to their floor's level",
    "columns_aligned": "Columns were set plumb and in line with those below",
    "walls_joined": "Walls were brought to columns and to each other",
    "moved_to_column": "Member ends were brought to column centres",
    "moved_to_member": "Member ends were brought to the members that carry them",
    "moved_to_area": "Member ends were brought to the mid-planes of walls and slabs",
    "slab_edges_moved": "Slab edges were brought to beams, walls and columns",
}


@dataclass
class Plate:
    """An area with its own coordinates. `half` is half its thickness."""

    area: Area
    outline: Array
    holes: list[Array]
    half: float

    @property
    def tilt(self) -> float:
        """The sine of its slope: 0 for a floor and 1 for a wall."""
        return math.hypot(*unit(polygon_normal(self.outline))[:2])

    @property
    def level(self) -> bool:
        return bool(np.ptp(self.outline[:, 2]) < TOUCH)


class Sketch:
    """Members as pairs of rows of `xyz`, and areas as plates.

    With `solid`, the objects were drawn as bodies, so whatever touches is joined. Otherwise they were drawn as
    centre lines, and sizes count only for an end that meets nothing. A sketch is `rough` unless it is one of
    centre lines in which no two ends nearly met: what lies exactly on something in such a drawing was meant to.
    """

    def __init__(self, model: Model, tolerance: float, solid: bool, exact: bool = False) -> None:
        self.model, self.tolerance, self.solid, self.exact = model, tolerance, solid, exact
        self.rough = solid
        self.members = list(model.members.values())
        self.xyz: Array = np.array([member_ends(model, m) for m in self.members], dtype=float).reshape(-1, 3)
        self.ends: Index = np.arange(len(self.xyz)).reshape(-1, 2)
        self.drawn = self.xyz[self.ends]
        self.axes = line_axes(self.starts, self.stops, np.array([m.angle for m in self.members], dtype=float))
        halves = {name: _halves(section) for name, section in model.sections.items()}
        self.halves: Array = np.array([halves[m.section] for m in self.members], dtype=float).reshape(-1, 2)
        self.plan_rank: Index = np.zeros(len(self.xyz), np.intp)
        self.height_rank: Index = np.zeros(len(self.xyz), np.intp)
        self.plates = [
            Plate(
                area,
                area_points(model, area),
                [np.array(hole, dtype=float) for hole in area.openings if len(hole) > 2],
                min(model.area_sections[area.section].thickness / 2, LARGEST_HALF) if area.section else 0.0,
            )
            for area in model.areas.values()
        ]
        self._moves: dict[str, dict[str, float]] = defaultdict(dict)

    @property
    def starts(self) -> Array:
        return self.xyz[self.ends[:, 0]]

    @property
    def stops(self) -> Array:
        return self.xyz[self.ends[:, 1]]

    @property
    def lengths(self) -> Array:
        return norm(self.stops - self.starts)

    @property
    def heights(self) -> Array:
        """The z of each member's lower end, and of its upper end."""
        return np.sort(self.xyz[self.ends, 2], axis=1)

    @property
    def slack(self) -> Array:
        """Each member's tolerance."""
        return np.clip(SHARE_OF_LENGTH * self.lengths, min(TOUCH, self.tolerance), self.tolerance)

    @property
    def plumb(self) -> Mask:
        return norm((self.stops - self.starts)[:, :2]) < TOUCH

    @property
    def level(self) -> Mask:
        return np.abs(self.stops - self.starts)[:, 2] < TOUCH

    def having(self, role: str) -> Mask:
        return np.array([member.role == role for member in self.members], dtype=bool)

    def extent(self, members: Index, directions: ArrayLike) -> Array:
        """How far each member's section reaches from its axis in a direction."""
        along = np.abs(dot(self.axes[members, 1:], np.asarray(directions, dtype=float)[..., None, :]))
        return dot(along, self.halves[members])

    def at_joints(self, values: ArrayLike) -> Array:
        """For each joint, the largest of its members' values."""
        largest = np.zeros(len(self.xyz))
        np.maximum.at(largest, self.ends, np.asarray(values, dtype=float)[:, None])
        return largest

    def dangling(self) -> Mask:
        """The joints that end one member, or twins that lie side by side, and lie on no other."""
        hits = points_near_lines(self.xyz, self.starts, self.stops, TOUCH)
        counts = np.bincount(hits.point, minlength=len(self.xyz))
        away = np.zeros_like(self.xyz)
        np.add.at(away, self.ends, unit(self.xyz[self.ends[:, ::-1]] - self.xyz[self.ends]))
        return (counts == 1) | ((counts > 1) & (norm(away) > counts * (1 - 1e-4)))

    def record(self, code: str, name: str, distance: float) -> None:
        if distance > TOUCH / 10:
            self._moves[code][name] = max(distance, self._moves[code].get(name, 0.0))

    def move(self, code: str, joints: ArrayLike, places: Array) -> None:
        distances = np.zeros(len(self.xyz))
        rows = np.asarray(joints, dtype=np.intp)
        distances[rows] = norm(places - self.xyz[rows])
        self.xyz[rows] = places
        moved = distances[self.ends].max(axis=1, initial=0.0)
        for member in np.flatnonzero(moved):
            self.record(code, self.members[member].name, float(moved[member]))

    def reshape(self, code: str, plate: Plate, outline: Array) -> None:
        self.record(code, plate.area.name, float(norm(outline - plate.outline).max()))
        plate.outline = outline

    def weld(self, code: str, first: Index, second: Index) -> None:
        """Merge pairs of joints, the nearest first, but never the two ends of a member."""
        owners: list[set[int]] = [set() for _ in self.xyz]
        for member, (i, j) in enumerate(self.ends.tolist()):
            owners[i].add(member)
            owners[j].add(member)
        labels = clusters(self.xyz, first, second, owners)
        places = self.xyz.copy()
        for part, rank in ((slice(0, 2), self.plan_rank), (slice(2, 3), self.height_rank)):
            places[:, part] = middles(self.xyz[:, part], labels, rank)
        self.move(code, np.arange(len(places)), places)
        _, kept, labels = np.unique(labels, return_index=True, return_inverse=True)
        for rank in (self.plan_rank, self.height_rank):
            np.maximum.at(rank, kept[labels], rank.copy())
        self.xyz, self.ends = self.xyz[kept], labels[self.ends]
        self.plan_rank, self.height_rank = self.plan_rank[kept], self.height_rank[kept]

    def add(self, places: Array) -> Index:
        """New joints, which no member uses yet."""
        self.xyz = np.vstack([self.xyz, places])
        self.plan_rank, self.height_rank = (np.pad(r, (0, len(places))) for r in (self.plan_rank, self.height_rank))
        return np.arange(len(self.xyz) - len(places), len(self.xyz))

    def cut(self, members: Index, joints: Index) -> list[str]:
        """Cut each member at a joint; the pieces of B1 are B1-1, B1-2 and so on. Gives the names of those cut."""
        cuts = {int(members[rows[0]]): joints[rows] for rows in by_label(members)}
        taken = {member.name for member in self.members}
        pieces: list[tuple[Member, int, int, int]] = []
        for row, (member, (i, j)) in enumerate(zip(self.members, self.ends.tolist(), strict=True)):
            if row not in cuts:
                pieces.append((member, row, i, j))
                continue
            inner = cuts[row][np.argsort(norm(self.xyz[cuts[row]] - self.xyz[i]))].tolist()
            for (a, b), name in zip(pairwise([i, *inner, j]), fresh_names(f"{member.name}-", taken), strict=False):
                taken.add(name)
                releases = {"release_i": member.release_i * (a == i), "release_j": member.release_j * (b == j)}
                pieces.append((replace(member, name=name, **releases), row, a, b))
        names = [self.members[row].name for row in cuts]
        rows = np.array([piece[1:] for piece in pieces], dtype=np.intp).reshape(-1, 3)
        self.keep(rows[:, 0])
        self.members, self.ends = [piece[0] for piece in pieces], rows[:, 1:]
        return names

    def keep(self, rows: Index) -> None:
        self.members = [self.members[row] for row in rows]
        self.ends, self.axes, self.halves = self.ends[rows], self.axes[rows], self.halves[rows]
        self.drawn = self.drawn[rows]

    def note(self, code: str, message: str, names: Iterable[str]) -> None:
        if listed := list(dict.fromkeys(names)):
            self.model.note("repaired", code, f"{message}: {some(listed)}.", listed)

    def finish(self, extra: Array) -> None:
        """Write everything into the model with a joint at each `extra` point, and report the moves."""
        model = self.model
        used = np.unique(self.ends)
        points = np.vstack([self.xyz[used], *(plate.outline for plate in self.plates), extra])
        labels = groups(len(points), *pairs_within(points, TOUCH / 2))
        first = np.unique(labels, return_index=True)[1]
        places = points[first].round(9) + 0.0
        order = np.lexsort(places.round(3).T)
        names = (np.argsort(order) + 1).astype(str)
        model.nodes = {str(names[row]): Node(str(names[row]), *places[row].tolist()) for row in order}
        joints: list[str] = names[labels].tolist()
        ends = np.searchsorted(used, self.ends)
        starts, stops = places[labels[ends[:, 0]]], places[labels[ends[:, 1]]]
        model.members = {}
        real = norm(stops - starts) > 0
        two, three = dot(line_axes(starts[real], stops[real])[:, 1:], self.axes[real, 1:2]).T
        plumb = (starts[:, :2] == stops[:, :2]).all(axis=1)
        for row, angle in zip(np.flatnonzero(real).tolist(), np.arctan2(three, two).tolist(), strict=True):
            member = model.members[self.members[row].name] = self.members[row]
            member.i, member.j = joints[ends[row, 0]], joints[ends[row, 1]]
            if plumb[row] or abs(math.sin(angle - member.angle)) > 1e-9:
                member.angle = _square(angle)
        empty = [self.members[row].name for row in np.flatnonzero(~real)]
        model.areas, start = {}, len(used)
        for plate in self.plates:
            ring, start = joints[start : start + len(plate.outline)], start + len(plate.outline)
            plate.area.nodes = [a for a, b in zip(ring, ring[1:] + ring[:1], strict=True) if a != b]
            plate.area.openings = [[(x, y, z) for x, y, z in hole.round(9).tolist()] for hole in plate.holes]
            if len(plate.area.nodes) > 2 and norm(polygon_normal(plate.outline)) > TOUCH**2:
                model.areas[plate.area.name] = plate.area
            else:
                empty.append(plate.area.name)
        if empty:
            message = f"Objects that had no size once their corners were joined were left out: {some(empty)}."
            model.note("omitted", "no_size", message, empty)
        self._report()

    def _report(self) -> None:
        """One finding for each kind of move and each band of distance."""
        for code, moves in self._moves.items():
            bands: dict[int, list[str]] = defaultdict(list)
            for name, distance in moves.items():
                bands[bisect_left(_BANDS, round(distance, 6))].append(name)
            for _, names in sorted(bands.items(), reverse=True):
                most = max(moves[name] for name in names)
                shown = show(most, "small_length", self.model.source.units or "SI")
                self.model.note(
                    "repaired", code, f"{_MOVES[code]}, by up to {shown}: {some(names)}.", names, None, most
                )


def _halves(section: Section) -> tuple[float, float]:
    """Half the depth and half the width; a section with no outline counts as the rectangle of like gyration."""
    depth, width = (math.sqrt(12 * i / section.area) if section.area else 0.0 for i in (section.i33, section.i22))
    if section.depth:
        depth, width = section.depth, section.width or section.depth
    return min(depth / 2, LARGEST_HALF), min(width / 2, LARGEST_HALF)


def _square(angle: float) -> float:
    """An angle within a hair of a quarter turn is that quarter turn."""
    square = round(angle / (math.pi / 2)) * math.pi / 2
    return square if abs(angle - square) < 0.005 else angle
