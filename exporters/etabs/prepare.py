"""A copy of the model that has only what ETABS has: stories, and no ties, spread masses or span moments."""

import math
from collections.abc import Iterator

from bridge.conventions.csi.meshes import size_meshes
from bridge.conventions.csi.notes import note
from bridge.conventions.csi.writing import ON_LINE, hold_lines, own_copy, partial_weights_as_loads
from bridge.files.names import unused
from bridge.loads import weights
from bridge.loads.flatten import areas_unloaded
from bridge.model import (
    DOFS,
    AreaLoad,
    Diaphragm,
    LineLoad,
    Load,
    LoadCase,
    Member,
    Model,
    Modifiers,
    NodeLoad,
    PointLoad,
    Section,
    Story,
    Tie,
)
from bridge.model.geometry import member_length, role_of
from bridge.model.units import G

_EMPTY_STORY = 3.0  # m; ETABS needs a story even for a flat model
_RIGID = 1000.0  # times the stiffest section


def prepared(source: Model) -> Model:
    model = own_copy(source)
    if not model.stories:
        model.stories = [Story(unused("Story1", {model.base.name}), model.base.elevation + _EMPTY_STORY)]
    size_meshes(model)
    _masses_as_loads(model)
    _plain_loads(model)
    partial_weights_as_loads(model)
    _replace_ties(model)
    hold_lines(model)
    return model


def _masses_as_loads(model: Model) -> None:
    """Masses added to members and areas become the weights of one pattern that only the mass source uses."""
    loads: list[Load] = [
        LineLoad(m.name, "z", -G * m.added_mass, -G * m.added_mass) for m in model.members.values() if m.added_mass
    ]
    loads += [AreaLoad(area.name, "z", -G * area.added_mass) for area in model.areas.values() if area.added_mass]
    for member in model.members.values():
        member.added_mass = 0.0
    for area in model.areas.values():
        area.added_mass = 0.0
    if loads:
        name = unused("Added mass", {*model.load_cases, *model.spectrum_cases, *model.combinations})
        model.load_cases[name] = LoadCase(name, "other", loads, solved=False)
        model.mass_source.cases |= {name: 1.0} if model.mass_source.added else {}
        note(
            model, "approximated", "masses_as_loads", "Added masses are weights in a pattern of the mass source", [name]
        )


def _plain_loads(model: Model) -> None:
    """ETABS's null areas span both ways, so the loads of one-way ones go onto their beams."""
    one_way = [area.name for area in model.areas.values() if area.one_way and not area.section]
    flat = areas_unloaded(model, one_way) if one_way else {}
    note(model, "approximated", "area_loads_on_beams", "Loads on one-way load areas are put on their beams", one_way)
    moved: list[str] = []
    for case in model.load_cases.values():
        loads, case.loads = flat.get(case.name, case.loads), []
        for load in loads:
            if isinstance(load, PointLoad | LineLoad) and load.moment:
                case.loads += _moment_at_ends(model, load)
                moved.append(load.member)
            else:
                case.loads.append(load)
    note(model, "approximated", "span_moments_at_ends", "Moments along members are shared between their joints", moved)


def _moment_at_ends(model: Model, load: PointLoad | LineLoad) -> Iterator[NodeLoad]:
    member = model.members[load.member]
    length = member_length(model, member)
    if isinstance(load, PointLoad):
        total, at = load.value, load.at
    else:
        end = length if load.end is None else load.end
        total, at = (load.w1 + load.w2) / 2 * (end - load.start), (load.start + end) / 2
    vector = total * weights.span_direction(model, load)
    for joint, share in ((member.i, 1 - at / length), (member.j, at / length)):
        yield NodeLoad(joint, 0.0, 0.0, 0.0, *(share * vector).tolist())


def _replace_ties(model: Model) -> None:
    """A tie that is rigid in plan is a diaphragm, and a wholly rigid one is a fan of stiff members."""
    linked, lost = [], []
    for tie in model.ties.values():
        if tie.rule == "rigid" and set(tie.dofs) == set(DOFS) and model.members:
            _add_links(model, tie)
            linked.append(tie.name)
        elif not (tie.rule == "rigid" and set(tie.dofs) == {"ux", "uy", "rz"} and _add_diaphragm(model, tie)):
            lost.append(tie.name)
    note(model, "approximated", "ties_as_members", "Rigid bodies are written as stiff, weightless members", linked)
    note(model, "omitted", "ties_not_written", "Not in the ETABS file: joint constraints of other kinds", lost)


def _add_diaphragm(model: Model, tie: Tie) -> bool:
    joints = list(dict.fromkeys((tie.control, *tie.nodes)))
    heights = [model.nodes[joint].z for joint in joints]
    if max(heights) - min(heights) > ON_LINE or any(set(joints) & set(d.nodes) for d in model.diaphragms.values()):
        return False
    story = min(model.levels(), key=lambda story: abs(story.elevation - heights[0]))
    name = unused(tie.name, set(model.diaphragms))
    model.diaphragms[name] = Diaphragm(name, story.name, joints)
    return True


def _add_links(model: Model, tie: Tie) -> None:
    material = max((model.materials[member.material] for member in model.members.values()), key=lambda m: m.e)
    if (section := model.sections.get("Rigid link")) is None or section.shape != "general":
        area = _RIGID * max(other.area for other in model.sections.values())
        inertia = _RIGID * max(max(other.i33, other.i22) for other in model.sections.values()) or area
        section = Section(unused("Rigid link", set(model.sections)), "general", area, inertia, inertia, inertia)
        model.sections[section.name] = section
    start = model.nodes[tie.control].xyz
    for joint in (joint for joint in tie.nodes if math.dist(start, model.nodes[joint].xyz) > ON_LINE):
        name = unused(f"{tie.name}-{joint}", set(model.members))
        link = Member(name, tie.control, joint, section.name, material.name, role_of(start, model.nodes[joint].xyz))
        link.modifiers, link.joins = Modifiers(mass=0.0, weight=0.0), "ends"
        model.members[name] = link
