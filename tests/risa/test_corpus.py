"""Files that RISA-3D wrote, and other programs' real models written for it."""

import math
import re

import numpy as np
import pytest
from pytest import approx

import bridge
from bridge.analysis import run
from bridge.jobs.prepare import prepare
from bridge.model.units import KIP
from bridge.settings import Settings
from tests.findings import codes
from tests.risa.files import blocks_of, difference, rewritten

TABLES = {"NODE_LOADS": 2, "POINT_LOADS": 3, "DIRECT_DISTRIBUTED_LOADS": 5}


@pytest.mark.parametrize(
    ("name", "counts"),
    [
        ("v15_antenna_mount", (39, 19, 1, 14, 97)),
        ("v20_steel_bridge", (96, 87, 4, 6, 7)),
        ("v21_two_members", (3, 2, 0, 0, 0)),
    ],
)
def test_real_models_are_read_whole(name, counts, corpus):
    model = bridge.read(corpus / "risa" / f"{name}.r3d")
    assert (
        tuple(model.counts()[key] for key in ("nodes", "members", "supports", "load_cases", "combinations")) == counts
    )
    assert not model.incomplete and not any(case.incomplete for case in model.load_cases.values())
    assert ("section_unknown" in codes(model.findings)) == name.startswith("v21")


def sums_over_rows(path, feet, klf, kcf):
    """Kips along RISA's axes for each case. The arguments are the file's units of length, line load and density."""
    rows = {name: own for name, (_, own) in blocks_of(path).items()}
    points = [[float(field) * feet for field in row[1:4]] for row in rows["NODES"]]
    lengths, weight = [], 0.0
    for row in rows[".MEMBERS_MAIN_DATA"]:
        lengths.append(math.dist(points[int(row[3]) - 1], points[int(row[4]) - 1]))
        family = {"0": ".GENERAL", "1": ".HR_STEEL"}[row[10]]
        listed = (shape[4] for shape in rows["SHAPES_LIST"] if shape[0] == row[2])
        area = next(listed) if row[7] == "-1" else rows[f"{family}_SECTION_SETS"][int(row[7])][8]
        weight += float(area) / 144 * lengths[-1] * float(rows[f"{family}_MATERIAL"][int(row[11])][5]) * kcf
    totals = {}
    for case in rows["BASIC_LOAD_CASES"]:
        total = totals[case[0]] = weight * np.array(case[9:12], float)
        for table, count in TABLES.items():
            for row in (rows[table].pop(0) for _ in range(int(case[count]))):
                size = float(row[2])
                if table == "DIRECT_DISTRIBUTED_LOADS":
                    length = lengths[int(row[0]) - 1]
                    start, end = (-at / 100 * length if at < 0 else at * feet for at in map(float, row[4:6]))
                    size = (size + float(row[3])) / 2 * klf * (end - start)
                total[int(row[1]) - 88] += size
    return totals


@pytest.mark.parametrize(
    ("name", "units"), [("v15_antenna_mount", (1, 1, 1)), ("v20_steel_bridge", (1 / 12, 1e-3, 1e-3))]
)
def test_reactions_balance_a_sum_over_the_files_rows(name, units, corpus):
    path = corpus / "risa" / f"{name}.r3d"
    held = run(bridge.read(path), tables=["reactions"])["reactions"].groupby("case", observed=True)[["fx", "fy", "fz"]]
    for case, (x, y, z) in sums_over_rows(path, *units).items():
        assert -held.sum().loc[case].to_numpy() / KIP == approx([x, -z, y], abs=1e-5 * math.hypot(x, y, z) + 1e-9), case


def layout(row):
    """Each field as a label's width, or as a whole number, a real or an exponent."""
    return [
        len(f) if f[0] == '"' else re.sub(r"^-?\d+(\.\d{6,})?(e?).*", lambda m: f"{bool(m[1])}{m[2]}", f) for f in row
    ]


def test_written_blocks_are_laid_out_as_the_real_files_are(corpus, fixtures, tmp_path):
    model = bridge.read(fixtures / "etabs" / "steel_office.e2k")
    prepare(model, Settings())
    next(iter(model.load_cases.values())).loads.append(bridge.model.PointLoad(next(iter(model.members)), "x", 1e3, 1.0))
    bridge.write(model, tmp_path / "office.r3d")
    ours, real = blocks_of(tmp_path / "office.r3d"), blocks_of(corpus / "risa" / "v15_antenna_mount.r3d")
    assert list(ours) == [name for name in real if name in ours]
    assert {*TABLES, "SHAPES_LIST", "LOAD_COMBINATIONS", ".GENERAL_SECTION_SETS", ".HR_STEEL_MATERIAL"} < set(ours)
    for name, (count, rows) in ours.items():
        assert count == (None if real[name][0] is None else len(rows)), name
        if name != "..MODEL_TITLE":
            assert all(layout(row) == layout(real[name][1][0]) for row in rows), name
    for name in ("VERSION_NUMBER", "UNITS", "LABEL_LENGTHS", ".SOLUTION_PARAMETERS"):
        assert ours[name] == real[name]


def test_a_written_shape_has_the_figures_that_risa_lists(corpus, tmp_path):
    path = corpus / "risa" / "v21_two_members.r3d"
    rewritten(bridge.read(path, {"sections": {"2X1X2": "W10X33", "2X2X2": "W10X33"}}), tmp_path)
    (ours,), real = blocks_of(tmp_path / "written.r3d")["SHAPES_LIST"][1], blocks_of(path)["SHAPES_LIST"][1][1]
    assert ours[:4] == real[:4]
    assert np.array(ours[4:21], float) == approx(np.array(real[4:21], float), rel=0.02)


@pytest.mark.parametrize(
    ("pattern", "cause"),
    [
        ("risa/v15_*.r3d", ""),
        ("etabs/models/v9_small_3d_rc.$et", ""),
        ("etabs/models/v9_pushover_hinges.e2k", ""),
        ("etabs/models/v19_deck_cft.$et", "plates_as_lattice"),
        ("staad/*/*/rc_3storey_diaphragm_drift_v22.std", ""),
        ("staad/*/steel_2storey_japanese.std", "shear_areas_not_written"),
        ("ifc/an_axisvm_steel_frame.ifc", ""),
        ("ifc/an_portal_results_inch.ifc", ""),
    ],
)
def test_real_models_move_the_same_or_a_finding_says_why(pattern, cause, corpus, tmp_path):
    model = bridge.read(next(corpus.glob(pattern)))
    prepare(model, Settings())
    again, found = rewritten(model, tmp_path)
    assert difference(model, again) < (0.03 if cause else 0.005)
    assert not cause or cause in found
