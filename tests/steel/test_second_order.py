"""Our own run by the direct analysis method, and B1 and B2 on first-order results."""

import math
from itertools import pairwise, product

import pytest
from pytest import approx

import bridge
from bridge.model import Excitation, Spectrum, SpectrumCase
from bridge.model.units import KIP
from tests.findings import codes
from tests.steel.helpers import BRACED, checks, exact_moment, flagpole, review, working


def strength(*args, **options):
    return {check.subject: check for check in bridge.check(*args, **options).checks if check.check == "strength"}


@pytest.mark.parametrize(("method", "load"), [("LRFD", 80), ("ASD", 50)])
@pytest.mark.parametrize("ours", [True, False])
def test_sway_moment_of_a_cantilever_is_near_the_exact_one(method, load, ours):
    model = flagpole(load)
    results = None if ours else bridge.analyze(model)
    found = working(checks(model, results, code={"method": method}, steel=BRACED)["C1"])
    exact = exact_moment(load, 1.0, 80 / load)
    assert found["Analysis"] == ("direct analysis" if ours else "B1 and B2")
    assert 0.995 * exact <= found["Mr33"] <= (1.005 if ours else 1.06) * exact  # RM = 0.85 is a lower bound


def test_notional_load_acts_with_gravity_alone():
    found = working(checks(flagpole(80, wind=0), steel=BRACED | {"b1": 1.0})["C1"])
    assert found["Mr33"] == approx(exact_moment(80, 0.002 * 80), rel=0.005)
    assert "0.002" in found["Notional load"]


@pytest.mark.parametrize("ours", [True, False])
def test_a_frame_that_buckles_fails_and_passes_no_member(ours):
    model = flagpole(400, wind=0.01)
    found = checks(model, None if ours else bridge.analyze(model), steel=BRACED)
    assert (found["building"].status, found["building"].case) == ("fail", "U")
    assert found["C1"].status != "pass"


def test_reduced_stiffness_does_not_lower_spectrum_forces():
    model = flagpole(0.001, wind=0)
    next(node for node in model.nodes.values() if node.z).mass = {"ux": 20_000.0}
    model.spectra["S"] = Spectrum("S", [0.1, 1, 2, 4], [1, 1, 0.5, 0.25])
    model.spectrum_cases["E"] = SpectrumCase("E", [Excitation("x", "S", 1.0)])
    model.combinations["U"].terms.append(("E", 1.0))
    nominal = bridge.analyze(model, cases=["E"])["member_forces"]["m3"].abs().max()
    assert checks(model, steel=BRACED)["C1"].demand == approx(nominal, rel=0.005)


def test_the_chevron_frames_braces_carry_the_published_force(fixtures):
    model = bridge.read(fixtures / "chevron.bridge.json")
    model.combinations["W"] = bridge.model.Combination("W", [("Wind", 1.0)])
    found = checks(model)
    assert [found[name].demand / KIP for name in ("DR1", "CR1")] == approx([119.7, 540.0], rel=0.005)
    assert (found["DR1"].title, found["DL1"].title) == ("flexural buckling", "tensile yielding")


def office():
    """Four stories of 60 by 50 ft: moment frames along X, braces along Y, and leaning columns between."""
    b = bridge.Builder(length="ft", force="kip")
    levels = ["Base", *(b.story(f"S{n}", 13) for n in range(1, 5))]
    xs, ys = (0, 30, 60), (0, 25, 50)
    for x, y in product(xs, ys):
        b.support((x, y, "Base"), "pinned" if y == 25 else "fixed")
    for below, level in pairwise(levels):
        for x, y in product(xs, ys):
            b.member((x, y, below), (x, y, level), "W12X72", name=f"C{x}-{y}-{level}")
        for (x0, x1), y in product(pairwise(xs), ys):
            b.member((x0, y, level), (x1, y, level), "W21X62", pinned="both" if y == 25 else "")
        for x, (y0, y1) in product(xs, pairwise(ys)):
            b.member((x, y0, level), (x, y1, level), "W21X50", pinned="both")
        for x in (0, 60):
            b.member((x, 0, below), (x, 25, level), "HSS6X6X3/8", "A500 Gr.C", pinned="both")
        b.area([(0, 0, level), (60, 0, level), (60, 50, level), (0, 50, level)])
        b.diaphragm(level)
    return b.build()


def office_settings(method="LRFD", **gravity):
    wind = {f"S{n}": "15 kip" for n in range(1, 5)}
    return {
        "code": {"method": method},
        "gravity": {"superimposed_dead": "70 psf", "live": "80 psf", "roof_live": "20 psf", **gravity},
        "lateral": [{"name": "WX", "kind": "wind", "fx": wind}, {"name": "WY", "kind": "wind", "fy": wind}],
    }


@pytest.mark.parametrize("method", ["LRFD", "ASD"])
def test_first_order_results_and_our_run_agree(method):
    settings = office_settings(method)
    ours = strength(office(), settings=settings)
    theirs = strength(office(), bridge.analyze(office(), settings), settings)
    assert {check.status for check in (*ours.values(), *theirs.values())} == {"pass"}
    assert max(working(check).get("B2", 1) for check in theirs.values()) > 1.1
    # Eq. H1-1 jumps at Pr/Pc = 0.2, so no tolerance can hold for a member that sits on that value.
    steps = {name: working(check) for name, check in theirs.items()}
    apart = [name for name, check in theirs.items() if check.ratio != approx(ours[name].ratio, rel=0.03)]
    assert all(steps[name]["Pr"] == approx(0.2 * steps[name]["Pc"], rel=0.01) for name in apart)
    assert all(theirs[name].ratio > ours[name].ratio for name in apart)


def test_combinations_alone_borrow_their_sway_from_opensees():
    model = flagpole(80)
    found = review(model, bridge.analyze(model, cases=["U"], tables=["member_forces"]), steel=BRACED)
    assert working(found.checks[0])["Mr33"] == approx(exact_moment(80, 1.0), rel=0.06)
    assert "sway_from_opensees" in codes(found)


def test_live_load_is_reduced_on_a_column():
    full, reduced = (
        strength(office(), settings=office_settings(reduce_live=way))["C30-25-S1"] for way in (False, True)
    )
    share = 0.25 + 15 / math.sqrt(4 * 3 * 750)
    assert working(reduced)["L/Lo"] == approx(share, rel=1e-3)
    assert working(full)["Pr"] - working(reduced)["Pr"] == approx(1.6 * 0.08 * 3 * 750 * (1 - share) * KIP, rel=0.02)


def test_etabs_tables_and_our_run_agree(corpus):
    book = corpus / "etabs/pairs/v22_steel_3story_all_tables/model_and_results.xlsx"
    ours, theirs = strength(book), strength(book, book)
    assert len(ours) == 69
    assert [check.ratio for check in theirs.values()] == approx([check.ratio for check in ours.values()], rel=0.03)


def test_staads_own_code_check_is_met(corpus):
    output = corpus / "staad/retyped_not_byte_exact/steel_2storey_us_v2025_excerpt.anl"
    assert strength(output, output, {"steel": {"b2": 1.0}})["101"].ratio == approx(1.071, rel=0.005)  # first-order


def test_staads_forces_and_our_run_agree(corpus):
    output = corpus / "staad/retyped_not_byte_exact/steel_2storey_us_v2025_excerpt.anl"
    model = bridge.read(output)
    assert strength(model)["building"].status == "fail"  # along Z its columns are bare cantilevers
    first_order = bridge.analyze(model), bridge.read_results(output, model=model)
    ours, theirs = (checks(model, results, ["104"], steel={"b2": 1.0}) for results in first_order)
    assert "large_b2" in codes(review(model, first_order[1], ["104"]))
    printed = [name for name, check in theirs.items() if check.ratio]
    assert len(printed) == 6
    assert [theirs[name].ratio for name in printed] == approx([ours[name].ratio for name in printed], rel=0.03)
