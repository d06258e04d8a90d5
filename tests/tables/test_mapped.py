import numpy as np
import pandas as pd
import pytest

from bridge.model import InputError
from bridge.model.units import INCH, KIP
from bridge.results import LAYOUTS, CaseInfo, Results, make_table
from bridge.results.csv import write_csv
from importers.mapped import own
from tests.findings import codes
from tests.tables.helpers import read, row, saved

DRIFT = {"table": "story_drifts", "columns": {"story": "Level", "x": "Drift"}, "values": {"case": "WindX"}}
NAMES = ["=1+1", "'quoted", 'a,"b"\nc', "007", "NA"]


@pytest.mark.parametrize(
    ("header", "more", "ratio"),
    [
        ("Drift", {"drift": "ratio"}, 0.42),
        ("Drift", {"drift": "percent"}, 0.0042),
        ("Drift (%)", {}, 0.0042),
        ("Drift [in]", {}, 0.42 / 168),
        ("Drift", {"drift": "length", "units": {"length": "ft"}}, 0.42 / 14),
    ],
)
def test_a_drift_is_what_its_unit_or_the_mapping_says(header, more, ratio, tmp_path, building):
    results = read(saved(tmp_path, f"Level,{header}\nStory1,-0.42\nStory1,0.1\n"), building, DRIFT | more)
    assert row(results, "story_drifts", case="WindX", direction="X").ratio == pytest.approx(ratio)


@pytest.mark.parametrize(
    ("header", "more", "cause"),
    [
        ("Drift", {}, "could be a drift ratio or a length"),
        ("Drift", {"units": {"length": "in"}}, "could be a drift ratio or a length"),
        ("Drift [in]", {"drift": "ratio"}, "but the settings say"),
        ("Drift", {"drift": "length"}, "has no unit"),
        ("Drifts", {"file": "sheet.csv"}, "Did you mean 'Drifts'"),
        ("Drift", {"values": {}}, "'case' is missing"),
        ("Drift", {"columns": {"storey": "Level", "x": "Drift"}}, "Did you mean 'story'"),
        ("Drift", {"flip": ["y"]}, "not in 'columns'"),
    ],
)
def test_a_mapping_that_leaves_doubt_is_refused(header, more, cause, tmp_path, building):
    with pytest.raises(InputError, match=cause):
        read(saved(tmp_path, f"Level,{header}\nStory1,0.42\n"), building, DRIFT | more)


def test_a_shared_name_column_is_split_and_totals_are_left_out(tmp_path):
    columns = {"node": "Node/Case", "case": "Node/Case", "fz": "FZ"}
    path = saved(tmp_path, "Node/Case;FZ (kN)\n 4/ 1;-12,5\nTotal;-12,5\n")
    results = read(path, None, {"table": "reactions", "columns": columns, "flip": ["fz"]})
    assert row(results, "reactions", node="4", case="1").fz == 12_500
    assert len(results["reactions"]) == 1


def test_names_take_the_models_letter_case(tmp_path, building):
    mapping = DRIFT | {"values": {"case": "windx"}}
    results = read(saved(tmp_path, "LEVEL,DRIFT [in]\nSTORY2,0.72\n"), building, mapping)
    assert row(results, "story_drifts", case="WindX", story="Story2").ratio == pytest.approx(0.005)


def test_story_displacements_along_z_turn_to_minus_y(tmp_path):
    mapping = {"table": "story_displacements", "vertical": "Y", "columns": {"story": "S", "case": "C", "z": "DZ"}}
    results = read(saved(tmp_path, "S,C,DZ [in]\nRoof,W,0.5\n"), None, mapping)
    assert row(results, "story_displacements", direction="Y").maximum == pytest.approx(-0.5 * INCH)


def test_a_shear_whose_sign_contradicts_its_moment_is_reported(tmp_path):
    path = saved(tmp_path, "M,C,X [m],V [kN],Mz [kN-m]\nB,D,0,5,0\nB,D,2,5,10\n")
    mapping = {"table": "member_forces", "columns": {"member": "M", "case": "C", "station": "X", "v2": "V", "m3": "Mz"}}
    assert "force_signs" in codes(read(path, None, mapping))
    assert not codes(read(path, None, mapping | {"flip": ["v2"]}))


@pytest.mark.parametrize("large", [0, 10**9], ids=["quickly", "slowly"])
def test_our_own_tables_come_back_as_they_were(large, tmp_path, monkeypatch):
    monkeypatch.setattr(own, "_LARGE", large)
    chance, written = np.random.default_rng(1), Results()
    keys = {"step": "", "mode": range(1, 6), "station": 1.5, "direction": "X", "location": "top"}
    for name, layout in LAYOUTS.items():
        data = {column: keys.get(column, NAMES) for column in layout.columns}
        data |= {column: [*chance.normal(size=4), np.nan] for column in layout.values}
        written.tables[name] = make_table(name, pd.DataFrame(data))
    written.cases = {name: CaseInfo("wind", "nonlinear", ["-lost a load", "and another"], True) for name in NAMES}
    write_csv(written, tmp_path)
    found = read(tmp_path)
    assert found.cases == written.cases
    assert set(found.tables) == set(LAYOUTS)
    for name, table in written.tables.items():
        pd.testing.assert_frame_equal(found[name], table, check_categorical=False, rtol=1e-14)
    assert read(tmp_path / "reactions.csv").cases["007"].incomplete == ["-lost a load", "and another"]


def test_our_headers_may_be_retyped_in_other_units_and_order(tmp_path):
    results = read(saved(tmp_path, "FZ [kip];Node;Step;Case;mine\n2,5;N1;MAX;U;x\nsum;;;;\n", "from the office.csv"))
    assert row(results, "reactions", node="N1", step="max").fz == pytest.approx(2.5 * KIP)
    assert results.cases["U"].form == "envelope"
    assert codes(results) == {"cases_not_described", "rows_skipped"}
