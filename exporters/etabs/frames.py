"""Columns, beams and braces, and the null lines that carry line springs."""

from typing import Any

import numpy as np
from msgspec.structs import replace

from bridge.conventions.csi.etabs_words import FRAME_MODIFIERS, OFFSETS, RELEASES
from bridge.model import LineLoad, LineSupport, Member, PointLoad
from bridge.model.geometry import line_axes, member_length
from bridge.model.objects import CENTROID
from exporters.etabs.plan import Labels, Place, Plan
from exporters.etabs.properties import Properties, factor
from exporters.etabs.text import Bare, Text

_KINDS = {"column": ("COLUMN", "C"), "beam": ("BEAM", "B"), "brace": ("BRACE", "D"), "null": ("LINE", "L")}


def turn_upward(text: Text, plan: Plan) -> None:
    """ETABS's end J is on the higher story, so members that run downward are reversed, with their loads."""
    model, members = text.model, text.model.members
    downward = [name for name, member in members.items() if plan.joints[member.i].level > plan.joints[member.j].level]
    lengths = {name: member_length(model, members[name]) for name in downward}
    members.update((name, _reversed(members[name])) for name in downward)
    for case in model.load_cases.values():
        for index, load in enumerate(case.loads):
            if isinstance(load, PointLoad | LineLoad) and load.member in lengths:
                case.loads[index] = _from_other_end(load, lengths[load.member])
    message = "Members that ran down from one story to another now run up, so their ends I and J change places"
    text.note("approximated", "members_reversed", message, downward)


def write_frames(text: Text, plan: Plan, properties: Properties) -> dict[str, Place]:
    model = text.model
    labels = Labels(plan, model.members)

    def connect(name: str, role: str, i: str, j: str) -> Place:
        (kind, prefix), start, end = _KINDS[role], plan.joints[i], plan.joints[j]
        words = (Bare(kind), start.label, end.label, end.level - start.level)
        place, is_new = labels.place(name, prefix, words, end.level)
        if is_new:
            text.add("LINE CONNECTIVITIES", "LINE", place.label, *words)
        return place

    lines = {}
    for name, member in model.members.items():
        lines[name] = connect(name, member.role, member.i, member.j)
        words = plan.words(lines[name])
        text.add("LINE ASSIGNS", "LINEASSIGN", *words, SECTION=properties.of_member(member), **_assigned(text, member))
        if any(member.offset_i + member.offset_j):
            offsets = (text.length(value) or None for value in member.offset_i + member.offset_j)
            text.add("LINE ASSIGNS", "LINEASSIGN", *words, **dict(zip(OFFSETS, offsets, strict=True)))
    sprung = [line for line in model.line_supports if line.springs and plan.joints[line.start] != plan.joints[line.end]]
    for line in sprung:
        line.start, line.end = sorted((line.start, line.end), key=lambda joint: plan.joints[joint].level)
        words = plan.words(connect("", "null", line.start, line.end))
        text.add("LINE ASSIGNS", "LINEASSIGN", *words, SECTION="NONE", SPRINGPROP=_line_spring(text, line))
    return lines


def _reversed(m: Member) -> Member:
    """The same member from its other end, with axis 2 as it was."""
    return replace(
        m,
        i=m.j,
        j=m.i,
        angle=-m.angle,
        release_i=m.release_j,
        release_j=m.release_i,
        offset_i=m.offset_j,
        offset_j=m.offset_i,
        face_i=m.face_j,
        face_j=m.face_i,
        section=m.section_end or m.section,
        section_end=m.section_end and m.section,
    )


def _from_other_end(load: PointLoad | LineLoad, length: float) -> PointLoad | LineLoad:
    """Reversing a member reverses its axes 1 and 3."""
    sign = -1.0 if load.direction in "13" else 1.0
    if isinstance(load, PointLoad):
        return replace(load, value=sign * load.value, at=length - load.at)
    start = 0.0 if load.end is None else length - load.end
    return replace(load, w1=sign * load.w2, w2=sign * load.w1, start=start, end=length - load.start)


def _assigned(text: Text, member: Member) -> dict[str, Any]:
    """End offsets are always given, since ETABS's automatic ones would change the weight of beams."""
    shifted = any(member.offset_i + member.offset_j)
    faced_beam = member.role == "beam" and (member.face_i or member.face_j)
    stations = {"MAXSTASPC": text.length(0.5)} if member.role == "beam" else {"MINNUMSTA": 3}
    return {
        "ANG": round(float(np.degrees(member.angle)), 9) or None,
        **{key: factor(getattr(member.modifiers, field)) for key, field in FRAME_MODIFIERS.items()},
        "RELEASE": _releases(member) or None,
        "LENGTHOFFI": text.length(member.face_i),
        "LENGTHOFFJ": text.length(member.face_j),
        "RIGIDZONE": member.rigid_factor,
        "SELFWEIGHTOPTION": "Full Length" if faced_beam and not text.model.assumptions.clear_length_weight else None,
        "CARDINALPT": None if shifted or member.cardinal == CENTROID else member.cardinal,
        "TRANSFORMSTIFF": shifted or None,
        **stations,
        "AUTOMESH": "NO" if member.joins == "ends" else "YES",
        "MESHATINTERSECTIONS": None if member.joins == "ends" else "YES" if member.joins == "crossings" else "NO",
    }


def _releases(member: Member) -> str:
    """Torsion freed at one end is the same as at both, which ETABS takes for a mechanism."""
    at_i, at_j = set(member.release_i), set(member.release_j)
    if member.truss:
        at_i, at_j = at_i | {"t", "m2", "m3"}, at_j | {"m2", "m3"}
    if "t" in at_i:
        at_j.discard("t")
    return " ".join(key for key, (action, end) in RELEASES.items() if action in (at_i if end == "I" else at_j))


def _line_spring(text: Text, line: LineSupport) -> str:
    nodes = text.model.nodes
    axes = line_axes(nodes[line.start].xyz, nodes[line.end].xyz)
    local = axes @ np.diag([line.springs.get(dof, 0.0) for dof in ("ux", "uy", "uz")]) @ axes.T
    if np.abs(np.triu(local, 1)).max() > 1e-6 * local.max() or any(dof[0] == "r" for dof in line.springs):
        message = "Line springs are written along the line's own axes, and without stiffness in rotation"
        text.note("approximated", "line_spring_axes", message, [f"{line.start}-{line.end}"])
    least = 1e-9 * local.max()
    return text.spring("LINE", **{f"U{n}": text.out(k, 1, -2) for n, k in enumerate(local.diagonal(), 1) if k > least})
