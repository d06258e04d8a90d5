"""Natural modes, from the flexibility at the freedoms that have mass.

OpenSees's own eigensolver fails when asked for more than about half of those freedoms, and factors the stiffness again.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from bridge.analysis.arrays import Matrix, diagonal_blocks, freedoms, matrix, rigid_motion
from bridge.analysis.system import System
from bridge.model import SolverError
from bridge.model.geometry import Array

STARTS = 3  # vectors that the search starts from; more are added when as many modes share a period
CONVERGED = 1e-6  # the residual of a mode, over its eigenvalue
SAME_PERIOD = 1e-7  # relative
SHORTEST = 1e-10  # of the first mode's squared period; below it is only rounding


@dataclass
class Modes:
    """`shapes` [freedom, mode] have unit modal mass, and are in equilibrium with `forces`.

    `factors` [(x, y, z, about z), mode] are the participation factors, and `totals` the masses that are free to move.
    `most` is how many modes the structure has.
    """

    periods: Array
    shapes: Array
    forces: Array
    factors: Array
    totals: Array
    most: int

    @property
    def squares(self) -> Array:
        """Of the circular frequencies."""
        return (2 * np.pi / self.periods) ** 2

    @property
    def ratios(self) -> Array:
        return self.factors**2 / np.where(self.totals > 0, self.totals, np.inf)[:, None]


def find_modes(system: System, masses: Array, count: int, tick: Callable[[float], None]) -> Modes | None:
    """The `count` longest modes, or as many as there are; None if nothing that can move has mass."""
    roots = _mass_roots(system, masses)
    if not roots.shape[1]:
        return None
    values, shapes = _search(system, roots, min(count, roots.shape[1]), tick)
    shapes = _orthonormal(shapes, masses.ravel())
    real = np.einsum("fm,fm->m", shapes, system.artificial @ shapes) * values < 0.5  # not a stiff link's own ringing
    if not real.any():
        return None
    values, shapes = values[real], shapes[:, real]
    moving = masses.ravel() * (abs(system.structure.spread) @ system.free > 0)
    ground = _ground_motions(system.structure.nodes.xyz, moving.reshape(-1, 6))
    pushes = moving[:, None] * ground
    for group in np.split(np.arange(len(values)), np.flatnonzero(-np.diff(values) > SAME_PERIOD * values[1:]) + 1):
        shapes[:, group] = shapes[:, group] @ _aligned(shapes[:, group].T @ pushes)
    shapes *= np.sign(shapes[(abs(shapes) * np.sqrt(moving)[:, None]).argmax(axis=0), np.arange(len(values))])
    forces = masses.reshape(-1, 1) * shapes / values
    cure = "Ask for fewer under analysis.modes, or look for a very soft member."
    system.confirm(forces, shapes, "the modes", cure)
    most = roots.shape[1] if len(values) == count else len(values)
    return Modes(2 * np.pi * np.sqrt(values), shapes, forces, pushes.T @ shapes, (pushes * ground).sum(axis=0), most)


def _orthonormal(shapes: Array, masses: Array) -> Array:
    """Takes out of each mode the trace of longer ones that rounding leaves, and that its inertia would magnify."""
    return np.linalg.solve(np.linalg.cholesky(shapes.T @ (masses[:, None] * shapes)), shapes.T).T


def _mass_roots(system: System, masses: Array) -> Matrix:
    """B, with one column for each independent freedom that has mass, such that the mass matrix is B Bᵀ."""
    rows = np.arange(masses.size)
    blocks = diagonal_blocks(system.structure.reduced(matrix(rows, rows, masses.ravel(), (masses.size, masses.size))))
    free = system.structure.free
    blocks *= free[:, :, None] & free[:, None, :]
    nodes = np.flatnonzero(blocks.any(axis=(1, 2)))
    values, vectors = np.linalg.eigh(blocks[nodes])
    node, column = np.nonzero(values > 1e-12 * values[:, -1:])
    roots = vectors[node, :, column] * np.sqrt(values[node, column, None]) * free[nodes[node]]
    return matrix(freedoms(nodes[node]), np.arange(len(node))[:, None], roots, (masses.size, len(node)))


def _search(system: System, roots: Matrix, count: int, tick: Callable[[float], None]) -> tuple[Array, Array]:
    """Band Lanczos on Bᵀ K⁻¹ B. Returns its largest eigenvalues, 1 / ω², and the displacements of each."""
    size, random = roots.shape[1], np.random.default_rng(0)
    most = min(size, 12 * count + 200)
    basis, images, moves = np.zeros((most, size)), np.zeros((most, size)), []
    waiting, starts, next_check = list(random.standard_normal((STARTS, size))), STARTS, count
    for done in range(1, most + 1):
        tick(min(done / min(size, 3 * count + 20), 1.0))
        vector = _orthogonal(waiting.pop(0), basis[: done - 1])
        while vector is None:
            vector = _orthogonal(random.standard_normal(size), basis[: done - 1])
        moves.append(system.explore(roots @ vector, "the modes"))
        basis[done - 1], images[done - 1] = vector, roots.T @ moves[-1]
        waiting.append(images[done - 1])
        if done < min(next_check, most):
            continue
        next_check = done + 1 + done // 20
        projected = basis[:done] @ images[:done].T
        values, vectors = np.linalg.eigh(projected)
        values, vectors = values[::-1][:count], vectors[:, ::-1][:, :count]
        # Only what lies outside the basis counts: the rest is the solver's rounding, which more steps cannot lessen.
        errors = np.linalg.norm(vectors.T @ images[:done] - (projected @ vectors).T @ basis[:done], axis=1)
        if done < size and (errors > CONVERGED * values + 1e-10 * values[0]).any():
            continue
        if done < most and (abs(values[:, None] - values) < SAME_PERIOD * values).sum(axis=1).max() >= starts:
            waiting[:0] = random.standard_normal((starts, size))
            starts, next_check = 2 * starts, 2 * done
            continue
        real = values > SHORTEST * values[0]
        return values[real], np.array(moves).T @ (vectors[:, real] / values[real])
    cure = "Ask for another number of modes under analysis.modes."
    raise SolverError(f"the search for {count} modes did not converge", file=system.structure.model.file, cure=cure)


def _orthogonal(vector: Array, basis: Array) -> Array | None:
    size = np.linalg.norm(vector)
    for _ in range(2):
        vector = vector - (basis @ vector) @ basis
    return vector / np.linalg.norm(vector) if np.linalg.norm(vector) > 1e-12 * size else None


def _ground_motions(xyz: Array, masses: Array) -> Array:
    """[freedom, 4]: unit movements along X, Y and Z, and a unit turn about the vertical through the centre of mass."""
    along_x, along_y = masses[:, 0], masses[:, 1]
    centre = (along_y @ xyz[:, 0] / (along_y.sum() or 1.0), along_x @ xyz[:, 1] / (along_x.sum() or 1.0), 0.0)
    arms = xyz - np.array(centre)
    return rigid_motion(np.where(abs(arms) > 1e-9, arms, 0.0))[:, :, [0, 1, 2, 5]].reshape(-1, 4)


def _aligned(factors: Array) -> Array:
    """The turn among modes of one period that gives the first all of X, the next all of Y, and so on."""
    sizes = np.linalg.norm(factors, axis=0)
    return (
        np.linalg.qr(factors[:, sizes > 1e-6 * sizes.max()], mode="complete")[0]
        if sizes.any()
        else np.eye(len(factors))
    )
