"""Load patterns."""

from bridge.conventions.csi.patterns import LoadPattern
from bridge.model import Model
from importers.etabs.reading import Reading
from importers.etabs.records import Record

Pattern = LoadPattern[Record]


class Patterns(dict[str, Pattern]):
    """By name in lower case."""

    def __init__(self, reading: Reading) -> None:
        self._definitions = reading.deck.definitions("LOADPATTERN", "load pattern")
        super().__init__((key, _pattern(record)) for key, record in self._definitions.items())

    def find(self, name: str, user: Record, key: str = "") -> Pattern:
        return self[self._definitions.find(name, user, key).name.casefold()]

    def at(self, user: Record, key: str) -> Pattern:
        return self.find(user.text(key), user, key)

    def add_notional_loads(self, model: Model) -> None:
        for pattern in self.values():
            record = pattern.record
            if "NOTIONALLOAD" in record:
                base, factor = self.at(record, "NOTIONALLOAD"), record.number("NOTIONALFACTOR")
                along_x = record.choice("NOTIONALDIR", {"X": True, "Y": False})
                pattern.add_notional(model, base, factor, along_x)


def _pattern(record: Record) -> Pattern:
    return LoadPattern(record, record.name, record.word("TYPE", ""), record.number("SELFWEIGHT", 0.0))
