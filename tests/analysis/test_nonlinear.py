"""P-delta and one-way members."""

import math

import pytest
from pytest import approx

from bridge import model as m
from tests.analysis.helpers import CONCRETE, I22, I33, A, E, J, Sketch, V, braced, force, moved, tower, value
from tests.findings import codes

L = 6.0
EULER = math.pi**2 * E * I33 / (4 * L**2)


def post(load, pieces=1):
    sketch = Sketch()
    sketch.bar((0, 0, 0), (0, 0, L), m.Section("round", "general", A, I33, 2 * I33, J), name="C")
    for piece in range(1, pieces):
        sketch.joint((0, 0, L * piece / pieces))
    sketch.support("1")
    sketch.case("Gravity", "dead")
    sketch.joint_load("Gravity", "2", fz=-load / 2)
    sketch.joint_load("Q", "2", fx=V)
    sketch.model.assumptions.p_delta = {"Gravity": 2.0}
    return sketch


@pytest.mark.parametrize(("pieces", "tolerance"), [(1, 3e-3), (4, 2e-5)])
def test_a_cantilever_under_axial_load(pieces, tolerance):
    load = 0.4 * EULER
    results, u = post(load, pieces).solve(), L * math.sqrt(load / (E * I33))
    assert moved(results, "2", "ux") == approx(V * L / load * (math.tan(u) / u - 1), rel=tolerance)
    assert force(results, "C", 0, "m3") == approx(V * L * math.tan(u) / u, rel=tolerance)
    assert force(results, "C", 0, "v2") == approx(V)
    assert results.cases["Q"].second_order and results.cases["Q"].form == "linear"


def test_buckling_is_an_error_and_nearly_buckling_a_finding():
    with pytest.raises(m.UnstableError, match=r"buckles.*0\.84 times.*along X of joint 2 \(member C\)"):
        post(1.2 * EULER).run()
    assert "near_buckling" in codes(post(0.8 * EULER).run())


def test_a_leaning_column_softens_the_frame_and_lengthens_its_period():
    sketch, k, load = tower(1), 48 * E * I22 / 27, 2e6
    sketch.bar((3, 2, 0), (3, 2, 3), truss=True)
    sketch.support((3, 2, 0), "pinned")
    sketch.model.diaphragms["D1"].nodes.append(sketch.joint((3, 2, 3)))
    sketch.joint_load("Q", (3, 2, 3), fy=V, fz=-load)
    sketch.model.assumptions.p_delta = {"Q": 1.0}
    results, softened = sketch.solve(), k - load / 3
    assert value(results, "diaphragm_displacements", "uy") == approx(V / softened, rel=1e-4)
    assert results["modes"]["period"][0] == approx(2 * math.pi * math.sqrt(20e3 / softened), rel=1e-4)
    assert value(results, "story_forces", "vy", location="bottom") == approx(-V)
    assert value(results, "story_forces", "mx", location="bottom") == approx(value(results, "base_reactions", "mx"))


@pytest.mark.parametrize(("membrane", "tolerance"), [(False, 0.01), (True, 0.05)])
def test_a_wall_has_p_delta_too(membrane, tolerance):
    sketch, height, rigidity = Sketch(), 20.0, CONCRETE.e * 0.2 / 12
    sketch.area([(0, 0, 0), (1, 0, 0), (1, 0, height), (0, 0, height)], 0.2, CONCRETE, membrane=membrane, mesh_size=1.0)
    load = 0.2 * math.pi**2 * rigidity / (4 * height**2)
    sketch.case("Gravity", "dead")
    for x in (0, 1):
        sketch.support((x, 0, 0))
        sketch.joint_load("Q", (x, 0, height), fx=V / 2)
        sketch.joint_load("Gravity", (x, 0, height), fz=-load / 2)
    sketch.model.assumptions = m.Assumptions(p_delta={"Gravity": 1.0}, active_dofs=("ux", "uz", "ry"))
    u = height * math.sqrt(load / rigidity)
    assert moved(sketch.solve(), "3", "ux") == approx(V * height / load * (math.tan(u) / u - 1), rel=tolerance)


@pytest.mark.parametrize("p_delta", [{}, {"Gravity": 1.0}])
def test_tension_only_braces_are_solved_for_each_combination(p_delta):
    sketch = braced("tension")
    sketch.model.assumptions.p_delta = p_delta
    results = sketch.solve()
    found = [force(results, brace, 0, "p", case) for case in ("Q", "Gravity", "Back") for brace in ("Up", "Down")]
    assert found == approx([1.25 * V, 0, 0, 0, 0, 2.5 * V], abs=10.0 if p_delta else 1e-3)
    assert results.cases["Back"].form == "nonlinear" and not results.cases["Back"].incomplete


def test_compression_only_braces():
    results = braced("compression").solve()
    assert [force(results, brace, 0, "p") for brace in ("Up", "Down")] == approx([0, -1.25 * V], abs=1e-3)


def test_a_lone_slack_brace_is_a_mechanism():
    with pytest.raises(m.UnstableError, match=r"case Back.*Up go slack"):
        braced("tension", both=False).run()


def test_an_envelope_of_sums_uses_each_ones_own_slack_braces():
    sketch = braced("tension")
    sketch.combination("Forth", {"Gravity": 1.0, "Q": 1.0})
    sketch.combination("Worst", {"Back": 1.0, "Forth": 1.0}, "envelope")
    results = sketch.solve(cases=["Worst"])
    found = [value(results, "member_forces", "p", member=b, step=s) for b in ("Up", "Down") for s in ("min", "max")]
    assert found == approx([0, 1.25 * V, 0, 2.5 * V], abs=1e-3)


def test_a_slender_brace_is_found_slack_under_p_delta():
    """A stout brace goes slack, and one that is 100 times softer is left with the leaning load."""
    sketch = braced("tension")
    sketch.model.members["Down"].modifiers = m.Modifiers(area=0.01)
    sketch.model.assumptions.p_delta = {"Gravity": 10.0}
    sketch.combination("Push", {"Q": -1.0})
    brace = 0.64 / 5 * E * A * 0.01
    expected = 1.25 * V * brace / (brace - 2000 * V / 3)
    assert force(sketch.solve(cases=["Push"]), "Down", 0, "p", "Push") == approx(expected, rel=0.01)
