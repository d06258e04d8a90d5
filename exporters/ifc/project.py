"""The project that everything else is written into: units, contexts, geometry and property sets."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

import msgspec
import numpy as np
from ifcopenshell.util.unit import si_dimensions
from numpy.typing import ArrayLike

from bridge.conventions.ifc import BASES, DERIVED_UNITS, SET_NAME, Typed, measure
from bridge.model import Model
from bridge.model.record import plain
from bridge.model.units import INCH, POUND, G, System
from exporters.ifc.step import Raw, Step, word

# The SI unit, and the US unit with its size.
_NAMED = {
    "FORCE": ("NEWTON", "pound-force", POUND),
    "LENGTH": ("METRE", "inch", INCH),
    "MASS": ("GRAM", "pound", POUND / G),
    "PLANEANGLE": ("RADIAN", "", 1.0),
    "AREA": ("SQUARE_METRE", "square inch", INCH**2),
    "PRESSURE": ("PASCAL", "pound-force per square inch", POUND / INCH**2),
}
_EXPONENTS = "Length Mass Time ElectricCurrent ThermodynamicTemperature AmountOfSubstance LuminousIntensity"


class Project:
    """Files are in N, m and kg, or in pounds and inches."""

    def __init__(self, model: Model, system: System) -> None:
        self.model = model
        self.step = step = Step(model.name or "Model")
        self._sizes: dict[str, float] = {}
        units = self._units(system)
        self.origin = self.axes((0.0, 0.0, 0.0))
        self.placement = step.add("IfcLocalPlacement", RelativePlacement=self.origin)
        context = step.add(
            "IfcGeometricRepresentationContext",
            ContextType="Model",
            CoordinateSpaceDimension=3,
            Precision=1e-5,
            WorldCoordinateSystem=self.origin,
        )
        self._contexts = {
            name: step.add(
                "IfcGeometricRepresentationSubContext",
                ContextIdentifier=name,
                ContextType="Model",
                ParentContext=context,
                TargetView=word("GRAPH_VIEW" if name == "Reference" else "MODEL_VIEW"),
            )
            for name in ("Body", "Reference", "FootPrint")
        }
        self.entity = step.root(
            "IfcProject", "", Name=step.seed, RepresentationContexts=[context], UnitsInContext=units
        )

    def _units(self, system: System) -> Raw:
        step, units = self.step, {}
        for quantity, (name, us_name, us_size) in _NAMED.items():
            kind, prefix = word(f"{quantity}UNIT"), word("KILO") if name == "GRAM" else None
            unit = step.add("IfcSIUnit", UnitType=kind, Prefix=prefix, Name=word(name))
            self._sizes[quantity] = us_size if system == "US" else 1.0
            if system == "US" and us_name:
                powers = zip(_EXPONENTS.split(), si_dimensions[name], strict=True)
                dimensions = step.add("IfcDimensionalExponents", **{f"{base}Exponent": n for base, n in powers})
                size = Typed(measure(quantity), us_size)
                factor = step.add("IfcMeasureWithUnit", ValueComponent=size, UnitComponent=unit)
                unit = step.add(
                    "IfcConversionBasedUnit",
                    Dimensions=dimensions,
                    UnitType=kind,
                    Name=us_name,
                    ConversionFactor=factor,
                )
            units[quantity] = unit
        for quantity, own in DERIVED_UNITS.items():
            bases = [(base, power) for base, power in zip(BASES, own, strict=True) if power]
            if quantity == "LINEARMOMENT":  # the schema forbids a derived unit that is just another unit
                bases += [("LENGTH", 1), ("LENGTH", -1)]
            parts = [step.shared("IfcDerivedUnitElement", Unit=units[base], Exponent=power) for base, power in bases]
            units[quantity] = step.add("IfcDerivedUnit", Elements=parts, UnitType=word(f"{quantity}UNIT"))
            self._sizes[quantity] = math.prod(self._sizes[base] ** power for base, power in bases)
        return step.add("IfcUnitAssignment", Units=list(units.values()))

    def value(self, value: float, quantity: str = "LENGTH") -> float:
        """In the file's units."""
        return float(f"{value / self._sizes[quantity]:.15g}")

    def typed(self, value: float, quantity: str) -> Typed:
        return Typed(measure(quantity), self.value(value, quantity))

    def point(self, place: Iterable[float]) -> Raw:
        return self.step.shared("IfcCartesianPoint", Coordinates=[self.value(x) for x in place])

    def direction(self, vector: ArrayLike) -> Raw:
        return self.step.shared("IfcDirection", DirectionRatios=np.asarray(vector, dtype=float).round(14).tolist())

    def axes(self, origin: Iterable[float], z: ArrayLike = (0, 0, 1), x: ArrayLike = (1, 0, 0)) -> Raw:
        location = self.point(origin)
        return self.step.shared(
            "IfcAxis2Placement3D", Location=location, Axis=self.direction(z), RefDirection=self.direction(x)
        )

    def polyline(self, points: Iterable[Sequence[float]], closed: bool = True) -> Raw:
        corners = [self.point(corner) for corner in points]
        return self.step.add("IfcPolyline", Points=corners + corners[:closed])

    def shape(self, identifier: str, type: str, items: list[Raw]) -> Raw:
        representation = self.step.add(
            "IfcTopologyRepresentation" if identifier == "Reference" else "IfcShapeRepresentation",
            ContextOfItems=self._contexts[identifier],
            RepresentationIdentifier=identifier,
            RepresentationType=type,
            Items=items,
        )
        return self.step.add("IfcProductDefinitionShape", Representations=[representation])

    def properties(self, values: dict[str, Typed]) -> list[Raw]:
        return [self.step.shared("IfcPropertySingleValue", Name=name, NominalValue=v) for name, v in values.items()]

    def carried(self, record: msgspec.Struct, fields: Iterable[str]) -> list[Raw]:
        """Fields of a record, in inside units, as the properties of a Feabridge set."""
        return self.properties({field: _property(getattr(record, field)) for field in fields})

    def carry(self, owner: Raw, key: str, properties: list[Raw]) -> None:
        if properties:
            own = self.step.root("IfcPropertySet", key, Name=SET_NAME, HasProperties=properties)
            self.step.relate("IfcRelDefinesByProperties", key, [owner], RelatingPropertyDefinition=own)


def changed(record: msgspec.Struct, *but: str) -> list[str]:
    """The fields of a record that are not at their defaults, but for those that IFC's own entities hold."""
    return [field for field in msgspec.to_builtins(record, enc_hook=plain) if field not in but]


def _property(value: Any) -> Typed:
    if isinstance(value, bool):
        return Typed("IfcBoolean", value)
    if isinstance(value, float):
        return Typed("IfcReal", float(value))
    if isinstance(value, str) and len(value) < 256:
        return Typed("IfcLabel", value)
    return Typed("IfcText", msgspec.json.encode(value, enc_hook=plain).decode())
