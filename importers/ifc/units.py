"""The size of the file's unit for each measure. IFC assigns units by quantity, and most files assign only a few."""

from typing import NamedTuple

import numpy as np
from ifcopenshell.util.unit import prefixes

from bridge.conventions.ifc import BASES, DERIVED_UNITS, NAMED_UNITS, measure
from bridge.model.units import FOOT, INCH, System
from importers.ifc.entities import Entity, File, reading, too_deep

_POWERS = NAMED_UNITS | DERIVED_UNITS
_FALLBACKS = {"MODULUSOFELASTICITY": "PRESSURE", "SHEARMODULUS": "MODULUSOFELASTICITY"}


class Units(NamedTuple):
    system: System
    declared: frozenset[str]


def assign_units(file: File, length: float | None) -> Units:
    """Fill `file.sizes`. A quantity with no unit of its own follows from force, length and mass, else from SI.

    `length` serves only a file that names no unit of length.
    """
    projects = file.all("IfcProject")
    assignment = projects[0].get("UnitsInContext") if projects else None
    units = [unit for unit in assignment.Units if isinstance(unit, Entity)] if assignment else []
    declared: dict[str, float] = {}
    for unit in sorted(units, key=lambda unit: _quantity(unit) != "LENGTH"):
        if (quantity := _quantity(unit)) in _POWERS and _fits(unit, quantity):
            declared[quantity] = file.sizes[measure(quantity)] = unit_size(unit)
    if length:
        declared.setdefault("LENGTH", length)
    for quantity, powers in _POWERS.items():
        file.sizes[measure(quantity)] = declared.get(quantity) or _implied(quantity, powers, declared, file)
    imperial = any(abs(file.sizes[measure("LENGTH")] / size - 1) < 0.01 for size in (INCH, FOOT))
    return Units("US" if imperial else "SI", frozenset(declared))


def _implied(quantity: str, powers: tuple[int, ...], declared: dict[str, float], file: File) -> float:
    if quantity in _FALLBACKS:
        return file.sizes[measure(_FALLBACKS[quantity])]
    bases = [(base, power) for base, power in zip(BASES[:3], powers, strict=False) if power]
    if any(base not in declared for base, _ in bases):
        return 1.0
    return float(np.prod([declared[base] ** power for base, power in bases]))


def unit_size(unit: Entity, depth: int = 0) -> float:
    too_deep(unit, depth)
    with reading(unit):
        if unit.is_a("IfcDerivedUnit"):
            size = float(np.prod([unit_size(part.Unit, depth + 1) ** part.Exponent for part in unit.Elements]))
        elif unit.is_a("IfcConversionBasedUnit"):
            factor = unit.ConversionFactor
            size = factor.ValueComponent.value * unit_size(factor.UnitComponent, depth + 1)
        else:
            size = _si_size(unit)
        if not 1e-30 < size < 1e30:
            raise unit.error(f"a unit cannot have the size {size:g}")
    return size


def _si_size(unit: Entity) -> float:
    prefix = prefixes[unit.Prefix] if unit.Prefix else 1.0
    power = {"SQUARE_METRE": 2, "CUBIC_METRE": 3}.get(unit.Name, 1)
    # A square millimetre is MILLI SQUARE_METRE in the standard, and MICRO SQUARE_METRE in CSI's programs.
    if power > 1 and abs(prefix / unit.file.sizes.get(measure("LENGTH"), 1.0) ** power - 1) < 1e-9:
        return prefix
    return prefix**power * (1e-3 if unit.Name == "GRAM" else 1.0)


def _quantity(unit: Entity) -> str:
    return (unit.get("UnitType") or "").removesuffix("UNIT")


def _fits(unit: Entity, quantity: str) -> bool:
    """False for a unit of some other dimension, as when AxisVM gives second moments the unit kN m."""
    if not unit.is_a("IfcDerivedUnit") or any(_quantity(part.Unit) not in _POWERS for part in unit.Elements):
        return True
    powers = sum((np.multiply(_POWERS[_quantity(part.Unit)], part.Exponent) for part in unit.Elements), np.zeros(4))
    return tuple(powers[:3]) == _POWERS[quantity][:3]
