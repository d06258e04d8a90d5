"""Joints, members, plates, materials, supports and constraints."""

import math
from collections.abc import Iterable, Iterator

import numpy as np

from bridge.conventions.staad import FREEDOMS, MATERIAL_TYPES, PLANES, Y_UP
from bridge.files.names import fresh_names, safe_names
from bridge.lowering import note
from bridge.model import PINNED, Material, Member, Support, Tie
from bridge.model.geometry import VERTICAL, member_axes, member_ends
from bridge.model.objects import IN_PLAN, ZERO
from exporters.staad.sections import write_sections
from exporters.staad.text import Text, figure, spans

_GLOBAL = {Y_UP.dof(word): word for word in FREEDOMS}
_LOCAL = {Y_UP.action(word): word for word in FREEDOMS}
_RIGID_BODIES = {Y_UP.dofs(freedoms): word for word, freedoms in {"RIGID": FREEDOMS, **PLANES}.items()}
_PLUMB = 1e-8


def write_geometry(text: Text) -> None:
    model, joints = text.model, text.joints
    text.units()
    text.packed("JOINT COORDINATES", (f"{n} {text.point(model.nodes[name].xyz)}" for name, n in _in_order(joints)))
    members = ((number, model.members[name]) for name, number in _in_order(text.members))
    text.packed("MEMBER INCIDENCES", (f"{number} {joints[m.i]} {joints[m.j]}" for number, m in members))
    plates = ([number, *(joints[n] for n in model.areas[name].nodes)] for name, number in _in_order(text.plates))
    text.packed("ELEMENT INCIDENCES SHELL", (" ".join(map(str, numbers)) for numbers in plates))


def _in_order(numbers: dict[str, int]) -> list[tuple[str, int]]:
    return sorted(numbers.items(), key=lambda item: item[1])


def write_properties(text: Text) -> None:
    model = text.model
    plates = [(text.plates[name], model.area_sections[area.section or ""]) for name, area in model.areas.items()]
    made_of = [(text.members[name], member.material) for name, member in model.members.items()]
    made_of += [(number, section.material) for number, section in plates]
    words = _material_words(name for _, name in made_of)
    text.units(small=True)
    text.listed("ELEMENT PROPERTY", ((n, f"THICKNESS {text.size(own.thickness, 0, 1)}") for n, own in plates))
    text.line("DEFINE MATERIAL START")
    for name, word in words.items():
        text.block(f"ISOTROPIC {word}", _material(text, model.materials[name]))
        text.remarks["MATERIALS"] |= {word: name} if word != name else {}
    text.line("END DEFINE MATERIAL")
    write_sections(text)
    text.units()
    text.line("CONSTANTS")
    turns = ((text.members[name], turn) for name, member in model.members.items() if (turn := _turn(text, member)))
    text.listed("", turns, "{words} MEMB {list}")
    text.listed("", ((number, words[name]) for number, name in made_of), "MATERIAL {words} MEMB {list}")
    text.listed("ELEMENT PLANE STRESS", ((number, "") for number, own in plates if own.behaviour == "membrane"))


def _material_words(names: Iterable[str]) -> dict[str, str]:
    """A distinct word for each material. It must start with a letter."""
    wanted = {name: name for name in names}
    for name in [name for name in wanted if not (name[:1].isascii() and name[:1].isalpha())]:
        taken = set(wanted.values())
        wanted[name] = next(fresh_names(f"M{name}_", taken)) if f"M{name}" in taken else f"M{name}"
    safe = safe_names(wanted.values(), longest=24, forbidden=" ;\"'*-,<>!")
    return {name: safe[word].upper() for name, word in wanted.items()}


def _material(text: Text, material: Material) -> Iterator[str]:
    yield f"E {text.size(material.e, 1, -2)}"
    yield f"POISSON {figure(material.poisson)}"
    yield f"G {text.size(material.shear_modulus, 1, -2)}"
    yield f"DENSITY {text.size(material.unit_weight, 1, -3)}"
    if material.kind in MATERIAL_TYPES:
        yield f"TYPE {MATERIAL_TYPES[material.kind].upper()}"
        strengths = {"FCU": material.fc} if material.kind == "concrete" else {"FY": material.fy, "FU": material.fu}
        if words := " ".join(f"{word} {text.size(value, 1, -2)}" for word, value in strengths.items() if value):
            yield f"STRENGTH {words}"


def _turn(text: Text, member: Member) -> str:
    """STAAD's y is our axis 2, but starts along -X in a rising column. A barely leaning one gets a REF."""
    start, end = member_ends(text.model, member)
    lean = math.dist(start[:2], end[:2]) / math.dist(start, end)
    if _PLUMB < lean < 10 * VERTICAL:
        return f"REF {text.point(np.add(start, member_axes(text.model, member)[1]).tolist())}"
    beta = round(math.degrees(member.angle) + (180 if lean <= _PLUMB and end[2] > start[2] else 0), 6) % 360
    return f"BETA {figure(beta, 9)}" if beta else ""


def write_ends(text: Text) -> None:
    offsets, releases = [], []
    axial: dict[str, list[tuple[int, str]]] = {"TRUSS": [], "TENSION": [], "COMPRESSION": []}
    for name, member in text.model.members.items():
        number = text.members[name]
        if member.only or member.truss:
            axial[(member.only or "truss").upper()].append((number, ""))
        for word, offset, freed, springs in (
            ("START", member.offset_i, member.release_i, member.spring_i),
            ("END", member.offset_j, member.release_j, member.spring_j),
        ):
            if text.point(offset) != text.point(ZERO):
                offsets.append((number, f"{word} {text.point(offset)}"))
            words = [own for action, own in _LOCAL.items() if action in freed and not springs.get(action)]
            words += [text.spring(own, springs[action]) for action, own in _LOCAL.items() if springs.get(action)]
            if words and not member.truss and not member.only:
                releases.append((number, " ".join([word, *words])))
    text.listed("MEMBER OFFSET", offsets)
    text.listed("MEMBER RELEASE", releases)
    for kind, members in axial.items():
        text.listed(f"MEMBER {kind}", members)
    bending = (name for name, member in text.model.members.items() if member.only and not member.truss)
    message = "Members {} carry one sign of axial force, and so lose their bending stiffness in STAAD."
    note(text.model, "approximated", "one_way_as_truss", message, bending)


def write_supports(text: Text) -> None:
    held = [support for support in text.model.supports.values() if support.fixed or support.springs]
    text.listed("SUPPORTS", ((text.joints[support.node], _support(text, support)) for support in held))


def _support(text: Text, support: Support) -> str:
    if set(support.fixed) == set(PINNED) and not support.springs:
        return "PINNED"
    loose = {dof: word for dof, word in _GLOBAL.items() if dof not in support.fixed}
    words = [word for dof, word in loose.items() if not support.springs.get(dof)]
    words += [text.spring(word, support.springs[dof]) for dof, word in loose.items() if support.springs.get(dof)]
    return " ".join(["FIXED BUT", *words]) if words else "FIXED"


def write_constraints(text: Text, controls: dict[str, str]) -> None:
    """STAAD lets a joint follow only one other, which follows none, and only in freedoms that are not supported."""
    model = text.model
    floors = [Tie(name, joint, model.diaphragms[name].nodes, IN_PLAN) for name, joint in controls.items()]
    ties = [*floors, *model.ties.values()]
    leaders, following = {tie.control for tie in ties}, set[str]()
    released, changed = [], []
    for tie in ties:
        held = {n for n in tie.nodes if n in model.supports and set(model.supports[n].fixed) & set(tie.dofs)}
        barred = held | leaders | following
        nodes = [name for name in dict.fromkeys(tie.nodes) if name not in barred]
        still = {n for n in held if set(tie.dofs) <= set(model.supports[n].fixed)} if tie.control in held else set()
        released += [name for name in tie.nodes if name in barred and name != tie.control and name not in still]
        following.update(nodes)
        body = _RIGID_BODIES.get(frozenset(tie.dofs)) if tie.rule == "rigid" else None
        if not body and any(dof[0] == "r" for dof in tie.dofs) and any(dof[0] == "u" for dof in tie.dofs):
            changed.append(tie.name)
        if nodes:
            words, control = body or " ".join(word for dof, word in _GLOBAL.items() if dof in tie.dofs), tie.control
            text.remarks["FLOORS"].setdefault(str(text.joints[control]), tie.name)
            text.line(f"SLAVE {words} MASTER {text.joints[control]} JOINT {spans(text.joints[n] for n in nodes)}")
    message = "Joints {} are left out of a diaphragm or constraint, being supported or in another one already."
    note(model, "omitted", "constraint_joints_not_written", message, released)
    if released:
        model.incomplete.append("Some joints were left out of a diaphragm or constraint when the deck was written.")
    message = "Constraints {} tie some translations and rotations, whose lever arms STAAD may treat otherwise."
    note(model, "approximated", "constraint_rule", message, changed)


def write_design(text: Text) -> None:
    entries = []
    for name, member in text.model.members.items():
        design = member.design
        lengths = {"LY": design.l22, "LZ": design.l33}
        lengths |= {"UNT": design.lb_top or design.lb, "UNB": design.lb_bottom or design.lb}
        words = [f"FYLD {text.size(design.fy, 1, -2)}"] if design.fy else []
        words += [f"{key} {figure(v)}" for key, v in (("KY", design.k22), ("KZ", design.k33), ("CB", design.cb)) if v]
        words += [f"{key} {text.size(value, 0, 1)}" for key, value in lengths.items() if value]
        if text.model.materials[member.material].kind == "steel":
            entries += [(text.members[name], word) for word in words]
    if entries:
        text.block("PARAMETER 1", ["CODE AISC UNIFIED 2010"])
        text.listed("", sorted(entries, key=lambda entry: entry[1]), "{words} MEMB {list}")
