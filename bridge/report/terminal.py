"""Summaries that fit one screen."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from rich.console import Group, RenderableType
from rich.table import Table as Grid
from rich.text import Text

from bridge.model import Finding, Model, Step, Table
from bridge.model.errors import some
from bridge.model.findings import grouped
from bridge.model.units import System, show, shown_unit
from bridge.report.cells import counted, ratio

if TYPE_CHECKING:
    from bridge.checks.outcome import Check, Review
    from bridge.compare.outcome import Comparison, Difference, Verification
    from bridge.results import Results

MOST_FINDINGS = 5
MOST_LETTERS = 200
MOST_REASONS = 3
MOST_ROWS = 10
_STYLES = {
    "pass": "bold green",
    "agree": "bold green",
    "fail": "bold red",
    "differ": "bold red",
    "omitted": "red",
    "suspect": "yellow",
}
_SPELT = str.maketrans(
    {"θ": "theta", "ρ": "rho", "Δ": "Delta", "δ": "delta", "≤": "<=", "≥": ">=", "φ": "phi", "Ω": "Omega"}
    | {"β": "beta", "γ": "gamma", "ε": "epsilon", "ℓ": "l", "√": "sqrt", "Σ": "sum", "\u0304": "bar"}
)


def plain(text: str) -> str:
    """Text with no control characters, and no Greek letters for a legacy console to lose."""
    return re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", text).translate(_SPELT)


def findings(found: Iterable[Finding]) -> RenderableType:
    groups = grouped(found)
    rows = [
        (
            Text(first.kind, _STYLES.get(first.kind, "")),
            _short(first.message) + (f" (+{len(rest)} alike)" if rest else ""),
        )
        for first, *rest in groups[:MOST_FINDINGS]
    ]
    if more := Counter(group[0].kind for group in groups[MOST_FINDINGS:]):
        kinds = ", ".join(f"{count:,} {kind}" for kind, count in more.items())
        rows.append((Text("..."), f"and more ({kinds}); the report and --json list them all"))
    return Group("", _grid((), rows))


def counts(model: Model) -> RenderableType:
    source = model.source.title
    nouns = {table: table.replace("_", " ").replace("ies", "y").removesuffix("s") for table in model.counts()}
    numbers = ", ".join(counted(count, nouns[table]) for table, count in model.counts().items())
    return Group(Text(plain(f"{model.name} ({source})" if source else model.name), "bold"), numbers)


def model(building: Model, units: System) -> RenderableType:
    spans = [max(values) - min(values) for values in zip(*(node.xyz for node in building.nodes.values()), strict=True)]
    members = building.members.values()
    cases = building.load_cases.values()
    roles = [member.role for member in members] + [area.role for area in building.areas.values()]
    rows = [
        ("size", " x ".join(show(span, "length", units) for span in spans)),
        ("stories", some((f"{s.name} at {show(s.elevation, 'length', units)}" for s in building.stories), 4)),
        ("objects", ", ".join(counted(count, role) for role, count in Counter(roles).most_common())),
        ("sections", some((name for name, _ in Counter(m.section for m in members).most_common()), 8)),
        ("materials", some(dict.fromkeys(m.material for m in members))),
        ("diaphragms", str(len(building.diaphragms))),
        ("cases", some((f"{c.name} ({c.kind}{', incomplete' if c.incomplete else ''})" for c in cases), 8)),
    ]
    return Group(counts(building), "", _grid((), [row for row in rows if row[1]]))


def review(outcome: "Review", units: System) -> RenderableType:
    from bridge.report.verdicts import unchecked_by_reason, worst_known  # here, since it imports pandas

    families: dict[str, list[Check]] = {}
    for check in outcome.checks:
        families.setdefault(check.check, []).append(check)
    rows: list[Sequence[str | Text]] = []
    for family, checks in families.items():
        statuses = Counter(check.status for check in checks)
        if family != "sanity" or statuses["fail"]:
            tally = (str(statuses[status] or "") for status in ("pass", "fail", "not_checked"))
            rows.append((family, *tally, *_governed_by(worst_known(checks))))
    parts: list[RenderableType] = [
        _verdict(outcome.verdict),
        "",
        _grid(("check", "pass", "fail", "not checked", "ratio", "governed by"), rows, numbers=range(1, 5)),
    ]
    if tests := outcome.tables.get("test_loads"):
        cells = [
            [_cell(value, quantity, units) for value, (_, quantity) in zip(row, tests.columns, strict=True)]
            for row in tests.rows
        ]
        parts += ["", _grid([head for head, _ in tests.columns], cells, numbers=range(1, 5))]
    if reasons := unchecked_by_reason(outcome.checks):
        listed = [
            (Text("not checked", "yellow"), f"{some(kinds)} of {some(subjects, 2)}: {_short(reason)}")
            for reason, kinds, subjects in reasons[:MOST_REASONS]
        ]
        if len(reasons) > MOST_REASONS:
            listed.append((Text("..."), f"and for {len(reasons) - MOST_REASONS} more reasons, which the report gives"))
        parts += ["", _grid((), listed)]
    return Group(*([counts(outcome.model), ""] if outcome.model else []), *parts)


def _governed_by(check: "Check | None") -> tuple[str | Text, str]:
    """Its ratio and its description."""
    if check is None:
        return "", ""
    number = Text("" if check.ratio is None else ratio(check.ratio, places=2), _STYLES.get(check.status, ""))
    return number, ", ".join(filter(None, dict.fromkeys((check.subject, check.title, check.case))))


def results(found: "Results", units: System) -> RenderableType:
    tables = ", ".join(f"{name} ({len(table):,})" for name, table in found.tables.items())
    parts: list[RenderableType] = [Text(plain(f"{found.source.program}: {len(found.cases)} cases"), "bold"), tables]
    shown = list(found.cases)[:MOST_ROWS]
    columns = [("base_reactions", name, f"base {name}", "force") for name in ("fx", "fy", "fz")]
    columns = [
        column for column in (*columns, ("story_drifts", "ratio", "worst drift ratio", "")) if column[0] in found
    ]
    if columns and shown:
        rows = [[case + (" (incomplete)" if found.cases[case].incomplete else "")] for case in shown]
        for table, name, _, quantity in columns:
            for case, row in zip(shown, rows, strict=True):
                values = found[table].loc[found[table]["case"] == case, name].dropna()
                row.append(
                    show(round(max(values, key=abs), 1 if quantity else 8), quantity, units) if len(values) else ""
                )
        parts += ["", _grid(("case", *(column[2] for column in columns)), rows, numbers=range(1, 5))]
        parts += [f"and {len(found.cases) - len(shown)} more"] if len(found.cases) > len(shown) else []
    if "modes" in found:
        parts += ["", "Periods: " + some((f"{period:.4g} s" for period in found["modes"]["period"]), 6)]
    return Group(*parts)


def loads(sections: Sequence[tuple[str, list[Step], list[Table]]], units: System) -> RenderableType:
    """A calculation: under each heading, its lines of working and then its tables."""
    if not sections:
        return "No wind or seismic loads. Add [wind], [seismic] or [[lateral]] to the settings (see feabridge init)."
    parts: list[RenderableType] = []
    for heading, steps, tables in sections:
        parts += ["", Text(plain(heading), "bold underline")]
        if steps:
            parts.append(_grid((), [(s.symbol, _cell(s.value, s.quantity, units), s.text, s.clause) for s in steps]))
        parts += [_table(table, units) for table in tables]
    return Group(*parts[1:])


def _table(table: Table, units: System) -> RenderableType:
    """With each unit in its column's heading."""
    labels = [shown_unit(quantity, units)[0] for _, quantity in table.columns]
    heads = [
        plain(f"{head} {label}".strip()).replace(" ", "\n")
        for (head, _), label in zip(table.columns, labels, strict=True)
    ]
    rows = [
        [
            _cell(value, quantity, units).removesuffix(f" {label}")
            for value, (_, quantity), label in zip(row, table.columns, labels, strict=True)
        ]
        for row in table.rows
    ]
    note = [Text(plain(table.note), "dim")] if table.note else []
    return Group("", Text(plain(table.title), "bold"), _grid(heads, rows, numbers=range(1, len(heads))), *note)


def comparison(found: "Comparison", units: System) -> RenderableType:
    matched = ", ".join(f"{count:,} of {total:,} {what}" for what, (count, total) in found.matched.items())
    parts = [counts(found.model), "", _verdict(found.verdict), *([f"Matched {matched}."] if matched else [])]
    parts += ["", _differences(found.rows, found.sides, units)] if found.rows else []
    if found.causes:
        parts += ["", _grid((), [(Text(cause.code, "bold"), cause.message) for cause in found.causes[:4]])]
    return Group(*parts)


def verification(found: "Verification", units: System) -> RenderableType:
    rows: list[Sequence[str]] = [
        (name.replace("_", " "), f"{ours:,}", f"{theirs:,}") for name, (ours, theirs) in found.counts.items()
    ]
    rows += [("weight", *(show(weight, "force", units) for weight in found.weight))] if found.weight else []
    parts: list[RenderableType] = [_verdict(found.verdict), *map(plain, found.problems)]
    parts += ["", _grid(("", "model", "file"), rows, numbers=(1, 2))] if rows else []
    parts += ["", _differences(found.rows, ("model", "file"), units)] if found.rows else []
    return Group(*parts, "", found.note)


def _differences(rows: "list[Difference]", sides: tuple[str, str], units: System) -> RenderableType:
    """The worst row of each table."""
    worst: dict[str, Difference] = {}
    for row in rows:
        worst.setdefault(row.table, row)
    cells: list[Sequence[str | Text]] = [
        (
            row.table.replace("_", " "),
            Text(f"{row.difference:.2%}", _STYLES["agree" if row.agrees else "differ"]),
            f"{row.tolerance:.1%}",
            *(show(value, row.measure, units) for value in (row.ours, row.theirs)),
            ", ".join(filter(None, (row.quantity, row.case, row.where(units)))),
        )
        for row in worst.values()
    ]
    return _grid(("table", "gap", "allowed", *sides, "where"), cells, numbers=range(1, 5))


def _verdict(word: str) -> Text:
    return Text(f"Verdict: {word.upper()}", _STYLES.get(word, "bold yellow"))


def _cell(value: float | str | None, quantity: str, units: System) -> str:
    return "" if value is None else value if isinstance(value, str) else show(value, quantity, units)


def _grid(heads: Sequence[str], rows: Iterable[Sequence[str | Text]], numbers: Sequence[int] = ()) -> Grid:
    grid = Grid(box=None, show_header=bool(heads), pad_edge=False)
    for index, head in enumerate(heads):
        grid.add_column(head, justify="right" if index in numbers else "left")
    for row in rows:
        grid.add_row(*(Text(plain(cell)) if isinstance(cell, str) else cell for cell in row))
    for column in grid.columns:
        column.overflow = "fold"
    return grid


def _short(text: str) -> str:
    return text if len(text) <= MOST_LETTERS else text[: MOST_LETTERS - 4].rsplit(" ", 1)[0] + " ..."
