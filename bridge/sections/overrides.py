"""Applying [sections] and [materials] to a model."""

from collections.abc import Callable
from typing import Any

from msgspec.structs import asdict, replace

from bridge.model import InputError, Material, Model, Section
from bridge.model.errors import nearest, some
from bridge.sections.catalogue import table
from bridge.sections.materials import standard_material
from bridge.sections.shapes import from_dimensions
from bridge.sections.spellings import find
from bridge.settings import Settings
from bridge.settings.sections import MaterialValues, SectionValues

PROPERTIES = ("area", "i33", "i22", "j", "as2", "as3")


def apply_settings(model: Model, settings: Settings) -> None:
    """Replace, in place, the sections and materials that the settings name."""
    tables: list[tuple[str, dict[str, Any], dict[str, Any], Callable[[Any, Any], Any]]] = [
        ("section", settings.sections, model.sections, _section),
        ("material", settings.materials, model.materials, _material),
    ]
    for kind, given, known, changed in tables:
        for name, values in given.items():
            try:
                own = _known(name, known, kind)
                known[own] = changed(known[own], values)
            except InputError as error:
                raise settings.error(f"{kind}s.{name}", error.cause, error.cure) from None
        if given:
            message = f"These {kind}s are taken from the settings: {some(given)}."
            model.note("assumed", f"{kind}_from_settings", message, given)


def _known(name: str, known: dict[str, Any], kind: str) -> str:
    alike = [name] if name in known else [own for own in known if own.casefold() == name.casefold()]
    if len(alike) != 1:
        raise InputError(f"the model has no {kind} of this name", cure=nearest(name, known))
    return alike[0]


def _given(values: SectionValues | MaterialValues) -> dict[str, Any]:
    pairs = asdict(values).items()
    return {key: value if isinstance(value, str) else float(value) for key, value in pairs if value is not None}


def _section(old: Section, values: str | SectionValues) -> Section:
    if isinstance(values, str):
        if (found := find(values)) is None:
            cure = nearest(values, [*table("aisc"), *table("european")])
            raise InputError(f"'{values}' is not in the catalogue", cure=cure)
        return replace(found, name=old.name)
    sizes = _given(values)
    properties = {key: sizes.pop(key) for key in PROPERTIES if key in sizes}
    if values.shape:
        return replace(from_dimensions(old.name, **{"depth": 0.0, **sizes}), **properties)
    if sizes:
        raise InputError("dimensions need a shape", cure='Add one, such as shape = "I".')
    if old.shape != "unknown":
        return replace(old, **properties)
    if missing := [key for key in PROPERTIES[:4] if key not in properties]:
        raise InputError(f"it lacks {some(missing)}", cure="Give them, or a shape with its dimensions.")
    return Section(old.name, "general", **properties)


def _material(old: Material, values: MaterialValues) -> Material:
    changes = _given(values)
    if grade := changes.pop("grade", None):
        if (standard := standard_material(grade)) is None:
            raise InputError(f"'{grade}' is not a known grade", cure='Use one like "A992", "S355" or "C30/37".')
        old = replace(standard, name=old.name)
    stale = {"g": None} if changes.keys() & {"e", "poisson"} else {}
    if "unit_weight" in changes:
        stale["density"] = None
    return replace(old, **stale, **changes)
