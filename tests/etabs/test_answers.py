"""OpenSees's answers for real models against those that ETABS gave."""

import json
from functools import cache

import numpy as np
import pytest
from pytest import approx

import bridge
from bridge.model import Modifiers
from bridge.model.units import G
from bridge.results import LAYOUTS
from tests.etabs.decks import cached, exported
from tests.findings import codes

STEEL = "v22_steel_3story_all_tables/model_and_results.xlsx"
CONCRETE = "v17_rc_5story_tables/model_and_results.xlsx"
SHEARS = {"m3": "v2", "m2": "v3"}


@cache
def solved(path, *cases):
    return bridge.analyze(cached(path), cases=cases or None)


def forces_at(rows, stations):
    """A member's forces at ETABS's stations, a repeated one being the two sides of a jump.

    Between our stations each moment is the cubic that has the shear for its slope.
    """
    stations = np.asarray(stations)
    x, after = rows["station"].to_numpy(), np.append(np.diff(stations) > 1e-9, False)
    span = np.clip(np.searchsorted(x, stations + np.where(after, 1e-5, -1e-5)) - 1, 0, len(x) - 2)
    length = x[span + 1] - x[span]
    u = (stations - x[span]) / length
    ends = {name: rows[name].to_numpy()[[span, span + 1]] for name in LAYOUTS["member_forces"].values}
    forces = {name: (1 - u) * first + u * last for name, (first, last) in ends.items()}
    for moment, shear in SHEARS.items():
        chord = ends[moment][1] - ends[moment][0]
        first, last = -ends[shear] * length - chord
        forces[moment] += u * (1 - u) * ((1 - u) * first - u * last)
    return forces


def miss(ours, theirs, table, case, columns):
    """The largest difference in some columns, over ETABS's largest value in them."""
    keys, columns = [key for key in LAYOUTS[table].keys if key != "diaphragm"], columns.split()
    mine, given = (results[table][results[table]["case"] == case] for results in (ours, theirs))
    if table == "member_forces":
        own = dict(list(mine.groupby("member", observed=True)))
        members = list(given.groupby("member", observed=True))
        found = [forces_at(own[member], rows["station"]) for member, rows in members]
        actual = np.hstack([[forces[column] for column in columns] for forces in found]).T
        wanted = np.vstack([rows[columns] for _, rows in members])
    else:
        both = given.merge(mine, on=["case", *keys], suffixes=("", " ours"))
        actual, wanted = both[[f"{column} ours" for column in columns]].to_numpy(), both[columns].to_numpy()
    return np.abs(actual - wanted).max() / np.abs(wanted).max()


@pytest.mark.parametrize(
    ("model", "output", "tolerance"),
    [
        ("v22_cantilever_10story/model.$et", "analysis.LOG", 0.01),
        ("v19_rc_3story_membrane/model.$et", "analysis.LOG", 0.01),
        ("v19_rc_3story_membrane/script_written_input.e2k", "analysis.LOG", 0.01),
        (STEEL, "model_and_results.xlsx", 0.01),
        (CONCRETE, "model_and_results.xlsx", 0.01),
        ("v19_iran_nazari/model.$et", "analysis.LOG", 0.03),
        ("v19_iran_shayesteh/model.$et", "analysis.LOG", 0.03),
        ("v22_rc_commercial_5lvl/model.$et", "analysis.LOG", 0.03),
    ],
)
def test_the_first_three_periods(corpus, model, output, tolerance):
    path = corpus / "etabs/pairs" / model
    ours, theirs = bridge.analyze(cached(path), tables=["modes"]), exported(path.parent / output)
    assert list(ours["modes"]["period"][:3]) == approx(list(theirs["modes"]["period"][:3]), rel=tolerance)


def test_a_building_above_its_top_story_has_etabs_periods_only_without_the_mass_that_etabs_lost(corpus):
    """ETABS's .OUT gives the diaphragm no mass, and its log has mass on the slabs' mesh joints alone."""
    folder = corpus / "etabs/pairs/v19_negative_dz_rigid_diaphragm"
    model = bridge.read(folder / "model.$et")
    assert "mass_above_top_story" in codes(model)
    model.mass_source.lump_at_stories = False
    for member in model.members.values():
        member.modifiers = Modifiers(mass=0.0)
    ours, theirs = bridge.analyze(model, tables=["modes"]), exported(folder / "analysis.LOG")
    assert ours["modes"]["period"][0] == approx(theirs["modes"]["period"][0], rel=0.03)


@pytest.mark.parametrize("version", ["v9", "v16"])
def test_a_frame_with_rigid_zones_and_p_delta_under_a_user_coefficient(corpus, version):
    folder = corpus / "etabs/pairs/v9_v16_rc_frame_4story"
    ours, theirs = solved(folder / f"model_{version}.e2k", "EQX"), exported(*sorted(folder.glob("*.xlsx")))
    compared = {"story_displacements": ["maximum"], "story_drifts": ["ratio"], "base_reactions": ["fx", "my"]}
    for table, columns in compared.items():
        for column in columns:
            assert miss(ours, theirs, table, "EQX", column) < 0.01


@pytest.mark.parametrize("case", ["Dead", "Live"])
def test_a_steel_building_with_a_deck(corpus, case):
    path = corpus / "etabs/pairs" / STEEL
    ours, theirs = solved(path, "Dead", "Live"), exported(path)
    for table, columns in (
        ("reactions", "fx fy fz"),
        ("member_forces", "p v2 v3"),
        ("member_forces", "t m2 m3"),
        ("story_forces", "mx my"),
    ):
        assert miss(ours, theirs, table, case, columns) < 0.02


@pytest.mark.parametrize("case", ["CargaViva", "SobreImpuesta", "Suelo"])
def test_the_columns_of_a_concrete_building_with_membrane_floors(corpus, case):
    path = corpus / "etabs/pairs" / CONCRETE
    ours, theirs = solved(path), exported(path)
    for table, columns in (
        ("member_forces", "p v2 v3"),
        ("member_forces", "t m2 m3"),
        ("diaphragm_displacements", "ux uy"),
    ):
        assert miss(ours, theirs, table, case, columns) < 0.01


def test_the_joints_of_a_portal_frame(corpus):
    folder, cases = corpus / "etabs/pairs/v16_rc_portal_3story", ("DL", "LL", "EQXP", "USS02")
    ours, theirs = solved(folder / "model.e2k", *cases), exported(folder / "joint_displacements.xlsx")
    assert max(miss(ours, theirs, "displacements", case, "ux uz") for case in cases) < 0.001


def test_a_shell_slab_on_four_columns(corpus):
    """ETABS's figures were saved through its API, in tonf and m, with the members in the file's order."""
    folder = corpus / "etabs/pairs/v19_table_1bay"
    modal, forces = (json.loads((folder / f"api_{name}.json").read_bytes()) for name in ("modal", "frame_forces"))
    ours = solved(folder / "model.e2k")
    assert list(ours["modes"]["period"][:3]) == approx(modal["periods_s"][:3], rel=0.03)
    for case, members in forces["by_element"].items():
        rows = ours["member_forces"][ours["member_forces"]["case"] == case]
        for number in range(1, 5):
            theirs = members[str(number)]
            mine = forces_at(rows[rows["member"] == f"C{number}@Story1"], theirs["stations"])
            for action in ("p", "m2", "m3"):
                assert mine[action] / (1e3 * G) == approx(theirs[action.upper()], rel=0.03, abs=1e-6)
