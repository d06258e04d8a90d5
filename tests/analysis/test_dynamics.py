"""Modes and spectra of shear buildings, whose answers are known."""

import math

import numpy as np
import pytest
from pytest import approx

from bridge import model as m
from bridge.analysis.system import System
from bridge.model.units import G
from tests.analysis.helpers import I22, I33, SIMPLE, A, E, J, Sketch, beam, rows, shaken, tower, value
from tests.findings import codes

H, MASS = 3.0, 20_000.0
KX, KY = 48 * E * I33 / H**3, 48 * E * I22 / H**3  # of one story


def shear_periods(stiffness, stories, mass=MASS):
    order = 2 * np.arange(stories) + 1
    return math.pi / (math.sqrt(stiffness / mass) * np.sin(order * math.pi / (4 * stories + 2)))


@pytest.mark.parametrize(("stories", "asked"), [(1, 12), (3, 9), (20, 10)])
def test_any_number_of_modes(stories, asked):
    """OpenSees's eigensolver fails on the first two."""
    modes = tower(stories).run(cases=[], modes=asked)["modes"]
    turning = shear_periods(4 * KX + 9 * KY, stories, 13 * MASS)
    every = np.sort([*shear_periods(KX, stories), *shear_periods(KY, stories), *turning])[::-1]
    assert modes["period"].to_numpy() == approx(every[:asked], rel=1e-4)
    if asked >= 3 * stories:
        assert list(modes[["ux", "uy", "uz", "rz"]].sum()) == approx([1, 1, 0, 1])


def test_modes_that_share_a_period_are_all_found():
    sketch = Sketch()
    for number in range(30):
        height = H if number < 4 else H * (1 - number / 60)
        sketch.bar((number, 0, 0), (number, 0, height), m.Section("round", "general", A, I33, I33, J))
        sketch.support((number, 0, 0))
        sketch.mass((number, 0, height), ux=MASS, uy=MASS)
    modes = sketch.run(cases=[], modes=9)["modes"]
    longest = 2 * math.pi * math.sqrt(MASS * H**3 / (3 * E * I33))
    assert list(np.isclose(modes["period"], longest)) == [True] * 8 + [False]
    assert (modes["ux"][0], modes["uy"][1]) == approx((4 / 30, 4 / 30))


def test_mass_from_loads_and_vertical_modes():
    sketch = beam(**SIMPLE, added_mass=100.0)
    for x in np.arange(1, 12) / 2:
        sketch.joint((x, 0, 0))
    sketch.line_load("Q", "B", -400 * G)
    sketch.model.mass_source = m.MassSource(cases={"Q": 0.5}, lateral=False, vertical=True)
    assert sketch.run(cases=[])["modes"]["period"][0] == approx(2 * 36 / math.pi * math.sqrt(300 / (E * I33)), rel=1e-4)


def test_mass_between_levels_is_lumped_at_them():
    sketch = tower(1)
    sketch.mass((0, 0, 2.0), ux=MASS, uy=MASS)
    sketch.model.mass_source.lump_at_stories = True
    sketch.model.assumptions.active_dofs = ("ux", "uz", "ry")
    assert list(sketch.run(cases=[])["modes"]["period"]) == approx(shear_periods(KX, 1, 2 * MASS), rel=1e-4)


@pytest.mark.parametrize("rule", ["srss", "cqc"])
def test_story_values_are_combined_mode_by_mode(rule):
    results = shaken(tower(2), modal_rule=rule, damping=0.2).solve(cases=["E"])
    periods, golden = shear_periods(KX, 2), (1 + math.sqrt(5)) / 2
    shapes = np.array([[1, golden], [1, 1 - golden]])
    forces = MASS * shapes * (shapes.sum(axis=1) / (shapes**2).sum(axis=1) * 2 * (4 - periods))[:, None]
    r = periods[1] / periods[0]
    rho = (rule == "cqc") * 0.32 * (1 + r) * r**1.5 / ((1 - r**2) ** 2 + 0.16 * r * (1 + r) ** 2)
    base, upper = (math.sqrt(a**2 + b**2 + 2 * rho * a * b) for a, b in (forces.sum(axis=1), forces[:, 1]))
    assert value(results, "base_reactions", "fx", step="abs") == approx(base, rel=1e-4)
    assert value(results, "story_forces", "vx", story="L2") == approx(upper, rel=1e-4)
    assert value(results, "story_drifts", "ratio", story="L2", direction="X") == approx(upper / KX / H, rel=1e-4)
    assert value(results, "member_forces", "v2", member="C9") == approx(upper / 4, rel=1e-4)
    assert results.cases["E"].form == "spectrum"


def test_a_turned_spectrum_with_accidental_torsion():
    results = shaken(tower(1), angle=math.pi / 2, eccentricity=0.05).solve(cases=["E"])
    shear = MASS * 2 * (4 - shear_periods(KY, 1)[0])
    assert value(results, "base_reactions", "fy") == approx(shear, rel=1e-4)
    assert value(results, "diaphragm_displacements", "rz") == approx(0.05 * 6 * shear / (4 * KX + 9 * KY), rel=1e-4)


@pytest.mark.parametrize(("rule", "power"), [("srss", 2), ("abs", 1)])
def test_directions_are_combined(rule, power):
    results = shaken(tower(1), "xy", direction_rule=rule).solve(cases=["E"])
    torques = [arm * MASS * 2 * (4 - shear_periods(k, 1)[0]) for arm, k in ((2, KX), (3, KY))]
    assert value(results, "base_reactions", "mz") == approx(np.linalg.norm(torques, power), rel=1e-4)


def test_too_few_modes_are_reported():
    sketch = shaken(tower(2))
    sketch.model.assumptions.modes = 1
    results = sketch.run(cases=["E"])
    assert "low_modal_mass" in codes(results) and len(rows(results, "modes")) == 1


def test_a_spectrum_with_no_mass_is_incomplete():
    assert shaken(tower(1, mass=0.0)).run().cases["E"].incomplete == ["E: the model has no mass"]


def test_modes_are_found_through_the_solvers_rounding(monkeypatch):
    """Very stiff parts leave noise in each solution that no number of steps removes."""
    explore, random = System.explore, np.random.default_rng(0)
    monkeypatch.setattr(System, "explore", lambda *own: (u := explore(*own)) * random.normal(1, 1e-5, len(u)))
    sketch = beam(**SIMPLE, added_mass=300.0)
    for x in np.arange(1, 100) * 0.06:
        sketch.joint((x, 0, 0))
    sketch.model.mass_source.vertical = True
    period = sketch.run(cases=[], modes=1)["modes"]["period"][0]
    assert period == approx(2 * 36 / math.pi * math.sqrt(300 / (E * I22)), rel=1e-4)
