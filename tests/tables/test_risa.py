import math

import pytest

from bridge.model import Combination, InputError
from bridge.model.units import FOOT, INCH, KIP
from tests.findings import codes, finding
from tests.tables.helpers import read, row, saved, workbook

ENDS = "LC,Member Label,Member End,Axial[k],y Shear[k],z-z Moment[k-ft]\n1,C1@Story1,I,10,2,28\n,,J,{}\n"


def test_an_envelopes_bounds_change_places_with_their_sign(tmp_path):
    rows = [
        ["Node Label", "", "X [k]", "LC", "Y [k]", "LC", "Z [k]", "LC", "MX [k-ft]", "LC"],
        ["N1", "max", 1, 3, 20, 1, 5, 2, "LOCKED", ""],
        ["", "min", -2, 4, 10, 2, -3, 1, "LOCKED", ""],
        ["Totals:", "max", 1, 3, 20, 1, 5, 2],
        ["", "min", -2, 4, 10, 2, -3, 1],
    ]
    results = read(workbook(tmp_path, {"Reactions": rows, "Notes": [["Checked by", "AB"]]}))
    high, low = (row(results, "reactions", step=step) for step in ("max", "min"))
    assert (high.fx, high.fy, high.fz, low.fy) == pytest.approx((KIP, 3 * KIP, 20 * KIP, -5 * KIP))
    assert math.isnan(high.mx)
    assert results.cases["Envelope"].form == "envelope"
    assert finding(results, "table_not_used").objects == ("Notes",)
    assert "vertical_axis" in codes(results)


def test_the_largest_compression_is_our_least_axial_force(tmp_path, building):
    text = "Member,Sec,,Axial[k],LC,z-z Moment[k-ft],LC\nC1@Story1,1,max,9,1,4,2\n,,min,-1,2,-6,1\n"
    results = read(saved(tmp_path, text + ",2,max,8,1,0,2\n,,min,-2,2,0,1\n"), building)
    low = row(results, "member_forces", step="min", station=0)
    assert (low.p, low.m3) == pytest.approx((-9 * KIP, -4 * KIP * FOOT))


@pytest.mark.parametrize("end_j", ["9,2,0", "-9,-2,0"])
def test_end_forces_are_read_in_either_convention(end_j, tmp_path, building):
    forces = read(saved(tmp_path, ENDS.format(end_j)), building)["member_forces"]
    assert list(forces.station) == pytest.approx([0, 14 * FOOT])
    assert [*forces.p, *forces.v2] == pytest.approx([-10 * KIP, -9 * KIP, -2 * KIP, -2 * KIP])


def test_member_forces_need_the_models_lengths(tmp_path):
    with pytest.raises(InputError, match="Give the model"):
        read(saved(tmp_path, ENDS.format("9,2,0")))


def test_a_combinations_number_is_its_place_in_a_risa_model(tmp_path, building):
    building.source.program = "RISA-3D"
    building.combinations["1.4D"] = Combination("1.4D", [("Dead", 1.4)])
    results = read(saved(tmp_path, ENDS.format("9,2,0")), building)
    assert results.cases["1.4D"].form == "combination"


def test_z_up_results_are_not_turned(tmp_path):
    path = saved(tmp_path, "LC,Joint Label,X [mm],Y [mm],Z [mm],X Rotation [rad]\n1,N1,1,2,3,0.5\n")
    move = row(read(path, None, {"vertical": "Z"}), "displacements")
    assert (move.uy, move.uz) == pytest.approx((0.002, 0.003))


def test_drift_is_a_percentage_or_a_length_and_never_a_guess(tmp_path, building):
    text = "LC,Story,X Drift{0},Z Drift{0}\n1,Story2,0.72,-1.44\n"
    drifts = read(saved(tmp_path, text.format(" [in]")), building)["story_drifts"]
    assert dict(zip(drifts.direction, drifts.ratio, strict=True)) == pytest.approx({"X": 0.005, "Y": 0.01})
    assert building.story_heights()["Story2"] == pytest.approx(144 * INCH)
    with pytest.raises(InputError, match="ratio or a length"):
        read(saved(tmp_path, text.format("")), building)


def test_a_column_with_a_garbled_header_is_reported_missing(tmp_path):
    text = "LC,Node Label,X [k],Y [k],Zed [k],MX [k-ft],MY [k-ft],MZ [k-ft]\n1,N1,1,2,3,4,5,6\n"
    results = read(saved(tmp_path, text))
    assert math.isnan(row(results, "reactions").fy)
    assert finding(results, "column_missing").objects == ("Z",)
