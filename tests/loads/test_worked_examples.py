"""Figures from published lateral-system studies of real buildings, in kips, feet and psf."""

import pytest
from pytest import approx

from bridge.asce7 import wind
from bridge.asce7.editions import EDITIONS
from bridge.asce7.gravity import Snow
from bridge.loads.reduction import live_load_factors
from bridge.model.units import FOOT, KIP, MPH, PSF
from bridge.settings import settings_from
from tests.loads.buildings import block, column, loaded, tower, working

HALF_PERCENT = 0.005
OFFICE_LEVELS = [0, 13.33, 26.67, 40, 53.33, 66.67]


def test_five_story_moment_frame():
    model = block([0, 18, 32, 46, 60, 74.5], 166.5, 126, [5444.4, 4653.4, 4724.0, 4726.5, 4713.6, 4240.5])
    site = {"ss": 0.12, "s1": 0.046, "site_class": "D", "r": 3, "system": "steel moment frame", "period": "2.5 s"}
    loaded(model, code={"loads": "ASCE 7-05"}, seismic=site)
    found = working(model, "GEN_EX")
    assert found["SDC"] == "B"
    expected = {"SDS": 0.128, "SD1": 0.0736, "T": 1.497, "Cs": 0.01638, "k": 1.499, "V": 466.99 * KIP}
    assert {key: found[key] for key in expected} == approx(expected, rel=HALF_PERCENT)
    assert column(model, "GEN_EX", "fx") / KIP == approx([21.86, 52.56, 90.60, 134.54, 167.42], rel=HALF_PERCENT)
    assert column(model, "GEN_EX", "overturning_x")[0] / KIP / FOOT == approx(26_789, rel=HALF_PERCENT)


def test_five_story_braced_office():
    model = block(OFFICE_LEVELS, 155.33, 135.75, [0, 1341, 1341, 1341, 1341, 463])
    site = {"ss": 0.121, "s1": 0.054, "site_class": "D", "r": 3, "system": "other", "period": "0.796 s"}
    loaded(model, code={"loads": "ASCE 7-10"}, seismic=site)
    found = working(model, "GEN_EY")
    expected = {"T": 0.796, "Cs": 0.03617, "k": 1.148, "V": 210.8 * KIP}
    assert {key: found[key] for key in expected} == approx(expected, rel=HALF_PERCENT)
    assert column(model, "GEN_EY", "fy") / KIP == approx([15.21, 33.73, 53.72, 74.75, 33.35], rel=HALF_PERCENT)
    assert column(model, "GEN_EY", "overturning_y")[0] / KIP / FOOT == approx(9461, rel=HALF_PERCENT)


@pytest.mark.parametrize("edition", EDITIONS)
def test_category_a_and_its_accidental_torque(edition):
    model = loaded(block([0, 14], 60, 98, [0, 1362]), code={"loads": edition}, seismic={"sds": 0.1, "sd1": 0.05})
    assert column(model, "GEN_EXP", "fx") / KIP == approx([13.62])
    assert column(model, "GEN_EXP", "mz") / KIP / FOOT == approx([66.7], rel=HALF_PERCENT)
    assert column(model, "GEN_EXN", "mz") / KIP / FOOT == approx([-66.7], rel=HALF_PERCENT)


def test_velocity_pressures_and_flexible_gust_factors_as_ram_frame_printed_them():
    given = {"speed": "90 mph", "exposure": "B", "frequency": "0.583 Hz", "frequency_y": "0.742 Hz"}
    model = loaded(block([0, 18, 32, 46, 60, 74.5], 166.5, 126), code={"loads": "ASCE 7-05"}, wind=given)
    qz = [row[3] / PSF for row in model.load_cases["GEN_WX"].tables[0].rows]
    assert qz == approx([16.013, 15.053, 13.952, 12.578, 10.671], rel=HALF_PERCENT)
    assert wind.WindSite(EDITIONS["ASCE 7-05"], 90 * MPH, "B").q(0) / PSF == approx(10.130, rel=HALF_PERCENT)
    along_x, along_y = working(model, "GEN_WX"), working(model, "GEN_WY")
    assert (along_x["G"], along_x["Cp,leeward"], along_y["G"]) == approx((0.906, -0.436, 0.856), rel=HALF_PERCENT)


@pytest.mark.parametrize(("h", "breadth", "gust"), [(65, 245, 0.804), (60, 110, 0.832)])
def test_rigid_gust_factors(h, breadth, gust):
    model = loaded(block([0, h], 100, breadth), wind={"speed": "115 mph", "exposure": "B", "frequency": "2 Hz"})
    assert working(model, "GEN_WX")["G"] == approx(gust, rel=HALF_PERCENT)


def test_wind_on_the_braced_office():
    given = {"speed": "115 mph", "exposure": "C", "gust_factor": 0.85, "parapet": "7.75 ft"}
    model = loaded(block(OFFICE_LEVELS, 155.33, 135.75), code={"loads": "ASCE 7-10"}, wind=given)
    assert column(model, "GEN_WX", "fx") / KIP == approx([54.3, 58.2, 61.2, 63.5, 122.7], rel=HALF_PERCENT)
    assert column(model, "GEN_WX", "shear_x")[0] / KIP == approx(360, rel=HALF_PERCENT)


def test_flat_snow_and_a_parapet_drift():
    assert Snow(EDITIONS["ASCE 7-05"], "III", 45 * PSF).flat / PSF == approx(34.65)
    given = {"ground_snow": "30 psf", "parapet": "7.75 ft"}
    model = loaded(block(OFFICE_LEVELS, 155.33, 135.75), code={"loads": "ASCE 7-10"}, gravity=given)
    assert working(model, "GEN_SNOW")["pf"] / PSF == approx(21)
    drifts = model.load_cases["GEN_SNOW"].tables[1].rows
    assert max(peak for _, peak, _ in drifts) / PSF == approx(57.9, rel=HALF_PERCENT)


def reductions(levels, xs, ys, one_way=False):
    model = tower(*([value * FOOT for value in values] for values in (levels, xs, ys)))
    for slab in model.areas.values():
        slab.one_way = one_way
    gravity = {"live": "100 psf", "roof_live": "20 psf", "reduce_live": True}
    factors = live_load_factors(loaded(model, gravity=gravity), settings_from({"gravity": gravity}))
    return {
        tuple(round(value / FOOT, 2) for value in (*model.nodes[m.i].xyz, *model.nodes[m.j].xyz)): factors[name].factor
        for name, m in model.members.items()
        if name in factors
    }


def test_live_load_reduction_on_a_beam_and_a_column():
    assert reductions([0, 12, 24], [0, 21, 42], [0, 30], one_way=True)[21, 0, 12, 21, 30, 12] == approx(
        0.673, rel=HALF_PERCENT
    )
    columns = reductions([0, 12, 24, 36, 48, 60], [0, 17.5, 35], [0, 32.5, 65])
    assert columns[17.5, 32.5, 0, 17.5, 32.5, 12] == approx(0.407, rel=HALF_PERCENT)
    assert (17.5, 32.5, 48, 17.5, 32.5, 60) not in columns


def test_a_7_22_parapet_drift_as_an_independent_calculator_gives_it():
    drift = Snow(EDITIONS["ASCE 7-22"], "II", 30 * PSF, ct=1.14, winter_wind=0.45).parapet_drift(3 * FOOT, 60 * FOOT)
    assert (drift.peak / PSF, drift.width / FOOT) == approx((29.76, 15.92), rel=HALF_PERCENT)
