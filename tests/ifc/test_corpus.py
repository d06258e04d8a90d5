"""Files that other programs wrote. Expected values are the files' own, or IfcOpenShell's volumes of their solids."""

import functools

import numpy as np
import pytest
from pytest import approx

import bridge
from bridge.loads.totals import total_forces
from bridge.model import LoadCase, SelfWeight
from bridge.model.geometry import member_length
from bridge.model.units import POUND
from tests.findings import finding
from tests.ifc.written import faults, same_results

COARSE = {"analysis": {"mesh_size": "3 m", "modes": 0}}

# The volume in m3 of every beam, column and brace, by IfcOpenShell 0.9. It cannot place the 25 columns of
# ph_grid_placement_4x3, which are 0.3 x 0.3 x 2.8 m.
SOLIDS = {
    "ph_revit_one_bay": 5.31,
    "ph_allplan_slab_on_columns": 0.75,
    "ph_grid_placement_4x3": 5.6 + 25 * 0.3 * 0.3 * 2.8,
    "ph_revit_steel_dtv": 4.0157,
    "ph_tekla_equipment_frame": 0.0894,
    "ph_revit_es_georef": 154.26,
    "ph_revit_rc_10storey": 285.41,
}


@pytest.fixture(scope="module")
def read(corpus):
    once = functools.cache(lambda name: bridge.read(corpus / "ifc" / f"{name}.ifc"))
    return lambda name: once(name).copy()


def weighed(model):
    model.load_cases["Weight"] = LoadCase("Weight", "dead", [SelfWeight()])
    return model


def assert_balanced(model, results):
    reactions = results["base_reactions"].set_index("case")[["fx", "fy", "fz"]]
    for case, applied in total_forces(model, reactions.index.intersection(model.load_cases)).items():
        assert reactions.loc[case].to_numpy() == approx(-applied, abs=1e-5 * np.abs(applied).max() + 1e-3)


@pytest.mark.parametrize("name", ["an_portal_results_inch", "an_portal_results_inch_4x3"])
def test_the_portal_gives_the_reactions_that_it_holds(read, name):
    model = read(name)
    reactions = bridge.analyze(model, tables=["reactions"])["reactions"].sort_values("fz")
    assert list(reactions["fz"] / POUND) == approx([2278.53, 7321.47], rel=0.002)
    assert list(reactions["fx"] / POUND) == approx([1422.66, -1422.73], rel=0.03)


def test_the_two_schemas_of_one_building_move_alike(read):
    """They differ in one thing: only the IFC2X3 file states the rolled properties of its steel beams."""
    newer, older = read("an_etabs_building01"), read("an_etabs_building01_2x3")
    assert older.sections["ISLB600"].i33 == approx(7.28676e-4)
    newer.sections["ISLB600"] = older.sections["ISLB600"]
    tables = [
        bridge.analyze(model, COARSE, tables=["displacements"])["displacements"]
        .set_index(["case", "node"])
        .sort_index()[["ux", "uy", "uz"]]
        for model in (newer, older)
    ]
    for case, own in tables[0].groupby("case", observed=True):
        np.testing.assert_allclose(tables[1].loc[case], own, atol=1e-4 * np.abs(own.to_numpy()).max())


def test_story_forces_give_all_three_checks(read):
    wind = {"name": "WX", "kind": "wind", "fx": {"Story1": "80 kN", "Story2": "60 kN"}}
    review = bridge.check(read("an_etabs_building01"), settings=COARSE | {"lateral": [wind]})
    judged = {check.check for check in review.checks if check.ratio is not None}
    assert judged >= {"drift", "strength", "overturning"}
    assert any(check.status == "not_checked" and "concrete" in check.reason for check in review.checks)


def test_etabs_edges_run_from_face_to_face(read):
    model = read("an_etabs_building01")
    beams = [m for m in model.members.values() if m.face_i == approx(0.225) and m.face_j == approx(0.225)]
    assert any(member_length(model, beam) == approx(8.0) for beam in beams)
    assert "Masonry" in finding(model, "implausible_material").message
    assert [story.elevation for story in model.stories] == [3, 6]


def test_axisvm_free_joints_are_not_supports_and_lost_loads_are_told(read):
    model = read("an_axisvm_steel_frame")
    assert (len(model.members), len(model.supports)) == (176, 6)
    assert "temperature" in model.load_cases["T-Verlauf"].incomplete[0]


@pytest.mark.parametrize(
    "name",
    [
        *("an_axisvm_basement", "an_axisvm_roof_truss", "an_axisvm_slab_on_columns", "an_axisvm_steel_frame"),
        *("an_blenderbim_cantilever", "an_etabs_beam", "an_etabs_building01", "an_homemaker_house"),
        *("an_ifc2ca_grid_of_beams", "an_ifc2ca_slab"),
        *("ph_bonsai_frame", "ph_revit_columns_feet", "ph_sketchup_georef"),
    ],
)
def test_it_is_solved_in_equilibrium(read, name):
    model = weighed(read(name))
    results = bridge.analyze(model, COARSE, tables=["base_reactions"])
    assert results["base_reactions"].set_index("case")["fz"]["Weight"] > 0
    assert_balanced(model, results)


@pytest.mark.parametrize("name", SOLIDS)
def test_a_physical_model_stands_whole_and_weighs_what_its_solids_do(read, name):
    model = weighed(read(name))
    assert not model.incomplete
    assert "floating_parts" not in {own.code for own in model.findings}
    assert all(member.source_id for member in model.members.values())
    volume = sum(model.sections[m.section].area * member_length(model, m) for m in model.members.values())
    assert volume == approx(SOLIDS[name], rel=0.1)
    settings = {"analysis": {"mesh_size": "3 m", "modes": 1}}
    results = bridge.analyze(model, settings, tables=["base_reactions", "displacements", "modes"])
    assert_balanced(model, results)
    assert results["displacements"]["uz"].min() > -0.03
    # ASCE 7's approximate period of "all other systems". A bare frame is quicker, and a flat slab slower.
    approximate = 0.0488 * (model.stories[-1].elevation - model.base.elevation) ** 0.75
    assert approximate / 4 < results["modes"]["period"].max() < 4.5 * approximate


def test_a_physical_model_sways_as_its_analysis_twin_does(read):
    models = [read("ph_allplan_slab_on_columns"), read("an_axisvm_slab_on_columns")]
    assert [model.stories[0].elevation - model.base.elevation for model in models] == approx([3.125, 3.125])
    (drawn,), (stated,) = (model.materials.values() for model in models)
    drawn.e, drawn.g, drawn.unit_weight = stated.e, stated.g, stated.unit_weight
    settings = {"analysis": {"mesh_size": "1 m", "modes": 1}}
    periods = [bridge.analyze(model, settings, tables=["modes"])["modes"]["period"].max() for model in models]
    assert periods[0] == approx(periods[1], rel=0.03)


@pytest.mark.parametrize("name", ["an_axisvm_roof_truss", "an_etabs_building01", "ph_tekla_equipment_frame"])
def test_it_is_written_as_valid_ifc_with_the_same_results(read, name, tmp_path):
    model = weighed(read(name))
    model.assumptions.mesh_size = 3.0
    bridge.write(model, tmp_path / "own.ifc")
    assert faults(tmp_path / "own.ifc") == []
    same_results(model, bridge.read(tmp_path / "own.ifc"))
