"""The cases that [analysis] names for mass and for P-delta."""

from bridge.loads.weights import weighs_down
from bridge.model import Model
from bridge.model.errors import nearest
from bridge.settings import Settings


def take_stated_cases(model: Model, settings: Settings) -> None:
    """They may be generated gravity cases. One that holds self-weight replaces the elements' own mass."""
    given = settings.analysis
    for key, names in (("p_delta", given.p_delta), ("mass", given.mass)):
        for name in names or ():
            if name not in model.load_cases:
                raise settings.error(f"analysis.{key}", f"there is no case '{name}'", nearest(name, model.load_cases))
    if given.p_delta is not None:
        model.assumptions.p_delta = dict(given.p_delta)
    if given.mass is not None:
        model.mass_source.cases = dict(given.mass)
        if any(factor and weighs_down(model, name) for name, factor in given.mass.items()):
            model.mass_source.elements = False
