"""The tables and cases that were asked for, out of our results or another program's."""

from collections.abc import Collection, Sequence

from bridge.model import Finding, InputError
from bridge.model.errors import nearest, some
from bridge.results import LAYOUTS, Results


def require_known(names: Sequence[str] | None, known: Collection[str], what: str, file: str = "") -> None:
    for name in names or ():
        if name not in known:
            raise InputError(f"there is no {what} '{name}'", file=file, cure=nearest(name, known))


def select(results: Results, tables: Collection[str], cases: Sequence[str] | None) -> None:
    results.tables = {name: results[name] for name in LAYOUTS if name in tables and name in results}
    if cases:
        results.cases = {name: info for name, info in results.cases.items() if name in cases}
        for name, table in results.tables.items():
            if LAYOUTS[name].by_case:
                results.tables[name] = table[table["case"].isin(cases)].reset_index(drop=True)


def report_incomplete(results: Results) -> None:
    if names := tuple(name for name, info in results.cases.items() if info.incomplete):
        reason = results.cases[names[0]].incomplete[0].rstrip(".")
        message = f"The results of {some(names)} are incomplete ({reason})."
        results.findings.append(Finding("omitted", "incomplete_results", message, names))
