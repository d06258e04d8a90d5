"""One program's results for one building."""

from dataclasses import dataclass, field
from typing import Literal

import pandas as pd

from bridge.model import CaseKind, Finding, Source

Form = Literal["linear", "combination", "nonlinear", "envelope", "spectrum"]


@dataclass
class CaseInfo:
    """What is known of one case in the results.

    form         "linear" cases may be added together. A "combination" is already a sum. A "nonlinear" case was
                 solved on its own. "envelope" and "spectrum" rows are not simultaneous.
    incomplete   why these numbers are not the whole answer.
    second_order whether P-delta is in these numbers; None when the source does not say.
    """

    kind: CaseKind = "unknown"
    form: Form = "linear"
    incomplete: list[str] = field(default_factory=list)
    second_order: bool | None = None


@dataclass(repr=False)
class Results:
    """Tables as laid out in `tables.LAYOUTS`, in inside units. A table that the source lacks is absent.

    `rounding[table][column]` is half the last printed digit, where the source prints few.
    """

    source: Source = field(default_factory=Source)
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    cases: dict[str, CaseInfo] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)
    rounding: dict[str, dict[str, float]] = field(default_factory=dict)

    def __repr__(self) -> str:
        return f"<Results from {self.source.program}: {len(self.cases)} cases; {', '.join(self.tables)}>"

    def __getitem__(self, table: str) -> pd.DataFrame:
        return self.tables[table]

    def __contains__(self, table: str) -> bool:
        return table in self.tables
