"""Buildings whose shape, or whose own cases, could lose a load or double it."""

import math

import pytest
from pytest import approx

import bridge
from bridge.asce7.editions import EDITIONS
from bridge.asce7.wind import WindSite
from bridge.model import AreaLoad, Diaphragm, InputError, LoadCase, MassSource, StoryLoad
from bridge.model.units import FOOT, MPH, PSF
from tests.findings import codes
from tests.loads.buildings import FLOORS, WIND, area, bar, column, down, loaded, rectangle, tower, working

QUAKE = {"sds": 0.3, "sd1": 0.12, "r": 3}
q = WindSite(EDITIONS["ASCE 7-16"], 115 * MPH, "C").q
NET = q(4) * 0.85 * 1.3  # on a wall no higher than 15 ft, with L/B up to 1


def with_penthouse(xs, ys):
    return tower([0, 3, 4.5], [0, 10, 20, 30], [0, 10, 20, 30], plans={2: (xs, ys)})


@pytest.mark.parametrize(("xs", "breadth", "arm"), [([10, 20], 30, 0), ([0, 10, 20, 30], 20, -5)])
def test_the_roof_below_a_penthouse_has_its_parapet_in_the_wind(xs, breadth, arm):
    bare, edged = (loaded(with_penthouse(xs, [0, 10]), wind=WIND | {"parapet": f"{h} m"}) for h in (0, 1))
    added = [column(edged, "GEN_WX", key)[0] - column(bare, "GEN_WX", key)[0] for key in ("fx", "mz")]
    assert added == approx([2.5 * q(4) * breadth, 2.5 * q(4) * breadth * arm], abs=0.01)


def test_the_roof_below_a_penthouse_has_its_parapets_weight_and_drifts():
    given = {"cladding": "1 kPa", "parapet": "2 m", "ground_snow": "25 psf"}
    model = loaded(with_penthouse([10, 20], [10, 20]), gravity=given)
    assert down(model, "CLAD") == approx([120 * (1.5 + 2) + 40 * 0.75, 40 * (0.75 + 2)])
    hd = 0.75 * (0.43 * (30 / FOOT) ** (1 / 3) * 35**0.25 - 1.5)
    drift = (0.13 * 25 + 14) * hd * PSF * 4 * hd * FOOT / 2
    assert down(model, "SNOW")[0] * 1000 == approx(17.5 * PSF * 800 + 120 * drift)


@pytest.mark.parametrize(("roofed", "breadth"), [(True, 30), (False, 20)])
def test_the_gap_between_two_floors_takes_wind_only_if_it_is_roofed(roofed, breadth):
    model = tower([0, 2, 4], [0, 8], [0, 10, 20, 30], slabs=False, diaphragms=False)
    for z in (2,) if roofed else (2, 4):
        for x in (0, 8):
            del model.members[f"{x},10,{z}>{x},20,{z}"]
        for y in (0, 20):
            area(model, f"{y}/{z}", rectangle(0, y, 8, y + 10, z))
            model.diaphragms[f"{y}/{z}"] = Diaphragm(f"{y}/{z}", f"Story{z // 2}", [], [f"{y}/{z}"])
    assert column(loaded(model, wind=WIND), "GEN_WX", "fx") == approx([NET * breadth * 2, NET * breadth])


def test_two_galleries_under_one_roof_are_not_towers():
    model = tower([0, 4, 8], [0, 10, 20, 30], [0, 10], slabs=False, diaphragms=False, unit_weight=77_000)
    for y in (0, 10):
        del model.members[f"10,{y},4>20,{y},4"]
    assert not {"wind_on_towers", "separate_buildings"} & codes(loaded(model, wind=WIND, seismic=QUAKE))


def test_a_gable_above_the_top_story_takes_wind():
    model = tower([0, 3], [0, 10], [0, 20], slabs=False, diaphragms=False)
    for x in (0, 10):
        for y in (0, 20):
            bar(model, (x, y, 3), (x, 10, 4.4))
    loaded(model, wind=WIND)
    assert column(model, "GEN_WX", "fx") == approx([NET * (20 * 1.5 + 20 * 1.4 / 2)])
    assert working(model, "GEN_WX")["h"] == approx(3.7)


def test_the_ground_floor_over_a_basement_takes_half_the_first_storys_wind():
    model = loaded(tower([-3, 0, 4], [0, 10], [0, 10]), wind=WIND | {"base_story": "Story1"})
    assert column(model, "GEN_WX", "fx") == approx([NET * 20, NET * 20])


def test_a_plane_frames_spacing_does_not_lessen_its_leeward_suction():
    frame = tower([0, 4], [0, 15, 30], [0], slabs=False, diaphragms=False)
    assert column(loaded(frame, wind=WIND | {"width": "6 m"}), "GEN_WX", "fx") == approx([NET * 6 * 2])


@pytest.mark.parametrize(
    ("degrees", "given", "skewed"), [(30, {}, True), (90, {}, False), (30, {"orthogonal": False}, True)]
)
def test_a_plan_turned_from_the_axes_takes_both_directions_of_earthquake(degrees, given, skewed):
    model = tower([0, 4], [0, 20], [0, 6], unit_weight=77_000)
    for node in model.nodes.values():
        turned = complex(node.x, node.y) * math.e ** (1j * math.radians(degrees))
        node.x, node.y = turned.real, turned.imag
    loaded(model, wind=WIND, seismic=QUAKE | given)
    assert ({"wind_not_square", "earthquake_not_square"} <= codes(model)) == skewed
    together = any({"GEN_EXP", "GEN_EY"} <= dict(c.terms).keys() for c in model.combinations.values())
    assert together == (skewed and not given)


@pytest.mark.parametrize("podium", [True, False])
def test_towers_that_share_one_load_are_pointed_out(podium):
    model = tower([0, 4, 8], [0, 10, 20, 30], [0, 10], slabs=False, diaphragms=False, unit_weight=77_000)
    for z in (8,) if podium else (4, 8):
        for y in (0, 10):
            del model.members[f"10,{y},{z}>20,{y},{z}"]
    found = codes(loaded(model, wind=WIND, seismic=QUAKE))
    assert "wind_on_towers" in found
    assert ("separate_buildings" in found) != podium


@pytest.mark.parametrize(("x1", "z"), [(4, 4), (8, 4), (0, 4.1)])
def test_slabs_that_overlap_are_loaded_once_and_whole(x1, z):
    model = tower([0, 4], [0, 6, 12], [0, 10], slabs=False)
    area(model, "first", rectangle(0, 0, 9, 10, 4))
    area(model, "second", rectangle(x1, 0, 12, 10, z))
    assert down(loaded(model, gravity=FLOORS), "SDL") == approx([120])


def test_a_low_roof_over_an_attic_takes_the_snow_alone():
    model = tower([0, 4], [0, 12], [0, 10])
    for y in (0, 10):
        area(model, f"slope {y}", [(0, y, 4), (12, y, 4), (12, 5, 5.5), (0, 5, 5.5)])
    assert down(loaded(model, gravity={"ground_snow": "2 kPa"}), "SNOW") == approx([1.4 * 120])


@pytest.mark.parametrize(("ground", "told"), [("15 psf", True), ("40 psf", False)])
def test_rain_on_light_snow_is_said_to_be_left_out(ground, told):
    assert (
        "rain_on_snow_omitted" in codes(loaded(tower([0, 4], [0, 6], [0, 6]), gravity={"ground_snow": ground}))
    ) == told


@pytest.mark.parametrize(("reach", "told"), [(2, True), (11, False)])
def test_a_landing_does_not_pass_for_a_whole_floor(reach, told):
    model = tower([0, 4], [0, 6, 12], [0, 10], slabs=False)
    area(model, "slab", rectangle(0, 0, reach, 10, 4))
    assert ("panels_without_slab" in codes(loaded(model, gravity=FLOORS))) == told


def test_a_zone_on_a_roof_is_a_terrace():
    zone = {"stories": ["Story1"], "outline": [["0 m", "0 m"], ["6 m", "10 m"]], "live": "5 kPa"}
    given = FLOORS | {"roof_dead": "0.5 kPa", "zones": [zone | {"superimposed_dead": "4 kPa"}]}
    model = loaded(tower([0, 4], [0, 6, 12], [0, 10]), gravity=given)
    assert [down(model, case)[0] for case in ("LIVE", "ROOF", "SDL")] == approx([300, 30, 270])


def test_a_zones_cladding_covers_its_part_of_a_side():
    zone = {"outline": [["0 m", "0 m"], ["4 m", "10 m"]], "cladding": "3 kPa"}
    model = loaded(tower([0, 4], [0, 6, 12], [0, 10]), gravity={"cladding": "1 kPa", "zones": [zone]})
    assert down(model, "CLAD") == approx([2 * (44 + 2 * (10 + 2 * 4.1))])


@pytest.mark.parametrize("in_mass", [{}, {"Live": 0.25}])
@pytest.mark.parametrize("own", [4000, 10_000])
def test_storage_is_seismic_weight_once_when_the_models_own_case_holds_it(own, in_mass):
    model = tower([0, 4, 7], [0, 6, 12], [0, 10])
    model.load_cases["Live"] = LoadCase("Live", "live", [AreaLoad("F1", "z", -own)])
    model.mass_source.cases = dict(in_mass)
    tables = {"gravity": {"live": "10 kPa", "storage": True, "roof_live": "1 kPa"}, "seismic": QUAKE}
    loaded(model, **tables)
    assert working(model, "GEN_EX")["W"] == approx(0.25 * 10_000 * 120)
    assert not any("GEN_WEIGHT" in dict(c.terms) or c.incomplete for c in model.combinations.values())
    assert loaded(model.copy(), **tables) == model


@pytest.mark.parametrize("suffix", ["std", "r3d"])
def test_the_seismic_weight_over_a_basement_is_the_same_after_an_export(suffix, tmp_path):
    model = tower([-3, 0, 4, 7], [0, 6, 12], [0, 10])
    model.load_cases["Live"] = LoadCase("Live", "live", [AreaLoad("F2", "z", -10_000)])
    gravity = FLOORS | {"live": "10 kPa", "storage": True}
    tables = {"gravity": gravity, "seismic": QUAKE | {"base_story": "Story1"}}
    bridge.write(loaded(model, **tables), tmp_path / f"out.{suffix}")
    again = loaded(bridge.read(tmp_path / f"out.{suffix}"), **tables)
    assert [working(one, "GEN_EX")["W"] for one in (model, again)] == approx([120 * (2000 + 2500)] * 2, rel=1e-4)


def test_a_mass_source_without_the_generated_self_weight_is_no_basis_for_a_pass():
    model = tower([0, 4], [0, 6], [0, 10], unit_weight=77_000)
    model.load_cases["Finishes"] = LoadCase("Finishes", "superimposed_dead", [AreaLoad("F1", "z", -500)])
    model.mass_source = MassSource(elements=False, cases={"Finishes": 1.0})
    assert "GEN_SELF" in loaded(model, seismic=QUAKE).load_cases["GEN_EX"].incomplete[0]


@pytest.mark.parametrize(("sds", "rho"), [(1.0, 1.3), (0.3, 1.0)])
def test_a_high_sds_alone_gives_the_models_own_cases_category_ds_rho(sds, rho):
    model = tower([0, 4], [0, 6], [0, 10])
    model.load_cases["EQ"] = LoadCase("EQ", "seismic", [StoryLoad("Story1", 1000)])
    loaded(model, gravity=FLOORS, seismic={"sds": sds})
    assert max(dict(c.terms).get("EQ", 0) for c in model.combinations.values()) == rho


def test_a_system_with_no_site_is_an_error_rather_than_no_earthquake():
    with pytest.raises(InputError, match=r"seismic\.ss"):
        loaded(tower([0, 4], [0, 6], [0, 10]), seismic={"r": 3, "cd": 3})
