"""Walls and slabs against closed forms. The plate coefficients are Timoshenko and Woinowsky-Krieger's."""

import math
from collections import Counter

import numpy as np
import pytest
from pytest import approx

from bridge import model as m
from bridge.analysis.mesh import mesh_model
from bridge.analysis.solver import Solver
from tests.analysis.helpers import CONCRETE, Sketch, force, moved, rows, value

E, NU, Q, P = CONCRETE.e, CONCRETE.poisson, 1e3, 1e5
G = E / (2 * (1 + NU))
SQUARE = [(0, 0), (6, 0), (6, 6), (0, 6)]
CIRCLE = [(3 * math.cos(turn), 3 * math.sin(turn)) for turn in np.arange(40) * math.pi / 20]
TRIANGLE = [(0, 0), (6, 0), (3, math.sqrt(27))]


def plate(outline, held, behaviour="shell", size=None, thickness=0.06, edges=None, **fields):
    sketch = Sketch()
    sketch.area([(*corner, 0) for corner in outline], thickness, CONCRETE, name="F", mesh_size=size, **fields)
    joints = sketch.model.areas["F"].nodes
    sides = [m.LineSupport(a, b, held) for a, b in zip(joints, [*joints[1:], joints[0]], strict=True)]
    sketch.model.line_supports = [sides[number] for number in edges or range(len(sides))]
    next(iter(sketch.model.area_sections.values())).behaviour = behaviour
    sketch.area_load("Q", "F", -Q)
    return sketch


def sag(sketch, thickness=0.06):
    """In units of q / D."""
    return (
        -sketch.run(tables=["displacements"])["displacements"]["uz"].min() * E * thickness**3 / (12 * (1 - NU**2) * Q)
    )


@pytest.mark.parametrize(
    ("outline", "held", "behaviour", "expected"),
    [
        (SQUARE, m.PINNED, "shell", 0.00406 * 6**4),
        (SQUARE, m.DOFS, "shell", 0.00126 * 6**4),
        (SQUARE, m.DOFS, "thick_shell", 0.00126 * 6**4),
        (CIRCLE, m.DOFS, "shell", 3**4 / 64),
        (TRIANGLE, m.PINNED, "shell", 27**2 / 972),
    ],
)
def test_the_default_mesh_is_within_three_percent(outline, held, behaviour, expected):
    assert sag(plate(outline, held, behaviour)) == approx(expected, rel=0.03)


def test_a_plate_converges():
    errors = [abs(sag(plate(SQUARE, m.DOFS, size=size)) / (0.0012653 * 6**4) - 1) for size in (1.0, 0.5, 0.25)]
    assert errors[0] > 3 * errors[1] > 9 * errors[2] and errors[2] < 0.006


@pytest.mark.parametrize(("angle", "bending"), [(0.0, 0.25), (math.pi / 2, 1.0)])
def test_modifiers_act_in_the_areas_own_axes(angle, bending):
    """A thick strip in cylindrical bending, spanning along X."""
    modifiers = m.AreaModifiers(m11=0.25, v13=0.1, v23=0.1)
    strip = [(0, 0), (6, 0), (6, 0.5), (0, 0.5)]
    sketch = plate(strip, m.PINNED, "thick_shell", 0.25, 1.0, (1, 3), modifiers=modifiers, angle=angle)
    sketch.model.assumptions.active_dofs = ("uz", "ry")
    expected = 5 * 6**4 / (384 * bending) + 6**2 / 8 * E / (12 * (1 - NU**2)) / (0.1 * G * 5 / 6)
    assert sag(sketch, 1.0) == approx(expected, rel=0.005)


def test_a_raft_on_the_ground_settles_evenly():
    sketch = plate(TRIANGLE, ("ux", "uy"), size=1.0, subgrade=2e7)
    assert sketch.solve()["displacements"]["uz"].to_numpy() == approx(-Q / 2e7)


def wall(stories=1, height=9.0, size=None, **fields):
    """3 m long and 0.2 m thick, in one piece, pushed along X at the top."""
    sketch = Sketch()
    for level in range(stories):
        sketch.story(f"L{level + 1}", height / stories)
    sketch.area([(0, 0, 0), (3, 0, 0), (3, 0, height), (0, 0, height)], 0.2, CONCRETE, name="W", **fields)
    sketch.model.assumptions.mesh_size = size
    for x in (0, 3):
        sketch.support((x, 0, 0))
        sketch.joint_load("Q", (x, 0, height), fx=P / 2)
    return sketch


def cantilever(height=9.0):
    return P * height**3 / (3 * E * 0.45) + 1.2 * P * height / (G * 0.6)


@pytest.mark.parametrize(
    ("fields", "factor"),
    [({}, 1), ({"membrane": True, "size": 1.25}, 1), ({"modifiers": m.AreaModifiers(f22=0.5, f12=0.5), "size": 1}, 2)],
)
def test_a_wall_is_a_deep_cantilever(fields, factor):
    assert moved(wall(**fields).solve("displacements"), "3", "ux") == approx(factor * cantilever(), rel=0.03)


def test_a_column_left_out_of_its_pier_is_reported():
    sketch = wall(3, size=1.0, pier="P1")
    sketch.bar((3, 0, 0), (3, 0, 9), name="C", pier="P1")
    assert [finding.objects for finding in sketch.solve().findings if finding.code == "pier_members"] == [("C",)]


def test_pier_forces_by_story_have_the_signs_of_a_column():
    sketch = wall(3, size=1.0, pier="P1", openings=[[(1, 0, 3.5), (2, 0, 3.5), (2, 0, 5), (1, 0, 5)]])
    sketch.joint_load("Q", (3, 0, 9), fy=1e3, fz=-P)
    sketch.bar((9, 0, 0), (9, 0, 9), name="C")
    sketch.support((9, 0, 0))
    sketch.joint_load("Q", (9, 0, 9), fx=P, fy=1e3, fz=-P, my=1.5 * P, mz=1.5e3)
    results = sketch.solve()
    for location, z in (("top", 4.5 + 1.5), ("bottom", 3.0)):
        found = rows(results, "pier_forces", story="L2", pier="P1", location=location)[list(m.ACTIONS)].to_numpy()[0]
        assert found == approx([-P, P, 1e3, 1.5e3, 1e3 * (9 - z), P * (9 - z) + 1.5 * P])
    base = rows(results, "pier_forces", story="L1", location="bottom")[list(m.ACTIONS)].to_numpy()[0]
    assert base == approx([force(results, "C", 0, action) for action in m.ACTIONS])


@pytest.mark.parametrize("size", [1.0, 0.25])
def test_a_beam_is_fixed_to_a_wall_at_any_mesh_size(size):
    sketch = wall(height=3.0, size=size)
    sketch.model.load_cases["Q"].loads.clear()
    inertia = 0.2 * 0.5**3 / 12
    section = m.Section("lintel", "rectangle", 0.1, inertia, 1e-3, 1e-3, depth=0.5, width=0.2)
    sketch.bar((3, 0, 2), (9, 0, 2), section, CONCRETE)
    sketch.joint_load("Q", (9, 0, 2), fz=1e3)
    built_in = 1e3 * 6**3 / (3 * E * inertia)
    assert 1.0 < moved(sketch.solve("displacements"), sketch.joint((9, 0, 2)), "uz") / built_in < (1 + 0.25 / 6) ** 3


def test_a_deck_hands_its_load_to_walls():
    sketch = wall(height=3.0, size=1.0)
    sketch.area([(0, 4, 0), (3, 4, 0), (3, 4, 3), (0, 4, 3)], 0.2, CONCRETE, name="V")
    sketch.support((0, 4, 0))
    sketch.support((3, 4, 0))
    sketch.area([(0, 0, 3), (3, 0, 3), (3, 4, 3), (0, 4, 3)], 0.1, CONCRETE, name="F", membrane=True)
    sketch.model.load_cases["Q"].loads.clear()
    sketch.area_load("Q", "F", -Q)
    results = sketch.solve()
    assert value(results, "pier_forces", "p", pier="V", location="top") == approx(-6 * Q, rel=1e-3)
    assert value(results, "base_reactions", "fz") == approx(12 * Q)


def test_a_semi_rigid_floor_spans_between_its_supports():
    sketch = Sketch()
    sketch.area([(0, 0, 0), (24, 0, 0), (24, 3, 0), (0, 3, 0)], 0.1, CONCRETE, membrane=True)
    sketch.model.line_supports = [m.LineSupport("1", "4", ("uy",)), m.LineSupport("2", "3", ("uy",))]
    sketch.support((0, 0, 0), ("ux", "uy"))
    for y in (0, 3):
        sketch.joint_load("Q", (12, y, 0), fy=P / 2)
    expected = P * 24**3 / (48 * E * 0.225) + 1.2 * P * 24 / (4 * G * 0.3)
    assert sketch.solve("displacements")["displacements"]["uy"].max() == approx(expected, rel=0.03)


@pytest.mark.parametrize("seed", range(8))
def test_any_outline_is_covered_and_fits_its_neighbours(seed):
    random, sketch = np.random.default_rng(seed), Sketch()
    turns, radii = np.arange(9) * 2 * math.pi / 9, random.uniform(4, 9, 9)
    outline = np.column_stack([radii * np.cos(turns), radii * np.sin(turns)])
    hole = [(-1.0, -1.0, 3.0), (0.5, -1.0, 3.0), (0.5, 0.2, 3.0), (-1.0, 0.2, 3.0)]
    sketch.area([(*corner, 3) for corner in outline], 0.2, CONCRETE, name="F", openings=[hole], mesh_size=1.0)
    a, b = (-2, random.uniform(1, 2)), (2, random.uniform(1, 2))
    sketch.area([(*a, 0), (*b, 0), (*b, 6), (*a, 6)], 0.2, CONCRETE, name="W", mesh_size=0.7)
    sketch.bar((*random.uniform(-2.5, -1.5, 2), 3), (*random.uniform(1.5, 2.5, 2), 3))
    nodes, mesh = mesh_model(sketch.build())
    slab, through = (mesh.corners[mesh.elements_of(name)] for name in "FW")
    plan = nodes.xyz[slab, :2] @ (1, 1j)
    sizes = (plan.conj() * np.roll(plan, -1, axis=1)).imag.sum(axis=1) / 2
    whole = outline @ (1, 1j)
    assert sizes.min() > 0 and sizes.sum() == approx((whole.conj() * np.roll(whole, -1)).imag.sum() / 2 - 1.8, rel=1e-3)
    sides = Counter(frozenset(pair) for cell in slab for pair in zip(cell, np.roll(cell, 1), strict=True))
    free = sum(math.dist(*nodes.xyz[list(side)]) for side, count in sides.items() if count == 1 and len(side) == 2)
    assert free == approx(abs(whole - np.roll(whole, 1)).sum() + 5.4, rel=1e-3)
    assert {node for node in through.ravel() if abs(nodes.xyz[node, 2] - 3) < 1e-6} <= set(slab.ravel())


def test_an_unmeshed_area_stays_one_element():
    assert len(mesh_model(wall(meshed=False).build())[1]) == 1


def test_a_mesh_size_that_is_far_too_small_is_refused():
    with pytest.raises(m.InputError, match="mesh size"):
        wall(size=1e-3).run()


def test_a_wall_converges():
    """A cantilever in pure bending, which plane stress solves exactly when its foot is free to spread."""
    errors = []
    for size in (3.0, 1.0, 0.5):
        sketch = wall(size=size)
        sketch.model.supports = {"1": m.Support("1", ("ux", "uz"))}
        sketch.model.line_supports = [m.LineSupport("1", "2", ("uz", "ry"))]
        sketch.model.assumptions.active_dofs = ("ux", "uz", "ry")
        sketch.model.load_cases["Q"].loads = [m.NodeLoad("3", fz=-P), m.NodeLoad("4", fz=P)]
        middle = sketch.joint((0, 0, 6))
        sketch.add(m.NodeLoad(middle))
        errors.append(abs(moved(sketch.solve("displacements"), middle, "ux") / (3 * P * 36 / (2 * E * 0.45)) - 1))
    assert errors[0] > errors[1] > errors[2] and errors[2] < 0.005


def test_opensees_must_confirm_the_cases_of_a_meshed_model(monkeypatch):
    stiffness = Solver.stiffness
    monkeypatch.setattr(Solver, "stiffness", lambda *arguments: 1.01 * stiffness(*arguments))
    with pytest.raises(m.SolverError, match="case Q"):
        wall(size=3.0).run()


def test_a_bare_joint_on_a_line_of_springs_takes_none_of_them():
    """A stiff wall settles by its load over the springs' whole stiffness."""
    sketch, k = Sketch(), 1e5
    sketch.area([(0, 0, 0), (3, 0, 0), (3, 0, 3), (0, 0, 3)], 0.2, CONCRETE, mesh_size=1.5)
    sketch.model.line_supports = [m.LineSupport("1", "2", ("ux", "uy", "rx"), {"uz": k})]
    sketch.joint((1, 0, 0))
    for x in (0, 3):
        sketch.joint_load("Q", (x, 0, 3), fz=-Q / 2)
    results = sketch.solve("displacements")
    assert [moved(results, joint, "uz") for joint in "12"] == approx([-Q / (3 * k)] * 2, rel=1e-3)
