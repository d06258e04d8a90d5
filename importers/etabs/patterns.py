"""Load patterns, and the names that they have among the model's cases."""

from dataclasses import dataclass, field

from bridge.csi.cases import PATTERN_KINDS, sideways
from bridge.model import LoadCase, Model, SelfWeight
from importers.etabs.reading import Reading
from importers.etabs.records import Record


@dataclass
class Pattern:
    """`case` holds what acts in every step. `steps` hold the automatic lateral loads, if there are any.

    `losses` are (code, message, record, objects), held until the pattern's cases have their names.
    """

    record: Record
    case: LoadCase
    steps: list[LoadCase] = field(default_factory=list)
    losses: list[tuple[str, str, Record, tuple[str, ...]]] = field(default_factory=list)

    def lose(self, code: str, message: str, record: Record, *objects: str) -> None:
        self.losses.append((code, message, record, objects))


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
        """A notional pattern is a fraction of another's downward loads, turned sideways."""
        for pattern in self.values():
            record = pattern.record
            if "NOTIONALLOAD" in record:
                base, factor = self.at(record, "NOTIONALLOAD"), record.number("NOTIONALFACTOR")
                along_x = record.choice("NOTIONALDIR", {"X": True, "Y": False})
                turned = [sideways(model, load, -factor, along_x) for load in base.case.loads]
                pattern.case.loads += [load for load in turned if load]
                pattern.losses += base.losses[:]


def _pattern(record: Record) -> Pattern:
    word = record.word("TYPE", "")
    case = LoadCase(record.name, PATTERN_KINDS.get(word, "other"), solved=False, reducible=word.startswith("RED"))
    case.purpose = "service" if word.endswith(("(DRIFT)", "(SERVICE)")) else "any"
    if weight := record.number("SELFWEIGHT", 0.0):
        case.loads.append(SelfWeight((0.0, 0.0, -weight)))
    return Pattern(record, case)
