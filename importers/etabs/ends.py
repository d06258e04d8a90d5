"""The ends of members: insertion points, joint offsets, and the lengths to the faces of joints."""

from msgspec.structs import replace

from bridge.conventions.csi.ends import automatic_faces, fit_faces, insert
from bridge.conventions.csi.etabs_words import OFFSETS
from bridge.model import Member, Model
from bridge.model.geometry import member_length
from bridge.model.objects import CENTROID
from importers.etabs.reading import Reading
from importers.etabs.records import Record


def set_offsets(reading: Reading, member: Member, record: Record) -> None:
    """Insertion points and joint offsets change the stiffness only where ETABS is told to transform it."""
    member.cardinal = int(record.number("CARDINALPT", CENTROID)) or CENTROID
    if not 1 <= member.cardinal <= 11:
        raise record.error("its insertion point is not between 1 and 11", "CARDINALPT")
    given = [reading.distance(record, key) if key in record else 0.0 for key in OFFSETS]
    local = record.word("OFFSETSYS", "GLOBAL") == "LOCAL"
    mirrored = [record.flag(key) for key in ("MIRROR2", "MIRROR3")]
    if not record.flag("TRANSFORMSTIFF"):
        if any(given):
            message = "Joint offsets are left out where the file does not transform the stiffness for them"
            reading.note("approximated", "offsets_not_transformed", message, record, member.name)
        return
    insert(reading.model, member, given, local, mirrored)


def set_faces(reading: Reading, assignments: dict[str, Record]) -> None:
    """End length offsets, which are automatic unless the assignment gives them."""
    model = reading.model
    automatic = automatic_faces(model)
    for name, record in assignments.items():
        member = model.members[name]
        faces = automatic.get(name, [0.0, 0.0])
        if "LENGTHOFFI" in record or "LENGTHOFFJ" in record:
            faces = [reading.distance(record, f"LENGTHOFF{end}", 0.0) for end in "IJ"]
        member.rigid_factor = record.number("RIGIDZONE", 0.0)
        if min(faces) < 0 or not 0 <= member.rigid_factor <= 1:
            raise record.error("its end offsets are negative, or its rigid zone factor is not between 0 and 1")
        fit_faces(model, member, faces)
    _set_weight_lengths(model, assignments)


def _set_weight_lengths(model: Model, assignments: dict[str, Record]) -> None:
    """Beams weigh their clear length and other members their full length, unless the assignment says otherwise."""
    options = {name: record.word("SELFWEIGHTOPTION", "AUTO") for name, record in assignments.items()}
    faced = [member for member in model.members.values() if member.face_i or member.face_j]
    beams = [options[member.name] for member in faced if member.role == "beam"]
    model.assumptions.clear_length_weight = set(beams) != {"FULLLENGTH"}
    for member in faced:
        share = 1 - (member.face_i + member.face_j) / member_length(model, member)
        clear = member.role == "beam" and model.assumptions.clear_length_weight
        if options[member.name] == ("FULLLENGTH" if clear else "CLEARLENGTH"):
            scale, old = 1 / share if clear else share, member.modifiers
            member.modifiers = replace(old, mass=old.mass * scale, weight=old.weight * scale)
