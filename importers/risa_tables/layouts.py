"""How RISA lays out a results spreadsheet: its headers, and rows by load combination or as an envelope."""

import re
from dataclasses import dataclass

from bridge.conventions.risa import ROW_NAMES
from bridge.files.sheets import Sheet
from bridge.files.sheets.table import Table, cell_text, find_tables, fold
from bridge.model import Model
from bridge.model.cases import incomplete_reasons
from bridge.results import CaseInfo
from bridge.results.collect import Collector, filled_down
from bridge.settings.results import ResultsMapping

CASE = ("LC", "Load Combination")
NODE = ("Node Label", "Joint Label", "Node", "Joint", "Label")
MEMBER = ("Member Label", "Member", "Label")
STATION = ("Sec", "Section", "Member End", "End")
STORY = ("Story (Elevation)", "Story", "Level", "Diaphragm", "Elevation")
ENVELOPE = "Envelope"

_SUBJECTS = {fold(name) for name in (*NODE, *MEMBER, *STORY, "Plate Label", "Plate", "Wall Panel", "Beam", "Column")}
_CASES = {fold(name) for name in CASE}
_BOUNDS = ("max", "min")


def risa_tables(sheet: Sheet) -> list[Table]:
    tables = find_tables(sheet, lambda names: names & _CASES and names & _SUBJECTS)
    for table in tables:
        table.rows = [[_unquoted(cell) if isinstance(cell, str) else cell for cell in row] for row in table.rows]
    return tables


def _unquoted(text: str) -> str:
    """RISA's flat files put text in single quotes."""
    return text[1:-1].strip() if len(text) > 1 and text[0] == text[-1] == "'" else text


def kind_of(table: Table) -> str:
    """Which of the tables that we use this is; '' for any other."""
    if table.has(*MEMBER) and table.has(*STATION) and table.has("Axial") and table.has("z-z Moment", "Moment zz", "Mz"):
        return "member forces"
    if table.has(*STORY) and any("drift" in name or name.startswith("%of") for name in table.positions):
        return "drift"
    if table.has(*NODE) and table.has("X") and table.has("Y"):
        if table.has("X Rotation", "Y Rotation", "Z Rotation"):
            return "deflections"
        if table.has("MX", "MY", "MZ"):
            return "reactions"
    return ""


@dataclass
class Context:
    """What the readers of one file's tables share."""

    out: Collector
    model: Model | None
    hints: ResultsMapping

    @property
    def y_up(self) -> bool:
        if self.hints.vertical is None:
            message = 'The vertical axis was taken as Y, which is RISA\'s default. If not, say vertical = "Z".'
            self.out.note("assumed", "vertical_axis", message)
        return self.hints.vertical != "Z"

    @property
    def _written(self) -> tuple[str, ...]:
        """What each combination stands for, if the model is a file that feabridge wrote. RISA lacks what it lacks."""
        findings = self.model.findings if self.model else []
        return next((finding.objects for finding in findings if finding.code == ROW_NAMES), ())

    def cases(self, table: Table) -> dict[str, list[str]]:
        """Each row's case and step. In an envelope, the LC columns only say where each bound came from."""
        bounds = _bounds_column(table)
        if bounds is None:
            printed = filled_down(table.texts(table.need(*CASE)))
            names = {label: self._case(label.removesuffix(".0")) for label in dict.fromkeys(printed)}
            return {"case": [names[label] for label in printed], "step": [""] * len(printed)}
        steps = [text.lower() for text in table.texts(bounds)]
        name = self.hints.cases.get(ENVELOPE, ENVELOPE)
        return {"case": [name if step in _BOUNDS else "" for step in steps], "step": steps}

    def _case(self, label: str) -> str:
        """RISA solves load combinations only, and prints each one's row number."""
        name = self.hints.cases.get(label) or self._in_model(label)
        single = self.model is not None and name in self.model.load_cases and name not in self.model.combinations
        lost = incomplete_reasons(self.model, name) if self.model and self._written else []
        self.out.results.cases.setdefault(name, CaseInfo(form="linear" if single else "combination", incomplete=lost))
        return name

    def _in_model(self, label: str) -> str:
        model = self.model
        if model is None or not label.isdecimal():
            return label
        numbered = (name for name in (f"LC{label}", f"LC {label}") if name in model.combinations)
        if not self._written and (named := next(numbered, None)):
            return named
        if not model.source.program.startswith("RISA"):
            if label in model.combinations or label in model.load_cases:
                message = (
                    "RISA's combinations {} were taken as the model's cases of those numbers. If not, give `cases`."
                )
                self.out.note("suspect", "combination_numbers", message, [label])
            return label
        rows = self._written or [name for name in model.combinations if not re.fullmatch(r"LC\d+", name)]
        if 0 < int(label) <= len(rows) and (name := rows[int(label) - 1]):
            message = "Load combinations were matched to the model's by their order: {}."
            self.out.note("assumed", "combination_order", message, [f"{label} is {name}"])
            return name
        return f"LC{label}"  # not the basic load case of that number


def _bounds_column(table: Table) -> int | None:
    """The column of 'max' and 'min', which has no header."""
    for row in table.rows[:1]:
        for index, cell in enumerate(row):
            if cell_text(cell).lower() in _BOUNDS:
                return index
    if table.rows and len(table.positions.get("lc", ())) > 1:
        raise table.error("it is an envelope, but its column of max and min is missing")
    return None
