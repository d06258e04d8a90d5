"""Cases with several steps, and the cases that add patterns up."""

from bridge.conventions.csi.notes import Origin
from bridge.model import (
    CaseKind,
    Combination,
    LoadCase,
    Model,
)
from bridge.model.loading import DEAD_KINDS


def add_steps(model: Model, name: str, steps: list[LoadCase], record: Origin) -> list[str]:
    """One step is the case `name`. Several are `name:1`, `name:2` ... and, if they are solved, their envelope."""
    for number, step in enumerate(steps, 1):
        step.name = f"{name}:{number}" if len(steps) > 1 else name
        if step.name in model.load_cases:
            raise record.error(f"more than one case is named '{step.name}'", cure="Rename one.")
        model.load_cases[step.name] = step
    if len(steps) > 1 and steps[0].solved:
        terms = [(step.name, 1.0) for step in steps]
        model.combinations[name] = Combination(name, terms, "envelope", purpose=steps[0].purpose)
    return [step.name for step in steps]


def summed_steps(model: Model, parts: list[tuple[list[str], float]]) -> list[LoadCase]:
    """The steps of a sum of factored patterns. A pattern with one step acts in every step of the others."""
    steps = []
    for index in range(max((len(names) for names, _ in parts), default=1)):
        step = LoadCase("")
        for names, factor in parts:
            for name in names if len(names) == 1 else names[index : index + 1]:
                step.includes[name] = step.includes.get(name, 0.0) + factor
        included = [model.load_cases[name] for name in step.includes]
        step.kind = _common_kind({case.kind for case in included})
        step.purpose = "service" if {case.purpose for case in included} == {"service"} else "any"
        step.direction = included[0].direction if len({case.direction for case in included}) == 1 else None
        steps.append(step)
    return steps


def _common_kind(kinds: set[CaseKind]) -> CaseKind:
    if len(kinds) == 1:
        return kinds.pop()
    if kinds and kinds <= set(DEAD_KINDS):
        return "dead"
    return "live" if kinds == {"live", "roof_live"} else "other"
