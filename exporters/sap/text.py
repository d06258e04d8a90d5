"""The text of an s2k file: its tables in SAP2000's order, its rows, its units and its names."""

from collections.abc import Iterable, Mapping

from bridge.conventions.csi.joints import MERGE_TOLERANCE
from bridge.conventions.csi.names import legal_names
from bridge.conventions.csi.sap_words import OUR_FIRST_WORDS
from bridge.conventions.csi.writing import Value, Writing
from bridge.model import Model
from bridge.model.units import INCH, KIP, System

VERSION = "23.3.1"
STEEL_CODE = "AISC 360-16"
TABLES = (
    *("PROGRAM CONTROL", "ACTIVE DEGREES OF FREEDOM", "COORDINATE SYSTEMS", "GRID LINES"),
    *("MATERIAL PROPERTIES 01 - GENERAL", "MATERIAL PROPERTIES 02 - BASIC MECHANICAL PROPERTIES"),
    *("MATERIAL PROPERTIES 03A - STEEL DATA", "MATERIAL PROPERTIES 03B - CONCRETE DATA"),
    *("MATERIAL PROPERTIES 03C - ALUMINUM DATA", "MATERIAL PROPERTIES 03D - COLD FORMED DATA"),
    *("FRAME SECTION PROPERTIES 01 - GENERAL", "FRAME SECTION PROPERTIES 05 - NONPRISMATIC"),
    *("AREA SECTION PROPERTIES", "LOAD PATTERN DEFINITIONS", "COMBINATION DEFINITIONS"),
    *("FUNCTION - RESPONSE SPECTRUM - USER", "CONSTRAINT DEFINITIONS - BODY", "CONSTRAINT DEFINITIONS - DIAPHRAGM"),
    *("CONSTRAINT DEFINITIONS - EQUAL", "MASS SOURCE", "LOAD CASE DEFINITIONS", "CASE - STATIC 1 - LOAD ASSIGNMENTS"),
    *("CASE - STATIC 2 - NONLINEAR LOAD APPLICATION", "CASE - STATIC 4 - NONLINEAR PARAMETERS"),
    *("CASE - MODAL 1 - GENERAL", "CASE - RESPONSE SPECTRUM 1 - GENERAL"),
    *("CASE - RESPONSE SPECTRUM 2 - LOAD ASSIGNMENTS", "JOINT COORDINATES", "CONNECTIVITY - FRAME"),
    *("CONNECTIVITY - AREA", "JOINT CONSTRAINT ASSIGNMENTS", "JOINT RESTRAINT ASSIGNMENTS"),
    *("JOINT SPRING ASSIGNMENTS 1 - UNCOUPLED", "JOINT ADDED MASS ASSIGNMENTS", "JOINT MERGE NUMBER ASSIGNMENTS"),
    *("JOINT LOADS - FORCE", "FRAME SECTION ASSIGNMENTS", "FRAME PROPERTY MODIFIERS"),
    *("FRAME RELEASE ASSIGNMENTS 1 - GENERAL", "FRAME RELEASE ASSIGNMENTS 2 - PARTIAL FIXITY"),
    *("FRAME LOCAL AXES ASSIGNMENTS 1 - TYPICAL", "FRAME INSERTION POINT ASSIGNMENTS"),
    *("FRAME OFFSET ALONG LENGTH ASSIGNMENTS", "FRAME OUTPUT STATION ASSIGNMENTS", "FRAME ADDED MASS ASSIGNMENTS"),
    *("FRAME TENSION AND COMPRESSION LIMITS", "FRAME AUTO MESH ASSIGNMENTS", "FRAME LOADS - POINT"),
    *("FRAME LOADS - DISTRIBUTED", f"OVERWRITES - STEEL DESIGN - {STEEL_CODE}", "AREA SECTION ASSIGNMENTS"),
    *("AREA STIFFNESS MODIFIERS", "AREA LOCAL AXES ASSIGNMENTS 1 - TYPICAL", "AREA SPRING ASSIGNMENTS"),
    *("AREA ADDED MASS ASSIGNMENTS", "AREA EDGE CONSTRAINT ASSIGNMENTS", "AREA AUTO MESH ASSIGNMENTS"),
    *("AREA LOADS - UNIFORM", "AREA LOADS - UNIFORM TO FRAME", "PREFERENCES - DIMENSIONAL"),
)
_UNITS = {"US": ("Kip, in, F", KIP, INCH), "SI": ("KN, m, C", 1e3, 1.0)}
_RESERVED = ("none", "default", "zero")
_LINE = 238  # SAP2000's lines hold 240 characters


class Text(Writing):
    """Rows in their tables, and the objects' names in the file."""

    def __init__(self, model: Model, system: System) -> None:
        units, force, length = _UNITS[system]
        super().__init__(model, force, length)
        self._lines: dict[str, list[str]] = {table: [] for table in TABLES}
        self.joints, self.frames = self.names("joints", model.nodes), self.names("members", model.members)
        self.areas = self.names("areas", model.areas)
        self.cases = self.names(
            "cases and combinations", [*model.load_cases, *model.spectrum_cases, *model.combinations]
        )
        self.add("PROGRAM CONTROL", ProgramName="SAP2000", Version=VERSION, CurrUnits=units, SteelCode=STEEL_CODE)
        self.add("PREFERENCES - DIMENSIONAL", MergeTol=self.length(MERGE_TOLERANCE))

    def add(self, table: str, /, *fields: Mapping[str, object], **last: Value) -> None:
        """A row. A field whose value is None is left out."""
        lines, line = self._lines[table], ""
        for key, value in (pair for group in (*fields, last) for pair in group.items() if pair[1] is not None):
            pair = f"   {key}={_word(value)}"
            if len(line) + len(pair) > _LINE:
                lines.append(f"{line} _")
                line = "     "
            line += pair
        lines.append(line)

    def length(self, metres: float) -> float:
        return metres / self._length

    def names(self, what: str, names: Iterable[str]) -> dict[str, str]:
        return legal_names(self.model, what, names, _RESERVED, forbidden='"')

    def data(self) -> bytes:
        lines = [f"{OUR_FIRST_WORDS}, not by SAP2000"]
        for table, rows in self._lines.items():
            lines += [" ", f'TABLE:  "{table}"', *rows] if rows else []
        return "\r\n".join([*lines, " ", "END TABLE DATA", ""]).encode("ascii")


def _word(value: object) -> str:
    if isinstance(value, bool):
        return "Yes" if value else "No"
    if isinstance(value, str):
        return value if value.replace("_", "").isalnum() else f'"{value}"'
    return f"{value or 0:.14G}"
