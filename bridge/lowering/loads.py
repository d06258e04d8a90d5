"""Story loads, uneven self-weight and loads in a member's own axes, as plainer loads on joints and members."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

import numpy as np
from msgspec.structs import astuple, replace

from bridge.loads import weights
from bridge.loads.flatten import story_node_loads
from bridge.loads.masses import story_masses
from bridge.lowering import note
from bridge.model import Direction, LineLoad, Load, Member, Model, NodeLoad, PointLoad, SelfWeight, StoryLoad, Vector
from bridge.model.geometry import Array, member_length
from bridge.model.loading import XYZ


def along_axes(vector: Array) -> list[tuple[Direction, float]]:
    """A vector's parts along the global axes, without those that are only rounding."""
    return [(axis, v) for axis, v in zip(XYZ, vector.tolist(), strict=True) if abs(v) > 1e-10 * abs(vector).max()]


def in_global_axes(model: Model, load: PointLoad | LineLoad) -> Iterator[Load]:
    """A span load as its parts along the global axes, none of them projected."""
    for axis, share in along_axes(weights.span_direction(model, load)):
        if isinstance(load, PointLoad):
            yield replace(load, direction=axis, value=share * load.value)
        else:
            yield replace(load, direction=axis, w1=share * load.w1, w2=share * load.w2, projected=False)


def weight_loads(model: Model, member: Member, factor: Vector) -> Iterator[LineLoad]:
    """A member's own weight, times a factor along each global axis."""
    start, end = weights.weighed_span(model, member)
    last = None if end == member_length(model, member) else end
    for axis, share in zip(XYZ, factor, strict=True):
        if weight := share * weights.member_weight(model, member):
            yield LineLoad(member.name, axis, weight, weight, start, last)


def weighs_otherwise(model: Model, member: Member) -> bool:
    """Whether its weight is not its written area times its density, over its written length."""
    modified = member.modifiers.weight != 1 or member.modifiers.area != 1 or member.section_end is not None
    zoned = bool(member.rigid_factor and (member.face_i or member.face_j))
    return modified or zoned or weights.weighed_span(model, member) != (0.0, member_length(model, member))


def weights_as_loads(model: Model) -> None:
    """Take the members whose weight a program would get wrong out of every self-weight, and load them instead."""
    members = {name for name, member in model.members.items() if weighs_otherwise(model, member)}
    loaded = []
    for case in model.load_cases.values():
        for load in [load for load in case.loads if isinstance(load, SelfWeight)]:
            weighed, areas = weights.weighed_objects(model, load)
            if own := [name for name in weighed if name in members]:
                load.members, load.areas = [name for name in weighed if name not in members], list(areas)
                case.loads += [line for name in own for line in weight_loads(model, model.members[name], load.factor)]
                loaded += own
    message = "The weight of members {} is written as member loads, which will not follow a change of section."
    note(model, "approximated", "weight_as_loads", message, loaded)


def story_loads_on_joints(model: Model, leaders: dict[str, str] | None = None) -> None:
    """Keep each story's force and torque. `leaders` gives the joint that takes the share of a rigid floor's joint."""
    cases = [case for case in model.load_cases.values() if any(isinstance(load, StoryLoad) for load in case.loads)]
    masses = story_masses(model) if cases else []
    for case in cases:
        spread = [load for load in case.loads if isinstance(load, StoryLoad)]
        shares = (share for load in spread for share in story_node_loads(model, load, masses))
        case.loads = [load for load in case.loads if not isinstance(load, StoryLoad)]
        case.loads += summed(
            moved(model, (leaders or {}).get(load.node, load.node), model.nodes[load.node].xyz, astuple(load)[1:])
            for load in shares
        )


def moved(model: Model, joint: str, point: Iterable[float], values: Iterable[float]) -> NodeLoad:
    """Forces and moments at a point, as the equivalent load at a joint."""
    six = np.array(list(values))
    six[3:] += np.cross(np.subtract(list(point), model.nodes[joint].xyz), six[:3])
    return NodeLoad(joint, *six.tolist())


def summed(loads: Iterable[NodeLoad]) -> list[NodeLoad]:
    """One load for each joint, without what is left of parts that cancel."""
    totals: dict[str, Array] = defaultdict(lambda: np.zeros(6))
    for load in loads:
        totals[load.node] += astuple(load)[1:]
    return [
        NodeLoad(name, *np.where(abs(six) > 1e-10 * abs(six).max(), six, 0.0).tolist())
        for name, six in totals.items()
        if six.any()
    ]
