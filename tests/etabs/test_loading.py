"""Loads, patterns, cases and combinations of text models."""

import math

import numpy as np
import pytest
from pytest import approx

import bridge
from bridge.loads.code_loads import generate
from bridge.model import AreaLoad, LineLoad, NodeLoad, PointLoad, SelfWeight, StoryLoad
from bridge.model.cases import incomplete_reasons
from bridge.model.units import FOOT, MPH
from tests.etabs.decks import pattern, read_bay
from tests.findings import codes

# 240 kN on the first floor and 120 kN on the second, and nothing else, has mass.
WEIGHTS = (
    'AREALOAD "F1" "L1" TYPE "UNIFF" DIR "GRAV" LC "Dead" FVAL 10\n'
    'AREALOAD "F1" "L2" TYPE "UNIFF" DIR "GRAV" LC "Dead" FVAL 5\n'
    'MASSSOURCE "M" INCLUDEELEMENTS "No" INCLUDELOADS "Yes" ISDEFAULT "Yes"\nMASSSOURCELOAD "M" "Dead" 1'
)
RANGE = 'TOPSTORY "L2" BOTTOMSTORY "Base"'


@pytest.mark.parametrize(
    ("line", "load"),
    [
        ('POINTLOAD "1" "L1" TYPE "FORCE" FZ -2 MY 3', NodeLoad("1@L1", fz=-2e3, my=3e3)),
        ('LINELOAD "B1" "L1" TYPE "UNIFF" DIR "GRAV" FVAL 2', LineLoad("B1@L1", "z", -2e3, -2e3)),
        ('LINELOAD "B1" "L1" TYPE "UNIFF" DIR "XPROJ" FVAL 2', LineLoad("B1@L1", "x", 2e3, 2e3, projected=True)),
        (
            'LINELOAD "B1" "L1" TYPE "TRAPF" DIR "3" FSTART 1 FEND 2 RDSTART 0.25 RDEND 0.5',
            LineLoad("B1@L1", "3", 1e3, 2e3, 1.5, 3.0),
        ),
        ('LINELOAD "B1" "L1" TYPE "POINTM" DIR "1" FVAL 4 RDIST 0.5', PointLoad("B1@L1", "1", 4e3, 3.0, True)),
        ('AREALOAD "F1" "L1" TYPE "UNIFF" DIR "GRAV" FVAL 5', AreaLoad("F1@L1", "z", -5e3)),
    ],
)
def test_object_loads(tmp_path, line, load):
    assert read_bay(tmp_path, f'{line} LC "Dead"').load_cases["Dead"].loads == [load]


def test_load_sets_and_notional_patterns(tmp_path):
    model = read_bay(
        tmp_path,
        'SHELLUNIFORMLOADSET "Office" LOADPAT "Dead" VALUE 2\nAREALOAD "F1" "L1" TYPE "UNIFLOADSET" "Office"',
        'LOADPATTERN "Dead" SELFWEIGHT 1',
        'LOADPATTERN "N" TYPE "Notional" SELFWEIGHT 0 NOTIONALLOAD "Dead" NOTIONALFACTOR 0.002 NOTIONALDIR "Y"',
    )
    assert model.load_cases["N"].loads == [SelfWeight((0, 0.002, 0)), AreaLoad("F1@L1", "y", 4.0)]


def test_a_null_lines_load_goes_to_its_ends(tmp_path):
    model = read_bay(
        tmp_path,
        'LINE "L1" LINE "1" "2" 0\nLINEASSIGN "L1" "L1" SECTION "NONE"',
        'LINELOAD "L1" "L1" TYPE "TRAPF" DIR "GRAV" LC "Dead" FSTART 0 FEND 3 RDSTART 0 RDEND 1',
    )
    assert [(load.node, load.fz) for load in model.load_cases["Dead"].loads] == [("1@L1", -3e3), ("2@L1", -6e3)]


@pytest.mark.parametrize(
    "line",
    [
        'LINELOAD "B1" "L1" TYPE "TEMP" LC "Dead" T 10',
        'LINELOAD "B1" "L1" TYPE "UNIFF" DIR " " LC "Dead" FVAL 1',
        'POINTLOAD "1" "Base" TYPE "DISPLACEMENT" LC "Dead" UZ -0.01',
        'POINTLOAD "1" "L1" TYPE "FORCE" LC "Dead" FX 1 NEWKEY 2',
        'NEWLOAD "F1" "L1" LC "Dead"',
        'LOADCASE "Dead" ACCEL "UX" SF 1',
        'LOADCASE "Dead" INITCOND "Staged"',
    ],
)
def test_a_lost_load_spoils_its_case_and_what_uses_it(tmp_path, line):
    model = read_bay(tmp_path, line, pattern("Live", "Live"), 'COMBO "U" TYPE "Linear Add" LOADCASE "Dead" SF 1.4')
    assert incomplete_reasons(model, "U") and not incomplete_reasons(model, "Live")


def test_a_case_that_is_not_its_pattern_includes_it(tmp_path):
    model = read_bay(
        tmp_path,
        'LOADPATTERN "Finishes" TYPE "Super Dead" SELFWEIGHT 0\nLOADCASE "Dead" LOADPAT "Finishes" SF 0.5',
        'PDELTA METHOD "ITERATIVE" TOL 0.0001\nPDELTA LOAD "Dead" FACTOR 1.2',
    )
    case = model.load_cases["Dead"]
    assert (case.kind, case.includes) == ("dead", {"Dead (pattern)": 1, "Finishes": 0.5})
    assert [name for name, case in model.load_cases.items() if case.solved] == ["Dead"]
    assert model.assumptions.p_delta == {"Dead (pattern)": 1.2}


def test_user_coefficient_steps(tmp_path):
    """V = 0.1 x 360 kN, shared equally since 240 x 3 = 120 x 6. X+ECC turns clockwise, as in ETABS's output."""
    model = read_bay(
        tmp_path,
        WEIGHTS,
        pattern("E", "Seismic"),
        f'SEISMIC "E" "User Coefficient" DIR "X X+ECC Y+ECC" ECC 0.05 {RANGE} SHEARCOEFF 0.1 HEIGHTEXPONENT 1',
        'LOADCASE "D+E" TYPE "Linear Static"\nLOADCASE "D+E" LOADPAT "E" SF 0.3\nLOADCASE "D+E" LOADPAT "Dead" SF 1',
    )
    assert (model.combinations["E"].rule, model.combinations["E"].terms) == ("envelope", [(f"E:{n}", 1) for n in "123"])
    expected = {"E:1": (18e3, 0, 0), "E:2": (18e3, 0, -18e3 * 0.2), "E:3": (0, 18e3, 18e3 * 0.3)}
    for name, forces in expected.items():
        loads = model.load_cases[name].loads
        assert [(load.fx, load.fy, load.mz) for load in loads] == [approx(forces, abs=1e-6)] * 2
    assert model.load_cases["D+E:2"].includes == {"E:2": 0.3, "Dead": 1}


def test_typed_story_loads(tmp_path):
    model = read_bay(
        tmp_path,
        pattern("W", "Wind"),
        'WIND "W" "User Loads"\nWIND "W" USERLOAD SET 1 "L2" "D1" FY 7 MZ 2 XLOC 3 YLOC 1',
        pattern("E", "Seismic"),
        'SEISMIC "E" "USER_LOADS" ECC 0\nSEISMIC "E" USERLOAD "L1" "D1" FX 5\nSEISMIC "E" USERLOAD "Base" "D1" FX 1',
    )
    assert model.load_cases["W"].loads == [StoryLoad("L2", 0, 7e3, 2e3, "D1@L2", (3, 1))]
    assert model.load_cases["W"].direction == "Y"
    assert model.load_cases["E"].loads == [StoryLoad("L1", 5e3, diaphragm="D1@L1")]
    assert codes(model) == {"story_load_without_diaphragm"}


def test_asce_patterns_wait_for_the_generator(tmp_path):
    """Ta = 0.02 x 19.7^0.75 is on the plateau, so Cs = SDS I / R, with SDS = 2/3 x 0.9 x 1.5 on rock."""
    model = read_bay(
        tmp_path,
        WEIGHTS,
        pattern("E", "Seismic"),
        f'SEISMIC "E" "ASCE 7-16" DIR "Y" {RANGE} PERIODTYPE "APPROXIMATE" CTTYPE 3 R 5 OMEGA 2.5 CD 5 I 1.25',
        'SEISMIC "E" SITECLASS "B" Ss 1.5 S1 0.5 TL 8',
        pattern("W", "Wind"),
        f'WIND "W" "ASCE 7-16" EXPOSUREFROM "DIAPHRAGMS" {RANGE} VELOCITY 115 EXPOSURE "C" KZT 1 KD 0.85',
        'WINDEXPOSURE "W" "SET" "1" ANGLE 0\nWINDEXPOSURE "W" "SET" "2" ANGLE 90',
    )
    quake, wind = model.load_cases["E"], model.load_cases["W:2"]
    assert not quake.loads and quake.code_load.parameters["ct"] == approx(0.02 / FOOT**0.75)
    assert (wind.code_load.angle, wind.code_load.parameters["speed"]) == approx((math.pi / 2, 115 * MPH))
    generate(model)
    assert sum(load.fy for load in quake.loads) == approx(0.9 * 1.25 / 5 * 360e3)
    assert sum(load.fy for load in wind.loads) > 0 and not incomplete_reasons(model, "W")


def test_another_codes_pattern_is_incomplete_but_kept_and_written(tmp_path):
    words = 'PERIODTYPE "USER" USERT 0.4 Z 0.24 S "II" R 3'
    model = read_bay(
        tmp_path, pattern("E", "Seismic"), f'SEISMIC "E" "IS1893 2002" DIR "X-ECC" ECC 0.05 {RANGE} {words}'
    )
    assert "IS1893 2002" in incomplete_reasons(model, "E")[0]
    bridge.write(model, tmp_path / "out.e2k")
    written = " ".join((tmp_path / "out.e2k").read_text(encoding="ascii").split())
    assert f'SEISMIC "E" "IS1893 2002" DIR "X-ECC" ECC 0.05 {RANGE} {words}' in written


def test_spectra_from_points_and_from_a_file_beside_the_model(tmp_path):
    lines = (
        'FUNCTION "A" FUNCTYPE "SPECTRUM" SPECTYPE "USER"\nFUNCTION "A" TIMEVAL "0 0.4 1 0.2"',
        'FUNCTION "A" TIMEVAL "2 0.1"',
        'FUNCTION "B" FUNCTYPE "SPECTRUM" FILE "d:\\job\\site.txt" DATATYPE "T&V" HEADERLINES 1',
        'LOADCASE "R" TYPE "Response Spectrum" MODALCASE "Modal"\nLOADCASE "R" ACCEL "U2" FUNC "A" SF 9.81',
        'LOADCASE "R" MODALDAMPTYPE "Constant" CONSTDAMP 0.03\nLOADCASE "R" ECCENRATIOTYPICAL 0.05',
        'RSCASE "Old" DAMP 0.05 DIRCOMBO "SRSS" ANG 30\nRSCASE "Old" FUNC1 "B" SF1 2\nRSCASE "Old" MODECOMBO "SRSS"',
    )
    assert "site.txt" in read_bay(tmp_path, *lines).spectrum_cases["Old"].incomplete[0]
    (tmp_path / "site.txt").write_text("T Sa\n0 1\n3 0.5\n", encoding="ascii")
    model = read_bay(tmp_path, *lines)
    new, old = model.spectrum_cases["R"], model.spectrum_cases["Old"]
    assert (model.spectra["A"].periods, model.spectra["B"].values) == ([0, 1, 2], [1, 0.5])
    assert (new.excitations[0].direction, new.excitations[0].scale, new.damping, new.eccentricity) == (
        "y",
        9.81,
        0.03,
        0.05,
    )
    assert (old.modal_rule, old.angle, old.incomplete) == ("srss", approx(math.pi / 6), [])


@pytest.mark.parametrize("site", ['Ss 1.5 S1 0.6 SITECLASS "B"', "SDS 1 SD1 0.4"])
def test_a_spectrum_from_the_parameters_of_asce_7(tmp_path, site):
    """On rock, 7-10 has Fa = Fv = 1, so SDS = 1 and SD1 = 0.4."""
    case = 'LOADCASE "R" TYPE "Response Spectrum"\nLOADCASE "R" ACCEL "U1" FUNC "A" SF 9.81'
    model = read_bay(tmp_path, f'FUNCTION "A" FUNCTYPE "SPECTRUM" SPECTYPE "ASCE7-10" {site} TL 4', case)
    spectrum = model.spectra["A"]
    assert np.interp([0, 0.2, 1, 8], spectrum.periods, spectrum.values) == approx([0.4, 1, 0.4, 0.025], rel=0.005)
    assert codes(model) == {"spectrum_from_parameters"}
    assert incomplete_reasons(read_bay(tmp_path, 'FUNCTION "A" SPECTYPE "ASCE7-10" TL 4', case), "R")


SPECTRUM = (
    'FUNCTION "A" FUNCTYPE "SPECTRUM" DAMPRATIO 0.05 SPECTYPE "USER"\nFUNCTION "A" TIMEVAL "0 1 2 1"\n'
    'LOADCASE "R" TYPE "Response Spectrum" MODALCASE "Modal"\nLOADCASE "R" ACCEL "U1" FUNC "A" SF 10'
)


def test_a_spectrum_is_scaled_to_its_cases_damping(tmp_path):
    """Newmark and Hall's table has 2.03 for 2% and 1.65 for 5%."""
    model = read_bay(tmp_path, SPECTRUM, 'LOADCASE "R" MODALDAMPTYPE "Constant" CONSTDAMP 0.02')
    assert model.spectrum_cases["R"].excitations[0].scale == approx(10 * 2.03 / 1.65, rel=0.005)
    assert codes(model) == {"spectrum_damping"}


@pytest.mark.parametrize(("axis", "whole"), [("U2", False), ("U3", True)])
def test_a_spectrum_cases_level_directions_must_share_their_angle(tmp_path, axis, whole):
    """U1 has no angle. Turning U3 about Z does nothing."""
    case = read_bay(tmp_path, SPECTRUM, f'LOADCASE "R" ACCEL "{axis}" FUNC "A" SF 3 ANGLE 30').spectrum_cases["R"]
    assert (case.angle == 0 and not case.incomplete) if whole else case.incomplete


def test_what_nonlinear_cases_do_to_others_is_reported(tmp_path):
    model = read_bay(
        tmp_path,
        'LOADCASE "PD" TYPE "Nonlinear Static" INITCOND "NONE" NLGEOMTYPE "PDelta"\nLOADCASE "PD" LOADPAT "Dead" SF 1',
        'LOADCASE "Modal" TYPE "Modal - Eigen" INITCOND "PD"',
        SPECTRUM,
    )
    assert codes(model) == {"nonlinear_case", "nonlinear_geometry", "initial_stiffness"}
    assert incomplete_reasons(model, "PD") and incomplete_reasons(model, "R") and not incomplete_reasons(model, "Dead")


def test_a_combination_of_an_unsolved_case_is_incomplete(tmp_path):
    model = read_bay(
        tmp_path,
        'LOADCASE "Push" TYPE "Nonlinear Static" INITCOND "NONE" LOADCONTROL "Displacement"',
        'COMBO "A" TYPE "Linear Add"\nCOMBO "A" DESIGN "Steel" COMBOTYPE "Deflection"\nCOMBO "A" LOADCASE "Dead" SF 1',
        'COMBO "B" TYPE "Envelope"\nCOMBO "B" LOADCOMBO "A" SF 2\nCOMBO "B" LOADCASE "Push" SF 1',
    )
    assert (model.combinations["A"].purpose, model.combinations["B"].terms) == ("service", [("A", 2)])
    assert incomplete_reasons(model, "B") and not incomplete_reasons(model, "A")
