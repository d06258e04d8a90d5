"""Small array tools. A vector of freedoms has six rows to a node; its columns are cases."""

from itertools import chain
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse
from scipy.spatial import cKDTree

from bridge.model.geometry import Array, Index

Matrix: TypeAlias = sparse.csr_array


def freedoms(nodes: ArrayLike) -> Index:
    """The six rows of each node, along a new last axis."""
    return 6 * np.asarray(nodes, dtype=np.intp)[..., None] + np.arange(6)


def by_node(values: Array) -> Array:
    """[node, 6, case], from [freedom, case]."""
    return values.reshape(-1, 6, values.shape[1])


def ranges(starts: Index, counts: Index) -> tuple[Index, Index]:
    """Many ranges end to end: which range each item is from, and its value."""
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) + np.repeat(starts - (np.cumsum(counts) - counts), counts)


def matrix(rows: ArrayLike, columns: ArrayLike, values: ArrayLike, shape: tuple[int, int]) -> Matrix:
    """A sparse matrix from entries that broadcast together; repeated ones add up."""
    row, column, value = np.broadcast_arrays(rows, columns, values)
    kept = value != 0
    return Matrix((value[kept].astype(float), (row[kept].astype(np.intp), column[kept].astype(np.intp))), shape=shape)


def block_diagonal(blocks: Array) -> Matrix:
    rows = freedoms(np.arange(len(blocks)))
    return matrix(rows[:, :, None], rows[:, None, :], blocks, (rows.size, rows.size))


def diagonal_blocks(square: Matrix) -> Array:
    """Each node's own 6 x 6 part of a matrix of freedoms."""
    entries = square.tocoo()
    own = entries.row // 6 == entries.col // 6
    blocks = np.zeros((square.shape[0], 6))
    blocks[entries.row[own], entries.col[own] % 6] = entries.data[own]
    return blocks.reshape(-1, 6, 6)


def rigid_motion(arms: Array) -> Array:
    """[..., 6, 6]: the movement at the end of a rigid arm, from that of its root."""
    motion = np.zeros((*arms.shape[:-1], 6, 6)) + np.eye(6)
    for a, b, c in ((0, 1, 2), (1, 2, 0), (2, 0, 1)):
        motion[..., a, 3 + b], motion[..., a, 3 + c] = arms[..., c], -arms[..., b]
    return motion


def resultant(arms: Array, forces: Array) -> Array:
    """[6, case]: forces [point, 6, case] summed about the origin of their arms."""
    total = forces.sum(axis=0)
    for a, b, c in ((0, 1, 2), (1, 2, 0), (2, 0, 1)):
        total[3 + a] += arms[:, b] @ forces[:, c] - arms[:, c] @ forces[:, b]
    return total


def within(tree: cKDTree, centres: Array, radii: ArrayLike) -> tuple[Index, Index]:
    """Every (centre, point of the tree) pair that is no farther apart than that centre's radius."""
    found = tree.query_ball_point(centres, radii, return_sorted=False)
    counts = np.fromiter(map(len, found), np.intp, len(found))
    return np.repeat(np.arange(len(found)), counts), np.fromiter(chain.from_iterable(found), np.intp)


def points_on_lines(points: Array, starts: Array, ends: Array, tolerance: float) -> tuple[Index, Index, Array]:
    """(line, point, distance along) for the points that lie between the ends of each line, in order along it."""
    lengths = np.linalg.norm(ends - starts, axis=1)
    line, point = within(cKDTree(points), (starts + ends) / 2, np.maximum(lengths / 2 - tolerance / 2, 0))
    along = (ends - starts)[line] / np.maximum(lengths, 1e-12)[line, None]
    arm = points[point] - starts[line]
    at = np.einsum("ij,ij->i", arm, along)
    on = (np.linalg.norm(arm - at[:, None] * along, axis=1) <= tolerance) & (at > tolerance)
    on = np.flatnonzero(on & (at < lengths[line] - tolerance))
    on = on[np.lexsort((point[on], at[on], line[on]))]
    return line[on], point[on], at[on]
