"""Unbraced lengths, from the framing and the floors.

Members are cut into pieces at their joints. Pieces that continue one another are joined again into a segment
wherever nothing holds the joint between them, so it does not matter how the source drew them. Plane 0 is
movement along axis 2 (bending about 3), and plane 1 is movement along axis 3.
"""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations, pairwise

import numpy as np

from bridge.checks.steel.floors import Floors
from bridge.model import DOFS, Member, Model
from bridge.model.geometry import Array, Index, Mask, area_axes, line_axes, member_lines
from bridge.model.graphs import groups

Stops = Mapping[str, Sequence[tuple[float, str]]]  # each member's joints, by the fraction of its length

BRACES = 0.15  # the least squared cosine between a brace and the movement that it stops
STRAIGHT = math.cos(math.radians(10))
CURVED = math.cos(math.radians(30))  # two pieces that meet with nothing else are one member up to this kink
_STEEP = 0.7  # the vertical part of an axis at about 45 degrees
_PLAN = np.diag([1.0, 1.0, 0.0])


@dataclass
class Framing:
    """Arrays by piece, in the order of the members and along each.

    segment   [piece, plane]: the number of the unbraced segment that it is part of.
    place     [piece, plane, end]: where its ends are along that segment, from 0 to 1.
    floor     1 where a floor holds its +2 side, -1 where one holds its -2 side, else 0.
    joint_size  [member, end]: how much of it may lie inside the joint, where a program prints no forces.
    length, cantilever, twisted   by segment. A twisted one changes its axes on the way.
    """

    members: list[Member]
    member_length: Array
    joint_size: Array
    member: Index
    start: Array
    end: Array
    segment: Index
    place: Array
    floor: Array
    length: Array
    cantilever: Mask
    twisted: Mask


def find_framing(model: Model, stops: Stops, floors_brace_beams: bool = True) -> Framing:
    members = list(model.members.values())
    number = {name: k for k, name in enumerate(model.nodes)}
    cuts = [
        (k, a, b, number[i], number[j]) for k, m in enumerate(members) for (a, i), (b, j) in pairwise(stops[m.name])
    ]
    table = np.array(cuts).reshape(-1, 5)
    member, shares, joints = table[:, 0].astype(np.intp), table[:, 1:3], table[:, 3:].astype(np.intp)
    lines = member_lines(model, members)
    member_length = np.linalg.norm(lines[:, 1] - lines[:, 0], axis=1)
    axes = line_axes(lines[:, 0], lines[:, 1], np.array([m.angle for m in members]))[member]
    stations = shares * member_length[member, None]
    ends = lines[member, :1] + stations[..., None] * axes[:, :1]
    floors = Floors(model)

    held = _held(model, number, floors)
    loose = _dangling(joints, np.trace(held, axis1=1, axis2=2) > 0)
    partner = _partners(joints.ravel(), np.stack([axes[:, 0], -axes[:, 0]], axis=1).reshape(-1, 3), member)
    bends = np.array([not m.truss for m in members])[member]
    braced = _braced(model, number, joints, axes, partner, held, loose)
    braced |= _hinged(members, member, shares) & _carried(joints, partner, bends & ~loose)[..., None]
    segment, twisted = _segments(axes, partner, braced.reshape(-1, 2))
    length = np.bincount(segment.ravel(), np.repeat(np.diff(stations).ravel(), 2)).astype(float)
    cantilever = np.bincount(segment.ravel(), np.repeat(loose, 2)) > 0

    floor = np.zeros(len(member))
    if floors_brace_beams:
        plate = {joint: name for name, diaphragm in model.diaphragms.items() for joint in diaphragm.nodes}
        facts = [
            (m.role == "beam", m.i in plate and plate[m.i] == plate.get(m.j), model.sections[m.section].depth)
            for m in members
        ]
        beam, in_diaphragm, depth = np.array(facts)[member].T
        upright = np.flatnonzero((beam > 0) & (np.abs(axes[:, 1, 2]) > _STEEP))
        under = floors.hold(ends[upright], depth[upright], in_diaphragm[upright] > 0)
        floor[upright] = under * np.sign(axes[upright, 1, 2])
    place = _places(segment, ends, axes[:, 0])
    sizes = _joint_sizes(model, member, joints)
    start, end = stations.T
    return Framing(
        members, member_length, sizes, member, start, end, segment, place, floor, length, cantilever, twisted
    )


def _joint_sizes(model: Model, member: Index, joints: Index) -> Array:
    """The face that the model gives, or the depth of the deepest member or slab at that joint."""
    members = model.members.values()
    sections = [model.sections[m.section] for m in members]
    depth = np.array([max(s.depth, s.width) or (12 * s.i33 / s.area) ** 0.5 if s.area else 0.0 for s in sections])
    slab = max((own.thickness for own in model.area_sections.values()), default=0.0)
    deepest = np.zeros(len(model.nodes))
    np.maximum.at(deepest, joints, depth[member, None])
    deepest[np.bincount(joints.ravel(), minlength=len(deepest)) < 2] = 0.0
    first, last = (np.searchsorted(member, np.arange(len(depth)), side) for side in ("left", "right"))
    ends = np.column_stack([joints[first, 0], joints[last - 1, 1]])
    return np.maximum(np.maximum(deepest[ends], slab), [(m.face_i, m.face_j) for m in members])


def _held(model: Model, number: dict[str, int], floors: Floors) -> Array:
    """[joint, 3, 3]: the sum of u uᵀ over the directions u in which supports, floors, walls and ties hold it."""
    held = np.zeros((len(number), 3, 3))
    held[floors.cover(np.array([node.xyz for node in model.nodes.values()]))[0]] += _PLAN
    for diaphragm in model.diaphragms.values():
        held[[number[joint] for joint in diaphragm.nodes]] += _PLAN
    holds = [([s.node], (*s.fixed, *s.springs)) for s in model.supports.values()]
    holds += [([s.start, s.end], (*s.fixed, *s.springs)) for s in model.line_supports]
    holds += [([tie.control, *tie.nodes], tie.dofs) for tie in model.ties.values()]
    for names, dofs in holds:
        held[[number[joint] for joint in names]] += np.diag([float(dof in dofs) for dof in DOFS[:3]])
    for area in model.areas.values():
        if area.role == "wall" and area.section:
            plane = area_axes(model, area)[:2]
            held[[number[joint] for joint in area.nodes]] += plane.T @ plane
    return held


def _dangling(joints: Index, anchored: Mask) -> Mask:
    """The pieces of cantilevers and hangers, which brace nothing."""
    loose = np.zeros(len(joints), dtype=bool)
    while True:
        tips = (np.bincount(joints[~loose].ravel(), minlength=len(anchored)) == 1) & ~anchored
        found = tips[joints].any(axis=1) & ~loose
        if not found.any():
            return loose
        loose |= found


def _partners(joint: Index, leaving: Array, member: Index) -> Index:
    """For each end of each piece, the end of the piece that continues it, or -1."""
    meeting = defaultdict(list)
    for end, at in enumerate(joint.tolist()):
        meeting[at].append(end)
    pairs = np.array([pair for ends in meeting.values() for pair in combinations(ends, 2)], np.intp).reshape(-1, 2)
    a, b = pairs.T
    straightness = -np.sum(leaving[a] * leaving[b], axis=1) + (member[a // 2] == member[b // 2])
    enough = np.flatnonzero(straightness > np.where(np.bincount(joint)[joint[a]] == 2, CURVED, STRAIGHT))
    partner = [-1] * len(joint)
    for one, other in pairs[enough[np.argsort(-straightness[enough], kind="stable")]].tolist():
        if partner[one] < 0 and partner[other] < 0:
            partner[one], partner[other] = other, one
    return np.array(partner, np.intp)


def _braced(
    model: Model, number: dict[str, int], joints: Index, axes: Array, partner: Index, held: Array, loose: Mask
) -> Mask:
    """[piece, end, plane]"""
    struts = np.einsum("pi,pj->pij", axes[:, 0], axes[:, 0]) * ~loose[:, None, None]
    meeting = np.zeros_like(held)
    np.add.at(meeting, joints, struts[:, None])
    next_piece = partner.reshape(-1, 2) // 2
    others = meeting[joints] - struts[:, None] - struts[next_piece] * (next_piece >= 0)[..., None, None]
    if not {"ux", "uy"} <= set(model.assumptions.active_dofs):
        across = np.diag([float(dof not in model.assumptions.active_dofs) for dof in DOFS[:3]])
        others += across * (np.trace(others, axis1=2, axis2=3) > 0.5)[..., None, None]
    braced = np.einsum("pdi,peij,pdj->ped", axes[:, 1:], others + held[joints], axes[:, 1:]) > BRACES

    # A column that reaches the ground holds the beams on it both ways; the post of a truss does not.
    linked = np.flatnonzero(partner >= 0)
    line = groups(len(joints), linked // 2, partner[linked] // 2)
    steep = np.abs(axes[:, 0, 2]) > STRAIGHT
    grounded = np.isin(joints, [number[joint] for joint in model.supports]).any(axis=1)
    on_column = np.isin(joints, joints[steep & np.isin(line, line[grounded])])
    return braced | (on_column & (np.abs(axes[:, :1, 2]) < _STEEP))[..., None]


def _hinged(members: list[Member], member: Index, shares: Array) -> Mask:
    """[piece, end, plane]"""
    freed = [
        [m.truss or action in ends for ends in (m.release_i, m.release_j) for action in ("m3", "m2")] for m in members
    ]
    return np.array(freed).reshape(-1, 2, 2)[member] & (shares == (0, 1))[..., None]


def _carried(joints: Index, partner: Index, bends: Mask) -> Mask:
    """[piece, end]: whether a third member is there to hold a hinge. A splice in the open braces nothing."""
    next_piece = partner.reshape(-1, 2) // 2
    meeting = np.bincount(joints.ravel(), np.repeat(bends, 2))[joints]
    return meeting - bends[:, None] - (bends[next_piece] & (next_piece >= 0)) > 0


def _segments(axes: Array, partner: Index, braced: Mask) -> tuple[Index, Mask]:
    """`braced` is [end of piece, plane]."""
    one = np.flatnonzero(partner >= 0)
    other = partner[one]
    alike = np.abs(np.sum(axes[one // 2, 2] * axes[other // 2, 2], axis=1))
    swapped = (alike < math.sqrt(0.5))[:, None]
    planes = np.arange(2)
    free = ~braced[one] & ~braced[other[:, None], planes ^ swapped]
    first, second = (one // 2 * 2)[:, None] + planes, (other // 2 * 2)[:, None] + (planes ^ swapped)
    segment = groups(2 * len(axes), first[free], second[free])
    twisted = np.zeros(segment.max() + 1, dtype=bool)
    twisted[segment[first[free & (alike < CURVED)[:, None]]]] = True
    return segment.reshape(-1, 2), twisted


def _places(segment: Index, ends: Array, along: Array) -> Array:
    leader = np.unique(segment, return_index=True)[1] // 2
    x = np.einsum("pei,pdi->pde", ends, along[leader[segment]])
    low, high = np.full(len(leader), np.inf), np.full(len(leader), -np.inf)
    np.minimum.at(low, segment, x.min(axis=2))
    np.maximum.at(high, segment, x.max(axis=2))
    return (x - low[segment, None]) / np.maximum(high - low, 1e-9)[segment, None]
