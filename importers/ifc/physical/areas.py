"""Slabs and walls as the model's areas."""

import math

import shapely

from bridge.model import Area, Model
from bridge.model.errors import some
from bridge.topology.planes import polygons_of
from importers.ifc.curves import UnknownShape
from importers.ifc.notes import Note
from importers.ifc.physical.kinds import Element, LeftOut
from importers.ifc.physical.loose import Loose
from importers.ifc.physical.panels import Panel, panels
from importers.ifc.physical.solids import Solid
from importers.ifc.plates import add_section, corners_in, role_in

SMALLEST_PANEL = 0.1  # m2
SMALLEST_OPENING = 0.1  # m2
SLIVER = 0.002
OUTLINE_TOLERANCE = 0.02

_FOLDED = Note(
    "approximated", "curves_as_panels", "{count} curved or folded slabs and walls were made of flat panels: {names}."
)
_AVERAGED = Note(
    "approximated",
    "mean_thickness",
    "{count} ribbed, hollow or tapered slabs and walls were made solid, with the same weight: {names}.",
)
_SMALL_OPENINGS = Note(
    "approximated",
    "small_openings_filled",
    f"Openings under {SMALLEST_OPENING} m² were filled in {{count}} slabs and walls.",
)


def add_areas(loose: Loose, element: Element, name: str, solids: list[Solid]) -> None:
    entity = element.entity
    if not solids:
        raise UnknownShape("without a solid")
    for relation in entity.referrers("IfcRelVoidsElement", "RelatingBuildingElement"):
        cutters = loose.solids(relation.RelatedOpeningElement)
        for solid in solids:
            solid.cutters += cutters
    found = panels(solids, loose.axis(entity), None if element.family == "member" else element.role == "wall")
    pieces = [(panel, piece) for panel in found for piece in polygons_of(_tidied(panel.area), SMALLEST_PANEL)]
    if not pieces:
        loose.left_out.append(LeftOut(entity, f"slabs and walls under {SMALLEST_PANEL} m²"))
    if any(abs(panel.plane[:3, 2] @ found[0].plane[:3, 2]) < 0.999 for panel in found):
        loose.notes.add(_FOLDED, name, entity)
    for number, (panel, piece) in enumerate(pieces, 1):
        _add(loose, element, f"{name}/{number}" if len(pieces) > 1 else name, panel, piece)


def report_stiffness(model: Model) -> None:
    """A drawing does not say which walls and slabs its engineer counts on."""
    shells = [area for area in model.areas.values() if model.area_sections[area.section or ""].behaviour == "shell"]
    if walls := [area.name for area in shells if area.role == "wall"]:
        message = (
            f"{len(walls)} walls were taken as uncracked shear walls: {some(walls)}. If any is cladding or infill, "
            'the drifts are too small: give its type the role "ignore" under [import.layers].'
        )
        model.note("assumed", "walls_structural", message, walls)
    beams = (member for member in model.members.values() if member.role == "beam")
    slabs = [area.name for area in shells if area.role == "slab"]
    if slabs and any(model.materials[beam.material].kind == "steel" for beam in beams):
        message = (
            f"{len(slabs)} slabs bend with the steel beams and so take load off them: {some(slabs)}. "
            'If they are decks, the beam forces are too small: give their type the role "deck" under [import.layers].'
        )
        model.note("suspect", "slabs_share_bending", message, slabs)


def _add(loose: Loose, element: Element, name: str, panel: Panel, piece: shapely.Polygon) -> None:
    holes = [ring for ring in piece.interiors if shapely.Polygon(ring).area >= SMALLEST_OPENING]
    outline, *openings = (corners_in(panel.plane, ring) for ring in (piece.exterior, *holes))
    area = loose.model.areas[name] = Area(
        name,
        [loose.joint(corner) for corner in outline],
        _section(loose, element, panel),
        role_in(panel.plane),
        [[(x, y, z) for x, y, z in ring.round(9).tolist()] for ring in openings],
        source_id=element.entity.global_id,
        layer=element.layer,
    )
    if element.role == "deck" and element.chosen and element.chosen.angle is not None:
        area.one_way, area.angle = True, math.radians(element.chosen.angle)
    for note, applies in ((_SMALL_OPENINGS, len(holes) < len(piece.interiors)), (_AVERAGED, panel.averaged)):
        if applies:
            loose.notes.add(note, name, element.entity)


def _section(loose: Loose, element: Element, panel: Panel) -> str:
    measured = max(round(panel.thickness, 3 if panel.averaged and panel.thickness > 0.05 else 4), 1e-4)
    thickness = float((element.chosen and element.chosen.thickness) or measured)
    material = loose.material(element, "concrete")
    return add_section(loose.model, material, thickness, "deck" if element.role == "deck" else "")


def _tidied(area: shapely.Geometry) -> shapely.Geometry:
    """Without the slivers that cuts leave, or the many corners of a curve; anticlockwise."""
    opened = area.buffer(-SLIVER, join_style="mitre").buffer(SLIVER, join_style="mitre")
    rounded = shapely.set_precision(shapely.set_precision(opened, 1e-6), 0)
    return shapely.orient_polygons(rounded.simplify(OUTLINE_TOLERANCE))
