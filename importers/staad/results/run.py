"""One run's rows, from STAAD's numbers and axes to the names and axes of the model."""

from collections.abc import Iterable
from pathlib import Path

import numpy as np
import pandas as pd

from bridge.conventions.staad import PROGRAM, Y_UP, Z_UP
from bridge.model import Model
from bridge.model.cases import reached
from bridge.results import LAYOUTS, CaseInfo, Results
from bridge.results.collect import Collector
from bridge.settings.results import ResultsMapping
from importers.staad.deck import Deck

SIX = ["x", "y", "z", "about_x", "about_y", "about_z"]


class Run:
    """Frames come with `line`, `case`, `node` and `member` as STAAD numbers them, and `SIX` in inside units.

    `deck` is what STAAD ran, and `model` what the results are for: the same building, or the one that the deck was
    written from.
    """

    def __init__(self, path: Path, deck: Deck | None, model: Model | None, hints: ResultsMapping) -> None:
        self.deck, self.hints = deck, hints
        self.solved = deck.model if deck else model
        self.model = model or self.solved
        self.axes = deck.axes if deck else Z_UP if hints.vertical == "Z" else Y_UP
        self.out = Collector(path, PROGRAM, model=self.model)
        self._cases: dict[str, str] = {}

    def solved_case(self, number: str) -> str:
        """A case's name in the model that STAAD solved."""
        return self.deck.name("CASES", number) if self.deck else self.hints.cases.get(number, number)

    def names(self, heading: str, numbers: Iterable[str]) -> list[str]:
        return [self.deck.name(heading, number) for number in numbers] if self.deck else list(numbers)

    def member(self, number: str) -> str:
        """The model's member that a STAAD member is, or is a piece of."""
        name = self.names("MEMBERS", [number])[0]
        parent = self.deck.remarks.get("PARENTS", {}).get(number) if self.deck else None
        return parent if parent and self.model and name not in self.model.members else name

    def is_unsigned(self, number: str) -> bool:
        if self.solved is None:
            return False
        name = self.solved_case(number)
        own = self.solved.combinations.get(name)
        return name in self.solved.spectrum_cases or bool(own and own.rule != "add" and not own.incomplete)

    def add(self, target: str, frame: pd.DataFrame) -> None:
        """Add rows that lack only their case's name and step."""
        numbers = list(dict.fromkeys(frame["case"]))
        names = {n: self.hints.cases.get(n) or self.solved_case(n) for n in numbers if self._wanted(n, numbers)}
        self._cases |= names
        frame = frame[frame["case"].isin(names)]
        step = frame["case"].map({number: "abs" * self.is_unsigned(number) for number in names}).astype(str)
        values = {name: frame[name].mask(step == "abs", abs) for name in LAYOUTS[target].values if name in frame}
        self.out.add(target, frame.assign(case=frame["case"].map(names), step=step, **values))

    def _wanted(self, number: str, printed: list[str]) -> bool:
        """Leave out what the deck holds only for STAAD's sake, and sums in which STAAD gives a spectrum one sign."""
        if self.solved is None or self.model is None:
            return True
        name = self.solved_case(number)
        if case := self.solved.load_cases.get(name):
            return case.solved
        own = self.solved.combinations.get(name)
        known = (self.model.combinations, self.model.spectrum_cases)
        if not any(name in names for names in known) and any(name.rpartition(":")[0] in names for names in known):
            return False
        if own and own.rule == "add" and self.solved.spectrum_cases.keys() & reached(self.solved, name):
            if name in self.model.combinations and {term for term, _ in own.terms} <= {*map(self.solved_case, printed)}:
                return False
            message = "STAAD adds a spectrum to combinations {} with one sign only. Print their cases too."
            self.out.note("suspect", "spectrum_one_sign", message, [name])
        return True

    def add_vectors(self, target: str, frame: pd.DataFrame) -> None:
        """Displacements, reactions or their sums, along STAAD's global axes. A later row replaces an earlier one."""
        keys = ["case", *LAYOUTS[target].keys]
        frame = frame.drop_duplicates(keys, keep="last")
        rows = frame[["line", *keys]].copy()
        columns = list(LAYOUTS[target].values)
        for index, (direction, sign) in enumerate([*self.axes.world.values()] * 2):
            rows[columns[index // 3 * 3 + "xyz".index(direction)]] = sign * frame[SIX[index]] + 0.0
        self.add(target, rows.assign(node=self.names("JOINTS", rows["node"])) if "node" in rows else rows)

    def add_ratios(self, frame: pd.DataFrame) -> None:
        """A member in pieces, or one that was checked twice, keeps its largest ratio."""
        frame = frame.assign(member=[self.member(number) for number in frame["member"]])
        worst = frame.sort_values("ratio", ascending=False).drop_duplicates(["case", "member", "clause"])
        self.add("steel_ratios", worst.sort_index())

    def round_to(self, target: str, first: float, last: float) -> None:
        """Record half the last printed digit of a table's first three values, and of its last three."""
        known = self.out.results.rounding.setdefault(target, {})
        for name, size in zip(LAYOUTS[target].values, np.repeat((first, last), 3).tolist(), strict=False):
            known[name] = max(known.get(name, 0.0), size)

    def finish(self) -> Results:
        self.out.results.cases = {name: self._describe(number, name) for number, name in self._cases.items()}
        if self.deck and self._cases:
            places = [(0, node.name, *node.xyz) for node in self.deck.model.nodes.values()]
            self.out.add("nodes", pd.DataFrame(places, columns=["line", "node", *"xyz"]))
            self.out.results.source.units = self.deck.model.source.units
        return self.out.finish()

    def _describe(self, number: str, name: str) -> CaseInfo:
        info, solved, own = CaseInfo(), self.solved, self.solved_case(number)
        if solved is None or self.model is None:
            return info
        if case := self.model.load_cases.get(name) or solved.load_cases.get(own):
            info.kind = case.kind
        elif own in solved.spectrum_cases or name in self.model.spectrum_cases:
            info.kind = "seismic"
        elif own in solved.combinations:
            info.kind, info.form = "other", "combination"
        if self.deck:
            self._as_solved(self.deck, own, info)
        return info

    def _as_solved(self, deck: Deck, name: str, info: CaseInfo) -> None:
        """P-delta counts only where REPEAT LOAD brings gravity into a case; LOAD COMB adds results up afterwards."""
        used = set(reached(deck.model, name))
        primary = name in deck.model.load_cases or name in deck.repeated
        info.second_order = deck.p_delta and primary and bool((used - {name}) & deck.model.assumptions.p_delta.keys())
        if primary and (info.second_order or any(member.only for member in deck.members.values())):
            info.form = "nonlinear"
        for key, reason in deck.remarks.get("INCOMPLETE", {}).items():
            if key == "structure" or deck.case_names.get(key) in used:
                info.incomplete.append(f"{deck.case_names.get(key, name)}: {reason}")
        if deck.resized_at:
            info.incomplete.append(f"{name}: STAAD solved it again with the sections of a SELECT, not the deck's")
