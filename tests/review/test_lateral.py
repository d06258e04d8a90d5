"""The review of whole buildings, against published studies and statics."""

import numpy as np
import pytest

import bridge
from bridge.checks.lateral.hand import portal_shares
from bridge.checks.lateral.rigidity import rigidity
from bridge.model.units import INCH, KIP
from tests.review.buildings import KIP_FT, box, of, push, records, weigh


@pytest.fixture(scope="module")
def chevron(fixtures):
    return bridge.check(fixtures / "chevron.bridge.json")


def test_the_chevron_frame_sways_as_published(chevron):
    (total,) = of(chevron, "drift", subject="building")
    assert total.working[0].value == pytest.approx(4.593 * INCH, rel=0.005)
    worst = max(of(chevron, "drift"), key=lambda check: check.ratio)
    assert (worst.subject, worst.status, chevron.verdict) == ("Story10", "fail", "fail")
    assert worst.demand == pytest.approx(0.00295, rel=0.005)


def test_the_chevron_frame_s_forces(chevron):
    axial = chevron.results["member_forces"].query("case == 'Wind'").groupby("member", observed=True)["p"].first() / KIP
    assert [axial[name] for name in ("CL1", "CR1", "DL1", "DR1")] == pytest.approx(
        [540, -540, 119.7, -119.7], rel=0.005
    )


def test_virtual_work_blames_the_columns(chevron):
    shares = {row["member"]: row["share"] for row in records(chevron.tables["virtual_work"])}
    assert shares["all columns"] == pytest.approx(0.73, abs=0.01)


def test_the_published_centre_of_rigidity():
    along_x = [(45.45, 126), (52.63, 81), (52.63, 45), (16.67, 0)]
    along_y = [(43.48, x) for x in (0, 12.5, 36.5)] + [(13.89, x) for x in (57, 81, 105, 223.5)]
    along_y += [(24.39, 129)] + [(20.83, x) for x in (153, 177, 201)]
    frames = [(k, (0, y), (1, 0)) for k, y in along_x] + [(k, (x, 0), (0, 1)) for k, x in along_y]
    floor = rigidity(*zip(*frames, strict=True))
    assert (*floor.centre, floor.j) == pytest.approx((83.62, 73.84, 1.789e6), rel=0.001)
    direct, torsional = floor.distribute((100, 0), 1000)
    assert direct[0] == pytest.approx(100 * 45.45 / 167.38)
    assert torsional[0] == pytest.approx(-1000 * 45.45 * (126 - 73.84) / 1.789e6, rel=0.001)


def test_portal_shares():
    assert portal_shares(np.array([0.0, 20, 40, 60])) == pytest.approx([1 / 6, 1 / 3, 1 / 3, 1 / 6])


def test_overturning_takes_each_force_at_its_full_height():
    b = box(heights=(13.33, 13.33, 13.34, 20), xs=(0, 79), column="W14X426", beam="W36X150")
    weigh(b, 6257, "S1", xs=(0, 79))
    forces = {f"S{n}": f"{force} kip" for n, force in enumerate((19.7, 19.4, 23.9, 43.5), 1)}
    settings = {"lateral": [{"name": "W", "kind": "wind", "fx": forces}], "foundation": {"friction": 0.3}}
    review = bridge.check(b.build(), settings=settings)
    (check,) = of(review, "overturning", subject="building", place="about the +X edge")
    assert check.demand == pytest.approx(4346 * KIP_FT, rel=0.005)
    assert check.capacity * 1.5 / check.demand == pytest.approx(56.9, rel=0.005)
    assert of(review, "sliding")[0].ratio == pytest.approx(106.5 / (0.3 * 6257 / 1.5))
    assert review.verdict != "pass", "nothing loads it along Y"


def braced_bay(wind):
    b = bridge.Builder(length="ft", force="kip")
    b.story("Roof", 30)
    for x in (0, 10):
        b.member((x, 0, 0), (x, 0, 30), "W12X96", pinned="both")
        b.support((x, 0, 0), "pinned")
    b.member((0, 0, 30), (10, 0, 30), "W12X96", pinned="both")
    b.member((0, 0, 0), (10, 0, 30), "W12X96", pinned="both")
    weigh(b, 40, "Roof", xs=(0, 10), ys=(0,))
    b.case("W", "wind")
    b.joint_load("W", (0, 0, 30), fx=wind)
    model = b.build()
    model.assumptions.active_dofs = ("ux", "uz", "ry")
    return model


@pytest.mark.parametrize(
    ("method", "capacity", "status", "uplift"),
    [("LRFD", None, "not_checked", 30 - 0.9 * 20), ("LRFD", 10, "fail", 12), ("ASD", 10, "pass", 0.6 * 30 - 0.6 * 20)],
)
def test_uplift_under_reduced_dead_load(method, capacity, status, uplift):
    foundation = {"uplift_capacity": f"{capacity} kip"} if capacity else {}
    review = bridge.check(braced_bay(10), settings={"code": {"method": method}, "foundation": foundation})
    assert [(c.status, c.demand) for c in of(review, "uplift")] == [(status, pytest.approx(uplift * KIP))] * 2


def test_more_load_never_lowers_a_ratio():
    less, more = (
        bridge.check(braced_bay(wind), settings={"foundation": {"uplift_capacity": "9 kip"}}) for wind in (7, 11)
    )
    assert len(less.checks) == len(more.checks)
    for a, b in zip(less.checks, more.checks, strict=True):
        assert a.check == "sanity" or (b.ratio or 0) >= (a.ratio or 0) - 1e-9


@pytest.fixture(scope="module")
def seismic_box():
    b = box(heights=(24, 10, 10))
    b.grid("1", (-5, 0), (25, 0))
    weigh(b, 400, "S3")
    push(b, "EX", "seismic", "S3", fx=20, mz=40)
    push(b, "EY", "seismic", "S3", fy=20)
    return b.build()


@pytest.fixture(scope="module")
def seismic_review(seismic_box):
    return bridge.check(seismic_box, settings={"seismic": {"cd": 4}})


def test_drift_is_over_the_story_s_own_height_and_theta_follows(seismic_review):
    moves = seismic_review.results["displacements"].query("case == 'EY'").set_index("node")["uy"]
    column = seismic_review.model.members["C0,0,S2"]
    (drift,) = of(seismic_review, "drift", subject="S2", case="EY")
    assert drift.demand == pytest.approx(4 * (moves[column.j] - moves[column.i]) / (120 * INCH))
    (theta,) = of(seismic_review, "stability", subject="S2")
    assert (theta.demand, theta.capacity) == pytest.approx((400 * drift.demand / (20 * 4), 0.125))


def test_a_tall_first_story_is_soft(seismic_review):
    assert [f.objects for f in seismic_review.findings if f.code == "soft_story"] == [("S1",)]


def test_frames_share_the_shear_and_the_torque(seismic_review):
    rows = [
        row for row in records(seismic_review.tables["frame_shares"]) if (row["case"], row["story"]) == ("EX", "S1")
    ]
    assert [row["frame"] for row in rows] == ["Grid 1", "y = 20 ft"]
    assert sum(row["shear"] for row in rows) == pytest.approx(20 * KIP)
    assert [row["direct shear"] for row in rows] == pytest.approx([10 * KIP] * 2, rel=0.01)
    assert rows[0]["torsional shear"] > 0 > rows[1]["torsional shear"]
    assert [row["by hand"] for row in rows] == pytest.approx([row["shear"] for row in rows], rel=0.02)
    centres = records(seismic_review.tables["centres"])[0]
    assert [centres[key] for key in ("x rigidity", "y rigidity")] == pytest.approx([120 * INCH] * 2)


def test_another_program_s_results_are_tested_before_they_are_trusted(seismic_box):
    results = bridge.analyze(seismic_box)
    doubled = seismic_box.copy()
    doubled.load_cases["EX"].loads[0].fx *= 2
    doubled.load_cases["EY"].direction = "X"
    review = bridge.check(doubled, results, {"seismic": {"cd": 1}})
    assert {(c.case, c.title) for c in of(review, "sanity", status="fail")} == {
        ("EX", "equilibrium"),
        ("EY", "wrong direction"),
    }
    assert not of(review, "drift", status="pass")
    with pytest.raises(bridge.InputError, match="another model"):
        bridge.check(braced_bay(1), results)


def test_with_no_lateral_load_the_verdict_is_incomplete():
    b = box()
    b.case("D", "dead", self_weight=True)
    review = bridge.check(b.build())
    assert review.verdict == "incomplete"
    assert "[[lateral]]" in of(review, "drift")[0].reason
    for row in records(review.tables["test_loads"]):
        assert row["base shear"] == pytest.approx(row["applied"])


def test_an_empty_wind_case_passes_nothing():
    b = box()
    b.case("D", "dead", self_weight=True)
    b.case("W", "wind")
    review = bridge.check(b.build())
    assert not of(review, "drift", status="pass") + of(review, "overturning", status="pass")


def test_a_case_that_factors_other_cases_is_checked_as_a_combination():
    b = box()
    weigh(b, 400, "S2")
    b.case("U", "other")
    model = b.build()
    model.load_cases["U"].includes = {"D": 2.5}
    (column,) = of(bridge.check(model), "strength", subject="C0,0,S1")
    assert column.case == "U (case)"
