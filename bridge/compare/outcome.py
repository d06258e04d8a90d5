"""What a comparison concludes."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np
import pandas as pd

from bridge.model import Finding, Model
from bridge.model.geometry import Array
from bridge.model.units import System, show
from bridge.results import LAYOUTS, Results

SAME_MODEL = 0.005  # the most that a model and its written file may differ by


@dataclass(repr=False)
class Paired:
    """One case of one table from both sides, as arrays [row of `keys`, one of `columns`].

    The first column of `keys` names the joint, member, story or mode, unless the table has no keys.
    `scale` is what a difference is a fraction of, and `slack` the part of it that rounding explains.
    """

    table: str
    case: str
    keys: pd.DataFrame
    columns: list[str]
    ours: Array
    theirs: Array
    scale: Array
    slack: Array

    @cached_property
    def gaps(self) -> Array:
        """Each difference as a fraction of the scale; NaN where either side has no value."""
        return np.maximum(np.abs(self.ours - self.theirs) - self.slack, 0.0) / self.scale


@dataclass(slots=True)
class Difference:
    """The worst gap in one column (`quantity`) of one table and case, with the two values at that `place`."""

    table: str
    quantity: str
    case: str
    difference: float
    tolerance: float
    place: str
    ours: float
    theirs: float
    station: float | None = None

    def where(self, units: System) -> str:
        return self.place if self.station is None else f"{self.place} at {show(self.station, 'length', units)}"

    @property
    def agrees(self) -> bool:
        return self.difference <= self.tolerance

    @property
    def measure(self) -> str:
        """What the two values are, as a key of `units.QUANTITIES`."""
        return LAYOUTS[self.table].values[self.quantity]


@dataclass(slots=True)
class Cause:
    """`explains` is the share of the whole disagreement that goes away with it."""

    code: str
    message: str
    explains: float = 0.0


@dataclass(repr=False)
class Comparison:
    """`rows` has the worst first, and `causes` the likeliest.

    matched    for joints, members, stories and cases: how many of theirs were found in the model, out of how many.
    set_aside  the cases that were not compared, each with the reason.
    sides      what to call `ours` and `theirs`.
    """

    verdict: Literal["agree", "differ"]
    rows: list[Difference]
    causes: list[Cause]
    matched: dict[str, tuple[int, int]]
    set_aside: dict[str, str]
    sides: tuple[str, str]
    model: Model
    ours: Results
    theirs: Results
    pairs: list[Paired]
    findings: list[Finding] = field(default_factory=list)

    def __repr__(self) -> str:
        return f"<Comparison of {self.sides[0]} and {self.sides[1]}: {self.verdict}, {len(self.rows)} rows>"


@dataclass
class Verification:
    """`counts` and `weight` hold the model's figure, then the file's. `problems` are what could not be compared.

    With `weight_in_loads` the weight is judged by a case that carries it, since a file may hold it as member loads.
    """

    counts: dict[str, tuple[int, int]] = field(default_factory=dict)
    weight: tuple[float, float] | None = None
    weight_in_loads: bool = False
    rows: list[Difference] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    note: str = "This proves feabridge's reading of the file, not the other program's."

    @property
    def weights_differ(self) -> bool:
        return self.weight is not None and abs(self.weight[1] - self.weight[0]) > SAME_MODEL * max(self.weight)

    @property
    def verdict(self) -> Literal["agree", "differ", "incomplete"]:
        if (self.weights_differ and not self.weight_in_loads) or not all(row.agrees for row in self.rows):
            return "differ"
        return "incomplete" if self.problems or not self.rows else "agree"

    def worst(self, table: str) -> Difference | None:
        return max((row for row in self.rows if row.table == table), key=lambda row: row.difference, default=None)
