"""The heading, nodes, supports and members. A field of unknown meaning holds the value that every real file has."""

import math
import uuid
from collections.abc import Iterator

from bridge.conventions.risa import (
    ACTIVE,
    AXES,
    FREE,
    LABEL,
    LAST_BLOCK,
    LONG_LABEL,
    ONE_WAY,
    PLUMB,
    REACTION,
    SEEN_RELEASES,
    SPRING,
    Y_UP,
    freedoms,
    lean,
    release_mask,
    unturned_angle,
)
from bridge.lowering import note
from bridge.model import Member, Node, Support
from bridge.model.geometry import member_ends, to_y_up
from bridge.model.units import FOOT, INCH, KIP, System
from exporters.risa.properties import Properties
from exporters.risa.text import Field, Text, label, legal

VERSION = "15.04"
_WIDTHS = (*[LABEL] * 13, LONG_LABEL, 200, 200, 32, 32, 36, 32, 10, 32, 32)
_FREEDOMS = freedoms(AXES[Y_UP])
_ROLES = {"beam": 1, "column": 2, "brace": 4}
_ONLY = {word: code for code, word in ONE_WAY.items()}
_SELECTED, _CENTROID = 65535, 10
_DESIGN: list[Field] = [*[-1.0] * 12, 0, 0, 0, *[-1.0] * 4, 0.0, 0.0, *[label("Optimize")] * 2, -1.0, 0.0, -1.0, 0]
_NEARLY_PLUMB = 0.01


def write_heading(text: Text, system: System | None) -> None:
    model, shear = text.model, text.model.assumptions.shear_deformation
    text.remarks["MODEL"] |= {"name": model.name, "units": system or "US"}
    if model.assumptions.modes:
        text.remarks["MODEL"]["modes"] = str(model.assumptions.modes)
    text.block("VERSION_NUMBER", [[VERSION]])
    text.block("PROGRAM_INFO", [[64]])
    text.block("UNITS", [[0] * 14])
    with text.group("GLOBAL_PARAMETERS"):
        with text.group(".PROJECT_DESCRIPTION"):
            text.block("..MODEL_TITLE", [[legal([model.name], LONG_LABEL)[model.name].replace("//", "_")]], end="")
        solution = [0.005, 144.0, 6, 5, int(shear), 1, Y_UP, 0.12, 0, 32.2, 1, 24.0, 0, 1, 1, 1, 3, 1]
        text.block(".SOLUTION_PARAMETERS", [solution])
    text.block("LABEL_LENGTHS", [_WIDTHS])
    message = "The file has not been opened in RISA-3D. There, choose the design codes, and check how the columns face."
    model.note("assumed", "not_opened_in_risa", message)
    if not shear:
        _inferred(text, "shear_switch", "that shear deformation is off for {}", ["the whole model"])


def _inferred(text: Text, code: str, what: str, names: list[str]) -> None:
    note(text.model, "assumed", f"{code}_inferred", f"Check in RISA {what}: no real file shows that value.", names)


def write_nodes(text: Text) -> None:
    model = text.model
    text.block("NODES", ([label(text.node_labels[name]), *_node(node)] for name, node in model.nodes.items()))
    held = [support for support in model.supports.values() if support.fixed or any(support.springs.values())]
    text.block("BOUNDARY_CONDITIONS", (_support(text, support) for support in held))
    _inferred(text, "springs", "the springs at {}, in k/in and k-ft/rad", [own.node for own in held if own.springs])


def _node(node: Node) -> list[Field]:
    place = (f"{value / FOOT + 0.0:20.12e}" for value in (*to_y_up(*node.xyz), 0.0))
    return [*place, _SELECTED, 0, 0, -1, -1, 0]


def _support(text: Text, own: Support) -> list[Field]:
    springs = [0.0 if dof in own.fixed else own.springs.get(dof, 0.0) for dof in _FREEDOMS]
    codes = [REACTION if dof in own.fixed else SPRING if own.springs.get(dof) else FREE for dof in _FREEDOMS]
    sizes = [k / (KIP / INCH if index < 3 else KIP * FOOT) for index, k in enumerate(springs)]
    return [text.nodes[own.node], *codes, -1, *sizes, -1, -1, *[0.0] * 6]


def write_members(text: Text, properties: Properties) -> None:
    members = list(text.model.members.values())
    rows = [(label(text.member_labels[member.name]), member, properties.set_of(member)) for member in members]
    with text.group("MEMBERS"):
        text.block(".MEMBERS_MAIN_DATA", ([name, *_main(text, properties, member)] for name, member, _ in rows))
        roles = ([name, _ROLES[member.role] if own.shape else 0, *_DESIGN] for name, member, own in rows)
        text.block(".MEMBERS_DESIGN_PARAMETERS", roles)
        marks = ((name, label(str(uuid.uuid5(uuid.NAMESPACE_OID, text.model.name + name)))) for name, _, _ in rows)
        text.block(".MEMBERS_SUPPLEMENTARY_DATA", ([n, 0, 0, 0, -1, -1, _SELECTED, -1, mark, 0] for n, mark in marks))
        text.block(".MEMBERS_DETAILING_DATA", ([name, *[_CENTROID, 0.0, 0.0, 0.0] * 2] for name, _, _ in rows))
    odd = [m.name for m in members if release_mask(m.release_i, m.release_j) not in SEEN_RELEASES]
    _inferred(text, "releases", "the end releases of {}, which are not plain pins", odd)
    _inferred(text, "one_way", "that {} carry only tension or compression", [m.name for m in members if m.only])
    _inferred(text, "non_physical", "that {} are not physical members", [m.name for m in members if m.joins == "ends"])
    shaped = [m for m in members if (own := text.model.sections[m.section]).i33 != own.i22]
    _inferred(text, "rotation", "which way {} are rotated", [m.name for m in shaped if _turn(text, m) % 90])
    leaning = (m.name for m in shaped if PLUMB < lean(*member_ends(text.model, m)) < _NEARLY_PLUMB)
    message = "Members {} lean so slightly that RISA may take them as vertical, and turn them otherwise."
    note(text.model, "suspect", "nearly_vertical", message, leaning)


def _turn(text: Text, member: Member) -> float:
    return round(math.degrees(member.angle - unturned_angle(*member_ends(text.model, member))), 6) % 360


def _main(text: Text, properties: Properties, member: Member) -> Iterator[Field]:
    own = properties.set_of(member)
    yield from (label(own.design_list), label(own.shape), text.nodes[member.i], text.nodes[member.j], 0)
    yield from (_turn(text, member), own.position, _ONLY.get(member.only or "", 0), 0, int(own.family), own.material)
    yield from (release_mask(member.release_i, member.release_j), 0.0, 0.0, int(member.joins != "ends"), 0)
    yield from (ACTIVE, 0, -1, -1, -1, 1, 0.0)


def write_ending(text: Text) -> None:
    model = text.model
    levels = model.levels() if model.stories else []
    text.remarks["STORIES"] |= {level.name: repr(float(level.elevation)) for level in levels}
    for floor in model.diaphragms.values():
        text.remarks["FLOORS"][floor.name] = "\n".join([floor.story, *(text.node_labels[n] for n in floor.nodes)])
    if model.incomplete:
        text.remarks["MODEL"]["incomplete"] = model.incomplete[0]
    text.write_remarks()
    with text.group("FILE_INFORMATION"):
        text.block(".FILE_SOURCE", [[2]])
        text.block(".FILE_TYPE", [[0]])
    text.lines += [f"[{LAST_BLOCK}]", "0", "[FINISH]"]
