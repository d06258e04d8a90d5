"""Rigid diaphragms and ties.

OpenSees loses a constraint when a node follows two others, when constraints form a chain, or when a follower is
also supported. So a node follows exactly only where none of that happens, and is otherwise joined by stiff links.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from bridge.analysis.arrays import Matrix, freedoms, matrix, rigid_motion
from bridge.analysis.elements import Bars, Springs
from bridge.analysis.nodes import Nodes
from bridge.model.geometry import Array, Index, Mask

IN_PLANE = 1e-9  # metres; a node farther off its rigid plane is linked instead
LINK_LENGTH = 1.0  # metres; any length serves, since rigid arms make up the rest
PLANE_DOFS = {(1, 2, 3): 0, (0, 2, 4): 1, (0, 1, 5): 2}  # the freedoms of a rigid plane, and its normal
ALL = (0, 1, 2, 3, 4, 5)


@dataclass
class Following:
    """Nodes that follow `leader` exactly in `dofs`, through rigid arms or with equal displacements."""

    leader: int
    nodes: Index
    dofs: tuple[int, ...]
    rigid: bool


@dataclass
class Constraints:
    """Gathers constraints one by one. `supported` [node, 6] and `active` [6] say what is held already."""

    nodes: Nodes
    supported: Mask
    active: Mask
    exact: list[Following] = field(default_factory=list)
    anchors: dict[int, tuple[int, ...]] = field(default_factory=dict)  # added nodes, and their only freedoms
    _roles: dict[int, str] = field(default_factory=dict)
    _links: dict[bool, list[tuple[int, int, int]]] = field(default_factory=lambda: defaultdict(list))

    def anchor(self, point: Iterable[float], dofs: tuple[int, ...]) -> int:
        node = int(self.nodes.add(list(point))[0])
        self.anchors[node] = dofs
        return node

    def add(self, leader: int, followers: Index, dofs: tuple[int, ...], rigid: bool) -> None:
        rigid = rigid and min(dofs) < 3 <= max(dofs)
        followers = np.unique(followers[followers != leader])
        exact = self._can_follow(leader, followers, dofs, rigid)
        if exact.any():
            self.exact.append(Following(leader, followers[exact], dofs, rigid))
            self._roles |= {leader: "leads", **dict.fromkeys(followers[exact].tolist(), "follows")}
        if exact.all():
            return
        if rigid and not {3, 4, 5} <= set(dofs) and leader not in self.anchors:
            stand_in = self.anchor(self.nodes.xyz[leader], dofs)  # it has none of the rotations that are not tied
            self._links[False] += [(leader, stand_in, dof) for dof in dofs]
            leader = stand_in
        self._links[rigid] += [(leader, node, dof) for node in followers[~exact].tolist() for dof in dofs]

    def transformation(self) -> tuple[Matrix, Mask]:
        """Every freedom from those that follow no other, and the mask [node, 6] of those that do."""
        follows = np.zeros((len(self.nodes), 6), bool)
        entries = []
        for group in self.exact:
            follows[np.ix_(group.nodes, np.array(group.dofs))] = True
            motion = self._motion(group.leader, group.nodes, group.dofs, group.rigid)
            rows, columns = freedoms(group.nodes)[:, :, None], freedoms(group.leader)
            entries.append([part.ravel() for part in np.broadcast_arrays(rows, columns, motion)])
        own = np.flatnonzero(~follows)
        rows, columns, values = map(np.concatenate, zip([own, own, np.ones(len(own))], *entries, strict=True))
        return matrix(rows, columns, values, (follows.size, follows.size)), follows

    def links(self, stiffness: float) -> tuple[Bars, Springs]:
        """Rigid links are bars along a global axis that only stretch or only twist; equal ones are springs."""
        leader, node, dof = np.array(self._links[True], np.intp).reshape(-1, 3).T
        axes = np.array([np.roll(np.eye(3), -axis, axis=0) for axis in range(3)])[dof % 3]
        arms = np.zeros((len(node), 2, 3))
        arms[:, 0] = self.nodes.xyz[node] - self.nodes.xyz[leader] - LINK_LENGTH * axes[:, 0]
        k = np.zeros((len(node), 6, 6))
        k[np.arange(len(node)), dof // 3, dof // 3] = stiffness
        bars = Bars(np.column_stack([leader, node]), arms, axes, np.full(len(node), LINK_LENGTH), k)
        leader, node, dof = np.array(self._links[False], np.intp).reshape(-1, 3).T
        return bars, Springs.square(leader, node, stiffness * np.eye(6)[dof])

    def _motion(self, leader: int, followers: Index, dofs: tuple[int, ...], rigid: bool) -> Array:
        tied = np.isin(ALL, dofs)
        return rigid_motion((self.nodes.xyz[followers] - self.nodes.xyz[leader]) * rigid) * np.outer(tied, tied)

    def _can_follow(self, leader: int, followers: Index, dofs: tuple[int, ...], rigid: bool) -> Mask:
        able = np.array([node not in self._roles for node in followers.tolist()], bool)
        able &= ~self.supported[np.ix_(followers, np.array(dofs))].any(axis=1) & (self._roles.get(leader) != "follows")
        able &= ~self._motion(leader, followers, dofs, rigid)[:, ~self.active][:, :, self.active].any(axis=(1, 2))
        if not rigid or dofs == ALL:
            return able
        if dofs not in PLANE_DOFS:
            return able & False
        height = self.nodes.xyz[:, PLANE_DOFS[dofs]]
        able &= abs(height[followers] - height[leader]) < IN_PLANE
        height[followers[able]] = height[leader]  # OpenSees drops a node that is off the plane by any amount
        return able
