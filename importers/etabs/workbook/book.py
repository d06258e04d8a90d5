"""A workbook's tables, and the records made from their rows. Records are in newtons, metres and degrees."""

import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from bridge.files.sheets.table import Row, Table, fold
from bridge.model import InputError
from bridge.model.units import parse_unit
from importers.etabs.records import Record

Word = str | float | None

# Tables of the model rather than of its results, and those of them with no bearing on a linear analysis.
_MODEL_TABLE = re.compile(
    "assignments|loads?(force|distributed|point|uniform|temperature|ground)|connectivity|tendonobject"
)
_IRRELEVANT_TABLE = re.compile(
    "summary|group|outputstations|edgeconstraint|spandrel|hinge|openstructure|floormeshing|floorcracking|design|splice"
    "|rebar"
)
_IRRELEVANT_COLUMN = re.compile(
    "|guid|notes|color|uniquename|(design|section|property|object)type|designprocedure|designsection|shape"
    "|autoselectlist|absolutedistance.*|distancetype|[xy]dimension|min.*|max(length|imum).*"
    "|numbersegments|segmentlength|at(beams|walls|grids)|addrestraints|submesh"
)
_DEFAULTS = ("", "0", "no", "none", "n.a.", "n/a")


class Translation(NamedTuple):
    """A table whose rows each make one record. In every field, alternatives are parted by '|'.

    `names` are the columns of the record's names. `words` and `measures` give each key's column: the first are
    copied, and the second must have a unit.
    """

    titles: str
    keyword: str
    names: tuple[str, ...]
    words: Mapping[str, str] = {}
    measures: Mapping[str, str] = {}
    constants: Mapping[str, str] = {}


class Book:
    def __init__(self, path: Path, tables: list[Table]) -> None:
        self.path = path
        self._tables = [table for table in tables if table.rows]
        self._columns_read: dict[Table, set[int]] = {}
        self.records = [Record("UNITS", ["N", "M"], {}, path, 1)]
        self.assumptions: list[tuple[str, str]] = []

    def tables(self, titles: str) -> list[Table]:
        """The tables with these titles. A title that ends in '*' stands for all that begin so."""
        wanted = [(fold(title), title.endswith("*")) for title in titles.split("|")]
        return [
            table
            for table in self._tables
            if any(
                fold(table.title).startswith(title) if stem else fold(table.title) == title for title, stem in wanted
            )
        ]

    def rows(self, titles: str) -> Iterator[Row]:
        for table in self.tables(titles):
            self._columns_read.setdefault(table, set())
            yield from table

    def named_rows(self, titles: str, column: str = "Name") -> Iterator[tuple[str, Row]]:
        """Rows with their names; one without a name continues the row above."""
        name = ""
        for row in self.rows(titles):
            name = self.text(row, column) or name or self.name(row, column)
            yield name, row

    def text(self, row: Row, column: str) -> str:
        index = row.table.find(*column.split("|"))
        if index is None:
            return ""
        self._columns_read.setdefault(row.table, set()).add(index)
        return row.text(index)

    def name(self, row: Row, column: str) -> str:
        if not (name := self.text(row, column)):
            raise row.error(f"'{column.split('|')[0]}' has no value")
        return name

    def flag(self, row: Row, column: str) -> bool:
        return self.text(row, column).casefold() in ("yes", "true")

    def measure(self, row: Row, column: str) -> float | None:
        """A number in inside units, but an angle in degrees; None if there is none."""
        if not self.text(row, column):
            return None
        index = row.table.need(*column.split("|"))
        unit = row.table.units[index]
        if not unit:
            raise row.table.error("it has no unit", column=index, cure="Keep the row of units under the headers.")
        try:
            size, dimension = parse_unit(unit)
        except InputError as error:
            raise row.table.error(error.cause, column=index) from None
        return row.number(index) * (size / parse_unit("deg")[0] if dimension == (0, 0, 0, 1) else size)

    def add(self, row: Row, keyword: str, *names: str | float, **values: Word) -> Record:
        """A record from a row. A key whose value is None or blank is left out."""
        words = {key: [str(value)] for key, value in values.items() if value not in (None, "")}
        record = Record(keyword, list(map(str, names)), words, self.path, row.line, f"table '{row.table.title}'")
        self.records.append(record)
        return record

    def apply(self, translation: Translation, row: Row, **more: Word) -> Record:
        _, keyword, names, words, measures, constants = translation
        values: dict[str, Word] = {key: self.text(row, column) for key, column in words.items()}
        values |= {key: self.measure(row, column) for key, column in measures.items()}
        record = self.add(row, keyword, *(self.name(row, name) for name in names), **{**constants, **values, **more})
        if keyword.endswith(("ASSIGN", "LOAD")):
            record.values |= self._unread_columns(row)
        return record

    def translate(self, *translations: Translation) -> None:
        for translation in translations:
            for row in self.rows(translation.titles):
                self.apply(translation, row)

    def made(self, keyword: str) -> list[Record]:
        return [record for record in self.records if record.keyword == keyword]

    def _unread_columns(self, row: Row) -> dict[str, list[str]]:
        """Columns that we do not know become keys that the reader does not know, and so are reported."""
        read = self._columns_read[row.table]
        return {
            f"The column '{header}'": [row.text(index)]
            for index, header in enumerate(row.table.headers)
            if index not in read
            and row.text(index).casefold() not in _DEFAULTS
            and not _IRRELEVANT_COLUMN.fullmatch(fold(header))
        }

    def flag_unread(self, record: Record, rows: list[Row], *columns: str) -> None:
        """So too do options that we know of and do not apply, if any of the rows uses them."""
        for column in columns:
            if any(self.text(row, column).casefold() not in _DEFAULTS for row in rows):
                record.values[f"The column '{column}'"] = []

    def add_unread_tables(self) -> None:
        """And so do tables of assignments, loads and objects."""
        for table in self._tables:
            title = fold(table.title)
            if table not in self._columns_read and _MODEL_TABLE.search(title) and not _IRRELEVANT_TABLE.search(title):
                for row in table:
                    names = filter(None, (row.text("Label", "Unique Name"), row.text("Story")))
                    self.add(row, f"TABLE '{table.title}'", *names, LC=row.text("Load Pattern"))
