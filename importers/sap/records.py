"""Rows of SAP2000's tables, which remember what has been read from them so that the rest can be reported."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Generic, TypeVar

from bridge.conventions.csi.notes import Notes
from bridge.conventions.csi.tables import program_control
from bridge.files.sheets.table import Row, Table, cell_text, fold
from bridge.model import InputError
from bridge.model.errors import nearest
from bridge.model.units import parse_unit, unit_size

T = TypeVar("T")
Units = tuple[float, float]  # of force and length, in N and m

_FLAGS = {"yes": True, "true": True, "no": False, "false": False}
_LARGEST = 1e50  # so that no product of a few values overflows


class Record:
    """One row. A field is asked for by any of its spellings, separated by '|'."""

    __slots__ = ("_units", "line", "read", "row")

    def __init__(self, row: Row, units: Units | None) -> None:
        self.row, self.line, self._units = row, row.line, units
        self.read: set[int] = set()

    def __contains__(self, key: str) -> bool:
        return self._find(key) is not None

    def _find(self, key: str) -> int | None:
        for spelling in key.split("|"):
            index = self.row.table.find(spelling)
            if index is not None and self.row.cells[index] != "":
                return index
        return None

    def _take(self, key: str) -> int:
        if (index := self._find(key)) is None:
            raise self.error(f"it has no value for {key.partition('|')[0]}")
        self.read.add(index)
        return index

    def error(self, cause: str, cure: str = "") -> InputError:
        return self.row.error(cause, cure)

    def text(self, key: str, default: str | None = None) -> str:
        """Without a default, the field is required."""
        if default is not None and key not in self:
            return default
        return cell_text(self.row.cells[self._take(key)])

    def word(self, key: str, default: str | None = None) -> str:
        """One of SAP2000's own words, in small letters and without blanks or dashes."""
        return fold(self.text(key, default))

    def choice(self, key: str, options: Mapping[str, T], default: str | None = None) -> T:
        if (word := self.word(key, default)) not in options:
            raise self.error(f"{key.partition('|')[0]} cannot be '{self.text(key)}'", nearest(word, options))
        return options[word]

    def flag(self, key: str, default: bool = False) -> bool:
        return self.choice(key, _FLAGS, "yes" if default else "no")

    def number(self, key: str, default: float | None = None) -> float:
        if default is not None and key not in self:
            return default
        index = self._take(key)
        value = self.row.table.number(self.row.cells[index], self.line, index)
        if not abs(value) < _LARGEST:
            raise self.error(f"{key.partition('|')[0]} is too large")
        return value

    def value(self, key: str, force: int, length: int, default: float | None = None) -> float:
        """In inside units, as is the default. A mass has the powers (1, -1), since time is in seconds."""
        if default is not None and key not in self:
            return default
        return self.number(key) * self._size(self._take(key), force, length)

    def length(self, key: str, default: float | None = None) -> float:
        return self.value(key, 0, 1, default)

    def amount(self, key: str, force: int = 0, length: int = 0, default: float = 0.0) -> float:
        """A value that cannot be negative."""
        if (value := self.value(key, force, length, default)) < 0:
            raise self.error(f"{key.partition('|')[0]} is negative")
        return value

    def _size(self, index: int, force: int, length: int) -> float:
        table = self.row.table
        if not (force or length):
            return 1.0
        if unit := table.units[index]:
            try:
                size, dimension = parse_unit(unit)
            except InputError as error:
                raise table.error(error.cause, column=index) from None
            if dimension[:2] != (force, length):
                raise table.error(f"it cannot be in {unit}", column=index)
            return size
        if self._units is None:
            cure = "Export the table Program Control too, and keep a workbook's rows of units."
            raise table.error("its unit is not given", column=index, cure=cure)
        return self._units[0] ** force * self._units[1] ** length

    def skip(self, *keys: str) -> None:
        self.read.update(index for key in keys if (index := self._find(key)) is not None)

    def skip_rest(self) -> None:
        self.read.update(range(len(self.row.cells)))


class Named(Generic[T]):
    """Things by name. As in SAP2000, letter case does not tell names apart."""

    def __init__(self, what: str, items: Iterable[tuple[str, T]] = ()) -> None:
        self._what = what
        self._items = {name.casefold(): (name, item) for name, item in items}

    def __contains__(self, name: str) -> bool:
        return name.casefold() in self._items

    def __getitem__(self, name: str) -> T:
        return self._items[name.casefold()][1]

    def __iter__(self) -> Iterator[T]:
        return (item for _, item in self._items.values())

    def get(self, name: str, default: T) -> T:
        return self._items.get(name.casefold(), (name, default))[1]

    def add(self, name: str, item: T, record: Record) -> None:
        if name in self:
            raise record.error(f"{self._what} '{name}' is defined twice", "Rename or delete one.")
        self._items[name.casefold()] = (name, item)

    def at(self, user: Record, key: str) -> T:
        """What a field of `user` refers to."""
        if (name := user.text(key)) not in self:
            cure = nearest(name, (known for known, _ in self._items.values()))
            cure += " If only a selection or some tables were exported, export the whole model."
            raise user.error(f"{self._what} '{name}' is not defined", cure)
        return self[name]


class Reading(Notes):
    """All of a file's tables. Each is handed out once; those never asked for stay in `waiting`."""

    def __init__(self, tables: list[Table], path: Path) -> None:
        super().__init__()
        self.waiting: dict[str, list[Table]] = defaultdict(list)
        self.taken: list[tuple[Table, list[Record]]] = []
        for table in (table for table in tables if table.rows):
            self.waiting[fold(table.title)].append(table)
        source = self.model.source
        _, source.version, units = program_control(tables)
        source.program, source.files = "SAP2000", [str(path)]
        shown = units or [unit for table in tables for unit in table.units]
        source.units = "US" if {"in", "ft"} & {unit.lower() for unit in shown} else "SI"
        try:
            self.units = (unit_size(units[0], "force"), unit_size(units[1], "length")) if units else None
        except InputError as error:
            raise InputError(error.cause, file=path, place="CurrUnits", cure=error.cure) from None

    def take(self, *titles: str) -> list[Record]:
        records = []
        for table in (table for title in titles for table in self.waiting.pop(fold(title), ())):
            self.taken.append((table, [Record(row, self.units) for row in table]))
            records += self.taken[-1][1]
        return records

    def take_family(self, start: str) -> list[Record]:
        """The rows of every table whose title starts so."""
        return self.take(*[title for title in self.waiting if title.startswith(fold(start))])

    def has(self, title: str) -> bool:
        return fold(title) in self.waiting


def definitions(what: str, records: Iterable[Record], key: str) -> Named[Record]:
    found: Named[Record] = Named(what)
    for record in records:
        found.add(_name(record, key), record, record)
    return found


def grouped(what: str, records: Iterable[Record], key: str) -> Named[list[Record]]:
    """The rows of each thing that takes several."""
    found: Named[list[Record]] = Named(what)
    for record in records:
        if (name := _name(record, key)) not in found:
            found.add(name, [], record)
        found[name].append(record)
    return found


def _name(record: Record, key: str) -> str:
    """A row's name, which does not put the row to use."""
    name = record.text(key)
    record.read.clear()
    return name
