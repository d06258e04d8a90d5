"""A model with its settings applied: the kinds of its cases, the assumptions, and the generated loads."""

from collections.abc import Collection

from bridge.model import Model
from bridge.model.errors import nearest
from bridge.settings import Settings


def prepare(model: Model, settings: Settings, results_cases: Collection[str] = ()) -> None:
    """Apply the settings to the model, in place. [cases] may also name cases that only the results have."""
    from bridge.analysis import run
    from bridge.loads import apply_loads

    known = [*model.load_cases, *model.spectrum_cases, *model.combinations, *results_cases]
    require_cases(settings, "cases", settings.cases, known)
    for name, case in model.load_cases.items():
        case.kind = settings.kind_of(name) or case.kind
    for key in ("shear_deformation", "modes", "mesh_size"):
        if getattr(settings.analysis, key) is not None:
            setattr(model.assumptions, key, getattr(settings.analysis, key))
    apply_loads(model, settings, run)


def require_cases(settings: Settings, key: str, names: Collection[str], known: Collection[str]) -> None:
    stems = {name.rpartition(":")[0] for name in known} if key == "cases" else set()
    for name in names:
        if name not in known and name not in stems:
            raise settings.error(key, f"there is no case '{name}'", nearest(name, known))
