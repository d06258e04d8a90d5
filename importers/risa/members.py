"""Members, with their orientation, ends and design values."""

import math

import numpy as np

from bridge.conventions.risa import ACTIVE, ONE_WAY, PLUMB, SEEN_RELEASES, Family, lean, released, unturned_angle
from bridge.model import Design, Member, Modifiers
from bridge.model.geometry import angle_towards, member_ends, member_length, role_of
from bridge.model.objects import Role
from bridge.model.validate import SHORTEST
from importers.risa.properties import Library
from importers.risa.reading import Reading
from importers.risa.syntax import Row

_ACTIVE_BIT = 0b10  # of the status
_SEEN_STATUS = (3, ACTIVE, 65563, 65567, 262167)
_EULER = 3
_ROLES: dict[int, Role] = {2: "column", 3: "brace", 4: "brace"}
_CRACKED = {"beam": 0.35, "brace": 0.7, "column": 0.7}  # ACI 318's, which RISA applies to concrete members
_USUAL = {23: 1, 24: 0, 25: 1, **dict.fromkeys(range(26, 34), 0)}
_USUAL_DESIGN = {7: -1, 8: -1, **dict.fromkeys(range(11, 15), -1), 15: 0, 16: 0}
_SAME_AS_LBYY = -4


def read_members(reading: Reading, library: Library) -> None:
    model, rows = reading.model, reading.document.rows("MEMBERS_MAIN_DATA")
    designs = {row.label(1): row for row in reading.document.rows("MEMBERS_DESIGN_PARAMETERS")}
    for row in rows:
        if not (status := row.whole(18, ACTIVE)) & _ACTIVE_BIT:
            message = "Members {} are inactive, so they and their loads are left out, as in RISA."
            if status == 1:
                reading.note("omitted", "inactive_members", message, row, row.label(1))
            else:
                reading.lose("inactive_members", "Members {} seem to be inactive, and are left out.", row, row.label(1))
            reading.members.append("")
            continue
        member = _member(reading, library, row)
        if status not in _SEEN_STATUS:
            message = "The status of members {} has not been seen in a real file. They are taken as active."
            reading.note("suspect", "field_unverified", message, row, member.name)
        if (design := designs.get(row.label(1))) is not None:
            _design(reading, member, design)
        if library.family(row, 11) is Family.CONCRETE:
            member.modifiers = Modifiers(i22=_CRACKED[member.role], i33=_CRACKED[member.role])
            message = "Concrete members {} are cracked to 0.35 I as beams and 0.7 I otherwise, whatever is set in RISA."
            reading.note("assumed", "cracked_concrete", message, row, member.name)
        model.members[member.name] = member
        reading.members.append(member.name)


def _member(reading: Reading, library: Library, row: Row) -> Member:
    name, i, j = reading.name(row, "M", reading.model.members), reading.node(row, 4), reading.node(row, 5)
    member = Member(name, i, j, library.section(row), library.material(row, 11))
    if member_length(reading.model, member) < SHORTEST:
        raise row.error(f"member {name} has no length: nodes {i} and {j} coincide", "Delete it.")
    member.role = role_of(*member_ends(reading.model, member))
    member.joins = "nodes" if row.whole(16, 1) else "ends"
    _orient(reading, member, row)
    _ends(reading, member, row)
    _one_way(reading, member, row)
    reading.usual(row, _USUAL, name)
    return member


def _orient(reading: Reading, member: Member, row: Row) -> None:
    model, turn = reading.model, row.real(7)
    start, end = member_ends(model, member)
    if row.whole(6) > 0:
        member.angle = angle_towards(start, end, np.subtract(model.nodes[reading.node(row, 6)].xyz, start))
        reading.note("assumed", "k_node", "Local y of members {} is taken to point to the K node.", row, member.name)
    else:
        member.angle = unturned_angle(start, end)
        section = model.sections[member.section]
        if lean(start, end) <= PLUMB and not math.isclose(section.i33, section.i22, rel_tol=0.01):
            message = "Before any rotation, the webs of vertical members {} are taken along X. No real file proves it."
            reading.note("assumed", "column_axes", message, row, member.name)
    if turn % 90:
        message = "The rotation of members {} is taken as right-handed about local x. No real file proves it."
        reading.note("assumed", "rotation_sense", message, row, member.name)
    member.angle = math.remainder(member.angle + math.radians(turn), math.tau)


def _ends(reading: Reading, member: Member, row: Row) -> None:
    mask = row.whole(13)
    if not 0 <= mask < 1 << 12:
        message = "The end releases of members {} have codes that are not known (partial fixity, perhaps)."
        reading.lose("release_not_read", message, row, member.name)
    elif mask not in SEEN_RELEASES:
        message = "The releases of {} are not plain pins. Their bits are taken as axial, y, z, torque, My and Mz."
        reading.note("assumed", "release_bits", message, row, member.name)
    member.release_i, member.release_j = released(mask), released(mask >> 6)
    faces = [row.real(at, 0.0) * reading.units["dimension"] for at in (14, 15)]
    if min(faces) < 0 or sum(faces) >= member_length(reading.model, member):
        reading.lose("offset_not_read", "The end offsets of members {} do not fit in them.", row, member.name)
    elif any(faces):
        member.face_i, member.face_j, member.rigid_factor = faces[0], faces[1], 1.0
        message = "The end offsets of members {} are taken as rigid zones, in the unit of section dimensions."
        reading.note("assumed", "end_offsets", message, row, member.name)
    if row.real(17, 0.0):
        reading.lose(
            "offset_not_read", "Members {} are offset from their nodes, but lie on them here.", row, member.name
        )


def _one_way(reading: Reading, member: Member, row: Row) -> None:
    if (code := row.whole(9)) in (*ONE_WAY, _EULER):
        member.only = "compression" if ONE_WAY.get(code) == "compression" else "tension"
        message = f"Members {{}} are taken to carry only {member.only}, by a code that no real file shows."
        reading.note("assumed", "one_way_members", message, row, member.name)
    elif code:
        reading.lose("one_way_not_read", "The tension or compression code of {} is not known.", row, member.name)
    if code == _EULER:
        message = "Members {} take compression up to their Euler load in RISA, and none here."
        reading.note("approximated", "euler_as_tension", message, row, member.name)


def _design(reading: Reading, member: Member, row: Row) -> None:
    """In the order of RISA's spreadsheet: Lbyy, Lbzz, Lcomp at top and bottom, and later Kyy and Kzz."""
    member.role = _ROLES.get(row.whole(2, 0), member.role)
    if reading.model.materials[member.material].kind != "steel":
        return
    size, given = reading.units["length"], [row.real(at, -1.0) for at in (3, 4, 5, 6, 9, 10)]
    given[2:4] = [given[0] if value == _SAME_AS_LBYY else value for value in given[2:4]]
    l22, l33, top, bottom, k22, k33 = (value if value > 0 else None for value in given)
    lb = max(top, bottom) if top and bottom else None
    flanges = (None, None) if lb else (top, bottom)  # with both, the longer is safe whichever field is which
    member.design = Design(k33, k22, *(length and length * size for length in (l33, l22, lb, *flanges)))
    if member.design != Design():
        message = "The unbraced lengths and K factors of {} are read from fields whose order is unverified."
        reading.note("assumed", "design_values", message, row, member.name)
    reading.usual(row, _USUAL_DESIGN, member.name)
