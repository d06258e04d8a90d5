"""Output files and pasted tables, against beams worked out by hand."""

import random

import numpy as np
import pytest
from pytest import approx

from bridge.jobs import files
from bridge.model import BridgeError, InputError
from bridge.model.units import FOOT, INCH, KIP
from tests.findings import codes
from tests.staad.decks import BEAM, PORTAL, deck, end_forces, listing, read

LOADED = "LOAD 1\nMEMBER LOAD\n1 UNI GY -2; 1 CON GY -9 2\nLOAD COMB 2\n1 1.5\nPERFORM ANALYSIS"
REACTIONS = "   SUPPORT REACTIONS -UNIT KN   MMS     STRUCTURE TYPE = SPACE\n JOINT  LOAD   FORCE-X"
ROW = "      1    1      1.00      2.00      3.00   7866.85-120061.421234567.89"
PAGE = "\f     MY TITLE 12.                                       -- PAGE NO.    7"


def results(folder, text, printed, model=None):
    return files.read_results(listing(folder, text, printed), model)


def test_span_forces_are_rebuilt_from_the_loads(tmp_path):
    rows = [(1, 1, 1, 0, 12, 0, 0, 0, 0), ("", "", 2, 0, 9, 0, 0, 0, 0)]
    rows += [("", 2, 1, 0, 18, 0, 0, 0, 0), ("", "", 2, 0, 13.5, 0, 0, 0, 0)]
    found = results(tmp_path, deck(BEAM, LOADED), end_forces(*rows))
    forces = found["member_forces"].query("case == '2'")
    assert list(forces.station) == [0, 1.5, 2, 2, 3, 4.5, 6]
    assert list(forces.m3 / 1.5e3) == approx([0, 15.75, 20, 20, 18, 11.25, 0])
    assert list(forces.v2 / 1.5e3) == approx([-12, -9, -8, 1, 3, 6, 9])
    assert found.rounding["member_forces"]["m3"] == approx(5)
    assert found.cases["2"].form == "combination"


def test_moments_under_a_load_that_we_lack_are_missing_rather_than_guessed(tmp_path):
    text = deck(BEAM, "LOAD 1\nWIND LOAD Z 1 TYPE 1 OPEN\nPERFORM ANALYSIS")
    found = results(tmp_path, text, end_forces((1, 1, 1, 0, 0, 6, 0, -6, 0), ("", "", 2, 0, 0, 6, 0, 6, 0)))
    moments = found["member_forces"].m2.to_numpy()
    assert list(moments[[0, -1]]) == [-6e3, -6e3]
    assert np.isnan(moments[1:-1]).all()
    assert "span_forces_unknown" in codes(found)


def test_touching_columns_page_breaks_and_overflow(tmp_path):
    after = "           2      4.00**********      0.00      0.00      0.00      0.00"
    found = results(tmp_path, deck(BEAM, LOADED), "\n".join([REACTIONS, ROW, PAGE, REACTIONS, after]))
    first, second = found["reactions"].itertuples()
    assert first[4:] == approx((1e3, -3e3, 2e3, 7866.85, -1234567.89, -120061.42))
    assert (second.node, second.case, second.fx) == ("1", "2", 4e3)
    assert np.isnan(second.fz)
    assert "values_overflow" in codes(found)


def test_story_drifts_pass_over_levels_that_are_not_stories(tmp_path):
    table = """   STORY   HEIGHT    LOAD        AVG. DISP(CM  )         DRIFT(CM  )       RATIO
           (METE)                X           Z           X           Z
     1       0.00       1      0.0000      0.0000      0.0000      0.0000 L /999999
     2       1.00       1      0.5000      0.1000      0.5000      0.1000 L /   200
     3       4.00       1      2.0000      0.4000      1.5000      0.3000 L /   200"""
    found = results(tmp_path, deck(PORTAL, "LOAD 1\nSELF X 1\nPERFORM ANALYSIS"), table)
    assert list(found["story_drifts"].ratio) == approx([0.005, 0.001])
    assert list(found["story_displacements"].centre) == approx([0.02, -0.004])
    assert "drift_at_centre" in codes(found)


def test_periods_and_participation(tmp_path):
    table = """     CALCULATED FREQUENCIES FOR LOAD CASE       1
       MODE            FREQUENCY(CYCLES/SEC)         PERIOD(SEC)
         1                       4.000                  0.25000
     MASS  PARTICIPATION FACTORS IN PERCENT
  MODE    X     Y     Z     SUMM-X   SUMM-Y   SUMM-Z
    1    10.00   0.00  80.00   10.000    0.000   80.000"""
    mode = results(tmp_path, deck(BEAM, LOADED), table)["modes"].iloc[0]
    assert (mode.period, mode.ux, mode.uy, mode.uz) == approx((0.25, 0.1, 0.8, 0))


def test_p_delta_is_only_in_repeat_load_cases_that_hold_gravity(tmp_path):
    cases = "LOAD 1 LOADTYPE DEAD\nSELF Y -1\nLOAD 2 LOADTYPE WIND\nJOINT LOAD\n2 FX 1\nLOAD 3\nREPEAT LOAD\n1 1 2 1"
    rows = [ROW.replace("    1    1", f"    1    {case}") for case in (2, 3, 4)]
    text = deck(PORTAL, cases, "LOAD COMB 4\n1 1 2 1\nPDELTA ANALYSIS")
    found = results(tmp_path, text, "\n".join([REACTIONS, *rows]))
    assert [info.second_order for info in found.cases.values()] == [False, True, False]


def test_results_after_a_select_are_incomplete(tmp_path):
    text = deck(BEAM, LOADED, "PARAMETER\nCODE AISC\nSELECT ALL\nPERFORM ANALYSIS")
    assert results(tmp_path, text, f"{REACTIONS}\n{ROW}").cases["1"].incomplete


def test_an_unknown_section_comes_from_the_property_table(tmp_path):
    table = """   MEMBER PROPERTIES. UNIT - CM
     1  ST  ISMB999           56.30      8603.00       454.00       23.40
                              22.50        24.43       573.53       64.86"""
    model = files.read(listing(tmp_path, deck(BEAM, "MEMB PROP INDIAN\n1 TA ST ISMB999", LOADED), table))
    assert (model.sections["ISMB999"].i33, model.sections["ISMB999"].as2) == approx((8603e-8, 22.5e-4))


@pytest.mark.parametrize(
    ("printed", "words"),
    [
        (" ***ERROR*** STRUCTURE IS UNSTABLE", "aborted.*UNSTABLE"),
        ("", "printed no result table"),
        (f"{REACTIONS}\n{ROW[:40]}", "damaged"),
        (f"{REACTIONS}\n       {ROW[7:]}", "whose"),
    ],
)
def test_an_output_that_cannot_be_used_is_refused(tmp_path, printed, words):
    with pytest.raises(InputError, match=words):
        results(tmp_path, deck(BEAM, LOADED), printed)


def test_an_output_that_is_cut_short_is_refused(fixtures, tmp_path):
    text = (fixtures / "tables" / "staad_layout.anl").read_text()
    (tmp_path / "run.anl").write_text(text[: text.index("\n", len(text) // 2)])
    with pytest.raises(InputError, match="cut short"):
        files.read_results(tmp_path / "run.anl")


PASTED = """\t\tHorizontal\tVertical\tHorizontal\tResultant\tRotational\t\t
Node\tL/C\tX in\tY in\tZ in\tin\trX rad\trY rad\trZ rad
2\t1 DEAD\t 0.100\t-0.200\t 0.300\t 0.374\t 0.001\t 0.002\t 0.003
\t2 SUM\t 0.150\t-0.300\t 0.450\t 0.561\t 0.002\t 0.003\t 0.005
\t\tHorizontal\tVertical\tHorizontal\tMoment\t\t
Node\tL/C\tFx kip\tFy kip\tFz kip\tMx kip-ft\tMy kip-ft\tMz kip-ft
1\t1 DEAD\t 1.000\t 2.000\t 3.000\t 4.000\t 5.000\t 6.000
Beam\tL/C\tNode\tFx kN\tFy kN\tFz kN\tMx kNm\tMy kNm\tMz kNm
1\t1 DEAD\t1\t 5.000\t 12.000\t 0.000\t 0.000\t 0.000\t 0.000
\t\t2\t-5.000\t 9.000\t 0.000\t 0.000\t 0.000\t 0.000
\tNode\tL/C\tFx kip\tFy kip\tFz kip\tMx kip-ft\tMy kip-ft\tMz kip-ft
Max Fx\t1\t2 SUM\t 1.500\t 3.000\t 4.500\t 6.000\t 7.500\t 9.000
"""


def test_pasted_tables(tmp_path):
    (tmp_path / "pasted.txt").write_text(PASTED)
    found = files.read_results(tmp_path / "pasted.txt", read(tmp_path, BEAM, LOADED))
    moved = found["displacements"].iloc[1]
    assert (moved.case, moved.node, moved.uy, moved.uz) == ("2", "2", approx(-0.45 * INCH), approx(-0.3 * INCH))
    (held,) = found["reactions"].itertuples()
    assert (held.fz, held.my) == approx((2 * KIP, -6 * KIP * FOOT))
    assert (found["member_forces"].p.min(), found["member_forces"].m3.max()) == approx((-5e3, 20e3))
    assert codes(found) == {"table_not_used"}


def test_pasted_forces_need_the_model(tmp_path):
    (tmp_path / "pasted.txt").write_text(PASTED)
    found = files.read_results(tmp_path / "pasted.txt")
    assert "member_forces" not in found
    assert {"member_length_missing", "deck_not_given"} <= codes(found)


def test_a_damaged_paste_is_read_or_refused(tmp_path):
    model, chance, refused = read(tmp_path, BEAM, LOADED), random.Random(3), 0
    for trial in range(80):
        cells = PASTED[: chance.randrange(9, len(PASTED)) if trial % 4 == 0 else None].split("\t")
        for _ in range(chance.randint(1, 3)):
            cells[chance.randrange(len(cells))] = chance.choice(["", "1e999", "7", "\n", "L/C", "Fx", "\t"])
        (tmp_path / "pasted.txt").write_text("\t".join(cells))
        try:
            files.read_results(tmp_path / "pasted.txt", model)
        except BridgeError:
            refused += 1
    assert 0 < refused < 80
