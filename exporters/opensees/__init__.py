"""Write an OpenSeesPy script that needs nothing else, from the same commands as a run."""

import inspect
from importlib import resources

from bridge.analysis import child
from bridge.analysis.solution import Solution
from bridge.analysis.solver import Solver
from bridge.files.output import Rendered
from bridge.model import Model
from bridge.model.features import FEATURES, unwritten
from bridge.settings import Settings
from exporters.opensees.building import building_lines, heading, mass_lines
from exporters.opensees.data import data_lines

_LEFT_OUT = {"design", "frames", "grids", "piers", "pier_members"}
_OPENING = '''"""An OpenSeesPy model written by feabridge. It needs only `pip install openseespy`.

Units are N, m, kg, s and rad, and Z is up. The comments carry the names that the source model uses.
Run it to print every case, or name some: python model.py DEAD WIND
It prints displacements, reactions, the forces at the ends of members, story drifts and periods.
"""

import functools
import math
import operator
import os
import sys
'''


def render(model: Model, settings: Settings) -> Rendered:
    with Solver(model.file) as solver:
        solution = Solution(model, None, solver, preview=True)
        modes = solution.modes()
        lines = [
            _OPENING,
            *(f"\n{inspect.getsource(function)}" for function in (child.load_opensees, child.choose_system)),
            "\nops = load_opensees()",
            *building_lines(solution),
            *(mass_lines(solution) if modes else ()),
            *data_lines(solution, modes),
            *heading("Solving and printing"),
            resources.files(__name__).joinpath("ending.txt").read_text("utf-8"),
        ]
    text = "\n".join(lines).replace("  # type: ignore[no-untyped-def]", "")
    left_out = unwritten(model, set(FEATURES) - _LEFT_OUT, "OpenSeesPy")
    return Rendered(text.encode("utf-8"), [*solution.structure.findings, *left_out])
