"""What a hand-typed deck can say that would be easy to lose."""

import pytest
from pytest import approx

import bridge
from bridge.loads.totals import total_forces
from bridge.model.cases import incomplete_reasons
from bridge.model.units import KIP
from tests.findings import codes
from tests.staad.decks import BEAM, PORTAL, STEEL, read

CASES = "LOAD 1\nSELF Y -1\nLOAD 2\nMEMB LOAD\n2 UNI GY -5"


def bay(rise=0, more=""):
    """Four beams round 4 m by 6 m in plan."""
    joints = f"JOINT COORD\n1 0 0 0; 2 4 {rise} 0; 3 4 {rise} 6; 4 0 0 6"
    return f"{joints}\nMEMB INCI\n1 1 2; 2 2 3; 3 3 4; 4 4 1{more}\nMEMB PROP\nALL PRIS YD 0.3\n{STEEL}"


@pytest.mark.parametrize(
    "load",
    ["REPEAT LOAD 1 1.2 2 1.6", "JOINT LOAD 2 FX 10", "SELFWEIGHT GY -1", "SELFWEIGHT Y -1 LIST 1 2,3"],
)
def test_a_load_line_that_is_read_in_part_makes_its_case_incomplete(tmp_path, load):
    model = read(tmp_path, PORTAL, CASES, f"LOAD 3\n{load}")
    assert incomplete_reasons(model, "3")
    assert not incomplete_reasons(model, "2")


@pytest.mark.parametrize(
    "lines",
    [
        "BETA 90 MEMB 1 2TO3",
        "BETA 90 PMEMB 1",
        "MEMBER RELEASE 2 START MZ",
        "SUPPORTS\n2 PINNED BUT FX",
        "SLAVE ZX MASTER 2 JOINT 3,4",
        "START GROUP DEFINITION\nMEMBER\n_ALL 1 2\n3\nEND GROUP DEFINITION",
        "MEMBER CRACKED CODE IS1893 2016\n2 REDUCTION RIZ 0.35",
    ],
)
def test_structure_that_is_read_in_part_is_incomplete(tmp_path, lines):
    assert read(tmp_path, PORTAL, "CONSTANTS", lines).incomplete


def test_job_information_remarks_and_plural_units_lose_nothing(tmp_path):
    head = "STAAD SPACE\nSTART JOB INFORMATION\nJOB NAME A; END BAY\nJOB REV -\nEND JOB INFORMATION\nUNIT METRE KIPS"
    material = "DEFINE MATERIAL START\nISO OAK\nE 10 POISSON 0.2 DENSITY 2\nEND DEFINE MATERIAL"
    model = read(tmp_path, BEAM, material, "CONSTANTS\nMATERIAL OAK MEMB 1 * the beam", head=head)
    assert not model.incomplete
    assert model.materials["OAK"].unit_weight == approx(2 * KIP)


def test_an_american_angles_name_is_not_taken_from_a_metric_table(tmp_path):
    assert read(tmp_path, BEAM, "MEMB PROP EUROPEAN\n1 TA ST L50505").sections["L50505"].shape == "unknown"


def test_self_weight_without_a_density_is_reported(tmp_path):
    assert "density_missing" in codes(read(tmp_path, PORTAL.replace("DENSITY 80 ALL", ""), CASES))
    assert "density_missing" not in codes(read(tmp_path, PORTAL, CASES))


def test_two_supports_on_a_joint_act_together_until_a_change(tmp_path):
    twice = "SUPPORTS\n1 FIXED BUT FX MZ KFY 5\n1 FIXED BUT FZ MZ KFY 7"
    support = read(tmp_path, BEAM, twice).supports["1"]
    assert (support.fixed, support.springs) == (("ux", "uy", "rx", "rz"), {"uz": 12e3})
    model = read(tmp_path, PORTAL, CASES, "PERFORM ANALYSIS\nCHANGE\nSUPPORTS\n1 4 PINNED")
    assert model.supports["1"].fixed == ("ux", "uy", "uz")
    assert incomplete_reasons(model, "1")


def test_a_one_way_load_spans_the_short_way(tmp_path):
    model = read(tmp_path, bay(), "LOAD 1\nONEWAY LOAD\nYRANGE -1 1 ONELOAD -2 GY PRINT LOAD")
    assert {(load.member, round(load.w1)) for load in model.load_cases["1"].loads} == {("2", -4000), ("4", -4000)}


def test_a_floor_load_in_a_range_acts_on_the_plan_area(tmp_path):
    group = "START GROUP DEFINITION\nFLOOR\n_ROOF 1 TO 4\nEND GROUP DEFINITION"
    loads = "LOAD 1\nFLOOR LOAD\nYRANGE 0 3 FLOAD -1\nLOAD 2\nFLOOR LOAD\n_ROOF FLOAD -1 GY INCLINED"
    totals = total_forces(read(tmp_path, bay(rise=3), group, loads), ["1", "2"])
    assert (totals["1"][2], totals["2"][2]) == approx((-24e3, -30e3))


def test_floor_load_that_lands_on_plan_bracing_is_reported(tmp_path):
    model = read(tmp_path, bay(more="; 5 1 3"), "MEMB TRUSS\n5\nLOAD 1\nFLOOR LOAD\nYRANGE -1 1 FLOAD -1 GY")
    assert "floor_load_on_braces" in codes(model)


def test_p_delta_takes_the_heaviest_state_of_cases_that_have_no_type(tmp_path):
    sums = "LOAD 3\nJOINT LOAD\n2 FX 9\nLOAD 4\nREPEAT LOAD\n1 3\nLOAD 5\nREPEAT LOAD\n1 1.2 2 1.6 3 1"
    model = read(tmp_path, PORTAL, CASES.replace("-5", "-50"), sums, "PDELTA ANALYSIS")
    assert model.assumptions.p_delta == {"1": 1.2, "2": 1.6}


@pytest.mark.parametrize(
    ("design", "methods"),
    [
        ("PARAMETER\nCODE AISC\nCHECK CODE ALL", ["ASD", "ASD"]),
        ("PARAMETER\nCODE AISC UNIFIED 2016\nCHECK CODE ALL", [None, None]),
        (
            "DEFINE ENVELOPE\n4 ENVELOPE 1\nEND DEFINE ENVELOPE\nLOAD LIST 3\nPARAMETER 1\nCODE AISC UNIFIED\n"
            "CHECK CODE ALL\nPARAMETER 2\nMETHOD ASD\nLOAD LIST ENV 1\nCHECK CODE ALL",
            [None, "ASD"],
        ),
    ],
)
def test_combinations_that_the_deck_checks_by_asd_are_marked(tmp_path, design, methods):
    model = read(tmp_path, PORTAL, CASES, "LOAD COMB 3\n1 1.2 2 1.6\nLOAD COMB 4\n1 1 2 1\nPERFORM ANALYSIS", design)
    assert [one.method for one in model.combinations.values()] == methods


def test_bracing_of_one_flange_leaves_the_other_free(tmp_path):
    design = read(tmp_path, BEAM, "PARAMETER\nUNT 2 ALL").members["1"].design
    assert (design.lb_top, design.lb_bottom, design.lb) == (2, None, None)


def test_a_generated_slab_sags_as_timoshenkos_plate(tmp_path):
    """Theory of Plates and Shells, Table 35: a clamped square sags 0.00126 q a^4 / D."""
    mesh = "JOINT COORD\n1 0 0 0 9 8 0 0\nREPEAT 8 0 0 1\nELEM INCI\n1 1 2 11 10 TO 8\nREPEAT 7 8 9"
    edges = "SUPPORTS\n1 TO 9 73 TO 81 10 TO 64 BY 9 18 TO 72 BY 9 FIXED"
    model = read(tmp_path, mesh, "ELEM PROP\n1 TO 64 TH 0.1", STEEL, edges, "LOAD 1\nELEM LOAD\n1 TO 64 PR GY -5")
    sag = -bridge.analyze(model)["displacements"].uz.min()
    assert sag == approx(0.00126 * 5e3 * 8**4 * 12 * (1 - 0.25**2) / (2e11 * 0.1**3), rel=0.01)
