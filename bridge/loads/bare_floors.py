"""The members that frame a floor or a roof, in a model that has no slabs there."""

import math
from collections import defaultdict
from collections.abc import Callable

from bridge.loads.levels import Levels
from bridge.model import Member, Model

NEAR_LEVEL = 0.75  # metres above or below a level within which a beam frames its floor
FLAT = 0.005  # slopes, as rise over run
STEEPEST_ROOF = 1.2


def floor_members(model: Model, levels: Levels) -> dict[str, list[Member]]:
    """The beams of each story. Horizontal bracing and ties carry no floor."""
    floors = defaultdict(list)
    for member in model.members.values():
        i, j = model.nodes[member.i], model.nodes[member.j]
        story = levels.story_at((i.z + j.z) / 2)
        near = max(abs(i.z - story.elevation), abs(j.z - story.elevation)) < NEAR_LEVEL
        if near and member.role == "beam" and not member.only and story is not model.base:
            floors[story.name].append(member)
    return {story: _topmost_first(model, _without_bracing(members)) for story, members in floors.items()}


def pitched_roof(model: Model, levels: Levels, is_floor: Callable[[str], bool]) -> list[Member]:
    """The rafters, purlins and eaves that hang together with the highest of them; none if that framing is level."""

    def is_wall_brace(member: Member) -> bool:
        low, high = sorted((model.nodes[member.i].z, model.nodes[member.j].z))
        top = levels.story_at(high)
        on_floor = abs(high - top.elevation) < NEAR_LEVEL / 2 and is_floor(top.name)
        return high - low > NEAR_LEVEL and (on_floor or low < model.base.elevation + NEAR_LEVEL)

    framing = [
        m for m in model.members.values() if _slope(model, m) < STEEPEST_ROOF and not m.only and not is_wall_brace(m)
    ]
    at_joint = defaultdict(list)
    for member in framing:
        at_joint[member.i].append(member)
        at_joint[member.j].append(member)
    waiting = [max(at_joint, key=lambda joint: model.nodes[joint].z)] if at_joint else []
    joined: dict[str, Member] = {}
    while waiting:
        for member in at_joint.pop(waiting.pop(), ()):
            joined[member.name] = member
            waiting += [member.i, member.j]
    feet = [min(model.nodes[m.i].z, model.nodes[m.j].z) for m in joined.values() if _slope(model, m) > FLAT]
    if not feet:
        return []
    eaves = min(feet) - 0.05
    roof = [m for m in framing if min(model.nodes[m.i].z, model.nodes[m.j].z) > eaves]
    return _topmost_first(model, _without_bracing(roof))


def _without_bracing(members: list[Member]) -> list[Member]:
    """Truss members among beams are bracing; where most are, they are the beams."""
    beams = [member for member in members if not member.truss]
    return beams if 2 * len(beams) >= len(members) else members


def _topmost_first(model: Model, members: list[Member]) -> list[Member]:
    return sorted(members, key=lambda m: -round(model.nodes[m.i].z + model.nodes[m.j].z, 2))


def _slope(model: Model, member: Member) -> float:
    i, j = model.nodes[member.i], model.nodes[member.j]
    run = math.hypot(j.x - i.x, j.y - i.y)
    return abs(j.z - i.z) / run if run else math.inf
