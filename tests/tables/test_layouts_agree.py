"""One building's closed-form results, in four programs' layouts, units and signs."""

import random

import numpy as np
import pytest

import bridge
from bridge.jobs.files import read_results
from bridge.model import BridgeError
from bridge.model.units import FOOT, INCH, KIP
from bridge.results import LAYOUTS
from tests.findings import codes
from tests.tables.helpers import row

FILES = {
    "etabs": ["etabs_layout.csv"],
    "staad": ["staad_layout.anl"],
    "risa": ["risa_layout.txt"],
    "mapped": ["mapped_layout.csv", "ram_drift_layout.csv"],
}
TABLES = ("displacements", "reactions", "member_forces", "story_drifts")


def results_of(layout, fixtures, building):
    folder = fixtures / "tables"
    return read_results([folder / name for name in FILES[layout]], building, folder / "settings.toml")


def in_order(results, table):
    keys = ["case", *LAYOUTS[table].keys]
    names = [key for key in keys if key != "station"]
    return results[table].astype(dict.fromkeys(names, str)).sort_values(keys, ignore_index=True), names


@pytest.mark.parametrize("layout", FILES)
def test_each_layout_gives_the_hand_figures(layout, fixtures, building):
    results = results_of(layout, fixtures, building)
    assert not codes(results) & {"rows_skipped", "force_signs", "table_not_used"}
    # 2.5 kip at 14 ft and 1.5 kip at 26 ft on a cantilever, toward +X; half as much toward +Y.
    base = row(results, "reactions", case="WindX", node="1@Base")
    assert (base.fx, base.my) == pytest.approx((-4 * KIP, -74 * KIP * FOOT), rel=1e-4)
    foot = row(results, "member_forces", case="WindY", member="C1@Story1", station=0)
    assert (foot.v3, foot.m2) == pytest.approx((2 * KIP, 37 * KIP * FOOT), rel=1e-4)
    assert row(results, "member_forces", case="Dead", member="C1@Story1", station=0).p == pytest.approx(-33.6 * KIP)
    beam = results["member_forces"].query("case == 'Dead' and member == 'B1@Story2'")
    assert (beam.v2.iloc[0], beam.m3.iloc[2]) == pytest.approx((-12 * KIP, 1.2 * 20**2 / 8 * KIP * FOOT), rel=1e-4)
    tip = (0.75 * 312**3 / 3 + 1.25 * 168**2 * (3 * 312 - 168) / 6) / (29_000 * 362)
    assert row(results, "displacements", case="WindY", node="3@Story2").uy == pytest.approx(tip * INCH, rel=1e-3)


@pytest.mark.parametrize("table", TABLES)
@pytest.mark.parametrize("layout", ["staad", "risa", "mapped"])
def test_layouts_agree_within_their_rounding(layout, table, fixtures, building):
    etabs, other = results_of("etabs", fixtures, building), results_of(layout, fixtures, building)
    (expected, names), (found, _) = in_order(etabs, table), in_order(other, table)
    assert found[names].equals(expected[names])
    for column in expected.select_dtypes(float):
        printed = sum(results.rounding.get(table, {}).get(column, 0) for results in (etabs, other))
        np.testing.assert_allclose(found[column], expected[column], rtol=5e-4, atol=printed, err_msg=column)


@pytest.fixture(scope="module")
def checks(fixtures):
    folder = fixtures / "tables"
    return {
        layout: bridge.check(
            folder / "building.bridge.json", [folder / n for n in names], folder / "settings.toml"
        ).checks
        for layout, names in FILES.items()
    }


@pytest.mark.parametrize("layout", ["staad", "risa", "mapped"])
def test_layouts_give_the_same_check_ratios(layout, checks):
    """The coarsest rounding is RISA's drift, to 0.001% of the height: half of that is 0.002 of the limit."""
    expected, found = checks["etabs"], checks[layout]
    assert {one.check for one in expected} >= {"drift", "overturning", "uplift", "strength"}
    assert {one.status for one in expected} == {"pass", "fail"}
    assert [(c.check, c.subject, c.title, c.status) for c in found] == [
        (c.check, c.subject, c.title, c.status) for c in expected
    ]
    for one, other in zip(found, expected, strict=True):
        assert one.ratio == pytest.approx(other.ratio, abs=0.0025 if one.check == "drift" else 0.0005), one.subject


@pytest.mark.parametrize("layout", FILES)
def test_each_layout_gives_the_hand_ratios(layout, checks):
    def ratio(check, subject, case):
        return max(c.ratio for c in checks[layout] if (c.check, c.subject) == (check, subject) and case in c.case)

    # The first floor of a cantilever with 1.25 kip at 168 in and 0.75 kip at 312 in, against h / 400.
    sway = (1.25 * 168**3 / 3 + 0.75 * 168**2 * (3 * 312 - 168) / 6) / (29_000 * 362)
    assert ratio("drift", "Story1", "WindY") == pytest.approx(sway / (168 / 400), abs=0.0025)
    # Four columns with 74 kip-ft each, against their 33.6 kip at 10 ft from the edge, with a factor of safety of 1.5.
    assert ratio("overturning", "building", "WindX") == pytest.approx(1.5 * 74 / (33.6 * 10), rel=1e-3)


@pytest.mark.parametrize("name", [name for names in FILES.values() for name in names])
def test_a_damaged_file_is_read_or_refused(name, fixtures, building, tmp_path):
    data, chance = (fixtures / "tables" / name).read_bytes(), random.Random(name)
    refused = 0
    for trial in range(25):
        damaged = bytearray(data[: chance.randrange(len(data))] if trial % 3 == 0 else data)
        for _ in range(chance.randrange(4)):
            at = chance.randrange(len(damaged) + 1)
            damaged[at : at + chance.randrange(12)] = chance.choice([b"", b"\n", b",", b"\t", b'"', b"1e999", b"max"])
        (tmp_path / name).write_bytes(damaged)
        try:
            read_results(tmp_path / name, building, fixtures / "tables" / "settings.toml")
        except BridgeError:
            refused += 1
    assert refused
