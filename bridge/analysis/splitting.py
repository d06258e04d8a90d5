"""Where members are cut into bars: at the nodes that lie on them, at crossings, and along tapers."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from bridge.analysis.arrays import points_on_lines, within
from bridge.analysis.nodes import Nodes, new_places
from bridge.model import Model
from bridge.model.geometry import JOINED, Array, Index, Mask, line_axes

TAPER_PIECES = 24
SAME_PLACE = 1e-7  # metres along a member


class Lines:
    """The physical members as arrays. `ends` [member, 2, 3] are past any offsets."""

    def __init__(self, model: Model, nodes: Nodes) -> None:
        self.members = list(model.members.values())
        self.row = {name: row for row, name in enumerate(model.members)}
        self.joints = nodes.rows(name for m in self.members for name in (m.i, m.j)).reshape(-1, 2)
        self.offsets = np.array([m.offset_i + m.offset_j for m in self.members], float).reshape(-1, 2, 3)
        self.ends = nodes.xyz[self.joints] + self.offsets
        self.length = np.linalg.norm(self.ends[:, 1] - self.ends[:, 0], axis=1)
        self.axes = line_axes(self.ends[:, 0], self.ends[:, 1], np.array([m.angle for m in self.members], float))
        self.faces = np.array([(m.face_i, m.face_j) for m in self.members], float).reshape(-1, 2)
        self.faces[self.faces.sum(axis=1) >= self.length] = 0.0
        self.truss = np.array([m.truss for m in self.members], bool)
        self.one_way = np.array([m.only is not None for m in self.members], bool)
        self.joins = np.array([m.joins for m in self.members], str)

    def __len__(self) -> int:
        return len(self.members)


@dataclass
class Pieces:
    """The bars of every member, in order along it: member `m` has those from `first[m]` up to `first[m + 1]`."""

    member: Index
    start: Array
    end: Array
    nodes: Index
    first: Index

    def holding(self, member: Index, at: Array, after: Mask | bool) -> Index:
        """The bar at a distance along a member; at a cut, the one after or before it."""
        size = self.end[self.first[1:] - 1]
        fraction = np.clip((at + np.where(after, SAME_PLACE, -SAME_PLACE)) / size[member], 0, 1)
        return np.searchsorted(2 * self.member + self.start / size[self.member], 2 * member + fraction, "right") - 1


def add_crossings(nodes: Nodes, lines: Lines) -> None:
    """Add a node wherever two members that join at crossings cross and there is none."""
    chosen = np.flatnonzero((lines.joins == "crossings") & ~lines.truss & ~lines.one_way)
    if len(chosen) < 2:
        return
    ends = nodes.xyz[lines.joints[chosen]]
    start, span = ends[:, 0], ends[:, 1] - ends[:, 0]
    a, b = within(cKDTree(start + span / 2), start + span / 2, np.linalg.norm(span, axis=1))
    normal = np.cross(span[a], span[b])
    square = (normal**2).sum(axis=1)
    skew = square > 1e-4 * (span[a] ** 2).sum(axis=1) * (span[b] ** 2).sum(axis=1)
    a, b, normal, square = a[skew], b[skew], normal[skew], square[skew]
    gap = start[b] - start[a]
    along_a, along_b = ((np.cross(gap, span[other]) * normal).sum(axis=1) / square for other in (b, a))
    meet = (abs(along_a - 0.5) < 0.5) & (abs(along_b - 0.5) < 0.5)
    meet &= abs((gap * normal).sum(axis=1)) < JOINED * np.sqrt(square)
    points = start[a[meet]] + along_a[meet, None] * span[a[meet]]
    nodes.add(points[new_places(points, nodes.xyz)])


def split(nodes: Nodes, lines: Lines, built: Mask) -> Pieces:
    """Cut the members. `built` marks the joints that something is attached to; only those cut a truss member."""
    member, node, at = _nodes_on_members(nodes, lines, built)
    member, node, at = _with_tapers(nodes, lines, member, node, at)
    every = np.arange(len(lines))
    member = np.concatenate([every, member, every])
    node = np.concatenate([lines.joints[:, 0], node, lines.joints[:, 1]])
    at = np.concatenate([np.zeros(len(lines)), at, lines.length])
    order = np.lexsort((at, member))
    member, node, at = member[order], node[order], at[order]
    bar = np.flatnonzero(member[:-1] == member[1:])
    first = np.searchsorted(member[bar], np.arange(len(lines) + 1))
    return Pieces(member[bar], at[bar], at[bar + 1], np.column_stack([node[bar], node[bar + 1]]), first)


def _nodes_on_members(nodes: Nodes, lines: Lines, built: Mask) -> tuple[Index, Index, Array]:
    joining = np.flatnonzero(lines.joins != "ends")
    shifted = joining[lines.offsets[joining].any(axis=(1, 2))]
    ends = np.concatenate([nodes.xyz[lines.joints[joining]], lines.ends[shifted]])
    line, node, _ = points_on_lines(nodes.xyz, ends[:, 0], ends[:, 1], JOINED)
    member = np.concatenate([joining, shifted])[line]
    attached = np.append(built, np.zeros(len(nodes) - len(built), bool))[node]
    at = np.einsum("ij,ij->i", nodes.xyz[node] - lines.ends[member, 0], lines.axes[member, 0])
    margin = np.minimum(JOINED, lines.length[member] / 4)
    at = np.clip(at, margin, lines.length[member] - margin)
    kept = np.flatnonzero((attached | ~lines.truss[member]) & (lines.joints[member] != node[:, None]).all(axis=1))
    kept = kept[np.lexsort((~attached[kept], at[kept].round(5), member[kept]))]
    kept = kept[(np.diff(member[kept], prepend=-1) != 0) | (np.diff(at[kept], prepend=0) > 1e-4)]
    return member[kept], node[kept], at[kept]


def _with_tapers(nodes: Nodes, lines: Lines, member: Index, node: Index, at: Array) -> tuple[Index, Index, Array]:
    for row, m in enumerate(lines.members):
        if m.section_end and m.section_end != m.section and not m.truss:
            step = lines.length[row] / TAPER_PIECES
            cuts = step * np.arange(1, TAPER_PIECES)
            cuts = cuts[(abs(cuts[:, None] - at[member == row]) > step / 4).all(axis=1)]
            added = nodes.add(lines.ends[row, 0] + cuts[:, None] * lines.axes[row, 0])
            member, node, at = np.append(member, [row] * len(cuts)), np.append(node, added), np.append(at, cuts)
    return member.astype(np.intp), node, at
