"""The comparison as a whole: what can be compared, the verdict, and the causes."""

from bridge.compare.causes import Rerun, find_causes
from bridge.compare.judging import differences, tolerances
from bridge.compare.outcome import Cause, Comparison
from bridge.compare.pairing import pair_up
from bridge.model import Finding, Model
from bridge.model.cases import incomplete_reasons, reached
from bridge.model.errors import some
from bridge.model.progress import Progress
from bridge.results import Results
from bridge.results.names import known_names, used_names
from bridge.settings import Settings

ENOUGH_OBJECTS = 0.9  # of their joints, members and stories
ENOUGH_CASES = 0.5  # of their cases that are linear
_NOT_IN_THE_MODEL = "the model has no such case"


def choose_cases(model: Model, theirs: Results, ours: Results | None = None) -> tuple[list[str], dict[str, str]]:
    """The cases to compare, and the rest of theirs with the reason. `ours` is a second program's, if any."""
    known = {*model.load_cases, *model.spectrum_cases, *model.combinations}
    aside = {}
    for name, info in theirs.cases.items():
        other = ours.cases.get(name) if ours else None
        nonlinear = any(model.load_cases[part].nonlinear for part in reached(model, name) if part in model.load_cases)
        if reasons := info.incomplete or (other.incomplete if other else []):
            aside[name] = f"its results are incomplete: {reasons[0]}"
        elif ours:
            aside |= {} if other else {name: "the other results have no such case"}
        elif nonlinear or (info.form == "nonlinear" and not any(m.only for m in model.members.values())):
            aside[name] = "it is nonlinear"
        elif name not in known:
            aside[name] = _NOT_IN_THE_MODEL
        elif reasons := incomplete_reasons(model, name):
            aside[name] = f"it is incomplete in the model: {reasons[0]}"
    return [name for name in theirs.cases if name not in aside], aside


def compare_results(
    model: Model,
    sides: tuple[Results, Results],
    cases: list[str],
    aside: dict[str, str],
    settings: Settings,
    rerun: Rerun | None,
    progress: Progress | None,
) -> Comparison:
    ours, theirs = sides
    allowed = tolerances(model, settings.compare)
    pairs = pair_up(model, ours, theirs, cases)
    rows = differences(pairs, allowed)
    compared = {pair.case for pair in pairs}
    aside = aside | {name: "the two sides have no table of it in common" for name in cases if name not in compared}
    matched = _matched(model, theirs, aside)
    causes = _shortfalls(matched, bool(rows), aside)
    if not all(row.agrees for row in rows):
        causes[:0] = find_causes(model, pairs, allowed, rerun, settings.system(model.source), progress)
    names = [side.source.program or "the results" for side in sides]
    if names[0] == names[1]:
        names = [f"{names[0]} (second)", f"{names[1]} (first)"]
    comparison = Comparison(
        "differ" if causes else "agree", rows, causes, matched, aside, (names[0], names[1]), model, ours, theirs, pairs
    )
    comparison.findings = list(dict.fromkeys([*_set_aside(aside), *model.findings, *ours.findings, *theirs.findings]))
    return comparison


def _matched(model: Model, theirs: Results, aside: dict[str, str]) -> dict[str, tuple[int, int]]:
    counts = {}
    tables = [table for name, table in theirs.tables.items() if name != "nodes"]
    for what, column in (("joints", "node"), ("members", "member"), ("stories", "story")):
        if names := used_names(tables, column):
            ours = known_names(model, column)
            found = len(names & ours)  # a program also lists the joints of its own mesh, which no model has
            counts[what] = found, max(found, min(len(names), len(ours))) if what == "joints" else len(names)
    linear = [name for name, info in theirs.cases.items() if info.form != "envelope" or name not in aside]
    if linear:
        counts["cases"] = sum(aside.get(name) != _NOT_IN_THE_MODEL for name in linear), len(linear)
    return counts


def _shortfalls(matched: dict[str, tuple[int, int]], compared: bool, aside: dict[str, str]) -> list[Cause]:
    """Little or nothing in common is never agreement."""
    causes = [
        Cause("unmatched", f"Only {found} of the {total} {what} in the results were found in the model.")
        for what, (found, total) in matched.items()
        if found < (ENOUGH_CASES if what == "cases" else ENOUGH_OBJECTS) * total
    ]
    if not compared:
        why = f" {next(iter(aside))}, for one, was set aside: {next(iter(aside.values()))}." if aside else ""
        causes.append(Cause("nothing_compared", f"The two sides have no value in common.{why}"))
    return causes


def _set_aside(aside: dict[str, str]) -> list[Finding]:
    by_reason: dict[str, list[str]] = {}
    for name, reason in aside.items():
        by_reason.setdefault(reason.rstrip("."), []).append(name)
    return [
        Finding("omitted", "case_not_compared", f"Not compared: {some(names)} ({reason}).", tuple(names))
        for reason, names in by_reason.items()
    ]
