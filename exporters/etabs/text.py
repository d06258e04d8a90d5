"""The text of an e2k file: its headings in ETABS's order, its records, its units and its names."""

from collections.abc import Iterable

from bridge.conventions.csi.names import legal_names
from bridge.conventions.csi.writing import Value, Writing
from bridge.files.names import safe_names
from bridge.model import Model
from bridge.model.units import INCH, POUND, System

VERSION = "19.1.0"
HEADINGS = (
    *("PROGRAM INFORMATION", "CONTROLS", "STORIES - IN SEQUENCE FROM TOP", "GRIDS", "DIAPHRAGM NAMES"),
    *("MATERIAL PROPERTIES", "FRAME SECTIONS", "NONPRISMATIC SECTIONS", "SLAB PROPERTIES", "WALL PROPERTIES"),
    *("POINT SPRING PROPERTIES", "LINE SPRING PROPERTIES", "AREA SPRING PROPERTIES", "PIER/SPANDREL NAMES"),
    *("POINT COORDINATES", "LINE CONNECTIVITIES", "AREA CONNECTIVITIES", "POINT ASSIGNS", "LINE ASSIGNS"),
    *("AREA ASSIGNS", "LOAD PATTERNS", "POINT OBJECT LOADS", "FRAME OBJECT LOADS", "SHELL OBJECT LOADS"),
    *("ANALYSIS OPTIONS", "MASS SOURCE", "FUNCTIONS", "LOAD CASES", "LOAD COMBINATIONS"),
)
_UNITS = {"US": (("LB", "IN", "F"), POUND, INCH, 5 / 9), "SI": (("KN", "M", "C"), 1e3, 1.0, 1.0)}
_RESERVED = ("none", "disconnected")


class Bare(str):
    """A word that is written without quotes."""

    __slots__ = ()


class Text(Writing):
    """Records under their headings. `degree` is the file's unit of temperature, in degrees Celsius."""

    def __init__(self, model: Model, system: System) -> None:
        words, force, length, self.degree = _UNITS[system]
        super().__init__(model, force, length)
        self._lines: dict[str, list[str]] = {heading: [] for heading in HEADINGS}
        self._springs: dict[tuple[str, str], str] = {}
        self.add("PROGRAM INFORMATION", "PROGRAM", "ETABS", VERSION=VERSION)
        self.add("CONTROLS", "UNITS", *words)
        self.add("CONTROLS", "TITLE2", _title(model.name or "Model"))

    def add(self, heading: str, keyword: str, *names: Value, **values: Value) -> None:
        """A record. A key whose value is None is left out."""
        pairs = [f"{key} {_word(value)}" for key, value in values.items() if value is not None]
        self._lines[heading].append("  ".join(["", keyword, *map(_word, names), *pairs]))

    def length(self, metres: float) -> float:
        return round(metres / self._length, 9)

    def spring(self, kind: str, **stiffnesses: float) -> str:
        """The name of a POINT, LINE or AREA spring property, which is defined on first use."""
        key = (kind, " ".join(f"{name} {_word(value)}" for name, value in stiffnesses.items()))
        if key not in self._springs:
            heading = f"{kind} SPRING PROPERTIES"
            self._springs[key] = f"{kind[0]}Spr{len(self._lines[heading]) + 1}"
            self.add(heading, f"{kind}SPRING", self._springs[key], **stiffnesses)
        return self._springs[key]

    def names(self, what: str, names: Iterable[str]) -> dict[str, str]:
        return legal_names(self.model, what, names, _RESERVED)

    def data(self) -> bytes:
        lines = ["$ File written by feabridge, not by ETABS"]
        for heading, records in self._lines.items():
            lines += ["", f"$ {heading}", *records] if records else []
        return "\r\n".join([*lines, "", "  END", "$ END OF MODEL FILE", ""]).encode("ascii")


def _title(words: str) -> str:
    return safe_names([words], longest=200, forbidden="")[words]


def _word(value: Value) -> str:
    if isinstance(value, bool):
        return '"Yes"' if value else '"No"'
    if isinstance(value, str):
        return value if isinstance(value, Bare) else '"{}"'.format(value.replace('"', '""'))
    return f"{(value or 0.0) + 0.0:.10G}"
