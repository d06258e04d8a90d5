"""A review's checks as tables, notes and calculations."""

from collections import Counter
from collections.abc import Iterator, Sequence

from bridge.checks.outcome import Check, Review, Status
from bridge.model import Step, Table
from bridge.model.errors import some
from bridge.model.units import System
from bridge.report.cells import counted, ratio, scaled, sheet, unit
from bridge.report.document import Block, Calculation, Cell, Column, Note, Notes, Sheet

_OF_MEMBERS = ("strength", "deflection")
_MOST_WRITTEN_OUT = 4  # of one family; any other row's working opens on a click


class Verdicts:
    """`families` has each family's checks, the worst first. `workings` is what the sheets' rows refer to."""

    def __init__(self, review: Review, order: Sequence[str], units: System) -> None:
        self.review, self.units = review, units
        names = dict.fromkeys([*order, *(check.check for check in review.checks)])
        ranked = sorted(review.checks, key=lambda check: check.severity, reverse=True)
        self.families = {name: own for name in names if (own := [check for check in ranked if check.check == name])}
        self.workings = [_working(check) for check in review.checks]
        self._numbers = {id(check): n for n, check in enumerate(review.checks)}

    def gist(self) -> str:
        total, count = len(self.review.checks), Counter(check.status for check in self.review.checks)
        words: dict[Status, str] = {"fail": "failed", "not_checked": "not checked", "pass": "passed"}
        parts = ", ".join(f"{count[status]:,} {word}" for status, word in words.items() if count[status])
        parts = "all passed" if count["pass"] == total else parts
        text = f"{counted(total, 'check')}: {parts}." if total else "Nothing was checked."
        kinds = {finding.kind for finding in self.review.findings}
        if doubts := [word for kind, word in (("omitted", "left out"), ("suspect", "suspect")) if kind in kinds]:
            text += f" See below for what is {' or '.join(doubts)}."
        return text

    def governing(self) -> Sheet:
        columns = [Column("Check"), Column("Status", style="status"), Column("Ratio", style="ratio")]
        columns += map(Column, ("Governed by", "Limit state", "Case", "Pass", "Fail", "Not checked"))
        found = Sheet("Governing checks", columns, [], "A ratio is demand over capacity; above 1 it fails.")
        for family, checks in self.families.items():
            count, worst = Counter(check.status for check in checks), worst_known(checks)
            governs: list[Cell] = [worst.ratio, worst.subject, worst.title, worst.case] if worst else [None] * 4
            counts = [count[status] or None for status in ("pass", "fail", "not_checked")]
            found.rows.append([family.capitalize(), checks[0].status, *governs, *counts])
            found.marks.append(checks[0].status)
            found.workings.append(self._numbers[id(worst)] if worst else None)
        return found

    def unchecked(self) -> Notes:
        notes = []
        for reason, families, subjects in unchecked_by_reason(self.review.checks):
            what = some(families).capitalize()
            listed = subjects if len(subjects) > 3 else ()
            notes.append(Note("not checked", f"{what} of {some(subjects, 3)}: {reason}", (), listed))
        return Notes("Not checked", notes)

    def family(self, name: str) -> Iterator[Block]:
        """Its table, then the working of the worst check of each limit state."""
        checks = self.families.get(name, [])
        columns = [Column("Subject"), Column("Section"), Column("Status", style="status")]
        columns += [Column("Ratio", style="ratio"), Column("Demand", style="mixed"), Column("Capacity", style="mixed")]
        columns += map(Column, ("Unit", "Limit state", "Case", "Place", "Clause", "Note"))
        found = Sheet(f"{name.capitalize()} checks", columns, [], "The worst come first.")
        for c in checks:
            label, size = unit(c.quantity, self.units)
            values = c.ratio, scaled(c.demand, size), scaled(c.capacity, size), label
            where = c.title, c.case, c.place, c.clause
            found.rows.append([c.subject, self._section(c), c.status, *values, *where, c.reason])
        yield self._linked(found, checks)
        worst: dict[str, Check] = {}
        for check in sorted((check for check in checks if check.working), key=_weight, reverse=True):
            worst.setdefault(check.title, check)
        for check in list(worst.values())[:_MOST_WRITTEN_OUT]:
            yield Calculation(f"{check.subject}: {check.title}", _working(check), check.status)

    def table(self, key: str) -> Sheet:
        """One of the review's tables, with its failures and irregularities marked and put first."""
        table = self.review.tables[key]
        if key == "member_strength":
            return self._members(table)
        found = sheet(table, self.units)
        if key == "drifts":
            found.marks = ["fail" if float(drift or 0) > float(limit or 0) else "" for *_, drift, limit in found.rows]
        elif found.columns[-1].head == "Class":
            found.marks = ["" if row[-1] in ("regular", "", None) else "suspect" for row in found.rows]
        if found.marks:
            found.rows = [row for _, row in sorted(zip(found.marks, found.rows, strict=True), key=lambda r: not r[0])]
            found.marks.sort(key=lambda mark: not mark)
        return found

    def of_members(self) -> dict[str, list[Check]]:
        """By family."""
        return {family: list(filter(self._section, self.families.get(family, []))) for family in _OF_MEMBERS}

    def links(self) -> dict[str, list[tuple[str, str, int]]]:
        """Each member's checks, as (title, status, working)."""
        found: dict[str, list[tuple[str, str, int]]] = {}
        for checks in self.of_members().values():
            for check in checks:
                found.setdefault(check.subject, []).append((check.title, check.status, self._numbers[id(check)]))
        return found

    def _section(self, check: Check) -> str:
        """'' unless the check is of a member; a wall or a support may have the same name as one."""
        model = self.review.model
        is_member = model and check.check in _OF_MEMBERS and check.title != "wall" and check.subject in model.members
        return model.members[check.subject].section if model and is_member else ""

    def _members(self, table: Table) -> Sheet:
        """Without the columns that the table of checks has, so that it fits a page."""
        found = sheet(table, self.units)
        heads = [column.head for column in found.columns]
        for n in range(heads.index("Case") + 1, heads.index("Slenderness") + 1):
            found.columns[n] = Column(heads[n], style="part")
        found.columns[heads.index("Ratio")] = Column("Ratio", style="ratio")
        rows = {row[0]: row for row in found.rows}
        checks = [check for check in self.of_members()["strength"] if check.subject in rows]
        found.rows = [rows[check.subject] for check in checks]
        kept = [n for n, head in enumerate(heads) if head not in ("Governs", "Case")]
        found.columns, found.rows = [found.columns[n] for n in kept], [[row[n] for n in kept] for row in found.rows]
        return self._linked(found, checks)

    def _linked(self, found: Sheet, checks: Sequence[Check]) -> Sheet:
        found.marks = [check.status for check in checks]
        found.workings = [None if check.demand is None else self._numbers[id(check)] for check in checks]
        return found


def unchecked_by_reason(checks: Sequence[Check]) -> list[tuple[str, tuple[str, ...], tuple[str, ...]]]:
    """(reason, families, subjects), with what concerns the whole building first."""
    reasons: dict[str, list[Check]] = {}
    for check in sorted(checks, key=lambda check: check.subject != "building"):
        if check.status == "not_checked":
            reasons.setdefault(check.reason, []).append(check)
    return [
        (reason, tuple(dict.fromkeys(c.check for c in same)), tuple(dict.fromkeys(c.subject for c in same)))
        for reason, same in reasons.items()
    ]


def _weight(check: Check) -> tuple[bool, float]:
    """Failures first, then the greatest ratio, whether or not its pass is withheld."""
    return check.status == "fail", check.severity[1]


def worst_known(checks: Sequence[Check]) -> Check | None:
    """The one that governs, of those that failed or have a ratio."""
    known = [check for check in checks if check.ratio is not None or check.status == "fail"]
    return max(known, key=_weight, default=None)


def _working(check: Check) -> list[Step]:
    """The check's own lines, closed by its demand, capacity and outcome."""
    steps = list(check.working)
    if check.demand is not None and check.capacity is not None:
        steps += [
            Step("Demand", check.demand, check.quantity, ", ".join(filter(None, (check.case, check.place)))),
            Step("Capacity", check.capacity, check.quantity, check.title, check.clause),
        ]
    outcome = f"{check.status.replace('_', ' ').capitalize()}. {check.reason}".strip()
    return [*steps, Step("Ratio", "none" if check.ratio is None else ratio(check.ratio), "", outcome)]
