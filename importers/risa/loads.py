"""Load rows. They name no case: each table is dealt out to the cases in order, by the cases' counts."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from bridge.conventions.risa import A_LOAD, GLOBAL_AXES, ON_A_MEMBER
from bridge.files.names import fresh_names
from bridge.model import AreaLoad, Direction, InputError, LineLoad, Load, NodeLoad, PointLoad
from bridge.model.geometry import area_axes, member_length
from importers.risa.plates import outline
from importers.risa.reading import Reading, counted
from importers.risa.syntax import Row

_PROJECTED = (76, 86, 72)  # along X, Y and Z
_LOCAL: dict[int, Direction] = {120: "1", 121: "2", 122: "3"}
_MOMENTS: dict[int, Direction] = {125: "1", 126: "2", 127: "3"}
_SPANS = {1: (0, 1), 2: (1, 2), 3: (2, 3), 4: (0, 3), 5: (0, 2), 6: (1, 3)}  # the corners that it spans between
_SLACK = 1e-3  # of a member's length


class _NotRead(Exception):
    """Why a row's load is left out."""


def deal_loads(reading: Reading) -> None:
    for block, (at, read) in _TABLES.items():
        rows, counts = reading.document.rows(block), [row.whole(at) for _, row in reading.cases]
        if sum(counts) != len(rows) or min(counts, default=0) < 0:
            cause = f"the load cases count {sum(counts)} rows of [{block}], but it has {len(rows)}"
            cure = "The rows cannot be dealt to their cases. Open the model in RISA-3D and save it again."
            raise InputError(cause, file=reading.document.file, line=rows[0].line if rows else None, cure=cure)
        dealt = (case for (case, _), count in zip(reading.cases, counts, strict=True) for _ in range(count))
        for case, row in zip(dealt, rows, strict=True):
            try:
                case.loads += read(reading, row)
            except _NotRead as reason:
                reading.lose("load_not_read", f"{reason} (lines {{}}).", row, str(row.line), case.name)
    for case, row in reading.cases:
        for at, what in ((5, "loads of a kind that is not known"), (8, "surface loads on plates or walls")):
            if row.whole(at):
                reading.lose("load_not_read", f"Its {{}} {what} are not read.", row, row.label(at), case.name)
    if any(row.whole(8) for _, row in reading.cases):
        reading.document.rows("SURFACE_LOADS")


def _on_node(reading: Reading, row: Row) -> Iterator[Load]:
    node, code = reading.node(row, 1), row.whole(2)
    if row.whole(4, A_LOAD) != A_LOAD:
        raise _NotRead("Masses and imposed displacements at nodes are not read")
    if code not in GLOBAL_AXES:
        raise _NotRead(f"Node loads in direction {code}, which may be a moment, are not read")
    reading.usual(row, {5: 0, 7: 1}, node)
    yield NodeLoad(node, *reading.vector([row.real(3) * (own == code) for own in GLOBAL_AXES], reading.units["force"]))


def _direction(
    reading: Reading, row: Row, at: int, others: dict[int, Direction], project: bool
) -> tuple[Direction, int]:
    """Our direction for a code, and the sign that the load takes with it."""
    code = row.whole(at)
    if code in GLOBAL_AXES:
        return reading.axes[GLOBAL_AXES.index(code)]
    if code not in others and not (project and code in _PROJECTED):
        raise _NotRead(f"Loads in direction {code} of [{row.block}] are not read")
    message = "Local, projected and moment loads (lines {}) are read by codes that no real file shows."
    reading.note("assumed", "load_direction", message, row, str(row.line))
    return (others[code], 1) if code in others else reading.axes[_PROJECTED.index(code)]


def _member(reading: Reading, row: Row, target: int) -> tuple[str, float]:
    """The loaded member and its length; '' if it is inactive."""
    if row.whole(target, ON_A_MEMBER) != ON_A_MEMBER:
        raise _NotRead("Loads on wall panels are not read")
    name = counted(row, 1, reading.members, "member")
    return name, member_length(reading.model, reading.model.members[name]) if name else 0.0


def _place(reading: Reading, row: Row, at: int, length: float) -> float:
    """A negative position is a percentage of the length."""
    value = row.real(at)
    return -value / 100 * length if value < 0 else abs(value) * reading.units["length"]


def _past_the_end(reading: Reading, row: Row, member: str) -> None:
    message = "Loads lie past the ends of members {}. What lies past is left out, as RISA is understood to do."
    reading.note("suspect", "load_past_end", message, row, member)


def _at_point(reading: Reading, row: Row) -> Iterator[Load]:
    member, length = _member(reading, row, 8)
    direction, sign = _direction(reading, row, 2, _LOCAL | _MOMENTS, False)
    at, moment = _place(reading, row, 4, length), row.whole(2) in _MOMENTS
    reading.usual(row, {5: 0, 7: 0, 9: 0, 10: 0, 11: 1}, member)
    if member and at > length * (1 + _SLACK):
        _past_the_end(reading, row, member)
    elif member:
        value = sign * row.real(3) * reading.units["moment" if moment else "force"]
        yield PointLoad(member, direction, value, min(at, length), moment)


def _along_member(reading: Reading, row: Row) -> Iterator[Load]:
    member, length = _member(reading, row, 11)
    direction, sign = _direction(reading, row, 2, _LOCAL, True)
    w1, w2 = (sign * row.real(at) * reading.units["line load"] for at in (3, 4))
    start, end = (_place(reading, row, at, length) for at in (5, 6))
    (start, w1), (end, w2) = sorted([(start, w1), (end or length, w2)], key=lambda pair: pair[0])
    reading.usual(row, {7: 0, 9: 0, 10: 0, 12: 0, 13: 0, 14: 0, 15: 1}, member)
    if member and end > length * (1 + _SLACK):
        _past_the_end(reading, row, member)
    if start < min(end, length):
        w2 = float(np.interp(length, (start, end), (w1, w2)))
        yield LineLoad(member, direction, w1, w2, start, end if end < length else None, row.whole(2) in _PROJECTED)


def _on_area(reading: Reading, row: Row) -> Iterator[Load]:
    """An area with no section, which hands its load to the members in its plane."""
    model, span = reading.model, row.whole(6)
    direction, sign = _direction(reading, row, 5, {}, True)
    area = outline(reading, row, 1, next(fresh_names("Area load ", model.areas, len(model.areas) + 1)))
    if span and (span not in _SPANS or _SPANS[span][1] >= len(area.nodes)):
        raise _NotRead(f"Area loads that are spread by rule {span} are not read")
    if span:
        start, end = (model.nodes[area.nodes[corner]].xyz for corner in _SPANS[span])
        along, across, _ = area_axes(model, area) @ np.subtract(end, start)
        area.one_way, area.angle = True, math.atan2(across, along)
    model.areas[area.name] = area
    message = "{} are read by a layout that no real file shows, and go to the nearest members in their plane."
    reading.note("assumed", "area_loads_unverified", message, row, area.name)
    reading.usual(row, {9: 0}, area.name)
    yield AreaLoad(area.name, direction, sign * row.real(7) * reading.units["area load"], row.whole(5) in _PROJECTED)


# Each table, the field of a case that counts its rows, and its reader.
_TABLES: dict[str, tuple[int, Callable[[Reading, Row], Iterator[Load]]]] = {
    "NODE_LOADS": (3, _on_node),
    "POINT_LOADS": (4, _at_point),
    "DIRECT_DISTRIBUTED_LOADS": (6, _along_member),
    "AREA_LOADS": (7, _on_area),
}
