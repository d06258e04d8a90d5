"""What a case or combination is made of, and whether it is whole."""

from collections.abc import Iterator, Mapping

from bridge.model.building import Model
from bridge.model.loading import Load, SelfWeight


def parts(model: Model, name: str) -> list[tuple[str, float]]:
    """The cases and combinations that `name` refers to directly, with their factors."""
    if name in model.combinations:
        return model.combinations[name].terms
    return list(model.load_cases[name].includes.items()) if name in model.load_cases else []


def reached(model: Model, *names: str) -> list[str]:
    """The names, and everything that they refer to at any depth."""
    found = dict.fromkeys(names)
    waiting = list(names)
    while waiting:
        for part, factor in parts(model, waiting.pop()):
            if factor and part not in found:
                found[part] = None
                waiting.append(part)
    return list(found)


def factored_loads(model: Model, case: str, factor: float = 1.0) -> Iterator[tuple[Load, float]]:
    """Every load of a case, with its factor, those of included cases too."""
    for load in model.load_cases[case].loads:
        yield load, factor
    for part, part_factor in model.load_cases[case].includes.items():
        yield from factored_loads(model, part, factor * part_factor)


def has_self_weight(model: Model, case: str) -> bool:
    return any(isinstance(load, SelfWeight) for load, _ in factored_loads(model, case))


def linear_factors(model: Model, name: str) -> dict[str, float] | None:
    """A case or combination as a plain sum of load cases; None if it holds an envelope or a spectrum."""
    if name in model.load_cases:
        return {name: 1.0}
    combination = model.combinations.get(name)
    if combination is None or combination.rule != "add":
        return None
    total: dict[str, float] = {}
    for part, factor in combination.terms:
        inner = linear_factors(model, part)
        if inner is None:
            return None
        for case, inner_factor in inner.items():
            total[case] = total.get(case, 0.0) + factor * inner_factor
    return total


def incomplete_reasons(model: Model, name: str) -> list[str]:
    """Why our results for a case or combination would not be the whole answer; empty when they would."""
    names = [name, *model.assumptions.p_delta]
    used = reached(model, *names)
    if any(part in model.spectrum_cases for part in used):
        used = reached(model, *names, *model.mass_source.cases)
    reasons = list(model.incomplete)
    for part in used:
        own = model.load_cases.get(part) or model.spectrum_cases.get(part) or model.combinations.get(part)
        reasons += [f"{part}: {reason}" for reason in own.incomplete] if own else []
        code_load = model.load_cases[part].code_load if part in model.load_cases else None
        if code_load and not code_load.generated and own and not own.incomplete:
            reasons.append(f"{part}: its {code_load.code} forces have not been generated")
    return reasons


def own_factors(model: Model, factors: Mapping[str, float]) -> dict[str, float]:
    """A factored sum of load cases, as the factor on each case's own loads, through all that they include."""
    total: dict[str, float] = {}
    for case, factor in factors.items():
        for part, own in ((case, 1.0), *own_factors(model, model.load_cases[case].includes).items()):
            total[part] = total.get(part, 0.0) + factor * own
    return total
