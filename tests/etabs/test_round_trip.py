"""A model written as e2k and read again gives the same answers."""

import numpy as np
import pytest
from pytest import approx
from scipy.spatial import KDTree

import bridge
from bridge.jobs.files import as_settings
from bridge.jobs.prepare import prepare
from tests.etabs.decks import cached, foreign_model, rewritten


def movements(model, results, case):
    rows = results["displacements"]
    rows = rows[(rows["case"] == case) & rows["node"].isin(model.nodes)]
    return np.array([model.nodes[name].xyz for name in rows["node"]]), rows[["ux", "uy", "uz"]].to_numpy()


def assert_same_answers(model, folder):
    copy = rewritten(model, folder)[0]
    cases = [name for name, case in model.load_cases.items() if case.solved]
    first, second = (bridge.analyze(one, tables=["displacements", "modes"], cases=cases) for one in (model, copy))
    assert list(second["modes"]["period"][:3]) == approx(list(first["modes"]["period"][:3]), rel=1e-3)
    for case in cases:
        (points, moves), (places, found) = movements(model, first, case), movements(copy, second, case)
        assert found[KDTree(places).query(points)[1]] == approx(moves, abs=1e-3 * np.abs(moves).max())


@pytest.mark.parametrize(
    "name",
    [
        "etabs/models/v19_wall_frame.$et",
        "etabs/models/v9_small_3d_rc.$et",
        "etabs/pairs/v19_table_1bay/model.e2k",
        "etabs/pairs/v17_rc_5story_tables/model_and_results.xlsx",
        "staad/decks/steel_2storey_japanese.std",
    ],
)
def test_real_models(corpus, tmp_path, name):
    assert_same_answers(cached(corpus / name), tmp_path)


def test_a_model_that_no_etabs_user_would_have_built(tmp_path):
    model = foreign_model()
    model.assumptions.mesh_size = 1.5
    assert_same_answers(model, tmp_path)


def test_generated_loads_keep_their_story_shears_and_torques(fixtures, tmp_path):
    settings = as_settings(fixtures / "plan.toml")
    model = bridge.read(fixtures / "plan.dxf", settings)
    prepare(model, settings)
    lateral = [name for name, case in model.load_cases.items() if case.kind in ("wind", "seismic") and case.solved]
    first, second = (
        bridge.analyze(one, tables=["story_forces"], cases=lateral)["story_forces"]
        for one in (model, rewritten(model, tmp_path)[0])
    )
    assert {model.load_cases[name].kind for name in lateral} == {"wind", "seismic"}
    for column in ("vx", "vy", "t"):
        assert list(second[column]) == approx(list(first[column]), abs=1e-4 * first[column].abs().max())
