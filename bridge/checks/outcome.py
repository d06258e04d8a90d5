"""What the checks conclude."""

import math
from dataclasses import dataclass, field
from typing import Literal

from bridge.model import Finding, Model, Step, Table
from bridge.results import Results

Status = Literal["pass", "fail", "not_checked"]
Verdict = Literal["pass", "fail", "incomplete"]
Row = list[float | str | None]  # of a table


@dataclass(slots=True)
class Check:
    """One demand against one capacity, in inside units; `quantity` says what they measure ('' for ratios).

    `check` is the family ("drift", "strength", "overturning" ...), `subject` the story, member or support,
    `title` the limit state, and `place` where on the subject it governs. `reason` says why it is not
    checked and what to supply. Make one with `judged` or `not_checked`.
    """

    check: str
    subject: str
    status: Status
    title: str = ""
    case: str = ""
    demand: float | None = None
    capacity: float | None = None
    ratio: float | None = None
    quantity: str = ""
    clause: str = ""
    place: str = ""
    reason: str = ""
    working: list[Step] = field(default_factory=list)

    @property
    def severity(self) -> tuple[int, float]:
        """Sorts failures above unchecked items, those above passes, and each by its ratio."""
        ratio = self.ratio if self.ratio is not None else math.inf if self.status == "fail" else 0.0
        return ("pass", "not_checked", "fail").index(self.status), ratio


def not_checked(check: str, subject: str, reason: str, *, title: str = "", case: str = "", clause: str = "") -> Check:
    return Check(check, subject, "not_checked", title, case, clause=clause, reason=reason)


def judged(
    check: str,
    subject: str,
    demand: float,
    capacity: float,
    *,
    title: str,
    case: str,
    clause: str,
    quantity: str = "",
    place: str = "",
    working: list[Step] | None = None,
    doubt: str = "",
) -> Check:
    """The one place where a pass is given. With any `doubt` (missing or incomplete data) it is withheld.

    A demand that is past its capacity fails all the same: what is known is already too much.
    """
    if not (math.isfinite(demand) and math.isfinite(capacity)):
        reason = doubt or "A value that it needs is missing or not finite."
        return not_checked(check, subject, reason, title=title, case=case, clause=clause)
    ratio = float(demand / capacity) if capacity > 0 else None if demand > 0 else 0.0
    status: Status = "fail" if ratio is None or ratio > 1 else "not_checked" if doubt else "pass"
    return Check(
        check,
        subject,
        status,
        title,
        case,
        float(demand),
        float(capacity),
        ratio,
        quantity,
        clause,
        place,
        doubt,
        working or [],
    )


@dataclass(repr=False)
class Review:
    """Checks, with the tables that explain them (keyed by a stable snake_case name).

    A whole job's review also holds the model, with its generated loads, and the results that were checked.
    """

    checks: list[Check] = field(default_factory=list)
    tables: dict[str, Table] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)
    model: Model | None = None
    results: Results | None = None

    def __repr__(self) -> str:
        return f"<Review: {self.verdict}, {len(self.checks)} checks>"

    @property
    def verdict(self) -> Verdict:
        statuses = {check.status for check in self.checks}
        return "fail" if "fail" in statuses else "pass" if statuses == {"pass"} else "incomplete"

    def extend(self, other: "Review") -> None:
        self.checks += other.checks
        self.tables |= other.tables
        self.findings += other.findings


def cell(value: float) -> float | None:
    """A number for a table; None if it is not known."""
    return float(value) if math.isfinite(value) else None
