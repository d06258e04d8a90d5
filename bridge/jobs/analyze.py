"""A model's result tables, from OpenSees."""

from collections.abc import Sequence

from bridge.analysis import run
from bridge.jobs.files import PathName, SettingsSource, as_model, as_settings
from bridge.jobs.prepare import prepare
from bridge.jobs.selection import report_incomplete, require_known, select
from bridge.model import LoadCase, Model, SelfWeight
from bridge.model.progress import Progress
from bridge.results import LAYOUTS, Results
from bridge.results.derive import add_combinations, add_story_values
from bridge.results.peaks import with_peaks
from bridge.results.tables import STORY_TABLES

# Left out unless asked for by name, since they are large and seldom wanted.
ON_REQUEST = ("member_deflections", "mode_shapes")


def analyze(
    model: Model | PathName,
    settings: SettingsSource = None,
    *,
    tables: Sequence[str] | None = None,
    cases: Sequence[str] | None = None,
    progress: Progress | None = None,
) -> Results:
    """Run a model in OpenSees, with any loads that the settings add, and return the tables and cases asked for."""
    chosen = as_settings(settings)
    model = as_model(model, chosen)
    prepare(model, chosen)
    if not (model.load_cases or model.spectrum_cases):
        model.load_cases["Self-weight"] = LoadCase("Self-weight", "dead", [SelfWeight()])
        model.note("assumed", "self_weight_added", "The model has no loads, so it is run under its own weight.")
    results = solve(model, tables=tables, cases=cases, progress=progress)
    results.findings[:0] = model.findings
    return results


def solve(
    model: Model,
    *,
    tables: Sequence[str] | None = None,
    cases: Sequence[str] | None = None,
    progress: Progress | None = None,
) -> Results:
    """The finished tables of a prepared model: cases, combinations, story values and span peaks."""
    require_known(tables, LAYOUTS, "table")
    require_known(cases, [*model.load_cases, *model.spectrum_cases, *model.combinations], "case", model.file)
    wanted = list(tables or (name for name in LAYOUTS if name not in ON_REQUEST))
    by_story = any(table in wanted for table in STORY_TABLES)
    needed = [*wanted, *(("displacements", "story_masses") if by_story else ())]
    results = run(model, cases=cases, tables=list(dict.fromkeys(needed)), progress=progress)
    combinations = [name for name in cases or model.combinations if name in model.combinations]
    if by_story:
        add_story_values(model, results, list(dict.fromkeys([*results.cases, *combinations])))
    add_combinations(model, results, combinations, wanted)
    select(results, wanted, cases)
    if "member_forces" in results:
        results.tables["member_forces"] = with_peaks(results["member_forces"])
    report_incomplete(results)
    return results
