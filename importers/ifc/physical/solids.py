"""The solids of an element's body. What is cut from one is kept beside it, and taken off each plane cut."""

import math
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from bridge.model.geometry import Array
from bridge.topology.planes import filled
from importers.ifc import profiles
from importers.ifc.curves import ARC_STEP, UnknownShape, bound_points, curve_points, point_list, without_repeats
from importers.ifc.entities import Entity, too_deep
from importers.ifc.physical.meshes import Mesh, joined, lofted, of_faces, of_polygons
from importers.ifc.placements import (
    IDENTITY,
    X,
    Z,
    axis_placement,
    cross,
    direction,
    frame,
    inverse,
    items,
    moved,
    point,
    unit,
)

FAR = 1e3  # how far a half space reaches
MOST_CUTS = 1000  # exporters chain one cut on the next, so these nest far deeper than anything else


class Extrusion(NamedTuple):
    """A profile in the xy plane of `matrix`, moved along `vector`."""

    profile: Entity
    matrix: Array
    vector: Array


class Solid:
    """`path` is the line through its sections' centroids, where it is swept along a curve."""

    def __init__(self, build: Callable[[], Mesh], extrusion: Extrusion | None = None, path: Array | None = None):
        self._build = build
        self.extrusion, self.path = extrusion, path
        self.cutters: list[Solid] = []

    @cached_property
    def mesh(self) -> Mesh:
        """As it is before anything is cut from it."""
        return self._build()

    def cut(self, plane: Array) -> BaseGeometry:
        return less(self.mesh.cut(plane), self.cutters, plane)


def less(area: BaseGeometry, cutters: list[Solid], plane: Array) -> BaseGeometry:
    for cutter in cutters:
        if not (taken := cutter.cut(plane)).is_empty:
            area = area.difference(taken)
    return area


def body(product: Entity, matrix: Array) -> list[Solid]:
    found = items(product, matrix, "body", "facetation", "body-fallback", "reference", "")
    drawn = ((item, at) for item, at in found if not item.is_a("IfcCurve", "IfcGeometricSet", "IfcBoundingBox"))
    return [solid for item, at in drawn for solid in _solids(item, at, 0)]


def _solids(item: Entity, matrix: Array, depth: int) -> Iterator[Solid]:
    too_deep(item, depth)
    item.file.generate(depth, item)
    item = item.get("TreeRootExpression") or item
    added: list[Solid] = []
    cutters: list[Solid] = []
    for _ in range(MOST_CUTS):
        if not item.is_a("IfcBooleanResult"):
            break
        second = list(_solids(item.SecondOperand, matrix, depth + 1))
        if item.Operator == "INTERSECTION":
            cutters.append(_outside(second))
        elif item.Operator == "DIFFERENCE":
            cutters += second
        else:
            added += [_with(solid, cutters) for solid in second]
        item = item.FirstOperand
    else:
        raise item.error(f"it refers to itself, or has more than {MOST_CUTS} cuts")
    read = next((read for kind, read in _READERS.items() if item.is_a(kind)), None)
    if read is None:
        raise UnknownShape(item.type)
    yield _with(read(item, matrix), cutters)
    yield from added


def _with(solid: Solid, cutters: list[Solid]) -> Solid:
    solid.cutters += cutters
    return solid


def _shifted(matrix: Array, vector: Array) -> Array:
    shifted = matrix.copy()
    shifted[:3, 3] += vector
    return shifted


def _prism(area: BaseGeometry, matrix: Array, low: float, high: float) -> Solid:
    return Solid(lambda: lofted(area, [_shifted(matrix, z * matrix[:3, 2]) for z in (low, high)]))


def _outside(solids: list[Solid]) -> Solid:
    around = _shifted(IDENTITY, solids[0].mesh.starts[0])
    return _with(_prism(shapely.box(-3 * FAR, -3 * FAR, 3 * FAR, 3 * FAR), around, -3 * FAR, 3 * FAR), solids)


def _extruded(item: Entity, matrix: Array) -> Solid:
    matrix = matrix @ axis_placement(item.Position)
    vector = matrix[:3, :3] @ direction(item.ExtrudedDirection, Z) * item.Depth
    if item.get("EndSweptArea"):
        return _tapered(item, matrix, vector)
    extrusion = Extrusion(item.SweptArea, matrix, vector)
    return Solid(lambda: lofted(_area(item.SweptArea), [matrix, _shifted(matrix, vector)]), extrusion)


def _area(profile: Entity) -> BaseGeometry:
    if (area := profiles.outline(profile)).area < 1e-12:
        raise UnknownShape("a profile with no area")
    return area


def _tapered(item: Entity, matrix: Array, vector: Array) -> Solid:
    first, last = (
        lofted(_area(own), [matrix, _shifted(matrix, vector)]) for own in (item.SweptArea, item.EndSweptArea)
    )
    if first.starts.shape != last.starts.shape:
        raise UnknownShape("a taper between unlike profiles")
    normal = cross(matrix[:3, 0], matrix[:3, 1])
    starts, ends = (
        np.where(((near - matrix[:3, 3]) @ normal / (vector @ normal) > 0.5)[:, None], far, near)
        for near, far in ((first.starts, last.starts), (first.ends, last.ends))
    )
    return Solid(lambda: Mesh(starts, ends, first.faces))


def _swept(area: BaseGeometry, frames: list[Array]) -> Solid:
    centroid = (*area.centroid.coords[0], 0.0)
    return Solid(lambda: lofted(area, frames), path=np.array([moved(matrix, centroid) for matrix in frames]))


def _revolved(item: Entity, matrix: Array) -> Solid:
    hinge = frame(point(item.Axis.Location), direction(item.Axis.Axis, Z))
    whole = max(min(item.Angle, math.tau), -math.tau)
    angles = np.linspace(0, whole, math.ceil(abs(whole) / ARC_STEP) + 1)
    turns = (frame(0 * Z, Z, np.array((math.cos(angle), math.sin(angle), 0))) for angle in angles)
    matrix = matrix @ axis_placement(item.Position) @ hinge
    return _swept(_area(item.SweptArea), [matrix @ turn @ inverse(hinge) for turn in turns])


def _along_curve(item: Entity, matrix: Array) -> Solid:
    """A profile's x axis follows the fixed reference, or the normal of the surface that the curve lies on."""
    points = without_repeats(curve_points(item.Directrix))
    matrix = matrix @ axis_placement(item.get("Position"))
    towards = direction(item.get("FixedReference"), X)
    if surface := item.get("ReferenceSurface"):
        towards = axis_placement(surface.get("Position"))[:3, :3] @ direction(surface.get("ExtrudedDirection"), Z)
    if item.is_a("IfcSweptDiskSolid"):
        area = shapely.Point(0, 0).buffer(item.Radius).difference(shapely.Point(0, 0).buffer(item.InnerRadius or 0))
    else:
        area = _area(item.SweptArea)
    chords = [unit(chord) for chord in np.diff(points, axis=0)]
    frames = []
    for place, before, after in zip(points, [chords[0], *chords], [*chords, chords[-1]], strict=True):
        tangent = unit(before + after)
        x = cross(tangent, towards) if surface and surface.is_a("IfcSweptSurface") else towards
        frames.append(matrix @ frame(place, tangent, x))
    return _swept(area, frames)


def _half_space(item: Entity, matrix: Array) -> Solid:
    if not item.BaseSurface.is_a("IfcPlane"):
        raise UnknownShape(f"a cut along an {item.BaseSurface.type}")
    plane, side = matrix @ axis_placement(item.BaseSurface.Position), -FAR if item.AgreementFlag else FAR
    everywhere = shapely.box(-FAR, -FAR, FAR, FAR)
    if not (boundary := item.get("PolygonalBoundary")):
        return _prism(everywhere, plane, 0, side)
    bounded = _prism(filled(curve_points(boundary)[:, :2]), matrix @ axis_placement(item.Position), -FAR / 4, FAR / 4)
    return _with(bounded, [_prism(everywhere, plane, 0, -side)])


def _block(item: Entity, matrix: Array) -> Solid:
    matrix = matrix @ axis_placement(item.Position)
    if item.is_a("IfcBlock"):
        return _prism(shapely.box(0, 0, item.XLength, item.YLength), matrix, 0, item.ZLength)
    return _prism(shapely.Point(0, 0).buffer(item.Radius), matrix, 0, item.Height)


def _bounded(item: Entity, matrix: Array) -> Solid:
    shells = item.get("FbsmFaces") or item.get("SbsmBoundary") or [item.Outer, *(item.get("Voids") or ())]

    def build() -> Mesh:
        faces = ([bound_points(bound) for bound in face.Bounds] for shell in shells for face in shell.CfsFaces)
        return of_faces(faces).placed(matrix)

    return Solid(build)


def _tessellated(item: Entity, matrix: Array) -> Solid:
    def build() -> Mesh:
        points = moved(matrix, point_list(item.Coordinates))
        if order := item.get("PnIndex"):
            points = points[np.array(order, dtype=int) - 1]
        if item.is_a("IfcTriangulatedFaceSet"):
            return of_polygons(points[np.array(item.CoordIndex, dtype=int) - 1])
        faces = ([face.CoordIndex, *(face.get("InnerCoordIndices") or ())] for face in item.Faces)
        return of_faces([points[np.array(ring, dtype=int) - 1] for ring in rings] for rings in faces)

    return Solid(build)


_READERS: dict[str, Callable[[Entity, Array], Solid]] = {
    "IfcExtrudedAreaSolid": _extruded,
    "IfcRevolvedAreaSolid": _revolved,
    **dict.fromkeys(("IfcSweptAreaSolid", "IfcSweptDiskSolid"), _along_curve),
    "IfcHalfSpaceSolid": _half_space,
    **dict.fromkeys(("IfcBlock", "IfcRightCircularCylinder"), _block),
    **dict.fromkeys(("IfcManifoldSolidBrep", "IfcFaceBasedSurfaceModel", "IfcShellBasedSurfaceModel"), _bounded),
    "IfcTessellatedFaceSet": _tessellated,
}


def mesh_of(solids: list[Solid]) -> Mesh:
    return joined([solid.mesh for solid in solids])


def cut_of(solids: list[Solid], plane: Array) -> BaseGeometry:
    """Solids that touch become one area, whatever hair's breadth lies between them."""
    cuts = [area for solid in solids if not (area := solid.cut(plane)).is_empty]
    if len(cuts) == 1:
        return cuts[0]
    return shapely.union_all(shapely.buffer(cuts, 1e-5, join_style="mitre")).buffer(-1e-5, join_style="mitre")


def axis_of(product: Entity, matrix: Array) -> Array | None:
    """The points of an element's Axis curve, if it has one that can be read."""
    try:
        curves = [moved(at, curve_points(item)) for item, at in items(product, matrix, "axis") if item.is_a("IfcCurve")]
    except UnknownShape:
        return None
    return points if curves and len(points := without_repeats(np.vstack(curves))) > 1 else None
