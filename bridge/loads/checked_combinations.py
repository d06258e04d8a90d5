"""Which combinations a check uses: the model's own, and the code's where those fall short."""

import numpy as np

from bridge.asce7.editions import EDITIONS
from bridge.loads.combinations import add_combinations
from bridge.loads.totals import total_forces
from bridge.model import Combination, Model
from bridge.model.cases import parts, reached
from bridge.model.errors import some
from bridge.model.loading import DEAD_KINDS, LATERAL_KINDS
from bridge.settings import Settings

_SAME_WAY = 0.7  # the cosine between two loads
_NOT_IN_THE_CODE = ("unknown", "other", "notional")


def strength_combinations(model: Model, settings: Settings) -> list[str]:
    """The names to check; the code's combinations are added to the model if they are needed."""
    _adopt_factored_cases(model)
    own = _for_strength(model, settings)
    if shortfall := _shortfall(model, settings, own):
        before = set(model.combinations)
        add_combinations(model, settings)
        if added := [name for name in model.combinations if name not in before]:
            message = f"{shortfall}, so {len(added)} of {settings.code.loads} ({settings.code.method}) were added."
            model.note("assumed", "combinations_added", message, added)
    names = _for_strength(model, settings)
    if idle := left_out(model, names, ("other", "notional")):
        model.note("omitted", "cases_in_no_combination", f"No strength combination uses {some(idle)}.", idle)
    return names


def left_out(model: Model, combinations: list[str], kinds: tuple[str, ...]) -> list[str]:
    """The loaded cases of these kinds that none of the combinations uses."""
    used = set(reached(model, *combinations))
    return [
        name
        for name, case in model.load_cases.items()
        if case.kind in kinds
        and case.solved
        and case.purpose != "service"
        and (case.loads or case.incomplete or case.code_load)
        and name not in used
    ]


def _adopt_factored_cases(model: Model) -> None:
    """A case that adds up dead and other cases, as STAAD's REPEAT LOAD does, is a combination in all but name."""
    used = set(reached(model, *model.combinations))
    for name, case in model.load_cases.items():
        kinds = {model.load_cases[part].kind for part in reached(model, *case.includes)}
        if case.solved and case.kind in ("other", "unknown") and name not in used and kinds & set(DEAD_KINDS):
            title = f"{name} (case)"
            model.combinations.setdefault(title, Combination(title, [(name, 1.0)], purpose=case.purpose))


def _for_strength(model: Model, settings: Settings) -> list[str]:
    return [
        name
        for name, combination in model.combinations.items()
        if combination.purpose != "service"
        and combination.method in (None, settings.code.method)
        and not all(term.startswith(f"{name}:") for term, _ in combination.terms)
    ]


def _shortfall(model: Model, settings: Settings, own: list[str]) -> str:
    if not own:
        return "The model has no strength combinations"
    kinds = tuple({case.kind for case in model.load_cases.values()} - set(_NOT_IN_THE_CODE))
    if unused := left_out(model, own, kinds):
        return f"The model's combinations leave out {some(unused)}"
    dead = {name for name, case in model.load_cases.items() if case.kind in DEAD_KINDS}
    factors = [factor for name in own for factor in _factors_on(model, name, dead)]
    if factors and settings.code.method == "LRFD" and max(factors) <= 1:
        return "The model's combinations do not factor the dead load"
    if settings.code.method == "LRFD" and (kind := _at_service_level(model, settings, own)):
        return f"The model's combinations do not factor the {kind} load"
    if not factors or not (set(kinds) & set(LATERAL_KINDS) or model.spectrum_cases):
        return ""
    if unused := [
        name
        for name, case in model.spectrum_cases.items()
        if case.purpose != "service" and name not in reached(model, *own)
    ]:
        return f"The model's combinations leave out {some(unused)}"
    most = 0.9 if settings.code.method == "LRFD" else 0.67
    light = [name for name in own if min(_factors_on(model, name, dead), default=1.0) <= most + 1e-6]
    if not light:
        return "None of the model's combinations reduces the dead load for uplift"
    if one_way := _not_both_ways(model, own, light):
        return f"The model's combinations do not take {some(one_way)} both ways with reduced dead load"
    return ""


def _at_service_level(model: Model, settings: Settings, own: list[str]) -> str:
    """A kind of load that no combination takes at more than its ASD factor; '' if there is none."""
    wind = 1.0 if EDITIONS[settings.code.loads].leading_factor("W") > 1 else 0.6
    for kind, most in (("live", 1.0), ("wind", wind), ("seismic", 0.7)):
        cases = {name for name, case in model.load_cases.items() if case.kind == kind}
        factors = [abs(factor) for name in own for factor in _factors_on(model, name, cases)]
        if factors and max(factors) <= most + 1e-6:
            return kind
    return ""


def _not_both_ways(model: Model, own: list[str], light: list[str]) -> list[str]:
    """The lateral cases that the `light` combinations do not apply each way, nor others of their kind."""
    used, in_light = reached(model, *own), reached(model, *light)
    cases = [name for name in used if name in model.load_cases and model.load_cases[name].kind in LATERAL_KINDS]
    forces = {name: force[:2] for name, force in total_forces(model, cases).items() if np.hypot(*force[:2]) > 1.0}
    ways = {name: force / np.hypot(*force) for name, force in forces.items()}
    pushes = [
        (model.load_cases[case].kind, np.sign(factor) * ways[case])
        for case in ways
        for factor in {factor for name in light for factor in _factors_on(model, name, {case}, signed=True)}
    ]
    return [
        case
        for case, way in ways.items()
        if not all(
            any(kind == model.load_cases[case].kind and sign * way @ push > _SAME_WAY for kind, push in pushes)
            for sign in (1, -1)
        )
    ] + [name for name in used if name in model.spectrum_cases and name not in in_light]


def _factors_on(model: Model, name: str, cases: set[str], signed: bool = False) -> list[float]:
    """Each factor with which `name` takes any of the cases. If `signed`, an SRSS or absolute sum gives both signs."""
    if name in cases:
        return [1.0]
    found = [
        own * inner for term, own in parts(model, name) if own for inner in _factors_on(model, term, cases, signed)
    ]
    unsigned = signed and name in model.combinations and model.combinations[name].rule in ("srss", "abs")
    return [*found, *(-factor for factor in found)] if unsigned else found
