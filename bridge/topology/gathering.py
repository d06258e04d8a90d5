"""Gathering near points into one."""

import numpy as np
from numpy.typing import ArrayLike

from bridge.model.geometry import Array, Index
from bridge.topology.nearby import norm, within


def clusters(points: Array, first: Index, second: Index, owners: list[set[int]]) -> Index:
    """For each point, the first point of its cluster. Pairs join nearest first, unless they share an owner."""
    leader = list(range(len(points)))

    def find(point: int) -> int:
        while leader[point] != point:
            leader[point] = leader[leader[point]]
            point = leader[point]
        return point

    order = np.argsort(norm(points[first] - points[second]), kind="stable")
    order = order[first[order] != second[order]]
    for one, other in zip(first[order].tolist(), second[order].tolist(), strict=True):
        a, b = sorted((find(one), find(other)))
        if a != b and owners[a].isdisjoint(owners[b]):
            leader[b] = a
            owners[a] |= owners[b]
    return np.array([find(point) for point in range(len(points))], dtype=np.intp)


def gathered(points: Array, reach: ArrayLike, owners: Index, ranks: Index) -> Array:
    """Each point's place once near points have met. Two points of one owner stay apart."""
    labels = clusters(points, *pairs_within(points, reach), [{owner} for owner in owners.tolist()])
    return middles(points, labels, ranks)


def pairs_within(points: Array, reach: ArrayLike) -> tuple[Index, Index]:
    """Pairs that link all the points within reach of each other; coincident points are linked to one of them."""
    _, first, labels = np.unique(points.round(9), axis=0, return_index=True, return_inverse=True)
    radii = np.zeros(len(first))
    np.maximum.at(radii, labels.ravel(), np.broadcast_to(reach, len(points)))
    a, b = within(points[first], points[first], radii)
    return np.concatenate([np.arange(len(points)), first[a]]), np.concatenate([first[labels.ravel()], first[b]])


def middles(values: Array, labels: Index, ranks: Index) -> Array:
    """For each row, the median of the highest-ranking rows with its label; so what most agree on stays put."""
    best = np.zeros(len(values), np.intp)
    np.maximum.at(best, labels, ranks)
    chosen = ranks == best[labels]
    counts = np.bincount(labels[chosen], minlength=len(values))
    first = (counts.cumsum() - counts)[labels]
    found = np.empty_like(values)
    for axis, column in enumerate(values[chosen].T):
        ordered = column[np.lexsort((column, labels[chosen]))]
        found[:, axis] = (ordered[first + (counts[labels] - 1) // 2] + ordered[first + counts[labels] // 2]) / 2
    return found
