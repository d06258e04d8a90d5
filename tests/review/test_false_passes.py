"""Loads, combinations and gaps in the results that must not end in a pass."""

import math

import pytest

import bridge
from bridge.model import LoadCase
from bridge.model.units import KIP
from bridge.results import make_table
from tests.review.buildings import KIP_FT, box, drift_table, of, push, records, weigh, without

CD = {"seismic": {"cd": 3}}


def loaded(kind="wind", weight=100, force=10):
    """12 ft high and 20 ft square, with a lateral case each way."""
    b = box(heights=(12,))
    weigh(b, weight, "S1")
    push(b, "X", kind, "S1", fx=force)
    push(b, "Y", kind, "S1", fy=force)
    return b


def tipping(review):
    return max(of(review, "overturning", subject="building"), key=lambda check: check.ratio)


@pytest.mark.parametrize(("method", "wind", "dead"), [("LRFD", 1.6, 0.9), ("ASD", 1.0, 0.6)])
def test_service_level_wind_of_an_older_edition_is_factored(method, wind, dead):
    settings = {"code": {"loads": "ASCE 7-05", "method": method}, "foundation": {"friction": 0.8}}
    review = bridge.check(loaded(force=52).build(), settings=settings)
    check = tipping(review)
    assert (check.demand / KIP_FT, check.capacity / KIP_FT) == pytest.approx((wind * 52 * 12, dead * 100 * 10))
    assert check.status == "fail"
    assert max(c.ratio for c in of(review, "sliding")) == pytest.approx(wind * 52 / (0.8 * dead * 100))


def test_roof_suction_acts_with_the_wind_that_causes_it():
    b = loaded(force=30)
    b.case("Up", "wind")
    for x in (0, 20):
        for y in (0, 20):
            b.joint_load("Up", (x, y, "S1"), fz=15)
    b.combination("U", {"D": 0.9, "X": -1, "Up": 1})
    check = tipping(bridge.check(b.build()))
    assert (check.case, check.place, check.status) == ("U", "about the -X edge", "fail")
    assert check.ratio == pytest.approx((30 * 12 + 60 * 10) / (0.9 * 100 * 10))


def test_a_factored_copy_of_the_dead_load_does_not_hold_the_building_down():
    model = loaded().build()
    model.load_cases = {"1.4D": LoadCase("1.4D", "dead", includes={"D": 1.4}), **model.load_cases}
    assert of(bridge.check(model), "overturning", subject="building", case="X")[0].working[1].value == pytest.approx(
        100 * KIP
    )


@pytest.mark.parametrize(("signs", "added"), [((1,), True), ((0.6, -0.6), True), ((1, -1), False)])
def test_combinations_that_push_one_way_or_at_service_level_are_completed(signs, added):
    b = loaded(weight=2)
    b.combination("1.4D", {"D": 1.4})
    for case in "XY":
        for sign in signs:
            b.combination(f"{case}{sign}", {"D": 0.9, case: sign})
    review = bridge.check(b.build())
    assert any(finding.code == "combinations_added" for finding in review.findings) == added
    assert all(check.demand > 0 for check in of(review, "uplift"))


def test_drift_is_amplified_where_theta_is_over_a_tenth():
    review = bridge.check(loaded("seismic", weight=2000).build(), settings=CD)
    (drift,) = of(review, "drift", case="Y")
    elastic = drift.working[0].value
    theta = 2000 * elastic / 10
    assert 0.1 < theta < 0.5
    assert drift.demand == pytest.approx(3 * elastic / (1 - theta))


def test_a_gravity_case_of_unknown_kind_withholds_stability_and_deflection():
    b = loaded("seismic")
    b.case("Q", "unknown")
    b.joint_load("Q", (0, 0, "S1"), fz=-100)
    b.combination("U", {"D": 1.2, "Q": 1.6})
    review = bridge.check(b.build(), settings=CD)
    assert {c.status for c in of(review, "stability") + of(review, "deflection")} == {"not_checked"}


def test_a_direction_with_no_case_for_drift_is_asked_for():
    model = loaded().build()
    model.load_cases["Y"].purpose = "strength"
    assert "along Y" in of(bridge.check(model), "drift", status="not_checked")[0].reason


@pytest.fixture
def solved():
    b = box()
    weigh(b, 100, "S2")
    push(b, "X", "seismic", "S2", fx=10, mz=5)
    push(b, "Y", "seismic", "S2", fy=10)
    b.combination("U", {"D": 0.9, "X": 1})
    model = b.build()
    return model, bridge.analyze(model)


def test_a_story_with_only_its_cross_drift_does_not_pass(solved):
    model, results = solved
    without(results, "story_drifts", "case == 'X' and story == 'S2' and direction == 'X'")
    assert [c.status for c in of(bridge.check(model, results, CD), "drift", case="X")] == ["pass", "not_checked"]


def test_a_story_with_no_forces_is_unchecked_for_stability(solved):
    model, results = solved
    without(results, "story_forces", "story == 'S1'")
    assert {c.status for c in of(bridge.check(model, results, CD), "stability", subject="S1")} == {"not_checked"}


def test_a_missing_support_passes_neither_itself_nor_its_frames(solved):
    model, results = solved
    joint = next(iter(model.supports))
    review = bridge.check(model, without(results, "reactions", f"node == '{joint}'"), CD)
    assert of(review, "uplift", subject=joint)[0].status == "not_checked"
    assert {c.subject for c in of(review, "overturning", status="not_checked")} == {"x = 0 ft", "y = 0 ft"}


def test_a_case_that_is_out_of_balance_taints_the_program_s_combinations(solved):
    model, results = solved
    model.load_cases["X"].loads[0].fx *= 2
    assert bridge.check(model, results, CD).results.cases["U"].incomplete


@pytest.mark.parametrize("given", [{"sds": 0.4, "sd1": 0.3}, {"ss": 0.6, "site_class": "C"}])
@pytest.mark.parametrize(("s1", "forbidden"), [(0.3, False), (0.8, True)])
def test_the_site_s_design_category_holds_for_results_that_lack_the_generated_cases(given, s1, forbidden):
    """SD1 of 0.2 or more is category D (Table 11.6-2), and S1 of 0.75 or more is E (11.6). Class C has Fv = 1.5."""
    b = loaded("seismic")
    b.story_load("X", "S1", mz=300)
    model = b.build()
    site = {**given, "s1": s1, "r": 8, "cd": 3}
    review = bridge.check(model, bridge.analyze(model), {"seismic": site, "gravity": {"live": "50 psf"}})
    assert bool(of(review, "irregularity", status="fail")) == forbidden
    assert of(review, "drift", case="X")[0].capacity == pytest.approx(0.020 / 1.3)


@pytest.mark.parametrize(
    ("site", "in_doubt"),
    [({}, True), ({"sds": 1.5, "sd1": 0.9}, True), ({"s1": 0.3}, False), ({"design_category": "D"}, False)],
)
def test_extreme_torsion_is_not_checked_while_the_category_could_be_e(site, in_doubt):
    b = loaded("seismic")
    b.story_load("X", "S1", mz=300)
    review = bridge.check(None, bridge.analyze(b.build()), {"seismic": {**site, "cd": 3}})
    assert [check.status for check in of(review, "irregularity")] == ["not_checked"] * in_doubt


def test_a_copy_of_the_other_direction_s_case_fails(solved):
    model, _ = solved
    model.load_cases["Y"].loads = model.load_cases["X"].loads
    model.load_cases["X"].direction, model.load_cases["Y"].direction = "X", "Y"
    review = bridge.check(model, settings=CD)
    assert {c.title for c in of(review, "sanity", status="fail")} == {"identical results", "wrong direction"}
    assert not of(review, "drift", case="Y", status="pass")


def table(**ratios):
    results = drift_table({"E": {}}, "seismic")
    rows = [{"case": "E", "story": "S1", "direction": axis, "ratio": ratio} for axis, ratio in ratios.items()]
    results.tables["story_drifts"] = make_table("story_drifts", rows)
    return results


@pytest.mark.parametrize("ratios", [{"X": 0.0, "Y": 0.0}, {"X": math.inf, "Y": 0.001}])
def test_no_pass_on_a_case_that_moves_nothing_or_without_end(ratios):
    assert [c.status for c in of(bridge.check(None, table(**ratios), CD), "drift")] == ["not_checked"]


def test_a_skew_case_takes_the_greater_cd():
    review = bridge.check(None, table(X=0.004, Y=0.004), {"seismic": {"cd": 3, "y": {"cd": 5.5}}})
    assert of(review, "drift")[0].demand == pytest.approx(0.022)


def test_the_low_rise_limit_stops_at_four_stories_with_no_model():
    results = drift_table({"E": {f"S{n}": 0.001 for n in range(5)}}, "seismic")
    review = bridge.check(None, results, {"seismic": {"cd": 3, "structure": "low-rise accommodating"}})
    assert not of(review, "drift", status="pass")


def test_a_forbidden_irregularity_that_the_tables_cannot_show_is_unchecked():
    review = bridge.check(None, table(X=0.001), {"seismic": {"cd": 3, "design_category": "E"}})
    assert [c.status for c in of(review, "irregularity")] == ["not_checked"] * 2


def test_a_load_in_no_combination_withholds_the_pass_in_the_member_table_too():
    b = loaded(force=1)
    b.case("Plant", "unknown")
    b.joint_load("Plant", (0, 0, "S1"), fz=-5)
    review = bridge.check(b.build())
    assert {row["Status"] for row in records(review.tables["member_strength"])} == {"not_checked"}


def test_an_impossible_unit_weight_withholds_the_pass_until_it_is_stated():
    model = loaded(force=1).build()
    (steel,) = model.materials.values()
    steel.unit_weight *= 80
    assert [c.title for c in of(bridge.check(model), "sanity", status="not_checked")] == ["unit weight"]
    settings = {"materials": {steel.name: {"unit_weight": "6160 kN/m3"}}}
    assert not of(bridge.check(model, settings=settings), "sanity", status="not_checked")
