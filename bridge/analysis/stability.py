"""Freedoms that nothing resists: the harmless ones are held, and a real mechanism is named."""

import numpy as np

from bridge.analysis.arrays import Matrix, diagonal_blocks
from bridge.analysis.elements import GROUND, Springs, joined
from bridge.analysis.factors import Factors
from bridge.analysis.structure import Structure
from bridge.model import UnstableError
from bridge.model.errors import some
from bridge.model.geometry import Array, Index, Mask

NO_STIFFNESS = 1e-11  # of a node's own greatest stiffness
MECHANISM = 3e-14  # a movement's strain energy, over what its freedoms would store one at a time
SPINS = 1e-6  # a pivot; a member that is a rounding error from straight leaves one well above zero
_WORDS = ("along X", "along Y", "along Z", "about X", "about Y", "about Z")
CURE = "Check the supports, the end releases and the connections there."


def idle_freedoms(structure: Structure, stiffness: Matrix) -> Springs:
    """A spring on each direction in which a node has no stiffness at all, such as a truss joint's rotations."""
    blocks, free, found = diagonal_blocks(structure.reduced(stiffness)), structure.free, []
    for first in (0, 3):
        own = free[:, first : first + 3]
        rows = np.flatnonzero(own.any(axis=1))
        block = blocks[rows, first : first + 3, first : first + 3] * own[rows, :, None] * own[rows, None, :]
        size = np.einsum("nii->n", block)
        whole = np.einsum("nii->n", blocks[rows])
        size = np.where(size > 1e-20 * whole, size, np.maximum(whole, 1.0))
        values, vectors = np.linalg.eigh(block / size[:, None, None] + np.eye(3) * ~own[rows, :, None])
        some_idle = values[:, 0] < NO_STIFFNESS
        axes = vectors[some_idle].transpose(0, 2, 1)
        axes[:, 2] = np.cross(axes[:, 0], axes[:, 1])
        k = np.zeros((len(axes), 6))
        k[:, first : first + 3] = (values[some_idle] < NO_STIFFNESS) * _rounded(size[some_idle, None])
        found.append(Springs(np.column_stack([np.full(len(k), GROUND), rows[some_idle]]), axes, k))
    idle = joined(*found)
    for floor in structure.floors.values():
        for spring in np.flatnonzero(idle.nodes[:, 1] == floor.leader) if len(floor.nodes) > 1 else ():
            movement, dof = np.zeros((len(free), 2, 3)), int(idle.k[spring].argmax())
            movement[floor.leader, dof // 3] = idle.axes[spring, dof % 3]
            raise _mechanism(structure, movement.ravel())
    return idle


def spinning_freedoms(structure: Structure, stiffness: Matrix, evened: Matrix) -> Springs:
    """A spring on one freedom of each movement in which nodes only turn, as when a member spins about its axis."""
    turning = np.flatnonzero(structure.free & (np.arange(6) >= 3) & _unlinked(structure)[:, None])
    if not len(turning):
        return Springs.none()
    loose = turning[Factors(structure.reduced(evened), turning).pivots() < SPINS]
    return Springs.square(GROUND, loose // 6, np.eye(6)[loose % 6] * _rounded(stiffness.diagonal()[loose, None]))


def own_stiffness(structure: Structure, stiffness: Matrix) -> Array:
    """The diagonal, with that of followers added to their leaders', so that nothing cancels. 0 where not free."""
    diagonal = structure.spread.power(2).T @ abs(stiffness.diagonal())
    return np.where(diagonal > 0, diagonal, 1.0) * structure.free.ravel()


def require_no_mechanism(structure: Structure, evened: Matrix) -> None:
    """`evened` has every element about equally stiff, so that a soft one is not taken for a missing one."""
    reduced, diagonal = structure.reduced(evened), own_stiffness(structure, evened)
    factors = Factors(reduced, np.flatnonzero(structure.free))
    movement = np.random.default_rng(0).standard_normal(len(diagonal))
    for _ in range(3):
        movement = factors.solve(diagonal * movement)
        movement /= np.sqrt(movement**2 @ diagonal)
    if movement @ (reduced @ movement) < MECHANISM:
        raise _mechanism(structure, movement)


def _mechanism(structure: Structure, movement: Array) -> UnstableError:
    where = describe_movement(structure, structure.spread @ movement)
    return UnstableError(f"the structure is unstable: nothing resists {where}", file=structure.model.file, cure=CURE)


def describe_movement(structure: Structure, movement: Array) -> str:
    """'movement along X of joints ... (members ...)', for those that move most."""
    shown = structure.shown
    moves = abs(movement.reshape(-1, 6)[shown])
    moves[:, 3:] *= moves[:, :3].max() < 1e-3 * moves[:, 3:].max()
    dof = int(moves.max(axis=0).argmax())
    size = (moves[:, dof] / (moves[:, dof].max() or 1.0)).round(3)
    order = np.argsort(-size, kind="stable")
    return describe(structure, shown[order[: max((size > 0.2).sum(), 1)]], dof)


def describe(structure: Structure, rows: Index, dof: int) -> str:
    return f"{'movement' if dof < 3 else 'rotation'} {_WORDS[dof]} of {name_place(structure, rows)}"


def name_place(structure: Structure, rows: Index) -> str:
    """The joints among some nodes, and the members and areas that meet them."""
    nodes, frames, mesh = structure.nodes, structure.frames, structure.mesh
    for name, floor in structure.floors.items():
        if floor.leader == rows[0]:
            return f"diaphragm {name}"
    joints = nodes.names(rows[rows < len(nodes.joints)])
    rank = np.full(len(nodes), len(rows))
    rank[rows] = np.arange(len(rows))
    met = []
    for word, objects, owner, ends in (
        ("member", frames.lines.members, frames.pieces.member, frames.bars.nodes),
        ("area", mesh.areas, mesh.area, mesh.corners),
    ):
        nearest = rank[ends].min(axis=1, initial=len(rows))
        order = np.argsort(nearest, kind="stable")[: (nearest < len(rows)).sum()]
        if names := [objects[number].name for number in dict.fromkeys(owner[order].tolist())]:
            met.append(f"{word}{'s' * (len(names) > 1)} {some(names)}")
    at = ", ".join(f"{value:.3f}" for value in nodes.xyz[rows[0]])
    place = f"joint{'s' * (len(joints) > 1)} {some(joints)}" if joints else f"the point at ({at}) m"
    return f"{place} ({'; '.join(met) or 'joined to no member'})"


def _unlinked(structure: Structure) -> Mask:
    """The nodes that can turn without moving others."""
    alone = np.ones(len(structure.nodes), bool)
    alone[[group.leader for group in structure.constraints.exact if group.rigid]] = False
    return alone


def _rounded(stiffness: Array) -> Array:
    return np.power(10.0, np.round(np.log10(stiffness)))
