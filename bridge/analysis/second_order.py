"""P-delta: the geometric stiffness of one gravity state, which then softens every case.

A bar gets the stiffness of a taut string between its nodes, and that of its own bent shape (P-δ). A wall gets strings
between the corners of its cells, with the same mean stress.
"""

from dataclasses import replace
from itertools import combinations

import numpy as np

from bridge.analysis.arrays import Matrix
from bridge.analysis.elements import PLANES, Bars, Springs, joined
from bridge.analysis.frames import Frames
from bridge.analysis.loading import Loads
from bridge.analysis.states import States, Statics
from bridge.analysis.system import System
from bridge.model import UnstableError
from bridge.model.geometry import Array, Index

SETTLED = 0.002  # the change in the strings from one pass to the next, over the greatest of them
MOST_PASSES = 8
NEGLIGIBLE = 1e-7  # of the greatest axial force
NEAR_BUCKLING = 0.5  # of the buckling load
_NAME = "P-delta"


def apply_p_delta(statics: Statics, loads: Loads) -> None:
    system, before = statics.system, None
    for _ in range(MOST_PASSES):
        states = statics.unsolved(loads)
        states.moves[:, 0] = system.explore(states.equivalent[:, 0], _NAME)
        system.require_resisted(states.equivalent, states.moves, [_NAME])
        axial = states.basic[:, 0, 0]
        axial = np.where(abs(axial) > NEGLIGIBLE * abs(axial).max(initial=0), axial, 0.0)
        walls = _wall_strings(states)
        forces = np.concatenate([axial, walls.k[:, 0]])
        if before is not None and abs(forces - before).max() <= SETTLED * abs(forces).max():
            return
        bars, strings = _bent(system.structure.frames, axial), joined(_bar_strings(system, axial), walls)
        share = _require_no_buckling(system, system.k - system.stiffness_with(bars, strings))
        if before is None and share > NEAR_BUCKLING:
            message = f"The structure buckles at only {1 / share:.2f} times its P-delta load."
            system.structure.note("suspect", "near_buckling", message)
        system.soften(bars, strings)
        before = forces
    cause = "the structure is unstable: its axial forces under the P-delta load do not settle"
    raise UnstableError(cause, file=system.structure.model.file, cure="Stiffen it, or check that load.")


def _bar_strings(system: System, axial: Array) -> Springs:
    bars, xyz = system.bars, system.structure.nodes.xyz
    reach = np.einsum("ij,ij->i", xyz[bars.nodes[:, 1]] - xyz[bars.nodes[:, 0]], bars.axes[:, 0])
    return Springs(bars.nodes, bars.axes, np.outer(axial / np.maximum(reach, bars.length / 2), (0, 1, 1, 0, 0, 0)))


def _bent(frames: Frames, axial: Array) -> Bars:
    """Adds N times the integral of the squared slope from the chord, for the shape that the end moments give."""
    bars, k = frames.bars, frames.bars.k.copy()
    axial = axial * ~frames.lines.one_way[frames.pieces.member]
    points, weights = np.polynomial.legendre.leggauss(3)
    length = bars.length[:, None]
    a, b = frames.flexible[:, :1], frames.flexible[:, 1:]
    x = np.hstack([a, a + (b - a) * (points + 1) / 2, b])
    spans = np.hstack([a, (b - a) * weights / 2, length - b])
    far = (x**2 - a**2) / (2 * length)
    for number, plane in enumerate(PLANES):
        slopes = np.stack([x - a - far, far], axis=2) / frames.ei[:, number, None, None]
        slopes -= np.einsum("np,npm->nm", spans / length, slopes)[:, None]
        slopes = slopes @ bars.k[:, plane, plane]
        k[:, plane, plane] += np.einsum("np,npi,npj->nij", axial[:, None] * spans, slopes, slopes)
    return replace(bars, k=k)


def _wall_strings(states: States) -> Springs:
    system = states.statics.system
    mesh, nodes = system.structure.mesh, system.structure.nodes
    cells = np.flatnonzero(abs(mesh.axes[mesh.area, 2, 2]) < 0.999)  # all that are not level
    points = nodes.xyz[mesh.corners[cells]]
    forces = system.shells.forces(cells, states.moves)[:, :, :3, 0]
    stresses = np.einsum("nca,ncb->nab", forces, points - points[:, :1])
    is_membrane = np.array([section.behaviour == "membrane" for section in mesh.sections], bool)[mesh.area[cells]]
    bending = cells[~is_membrane]
    found = [_strings(nodes.xyz, mesh.corners[bending], mesh.axes[mesh.area[bending], :2], stresses[~is_membrane])]
    for number in np.unique(mesh.area[cells[is_membrane]]):  # the nodes inside have no stiffness across the wall
        whole = stresses[mesh.area[cells] == number].sum(axis=0)
        corners = nodes.rows(mesh.areas[number].nodes)
        found.append(_strings(nodes.xyz, corners[None], mesh.axes[None, number, :2], whole[None]))
    ends, stiffness = map(np.concatenate, zip(*found, strict=True))
    ends, which = np.unique(np.sort(ends, axis=1), axis=0, return_inverse=True)
    k = np.outer(np.bincount(which.ravel(), stiffness, len(ends)), (1, 1, 1, 0, 0, 0))
    apart = ends[:, 0] != ends[:, 1]
    return Springs.square(ends[apart, 0], ends[apart, 1], k[apart])


def _strings(xyz: Array, corners: Index, axes: Array, stresses: Array) -> tuple[Index, Array]:
    """The least N/L between each two corners that gives the integral of the stress over a cell."""
    ends = corners[:, list(combinations(range(corners.shape[1]), 2))]
    u, v = np.einsum("npa,nba->bnp", xyz[ends[..., 1]] - xyz[ends[..., 0]], axes)
    local = axes @ stresses @ axes.transpose(0, 2, 1)
    wanted = np.column_stack([local[:, 0, 0], local[:, 1, 1], (local[:, 0, 1] + local[:, 1, 0]) / 2])
    stiffness = np.linalg.pinv(np.stack([u * u, v * v, u * v], axis=1)) @ wanted[:, :, None]
    return ends.reshape(-1, 2), stiffness.ravel()


def _require_no_buckling(system: System, softening: Matrix) -> float:
    """The greatest share of the present stiffness that `softening` takes from any shape, by Lanczos's method."""
    loads = np.random.default_rng(0).standard_normal(len(system.free))
    basis, share = np.zeros((0, len(loads))), 0.0
    for step in range(30):
        moves = system.explore(softening @ (basis[-1] if step else loads), _NAME)
        before = moves @ (system.k @ moves)
        for _ in range(2):
            moves -= (basis @ (system.k @ moves)) @ basis
        if not (energy := moves @ (system.k @ moves)) > 1e-14 * before:
            break
        basis = np.vstack([basis, moves / np.sqrt(energy)])
        shares, shapes = np.linalg.eigh(basis @ (softening @ basis.T))
        share, gain = float(shares[-1]), shares[-1] - share
        if step >= 6 + 12 * min(share, 1.0) and gain < 1e-3 * abs(share):
            break
    if share >= 1:
        where = system.describe(shapes[:, -1] @ basis)
        factor = "" if len(system.strings) else f", at {1 / share:.2f} times that load,"
        cause = f"the structure is unstable: it buckles under its P-delta load{factor} by {where}"
        raise UnstableError(cause, file=system.structure.model.file, cure="Stiffen or brace it there.")
    return share
