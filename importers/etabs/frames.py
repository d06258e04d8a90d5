"""Columns, beams and braces: one member for each story that a line is assigned to."""

import math
import re
from typing import NamedTuple

import numpy as np

from bridge.conventions.csi.etabs_words import FRAME_MODIFIERS, RELEASES
from bridge.conventions.csi.properties import length_power
from bridge.model import ACTIONS, DOFS, Action, Design, LineSupport, Member, Modifiers
from bridge.model.geometry import line_axes, member_length, role_of
from bridge.model.objects import Role
from bridge.model.validate import SHORTEST
from importers.etabs import ends
from importers.etabs.layout import Layout
from importers.etabs.reading import Reading
from importers.etabs.records import Definitions, Record
from importers.etabs.sections import FrameSections

_ROLES: dict[str, Role | None] = {"COLUMN": "column", "BEAM": "beam", "BRACE": "brace", "LINE": None}
_NAMED_RELEASES = {"NONE": "", "PINNED": "TI M2I M2J M3I M3J"}
_DESIGN_KEYWORDS = ("STEELDATA", "COMPOSITEDATA", "CONCRETEDATA")
_KNOWN_OVERWRITES = re.compile("[KL]M(AJ|IN)OR|LLTB|FY|.*(DEFLECTION|CAMBER).*")


class Line(NamedTuple):
    """A line on a story, and its joints. A null line has no member, but may carry loads and springs."""

    name: str
    i: str
    j: str


Lines = dict[tuple[str, int], Line]


def read_frames(reading: Reading, layout: Layout, sections: FrameSections) -> Lines:
    """Make the members. Returns every line by its label in lower case and its level."""
    deck, model = reading.deck, reading.model
    templates, springs = deck.definitions("LINE", "line"), deck.definitions("LINESPRING", "line spring")
    design_sections, steel_data = _design_data(reading)
    lines: Lines = {}
    assignments: dict[str, Record] = {}
    for record in deck.merged("LINEASSIGN", 2):
        template = templates.find(record.name, record)
        kind = next((kind for kind in template.values if kind in _ROLES), None)
        if kind is None:
            kind = next(iter(template.values), "line")
            reading.lose_structure("unread_object", f"Objects of the kind {kind} are left out", record, template.name)
            continue
        line = lines[record.name.casefold(), layout.level(record)] = _line(reading, layout, template, kind, record)
        if record.word("SECTION", "NONE" if kind == "LINE" else None) == "NONE":
            _springs(reading, record, line, springs)
            record.read.update(key for key in record.values if "MASS" not in key and "SPRING" not in key)
            continue
        made = sections.of(record, design_sections.get((record.name, record.names[1]), ""))
        role = _ROLES[kind] or role_of(model.nodes[line.i].xyz, model.nodes[line.j].xyz)
        member = model.members[line.name] = Member(*line, made.section.name, made.material, role, section_end=made.end)
        member.modifiers = Modifiers(**record.factors(FRAME_MODIFIERS, made.factors))
        if record.word("MATERIALOVERWRITE", "NONE") != "NONE":
            member.material = sections.materials.at(record, "MATERIALOVERWRITE").name
        _assign(reading, member, record)
        if overwrites := steel_data.get((record.name, record.names[1])):
            member.design = _design(reading, member, overwrites)
        _springs(reading, record, line, springs)
        assignments[line.name] = record
    ends.set_faces(reading, assignments)
    return lines


def _line(reading: Reading, layout: Layout, template: Record, kind: str, record: Record) -> Line:
    words = template.words(kind)
    if len(words) != 3:
        raise template.error("it needs two points and a count of stories")
    i = layout.joint(words[0], layout.level(record, words[2]), template)
    j = layout.joint(words[1], layout.level(record), template)
    if i == j:
        raise record.error(f"it has no length: both ends are at joint {i}", cure="Delete it.")
    return Line(layout.label(template, record), i, j)


def _assign(reading: Reading, member: Member, record: Record) -> None:
    member.angle = math.radians(record.number("ANG", 0.0))
    member.release_i, member.release_j = _releases(record)
    for release, (action, end) in RELEASES.items() if "RELEASE" in record else ():
        if (key := f"{release}SPRING") in record:
            stiffness = record.number(key) * reading.unit(1, length_power(action))
            (member.spring_i if end == "I" else member.spring_j)[action] = stiffness
    member.pier = record.text("PIER", "")
    member.added_mass = record.number(record.first("MASS", "LINEMASS"), 0.0) * reading.unit(1, -2)
    mesh = record.word("MESH", "POINTSANDLINES")
    crossings = record.flag("MESHATINTERSECTIONS", mesh == "POINTSANDLINES")
    joined = record.flag("AUTOMESH", mesh.startswith("POINTS"))
    at_joints = record.flag("MESHATJOINTS", True)
    member.joins = "crossings" if joined and crossings else "nodes" if joined and at_joints else "ends"
    ends.set_offsets(reading, member, record)
    if member_length(reading.model, member) < SHORTEST:
        raise record.error("its offsets leave it no length")


def _releases(record: Record) -> tuple[tuple[Action, ...], tuple[Action, ...]]:
    text = " ".join(record.words("RELEASE")).upper()
    freed = set(_NAMED_RELEASES.get(text, text).split())
    if unknown := freed - RELEASES.keys():
        raise record.error(f"'{min(unknown)}' is not a release", "RELEASE", f"Use {' '.join(RELEASES)}.")
    at_i, at_j = (tuple(action for action in ACTIONS if f"{action.upper()}{end}" in freed) for end in "IJ")
    return at_i, at_j


def _springs(reading: Reading, record: Record, line: Line, springs: Definitions) -> None:
    """Springs along the line's own axes, which version 9 gives on the assignment itself."""
    source, prefix = (springs.at(record, "SPRINGPROP"), "U") if "SPRINGPROP" in record else (record, "SPRINGK")
    local = [source.number(f"{prefix}{axis}", 0.0) * reading.unit(1, -2) for axis in "123"]
    if not any(local):
        return
    nodes = reading.model.nodes
    axes = line_axes(nodes[line.i].xyz, nodes[line.j].xyz, math.radians(record.number("ANG", 0.0)))
    matrix = axes.T @ np.diag(local) @ axes
    least = 1e-6 * max(local)
    if np.abs(np.triu(matrix, 1)).max() > least:
        message = "Line springs that are askew are taken as separate springs along X, Y and Z"
        reading.lose_structure("skew_spring", message, record, line.name)
    support = LineSupport(line.i, line.j)
    support.springs = {dof: float(k) for dof, k in zip(DOFS[:3], matrix.diagonal(), strict=True) if k > least}
    reading.model.line_supports.append(support)


def _design_data(reading: Reading) -> tuple[dict[tuple[str, str], str], dict[tuple[str, str], Record]]:
    """The sections chosen in design, and steel design's overwrites, by label and story."""
    chosen, steel = {}, {}
    for keyword in _DESIGN_KEYWORDS:
        for record in reading.deck.merged(keyword, 2):
            if "SECTION" in record:
                chosen[record.name, record.names[1]] = record.text("SECTION")
            if keyword == "STEELDATA":
                steel[record.name, record.names[1]] = record
                if any(not _KNOWN_OVERWRITES.fullmatch(key) for key in record.unread()):
                    message = "Steel overwrites other than lengths, K and Fy are not read; give them under [steel]"
                    reading.note("omitted", "design_overwrites", message, record, "@".join(record.names[:2]))
            record.skip_rest()
    return chosen, steel


def _design(reading: Reading, member: Member, record: Record) -> Design:
    """Lengths are given as fractions of the member's. Zero leaves a value to the program."""

    def given(key: str, unit: float = 1.0) -> float | None:
        return max(record.number(key, 0.0), 0.0) * unit or None

    l33, l22, lb = (given(key, member_length(reading.model, member)) for key in ("LMAJOR", "LMINOR", "LLTB"))
    fy = given("FY", reading.unit(1, -2))
    return Design(k33=given("KMAJOR"), k22=given("KMINOR"), l33=l33, l22=l22, lb=lb, fy=fy)
