"""Self-weight, and the dead loads that a mass source must hold for a seismic weight, each counted once."""

from collections.abc import Mapping

from bridge.loads.acting import acting_cases
from bridge.loads.ledger import ONLY_WEIGHT, PREFIX, Ledger, generated_name
from bridge.loads.resultants import Resultants
from bridge.loads.weights import weighs_down
from bridge.model import LoadCase, Model, SelfWeight
from bridge.model.cases import factored_loads, reached
from bridge.model.errors import some

SELF_WEIGHT = f"{PREFIX}SELF"
ENOUGH_WEIGHT = 0.95  # of the dead load; loads and masses between levels are not shared out in quite the same way


def add_self_weight(model: Model, ledger: Ledger, wanted: bool | None) -> None:
    """Unless it is refused or some case has it. A dead case of the model's own is taken to hold it, unless asked."""
    if wanted is False:
        ledger.retire("SELF")
        return
    if SELF_WEIGHT in ledger.earlier or any(weighs_down(model, c.name) for c in model.load_cases.values() if c.solved):
        return
    own = [case.name for case in acting_cases(model).by_symbol["D"] if case.kind == "dead" and not generated_name(case)]
    if own and not wanted:
        message = (
            f"No case has a self-weight, so {some(own)} is taken to hold it. If not, set gravity.self_weight = true."
        )
        model.note("assumed", "self_weight_assumed", message, own)
    else:
        ledger.put(LoadCase(SELF_WEIGHT, "dead", [SelfWeight()], title="Self-weight"))


def extend_mass_source(model: Model, ledger: Ledger, shares: Mapping[str, float], for_seismic: bool) -> None:
    """Add the generated cases by their shares. A case from an earlier export may be in the mass under another name."""
    source = model.mass_source
    lumped = source.added and (
        any(node.mass for node in model.nodes.values())
        or any(member.added_mass for member in model.members.values())
        or any(area.added_mass for area in model.areas.values())
    )
    if for_seismic:
        _add_own_dead(model, bool(source.cases or lumped))
    ours = set(ledger.earlier.values())
    elsewhere = not ours & set(source.cases) and (lumped or any(not model.load_cases[c].solved for c in source.cases))
    wanted = {PREFIX + name: share for name, share in shares.items()}
    if not (source.elements or source.cases or lumped):
        wanted[SELF_WEIGHT] = 1.0
    for name, share in wanted.items():
        exported = name in ledger.earlier or (name == ONLY_WEIGHT and bool(ledger.earlier))
        if name in ledger.written and not (exported and elsewhere):
            source.cases[ledger.earlier.get(name, name)] = share


def weight_shortfall(model: Model, weights: Mapping[str, float]) -> str:
    """Why the seismic weights of some stories cannot be right: they are well below the dead load there. Else ''."""
    source, missing = model.mass_source, _uncounted_dead(model)
    if not (source.elements or any(weighs_down(model, name) for name in source.cases)):
        missing += [name for name, case in model.load_cases.items() if generated_name(case) == SELF_WEIGHT]
    if not missing:
        return ""
    dead = (item for case in acting_cases(model).by_symbol["D"] for item in factored_loads(model, case.name))
    by_story = Resultants(model).by_story(dead)
    weight, load = sum(weights.values()), -sum(float(by_story[story][2]) for story in weights)
    if weight >= ENOUGH_WEIGHT * load:
        return ""
    return (
        f"Its seismic weight is only {weight / load:.0%} of the dead load, as the mass source does not name "
        f"{some(missing)}. State the cases that are mass under analysis.mass."
    )


def _uncounted_dead(model: Model) -> list[str]:
    source = model.mass_source
    counted = set(reached(model, *source.cases))
    return [
        case.name
        for case in acting_cases(model).by_symbol["D"]
        if not generated_name(case)
        and not counted & set(reached(model, case.name))
        and any(not (source.elements and isinstance(load, SelfWeight)) for load, _ in factored_loads(model, case.name))
    ]


def _add_own_dead(model: Model, has_own_choice: bool) -> None:
    source, missing = model.mass_source, _uncounted_dead(model)
    if source.elements and (twice := [name for name in source.cases if weighs_down(model, name)]):
        message = (
            f"The file's mass source holds self-weight twice: as the elements' mass and in {some(twice)}. "
            "Set analysis.mass to count it once in the seismic weight."
        )
        model.note("suspect", "self_weight_twice_in_mass", message, twice)
    if missing and has_own_choice:
        message = f"The mass source does not name {some(missing)}. Check the seismic weight, or set analysis.mass."
        model.note("suspect", "dead_load_not_in_mass", message, missing)
    elif missing:
        if any(weighs_down(model, name) for name in missing):
            source.elements = False
            missing = [case.name for case in acting_cases(model).by_symbol["D"] if not generated_name(case)]
        source.cases |= dict.fromkeys(missing, 1.0)
        message = f"The seismic weight must hold all dead load, so {some(missing)} joined the mass source."
        model.note("assumed", "dead_load_added_to_mass", message, missing)
