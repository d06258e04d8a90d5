"""Sheets as people save them: workbooks, CSV with any separator, and pasted tab text."""

import csv
import io
import re
from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from pathlib import Path

from bridge.files import limits
from bridge.files.sheets.numbers import Cell, decimal_mark, is_number
from bridge.files.sheets.workbook import is_workbook, read_workbook
from bridge.files.text import read_bytes, read_text
from bridge.model import Finding, InputError

_SEPARATORS = "\t;,|"
_TOP_ROWS = 50


@dataclass(eq=False)
class Sheet:
    """`rows[i]` is line i + 1. A cell is stripped text or, in a workbook, a float. Readers share it: change nothing.

    separator  what parts the cells of a text file; '' for any other.
    grouped    whether its numbers could hold thousands separators.
    """

    name: str
    rows: list[list[Cell]]
    file: Path
    separator: str = ""
    grouped: bool = True
    findings: list[Finding] = field(default_factory=list)

    @cached_property
    def decimal(self) -> str:
        """The decimal mark that its numbers show; '' if they do not."""
        return decimal_mark(self.rows) or ("." if self.separator == "," else "")

    @cached_property
    def headings(self) -> list[int]:
        """The rows that could be a header: the first few, and later ones that hold no number."""
        return [
            index
            for index, row in enumerate(self.rows)
            if any(row) and (index < _TOP_ROWS or not any(map(is_number, reversed(row))))
        ]


def read_sheets(path: Path) -> list[Sheet]:
    """Every sheet of a workbook, or the one sheet of a text file. Asking again for the same file costs little."""
    return list(_parse(path, read_bytes(path)))


@lru_cache(maxsize=1)
def _parse(path: Path, data: bytes) -> list[Sheet]:
    if is_workbook(data):
        return [Sheet(name, rows, path) for name, rows in read_workbook(path, data)]
    if path.suffix.lower() in (".xlsx", ".xlsm"):
        raise InputError("it is not an Excel workbook", file=path, cure="If it is text, name it .csv or .txt.")
    findings: list[Finding] = []
    text = read_text(path, findings)
    separator = _separator(text)
    limits.within(text.count(separator) + text.count("\n"), limits.SHEET_CELLS, "cells", path)
    return [Sheet(path.stem, _split(text, separator, path), path, separator, findings=findings)]


def _separator(text: str) -> str:
    """The mark that cuts a header and most other lines into the same number of cells."""
    if stated := re.match(r'"?sep=([\t;,|])', text, re.IGNORECASE):
        return stated[1]
    lines = [line for line in re.sub(r'"[^"\n]*"', "x", text[:100_000]).split("\n") if line.strip()][:300]

    def fit(mark: str) -> tuple[bool, bool, int]:
        counts = Counter(line.count(mark) for line in lines if mark in line)
        headed = any(
            counts[line.count(mark)] > 1 and not any(map(is_number, re.split(r"[\t;,|]", line))) for line in lines
        )
        return counts.total() > 0.3 * len(lines), headed, -_SEPARATORS.index(mark) if counts else -9

    return max(_SEPARATORS, key=fit)


def _split(text: str, separator: str, path: Path) -> list[list[Cell]]:
    unpadded = re.sub(rf'" +(?=[{separator}\n])', '"', text)
    reader = csv.reader(io.StringIO(unpadded), delimiter=separator, skipinitialspace=True, strict=True)
    rows: list[list[Cell]] = []
    try:
        for row in reader:
            rows.append(list(map(str.strip, row)))
            rows += [[]] * (reader.line_num - len(rows))  # a quoted cell that ran over several lines
    except csv.Error:
        raise InputError("a quotation mark is not closed or is misplaced", file=path, line=len(rows) + 1) from None
    if not text.endswith("\n") and len(rows) > 3 and any(rows[-1]) and _ends_early(*rows[-3:]):
        raise InputError("the file is cut short in this row", file=path, line=len(rows), cure="Export it again.")
    return rows


def _ends_early(earlier: list[Cell], before: list[Cell], last: list[Cell]) -> bool:
    return 1 < len(last) < len(before) == len(earlier) and any(before[len(last) :])
