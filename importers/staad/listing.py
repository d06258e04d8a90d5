"""The frame of an output file: its banner, the echo of its deck, its errors and its pages."""

import re
from functools import cached_property

from msgspec.structs import replace

from bridge.model import Finding, InputError, Section
from bridge.model.errors import some
from importers.staad.deck import Deck
from importers.staad.reader import read_deck
from importers.staad.syntax import Lines, Record
from importers.staad.units import read_unit

_ECHO = re.compile(r" *(\d{1,7})\.(?: (.*))?")
_FIRST_ECHO = re.compile(r"^ +\d{1,3}\. +STAAD? ", re.MULTILINE | re.IGNORECASE)
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f]")
_VERSION = re.compile(r"\*\s+Version\s+(.*?)\s*\*", re.IGNORECASE)
_ERROR = re.compile(r"\s*(?:\*+ ?(?:FATAL )?ERROR|ERROR ?[-:*]|DATA-CHECK MODE)")
_WARNING = re.compile(r"\s*\**\s*WARNING\b|.*\b(?:INSTABILITY|ZERO STIFFNESS|DID NOT CONVERGE|NOT CONVERGED)")
_ROUTINE_WARNING = re.compile(r"FLOOR/ONEWAY|IF THIS UBC/IBC|LENGTH TO DEPTH")
_ANALYSIS = re.compile(r"(?:PERF|PDEL|NONL)\w*\s.*ANAL")
_CLOSING = re.compile(r"END OF (?:LATEST ANALYSIS|DATA FROM|TABULATED)|^ *\d+\. FINI")
_PROPERTIES = re.compile(r"\s*MEMBER PROPERTIES\. UNIT - (\w+)")
_DECIMAL = re.compile(r"\d+\.\d\d(?:\d*E[-+]\d\d)?|\*{5,}")


def is_listing(text: str) -> bool:
    return bool(_FIRST_ECHO.search(text, 0, 20_000))


class Listing:
    """`echo` holds the deck's lines and `printed` all the others, in capitals and without page headers."""

    def __init__(self, text: str, file: str) -> None:
        self.file = file
        self.version = " ".join(match[1].split()) if (match := _VERSION.search(text, 0, 20_000)) else ""
        self.echo: Lines = []
        self.printed: Lines = []
        last, self._last_line = 0, (0, "")
        for number, line in enumerate(_CONTROL.sub(" ", text).split("\n"), 1):
            line = line.rstrip()
            if not line or ("PAGE NO." in line and re.search(r"PAGE NO\. *\d+$", line)):
                continue
            self._last_line = (number, line)
            if (match := _ECHO.fullmatch(line)) and int(match[1]) > last and line.find(".") in (6, 7, len(match[1])):
                last = int(match[1])
                self.echo.append((number, match[2] or ""))
            else:
                self.printed.append((number, line.upper()))

    @cached_property
    def errors(self) -> Lines:
        return [(n, " ".join(line.replace("*", " ").split())) for n, line in self.printed if _ERROR.match(line)]

    @cached_property
    def ended(self) -> bool:
        return any("END OF THE STAAD" in line or "END OF STAAD" in line for _, line in self.printed[-60:])

    def deck(self) -> Deck:
        """The echoed deck, with what the run itself says of it. A run that never reached its analysis is refused."""
        analysed = next((number for number, line in self.echo if _ANALYSIS.match(line.strip().upper())), None)
        if self.errors and (analysed is None or self.errors[0][0] < analysed):
            raise self.aborted()
        if not self.ended and not (analysed and _CLOSING.search(self._last_line[1])):
            cure = "Let the run finish, and copy the whole file."
            raise InputError("the output is cut short", file=self.file, line=self._last_line[0], cure=cure)
        deck = read_deck(self.echo, self.file, self._properties(), whole=analysed is not None)
        deck.model.source.version = self.version
        deck.model.findings += self.findings()
        return deck

    def aborted(self) -> InputError:
        line = self.errors[0][0]
        before = [text for number, text in self.echo if number < line][-1:]
        place = f"after '{before[0].strip()[:60]}'" if before else ""
        said = " ".join(dict.fromkeys(text for _, text in self.errors[:4]))
        cure = "Correct the deck and run it again."
        return InputError(f"STAAD's run was aborted: {said}", file=self.file, line=line, place=place, cure=cure)

    def findings(self) -> list[Finding]:
        findings = []
        if not (self.ended and any(line.strip().upper().startswith("FINI") for _, line in self.echo[-3:])):
            message = "The output stops before the end of its run, so later cases and tables may be missing."
            findings.append(Finding("suspect", "output_cut_short", message, line=self._last_line[0]))
        warnings = [
            (number, " ".join(line.replace("*", " ").split()))
            for number, line in self.printed
            if ("WARNING" in line or "STIFFNESS" in line or "CONVERGE" in line or "INSTAB" in line)
            and _WARNING.match(line)
            and not _ROUTINE_WARNING.search(line)
        ]
        for code, said in (("staad_error", self.errors), ("staad_warning", warnings)):
            if said:
                message = f"STAAD reported: {some(dict.fromkeys(text for _, text in said), 3)}"
                findings.append(Finding("suspect", code, message, line=said[0][0]))
        return findings

    def length_unit(self, word: str, line: int) -> float:
        record = Record(word, self.file, line)
        if not (length := read_unit(record)[0]):
            raise record.error("a table's unit of length is missing")
        return length

    def _properties(self) -> dict[int, Section]:
        """Each member's first printed properties: AX IZ IY IX on one row, and AY AZ SZ SY on the next."""
        sections: dict[int, Section] = {}
        unit, member, name = 0.0, 0, ""
        values: list[str] = []
        for number, line in self.printed:
            if match := _PROPERTIES.match(line):
                unit = self.length_unit(match[1], number)
            elif "END OF" in line or "INFORMATION" in line:
                unit = 0.0
            elif unit:
                if match := re.match(r" *(\d{1,6}) +([A-Z].{0,17}?)(?: {2,}|$)", line):
                    member, name, values = int(match[1]), " ".join(line[match.start(2) : 24].split()), []
                values += _DECIMAL.findall(line[24:]) if len(line) > 60 else []
                if len(values) == 8 and "*" not in "".join(values):
                    area, i33, i22, j, as2, as3 = map(float, values[:6])
                    own = Section(name, "general", area * unit**2, i33 * unit**4, i22 * unit**4, j * unit**4)
                    sections.setdefault(member, replace(own, as2=as2 * unit**2, as3=as3 * unit**2))
        return sections
