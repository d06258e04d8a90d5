"""Straight lines in plan: joining those that continue each other, the middle of pairs, and what they enclose."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
import shapely

from bridge.model.geometry import Array, Index
from bridge.model.graphs import groups
from bridge.topology.gathering import gathered
from bridge.topology.nearby import by_label, dot, norm, unit
from bridge.topology.planes import filled, polygons_of
from importers.dxf.drawing import Stroke

FINENESS = 0.001  # of a drawing, in metres
IN_LINE = 0.01
PARALLEL = 0.02  # a sine
NARROWEST = 0.05  # of a beam or wall that is drawn by its edges
WIDEST_PEN = 0.1  # a wider polyline shows the real width of a wall or beam
SHORTEST_SINGLE = 0.6  # a shorter line among pairs closes the end of one
PAIRED_SHARE = 0.5  # of a layer's length; with less, its lines are centre lines


class Run(NamedTuple):
    """A line in plan, with the width between the two edges that it was drawn by, or 0."""

    ends: Array
    width: float = 0.0


def left_of(directions: Array) -> Array:
    """Each direction in plan, turned a quarter anticlockwise."""
    return directions[..., ::-1] * (-1, 1)


def runs_of(strokes: Iterable[Stroke]) -> list[Run]:
    return [
        Run(np.array([start[:2], end[:2]]), stroke.width * (stroke.width >= WIDEST_PEN))
        for stroke in strokes
        if stroke.kind in ("line", "ring")
        for start, end in stroke.segments()
        if norm((end - start)[:2]) > IN_LINE
    ]


def _parallels(lines: Array, reach: float) -> tuple[Index, Index, Array, Array]:
    """Pairs of parallel lines within reach: both rows, the second's offset, and its stretch along the first."""
    shapes = shapely.linestrings(lines)
    a, b = shapely.STRtree(shapes).query(shapes, "dwithin", reach)
    along = unit(lines[:, 1] - lines[:, 0])
    across = left_of(along)
    keep = (a != b) & (np.abs(dot(across[a], along[b])) < PARALLEL)
    a, b = a[keep], b[keep]
    relative = lines[b] - lines[a, :1]
    return a, b, dot(relative, across[a, None]).mean(axis=1), np.sort(dot(relative, along[a, None]), axis=1)


def joined(runs: list[Run], gap: float) -> list[Run]:
    """Runs of one width that continue each other, across gaps up to `gap`, as one."""
    if not runs:
        return []
    lines, widths = np.array([run.ends for run in runs]), np.array([run.width for run in runs])
    a, b, offset, _ = _parallels(lines, gap)
    same = (np.abs(offset) < IN_LINE) & (np.abs(widths[a] - widths[b]) < IN_LINE)
    whole = []
    for rows in by_label(groups(len(runs), a[same], b[same])):
        points = lines[rows].reshape(-1, 2)
        stations = points @ (points[1] - points[0])
        whole.append(Run(points[[stations.argmin(), stations.argmax()]], float(widths[rows[0]])))
    return whole


def centre_lines(runs: list[Run], widest: float) -> tuple[list[Run], list[Run]]:
    """(centre lines, edges with no partner). Where most lines have no partner, all are centre lines already."""
    wide, edges = [run for run in runs if run.width], joined([run for run in runs if not run.width], IN_LINE)
    if not edges:
        return runs, []
    lines = np.array([run.ends for run in edges])
    lengths, along = norm(lines[:, 1] - lines[:, 0]), unit(lines[:, 1] - lines[:, 0])
    a, b, offset, stretch = _parallels(lines, widest)
    stretch = stretch.clip(0, lengths[a, None])
    beside = (np.abs(offset) >= NARROWEST) & (stretch[:, 1] - stretch[:, 0] > np.abs(offset))
    a, b, offset, stretch = a[beside], b[beside], offset[beside], stretch[beside]
    sides = {(int(row), round(float(gap), 2)) for row, gap in zip(a, offset, strict=True)}
    evenly_spaced = list({row for row, gap in sides if (row, -gap) in sides})  # joists, and not the edges of a beam
    used: dict[int, list[Array]] = defaultdict(list)
    found = []
    for row in np.argsort(np.abs(offset).round(3), kind="stable"):
        ends = lines[a[row], 0] + np.outer(stretch[row], along[a[row]])
        spans = {int(own): np.sort((ends - lines[own, 0]) @ along[own]) for own in (a[row], b[row])}
        if all(min(s[1], t[1]) - max(s[0], t[0]) < NARROWEST for own, s in spans.items() for t in used[own]):
            for own, span in spans.items():
                used[own].append(span)
            found.append(Run(ends + left_of(along[a[row]]) * offset[row] / 2, round(abs(float(offset[row])), 3)))
    paired = 2 * sum(float(norm(run.ends[1] - run.ends[0])) for run in found)
    if paired < PAIRED_SHARE * lengths.sum() or lengths[evenly_spaced].sum() > paired / 3:
        return runs, []
    most = max(run.width for run in found)
    single = []
    for own, line in enumerate(lines):
        stations = np.sort(np.concatenate([(0, lengths[own]), *used[own]])).reshape(-1, 2)
        least = max(SHORTEST_SINGLE, 1.5 * most) * (2 if used[own] else 1)
        single += [Run(line[0] + np.outer(free, along[own])) for free in stations if free[1] - free[0] > least]
    return wide + joined(found, 1.1 * most), single


def outlines(strokes: list[Stroke]) -> list[shapely.Polygon]:
    """The closed shapes among strokes, and those that their loose lines enclose."""
    closed = [filled(s.points[:, :2]) for s in strokes if s.kind in ("ring", "circle", "face", "fill")]
    lines = [run.ends for run in runs_of(s for s in strokes if s.kind == "line")]
    if lines:
        ends = np.reshape(lines, (-1, 2))
        ends = gathered(ends, 5 * FINENESS, np.arange(len(ends)) // 2, np.zeros(len(ends), np.intp))
        cells = shapely.polygonize(
            [shapely.union_all(shapely.linestrings(ends.reshape(-1, 2, 2)), grid_size=FINENESS / 100)]
        )
        closed.append(shapely.union_all(shapely.get_parts(cells)))
    return [part for shape in closed for part in polygons_of(shape, FINENESS**2)]
