"""The titled tables that ETABS and SAP2000 export, from a workbook, CSV, pasted text, XML or s2k text."""

import re
from itertools import pairwise
from pathlib import Path

from bridge.conventions.csi.tables_text import is_keyed_text, read_keyed_text
from bridge.conventions.csi.tables_xml import read_xml
from bridge.files.sheets import Sheet, read_sheets
from bridge.files.sheets.numbers import Cell
from bridge.files.sheets.table import Table, cell_text, fold, table_at
from bridge.files.sheets.workbook import is_workbook
from bridge.files.text import read_bytes, read_text
from bridge.model import Finding

_TITLE = re.compile(r"TABLE\s*:\s*(.*)", re.IGNORECASE)


def read_tables(path: Path, findings: list[Finding] | None = None) -> list[Table]:
    """Every titled table in the file's order; none if it is not one of CSI's. A title may come more than once."""
    findings = [] if findings is None else findings
    data = read_bytes(path)
    if not is_workbook(data):
        if path.suffix.lower() == ".xml":
            return read_xml(path, data)
        text = read_text(path, findings)
        if path.suffix.lower() in (".s2k", ".$2k") or is_keyed_text(text):
            return read_keyed_text(path, text)
    return [table for sheet in read_sheets(path) for table in titled_tables(sheet)]


def titled(tables: list[Table], *titles: str) -> list[Table]:
    """The tables with any of these titles, whatever their letter case, spaces and punctuation."""
    wanted = set(map(fold, titles))
    return [table for table in tables if fold(table.title) in wanted]


def program_control(tables: list[Table]) -> tuple[str, str, tuple[str, str] | None]:
    """The program, its version, and its current (force, length) units, as far as the tables say.

    The units hold for SAP2000's text and XML. A table with a row of units may differ from them.
    """
    row = next((row for table in titled(tables, "Program Control") for row in table), None)
    if row is None:
        return "", "", None
    force, _, rest = row.text("CurrUnits").partition(",")
    force, length = force.strip(), rest.partition(",")[0].strip()
    units = ({"ton": "tonf", "kg": "kgf"}.get(force.lower(), force), length)
    return row.text("ProgramName", "Program"), row.text("Version"), units if length else None


def titled_tables(sheet: Sheet) -> list[Table]:
    """The tables under the sheet's 'TABLE:' rows. A header that comes again starts another, with its own units."""
    rows = sheet.rows
    titles = {index: title for index, row in enumerate(rows) if (title := _title(row))}
    tables = []
    for start, end in pairwise([*titles, len(rows)]):
        header = next((index for index in range(start + 1, end) if _filled(rows[index]) > 1), None)
        if header is None:
            header = next((index for index in range(start + 1, end) if any(rows[index])), None)
        if header is not None:
            repeats = [index for index in range(header, end) if rows[index] == rows[header]]
            tables += [table_at(sheet, first, last, titles[start]) for first, last in pairwise([*repeats, end])]
    return tables


def _title(row: list[Cell]) -> str:
    match = _TITLE.match(cell_text(next(filter(None, row), "")))
    return match[1].strip('" ') if match else ""


def _filled(row: list[Cell]) -> int:
    return len(row) - row.count("")
