"""Setting columns plumb and in line, and bringing other members to their centres."""

import numpy as np

from bridge.model.geometry import Array, Index
from bridge.model.graphs import groups
from bridge.topology.gathering import middles
from bridge.topology.layout import TOUCH
from bridge.topology.nearby import (
    best_of_each,
    between,
    closest_approach,
    dot,
    norm,
    passing_lines,
    points_near_lines,
    within,
)
from bridge.topology.sketch import FIRM, LEAN, Sketch
from bridge.topology.stories import LEAST_SHARE, LOWEST_STORY


def align_columns(sketch: Sketch) -> None:
    """Give one place in plan to each stack of columns that stand on one another."""
    spans = sketch.stops - sketch.starts
    columns = np.flatnonzero(norm(spans[:, :2]) <= np.minimum(sketch.tolerance, LEAN * np.abs(spans[:, 2])))
    rising = (spans[columns, 2] > 0).astype(np.intp)
    feet, heads = sketch.xyz[sketch.ends[columns, 1 - rising]], sketch.xyz[sketch.ends[columns, rising]]
    size = sketch.halves[columns].max(axis=1, initial=0.0) * sketch.solid
    upper, lower = within(feet, heads, size + size.max(initial=0.0) + sketch.tolerance)
    apart = np.minimum(clearance(sketch, columns[lower], feet[upper]), clearance(sketch, columns[upper], heads[lower]))
    offset = feet[upper] - heads[lower]
    stands = (norm(offset[:, :2]) <= sketch.slack[columns[upper]]) | (sketch.solid & (apart < TOUCH))
    stands &= (upper != lower) & (np.abs(offset[:, 2]) <= np.maximum(sketch.tolerance, size[lower]))
    upper, lower, offset = upper[stands], lower[stands], offset[stands]
    for side in (0, 1):  # one column stands on one: twins on a shared pier keep their places
        best = best_of_each((upper, lower)[side], norm(offset))
        upper, lower, offset = upper[best], lower[best], offset[best]
    stacks = np.repeat(groups(len(columns), upper, lower), 2)
    joints = sketch.ends[columns].ravel()
    places = sketch.xyz[joints]
    places[:, :2] = middles(places[:, :2], stacks, np.zeros_like(stacks))
    sketch.move("columns_aligned", joints, places)


def clearance(sketch: Sketch, columns: Index, points: Array) -> Array:
    """How far each point is, in plan, from the face of a column."""
    across = np.abs(dot(sketch.axes[columns, 1:, :2], (points - sketch.starts[columns])[:, None, :2]))
    return norm(np.maximum(across - sketch.halves[columns], 0.0))


def columns_near(sketch: Sketch, points: Array, margin: Array, rise: Array) -> tuple[Index, Index]:
    """(point, column) for the nearest column whose face is within `margin`, and whose end within `rise`."""
    columns = np.flatnonzero(sketch.plumb)
    reach = norm(sketch.halves[columns]) + margin.max(initial=0.0) + rise.max(initial=0.0)
    hits = points_near_lines(points, sketch.starts[columns], sketch.stops[columns], reach)
    point, column = hits.point, columns[hits.line]
    beyond = np.abs(between(sketch.starts[column], sketch.stops[column], hits.along) - points[point])[:, 2]
    near = (clearance(sketch, column, points[point]) <= margin[point]) & (beyond <= rise[point])
    best = best_of_each(point[near], hits.gap[near])
    return point[near][best], column[near][best]


def cut_at_columns(sketch: Sketch) -> None:
    """Cut the beams that run over, through or against a column, so that each span can reach its centre."""
    plumb, size = sketch.plumb, norm(sketch.halves) * sketch.solid
    everything = np.arange(len(plumb))
    overshoot = np.where(plumb, sketch.extent(everything, (0, 0, 1))[~plumb].max(initial=0.0) * sketch.solid, 0.0)
    lengthen = sketch.axes[:, 0] * ((overshoot + sketch.tolerance) * plumb)[:, None]
    a, b, s, t, gap = passing_lines(sketch.starts - lengthen, sketch.stops + lengthen, size + sketch.tolerance / 2)
    column, beam, along = np.where(plumb[a], a, b), np.where(plumb[a], b, a), np.where(plumb[a], t, s)
    places = between(sketch.starts[beam], sketch.stops[beam], along)
    heights = sketch.heights[column]
    beyond = np.maximum(heights[:, 0] - places[:, 2], places[:, 2] - heights[:, 1])
    touching = clearance(sketch, column, places) <= sketch.halves[beam, 1] + TOUCH
    real = (plumb[a] != plumb[b]) & ~sketch.having("brace")[beam]
    real &= (gap <= sketch.slack[beam]) | (touching & sketch.solid)
    real &= beyond <= sketch.extent(beam, (0, 0, 1)) * sketch.solid + sketch.slack[column]
    # A post or a web member that meets a beam's axis is joined already, and ends no span.
    real &= (gap > TOUCH / 2) | (heights[:, 0] < places[:, 2] - LOWEST_STORY)
    for end in (sketch.starts, sketch.stops):  # such an end goes to the column itself
        clear = clearance(sketch, column, end[beam]) > sketch.slack[beam] + sketch.halves[beam, 1]
        real &= clear if sketch.solid else norm(end[beam] - places) > sketch.slack[beam]
    beam, places = beam[real], places[real]
    first, second = within(places, places, sketch.tolerance)
    same = beam[first] == beam[second]
    distinct = np.unique(groups(len(beam), first[same], second[same]), return_index=True)[1]
    level = sketch.level[beam[distinct]]
    joints = sketch.add(places[distinct])
    sketch.height_rank[joints[level]] = FIRM
    sketch.note("beams_split", "Beams that pass a column were split there", sketch.cut(beam[distinct], joints))


def bring_to_columns(sketch: Sketch) -> None:
    plumb, dangling = sketch.plumb, sketch.dangling()
    sketch.plan_rank[sketch.ends[plumb]] = FIRM
    joints = np.setdiff1d(sketch.ends[~plumb], sketch.ends[plumb])
    member = np.zeros(len(sketch.xyz), np.intp)
    for rows in (np.flatnonzero(~sketch.level), np.flatnonzero(sketch.level)):
        member[sketch.ends[rows]] = rows[:, None]
    sized = (dangling | sketch.solid)[joints]
    slack = sketch.at_joints(sketch.slack)[joints]
    rise = slack + sketch.extent(member[joints], (0, 0, 1)) * sized
    point, column = columns_near(
        sketch, sketch.xyz[joints], slack + sketch.halves[member[joints], 1] * sketch.solid, rise
    )
    gap = norm((sketch.xyz[joints[point]] - sketch.starts[column])[:, :2])
    near = sized[point] | (gap <= slack[point])
    joints, column, gap = joints[point[near]], column[near], gap[near]

    # Of a short member's two ends, only the nearer goes to the column.
    centres, gaps = sketch.xyz[:, :2].copy(), np.zeros(len(sketch.xyz))
    centres[joints], gaps[joints] = sketch.starts[column, :2], gap
    lost = ~plumb & (norm(centres[sketch.ends[:, 0]] - centres[sketch.ends[:, 1]]) < TOUCH)
    farther = sketch.ends[lost, gaps[sketch.ends[lost]].argmax(axis=1)]
    kept = ~np.isin(joints, farther)
    joints, column = joints[kept], column[kept]

    own = member[joints]
    lines = sketch.starts[column], sketch.stops[column], sketch.starts[own], sketch.stops[own]
    along, _, parallel = closest_approach(*lines)
    places = between(lines[0], lines[1], along.clip(0, 1))
    stays = parallel | sketch.level[own] | (norm(places - sketch.xyz[joints]) > 3 * gap[kept] + TOUCH)
    places[:, 2] = np.where(stays | ~sketch.having("brace")[own], sketch.xyz[joints, 2], places[:, 2])
    sketch.move("moved_to_column", joints, places)
    sketch.plan_rank[joints] = FIRM
    _weld_along_columns(sketch)


def _weld_along_columns(sketch: Sketch) -> None:
    """Joints on one column line become one where they lie within the depth of what meets there."""
    joints = np.flatnonzero(sketch.plan_rank == FIRM)
    depth = sketch.at_joints(np.where(sketch.plumb, 0.0, sketch.halves[:, 0]))
    depth = np.where(sketch.solid | sketch.dangling(), depth, 0.0)[joints]
    slack = sketch.at_joints(sketch.slack)[joints]
    a, b = within(sketch.xyz[joints], sketch.xyz[joints], 2 * depth + slack)
    offset = sketch.xyz[joints[a]] - sketch.xyz[joints[b]]
    floors = (sketch.height_rank[joints[a]] == FIRM) & (sketch.height_rank[joints[b]] == FIRM)
    reach = np.maximum(slack[a], slack[b]) + np.where(floors, 0.0, depth[a] + depth[b])
    near = (norm(offset[:, :2]) < TOUCH) & (np.abs(offset[:, 2]) <= reach)
    sketch.weld("moved_to_column", joints[a[near]], joints[b[near]])


def cut_at_floors(sketch: Sketch) -> None:
    """Cut columns where a beam or slab of one of the floors meets them."""
    heights, rows = np.unique(sketch.starts[sketch.level, 2].round(6), return_inverse=True)
    amounts = np.bincount(rows, sketch.lengths[sketch.level], len(heights))
    slabs = [plate.outline[0, 2] for plate in sketch.plates if plate.level]
    floors = np.union1d(heights[amounts >= LEAST_SHARE * amounts.max(initial=0.0)], slabs)
    columns = np.flatnonzero(sketch.plumb)
    joints = np.flatnonzero(np.abs(sketch.xyz[:, 2, None] - floors).min(axis=1, initial=np.inf) < TOUCH)
    hits = points_near_lines(sketch.xyz[joints], sketch.starts[columns], sketch.stops[columns], TOUCH)
    column = columns[hits.line]
    inside = np.minimum(hits.along, 1 - hits.along) * sketch.lengths[column] > sketch.tolerance
    names = sketch.cut(column[inside], joints[hits.point[inside]])
    sketch.note("columns_split", "Columns that pass a floor were split there", names)
