import math
from itertools import pairwise

import pytest
from pytest import approx

from bridge.asce7.editions import EDITIONS
from bridge.asce7.gravity import Snow
from bridge.model import DOFS, AreaLoad, LoadCase, SelfWeight, Support
from bridge.model.units import FOOT, PSF
from tests.findings import codes
from tests.loads.buildings import FLOORS, area, bar, column, down, empty, joint, loaded, rectangle, tower


def two_stories(**options):
    return tower([0, 4, 7], [0, 6, 12], [0, 10], **options)


@pytest.mark.parametrize("slabs", [True, False])
def test_floors_and_roof_take_their_own_loads(slabs):
    model = loaded(two_stories(slabs=slabs), gravity=FLOORS | {"cladding": "1 kPa", "parapet": "1 m"})
    assert down(model, "SDL") == approx([120, 120])
    assert down(model, "LIVE") == approx([360, 0])
    assert down(model, "ROOF") == approx([0, 60])
    assert down(model, "CLAD") == approx([44 * 3.5, 44 * 2.5])
    assert column(model, "GEN_SDL", "weight") / 1000 == approx([120 + 154, 120 + 110])


def test_a_setback_is_a_roof_but_the_floor_under_a_shaft_is_not():
    model = two_stories(plans={2: ([0, 6], [0, 10])})
    model.areas["F2"].openings = [rectangle(2, 2, 4, 4, 7)]
    loaded(model, gravity=FLOORS | {"cladding": "1 kPa"})
    assert down(model, "LIVE") == approx([180, 0])
    assert down(model, "ROOF") == approx([30, 28])
    assert down(model, "CLAD") == approx([44 * 2 + 32 * 1.5, 32 * 1.5])


def test_a_zone_overrides_part_of_a_story_and_storage_is_seismic_weight():
    zone = {"stories": ["Story1"], "outline": [["0 m", "0 m"], ["3 m", "10 m"]], "live": "10 kPa", "storage": True}
    model = loaded(two_stories(), gravity={"live": "3 kPa", "roof_live": "1 kPa", "zones": [zone]})
    assert (down(model, "LIVE")[0], down(model, "LIVE_STORE")[0]) == approx((270, 300))
    assert column(model, "GEN_LIVE", "weight")[0] == approx(75_000)


def test_partitions_weigh_10_psf_and_heavy_snow_a_fifth():
    model = loaded(two_stories(), gravity={"partition": "15 psf", "ground_snow": "60 psf"})
    assert column(model, "GEN_SNOW", "weight") / PSF / 120 == approx([10, 0.2 * 42])


def test_a_load_area_over_its_deck_is_not_loaded_twice():
    model = two_stories()
    area(model, "patch", rectangle(1, 1, 5, 5, 4))
    assert down(loaded(model, gravity=FLOORS), "LIVE")[0] == approx(360)


def test_a_plane_frame_carries_the_stated_width():
    frame = tower([0, 4, 7], [0, 6, 12], [0], slabs=False, diaphragms=False)
    model = loaded(frame, gravity=FLOORS | {"width": "5 m", "cladding": "1 kPa"})
    assert [load.w1 for load in model.load_cases["GEN_LIVE"].loads] == approx([-15_000] * 2)
    assert down(model, "CLAD") == approx([35, 15])


@pytest.mark.parametrize("bays", [[0], [0, 6, 12]])
def test_a_bare_pitched_roof_has_snow_on_its_plan_and_dead_load_on_its_slope(bays):
    model = empty()
    section = [(0, 0), (0, 5), (4, 6.5), (8, 8), (12, 6.5), (16, 5), (16, 0)]
    for y in bays:
        for (x1, z1), (x2, z2) in pairwise(section):
            bar(model, (x1, y, z1), (x2, y, z2))
        model.supports |= {name: Support(name, DOFS) for name in (joint(model, (x, y, 0)) for x in (0, 16))}
    for y1, y2 in pairwise(bays):
        bar(model, (0, y1, 0), (0, y2, 5))
        for x, z in section[1:-1]:
            bar(model, (x, y1, z), (x, y2, z))
    loaded(model, gravity=FLOORS | ({"width": "12 m"} if len(bays) == 1 else {}))
    assert down(model, "ROOF").sum() == approx(0.5 * 16 * 12)
    assert down(model, "SDL").sum() == approx(2 * math.hypot(8, 3) * 12)
    assert "GEN_LIVE" not in model.load_cases


def test_light_snow_takes_its_minimum():
    model = loaded(two_stories(), gravity={"ground_snow": "25 psf"})
    assert down(model, "SNOW")[1] * 1000 / 120 / PSF == approx(20)


def test_drifts_add_their_triangles_and_the_minimum_is_an_alternative():
    model = loaded(tower([0, 4], [0, 40], [0, 40]), gravity={"ground_snow": "25 psf", "parapet": "2 m"})
    hd = 0.75 * (0.43 * (40 / FOOT) ** (1 / 3) * 35**0.25 - 1.5)
    drift = (0.13 * 25 + 14) * hd * PSF * 4 * hd * FOOT / 2
    assert down(model, "SNOW")[0] * 1000 == approx(17.5 * PSF * 1600 + 160 * drift)
    assert not any({"GEN_SNOW", "GEN_SNOWMIN"} <= dict(c.terms).keys() for c in model.combinations.values())


def test_7_22_snow_has_no_importance_factor_and_its_own_minimum():
    snow = Snow(EDITIONS["ASCE 7-22"], "III", 45 * PSF)
    assert (snow.flat / PSF, snow.minimum / PSF) == approx((31.5, 35))


@pytest.mark.parametrize(("own", "add", "generated"), [(1000, False, 240), (3000, False, None), (1000, True, 360)])
def test_a_models_own_live_load_counts_towards_the_settings(own, add, generated):
    model = two_stories()
    model.load_cases["Live"] = LoadCase("Live", "live", [AreaLoad("F1", "z", -own)])
    loaded(model, gravity=FLOORS | {"add_to_own": add})
    assert model.load_cases["Live"].loads == [AreaLoad("F1", "z", -own)]
    assert (down(model, "LIVE")[0] if "GEN_LIVE" in model.load_cases else None) == approx(generated)
    assert ("own_loads_counted" in codes(model)) != add


def test_a_models_own_self_weight_is_counted_once_in_load_and_in_mass():
    model = tower([0, 4], [0, 6], [0, 5], unit_weight=50_000)
    model.load_cases["Dead"] = LoadCase("Dead", "dead", [SelfWeight(), AreaLoad("F1", "z", -2000)])
    loaded(model, seismic={"design_category": "A"})
    assert "GEN_SELF" not in model.load_cases
    assert column(model, "GEN_EX", "weight") == approx([(22 + 8) * 1000 + 60_000])
