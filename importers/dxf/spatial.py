"""A drawing in three dimensions: lines are members, and faces and closed outlines are slabs and walls."""

import math
from collections.abc import Iterator

import numpy as np
import shapely
from msgspec.structs import replace

from bridge.conventions.dxf import ObjectNote
from bridge.model import Support
from bridge.model.geometry import (
    VERTICAL,
    Array,
    angle_towards,
    area_axes,
    area_points,
    line_axes,
    member_ends,
    polygon_normal,
    role_of,
)
from bridge.model.objects import Role
from bridge.topology.layout import TOUCH
from bridge.topology.nearby import by_label, norm, unit, within
from bridge.topology.planes import Plane, filled, flat_rings
from bridge.topology.sketch import LEAN, TOLERANCE
from bridge.topology.stories import SAME_LEVEL
from importers.dxf.drawing import Drawing, Stroke
from importers.dxf.floors import FILLED, enclosed_floors, span_angle
from importers.dxf.grids import read_grids
from importers.dxf.layers import AREAS, MEMBERS, STRUCTURE, has_skins
from importers.dxf.maker import Maker
from importers.dxf.skins import Skins

TRACED = 0.02  # a line this near the plane of a face lies in it
FEWEST_COLUMNS = 2  # that make a layer of faces a frame as well
WARP = 0.05  # of an outline's size: one that is further from flat is a loop of members


def read_spatial(drawing: Drawing, maker: Maker) -> None:
    skins = Skins(drawing.strokes, maker.imperial) if has_skins(drawing) else None
    roles = maker.roles
    for layer, strokes in drawing.by_layer().items():
        if roles[layer] in STRUCTURE:
            _read_layer(maker, layer, strokes, skins, drawing.intact)
    for stroke in drawing.strokes:
        if roles[stroke.layer] == "support" and stroke.kind in ("point", "circle"):
            note, joint = stroke.note or ObjectNote(""), maker.joint(stroke.points.mean(axis=0))
            maker.model.supports[joint] = Support(joint, note.fixed, note.springs)
    if maker.options.fill_floors:
        _fill_floors(maker)
    _cut_openings(maker, [s for s in drawing.strokes if roles[s.layer] == "opening" and s.kind != "text"])
    _span_level_decks(maker)
    maker.model.grids = read_grids(drawing.strokes, roles)


def _read_layer(maker: Maker, layer: str, strokes: list[Stroke], skins: Skins | None, intact: bool) -> None:
    role = maker.roles[layer]
    edges, has_areas = _face_edges(strokes), any(stroke.kind in ("face", "ring") for stroke in strokes)
    for stroke, is_edge in zip(strokes, edges, strict=True):
        stray = stroke.kind == "line" and role in AREAS
        if stray and not has_areas:
            message = "The lines on {} are no faces or closed outlines. Redraw them as such, or ignore the layer."
            maker.note("omitted", "outline_not_closed", message, layer)
        elif stray or (is_edge and not intact):
            message = (
                "Lines on {} were taken as the edges of faces. To read them as members, move them to another layer."
            )
            maker.note("assumed", "face_edges", message, layer)
        elif stroke.kind == "face" or (stroke.kind == "ring" and _is_area(stroke, role, intact)):
            _area(maker, stroke, skins)
        elif stroke.kind in ("line", "ring"):
            for start, end in stroke.segments():
                if norm(end - start) > 0:
                    _member(maker, stroke, start, end, skins, intact)
        elif stroke.kind in ("circle", "fill"):
            maker.note("omitted", "entities_not_read", "Circles and fills on {} were not read.", layer)


def _face_edges(strokes: list[Stroke]) -> list[bool]:
    """Which lines and outlines only trace their layer's faces. Where the layer has columns too, its lines are beams."""
    faces = [s.points for s in strokes if s.kind == "face"]
    normals = [unit(polygon_normal(face)) for face in faces]
    planes = np.reshape([(*normal, -normal @ face[0]) for face, normal in zip(faces, normals, strict=True)], (-1, 4))
    planes = np.unique(planes[planes.any(axis=1)].round(4), axis=0)
    if not len(planes):
        return [False] * len(strokes)
    edges = [
        s.kind == "line" and bool(np.abs(s.points @ planes[:, :3].T + planes[:, 3]).max(axis=0).min() < TRACED)
        for s in strokes
    ]
    spans = [s.points[-1] - s.points[0] for s, own in zip(strokes, edges, strict=True) if s.kind == "line" and not own]
    if sum(abs(unit(span)[2]) > 1 - LEAN for span in spans) >= FEWEST_COLUMNS:
        edges = [False] * len(strokes)
    rings = [row for row, stroke in enumerate(strokes) if stroke.kind == "ring"]
    outlines, middles = [Plane(strokes[row].points) for row in rings], np.array([face.mean(axis=0) for face in faces])
    face, ring = within(middles, np.array([own.centre for own in outlines]), [own.radius for own in outlines])
    for rows in by_label(ring):  # an outline that the faces do not fill is an area of its own
        outline = outlines[ring[rows[0]]]
        inside = face[rows][outline.holds(middles[face[rows]], TRACED)]
        edges[rings[ring[rows[0]]]] = sum(norm(polygon_normal(faces[row])) for row in inside) > outline.shape.area / 2
    return edges


def _is_area(stroke: Stroke, role: str, intact: bool) -> bool:
    if role != "member":
        return role in AREAS
    plane = Plane(stroke.points)
    return intact or bool(np.abs(plane.local(stroke.points)[:, 2]).max() <= WARP * plane.radius)


def _member(maker: Maker, stroke: Stroke, start: Array, end: Array, skins: Skins | None, intact: bool) -> None:
    given = maker.roles[stroke.layer]
    role: Role = given if given in MEMBERS else role_of(start.tolist(), end.tolist())  # type: ignore[assignment]
    note = stroke.note or ObjectNote(f"{role[0].upper() if role != 'brace' else 'D'}{stroke.name}")
    section = maker.layer_section(stroke.layer) or (skins.section(start, end) if skins else None)
    member = maker.member(note.name, start, end, role, stroke.layer, maker.section(stroke.layer, role, section))
    member.angle += note.angle
    member.release_i, member.release_j, member.source_id = note.release_i, note.release_j, stroke.name
    span = end - start
    if not intact and VERTICAL * abs(span[2]) <= math.hypot(*span[:2]) <= min(TOLERANCE, LEAN * abs(span[2])):
        # It was meant to be plumb, so its section faces as a plumb one's would, whichever way it leans.
        member.angle = angle_towards(start, end, line_axes((0, 0, 0), (0, 0, span[2]), member.angle)[1])


def _area(maker: Maker, stroke: Stroke, skins: Skins | None) -> None:
    given = maker.roles[stroke.layer]
    upright = abs(unit(polygon_normal(stroke.points))[2]) < 0.5
    wall = given == "wall" if stroke.layer in maker.notes else upright
    note = stroke.note or ObjectNote(f"{'W' if wall else 'S'}{stroke.name}")
    thickness = maker.layer_thickness(stroke.layer) or (skins.thickness(stroke.points) if skins else None)
    area = maker.area(note.name, stroke.points, "wall" if wall else "slab", stroke.layer, thickness)
    area.angle, area.one_way, area.source_id = note.angle, note.one_way, stroke.name
    if given == "deck":
        maker.decks[area.name] = maker.layers[stroke.layer].angle


def _member_lines(maker: Maker) -> Array:
    return np.reshape([member_ends(maker.model, member) for member in maker.model.members.values()], (-1, 2, 3))


def _level_beams(maker: Maker) -> Iterator[Array]:
    """The lines of the beams at each level."""
    lines = _member_lines(maker)
    lines = lines[np.abs(lines[:, 0, 2] - lines[:, 1, 2]) < TOLERANCE]
    lines = lines[np.argsort(lines[:, 0, 2])]
    if len(lines):
        yield from np.split(lines, np.flatnonzero(np.diff(lines[:, 0, 2]) > TOLERANCE / 2 + SAME_LEVEL) + 1)


def _fill_floors(maker: Maker) -> None:
    outlines = [area_points(maker.model, area) for area in maker.model.areas.values()]
    for lines in _level_beams(maker):
        z = float(np.median(lines[:, :, 2]))
        here = [ring for ring in outlines if abs(ring[:, 2].max() - z) < TOLERANCE]
        if not any(np.ptp(ring[:, 2]) < TOLERANCE for ring in here):
            framing = [shapely.multipoints(points[:, :2]).convex_hull for points in (*lines, *here)]
            for floor in enclosed_floors(framing):
                maker.area("S", flat_rings(floor, z)[0], "slab", FILLED, None)


def _cut_openings(maker: Maker, strokes: list[Stroke]) -> None:
    openings = [stroke for stroke in strokes if len(stroke.points) > 2]
    unused = "Openings on {} are no outlines in the plane of a slab or wall, and cut nothing."
    for layer in sorted({stroke.layer for stroke in strokes} - {stroke.layer for stroke in openings}):
        maker.note("omitted", "entities_not_read", unused, layer)
    areas = list(maker.model.areas.values())
    planes = [Plane(area_points(maker.model, area)) for area in areas] if openings else []
    most = max((float(norm(np.ptp(s.points, axis=0))) for s in openings), default=0.0)
    centres = np.array([stroke.points.mean(axis=0) for stroke in openings])
    opening, area = within(centres, np.array([p.centre for p in planes]), [p.radius + most for p in planes])
    cuts: list[dict[str, Array]] = [{} for _ in openings]  # each opening's outline in the areas that it lies in
    for row, number in zip(opening.tolist(), area.tolist(), strict=True):
        plane = planes[number]
        local = plane.local(openings[row].points)
        if np.abs(local[:, 2]).max() < TOLERANCE and plane.shape.intersection(filled(local[:, :2])).area > TOUCH:
            cuts[row][areas[number].name] = plane.world(local[:, :2])
    for stroke, own in zip(openings, cuts, strict=True):
        if not own:
            maker.note("omitted", "entities_not_read", unused, stroke.layer)
        # An opening that we wrote names its area, and spares one that fills it or lies beside it.
        for name in [stroke.note.name] if stroke.note and stroke.note.name in own else own:
            maker.model.areas[name].openings.append([(x, y, z) for x, y, z in own[name].tolist()])


def _span_level_decks(maker: Maker) -> None:
    for lines in _level_beams(maker) if maker.decks else ():
        for name, angle in maker.decks.items():
            corners = area_points(maker.model, area := maker.model.areas[name])
            if np.ptp(corners[:, 2]) < TOLERANCE and abs(corners[0, 2] - lines[0, 0, 2]) < TOLERANCE:
                turn = span_angle(filled(corners[:, :2]), lines[:, :, :2], angle)
                area.one_way, area.angle = True, turn if polygon_normal(corners)[2] > 0 else -turn


def span_other_decks(maker: Maker) -> None:
    """Decks that slope, or have no level beams, span over their given direction or across the members in their plane.

    This follows the connecting, since a small move of one corner turns the axes of a gentle slope a long way.
    """
    members = _member_lines(maker)
    for name, given in maker.decks.items():
        area = maker.model.areas.get(name)
        if not area or (area.one_way and np.ptp(area_points(maker.model, area)[:, 2]) < TOUCH):
            continue
        corners, axes = area_points(maker.model, area), area_axes(maker.model, replace(area, angle=0.0))
        outline, lines = (corners - corners[0]) @ axes.T, (members - corners[0]) @ axes.T
        lines = lines[(np.abs(lines[:, :, 2]) < TOLERANCE).all(axis=1), :, :2]
        if given is not None:
            one, two, _ = axes @ np.cross((-math.sin(math.radians(given)), math.cos(math.radians(given)), 0), axes[2])
            area.one_way, area.angle = True, math.atan2(two, one)
        elif len(lines):
            area.one_way, area.angle = True, span_angle(filled(outline[:, :2]), lines, None)
