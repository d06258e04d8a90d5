"""The weight and mass of members and areas, and loads as global vectors."""

import numpy as np

from bridge.model import Area, AreaLoad, LineLoad, Member, Model, PointLoad, SelfWeight
from bridge.model.cases import factored_loads
from bridge.model.geometry import Array, area_axes, member_axes, member_length
from bridge.model.units import G

_GLOBAL = np.eye(3)


def mean_section_area(model: Model, member: Member) -> float:
    return (model.sections[member.section].area + model.sections[member.section_end or member.section].area) / 2


def weighed_span(model: Model, member: Member) -> tuple[float, float]:
    """The part of a member that has weight and mass, in metres from end i."""
    length = member_length(model, member)
    if model.assumptions.clear_length_weight and member.role == "beam" and member.face_i + member.face_j < length:
        return member.face_i, length - member.face_j
    return 0.0, length


def member_weight(model: Model, member: Member) -> float:
    """N/m."""
    return mean_section_area(model, member) * model.materials[member.material].unit_weight * member.modifiers.weight


def member_mass(model: Model, member: Member) -> float:
    """kg/m, without added mass."""
    return mean_section_area(model, member) * model.materials[member.material].mass_density * member.modifiers.mass


def area_weight(model: Model, area: Area) -> float:
    """N/m²."""
    if area.section is None:
        return 0.0
    section = model.area_sections[area.section]
    solid = section.thickness * model.materials[section.material].unit_weight
    return (solid if section.weight is None else section.weight) * area.modifiers.weight


def area_mass(model: Model, area: Area) -> float:
    """kg/m², without added mass."""
    if area.section is None:
        return 0.0
    section = model.area_sections[area.section]
    solid = section.thickness * model.materials[section.material].mass_density
    return (solid if section.weight is None else section.weight / G) * area.modifiers.mass


def pressure_vector(model: Model, load: AreaLoad) -> Array:
    """Global force per square metre of the true area."""
    if load.direction in "xyz" and not load.projected:
        return load.pressure * _GLOBAL["xyz".index(load.direction)]
    axes = area_axes(model, model.areas[load.area])
    if load.direction in "123":
        return load.pressure * axes["123".index(load.direction)]
    unit = _GLOBAL["xyz".index(load.direction)]
    return load.pressure * abs(unit @ axes[2]) * unit


def span_direction(model: Model, load: LineLoad | PointLoad) -> Array:
    """The global force for each unit of a span load's value, per metre of true length for a line load."""
    if load.direction in "123":
        return member_axes(model, model.members[load.member])["123".index(load.direction)]
    unit = _GLOBAL["xyz".index(load.direction)]
    if isinstance(load, LineLoad) and load.projected:
        return unit * np.linalg.norm(np.cross(unit, member_axes(model, model.members[load.member])[0]))
    return unit


def weighed_objects(model: Model, load: SelfWeight) -> tuple[list[str], list[str]]:
    """The members and the areas that a self-weight acts on."""
    if load.members is None and load.areas is None:
        return list(model.members), list(model.areas)
    return load.members or [], load.areas or []


def weighs_down(model: Model, case: str) -> bool:
    """Whether a case, or one that it includes, has self-weight acting downward."""
    return any(
        isinstance(load, SelfWeight) and load.factor[2] * factor < 0 for load, factor in factored_loads(model, case)
    )
