"""Seeded random frames against PyNite, and against themselves in another place."""

import math

import numpy as np
import pytest

from bridge import model as m
from bridge.analysis import run
from bridge.model.geometry import member_axes
from tests.analysis.helpers import numbers, random_frame, rows


def in_pynite(model):
    from Pynite import FEModel3D

    other = FEModel3D()
    other.add_material("steel", 200e9, 80e9, 0.25, 0.0)
    for name, node in model.nodes.items():
        other.add_node(name, *node.xyz)
    for name in model.supports:
        other.def_support(name, *[True] * 6)
    for name, member in model.members.items():
        section = model.sections[member.section]
        other.add_section(name, section.area, section.i22, section.i33, section.j)
        other.add_member(name, member.i, member.j, "steel", name)
        (_, y, z), two = other.members[name].T()[:3, :3], member_axes(model, member)[1]
        other.members[name].rotation = math.degrees(math.atan2(two @ z, two @ y))
        other.def_releases(
            name, *(action in own for own in (member.release_i, member.release_j) for action in m.ACTIONS)
        )
    axes = dict(zip("xyz123", "XYZxyz", strict=True))
    for load in model.load_cases["Q"].loads:
        if isinstance(load, m.NodeLoad):
            for key in ("fx", "fy", "fz", "mx", "my", "mz"):
                other.add_node_load(load.node, key.upper(), getattr(load, key))
        elif isinstance(load, m.PointLoad):
            other.add_member_pt_load(load.member, "FM"[load.moment] + axes[load.direction], load.value, load.at)
        else:
            other.add_member_dist_load(load.member, "F" + axes[load.direction], load.w1, load.w2, load.start, load.end)
    other.analyze_linear(check_stability=False)
    return other


def assert_close(ours, theirs, tolerance=1e-6):
    assert (abs(ours - theirs).max(axis=0) <= tolerance * abs(np.asarray(theirs)).max(axis=0)).all()


@pytest.mark.parametrize("seed", range(4))
def test_agrees_with_pynite(seed):
    model = random_frame(seed)
    results, other = run(model), in_pynite(model)
    for table, keys in (("displacements", "DX DY DZ RX RY RZ"), ("reactions", "RxnFX RxnFY RxnFZ RxnMX RxnMY RxnMZ")):
        theirs = [[getattr(other.nodes[n], key)["Combo 1"] for key in keys.split()] for n in results[table]["node"]]
        assert_close(numbers(results[table]), theirs)
    ours, theirs = [], []
    for name, member in other.members.items():
        at = 0.75 * member.L()
        ours.append(numbers(rows(results, "member_forces", member=name, station=at))[0, 1:])
        actions = [member.axial(at), member.shear("Fy", at), member.shear("Fz", at), member.torque(at)]
        theirs.append(-np.array([*actions, member.moment("My", at), member.moment("Mz", at)]))
    assert_close(np.array(ours), theirs)


@pytest.mark.parametrize("p_delta", [{}, {"Q": 1.0}])
def test_moving_and_turning_a_model_changes_no_member_force(p_delta):
    model = random_frame(9, everything=True)
    model.assumptions.p_delta = p_delta
    elsewhere, turn = model.copy(), complex(math.cos(0.7), math.sin(0.7))
    for node in elsewhere.nodes.values():
        plan = complex(node.x, node.y) * turn + complex(512_345.678, -4_123_456.7)
        node.x, node.y, node.z = plan.real, plan.imag, node.z + 321.0
    for load in elsewhere.load_cases["Q"].loads:
        if isinstance(load, m.NodeLoad):
            force, moment = complex(load.fx, load.fy) * turn, complex(load.mx, load.my) * turn
            load.fx, load.fy, load.mx, load.my = force.real, force.imag, moment.real, moment.imag
    assert_close(*(numbers(run(one, tables=["member_forces"])["member_forces"]) for one in (elsewhere, model)))
