"""Drift from a table alone. Limits are those of ASCE 7 Table 12.12-1."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

import bridge
from tests.review.buildings import box, drift_table, of, push, weigh


def drift(results, **settings):
    return of(bridge.check(None, results, settings), "drift")


def test_a_drift_ratio_is_held_to_a_ratio_not_a_length():
    low, high = drift(drift_table({"W": {"S1": 0.002, "S2": 0.003}}, "wind"))
    assert (low.status, high.status) == ("pass", "fail")
    assert (high.capacity, high.ratio) == pytest.approx((1 / 400, 1.2))


def test_service_wind_is_a_stated_choice():
    (check,) = drift(drift_table({"W": {"S1": 0.003}}, "wind"), wind={"service_factor": 0.7})
    assert check.demand == pytest.approx(0.0021)


@pytest.mark.parametrize(
    ("risk", "seismic", "demand", "limit"),
    [
        ("II", {}, 0.022, 0.020),
        ("III", {}, 0.022 / 1.25, 0.015),
        ("IV", {}, 0.022 / 1.5, 0.010),
        ("II", {"structure": "masonry wall"}, 0.022, 0.007),
        ("II", {"structure": "low-rise accommodating"}, 0.022, 0.025),
        ("II", {"system": "steel moment frame", "design_category": "D", "rho": 1.3}, 0.022, 0.020 / 1.3),
        ("II", {"system": "steel moment frame", "design_category": "C", "rho": 1.3}, 0.022, 0.020),
    ],
)
def test_seismic_drift_is_amplified(risk, seismic, demand, limit):
    results = drift_table({"E": {"S1": 0.004}}, "seismic")
    (check,) = drift(results, code={"risk_category": risk}, seismic={"cd": 5.5, **seismic})
    assert (check.demand, check.capacity) == pytest.approx((demand, limit))


def test_seismic_drift_is_never_checked_without_cd():
    (check,) = drift(drift_table({"E": {"S1": 0.0001}}, "seismic"))
    assert check.status == "not_checked"
    assert "cd" in check.reason


@pytest.mark.parametrize(
    ("mean", "category", "elastic"), [(0.0035, "D", 0.003), (0.003, "D", 0.004), (0.003, "B", 0.003)]
)
def test_the_standard_asks_for_the_edges_only_of_a_twisting_building(mean, category, elastic):
    results = drift_table({"E": {"S1": 0.004}}, "seismic", average=mean, centre=0.003)
    (check,) = drift(results, seismic={"cd": 3, "design_category": category}, limits={"seismic_drift_at": "standard"})
    assert check.demand == pytest.approx(3 * elastic)


def test_extreme_torsion_is_forbidden_in_category_e():
    results = drift_table({"E": {"S1": 0.0015}}, "seismic", average=0.001)
    review = bridge.check(None, results, {"seismic": {"cd": 3, "design_category": "E"}})
    assert [(c.status, c.demand) for c in of(review, "irregularity", subject="S1")] == [("fail", pytest.approx(1.5))]


def test_a_case_of_unknown_kind_is_asked_for_whatever_its_name():
    results = drift_table({"WIND": {"S1": 0.001}})
    assert {check.status for check in drift(results)} == {"not_checked"}
    assert [check.status for check in drift(results, cases={"WIND": "wind"})] == ["pass"]


@pytest.mark.parametrize("value", [math.nan, math.inf])
def test_no_pass_on_a_number_that_is_not_one(value):
    checks = drift(drift_table({"W": {"S1": 0.001, "S2": value}}, "wind"))
    assert [check.status for check in checks] == ["pass", "not_checked"]


def test_an_incomplete_case_can_fail_but_not_pass():
    results = drift_table({"W": {"S1": 0.001, "S2": 0.01}}, "wind")
    results.cases["W"].incomplete.append("a load was lost")
    assert [check.status for check in drift(results)] == ["not_checked", "fail"]


def test_a_copied_case_is_noticed():
    review = bridge.check(None, drift_table({"EX": {"S1": 0.001}, "EY": {"S1": 0.001}}, "wind"))
    assert [f.objects for f in review.findings if f.code == "identical_results"] == [("EX", "EY")]


@given(st.floats(1e-6, 0.05), st.floats(1, 10), st.sampled_from(["wind", "seismic"]))
def test_more_drift_never_lowers_a_ratio(ratio, factor, kind):
    less, more = (drift(drift_table({"A": {"S1": r}}, kind), seismic={"cd": 4})[0] for r in (ratio, ratio * factor))
    assert more.ratio >= less.ratio


def test_a_combination_stands_in_for_a_lateral_case_that_the_table_lacks():
    b = box()
    weigh(b, 100, "S2")
    for case in ("W", "V"):
        push(b, case, "wind", "S2", fx=10)
    b.combination("service", {"D": 1.0, "W": -0.6})
    b.combination("both", {"W": 1.0, "V": 1.0})
    results = drift_table({"service": {"S1": 0.0018, "S2": 0.0006}, "both": {"S1": 0.0001, "S2": 0.0001}})
    checks = of(bridge.check(b.build(), results), "drift")
    stories = {c.subject: (c.demand, c.status) for c in checks if c.case == "service" and c.subject != "building"}
    assert stories == {"S1": (pytest.approx(0.003), "fail"), "S2": (pytest.approx(0.001), "pass")}
    assert [c.status for c in checks if c.case in ("V", "both")] == ["not_checked"]
