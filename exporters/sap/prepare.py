"""A copy of the model that has only what SAP2000 has: no story loads, openings, line supports or floor decks."""

import math

import numpy as np
from msgspec.structs import replace

from bridge.conventions.csi.meshes import size_meshes
from bridge.conventions.csi.notes import note
from bridge.conventions.csi.writing import hold_lines, joints_on, own_copy, partial_weights_as_loads
from bridge.conventions.csi.written_cases import weight_multiplier
from bridge.loads import weights
from bridge.loads.levels import Levels
from bridge.lowering.joints import hold
from bridge.lowering.loads import story_loads_on_joints
from bridge.model import LineLoad, Model
from bridge.model.geometry import member_length
from exporters.sap.floors import load_beams, write_as_elements


def prepared(source: Model) -> Model:
    model = own_copy(source)
    story_loads_on_joints(model)
    partial_weights_as_loads(model)
    _weigh_clear_lengths(model)
    size_meshes(model)
    _list_diaphragm_joints(model)
    load_beams(model)
    if write_as_elements(model):
        _list_diaphragm_joints(model)
    hold_lines(model)
    _spring_lines(model)
    return model


def _weigh_clear_lengths(model: Model) -> None:
    """SAP2000 weighs a frame from joint to joint, so the weight of the ends that have none is lifted off again."""
    shortened = []
    for member in model.members.values():
        (start, end), length = weights.weighed_span(model, member), member_length(model, member)
        if end - start == length:
            continue
        shortened.append(member.name)
        member.modifiers = replace(member.modifiers, mass=member.modifiers.mass * (end - start) / length)
    for case in model.load_cases.values():
        factor = weight_multiplier(case)
        for member in (model.members[name] for name in shortened if factor):
            lift, length = factor * weights.member_weight(model, member), member_length(model, member)
            zones = ((0.0, member.face_i), (length - member.face_j, length))
            case.loads += [
                LineLoad(member.name, "z", lift, lift, *zone) for zone in zones if lift and zone[1] > zone[0]
            ]
    model.assumptions.clear_length_weight = False
    message = "Beams weigh their clear length by upward end loads and a mass modifier; revise both if you resize them"
    note(model, "approximated", "clear_length_weight", message, shortened)


def _list_diaphragm_joints(model: Model) -> None:
    parts = Levels(model).joints if model.diaphragms else {}
    for diaphragm in model.diaphragms.values():
        diaphragm.nodes = list(dict.fromkeys([*diaphragm.nodes, *parts.get((diaphragm.story, diaphragm.name), ())]))


def _spring_lines(model: Model) -> None:
    """Each joint on a line takes the springs of the length that is nearest to it."""
    lines = [line for line in model.line_supports if line.springs]
    for line, own in zip(lines, joints_on(model, lines), strict=True):
        at, joints = zip(*sorted(own), strict=True)
        span = math.dist(model.nodes[line.start].xyz, model.nodes[line.end].xyz)
        middles = np.array([0.0, *np.add(at[:-1], at[1:]) / 2, 1.0]) * span
        for joint, length in zip(joints, np.diff(middles).tolist(), strict=True):
            hold(model, joint, springs={dof: length * k for dof, k in line.springs.items()})
    message = "Line springs are gathered at the joints along them"
    note(model, "approximated", "line_springs_at_joints", message, (f"{line.start}-{line.end}" for line in lines))
