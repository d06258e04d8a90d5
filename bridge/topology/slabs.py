"""Bringing the edges of slabs to the beams, walls and columns that carry them."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np
import shapely
from msgspec.structs import replace

from bridge.files.names import fresh_names
from bridge.model.geometry import Array, Index, polygon_normal
from bridge.topology.columns import clearance, columns_near
from bridge.topology.gathering import gathered
from bridge.topology.layout import TOUCH
from bridge.topology.nearby import (
    PARALLEL,
    best_of_each,
    between,
    by_label,
    closest_approach,
    norm,
    off_line,
    points_near_lines,
    projection,
    unit,
    within,
)
from bridge.topology.planes import filled, flat_rings, polygons_of
from bridge.topology.sketch import Plate, Sketch
from bridge.topology.walls import trace, upright_plates

CODE = "slab_edges_moved"
UP = (0, 0, 1)
SLIVER = 0.01  # m²
HAIR = TOUCH / 10


class _Guides(NamedTuple):
    """Beams and walls at the slabs' levels: their lines now and as drawn, and half the width of each."""

    lines: Array
    drawn: Array
    halves: Array


class _Edges:
    """The corners of all level slabs and their openings. Edge k runs from corner k to corner `after[k]`."""

    def __init__(self, slabs: list[Plate]) -> None:
        rings = [(number, ring) for number, slab in enumerate(slabs) for ring in (slab.outline, *slab.holes)]
        counts = [len(ring) for _, ring in rings]
        self.xyz = np.vstack([ring for _, ring in rings])
        self.ring = np.repeat(np.arange(len(rings)), counts)
        self.slab = np.repeat([number for number, _ in rings], counts)
        self.after = np.concatenate([np.roll(rows, -1) for rows in by_label(self.ring)])
        self.before = np.argsort(self.after)
        hole = np.array([ring is not slabs[number].outline for number, ring in rings])
        turning = np.array([polygon_normal(ring)[2] > 0 for _, ring in rings])
        self.left = np.repeat(np.where(turning != hole, 1.0, -1.0), counts)  # 1 where the slab is left of its edge


def fit_slabs(sketch: Sketch) -> Array:
    """Move slab edges. Gives the places at which columns pass through slabs, which need a joint."""
    walls = upright_plates(sketch)
    slabs = [plate for plate in sketch.plates if plate.level]
    corners = np.vstack([sketch.xyz[np.unique(sketch.ends)], *(wall.outline for wall in walls)])
    _fit_ramps(sketch, {id(plate) for plate in (*walls, *slabs)}, corners)
    if not slabs:
        return np.zeros((0, 3))
    heights = np.unique([slab.outline[0, 2] for slab in slabs])
    guides = _guides(sketch, walls, heights)
    posts, columns = _posts(sketch, heights)
    joints = np.unique(np.vstack([corners, guides.lines.reshape(-1, 3), posts]).round(9), axis=0)
    edges = _Edges(slabs)
    places, guided = _on_guides(edges, guides, guides.halves + sketch.tolerance)
    if sketch.solid:
        _to_column_centres(sketch, edges, places, guided)
    places = _on_joints(places, edges.slab, joints, sketch.tolerance)
    places[:, 2] = edges.xyz[:, 2]
    added = _passing_joints(sketch, edges, places, joints, guides, (posts, columns))
    moves = norm(places - edges.xyz)
    for slab, rows in zip(slabs, by_label(edges.slab), strict=True):
        most = max([moves[rows].max(), *(gap for row in rows for _, gap in added.get(row, ()))])
        if most > HAIR:
            sketch.record(CODE, slab.area.name, float(most))
            rings = [
                np.array([p for row in rows[own] for p in (places[row], *(joint for joint, _ in added.get(row, ())))])
                for own in by_label(edges.ring[rows])
            ]
            _redraw(sketch, slab, rings)
    return _pierced([plate for plate in sketch.plates if plate.level], posts)


def _fit_ramps(sketch: Sketch, placed: set[int], corners: Array) -> None:
    if ramps := [plate for plate in sketch.plates if id(plate) not in placed]:
        owners = np.repeat(np.arange(len(ramps)), [len(ramp.outline) for ramp in ramps])
        reach = np.array([2 * ramp.half * sketch.solid for ramp in ramps])[owners]
        places = _on_joints(np.vstack([ramp.outline for ramp in ramps]), owners, corners, sketch.tolerance, reach)
        for ramp, rows in zip(ramps, by_label(owners), strict=True):
            sketch.reshape(CODE, ramp, places[rows])


def _guides(sketch: Sketch, walls: list[Plate], heights: Array) -> _Guides:
    beams = np.flatnonzero(sketch.level & ~sketch.having("brace"))
    lines, halves = (
        list(sketch.xyz[sketch.ends[beams]]),
        list(sketch.extent(beams, np.cross(sketch.axes[beams, 0], UP))),
    )
    for wall in walls:
        z = wall.outline[:, 2]
        for height in heights[(heights > z.min() - TOUCH) & (heights < z.max() + TOUCH)]:
            lines.append(trace(wall) + np.array((0, 0, height)))
            halves.append(wall.half)
    now = np.reshape(lines, (-1, 2, 3))
    drawn = now.copy()
    if sketch.solid:
        start, stop = sketch.drawn[beams, :1, :2], sketch.drawn[beams, 1:, :2]
        drawn[: len(beams), :, :2] = between(start, stop, projection(now[: len(beams), :, :2], start, stop))
    return _Guides(now, drawn, np.array(halves, dtype=float) * sketch.solid)


def _posts(sketch: Sketch, heights: Array) -> tuple[Array, Index]:
    """Where columns meet the slabs' levels, and the column at each place."""
    columns = np.flatnonzero(sketch.plumb)
    z = sketch.heights[columns]
    row, level = np.nonzero((z[:, :1] - TOUCH < heights) & (heights < z[:, 1:] + TOUCH))
    return np.column_stack([sketch.starts[columns[row], :2], heights[level]]), columns[row]


def _on_guides(edges: _Edges, guides: _Guides, reach: Array) -> tuple[Array, Index]:
    """Each corner, once its edges lie on the beams and walls that they run along; and the corners that do."""
    places, drawn = edges.xyz.copy(), guides.drawn
    corner, guide, _, _ = points_near_lines(places, drawn[:, 0], drawn[:, 1], 1.5 * reach + 2 * reach.max(initial=0.0))
    start, stop, point = drawn[guide, 0], drawn[guide, 1], places[corner]
    aside = off_line(point, start, stop)
    chosen = np.full((2, len(places)), -1)
    for side, others in enumerate((edges.before, edges.after)):
        far = edges.xyz[others[corner]]
        stretch = np.sort([projection(start, point, far), projection(stop, point, far)], axis=0).clip(0, 1)
        fits = norm(np.cross(unit(far - point), unit(stop - start))) < PARALLEL
        fits &= (aside <= reach[guide]) & (
            stretch[1] - stretch[0] > np.minimum(reach[guide] / norm(far - point).clip(TOUCH), 0.5)
        )
        fits &= np.abs(start - point)[:, 2] < TOUCH
        best = np.flatnonzero(fits)[best_of_each(corner[fits], stretch[0][fits].round(3), aside[fits])]
        chosen[side, corner[best]] = guide[best]
    rows = np.flatnonzero(chosen.max(axis=0) >= 0)
    one, other = (guides.lines[np.where(own < 0, chosen.max(axis=0), own)[rows]] for own in chosen)
    along, _, parallel = closest_approach(one[:, 0], one[:, 1], other[:, 0], other[:, 1])
    square = projection(places[rows], one[:, 0], one[:, 1])
    parallel |= np.abs(along - square) * norm(one[:, 1] - one[:, 0]) > 3 * reach.max(initial=0.0)
    places[rows] = between(one[:, 0], one[:, 1], np.where(parallel, square, along))
    return places, rows


def _to_column_centres(sketch: Sketch, edges: _Edges, places: Array, guided: Index) -> None:
    """A corner in a column goes to its centre if it follows a beam, or if the slab is cut around the column."""
    margin = np.full(len(places), sketch.tolerance)
    corner, column = columns_near(sketch, edges.xyz, margin, np.full(len(places), TOUCH))
    centre, here, left = sketch.starts[column], edges.xyz[corner], edges.left[corner]
    arriving, leaving = unit(here - edges.xyz[edges.before[corner]]), unit(edges.xyz[edges.after[corner]] - here)
    notch = np.cross(arriving, leaving)[:, 2] * left < -PARALLEL
    for direction in (arriving, leaving):
        notch &= np.cross(direction, centre - here)[:, 2] * left < TOUCH
    goes = notch | np.isin(corner, guided)
    places[corner[goes], :2] = centre[goes, :2]


def _on_joints(places: Array, owners: Index, joints: Array, tolerance: float, reach: Array | float = 0.0) -> Array:
    """Corners go to the joints that they nearly meet, and the rest to each other."""
    joint, corner = within(joints, places, tolerance + reach)
    best = best_of_each(corner, norm(joints[joint] - places[corner]))
    places, ranks = places.copy(), np.zeros(len(places), np.intp)
    places[corner[best]], ranks[corner[best]] = joints[joint[best]], 1
    return np.where(ranks[:, None], places, gathered(places, tolerance, owners, ranks))


def _passing_joints(
    sketch: Sketch, edges: _Edges, places: Array, joints: Array, guides: _Guides, posts: tuple[Array, Index]
) -> dict[int, list[tuple[Array, float]]]:
    """For each edge that just misses a joint, all the joints that it must pass through, with their distances."""
    starts, stops = places, places[edges.after]
    lengths = norm(stops - starts)
    hits = points_near_lines(joints, starts, stops, np.minimum(sketch.tolerance, lengths / 10))
    found = [(joints[hits.point], hits.line)]
    if sketch.solid:
        found += [_ends_of_guides(sketch, edges, guides), _columns_outside(sketch, edges, *posts)]
    points, edge = np.vstack([own for own, _ in found]), np.concatenate([own for _, own in found])
    along = projection(points, starts[edge], stops[edge])
    gap = norm(between(starts[edge], stops[edge], along.clip(0, 1)) - points)
    inside = (np.minimum(along, 1 - along) * lengths[edge] > TOUCH) & (np.abs(points - starts[edge])[:, 2] < TOUCH)
    # A joint goes into the one nearest edge of an outline, and into none if it is already a corner.
    keys = np.vstack([np.column_stack([places, edges.ring]), np.column_stack([points, edges.ring[edge]])])
    spots = np.unique(keys.round(5), axis=0, return_inverse=True)[1].ravel()
    rows = np.flatnonzero(inside & ~np.isin(spots[len(places) :], spots[: len(places)]))
    rows = rows[best_of_each(spots[len(places) :][rows], gap[rows])]
    rows = rows[np.isin(edge[rows], edge[rows][gap[rows] > TOUCH / 2])]
    added = defaultdict(list)
    for row in rows[np.argsort(along[rows])]:
        added[int(edge[row])].append((points[row], float(gap[row])))
    return added


def _ends_of_guides(sketch: Sketch, edges: _Edges, guides: _Guides) -> tuple[Array, Index]:
    """The ends of the beams and walls that were drawn along each edge."""
    starts, stops, reach = edges.xyz, edges.xyz[edges.after], guides.halves + sketch.tolerance
    end, edge, _, gap = points_near_lines(guides.drawn.reshape(-1, 3), starts, stops, reach.max(initial=0.0))
    guide = guides.drawn[end // 2]
    beside = norm(np.cross(unit(guide[:, 1] - guide[:, 0]), unit(stops - starts)[edge])) < PARALLEL
    beside &= (gap <= reach[end // 2]) & (norm(stops - starts)[edge] > 4 * reach[end // 2])
    return guides.lines.reshape(-1, 3)[end[beside]], edge[beside]


def _columns_outside(sketch: Sketch, edges: _Edges, posts: Array, columns: Index) -> tuple[Array, Index]:
    """The centres of the columns that each edge touches and does not cover."""
    starts, stops = edges.xyz, edges.xyz[edges.after]
    reach = norm(sketch.halves[columns]).max(initial=0.0) + sketch.tolerance
    post, edge, along, _ = points_near_lines(posts, starts, stops, reach)
    outside = np.cross((stops - starts)[edge], posts[post] - starts[edge])[:, 2] * edges.left[edge] < 0
    touching = clearance(sketch, columns[post], between(starts[edge], stops[edge], along)) <= sketch.tolerance
    return posts[post[outside & touching]], edge[outside & touching]


def _redraw(sketch: Sketch, slab: Plate, rings: list[Array]) -> None:
    """Give a slab its new outline; one that has come apart becomes several."""
    z, upward = slab.outline[0, 2], polygon_normal(slab.outline)[2] > 0
    shape = filled(rings[0][:, :2], [ring[:, :2] for ring in rings[1:]])
    if len(rings) > 1 or len(rings[0]) > 4:  # a strip whose two edges went to one beam is left as a hairline
        opened = shape.buffer(-HAIR, join_style="mitre").buffer(HAIR, join_style="mitre")
        shape = opened if opened.length < shape.length - 10 * TOUCH and opened.area > shape.area / 2 else shape
    parts = sorted(polygons_of(shape, min(SLIVER, shape.area / 2)), key=lambda part: -part.area)
    names = fresh_names(f"{slab.area.name}-", sketch.model.areas, 2)
    for number, part in enumerate(parts):
        part = shapely.orient_polygons(part.simplify(1e-6), exterior_cw=not upward)
        outline, *holes = flat_rings(part, z)
        if number:
            sketch.plates.append(Plate(replace(slab.area, name=next(names)), outline, holes, slab.half))
        else:
            slab.outline, slab.holes = outline, holes


def _pierced(slabs: list[Plate], posts: Array) -> Array:
    inside = np.zeros(len(posts), dtype=bool)
    shapes = defaultdict(list)
    for slab in slabs:
        shapes[slab.outline[0, 2]].append(filled(slab.outline[:, :2], [hole[:, :2] for hole in slab.holes]))
    for z, own in shapes.items():
        rows = np.flatnonzero(posts[:, 2] == z)
        inside[rows[shapely.STRtree(own).query(shapely.points(posts[rows, :2]), "dwithin", TOUCH)[0]]] = True
    return posts[inside]
