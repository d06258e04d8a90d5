"""The structural items: joints, supports, curve members and surface members."""

import math
from collections import defaultdict
from collections.abc import Iterable
from itertools import compress
from typing import Any

import numpy as np

from bridge.conventions.ifc import CONDITIONS, LOCAL_ACTIONS, Typed
from bridge.model import DOFS, Area, Dof, LineSupport, Member, Node, Support
from bridge.model.geometry import Array, Index, area_axes, area_points, line_axes, member_ends
from bridge.model.objects import ZERO
from bridge.topology.layout import Layout
from exporters.ifc.library import Library
from exporters.ifc.project import Project, changed
from exporters.ifc.step import Raw, word

# The quantities of a condition's translational and rotational springs.
_SPRINGS = {
    "IfcBoundaryNodeCondition": ("LINEARSTIFFNESS", "ROTATIONALSTIFFNESS"),
    "IfcBoundaryEdgeCondition": ("MODULUSOFLINEARSUBGRADEREACTION", "MODULUSOFROTATIONALSUBGRADEREACTION"),
    "IfcBoundaryFaceCondition": ("MODULUSOFSUBGRADEREACTION",),
}
# The fields that IFC's own entities hold. `role` and `source_id` are carried as well, even at their defaults,
# because the reader would derive them from the slope and the GlobalId.
_MEMBER_FIELDS = (
    *("name", "i", "j", "section", "material", "angle", "offset_i", "offset_j", "section_end"),
    *("release_i", "release_j", "spring_i", "spring_j", "role", "source_id"),
)
_AREA_FIELDS = ("name", "nodes", "openings", "angle", "subgrade", "role", "source_id")


class Structure:
    def __init__(self, project: Project, library: Library) -> None:
        self.project, self.library, self.step, self.model = project, library, project.step, project.model
        self.items: list[Raw] = []
        self.made_of: dict[Raw, list[Raw]] = defaultdict(list)
        self._layout = layout = Layout(self.model)
        self._vertices = {name: self.vertex(node.xyz) for name, node in self.model.nodes.items()}
        self._items_at: dict[str, list[Raw]] = defaultdict(list)
        # A connection must connect something, so joints and line supports that touch nothing have no entity.
        self.joints = {name: self._joint(self.model.nodes[name]) for name in compress(layout.names, layout.uses)}
        self.members = {m.name: self._member(m, on) for m, on in zip(layout.members, layout.member_joints, strict=True)}
        self.areas = {a.name: self._area(a, on) for a, on in zip(layout.areas, layout.area_joints, strict=True)}
        self.idle_line_supports: list[LineSupport] = []
        for number, support in enumerate(self.model.line_supports, 1):
            self._line_support(f"Line support {number}", support)

    def vertex(self, place: Iterable[float]) -> Raw:
        return self.step.add("IfcVertexPoint", VertexGeometry=self.project.point(place))

    def _item(self, type: str, name: str, topology: str, item: Raw, wanted: str = "", **values: Any) -> Raw:
        shape = self.project.shape("Reference", topology, [item])
        placement = self.project.placement
        self.items.append(
            self.step.root(type, name, wanted, Name=name, ObjectPlacement=placement, Representation=shape, **values)
        )
        return self.items[-1]

    def _condition(self, kind: str, stiffnesses: list[float]) -> Raw:
        """Infinite where it is held."""
        values = {}
        for index, (name, stiffness) in enumerate(zip(CONDITIONS[kind], stiffnesses, strict=True)):
            if 0 < stiffness < math.inf:
                values[name] = self.project.typed(stiffness, _SPRINGS[kind][index // 3])
            else:
                values[name] = Typed("IfcBoolean", bool(stiffness))
        return self.step.shared(kind, **values)

    def _connect(self, key: str, member: Raw, connection: Raw, **values: Any) -> None:
        type = (
            "IfcRelConnectsWithEccentricity" if values.get("ConnectionConstraint") else "IfcRelConnectsStructuralMember"
        )
        self.step.root(type, key, RelatingStructuralMember=member, RelatedStructuralConnection=connection, **values)

    def _joint(self, node: Node) -> Raw:
        condition = None
        if support := self.model.supports.get(node.name):
            condition = self._condition("IfcBoundaryNodeCondition", [_stiffness(support, dof) for dof in DOFS])
        vertex = self._vertices[node.name]
        entity = self._item("IfcStructuralPointConnection", node.name, "Vertex", vertex, AppliedCondition=condition)
        self.project.carry(entity, f"joint {node.name}", self.project.carried(node, ["mass"] if node.mass else []))
        return entity

    def _member(self, member: Member, joints: list[int]) -> Raw:
        start, end = member_ends(self.model, member)
        axes = line_axes(start, end, member.angle)
        first = self._vertices[member.i] if member.offset_i == ZERO else self.vertex(start)
        last = self._vertices[member.j] if member.offset_j == ZERO else self.vertex(end)
        kind = member.only or ("pin_joined" if member.truss else "rigid_joined")
        entity = self._item(
            "IfcStructuralCurveMember",
            member.name,
            "Edge",
            self.step.add("IfcEdge", EdgeStart=first, EdgeEnd=last),
            member.source_id,
            PredefinedType=word(f"{kind.upper()}_MEMBER"),
            Axis=self.project.direction(axes[1]),
        )
        self._end(member, "i", entity, first, axes)
        self._end(member, "j", entity, last, axes)
        for joint in (self._layout.names[index] for index in joints):
            self._items_at[joint].append(entity)
            if joint not in (member.i, member.j):
                self._connect(f"{member.name}\0{joint}", entity, self.joints[joint])
        self.made_of[self.library.usage(member)].append(entity)
        fields = ["role", "source_id", *changed(member, *_MEMBER_FIELDS)]
        fields += ["truss"] if member.only and not member.truss else []
        self.project.carry(entity, f"member {member.name}", self.project.carried(member, fields))
        return entity

    def _end(self, member: Member, side: str, entity: Raw, vertex: Raw, axes: Array) -> None:
        joint, released, springs, offset = (
            getattr(member, name + side) for name in ("", "release_", "spring_", "offset_")
        )
        condition = constraint = None
        if released:
            stiffnesses = [springs.get(action, 0.0) if action in released else math.inf for action in LOCAL_ACTIONS]
            condition = self._condition("IfcBoundaryNodeCondition", stiffnesses)
        if offset != ZERO:
            one, two, three = (self.project.value(arm) for arm in -axes @ offset)
            constraint = self.step.add(
                "IfcConnectionPointEccentricity",
                PointOnRelatingElement=vertex,
                PointOnRelatedElement=self._vertices[joint],
                EccentricityInX=one,
                EccentricityInY=-three,
                EccentricityInZ=two,
            )
        key = f"{member.name}\0{joint}"
        self._connect(key, entity, self.joints[joint], AppliedCondition=condition, ConnectionConstraint=constraint)

    def _bound(self, type: str, vertices: list[Raw]) -> Raw:
        edges = [
            self.step.add("IfcEdge", EdgeStart=a, EdgeEnd=b)
            for a, b in zip(vertices, vertices[1:] + vertices[:1], strict=True)
        ]
        oriented = [self.step.add("IfcOrientedEdge", EdgeElement=edge, Orientation=True) for edge in edges]
        return self.step.add(type, Bound=self.step.add("IfcEdgeLoop", EdgeList=oriented), Orientation=True)

    def _area(self, area: Area, joints: Index) -> Raw:
        one, _, three = area_axes(self.model, area)
        bounds = [self._bound("IfcFaceOuterBound", [self._vertices[name] for name in area.nodes])]
        bounds += [self._bound("IfcFaceBound", [self.vertex(corner) for corner in own]) for own in area.openings]
        plane = self.step.add("IfcPlane", Position=self.project.axes(area_points(self.model, area)[0], three, one))
        face = self.step.add("IfcFaceSurface", Bounds=bounds, FaceSurface=plane, SameSense=True)
        section = self.model.area_sections[area.section] if area.section else None
        entity = self._item(
            "IfcStructuralSurfaceMember",
            area.name,
            "Face",
            face,
            area.source_id,
            ObjectType=None if section else "Load panel",
            PredefinedType=word(
                "USERDEFINED" if not section else "MEMBRANE_ELEMENT" if section.behaviour == "membrane" else "SHELL"
            ),
            Thickness=self.project.value(section.thickness) if section else None,
        )
        for joint in dict.fromkeys([*area.nodes, *(self._layout.names[index] for index in joints)]):
            self._items_at[joint].append(entity)
            self._connect(f"{area.name}\0\0{joint}", entity, self.joints[joint])
        if section:
            self.made_of[self.library.materials[section.material]].append(entity)
        if area.subgrade:
            condition = self._condition("IfcBoundaryFaceCondition", [0.0, 0.0, area.subgrade])
            name = f"Ground under {area.name}"
            self._connect(
                name,
                entity,
                self._item("IfcStructuralSurfaceConnection", name, "Face", face, AppliedCondition=condition),
            )
        fields = ["role", "source_id", *changed(area, *_AREA_FIELDS)]
        self.project.carry(entity, f"area {area.name}", self.project.carried(area, fields))
        return entity

    def _line_support(self, name: str, support: LineSupport) -> None:
        """IFC's condition is on the line's own axes; each takes the global freedom that is nearest to it."""
        first, last = self._items_at[support.start], self._items_at[support.end]
        if not (held := [item for item in first if item in last] or list(dict.fromkeys(first + last))):
            self.idle_line_supports.append(support)
            return
        one, two, three = line_axes(self.model.nodes[support.start].xyz, self.model.nodes[support.end].xyz)
        nearest = [int(np.abs(axis).argmax()) + part for part in (0, 3) for axis in (one, three, two)]
        stiffnesses = [_stiffness(support, DOFS[index]) for index in nearest]
        edge = self.step.add("IfcEdge", EdgeStart=self._vertices[support.start], EdgeEnd=self._vertices[support.end])
        condition, axis = self._condition("IfcBoundaryEdgeCondition", stiffnesses), self.project.direction(two)
        entity = self._item("IfcStructuralCurveConnection", name, "Edge", edge, AppliedCondition=condition, Axis=axis)
        for item in held:
            self._connect(name, item, entity)
        self.project.carry(entity, name, self.project.carried(support, support.__struct_fields__))


def _stiffness(support: Support | LineSupport, dof: Dof) -> float:
    return math.inf if dof in support.fixed else support.springs.get(dof, 0.0)
