"""Whole members, from forces to verdict."""

import tomllib

import msgspec
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from bridge.checks.steel import settings_text
from bridge.model import Design, InputError, Material, Section
from bridge.model.units import FOOT, KIP
from bridge.results import CaseInfo
from bridge.results.tables import append_rows
from bridge.sections import find
from bridge.sections.principal import on_principal_axes
from bridge.settings.file import settings_from
from tests.findings import codes
from tests.steel.helpers import KIP_FT, beam, builder, checks, only, review, typed, uniform, working

SHAPES = ["W14X22", "W14X90", "C10X20", "WT7X15", "L5X3X1/4", "2L4X4X1/4X3/8", "HSS12X4X3/16", "PIPE6STD", "PL1/2X6"]


def test_interaction_of_example_h1a():
    model = beam("W14X99", 14).build()
    results = typed(model, lambda _: {"p": -400, "m3": 250, "m2": 80})
    check = only(model, results, steel={"b1": 1.0})
    assert (check.ratio, check.clause) == (approx(0.928, rel=0.005), "AISC 360-16 Eq. H1-1a")


def test_b1_amplifies_by_the_closed_form():
    model = beam("W14X99", 14).build()
    found = working(only(model, typed(model, lambda s: {"p": -400, "m2": 80 * (0.9 + 0.1 * s)})))
    euler = np.pi**2 * 0.8 * 29_000 * 402 / 168**2
    assert found["B1,22"] == approx((0.6 + 0.4 * 0.9) / (1 - 400 / euler))
    assert found["Mr22"] == approx(80 * KIP_FT * found["B1,22"])
    assert "B1,22" not in working(only(model, typed(model, lambda s: {"p": -400, "m2": 80 * (1 - 2 * s)})))


@pytest.mark.parametrize("pieces", [1, 2, 5])
def test_a_beam_drawn_in_pieces_is_checked_over_its_true_length(pieces):
    b = beam(pieces=pieces)
    for k in range(pieces):
        b.line_load("D", f"B{k + 1}", -0.4)
    worst = max(review(b).checks, key=lambda check: check.ratio)
    assert (working(worst)["Lb"], working(worst)["Cb"]) == approx((35 * FOOT, 12.5 / 11), rel=1e-3)
    assert worst.demand == approx(0.4 * 35**2 / 8 * KIP_FT, rel=1e-3)


def test_third_point_bracing_of_example_f12():
    b = beam()
    for x in (35 / 3, 70 / 3):
        b.support((x, 0, 0), ("uy",))
        b.member((x, 0, 0), (x, 5, 0), "W8X10", pinned="both")
        b.support((x, 5, 0))
    b.line_load("D", "B1", -1.74)
    check = checks(b)["B1"]
    assert (check.demand, check.capacity) == approx((266.4 * KIP_FT, 306 * KIP_FT), rel=0.005)
    assert working(check)["Cb"] == approx(1.01, abs=0.005)


def test_end_stations_alone_give_the_span_moment():
    model = beam().build()
    assert only(model, typed(model, uniform(1.0, 35), shares=(0, 1))).demand == approx(35**2 / 8 * KIP_FT)


def test_a_point_load_between_stations_is_not_missed():
    b = beam()
    b.point_load("D", "B1", -10, at=0.3)
    model = b.build()
    found = review(model, typed(model, lambda s: {"v2": 3 if s else -7}, shares=(0, 1)))
    assert found.checks[0].demand == approx(10 * 0.3 * 0.7 * 35 * KIP_FT)
    assert "moment_between_stations" in codes(found)


def test_spectrum_rows_act_either_way():
    model = beam("W8X31", 17.75).build()
    check = only(model, typed(model, lambda _: {"p": 100}, step="abs"))
    assert (check.title, check.capacity) == ("flexural buckling", approx(182.2 * KIP, rel=0.005))


@pytest.mark.parametrize(("shares", "status"), [((0, 1), "not_checked"), ((0, 0.25, 0.5, 0.75, 1), "pass")])
def test_an_envelope_needs_stations_in_the_span(shares, status):
    model = beam().build()
    results = typed(model, uniform(0.2, 35), shares, "U", "max")
    low = typed(model, uniform(0.1, 35), shares, "U", "min")["member_forces"]
    results.tables["member_forces"] = append_rows(results["member_forces"], low)
    check = only(model, results)
    assert check.status == status
    assert status != "pass" or working(check)["Cb"] == 1


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda m: typed(m, lambda _: {"m2": np.nan}), "M2 is missing"),
        (lambda m: typed(m, lambda s: {"p": np.inf if s == 0.5 else 1.0}), "P is missing"),
        (lambda m: typed(m, lambda _: {}, shares=(0,)), "both ends"),
        (lambda m: typed(m, lambda _: {}, case="other"), "no member forces for D"),
        (lambda m: typed(m, lambda _: {}, shares=()), "no forces for it"),
        (lambda m: typed(m, lambda _: {}, case="U", step="max"), "missing"),
    ],
)
def test_missing_data_never_passes(spoil, words):
    model = beam().build()
    check = only(model, spoil(model))
    assert check.status == "not_checked"
    assert words in check.reason


@pytest.mark.parametrize(("load", "status"), [(0.1, "not_checked"), (5.0, "fail")])
def test_an_incomplete_case_can_fail_but_not_pass(load, status):
    model = beam().build()
    results = typed(model, uniform(load, 35))
    results.cases["D"].incomplete.append("a load was lost")
    check = only(model, results)
    assert (check.status, check.reason) == (status, "Incomplete: a load was lost.")


def test_first_order_lateral_forces_need_b2():
    b = beam()
    b.case("W", "wind")
    b.combination("UW", {"D": 1.0, "W": 1.0})
    model = b.build()
    results = typed(model, lambda _: {"m3": 5}, second_order=False)
    wind = typed(model, lambda _: {"m3": 10}, case="W")["member_forces"]
    results.tables["member_forces"] = append_rows(results["member_forces"], wind)
    results.cases["W"] = CaseInfo("wind")
    assert "B2 cannot be found" in only(model, results).reason
    given_b2 = only(model, results, steel={"b2": 1.5})
    assert (given_b2.status, given_b2.demand) == ("pass", approx(20 * KIP_FT))


@pytest.mark.parametrize(
    ("section", "material", "words"),
    [
        ("W18X50", "4000Psi", "It is concrete"),
        ("W18X50", "timber", "It is timber"),
        ("W18X50", Material("S", "steel", 2e11, 0.3), "has no yield stress"),
        ("W18X50", Material("S", "steel", 2e11, 0.3, fy=3.45e11), "no credible yield stress"),
        (Section("24K7", "general", 0.002, 1e-4, 1e-6, 1e-7), "A992", "no standard shape"),
    ],
)
def test_what_cannot_be_checked_gets_its_reason_and_envelope(section, material, words):
    model = beam(section, material=material).build()
    found = review(model, typed(model, uniform(1.0, 35), shares=(0, 1)))
    assert found.checks[0].status == "not_checked"
    assert words in found.checks[0].reason
    assert found.tables["member_envelopes"].rows[0][-1] == approx(35**2 / 8 * KIP_FT)


def test_walls_get_envelopes_and_are_not_passed():
    b = builder()
    b.story("1", 10)
    b.area([(0, 0, 0), (10, 0, 0), (10, 0, 10), (0, 0, 10)], "8 in", pier="P1")
    b.member((0, 0, 10), (10, 0, 10), "W8X31")
    b.support((0, 0, 0))
    b.support((10, 0, 0))
    b.line_load("D", "B1", -2)
    model = b.build()
    model.assumptions.mesh_size = 1.0
    found = review(model)
    assert [(check.subject, check.status) for check in found.checks] == [("B1", "pass"), ("P1", "not_checked")]
    assert found.tables["wall_envelopes"].rows[0][:3] == ["P1", "1", approx(20 * KIP, rel=1e-3)]


def test_slenderness_fails_a_strut_but_not_a_beam():
    model = beam("W8X31", 40).build()
    strut = typed(model, lambda _: {"p": -10})
    assert (only(model, strut).title, only(model, strut).ratio) == ("slenderness", approx(480 / 2.02 / 200, rel=0.005))
    assert only(model, strut, steel={"compression_slenderness": 250}).status == "pass"
    assert only(model, typed(model, uniform(0.1, 40))).status == "pass"


def test_an_open_section_in_torsion_is_not_passed():
    model = beam().build()
    assert "warping" in only(model, typed(model, lambda _: {"t": 2.0})).reason


def test_single_angle_moments_are_turned_to_its_principal_axes():
    model = beam("L4X4X1/4", 6).build()
    found = working(only(model, typed(model, lambda _: {"m3": 0.945, "m2": 0.540})))  # example F.11C
    assert (found["Mrw"], found["Mrz"]) == approx((0.286 * KIP_FT, 1.05 * KIP_FT), rel=0.005)


@pytest.mark.parametrize("weak_axis", [2, 3])
def test_an_angle_given_about_its_principal_axes_is_the_same_angle(weak_axis):
    section = on_principal_axes(find("L4X4X1/4"))[0]
    if weak_axis == 3:
        section.i33, section.i22 = section.i22, section.i33
    model = beam(section, 6).build()
    moments = {f"m{weak_axis}": 1.05, f"m{5 - weak_axis}": 0.286}
    found = working(only(model, typed(model, lambda _: moments), steel={"members": [{"names": ["*"], "cb": 1.14}]}))
    published = np.array([0.286, 7.49, 1.05, 4.13]) * KIP_FT  # example F.11C
    assert [found[key] for key in ("Mrw", "Mcw", "Mrz", "Mcz")] == approx(published, rel=0.005)


def test_settings_replace_the_sources_values_which_replace_the_framings():
    model = beam(design=Design(lb=20 * FOOT)).build()
    results = typed(model, uniform(0.5, 35))
    assert (working(only(model, results))["Lb"], working(only(model, results))["Cb"]) == (approx(20 * FOOT), 1)
    entry = {"sections": ["w18*"], "lb": "11.7 ft", "cb": 1.01}
    assert only(model, results, steel={"members": [entry]}).capacity == approx(305 * KIP_FT, rel=0.005)
    with pytest.raises(InputError, match=r"steel.members\[1\].names.*Did you mean 'B1'"):
        review(model, results, steel={"members": [{"names": ["B11"], "cb": 1.0}]})


@pytest.mark.parametrize("units", ["US", "SI"])
def test_the_template_is_valid_with_every_line_in_use(units):
    text = settings_text(units).replace("\n# ", "\n")
    assert settings_from(tomllib.loads(text)).steel.members[0].lb == approx(3.0, rel=0.02)


forces = st.floats(-60, 60)


@pytest.mark.parametrize("section", SHAPES)
@given(st.tuples(*[forces] * 6), st.floats(1, 3), st.sampled_from(["LRFD", "ASD"]), st.sampled_from(["05", "22"]))
def test_more_load_never_lowers_a_ratio(section, values, more, method, year):
    model = beam(section, 12).build()
    p, left, right, w, minor, torque = values

    def ratio(scale):
        def at(s):
            span = uniform(w / 50, 12)(s)
            own = {"p": p, "m2": minor * s / 5, "v3": -minor / 60, "t": torque / 20}
            own |= {"m3": left + (right - left) * s + span["m3"], "v2": (left - right) / 12 + span["v2"]}
            return {key: scale * value for key, value in own.items()}

        found = review(model, typed(model, at), code={"method": method, "steel": f"AISC 360-{year}"})
        (check,), (row,) = found.checks, found.tables["member_strength"].rows
        assert check.title == "slenderness" or check.ratio == approx(max(row[6:13]), rel=1e-4, abs=1e-12)
        msgspec.json.encode(check.working)
        return check.ratio

    assert ratio(more) >= ratio(1.0) * (1 - 1e-4) - 1e-12
