"""What every part of the reader shares: the records, the units, the model so far, and findings not yet made."""

from pathlib import Path

from bridge.conventions.csi.notes import Notes
from bridge.model import InputError
from bridge.model.errors import nearest
from bridge.model.units import FOOT, INCH, KIP, POUND, G
from importers.etabs.records import Deck, Record

_FORCES = {"LB": POUND, "KIP": KIP, "N": 1.0, "KN": 1e3, "KGF": G, "KG": G, "TONF": 1e3 * G, "TON": 1e3 * G}
_LENGTHS = {"IN": INCH, "FT": FOOT, "MICRON": 1e-6, "MM": 1e-3, "CM": 1e-2, "M": 1.0}


class Reading(Notes):
    """`force` and `length` are the file's units in N and m."""

    def __init__(self, deck: Deck, path: Path) -> None:
        super().__init__()
        self.deck, self.path = deck, path
        self.force = self.length = 1.0

    def read_units(self) -> None:
        records = self.deck.take("UNITS")
        if not records:
            raise InputError("it has no UNITS line", file=self.path, cure='Add one, such as UNITS "KN" "M" "C".')
        force, length = (name.upper() for name in records[-1].names[:2])
        for word, known in ((force, _FORCES), (length, _LENGTHS)):
            if word not in known:
                raise records[-1].error(f"'{word}' is not a known unit", cure=nearest(word, known))
        self.force, self.length = _FORCES[force], _LENGTHS[length]
        self.model.source.units = "US" if force in ("LB", "KIP") else "SI"

    def unit(self, force: int, length: int) -> float:
        """The size of the file's unit with these powers. A mass is (1, -1), since time is in seconds."""
        return self.force**force * self.length**length

    def distance(self, record: Record, key: str, default: float | None = None) -> float:
        """A length in metres, as is its default."""
        return record.number(key, None if default is None else default / self.length) * self.length
