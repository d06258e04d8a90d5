"""Load patterns and their loads on joints, frames and areas."""

from bridge.conventions.csi.written_cases import is_pattern, pattern_type, true_pressure, true_share, weight_multiplier
from bridge.loads.floors import hands_on
from bridge.model import AreaLoad, LineLoad, NodeLoad, PointLoad
from bridge.model.geometry import member_length
from exporters.sap.text import Text


def write_patterns(text: Text) -> None:
    patterns = [case for case in text.model.load_cases.values() if is_pattern(case)]
    for case in patterns:
        pattern = text.cases[case.name]
        kind, weight = pattern_type(case, "Quake"), weight_multiplier(case)
        text.add("LOAD PATTERN DEFINITIONS", LoadPat=pattern, DesignType=kind, SelfWtMult=weight)
        for load in case.loads:
            if isinstance(load, NodeLoad):
                _joint_load(text, pattern, load)
            elif isinstance(load, PointLoad | LineLoad):
                _span_load(text, pattern, load)
            elif isinstance(load, AreaLoad):
                _area_load(text, pattern, load)
    waiting = (case.name for case in patterns if case.code_load and not case.code_load.generated)
    text.note(
        "omitted", "code_load_not_written", "Code wind and seismic loads with no forces yet are left out", waiting
    )
    for_drift = (case.name for case in patterns if case.purpose == "service")
    message = "SAP2000 cannot mark patterns as meant for drift alone; keep these out of its design combinations"
    text.note("assumed", "service_patterns", message, for_drift)


def _direction(direction: str, moment: bool = False) -> tuple[str, str, float]:
    """The coordinate system, the direction and the sign."""
    if direction == "z" and not moment:
        return "GLOBAL", "Gravity", -1.0
    return "Local" if direction in "123" else "GLOBAL", direction.upper(), 1.0


def _joint_load(text: Text, pattern: str, load: NodeLoad) -> None:
    values = {
        f"{kind}{number}": text.out(getattr(load, kind.lower() + axis), 1, power)
        for power, kind in enumerate("FM")
        for number, axis in enumerate("xyz", 1)
    }
    if any(values.values()):
        text.add(
            "JOINT LOADS - FORCE", {"Joint": text.joints[load.node], "LoadPat": pattern, "CoordSys": "GLOBAL"}, values
        )


def _span_load(text: Text, pattern: str, load: PointLoad | LineLoad) -> None:
    length = member_length(text.model, text.model.members[load.member])
    system, direction, scale = _direction(load.direction, load.moment)
    kind = "Moment" if load.moment else "Force"
    start = {"Frame": text.frames[load.member], "LoadPat": pattern, "CoordSys": system}
    start |= {"Type": kind, "Dir": direction, "DistType": "RelDist"}

    def along(metres: float | None) -> float:
        return 1.0 if metres is None else min(max(round(metres / length, 12), 0.0), 1.0)

    if isinstance(load, PointLoad):
        value = text.out(scale * load.value, 1, load.moment)
        text.add("FRAME LOADS - POINT", start, {"RelDist": along(load.at), kind: value})
        return
    scale *= true_share(text.model, load)
    values = {
        f"{kind[0]}OverL{end}": text.out(scale * w, 1, load.moment - 1) for end, w in (("A", load.w1), ("B", load.w2))
    }
    text.add("FRAME LOADS - DISTRIBUTED", start, {"RelDistA": along(load.start), "RelDistB": along(load.end)}, values)


def _area_load(text: Text, pattern: str, load: AreaLoad) -> None:
    area, (system, direction, sign) = text.model.areas[load.area], _direction(load.direction)
    start = {"Area": text.areas[load.area], "LoadPat": pattern, "CoordSys": system, "Dir": direction}
    value = text.out(sign * true_pressure(text.model, load), 1, -2)
    if hands_on(text.model, area):
        text.add(
            "AREA LOADS - UNIFORM TO FRAME", start, UnifLoad=value, DistType="One way" if area.one_way else "Two way"
        )
    else:
        text.add("AREA LOADS - UNIFORM", start, UnifLoad=value)
