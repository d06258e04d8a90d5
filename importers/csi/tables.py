"""CSI's exported result tables as the neutral ones. Their axes and signs are already ours."""

import re
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from bridge.conventions.csi.tables import program_control, read_tables, titled
from bridge.files.sheets import read_sheets
from bridge.files.sheets.table import Table, find_tables, fold
from bridge.model import Finding, Model
from bridge.results import LAYOUTS, Results
from bridge.results.collect import Collector, as_drift_ratios
from bridge.settings.results import ResultsMapping
from importers.csi.cases import Cases
from importers.csi.definitions import Definitions
from importers.csi.layouts import CASE, DRIFTS_AS_LENGTHS, MASSES_BY_STORY, STORY, Layout, is_header, layout_of

_JOINT = ("Label", "Joint Label", "Joint", "Point", "PointBay")
_MEMBER = ("Column", "Beam", "Brace", "Frame", "Label")
_DIRECTION = re.compile(r"(?:.* )?([XY])", re.IGNORECASE)  # 'X', 'Max Drift X' or 'Diaph D1 X'


def read_exported_tables(path: Path, model: Model | None, hints: ResultsMapping) -> Results | None:
    findings: list[Finding] = []
    tables = read_tables(path, findings)
    layouts = {table: layout_of(table, titled=True) for table in tables}
    if path.suffix.lower() == ".xml" and not any(layouts.values()):
        return None
    if path.suffix.lower() not in (".xml", ".s2k", ".$2k") and all(table.sheet.grouped for table in tables):
        taken = {table.sheet.name for table in tables}
        for sheet in (sheet for sheet in read_sheets(path) if sheet.name not in taken):
            layouts |= {table: layout_of(table, titled=False) for table in find_tables(sheet, is_header)}
    if not layouts:
        return None
    results = _Reader(path, layouts, model, hints).read()
    results.findings[:0] = findings
    return results


class _Reader:
    def __init__(
        self, path: Path, layouts: dict[Table, Layout | None], model: Model | None, hints: ResultsMapping
    ) -> None:
        self.model, self.renames = model, hints.cases
        self.tables = list(layouts)
        program, version, current = program_control(self.tables)
        by_story = any(table.has(*STORY) for table in self.tables)
        by_sap_names = any(table.has("Joint", "Frame", "GlobalFX", "StepNum") for table in self.tables)
        program = program or ("SAP2000" if by_sap_names and not by_story else "ETABS")
        self.units = (_consistent_units(*current) if current and "ETABS" not in program.upper() else {}) | hints.units
        self.units.setdefault("rotation", "rad")
        self.out = Collector(path, program, version, model)
        self.layouts = _worth_reading(layouts)
        for table in self.layouts:
            self._drop_working(table)
        self.definitions = Definitions(self.tables, self.units.get("length", ""))
        by_case = [table for table, layout in self.layouts.items() if LAYOUTS[layout.target].by_case]
        self.cases = Cases(by_case, model, self.definitions, self.out)
        self.modal_case = ""

    def read(self) -> Results:
        for table, layout in self.layouts.items():
            self._read(table, layout)
        self._report_program_warnings()
        for table in self.tables:
            known = table in self.layouts or table in self.definitions.used or fold(table.title) == "programcontrol"
            if table.rows and not known:
                self.out.unused(table.title or table.sheet.name)
        cases = self.out.results.cases
        self.out.results.cases = {self.renames.get(name, name): info for name, info in cases.items()}
        return self.out.finish()

    def _drop_working(self, table: Table) -> None:
        """Sums and notes that a user added below the table name no case, or no story."""
        if table.has(*CASE, "Case", *STORY):
            names = table.texts(*CASE, "Case", *STORY)
            self.out.skipped(line for line, name in zip(table.lines, names, strict=True) if not name)
            kept = table.keeping(list(map(bool, names)))
            table.rows, table.lines = kept.rows, kept.lines

    def _read(self, table: Table, layout: Layout) -> None:
        target = layout.target
        columns = self.out.columns(table, layout.values)
        if not columns or (target == "member_forces" and "station" not in columns):
            table.need(*next(iter(layout.values.values())))
        keys = {key: self._key(table, key) for key in LAYOUTS[target].keys if key != "station"}
        if LAYOUTS[target].by_case:
            table.need(*CASE)
            meanings = self.cases.of(table)
            keys["case"] = [self.renames.get(meaning.case, meaning.case) for meaning in meanings]
            keys["step"] = [meaning.step for meaning in meanings]
            keys["mode"] = np.array([meaning.mode for meaning in meanings], dtype=float)
        if target == "story_drifts":
            frame = self._drifts(table, layout, keys, columns)
        else:
            frame = self.out.read(table, target, keys, columns, self.units)
        if target == "base_reactions":
            frame = self._about_origin(table, frame)
        if target == "modes":
            frame = frame[self._of_first_modal_case(table.texts("Case", *CASE))]
        elif LAYOUTS[target].by_case:
            frame = self._without_modes(target, frame)
        self.out.add(target, frame, rank=layout.rank)

    def _key(self, table: Table, key: str) -> Any:
        """One of the columns that tell rows apart, spelt as the model spells it."""
        match key:
            case "node":
                return _joints(table)
            case "member":
                return _on_stories(table, table.texts(table.need(*_MEMBER)))
            case "story":
                return table.texts(table.need(*STORY))
            case "direction":
                found = map(_DIRECTION.fullmatch, table.texts(table.need("Direction", "Item")))
                return [match[1].upper() if match else "" for match in found]
            case "location":
                return [name.lower() for name in table.texts(table.need("Location", "Loc"))]
            case "diaphragm":
                known = self.model.diaphragms if self.model else {}
                labels = table.texts("Diaphragm")
                names = _on_stories(table, labels)
                return [name if name in known else label for name, label in zip(names, labels, strict=True)]
            case "mode":
                return table.numbers("Mode", "StepNum", "Step Number")
        return table.texts(table.need(key))

    def _drifts(self, table: Table, layout: Layout, keys: dict[str, Any], columns: dict[str, int]) -> pd.DataFrame:
        """'Max Drift' is a length by story but a ratio by diaphragm. Any drift with a unit is a length."""
        if layout is not DRIFTS_AS_LENGTHS and all(table.unit(column) in ("", "%") for column in columns.values()):
            frame = self.out.read(table, "story_drifts", keys, columns, {})
        else:
            frame = pd.DataFrame({"line": table.lines, **keys})
            for name, column in columns.items():
                frame[name] = table.numbers(column) * table.size(column, "length", self.units.get("length", ""))
            heights = (self.model.story_heights() if self.model else {}) | self.definitions.heights
            frame = as_drift_ratios(self.out, frame, heights)
        return frame.assign(**{name: frame[name].abs() for name in columns})

    def _about_origin(self, table: Table, frame: pd.DataFrame) -> pd.DataFrame:
        """M + r x F. Bounds of M and F do not occur together, so they cannot be moved."""
        arm = dict.fromkeys("xyz", np.zeros(len(frame)))
        for axis in "xyz":
            if table.has(f"Global {axis}", axis):
                column = table.need(f"Global {axis}", axis)
                if (place := np.nan_to_num(table.numbers(column))).any():
                    arm[axis] = place * table.size(column, "length", self.units.get("length", ""))
        for about, first, second in ("xyz", "yzx", "zxy"):
            if f"m{about}" not in frame:
                continue
            terms = [
                np.where(arm[along] == 0, 0.0, arm[along] * frame.get(f"f{force}", np.nan))
                for along, force in ((first, second), (second, first))
            ]
            lost = (frame["step"] != "") & ((terms[0] != 0) | (terms[1] != 0))
            frame[f"m{about}"] = (frame[f"m{about}"] + terms[0] - terms[1]).mask(lost)
            message = "The base moments of {} are bounds about a point other than the origin, and were left out."
            self.out.note("omitted", "base_moment_point", message, frame["case"][lost])
        return frame

    def _without_modes(self, target: str, frame: pd.DataFrame) -> pd.DataFrame:
        """Modal rows have no scale. Only the shapes are worth keeping."""
        modal = frame[frame["mode"].notna()]
        message = "Rows of the modal or buckling cases {} have no scale, and are not used as load cases."
        self.out.note("omitted", "modal_rows", message, modal["case"].unique())
        if target == "displacements":
            shapes = modal[modal["mode"] > 0]
            shapes = shapes[self._of_first_modal_case(list(shapes["case"]))]
            self.out.add("mode_shapes", shapes.drop(columns=["case", "step"]))
        return frame[frame["mode"].isna()].drop(columns="mode")

    def _of_first_modal_case(self, names: list[str]) -> Any:
        self.modal_case = self.modal_case or next(filter(None, names), "")
        others = [name for name in dict.fromkeys(names) if name not in ("", self.modal_case)]
        self.out.note("omitted", "modal_case", f"Modes are those of {self.modal_case}, not of {{}}.", others)
        return np.array([name in ("", self.modal_case) for name in names], dtype=bool)

    def _report_program_warnings(self) -> None:
        messages = self.definitions.rows("Analysis Messages")
        warnings = [row.text("Message") for row in messages if fold(row.text("Type")) in ("warning", "error")]
        self.out.note("suspect", "program_warning", "The program warned: {}.", warnings)
        turned = titled(self.tables, "Joint Local Axes Assignments 1 - Typical")
        message = "Joints {} have axes of their own, and their results were read as if along the global axes."
        self.out.note("suspect", "joint_local_axes", message, (name for t in turned for name in t.texts("Joint")))


def _consistent_units(force: str, length: str) -> dict[str, str]:
    return {
        "force": force,
        "length": length,
        "moment": f"{force}-{length}",
        "mass": f"{force}-s2/{length}",
        "mass_inertia": f"{force}-{length}-s2",
    }


def _worth_reading(layouts: dict[Table, Layout | None]) -> dict[Table, Layout]:
    """Masses by story would count those by diaphragm twice, and joints in other axes have no place."""
    found = {table: layout for table, layout in layouts.items() if layout and table.rows}
    by_diaphragm = any(layout.target == "story_masses" and layout is not MASSES_BY_STORY for layout in found.values())
    return {
        table: layout
        for table, layout in found.items()
        if not (by_diaphragm and layout is MASSES_BY_STORY)
        and (layout.target != "nodes" or all(table.has(*names) for names in layout.values.values()))
    }


def _joints(table: Table) -> list[str]:
    """A joint that meshing added has no label of its own, and keeps its element's name."""
    if table.has("Object Label"):
        real = [fold(kind) == "joint" for kind in table.texts("Object Type")]
        labels = [label if is_real else "" for label, is_real in zip(table.texts("Object Label"), real, strict=True)]
    else:
        labels = table.texts(table.need(*_JOINT, "JointElem"))
    elements = table.texts("Element Name", "Element Label", "Unique Name")
    return [name or element for name, element in zip(_on_stories(table, labels), elements, strict=True)]


def _on_stories(table: Table, labels: list[str]) -> list[str]:
    stories = table.texts(*STORY)
    return [f"{label}@{story}" if label and story else label for label, story in zip(labels, stories, strict=True)]
