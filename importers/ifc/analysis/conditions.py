"""Boundary conditions as stiffnesses: infinite where a freedom is held, and zero where it is free."""

import math

import numpy as np

from bridge.conventions.ifc import CONDITIONS, Typed
from bridge.model.geometry import Array
from importers.ifc.entities import Entity
from importers.ifc.placements import X, axis_placement
from importers.ifc.relations import relations_at, relations_of

RIGID = 1e13  # N/m or N m/rad: AxisVM spells "fixed" as 1e10 kN/m
ALIGNED = 1e-3


def stiffnesses(condition: Entity | None, unstated: float) -> Array:
    """Along, then about, the condition's own x, y and z."""
    values = np.full(6, unstated)
    if condition:
        along = "Linear" if condition.file.schema == "IFC2X3" else "Translational"
        names = next((names for kind, names in CONDITIONS.items() if condition.is_a(kind)), [])
        values[: len(names)] = [_stiffness(condition, name.replace("Translational", along), unstated) for name in names]
    return values


def _stiffness(condition: Entity, name: str, unstated: float) -> float:
    value = condition.get(name)
    if isinstance(value, Typed):
        measure, value = value
        value = value * condition.file.sizes.get(measure, 1.0) if isinstance(value, float) else value
    if value is None:
        return unstated
    if not isinstance(value, bool | float):
        raise condition.error(f"its {name} is neither a stiffness nor true or false")
    return math.inf if value is True or value < 0 or value >= RIGID * (1 - 1e-9) else float(value)


def turned(values: Array, axes: Array) -> tuple[Array, bool]:
    """Stiffnesses on other axes, in which the condition's own are the columns of `axes`; and whether that is exact."""
    result, exact = np.zeros(6), True
    for part in (slice(0, 3), slice(3, 6)):
        held = np.isinf(values[part])
        holds = axes * held @ axes.T
        springs = axes * np.where(held, 0.0, values[part]) @ axes.T
        for matrix in (holds, springs):
            exact &= bool(np.abs(matrix - np.diag(matrix.diagonal())).max() <= ALIGNED * matrix.max())
        stiffness = np.where(springs.diagonal() > 1e-9 * springs.max(), springs.diagonal(), 0.0)
        result[part] = np.where(holds.diagonal() > 0.5, math.inf, stiffness)
    return result, exact


def is_released(relation: Entity) -> bool:
    """Whether the relation of a member to a connection frees anything."""
    return bool(np.isfinite(stiffnesses(relation.AppliedCondition, math.inf)).any())


def release_of(relation: Entity, axes: Array) -> tuple[Array, bool]:
    """A relation's stiffnesses on its member's `axes`, as `turned` gives them."""
    own = axis_placement(relation.get("ConditionCoordinateSystem"))[:3, :3]
    if abs(own[:, 0] @ axes[:, 0]) > 1 - 1e-6 and abs(own[:, 0] @ X) < 1 - 1e-6:
        own = axes.T @ own  # some writers give the release's axes globally, with x along the member
    return turned(stiffnesses(relation.AppliedCondition, math.inf), own)


def is_own_support(connection: Entity) -> bool:
    """A line support of one member, whose release can therefore be put into the support."""
    line = connection.is_a("IfcStructuralCurveConnection")
    return line and bool(connection.AppliedCondition) and len(relations_at(connection)) == 1


def released_from(member: Entity) -> list[Entity]:
    """The connections at which a member or surface has a release, but for the supports that take it into themselves."""
    connections = (relation.RelatedStructuralConnection for relation in relations_of(member) if is_released(relation))
    return [connection for connection in connections if not is_own_support(connection)]


def in_series(one: Array, other: Array) -> Array:
    with np.errstate(divide="ignore"):
        return 1 / (1 / one + 1 / other)
