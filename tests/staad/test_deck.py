"""Decks as engineers type them."""

import math
import random

import numpy as np
import pytest
from pytest import approx

from bridge.jobs import files
from bridge.loads import apply_loads
from bridge.loads.totals import total_forces
from bridge.model import BridgeError, InputError, LineLoad, NodeLoad, PointLoad
from bridge.model.cases import incomplete_reasons
from bridge.model.geometry import member_axes
from bridge.model.units import FOOT, INCH, KIP, KSI
from bridge.settings import Settings
from tests.findings import codes
from tests.staad.decks import BEAM, PORTAL, STEEL, deck, read


@pytest.fixture
def frame(fixtures):
    return files.read(fixtures / "staad" / "two_story.std")


def test_generation_abbreviations_groups_and_units(frame):
    assert (len(frame.nodes), len(frame.members)) == (18, 30)
    assert frame.nodes["17"].xyz == approx((24 * FOOT, -20 * FOOT, 26 * FOOT))
    assert (frame.members["12"].i, frame.members["12"].j) == ("12", "18")
    assert [story.elevation for story in frame.stories] == approx([13 * FOOT, 26 * FOOT])
    assert frame.members["206"].section == "W16X31"
    assert frame.members["206"].release_j == ("m3",)
    assert frame.members["301"].truss
    assert (frame.materials["A992"].e, frame.materials["A992"].fy) == approx((29_000 * KSI, 50 * KSI))
    assert frame.members["101"].design.lb_top == approx(6 * FOOT)
    assert [len(floor.nodes) for floor in frame.diaphragms.values()] == [6, 6]


def test_floor_loads_and_ibc_forces_match_a_hand_calculation(frame):
    apply_loads(frame, Settings())
    totals = total_forces(frame, ["1", "3", "4"])
    brace = 7.58 * math.hypot(20, 13)
    steel = 0.000283 * 12 * (12 * 13 * 19.1 + 8 * 24 * 14.7 + 6 * 20 * 9.13 + 4 * brace)
    assert totals["3"][2] == approx(-(2 * 0.07 * 48 * 20 + steel) * KIP, rel=1e-4)
    assert totals["4"][2] == approx(-(0.05 * 48 * 20 + 4) * KIP)
    weight = 2 * 0.07 * 48 * 20 + steel - 0.000283 * 12 * (3 * 13 * 19.1 + brace)
    assert totals["1"][0] == approx(2 / 3 * 1.26 * 0.6 / 3.5 * weight * KIP, rel=1e-3)  # ASCE 7 Eq. 12.8-2


@pytest.mark.parametrize(
    ("end", "beta", "y"),
    [
        ("6 0 0", 0, (0, 0, 1)),
        ("0 6 0", 0, (-1, 0, 0)),
        ("0 -6 0", 0, (1, 0, 0)),
        ("0 6 0", 90, (0, -1, 0)),
        ("6 0 0", 90, (0, -1, 0)),
    ],
)
def test_axis_2_is_staads_local_y(tmp_path, end, beta, y):
    model = read(tmp_path, BEAM.replace("6 0 0", end), f"BETA {beta} MEMB 1")
    np.testing.assert_allclose(member_axes(model, model.members["1"])[1], y, atol=1e-12)


def test_z_up_keeps_the_coordinates_and_swaps_the_local_axes(tmp_path):
    loads = "LOAD 1\nMEMBER LOAD\n1 UNI Z -2"
    model = read(tmp_path, BEAM.replace("6 0 0", "6 1 0"), loads, head="STAAD SPACE\nSET Z UP\nUNIT METER KN")
    assert model.nodes["2"].xyz == (6, 1, 0)
    assert model.sections[model.members["1"].section].i33 == approx(2e-5)
    assert total_forces(model, ["1"])["1"] == approx([0, 0, -2e3 * math.hypot(6, 1)])


@pytest.mark.parametrize(
    ("words", "area", "as2", "j"),
    [
        ("PRIS YD 10 ZD 10", 100, 85, 1408.3),
        ("TA ST W12X26", 7.65, 2.81, 0.30),
        ("TA ST C15X33", 10.0, 6.0, 1.01),
        ("TA ST TUBE TH 0.5 WT 6 DT 6", 11, 6, 83.19),
        ("TA LD L40404 SP 0.375", 3.86, 1.33, 0.0876),
    ],
)
def test_sections_take_staads_shear_areas_and_torsion(tmp_path, words, area, as2, j):
    section = next(iter(read(tmp_path, BEAM, "UNIT INCH", f"MEMB PROP AMERICAN\n1 {words}").sections.values()))
    assert (section.area / INCH**2, section.as2 / INCH**2, section.j / INCH**4) == approx((area, as2, j), rel=3e-3)


def test_user_tables_and_tapers(tmp_path):
    table = "START USER TABLE\nTABLE 1\nUNIT CM\nPRISMATIC\nODD\n20 300 100 50 8 9 10 5\nEND\nUNIT METER"
    model = read(tmp_path, table, PORTAL, "MEMB PROP\n1 UPT 1 ODD\n2 TAPERED 0.6 0.01 0.3 0.2 0.02")
    assert (model.sections["ODD"].area, model.sections["ODD"].i33) == approx((20e-4, 300e-8))
    rafter = model.members["2"]
    assert [model.sections[name].depth for name in (rafter.section, rafter.section_end)] == approx([0.6, 0.3])


def test_an_unknown_section_is_named_and_may_come_from_the_settings(tmp_path):
    typed = (BEAM, "MEMB PROP INDIAN\n1 TA ST ISMB999")
    model = read(tmp_path, *typed)
    assert model.sections["ISMB999"].shape == "unknown"
    assert "section_unknown" in codes(model)
    model = read(tmp_path, *typed, settings={"sections": {"ISMB999": "W14X90"}})
    assert model.sections["ISMB999"].area > 0
    assert "section_unknown" not in codes(model)


def test_supports_springs_and_offsets(tmp_path):
    model = read(
        tmp_path, BEAM, "MEMB OFFSET\n1 START 0.2 0.1 0.3\nSUPPORTS\n1 FIXED BUT FZ MX KFY 500 KMZ 10\n2 PINNED"
    )
    assert model.members["1"].offset_i == approx((0.2, -0.3, 0.1))
    assert model.supports["1"].fixed == ("ux", "rz")
    assert model.supports["1"].springs == approx({"uz": 5e5, "ry": 1e4 * 180 / math.pi})


def test_loads_take_the_units_in_force_when_they_are_read(tmp_path):
    loads = "LOAD 7 DEAD\nJOINT LOAD\n2 FZ 3 MY 2\nUNIT MMS NEWTON\nMEMB LOAD\n1 TRAP GY -1 -2 1000 4000; 1 CON Z 5"
    assert read(tmp_path, BEAM, loads).load_cases["7"].loads == [
        NodeLoad("2", fy=-3e3, mz=2e3),
        LineLoad("1", "z", -1e3, -2e3, 1.0, 4.0),
        PointLoad("1", "3", 5.0, 3.0),
    ]


def test_reference_loads_repeat_loads_and_combinations(tmp_path):
    model = read(
        tmp_path,
        BEAM,
        "DEFINE REFERENCE LOADS\nLOAD R1\nJOINT LOAD\n2 FY -1\nEND DEFINE REFERENCE LOADS",
        "LOAD 1\nREFERENCE LOAD\nR1 2\nLOAD 2\nREPEAT LOAD\n1 1.5\nLOAD COMB 3 SUM\n* a comment\n1 1.2 2 -1",
    )
    assert total_forces(model, ["2"])["2"] == approx([0, 0, -3e3])
    assert not model.load_cases["R1"].solved
    assert model.combinations["3"].terms == [("1", 1.2), ("2", -1)]


@pytest.mark.parametrize(
    "load", ["WIND LOAD X 1 TYPE 1", "TEMPERATURE LOAD\n1 TEMP 30", "MEMBER LOAD\n1 CON GY -1 9", "NOVEL LOAD\n1 2"]
)
def test_a_load_that_is_lost_makes_its_case_and_its_combinations_incomplete(tmp_path, load):
    model = read(tmp_path, PORTAL, f"LOAD 1\n{load}\nLOAD 2\nSELF Y -1\nLOAD COMB 3\n1 1 2 1")
    assert incomplete_reasons(model, "3")
    assert not incomplete_reasons(model, "2")


@pytest.mark.parametrize("command", ["MEMBER CURVED\n2 RADIUS 9 GAMMA 0", "NOVEL STIFFNESS\n1 2"])
def test_structure_that_is_lost_makes_everything_incomplete(tmp_path, command):
    assert read(tmp_path, PORTAL, command).incomplete


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (deck(PORTAL).replace("FINISH", ""), "no FINISH"),
        (deck(PORTAL.replace("3 3 4", "3 3 9")), "joint 9"),
        (deck(PORTAL.replace("6 4 0", "6 NAN 0")), "finite"),
        (deck("JOINT COORD\n1 0 0 0\nREPEAT 999999999 1 0 0", STEEL), "limit"),
        (deck(PORTAL, "LOAD COMB 1\n1 1.0"), "itself"),
        (deck(PORTAL, "MEMBER TRUSS\n_NONE"), "_NONE"),
        (deck(PORTAL, "UNIT FURLONG"), "FURLONG"),
        ("Dear Sir\n", "not a STAAD deck"),
    ],
)
def test_a_bad_deck_is_refused_with_its_line(tmp_path, text, words):
    (tmp_path / "bad.std").write_text(text)
    with pytest.raises(InputError, match=words) as caught:
        files.read(tmp_path / "bad.std")
    assert caught.value.line


def test_a_damaged_deck_is_read_or_refused(fixtures, tmp_path):
    words, chance = (
        (fixtures / "staad" / "two_story.std").read_text().replace("\n", " \n ").split(" "),
        random.Random(5),
    )
    refused = 0
    for trial in range(150):
        damaged = words[: chance.randrange(len(words))] if trial % 10 == 0 else list(words)
        for _ in range(chance.randint(1, 3)):
            at = chance.randrange(len(damaged) + 1)
            damaged[at : at + chance.randrange(3)] = [chance.choice(["", "0", "-1", "1e999", ";", "\n", *words[::7]])]
        (tmp_path / "damaged.std").write_text(" ".join(damaged))
        try:
            files.read(tmp_path / "damaged.std")
        except BridgeError:
            refused += 1
    assert 15 <= refused < 150
