"""Loads for a format that is known to hold only forces along the global axes."""

import math
from collections.abc import Collection, Iterator

import numpy as np

from bridge.loads import weights
from bridge.lowering import note
from bridge.lowering.links import MODULUS, Links
from bridge.lowering.loads import in_global_axes, summed
from bridge.lowering.members import as_points
from bridge.model import LineLoad, Load, Member, Model, NodeLoad, PointLoad
from bridge.model.geometry import member_axes, member_length

ARM = 0.15  # m
NEAR = 0.01  # m; a moment goes to a joint that is this near
_ARMS = np.array([(2, 3, 6), (6, 2, -3)]) / 7  # square to each other, and askew so as to lie along no member
_ARM_SECTION = tuple(2e11 / MODULUS * value for value in (0.01, 1e-4, 1e-4, 1e-4))


def as_global_forces(model: Model, links: Links, unjoined: Collection[str]) -> None:
    """Last of all, since members must have no offsets. Each moment becomes a couple on short arms from a joint.

    A moment along a member gets a joint of its own, unless the member is one of `unjoined`, which can take none.
    """
    tips: dict[tuple[str, int], str] = {}
    moved = []
    for case in model.load_cases.values():
        moments = [load for load in case.loads if isinstance(load, PointLoad | LineLoad) and load.moment]
        moved += [load.member for load in moments if load.member in unjoined]
        loads = [part for load in case.loads for part in _as_forces(model, load)]
        loads += [part for load in moments for part in _at_joints(links, load, load.member in unjoined)]
        at_joints = summed(load for load in loads if isinstance(load, NodeLoad))
        couples = (part for load in at_joints for part in _on_arms(links, tips, load))
        case.loads = [*(load for load in loads if not isinstance(load, NodeLoad)), *summed(couples)]
    message = "Moments are written as couples on short weightless arms, from joints {}."
    note(model, "repaired", "moments_as_couples", message, (joint for joint, _ in tips))
    note(model, "approximated", "moments_at_ends", "The moments along members {} are moved to their ends.", moved)


def _as_forces(model: Model, load: Load) -> Iterator[Load]:
    if not isinstance(load, PointLoad | LineLoad):
        yield load
    elif not load.moment:
        yield from in_global_axes(model, load)


def _at_joints(links: Links, load: PointLoad | LineLoad, unjoined: bool) -> Iterator[NodeLoad]:
    model, member = links.model, links.model.members[load.member]
    length, vector = member_length(model, member), weights.span_direction(model, load)
    if isinstance(load, PointLoad):
        moments = [(load.at, load.value)]
    else:
        moments = as_points(load.start, length if load.end is None else load.end, load.w1, load.w2)
    for at, size in moments:
        if unjoined or length < 8 * NEAR:
            joint = member.i if at < length / 2 else member.j
        else:
            at = min(max(at, 2 * NEAR * bool(member.release_i)), length - 2 * NEAR * bool(member.release_j))
            joint, member.joins = _joint_on(links, member, at), "nodes"
        yield NodeLoad(joint, 0.0, 0.0, 0.0, *(size * vector).tolist())


def _joint_on(links: Links, member: Member, at: float) -> str:
    nodes = links.model.nodes
    x, y, z = (nodes[member.i].xyz + at * member_axes(links.model, member)[0]).tolist()
    nearest = min((member.i, member.j, *nodes), key=lambda name: math.dist(nodes[name].xyz, (x, y, z)))
    return nearest if math.dist(nodes[nearest].xyz, (x, y, z)) < NEAR else links.joint((x, y, z))


def _on_arms(links: Links, tips: dict[tuple[str, int], str], load: NodeLoad) -> Iterator[NodeLoad]:
    yield NodeLoad(load.node, load.fx, load.fy, load.fz)
    moment = np.array((load.mx, load.my, load.mz))
    twist = _ARMS[0] * (moment @ _ARMS[0])
    for number, part in enumerate((moment - twist, twist)):
        if abs(part).max() < 1e-6:
            continue
        if (load.node, number) not in tips:
            x, y, z = (links.model.nodes[load.node].xyz + ARM * _ARMS[number]).tolist()
            tips[load.node, number] = links.joint((x, y, z))
            links.add(load.node, tips[load.node, number], _ARM_SECTION)
        force = np.cross(part, _ARMS[number]) / ARM
        yield NodeLoad(tips[load.node, number], *force.tolist())
        yield NodeLoad(load.node, *(-force).tolist())
