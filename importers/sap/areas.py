"""Area objects, their sections and their meshes."""

import math
import statistics

import numpy as np
from msgspec.structs import replace

from bridge.conventions.csi.meshes import SPARE, edge_lengths, has_other_joints, longest_edge
from bridge.conventions.csi.properties import NO_STIFFNESS
from bridge.conventions.csi.sap_words import AREA_MODIFIERS, SHELL_MODIFIERS
from bridge.model import Area, AreaModifiers, AreaSection, LineSupport
from bridge.model.geometry import area_axes, area_points, polygon_normal
from importers.sap.frames import is_linear_spring
from importers.sap.joints import Joints
from importers.sap.materials import Materials
from importers.sap.records import Named, Reading, Record, definitions, grouped

_SMALLEST_AREA = 1e-10
_PLUMB = 0.01
_TYPES = ("shellthin", "shellthick", "platethin", "platethick", "membrane", "planestress", "shelllayered")


class Areas(Named[Area]):
    def __init__(self, reading: Reading, joints: Joints, materials: Materials) -> None:
        super().__init__("area")
        self._reading, self._joints, self._materials = reading, joints, materials
        self._following: list[Area] = []  # whose mesh joints take the constraints of their corners
        self._sections = definitions("area section", reading.take("AREA SECTION PROPERTIES"), "Section")
        assigned = definitions("the section of area", reading.take("AREA SECTION ASSIGNMENTS"), "Area")
        for rows in grouped("area", reading.take("CONNECTIVITY - AREA"), "Area"):
            area = self._make(rows)
            self.add(area.name, area, rows[0])
            reading.model.areas[area.name] = area
            self._assign(area, assigned.at(rows[0], "Area"))
        for record in assigned:
            self.at(record, "Area")
        self._read_properties()
        for area, record in self.rows("AREA AUTO MESH ASSIGNMENTS"):
            self._mesh(area, record)
        points = np.array([node.xyz for node in joints])
        for area, record in self.rows("AREA EDGE CONSTRAINT ASSIGNMENTS"):
            record.skip("Edge")
            if record.flag("Constrained") and not area.meshed and has_other_joints(reading.model, area, points):
                area.meshed, area.mesh_size = True, SPARE * longest_edge(reading.model, area)

        sizes = [area.mesh_size for area in self if area.mesh_size]
        reading.model.assumptions.mesh_size = statistics.mode(sizes) if sizes else None

    def join_diaphragms(self) -> None:
        for diaphragm in self._reading.model.diaphragms.values():
            joints = set(diaphragm.nodes)
            diaphragm.areas = [area.name for area in self._following if joints.issuperset(area.nodes)]

    def rows(self, title: str) -> list[tuple[Area, Record]]:
        return [(self.at(record, "Area"), record) for record in self._reading.take(title)]

    def _make(self, rows: list[Record]) -> Area:
        model, first = self._reading.model, rows[0]
        corners = []
        for record in rows:
            record.skip("Area")
            corners += [self._joints.at(record, f"Joint{n}").name for n in "1234" if f"Joint{n}" in record]
        if first.number("NumJoints", len(corners)) != len(corners):
            raise first.error(f"it lists {len(corners)} of its {first.text('NumJoints')} joints")
        area = Area(first.text("Area"), [name for k, name in enumerate(corners) if name != corners[k - 1]])
        if len(area.nodes) < 3 or math.hypot(*polygon_normal(area_points(model, area))) < _SMALLEST_AREA:
            raise first.error(f"the corners of area {area.name} enclose nothing", "Delete or redraw it.")
        area.role = "wall" if abs(area_axes(model, area)[2, 2]) < _PLUMB else "slab"
        area.meshed = len(area.nodes) > 4
        return area

    def _assign(self, area: Area, assigned: Record) -> None:
        reading = self._reading
        if assigned.word("Section") == "none":
            return
        record = self._sections.at(assigned, "Section")
        name, kind = record.text("Section"), record.word("Type|AreaType")
        if kind not in _TYPES or "Thickness" not in record or "Material" not in record:
            message = "Plane strain, axisymmetric and layered areas with no thickness have no stiffness or weight"
            reading.lose_structure("area_type", message, record, area.name)
            record.skip_rest()
            assigned.skip_rest()
            return
        record.skip("AreaType")
        if kind == "shelllayered":
            reading.lose_structure("layered_shell", "Layered shells are taken as solid, of one material", record, name)
        section = AreaSection(name, self._materials.at(record, "Material").name, record.length("Thickness"))
        if section.thickness <= 0:
            raise record.error(f"the thickness of '{name}' is not positive")
        if assigned.word("MatProp", "Default") != "default":
            material = self._materials.at(assigned, "MatProp").name
            section = replace(section, name=f"{name} ({material})", material=material)
        bending = record.amount("BendThick", 0, 1)
        section.bending_thickness = bending if bending and abs(bending - section.thickness) > 1e-9 else None
        in_plane = kind in ("membrane", "planestress")
        section.behaviour = "membrane" if in_plane else "thick_shell" if kind.endswith("thick") else "shell"
        reading.model.area_sections[section.name], area.section = section, section.name
        if kind.startswith("plate"):
            area.modifiers = AreaModifiers(NO_STIFFNESS, NO_STIFFNESS, NO_STIFFNESS)
        _modify(area, record, SHELL_MODIFIERS)

    def _read_properties(self) -> None:
        for area, record in self.rows("AREA STIFFNESS MODIFIERS"):
            _modify(area, record, AREA_MODIFIERS)
        for area, record in self.rows("AREA LOCAL AXES ASSIGNMENTS 1 - TYPICAL"):
            area.angle = math.radians(record.number("Angle", 0.0))
        for area, record in self.rows("AREA ADDED MASS ASSIGNMENTS"):
            area.added_mass += record.amount("MassPerArea", 1, -3)
        for area, record in self.rows("AREA SPRING ASSIGNMENTS"):
            on_face = record.word("Face", "Bottom") in ("top", "bottom")
            normal = record.word("Dir1Type", "").startswith("normal") or record.word("Dir", "") == "3"
            if is_linear_spring(self._reading, record, area.name) and on_face and normal:
                area.subgrade += record.amount("Stiffness", 1, -3)
            else:
                message = "Area springs that are links, on an edge or not normal to their area are left out"
                self._reading.lose_structure("area_springs", message, record, area.name)
            record.skip_rest()

    def _mesh(self, area: Area, record: Record) -> None:
        reading, kind = self._reading, record.word("MeshType", "None")
        if kind.startswith("number"):
            counts = [max(record.number(key, 1.0), 1.0) for key in ("Number1", "Number2")]
            area.meshed |= max(counts) > 1
            edges = edge_lengths(reading.model, area)
            sizes = [SPARE * edge / count for edge, count in zip(edges, counts, strict=False)]
        elif kind in ("none", "noautomesh", "noautomeshing"):
            sizes = []
        else:
            sizes = [record.amount(key, 0, 1) for key in ("Max1", "Max2", "GenMaxSize")]
            area.meshed = True
            if not any(sizes):
                message = "Meshes that are cut at lines or points are replaced by our own"
                reading.note("approximated", "user_mesh", message, record, area.name)
        sizes += [record.amount("SubMeshSize", 0, 1)] if record.flag("SubMesh") else []
        area.mesh_size = min(filter(None, sizes), default=None) if area.meshed else None
        if area.meshed and area.section:
            self._hold_mesh(area, record)
        record.skip_rest()

    def _hold_mesh(self, area: Area, record: Record) -> None:
        """Mesh joints may take the restraints of the corners. In our analysis, those on a wall's edges always do."""
        reading, model = self._reading, self._reading.model
        held = [model.supports[name].fixed if name in model.supports else () for name in area.nodes]
        shared = [tuple(dof for dof in held[k] if dof in held[k - 1]) for k in range(len(held))]
        edges = [LineSupport(area.nodes[k - 1], area.nodes[k], dofs) for k, dofs in enumerate(shared) if dofs]
        if record.flag("SuppEdge"):
            model.line_supports += edges if area.role != "wall" else []
        elif edges and area.role == "wall":
            message = "Walls are held along the edges between their supports, and in SAP2000 only at their corners"
            reading.note("approximated", "wall_edges_held", message, record, area.name)
        self._following += [area] * record.flag("SuppFace")
        if record.flag("SuppFace") and set(held[0]).intersection(*held):
            reading.lose_structure("face_restraints", "Restraints on inner mesh joints are left out", record, area.name)


def _modify(area: Area, record: Record, keys: dict[str, str]) -> None:
    own = {field: getattr(area.modifiers, field) * record.amount(key, default=1.0) for key, field in keys.items()}
    area.modifiers = AreaModifiers(**own)
