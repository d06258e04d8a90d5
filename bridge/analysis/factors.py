"""SciPy's factors of a stiffness matrix. Any result that comes from them is confirmed in OpenSees."""

import numpy as np
from scipy import sparse

from bridge.analysis.arrays import Matrix
from bridge.model.geometry import Array, Index

SHIFT = 1e-14  # added to the scaled diagonal, so that a mechanism can be factored too


class Factors:
    """Of the part of `stiffness` in `rows`; every other freedom is held."""

    def __init__(self, stiffness: Matrix, rows: Index) -> None:
        from scipy.sparse.linalg import splu

        part = stiffness[rows][:, rows]
        self._rows, self._scale = rows, 1 / np.sqrt(np.where(part.diagonal() > 0, part.diagonal(), 1.0))
        scaled = (part * self._scale * self._scale[:, None] + SHIFT * sparse.eye_array(len(rows))).tocsc()
        self._lu = splu(scaled, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options={"SymmetricMode": True})

    def solve(self, loads: Array) -> Array:
        moves = np.zeros(len(loads))
        moves[self._rows] = self._scale * self._lu.solve(self._scale * loads[self._rows])
        return moves

    def pivots(self) -> Array:
        """For each of the rows: near zero for one freedom of every mechanism."""
        return abs(self._lu.U.diagonal())[self._lu.perm_c]
