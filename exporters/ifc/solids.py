"""The building as a viewer shows it: storeys, grids, and a solid for each member, slab and wall."""

import bisect
import math
from collections import defaultdict

import numpy as np
import shapely

from bridge.conventions.ifc import Typed
from bridge.model import Area, GridLine, Member
from bridge.model.geometry import area_axes, area_points, line_axes, member_ends
from bridge.topology.planes import filled, polygons_of
from exporters.ifc.step import Raw, word
from exporters.ifc.structure import Structure

_CLASSES = {
    "beam": ("IfcBeam", "BEAM"),
    "column": ("IfcColumn", "COLUMN"),
    "brace": ("IfcMember", "BRACE"),
    "slab": ("IfcSlab", "FLOOR"),
    "wall": ("IfcWall", "SHEAR"),
}


class Solids:
    def __init__(self, structure: Structure) -> None:
        self.structure, self.library, self.project = structure, structure.library, structure.project
        self.step, self.model = structure.step, structure.model
        self._levels = self.model.levels()
        self._contents: dict[int, list[Raw]] = defaultdict(list)
        self._classes: dict[str, list[Raw]] = defaultdict(list)
        for member in self.model.members.values():
            self._member(member)
        for area in self.model.areas.values():
            self._area(area)
        self.building = self._building()
        for type, elements in self._classes.items():
            properties = self.project.properties({"LoadBearing": Typed("IfcBoolean", True)})
            common = self.step.root("IfcPropertySet", type, Name=f"Pset_{type[3:]}Common", HasProperties=properties)
            self.step.relate("IfcRelDefinesByProperties", type, elements, RelatingPropertyDefinition=common)

    def _placement(self, axes: Raw) -> Raw:
        return self.step.add("IfcLocalPlacement", RelativePlacement=axes)

    def _element(self, own: Member | Area, item: Raw, axes: Raw, profiles: list[Raw], depth: float, top: float) -> Raw:
        up, extent = self.project.direction((0, 0, 1)), self.project.value(depth)
        solids = [
            self.step.shared(
                "IfcExtrudedAreaSolid", SweptArea=p, Position=self.project.origin, ExtrudedDirection=up, Depth=extent
            )
            for p in profiles
        ]
        type, kind = _CLASSES[own.role]
        element = self.step.root(
            type,
            own.name,
            Name=own.name,
            ObjectType=own.layer or own.section,
            ObjectPlacement=self._placement(axes),
            Representation=self.project.shape("Body", "SweptSolid", solids),
            PredefinedType=word(kind),
        )
        self.step.relate("IfcRelAssignsToProduct", f"{type} {own.name}", [item], RelatingProduct=element)
        level = bisect.bisect_left(self._levels, top - 0.01, key=lambda story: story.elevation)
        self._contents[min(level, len(self._levels) - 1)].append(element)
        self._classes[type].append(element)
        return element

    def _member(self, member: Member) -> None:
        start, end = member_ends(self.model, member)
        one, _, three = line_axes(start, end, member.angle)
        profile = self.library.drawn(self.model.sections[member.section])
        item, axes = self.structure.members[member.name], self.project.axes(start, one, -three)
        element = self._element(member, item, axes, [profile], math.dist(start, end), max(start[2], end[2]))
        self.structure.made_of[self.library.materials[member.material]].append(element)

    def _area(self, area: Area) -> None:
        if not area.section:
            return
        section = self.model.area_sections[area.section]
        corners, axes = area_points(self.model, area), area_axes(self.model, area)
        outline, *holes = ((np.array(ring) - corners[0]) @ axes[:2].T for ring in (corners, *area.openings))
        profiles = [
            self.library.outlined([self.project.polyline(ring.coords[:-1]) for ring in shapely.get_rings(piece)])
            for piece in polygons_of(filled(outline, holes), 1e-8)
        ]
        if profiles:
            placed = self.project.axes(corners[0] - axes[2] * section.thickness / 2, axes[2], axes[0])
            item = self.structure.areas[area.name]
            element = self._element(area, item, placed, profiles, section.thickness, corners[:, 2].max())
            self.structure.made_of[self.library.materials[section.material]].append(element)

    def _building(self) -> Raw:
        step, project = self.step, self.project
        site, building = (
            step.root(
                type,
                "",
                Name=step.seed,
                ObjectPlacement=self._placement(project.origin),
                CompositionType=word("ELEMENT"),
            )
            for type in ("IfcSite", "IfcBuilding")
        )
        storeys = [
            step.root(
                "IfcBuildingStorey",
                story.name,
                Name=story.name,
                ObjectPlacement=self._placement(project.axes((0.0, 0.0, story.elevation))),
                CompositionType=word("ELEMENT"),
                Elevation=project.value(story.elevation),
            )
            for story in self._levels
        ]
        for key, whole, parts in (
            ("site", project.entity, [site]),
            ("building", site, [building]),
            ("storeys", building, storeys),
        ):
            step.relate("IfcRelAggregates", key, parts, RelatingObject=whole)
        self._contents[0] += self._grid()
        for level, elements in sorted(self._contents.items()):
            if elements:
                key = self._levels[level].name
                step.root(
                    "IfcRelContainedInSpatialStructure", key, RelatedElements=elements, RelatingStructure=storeys[level]
                )
        return building

    def _grid(self) -> list[Raw]:
        """An IFC grid needs axes both ways; lines that run only one way are carried in a property set instead."""
        u, v = grid_families(self.model.grids)
        if not (u and v):
            return []
        curves = {id(line): self.project.polyline((line.start, line.end), closed=False) for line in (*u, *v)}
        u_axes, v_axes = (
            [
                self.step.add("IfcGridAxis", AxisTag=line.name, AxisCurve=curves[id(line)], SameSense=True)
                for line in lines
            ]
            for lines in (u, v)
        )
        drawn = self.step.add("IfcGeometricCurveSet", Elements=list(curves.values()))
        grid = self.step.root(
            "IfcGrid",
            "",
            Name="Grid",
            ObjectPlacement=self._placement(self.project.axes((0.0, 0.0, self.model.base.elevation))),
            Representation=self.project.shape("FootPrint", "GeometricCurveSet", [drawn]),
            UAxes=u_axes,
            VAxes=v_axes,
        )
        return [grid]


def grid_families(grids: list[GridLine]) -> tuple[list[GridLine], list[GridLine]]:
    """The lines that run mostly along X, and the rest."""
    families: tuple[list[GridLine], list[GridLine]] = ([], [])
    for line in grids:
        families[abs(line.end[0] - line.start[0]) < abs(line.end[1] - line.start[1])].append(line)
    return families
