import math

import pytest
from pytest import approx

from bridge.loads.code_loads import generate, wind_steps
from bridge.model import CodeLoad, LoadCase
from bridge.model.cases import incomplete_reasons
from bridge.model.units import FOOT, KIP, MPH
from tests.loads.buildings import block, column, loaded, working

WIND = {"speed": 115 * MPH, "exposure": "C", "gust_factor": 0.85}


def with_code(kind, *code_loads):
    model = block([0, 10, 20, 30], 100, 50, [70, 100, 100, 50])
    for number, code_load in enumerate(code_loads, 1):
        model.load_cases[str(number)] = LoadCase(str(number), kind, code_load=code_load)
    return loaded(model)


def test_a_user_coefficient_between_two_stories():
    model = with_code(
        "seismic", CodeLoad("user coefficient", math.pi / 2, 0.05, "Story3", "Story1", {"c": 0.2, "k": 2})
    )
    generate(model)
    assert column(model, "1", "fy") / KIP == approx([0, 10, 20])
    assert column(model, "1", "mz") / KIP / FOOT == approx([0, 50, 100])
    assert not model.combinations


@pytest.mark.parametrize(("method", "period"), [("user", 0.9), ("capped", 1.4 * 0.2564), ("approximate", 0.2564)])
def test_an_asce_pattern_takes_its_period_as_the_source_does(method, period):
    given = {"ss": 1.0, "s1": 0.4, "site_class": "C", "r": 4, "cd": 4, "ie": 1.25, "tl": 8, "period": 0.9}
    given |= {"ct": 0.02 / FOOT**0.75, "x": 0.75, "period_method": method}
    found = working(with_code("seismic", CodeLoad("ASCE 7-16", parameters=given)), "1")
    assert found["V"] / KIP == approx(250 * min(0.8, 0.4 / period) / 3.2, rel=1e-3)
    assert (found["Cd"], found["Ie"], found["rho"], found["SDC"]) == (4, 1.25, 1.3, "D")


def test_all_twelve_wind_steps_agree_with_those_from_settings():
    model = with_code("wind", *wind_steps(CodeLoad("ASCE 7-16", parameters=WIND)))
    ours = loaded(block([0, 10, 20, 30], 100, 50), wind=WIND | {"speed": "115 mph"})
    names = "WX WY WX2P WX2N WY2P WY2N W3A W3B W4AP W4AN W4BP W4BN"
    for number, name in enumerate(names.split(), 1):
        for key in ("fx", "fy", "mz"):
            assert column(model, str(number), key) == approx(column(ours, f"GEN_{name}", key), abs=1e-3)


@pytest.mark.parametrize(
    "code_load",
    [
        CodeLoad("IS1893 2002"),
        CodeLoad("ASCE 7-22", parameters={"ss": 1.0, "s1": 0.4, "site_class": "D", "r": 3}),
        CodeLoad("ASCE 7-16", parameters={"sds": 1.0, "sd1": 0.2, "r": 0}),
        CodeLoad("ASCE 7-16", parameters=WIND | {"exposure": "A"}),
        CodeLoad("user coefficient", top_story="Attic", parameters={"c": 0.1}),
    ],
)
def test_what_cannot_be_generated_stays_incomplete(code_load):
    model = loaded(with_code("seismic", code_load))
    assert not model.load_cases["1"].loads
    assert len(incomplete_reasons(model, "1")) == len(model.findings) == 1
