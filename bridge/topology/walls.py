"""Joining walls to columns and to each other, in plan, so that each stays flat and upright."""

import numpy as np

from bridge.model.geometry import Array, Index, polygon_normal
from bridge.topology.columns import clearance
from bridge.topology.gathering import gathered
from bridge.topology.layout import TOUCH
from bridge.topology.nearby import (
    best_of_each,
    between,
    by_label,
    closest_approach,
    norm,
    off_line,
    points_near_lines,
    projection,
    unit,
)
from bridge.topology.sketch import LEAN, Plate, Sketch


def upright_plates(sketch: Sketch) -> list[Plate]:
    return [plate for plate in sketch.plates if plate.tilt > 1 - LEAN**2 / 2]


def trace(plate: Plate) -> Array:
    """The two ends of a wall in plan, with z = 0."""
    x, y, _ = unit(polygon_normal(plate.outline))
    along = unit(np.array((-y, x, 0.0)))
    middle = plate.outline.mean(axis=0) * (1, 1, 0)
    stations = (plate.outline - middle) @ along
    return middle + np.outer((stations.min(), stations.max()), along)


class _Plan:
    """The walls as lines in plan. `posts` holds both ends of every wall; those of wall w are 2w and 2w + 1."""

    def __init__(self, sketch: Sketch, walls: list[Plate]) -> None:
        self.tolerance = sketch.tolerance
        self.traces = np.array([trace(wall) for wall in walls])
        self.posts = self.traces.reshape(-1, 3)
        self.half = np.array([wall.half * sketch.solid for wall in walls])
        self.low, self.high = np.array([(w.outline[:, 2].min(), w.outline[:, 2].max()) for w in walls]).T
        self.fixed = np.zeros(len(self.posts), dtype=bool)

    def neighbours(self) -> tuple[Index, Index]:
        """(post, wall) wherever the end of one wall touches another."""
        reach = self.half + self.half.max() + self.tolerance
        post, wall, _, gap = points_near_lines(self.posts, self.traces[:, 0], self.traces[:, 1], 1.5 * reach)
        own = post // 2
        near = (own != wall) & (gap <= 1.5 * (self.half[own] + self.half[wall]) + self.tolerance)
        near &= (self.low[own] <= self.high[wall] + TOUCH) & (self.low[wall] <= self.high[own] + TOUCH)
        return post[near], wall[near]

    def place(self, posts: Index, places: Array) -> None:
        """Move posts, unless that would take half of a wall's length."""
        moved = self.posts.copy()
        moved[posts] = places
        spans, before = moved[1::2] - moved[::2], self.traces[:, 1] - self.traces[:, 0]
        sound = np.sum(spans * before, axis=1) > np.sum(before * before, axis=1) / 2
        self.posts[posts[sound[posts // 2]]] = places[sound[posts // 2]]


def join_walls(sketch: Sketch) -> None:
    if not (walls := upright_plates(sketch)):
        return
    plan = _Plan(sketch, walls)
    before = plan.traces.copy()
    _to_columns(sketch, plan)
    _into_line(plan)
    _to_crossing_walls(plan)
    owners = np.arange(len(plan.posts))
    plan.place(owners, gathered(plan.posts, sketch.tolerance, owners // 2, plan.fixed.astype(np.intp)))
    for wall, old, new in zip(walls, before, plan.traces, strict=True):
        margin = min(sketch.tolerance / float(norm(old[1] - old[0])), 0.1)
        sketch.reshape("walls_joined", wall, _carried(wall.outline, old, new, margin))
        wall.holes = [_carried(hole, old, new, margin) for hole in wall.holes]


def _carried(ring: Array, old: Array, new: Array, margin: float) -> Array:
    """Corners at a wall's ends go with those ends; the others drop square onto its new line."""
    flat = ring * (1, 1, 0)
    was, along = projection(flat, *old), projection(flat, *new).clip(0, 1)
    along = np.where(was < margin, 0.0, np.where(was > 1 - margin, 1.0, along))
    return between(new[0], new[1], along) + ring * (0, 0, 1)


def _to_columns(sketch: Sketch, plan: _Plan) -> None:
    columns = np.flatnonzero(sketch.plumb)
    centres = sketch.starts[columns] * (1, 1, 0)
    heights = sketch.heights[columns]
    reach = norm(sketch.halves[columns]) + plan.half.max() + plan.tolerance
    post, row, _, gap = points_near_lines(plan.posts, centres, centres, reach)
    wall = post // 2
    near = np.minimum(plan.high[wall], heights[row, 1]) - np.maximum(plan.low[wall], heights[row, 0]) > -TOUCH
    apart = clearance(sketch, columns[row], plan.posts[post]) if sketch.solid else gap
    near &= apart <= plan.tolerance
    start, stop = plan.traces[wall, 0], plan.traces[wall, 1]
    aside = off_line(centres[row], start, stop)
    near &= aside <= np.maximum(plan.tolerance, 2 * LEAN * norm(stop - start))
    best = best_of_each(post[near], gap[near])
    plan.place(post[near][best], centres[row[near][best]])
    plan.fixed[post[near]] = True


def _into_line(plan: _Plan) -> None:
    """A wall that stands on, or continues, a nearly parallel one takes its line: the lowest and longest leads."""
    post, wall = plan.neighbours()
    own = post // 2
    parallel = closest_approach(*plan.traces[own].swapaxes(0, 1), *plan.traces[wall].swapaxes(0, 1))[2]
    pairs = np.vstack([np.column_stack([own, wall])[parallel], np.column_stack([wall, own])[parallel]])
    held = plan.fixed.reshape(-1, 2).sum(axis=1)
    order = np.argsort(np.lexsort((-norm(plan.traces[:, 1] - plan.traces[:, 0]), plan.low, -held)))
    pairs = np.unique(pairs[order[pairs[:, 1]] < order[pairs[:, 0]]], axis=0)
    for rows in by_label(order[pairs[:, 0]]):
        follower = pairs[rows[0], 0]
        for leader in sorted(pairs[rows, 1], key=order.__getitem__):
            line, ends = plan.traces[leader], plan.traces[follower]
            places = between(line[0], line[1], projection(ends, *line))
            if norm(places - ends).max() <= max(plan.half[leader], plan.half[follower], plan.tolerance):
                free = ~plan.fixed[2 * follower : 2 * follower + 2]
                ends[free] = places[free]
                break


def _to_crossing_walls(plan: _Plan) -> None:
    """Lengthen or shorten each wall, along its own line, to the wall that it ends at."""
    post, wall = plan.neighbours()
    own = plan.traces[post // 2]
    along, _, parallel = closest_approach(own[:, 0], own[:, 1], plan.traces[wall, 0], plan.traces[wall, 1])
    places = between(own[:, 0], own[:, 1], along)
    gap = norm(places - plan.posts[post])
    near = ~parallel & ~plan.fixed[post] & (gap <= 2 * (plan.half[post // 2] + plan.half[wall]) + plan.tolerance)
    best = best_of_each(post[near], gap[near])
    plan.place(post[near][best], places[near][best])
    plan.fixed[post[near]] = True
