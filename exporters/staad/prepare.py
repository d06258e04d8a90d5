"""A copy of the model that has only what STAAD has: joints, members joined at their ends, plates and plain loads."""

import math
from typing import NamedTuple

from bridge.conventions.staad import ACTIVE, Y_UP
from bridge.lowering import note
from bridge.lowering.areas import areas_as_plates
from bridge.lowering.combinations import expand_envelopes
from bridge.lowering.joints import drop_idle_joints, hold_inactive, hold_still_floors
from bridge.lowering.loads import story_loads_on_joints, weights_as_loads
from bridge.lowering.masses import has_own_masses, masses_as_case, split_spectrum_cases, take_joint_weights
from bridge.lowering.members import split_members, to_principal_axes, zones_as_offsets
from bridge.model import Diaphragm, Model
from bridge.model.objects import IN_PLAN
from bridge.topology import Piece
from exporters.staad.sections import is_web_taper


class Prepared(NamedTuple):
    """`kind` is SPACE, PLANE or FLOOR, `controls` each rigid floor's control joint, and `weights` the joint masses."""

    model: Model
    kind: str
    pieces: dict[str, list[Piece]]
    controls: dict[str, str]
    weights: dict[str, float]


def prepared(source: Model) -> Prepared:
    model = source.copy()
    model.findings = []
    rigid = [floor for floor in model.diaphragms.values() if floor.rigid and floor.nodes]
    controls = {floor.name: _control(model, floor) for floor in rigid}
    story_loads_on_joints(model, {joint: controls[floor.name] for floor in rigid for joint in floor.nodes})
    if massive := has_own_masses(model):
        masses_as_case(model)
    weights_as_loads(model)
    areas_as_plates(model)
    drop_idle_joints(model)
    hold_still_floors(model)
    stepped = [name for name, m in model.members.items() if m.section_end and not is_web_taper(model, m)]
    model, pieces = split_members(model, stepped)
    zones_as_offsets(model)
    to_principal_axes(model)
    masses = take_joint_weights(model) if massive else {}
    split_spectrum_cases(model)
    expand_envelopes(model)
    if (kind := _kind(model)) == "SPACE":
        hold_inactive(model)
    controls = {n: _control(model, d) for n, d in model.diaphragms.items() if d.rigid and d.nodes}
    message = "Members {} are cut at the joints along them, since STAAD joins members only at their ends."
    note(model, "repaired", "members_split", message, (name for name, own in pieces.items() if len(own) > 1))
    return Prepared(model, kind, pieces, controls, masses)


def _control(model: Model, floor: Diaphragm) -> str:
    """The most firmly supported joint, since a dependent one cannot be; or else a member's end near the middle."""
    points = [model.nodes[name].xyz for name in floor.nodes]
    middle = [sum(values) / len(points) for values in zip(*points, strict=True)]
    built = {joint for member in model.members.values() for joint in (member.i, member.j)}

    def rank(name: str) -> tuple[int, bool, float]:
        held = len(set(IN_PLAN) & set(model.supports[name].fixed)) if name in model.supports else 0
        return -held, name not in built, round(math.dist(model.nodes[name].xyz, middle), 6)

    return min(floor.nodes, key=rank)


def _kind(model: Model) -> str:
    active, nodes = set(model.assumptions.active_dofs), model.nodes.values()
    if active == Y_UP.dofs(ACTIVE["PLAne"]) and not model.areas and all(abs(node.y) < 1e-9 for node in nodes):
        return "PLANE"
    level = not model.areas and all(abs(node.z) < 1e-9 for node in nodes)
    return "FLOOR" if active == Y_UP.dofs(ACTIVE["FLOor"]) and level else "SPACE"
