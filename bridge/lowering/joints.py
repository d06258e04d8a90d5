"""Joints and supports for programs that solve every joint in every freedom."""

from collections.abc import Collection

from bridge.lowering import note
from bridge.model import DOFS, Dof, Model, NodeLoad, Support
from bridge.model.objects import IN_PLAN
from bridge.topology.layout import Layout


def hold(model: Model, joint: str, fixed: Collection[Dof] = (), springs: dict[Dof, float] | None = None) -> None:
    """Add to a joint's support."""
    support = model.supports.setdefault(joint, Support(joint))
    support.fixed = tuple(dof for dof in DOFS if dof in support.fixed or dof in fixed)
    for dof, stiffness in (springs or {}).items():
        support.springs[dof] = support.springs.get(dof, 0.0) + stiffness


def hold_inactive(model: Model) -> None:
    """Support every joint in the freedoms that are not active."""
    inactive = [dof for dof in DOFS if dof not in model.assumptions.active_dofs]
    for name in model.nodes if inactive else ():
        hold(model, name, inactive)
    model.assumptions.active_dofs = DOFS
    message = "The freedoms that are not active ({}) are written as supports on every joint."
    note(model, "approximated", "inactive_as_supports", message, inactive)


def hold_still_floors(model: Model) -> None:
    """A rigid floor that two supports pin cannot move in plan, so its supported joints may as well be held in it."""
    for floor in (floor for floor in model.diaphragms.values() if floor.rigid):
        held = {name: set(model.supports[name].fixed) for name in floor.nodes if name in model.supports}
        pins = {model.nodes[name].xyz[:2] for name, fixed in held.items() if fixed >= {"ux", "uy"}}
        for name, fixed in held.items():
            if len(pins) > 1 and fixed.intersection(IN_PLAN):
                hold(model, name, IN_PLAN)


def drop_idle_joints(model: Model) -> None:
    """Remove the joints that nothing uses, which would put a hinge in a truss member or float free."""
    used = {*model.supports, *(joint for member in model.members.values() for joint in (member.i, member.j))}
    used.update(joint for area in model.areas.values() for joint in area.nodes)
    used.update(joint for floor in model.diaphragms.values() for joint in floor.nodes)
    used.update(joint for tie in model.ties.values() for joint in (tie.control, *tie.nodes))
    used.update(load.node for case in model.load_cases.values() for load in case.loads if isinstance(load, NodeLoad))
    layout = Layout(model)
    along = (joints for member, joints in zip(layout.members, layout.member_joints, strict=True) if not member.truss)
    used.update(layout.names[joint] for joints in along for joint in joints)
    idle = [name for name in model.nodes if name not in used]
    model.nodes = {name: node for name, node in model.nodes.items() if name in used}
    note(model, "repaired", "idle_joints", "Joints {} are not written, since nothing ends at them or loads them.", idle)
