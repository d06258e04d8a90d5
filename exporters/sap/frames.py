"""Frame objects and their assignments."""

import math

from bridge.conventions.csi.properties import length_power
from bridge.conventions.csi.sap_words import FRAME_MODIFIERS
from bridge.model import ACTIONS, Action, Design, Member, Modifiers
from bridge.model.geometry import member_length
from bridge.model.objects import CENTROID, ZERO
from exporters.sap.properties import Properties
from exporters.sap.text import STEEL_CODE, Text

_POINTS = (
    *(f"{row} {column}" for row in ("bottom", "middle", "top") for column in ("left", "center", "right")),
    *("centroid", "shear center"),
)
_STATIONS = {"beam": 9, "column": 3, "brace": 3}


def write_frames(text: Text, properties: Properties) -> None:
    for name, member in text.model.members.items():
        own = {"Frame": text.frames[name]}
        text.add(
            "CONNECTIVITY - FRAME", own, JointI=text.joints[member.i], JointJ=text.joints[member.j], IsCurved=False
        )
        section = properties.of_member(member)
        text.add("FRAME SECTION ASSIGNMENTS", own, AutoSelect="N.A.", AnalSect=section, MatProp="Default")
        stations = {"StationType": "MinNumSta", "MinNumSta": _STATIONS[member.role]}
        text.add("FRAME OUTPUT STATION ASSIGNMENTS", own, stations, AddAtElmInt=True, AddAtPtLoad=True)
        joined, crossed = member.joins != "ends", member.joins == "crossings" and not (member.truss or member.only)
        text.add("FRAME AUTO MESH ASSIGNMENTS", own, AutoMesh=joined, AtJoints=joined, AtFrames=crossed)
        if member.angle:
            text.add("FRAME LOCAL AXES ASSIGNMENTS 1 - TYPICAL", own, Angle=math.degrees(member.angle))
        if member.modifiers != Modifiers():
            factors = {key: getattr(member.modifiers, field) for key, field in FRAME_MODIFIERS.items()}
            text.add("FRAME PROPERTY MODIFIERS", own, factors)
        if member.added_mass:
            text.add("FRAME ADDED MASS ASSIGNMENTS", own, MassPerLen=text.out(member.added_mass, 1, -2))
        if member.only:
            limit = {"Compression" if member.only == "tension" else "Tension": 0.0}
            flags = {"TensLimit": member.only != "tension", "CompLimit": member.only == "tension"}
            text.add("FRAME TENSION AND COMPRESSION LIMITS", own, flags, limit)
        _write_releases(text, own, member)
        _write_ends(text, own, member)
        if member.design != Design():
            _write_design(text, own, member)
    trusses = (name for name, member in text.model.members.items() if member.truss)
    text.note("approximated", "trusses_as_frames", "Truss members are written as frames with pinned ends", trusses)
    uneven = (name for name, member in text.model.members.items() if len(_flanges(member)) > 1)
    message = "SAP2000 has one unbraced length for both flanges, so it gets the longer, or else works it out"
    text.note("approximated", "one_unbraced_length", message, uneven)


def _write_releases(text: Text, own: dict[str, str], member: Member) -> None:
    springs = {"I": member.spring_i, "J": member.spring_j}
    freed: dict[str, set[Action]] = {
        "I": {*member.release_i, *member.spring_i},
        "J": {*member.release_j, *member.spring_j},
    }
    if member.truss:
        freed, springs = {"I": {"t", "m2", "m3"}, "J": {"m2", "m3"}}, {}
    if "t" in freed["I"] and not any("t" in end for end in springs.values()):
        freed["J"].discard("t")  # SAP2000 refuses a frame that is free to spin
    if freed["I"] or freed["J"]:
        flags = {action.upper() + end: action in freed[end] for end in "IJ" for action in ACTIONS}
        text.add("FRAME RELEASE ASSIGNMENTS 1 - GENERAL", own, flags)
    stiffness = {
        action.upper() + end: text.out(springs[end][action], 1, length_power(action))
        for end in springs
        for action in ACTIONS
        if action in springs[end]
    }
    if stiffness:
        text.add("FRAME RELEASE ASSIGNMENTS 2 - PARTIAL FIXITY", own, stiffness)


def _write_ends(text: Text, own: dict[str, str], member: Member) -> None:
    """The offsets already hold any insertion point's effect. SAP2000's angle is the mirror image of ours."""
    section = text.model.sections[member.section]
    mirrored, shifted = section.shape == "angle" and section.i23 < 0, (member.offset_i, member.offset_j) != (ZERO, ZERO)
    point = CENTROID if shifted else member.cardinal
    if mirrored or shifted or point != CENTROID:
        offsets = {
            f"JtOffset{axis}{end}": text.length(value)
            for end, offset in (("I", member.offset_i), ("J", member.offset_j))
            for axis, value in zip("XYZ", offset, strict=True)
        }
        text.add(
            "FRAME INSERTION POINT ASSIGNMENTS",
            own,
            {"CardinalPt": f"{point} ({_POINTS[point - 1]})", "CoordSys": "GLOBAL"},
            offsets,
            {"Mirror2": mirrored, "Mirror3": False, "Transform": shifted},
        )
    if member.face_i or member.face_j:
        faces = {"LengthI": text.length(member.face_i), "LengthJ": text.length(member.face_j)}
        text.add("FRAME OFFSET ALONG LENGTH ASSIGNMENTS", own, {"Type": "User"}, faces, RigidFactor=member.rigid_factor)


def _flanges(member: Member) -> set[float]:
    """The unbraced lengths of the top and bottom flanges, with 0 for one that is not given."""
    d = member.design
    return {d.lb_top or d.lb or 0.0, d.lb_bottom or d.lb or 0.0}


def _write_design(text: Text, own: dict[str, str], member: Member) -> None:
    """A zero leaves a value to SAP2000."""
    d, length = member.design, member_length(text.model, member)
    lb = max(_flanges(member)) if all(_flanges(member)) else None
    text.add(
        f"OVERWRITES - STEEL DESIGN - {STEEL_CODE}",
        own,
        {"Fy": text.out(d.fy or 0.0, 1, -2)},
        {key: (value or 0.0) / length for key, value in (("XLMajor", d.l33), ("XLMinor", d.l22), ("XLLTB", lb))},
        {"K1Major": min(d.k33 or 0.0, 1.0), "K1Minor": min(d.k22 or 0.0, 1.0)},
        {"K2Major": d.k33 or 0.0, "K2Minor": d.k22 or 0.0, "Cb": d.cb or 0.0},
    )
