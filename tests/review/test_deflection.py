"""Beam deflections against the formulas of AISC Manual Table 3-23."""

from itertools import pairwise

import pytest

import bridge
from bridge.model.units import INCH
from tests.review.buildings import box, of

EI = 29_000 * 510  # W18X35, kip-in²
W, L = 0.05, 300


def sags(cuts, supports, fixed="pinned", tip=0.0):
    b = bridge.Builder(length="in", force="kip")
    b.case("L", "live")
    for n, (start, end) in enumerate(pairwise(cuts)):
        beam = b.member(*[(start, 0, 0), (end, 0, 0)][:: -1 if n % 2 else 1], "W18X35")
        b.line_load("L", beam, 0 if tip else -W)
    b.joint_load("L", (cuts[-1], 0, 0), fz=-tip)
    for x in supports:
        b.support((x, 0, 0), fixed)
    model = b.build()
    model.assumptions.shear_deformation, model.assumptions.active_dofs = False, ("ux", "uz", "ry")
    return [(c.demand / INCH, c.capacity / INCH) for c in of(bridge.check(model), "deflection")]


def test_a_beam_drawn_in_pieces_is_measured_over_its_span():
    assert sags([0, 70, 190, L], [0, L]) == [pytest.approx((5 * W * L**4 / (384 * EI), L / 360), rel=0.003)]


def test_a_beam_drawn_through_a_support_is_measured_between_supports():
    assert sags([0, 2 * L], [0, L, 2 * L]) == [pytest.approx((W * L**4 / (185 * EI), L / 360), rel=0.005)]


def test_cantilevers():
    assert sags([0, 100], [0], "fixed") == [pytest.approx((W * 100**4 / (8 * EI), 200 / 360), rel=0.003)]
    assert sags([0, 100], [0], "fixed", tip=3) == [pytest.approx((3 * 100**3 / (3 * EI), 200 / 360), rel=0.003)]


@pytest.mark.parametrize(("together", "share"), [(False, 1.0), (True, 1.6)])
def test_snow_cases_add_only_where_a_combination_adds_them(together, share):
    b = bridge.Builder(length="in", force="kip")
    beam = b.member((0, 0, 0), (L, 0, 0), "W18X35")
    for x in (0, L):
        b.support((x, 0, 0), "pinned")
    for case, load in (("Balanced", 0.6 * W), ("Minimum", W)):
        b.case(case, "snow")
        b.line_load(case, beam, -load)
        b.combination(f"1.6 {case}", {case: 1.6})
    if together:
        b.combination("Both", {"Balanced": 1.6, "Minimum": 1.6})
    model = b.build()
    model.assumptions.shear_deformation, model.assumptions.active_dofs = False, ("ux", "uz", "ry")
    (check,) = of(bridge.check(model), "deflection")
    assert check.demand / INCH == pytest.approx(share * 5 * W * L**4 / (384 * EI), rel=0.003)


def test_minimum_snow_is_not_added_to_the_balanced_snow_and_drifts():
    review = bridge.check(
        box(heights=(12,)).build(), settings={"gravity": {"ground_snow": "25 psf", "parapet": "4 ft"}}
    )
    assert "GEN_SNOWMIN" in review.model.load_cases
    assert {check.case for check in of(review, "deflection")} == {"GEN_SELF + GEN_SNOW"}
