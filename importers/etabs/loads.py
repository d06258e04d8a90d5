"""Loads on joints, lines and areas."""

import math
from collections.abc import Iterator
from typing import NamedTuple, TypeVar

import numpy as np

from bridge.model import AreaLoad, Direction, LineLoad, Load, Model, NodeLoad, PointLoad
from bridge.model.geometry import line_axes, member_length
from importers.etabs.areas import Areas
from importers.etabs.frames import Line, Lines
from importers.etabs.layout import Layout
from importers.etabs.patterns import Pattern, Patterns
from importers.etabs.reading import Reading
from importers.etabs.records import Record

T = TypeVar("T")


class _Along(NamedTuple):
    direction: Direction
    sign: float = 1.0
    projected: bool = False


_AXES: tuple[Direction, ...] = ("x", "y", "z", "1", "2", "3")
_DIRECTIONS = {
    **{axis.upper(): _Along(axis) for axis in _AXES},
    **{f"{axis.upper()}PROJ": _Along(axis, projected=True) for axis in _AXES[:3]},
    "GRAV": _Along("z", -1.0),
    "GRAVPROJ": _Along("z", -1.0, True),
}
_LINE_TYPES = ("UNIFF", "UNIFM", "TRAPF", "TRAPM", "POINTF", "POINTM")


def read_loads(reading: Reading, layout: Layout, patterns: Patterns, lines: Lines, areas: Areas) -> None:
    for record in reading.deck.take("POINTLOAD"):
        _joint_load(reading, patterns.at(record, "LC"), record, layout.joint_of(record))
    for record in reading.deck.take("LINELOAD"):
        _line_load(reading, patterns.at(record, "LC"), record, _target(layout, lines, record, "line"))
    sets = reading.deck.grouped("SHELLUNIFORMLOADSET")
    for record in reading.deck.take("AREALOAD"):
        name = _target(layout, areas, record, "area").name
        if name is None:
            message = "Loads on openings are not applied, as in ETABS"
            reading.note("omitted", "load_on_opening", message, record, "@".join(record.names[:2]))
        elif record.word("TYPE") == "UNIFLOADSET":
            _load_set(reading, patterns, record, name, sets)
        else:
            _area_load(reading, patterns.at(record, "LC"), record, name)


def _target(layout: Layout, objects: dict[tuple[str, int], T], record: Record, what: str) -> T:
    key = (record.name.casefold(), layout.level(record))
    if key not in objects:
        raise record.error(f"there is no {what} '{record.name}' on that story")
    return objects[key]


def _is_known(pattern: Pattern, record: Record, name: str, types: tuple[str, ...]) -> bool:
    """Whether the load's type and direction are ones that we can apply; it is reported if not."""
    if record.word("TYPE") not in types:
        pattern.lose("unsupported_load", f"Loads of the type {record.text('TYPE')} are left out", record, name)
    elif record.keyword != "POINTLOAD" and record.word("DIR") not in _DIRECTIONS:
        message = f"Loads whose direction the file gives as '{record.text('DIR')}' are left out"
        pattern.lose("unknown_load_direction", message, record, name)
    else:
        return True
    record.skip_rest()
    return False


def _add(pattern: Pattern, record: Record, name: str, *loads: Load) -> None:
    pattern.case.loads += loads
    record.read.update(("GUID", "XDIM", "YDIM"))  # the size of a point load is for punching shear
    for key in record.unread():
        pattern.lose("unread_key", record.not_read(key), record, name)
    record.skip_rest()


def _joint_load(reading: Reading, pattern: Pattern, record: Record, joint: str) -> None:
    if _is_known(pattern, record, joint, ("FORCE",)):
        forces = [record.number(key, 0.0) * reading.force for key in ("FX", "FY", "FZ")]
        moments = [record.number(key, 0.0) * reading.unit(1, 1) for key in ("MX", "MY", "MZ")]
        _add(pattern, record, joint, NodeLoad(joint, *forces, *moments))


def _line_load(reading: Reading, pattern: Pattern, record: Record, line: Line) -> None:
    if not _is_known(pattern, record, line.name, _LINE_TYPES):
        return
    model, member = reading.model, reading.model.members.get(line.name)
    length = member_length(model, member) if member else math.dist(model.nodes[line.i].xyz, model.nodes[line.j].xyz)
    load = _span_load(reading, record, line.name, length)
    if member:
        _add(pattern, record, line.name, load)
    else:
        _add(pattern, record, line.name, *_at_ends(model, line, load, length))
        message = "Loads on null lines are applied at the lines' two ends"
        reading.note("approximated", "null_line_load", message, record, line.name)


def _span_load(reading: Reading, record: Record, name: str, length: float) -> PointLoad | LineLoad:
    kind, (direction, sign, projected) = record.word("TYPE"), _DIRECTIONS[record.word("DIR")]
    moment = kind.endswith("M")

    def value(key: str) -> float:
        unit = reading.unit(1, moment - (not kind.startswith("POINT")))
        return sign * unit * record.number(record.first(f"F{key}", f"M{key}"))

    def place(key: str) -> float:
        if not -1e-3 <= record.number(key) <= 1 + 1e-3:
            raise record.error(f"{key} is not between 0 and 1, so the load is off the member", key)
        return min(max(record.number(key), 0.0), 1.0) * length

    if kind.startswith("POINT"):
        return PointLoad(name, direction, value("VAL"), place("RDIST"), moment)
    if kind.startswith("UNIF"):
        return LineLoad(name, direction, value("VAL"), value("VAL"), projected=projected, moment=moment)
    (start, w1), (end, w2) = sorted([(place("RDSTART"), value("START")), (place("RDEND"), value("END"))])
    return LineLoad(name, direction, w1, w2, start, None if end == length else end, projected, moment)


def _at_ends(model: Model, line: Line, load: PointLoad | LineLoad, length: float) -> Iterator[NodeLoad]:
    """The reactions of a simple span, reversed."""
    axes = line_axes(model.nodes[line.i].xyz, model.nodes[line.j].xyz)
    vector = np.vstack([np.eye(3), axes])[_AXES.index(load.direction)]
    if isinstance(load, PointLoad):
        parts = [(load.value, load.at)]
    else:
        span = (length if load.end is None else load.end) - load.start
        share = span / 2 * (math.hypot(*np.cross(axes[0], vector)) if load.projected else 1.0)
        parts = [(load.w1 * share, load.start + span / 3), (load.w2 * share, load.start + 2 * span / 3)]
    at_j = sum(amount * at for amount, at in parts) / length
    for joint, amount in ((line.i, sum(amount for amount, _ in parts) - at_j), (line.j, at_j)):
        yield NodeLoad(joint, *[0.0] * (3 * load.moment), *(amount * vector).tolist())


def _area_load(reading: Reading, pattern: Pattern, record: Record, name: str) -> None:
    if _is_known(pattern, record, name, ("UNIFF",)):
        direction, sign, projected = _DIRECTIONS[record.word("DIR")]
        pressure = sign * record.number("FVAL") * reading.unit(1, -2)
        _add(pattern, record, name, AreaLoad(name, direction, pressure, projected))


def _load_set(reading: Reading, patterns: Patterns, record: Record, name: str, sets: dict[str, list[Record]]) -> None:
    set_name = record.words("TYPE")[-1]
    if set_name.casefold() not in sets:
        raise record.error(f"load set '{set_name}' is not defined")
    for row in sets[set_name.casefold()]:
        pressure = -row.number("VALUE") * reading.unit(1, -2)
        patterns.at(row, "LOADPAT").case.loads.append(AreaLoad(name, "z", pressure))
