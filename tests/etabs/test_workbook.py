"""Models from ETABS's tables."""

import contextlib
import random

import pytest
import xlsxwriter
from pytest import approx

import bridge
from bridge.files.sheets import read_sheets
from bridge.model import BridgeError, InputError, LineLoad, NodeLoad, StoryLoad
from bridge.model.cases import incomplete_reasons
from bridge.settings import Settings
from importers.etabs import workbook
from tests.findings import codes

# A portal frame. Each table is its headers, its units and its rows.
PORTAL = {
    "Story Definitions": ["Name,Height", ",mm", "L1,3000"],
    "Tower and Base Story Definitions": ["BSName,BSElev", ",m", "Base,0"],
    "Point Object Connectivity": [
        "UniqueName,Story,PointBay,X,Y,Z",
        ",,,m,m,m",
        *("11,Base,1,0,0,0", "12,Base,2,6,0,0", "13,L1,1,0,0,3", "14,L1,2,6,0,3"),
    ],
    "Column Object Connectivity": [
        "Unique Name,Story,ColumnBay,UniquePtI,UniquePtJ",
        ",",
        "1,L1,C1,11,13",
        "2,L1,C2,12,14",
    ],
    "Beam Object Connectivity": ["Unique Name,Story,BeamBay,UniquePtI,UniquePtJ", ",", "3,L1,B1,13,14"],
    "Material Properties - General": ["Material,Type", ",", "S,Steel"],
    "Material Properties - Basic Mechanical Properties": [
        "Material,UnitWeight,E1,U12",
        ",kN/m³,MPa,",
        "S,77,200000,0.3",
    ],
    "Frame Section Property Definitions - Steel I/Wide Flange": [
        "Name,Material,Total Depth,Top Flange Width,Top Flange Thickness,Web Thickness,I33 Modifier",
        ",,mm,mm,mm,mm,",
        "I400,S,400,200,20,10,0.8",
    ],
    "Frame Assignments - Section Properties": [
        "Story,Label,Section Property",
        ",",
        "L1,C1,I400",
        "L1,C2,I400",
        "L1,B1,I400",
    ],
    "Frame Assignments - Local Axes": ["Story,Label,Angle", ",,deg", "L1,C2,90"],
    "Joint Assignments - Restraints": [
        "Story,Label,UX,UY,UZ,RX",
        ",",
        "Base,1,Yes,Yes,Yes,Yes",
        "Base,2,Yes,Yes,Yes,No",
    ],
    "Load Pattern Definitions": ["Name,Is Auto Load,Type,Self Weight Multiplier", ",", "D,No,Dead,0", "W,No,Wind,0"],
    "Joint Loads Assignments - Force": ["Story,Label,Load Pattern,FX,MY", ",,,kip,kN-m", "L1,1,W,1,2"],
    "Frame Loads Assignments - Distributed": [
        "Story,Label,Load Pattern,Load Type,Direction,Relative Distance A,Relative Distance B,Force A,Force B",
        ",,,,,,,kN/m,kN/m",
        "L1,B1,D,Force,Gravity,0,0.5,2,4",
    ],
    "Load Combination Definitions": ["Name,Type,Load Name,SF", ",", "U,Linear Add,D,1.2", ",,W,1", "V,Envelope,U,1"],
}


def save(path, sheets):
    with xlsxwriter.Workbook(path) as book:
        for rows in sheets:
            sheet = book.add_worksheet()
            for index, row in enumerate(rows):
                sheet.write_row(index, 0, row)
    return path


def portal(path, **changes):
    tables = {title: rows for title, rows in (PORTAL | changes).items() if rows}
    return save(path, [[[f"TABLE:  {title}"], *(row.split(",") for row in rows)] for title, rows in tables.items()])


def test_tables_with_their_own_units(tmp_path):
    model = bridge.read(portal(tmp_path / "a.xlsx"))
    column = model.members["C2@L1"]
    assert (column.i, model.nodes[column.j].xyz, column.angle) == ("2@Base", (6, 0, 3), approx(1.5707963))
    assert (model.sections["I400"].area, column.modifiers.i33, model.materials["S"].e) == approx((0.0116, 0.8, 2e11))
    assert model.supports["2@Base"].fixed == ("ux", "uy", "uz")
    assert model.load_cases["D"].loads == [LineLoad("B1@L1", "z", -2e3, -4e3, 0, 3)]
    assert model.load_cases["W"].loads == [NodeLoad("1@L1", fx=approx(4448.2216), my=2e3)]
    assert (model.combinations["U"].terms, model.combinations["V"].rule) == ([("D", 1.2), ("W", 1)], "envelope")
    assert not incomplete_reasons(model, "V")


@pytest.mark.parametrize(
    ("title", "rows", "spoiled"),
    [
        ("Frame Loads Assignments - Temperature", ["Story,Label,Load Pattern,T", ",", "L1,B1,W,20"], {"W"}),
        ("Link Object Connectivity", ["Unique Name,Story", ",", "1,L1"], {"D", "W"}),
        ("Frame Assignments - Local Axes", ["Story,Label,Turn", ",,deg", "L1,C2,90"], {"D", "W"}),
        ("Frame Assignments - Summary", ["Story,Label,Releases", ",", "L1,B1,Yes"], {"D", "W"}),
        ("Load Pattern Definitions", None, {"D", "W"}),
        ("Load Pattern Definitions", ["Name,Type,Auto Load", ",", "D,Dead,", "W,Wind,EUROCODE1 2005"], {"W"}),
    ],
)
def test_tables_that_are_unknown_or_missing_are_reported(tmp_path, title, rows, spoiled):
    model = bridge.read(portal(tmp_path / "a.xlsx", **{title: rows}))
    assert {name for name in model.load_cases if incomplete_reasons(model, name)} == spoiled


AUTO = "Load Pattern Definitions - Auto "
FLOOR = {
    "Diaphragm Definitions": ["Name,Rigidity Type", ",", "D1,Rigid"],
    "Joint Assignments - Diaphragms": ["Story,Label,Diaphragm", ",", "L1,1,D1", "L1,2,D1"],
}


def test_automatic_and_typed_lateral_loads(tmp_path):
    tables = {
        "Load Pattern Definitions": [
            "Name,Type,Auto Load",
            ",",
            *("D,Dead,", "W,Wind,ASCE 7-16", "E,Seismic,User Loads", "C,Seismic,User Coefficient", "N,Notional,Auto"),
        ],
        f"{AUTO}Wind - ASCE 7-16": [
            "Name,Exposure Source,ASCE Case,Wind Speed,Exposure Type,Kd,Exposure Set,Direction Angle",
            ",,,mph,,,,deg",
            *("W,Diaphragms,Case 1,115,C,0.85,1,90", "W,,,,,,2,270"),
        ],
        f"{AUTO}Seismic - User Loads": ["Name,Story,Diaphragm,Fx,Mz", ",,,kN,kN-m", "E,L1,D1,5,2"],
        f"{AUTO}Seismic - User Coefficient": [
            "Name,X Dir Plus Ecc?,Ecc Ratio,C,K,Ecc Overwrite Story",
            ",",
            "C,Yes,0.05,0.1,1,L1",
        ],
        f"{AUTO}Notional Loads": ["Load Pattern,Base Load Pattern,Load Ratio,Load Direction", ",", "N,D,0.002,X"],
    }
    cases = bridge.read(portal(tmp_path / "a.xlsx", **FLOOR, **tables)).load_cases
    wind = cases["W:2"].code_load
    assert (wind.angle, wind.parameters["speed"], wind.parameters["kd"]) == approx((4.712389, 51.4096, 0.85))
    assert cases["E"].loads == [StoryLoad("L1", 5e3, 0, 2e3, "D1@L1")]
    assert cases["N"].loads == [LineLoad("B1@L1", "x", 4, 8, 0, 3)]
    assert [name for name, case in cases.items() if case.incomplete] == ["C"]


def test_a_spectrum_case_has_its_rules_and_damping(tmp_path):
    tables = {
        "Functions - Response Spectrum - User Defined": ["Name,Period,Value", ",sec,", "F,0,1", "F,2,0.5"],
        "Load Case Definitions - Response Spectrum": [
            "Name,Load Name,Function,Trans Accel SF,Directional Combo Type,Rigid Response?",
            ",,,mm/sec²,,",
            *("R,U1,F,9810,Absolute,No", "S,U2,F,9810,SRSS,Yes"),
        ],
        "Load Case Definitions - Damping - Modal": ["Name,Damping Type,Constant Damping", ",", "R,Constant,0.02"],
    }
    first, second = bridge.read(portal(tmp_path / "a.xlsx", **tables)).spectrum_cases.values()
    assert (first.direction_rule, first.damping, first.excitations[0].scale) == ("abs", 0.02, approx(9.81))
    assert second.incomplete and not first.incomplete


@pytest.mark.parametrize(
    ("title", "rows"),
    [
        ("Functions - Response Spectrum - User Defined", ["Name,Period,Value,Damping Ratio", ",sec,,", "F,0,1,0.05"]),
        ("Response Spectrum Function - User", ["Name,Period,Acceleration,Damping", ",sec,,", "F,0,1,5"]),
    ],
)
def test_a_spectrum_is_scaled_to_its_cases_damping(tmp_path, title, rows):
    """Newmark and Hall's table has 2.03 for 2% and 1.65 for 5%. The columns are those of ETABS 22 and 17."""
    tables = {
        title: [*rows, "F,2,0.5"],
        "Load Case Definitions - Response Spectrum": [
            "Name,Load Name,Function,Trans Accel SF",
            ",,,m/sec²",
            "R,U1,F,10",
        ],
        "Load Case Definitions - Damping - Modal": ["Name,Damping Type,Constant Damping", ",", "R,Constant,0.02"],
    }
    case = bridge.read(portal(tmp_path / "a.xlsx", **tables)).spectrum_cases["R"]
    assert case.excitations[0].scale == approx(10 * 2.03 / 1.65, rel=0.005)


def test_refusals_name_the_table_and_row(tmp_path):
    rows = ["Story,Label,Section Property", ",", "L1,C1,I400", "L1,C2,I400", "L1,B1,I500"]
    with pytest.raises(
        InputError, match=r"line 6, table 'Frame Assignments - Section Properties'.*'I500' is not defined"
    ):
        bridge.read(portal(tmp_path / "a.xlsx", **{"Frame Assignments - Section Properties": rows}))
    with pytest.raises(InputError, match="no unit"):
        bridge.read(portal(tmp_path / "b.xlsx", **{"Story Definitions": ["Name,Height", ",", "L1,3000"]}))


def test_mutations_raise_only_our_errors(tmp_path):
    chance = random.Random(4)
    for number in range(60):
        title = chance.choice(list(PORTAL))
        rows = [row.split(",") for row in PORTAL[title]]
        row = chance.choice(rows)
        row[chance.randrange(len(row))] = chance.choice(("", "0", "-1", "x", "1e400", "Base", "13"))
        changed = [",".join(row) for row in rows][: chance.choice((None, None, None, -1, 0))]
        with contextlib.suppress(BridgeError):
            workbook.read(portal(tmp_path / f"{number}.xlsx", **{title: changed}), Settings())


def test_workbooks_of_results_or_of_sap2000_are_not_models(corpus):
    others = [corpus / "etabs/tables/new_joint_reactions.xlsx", *sorted((corpus / "sap").rglob("*.xlsx"))[:2]]
    assert [workbook.read(path, Settings()) for path in others] == [None] * len(others)


@pytest.mark.parametrize("without", ["Object Connectivity", "Object Connectivity|Objects and Elements"])
def test_elements_and_bays_give_the_same_building_as_connectivity(corpus, tmp_path, without):
    path = corpus / "etabs/pairs/v22_steel_3story_all_tables/model_and_results.xlsx"
    small = [sheet.rows for sheet in read_sheets(path) if sheet.rows and len(sheet.rows) < 200]
    kept = [rows for rows in small if not any(words in rows[0][0] for words in without.split("|"))]
    whole, part = bridge.read(path), bridge.read(save(tmp_path / "part.xlsx", kept))
    assert (part.members, part.nodes) == (whole.members, whole.nodes)
    assert {n: set(a.nodes) for n, a in part.areas.items()} == {n: set(a.nodes) for n, a in whole.areas.items()}
    assert codes(whole) == {"tables_absent"}
