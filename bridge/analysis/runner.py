"""One run, from a model to its results."""

from collections.abc import Collection, Sequence

import numpy as np
import pandas as pd

from bridge.analysis import spectra
from bridge.analysis.arrays import by_node
from bridge.analysis.modal import Modes
from bridge.analysis.solution import Response, Solution
from bridge.analysis.solver import Solver
from bridge.analysis.states import States
from bridge.analysis.tables import Gauge, case_rows, gauges, mode_tables, node_table
from bridge.asce7.limits import ENOUGH_MASS
from bridge.model import Model, Point, Source
from bridge.model.cases import linear_factors
from bridge.model.errors import some
from bridge.model.geometry import Array
from bridge.model.progress import Progress
from bridge.results import LAYOUTS, CaseInfo, Results, make_table
from bridge.results.derive import add_rows
from bridge.results.stories import StoryGauges
from bridge.results.tables import STORY_TABLES


def run(
    model: Model,
    *,
    cases: Sequence[str] | None = None,
    tables: Collection[str] | None = None,
    modes: int | None = None,
    rigidity: bool = False,
    progress: Progress | None = None,
) -> Results:
    """Solve what `cases` reach (None: every solved case) and return `tables` (None: all). The model is not changed.

    Linear combinations, and the story drifts of static cases, are left to `bridge.results.derive`. `modes` replaces the
    model's own number of modes. `rigidity` adds the centres of rigidity to the story masses.
    """
    tables = list(LAYOUTS) if tables is None else tables
    with Solver(model.file) as solver:
        solution = Solution(model, cases, solver, progress)
        states = solution.states if solution.names else None
        centres = solution.centres_of_rigidity() if rigidity and "story_masses" in tables else {}
        wanted = solution.spectrum_cases or "modes" in tables or "mode_shapes" in tables
        found = solution.modes(modes) if wanted else None
        responses = [solution.response(case, found) for case in solution.spectrum_cases] if found else []
        source = Source("OpenSees", solver.version, units=model.source.units)
    # OpenSees has now given back its memory, and the tables may have it.
    structure = solution.structure
    results = Results(source, findings=structure.findings)
    readers = gauges(solution.loader, solution.loads.spans, tables) if states or responses else {}
    if states:
        _add_static_cases(solution, readers, results)
    if "nodes" in tables:
        results.tables["nodes"] = node_table(structure)
    if "story_masses" in tables:
        results.tables["story_masses"] = _story_masses(solution, centres)
    for case in solution.spectrum_cases:
        reasons = solution.incomplete(case.name, found)
        results.cases[case.name] = CaseInfo("seismic", "spectrum", reasons, bool(model.assumptions.p_delta))
    if found:
        results.tables |= mode_tables(structure, found, tables)
    if found and responses:
        _add_responses(solution, found, responses, readers, any(table in tables for table in STORY_TABLES), results)
    results.tables = {name: results[name] for name in LAYOUTS if name in results and name in tables}
    return results


def _add_static_cases(solution: Solution, readers: dict[str, Gauge], results: Results) -> None:
    model, names, states = solution.model, solution.names, solution.states
    for number, (table, gauge) in enumerate(readers.items()):
        solution.progress("Recovering forces", number / len(readers))
        results.tables[table] = case_rows(table, gauge.keys, names, "", gauge.read(states))
    for name in names:
        kinds = {model.load_cases[case].kind for case in linear_factors(model, name) or ()}
        results.cases[name] = CaseInfo(
            kinds.pop() if len(kinds) == 1 else "other",
            "nonlinear" if solution.nonlinear else "linear",
            solution.incomplete(name, None),
            bool(model.assumptions.p_delta),
        )


def _story_masses(solution: Solution, centres: dict[tuple[str, str], Point]) -> pd.DataFrame:
    rows = [(*part[:7], *centres.get(part[:2], (np.nan, np.nan))) for part in solution.loader.masses]
    return make_table("story_masses", pd.DataFrame(rows, columns=LAYOUTS["story_masses"].columns))


def _add_responses(
    solution: Solution,
    modes: Modes,
    responses: list[Response],
    readers: dict[str, Gauge],
    by_story: bool,
    results: Results,
) -> None:
    model, structure = solution.model, solution.structure
    joints = structure.shown_joints
    stories = StoryGauges(model, structure.nodes.names(joints), _story_masses(solution, {})) if by_story else None

    def read(states: States) -> dict[str, Array]:
        values = {table: gauge.read(states) for table, gauge in readers.items()}
        if stories:
            values["stories"] = np.moveaxis(stories.measure(np.moveaxis(by_node(states.moves)[joints], 2, 0)), 0, 2)
        return values

    modal, short = read(solution.vibrating(modes)), {}
    for number, (case, own, twisted) in enumerate(responses):
        solution.progress("Spectrum cases", number / len(responses))
        torsion = read(twisted) if twisted else {}
        sizes = {table: spectra.combined(case, own, values, torsion.get(table)) for table, values in modal.items()}
        for table, gauge in readers.items():
            add_rows(results, table, case_rows(table, gauge.keys, [case.name], "abs", sizes[table][..., None]))
        for table, rows in stories.tables({(case.name, "abs"): sizes["stories"]}).items() if stories else ():
            add_rows(results, table, rows)
        if (least := min((shaking.mass_ratio for shaking in own), default=1.0)) < ENOUGH_MASS:
            short[case.name] = least
    if short:
        message = (
            f"The {len(modes.periods)} modes hold only {min(short.values()):.0%} of the mass in a direction of "
            f"{some(short)}; ASCE 7 asks for 90%. Raise analysis.modes, or check the mass source."
        )
        structure.note("suspect", "low_modal_mass", message, list(short))
