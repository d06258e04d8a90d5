import pytest

from bridge.loads.combinations import add_combinations
from bridge.model import CodeLoad, Combination, LoadCase, NodeLoad
from bridge.settings import settings_from
from tests.findings import codes
from tests.loads.buildings import block, loaded, tower

KINDS = {"D": "dead", "L": "live", "S": "snow", "W": "wind", "E": "seismic"}


def combined(kinds, *others, **tables):
    model = tower([0, 3], [0, 5], [0, 5])
    model.load_cases = {name: LoadCase(name, kind, [NodeLoad("0,0,3", fz=-1)]) for name, kind in kinds.items()}
    model.load_cases |= {case.name: case for case in others}
    add_combinations(model, settings_from(tables))
    return model


def formulas(model):
    return {" ".join(f"{f:+g}{name}" for name, f in c.terms) for c in model.combinations.values()}


def either_way(*lines):
    return {line.replace("±", sign) for line in lines for sign in "+-"}


def test_7_16_lrfd_in_full():
    assert formulas(combined(KINDS, seismic={"sds": 0.5, "rho": 1.3})) == either_way(
        "+1.4D",
        "+1.2D +1.6L +0.5S",
        "+1.2D +1.6S +1L",
        "+1.2D +1.6S ±0.5W",
        "+1.2D ±1W +1L +0.5S",
        "+0.9D ±1W",
        "+1.3D ±1.3E +1L +0.2S",
        "+0.8D ±1.3E",
    )


def test_7_16_asd_in_full():
    assert formulas(combined(KINDS, code={"method": "ASD"}, seismic={"sds": 1.0, "rho": 1.0})) == either_way(
        "+1D",
        "+1D +1L",
        "+1D +1S",
        "+1D +0.75L +0.75S",
        "+1D ±0.6W",
        "+1D ±0.45W +0.75L +0.75S",
        "+0.6D ±0.6W",
        "+1.14D ±0.7E",
        "+1.105D ±0.525E +0.75L +0.75S",
        "+0.46D ±0.7E",
    )


@pytest.mark.parametrize(
    ("edition", "method", "expected"),
    [
        ("7-98", "LRFD", ["+1.2D +1.6W +0.5L +0.5S", "+0.9D -1.6W"]),
        ("7-05", "LRFD", ["+1.2D +1.6W +1L +0.5S", "+1.2D +1.6S +0.8W"]),
        ("7-05", "ASD", ["+0.6D -1W", "+1D +0.75W +0.75L +0.75S"]),
        ("7-10", "ASD", ["+0.6D -0.6W", "+1D +0.525E +0.75L +0.75S"]),
        ("7-22", "LRFD", ["+1.2D +1.6L +0.3S", "+1.2D +1S +1L", "+1.2D +1E +1L +0.15S"]),
        ("7-22", "ASD", ["+1D +0.7S", "+1D +0.75L +0.525S", "+1D +0.525E +0.75L +0.1S"]),
    ],
)
def test_each_edition_has_its_own_factors(edition, method, expected):
    model = combined(KINDS, code={"loads": f"ASCE {edition}", "method": method})
    assert set(expected) <= formulas(model)
    assert {(c.purpose, c.method) for c in model.combinations.values()} == {("strength", method)}


def test_sd1_alone_can_give_the_models_own_cases_category_ds_rho():
    assert "+0.82D -1.3E" in formulas(combined(KINDS, seismic={"sds": 0.4, "sd1": 0.3}))


def test_gravity_cases_add_but_steps_and_lateral_cases_do_not():
    kinds = {"D": "dead", "SD": "superimposed_dead", "L:1": "live", "L:2": "live", "W1": "wind", "W2": "wind"}
    found = formulas(combined(kinds))
    assert {"+1.2D +1.2SD +1.6L:1", "+1.2D +1.2SD +1.6L:2", "+0.9D +0.9SD -1W2"} <= found
    assert not any(("L:1" in line and "L:2" in line) or ("W1" in line and "W2" in line) for line in found)


def test_a_case_and_one_that_includes_it_are_not_both_counted():
    total = LoadCase("All", "dead", includes={"D": 1, "SD": 1})
    factored = LoadCase("U", "dead", includes={"D": 1.2, "SD": 1.2, "L": 1.6})
    model = combined({"D": "dead", "SD": "superimposed_dead", "L": "live"}, total, factored)
    assert formulas(model) == {"+1.4All", "+1.2All +1.6L"}
    assert not any(c.incomplete for c in model.combinations.values())


def test_a_load_of_unknown_kind_or_no_dead_load_makes_them_incomplete():
    for kinds in ({"D": "dead", "Crane": "unknown"}, {"W": "wind"}):
        assert all(c.incomplete for c in combined(kinds).combinations.values())
    model = combined({"D": "dead", "Heat": "other"})
    assert "cases_not_combined" in codes(model)


def test_drift_forces_stay_out_and_uplift_joins_the_light_dead_load():
    seismic = {"sds": 0.3, "sd1": 0.12, "r": 3, "system": "other", "period": "1.2 s", "orthogonal": True}
    model = block([0, 15, 30], 60, 40, [0, 500, 500])
    model.combinations["Own"] = Combination("Own", [])
    found = formulas(loaded(model, wind={"speed": "115 mph", "exposure": "C"}, seismic=seismic))
    assert {"+0.9GEN_SELF -1GEN_WX +1GEN_WUPXN", "+0.84GEN_SELF -1GEN_EXP +0.3GEN_EY"} <= found
    assert not any("PD" in line for line in found)
    assert "Own" in model.combinations


@pytest.mark.parametrize(
    ("made_by", "factored_by", "case", "mixed"),
    [
        ("ASCE 7-05", "ASCE 7-16", "GEN_WX", True),
        ("ASCE 7-10", "ASCE 7-16", "GEN_WX", False),
        ("ASCE 7-16", "ASCE 7-22", "GEN_SNOW", True),
    ],
)
def test_one_editions_loads_do_not_pass_with_anothers_factors(made_by, factored_by, case, mixed):
    site = {"wind": {"speed": "90 mph", "exposure": "B"}, "gravity": {"ground_snow": "30 psf"}}
    model = loaded(block([0, 12], 40, 40), code={"loads": made_by}, **site)
    add_combinations(model, settings_from({"code": {"loads": factored_by}}))
    assert {bool(c.incomplete) for c in model.combinations.values() if case in dict(c.terms)} == {mixed}
    assert not model.combinations["GEN_LRFD1_1"].incomplete


def test_a_files_own_7_05_wind_is_not_taken_for_strength_level():
    own = LoadCase("W", "wind", [NodeLoad("0,0,3", fx=1)], code_load=CodeLoad("ASCE 7-05", generated=True))
    assert "editions_mixed" in codes(combined({"D": "dead"}, own))
    assert "editions_mixed" not in codes(combined({"D": "dead"}, own, code={"loads": "ASCE 7-05"}))


@pytest.mark.parametrize(("live", "factor"), [("100 psf", "0.5"), ("125 psf", "1")])
def test_7_98_halves_only_a_light_companion_live_load(live, factor):
    model = combined({"D": "dead", "L": "live", "W": "wind"}, code={"loads": "ASCE 7-98"}, gravity={"live": live})
    assert f"+1.2D +1.6W +{factor}L" in formulas(model)
