"""Inputs under which a weak member could look strong."""

import math
from itertools import pairwise

import numpy as np
import pytest
from msgspec.structs import replace
from pytest import approx

import bridge
from bridge import analysis
from bridge.checks.steel.specification import interaction
from bridge.model import Design, LoadCase, Material, UnstableError
from bridge.model.units import FOOT, INCH, KIP, KSI
from bridge.results.tables import append_rows
from bridge.sections import find, from_dimensions
from tests.findings import codes
from tests.steel.helpers import (
    BRACED,
    KIP_FT,
    beam,
    builder,
    checks,
    exact_moment,
    flagpole,
    only,
    review,
    typed,
    uniform,
    working,
)


def strut(section="W8X31", length=17.75, settings=None, **fields):
    model = beam(section, length, **fields).build()
    return review(model, typed(model, lambda _: {"p": -100}), **settings or {})


@pytest.mark.parametrize("ours", [True, False])
@pytest.mark.parametrize("by_reference", [True, False])
def test_gravity_inside_a_lateral_case_still_gives_p_delta(ours, by_reference):
    model = flagpole(80)
    own = [load for case in model.load_cases.values() for load in case.loads]
    both = {"includes": {"D": 1.0, "W": 1.0}} if by_reference else {"loads": own}
    model.load_cases["DW"] = LoadCase("DW", "wind", **both)
    model.combinations["U"].terms = [("DW", 1.0)]
    moment = working(checks(model, None if ours else bridge.analyze(model), steel=BRACED)["C1"])["Mr33"]
    assert 0.995 <= moment / exact_moment(80, 1.0) <= (1.005 if ours else 1.06)


def test_a_horizontal_case_of_any_kind_is_amplified():
    model = flagpole(80)
    model.load_cases["W"].kind = "notional"
    moment = working(checks(model, bridge.analyze(model), steel=BRACED)["C1"])["Mr33"]
    assert 0.995 <= moment / exact_moment(80, 1.0) <= 1.06


@pytest.mark.parametrize("shares", [(0, 0.25, 0.5, 0.75), (0.2, 0.5, 1), (0, 1.64, 3.28)])
def test_stations_that_stop_short_or_are_in_other_units(shares):
    model = beam().build()
    check = only(model, typed(model, lambda s: {"m3": s, "v2": -1 / 35}, shares))
    assert (check.status, "both ends" in check.reason) == ("not_checked", True)


def test_a_column_printed_up_to_the_soffit_is_whole():
    b = builder()
    b.member((0, 0, 0), (0, 0, 10), "W14X90")
    b.member((0, 0, 10), (20, 0, 10), "W24X68")
    b.support((0, 0, 0))
    b.support((20, 0, 10))
    model = b.build()
    assert checks(model, typed(model, lambda _: {"p": -10}, (0, 0.4, 0.81)))["C1"].status == "pass"


def test_a_splice_in_the_open_braces_nothing():
    b = builder()
    b.member((0, 0, 0), (8, 0, 0), "W18X50")
    b.member((8, 0, 0), (32, 0, 0), "W18X50", pinned="both")
    b.member((32, 0, 0), (40, 0, 0), "W18X50")
    b.support((0, 0, 0))
    b.support((40, 0, 0))
    model = b.build()
    found = checks(model, typed(model, lambda _: {"m3": -50}))
    assert [working(check)["Lb"] for check in found.values()] == approx([40 * FOOT] * 3)


def test_the_sources_length_for_one_flange_leaves_the_other_free():
    model = beam(design=Design(lb_top=5 * FOOT)).build()
    assert working(only(model, typed(model, uniform(-0.5, 35))))["Lb"] == approx(35 * FOOT)


@pytest.mark.parametrize(("load", "buckles"), [(80, False), (400, True)])
def test_slack_members_that_stop_p_delta_leave_b2(monkeypatch, load, buckles):
    def run(model, cases, **options):
        if model.assumptions.p_delta and "U" in cases:
            raise UnstableError("nothing holds it once they go slack")
        return analysis.run(model, cases=cases, **options)

    monkeypatch.setattr("bridge.jobs.strength.run", run)
    model = flagpole(load)
    model.members["C1"].only = "compression"
    found = checks(model, steel=BRACED)
    assert ("building" in found, working(found["C1"])["Analysis"]) == (buckles, "B1 and B2")


def test_joists_hold_one_flange_only():
    model, entry = beam().build(), {"names": ["*"], "lb_top": "5 ft"}
    down, up = (working(only(model, typed(model, uniform(w, 35)), steel={"members": [entry]})) for w in (0.5, -0.5))
    assert (down["Lb"], up["Lb"]) == approx((5 * FOOT, 35 * FOOT))


@pytest.mark.parametrize("k", [0.0, -1.0, math.nan])
def test_a_k_that_means_nothing_is_not_used(k):
    model = beam("W8X31", 17.75).build()
    model.members["B1"].design = Design(k22=k)
    assert only(model, typed(model, lambda _: {"p": -100})).capacity == approx(182.2 * KIP, rel=0.005)


def test_a_rigid_material_buckles_as_steel():
    rigid = Material("Rigid", "steel", 2e14, 0.3, fy=50 * KSI)
    assert strut(material=rigid).checks[0].capacity == approx(182.2 * KIP, rel=0.005)


def test_an_hss_given_with_its_nominal_wall_is_designed_with_less():
    nominal = from_dimensions("HSS8X8X3/8", "box", depth=8 * INCH, width=8 * INCH, tw=0.375 * INCH)
    assert strut(nominal, 21, material="A500 Gr.B Rect").checks[0].capacity == approx(276 * KIP, rel=0.005)
    assert "design_wall" in codes(strut(replace(nominal, name="Tube"), 21))


@pytest.mark.parametrize("key", ["area", "i33", "i22"])
def test_properties_beyond_the_dimensions_are_not_trusted(key):
    section = find("W8X31")
    (check,) = strut(replace(section, **{key: 2 * getattr(section, key)})).checks
    assert (check.status, "than its dimensions" in check.reason) == ("not_checked", True)


def test_thick_plates_of_a_metric_grade_are_pointed_out():
    assert "thick_plates" in codes(strut("HEM200", material="S355"))
    assert "thick_plates" not in codes(strut("HEA200", material="S355"))


def test_unequal_flanges_in_reverse_curvature_take_no_cb():
    sizes = {"depth": 30, "width": 14, "tf": 1, "tw": 0.5, "width_bottom": 9}
    model = beam(from_dimensions("G", "I", **{key: size * INCH for key, size in sizes.items()}), 40).build()
    assert working(only(model, typed(model, lambda s: {"m3": 100 * (1 - 2 * s), "v2": 5})))["Cb"] == 1


@pytest.mark.parametrize(("year", "clause"), [("10", "H2-1"), ("16", "H1-1a")])
def test_tees_interact_linearly_before_2016(year, clause):
    model = beam("WT7X34", 10).build()
    check = only(model, typed(model, lambda _: {"p": -120, "m3": 5}), code={"steel": f"AISC 360-{year}"})
    assert check.clause.endswith(clause)


def test_the_interaction_never_steps_down_as_the_loads_grow():
    scale = np.linspace(0.5, 2, 3001)
    for flexure in (0.1, 0.9, 3.0):
        assert np.diff(interaction(0.2 * scale, flexure * scale)).min() > -1e-12
    assert interaction(np.array([0.5, 0.1]), np.array([0.9, 0.9])) == approx([1.3, 0.95])


def test_forces_too_large_to_work_with_do_not_pass():
    model = beam().build()
    with np.errstate(all="ignore"):
        assert only(model, typed(model, lambda s: {"p": -1.0, "m3": 1e200})).status != "pass"


@pytest.mark.parametrize("ours", [True, False])
def test_tension_rods_are_amplified_both_ways_and_never_compressed(ours):
    b = builder()
    b.story("Top", 12)
    for x in (0, 16):
        b.member((x, 0, 0), (x, 0, 12), "W8X31")
        b.support((x, 0, 0), "pinned")
        b.joint_load("D", (x, 0, 12), fz=-100)
        b.member((x, 0, 0), (16 - x, 0, 12), "ROD3/4", "A36", truss=True, only="tension", name=f"R{x}")
    b.member((0, 0, 12), (16, 0, 12), "W8X31", pinned="both")
    b.joint_load(b.case("W", "wind"), (0, 0, 12), fx=8)
    for way in (1, -1):
        b.combination(f"U{way}", {"D": 1.0, "W": way})
    model = b.build()
    model.assumptions.active_dofs = ("ux", "uz", "ry")
    found = checks(model, None if ours else bridge.analyze(model))
    assert [(c.subject, c.title, c.reason) for c in found.values() if c.status != "pass"] == []
    stiffness = 0.8 * 29_000 * math.pi * 0.375**2 / 240 * 0.8**2  # one rod, in kips per inch
    exact = 10 * KIP / (1 - 200 / 144 / stiffness)
    assert [found[name].demand for name in ("R0", "R16")] == approx([exact] * 2, rel=0.03)


def test_a_beam_under_a_floor_is_said_to_be_bare_steel():
    b = beam()
    b.area([(0, 0, 0), (35, 0, 0), (35, 9, 0), (0, 9, 0)], "4 in", membrane=True)
    model = b.build()
    found = review(model, typed(model, uniform(1.0, 35)))
    assert found.checks[0].capacity == approx(0.9 * 50 * 101 / 12 * KIP_FT)
    assert "no_composite_action" in codes(found)


def test_an_unknown_grade_is_checked_once_the_settings_name_it():
    b = beam(material=Material("STEEL", "steel", 2e11, 0.3))
    b.line_load("D", "B1", -0.2)
    statuses = [
        next(check.status for check in bridge.check(b.build(), settings=own).checks if check.check == "strength")
        for own in ({}, {"materials": {"STEEL": {"grade": "A992"}}})
    ]
    assert statuses == ["not_checked", "pass"]


def three_story_frame(whole_columns):
    """A moment frame on pinned bases, so that its first story sways most."""
    b = builder()
    levels = ["Base", *(b.story(f"S{n}", 13) for n in (1, 2, 3))]
    b.combination("UW", {"D": 1.0, b.case("W", "wind"): 1.0})
    for x in (0, 30):
        b.support((x, 0, 0), "pinned")
        for foot, top in [("Base", "S3")] if whole_columns else pairwise(levels):
            b.member((x, 0, foot), (x, 0, top), "W12X72", name=f"{x}-{foot}")
        for level in levels[1:]:
            b.joint_load("D", (x, 0, level), fz=-80)
    for level in levels[1:]:
        b.member((0, 0, level), (30, 0, level), "W24X76")
        b.joint_load("W", (0, 0, level), fx=7)
    model = b.build()
    model.assumptions.active_dofs = ("ux", "uz", "ry")
    return model


def test_a_column_through_several_stories_takes_the_greatest_b2():
    model = three_story_frame(whole_columns=True)
    results = bridge.analyze(model)
    drift = results["story_drifts"].query("case == 'W' and story == 'S1' and direction == 'X'")["average"].item()
    b2 = 1 / (1 - 480 * abs(drift) / (0.8 * 0.85 * 21))  # Eqs. A-8-6 and A-8-7
    assert working(checks(model, results, ["UW"])["30-Base"])["B2"] == approx(b2, rel=0.005)


def test_a_column_drawn_whole_is_checked_as_its_stories_are():
    ratios = [
        max(check.ratio for name, check in checks(three_story_frame(whole), None, ["UW"]).items() if "30-" in name)
        for whole in (True, False)
    ]
    assert ratios[0] == approx(ratios[1], rel=1e-3)


def test_the_moment_beyond_a_brace_does_not_raise_cb():
    b = beam("W14X48", 40)
    b.support((20, 0, 0), ("uy", "uz"))
    b.member((20, 0, 0), (20, 5, 0), "W8X10")
    model = b.build()
    uniform_half = typed(model, lambda _: {"p": -85, "m3": 60}, (0, 0.25, 0.5))
    falling_half = typed(model, lambda s: {"m3": 260 * (1 - s), "v2": 6.5}, (0.5, 0.75, 1))
    uniform_half.tables["member_forces"] = append_rows(uniform_half["member_forces"], falling_half["member_forces"])
    found = working(checks(model, uniform_half, steel={"b1": 1.0})["B1"])
    assert (found["Cb"], found["Pr"], found["Mr33"]) == approx((1, 85 * KIP, 60 * KIP_FT))  # Eq. F1-1
