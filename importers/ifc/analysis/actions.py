"""One structural action as loads on the model."""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from bridge.conventions.ifc import measure
from bridge.model import AreaLoad, Direction, LineLoad, Load, Member, NodeLoad, PointLoad, SelfWeight
from bridge.model.geometry import Array, area_axes, member_axes, member_ends, member_length
from bridge.model.loading import XYZ
from bridge.topology.layout import TOUCH
from importers.ifc.analysis.members import local_axes
from importers.ifc.analysis.surfaces import face_of
from importers.ifc.analysis.view import View
from importers.ifc.curves import UnknownShape, curve_points
from importers.ifc.entities import Entity
from importers.ifc.notes import Note
from importers.ifc.placements import moved, point, unit

LUMP_SPACING = 0.5  # of the joint loads that stand for a line load on a surface
ON_MEMBER = 0.01  # how far a load may lie from its member's axis

_COMPONENTS = {
    "IfcStructuralLoadSingleForce": ("Force", "Moment"),
    "IfcStructuralLoadLinearForce": ("LinearForce", "LinearMoment"),
    "IfcStructuralLoadPlanarForce": ("PlanarForce", "PlanarMoment"),
}
_NOT_READ = {
    "IfcStructuralLoadTemperature": "temperature loads",
    "IfcStructuralLoadSingleDisplacement": "imposed displacements",
}
_LOCAL: tuple[Direction, ...] = ("1", "2", "3")
_LUMPED = Note("approximated", "line_loads_lumped", "Line loads on surfaces were shared among points: {names}.")


class NotRead(Exception):
    """A kind of load that the model cannot hold, named in the plural."""


def loads_of(view: View, action: Entity, factor: float) -> list[Load]:
    relations = action.referrers("IfcRelConnectsStructuralActivity", "RelatedStructuralActivity")
    target = relations[0].RelatingElement if relations else None
    if target and target.is_a("IfcStructuralItem") and not view.holds(target):
        return []
    if action.AppliedLoad.type == "IfcStructuralLoad":
        return [_own_weight(view, action, target, factor)]
    applied = _Action(view, action, target, factor)
    if action.is_a("IfcStructuralPointAction"):
        return list(applied.at_point())
    if action.is_a("IfcStructuralCurveAction", "IfcStructuralLinearAction"):
        return list(applied.along_line())
    return list(applied.on_surface())


def _own_weight(view: View, action: Entity, target: Entity | None, factor: float) -> SelfWeight:
    """AxisVM marks each item that carries its own weight with a load that has a name and no value."""
    if not target or not target.is_a("IfcStructuralMember") or "dead load" not in (action.Name or "").lower():
        raise NotRead("loads with no value")
    names, curve = [view.names[target]], target.is_a("IfcStructuralCurveMember")
    return SelfWeight((0.0, 0.0, -factor), names if curve else [], [] if curve else names)


class _Action:
    def __init__(self, view: View, action: Entity, target: Entity | None, factor: float) -> None:
        self.view, self.action, self.target = view, action, target
        self.local = action.get("GlobalOrLocal") == "LOCAL_COORDS"
        self.projected = action.get("ProjectedOrTrue") == "PROJECTED_LENGTH" and not self.local
        applied = action.AppliedLoad
        loads = applied.get("Values") or [applied, *(action.get("SubsequentAppliedLoads") or ())]
        self.values = [factor * _components(load) for load in loads]
        name = view.names.get(target, "") if target else ""
        self.member = view.model.members[name] if name and self._on("IfcStructuralCurveMember") else None
        self.edge = view.line(target) if target and self.member else None

    def _on(self, kind: str) -> bool:
        return bool(self.target and self.target.is_a(kind))

    def _axes(self) -> Array:
        """The axes of the load's components, as columns."""
        target, view = self.target, self.view
        if not self.local or not target:
            return np.eye(3)
        if target.is_a("IfcStructuralPointConnection"):
            return view.joint_axes(target)
        if face := face_of(view, target):
            return face.plane[:3, :3]
        if (line := view.line(target)) is None:
            raise NotRead("loads in the axes of physical elements")
        return local_axes(view, target, line[0], line[-1])

    def _resolved(self, own_axes: Array) -> tuple[tuple[Direction, ...], list[Array]]:
        """The directions to load along, and each value's forces and moments in those directions."""
        if not self.local:
            return XYZ, self.values
        turn = (own_axes @ self._axes()).round(12)
        return _LOCAL, [values @ turn.T for values in self.values]

    def _station(self, member: Member, place: Array) -> float:
        start, end = np.array(member_ends(self.view.model, member))
        along, length = unit(end - start), math.dist(start, end)
        station = min(max(float((place - start) @ along), 0.0), length)
        if math.dist(place, start + station * along) > ON_MEMBER:
            raise NotRead("loads that lie off their member")
        return station

    def at_point(self) -> Iterator[Load]:
        view, action = self.view, self.action
        if self.target and self._on("IfcStructuralPointConnection"):
            yield self._joint_load(view.names[self.target], self.values[0])
            return
        if (place := view.vertex(action)) is None:
            if not action.ObjectPlacement:
                raise NotRead("point loads with no position")
            place = view.reader.space.place(action)[:3, 3]
            if self.edge is not None and not place[1:].any() and 0 <= place[0] <= math.dist(*self.edge[[0, -1]]):
                place = _along(self.edge, place[0])  # AxisVM gives the distance along the member as a placement
        if self.member:
            yield from self._point_loads(self.member, [place])
        elif self._on("IfcStructuralSurfaceMember") or view.find_joint(place):
            yield self._joint_load(view.joint_at(place), self.values[0])
        else:
            raise NotRead("point loads on nothing")

    def _joint_load(self, joint: str, values: Array) -> NodeLoad:
        return NodeLoad(joint, *(values @ self._axes().T).ravel().tolist())

    def _point_loads(self, member: Member, places: list[Array]) -> Iterator[Load]:
        directions, values = self._resolved(member_axes(self.view.model, member))
        for place, own in zip(places, values, strict=True):
            for moment, axis in zip(*own.nonzero(), strict=True):
                at = self._station(member, place)
                yield PointLoad(member.name, directions[axis], float(own[moment, axis]), at, bool(moment))

    def along_line(self) -> Iterator[Load]:
        own = self.view.line(self.action)
        line = own if own is not None else self.view.line(self.target) if self.target else None
        kind = self.action.get("PredefinedType")
        if line is None or kind in ("SINUS", "PARABOLA"):
            raise NotRead("line loads with no position" if line is None else "curved distributions of load")
        places = self._places(line)
        if kind == "DISCRETE" and self.member:
            yield from self._point_loads(self.member, places)
        elif self.member:
            yield from self._line_loads(self.member, places)
        elif kind == "DISCRETE":
            yield from map(self._joint_load, map(self.view.joint_at, places), self.values)
        else:
            yield from self._lumped(list(line) if len(self.values) == 1 else places)

    def _places(self, line: Array) -> list[Array]:
        """Where each value of a line load applies; a uniform one has two places."""
        if locations := self.action.AppliedLoad.get("Locations"):
            return [_along(line, location[0]) for location in locations]
        aspect = self.action.get("VaryingAppliedLoadLocation")
        marks = [item for shape in aspect.ShapeRepresentations for item in shape.Items] if aspect else []
        if len(marks) == len(self.values):
            return [moved(self.view.reader.space.place(self.action), _marked(mark)) for mark in marks]
        return list(np.linspace(line[0], line[-1], max(len(self.values), 2)))

    def _line_loads(self, member: Member, places: list[Array]) -> Iterator[Load]:
        directions, values = self._resolved(member_axes(self.view.model, member))
        length = member_length(self.view.model, member)
        stations = [self._station(member, place) for place in places]
        if self.view.csi:  # a load that reaches the end of CSI's clear length goes on to the joint
            first, last = member.face_i + 1e-6, length - member.face_j - 1e-6
            stations = [0.0 if s < first else length if s > last else s for s in stations]
        points = list(zip(stations, values * 2 if len(values) == 1 else values, strict=True))
        for (start, w1), (end, w2) in pairwise(points if stations[0] <= stations[-1] else points[::-1]):
            for moment, axis in zip(*(abs(w1) + abs(w2)).nonzero(), strict=True) if end > start else ():
                ends = float(w1[moment, axis]), float(w2[moment, axis])
                until = None if end > length - 1e-9 else end
                yield LineLoad(member.name, directions[axis], *ends, start, until, self.projected, bool(moment))

    def _lumped(self, places: list[Array]) -> Iterator[Load]:
        """Joint loads with the same resultant and moment as a line load that no member carries."""
        self.view.notes.add(_LUMPED, self.action.get("Name") or repr(self.action), self.action)
        values = self.values * len(places) if len(self.values) == 1 else self.values
        for (a, w1), (b, w2) in pairwise(zip(places, values, strict=True)):
            if (length := math.dist(a, b)) < TOUCH:
                continue
            count = math.ceil(length / LUMP_SPACING)
            self.view.file.generate(10 * count, self.action)
            share = length / count * (np.sqrt(np.maximum(1 - unit(b - a) ** 2, 0)) if self.projected else 1.0)
            steps = zip(np.linspace(a, b, count + 1), np.linspace(w1, w2, count + 1), strict=True)
            for (p, u), (q, v) in pairwise(steps):
                yield self._joint_load(self.view.joint_at(p), share * (2 * u + v) / 6)
                yield self._joint_load(self.view.joint_at(q), share * (u + 2 * v) / 6)

    def on_surface(self) -> Iterator[Load]:
        view, target = self.view, self.target
        if not target or not target.is_a("IfcStructuralSurfaceMember"):
            raise NotRead("pressures that are not on a surface member")
        if self.action.get("PredefinedType") == "DISCRETE":
            raise NotRead("sets of point loads on a surface")
        if any((values != self.values[0]).any() for values in self.values):
            raise NotRead("pressures that vary over a surface")
        if (part := face_of(view, self.action)) and (whole := face_of(view, target)):
            loaded, surface = part.flat(whole.plane), whole.flat(whole.plane)
            if surface.difference(loaded).area > 0.01 * surface.area:
                raise NotRead("pressures on part of a surface")
        area = view.model.areas[view.names[target]]
        directions, values = self._resolved(area_axes(view.model, area) if self.local else np.eye(3))
        for direction, pressure in zip(directions, values[0][0].tolist(), strict=True):
            if pressure:
                yield AreaLoad(area.name, direction, pressure, self.projected)


def _along(line: Array, distance: float) -> Array:
    return line[0] + distance * unit(line[-1] - line[0])


def _components(load: Entity) -> Array:
    """Forces in the first row, and moments in the second."""
    for kind, prefixes in _COMPONENTS.items():
        if load.is_a(kind):
            return np.array([[load.get(prefix + axis) or 0.0 for axis in "XYZ"] for prefix in prefixes])
    raise NotRead(next((words for kind, words in _NOT_READ.items() if load.is_a(kind)), f"loads of type {load.type}"))


def _marked(mark: Entity) -> Array:
    """A point, or a point on a curve. Its parameter is a fraction of the curve, or past 1 a length."""
    if not mark.is_a("IfcPointOnCurve"):
        return point(mark)
    try:
        start, *_, end = curve_points(mark.BasisCurve)
    except UnknownShape:
        raise NotRead("loads along curves") from None
    if mark.PointParameter <= 1 + 1e-6:
        return start + mark.PointParameter * (end - start)
    return start + mark.PointParameter * mark.file.sizes[measure("LENGTH")] * unit(end - start)
