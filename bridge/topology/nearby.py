"""Finding what lies near what, in time that grows about linearly with the number of objects."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial import KDTree

from bridge.model.geometry import Array, Index, Mask
from bridge.model.graphs import groups

SAMPLES_PER_LINE = 4
PARALLEL = 0.1  # the sine below which two lines have no useful crossing point


class Hits(NamedTuple):
    """Points near lines: `along` is the nearest place on the line, from 0 to 1, and `gap` the distance to it."""

    point: Index
    line: Index
    along: Array
    gap: Array


class Passes(NamedTuple):
    """Pairs of lines that pass each other between their ends, with the place on each from 0 to 1."""

    first: Index
    second: Index
    along_first: Array
    along_second: Array
    gap: Array


def norm(vectors: ArrayLike) -> Array:
    values = np.asarray(vectors, dtype=float)
    return np.asarray(np.sqrt(dot(values, values)))


def dot(a: Array, b: Array) -> Array:
    return np.asarray(np.einsum("...i,...i->...", a, b))


def unit(vectors: Array) -> Array:
    """Unit vectors; a zero vector stays zero."""
    return vectors / np.maximum(norm(vectors), 1e-12)[..., None]


def between(starts: Array, ends: Array, along: ArrayLike) -> Array:
    return starts + np.asarray(along)[..., None] * (ends - starts)


def projection(points: Array, starts: Array, ends: Array) -> Array:
    """Where each point falls on its endless line: 0 at the start and 1 at the end."""
    spans = ends - starts
    return dot(points - starts, spans) / np.maximum(dot(spans, spans), 1e-24)


def off_line(points: Array, starts: Array, ends: Array) -> Array:
    """How far each point is from its endless line."""
    return norm(between(starts, ends, projection(points, starts, ends)) - points)


def closest_approach(a0: Array, a1: Array, b0: Array, b1: Array) -> tuple[Array, Array, Mask]:
    """Where two endless lines come closest, on each of them, and whether they are too parallel to say."""
    u, v, w = a1 - a0, b1 - b0, a0 - b0
    uu, vv, uv, uw, vw = dot(u, u), dot(v, v), dot(u, v), dot(u, w), dot(v, w)
    determinant = uu * vv - uv**2
    parallel = determinant <= PARALLEL**2 * uu * vv
    determinant = np.where(parallel, 1.0, determinant)
    return (uv * vw - vv * uw) / determinant, (uu * vw - uv * uw) / determinant, parallel


def within(points: Array, centres: Array, radii: ArrayLike) -> tuple[Index, Index]:
    """Every (point, centre) pair in which the point is within that centre's radius."""
    if not len(points) or not len(centres):
        return np.zeros(0, np.intp), np.zeros(0, np.intp)
    reach = np.broadcast_to(np.asarray(radii, dtype=float), len(centres))
    tree, keys = KDTree(points, balanced_tree=False), []
    for rows in by_label(np.log2(np.maximum(reach, 1e-3)).round().astype(np.intp)):  # like radii are sought together
        own = KDTree(centres[rows], balanced_tree=False)
        pairs = own.sparse_distance_matrix(tree, reach[rows].max(), output_type="ndarray")
        centre = rows[pairs["i"]].astype(np.int64)
        keys.append((centre * len(points) + pairs["j"])[pairs["v"] <= reach[centre]])
    centre, point = np.divmod(np.sort(np.concatenate(keys)), len(points))
    return point, centre


def points_near_lines(points: Array, starts: Array, ends: Array, reach: ArrayLike) -> Hits:
    """Every point within a line's `reach` of it."""
    reach = np.broadcast_to(np.asarray(reach, dtype=float), len(starts))
    centres, owner, half = _samples(starts, ends)
    point, sample = within(points, centres, half + reach[owner])
    point, line = _distinct(point, owner[sample])
    along = projection(points[point], starts[line], ends[line]).clip(0, 1)
    gap = norm(between(starts[line], ends[line], along) - points[point])
    near = gap <= reach[line]
    return Hits(point[near], line[near], along[near], gap[near])


def passing_lines(starts: Array, ends: Array, reach: ArrayLike) -> Passes:
    """Every pair of lines that cross, or that miss by no more than the sum of their `reach`."""
    reach = np.broadcast_to(np.asarray(reach, dtype=float), len(starts))
    centres, owner, half = _samples(starts, ends)
    one, other = (owner[side] for side in within(centres, centres, 2 * (half + reach[owner])))
    a, b = _distinct(np.minimum(one, other), np.maximum(one, other))
    s, t, parallel = closest_approach(starts[a], ends[a], starts[b], ends[b])
    gap = norm(between(starts[a], ends[a], s) - between(starts[b], ends[b], t))
    near = ~parallel & (s > 0) & (s < 1) & (t > 0) & (t < 1) & (gap <= reach[a] + reach[b])
    return Passes(a[near], b[near], s[near], t[near], gap[near])


def linked(count: int, sets: Iterable[Sequence[int]]) -> Index:
    """A label for each of `count` things; those in one set share theirs."""
    links = [(own[0], other) for own in sets for other in own[1:]]
    return groups(count, *np.array(links, dtype=np.intp).reshape(-1, 2).T)


def by_label(labels: Index) -> list[Index]:
    """The positions that hold each label, in the order of the labels."""
    order = np.argsort(labels, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(labels[order])) + 1) if len(labels) else []


def best_of_each(owners: Index, *scores: ArrayLike) -> Index:
    """The position of each owner's lowest score; later scores break ties."""
    order = np.lexsort((*(np.asarray(score) for score in reversed(scores)), owners))
    return order[np.unique(owners[order], return_index=True)[1]]


def _samples(starts: Array, ends: Array) -> tuple[Array, Index, Array]:
    """The middles of short pieces of the lines, the line of each, and half of each piece's length."""
    lengths = norm(ends - starts)
    step = max(lengths.sum() / max(SAMPLES_PER_LINE * len(lengths), 1), 1e-9)
    counts = np.maximum(np.ceil(lengths / step), 1).astype(np.intp)
    owner = np.repeat(np.arange(len(lengths)), counts)
    serial = np.arange(len(owner)) - np.repeat(counts.cumsum() - counts, counts)
    return between(starts[owner], ends[owner], (serial + 0.5) / counts[owner]), owner, (lengths / counts / 2)[owner]


def _distinct(first: Index, second: Index) -> tuple[Index, Index]:
    size = int(second.max(initial=0)) + 1
    return np.divmod(np.unique(first.astype(np.int64) * size + second), size)
