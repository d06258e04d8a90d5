"""A table within a sheet: columns found by name, with their units, and rows that know their line."""

import math
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bridge.files.sheets import Sheet
from bridge.files.sheets.numbers import Cell, cell_number, decimal_mark, is_number
from bridge.model import InputError
from bridge.model.errors import nearest
from bridge.model.units import parse_unit, unit_size

Numbers = NDArray[np.float64]
Column = str | int  # a header, or a position

_NO_UNIT = ("", "text", "unitless", "yes/no", "-", "ratio")
_ODD_UNITS = ("cyc/sec", "1/c", "1/f")
_BRACKETED = re.compile(r"(.*?)\s*[\[(]([^\[\]()]*)[\])]", re.DOTALL)
_TRAILING = re.compile(r"(.+?)[\s,_]+((?:[mc]?m|in|ft|rad|sec|kg|%|(?:kn|kip|tonf|kgf|lb|(?-i:N))(?:-\w+)?))", re.I)
_FRACTION = re.compile(r"[-+]?[1HhLl]\s*/\s*(.+)")


@lru_cache(maxsize=4096)
def fold(name: str) -> str:
    """A header or title without its case, spaces and punctuation: 'Sum UX' is 'sumux'."""
    return re.sub(r"[^\w/%#]|_", "", name).casefold()


def cell_text(cell: Cell) -> str:
    """A cell as a name: the label 12 arrives from a workbook as 12.0."""
    return cell if isinstance(cell, str) else f"{cell:.15g}"


def is_unit(text: str) -> bool:
    try:
        return text == "%" or bool(parse_unit(text))
    except InputError:
        return False


@lru_cache(maxsize=4096)
def split_header(header: str) -> tuple[str, str]:
    """'UX [mm]', 'UX (mm)' or 'UX mm' as name and unit."""
    if len(header) < 200:
        if (match := _BRACKETED.fullmatch(header)) and match[1] and (header[-1] == "]" or is_unit(match[2])):
            return match[1], match[2].strip()
        if match := _TRAILING.fullmatch(header):
            return match[1], match[2]
    return header, ""


@dataclass(eq=False)
class Table:
    """Every row is as long as `headers`. Methods take a column's alternative names and use the first present."""

    title: str
    headers: list[str]
    units: list[str]
    rows: list[list[Cell]]
    lines: list[int]
    sheet: Sheet
    line: int | None = None
    _decimals: dict[int, str] = field(default_factory=dict, repr=False)

    def __iter__(self) -> Iterator["Row"]:
        return (Row(self, cells, line) for cells, line in zip(self.rows, self.lines, strict=True))

    @cached_property
    def positions(self) -> dict[str, list[int]]:
        """Where each folded header stands."""
        found: dict[str, list[int]] = {}
        for index, header in enumerate(self.headers):
            found.setdefault(fold(header), []).append(index)
        return found

    def find(self, *names: Column) -> int | None:
        for name in names:
            if isinstance(name, int):
                return name
            if found := self.positions.get(fold(name)):
                return found[0]
        return None

    def has(self, *names: Column) -> bool:
        return self.find(*names) is not None

    def need(self, *names: Column) -> int:
        """A column that must be there, and that no neighbour of the same name contradicts."""
        index = self.find(*names)
        if index is None:
            raise self.error(f"it has no column '{names[0]}'", cure=nearest(str(names[0]), filter(None, self.headers)))
        for twin in self.positions[fold(self.headers[index])][1:] if isinstance(names[0], str) else ():
            if all(self.headers[index:twin]) and any(row[index] != row[twin] for row in self.rows):
                raise self.error(f"two different columns are headed '{self.headers[index]}'", cure="Rename one.")
        return index

    def unit(self, *names: Column) -> str:
        index = self.find(*names)
        return "" if index is None else self.units[index]

    def size(self, column: Column, quantity: str, default_unit: str = "") -> float:
        """The size of a column's unit in inside units."""
        index = self.need(column)
        unit = self.units[index] or default_unit
        if not unit:
            cure = "Keep the row of units under the headers, or give `units` under [[results]] in the settings."
            raise self.error(f"the column '{self.headers[index]}' has no unit", cure=cure)
        try:
            return unit_size(unit, quantity)
        except InputError as error:
            raise self.error(error.cause, column=index, cure=error.cure) from None

    def texts(self, *names: Column) -> list[str]:
        """A column as names; blanks if there is no such column."""
        index = self.find(*names)
        return [""] * len(self.rows) if index is None else [cell_text(row[index]) for row in self.rows]

    def numbers(self, *names: Column) -> Numbers:
        """A column in its own unit, with NaN for an empty cell."""
        index = self.need(*names)
        cells = [row[index] for row in self.rows]
        spelt = "".join([cell for cell in cells if isinstance(cell, str)])
        if not spelt or (self._decimal(index) == "." and "_" not in spelt):
            with suppress(ValueError):
                if np.isfinite(values := np.array(cells, dtype=float)).all():
                    return values
        return np.array([self.number(cell, line, index) for cell, line in zip(cells, self.lines, strict=True)])

    def ratios(self, *names: Column, percent: bool = False) -> Numbers:
        """A column of pure numbers, which may be written as '0.25%' or '1/400', or be headed '%'."""
        index = self.need(*names)
        if self.units[index] not in ("", "%"):
            raise self.error(f"a ratio cannot be in {self.units[index]}", column=index)
        whole = 100 if percent or self.units[index] else 1
        return np.array([self._ratio(row.cells[index], row.line, index, whole) for row in self], dtype=float)

    def _ratio(self, cell: Cell, line: int, index: int, whole: int) -> float:
        if isinstance(cell, str) and cell.endswith("%"):
            return self.number(cell[:-1].strip(), line, index) / 100
        if isinstance(cell, str) and (match := _FRACTION.fullmatch(cell)):
            return 1 / (self.number(match[1], line, index) or math.nan)
        return self.number(cell, line, index) / whole

    def number(self, cell: Cell, line: int, column: int) -> float:
        if isinstance(cell, str) and not self.sheet.grouped:
            cell = cell.replace(",", ".")
        try:
            return cell_number(cell, self._decimal(column) if isinstance(cell, str) else "")
        except InputError as error:
            raise self.error(error.cause, line, column, error.cure) from None

    def _decimal(self, column: int) -> str:
        """The decimal mark that a column's own numbers show, or else the sheet's."""
        if column not in self._decimals:
            own = decimal_mark([row[column]] for row in self.rows) if self.sheet.grouped else "."
            self._decimals[column] = own or self.sheet.decimal
        return self._decimals[column]

    def keeping(self, wanted: list[bool]) -> "Table":
        kept = [index for index, keep in enumerate(wanted) if keep]
        return replace(self, rows=[self.rows[i] for i in kept], lines=[self.lines[i] for i in kept])

    def error(self, cause: str, line: int | None = None, column: int | None = None, cure: str = "") -> InputError:
        place = f"table '{self.title or self.sheet.name}'"
        place += "" if column is None else f", column '{self.headers[column]}'"
        return InputError(cause, file=self.sheet.file, line=line or self.line, place=place, cure=cure)


class Row(NamedTuple):
    """One row of a table, for readers that go row by row."""

    table: Table
    cells: list[Cell]
    line: int

    def text(self, *names: Column) -> str:
        index = self.table.find(*names)
        return "" if index is None else cell_text(self.cells[index])

    def number(self, *names: Column, default: float | None = None) -> float:
        """The value in the column's own unit. An empty cell is refused unless there is a default."""
        index = self.table.find(*names)
        if index is not None and self.cells[index] != "":
            return self.table.number(self.cells[index], self.line, index)
        if default is None:
            raise self.error(f"'{names[0]}' has no value")
        return default

    def flag(self, *names: Column, default: bool = False) -> bool:
        return self.text(*names).casefold() in ("yes", "true") if self.text(*names) else default

    def error(self, cause: str, cure: str = "") -> InputError:
        return self.table.error(cause, self.line, cure=cure)


def header_names(row: list[Cell]) -> set[str]:
    """The folded names, without units, that a row would give as a header."""
    return {fold(split_header(cell)[0]) for cell in row if cell and isinstance(cell, str)}


def find_tables(sheet: Sheet, is_header: Callable[[set[str]], object]) -> list[Table]:
    """A table for each row whose `header_names` pass the test. A lone cell just above is its title."""
    starts = [index for index in sheet.headings if is_header(header_names(sheet.rows[index]))]
    titles = [_title_row(sheet, start) for start in starts]
    ends = [*titles[1:], len(sheet.rows)]
    return [
        table_at(sheet, start, end, "".join(map(cell_text, sheet.rows[title])) if title < start else "")
        for start, title, end in zip(starts, titles, ends, strict=False)
    ]


def _title_row(sheet: Sheet, header: int) -> int:
    above = next((index for index in range(header - 1, -1, -1) if any(sheet.rows[index])), header)
    return above if sum(cell != "" for cell in sheet.rows[above]) == 1 else header


def table_at(sheet: Sheet, start: int, end: int, title: str = "", header: list[Cell] | None = None) -> Table:
    """The table headed by row `start` (or by `header` in its place) up to row `end`, less its units and blank rows."""
    names = [split_header(cell_text(cell)) for cell in header or sheet.rows[start]]
    table = Table(title, [name for name, _ in names], [unit for _, unit in names], [], [], sheet, start + 1)
    width = len(names)
    for index in range(start + 1, end):
        row = sheet.rows[index]
        if row.count("") == len(row):
            continue
        if sheet.separator == "," and len(row) > width and any(map(is_number, row[width:])):
            cure = "Put numbers with commas in quotes, or save the sheet as .xlsx."
            raise table.error(f"the row has {len(row)} cells under {width} headers", index + 1, cure=cure)
        table.rows.append(row if len(row) == width else [*row, *[""] * width][:width])
        table.lines.append(index + 1)
    take_units(table)
    return table


def take_units(table: Table) -> None:
    """Move the first row into `units` if that is what it holds."""
    if not table.rows:
        return
    cells = [cell_text(cell).strip("[]()") for cell in table.rows[0]]
    headed = [cell for cell, header in zip(cells, table.headers, strict=True) if header and cell]
    known = [cell for cell in headed if cell.casefold() in _NO_UNIT + _ODD_UNITS or is_unit(cell)]
    # A row of data starts with a name, which may well be one such as 'S' or 'T'.
    named = cells[0] and (2 * len(known) <= len(headed) or (known == cells[:1] and cells[0].isupper()))
    if not named and len(known) > sum(map(is_number, headed)):
        units = ["" if cell.casefold() in _NO_UNIT or is_number(cell) else cell for cell in cells]
        table.units = [own or below for own, below in zip(table.units, units, strict=True)]
        del table.rows[0], table.lines[0]
