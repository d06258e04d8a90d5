"""Patterns, the cases that add them up, and automatic lateral loads."""

import math
from collections.abc import Callable
from typing import Literal

from msgspec.structs import replace

from bridge.loads import weights
from bridge.model import (
    AreaLoad,
    CaseKind,
    Combination,
    Direction,
    InputError,
    LineLoad,
    Load,
    LoadCase,
    Model,
    NodeLoad,
    PointLoad,
    SelfWeight,
    StoryLoad,
)
from bridge.model.loading import DEAD_KINDS

PATTERN_KINDS: dict[str, CaseKind] = {
    "DEAD": "dead",
    "SUPERDEAD": "superimposed_dead",
    **dict.fromkeys(("LIVE", "REDUCIBLELIVE", "REDUCELIVE", "REDLIVE"), "live"),
    "ROOFLIVE": "roof_live",
    "SNOW": "snow",
    "WIND": "wind",
    "WIND(SERVICE)": "wind",
    **dict.fromkeys(("SEISMIC", "QUAKE", "SEISMIC(DRIFT)"), "seismic"),
    "NOTIONAL": "notional",
    "": "unknown",
}
# By the code's name in capitals, without blanks or dashes.
EDITIONS = {
    **{f"ASCE7{year}": f"ASCE 7-{year}" for year in ("98", "05", "10", "16", "22")},
    **dict.fromkeys(("IBC2006", "IBC2009"), "ASCE 7-05"),
    **dict.fromkeys(("IBC2012", "IBC2015"), "ASCE 7-10"),
    **dict.fromkeys(("IBC2018", "IBC2021"), "ASCE 7-16"),
}


def add_steps(model: Model, name: str, steps: list[LoadCase], error: Callable[..., InputError]) -> list[str]:
    """One step is the case `name`. Several are `name:1`, `name:2` ... and, if they are solved, their envelope."""
    for number, step in enumerate(steps, 1):
        step.name = f"{name}:{number}" if len(steps) > 1 else name
        if step.name in model.load_cases:
            raise error(f"more than one case is named '{step.name}'", cure="Rename one.")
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


def sideways(model: Model, load: Load, factor: float, along_x: bool) -> Load | None:
    """`factor` times the load's part along Z, acting along X or Y."""
    x, y = (factor, 0.0) if along_x else (0.0, factor)
    direction: Direction = "x" if along_x else "y"
    match load:
        case NodeLoad(fz=fz) if fz:
            return NodeLoad(load.node, fx=x * fz, fy=y * fz)
        case SelfWeight(factor=(_, _, z)):
            return replace(load, factor=(x * z, y * z, 0.0))
        case PointLoad(moment=False) if z := float(weights.span_direction(model, load)[2]):
            return replace(load, direction=direction, value=factor * z * load.value)
        case LineLoad(moment=False) if z := float(weights.span_direction(model, load)[2]):
            return replace(load, direction=direction, w1=factor * z * load.w1, w2=factor * z * load.w2, projected=False)
        case AreaLoad() if z := float(weights.pressure_vector(model, load)[2]):
            return AreaLoad(load.area, direction, factor * z)
    return None


def direction_of(angle: float) -> Literal["X", "Y"] | None:
    return "X" if abs(math.sin(angle)) < 1e-6 else "Y" if abs(math.cos(angle)) < 1e-6 else None


def eccentric_torque(model: Model, load: StoryLoad) -> float:
    """The torque of moving the force by the diaphragm's whole width, towards +X and +Y."""
    nodes = [model.nodes[name] for name in model.diaphragms[load.diaphragm or ""].nodes]
    xs, ys = [node.x for node in nodes], [node.y for node in nodes]
    return load.fy * (max(xs) - min(xs)) - load.fx * (max(ys) - min(ys))
