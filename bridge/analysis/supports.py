"""Joint, line and area supports, as held freedoms and springs at nodes."""

import numpy as np

from bridge.analysis.arrays import points_on_lines
from bridge.analysis.elements import GROUND, Springs, joined
from bridge.analysis.mesh import Mesh
from bridge.analysis.nodes import Nodes
from bridge.analysis.splitting import Lines
from bridge.model import DOFS, Dof, Model
from bridge.model.geometry import JOINED, Array, Index, Mask


def gather_supports(model: Model, nodes: Nodes, mesh: Mesh) -> tuple[Mask, Springs]:
    """The held freedoms [node, 6], and the springs to the ground."""
    held, k = np.zeros((len(nodes), 6), bool), np.zeros((len(nodes), 6))
    for name, support in model.supports.items():
        held[nodes.row[name]], k[nodes.row[name]] = _mask(support.fixed), _stiffness(support.springs)
    _hold_wall_edges(model, nodes, held)
    bare = _bare_nodes(model, nodes, mesh) if model.line_supports else np.zeros(0, bool)
    between = _nodes_between(nodes, nodes.ends(model.line_supports))
    for line, (along, at) in zip(model.line_supports, between, strict=True):
        held[along] |= _mask(line.fixed)
        bearing = np.r_[True, ~bare[along[1:-1]], True]  # a spring on a bare joint would hold nothing
        along, at = along[bearing], at[bearing]
        middles = np.concatenate([at[:1], (at[:-1] + at[1:]) / 2, at[-1:]])
        k[along] += np.diff(middles)[:, None] * _stiffness(line.springs)
    sprung = np.flatnonzero(k.any(axis=1))
    return held, joined(Springs.square(GROUND, sprung, k[sprung]), *_subgrade(mesh))


def lines_off_the_mesh(model: Model, nodes: Nodes, mesh: Mesh) -> list[str]:
    """The line supports with an end on no wall or slab, such as those under beams. No mesh gives them joints."""
    on_mesh = np.isin(nodes.ends(model.line_supports), mesh.corners)
    return [f"{line.start}-{line.end}" for line, on in zip(model.line_supports, on_mesh, strict=True) if not on.all()]


def _mask(dofs: tuple[Dof, ...]) -> list[bool]:
    return [dof in dofs for dof in DOFS]


def _stiffness(springs: dict[Dof, float]) -> list[float]:
    return [springs.get(dof, 0.0) for dof in DOFS]


def _bare_nodes(model: Model, nodes: Nodes, mesh: Mesh) -> Mask:
    """Those that are on no member, wall or slab, such as the corner of a load area."""
    lines, bare = Lines(model, nodes), np.ones(len(nodes), bool)
    ends = nodes.xyz[lines.joints[lines.joins != "ends"]]
    bare[mesh.corners] = bare[lines.joints] = False
    bare[points_on_lines(nodes.xyz, ends[:, 0], ends[:, 1], JOINED)[1]] = False
    return bare


def _nodes_between(nodes: Nodes, ends: Index) -> list[tuple[Index, Array]]:
    """For each pair of nodes, the nodes from one to the other and their distances along."""
    if not len(ends):
        return []
    start, end = nodes.xyz[ends[:, 0]], nodes.xyz[ends[:, 1]]
    line, node, at = points_on_lines(nodes.xyz, start, end, JOINED)
    return [
        (np.array([first, *node[line == row], last]), np.array([0.0, *at[line == row], length]))
        for row, ((first, last), length) in enumerate(zip(ends, np.linalg.norm(end - start, axis=1), strict=True))
    ]


def _hold_wall_edges(model: Model, nodes: Nodes, held: Mask) -> None:
    """Mesh joints on a wall's edge take the restraints that both of its corners have."""
    edges = [
        (start, end)
        for area in model.areas.values()
        if area.role == "wall" and area.section
        for start, end in zip(area.nodes, [*area.nodes[1:], area.nodes[0]], strict=True)
        if start in model.supports and end in model.supports
    ]
    ends = nodes.rows(name for edge in edges for name in edge).reshape(-1, 2)
    for along, _ in _nodes_between(nodes, ends):
        held[along[along >= len(nodes.joints)]] |= held[along[0]] & held[along[-1]]


def _subgrade(mesh: Mesh) -> list[Springs]:
    springs = []
    for number, area in enumerate(mesh.areas):
        if area.subgrade:
            node, share = mesh.shares_of(number)
            k = np.outer(area.subgrade * share, np.eye(6)[2])
            pairs = np.column_stack([np.full(len(node), GROUND), node])
            springs.append(Springs(pairs, np.tile(mesh.axes[number], (len(node), 1, 1)), k))
    return springs
