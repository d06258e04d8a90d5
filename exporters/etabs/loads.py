"""Load patterns and their loads on joints, members and areas."""

from bridge.conventions.csi.written_cases import is_pattern, pattern_type, true_pressure, true_share, weight_multiplier
from bridge.model import AreaLoad, LineLoad, NodeLoad, PointLoad
from bridge.model.geometry import member_length
from exporters.etabs.lateral import Lateral
from exporters.etabs.plan import Place, Plan
from exporters.etabs.text import Text


def write_patterns(text: Text, plan: Plan, lines: dict[str, Place], areas: dict[str, Place]) -> dict[str, str]:
    """Returns the names in the file of all patterns, cases and combinations."""
    model = text.model
    names = text.names("cases and combinations", [*model.load_cases, *model.spectrum_cases, *model.combinations])
    patterns = [case for case in model.load_cases.values() if is_pattern(case)]
    for case in patterns:
        kind = pattern_type(case, "Seismic (Drift)" if case.purpose == "service" else "Seismic")
        text.add("LOAD PATTERNS", "LOADPATTERN", names[case.name], TYPE=kind, SELFWEIGHT=weight_multiplier(case))
    for_drift = (case.name for case in patterns if case.purpose == "service" and case.kind != "seismic")
    message = "Only seismic patterns are marked as meant for drift alone; keep these out of ETABS's design combinations"
    text.note("assumed", "service_patterns", message, for_drift)
    lateral = Lateral(text, plan)
    for case in patterns:
        pattern = names[case.name]
        for load in (*case.loads, *lateral.write(case, pattern)):
            if isinstance(load, NodeLoad):
                _joint_load(text, plan.words(plan.joints[load.node]), pattern, load)
            elif isinstance(load, PointLoad | LineLoad):
                _span_load(text, plan.words(lines[load.member]), pattern, load)
            elif isinstance(load, AreaLoad):
                _area_load(text, plan.words(areas[load.area]), pattern, load)
    lateral.report()
    return names


def _direction(direction: str) -> tuple[str, float]:
    return ("GRAV", -1.0) if direction == "z" else (direction.upper(), 1.0)


def _joint_load(text: Text, words: tuple[str, str], pattern: str, load: NodeLoad) -> None:
    values = {
        key.upper(): text.out(getattr(load, key), 1, int(key[0] == "m"))
        for key in ("fx", "fy", "fz", "mx", "my", "mz")
        if getattr(load, key)
    }
    if values:
        text.add("POINT OBJECT LOADS", "POINTLOAD", *words, TYPE="FORCE", LC=pattern, **values)


def _span_load(text: Text, words: tuple[str, str], pattern: str, load: PointLoad | LineLoad) -> None:
    length = member_length(text.model, text.model.members[load.member])
    direction, sign = _direction(load.direction)

    def along(metres: float | None) -> float:
        return 1.0 if metres is None else min(max(round(metres / length, 10), 0.0), 1.0)

    if isinstance(load, PointLoad):
        kind, values = "POINTF", {"FVAL": text.out(sign * load.value, 1, 0), "RDIST": along(load.at)}
    else:
        w1, w2 = (text.out(sign * true_share(text.model, load) * w, 1, -1) for w in (load.w1, load.w2))
        kind, values = "TRAPF", {"FSTART": w1, "FEND": w2, "RDSTART": along(load.start), "RDEND": along(load.end)}
        if list(values.values()) == [w1, w1, 0, 1]:
            kind, values = "UNIFF", {"FVAL": w1}
    text.add("FRAME OBJECT LOADS", "LINELOAD", *words, TYPE=kind, DIR=direction, LC=pattern, **values)


def _area_load(text: Text, words: tuple[str, str], pattern: str, load: AreaLoad) -> None:
    direction, sign = _direction(load.direction)
    value = text.out(sign * true_pressure(text.model, load), 1, -2)
    text.add("SHELL OBJECT LOADS", "AREALOAD", *words, TYPE="UNIFF", DIR=direction, LC=pattern, FVAL=value)
