"""Another program's results, read under a model's own names."""

import copy
import tempfile
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path

from bridge import formats
from bridge.compare.matching import match
from bridge.compare.renaming import rename
from bridge.jobs import files
from bridge.jobs.files import PathName, SettingsSource, as_settings
from bridge.jobs.selection import report_incomplete, require_known, select
from bridge.model import Finding, InputError, Model
from bridge.model.errors import some
from bridge.results import LAYOUTS, Results
from bridge.results.derive import add_base_reactions, add_story_values
from bridge.results.names import known_names, used_names
from bridge.settings import Settings

ResultsSource = Results | PathName | Iterable[PathName]


def read_results(
    paths: PathName | Iterable[PathName],
    model: Model | PathName | None = None,
    settings: SettingsSource = None,
    *,
    tables: Sequence[str] | None = None,
    cases: Sequence[str] | None = None,
) -> Results:
    """Read one run's output files as the neutral tables. With a model, story drifts and base sums are added."""
    chosen = as_settings(settings)
    require_known(tables, LAYOUTS, "table")
    if not (model is None or isinstance(model, Model)):
        model = files.read(model, chosen)
    results = as_results(paths, model, chosen)
    for name, info in results.cases.items():
        own = model.load_cases[name].kind if model and name in model.load_cases else "unknown"
        info.kind = chosen.kind_of(name) or (info.kind if own == "unknown" else own)
    if model:
        add_story_values(model, results, list(results.cases))
        add_base_reactions(model, results)
    require_known(cases, results.cases, "case", some(results.source.files))
    select(results, tables or list(LAYOUTS), cases)
    for table in set(tables or ()) - set(results.tables):
        results.findings.append(Finding("omitted", "table_missing", f"The files have no rows for {table}."))
    report_incomplete(results)
    return results


def as_results(source: ResultsSource, model: Model | None, settings: Settings) -> Results:
    """Results that the caller may change.

    Where the program knew the building under other names, its own model says where each object lies: the model
    inside its output, or else the file that we would write for it.
    """
    if isinstance(source, Results):
        results, theirs = copy.copy(source), None
        results.tables, results.findings = dict(source.tables), list(source.findings)
        results.cases = copy.deepcopy(source.cases)
    else:
        paths = files.results_files(source)
        results = files.read_results(paths, model, settings)
        theirs = model and _their_model(model, results, paths, settings)
        if theirs:
            results = files.read_results(paths, theirs, settings)
            message = f"The results were matched to the model by position, through {theirs.name}."
            results.findings.append(Finding("assumed", "matched_by_position", message))
    if model:
        matching = match(model, results, theirs)
        if given := {name: ours for name, ours in settings.compare.cases.items() if name in results.cases}:
            matching.cases = {name: ours for name, ours in matching.cases.items() if ours not in given.values()} | given
        rename(model, results, matching)
    return results


def _written_and_read(model: Model, extension: str, settings: Settings) -> Model:
    with tempfile.TemporaryDirectory() as folder:
        files.write(model, path := Path(folder, f"model{extension}"), settings)
        return files.read(path)


def _their_model(model: Model, results: Results, paths: list[Path], settings: Settings) -> Model | None:
    program, strangers = results.source.program, _strangers(model, results)
    if program == model.source.program and not strangers:
        return None
    for path in paths:
        if formats.modules_for(path, "reader") and str(path) != model.file:
            with suppress(InputError):  # most workbooks of results hold no model, or only part of one
                theirs = files.read(path)
                theirs.name = f"the model in {path.name}"
                return theirs
    extension = next((row.extensions[0] for row in formats.FORMATS if row.name == program and row.writer), "")
    if extension and strangers:
        with suppress(InputError):
            theirs = _written_and_read(model, extension, settings)
            theirs.name = f"the {extension} file that feabridge writes for it"
            return theirs if _strangers(theirs, results) < strangers else None
    return None


def _strangers(model: Model, results: Results) -> int:
    """How many joints, members and stories the results name and the model does not."""
    columns = ("node", "member", "story")
    return sum(len(used_names(results.tables.values(), column) - known_names(model, column)) for column in columns)
