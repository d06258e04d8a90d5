import math

import pytest
from pytest import approx

import bridge
from bridge.model import DOFS, Design
from bridge.model.geometry import member_axes
from bridge.model.units import FOOT, INCH, KIP, G
from tests.findings import codes
from tests.sap.decks import BAY, I33, E, read, value

SECTIONS = "FRAME SECTION PROPERTIES 01 - GENERAL"
TIP = {"JOINT LOADS - FORCE": "Joint=2 LoadPat=P F3=-10"}


def test_the_example(fixtures):
    model = bridge.read(fixtures / "sap" / "two_story.s2k")
    assert model.story_heights() == approx({"Second": 14 * FOOT, "Roof": 13 * FOOT})
    assert {name: len(d.nodes) for name, d in model.diaphragms.items() if d.story == name} == {"Second": 6, "Roof": 6}
    assert [grid.name for grid in model.grids] == list("ABC12")
    assert model.sections["W14X90"].i33 == approx(999 * INCH**4)
    assert model.combinations["Gravity"].terms == [("Dead", 1.2), ("Live", 1.6)]
    assert value(bridge.analyze(model), "base_reactions", "fz", case="Live") == approx(48 * 30 * 0.07 * KIP)


@pytest.mark.parametrize(
    ("units", "force", "length"),
    [("Tonf, mm, C", 1e3 * G, 1e-3), ("lb, ft, F", KIP / 1e3, FOOT), ("Kgf, cm, C", G, 0.01)],
)
def test_units(tmp_path, units, force, length):
    model = read(tmp_path, {"PROGRAM CONTROL": f'CurrUnits="{units}"'})
    assert (model.nodes["2"].x, model.materials["Steel"].e) == approx((4 * length, 2e8 * force / length**2))
    assert model.materials["Steel"].density == approx(8 * force / length**4)


def test_joints_in_other_coordinate_systems(tmp_path):
    model = read(
        tmp_path,
        {
            "COORDINATE SYSTEMS": "Name=Wing X=10 Y=0 Z=1 AboutZ=90",
            "JOINT COORDINATES": "| Joint=3 CoordSys=wing XorR=2,5 Y=0 Z=0 | "
            "Joint=4 CoordType=Cylindrical XorR=2 T=30 Z=5",
        },
    )
    assert (*model.nodes["3"].xyz, *model.nodes["4"].xyz) == approx((10, 2.5, 1, 3**0.5, 1, 5))


@pytest.mark.parametrize("angle", [90, 30])
def test_a_roller_on_turned_axes_is_exact_or_reported(tmp_path, angle):
    model = read(
        tmp_path,
        {
            "JOINT LOCAL AXES ASSIGNMENTS 1 - TYPICAL": f"Joint=2 AngleA={angle}",
            "JOINT RESTRAINT ASSIGNMENTS": "| Joint=2 U1=Yes",
            "JOINT LOADS - FORCE": 'Joint=2 LoadPat=P CoordSys="Joint Local" F2=1',
        },
    )
    load = model.load_cases["P"].loads[0]
    assert (load.fx, load.fy) == approx((-1e3 * math.sin(math.radians(angle)), 1e3 * math.cos(math.radians(angle))))
    assert (model.supports["2"].fixed, bool(model.incomplete)) == ((("uy",), False) if angle == 90 else (("ux",), True))


def test_advanced_frame_axes(tmp_path):
    row = 'Frame=F LocalPlane=13 PlOption1="Coord Dir" PlCoordSys=GLOBAL CoordDir1=X CoordDir2=Z'
    model = read(tmp_path, {"FRAME LOCAL AXES ASSIGNMENTS 2 - ADVANCED": row})
    assert member_axes(model, model.members["F"])[2] == approx([0, 0, 1])


def test_partial_fixity_and_both_kinds_of_modifier(tmp_path):
    model = read(
        tmp_path,
        TIP
        | {
            SECTIONS: "SectionName=S Material=Steel Shape=General Area=0.01 TorsConst=1 I33=2E-4 I22=1 I3Mod=0.5",
            "FRAME PROPERTY MODIFIERS": "Frame=F I33Mod=0.5",
            "FRAME RELEASE ASSIGNMENTS 1 - GENERAL": "Frame=F M3I=Yes",
            "FRAME RELEASE ASSIGNMENTS 2 - PARTIAL FIXITY": "Frame=F M3I=5000",
        },
    )
    expected = 1e4 * 4**3 / (3 * E * I33 / 4) + 1e4 * 4**2 / 5e6
    assert value(bridge.analyze(model), "displacements", "uz", node="2") == approx(-expected)


def test_sections_keep_the_files_properties_and_are_catalogued_only_if_they_agree(tmp_path):
    shape = 'Material=Steel Shape="I/Wide Flange" t3=0.3 t2=0.15 tf=0.0107 tw=0.0071 SectInFile=IPE300'
    same = read(tmp_path, {SECTIONS: f"SectionName=S {shape} Area=0.0054 I33=8.4E-5 I22=6E-6"}).sections["S"]
    other = read(tmp_path, {SECTIONS: f"SectionName=S {shape} Area=0.0054 I33=6E-5 I22=6E-6"}).sections["S"]
    assert (same.i33, same.catalogue, other.i33, other.catalogue) == (approx(8.4e-5), "IPE300", approx(6e-5), "")


def test_springs_and_masses(tmp_path):
    model = read(
        tmp_path,
        {
            "JOINT SPRING ASSIGNMENTS 1 - UNCOUPLED": "Joint=2 CoordSys=Local U3=7 R2=3",
            "JOINT ADDED MASS ASSIGNMENTS": "Joint=2 Mass1=2 MMI3=5",
            "JOINT ADDED MASS BY WEIGHT ASSIGNMENTS": f"Joint=2 Weight1={G}",
            "FRAME ADDED MASS ASSIGNMENTS": "Frame=F MassPerLen=0.25",
            "FRAME SPRING ASSIGNMENTS": 'Frame=F Type=Simple Stiffness=9 Dir1Type="Object Axes" Dir=2',
        },
    )
    assert model.supports["2"].springs == approx({"uz": 7e3, "ry": 3e3})
    assert model.nodes["2"].mass == approx({"ux": 3e3, "rz": 5e3})
    assert (model.members["F"].added_mass, model.line_supports[0].springs) == (250, {"uz": 9e3})


def test_automatic_offsets_and_design_overwrites(tmp_path):
    changes = {
        SECTIONS: "SectionName=S Material=Steel Shape=Rectangular t3=0.6 t2=0.3",
        "FRAME OFFSET ALONG LENGTH ASSIGNMENTS": "Frame=ab Type=Automatic | Frame=bc Type=Automatic",
        "OVERWRITES - STEEL DESIGN - AISC 360-16": "Frame=ab XLLTB=0.25 K1Major=1 K2Major=1.4 Cb=1.2 Fy=3E5 RLLF=0.5",
    }
    model = read(tmp_path, changes, BAY)
    assert (model.members["ab"].face_i, model.members["bc"].face_j) == approx((0.3, 0.15))
    assert model.members["ab"].design == Design(k33=1.4, lb=1.5, cb=1.2, fy=3e8)
    assert "unread_field" in codes(model.findings) and not model.incomplete


@pytest.mark.parametrize(
    ("kind", "fields", "dofs", "rule"),
    [
        ("BODY", "UX=Yes UY=Yes UZ=Yes RX=Yes RY=Yes RZ=Yes", DOFS, "rigid"),
        ("EQUAL", "UZ=Yes", ("uz",), "equal"),
        ("PLATE", "Axis=Auto", ("uz", "rx", "ry"), "rigid"),
        ("ROD", "Axis=Auto", ("ux",), "equal"),
    ],
)
def test_constraints(tmp_path, kind, fields, dofs, rule):
    assigned = "Joint=1 Constraint=C | Joint=2 Constraint=c"
    tie = read(
        tmp_path, {f"CONSTRAINT DEFINITIONS - {kind}": f"Name=C {fields}", "JOINT CONSTRAINT ASSIGNMENTS": assigned}
    ).ties["C"]
    assert (tie.control, tie.nodes, tie.dofs, tie.rule) == ("1", ["2"], dofs, rule)


@pytest.mark.parametrize("multi_level", [True, False])
def test_a_diaphragm_on_two_levels_is_two_only_if_the_file_says_so(tmp_path, multi_level):
    changes = {
        "CONSTRAINT DEFINITIONS - DIAPHRAGM": f"Name=D Axis=Z MultiLevel={'Yes' if multi_level else 'No'}",
        "JOINT CONSTRAINT ASSIGNMENTS": "| Joint=a0 Constraint=D | Joint=b0 Constraint=D",
    }
    model = read(tmp_path, changes, BAY)
    assert (len(model.diaphragms), len(model.ties)) == ((2, 0) if multi_level else (0, 1))


def test_joints_in_one_place_are_joined_unless_their_merge_numbers_differ(tmp_path):
    twin = {"JOINT COORDINATES": "| Joint=3 XorR=4.0005 Y=0 Z=0"}
    assert [(tie.control, tie.nodes) for tie in read(tmp_path, twin).ties.values()] == [("2", ["3"])]
    assert not read(tmp_path, twin | {"JOINT MERGE NUMBER ASSIGNMENTS": "Joint=3 MergeNumber=1"}).ties


def test_areas_are_one_element_unless_meshed(tmp_path):
    assert not read(tmp_path, {}, BAY).areas["A"].meshed
    mesh = 'Area=A MeshType="Number of Elements" Number1=3 Number2=2 SuppFace=Yes'
    model = read(tmp_path, {"AREA AUTO MESH ASSIGNMENTS": mesh}, BAY)
    assert (model.areas["A"].mesh_size, model.diaphragms["D"].areas) == (approx(2, rel=0.01), ["A"])


@pytest.mark.parametrize(("y", "meshed"), [(0, True), (-1, False)])
def test_edge_constraints_cut_an_area_only_for_a_joint_on_it(tmp_path, y, meshed):
    changes = {
        "JOINT COORDINATES": f"| Joint=e XorR=2 Y={y} Z=3",
        "AREA EDGE CONSTRAINT ASSIGNMENTS": "Area=A Constrained=Yes",
    }
    assert read(tmp_path, changes, BAY).areas["A"].meshed == meshed


@pytest.mark.parametrize(
    "changes",
    [
        {"CONNECTIVITY - LINK": "Link=L JointI=1 JointJ=2"},
        {"JOINT PANEL ZONE ASSIGNMENTS": "Joint=2 PZFrom=Elastic"},
        {"FRAME P-DELTA FORCE ASSIGNMENTS": "Frame=F Force=5"},
        {"JOINT SPRING ASSIGNMENTS 2 - COUPLED": "Joint=2 U1=5 U1U2=1 U2=5"},
        {"FRAME SECTION ASSIGNMENTS": "Frame=F AnalSect=S NewField=2"},
        {"CONNECTIVITY - FRAME": "Frame=F JointI=1 JointJ=2 IsCurved=Yes"},
        {"CONSTRAINT DEFINITIONS - LINE": "Name=C UX=Yes", "JOINT CONSTRAINT ASSIGNMENTS": "Joint=1 Constraint=C"},
    ],
)
def test_lost_stiffness_makes_the_model_incomplete(tmp_path, changes):
    assert len(read(tmp_path, changes).incomplete) == 1


@pytest.mark.parametrize(("encoding", "ending"), [("utf-16", "\r\n"), ("utf-8-sig", "\r"), ("cp1252", "\n")])
def test_encodings_line_ends_and_letter_case(tmp_path, fixtures, encoding, ending):
    text = (fixtures / "sap" / "two_story.s2k").read_text(encoding="utf-8").lower().replace("roof", "Ático")
    (tmp_path / "saved.$2K").write_bytes(text.replace("\n", ending).encode(encoding))
    model = bridge.read(tmp_path / "saved.$2K")
    assert (model.stories[-1].name, len(model.members), model.incomplete) == ("Ático", 30, [])
