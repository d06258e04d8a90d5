"""Which case, step or mode a row is for. New tables say so in columns, and old ones at the end of the name."""

import re
from typing import NamedTuple

from bridge.files.sheets.table import Table, fold
from bridge.model import Model
from bridge.results import CaseInfo
from bridge.results.collect import Collector
from importers.csi.definitions import Definitions
from importers.csi.layouts import CASE

_SUFFIX = re.compile(r"(.+?) +(max|min|\d{1,6})", re.IGNORECASE)
_MODAL_NAME = re.compile(r"modal|eigen|ritz", re.IGNORECASE)
_MODAL_TYPES = ("linmodeigen", "linmodritz", "linmodal", "modal", "modaleigen", "modalritz")
_NOT_RESPONSE_TYPES = ("linbuckling", "buckling")
_SPECTRUM_TYPES = ("linrespspec", "responsespectrum")
_STATIC_TYPES = ("", "linstatic", "linearstatic", "linmsstat", "linmultistepstatic")
_SINGLE_STEPS = ("", "singlestep", "laststep")
_SIGNED = ("FX", "FY", "UX", "UY", "U1", "F1", "GlobalFX", "P", "V2", "M3", "VX", "VY", "RZ")


class Label(NamedTuple):
    """A row's case as printed. `old` marks a table that has no step columns."""

    name: str
    type: str
    step: str
    number: str
    old: bool


class Meaning(NamedTuple):
    """`mode` is the number of a mode, whose values have no scale; a buckling shape's is 0."""

    case: str
    step: str = ""
    mode: int | None = None


def labels_of(table: Table) -> list[Label]:
    old = not table.has("Step Type")
    columns = (table.texts(*CASE), table.texts("Case Type"), table.texts("Step Type"))
    rows = list(zip(*columns, table.texts("Step Number", "StepNum", "Step"), strict=True))
    labels = {row: Label(row[0], fold(row[1]), fold(row[2]), row[3], old and not row[1]) for row in set(rows)}
    return [labels[row] for row in rows]


class Cases:
    """The meaning of every label in one file. A label alone does not settle it: 'EQ 2' may be a name or a step."""

    def __init__(self, tables: list[Table], model: Model | None, definitions: Definitions, out: Collector) -> None:
        self.model, self.definitions, self.out = model, definitions, out
        self.tables = {table: labels_of(table) for table in tables}
        self.known = set(definitions.types)
        if model:
            self.known |= {*model.load_cases, *model.spectrum_cases, *model.combinations}
            self.known |= {name.rpartition(":")[0] for name in self.known}
        printed = list(dict.fromkeys(label for labels in self.tables.values() for label in labels))
        self.names = {label.name for label in printed}
        split = {label: self._split(label) for label in printed}
        self.steps: dict[str, set[str]] = {}
        for label in split.values():
            self.steps.setdefault(label.name, set()).add(label.number if label.step == "step" else label.step)
        self.signed = self._with_negative_values(split)
        self.meanings = {label: self._meaning(parts) for label, parts in split.items()}

    def of(self, table: Table) -> list[Meaning]:
        return [self.meanings[label] for label in self.tables[table]]

    def _split(self, label: Label) -> Label:
        """The label with its step as '', 'step', 'mode' or the name of a bound."""
        if label.step in ("stepbystep", "time", "frequency") or (not label.step and label.number not in ("", "0")):
            return label._replace(step="step")
        if label.step in _SINGLE_STEPS:
            label = label._replace(step="")
        match = _SUFFIX.fullmatch(label.name) if label.old and label.name not in self.known else None
        if not match:
            return label
        name, end = match.groups()
        if not end.isdigit():
            return label._replace(name=name, step=end.lower())
        if self.definitions.types.get(name) in _MODAL_TYPES or (name not in self.known and _MODAL_NAME.search(name)):
            return label._replace(name=name, step="mode", number=end)
        if name not in self.known:
            if name in self.names or not {f"{name} 1", f"{name} 2"} <= self.names:
                return label
            if self.model and self.model.file.lower().endswith((".e2k", ".$et")):  # it lists every static case
                return label._replace(name=name, step="mode", number=end)
            message = "The numbers after {} were taken for steps of one case. Give the model if they are not."
            self.out.note("assumed", "case_steps", message, [name])
        return label._replace(name=name, step="step", number=end)

    def _with_negative_values(self, split: dict[Label, Label]) -> set[str]:
        """Of the cases with a Max and no Min, those that cannot be magnitudes."""
        found = set()
        for table, labels in self.tables.items():
            rows = [self.steps[split[label].name] == {"max"} for label in labels]
            lone = table.keeping(rows)
            names = [split[label].name for label, kept in zip(labels, rows, strict=True) if kept]
            for column in filter(lone.has, _SIGNED):
                found |= {name for name, value in zip(names, lone.numbers(column), strict=True) if value < 0}
        return found

    def _meaning(self, label: Label) -> Meaning:
        kind = label.type or self._type_by_definition(label.name)
        if kind in _NOT_RESPONSE_TYPES:
            return Meaning(label.name, mode=0)
        if label.step == "mode" or kind in _MODAL_TYPES:
            return Meaning(label.name, mode=int(label.number) if label.number.isdecimal() else 0)
        meaning = self._response(label, kind)
        if label.name:
            info = self.definitions.describe(label.name)
            self.out.results.cases.setdefault(meaning.case, self._with_form(info, kind, meaning))
        return meaning

    def _response(self, label: Label, kind: str) -> Meaning:
        if kind in _SPECTRUM_TYPES or "abs" in label.step:
            return Meaning(label.name, "abs")
        if label.step in ("max", "min"):
            if not kind and self.steps[label.name] == {"max"} and label.name not in self.signed:
                message = "{} had Max rows only, none negative, and were taken for a spectrum's magnitudes."
                self.out.note("assumed", "spectrum_rows", message, [label.name])
                return Meaning(label.name, "abs")
            return Meaning(label.name, label.step)
        if not label.step or self._is_only_step(label):
            return Meaning(label.name)
        return Meaning(f"{label.name}:{label.number if label.step == 'step' else label.step}")

    def _is_only_step(self, label: Label) -> bool:
        return self.model is not None and label.name in self.model.load_cases and self.steps[label.name] == {"1"}

    def _type_by_definition(self, name: str) -> str:
        if name in self.definitions.types or self.model is None:
            return self.definitions.types.get(name, "")
        if name in self.model.load_cases:
            return "nonstatic" if self.model.load_cases[name].nonlinear else "linstatic"
        if f"{name}:1" in self.model.load_cases:
            return "linstatic"
        if name in self.model.spectrum_cases:
            return "linrespspec"
        return "combination" if name in self.model.combinations else ""

    @staticmethod
    def _with_form(info: CaseInfo, kind: str, meaning: Meaning) -> CaseInfo:
        if meaning.step:
            info.form = "spectrum" if meaning.step == "abs" else "envelope"
        elif kind not in _STATIC_TYPES:
            info.form = "combination" if kind == "combination" else "nonlinear"
        return info
