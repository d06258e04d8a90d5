"""Frame objects and their assignments."""

import math

import numpy as np
from msgspec.structs import replace

from bridge.conventions.csi.ends import automatic_faces, fit_faces, insert
from bridge.conventions.csi.properties import length_power
from bridge.conventions.csi.sap_words import FRAME_MODIFIERS
from bridge.model import ACTIONS, DOFS, Design, LineSupport, Member, Modifiers
from bridge.model.geometry import angle_towards, member_axes, member_ends, member_length, role_of
from bridge.model.objects import CENTROID
from bridge.model.validate import SHORTEST
from importers.sap.axes import along_global
from importers.sap.joints import Joints
from importers.sap.materials import Materials
from importers.sap.records import Named, Reading, Record, definitions
from importers.sap.sections import FrameSections

_OTHER_OBJECTS = ("Link", "Cable", "Tendon", "Solid")


class Frames(Named[Member | None]):
    """A frame with no section is None."""

    def __init__(self, reading: Reading, joints: Joints, materials: Materials) -> None:
        super().__init__("frame")
        self._reading, self._joints = reading, joints
        sections = FrameSections(reading, materials)
        assigned = definitions("the section of frame", reading.take("FRAME SECTION ASSIGNMENTS"), "Frame")
        for record in reading.take("CONNECTIVITY - FRAME"):
            self.add(
                record.text("Frame"), self._make(record, assigned.at(record, "Frame"), sections, materials), record
            )
        for record in assigned:
            self.at(record, "Frame")
        for what in _OTHER_OBJECTS:
            for record in reading.take(f"CONNECTIVITY - {what}"):
                reading.lose_structure(f"{what.lower()}s", f"{what}s are left out", record, record.text(what))
                record.skip_rest()
        self._read_axes()
        self._read_ends()
        self._read_properties()
        self._read_design()

    def rows(self, *titles: str) -> list[tuple[Member, Record]]:
        return self._paired(self._reading.take(*titles))

    def _paired(self, records: list[Record]) -> list[tuple[Member, Record]]:
        pairs = [(self.at(record, "Frame"), record) for record in records]
        for record in (record for member, record in pairs if not member):
            record.skip_rest()
        return [(member, record) for member, record in pairs if member]

    def _make(self, record: Record, assigned: Record, sections: FrameSections, materials: Materials) -> Member | None:
        reading, name = self._reading, record.text("Frame")
        i, j = self._joints.at(record, "JointI"), self._joints.at(record, "JointJ")
        if record.flag("IsCurved"):
            reading.lose_structure("curved_frames", "Curved frames are taken as straight", record, name)
        if assigned.word("AnalSect") == "none":
            reading.note("omitted", "null_frames", "Frames with no section are left out", record, name)
            return None
        if math.dist(i.xyz, j.xyz) < SHORTEST:
            raise record.error(f"frame {name} has no length: joints {i.name} and {j.name} coincide", "Delete it.")
        made = sections.of(assigned)
        own = assigned.word("MatProp", "Default") != "default"
        material = materials.at(assigned, "MatProp").name if own else made.material
        member = Member(name, i.name, j.name, made.section.name, material, role_of(i.xyz, j.xyz))
        member.section_end, member.modifiers = made.end, Modifiers(**made.factors)
        if made.end and assigned.number("NPSectLen", 0.0) == assigned.number("NPSectRD", 0.0) == 0:
            assigned.skip("NPSectType")
        reading.model.members[name] = member
        return member

    def _read_axes(self) -> None:
        model = self._reading.model
        for member, record in self.rows("FRAME LOCAL AXES ASSIGNMENTS 2 - ADVANCED"):
            along = member_axes(model, member)[0]
            towards = self._joints.systems.reference(record, self._joints, "Pl", along)
            if towards is None:
                message = "Local axes given in this way are not read"
                self._reading.lose_structure("advanced_axes", message, record, member.name)
            else:
                two = towards if record.choice("LocalPlane", {"12": True, "13": False}) else np.cross(towards, along)
                member.angle = angle_towards(*member_ends(model, member), two)
            record.skip_rest()
        for member, record in self.rows("FRAME LOCAL AXES ASSIGNMENTS 1 - TYPICAL"):
            member.angle += math.radians(record.number("Angle", 0.0))
            record.skip("AdvanceAxes")

    def _read_ends(self) -> None:
        for member, record in self.rows("FRAME RELEASE ASSIGNMENTS 1 - GENERAL"):
            member.release_i, member.release_j = (
                tuple(action for action in ACTIONS if record.flag(action + end)) for end in "IJ"
            )
        for member, record in self.rows("FRAME RELEASE ASSIGNMENTS 2 - PARTIAL FIXITY"):
            for end, freed, springs in (
                ("I", member.release_i, member.spring_i),
                ("J", member.release_j, member.spring_j),
            ):
                for action in ACTIONS:
                    if (stiffness := record.amount(action + end, 1, length_power(action))) and action in freed:
                        springs[action] = stiffness
        mirrored = [
            member for member, record in self.rows("FRAME INSERTION POINT ASSIGNMENTS") if self._insert(member, record)
        ]
        self._mirror(mirrored)
        self._read_faces()

    def _insert(self, member: Member, record: Record) -> bool:
        """Returns whether the section is mirrored about just one axis."""
        reading, model = self._reading, self._reading.model
        point = record.text("CardinalPt", str(CENTROID)).partition("(")[0].strip()
        if point not in map(str, range(1, 12)):
            raise record.error("its insertion point is not between 1 and 11")
        member.cardinal = int(point)
        given = np.reshape([record.length(f"JtOffset{axis}{end}", 0.0) for end in "IJ" for axis in "XYZ"], (2, 3))
        mirrored = [record.flag(key) for key in ("Mirror2", "Mirror3")]
        if not record.flag("Transform|StiffTransform", True):
            if given.any():
                message = "Joint offsets are left out where the file does not transform the stiffness for them"
                reading.note("approximated", "offsets_not_transformed", message, record, member.name)
        elif given.any() or member.cardinal != CENTROID:
            given = given @ self._joints.systems.axes(record, member_axes(model, member))
            insert(model, member, given, False, mirrored)
            if member_length(model, member) < SHORTEST:
                raise record.error(f"its offsets leave frame {member.name} no length")
            if member.cardinal != CENTROID and model.sections[member.section].shape in ("angle", "channel", "general"):
                message = "Check the insertion points of sections that are not symmetric, or have no outline"
                reading.note("assumed", "insertion_point", message, record, member.name)
        record.skip("CoordSys")
        return mirrored[0] != mirrored[1]

    def _mirror(self, members: list[Member]) -> None:
        """A mirror image has the opposite product of inertia, so it is a section of its own."""
        model, names = self._reading.model, {member.name for member in members}
        plain = {member.section for member in model.members.values() if member.name not in names}
        originals = dict(model.sections)
        for member in (member for member in members if originals[member.section].i23):
            section = originals[member.section]
            member.section += " (mirrored)" * (member.section in plain)
            model.sections[member.section] = replace(section, name=member.section, i23=-section.i23)

    def _read_faces(self) -> None:
        reading, automatic = self._reading, None
        for member, record in self.rows("FRAME OFFSET ALONG LENGTH ASSIGNMENTS"):
            faces = [record.amount(f"Length{end}", 0, 1) for end in "IJ"]
            member.rigid_factor = record.amount("RigidFactor")
            if member.rigid_factor > 1:
                raise record.error("its rigid zone factor is not between 0 and 1")
            if record.word("Type", "User") == "automatic" and not any(faces):
                automatic = automatic or automatic_faces(reading.model, centred=True)
                faces = automatic.get(member.name, faces)
                message = "Automatic end offsets are taken as half the size of the largest member that each end meets"
                reading.note("assumed", "automatic_offsets", message, record, member.name)
            fit_faces(reading.model, member, faces)

    def _read_properties(self) -> None:
        reading = self._reading
        for member, record in self.rows("FRAME PROPERTY MODIFIERS"):
            own = {field: record.amount(key, default=1.0) for key, field in FRAME_MODIFIERS.items()}
            member.modifiers = Modifiers(**{field: getattr(member.modifiers, field) * own[field] for field in own})
        for member, record in self.rows("FRAME ADDED MASS ASSIGNMENTS"):
            member.added_mass += record.amount("MassPerLen", 1, -2)
        for member, record in self.rows("FRAME AUTO MESH ASSIGNMENTS"):
            at_joints, at_frames = record.flag("AtJoints", True), record.flag("AtFrames")
            pieces = record.number("NumSegments", 0.0) > 1 or record.number("MaxLength", 0.0) > 0
            meshed = record.flag("AutoMesh", True)
            member.joins = "crossings" if meshed and at_frames else "nodes" if meshed and at_joints else "ends"
            if meshed and pieces:
                message = "Frames are not cut into the file's segments, so their mass is only at their joints"
                reading.note("approximated", "frame_segments", message, record, member.name)
        for member, record in self.rows("FRAME LOAD TRANSFER OPTIONS"):
            if not record.flag("Transfer", True):
                message = "Frames that the file keeps from taking area loads take their share of them"
                reading.note("approximated", "load_transfer", message, record, member.name)
        for _, record in self.rows("FRAME CURVE DATA"):
            record.skip_rest()
        for member, record in self.rows("FRAME SPRING ASSIGNMENTS"):
            self._add_spring(member, record)

    def _add_spring(self, member: Member, record: Record) -> None:
        model, exact = self._reading.model, False
        axis = record.text("Dir", "").lstrip("+-")
        if is_linear_spring(self._reading, record, member.name) and axis in ("1", "2", "3"):
            given = [record.amount("Stiffness", 1, -2) * (axis == own) for own in "123"]
            stiffness, exact = along_global(given, member_axes(model, member))
            springs = {dof: value for dof, value in zip(DOFS, stiffness, strict=False) if value}
            model.line_supports += [LineSupport(member.i, member.j, springs=springs)] if exact else []
        if exact:
            message = "Line springs act at the joints along their frames; divide the frames for a finer bed"
            self._reading.note("approximated", "line_springs", message, record, member.name)
        else:
            message = "Line springs that are links, or are not along a global axis, are left out"
            self._reading.lose_structure("line_springs", message, record, member.name)
        record.skip_rest()

    def _read_design(self) -> None:
        """SAP2000's zero leaves a value to the program. Of the braced and sway factors K, the larger is taken."""
        for member, record in self._paired(self._reading.take_family("OVERWRITES - STEEL DESIGN")):
            length = member_length(self._reading.model, member)
            k33, k22 = (max(record.amount(k + axis) for k in ("K1", "K2", "XK")) for axis in ("Major", "Minor"))
            l33, l22, lb = (record.amount(key) * length for key in ("XLMajor", "XLMinor", "XLLTB"))
            values = {"k33": k33, "k22": k22, "l33": l33, "l22": l22, "cb": record.amount("Cb")}
            values |= {"lb": (lb or l22) * (record.amount("KLTB") or 1.0), "fy": record.amount("Fy", 1, -2)}
            member.design = Design(**{key: value or None for key, value in values.items()})
            record.skip("DesignSect")


def is_linear_spring(reading: Reading, record: Record, name: str) -> bool:
    """Whether a line or area spring is a simple one. One that acts in one sense only is taken to act in both."""
    if record.word("Type", "Simple") != "simple":
        return False
    if record.word("SimpleType", "").endswith("only"):
        message = "Springs act in tension and in compression, as they do in SAP2000's linear cases"
        reading.note("approximated", "one_way_springs", message, record, name)
    return True
