"""One area being meshed.

Nodes go first where lines meet, then along those lines, and only last inside. Every area takes up the nodes that its
neighbours have put on it, so the meshes fit each other and the frames.
"""

from bisect import bisect, insort
from itertools import pairwise

import numpy as np
import shapely
from scipy.spatial import cKDTree

from bridge.analysis.arrays import points_on_lines
from bridge.analysis.cells import cells, cross
from bridge.analysis.nodes import Nodes, new_places
from bridge.loads.floors.carry import area_region
from bridge.loads.floors.framing import Plane
from bridge.loads.floors.two_way import rings
from bridge.model import Area, Model
from bridge.model.geometry import JOINED, Array, Index, Mask, area_points, polygon_normal

# The least gaps between grid lines, in mesh sizes: for one that runs along a line, and for one through a node.
LINE_GAP = 0.1
NODE_GAP = 0.3
COARSE = 1.25  # metres; a larger mesh size does not widen those gaps


class Patch:
    """`joinable` marks the joints that an area may be attached to. Its `lines` [line, 2, 3] are kept by the mesh."""

    def __init__(self, model: Model, area: Area, nodes: Nodes, joinable: Mask, size: float) -> None:
        self.area, self.nodes, self.joinable, self.size = area, nodes, joinable, size
        self.scale = min(size, COARSE)
        self.outline = area_points(model, area)
        self.plane = _plane(self.outline)
        self.region = area_region(model, area, self.plane)
        self.padded = self.region.buffer(JOINED, join_style="mitre", mitre_limit=2)
        shapely.prepare([self.region, self.padded])
        self.low = self.outline.min(axis=0) - 2 * self.plane.tolerance
        self.high = self.outline.max(axis=0) + 2 * self.plane.tolerance
        loops = [self._spatial(np.array(ring)) for ring in rings(self.region)]
        self.edges = np.concatenate([np.zeros((0, 2, 3)), *(np.stack([a, np.roll(a, -1, axis=0)], 1) for a in loops)])
        self.lines = self.edges
        self.grid = [np.zeros(0), np.zeros(0)]
        self._own = nodes.rows(area.nodes)

    def meet(self, members: Array, neighbours: list["Patch"], levels: Array) -> None:
        """Keep the members, the other areas and the story levels that lie on it, with a node wherever lines meet."""
        heights = self.plane.height(members)
        flat = abs(heights) < self.plane.tolerance
        through = ~flat.any(axis=1) & (heights[:, 0] * heights[:, 1] < 0)
        found = [self.edges, members[flat.all(axis=1)], *(other.cut_by(self.plane) for other in neighbours)]
        if self.area.role == "wall":
            inside = levels[(levels > self.low[2] + 0.05) & (levels < self.high[2] - 0.05)]
            found += [self.cut_by(Plane(np.array([0, 0, z]), np.array([0, 0, 1.0]), JOINED)) for z in inside]
        lines = np.concatenate(found)
        lines = lines[np.linalg.norm(lines[:, 1] - lines[:, 0], axis=1) > JOINED]
        self.lines = lines[shapely.intersects(self.padded, shapely.linestrings(self.plane.flat(lines)))]
        pierced = _where_zero(members[through], heights[through])
        self._add(np.concatenate([self.lines.reshape(-1, 3), self._crossings(), pierced]))

    def cut_by(self, plane: Plane) -> Array:
        """The lines in which it touches or passes through a plane."""
        heights = plane.height(self.edges)
        heights[abs(heights) < plane.tolerance] = 0.0
        through = (heights[:, 0] < 0) != (heights[:, 1] < 0)
        if not through.any() or heights.max() <= 0:
            return self.edges[~heights.any(axis=1)]
        points = _where_zero(self.edges[through], heights[through])
        return points[np.argsort(points[:, np.ptp(points, axis=0).argmax()])].reshape(-1, 2, 3)

    def divide_lines(self, first_soft: int) -> None:
        """Lay the grid, and put nodes along the lines. Nodes from row `first_soft` on came from dividing lines."""
        rows, flat = self._present()
        pieces = self._pieces(flat)
        ends = flat[pieces]
        run = abs(ends[:, 1] - ends[:, 0])
        along = [run[:, 1 - axis] < JOINED for axis in (0, 1)]
        for axis in (0, 1):
            marks = np.union1d(np.flatnonzero(rows < first_soft), pieces[along[axis]])
            self.grid[axis] = self._grid(flat[:, axis], ends[along[1 - axis], 0, axis], flat[marks, axis])
        added = [np.zeros((0, 3))]
        for number, (start, end) in enumerate(self.nodes.xyz[rows[pieces]]):
            axis = 0 if along[0][number] else 1
            if not along[axis][number]:
                count = int(np.ceil(np.hypot(*run[number]) / self.size - 1e-6))
                fractions = np.arange(1, count) / count
            else:
                fractions = self._grid_fractions(self.grid[axis], *ends[number, :, axis])
            if len(fractions):
                added.append(start + fractions[:, None] * (end - start))
        self._add(np.concatenate(added))

    def fill(self) -> Index:
        """Add the inner nodes; returns the corners of its cells."""
        rows, flat = self._present()
        if len(rows) < 3:
            return np.zeros((0, 4), np.intp)
        pieces = self._pieces(flat)
        inner = self._inner_points(flat, flat[pieces])
        heights = self.plane.height(self.nodes.xyz[rows]) if self.plane.tolerance > JOINED + 1e-9 else None
        points = self.plane.origin + inner @ self.plane.axes
        if heights is not None and len(inner):
            nearness = np.linalg.norm(inner[:, None] - flat, axis=2) ** -3
            points += np.outer(nearness @ heights / nearness.sum(axis=1), self.plane.normal)
        rows = np.concatenate([rows, self.nodes.add(points)])
        return rows[cells(np.vstack([flat, inner]), pieces, self.region)]

    def _spatial(self, flat: Array) -> Array:
        """Points in space; those at its corners are the corners themselves, which may be off the mean plane."""
        gaps = np.linalg.norm(flat[:, None] - self.plane.flat(self.outline), axis=2)
        at_corner = gaps.min(axis=1, keepdims=True) < 1e-6
        return np.where(at_corner, self.outline[gaps.argmin(axis=1)], self.plane.origin + flat @ self.plane.axes)

    def _crossings(self) -> Array:
        flat = self.plane.flat(self.lines)
        strings = shapely.linestrings(flat)
        a, b = shapely.STRtree(strings).query(strings, "intersects")
        run = flat[:, 1] - flat[:, 0]
        length, turn = np.linalg.norm(run, axis=1), cross(run[a], run[b])
        skew = (a < b) & (abs(turn) > 0.01 * length[a] * length[b])
        a, b = a[skew], b[skew]
        fraction = cross(flat[b, 0] - flat[a, 0], run[b]) / turn[skew]
        return self.lines[a, 0] + fraction[:, None] * (self.lines[a, 1] - self.lines[a, 0])

    def _present(self) -> tuple[Index, Array]:
        """The nodes on it, in order. Of those that touch each other, its own corner or else the first stands."""
        xyz = self.nodes.xyz
        rows = np.flatnonzero((xyz[:, 2] > self.low[2]) & (xyz[:, 2] < self.high[2]))
        rows = rows[((xyz[rows] > self.low) & (xyz[rows] < self.high)).all(axis=1)]
        rows = rows[(rows >= len(self.joinable)) | self.joinable[np.minimum(rows, len(self.joinable) - 1)]]
        rows = rows[abs(self.plane.height(xyz[rows])) < self.plane.tolerance]
        flat = self.plane.flat(xyz[rows])
        inside = shapely.contains_xy(self.padded, *flat.T)
        rows, flat = rows[inside], flat[inside]
        pairs = cKDTree(flat).query_pairs(JOINED, output_type="ndarray")
        if len(pairs):
            own = np.isin(rows[pairs], self._own)
            dropped = np.where(own[:, 1] & ~own[:, 0], pairs[:, 0], pairs[:, 1])
            rows, flat = np.delete(rows, dropped), np.delete(flat, dropped, axis=0)
        return rows, flat

    def _add(self, points: Array) -> None:
        """A node at each point that lies on it and has none."""
        if not len(points):
            return
        flat = self.plane.flat(points)
        inside = shapely.contains_xy(self.padded, *flat.T)
        self.nodes.add(points[inside][new_places(flat[inside], self._present()[1])])

    def _pieces(self, flat: Array) -> Index:
        """[piece, 2]: the lines from node to node, as rows of `flat`."""
        if not len(flat) or not len(self.lines):
            return np.zeros((0, 2), np.intp)
        ends = self.plane.flat(self.lines)
        run = ends[:, 1] - ends[:, 0]
        beyond = 2 * JOINED * run / np.linalg.norm(run, axis=1, keepdims=True)
        line, point, _ = points_on_lines(flat, ends[:, 0] - beyond, ends[:, 1] + beyond, JOINED)
        pieces = np.unique(np.sort(np.column_stack([point[:-1], point[1:]])[line[:-1] == line[1:]], axis=1), axis=0)
        return pieces[shapely.contains_xy(self.padded, *flat[pieces].mean(axis=1).T)]

    def _grid(self, every: Array, lines: Array, marks: Array) -> Array:
        if not len(every):
            return every
        kept = [every.min(), every.max()]
        for candidates, gap in ((lines, LINE_GAP), (marks, NODE_GAP)):
            for at in candidates.tolist():
                after = min(max(bisect(kept, at), 1), len(kept) - 1)
                if min(at - kept[after - 1], kept[after] - at) > gap * self.scale:
                    insort(kept, at)
        steps = [np.linspace(a, b, int(np.ceil((b - a) / self.size - 1e-6)) + 1)[1:] for a, b in pairwise(kept)]
        return np.concatenate([kept[:1], *steps])

    def _grid_fractions(self, grid: Array, start: float, end: float) -> Array:
        between = grid[(grid > min(start, end) + JOINED) & (grid < max(start, end) - JOINED)]
        for at in (start, end) if len(between) else ():
            if abs(grid - at).min() > JOINED:
                between = between[abs(between - at) > NODE_GAP * self.scale]
        return (between - start) / (end - start)

    def _inner_points(self, flat: Array, pieces: Array) -> Array:
        """The crossings of the grid that are well clear of the lines and the nodes."""
        points = np.stack(np.meshgrid(*(grid[1:-1] for grid in self.grid)), axis=-1).reshape(-1, 2)
        points = points[shapely.contains_xy(self.region, *points.T)]
        if not len(points):
            return points
        off_grid = np.column_stack([abs(flat[:, n, None] - self.grid[n]).min(axis=1) > JOINED for n in (0, 1)])
        skew = (abs(pieces[:, 1] - pieces[:, 0]) > JOINED).all(axis=1)
        things = np.concatenate([shapely.points(flat), shapely.linestrings(pieces)])
        clear = np.where(np.concatenate([off_grid.any(axis=1), skew]), NODE_GAP, 0.99 * LINE_GAP) * self.scale
        crowded = shapely.STRtree(shapely.points(points)).query(things, "dwithin", np.maximum(clear, JOINED))[1]
        return np.delete(points, crowded, axis=0)


def _plane(outline: Array) -> Plane:
    """Its mean plane. A slab's grid runs the way that most of its outline does, and a wall's runs level."""
    centre, normal = outline.mean(axis=0), polygon_normal(outline)
    plane = Plane(centre, normal)
    plane.tolerance = JOINED + float(abs(plane.height(outline)).max())
    if abs(plane.normal[2]) > 0.2:
        sides = plane.flat(np.roll(outline, -1, axis=0)) - plane.flat(outline)
        angles = np.arctan2(sides[:, 1], sides[:, 0])
        square = abs(np.sin(2 * (angles[:, None] - angles))) < 1e-4
        angle = angles[(square @ np.linalg.norm(sides, axis=1)).round(6).argmax()]
        plane.axes = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]]) @ plane.axes
    return plane


def _where_zero(lines: Array, heights: Array) -> Array:
    return lines[:, 0] + (lines[:, 1] - lines[:, 0]) * (heights[:, :1] / (heights[:, :1] - heights[:, 1:]))
