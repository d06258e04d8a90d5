"""Result tables for a model: from OpenSees, or from another program's output."""

from collections.abc import Collection, Iterable, Sequence

from bridge.analysis import run
from bridge.jobs import files
from bridge.jobs.files import PathName, SettingsSource, as_model, as_settings
from bridge.jobs.prepare import Progress, prepare
from bridge.model import Finding, InputError, LoadCase, Model, SelfWeight
from bridge.model.errors import nearest, some
from bridge.results import LAYOUTS, Results
from bridge.results.derive import add_base_reactions, add_combinations, add_story_values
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
    _require(tables, LAYOUTS, "table")
    _require(cases, [*model.load_cases, *model.spectrum_cases, *model.combinations], "case", model.file)
    wanted = list(tables or (name for name in LAYOUTS if name not in ON_REQUEST))
    by_story = any(table in wanted for table in STORY_TABLES)
    needed = [*wanted, *(("displacements", "story_masses") if by_story else ())]
    results = run(model, cases=cases, tables=list(dict.fromkeys(needed)), progress=progress)
    combinations = [name for name in cases or model.combinations if name in model.combinations]
    if by_story:
        add_story_values(model, results, list(dict.fromkeys([*results.cases, *combinations])))
    add_combinations(model, results, combinations, wanted)
    _select(results, wanted, cases)
    if "member_forces" in results:
        results.tables["member_forces"] = with_peaks(results["member_forces"])
    _report_incomplete(results)
    return results


def read_results(
    paths: PathName | Iterable[PathName],
    model: Model | PathName | None = None,
    settings: SettingsSource = None,
    *,
    tables: Sequence[str] | None = None,
    cases: Sequence[str] | None = None,
) -> Results:
    """Read one run's output files as the neutral tables. With a model, story drifts and base sums are added."""
    from bridge.jobs.aligned import as_results

    chosen = as_settings(settings)
    _require(tables, LAYOUTS, "table")
    if not (model is None or isinstance(model, Model)):
        model = files.read(model, chosen)
    results = as_results(paths, model, chosen)
    for name, info in results.cases.items():
        own = model.load_cases[name].kind if model and name in model.load_cases else "unknown"
        info.kind = chosen.kind_of(name) or (info.kind if own == "unknown" else own)
    if model:
        add_story_values(model, results, list(results.cases))
        add_base_reactions(model, results)
    _require(cases, results.cases, "case", some(results.source.files))
    _select(results, tables or list(LAYOUTS), cases)
    for table in set(tables or ()) - set(results.tables):
        results.findings.append(Finding("omitted", "table_missing", f"The files have no rows for {table}."))
    _report_incomplete(results)
    return results


def _require(names: Sequence[str] | None, known: Collection[str], what: str, file: str = "") -> None:
    for name in names or ():
        if name not in known:
            raise InputError(f"there is no {what} '{name}'", file=file, cure=nearest(name, known))


def _select(results: Results, tables: Collection[str], cases: Sequence[str] | None) -> None:
    results.tables = {name: results[name] for name in LAYOUTS if name in tables and name in results}
    if cases:
        results.cases = {name: info for name, info in results.cases.items() if name in cases}
        for name, table in results.tables.items():
            if LAYOUTS[name].by_case:
                results.tables[name] = table[table["case"].isin(cases)].reset_index(drop=True)


def _report_incomplete(results: Results) -> None:
    if names := tuple(name for name, info in results.cases.items() if info.incomplete):
        reason = results.cases[names[0]].incomplete[0].rstrip(".")
        message = f"The results of {some(names)} are incomplete ({reason})."
        results.findings.append(Finding("omitted", "incomplete_results", message, names))
