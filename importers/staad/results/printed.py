"""The result tables of an output file, across its pages, in inside units but STAAD's numbers and axes."""

import math
import re
from collections import defaultdict
from collections.abc import Callable
from itertools import accumulate, pairwise

import pandas as pd

from bridge.model import InputError
from importers.staad.listing import Listing
from importers.staad.results.run import SIX
from importers.staad.syntax import Record
from importers.staad.units import read_unit

_NUMBER = r"-?\d*\.\d+(?:E[-+]\d+)?"
_VALUE = rf"{_NUMBER}|\*{{5,}}|-?NAN|-?INF\w*"
_FIELD = re.compile(rf" *(?:{_VALUE}) *")
_NUMERIC_ROW = re.compile(r" *\d[-+\d.E* ]*")
_DECIMALS = re.compile(r"\.(\d+)\s*$")
_DRIFT_ROW = re.compile(rf" *(?:\d+ +({_NUMBER}) +)?(\d+)" + rf" *({_NUMBER})" * 4 + r" *L */.*")
_SUMMATION = re.compile(rf"(?:FORCE-[XYZ] *|M[XYZ])= *({_VALUE})")
_CHECKED_MEMBER = re.compile(r" *\*? *(\d+) +(?:ST|RA|D|LD|SD|T|CM|TC|BC|TB|FR|SA|BA|PRI\w*|TAP\w*|UPT)\b")
_CHECK_RESULT = re.compile(rf".*?\b(?:PASS|FAIL) +(.*?) +({_NUMBER}) +(\d+) *")
_BOX_RESULT = re.compile(rf"RATIO: *({_NUMBER}) +LOADCASE: *(\d+)")
_UNUSED = re.compile(
    r" *(MEMBER FORCES AT INTERMEDIATE SECTIONS|MEMBER FORCE ENVELOPE|ELEMENT STRESSES|MEMBER STRESSES|"
    r"MEMBER SECTION DISPLACEMENTS|ELEMENT FORCES|MODE SHAPES)"
)

_JOINT_WIDTHS = (7, 5, *[10] * 6)
_GRIDS = {
    "displacements": (("node", "case"), _JOINT_WIDTHS),
    "reactions": (("node", "case"), _JOINT_WIDTHS),
    "member_forces": (("member", "case", "node"), (7, 5, 6, 10, 10, 9, 10, 10, 11)),
}
_COLUMNS = {table: (*keys, *SIX) for table, (keys, _) in _GRIDS.items()} | {
    "base_reactions": ("case", *SIX),
    "applied_loads": ("case", *SIX),
    "story_drifts": ("case", "height", "move_1", "move_2", "drift_1", "drift_2"),
    "steel_ratios": ("member", "case", "ratio", "clause"),
    "periods": ("mode", "period"),
    "participation": ("mode", *"XYZ"),
}


class Printed:
    """`rounding[table]` is half the last digit of its first three values and of its last three."""

    def __init__(self, listing: Listing) -> None:
        self._listing = listing
        self.rounding: dict[str, tuple[float, float]] = {}
        self.drift_rounding = 0.0
        self.unused: list[str] = []
        self.overflows: list[int] = []
        self._rows: dict[str, list[tuple[object, ...]]] = defaultdict(list)
        self._read: Callable[[str], None] | None = None
        self._table, self._line = "", 0
        self._sizes = (1.0, 1.0)
        self._keys: list[str] = []
        self._held: list[float] = []
        commands = [(number, "END OF") for number, text in listing.echo if not text.lstrip().startswith("*")]
        for number, text in sorted([*listing.printed, *commands]):
            self._line = number
            if (_NUMERIC_ROW.fullmatch(text) or not self._heading(text)) and self._read:
                self._read(text)

    def frames(self) -> dict[str, pd.DataFrame]:
        return {table: pd.DataFrame(rows, columns=["line", *_COLUMNS[table]]) for table, rows in self._rows.items()}

    def _error(self, cause: str) -> InputError:
        place, cure = self._table.replace("_", " "), "Use the output as STAAD wrote it."
        return InputError(cause, file=self._listing.file, line=self._line, place=place, cure=cure)

    def _open(self, table: str, read: Callable[[str], None] | None) -> None:
        """A title comes again on each page, and the rows go on under the numbers of the page before."""
        if table != self._table:
            self._keys, self._held = [], []
        self._table, self._read = table, read

    def _units(self, words: str) -> tuple[float, float]:
        """The sizes of the force and the moment that a heading names."""
        length, force = read_unit(Record(words, self._listing.file, self._line))
        if not length or not force:
            raise self._error("the table's units are missing")
        return force, force * length

    def _heading(self, text: str) -> bool:
        if match := re.match(r" *JOINT DISPLACEMENT \((\w+) +RADIANS", text):
            self._open("displacements", self._grid_row)
            self._sizes = (self._listing.length_unit(match[1], self._line), 1.0)
        elif match := re.match(r" *SUPPORT REACTIONS -UNIT (\w+ +\w+)", text):
            self._open("reactions", self._grid_row)
            self._sizes = self._units(match[1])
        elif text.lstrip().startswith("MEMBER END FORCES"):
            self._open("member_forces", self._await_units)
        elif match := re.search(r"TOTAL (APPLIED|REACTION) LOAD ?\((.*?)\) *SUMMARY *\(LOADING *(\d+)", text):
            self._open("applied_loads" if match[1] == "APPLIED" else "base_reactions", self._sum_row)
            self._sizes, self._keys, self._held = self._units(match[2]), [match[3]], []
        elif match := re.match(r" *STORY +HEIGHT +LOAD +AVG\. DISP\((\w+)", text):
            self._open("story_drifts", self._drift_row)
            self._sizes = (self._listing.length_unit(match[1], self._line), math.nan)
        elif "CODE CHECKING" in text or "MEMBER SELECTION" in text:
            self._open("steel_ratios", self._check_row)
        elif "CALCULATED FREQUENCIES FOR LOAD CASE" in text:
            self._open("periods", self._mode_row)
        elif re.search("MASS +PARTICIPATION FACTORS IN PERCENT", text):
            self._open("participation", self._mode_row)
        elif match := _UNUSED.match(text) or re.match(r" *(STORY +HEIGHT +LOAD)", text):
            self.unused.append(match[1].capitalize() if match[1][0] != "S" else "Story drift, in the older layout")
            self._open("", None)
        elif "END OF" in text:
            self._open("", None)
        else:
            return False
        return True

    def _await_units(self, text: str) -> None:
        if match := re.match(r" *ALL UNITS ARE -+ *(\w+ +\w+)", text):
            self._sizes, self._read = self._units(match[1]), self._grid_row
            if "GLOBAL" in text:
                self.unused.append("Member end forces in global axes")
                self._open("", None)
        elif _NUMERIC_ROW.fullmatch(text):
            raise self._error("the table's units are missing")

    def _grid_row(self, text: str) -> None:
        """A row names only the keys that differ from those of the row above."""
        if not re.match(r" *\d+[- *]", text):
            return
        names, widths = _GRIDS[self._table]
        fields = [text[start:end].strip() for start, end in pairwise([0, *accumulate(widths)])]
        if len(text) != sum(widths) or not all(map(_FIELD.fullmatch, fields[-6:])):
            fields = re.sub(r"(?<=\d)-", " -", text).split()
        keys, values = [field for field in fields[:-6] if field], fields[-6:]
        self._keys = [*self._keys[: max(len(names) - len(keys), 0)], *keys]
        if not keys or not all(map(str.isdecimal, keys)) or not all(map(_FIELD.fullmatch, values)):
            raise self._error("this row is damaged")
        if len(self._keys) != len(names):
            raise self._error("this row does not say whose it is")
        self._add(*(key.lstrip("0") for key in self._keys), *self._scaled(values))

    def _scaled(self, values: list[str]) -> list[float]:
        numbers = [float(value) if "." in value else math.nan for value in values]
        if not all(map(math.isfinite, numbers)):
            self.overflows.append(self._line)
            numbers = [number if math.isfinite(number) else math.nan for number in numbers]
        old = self.rounding.get(self._table, (0.0, 0.0))
        digits = [_DECIMALS.search(value) for value in (values[0], values[-1])]
        first, last = (
            max(known, 0.5 * 10.0 ** -len(found[1]) * size) if found else known
            for known, found, size in zip(old, digits, self._sizes, strict=True)
        )
        self.rounding[self._table] = first, last
        return [number * self._sizes[index // 3] for index, number in enumerate(numbers)]

    def _add(self, *values: object) -> None:
        self._rows[self._table].append((self._line, *values))

    def _sum_row(self, text: str) -> None:
        self._keys += _SUMMATION.findall(text)
        if len(self._keys) == 7:
            self._add(self._keys[0], *self._scaled(self._keys[1:]))
            self._open("", None)

    def _drift_row(self, text: str) -> None:
        if match := re.match(r" *\((\w+) *\) +X", text):
            self._sizes = (self._sizes[0], self._listing.length_unit(match[1], self._line))
        elif match := _DRIFT_ROW.fullmatch(text):
            self._held = [float(match[1]) * self._sizes[1]] if match[1] else self._held
            if not self._held or math.isnan(self._held[0]):
                raise self._error("this row's height, or its unit, is missing")
            self.drift_rounding = 0.5 * 10.0 ** -len(match[3].partition(".")[2]) * self._sizes[0]
            self._add(match[2], *self._held, *(float(value) * self._sizes[0] for value in match.groups()[2:]))
        elif re.match(r" *\d.*L */", text):
            raise self._error("this row is damaged")

    def _check_row(self, text: str) -> None:
        """A member's result follows its number: in two rows of a table, or in a box with the clause last."""
        if match := re.search(r"MEMBER NO: *(\d+)", text) or _CHECKED_MEMBER.match(text):
            self._keys = [match[1]]
        if len(self._keys) == 1 and (match := _BOX_RESULT.search(text)):
            self._keys += [match[2], match[1]]
        elif len(self._keys) == 3 and (match := re.search(r"REF: *(.*?) *\|", text)):
            self._add(self._keys[0], self._keys[1], float(self._keys[2]), match[1] or "-")
            self._keys = []
        elif len(self._keys) == 1 and "|" not in text and (match := _CHECK_RESULT.fullmatch(text)):
            self._add(self._keys[0], match[3], float(match[2]), match[1] or "-")
            self._keys = []

    def _mode_row(self, text: str) -> None:
        periods = self._table == "periods"
        if match := re.match(r" *(\d+)" + rf" +({_NUMBER})" * (2 if periods else 6), text):
            values = [float(match[3])] if periods else [float(value) / 100 for value in match.groups()[1:4]]
            self._add(int(match[1]), *values)
            self._keys = [match[1]]
        elif self._keys and not re.match(r" *(?:MODE +(?:FREQ|X)|-)", text):
            self._open("", None)
