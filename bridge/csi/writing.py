"""What both writers do to a model: legal names, patterns apart from cases, and plain loads and supports."""

from collections.abc import Iterator, Mapping

import numpy as np

from bridge.csi.notes import note
from bridge.loads import weights
from bridge.model import DOFS, AreaLoad, Combination, Direction, LineLoad, Load, LoadCase, Model, SelfWeight, Support

ON_LINE = 0.001
_AXES: tuple[Direction, ...] = ("x", "y", "z")


def is_whole(model: Model, load: SelfWeight) -> bool:
    """Whether it is a pattern's self-weight: downward, and on everything."""
    solid = {name for name, area in model.areas.items() if area.section}
    everything = load.members is None and load.areas is None
    listed = sorted(load.members or ()) == sorted(model.members) and solid <= set(load.areas or ())
    return not any(load.factor[:2]) and load.factor[2] <= 0 and (everything or listed)


def weight_as_loads(model: Model, load: SelfWeight) -> Iterator[Load]:
    everything = load.members is None and load.areas is None
    for axis, factor in zip(_AXES, load.factor, strict=True):
        for name in model.members if everything else load.members or ():
            if weight := factor * weights.member_weight(model, model.members[name]):
                yield LineLoad(name, axis, weight, weight, *weights.weighed_span(model, model.members[name]))
        for name in model.areas if everything else load.areas or ():
            if weight := factor * weights.area_weight(model, model.areas[name]):
                yield AreaLoad(name, axis, weight)


def hold_lines(model: Model) -> None:
    """There is no line restraint: each joint on the line is held, and areas extend that along their edges."""
    held = [line for line in model.line_supports if line.fixed]
    names = list(model.nodes)
    points = np.array([node.xyz for node in model.nodes.values()]) if held else np.empty((0, 3))
    for line in held:
        start, end = (np.array(model.nodes[joint].xyz) for joint in (line.start, line.end))
        along = np.clip((points - start) @ (end - start) / max(float((end - start) @ (end - start)), 1e-12), 0, 1)
        for index in np.flatnonzero(np.linalg.norm(start + np.outer(along, end - start) - points, axis=1) < ON_LINE):
            support = model.supports.setdefault(names[index], Support(names[index]))
            support.fixed = tuple(dof for dof in DOFS if dof in support.fixed or dof in line.fixed)
    message = "Line supports are written as restraints on the joints along them"
    note(model, "approximated", "line_supports_at_joints", message, (f"{line.start}-{line.end}" for line in held))


def is_pattern(case: LoadCase) -> bool:
    return bool(case.loads or case.code_load or not case.includes)


def patterns_of(model: Model, cases: Mapping[str, float]) -> dict[str, float]:
    """The patterns that factored cases come to, since CSI's cases cannot include one another."""
    total: dict[str, float] = {}
    for name, factor in cases.items():
        case = model.load_cases[name]
        for pattern, own in (*[(name, 1.0)] * is_pattern(case), *patterns_of(model, case.includes).items()):
            total[pattern] = total.get(pattern, 0.0) + factor * own
    return total


def parts_first(model: Model) -> list[Combination]:
    """The combinations in their own order, but each after those that it uses."""
    ordered: dict[str, Combination] = {}

    def visit(name: str) -> None:
        if name in model.combinations and name not in ordered:
            for part, _ in model.combinations[name].terms:
                visit(part)
            ordered[name] = model.combinations[name]

    for name in model.combinations:
        visit(name)
    return list(ordered.values())
