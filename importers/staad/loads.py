"""Loads on joints, members and plates. Under a seismic definition the same lines give weights."""

import numpy as np

from bridge.conventions.staad import FREEDOMS
from bridge.model import Area, AreaLoad, Direction, LineLoad, Load, Member, NodeLoad, PointLoad, SelfWeight
from bridge.model.geometry import area_axes, area_points, member_length, polygon_normal
from importers.staad import lists
from importers.staad.deck import Deck
from importers.staad.syntax import Record

_SPAN_LOADS = ("UNIform", "UMOment", "CONcentrated", "CMOment", "TRApezoidal", "LINear")
_DIRECTIONS = [prefix + letter for prefix in ("", "G", "P") for letter in "XYZ"]
_OVERRUN = 0.01  # of a member's length: distances are typed to a few figures


def add(deck: Deck, *loads: Load) -> None:
    assert deck.case is not None
    deck.case.loads += loads


def direction(deck: Deck, record: Record, default: str) -> tuple[Direction, int, bool]:
    """The next word as our direction, the sign that goes with it, and whether the load is on a projection."""
    word = record.choose(_DIRECTIONS) or default
    axis, sign = (deck.axes.local if len(word) == 1 else deck.axes.world)[word[-1]]
    return axis, sign, word[0] == "P"


def self_weight(deck: Deck, record: Record) -> None:
    letter = record.choose("XYZ") or deck.axes.up
    factor = record.number(-1.0)
    load = SelfWeight(deck.axes.vector(*(factor if own == letter else 0.0 for own in "XYZ")))
    if record and (listed := set(lists.assigned(deck, record))) != {*deck.members, *deck.plates}:
        load.members = [member.name for number, member in deck.members.items() if number in listed]
        load.areas = [plate.name for number, plate in deck.plates.items() if number in listed]
    add(deck, load)


def joint_load_line(deck: Deck, record: Record) -> bool:
    if not lists.starts_list(record):
        return False
    nodes = lists.joints(deck, record)
    totals = dict.fromkeys(FREEDOMS, 0.0)
    while record:
        freedom = f"F{deck.axes.up}" if record.take("WEIght") else record.choose(FREEDOMS)
        if not freedom:
            return False
        totals[freedom] += record.number() * deck.force * (deck.length if freedom[0] == "M" else 1.0)
    values = list(totals.values())
    nodes = nodes if any(values) else []
    add(deck, *(NodeLoad(n.name, *deck.axes.vector(*values[:3]), *deck.axes.vector(*values[3:])) for n in nodes))
    return True


def member_load_line(deck: Deck, record: Record) -> bool:
    if not lists.starts_list(record):
        return False
    members = lists.members(deck, record)
    if not record.sees("|".join(_SPAN_LOADS)):
        return False
    while kind := record.choose(_SPAN_LOADS):
        axis, sign, projected = direction(deck, record, f"G{deck.axes.up}")
        values = record.numbers()
        if len(values) < (2 if kind in ("TRApezoidal", "LINear") else 1):
            raise record.error("the size of the load is missing")
        for member in members:
            span = _Span(deck, record, member, axis, projected, moment=kind[1:3] == "MO")
            span.load(kind, sign * deck.force * (deck.length if span.moment else 1.0), values)
    return not record


class _Span:
    """Puts one line's loads on one member."""

    def __init__(self, deck: Deck, record: Record, member: Member, axis: Direction, projected: bool, moment: bool):
        self.deck, self.record, self.member = deck, record, member
        self.axis, self.projected, self.moment = axis, projected, moment
        self.length = member_length(deck.model, member)

    def load(self, kind: str, unit: float, values: list[float]) -> None:
        spread = [value * unit / self.deck.length for value in values]
        if kind[0] == "C":
            at = self._distance(values[1]) if len(values) > 1 else self.length / 2
            add(self.deck, PointLoad(self.member.name, self.axis, values[0] * unit, at, self.moment))
            self._off_centre(values[2:])
        elif kind[0] == "U":
            self._line(spread[0], spread[0], *self._extent(values[1:3]))
            self._off_centre(values[3:])
        elif kind[0] == "T":
            self._line(spread[0], spread[1], *self._extent(values[2:4]))
        elif len(values) > 2 and values[2]:
            self._line(spread[0], spread[2], 0.0, self.length / 2)
            self._line(spread[2], spread[1], self.length / 2, None)
        else:
            self._line(spread[0], spread[1], 0.0, None)

    def _line(self, w1: float, w2: float, start: float, end: float | None) -> None:
        if start < (self.length if end is None else end):
            add(self.deck, LineLoad(self.member.name, self.axis, w1, w2, start, end, self.projected, self.moment))

    def _extent(self, typed: list[float]) -> tuple[float, float | None]:
        start, end = [*typed, 0.0, 0.0][:2]
        if end and end < start:
            raise self.record.error("the load ends before it starts")
        return self._distance(start), self._distance(end) if end else None

    def _distance(self, typed: float) -> float:
        at = typed * self.deck.length
        if not -_OVERRUN <= at / self.length <= 1 + _OVERRUN:
            self.deck.lose_load("load_off_member", "A load lies beyond the end of its member.", self.record.line)
        return min(max(at, 0.0), self.length)

    def _off_centre(self, distances: list[float]) -> None:
        if any(distances):
            message = "The twist from a load that is off the shear centre is left out."
            self.deck.lose_load("load_eccentricity", message, self.record.line)


def element_load_line(deck: Deck, record: Record) -> bool:
    if not lists.starts_list(record):
        return False
    plates = lists.plates(deck, record)
    kind = record.choose(("PRessure", "TRApezoidal"))
    weighing = deck.case is deck.masses.get("seismic")
    word = record.choose(("GX", "GY", "GZ", "LX", "LY")) or (f"G{deck.axes.up}" if weighing else "LZ")
    axis, sign = deck.axes.world[word[1]] if word[0] == "G" else ("123"["XYZ".index(word[1])], 1)
    along = record.choose(("X", "Y", "JT"))
    values = [sign * value * deck.stress for value in record.numbers()]
    if kind == "PRessure" and len(values) == 1:
        add(deck, *(AreaLoad(plate.name, axis, values[0]) for plate in plates))  # type: ignore[arg-type]
    elif kind == "TRApezoidal" and along and len(values) >= (3 if along == "JT" else 2):
        for plate in plates:
            _varying_pressure(deck, plate, axis, along, values)
    else:
        return False
    return not record


def _varying_pressure(deck: Deck, plate: Area, axis: str, along: str, values: list[float]) -> None:
    """A pressure that varies linearly, as the joint forces that do the same work."""
    points, axes = area_points(deck.model, plate), area_axes(deck.model, plate)
    if along == "JT":
        pressures = np.array([*values, 0.0][: len(points)])
    else:
        reach = points @ axes["XY".index(along)]
        pressures = np.interp(reach, (reach.min(), reach.max()), values[:2])
    neighbours = np.roll(pressures, 1) + np.roll(pressures, -1)
    shares = (2 * pressures + neighbours) / 12
    if len(points) == 4:
        shares = (4 * pressures + 2 * neighbours + np.roll(pressures, 2)) / 36
    unit = axes[int(axis) - 1] if axis in "123" else np.eye(3)["xyz".index(axis)]
    forces = np.outer(shares * np.linalg.norm(polygon_normal(points)), unit).tolist()
    add(deck, *(NodeLoad(name, *force) for name, force in zip(plate.nodes, forces, strict=True)))
