"""Small IFC files, made with IfcOpenShell so that they owe nothing to our writer. Lengths are in metres."""

import itertools
import math

import ifcopenshell
import ifcopenshell.guid
import numpy as np

import bridge
from bridge.jobs.files import as_settings
from importers.ifc.physical import read_loose
from importers.ifc.reader import Reader

ALONG_X = {"x": (0, 1, 0)}  # puts a profile's y axis upward


def floats(values):
    return [float(value) for value in values]


class Draft:
    def __init__(self, folder, site=(0, 0, 0), north=(1, 0, 0)):
        self.path = folder / "draft.ifc"
        self.file = ifcopenshell.file(schema="IFC4")
        self.new = self.file.create_entity
        self._numbers = itertools.count(1)
        units = [
            self.new("IfcSIUnit", None, f"{kind}UNIT", None, name)
            for kind, name in (("LENGTH", "METRE"), ("FORCE", "NEWTON"), ("PLANEANGLE", "RADIAN"))
        ]
        self.context = self.new("IfcGeometricRepresentationContext", None, "Model", 3, 1e-5, self.axes())
        self.root("IfcProject", "Draft", UnitsInContext=self.new("IfcUnitAssignment", units))
        self.placement = self.new("IfcLocalPlacement", None, self.axes(site, x=north))
        self.root("IfcBuilding", "Draft", ObjectPlacement=self.placement)

    def root(self, kind, name=None, **values):
        return self.new(kind, ifcopenshell.guid.compress(f"{next(self._numbers):032x}"), Name=name, **values)

    def point(self, place):
        return self.new("IfcCartesianPoint", floats(place))

    def direction(self, vector):
        return self.new("IfcDirection", floats(vector))

    def axes(self, origin=(0, 0, 0), z=(0, 0, 1), x=(1, 0, 0)):
        return self.new("IfcAxis2Placement3D", self.point(origin), self.direction(z), self.direction(x))

    def line(self, *points):
        return self.new("IfcPolyline", [self.point(place) for place in points])

    def rectangle(self, x, y):
        return self.new("IfcRectangleProfileDef", "AREA", None, None, x, y)

    def outline(self, *points):
        return self.new("IfcArbitraryClosedProfileDef", "AREA", None, self.line(*points, points[0]))

    def i_shape(self, name=None):
        """The plates of an IPE 300."""
        return self.new("IfcIShapeProfileDef", "AREA", name, None, 0.15, 0.3, 0.0071, 0.0107)

    def extrusion(self, profile, start, end, x=(1, 0, 0)):
        along = np.subtract(end, start)
        up, length = self.direction((0, 0, 1)), float(np.linalg.norm(along))
        return self.new("IfcExtrudedAreaSolid", profile, self.axes(start, along, x), up, length)

    def box(self, low, high):
        (x, y, z), (u, v, w) = low, high
        return self.extrusion(self.outline((x, y), (u, y), (u, v), (x, v)), (0, 0, z), (0, 0, w))

    def clipped(self, solid, origin, away):
        plane = self.new("IfcPlane", self.new("IfcAxis2Placement3D", self.point(origin), self.direction(away)))
        return self.new("IfcBooleanClippingResult", "DIFFERENCE", solid, self.new("IfcHalfSpaceSolid", plane, False))

    def mesh(self, near, far, kind="triangles"):
        """The solid between two convex outlines."""
        n, points = len(near), [floats(place) for place in (*near, *far)]
        faces = [list(range(n))[::-1], list(range(n, 2 * n))]
        faces += [[k, (k + 1) % n, (k + 1) % n + n, k + n] for k in range(n)]
        if kind == "brep":
            loops = [self.new("IfcPolyLoop", [self.point(points[k]) for k in face]) for face in faces]
            bounded = [self.new("IfcFace", [self.new("IfcFaceOuterBound", loop, True)]) for loop in loops]
            return self.new("IfcFacetedBrep", self.new("IfcClosedShell", bounded))
        listed, faces = self.new("IfcCartesianPointList3D", points), [[k + 1 for k in face] for face in faces]
        if kind == "polygons":
            polygons = [self.new("IfcIndexedPolygonalFace", face) for face in faces]
            return self.new("IfcPolygonalFaceSet", listed, Faces=polygons)
        triangles = [(face[0], a, b) for face in faces for a, b in itertools.pairwise(face[1:])]
        return self.new("IfcTriangulatedFaceSet", listed, CoordIndex=triangles)

    def mapped(self, item, origin):
        source = self.new("IfcRepresentationMap", self.axes(), self.shape("Body", [item]))
        target = self.new("IfcCartesianTransformationOperator3D", LocalOrigin=self.point(origin))
        return self.new("IfcMappedItem", source, target)

    def shape(self, identifier, items):
        return self.new("IfcShapeRepresentation", self.context, identifier, None, items)

    def element(self, kind, name, *solids, axis=None, material="C30/37", bearing=None, **values):
        shapes = [self.shape("Body", solids)] if solids else []
        shapes += [self.shape("Axis", [self.line(*axis)])] if axis else []
        shape = self.new("IfcProductDefinitionShape", None, None, shapes)
        element = self.root(kind, name, ObjectPlacement=self.placement, Representation=shape, **values)
        if material:
            made_of = self.new("IfcMaterial", material)
            self.root("IfcRelAssociatesMaterial", RelatedObjects=[element], RelatingMaterial=made_of)
        if bearing is not None:
            flag = self.new("IfcPropertySingleValue", "LoadBearing", None, self.new("IfcBoolean", bearing))
            common = self.root("IfcPropertySet", f"Pset_{kind[3:]}Common", HasProperties=[flag])
            self.root("IfcRelDefinesByProperties", RelatedObjects=[element], RelatingPropertyDefinition=common)
        return element

    def opening(self, host, solid):
        hole = self.element("IfcOpeningElement", None, solid, material=None)
        self.root("IfcRelVoidsElement", RelatingBuildingElement=host, RelatedOpeningElement=hole)

    def column(self, name="C", x=0, y=0, bottom=0, top=3, **values):
        solid = self.extrusion(self.rectangle(0.4, 0.4), (x, y, bottom), (x, y, top))
        return self.element("IfcColumn", name, solid, **values)

    def saved(self):
        self.path.write_text(self.file.to_string())
        return self.path

    def loose(self, settings=None):
        return loose(self.saved(), settings)

    def read(self, settings=None):
        return bridge.read(self.saved(), settings)


def across(x, width=0.3, depth=0.6, turn=0.0):
    cos, sin = math.cos(turn), math.sin(turn)
    corners = [(a * width / 2, b * depth / 2) for a, b in ((-1, -1), (1, -1), (1, 1), (-1, 1))]
    return [(x, y * cos - z * sin, 3 + y * sin + z * cos) for y, z in corners]


# Ways to draw one beam, 0.3 m wide and 0.6 m deep, from (0, 0, 3) to (6, 0, 3).
BODIES = {
    "extruded": lambda d: [d.extrusion(d.rectangle(0.3, 0.6), (0, 0, 3), (6, 0, 3), **ALONG_X)],
    "depth in XDim": lambda d: [d.extrusion(d.rectangle(0.6, 0.3), (0, 0, 3), (6, 0, 3), x=(0, 0, 1))],
    "extruded upward": lambda d: [d.box((0, -0.15, 2.7), (6, 0.15, 3.3))],
    "mapped": lambda d: [d.mapped(d.extrusion(d.rectangle(0.3, 0.6), (0, 0, 0), (6, 0, 0), **ALONG_X), (0, 0, 3))],
    "clipped": lambda d: [
        d.clipped(d.extrusion(d.rectangle(0.3, 0.6), (0, 0, 3), (9, 0, 3), **ALONG_X), (6, 0, 0), (1, 0, 0))
    ],
    "end to end": lambda d: [d.box((0, -0.15, 2.7), (2, 0.15, 3.3)), d.box((2, -0.15, 2.7), (6, 0.15, 3.3))],
    "one on the other": lambda d: [d.box((0, -0.15, 2.7), (6, 0.15, 3.1)), d.box((0, -0.15, 3.1), (6, 0.15, 3.3))],
    "brep": lambda d: [d.mesh(across(0), across(6), "brep")],
    "polygons": lambda d: [d.mesh(across(0), across(6), "polygons")],
    "triangles": lambda d: [d.mesh(across(0), across(6))],
    "block": lambda d: [d.new("IfcCsgSolid", d.new("IfcBlock", d.axes((0, -0.15, 2.7)), 6.0, 0.3, 0.6))],
    "swept": lambda d: [
        d.new(
            "IfcFixedReferenceSweptAreaSolid",
            d.rectangle(0.3, 0.6),
            Directrix=d.line((0, 0, 3), (6, 0, 3)),
            FixedReference=d.direction((0, 1, 0)),
        )
    ],
}


def loose(path, settings=None):
    """The members and areas before they are joined."""
    return read_loose(Reader(path, as_settings(settings)))[0]
