"""Geometry, sections and assignments of text models."""

import math

import pytest
from pytest import approx

import bridge
from bridge.model import Design
from bridge.model.units import FOOT, INCH, KIP, POUND, G
from tests.etabs.decks import BAY, read_bay
from tests.findings import codes

STEEL_BRACE = 'LINE "D1" BRACE "1" "2" 1\nLINEASSIGN "D1" "L1" SECTION "X"'


def test_a_line_makes_a_member_on_each_story(tmp_path):
    model = read_bay(tmp_path)
    assert [(story.name, story.elevation) for story in (model.base, *model.stories)] == [
        ("Base", 10),
        ("L1", 13),
        ("L2", 16),
    ]
    column = model.members["C3@L2"]
    assert (column.role, column.i, column.j) == ("column", "3@L1", "3@L2")
    assert model.nodes["3@L2"].xyz == (6, 4, 16)
    assert (model.source.program, model.source.version, model.source.units) == ("ETABS", "21.0.0", "SI")
    assert not model.findings


def test_points_hang_below_their_story_and_merge_with_others(tmp_path):
    model = read_bay(
        tmp_path,
        'POINT "5" 3 0 -1.5\nPOINT "6" 6 0 3',
        'LINE "D1" BRACE "1" "5" 2\nLINEASSIGN "D1" "L2" SECTION "Bm"',
        'LINE "D2" BRACE "6" "5" 0\nLINEASSIGN "D2" "L2" SECTION "Bm"',
    )
    assert (model.members["D1@L2"].i, model.nodes["5@L2"].z) == ("1@Base", 17.5)
    assert model.members["D2@L2"].i == "2@L1"


@pytest.mark.parametrize(
    ("units", "force", "length"),
    [
        ('"LB" "IN" "F"', POUND, INCH),
        ('"kip" "ft" "F"', KIP, FOOT),
        ('"TON" "M"', 1000 * G, 1),
        ('"KGF" "CM" "C"', G, 0.01),
    ],
)
def test_units_govern_every_value(tmp_path, units, force, length):
    model = read_bay(tmp_path, text=BAY.replace('"KN" "M" "C"', units))
    assert model.materials["C"].e == approx(3e7 * force / length**2)
    assert model.materials["C"].unit_weight == approx(25 * force / length**3)
    assert model.sections["Col"].i33 == approx(0.3 * 0.5**3 / 12 * length**4)


def test_automatic_end_offsets_follow_the_members_that_meet(tmp_path):
    model = read_bay(tmp_path, 'LINEASSIGN "B3" "L1" LENGTHOFFI 0.4 RIGIDZONE 0.5')
    faces = {name: (member.face_i, member.face_j) for name, member in model.members.items()}
    assert faces["B1@L1"] == approx((0.25, 0.25))
    assert faces["B2@L1"] == approx((0.15, 0.15))
    assert faces["C1@L1"] == approx((0, 0.6))
    assert (faces["B3@L1"], model.members["B3@L1"].rigid_factor) == (approx((0.4, 0)), 0.5)


def test_an_insertion_point_counts_only_when_stiffness_is_transformed(tmp_path):
    model = read_bay(
        tmp_path,
        'LINEASSIGN "B1" "L1" CARDINALPT 8',
        'LINEASSIGN "B1" "L2" CARDINALPT 8 TRANSFORMSTIFF "Yes" OFFSETYJ 0.1',
        'LINEASSIGN "C1" "L2" TRANSFORMSTIFF "Yes" OFFSETSYS LOCAL OFFSETYI 0.2',
    )
    assert model.members["B1@L1"].offset_i == (0, 0, 0)
    assert model.members["B1@L2"].offset_j == approx((0, 0.1, -0.3))
    assert model.members["C1@L2"].offset_i == approx((0.2, 0, 0))


def test_releases_modifiers_and_springs(tmp_path):
    model = read_bay(
        tmp_path,
        'FRAMESECTION "Bm" I3MOD 0.5',
        'LINEASSIGN "B1" "L1" RELEASE "PINNED"PROPMODI33 0.7 PROPMODT 0.1',
        'LINEASSIGN "B2" "L1" RELEASE "M3J PI" AUTOMESH "NO"',
        'POINTSPRING "K" UX 100 RZ 5\nPOINTASSIGN "1" "L2" SPRINGPROP "K" MASSUXUY 2',
        'LINESPRING "Soil" U2 60\nLINEASSIGN "C1" "L1" ANG 90 SPRINGPROP "Soil"',
        'AREASPRING "Bed" U3 2000\nAREAASSIGN "F1" "L1" SPRINGPROP "Bed"',
    )
    pinned, other = model.members["B1@L1"], model.members["B2@L1"]
    assert (pinned.release_i, pinned.release_j) == (("t", "m2", "m3"), ("m2", "m3"))
    assert (pinned.modifiers.i33, pinned.modifiers.j) == approx((0.35, 0.1))
    assert (other.release_i, other.release_j, other.joins) == (("p",), ("m3",), "ends")
    assert model.supports["1@L2"].springs == {"ux": 1e5, "rz": 5e3}
    assert model.nodes["1@L2"].mass == {"ux": 2000, "uy": 2000}
    assert model.line_supports[0].springs == approx({"uy": 6e4})
    assert model.areas["F1@L1"].subgrade == 2e6


@pytest.mark.parametrize(
    ("words", "shape", "area"),
    [
        ('"W14X90" FILE "AISC14"', "I", 26.5 * INCH**2),
        ('"Steel I/Wide Flange" D 0.4 B 0.2 TF 0.02 TW 0.01', "I", 0.0116),
        ('"Box/Tube" D 0.2 B 0.1 TF 0.01 TW 0.005', "box", 0.2 * 0.1 - 0.18 * 0.09),
        ('"Steel Pipe" D 0.2 T 0.01', "pipe", math.pi * 0.19 * 0.01),
        ('"Steel Double Angle" D 0.1 B 0.21 TF 0.01 TW 0.01 DIS 0.01', "double_angle", 0.0038),
        ('"Cold Formed C" D 0.15 B 0.05 T 0.002 RAD 0.004 LIP 0.015', "general", 0.002 * (0.15 + 0.092 + 0.03)),
        ('"Filled Steel Tube" D 0.2 B 0.2 TF 0.01 TW 0.01 FILLMATERIAL "C"', "general", 0.0076 + 0.15 * 0.0324),
        ('"General" D 0.3 B 0.2 AREA 0.01 I33 1E-4 I22 2E-5 TORSION 1E-6 S33POS 1', "general", 0.01),
        ('"SD Section"\nSDSECTION "X" SHAPE 1 SHAPETYPE "CONCRETE CIRCLE" D 0.5 XC 0 YC 0', "circle", math.pi / 16),
        ('"No such shape"', "unknown", 0),
    ],
)
def test_sections(tmp_path, words, shape, area):
    model = read_bay(tmp_path, f'FRAMESECTION "X" MATERIAL "S" SHAPE {words}', STEEL_BRACE)
    assert (model.sections["X"].shape, model.sections["X"].area) == (shape, approx(area))
    assert not model.incomplete


def test_an_auto_select_list_is_incomplete_until_its_section_is_known(tmp_path):
    lines = [f'FRAMESECTION "{name}" MATERIAL "S" SHAPE "{name}"' for name in ("W8X31", "W14X90", "W12X65")]
    lines += ['FRAMESECTION "X" SHAPE "Auto Select"\nAUTOSECTION "X" "W8X31" "W14X90" "W12X65"', STEEL_BRACE]
    unknown = read_bay(tmp_path, *lines)
    assert unknown.sections["X"].catalogue == "W12X65" and unknown.incomplete
    designed = read_bay(tmp_path, *lines, 'STEELDATA "D1" "L1" SECTION "W8X31"')
    assert designed.members["D1@L1"].section == "W8X31" and not designed.incomplete
    told = read_bay(tmp_path, *lines, settings={"sections": {"X": "W14X90"}})
    assert told.sections["X"].catalogue == "W14X90" and not told.incomplete


def test_decks_and_waffles_weigh_their_ribs(tmp_path):
    model = read_bay(
        tmp_path,
        'SHELLPROP "D" PROPTYPE "Deck" DECKTYPE "Filled" CONCMATERIAL "C" DECKSLABDEPTH 0.08 DECKRIBDEPTH 0.06',
        'SHELLPROP "D" DECKRIBWIDTHTOP 0.2 DECKRIBWIDTHBOTTOM 0.1 DECKRIBSPACING 0.3 DECKUNITWEIGHT 0.1',
        'SHELLPROP "W" PROPTYPE "Slab" MATERIAL "C" MODELINGTYPE "ShellThin" SLABTYPE "Waffle" OVERALLDEPTH 0.4',
        'SHELLPROP "W" SLABTHICKNESS 0.1 SLABRIBWIDTHTOP 0.2 SLABRIBSPACING1 1 SLABRIBSPACING2 1',
        'AREAASSIGN "F1" "L1" SECTION "D" ANG 90\nAREAASSIGN "F1" "L2" SECTION "W"',
    )
    assert model.area_sections["D"].weight == approx(25e3 * 0.11 + 100)
    assert model.areas["F1@L1"].one_way and model.areas["F1@L1"].angle == approx(math.pi / 2)
    assert model.area_sections["W"].weight == approx(25e3 * (0.4 - 0.3 * 0.8**2))
    tee = 0.1**3 / 12 + 0.1 * 0.075**2 + 0.2 * 0.3**3 / 12 + 0.06 * 0.125**2
    assert model.areas["F1@L2"].modifiers.m11 == approx(tee / (0.1**3 / 12))


def test_an_opening_cuts_only_the_areas_in_its_plane(tmp_path):
    model = read_bay(
        tmp_path,
        'POINT "5" 1 1\nPOINT "6" 2 1\nPOINT "7" 2 2',
        'AREA "A1" AREA 3 "5" "6" "7" 0 0 0\nAREAASSIGN "A1" "L2" OPENING "Yes"',
        'AREA "W1" PANEL 4 "1" "2" "2" "1" 1 1 0 0\nAREAASSIGN "W1" "L2" SECTION "Slab" PIER "P1"',
    )
    assert {name: area.openings for name, area in model.areas.items() if area.openings} == {
        "F1@L2": [[(1, 1, 16), (2, 1, 16), (2, 2, 16)]]
    }
    wall = model.areas["W1@L2"]
    assert (wall.role, wall.pier, wall.nodes) == ("wall", "P1", ["1@L1", "2@L1", "2@L2", "1@L2"])


WALL = 'AREA "W1" PANEL 4 "1" "2" "2" "1" 1 1 0 0\nAREAASSIGN "W1" "L1" SECTION "Slab"'
SHELL = 'SHELLPROP "Slab" MODELINGTYPE "ShellThin"'


@pytest.mark.parametrize(
    ("lines", "name", "meshed", "size"),
    [
        ((), "F1@L1", True, 6),
        ((SHELL,), "F1@L1", True, None),
        ((SHELL, 'AREAASSIGN "F1" "L1" OBJMESHTYPE "NOAUTOMESH"'), "F1@L1", False, None),
        (('AREAASSIGN "F1" "L1" OBJMESHTYPE "MESHN1XN2" MESHFLOORN1 3 MESHFLOORN2 2',), "F1@L1", True, 2),
        ((WALL,), "W1@L1", False, None),
        ((WALL, 'POINT "5" 2 0\nPOINTASSIGN "5" "L1" USERJOINT "Yes"'), "W1@L1", True, 6),
        ((WALL + ' OBJMESHTYPE "AUTOMESH"', "AUTOMESHOPTIONS WALLMESHMAXSIZE 0.5"), "W1@L1", True, 0.5),
        ((WALL + ' OBJMESHTYPE "MESHN1XN2" MESHVERT 3 MESHHORIZ 4',), "W1@L1", True, 1),
    ],
)
def test_areas_are_meshed_as_the_file_says_unless_the_settings_give_a_size(tmp_path, lines, name, meshed, size):
    area = read_bay(tmp_path, *lines).areas[name]
    assert (area.meshed, area.mesh_size) == (meshed, size and approx(size, rel=0.002))
    area = read_bay(tmp_path, *lines, settings={"analysis": {"mesh_size": "1 m"}}).areas[name]
    assert (area.meshed, area.mesh_size) == (True, None)


def test_a_polygon_that_etabs_cannot_mesh_is_left_out_and_reported(tmp_path):
    lines = (
        'POINT "5" 3 6\nAREA "F1" FLOOR 5 "1" "2" "3" "5" "4" 0 0 0 0 0',
        'AREAASSIGN "F1" "L1" OBJMESHTYPE "MESHN1XN2" MESHFLOORN1 2 MESHFLOORN2 2',
        'AREALOAD "F1" "L1" TYPE "UNIFF" DIR "GRAV" LC "Dead" FVAL 1',
    )
    model = read_bay(tmp_path, *lines)
    assert (model.areas["F1@L1"].section, model.load_cases["Dead"].loads) == (None, [])
    assert codes(model) == {"area_without_elements"} and model.incomplete
    model = read_bay(tmp_path, *lines, settings={"analysis": {"mesh_size": "1 m"}})
    assert model.load_cases["Dead"].loads and not model.incomplete


def test_overwrites_of_material_and_of_steel_design(tmp_path):
    overwrites = 'STEELDATA "B1" "L1" LLTB 0.25 KMINOR 0 FY 3E5'
    model = read_bay(tmp_path, 'LINEASSIGN "B1" "L1" MATERIALOVERWRITE "S"', overwrites)
    beam = model.members["B1@L1"]
    assert (beam.material, beam.design, model.findings) == ("S", Design(lb=1.5, fy=3e8), [])


def test_a_joint_may_leave_its_floors_diaphragm(tmp_path):
    model = read_bay(
        tmp_path, 'POINT "5" 3 2\nPOINTASSIGN "5" "L1" USERJOINT "Yes"\nPOINTASSIGN "3" "L2" DIAPH DISCONNECTED'
    )
    lower, upper = model.diaphragms["D1@L1"], model.diaphragms["D1@L2"]
    assert (sorted(lower.nodes), lower.areas) == ([f"{n}@L1" for n in range(1, 6)], ["F1@L1"])
    assert (sorted(upper.nodes), upper.areas) == (["1@L2", "2@L2", "4@L2"], [])


@pytest.mark.parametrize(
    ("line", "code", "spoils"),
    [
        ('LINEASSIGN "B1" "L1" NEWKEY 3', "unread_key", True),
        ('SHELLPROP "Slab" NEWKEY 3', "unread_key", True),
        ('LINKASSIGN "K1" "L1" PROP "Link1"', "unread_record", True),
        ('AREAEDGERELEASE "F1" "L1" EDGENUM 1', "unread_record", True),
        ('AREAASSIGN "F1" "L1" OBJMESHTYPE "DIAPHRAGMONLY"', "mesh_option", True),
        ('NEWTHING "x" SIZE 1', "unread_record", False),
        ('STEELDATA "B1" "L1" UNBRACEDLENGTH 0.5', "design_overwrites", False),
    ],
)
def test_what_is_not_known_is_reported(tmp_path, line, code, spoils):
    model = read_bay(tmp_path, line)
    assert (codes(model), bool(model.incomplete)) == ({code}, spoils)


def test_what_nothing_uses_is_not_reported(tmp_path):
    assert not read_bay(tmp_path, 'FRAMESECTION "Idle" SHAPE "Odd" NEWKEY 1\nSTEELPREFERENCE CODE "x').findings


def test_quotes_in_names_letter_case_commas_and_notes(tmp_path):
    model = read_bay(
        tmp_path,
        'shellprop "8""Slab" proptype "Slab" material "c" slabthickness 0,25 NOTES "two\nlines"',
        'AREAASSIGN "f1" "l1" SECTION "8""Slab"',
    )
    assert model.area_sections['8"Slab'].thickness == 0.25
    assert model.areas["F1@L1"].section == '8"Slab'


@pytest.mark.parametrize(("encoding", "ending"), [("utf-16", "\r\n"), ("utf-8-sig", "\r"), ("cp1252", "\n")])
def test_encodings_and_line_ends(tmp_path, fixtures, encoding, ending):
    text = (fixtures / "etabs" / "steel_office.e2k").read_text(encoding="utf-8").replace('Roof"', 'Ático"')
    (tmp_path / "saved.$ET").write_bytes(text.replace("\n", ending).encode(encoding))
    model = bridge.read(tmp_path / "saved.$ET")
    assert (model.stories[-1].name, len(model.members)) == ("Ático", 135)
