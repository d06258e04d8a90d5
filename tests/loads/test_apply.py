import re
import tomllib

import pytest
from pytest import approx

import bridge
from bridge.loads.calculation import calculation
from bridge.loads.resultants import Resultants
from bridge.loads.summary import governing_table, story_loads, story_table
from bridge.loads.template import settings_text
from bridge.model import InputError, LoadCase, NodeLoad
from bridge.model.cases import factored_loads
from bridge.model.units import KIP
from bridge.sections import find
from bridge.settings import settings_from
from tests.loads.buildings import column, loaded, tower

US = {
    "gravity": {"superimposed_dead": "20 psf", "live": "80 psf", "roof_live": "20 psf", "cladding": "15 psf"},
    "wind": {"speed": "115 mph", "exposure": "C", "gust_factor": 0.85, "parapet": "3 ft"},
    "seismic": {"sds": 0.129, "sd1": 0.087, "s1": 0.054, "tl": "6 s", "r": 3, "cd": 3, "period": "0.3 s"},
    "lateral": [{"name": "WX", "kind": "wind", "fx": {"Story1": "18.2 kip", "Story2": "13.6 kip"}}],
}


def building(xs=(0, 6, 15), ys=(0, 8)):
    model = tower([0, 4, 7.5], xs, ys, unit_weight=77_000, plans={2: (xs[:2], ys[:2])})
    model.sections["bar"] = find("W14X90")
    model.sections["bar"].name = "bar"
    return model


def test_us_and_si_settings_give_the_same_forces():
    pressures = {"superimposed_dead": "0.957605 kPa", "live": "3.83042 kPa", "cladding": "718.204 Pa"}
    si = US | {
        "gravity": US["gravity"] | pressures,
        "wind": US["wind"] | {"speed": "51.4096 m/s", "parapet": "914.4 mm"},
    }
    first, second = loaded(building(), **US), loaded(building(), units="SI", **si)
    for case, key in (("GEN_WX", "fx"), ("GEN_W4AP", "mz"), ("GEN_EYP", "mz"), ("GEN_LIVE", "fz")):
        assert column(first, case, key) == approx(column(second, case, key), rel=1e-5)


def test_a_building_turned_by_90_degrees_swaps_its_forces():
    turned = building()
    for node in turned.nodes.values():
        node.x, node.y = -node.y, node.x
    first, second = loaded(building(), **US), loaded(turned, **US)
    for along_x, along_y in (("GEN_WX2P", "GEN_WY2P"), ("GEN_EXN", "GEN_EYN")):
        assert column(first, along_x, "fx") == approx(column(second, along_y, "fy"))
        assert column(first, along_x, "mz") == approx(column(second, along_y, "mz"))


def test_applying_the_settings_again_changes_nothing():
    model = loaded(building(), **US)
    assert loaded(model.copy(), **US) == model


def test_new_settings_replace_what_the_old_ones_made():
    later = US | {"gravity": {"live": "50 psf"}, "wind": US["wind"] | {"torsion": False}}
    again, fresh = loaded(loaded(building(), **US), **later), loaded(building(), **later)
    assert (again.load_cases, again.combinations, again.mass_source) == (
        fresh.load_cases,
        fresh.combinations,
        fresh.mass_source,
    )


def resultants(model):
    """Each case's forces and torque about the origin, by the name that it had before any export."""
    sums = Resultants(model)
    found = {}
    for case in (case for case in model.load_cases.values() if case.solved):
        name = case.title.split()[0] if case.name.isdigit() else case.name
        by_story = sums.by_story(factored_loads(model, case.name))
        found[name] = [value for story in model.stories for value in by_story[story.name]]
    return found


@pytest.mark.parametrize("suffix", [".bridge.json", ".e2k", ".s2k", ".std", ".r3d"])
def test_exported_loads_come_back_the_same_and_are_not_counted_twice(suffix, tmp_path):
    model = loaded(building(), **US)
    bridge.write(model, tmp_path / f"model{suffix}")
    back = bridge.read(tmp_path / f"model{suffix}")
    expected, read = resultants(model), resultants(back)
    again = loaded(back, **US)
    for name, values in expected.items():
        assert read[name] == approx(values, rel=1e-4, abs=1), name
        assert resultants(again)[name] == approx(values, rel=2e-3, abs=1), name
    assert (len(resultants(again)), len(again.combinations)) == (len(expected), len(model.combinations))


def test_typed_forces_and_the_summary():
    model = loaded(building(), lateral=US["lateral"])
    assert model.load_cases["WX"].direction == "X"
    assert column(model, "WX", "shear_x") / KIP == approx([31.8, 13.6])
    assert column(model, "WX", "overturning_x") / KIP == approx([18.2 * 4 + 13.6 * 7.5, 13.6 * 3.5])
    table = story_table(story_loads(model)[-1])
    assert [heading for heading, _ in table.columns] == ["Story", "Elevation", "Fx", "Shear X", "Overturning X"]


@pytest.mark.parametrize(("edition", "verdict"), [("ASCE 7-05", "wind"), ("ASCE 7-16", "earthquake")])
def test_wind_is_weighed_against_earthquake_at_strength_level(edition, verdict):
    forces = [("W", "wind", "10 kN"), ("E", "seismic", "12 kN")]
    tables = {
        "code": {"loads": edition},
        "lateral": [{"name": n, "kind": k, "fy": {"Story2": f}} for n, k, f in forces],
    }
    [row] = governing_table(settings_from(tables), story_loads(loaded(building(), **tables))).rows
    assert (row[0], row[-1]) == ("Y", verdict)


def test_a_stated_mass_may_name_generated_cases_and_holds_self_weight_once():
    default = loaded(building(), **US)
    cases = dict.fromkeys(("GEN_SELF", "GEN_SDL", "GEN_CLAD"), 1.0)
    stated = loaded(building(), **US, analysis={"mass": cases, "p_delta": cases})
    assert column(stated, "GEN_EX", "weight") == approx(column(default, "GEN_EX", "weight"))
    assert stated.assumptions.p_delta == cases


def test_the_calculation_has_working_then_story_loads_then_what_governs():
    model = loaded(building(), **US)
    sections = {
        heading.partition(":")[0]: (steps, tables)
        for heading, steps, tables in calculation(model, settings_from(US), story_loads(model))
    }
    steps, tables = sections["GEN_EX"]
    assert {"SDS", "Ta", "Cs", "W", "V"} <= {step.symbol for step in steps}
    assert [heading for heading, _ in tables[-1].columns][-2:] == ["Shear X", "Overturning X"]
    assert sections["GEN_WY"][0][0].text == "V to qh as for GEN_WX"
    variants = {row[0] for row in sections["Cases with torsion, or along both axes"][1][0].rows}
    assert {case["name"] for case in story_loads(model)} <= variants | set(sections)
    assert list(sections)[-1] == "Which governs"


def test_empty_settings_add_nothing():
    assert loaded(building()) == building()


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"wind": {"exposure": "C"}}, "wind.speed: it is missing"),
        ({"wind": {"speed": "115 mph"}}, "wind.exposure"),
        ({"wind": {"speed": "185 m/s", "exposure": "C"}}, "wind: speed is not plausible"),
        ({"wind": US["wind"] | {"base_story": "Storey1"}}, "wind.base_story.*Did you mean 'Story1'"),
        ({"gravity": {"live": "125 psf", "companion_live": 0.5}}, "gravity.companion_live"),
        ({"analysis": {"mass": {"Owm": 1.0}}}, "analysis.mass.*Did you mean 'Own'"),
        ({"gravity": {"live": "80 ksf"}}, "gravity: live is not plausible"),
        ({"gravity": {"zones": [{"stories": ["Roof"]}]}}, r"gravity.zones\[1\].stories"),
        ({"gravity": {"zones": [{"outline": [["90 m", "0 m"], ["95 m", "5 m"]]}]}}, "encloses no part"),
        ({"seismic": {"sds": 12.9, "sd1": 0.1}}, "seismic: sds is not plausible"),
        ({"seismic": {"sds": 0.5, "r": 3}}, "seismic.sd1"),
        ({"seismic": {"sds": 0.5, "sd1": 0.2}}, "seismic.r"),
        ({"seismic": {"sds": 1.0, "sd1": 0.6, "r": 3}}, "seismic.s1"),
        ({"seismic": {"ss": 0.5, "s1": 0.2, "r": 3}}, "seismic.site_class"),
        ({"seismic": {"ss": 0.5, "s1": 0.2, "site_class": "F"}}, "site response analysis"),
        ({"seismic": {"ss": 0.5, "s1": 0.2, "site_class": "D"}, "code": {"loads": "ASCE 7-22"}}, "seismic.sds"),
        ({"seismic": US["seismic"], "code": {"loads": "ASCE 7-98"}}, "only category A"),
        ({"lateral": [{"name": "W", "kind": "wind", "fx": {"story 2": "1 kN"}}]}, "Did you mean 'Story2'"),
        ({"lateral": [{"name": "W", "kind": "wind"}]}, "has no force"),
        ({"lateral": US["lateral"] * 2}, r"lateral\[2\].name"),
        ({"lateral": [{"name": "Own", "kind": "wind", "fx": {"Story2": "1 kN"}}]}, "has its own 'Own'"),
    ],
)
def test_a_missing_or_implausible_input_names_its_key(tables, words):
    model = building()
    model.load_cases["Own"] = LoadCase("Own", "wind", [NodeLoad("0,0,4", fx=5e3)])
    with pytest.raises(InputError, match=words):
        loaded(model, **tables)


@pytest.mark.parametrize("table", ["gravity", "wind"])
def test_a_plane_frame_needs_a_width(table):
    with pytest.raises(InputError, match=f"{table}.width"):
        loaded(tower([0, 4], [0, 6], [0], slabs=False), **{table: US[table]})


@pytest.mark.parametrize("system", ["US", "SI"])
def test_the_template_invents_no_site_and_works_once_uncommented(system):
    model = building()
    text = settings_text(model, system)
    assert tomllib.loads(text) == {}
    loaded(model, **tomllib.loads(re.sub(r"(?m)^# (?=\[|\w+ = )", "", text)))
    assert {"GEN_SNOW", "GEN_WX", "GEN_EX", "Typed X"} <= set(model.load_cases)
