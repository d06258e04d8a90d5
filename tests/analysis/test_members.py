"""Members against closed forms."""

import math

import numpy as np
import pytest
from pytest import approx

from bridge import model as m
from bridge.analysis import run
from tests.analysis.helpers import DEEP, I22, I33, SIMPLE, A, E, G, J, Sketch, beam, force, moved, rows, value
from tests.findings import codes

L, P, W = 6.0, 1e4, 2e3


@pytest.mark.parametrize("shear", [True, False])
def test_cantilever(shear):
    sketch = beam(section=DEEP)
    sketch.model.assumptions.shear_deformation = shear
    sketch.add(m.NodeLoad("2", P, P, -P, P))
    results = sketch.solve()
    assert moved(results, "2", "ux") == approx(P * L / (E * A))
    assert moved(results, "2", "uy") == approx(P * L**3 / (3 * E * I22) + shear * P * L / (G * DEEP.as3))
    assert moved(results, "2", "uz") == approx(-P * L**3 / (3 * E * I33) - shear * P * L / (G * DEEP.as2))
    assert moved(results, "2", "rx") == approx(P * L / (G * J))
    assert [force(results, "B", 0, action) for action in m.ACTIONS] == approx([P, -P, -P, P, -P * L, -P * L])


@pytest.mark.parametrize(("direction", "moment"), [("2", "m3"), ("3", "m2")])
def test_a_pinned_end_carries_no_moment_under_point_and_partial_loads(direction, moment):
    """OpenSees's own element loads leave the fixed-end moment on an end released about y."""
    sketch = beam(right="fixed", release_j=("m2", "m3"))
    sketch.case("Part", "live")
    sketch.add(m.PointLoad("B", direction, -P, 2.0))
    sketch.add(m.LineLoad("B", direction, -W, -W, 0.0, L / 2), case="Part")
    results = sketch.solve()
    assert force(results, "B", 0, moment) == approx(-P * 2 * 4 * (L + 4) / (2 * L**2))
    assert force(results, "B", 0, moment, "Part") == approx(-9 * W * L**2 / 128)
    assert rows(results, "reactions", node="2")[["my", "mz"]].to_numpy() == approx(0, abs=1e-6)


def test_a_point_load_acts_on_a_member_with_shear_deformation():
    """OpenSees's Timoshenko beam drops it."""
    sketch = beam(right="fixed", section=DEEP)
    sketch.add(m.PointLoad("B", "z", -P, L / 2))
    results = sketch.solve("member_forces", "member_deflections")
    assert list(rows(results, "member_forces", station=L / 2)["v2"]) == approx([-P / 2, P / 2])
    sag = P * L**3 / (192 * E * I33) + P * L / (4 * G * DEEP.as2)
    assert value(results, "member_deflections", "u2", station=L / 2) == approx(-sag)


def test_the_peak_of_a_triangular_load_is_exact_in_a_combination():
    sketch = beam(**SIMPLE)
    sketch.add(m.LineLoad("B", "z", 0.0, -W))
    sketch.combination("Twice", {"Q": 2.0})
    results = sketch.solve("member_forces", "member_deflections")
    assert force(results, "B", L / math.sqrt(3), "m3", "Twice") == approx(2 * W * L**2 / (9 * math.sqrt(3)))
    line = rows(results, "member_deflections", case="Q")
    x = line["station"].to_numpy()
    assert line["u2"].to_numpy() == approx(-W * x * (7 * L**4 - 10 * L**2 * x**2 + 3 * x**4) / (360 * L * E * I33))


def test_moments_along_a_span():
    sketch = beam(**SIMPLE)
    sketch.case("Spread", "live")
    sketch.add(m.PointLoad("B", "3", P, 2.0, moment=True))
    sketch.add(*(m.LineLoad("B", axis, W, W, moment=True) for axis in "13"), case="Spread")
    results = sketch.solve()
    assert list(rows(results, "member_forces", case="Q", station=2.0)["m3"]) == approx([P / 3, -2 * P / 3])
    assert force(results, "B", 0, "t", "Spread") == approx(W * L)
    assert value(results, "reactions", "fz", node="1", case="Spread") == approx(W)


def test_projected_load_and_self_weight_on_a_rafter():
    sketch = Sketch()
    heavy = m.Material("heavy", "steel", E, 0.25, 77e3)
    sketch.bar((0, 0, 0), (4, 0, 3), material=heavy, name="R", modifiers=m.Modifiers(weight=2.0))
    sketch.support((0, 0, 0))
    sketch.case("Own", "dead", self_weight=True)
    sketch.add(m.LineLoad("R", "z", -W, -W, projected=True))
    results = sketch.solve()
    assert force(results, "R", 0, "m3") == approx(-W * 4**2 / 2)
    assert force(results, "R", 0, "p", "Own") == approx(-2 * 77e3 * A * 3)


def test_partial_fixity():
    k = 3 * E * I33 / L
    ends = {"release_i": ("m3",), "release_j": ("m3",), "spring_i": {"m3": k}, "spring_j": {"m3": k}}
    sketch = beam(right="fixed", **ends)
    sketch.line_load("Q", "B", -W)
    assert force(sketch.solve(), "B", 0, "m3") == approx(-W * L**2 / 12 / (1 + 2 * E * I33 / (k * L)))


def test_shear_and_axial_releases():
    sketch = beam(right="fixed", release_j=("p", "v2"))
    sketch.add(m.LineLoad("B", "z", -W, -W), m.PointLoad("B", "x", P, 4.0))
    results = sketch.solve()
    assert [force(results, "B", x, "m3") for x in (0, L)] == approx([-W * L**2 / 3, W * L**2 / 6])
    assert [force(results, "B", x, "p") for x in (0, L)] == approx([P, 0], abs=1e-6)


def test_a_rigid_zone_stiffens_bending_but_not_stretching():
    sketch = beam(face_i=1.0, rigid_factor=0.5)
    sketch.add(m.NodeLoad("2", fx=P, fz=-P))
    results = sketch.solve()
    assert moved(results, "2", "uz") == approx(-P * (L - 0.5) ** 3 / (3 * E * I33))
    assert moved(results, "2", "ux") == approx(P * L / (E * A))
    assert force(results, "B", 1.0, "m3") == approx(-P * (L - 1))


def test_joint_offsets_make_an_axial_load_eccentric():
    sketch = beam(offset_i=(0, 0, -0.3), offset_j=(0, 0, -0.3))
    sketch.add(m.NodeLoad("2", fx=P))
    results = sketch.solve()
    assert force(results, "B", 3, "m3") == approx(-0.3 * P)
    assert moved(results, "2", "ux") == approx(P * L / (E * A) + P * 0.3**2 * L / (E * I33))


def test_an_unequal_angle_bends_sideways():
    i23 = -6e-5
    sketch = beam(section=m.Section("angle", "general", A, I33, I22, J, i23=i23))
    sketch.add(m.NodeLoad("2", fz=P))
    results = sketch.solve()
    along_2, along_3 = np.linalg.solve([[I33, i23], [i23, I22]], [P * L**3 / (3 * E), 0])
    assert (moved(results, "2", "uz"), -moved(results, "2", "uy")) == approx((along_2, along_3))
    assert (force(results, "B", 0, "m3"), force(results, "B", 0, "m2")) == approx((P * L, 0), abs=1e-5)


def test_a_taper():
    def rectangle(name, depth):
        return m.Section(name, "rectangle", 0.1 * depth, depth**3 / 120, depth / 12e3, J, depth=depth, width=0.1)

    sketch = beam(section=rectangle("root", 0.4), section_end="tip")
    sketch.model.sections["tip"] = rectangle("tip", 0.2)
    sketch.add(m.NodeLoad("2", fz=P))
    expected = P * L**3 / (E * 0.2**3 / 120) * (math.log(2) - 0.625)
    assert moved(sketch.solve(), "2", "uz") == approx(expected, rel=2e-3)


def test_a_truss_has_its_idle_freedoms_held():
    sketch = Sketch()
    for x in (-3, 3):
        sketch.bar((x, x, 0), (0, 0, 4), truss=True, name=f"T{x}")
        sketch.support((x, x, 0), "pinned")
    sketch.joint_load("Q", (0, 0, 4), fz=-P)
    results = sketch.solve()
    assert force(results, "T3", 0, "p") == approx(-P / 2 * math.sqrt(34) / 4)
    assert {"held_rotations", "held_movements"} <= codes(results)


@pytest.mark.parametrize(("joins", "share"), [("crossings", 0.5), ("nodes", 1.0)])
def test_crossing_beams_share_a_load_only_if_joined(joins, share):
    sketch = beam(right="fixed", joins=joins)
    sketch.bar((3, -3, 0), (3, 3, 0), joins=joins)
    sketch.support((3, -3, 0))
    sketch.support((3, 3, 0))
    sketch.point_load("Q", "B", -P)
    assert force(sketch.solve(), "B", 0, "m3") == approx(-share * P * L / 8)


def test_a_girder_is_cut_where_a_beam_meets_it_and_reported_whole():
    sketch = beam(**SIMPLE)
    sketch.bar((2, 0, 0), (2, 4, 0), name="S", release_i=("t", "m2", "m3"))
    sketch.support((2, 4, 0), ("ux", "uy", "uz", "ry"))
    sketch.line_load("Q", "S", -W)
    results = sketch.solve()
    assert set(results["member_forces"]["member"]) == {"B", "S"}
    assert force(results, "B", 2, "m3") == approx(2 * W * 2 * 4 / L)


def test_spring_supports():
    sketch = beam()
    k = 1e6
    sketch.model.supports["2"] = m.Support("2", springs={"uz": k})
    sketch.add(m.NodeLoad("2", fz=-P))
    assert value(sketch.solve(), "reactions", "fz", node="2") == approx(P * k / (k + 3 * E * I33 / L**3))


def test_springs_along_a_beam_are_shared_among_its_joints_with_a_finding():
    """Hetenyi's long beam on an elastic bed sinks by P beta / 2k under a point load."""
    sketch, k = beam(24.0, left=("ux", "uy", "rx", "rz")), 4e7
    for x in np.arange(1, 96) / 4:
        sketch.joint((x, 0, 0))
    sketch.model.line_supports = [m.LineSupport("1", "2", springs={"uz": k})]
    sketch.joint_load("Q", (12, 0, 0), fz=-P)
    results, beta = sketch.solve(), (k / (4 * E * I33)) ** 0.25
    assert moved(results, sketch.joint((12, 0, 0)), "uz") == approx(-P * beta / (2 * k), rel=1e-3)
    assert "supports_at_joints" in codes(results)


def test_a_planar_model_says_that_it_ignores_a_load_out_of_its_plane():
    sketch = beam(left="pinned", right=("uz",))
    sketch.model.assumptions.active_dofs = ("ux", "uz", "ry")
    sketch.add(m.LineLoad("B", "z", -W, -W), m.NodeLoad("2", fy=P))
    results = sketch.solve()
    assert moved(results, "1", "ry") == approx(W * L**3 / (24 * E * I33))
    assert "load_on_inactive_freedom" in codes(results)


def test_an_unknown_section_is_named_with_its_cure():
    with pytest.raises(m.InputError, match=r"section W99.*\[sections\]"):
        beam(section=m.Section("W99", "unknown")).run()


def test_a_case_that_includes_others_and_lost_a_load():
    sketch = beam()
    sketch.add(m.NodeLoad("2", fz=-P))
    sketch.model.load_cases["Q"].solved = False
    sketch.model.lose_load("Q", "lost", "a load was lost")
    sketch.model.load_cases["Both"] = m.LoadCase("Both", loads=[m.NodeLoad("2", fz=-P)], includes={"Q": 2.0})
    model = sketch.build()
    results = run(model)
    assert list(results.cases) == ["Both"] and results.cases["Both"].incomplete == ["Q: a load was lost"]
    assert value(results, "base_reactions", "fz") == approx(3 * P)
    assert model == sketch.model  # the run has not changed it
