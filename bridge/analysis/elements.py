"""The two-node elements that OpenSees is given, as arrays.

A bar has six basic forces: axial force, torque, the moments m3 at its two ends, and the moments m2 at its two
ends, all with the signs of member forces. Its basic deformations are their work conjugates.
"""

from dataclasses import dataclass, fields, replace
from typing import Any, TypeVar

import numpy as np

from bridge.analysis.arrays import Matrix, block_diagonal, freedoms, matrix, rigid_motion
from bridge.model.geometry import Array, Index

GROUND = -1
PLANES = (slice(2, 4), slice(4, 6))  # the basic forces of bending towards axis 2, and towards axis 3


@dataclass
class Bars:
    """Straight elements on rigid `arms` from their nodes. `k` [bar, 6, 6] gives basic forces from deformations."""

    nodes: Index
    arms: Array
    axes: Array
    length: Array
    k: Array

    def __len__(self) -> int:
        return len(self.length)

    def end_motion(self, count: int) -> Matrix:
        """The twelve movements of each bar's ends in its own axes, from the freedoms of `count` nodes."""
        turn = _turn(self.axes)
        rows = np.arange(12 * len(self)).reshape(-1, 2, 6, 1)
        motion = turn @ rigid_motion(self.arms) if self.arms.any() else turn
        return matrix(rows, freedoms(self.nodes)[:, :, None, :], motion, (12 * len(self), 6 * count))

    def deformation(self, ends: Matrix) -> Matrix:
        """Basic deformations from freedoms, given `end_motion`."""
        one, chord = np.ones(len(self)), 1 / self.length
        entries = [(0, 0, -one), (0, 6, one), (1, 3, -one), (1, 9, one)]
        for row, move, turn, sign in ((2, 1, 5, 1), (4, 2, 4, -1)):
            entries += [(row, move, -chord), (row, move + 6, chord), (row, turn, -sign * one)]
            entries += [(row + 1, move, chord), (row + 1, move + 6, -chord), (row + 1, turn + 6, sign * one)]
        rows, columns, values = (np.array(part).T for part in zip(*entries, strict=True))
        bar = np.arange(len(self))[:, None]
        return matrix(6 * bar + rows, 12 * bar + columns, values, (6 * len(self), 12 * len(self))) @ ends

    def stiffness(self, count: int) -> Matrix:
        deformation = self.deformation(self.end_motion(count))
        return (deformation.T @ (block_diagonal(self.k) @ deformation)).tocsr()

    def evened(self) -> "Bars":
        """The same bars, all about equally stiff in whatever ways they are stiff at all."""
        k = self.k.copy()
        for part in (slice(0, 1), slice(1, 2), *PLANES):
            size = np.trace(k[:, part, part], axis1=1, axis2=2)
            scale = self.length**2 if part.start else 1.0
            k[:, part, part] *= (scale / np.where(size > 0, size, np.inf))[:, None, None]
        return replace(self, k=k)


@dataclass
class Springs:
    """Stiffness `k` [spring, 6] along and about `axes`, between two nodes or from GROUND, with no lever arm."""

    nodes: Index
    axes: Array
    k: Array

    @classmethod
    def square(cls, first: Index | int, second: Index, k: Array) -> "Springs":
        """Springs in the global axes."""
        nodes = np.column_stack(np.broadcast_arrays(first, second)).astype(np.intp)
        return cls(nodes, np.tile(np.eye(3), (len(nodes), 1, 1)), k)

    @classmethod
    def none(cls) -> "Springs":
        return cls.square(GROUND, np.zeros(0, np.intp), np.zeros((0, 6)))

    def __len__(self) -> int:
        return len(self.k)

    def stretch(self, count: int) -> Matrix:
        """The six stretches of each spring in its own axes, from the freedoms of `count` nodes."""
        sign = ((self.nodes != GROUND) * (-1, 1))[:, :, None, None]
        rows = freedoms(np.arange(len(self)))[:, None, :, None]
        return matrix(rows, freedoms(self.nodes)[:, :, None, :], sign * _turn(self.axes), (6 * len(self), 6 * count))

    def stiffness(self, count: int) -> Matrix:
        stretch = self.stretch(count)
        return (stretch.T @ (stretch * self.k.reshape(-1, 1))).tocsr()

    def evened(self) -> "Springs":
        return replace(self, k=(self.k != 0).astype(float))


def _turn(axes: Array) -> Array:
    """[element, either end, 6, 6]: from global movements to those along and about an element's axes."""
    turn = np.zeros((len(axes), 1, 6, 6))
    turn[:, 0, :3, :3] = turn[:, 0, 3:, 3:] = axes
    return turn


Kind = TypeVar("Kind", Bars, Springs)


def joined(first: Kind, *others: Kind) -> Kind:
    """Several sets of elements as one."""
    parts: list[Any] = [[getattr(part, field.name) for part in (first, *others)] for field in fields(first)]
    return type(first)(*map(np.concatenate, parts))
