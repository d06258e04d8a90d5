"""Records of an ETABS model, which remember what has been read from them so that the rest can be reported."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeVar

from bridge.conventions.csi.properties import Factors
from bridge.files.text import parse_number
from bridge.model import InputError
from bridge.model.errors import nearest

T = TypeVar("T")


class Quoted(str):
    """A word that stood in quotes."""

    __slots__ = ()


@dataclass(slots=True)
class Record:
    """`KEYWORD name ... KEY value ...`. Keys are in capitals; a key may have several words, or none.

    `origins` holds the record of each key that was merged in from another. `table` names a workbook's table.
    """

    keyword: str
    names: list[str]
    values: dict[str, list[str]]
    file: Path
    line: int
    table: str = ""
    origins: dict[str, "Record"] = field(default_factory=dict)
    read: set[str] = field(default_factory=set)

    def __contains__(self, key: str) -> bool:
        return key in self.values

    @property
    def name(self) -> str:
        return str(self.names[0])

    @property
    def place(self) -> str:
        own = " ".join((self.keyword, *self.names[:2]))
        return f"{self.table}, {own}" if self.table else own

    def error(self, cause: str, key: str = "", cure: str = "") -> InputError:
        origin = self.origins.get(key, self)
        return InputError(cause, file=self.file, line=origin.line, place=origin.place, cure=cure)

    def words(self, key: str) -> list[str]:
        self.read.add(key)
        return self.values.get(key, [])

    def text(self, key: str, default: str | None = None) -> str:
        """A key's first word. Without a default, the key is required."""
        if words := self.words(key):
            return str(words[0])
        if default is None or key in self.values:
            raise self.error(f"it has no value for {key}", key)
        return default

    def word(self, key: str, default: str | None = None) -> str:
        """One of ETABS's own words, in capitals and without blanks or dashes."""
        return plain(self.text(key, default))

    def number(self, key: str, default: float | None = None) -> float:
        if default is not None and key not in self.values:
            self.read.add(key)
            return default
        return self.to_number(self.text(key), key)

    def to_number(self, word: str, key: str = "") -> float:
        try:
            return parse_number(word, self.file)
        except InputError as error:
            raise self.error(error.cause, key) from None

    def flag(self, key: str, default: bool = False) -> bool:
        return self.choice(key, {"YES": True, "TRUE": True, "NO": False, "FALSE": False}, "YES" if default else "NO")

    def choice(self, key: str, options: Mapping[str, T], default: str | None = None) -> T:
        word = self.word(key, default)
        if word not in options:
            raise self.error(f"{key} cannot be '{self.text(key)}'", key, nearest(word, options))
        return options[word]

    def factors(self, keys: Mapping[str, str], earlier: Factors | None = None) -> Factors:
        """Its modifiers, by the fields that `keys` name, times the `earlier` ones."""
        product = dict(earlier or {})
        for key in self.values.keys() & keys.keys():
            if self.number(key) < 0:
                raise self.error(f"{key} is negative", key)
            product[keys[key]] = product.get(keys[key], 1.0) * self.number(key)
        return product

    def first(self, *keys: str) -> str:
        """The first of these spellings of a key that the record has, or else the first."""
        return next((key for key in keys if key in self.values), keys[0])

    def unread(self) -> list[str]:
        return [key for key in self.values if key not in self.read]

    def not_read(self, key: str = "") -> str:
        """The words for a finding about an unread key, or about the whole record."""
        if table := self.origins.get(key, self).table:
            return f"{key} in {table} is not read" if key else f"The {table} is not read"
        return f"{key} on {self.keyword} lines is not read" if key else f"{self.keyword} lines are not read"

    def skip_rest(self) -> None:
        self.read.update(self.values)


def plain(word: str) -> str:
    return word.upper().replace(" ", "").replace("-", "").replace("_", "")


class Definitions(dict[str, Record]):
    """Records by name. As in ETABS, letter case does not tell names apart."""

    def __init__(self, what: str, records: Iterable[Record]) -> None:
        super().__init__((record.name.casefold(), record) for record in records)
        self.what = what

    def find(self, name: str, user: Record, key: str = "") -> Record:
        """The definition that `user` refers to."""
        if (record := self.get(name.casefold())) is None:
            cure = nearest(name, (known.name for known in self.values()))
            raise user.error(f"{self.what} '{name}' is not defined", key, cure)
        return record

    def at(self, user: Record, key: str) -> Record:
        return self.find(user.text(key), user, key)


class Deck:
    """All of a file's records. Each is handed out once; those never asked for stay in `waiting`."""

    def __init__(self, records: Iterable[Record]) -> None:
        self.waiting: dict[str, list[Record]] = defaultdict(list)
        self.taken: list[Record] = []
        for record in records:
            self.waiting[record.keyword].append(record)

    def take(self, keyword: str, *having: str) -> list[Record]:
        """A keyword's records one by one; with `having`, only those with one of these keys."""
        records = self.waiting.pop(keyword, [])
        if having:
            if rest := [record for record in records if record.values.keys().isdisjoint(having)]:
                self.waiting[keyword] = rest
            records = [record for record in records if not record.values.keys().isdisjoint(having)]
        self.taken += records
        return records

    def merged(self, keyword: str, names: int = 1) -> list[Record]:
        """One record for each name, since several lines may add keys to the same thing."""
        whole: dict[tuple[str, ...], Record] = {}
        for record in self.waiting.pop(keyword, []):
            first = whole.setdefault(tuple(name.casefold() for name in record.names[:names]), record)
            if first is not record:
                first.values.update(record.values)
                first.origins.update(dict.fromkeys(record.values, record))
        self.taken += whole.values()
        return list(whole.values())

    def definitions(self, keyword: str, what: str) -> Definitions:
        return Definitions(what, self.merged(keyword))

    def grouped(self, keyword: str, *having: str) -> dict[str, list[Record]]:
        """Records that each add one item to a list, by the list's name in lower case."""
        groups: dict[str, list[Record]] = defaultdict(list)
        for record in self.take(keyword, *having):
            groups[record.name.casefold()].append(record)
        return groups

    def partly_read(self) -> Iterator[tuple[Record, str]]:
        """Each unread key of a record that is in use. A definition that nothing uses has no effect."""
        for record in self.taken:
            if record.read:
                yield from ((record, key) for key in record.unread())
