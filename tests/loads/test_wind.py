import math

import pandas as pd
import pytest
from pytest import approx

from bridge.asce7.editions import EDITIONS
from bridge.asce7.wind import WindSite, ground_elevation_factor
from bridge.model import Story
from bridge.model.units import FOOT, KIP, MPH, PSF
from bridge.settings import settings_from
from bridge.settings.loads import Hill
from tests.findings import codes
from tests.loads.buildings import WIND, block, column, loaded, tower, working


def office(**wind):
    return loaded(block([0, 15, 30, 45], 120, 60), wind=WIND | wind)


@pytest.mark.parametrize(
    ("edition", "exposure", "z", "kz"),
    [("7-16", "B", 100, 0.99), ("7-16", "C", 30, 0.98), ("7-16", "D", 60, 1.31), ("7-22", "B", 100, 0.95)],
)
def test_kz_matches_the_standards_table(edition, exposure, z, kz):
    assert WindSite(EDITIONS[f"ASCE {edition}"], 50, exposure).kz(z * FOOT) == approx(kz, abs=0.005)


def test_ke_and_kzt_match_the_standards_tables():
    assert ground_elevation_factor(5000 * FOOT) == approx(0.83, abs=0.005)
    hill = Hill(shape="escarpment", height=30.0, half_length=100.0, distance=100.0)
    site = WindSite(EDITIONS["ASCE 7-16"], 50, "C", topography=hill)
    assert site.kzt(20) == approx((1 + 0.26 * 0.75 * 0.61) ** 2, rel=0.01)


def test_7_22_keeps_kd_out_of_qz_but_in_the_pressure():
    model = loaded(block([0, 15], 60, 60), code={"loads": "ASCE 7-22"}, wind=WIND)
    qh = 0.00256 * 2.41 * (15 / 2460) ** (2 / 9.8) * 115**2
    assert working(model, "GEN_WX")["qh"] / PSF == approx(qh)
    assert column(model, "GEN_WX", "fx") / KIP == approx([qh * 0.85 * 0.85 * 1.3 * 60 * 7.5 / 1000])


def test_the_four_load_cases_have_their_shares_torsion_and_signs():
    model = office()
    fx, fy = column(model, "GEN_WX", "fx"), column(model, "GEN_WY", "fy")
    bx, by = 60 * FOOT, 120 * FOOT
    assert column(model, "GEN_WX2P", "mz") == approx(0.75 * fx * 0.15 * bx)
    assert column(model, "GEN_WY2N", "mz") == approx(-0.75 * fy * 0.15 * by)
    assert (*column(model, "GEN_W3A", "fx"), *column(model, "GEN_W3A", "fy")) == approx((*0.75 * fx, *0.75 * fy))
    assert (*column(model, "GEN_W3B", "fx"), *column(model, "GEN_W3B", "fy")) == approx((*-0.75 * fx, *0.75 * fy))
    for name, sign in (("GEN_W4AP", 1), ("GEN_W4BP", 1), ("GEN_W4BN", -1)):
        assert column(model, name, "mz") == approx(sign * 0.563 * 0.15 * (fx * bx + fy * by))


def test_a_setback_takes_each_storys_own_width():
    plans = {2: ([0, 10], [0, 10])}
    model = loaded(tower([0, 4, 4.5], [0, 10], [0, 10, 20], plans=plans), wind=WIND)
    pressure = WindSite(EDITIONS["ASCE 7-16"], 115 * MPH, "C").q(4.5) * 0.85 * 1.3
    assert column(model, "GEN_WX", "fx") == approx([pressure * (20 * 2 + 10 * 0.25), pressure * 10 * 0.25])
    assert column(model, "GEN_WX", "mz") == approx([pressure * 10 * 0.25 * 5, 0], abs=1e-3)


def test_the_minimum_load_is_a_case_only_where_it_governs():
    assert "GEN_WMINX" not in office().load_cases
    model = office(speed="90 mph", exposure="B")
    assert column(model, "GEN_WMINX", "fx") / KIP == approx([14.4, 14.4, 7.2])


def test_roof_uplift_falls_away_from_the_windward_edge():
    model = office()
    qh = working(model, "GEN_WX")["qh"]
    lengths = {0.9: 45, 0.5: 45, 0.3: 30}
    total = sum(qh * (0.85 * cp + 0.18) * length * 60 * FOOT**2 for cp, length in lengths.items())
    assert column(model, "GEN_WUPXP", "fz") == approx([0, 0, total])
    west = next(
        name for name, m in model.members.items() if m.role == "beam" and m.i.startswith("0,0,13") and m.j[0] == "0"
    )
    on_west = [
        sum(load.w1 + load.w2 for load in model.load_cases[f"GEN_WUPX{s}"].loads if load.member == west) for s in "PN"
    ]
    assert on_west[0] > 2 * on_west[1]


def test_empty_stories_above_the_building_add_no_height():
    model = block([0, 15, 30, 45], 120, 60)
    model.stories.append(Story("Unbuilt", 60 * FOOT))
    assert column(loaded(model, wind=WIND), "GEN_WX", "fx") == approx([*column(office(), "GEN_WX", "fx"), 0])


def test_a_plane_frame_takes_wind_in_its_plane_over_the_stated_width():
    model = loaded(tower([0, 4], [0, 6], [0], slabs=False, diaphragms=False), wind=WIND | {"width": "6 m"})
    pressure = WindSite(EDITIONS["ASCE 7-16"], 115 * MPH, "C").q(4) * 0.85 * 1.3
    assert column(model, "GEN_WX", "fx") == approx([pressure * 6 * 2])
    assert not {"GEN_WY", "GEN_WX2P", "GEN_W3A"} & set(model.load_cases)


def test_the_approximate_frequency_makes_a_tall_moment_frame_flexible():
    given = {"speed": "115 mph", "exposure": "B", "system": "steel moment frame"}
    found = working(loaded(block([0, 100, 200], 80, 80), wind=given), "GEN_WX")
    assert found["n1"] == approx(22.2 / math.pow(200, 0.8))
    assert found["G"] > 0.9


def test_service_wind_is_a_factor_that_generates_nothing():
    assert settings_from({"wind": WIND | {"service_speed": "76 mph"}}).wind.drift_factor == approx((76 / 115) ** 2)
    assert not loaded(block([0, 15], 60, 60), wind={"service_factor": 0.6}, seismic={"cd": 4}).load_cases


@pytest.mark.parametrize(("h", "suspect"), [(50, False), (150, True)])
def test_a_rigid_gust_factor_on_a_tall_building_is_questioned(h, suspect):
    assert ("rigid_gust_factor" in codes(loaded(block([0, h], 100, 100), wind=WIND))) == suspect


@pytest.mark.parametrize(("h", "frequency"), [(150, 75 / 150), (400, 1 / 4.0)])
def test_above_300_ft_the_frequency_is_the_modal_runs(h, frequency):
    def run(model, **options):
        return {"modes": pd.DataFrame({"period": [4.0], "ux": [0.7], "uy": [0.7]})}

    model = loaded(block([0, h], 120, 120), run, wind={"speed": "115 mph", "exposure": "B", "system": "other"})
    assert working(model, "GEN_WX")["n1"] == approx(frequency)
