"""Mechanisms, crashes and interruptions."""

import subprocess
import sys

import pytest
from pytest import approx

from bridge import model as m
from bridge.analysis import process, solver
from tests.analysis.helpers import I33, E, Sketch, beam, moved, tower
from tests.findings import codes


def portal(skew=0.0):
    sketch = Sketch()
    for x in (0, 5):
        sketch.bar((x, skew * x, 0), (x, skew * x, 3), name=f"C{x}")
        sketch.support((x, skew * x, 0), "pinned")
    sketch.bar((0, 0, 3), (5, 5 * skew, 3), name="B", pinned="" if skew else "both")
    sketch.line_load("Q", "B", -1e3)
    return sketch


def test_a_mechanism_is_named_even_if_no_load_drives_it():
    sketch = portal()
    sketch.model.assumptions.active_dofs = ("ux", "uz", "ry")
    with pytest.raises(m.UnstableError, match=r"movement along X of joints 2, 4 \(members C0, B, C5\)") as caught:
        sketch.run()
    assert caught.value.exit_status == 3


@pytest.mark.parametrize("system", ["", "superlu"])
def test_a_mechanism_that_rounding_hides(system, monkeypatch):
    """OpenSees solves this one, with enormous displacements."""
    monkeypatch.setenv("FEABRIDGE_SOLVER", system)
    with pytest.raises(m.UnstableError, match="along Y of joints 2, 4"):
        portal(skew=0.31).run()


def test_a_floor_on_pinned_columns():
    sketch = tower(2)
    for name in ("C9", "C11", "C13", "C15"):
        sketch.model.members[name].release_i = sketch.model.members[name].release_j = ("m2",)
    with pytest.raises(m.UnstableError, match="along Y"):
        sketch.run()


def test_a_part_that_floats_and_a_model_with_no_support():
    sketch = beam()
    sketch.bar((0, 5, 0), (3, 5, 1), name="Loose")
    with pytest.raises(m.UnstableError, match="member Loose"):
        sketch.run()
    with pytest.raises(m.UnstableError, match="nothing supports it"):
        beam(left=None).run()


def test_a_member_that_can_spin_is_held_unless_a_load_spins_it():
    sketch = Sketch()
    sketch.bar((0, 0, 0), (3, 4, 0), name="B")
    sketch.support("1", "pinned")
    sketch.support("2", "pinned")
    sketch.joint_load("Q", (1.5, 2, 0), fz=1e3)
    results = sketch.solve()
    assert "held_rotations" in codes(results) and moved(results, "3", "uz") == approx(1e3 * 125 / (48 * E * I33))
    sketch.joint_load("Q", "3", mx=1e3)
    with pytest.raises(m.UnstableError, match=r"rotation about.*case Q loads"):
        sketch.run()


def test_a_member_that_is_not_quite_straight_can_spin_too():
    sketch, middle = Sketch(), (1.5, 2.0, 1e-4)
    for end in ((0, 0, 0), (3, 4, 0)):
        sketch.bar(end, middle)
        sketch.support(end, "pinned")
    sketch.joint_load("Q", middle, fx=400.0, fy=-300.0, fz=1e3)
    results = sketch.solve()
    assert moved(results, "2", "uz") == approx(1e3 * 125 / (48 * E * I33), rel=1e-3)
    assert "held_moments" in codes(results)


def test_a_load_on_a_joint_that_nothing_holds():
    sketch = beam()
    sketch.joint_load("Q", (9, 9, 9), fz=-1e3)
    with pytest.raises(m.UnstableError, match=r"along Z of joint 3 \(joined to no member\)"):
        sketch.run()


def test_releases_that_drop_a_members_load():
    sketch = beam(right="fixed", release_i=("v2",), release_j=("v2",))
    sketch.line_load("Q", "B", -1e3)
    with pytest.raises(m.UnstableError, match="releases of member B"):
        sketch.run()


def test_a_very_soft_member_is_no_mechanism_but_is_suspect():
    sketch = beam(modifiers=m.Modifiers(i33=1e-7))
    sketch.bar((6, 0, 0), (7, 0, 0))
    sketch.add(m.NodeLoad("2", fz=1.0))
    results = sketch.solve()
    assert moved(results, "2", "uz") == approx(72 / (E * I33 * 1e-7), rel=1e-4)
    assert "large_displacement" in codes(results)


def test_a_wrong_answer_from_opensees_is_refused(monkeypatch):
    solve = solver.Solver.solve
    monkeypatch.setattr(solver.Solver, "solve", lambda *arguments: 0.1 * solve(*arguments))
    sketch = beam()
    sketch.add(m.NodeLoad("2", fz=1e3))
    with pytest.raises(m.SolverError, match="case Q is out of equilibrium"):
        sketch.run()


@pytest.mark.parametrize(
    ("code", "words"), [("import os; os._exit(9)", "ended with status 9"), ("import no_such_module", "pip install")]
)
def test_a_crash_or_a_missing_opensees_is_an_error_of_ours(code, words, monkeypatch):
    monkeypatch.setattr(process, "CHILD", [sys.executable, "-c", code])
    with pytest.raises(m.SolverError, match=words):
        beam().run()


@pytest.fixture
def children(monkeypatch):
    started, start = [], subprocess.Popen
    process.end_idle()
    monkeypatch.setattr(subprocess, "Popen", lambda *a, **k: started.append(start(*a, **k)) or started[-1])
    return started


def test_an_interruption_leaves_no_child(children):
    stages = []

    def interrupt(stage, fraction):
        stages.append(stage)
        if stage == "Solving the cases":
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        beam().run(progress=interrupt)
    assert len(stages) > 2 and len(children) == 1 and children[0].poll() is not None


def test_runs_share_one_process_and_nothing_else(children):
    for length in (2.0, 3.0, 4.0):
        sketch = beam(length)
        sketch.add(m.NodeLoad("2", fz=1e3))
        assert moved(sketch.solve(), "2", "uz") == approx(1e3 * length**3 / (3 * E * I33))
        if length == 3.0:
            children[0].kill()
            children[0].wait()
    process.end_idle()
    assert len(children) == 2 and children[1].poll() is not None


def test_a_soft_structure_that_proves_sound_is_factored_once(monkeypatch):
    builds, build = [], solver.Solver.build
    monkeypatch.setattr(solver.Solver, "build", lambda *arguments: builds.append(build(*arguments)))
    sketch = beam(modifiers=m.Modifiers(i33=1e-7))
    sketch.bar((6, 0, 0), (7, 0, 0))
    sketch.add(m.NodeLoad("2", fx=1.0))
    sketch.run()
    assert len(builds) == 1
