"""Basic load cases, their loads, and the combinations. RISA solves only combinations, so each case gets one too."""

from collections import defaultdict
from collections.abc import Iterator

from bridge.conventions.risa import (
    A_LOAD,
    AXES,
    CATEGORIES,
    GLOBAL_AXES,
    LONG_LABEL,
    ON_A_MEMBER,
    PAIRS,
    ROW_NAMES,
    Y_UP,
)
from bridge.lowering import note
from bridge.model import Combination, Direction, LineLoad, LoadCase, Model, NodeLoad, PointLoad, SelfWeight
from bridge.model.errors import some
from bridge.model.geometry import member_length, to_y_up
from bridge.model.units import FOOT, KIP
from exporters.risa.text import Field, Text, label, legal

Rows = list[list[Field]]

_DIRECTIONS = {axis: (code, sign) for code, (axis, sign) in zip(GLOBAL_AXES, AXES[Y_UP], strict=True)}
_CODES = {category: code for code, category in CATEGORIES.items()}
_DOWNWARD = {"dead": "DL", "superimposed_dead": "DL", "live": "LL"}
_LATERAL = {("seismic", "X"): "ELX", ("seismic", "Y"): "ELZ", ("wind", "X"): "WLX", ("wind", "Y"): "WLZ"}
_SWITCHES: list[Field] = [0, 0, 1.0, 1.0, 1.0, 0, 0, *[1] * 7, -1, 1, 1, 1, 0]
_WHOLE = -100.0  # per cent


def write_cases(text: Text) -> None:
    model = text.model
    cases = list(model.load_cases.values())
    titles = _titles(text, "CASES", [*cases], legal(_shown(case) for case in cases))
    tables = [(_on_nodes(text, case), _at_points(text, case), _along_members(text, case)) for case in cases]
    rows = enumerate(zip(cases, tables, strict=True), 1)
    text.block("BASIC_LOAD_CASES", ([n, label(titles[case.name]), *_case(case, own)] for n, (case, own) in rows))
    for index, block in enumerate(("NODE_LOADS", "POINT_LOADS", "DIRECT_DISTRIBUTED_LOADS")):
        text.block(block, (row for own in tables for row in own[index]))
    _write_combinations(text, titles)
    _remark_uses(text)


def _shown(own: LoadCase | Combination) -> str:
    return f"{own.name} {own.title}".strip()


def _titles(text: Text, heading: str, listed: list[LoadCase | Combination], labels: dict[str, str]) -> dict[str, str]:
    text.remarks[heading] |= {labels[_shown(own)]: own.name for own in listed}
    return {own.name: labels[_shown(own)] for own in listed}


def _case(case: LoadCase, tables: tuple[Rows, Rows, Rows]) -> list[Field]:
    weight = next((load.factor for load in case.loads if isinstance(load, SelfWeight)), (0.0, 0.0, 0.0))
    category = _CODES.get(_DOWNWARD.get(case.kind) or _LATERAL.get((case.kind, case.direction or ""), ""), 0)
    return [len(tables[0]), len(tables[1]), 0, len(tables[2]), 0, 0, category, *to_y_up(*weight), -1]


def _on_nodes(text: Text, case: LoadCase) -> Rows:
    return [
        [text.nodes[load.node], code, value / KIP, A_LOAD, 0, -1]
        for load in case.loads
        if isinstance(load, NodeLoad)
        for code, value in zip(GLOBAL_AXES, to_y_up(load.fx, load.fy, load.fz), strict=True)
        if value
    ]


def _place(model: Model, member: str, at: float | None) -> float:
    """Feet from end I; but end J is written as a percentage, so that rounding cannot put a load past it."""
    if at is None or at > member_length(model, model.members[member]) - 1e-6:
        return _WHOLE
    return round(max(at, 0.0) / FOOT, 9)


def _at_points(text: Text, case: LoadCase) -> Rows:
    rows: Rows = []
    for load in (load for load in case.loads if isinstance(load, PointLoad) and load.value):
        (code, sign), at = _DIRECTIONS[load.direction], _place(text.model, load.member, load.at)
        rows.append([text.members[load.member], code, sign * load.value / KIP, at, 0, -1, 0.0, ON_A_MEMBER, 0.0, 0.0])
    return rows


def _along_members(text: Text, case: LoadCase) -> Rows:
    """Loads on one stretch are added up. An end of 0 would mean the whole member, so no empty stretch is written."""
    stretches: dict[tuple[str, Direction, float, float], list[LineLoad]] = defaultdict(list)
    for load in (load for load in case.loads if isinstance(load, LineLoad)):
        start, end = (_place(text.model, load.member, at) for at in (load.start, load.end))
        if start != _WHOLE and (end == _WHOLE or end > start):
            stretches[load.member, load.direction, start, end].append(load)
    return list(_stretch_rows(text, stretches))


def _stretch_rows(
    text: Text, stretches: dict[tuple[str, Direction, float, float], list[LineLoad]]
) -> Iterator[list[Field]]:
    for (member, direction, start, end), loads in stretches.items():
        code, sign = _DIRECTIONS[direction]
        sizes = (sum(load.w1 for load in loads), sum(load.w2 for load in loads))
        if max(map(abs, sizes)) > 1e-9 * max(abs(load.w1) + abs(load.w2) for load in loads):
            w1, w2 = (sign * size * FOOT / KIP for size in sizes)
            yield [text.members[member], code, w1, w2, start, end, 0, -1, 0.0, 0.0, ON_A_MEMBER, 0.0, 0.0, 0.0]


def _write_combinations(text: Text, titles: dict[str, str]) -> None:
    model = text.model
    sums = [own for own in model.combinations.values() if own.rule == "add"]
    titles = titles | _titles(text, "COMBINATIONS", [*sums], legal((_shown(own) for own in sums), LONG_LABEL))
    rows = {name: [(name, 1.0)] for name, case in model.load_cases.items() if case.solved}
    rows |= {own.name: own.terms for own in sums}
    numbers = {name: str(number) for number, name in enumerate(model.load_cases, 1)}
    switches = [0, int(bool(model.assumptions.p_delta)), 1, *_SWITCHES]

    def pairs(terms: list[tuple[str, float]]) -> list[Field]:
        listed = [(numbers[name], float(factor)) for name, factor in terms] + [("", 0.0)] * (PAIRS - len(terms))
        return [field for number, factor in listed for field in (label(number), factor)]

    text.block("LOAD_COMBINATIONS", ([label(titles[n], LONG_LABEL), *switches, *pairs(own)] for n, own in rows.items()))
    if rows:
        message = f"RISA solves only combinations, so each case has one. Its LC 1, 2, 3 ... are {some(rows)}."
        model.note("assumed", ROW_NAMES, message, rows)
    message = "RISA's P-delta softens each combination by its own axial forces, not by those of {}."
    note(model, "approximated", "p_delta_by_combination", message, model.assumptions.p_delta)
    if rows and not model.assumptions.p_delta:
        message = "P-Delta is written as off, as in the model. Turn it on in RISA for AISC's steel checks."
        model.note("assumed", "p_delta_off", message)


def _remark_uses(text: Text) -> None:
    model, remarks = text.model, text.remarks
    remarks["GRAVITY"] |= {name: repr(float(factor)) for name, factor in model.assumptions.p_delta.items()}
    for name in model.mass_source.cases:
        chosen = {"vertical": model.mass_source.vertical, "lumped": model.mass_source.lump_at_stories}
        remarks["MODEL"] |= {"mass": name} | {word: "yes" for word, own in chosen.items() if own}
    for case in model.load_cases.values():
        said: dict[str, object] = {
            "KINDS": case.kind,
            "DIRECTIONS": case.direction,
            "PATTERNS": not case.solved and "yes",
        }
        _remark(text, case, said)
    for own in model.combinations.values():
        terms = own.rule == "envelope" and "\n".join(term for term, _ in own.terms)
        _remark(text, own, {"METHODS": own.method, "ENVELOPES": terms})


def _remark(text: Text, own: LoadCase | Combination, said: dict[str, object]) -> None:
    reason = "".join(own.incomplete[:1]).removeprefix(f"{own.name}: ")
    for heading, value in (said | {"PURPOSES": own.purpose != "any" and own.purpose, "INCOMPLETE": reason}).items():
        if value:
            text.remarks[heading][own.name] = str(value)
