import math

import numpy as np
import pytest
from pytest import approx

from bridge.analysis import run
from bridge.asce7 import seismic
from bridge.asce7.editions import EDITIONS
from bridge.asce7.limits import torsional_amplification
from bridge.loads.spectrum_cases import design_spectrum
from bridge.model import LoadCase, NodeLoad, SelfWeight, SolverError
from bridge.model.units import FOOT, KIP
from bridge.settings import settings_from
from tests.findings import codes
from tests.loads.buildings import block, column, loaded, working

STRONG = {"sds": 1.0, "sd1": 0.6, "s1": 0.5, "tl": "8 s", "r": 8, "cd": 5.5, "system": "steel moment frame"}


def site(edition="7-16", risk="II", **given):
    return seismic.site_of(EDITIONS[f"ASCE {edition}"], settings_from({"seismic": given}).seismic, risk)


@pytest.mark.parametrize(
    ("edition", "site_class", "fa", "fv"),
    [("7-10", "C", 1.16, 1.65), ("7-16", "C", 1.26, 1.5), ("7-16", "B", 0.9, 0.8), ("7-16", "D", 1.32, 2.3)],
)
def test_site_coefficients_are_interpolated(edition, site_class, fa, fv):
    found = site(edition, ss=0.6, s1=0.15, site_class=site_class)
    assert (found.sds, found.sd1) == approx((2 / 3 * fa * 0.6, 2 / 3 * fv * 0.15))


@pytest.mark.parametrize(
    ("sds", "sd1", "s1", "risk", "category"),
    [
        (0.166, 0.066, 0.05, "IV", "A"),
        (0.167, 0.05, 0.05, "II", "B"),
        (0.167, 0.05, 0.05, "IV", "C"),
        (0.3, 0.133, 0.1, "III", "C"),
        (0.5, 0.1, 0.1, "I", "D"),
        (1.2, 0.8, 0.75, "II", "E"),
        (1.2, 0.8, 0.75, "IV", "F"),
    ],
)
def test_design_categories(sds, sd1, s1, risk, category):
    assert site(risk=risk, sds=sds, sd1=sd1, s1=s1).category == category


@pytest.mark.parametrize(
    ("s1", "r", "period", "for_drift", "cs"),
    [
        (0.5, 8, 0.3, False, 1 / 8),
        (0.5, 8, 1.2, False, 0.6 / 1.2 / 8),
        (0.5, 1, 5.0, False, 0.6 * 4 / 25),
        (0.5, 8, 3.0, False, 0.044),
        (0.5, 8, 3.0, True, 0.6 / 3 / 8),
        (0.8, 8, 3.0, True, 0.5 * 0.8 / 8),
    ],
)
def test_every_bound_on_cs(s1, r, period, for_drift, cs):
    steps = seismic.response_coefficient(site(sds=1.0, sd1=0.6, s1=s1, tl="4 s"), r, period, for_drift)
    assert steps[-1].value == approx(cs)


def test_ax_keeps_its_bounds():
    assert [torsional_amplification(d, 1.0) for d in (1.1, 1.44, 3.0)] == approx([1.0, 1.44, 3.0])


def test_soft_ground_in_7_16_asks_for_a_study_and_takes_its_exception():
    found = site(ss=1.5, s1=0.4, site_class="D")
    assert "hazard analysis" in found.study
    assert seismic.response_coefficient(found, 5, 1.5)[-1].value == approx(1.5 * (2 / 3 * 1.9 * 0.4) / 1.5 / 5)
    assert not site("7-10", ss=1.5, s1=0.4, site_class="D").study


def test_the_design_spectrum_follows_its_four_branches():
    spectrum = design_spectrum(site(sds=1.0, sd1=0.6, s1=0.5, tl="4 s"))
    found = np.interp([0, 0.06, 0.4, 1.3, 7], spectrum.periods, spectrum.values)
    assert found == approx([0.4, 0.7, 1.0, 0.6 / 1.3, 2.4 / 49], rel=0.005)


def test_drift_has_its_own_forces_when_the_period_is_capped():
    given = {"sds": 0.3, "sd1": 0.12, "r": 3, "cd": 3, "system": "other", "period": "1.2 s"}
    model = loaded(block([0, 15, 30], 60, 40, [0, 500, 500]), seismic=given)
    capped = 1.66 * 0.02 * 30**0.75
    assert [model.load_cases[name].purpose for name in ("GEN_EXP", "GEN_EXPD")] == ["strength", "service"]
    assert working(model, "GEN_EXD")["V"] / working(model, "GEN_EX")["V"] == approx(capped / 1.2)
    assert {"Cd": 3, "Ie": 1, "rho": 1, "SDC": "B", "SDS": 0.3}.items() <= working(model, "GEN_EYND").items()


def test_each_direction_may_have_its_own_system():
    given = {"sds": 0.3, "sd1": 0.12, "r": 3, "period": "0.2 s", "y": {"r": 6}}
    model = loaded(block([0, 15], 60, 40, [0, 500]), seismic=given)
    assert column(model, "GEN_EX", "fx") == approx(2 * column(model, "GEN_EY", "fy"))


def test_a_failed_analysis_leaves_the_approximate_period_and_says_so():
    def broken(model, **options):
        raise SolverError("OpenSees is missing")

    model = loaded(block([0, 15, 30], 60, 40, [0, 500, 500]), broken, seismic=STRONG)
    assert working(model, "GEN_EX")["T"] == approx(0.028 * 30**0.8)
    assert "loads_without_analysis" in codes(model)
    assert model.load_cases["GEN_EXP"].incomplete


@pytest.mark.parametrize(("dead", "stated", "incomplete"), [(800, None, True), (500, None, False), (800, {}, False)])
def test_a_seismic_weight_well_below_the_dead_load_is_no_basis_for_a_pass(dead, stated, incomplete):
    model = block([0, 15], 60, 40, [0, 500])
    model.load_cases["D"] = LoadCase("D", "dead", [NodeLoad("0,0,4.572", fz=-dead * KIP)])
    loaded(model, seismic={"sds": 0.1, "sd1": 0.05}, analysis={"mass": stated})
    assert bool(model.load_cases["GEN_EXP"].incomplete) == incomplete


def test_a_files_mass_source_that_holds_self_weight_twice_is_pointed_out():
    model = block([0, 15], 60, 40, [0, 500])
    model.load_cases["D"] = LoadCase("D", "dead", [SelfWeight()])
    model.mass_source.cases = {"D": 1.0}
    assert "self_weight_twice_in_mass" in codes(loaded(model, seismic={"sds": 0.1, "sd1": 0.05}))


def shear_building(x_ft=60, y_ft=40):
    """One story whose beams are rigid: each column has a stiffness of 12 E I / h³."""
    model = block([0, 20], x_ft, y_ft, [0, 4000])
    model.assumptions.shear_deformation = False
    for member in model.members.values():
        stiff = 1e5 if member.role == "beam" else 1.0
        member.modifiers = type(member.modifiers)(area=1e5, i33=stiff, j=1e-6)
    return model


def lopsided_building():
    """Its centre of mass is 35 ft off the middle of a 100 ft face, and accidental torsion adds 5 ft."""
    model = shear_building(10, 100)
    for node in model.nodes.values():
        node.mass = {dof: mass * (1.7 if node.y else 0.3) for dof, mass in node.mass.items()}
    return model


LOPSIDED_AX = ((1 + (35 + 5) * 50 / (50**2 + 5**2)) / 1.2) ** 2


def test_the_period_comes_from_the_modal_run():
    model = loaded(shear_building(), run, seismic=STRONG)
    mass = sum(node.mass.get("ux", 0) for node in model.nodes.values())
    assert working(model, "GEN_EX")["T1"] == approx(2 * math.pi * math.sqrt(mass / (48 * 4e8 / 6.096**3)), rel=1e-3)


def test_accidental_torsion_is_amplified_in_a_building_that_twists():
    model = loaded(lopsided_building(), run, seismic=STRONG)
    torque = column(model, "GEN_EXP", "fx") * 0.05 * 100 * FOOT
    assert column(model, "GEN_EXP", "mz") == approx(torque * LOPSIDED_AX, rel=1e-3)


def test_a_long_period_building_may_not_use_the_static_procedure_alone():
    given = STRONG | {"period": "2.5 s"}
    model = loaded(block([0, 60, 120, 180, 240], 60, 60, [0, 500, 500, 500, 500]), run, seismic=given)
    assert "procedure_not_permitted" in codes(model)
    assert "3.5 Ts" in model.load_cases["GEN_EXP"].incomplete[0]


@pytest.mark.parametrize(("edition", "share"), [("ASCE 7-10", 0.85), ("ASCE 7-16", 1.0)])
def test_the_spectrum_is_scaled_to_the_static_base_shear(edition, share):
    given = STRONG | {"sd1": 0.3, "spectrum": True}
    model = loaded(shear_building(), run, code={"loads": edition}, seismic=given)
    reactions = run(model, cases=["GEN_RSX"], tables=["base_reactions"])["base_reactions"]
    assert reactions["fx"].abs().max() == approx(share * working(model, "GEN_EX")["V"], rel=1e-6)
    assert model.spectrum_cases["GEN_RSXD"].purpose == "service"


def test_extreme_torsion_sets_rho_and_amplifies_the_spectrum_cases_too():
    model = loaded(lopsided_building(), run, seismic=STRONG | {"spectrum": True, "rho": 1.0})
    assert model.spectrum_cases["GEN_RSX"].eccentricity == approx(0.05 * LOPSIDED_AX, rel=1e-3)
    assert "rho = 1.3" in model.load_cases["GEN_EXP"].incomplete[0]
