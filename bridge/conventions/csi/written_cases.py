"""The model's cases and loads as both writers give them: patterns apart from the cases that add them up."""

from collections.abc import Mapping

from bridge.loads import weights
from bridge.model import AreaLoad, Combination, LineLoad, LoadCase, Model, SelfWeight
from bridge.model.cases import own_factors

USUAL_MODES = 12  # both programs' default
_TYPES = {
    "dead": "Dead",
    "superimposed_dead": "Super Dead",
    "live": "Live",
    "roof_live": "Roof Live",
    "snow": "Snow",
    "wind": "Wind",
}


def is_pattern(case: LoadCase) -> bool:
    return bool(case.loads or case.code_load or not case.includes)


def pattern_type(case: LoadCase, seismic: str) -> str:
    """The programs differ only in their word for `seismic`."""
    if case.kind == "live" and case.reducible:
        return "Reducible Live"
    return seismic if case.kind == "seismic" else _TYPES.get(case.kind, "Other")


def weight_multiplier(case: LoadCase) -> float:
    """Positive downward."""
    return sum(-load.factor[2] for load in case.loads if isinstance(load, SelfWeight))


def true_share(model: Model, load: LineLoad) -> float:
    """The factor that puts a projected load on the member's true length."""
    return float(weights.span_direction(model, load).sum()) if load.projected and load.direction in "xyz" else 1.0


def true_pressure(model: Model, load: AreaLoad) -> float:
    """On the true area, even if the load is projected."""
    return float(weights.pressure_vector(model, load).sum()) if load.direction in "xyz" else load.pressure


def patterns_of(model: Model, cases: Mapping[str, float]) -> dict[str, float]:
    """The patterns that factored cases come to, since CSI's cases cannot include one another."""
    return {name: factor for name, factor in own_factors(model, cases).items() if is_pattern(model.load_cases[name])}


def static_cases(model: Model) -> list[LoadCase]:
    """Those that need a case in the file: a combination cannot use a bare pattern."""
    combined = {part for combination in model.combinations.values() for part, _ in combination.terms}
    return [case for case in model.load_cases.values() if case.solved or case.name in combined]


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
