"""Surface members: their outline, openings, axes and thickness."""

import math
from typing import NamedTuple

import shapely
from shapely.geometry.base import BaseGeometry

from bridge.model import Area
from bridge.model.geometry import Array, area_axes, polygon_normal
from importers.ifc.analysis.conditions import released_from
from importers.ifc.analysis.view import View
from importers.ifc.curves import UnknownShape, bound_points, without_repeats
from importers.ifc.entities import Entity
from importers.ifc.extras import with_extras
from importers.ifc.materials import material_for
from importers.ifc.notes import Note, lost
from importers.ifc.placements import X, axis_placement, frame, inverse, moved, unit
from importers.ifc.plates import add_section, corners_in, role_in
from importers.ifc.relations import material_parts, relations_of, whole_of

_NO_THICKNESS = lost("no_thickness", "{count} surfaces have no thickness, so they only pass on their loads: {names}.")
_RELEASED = lost("edge_releases", "Releases at the edges or corners of {count} surfaces were ignored: {names}.")
_NOT_FLAT = lost("curved_surfaces", "{count} curved surfaces were read as flat between their corners: {names}.")
_PIECES = lost("surface_pieces", "Only the largest of several separate faces was read: {names}.")
_PLATE = Note(
    "approximated", "plates_as_shells", "{count} bending-only surfaces were given in-plane stiffness too: {names}."
)


class Face(NamedTuple):
    """`plane` has the face's local axes; the outline turns anticlockwise about its z."""

    plane: Array
    outline: Array
    openings: list[Array]
    pieces: int = 1

    def flat(self, plane: Array) -> BaseGeometry:
        """Its shadow on a plane."""
        outline, *holes = (moved(inverse(plane), ring)[:, :2] for ring in (self.outline, *self.openings))
        return shapely.make_valid(shapely.Polygon(outline, holes))


def face_of(view: View, product: Entity) -> Face | None:
    """Several outer bounds, as in a surface that is exported as its mesh, are joined into one outline."""
    faces = view.shapes(product, "IfcFace")
    if not faces:
        return None
    outer, inner = [], []
    for face, matrix in faces:
        try:
            rings = {bound: without_repeats(moved(matrix, bound_points(bound)), closed=True) for bound in face.Bounds}
        except UnknownShape as unknown:
            raise product.error(f"its edge is {unknown}, which is not read", "Export straight edges.") from None
        marked = {bound for bound in rings if bound.is_a("IfcFaceOuterBound")}
        marked = marked or {max(rings, key=lambda bound: math.hypot(*polygon_normal(rings[bound])))}
        outer += [ring for bound, ring in rings.items() if bound in marked]
        inner += [ring for bound, ring in rings.items() if bound not in marked]
    normal = max(map(polygon_normal, outer), key=lambda normal: normal @ normal)
    if normal @ normal < 1e-20:
        raise product.error("its corners enclose nothing", "Delete or redraw it.")
    plane = _plane(*faces[0], outer[0][0], unit(normal))
    if len(outer) == 1:
        return Face(plane, outer[0][:: 1 if normal @ plane[:3, 2] > 0 else -1], inner)
    shadows = [Face(plane, ring, []).flat(plane) for ring in outer]
    pieces = shapely.get_parts(
        shapely.union_all(shadows).buffer(1e-6, join_style="mitre").buffer(-1e-6, join_style="mitre")
    )
    whole = shapely.orient_polygons(max(pieces, key=lambda piece: piece.area).simplify(1e-5))
    outline, *holes = (corners_in(plane, ring) for ring in shapely.get_rings(whole))
    return Face(plane, outline, holes + inner, len(pieces))


def _plane(face: Entity, matrix: Array, origin: Array, normal: Array) -> Array:
    surface = face.get("FaceSurface")
    surface = surface and (surface.get("BasisSurface") or surface)
    if not surface or not surface.is_a("IfcPlane"):
        return frame(origin, normal, X)
    x, _, z = (matrix @ axis_placement(surface.Position))[:3, :3].T
    against = (z @ normal < -0.5) == (face.get("SameSense") is not False) and abs(z @ normal) > 0.5
    return frame(origin, -normal if against else normal, x)


def read_surface(view: View, entity: Entity, name: str) -> None:
    if not (face := face_of(view, entity)):
        raise entity.error("it has no face")
    links = [relation.RelatedStructuralConnection for relation in relations_of(entity)]
    own = [view.names[at] for at in links if at.is_a("IfcStructuralPointConnection") and at in view.names]
    area = Area(
        name,
        list(dict.fromkeys(view.joint_at(corner, own) for corner in face.outline)),
        role=role_in(face.plane),
        openings=[[(x, y, z) for x, y, z in ring.tolist()] for ring in face.openings],
        source_id=entity.global_id,
    )
    if len(area.nodes) < 3:
        raise entity.error(f"the corners of surface {name} enclose nothing", "Delete or redraw it.")
    one, two, _ = area_axes(view.model, area)
    area.angle = round(math.atan2(face.plane[:3, 0] @ two, face.plane[:3, 0] @ one), 12) + 0.0
    if not view.ours:
        area.section = _section(view, entity, name)
    released = any(released_from(owner) for owner in (entity, whole_of(entity)) if owner)
    surfaces = [item.get("FaceSurface") for item, _ in view.shapes(entity, "IfcFace")]
    curved = any(surface and not surface.is_a("IfcPlane", "IfcCurveBoundedPlane") for surface in surfaces)
    for note, applies in ((_RELEASED, released), (_NOT_FLAT, curved), (_PIECES, face.pieces > 1)):
        if applies:
            view.notes.add(note, name, entity)
    view.model.areas[name] = with_extras(area, entity)
    view.names[entity] = name


def _section(view: View, entity: Entity, name: str) -> str | None:
    thickness = entity.Thickness or sum(part.get("LayerThickness") or 0.0 for part in material_parts(entity))
    if thickness <= 0:
        view.notes.add(_NO_THICKNESS, name, entity)
        return None
    material = view.reader.materials.add(material_for(entity), "concrete")
    kind = entity.get("PredefinedType")
    if kind == "BENDING_ELEMENT":
        view.notes.add(_PLATE, name, entity)
    return add_section(view.model, material, thickness, "membrane" if kind == "MEMBRANE_ELEMENT" else "")
