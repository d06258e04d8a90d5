"""The loads of one case."""

from collections.abc import Iterator, Sequence

from msgspec.structs import astuple

from bridge.conventions.staad import Y_UP
from bridge.loads import weights
from bridge.lowering import note
from bridge.lowering.loads import summed
from bridge.lowering.members import as_points
from bridge.model import AreaLoad, LineLoad, Load, NodeLoad, PointLoad, SelfWeight
from bridge.model.geometry import member_length, to_y_up
from exporters.staad.text import Text, figure, spans

_DIRECTIONS = {
    axis: (prefix + letter, sign)
    for prefix, letters in (("G", Y_UP.world), ("", Y_UP.local))
    for letter, (axis, sign) in letters.items()
}


def write_loads(text: Text, loads: Sequence[Load]) -> None:
    for load in loads:
        if isinstance(load, SelfWeight):
            _self_weight(text, load)
    at_joints = summed(load for load in loads if isinstance(load, NodeLoad))
    text.listed("JOINT LOAD", (_on_joint(text, load) for load in at_joints))
    on_spans = (load for load in loads if isinstance(load, PointLoad | LineLoad))
    text.listed("MEMBER LOAD", ((text.members[load.member], w) for load in on_spans for w in _on_span(text, load)))
    on_plates = (load for load in loads if isinstance(load, AreaLoad))
    text.listed("ELEMENT LOAD", ((text.plates[load.area], w) for load in on_plates for w in _pressures(text, load)))


def _self_weight(text: Text, load: SelfWeight) -> None:
    members, areas = weights.weighed_objects(text.model, load)
    numbers = {*(text.members[name] for name in members), *(text.plates[name] for name in areas)}
    listed = "" if len(numbers) == len(text.members) + len(text.plates) else f" LIST {spans(numbers)}"
    for letter, factor in zip("XYZ", to_y_up(*load.factor), strict=True):
        if factor and numbers:
            text.line(f"SELFWEIGHT {letter} {figure(factor)}{listed}")


def _on_joint(text: Text, load: NodeLoad) -> tuple[int, str]:
    six = astuple(load)[1:]
    words = [
        f"{kind}{letter} {text.size(value, 1, power)}"
        for power, kind in enumerate("FM")
        for letter, value in zip("XYZ", to_y_up(*six[3 * power : 3 * power + 3]), strict=True)
        if value
    ]
    return text.joints[load.node], " ".join(words)


def _on_span(text: Text, load: PointLoad | LineLoad) -> Iterator[str]:
    word, sign = _DIRECTIONS[load.direction]
    length = member_length(text.model, text.model.members[load.member])

    def place(at: float) -> str:
        return text.size(round(min(max(at, 0.0), length), 9), 0, 1)

    def point(at: float, value: float) -> str:
        return f"{'CMOM' if load.moment else 'CON'} {word} {text.size(sign * value, 1, load.moment)} {place(at)}"

    if isinstance(load, PointLoad):
        yield point(load.at, load.value)
        return
    start, end = max(load.start, 0.0), length if load.end is None else min(load.end, length)
    if end - start < 1e-7 or not (load.w1 or load.w2):
        return
    extent = f" {place(start)} {place(end)}" if start > 1e-9 or end < length - 1e-9 else ""
    w1, w2 = (text.size(sign * value, 1, load.moment - 1) for value in (load.w1, load.w2))
    word = word.replace("G", "P") if load.projected else word
    if w1 == w2:
        yield f"{'UMOM' if load.moment else 'UNI'} {word} {w1}{extent}"
    elif not load.moment:
        yield f"TRAP {word} {w1} {w2}{extent}"
    else:
        word = word.replace("P", "G")
        message = "A varying moment along member {} is written as two concentrated moments."
        note(text.model, "approximated", "moment_as_points", message, [load.member])
        yield from (point(*one) for one in as_points(start, end, load.w1, load.w2))


def _pressures(text: Text, load: AreaLoad) -> Iterator[str]:
    if load.direction == "3":
        yield f"PR {text.size(load.pressure, 1, -2)}"
        return
    for letter, value in zip("XYZ", to_y_up(*weights.pressure_vector(text.model, load).tolist()), strict=True):
        if abs(value) > 1e-10 * abs(load.pressure):
            yield f"PR G{letter} {text.size(value, 1, -2)}"
