import pytest
from pytest import approx

import bridge
from bridge.loads import apply_loads
from bridge.loads.code_loads import generate
from bridge.loads.totals import total_forces
from bridge.model import AreaLoad, LineLoad, PointLoad, SelfWeight
from bridge.model.cases import incomplete_reasons
from bridge.model.units import FOOT, PSF, G
from bridge.settings import Settings
from tests.findings import codes
from tests.sap.decks import BAY, read, value

PATTERNS, CASES, TERMS = "LOAD PATTERN DEFINITIONS", "LOAD CASE DEFINITIONS", "CASE - STATIC 1 - LOAD ASSIGNMENTS"
BAY_WEIGHT = G * 8e3 * (0.01 * (20 + 4 * 1.5) + 0.05 * 24)  # beams, half of the columns, and the plate


def test_span_loads(tmp_path):
    model = read(
        tmp_path,
        {
            "FRAME LOADS - POINT": "Frame=F LoadPat=p Type=Moment Dir=1 DistType=AbsDist AbsDist=1 Moment=2",
            "FRAME LOADS - DISTRIBUTED": 'Frame=F LoadPat=P Dir="Gravity Proj" RelDistA=0.5 FOverLA=1 FOverLB=3',
            "FRAME LOADS - GRAVITY": "Frame=F LoadPat=P MultiplierY=0.5",
        },
    )
    assert model.load_cases["P"].loads == [
        PointLoad("F", "1", 2e3, 1.0, moment=True),
        LineLoad("F", "z", -1e3, -3e3, 2.0, projected=True),
        SelfWeight((0, 0.5, 0), ["F"], []),
    ]


def test_a_load_past_the_end_is_cut_and_reported(tmp_path):
    row = "Frame=F LoadPat=P Dir=Y DistType=AbsDist AbsDistA=0 AbsDistB=8 FOverLA=0 FOverLB=2"
    case = read(tmp_path, {"FRAME LOADS - DISTRIBUTED": row}).load_cases["P"]
    assert case.loads == [LineLoad("F", "y", 0, 1e3)] and case.incomplete


def test_a_load_to_frames_goes_past_a_shell(tmp_path):
    row = 'Area=A LoadPat=P CoordSys=GLOBAL Dir=Gravity UnifLoad=2 DistType="One way"'
    loads = read(tmp_path, {"AREA LOADS - UNIFORM TO FRAME": row}, BAY).load_cases["P"].loads
    assert {load.member: load.w1 for load in loads} == approx({"bc": -6e3, "da": -6e3})


def test_surface_pressure_acts_into_its_face(tmp_path):
    model = read(
        tmp_path, {"AREA LOADS - SURFACE PRESSURE": "Area=A LoadPat=P Face=Top Pressure=2 JtPattern=None"}, BAY
    )
    assert model.load_cases["P"].loads == [AreaLoad("A", "3", -2e3)]


def test_a_lost_load_spoils_only_what_uses_it(tmp_path):
    model = read(
        tmp_path,
        {
            PATTERNS: "| LoadPat=T DesignType=Temperature",
            "FRAME LOADS - TEMPERATURE": "Frame=F LoadPat=T Temp=30",
            "COMBINATION DEFINITIONS": "ComboName=C ComboType=Envelope CaseName=P | ComboName=C CaseName=T",
        },
    )
    assert [bool(incomplete_reasons(model, name)) for name in "PTC"] == [False, True, True]


def test_a_case_that_is_not_its_pattern_and_a_notional_pattern(tmp_path):
    model = read(
        tmp_path,
        {
            PATTERNS: '| LoadPat=N DesignType=Notional NotBasePat=P NotRatio=0.002 NotDir="Global Y"',
            "JOINT LOADS - FORCE": "Joint=2 LoadPat=P F3=-10",
            CASES: "Case=P Type=LinStatic",
            TERMS: "Case=P LoadName=P LoadSF=1.5 | Case=P LoadName=N LoadSF=1",
        },
    )
    assert model.load_cases["P"].includes == {"P (pattern)": 1.5, "N": 1.0}
    assert model.load_cases["N"].loads[0].fy == approx(20)


@pytest.mark.parametrize(
    ("table", "row", "weight"),
    [
        ("FRAME LOADS - GRAVITY", "Frame=ab MultiplierZ=-1", 6 * 0.01 * 80e3),
        ("FRAME LOADS - DISTRIBUTED", "Frame=ab Dir=2 FOverLA=-2 FOverLB=-2", 12e3),
        ("FRAME LOADS - DISTRIBUTED", 'Frame=rise Dir="Gravity Projected" FOverLA=2 FOverLB=2', 8e3),
        ("FRAME LOADS - POINT", "Frame=rise Dir=2 RelDist=0.5 Force=-5", 4e3),
        ("AREA LOADS - SURFACE PRESSURE", "Area=A Face=Top Pressure=2", 48e3),
    ],
)
def test_a_notional_pattern_is_its_share_of_every_downward_load(tmp_path, table, row, weight):
    """The brace rises 3 m in 4 m."""
    changes = {
        "CONNECTIVITY - FRAME": "| Frame=rise JointI=a0 JointJ=d",
        "FRAME SECTION ASSIGNMENTS": "| Frame=rise AnalSect=S",
        PATTERNS: '| LoadPat=N DesignType=Notional NotBasePat=P NotRatio=0.002 NotDir="Global X"',
        table: f"LoadPat=P {row}",
    }
    assert total_forces(read(tmp_path, changes, BAY), ["N"])["N"] == approx([0.002 * weight, 0, 0])


SECOND_ORDER = {
    CASES: "Case=PD Type=NonStatic InitialCond=Zero | Case=P Type=LinStatic InitialCond=PD",
    TERMS: "Case=PD LoadName=P LoadSF=1.2 | Case=P LoadName=P LoadSF=1",
    "CASE - STATIC 4 - NONLINEAR PARAMETERS": "Case=PD GeoNonLin=P-Delta",
}


def test_p_delta_is_the_state_that_linear_cases_start_from(tmp_path):
    model = read(tmp_path, SECOND_ORDER)
    assert model.assumptions.p_delta == {"P": 1.2} and not incomplete_reasons(model, "P")
    alone = read(tmp_path, SECOND_ORDER | {CASES: "Case=PD Type=NonStatic | Case=P Type=LinStatic"})
    assert not alone.assumptions.p_delta and incomplete_reasons(alone, "PD")


@pytest.mark.parametrize(("kind", "only"), [("NonStatic", "tension"), ("LinStatic", None)])
def test_limits_act_only_with_nonlinear_cases(tmp_path, kind, only):
    limits = {"FRAME TENSION AND COMPRESSION LIMITS": "Frame=F TensLimit=No CompLimit=Yes Compression=0"}
    model = read(tmp_path, limits | {CASES: f"Case=P Type={kind}", TERMS: "Case=P LoadName=P"})
    assert model.members["F"].only == only and ("limits_idle" in codes(model.findings)) == (not only)


def test_a_spectrum_is_scaled_to_its_cases_damping(tmp_path):
    model = read(
        tmp_path,
        {
            CASES: "Case=RS Type=LinRespSpec",
            "FUNCTION - RESPONSE SPECTRUM - IBC": "Name=F Period=0 Accel=1 FuncDamp=0.05 | Name=F Period=2 Accel=1",
            "CASE - RESPONSE SPECTRUM 1 - GENERAL": "Case=RS ModalCombo=CQC ConstDamp=0.02",
            "CASE - RESPONSE SPECTRUM 2 - LOAD ASSIGNMENTS": "Case=RS LoadName=U2 Function=F TransAccSF=10",
        },
    )
    (excitation,) = model.spectrum_cases["RS"].excitations
    assert (excitation.direction, excitation.scale) == ("y", approx(10 * 2.03 / 1.65, rel=0.005))


@pytest.mark.parametrize("source", ["A", "B"])
def test_a_spectrum_case_on_another_mass_source_is_incomplete(tmp_path, source):
    tables = {
        CASES: f"Case=PD Type=NonStatic MassSource={source} | Case=M Type=LinModal InitialCond=PD"
        "| Case=RS Type=LinRespSpec ModalCase=M | Case=P Type=LinStatic InitialCond=PD",
        "MASS SOURCE": "MassSource=A IsDefault=Yes | MassSource=B Loads=Yes IsDefault=No LoadPat=P Multiplier=1",
        "FUNCTION - RESPONSE SPECTRUM - USER": "Name=F Period=0 Accel=1 | Name=F Period=2 Accel=1",
        "CASE - RESPONSE SPECTRUM 1 - GENERAL": "Case=RS",
        "CASE - RESPONSE SPECTRUM 2 - LOAD ASSIGNMENTS": "Case=RS LoadName=U2 Function=F TransAccSF=10",
    }
    assert bool(incomplete_reasons(read(tmp_path, SECOND_ORDER | tables), "RS")) == (source == "B")


def story_load(tmp_path, table, row):
    model = read(tmp_path, {table: f"LoadPat=P {row}"}, BAY)
    generate(model)
    return model, model.load_cases["P"]


def test_user_coefficient(tmp_path):
    _, case = story_load(tmp_path, "AUTO SEISMIC - USER COEFFICIENT", "Dir=Y PercentEcc=0.05 C=0.1 K=1")
    assert (case.loads[0].fy, case.loads[0].mz) == approx((0.1 * BAY_WEIGHT, 0.1 * BAY_WEIGHT * 0.05 * 6))


def test_asce_7_seismic(tmp_path):
    row = 'Dir=X PeriodCalc=User UserT=1 CtAndX="0.028(ft), 0.8" R=4 I=1 S1=0.3 TL=8 SDS=0.6 SD1=0.4'
    model, case = story_load(tmp_path, "AUTO SEISMIC - IBC2012", row)
    assert (case.code_load.code, case.code_load.parameters["ct"]) == ("ASCE 7-10", approx(0.028 / FOOT**0.8))
    assert case.loads[0].fx == approx(0.4 / (1 * 4) * BAY_WEIGHT) and not incomplete_reasons(model, "P")


WIND = "ExposeFrom=Diaphragms Angle=0 WindwardCp=0.8 LeewardCp=0.5 WindSpeed=100 Exposure=C Kd=0.85 GustFactor=0.85"


def test_asce_7_wind(tmp_path):
    _, case = story_load(tmp_path, "AUTO WIND - ASCE7-10", f"{WIND} ASCECase=1")
    q = 0.00256 * 0.85 * 0.85 * 100**2 * PSF
    assert case.loads[0].fx == approx(q * 0.85 * 1.3 * 4 * 1.5, rel=0.005)


def test_all_wind_cases_are_steps(tmp_path):
    model = read(tmp_path, {"AUTO WIND - ASCE 7-16": f"LoadPat=P {WIND} ASCECase=All"}, BAY)
    assert [name for name, _ in model.combinations["P"].terms] == [f"P:{step}" for step in range(1, 13)]


@pytest.mark.parametrize(
    "changes",
    [
        {"AUTO SEISMIC - EUROCODE8 2004": "LoadPat=P Dir=X Ag=0.3"},
        {"AUTO WIND - ASCE7-10": f"LoadPat=P {WIND.replace('Diaphragms', 'Areas')}"},
        {"AUTO WIND - ASCE7-10": f"LoadPat=P {WIND} UserZ=Yes MinZ=1 MaxZ=3"},
        {PATTERNS: 'LoadPat=P AutoLoad="ASCE 7-16"'},
    ],
)
def test_automatic_loads_that_we_cannot_make_are_incomplete(tmp_path, changes):
    model = read(tmp_path, changes, BAY)
    apply_loads(model, Settings())
    assert incomplete_reasons(model, "P") and not model.load_cases["P"].loads


def test_typed_story_loads(tmp_path):
    model = read(tmp_path, {"AUTO WIND - USER": "LoadPat=P Diaphragm=d FX=5 FY=0 MZ=2 X=3 Y=1"}, BAY)
    results = bridge.analyze(model)
    assert [value(results, "base_reactions", key) for key in ("fx", "mz")] == approx([-5e3, 3e3])


def test_the_words_of_version_11(tmp_path):
    changes = {
        PATTERNS: "",
        CASES: "LoadCase=P DesignType=DEAD SelfWtMult=1",
        "ANALYSIS CASE DEFINITIONS": "Case=P Type=LinStatic",
        TERMS: 'Case=P LoadType="Load case" LoadName=P LoadSF=1',
        "MASSES 1 - MASS SOURCE": "MassFrom=Loads LoadCase=P Multiplier=0.5",
    }
    model = read(tmp_path, changes)
    assert (model.load_cases["P"].kind, model.mass_source.cases, model.mass_source.elements) == (
        "dead",
        {"P": 0.5},
        False,
    )
