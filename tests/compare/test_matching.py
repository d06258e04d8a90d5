"""The same frame, named, split, turned and placed as another program might have it."""

import math
from itertools import pairwise

import numpy as np
import pandas as pd
import pytest

import bridge
from bridge.compare.matching import match
from bridge.compare.periods import pair_periods
from bridge.compare.renaming import rename
from bridge.model import ACTIONS
from bridge.results import Results


def cantilever(points, *, angle=0.0, origin=(0, 0, 0), case="Tip", title=""):
    """A 6 m beam along X, fixed at x = 0, drawn through `points`, with a force and a torque at its tip."""
    b = bridge.Builder()
    places = [np.add(origin, (x, 0, 0)) for x in points]
    for number, place in enumerate(places):
        b.joint(place, f"{case}{number}")
    for start, end in pairwise(places):
        b.member(start, end, "HSS8X8X1/2", angle=angle)
    b.support(origin)
    b.case(case, "live")
    b.joint_load(case, np.add(origin, (6, 0, 0)), fx=5, fy=2, fz=-3, mx=1)
    b.combination("Both ways", {case: 1.0, b.combination("Back", {case: -0.5}): 1.0}, "envelope")
    model = b.build()
    model.load_cases[case].title = title
    return model


def statics(x):
    """(p, v2, v3, t, m2, m3) in N and m. Axis 2 is +Z, so axis 3 is -Y."""
    return np.array([5, -3, -2, 1, -2 * (6 - x), -3 * (6 - x)]) * 1000.0


def onto(ours, theirs):
    results = bridge.analyze(theirs)
    rename(ours, results, match(ours, results, theirs))
    return results


@pytest.mark.parametrize(
    ("points", "angle"), [((0, 6), 0), ((6, 0), 0), ((0, 2, 6), 90), ((6, 4.5, 1, 0), 30), ((0, 3, 6), 180)]
)
def test_reversed_split_and_turned_members_come_back_on_ours(points, angle):
    forces = onto(cantilever((0, 6)), cantilever(points, angle=angle, case="tip"))["member_forces"]
    assert set(forces["member"]) == {"B1"}
    rows = forces[forces["case"] == "Tip"]
    assert rows["station"].is_monotonic_increasing
    assert (rows["station"].min(), rows["station"].max()) == pytest.approx((0, 6))
    np.testing.assert_allclose(rows[list(ACTIONS)], [statics(x) for x in rows["station"]], atol=1e-3)


def test_an_envelope_swaps_its_bounds_where_the_sign_changes():
    forces = onto(cantilever((0, 6)), cantilever((6, 0)))["member_forces"]
    root = forces[(forces["case"] == "Both ways") & (forces["station"] == 0)].set_index("step")[list(ACTIONS)]
    np.testing.assert_allclose(root.loc["max"], np.maximum(statics(0), -0.5 * statics(0)), atol=1e-3)
    np.testing.assert_allclose(root.loc["min"], np.minimum(statics(0), -0.5 * statics(0)), atol=1e-3)


def test_one_member_of_theirs_covers_two_of_ours():
    forces = onto(cantilever((0, 3, 6)), cantilever((0, 6)))["member_forces"]
    outer = forces[(forces["case"] == "Tip") & (forces["member"] == "B2")]
    np.testing.assert_allclose(outer[list(ACTIONS)], [statics(3 + x) for x in outer["station"]], atol=1e-3)
    assert (outer["station"].min(), outer["station"].max()) == pytest.approx((0, 3))


def test_a_namesake_in_another_place_is_not_a_match():
    results = onto(cantilever((0, 6)), cantilever((6, 0)))
    assert list(results["reactions"]["node"].unique()) == ["Tip0"]


@pytest.mark.parametrize("theirs", [{"case": "1", "title": "TIP"}, {"case": "1"}])
def test_cases_match_by_title_or_by_their_load(theirs):
    results = onto(cantilever((0, 6)), cantilever((0, 6), **theirs))
    assert "Tip" in results.cases
    assert "cases_matched" in {finding.code for finding in results.findings}


def test_another_origin_is_found_and_its_moments_are_not_used():
    results = onto(cantilever((0, 6)), cantilever((0, 6), origin=(100, 50, 7), case="tip"))
    assert set(results["displacements"]["node"]) == {"Tip0", "Tip1"}
    assert math.isnan(results["base_reactions"]["my"].iloc[0])


def test_modes_that_move_no_mass_are_paired_by_period():
    def modes(ux, uy):
        table = pd.DataFrame({"mode": [1, 2], "period": [1, 0.8], "ux": ux, "uy": uy, "uz": 0, "rz": 0})
        return Results(tables={"modes": table})

    (paired,) = pair_periods(modes([1e-25, 0], [0, 1e-25]), modes([0, 1e-25], [1e-25, 0]))
    assert list(paired.keys["mode"]) == ["1", "2"]
