"""The CSV tables that feabridge writes, read back as they are or as a spreadsheet saved them again."""

import codecs
import csv
from functools import partial
from pathlib import Path
from typing import Any, get_args

import numpy as np
import pandas as pd

from bridge.files import limits
from bridge.files.sheets import read_sheets
from bridge.files.sheets.table import Table, find_tables, fold, header_names, split_header
from bridge.model import CaseKind, Finding, InputError, Source
from bridge.model.errors import some
from bridge.model.units import unit_size
from bridge.results import LAYOUTS, CaseInfo, Results, make_table
from bridge.results.results import Form
from bridge.results.tables import STEPS, append_rows

_CASES = "cases"
_CASE_HEADERS = {"case", "kind", "form", "secondorder", "incomplete"}
_ORDERS = {"true": True, "false": False, "": None}
_BY_CASE = {"case", "l/c"}  # a table of joints with one of these holds displacements, not coordinates
_LARGE = 200_000  # bytes; a smaller file gains nothing from the quick way


def read_own(path: Path) -> Results | None:
    results = Results(Source("feabridge", files=[str(path)]))
    described: dict[str, CaseInfo] | None = None
    if quick := _read_quickly(path):
        results.tables[quick[0]] = quick[1]
    else:
        for name, table in _own_tables(path):
            results.findings += table.sheet.findings
            if name == _CASES:
                described = results.cases = _cases(table)
            else:
                rows = _rows(name, _without_working(name, table, results.findings))
                results.tables[name] = append_rows(results[name], rows) if name in results else rows
    if not results.tables and described is None:
        return None
    _describe_cases(results, _cases_beside(path) if described is None else described, path)
    return results


def _table_name(headers: set[str], called: str) -> str | None:
    """Which of our tables has these headers. Under another name it must have all its columns, or at least `step`."""
    if headers >= _CASE_HEADERS:
        return _CASES
    fitting: list[tuple[int, bool, int, str]] = []
    for name, layout in LAYOUTS.items():
        columns, values = set(map(fold, layout.columns)), set(map(fold, layout.values))
        named = fold(called).startswith(fold(name))
        certain = named or ("step" in headers if layout.by_case else columns <= headers and not headers & _BY_CASE)
        if certain and columns - values - {"step"} <= headers and values & headers:
            fitting.append((len(columns & headers), named, -len(fitting), name))
    return max(fitting)[-1] if fitting else None


def _own_tables(path: Path) -> list[tuple[str, Table]]:
    found = []
    for sheet in read_sheets(path):
        for table in find_tables(sheet, partial(_table_name, called=sheet.name)):
            name = _table_name(set(table.positions), sheet.name)
            if name and not table.title.upper().startswith("TABLE:"):
                found.append((name, table))
    return found


def _without_working(name: str, table: Table, findings: list[Finding]) -> Table:
    """Sums and notes that a user added below the table lack some of a row's names."""
    named = [all(row.text(key) for key in _needed(name)) for row in table]
    if lines := tuple(f"line {line}" for line, kept in zip(table.lines, named, strict=True) if not kept):
        message = f"{table.sheet.file.name}: Rows without a case or a name were left out: {some(lines)}."
        findings.append(Finding("suspect", "rows_skipped", message, lines))
    return table.keeping(named)


def _needed(name: str) -> list[str]:
    return [column for column in LAYOUTS[name].labels if column not in ("step", "diaphragm", "clause")]


def _rows(name: str, table: Table) -> pd.DataFrame:
    quantities = LAYOUTS[name].quantities
    columns: dict[str, Any] = {}
    for column in filter(table.has, LAYOUTS[name].columns):
        if column not in quantities:
            columns[column] = [_unguarded(text) for text in table.texts(table.need(column))]
        elif quantities[column]:
            columns[column] = table.numbers(column) * table.size(column, quantities[column])
        else:
            columns[column] = table.ratios(column)
    frame = pd.DataFrame(columns)
    for column, spell in (("step", str.lower), ("location", str.lower), ("direction", str.upper)):
        if column in frame:
            frame[column] = frame[column].map(spell)
    if fault := _fault(name, frame):
        raise table.error(fault[1], table.lines[fault[0]])
    return make_table(name, frame)


def _fault(name: str, frame: pd.DataFrame) -> tuple[int, str] | None:
    """The first row that cannot be right, and why."""
    keys = [column for column in frame if column not in LAYOUTS[name].values]
    faults = {f"its {key} is empty": frame[key].isna() | frame[key].isin([""]) for key in _needed(name)}
    if "step" in frame:
        faults["its step is not empty, max, min or abs"] = ~frame["step"].isin(STEPS)
    if name not in ("member_forces", "member_deflections"):
        faults["an earlier row has the same case and names"] = frame.duplicated(keys)
    return next(((int(np.argmax(rows)), cause) for cause, rows in faults.items() if rows.any()), None)


def _read_quickly(path: Path) -> tuple[str, pd.DataFrame] | None:
    """A large file exactly as we write it. Anything unusual is left to the slow way, which can say what is wrong."""
    try:
        if not _LARGE < path.stat().st_size <= limits.FILE_BYTES:
            return None
        with path.open("rb") as stream:
            headers = next(csv.reader([stream.readline(2000).removeprefix(codecs.BOM_UTF8).decode()]))
            stream.seek(-1, 2)
            whole = stream.read() == b"\n"
        name = _table_name(header_names(list(headers)), path.stem)
        columns, units = zip(*map(split_header, headers), strict=True)
        if not whole or name not in LAYOUTS or list(columns) != LAYOUTS[name].columns:
            return None
        frame = _parse_quickly(path, name, dict(zip(columns, units, strict=True)))
    except (OSError, ValueError, csv.Error, InputError):
        return None
    return None if _fault(name, frame) else (name, make_table(name, frame))


def _parse_quickly(path: Path, name: str, units: dict[str, str]) -> pd.DataFrame:
    quantities = LAYOUTS[name].quantities
    frame = pd.read_csv(
        path,
        encoding="utf-8-sig",
        header=0,
        names=list(units),
        dtype={column: float if column in quantities else "category" for column in units},
        keep_default_na=False,
        na_values={column: [""] for column in units if column in quantities},
    )
    if not isinstance(frame.index, pd.RangeIndex):
        raise ValueError("rows are longer than the header")
    for column, unit in units.items():
        if column not in quantities:
            frame[column] = frame[column].cat.rename_categories(_unguarded)
        elif np.isinf(frame[column]).any() or (unit and not quantities[column]):
            raise ValueError(f"{column} needs a closer look")
        elif quantities[column]:
            frame[column] *= unit_size(unit, quantities[column])
    return frame


def _unguarded(text: str) -> str:
    """A name without the apostrophe that kept a spreadsheet from running it as a formula."""
    return text.removeprefix("'")


def _cases(table: Table) -> dict[str, CaseInfo]:
    cases = {}
    for row in table:
        kind: Any = row.text("kind").lower() or "unknown"
        form: Any = row.text("form").lower()
        order = row.text("second_order").lower()
        for word, known in ((kind, get_args(CaseKind)), (form, get_args(Form)), (order, _ORDERS)):
            if word not in known:
                raise row.error(f"'{word}' is not one of {', '.join(filter(None, known))}")
        reasons = list(filter(None, _unguarded(row.text("incomplete")).split("\n")))
        cases[_unguarded(row.text("case"))] = CaseInfo(kind, form, reasons, _ORDERS[order])
    return cases


def _cases_beside(path: Path) -> dict[str, CaseInfo]:
    beside = path.with_name(f"{_CASES}.csv")
    if not beside.is_file():
        return {}
    tables = [table for name, table in _own_tables(beside) if name == _CASES]
    if not tables:
        raise InputError("it lacks the columns case, kind, form, second_order and incomplete", file=beside)
    return {name: info for table in tables for name, info in _cases(table).items()}


def _describe_cases(results: Results, described: dict[str, CaseInfo], path: Path) -> None:
    """A case that cases.csv does not describe is taken as whole, with the form that its steps show."""
    unknown = []
    for table in (table for name, table in results.tables.items() if LAYOUTS[name].by_case):
        for case, step in table[["case", "step"]].drop_duplicates().itertuples(index=False):
            if case not in described and case not in results.cases:
                unknown.append(case)
            by_step = CaseInfo(form="spectrum" if step == "abs" else "envelope" if step else "linear")
            results.cases.setdefault(case, described.get(case, by_step))
    if unknown:
        message = f"No cases.csv beside {path.name} describes its cases, so they were taken as complete."
        results.findings.append(Finding("assumed", "cases_not_described", message, tuple(unknown)))
