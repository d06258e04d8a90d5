import math
import random

import pytest

from bridge.model import BridgeError, Combination, InputError, LoadCase
from bridge.model.units import INCH, KIP
from tests.findings import codes, finding
from tests.tables.helpers import read, row, saved, workbook

OLD_BASE = "TABLE:  Base Reactions\nLoad Case/Combo,FX,FZ,MY,X,Y,Z\n,kN,kN,kN-m,m,m,m\n"


def old_base(tmp_path, *names, fx=1):
    return saved(tmp_path, OLD_BASE + "".join(f"{name},{fx},0,2,0,0,0\n" for name in names))


def steps(results):
    return list(results["base_reactions"][["case", "step"]].itertuples(index=False, name=None))


def test_old_suffixes_are_bounds_steps_modes_and_spectra(tmp_path):
    results = read(old_base(tmp_path, "Wind 90", "EQ 1", "EQ 2", "Modal 1", "Env Max", "Env Min", "RS Max"))
    assert steps(results) == [
        ("Wind 90", ""),
        ("EQ:1", ""),
        ("EQ:2", ""),
        ("Env", "max"),
        ("Env", "min"),
        ("RS", "abs"),
    ]
    assert [info.form for info in results.cases.values()] == ["linear"] * 3 + ["envelope", "spectrum"]
    assert {info.kind for info in results.cases.values()} == {"unknown"}
    assert codes(results) == {"case_steps", "modal_rows", "spectrum_rows", "column_missing"}


def test_the_model_settles_what_a_suffix_means(tmp_path, building):
    building.source.files = ["tower.e2k"]
    building.load_cases |= {name: LoadCase(name) for name in ("EQ 1", "EQ 2", "Snow Max")}
    building.combinations["Env"] = Combination("Env", [("Dead", 1)], "envelope")
    results = read(old_base(tmp_path, "EQ 1", "EQ 2", "Snow Max", "Env Max", "Vib 1", "Vib 2"), building)
    assert steps(results) == [("EQ 1", ""), ("EQ 2", ""), ("Snow Max", ""), ("Env", "max")]
    assert results.cases["Env"].incomplete


def test_a_lone_negative_max_is_half_an_envelope(tmp_path):
    results = read(old_base(tmp_path, "Env Max", fx=-1))
    assert steps(results) == [("Env", "max")]
    assert "only its max rows" in results.cases["Env"].incomplete[0]


def test_base_moments_move_to_the_origin_unless_they_are_bounds(tmp_path):
    results = read(saved(tmp_path, OLD_BASE + "W,-10,100,-50,2,0,-3\nE Max,5,0,9,0,0,-3\nE Min,-5,0,-9,0,0,-3\n"))
    assert row(results, "base_reactions", case="W").my == pytest.approx((-50 + -3 * -10 - 2 * 100) * 1e3)
    assert math.isnan(row(results, "base_reactions", case="E", step="max").my)
    assert finding(results, "base_moment_point").objects == ("E",)


def test_a_drift_length_is_never_a_ratio(tmp_path, building):
    text = "Story\tOutput Case\tDirection\tMax Drift\tAvg Drift\n{}Story1\tWindX\tX\t8.4\t4.2\n"
    with pytest.raises(InputError, match="has no unit"):
        read(saved(tmp_path, text.format(""), "pasted.txt"), building)
    path = saved(tmp_path, text.format("\t\t\tin\tin\n"), "pasted.txt")
    drift = row(read(path, building), "story_drifts")
    assert (drift.ratio, drift.average) == pytest.approx((0.05, 0.025))
    with pytest.raises(InputError, match="story heights"):
        read(path)


def test_two_runs_in_one_workbook_are_refused(tmp_path):
    def sheet(fx):
        return [["TABLE:  Base Reactions"], ["Output Case", "FX"], ["", "kN"], ["W", fx]]

    with pytest.raises(InputError, match="W comes twice"):
        read(workbook(tmp_path, {"Old": sheet(10), "New": sheet(12)}))


def test_a_kind_comes_from_the_unfactored_patterns_of_a_case(tmp_path):
    text = (
        "TABLE:  Load Pattern Definitions\nName,Type\nP1,Wind\nP2,Super Dead\n"
        "TABLE:  Load Case Definitions - Linear Static\nName,Load Name,Load SF\nDead,P1,1\nP1,P1,0.6\n"
        "TABLE:  P-Delta Option Definition\nAuto Method,Load Pattern\nIterative Based on Loads,P2\n"
        f"{OLD_BASE}Dead,1,0,0,0,0,0\nP1,1,0,0,0,0,0\nP2,1,0,0,0,0,0\nLive,1,0,0,0,0,0\n"
    )
    cases = read(saved(tmp_path, text)).cases
    assert [info.kind for info in cases.values()] == ["wind", "unknown", "superimposed_dead", "unknown"]
    assert cases["Dead"].second_order is True


SAP = """TABLE:  "PROGRAM CONTROL"
   ProgramName=SAP2000   Version=24.0.0   CurrUnits="Kip, in, F"
TABLE:  "JOINT DISPLACEMENTS"
   Joint=7   OutputCase=EQ   CaseType=LinRespSpec   StepType=Max   U1=0,5   U2=0   U3=0   R1=0   R2=0,001   R3=0
   Joint=7   OutputCase=MODAL   CaseType=LinModal   StepType=Mode   StepNum=2   U1=9   U2=0   U3=0
TABLE:  "ELEMENT FORCES - FRAMES"
   Frame=3   Station=120   OutputCase=DEAD   CaseType=NonStatic   P=-2   V2=1   M3=-120
   Frame=3   Station=0   OutputCase=DEAD   CaseType=NonStatic   P=-2   V2=1   M3=0
TABLE:  "MODAL PERIODS AND FREQUENCIES"
   OutputCase=MODAL   StepType=Mode   StepNum=2   Period=0,75   Frequency=1,333
END TABLE DATA
"""
XML = """<?xml version="1.0"?><NewDataSet>
<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:p="urn:p"><xs:element name="Joint_x0020_Reactions">
<xs:complexType><xs:sequence><xs:element name="FZ" p:Units="kN"/></xs:sequence></xs:complexType>
</xs:element></xs:schema>
<Joint_x0020_Reactions><Story>Base</Story><Label>4</Label><Output_x0020_Case>Dead</Output_x0020_Case>
<FX>2</FX><FZ>12.5</FZ></Joint_x0020_Reactions></NewDataSet>
"""
LOG = """ ETABS Plus 21.0.0
 B E G I N   A N A L Y S I S
 THE STRUCTURE IS UNSTABLE OR ILL-CONDITIONED
 Found mode  1 of  2:  EV= 3.9478418E+01, f= 1.000000, T= 1.000000
 Found mode  2 of  2:  EV= 1.5791367E+02, f= 2.000000, T= .500000
 A N A L Y S I S   C O M P L E T E
"""
OUT = """ ETABS Plus 21.0.0
 1, CONSTR = RIGID, DOF = U1 U2 R3
 TRANSLATIONAL MASS AND MASS MOMENTS OF INERTIA
 U1 U2 U3 R1 R2 R3
 .25 .25 0 0 0 1000
 CENTER OF MASS
 GLOBAL U1 U2 U3
 X 120 120 0
 Y 96 96 0
 Z 312 312 312
"""
KIP_INCH = {"units": {"force": "kip", "length": "in"}}


def test_sap2000_text_is_in_its_current_units(tmp_path):
    results = read(saved(tmp_path, SAP, "results.s2k"))
    move = row(results, "displacements", node="7", case="EQ", step="abs")
    assert (move.ux, move.ry) == pytest.approx((0.5 * INCH, 0.001))
    assert list(results["member_forces"].m3) == pytest.approx([0, -120 * KIP * INCH])
    assert {name: info.form for name, info in results.cases.items()} == {"EQ": "spectrum", "DEAD": "nonlinear"}
    assert row(results, "modes", mode=2).period == 0.75
    assert row(results, "mode_shapes", mode=2).node == "7"


def test_xml_takes_units_from_its_schema_or_the_settings(tmp_path):
    path = saved(tmp_path, XML, "tables.xml")
    with pytest.raises(InputError, match="'FX' has no unit"):
        read(path)
    reaction = row(read(path, None, KIP_INCH), "reactions", node="4@Base")
    assert (reaction.fx, reaction.fz) == pytest.approx((2 * KIP, 12_500))


def test_a_log_gives_periods_and_warnings_only_when_whole(tmp_path):
    results = read(saved(tmp_path, LOG, "run.LOG"))
    assert list(results["modes"].period) == [1.0, 0.5]
    assert "UNSTABLE" in finding(results, "program_warning").message
    with pytest.raises(InputError, match="ends before"):
        read(saved(tmp_path, LOG[:-45], "run.LOG"))


def test_an_out_file_needs_units_that_fit_the_model(tmp_path, building):
    path = saved(tmp_path, OUT, "run.OUT")
    floor = row(read(path, building, KIP_INCH), "story_masses", story="Story2")
    assert (floor.mass, floor.inertia, floor.y) == pytest.approx((0.25 * KIP / INCH, 1000 * KIP * INCH, 96 * INCH))
    with pytest.raises(InputError, match="states no units"):
        read(path, building)
    with pytest.raises(InputError, match="no floor at"):
        read(path, building, {"units": {"force": "kN", "length": "m"}})


@pytest.mark.parametrize("name", ["a.s2k", "a.xml", "a.log", "a.out", "a.xlsx"])
def test_a_damaged_file_is_read_or_refused(name, tmp_path, building):
    book = workbook(tmp_path, {"One": [line.split(",") for line in f"{OLD_BASE}W,1,2,3,0,0,0".split("\n")]})
    texts = {"a.s2k": SAP, "a.xml": XML, "a.log": LOG, "a.out": OUT}
    data, chance = texts[name].encode() if name in texts else book.read_bytes(), random.Random(name)
    refused = 0
    for trial in range(40):
        damaged = bytearray(data[: chance.randrange(len(data))] if trial % 4 == 0 else data)
        at = chance.randrange(len(damaged) + 1)
        damaged[at : at + chance.randrange(6)] = chance.choice([b"", b"\n", b" ", b'"', b"9e999", b"\xff"])
        (tmp_path / name).write_bytes(damaged)
        try:
            read(tmp_path / name, building, KIP_INCH)
        except BridgeError:
            refused += 1
    assert refused
