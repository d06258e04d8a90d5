"""What a model's own cases already hold of the gravity loads that the settings ask for."""

from collections.abc import Mapping

from bridge.loads.acting import acting_cases
from bridge.loads.ledger import generated_name
from bridge.loads.resultants import Resultants
from bridge.model import Model, SelfWeight
from bridge.model.cases import factored_loads, reached
from bridge.model.errors import some

ALL_THERE = 0.01  # a smaller shortfall is rounding


def shortfalls(resultants: Resultants, asked: Mapping[str, Mapping[str, float]]) -> dict[str, dict[str, float]]:
    """By symbol and story, the share of the weight `asked` that the model's own cases lack, where they have any."""
    model = resultants.model
    shares: dict[str, dict[str, float]] = {}
    for symbol, cases in acting_cases(model).by_symbol.items():
        own = [case.name for case in cases if not generated_name(case)]
        if not (symbol in asked and own):
            continue
        loads = [item for name in own for item in factored_loads(model, name) if not isinstance(item[0], SelfWeight)]
        held = resultants.by_story(loads)
        shares[symbol] = {}
        for story in (story.name for story in model.stories if held[story.name][2] < 0):
            if wanted := asked[symbol].get(story):
                short = 1 + float(held[story][2]) / wanted
                shares[symbol][story] = short if short > ALL_THERE else 0.0
        if shares[symbol]:
            message = (
                f"{some(own)} already load {some(shares[symbol])}, so [gravity] adds only what each story lacks of "
                "its load of that kind. Set gravity.add_to_own = true to add all of it."
            )
            model.note("assumed", "own_loads_counted", message, own)
    return shares


def share_in_mass(model: Model, symbol: str) -> float:
    """The least factor with which the mass source takes the model's own cases of one kind."""
    counted = {part: factor for name, factor in model.mass_source.cases.items() for part in reached(model, name)}
    own = (case for case in acting_cases(model).by_symbol[symbol] if not generated_name(case))
    return min((counted.get(case.name, 0.0) for case in own), default=0.0)
