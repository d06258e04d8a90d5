"""The mass source as weights at joints, and spectrum cases with one direction each."""

import math

import numpy as np
from msgspec.structs import replace

from bridge.files.names import unused
from bridge.loads import weights
from bridge.loads.floors import hands_on
from bridge.loads.levels import Levels
from bridge.loads.lumping import JointTotals, joints_along
from bridge.loads.masses import story_masses
from bridge.lowering import note
from bridge.lowering.loads import weighs_otherwise, weight_loads
from bridge.model import (
    AreaLoad,
    Combination,
    LineLoad,
    Load,
    LoadCase,
    MassSource,
    Model,
    NodeLoad,
    SelfWeight,
    StoryLoad,
)
from bridge.model.cases import factored_loads, reached
from bridge.model.geometry import AT_LEVEL, area_points, polygon_normal
from bridge.model.units import G

_ROUNDED_G = 1e-3  # programs take g as 9.81, 9.8 or 32.2


def has_own_masses(model: Model) -> bool:
    """Whether its mass is asked for, or is anything but the weight of its elements as they will be written."""
    added = any(m.added_mass for m in model.members.values()) or any(a.added_mass for a in model.areas.values())
    chosen = model.mass_source != MassSource() or bool(model.spectrum_cases)
    return chosen or added or any(node.mass for node in model.nodes.values()) or _mass_is_not_weight(model)


def _mass_is_not_weight(model: Model) -> bool:
    members, areas = model.members.values(), model.areas.values()
    if any(weighs_otherwise(model, m) for m in members) or any(a.section and hands_on(model, a) for a in areas):
        return True
    pairs = [(weights.member_mass(model, m), weights.member_weight(model, m)) for m in members]
    pairs += [(weights.area_mass(model, a), weights.area_weight(model, a)) for a in areas]
    return not all(math.isclose(G * mass, weight, rel_tol=_ROUNDED_G) for mass, weight in pairs)


def masses_as_case(model: Model) -> None:
    """Gather all mass in one case, so that the other steps carry it as they do any load."""
    source, loads = model.mass_source, list[Load]()
    for member in model.members.values():
        if weight := -G * weights.member_mass(model, member) * source.elements:
            loads.append(LineLoad(member.name, "z", weight, weight, *weights.weighed_span(model, member)))
        if weight := -G * member.added_mass * source.added:
            loads.append(LineLoad(member.name, "z", weight, weight))
    for area in model.areas.values():
        if mass := weights.area_mass(model, area) * source.elements + area.added_mass * source.added:
            loads.append(AreaLoad(area.name, "z", -G * mass))
    massive = [node for node in model.nodes.values() if node.mass and source.added]
    loads += [NodeLoad(n.name, fz=-G * max(n.mass.get("ux", 0.0), n.mass.get("uy", 0.0))) for n in massive]
    uneven = (n.name for n in massive if n.mass.get("ux") != n.mass.get("uy") or any(dof[0] == "r" for dof in n.mass))
    message = "The masses at joints {} are written as equal in every direction, and without rotational inertia."
    note(model, "approximated", "directional_mass", message, uneven)
    name = unused("Mass", model.case_names())
    model.load_cases[name] = LoadCase(name, "other", loads, source.cases, solved=False)
    model.mass_source = replace(source, elements=False, added=False, cases={name: 1.0})


def take_joint_weights(model: Model) -> dict[str, float]:
    """After `areas_as_plates`: the weight at each joint. The cases that served only as mass are removed."""
    source = model.mass_source
    at = _at_stories(model) if source.lump_at_stories else _at_joints(model, source)
    solved = [name for name, case in model.load_cases.items() if case.solved]
    used, weighed = (
        reached(model, *solved, *model.combinations, *model.assumptions.p_delta),
        reached(model, *source.cases),
    )
    for case in model.spectrum_cases.values():
        case.incomplete += [f"its mass: {reason}" for name in weighed for reason in model.load_cases[name].incomplete]
    others = reached(model, *used, *(name for name in model.load_cases if name not in weighed))
    model.load_cases = {name: case for name, case in model.load_cases.items() if name in others}
    source.cases = {}
    return {name: weight for name, weight in at.items() if weight > 0}


def _at_stories(model: Model) -> dict[str, float]:
    """As in the analysis, the mass of a story with no joint at its level stays where it is."""
    levels, masses = Levels(model), story_masses(model)
    at = {name: G * mass for part in masses for name, mass in part.joints.items()}
    floors = {floor.story for floor in model.diaphragms.values()}
    for number, story in enumerate(levels.stories):
        joints = [name for part in masses if part.story == story.name for name in part.joints]
        if story.name in floors or any(abs(model.nodes[name].z - story.elevation) < AT_LEVEL for name in joints):
            continue
        own = {
            name: weight * dict(levels.shares(model.nodes[name].z)).get(number, 0.0)
            for name, weight in _at_joints(model, model.mass_source).items()
        }
        if (total := sum(own.values())) > 0:
            scale = sum(at.pop(name) for name in joints) / total
            at |= {name: at.get(name, 0.0) + scale * weight for name, weight in own.items() if weight}
    return at


def _at_joints(model: Model, source: MassSource) -> dict[str, float]:
    totals = JointTotals(model, joints_along(model))

    def press(name: str, pressure: float) -> None:
        plate = model.areas[name]
        size = float(np.linalg.norm(polygon_normal(area_points(model, plate))))
        for joint in plate.nodes:
            totals.at[joint] -= pressure * size / len(plate.nodes)

    for load, factor in (found for case, own in source.cases.items() for found in factored_loads(model, case, own)):
        if isinstance(load, SelfWeight):
            members, areas = weights.weighed_objects(model, load)
            for line in (line for name in members for line in weight_loads(model, model.members[name], load.factor)):
                totals.add_load(line, 2, -factor)
            for name in areas:
                press(name, factor * load.factor[2] * weights.area_weight(model, model.areas[name]))
        elif isinstance(load, AreaLoad):
            press(load.area, factor * float(weights.pressure_vector(model, load)[2]))
        elif not isinstance(load, StoryLoad):
            totals.add_load(load, 2, -factor)
    return totals.at


def split_spectrum_cases(model: Model) -> None:
    """A case with several directions becomes the SRSS or absolute sum of `NAME:1`, `NAME:2` ..., one for each."""
    for name, case in list(model.spectrum_cases.items()):
        steps = [f"{name}:{number}" for number in range(1, len(case.excitations) + 1)]
        if len(steps) > 1 and set(steps).isdisjoint(model.case_names()):
            del model.spectrum_cases[name]
            for step, excitation in zip(steps, case.excitations, strict=True):
                model.spectrum_cases[step] = replace(
                    case, name=step, excitations=[excitation], incomplete=[*case.incomplete]
                )
            terms = [(step, 1.0) for step in steps]
            model.combinations[name] = Combination(name, terms, case.direction_rule, purpose=case.purpose)
