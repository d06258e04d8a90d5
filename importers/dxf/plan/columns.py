"""Columns in plan, drawn as outlines, circles, fills, symbols or points."""

import math
from dataclasses import dataclass
from itertools import chain

import numpy as np
import shapely

from bridge.files.names import fresh_names
from bridge.model import InputError, Section
from bridge.model.geometry import Array
from bridge.model.graphs import groups
from bridge.sections import from_turned_outline
from bridge.topology.nearby import by_label, norm, unit
from importers.dxf.drawing import Stroke
from importers.dxf.lines import FINENESS, Run, left_of, outlines
from importers.dxf.maker import Maker
from importers.dxf.sizes import circle, rectangle, size_name

SMALLEST, LARGEST = 0.05, 12.0  # of an outline's sides
LARGEST_SYMBOL = 1.5
SOLID = 0.97  # an outline that fills this share of the rectangle around it is that rectangle
WALL_RATIO, SHORTEST_WALL = 4.0, 1.2  # a longer and thinner outline is a wall


@dataclass
class Column:
    """`angle` is the direction of its depth, from X."""

    centre: Array
    shape: shapely.Geometry
    layer: str
    section: Section | None = None
    angle: float = 0.0


def read_columns(maker: Maker, layers: dict[str, list[Stroke]]) -> tuple[list[Column], list[tuple[str, Run]]]:
    """The columns, and the outlines that are long enough to be walls."""
    marks: list[tuple[shapely.Geometry, str, float]] = []
    for layer, strokes in layers.items():
        marks += [(shape, layer, 0.0) for shape in outlines(strokes)]
        marks += [(shape, layer, turn) for shape, turn in _symbols(strokes)]
        marks += [(shapely.Point(s.points[0, :2]), layer, s.turn) for s in strokes if s.kind == "point"]
    columns, walls = [], []
    for shape, layer, turn in _outermost(marks):
        if not isinstance(shape, shapely.Polygon):
            columns.append(Column(np.array(shape.envelope.centroid.coords[0]), shape, layer, angle=turn))
            continue
        short, long = sorted(_sides(shape), key=lambda side: (round(float(norm(side)), 3), abs(side[0])))
        width, depth = round(float(norm(short)), 4), round(float(norm(long)), 4)
        centre, solid = np.array(shape.centroid.coords[0]), shape.area > SOLID * width * depth
        if not SMALLEST <= width <= depth <= LARGEST:
            maker.note("omitted", "not_columns", "Outlines on {} that are no column's size were left out.", layer)
        elif solid and depth > max(WALL_RATIO * width, SHORTEST_WALL):
            walls.append((layer, Run(centre + np.outer((-0.5, 0.5), long), width)))
            message = "Outlines on {} that are over four times as long as they are thick were taken as walls."
            maker.note("assumed", "columns_as_walls", message, layer)
        else:
            angle = math.atan2(long[1], long[0]) % math.pi
            section, turned = _section(shape, centre, angle, (width, depth), maker)
            columns.append(Column(centre, shape, layer, section, angle + turned))
    return sorted(columns, key=lambda column: column.centre.round(1).tolist()[::-1]), walls


def _sides(shape: shapely.Polygon) -> Array:
    """Two sides of the smallest rectangle around an outline; shapely's is a millimetre out at map coordinates."""
    hull = np.array(shape.convex_hull.exterior.coords)
    along = unit(np.diff(hull, axis=0))
    axes = np.stack([along, left_of(along)], axis=1)
    sizes = np.ptp(axes @ (hull - hull[0]).T, axis=2)
    best = sizes.prod(axis=1).argmin()
    return axes[best] * sizes[best, :, None]


def _section(
    shape: shapely.Polygon, centre: Array, angle: float, size: tuple[float, float], maker: Maker
) -> tuple[Section | None, float]:
    width, depth = size
    if shape.area > SOLID * width * depth:
        return rectangle(width, depth, maker.imperial), 0.0
    radii = norm(np.array(shape.exterior.coords) - centre)
    if len(radii) > 8 and np.ptp(radii) < 0.03 * radii.max() and not shape.interiors:
        return circle(round(2 * float(radii.max()), 4), maker.imperial), -angle
    cos, sin = math.cos(angle), math.sin(angle)
    rings = [
        [(x3, x2) for x3, x2 in ((np.array(ring.coords[:-1]) - centre) @ ((-sin, cos), (cos, sin))).tolist()]
        for ring in (shape.exterior, *shape.interiors)
    ]
    try:
        section, turned = from_turned_outline("outline", rings[0], rings[1:])
    except InputError:
        return None, 0.0
    stem = f"{section.shape} {size_name(maker.imperial, width, depth)}"
    for name in chain([stem], fresh_names(f"{stem} ", (), 2)):
        section.name = name
        known = maker.model.sections.setdefault(name, section)
        theirs, ours = ((s.area, s.i33, s.i22, s.i23) for s in (known, section))
        if np.allclose(theirs, ours, rtol=0.005, atol=1e-9):
            break
    return section, turned


def _symbols(strokes: list[Stroke]) -> list[tuple[shapely.Geometry, float]]:
    """Small figures of touching lines, such as a cross or an H, each with the rotation of its block."""
    lines = [stroke for stroke in strokes if stroke.kind == "line"]
    shapes = [shapely.LineString(stroke.points[:, :2]) for stroke in lines]
    touching = shapely.STRtree(shapes).query(shapes, "dwithin", 10 * FINENESS) if shapes else ((), ())
    figures = [
        (shapely.MultiLineString([shapes[row] for row in rows]), lines[rows[0]].turn)
        for rows in by_label(groups(len(shapes), *touching))
        if len(rows) > 1 or len(lines[rows[0]].points) > 3
    ]
    return [(shape, turn) for shape, turn in figures if 2 * shapely.minimum_bounding_radius(shape) < LARGEST_SYMBOL]


def _outermost(marks: list[tuple[shapely.Geometry, str, float]]) -> list[tuple[shapely.Geometry, str, float]]:
    """One mark for each column: its outline, and not also its hatch, its cross or its point."""
    marks = sorted(marks, key=lambda mark: -round(mark[0].area, 6))
    hulls = [shape.convex_hull for shape, _, _ in marks]
    if not hulls:
        return []
    inner, outer = shapely.STRtree(hulls).query(shapely.centroid(hulls), "dwithin", 10 * FINENESS)
    huge = 2 * shapely.minimum_bounding_radius(hulls) > LARGEST
    hidden = set(inner[(outer < inner) & ~huge[outer]].tolist())
    return [mark for row, mark in enumerate(marks) if row not in hidden]
