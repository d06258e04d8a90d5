"""Tables that ETABS wrote. One table checks another through statics, so a wrong unit, name or sign shows."""

import re

import numpy as np
import pytest

import bridge
from bridge.results import LAYOUTS
from bridge.settings import Settings
from importers.csi import read_results
from tests.findings import codes, finding
from tests.tables.helpers import read, row


@pytest.fixture(scope="module")
def steel(corpus):
    return read(corpus / "etabs/pairs/v22_steel_3story_all_tables/model_and_results.xlsx")


def test_every_table_file_is_read_whole_and_without_modal_cases(corpus):
    paths = [path for pattern in ("*.xlsx", "*.LOG", "*.OUT") for path in (corpus / "etabs").rglob(pattern)]
    assert len(paths) > 20
    for path in paths:
        results = read_results(path, None, Settings())
        assert not [name for name, info in results.cases.items() if name.startswith("Modal") or info.incomplete]
        assert "force_signs" not in codes(results)
        assert all(list(table) == LAYOUTS[name].columns for name, table in results.tables.items())


def test_joint_reactions_add_up_to_the_base_reactions(steel):
    places = steel["nodes"].set_index("node")
    joints = steel["reactions"].query("case == 'Dead'")
    forces = joints[["fx", "fy", "fz"]].to_numpy()
    moments = joints[["mx", "my", "mz"]].to_numpy() + np.cross(places.loc[joints.node].to_numpy(), forces)
    base = row(steel, "base_reactions", case="Dead")["fx":].to_numpy(float)
    assert [*forces.sum(axis=0), *moments.sum(axis=0)] == pytest.approx(base, abs=1e-3)
    foot = row(steel, "member_forces", case="Dead", member="C1@Story1", station=0)
    assert foot.p == pytest.approx(-row(steel, "reactions", case="Dead", node="1@Base").fz)


def test_a_whole_workbook_gives_kinds_and_lists_what_it_does_not_use(steel):
    assert {name: info.kind for name, info in steel.cases.items()} == {"Dead": "dead", "Live": "live"}
    assert "Element Forces - Area Shells" in finding(steel, "table_not_used").objects
    assert steel["modes"].ux.sum() == pytest.approx(1)
    assert steel["story_masses"].x_rigidity.isna().all()
    assert not steel.rounding


def test_three_old_files_make_one_set_whose_drifts_follow_from_its_displacements(corpus):
    results = read(sorted((corpus / "etabs/pairs/v9_v16_rc_frame_4story").glob("*.xlsx")))
    sway = results["story_displacements"].query("case == 'EQX'").maximum.to_numpy()
    drifts = results["story_drifts"].query("case == 'EQX'").ratio.to_numpy()
    assert drifts == pytest.approx(-np.diff([*sway, 0]) / (4, 4, 4, 4.5), abs=1e-6)
    assert results.rounding["story_drifts"]["ratio"] == pytest.approx(5e-7)
    assert [results.cases[name].form for name in ("EQX", "0SPECX", "Mode 1")] == ["linear", "spectrum", "envelope"]


def test_steps_of_a_static_case_are_cases(corpus):
    results = read(corpus / "etabs/tables/new_joint_reactions.xlsx")
    assert {"EQX:1", "EQX:2", "EQX:3"} <= set(results.cases)
    totals = results["reactions"].groupby("case", observed=True).fx.sum()
    assert totals["EQX:2"] == pytest.approx(totals["EQX:1"])  # eccentricity adds only a torque
    assert results.cases["G+Q"].form == "combination"
    assert set(results["reactions"].node) <= set(results["nodes"].node)


@pytest.mark.parametrize("name", ["v19_iran_nazari", "v19_iran_shayesteh", "v21_peru_8story", "v22_rc_commercial_5lvl"])
def test_diaphragm_masses_fall_on_the_models_diaphragms(name, corpus):
    folder = corpus / "etabs/pairs" / name
    model = bridge.read(folder / "model.$et")
    masses = read(folder / "analysis.OUT", model)["story_masses"]
    assert len(masses) == len(set(re.findall(r"(\S+), CONSTR =", (folder / "analysis.OUT").read_text())))
    assert set(masses.diaphragm) <= set(model.diaphragms)
    assert masses.mass.between(3e3, 1e6).all()
