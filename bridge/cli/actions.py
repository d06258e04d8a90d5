"""Each command: call the job, write what was asked for, and say how to show the outcome.

Jobs are imported where they are used, since most commands need few of them.
"""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from bridge import formats
from bridge.cli.runner import Context, Outcome
from bridge.files.output import require_folder, write_bytes
from bridge.jobs import files as io
from bridge.model import InputError, Model
from bridge.model.units import System
from bridge.report import terminal

if TYPE_CHECKING:
    from bridge.results import Results


def check(context: Context, model: Path | None, results: list[Path], output: Path | None) -> Outcome:
    from bridge.jobs.check import check

    require_folder(output)
    first = model or (results[0] if results else Path())
    try:
        building = model and io.read(model, context.settings)
    except io.NoModelError:
        building, results = None, [first, *results]
    review = check(building, results or None, context.settings, progress=context.progress)
    written = []
    if output or not context.as_json:
        from bridge.jobs.report import write_report

        written = write_report(review, output or Path(f"{_stem(first)}-report"), context.settings)
    return Outcome(
        lambda: {"verdict": review.verdict, "checks": review.checks, "tables": review.tables},
        lambda: terminal.review(review, _units(context, review.model, review.results)),
        review.findings,
        written,
        failed=review.verdict == "fail",
        unchecked=review.verdict != "pass",
    )


def convert(context: Context, source: Path, target: Path, verify: bool) -> Outcome:
    from bridge.jobs.prepare import prepare

    io.writer_for(target)
    if target.exists() and source.exists() and target.samefile(source):
        raise InputError("it is the file being read", file=target, cure="Give the output another name.")
    model = io.read(source, context.settings)
    prepare(model, context.settings)
    findings = [*io.write(model, target, context.settings), *model.findings]
    if not verify:
        return Outcome(model.counts, lambda: terminal.counts(model), findings, [target])
    from bridge.jobs.verify import verify as read_back

    found = read_back(model, target, context.progress)
    return Outcome(
        lambda: {**model.counts(), "verdict": found.verdict, "verification": found},
        lambda: terminal.verification(found, _units(context, model)),
        findings,
        [target],
        failed=found.verdict == "differ",
        unchecked=found.verdict != "agree",
    )


def compare(context: Context, model: Path, results: list[Path], against: list[Path], output: Path | None) -> Outcome:
    from bridge.jobs.compare import compare

    require_folder(output)
    if not (results or formats.modules_for(model, "results_reader")):
        raise InputError("there are no results to compare it with", file=model, cure="Give them after --results.")
    found = compare(model, results or model, context.settings, against=against or None, progress=context.progress)
    written = []
    if output:
        from bridge.jobs.report import write_report

        written = write_report(found, output, context.settings)
    return Outcome(
        lambda: {key: getattr(found, key) for key in ("verdict", "rows", "causes", "matched", "set_aside")},
        lambda: terminal.comparison(found, _units(context, found.model)),
        found.findings,
        written,
        failed=found.verdict == "differ",
    )


def analyze(context: Context, model: Path, output: Path | None, tables: str | None, cases: str | None) -> Outcome:
    from bridge.jobs.analyze import analyze

    require_folder(output)
    found = analyze(model, context.settings, tables=_list(tables), cases=_list(cases), progress=context.progress)
    return _tables(context, found, output, _list(tables))


def results(
    context: Context, files: list[Path], model: Path | None, output: Path | None, tables: str | None, cases: str | None
) -> Outcome:
    from bridge.jobs.results import read_results

    require_folder(output)
    found = read_results(files, model, context.settings, tables=_list(tables), cases=_list(cases))
    return _tables(context, found, output, _list(tables))


def loads(context: Context, model: Path) -> Outcome:
    from bridge.jobs.prepare import prepare
    from bridge.loads.calculation import calculation
    from bridge.loads.summary import story_loads

    building = io.read(model, context.settings)
    prepare(building, context.settings)
    cases = story_loads(building)
    return Outcome(
        lambda: {"cases": cases},
        lambda: terminal.loads(calculation(building, context.settings, cases), _units(context, building)),
        building.findings,
    )


def info(context: Context, model: Path, output: Path | None) -> Outcome:
    from bridge.topology import audit

    require_folder(output)
    building = io.read(model, context.settings)
    building.findings += [finding for finding in audit(building) if finding not in building.findings]
    written = []
    if output:
        from bridge.jobs.report import write_report

        written = write_report(building, output, context.settings)
    return Outcome(
        lambda: {**building.counts(), "name": building.name, "source": building.source},
        lambda: terminal.model(building, _units(context, building)),
        building.findings,
        written,
    )


def init(context: Context, model: Path, output: Path | None) -> Outcome:
    from bridge.jobs.template import settings_text

    target = output or Path(f"{_stem(model)}.toml")
    target = target / f"{_stem(model)}.toml" if target.is_dir() else target
    if target.exists():
        raise InputError("it already exists", file=target, cure="Move it, or name another file with -o.")
    text = settings_text(model, context.settings)
    write_bytes(target, text.encode())
    return Outcome(lambda: {"settings": text}, lambda: "Edit the file, then pass it with --settings.", [], [target])


def _tables(context: Context, found: "Results", output: Path | None, asked: Sequence[str] | None) -> Outcome:
    from bridge.results.csv import write_csv

    def data() -> dict[str, Any]:
        promised = ("displacements", "reactions", "base_reactions", "member_forces", "story_drifts", "modes")
        rows: dict[str, Any] = {name: [] for name in asked or promised}
        for name, table in found.tables.items():
            columns = list(table.columns)
            rows[name] = [
                dict(zip(columns, row, strict=True)) for row in zip(*(table[c].tolist() for c in columns), strict=True)
            ]
        return {**rows, "cases": found.cases, "source": found.source}

    written = write_csv(found, output) if output else []
    return Outcome(data, lambda: terminal.results(found, _units(context, None, found)), found.findings, written)


def _units(context: Context, model: Model | None, found: "Results | None" = None) -> System:
    return context.settings.system(*(one.source for one in (model, found) if one))


def _list(text: str | None) -> list[str] | None:
    import csv

    return [name.strip() for name in next(csv.reader([text], skipinitialspace=True)) if name.strip()] if text else None


def _stem(path: Path) -> str:
    return path.stem.removesuffix(".bridge")
