"""Diaphragms, ties, floor loads and story values."""

import math

import pytest
from pytest import approx

from bridge import model as m
from tests.analysis.helpers import I22, I33, E, Sketch, force, moved, rows, tower, value
from tests.findings import codes

H, P = 3.0, 1e5
KX, KY = 12 * E * I33 / H**3, 12 * E * I22 / H**3  # of one column


@pytest.mark.parametrize("solver", ["", "superlu"])
@pytest.mark.parametrize("off_plane", [0.0, 1e-12, 1e-5])
def test_a_rigid_floor_sways_and_turns(solver, off_plane, monkeypatch):
    """With SparseSYM, or with a joint a hair off the plane, OpenSees gives almost no sway and reports success."""
    monkeypatch.setenv("FEABRIDGE_SOLVER", solver)
    sketch = tower(1)
    sketch.model.nodes[sketch.joint((6, 4, H))].z += off_plane
    sketch.add(m.StoryLoad("L1", fx=P, at=(3.0, 3.0)))
    results = sketch.solve("diaphragm_displacements", "story_drifts")
    turn = -P / (4 * KX * 2**2 + 4 * KY * 3**2)
    assert value(results, "diaphragm_displacements", "ux") == approx(P / (4 * KX), rel=1e-5)
    assert value(results, "diaphragm_displacements", "rz") == approx(turn, rel=1e-5)
    assert value(results, "story_drifts", "ratio", direction="X") == approx((P / (4 * KX) - 2 * turn) / H, rel=1e-5)


def test_story_forces_are_the_statics_of_what_is_above():
    sketch = tower(2, rigid=False)
    sketch.add(m.StoryLoad("L2", fx=P), m.StoryLoad("L1", fy=P), m.LineLoad("C1", "z", -1e3, -1e3))
    results = sketch.solve()
    found = rows(results, "story_forces", story="L1").set_index("location")[["p", "vx", "vy", "t", "mx", "my"]]
    assert list(found.loc["top"]) == approx([0, -P, -P, -P, 0, -P * H], abs=0.1)
    assert list(found.loc["bottom"]) == approx([3e3, -P, -P, -P, P * H, -2 * P * H], abs=0.1)


def test_the_centre_of_rigidity():
    sketch = tower(1)
    sketch.model.members["C1"].modifiers = m.Modifiers(area=1e6, j=1e-9, i33=3.0, i22=2.0)
    centre = rows(sketch.run(cases=[], tables=["story_masses"], rigidity=True), "story_masses", story="L1").iloc[0]
    assert (centre.x, centre.y, centre.x_rigidity, centre.y_rigidity) == approx((3, 2, 12 / 5, 8 / 6), rel=1e-4)


def posts(count):
    sketch = Sketch()
    for number in range(count):
        sketch.bar((0, 2 * number, 0), (0, 2 * number, H))
        sketch.support((0, 2 * number, 0))
    return sketch, [sketch.joint((0, 2 * number, H)) for number in range(count)]


def test_a_chain_of_ties_loses_none():
    sketch, tops = posts(3)
    sketch.model.ties = {str(n): m.Tie(str(n), tops[n], [tops[n + 1]], ("ux",), "equal") for n in (0, 1)}
    sketch.add(m.NodeLoad(tops[2], fx=P))
    assert moved(sketch.solve(), tops[0], "ux") == approx(P / 3 * H**3 / (3 * E * I33), rel=1e-5)


def test_a_support_on_the_control_of_a_rigid_tie_takes_its_followers_load():
    sketch, tops = posts(2)
    sketch.support(tops[0])
    sketch.model.ties["T"] = m.Tie("T", tops[0], [tops[1]])
    sketch.add(m.NodeLoad(tops[1], fx=P))
    reaction = rows(sketch.solve(), "reactions", node=tops[0]).iloc[0]
    assert (reaction.fx, reaction.mz) == approx((-P, 2 * P))


def test_a_support_in_a_rigid_floor():
    sketch = tower(1)
    sketch.support((0, 0, H), ("ux",))
    sketch.joint_load("Q", (6, 0, H), fx=P)
    assert value(sketch.solve(), "reactions", "fx", node=sketch.joint((0, 0, H))) == approx(-P, rel=1e-5)


def test_a_floor_that_is_not_level_is_suspect():
    sketch = tower(1)
    sketch.model.nodes[sketch.joint((6, 4, H))].z += 0.5
    results = sketch.solve()
    assert "diaphragm_not_level" in codes(results) and len(results["modes"]) == 3


@pytest.mark.parametrize(("one_way", "long", "short"), [(False, 2 * (3 * 36 - 16) / 24, 2 * 16 / 12), (True, 0, 3 * 2)])
def test_floor_loads_reach_the_beams(one_way, long, short):
    sketch = tower(1)
    for name in ("B2", "B4"):
        sketch.model.members[name].release_i = sketch.model.members[name].release_j = ("m3",)
    sketch.area([(0, 0, H), (6, 0, H), (6, 4, H), (0, 4, H)], name="F", one_way=one_way)
    sketch.area_load("Q", "F", -1e3)
    results = sketch.solve()
    assert (force(results, "B2", 3, "m3"), force(results, "B4", 2, "m3")) == approx((1e3 * long, 1e3 * short), abs=1e-3)
    assert value(results, "base_reactions", "fz") == approx(24e3)


def test_a_joint_in_two_constraints_keeps_both_and_its_mass():
    sketch = tower(1)
    sketch.bar((9, 0, 0), (9, 0, H))
    sketch.support((9, 0, 0))
    top = sketch.joint((9, 0, H))
    sketch.model.ties["T"] = m.Tie("T", top, [sketch.joint((6, 0, H))], ("ux",), "equal")
    sketch.model.assumptions.active_dofs = ("ux", "uz", "ry")
    sketch.add(m.NodeLoad(top, fx=P))
    results = sketch.solve()
    assert moved(results, top, "ux") == approx(P / (4.25 * KX), rel=1e-4)
    assert results["modes"]["period"][0] == approx(2 * math.pi * math.sqrt(20e3 / (4.25 * KX)), rel=1e-4)


def test_a_load_on_a_bare_joint_of_a_rigid_floor():
    sketch = tower(1)
    sketch.model.diaphragms["D1"].nodes.append(sketch.joint((3, 2, H)))
    sketch.joint_load("Q", (3, 2, H), fx=P)
    assert moved(sketch.solve(), sketch.joint((3, 2, H)), "ux") == approx(P / (4 * KX), rel=1e-5)


@pytest.mark.parametrize("fy", [0.0, P])
def test_a_planar_model_says_that_it_ignores_a_load_on_a_rigid_floor(fy):
    sketch = tower(1)
    sketch.model.assumptions.active_dofs = ("ux", "uz", "ry")
    sketch.joint_load("Q", (0, 0, H), fx=P, fy=fy)
    assert ("load_on_inactive_freedom" in codes(sketch.solve())) == bool(fy)


def test_springs_under_an_area_with_no_section_leave_every_result_incomplete():
    sketch = tower(1)
    sketch.area([(0, 0, H), (6, 0, H), (6, 4, H), (0, 4, H)], name="F", subgrade=1e7)
    sketch.area_load("Q", "F", -1e3)
    sketch.combination("Twice", {"Q": 2.0})
    results = sketch.solve()
    assert "area_springs" in codes(results) and results.cases["Q"].incomplete and results.cases["Twice"].incomplete
