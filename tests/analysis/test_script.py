"""The exported script, run on its own, against a run."""

import ast
import subprocess
import sys

import numpy as np
import pytest
from pytest import approx

import bridge
from bridge import model as m
from tests.analysis.helpers import CONCRETE, I33, A, J, beam, braced, numbers, random_frame, rows, shaken, tower


def printed(model, folder):
    """{(case, table): rows of words}; the modes are under ('', 'mode')."""
    bridge.write(model, folder / "model.py")
    done = subprocess.run([sys.executable, "-I", "model.py"], cwd=folder, capture_output=True, text=True, check=True)
    tables, case = {}, ""
    for title, *lines in (block.splitlines() for block in done.stdout.strip().split("\n\n")):
        if title.startswith("==== Case"):
            case = title[10:-5]
        elif title:
            tables[("", "mode") if "Modes" in title else (case, title)] = [line.split() for line in lines[1:]]
    return tables


def building():
    sketch = tower(2)
    for member in sketch.model.members.values():
        member.modifiers = m.Modifiers()
    sketch.area([(0, 0, 0), (6, 0, 0), (6, 0, 3), (0, 0, 3)], 0.2, CONCRETE, mesh_size=2.0)
    sketch.area([(0, 0, 6), (6, 0, 6), (6, 4, 6), (0, 4, 6)], 0.2, CONCRETE, name="F", mesh_size=2.0)
    sketch.model.supports[sketch.joint((6, 4, 0))] = m.Support(sketch.joint((6, 4, 0)), ("ux", "uy"), {"uz": 1e8})
    sketch.model.ties["T"] = m.Tie("T", sketch.joint((0, 4, 0)), [sketch.joint((1, 5, 0))])
    sketch.joint_load("Q", (1, 5, 0), fx=1e3, fz=1e3)
    sketch.area_load("Q", "F", -2e4)
    sketch.case("Wind", "wind")
    sketch.story_load("Wind", "L2", fx=1e4, fy=1e4)
    sketch.combination("Both", {"Q": 1.2, "Wind": -1.0})
    sketch.model.assumptions.p_delta = {"Q": 1.0}
    return sketch.build()


def shaken_building():
    """With every kind of combination."""
    sketch = shaken(tower(3), "xy", angle=0.4, eccentricity=0.05)
    for member in sketch.model.members.values():
        member.modifiers = m.Modifiers()
    sketch.mass((0, 0, 9), ux=9e3, uy=9e3)
    sketch.line_load("Q", "B2", -1e4)
    sketch.case("Wind", "wind")
    sketch.story_load("Wind", "L2", fx=1e5, fy=1e4)
    sketch.model.spectrum_cases["F"] = m.SpectrumCase("F", [m.Excitation("y", "S", 1.0)], modal_rule="srss")
    sketch.combination("Worst", {"Q": 1.0, "Wind": -1.0}, "envelope")
    sketch.combination("Nested", {"Worst": -2.0, "Q": 1.0})
    sketch.combination("Quake", {"Q": 1.2, "E": -1.0})
    sketch.combination("Root", {"Wind": 1.0, "F": 0.3}, "srss")
    sketch.combination("Sizes", {"Wind": -1.0, "Nested": 1.0}, "abs")
    sketch.combination("All", {"Quake": 1.0, "Nested": 1.0}, "envelope")
    return sketch.build()


def small():
    """Its two modes have one period."""
    sketch = shaken(beam(section=m.Section("round", "general", A, I33, I33, J)), "yz")
    sketch.mass("2", uy=1e3, uz=1e3)
    sketch.model.mass_source.vertical = True
    sketch.line_load("Q", "B", -1e3)
    return sketch.build()


def assert_prints_a_run(model, folder, tolerance=1e-6):
    results, tables = bridge.analyze(model), printed(model, folder)
    for (case, step), moves in results["displacements"].groupby(["case", "step"], observed=True):
        expected = {table: rows(results, table, case=case, step=step) for table in ("reactions", "base_reactions")}
        expected["displacements"] = moves[moves["node"].isin(list(model.nodes))]
        if model.members:
            forces = rows(results, "member_forces", case=case, step=step)
            expected["member_forces"] = forces.groupby("member", observed=True, sort=False).nth([0, -1])
        for table, own in expected.items():
            found = np.array([row[-6:] for row in tables[case, f"{table} ({step})" if step else table]], float)
            wanted = numbers(own)[:, -6:]
            assert found == approx(wanted, abs=tolerance * abs(wanted).max() + 1e-12), (case, table)
        if "story_drifts" in results:
            ratios = rows(results, "story_drifts", case=case)["ratio"].to_numpy()
            found = [float(row[-1]) for row in tables[case, "story_drifts"]]
            assert found == approx(ratios, abs=tolerance * ratios.max() + 1e-12), case
    periods = list(results["modes"]["period"]) if "modes" in results else []
    assert [float(row[1]) for row in tables.get(("", "mode"), ())] == approx(periods, rel=10 * tolerance)


@pytest.mark.parametrize(
    "make", [building, shaken_building, small, lambda: random_frame(1, True), lambda: braced("tension").build()]
)
def test_it_prints_what_a_run_gives(make, tmp_path):
    assert_prints_a_run(make(), tmp_path)


def test_names_stay_text_and_an_incomplete_case_says_so(tmp_path):
    name = 'B"""\nraise SystemExit(7) # é\\'
    sketch = beam()
    sketch.bar((6, 0, 0), (9, 0, 0), name=name)
    sketch.case(name, "live")
    sketch.model.lose_load("Q", "lost", "a load was lost")
    sketch.combination("Worst", {"Q": 1.0, name: 1.0}, "envelope")
    bridge.write(sketch.build(), tmp_path / "model.py")
    text = (tmp_path / "model.py").read_text("utf-8")
    assert not any(isinstance(node, ast.Raise) for node in ast.walk(ast.parse(text)))
    assert "# B (bar)" in text and "import bridge" not in text and "numpy" not in text
    done = subprocess.run([sys.executable, "-I", "model.py", "Worst"], cwd=tmp_path, capture_output=True, text=True)
    assert "Case Worst ====\nINCOMPLETE: Q: a load was lost" in done.stdout and "Case Q" not in done.stdout
