"""Combinations formed from the cases in one table: sums, envelopes, SRSS and absolute sums, nested freely."""

import itertools
import math
from collections.abc import Iterable, Iterator

import numpy as np
import pandas as pd

from bridge.model import Model
from bridge.model.geometry import Array
from bridge.results.blocks import from_blocks, to_blocks
from bridge.results.cases import recipe
from bridge.results.results import Results
from bridge.results.tables import LAYOUTS, STEPS, STORY_TABLES, make_table

Bounds = tuple[Array, Array]
Terms = list[tuple[str, float]]

MOST_ALTERNATIVES = 256  # past this, an envelope inside a sum is used as its bounds, which is conservative


class Combiner:
    """Any case or combination of one table as arrays [row of `keys`, one of `columns`].

    The arrays are shared: do not change them.
    """

    def __init__(self, model: Model | None, results: Results, table: str) -> None:
        self.model, self.table = model, table
        self.columns = list(LAYOUTS[table].values)
        self.keys, self._index, self._values = to_blocks(table, results.tables.get(table, make_table(table)))
        self._spectra = {name for name, info in results.cases.items() if info.form == "spectrum"}

    def holds(self, name: str) -> bool:
        """Whether the table has rows of its own for `name`."""
        return any((name, step) in self._index for step in STEPS)

    def missing(self, name: str) -> list[str]:
        """The cases that `name` needs and the table lacks."""
        if self.holds(name):
            return []
        combination = recipe(self.model, name)
        if combination is None or not combination.terms:
            return [name]
        return list(dict.fromkeys(case for term, factor in combination.terms if factor for case in self.missing(term)))

    def bounds(self, name: str) -> Bounds:
        """The least and greatest values; one and the same array when they act together. NaN if any are missing."""
        if self.holds(name):
            return self._own(name)
        combination = recipe(self.model, name)
        if combination is None or not combination.terms:
            return (unknown := self._blank(np.nan)), unknown
        if combination.rule == "add":
            return self.sum(combination.terms)
        parts = (self.sum([term]) for term in combination.terms)
        if combination.rule == "envelope":
            low, high = next(parts)
            for part_low, part_high in parts:
                low, high = np.minimum(low, part_low), np.maximum(high, part_high)
            return low, high
        power = 2 if combination.rule == "srss" else 1
        size = sum((magnitude(part) ** power for part in parts), self._blank(0.0)) ** (1 / power)
        return -size, size

    def sum(self, terms: Iterable[tuple[str, float]]) -> Bounds:
        """The bounds of a factored sum of cases and combinations."""
        parts = [(self.bounds(name), factor) for name, factor in terms if factor]
        if self.table in STORY_TABLES and len(parts) > 1:
            size = sum((abs(factor) * magnitude(part) for part, factor in parts), self._blank(0.0))
            return -size, size
        low = self._blank(0.0)
        high = low if all(part[0] is part[1] for part, _ in parts) else self._blank(0.0)
        for part, factor in parts:
            low += factor * part[factor < 0]
            if high is not low:
                high += factor * part[factor > 0]
        return low, high

    def choices(self, name: str) -> Iterator[tuple[str, Terms]]:
        """A label and the terms for each way of choosing one term from every envelope in `name`."""
        choices = self._choices(name)
        return ((f"{name} ({', '.join(picked)})" if len(choices) > 1 else name, terms) for picked, terms in choices)

    def alternatives(self, name: str) -> Iterator[tuple[str, Array, Array]]:
        """(label, low, high) for each of the `choices`."""
        return ((label, *self.sum(terms)) for label, terms in self.choices(name))

    def rows(self, names: Iterable[str]) -> pd.DataFrame:
        """The table's rows for these combinations."""
        blocks = {}
        for name in names:
            low, high = self.bounds(name)
            if self.table in STORY_TABLES:
                blocks[name, "" if low is high else "max"] = magnitude((low, high))
            else:
                blocks |= {(name, ""): low} if low is high else {(name, "max"): high, (name, "min"): low}
        return from_blocks(self.table, self.keys, blocks)

    def _blank(self, value: float) -> Array:
        return np.full((len(self.keys), len(self.columns)), value)

    def _own(self, name: str) -> Bounds:
        own = {step: self._values[self._index[name, step]] for step in STEPS if (name, step) in self._index}
        if "abs" in own or name in self._spectra or (self.table in STORY_TABLES and "" not in own):
            size = np.fmax.reduce(np.abs(list(own.values())))
            return -size, size
        if "" in own:
            return own[""], own[""]
        return own.get("min", self._blank(np.nan)), own.get("max", self._blank(np.nan))

    def _choices(self, name: str, factor: float = 1.0) -> list[tuple[list[str], Terms]]:
        whole: list[tuple[list[str], Terms]] = [([], [(name, factor)])]
        combination = recipe(self.model, name)
        if (name, "") in self._index or combination is None or combination.rule not in ("add", "envelope"):
            return whole
        terms = [(term, own) for term, own in combination.terms if own]
        if not terms or any(self.missing(term) for term, _ in terms):
            return whole
        options = [self._choices(term, factor * own) for term, own in terms]
        if combination.rule == "envelope":
            return [
                (picked or [term if own == 1 else f"{own:g} {term}"], parts)
                for (term, own), option in zip(terms, options, strict=True)
                for picked, parts in option
            ]
        count = math.prod(map(len, options))
        if count > MOST_ALTERNATIVES or (count == 1 and self.holds(name)):
            return whole
        return [
            ([label for picked, _ in choice for label in picked], [term for _, parts in choice for term in parts])
            for choice in itertools.product(*options)
        ]


def magnitude(bounds: Bounds) -> Array:
    """The greatest size that each value reaches."""
    return np.maximum(np.abs(bounds[0]), np.abs(bounds[1]))
