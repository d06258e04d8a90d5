"""Points in a plane joined into quadrilaterals and triangles, keeping given edges."""

from collections import deque

import numpy as np
import shapely
from scipy.spatial import Delaunay

from bridge.model.geometry import Array, Index

WORST_CORNER = 0.8  # the cosine of the sharpest or flattest corner that a quadrilateral may have
Edge = tuple[int, int]


def cross(a: Array, b: Array) -> Array:
    return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]


def cells(points: Array, edges: Index, region: shapely.Geometry) -> Index:
    """[cell, 4] anticlockwise; a triangle repeats its last corner."""
    centre, reach = points.mean(axis=0), 3 * np.ptp(points, axis=0).max()
    every = np.vstack([points - centre, reach * np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)])])
    triangles = Delaunay(every).simplices
    apex = {edge: c for t in triangles.tolist() for *pair, c in _turns(*t) for edge in [(pair[0], pair[1])]}
    kept = {(a, b) for a, b in edges.tolist()}
    for edge in sorted(kept):
        if edge not in apex:
            _restore(apex, every, edge)
    found = np.array([(a, b, c) for (a, b), c in apex.items() if a < b < len(points) and a < c < len(points)], np.intp)
    found = found.reshape(-1, 3)
    a, b, c = points[found].transpose(1, 0, 2)
    inside = shapely.contains_xy(region, *((a + b + c) / 3).T) & (cross(b - a, c - a) > 1e-12)
    return _paired(points, found[inside].tolist(), kept)


def _turns(a: int, b: int, c: int) -> tuple[tuple[int, int, int], ...]:
    return (a, b, c), (b, c, a), (c, a, b)


def _crosses(points: Array, edge: Edge, others: Index) -> np.ndarray:
    (p, q), r, s = points[list(edge)], points[others[..., 0]], points[others[..., 1]]
    return (cross(q - p, r - p) * cross(q - p, s - p) < 0) & (cross(s - r, p - r) * cross(s - r, q - r) < 0)


def _restore(apex: dict[Edge, int], points: Array, edge: Edge) -> None:
    """Flip the edges that cross a missing one until none does (Sloan's method)."""
    others = np.array([pair for pair in apex if pair[0] < pair[1]])
    waiting = deque((a, b) for a, b in others[_crosses(points, edge, others)].tolist())
    for _ in range(20 * len(waiting) ** 2):
        if not waiting:
            return
        a, b = waiting.popleft()
        c, d = apex[a, b], apex[b, a]
        if not _crosses(points, (a, b), np.array([c, d])):
            waiting.append((a, b))
            continue
        del apex[a, b], apex[b, a]
        apex.update(((p, q), r) for p, q, r in (*_turns(a, d, c), *_turns(d, b, c)))
        if _crosses(points, edge, np.array([c, d])):
            waiting.append((c, d))


def _paired(points: Array, triangles: list[list[int]], kept: set[Edge]) -> Index:
    """Neighbouring triangles joined, the squarest pairs first."""
    side = {(a, b): (c, number) for number, corners in enumerate(triangles) for a, b, c in _turns(*corners)}
    pairs = np.array(
        [
            (a, side[b, a][0], b, c, number, side[b, a][1])
            for (a, b), (c, number) in side.items()
            if a < b and (b, a) in side and (a, b) not in kept and (b, a) not in kept
        ],
        np.intp,
    ).reshape(-1, 6)
    sides = points[np.roll(pairs[:, :4], -1, axis=1)] - points[pairs[:, :4]]
    sides /= np.linalg.norm(sides, axis=2, keepdims=True)
    following = np.roll(sides, -1, axis=1)
    skew = np.where(cross(sides, following) > 0, abs((sides * following).sum(axis=2)), 1.0).max(axis=1)
    order = np.argsort(skew.round(6), kind="stable")
    found, taken = [], set()
    for *corners, first, second in pairs[order[skew[order] < WORST_CORNER]].tolist():
        if first not in taken and second not in taken:
            found.append(corners)
            taken |= {first, second}
    found += [[*corners, corners[2]] for number, corners in enumerate(triangles) if number not in taken]
    return np.array(found, np.intp).reshape(-1, 4)
