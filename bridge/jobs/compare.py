"""The cross-check: a program's results beside OpenSees's, or beside a second program's."""

from collections.abc import Collection

from bridge.analysis import run
from bridge.checks.sanity import require_same_building
from bridge.compare.comparing import choose_cases, compare_results
from bridge.compare.outcome import Comparison, Paired
from bridge.compare.pairing import TABLES, pair_up
from bridge.jobs.files import PathName, SettingsSource, as_model, as_settings
from bridge.jobs.prepare import prepare, require_cases
from bridge.jobs.results import ResultsSource, as_results
from bridge.loads import code_loads
from bridge.model import Model, StoryLoad
from bridge.model.progress import Progress
from bridge.results import Results
from bridge.results.derive import add_base_reactions, add_story_values
from bridge.results.tables import STORY_TABLES
from bridge.settings import Settings

SPARE_MODES = 3  # so that a mode of theirs finds its match even where the order differs


def compare(
    model: Model | PathName,
    results: ResultsSource,
    settings: SettingsSource = None,
    *,
    against: ResultsSource | None = None,
    progress: Progress | None = None,
) -> Comparison:
    """Compare a program's results with OpenSees's for the same model, or with the results `against`."""
    chosen = as_settings(settings)
    model = as_model(model, chosen)
    theirs = _read(results, model, chosen)
    second = None if against is None else _read(against, model, chosen)
    prepare(model, chosen, theirs.cases)
    known = [*model.load_cases, *model.spectrum_cases, *model.combinations]
    require_cases(chosen, "compare.cases", chosen.compare.cases.values(), known)
    for side in filter(None, (theirs, second)):
        _complete(model, side)
    cases, aside = choose_cases(model, theirs, second)
    if second:
        return compare_results(model, (second, theirs), cases, aside, chosen, None, progress)

    def rerun(changed: Model) -> list[Paired]:
        if changed.mass_source != model.mass_source:
            _weigh_again(changed)
        return pair_up(changed, _run_like(changed, theirs, cases), theirs, cases)

    ours = _run_like(model, theirs, cases, progress)
    return compare_results(model, (ours, theirs), cases, aside, chosen, rerun, progress)


def _complete(model: Model, results: Results) -> None:
    """Add the story values and base sums that follow from the tables at hand."""
    if any(finding.code == "drift_at_centre" for finding in results.findings):
        results.tables = {name: table for name, table in results.tables.items() if name not in STORY_TABLES}
    add_story_values(model, results, list(results.cases))
    add_base_reactions(model, results)


def _run_like(model: Model, theirs: Results, cases: Collection[str], progress: Progress | None = None) -> Results:
    """Our run, for those tables that they have."""
    tables = [name for name in (*TABLES, "modes", "mode_shapes") if name in theirs]
    modes = min(len(theirs["modes"]), 24) + SPARE_MODES if "modes" in theirs else None
    if model.spectrum_cases and cases:
        modes = None  # a spectrum must be summed over the modes that the model asks for
    tables = list(dict.fromkeys([*tables, "displacements", "story_masses"]))
    ours = run(model, cases=list(cases), tables=tables, modes=modes, progress=progress)
    add_story_values(model, ours, list(cases))
    return ours


def _read(source: ResultsSource, model: Model, settings: Settings) -> Results:
    results = as_results(source, model, settings)
    require_same_building(model, results)
    return results


def _weigh_again(model: Model) -> None:
    """Seismic forces that the source defines by a coefficient follow the mass."""
    for case in model.load_cases.values():
        if case.kind == "seismic" and case.code_load and case.code_load.generated:
            case.loads = [load for load in case.loads if not isinstance(load, StoryLoad)]
            case.code_load.generated = False
    code_loads.generate(model, run)
