"""The generated loads in the order of an engineer's calculation, for `feabridge loads`."""

from collections.abc import Sequence
from itertools import takewhile
from typing import Any

from bridge.loads.ledger import generated_name
from bridge.loads.summary import governing_table, story_table
from bridge.model import LoadCase, Model, Step, Table
from bridge.model.loading import LATERAL_KINDS
from bridge.settings import Settings

Section = tuple[str, list[Step], list[Table]]

_VARIATIONS = ("Share", "e/B")
_WORTH_A_REFERENCE = 3  # lines of working


def calculation(model: Model, settings: Settings, cases: list[dict[str, Any]]) -> list[Section]:
    """Headed working and tables for the cases of `story_loads`. Those that only vary another share one table."""
    sections: list[Section] = []
    shown: list[LoadCase] = []
    variants = []
    for found in cases:
        case = model.load_cases[found["name"]]
        if generated_name(case) and any(step.symbol in _VARIATIONS for step in case.working):
            variants.append(found)
            continue
        horizontal = any(abs(row[key]) > 1e-6 for row in found["stories"] for key in ("fx", "fy", "mz"))
        by_story = [story_table(found)] if horizontal or not (case.tables or case.kind in LATERAL_KINDS) else []
        doubts = [Step("Incomplete", "", "", reason) for reason in found["incomplete"]]
        heading = f"{case.name}: {case.title or case.kind.replace('_', ' ')}"
        sections.append((heading, [*_unrepeated(case, shown), *doubts], [*case.tables, *by_story]))
        shown.append(case)
    if variants:
        sections.append(("Cases with torsion, or along both axes", [], _variant_tables(model, variants)))
    if governing := governing_table(settings, cases):
        sections.append(("Which governs", [], [governing]))
    return sections


def _unrepeated(case: LoadCase, earlier: Sequence[LoadCase]) -> list[Step]:
    """The working, with a reference in place of opening lines that an earlier case has too."""

    def shared(other: LoadCase) -> int:
        return len(list(takewhile(lambda pair: pair[0] == pair[1], zip(case.working, other.working, strict=False))))

    like = max(earlier, key=shared, default=None)
    if like is None or (count := shared(like)) < _WORTH_A_REFERENCE:
        return case.working
    text = f"{case.working[0].symbol} to {case.working[count - 1].symbol} as for {like.name}"
    return [Step("...", "", "", text), *case.working[count:]]


def _variant_tables(model: Model, variants: Sequence[dict[str, Any]]) -> list[Table]:
    rows: list[list[float | str | None]] = []
    amplifications: list[Table] = []
    for found in variants:
        case = model.load_cases[found["name"]]
        values = {step.symbol: step.value for step in case.working}
        totals = (sum(row[key] for row in found["stories"]) for key in ("fx", "fy", "mz"))
        rows.append([case.name, values.get("Share", 1.0), values.get("e/B"), *totals])
        amplifications += [table for table in case.tables if table not in amplifications]
    columns = [("Case", ""), ("Share", ""), ("e/B", ""), ("Shear X", "force"), ("Shear Y", "force")]
    note = (
        "Each is a share of the forces above, moved by e/B of each story's width. Torque is the sum of those about "
        "each centre of mass, anticlockwise from above; --json gives every story."
    )
    return [Table("At the base", [*columns, ("Torque", "moment")], rows, note), *amplifications]
