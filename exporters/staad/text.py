"""A deck as it is written: its units, its numbers for the model's names, and lines within 79 columns."""

import re
import textwrap
from collections import defaultdict
from collections.abc import Iterable

from bridge.conventions.remarks import Remarks, remark_lines
from bridge.conventions.staad import PER_DEGREE, REMARK
from bridge.files.names import safe_names
from bridge.model import Model
from bridge.model.geometry import to_y_up
from bridge.model.units import FOOT, INCH, KIP, System

WIDTH = 79
MOST_OBJECTS = 999_999
MOST_CASES = 9_999  # a fifth digit would touch the joint's number in the output
REMARK_WIDTH = 68  # some versions echo only 72 columns


def numbered(names: Iterable[str], most: int, taken: Iterable[int] = ()) -> dict[str, int]:
    """A name that is a free number keeps it, and the rest take the lowest numbers that are left."""
    used, listed = set(taken), list(names)
    kept = {n: int(n) for n in listed if re.fullmatch(r"[1-9][0-9]{0,6}", n) and int(n) <= most and int(n) not in used}
    used.update(kept.values())
    free = (number for number in range(1, len(used) + len(listed) + 1) if number not in used)
    return {name: kept.get(name) or next(free) for name in listed}


def figure(value: float, digits: int = 8) -> str:
    return f"{value + 0.0:.{digits}g}".upper()


def spans(numbers: Iterable[int]) -> str:
    """A list such as '1 3 5 TO 9'."""
    runs: list[list[int]] = []
    for number in sorted(numbers):
        if runs and runs[-1][-1] == number - 1:
            runs[-1].append(number)
        else:
            runs.append([number])
    return " ".join(f"{run[0]} TO {run[-1]}" if len(run) > 2 else " ".join(map(str, run)) for run in runs)


def free_text(text: str) -> str:
    """A title that cannot end its line, or run on to the next."""
    return safe_names([text], longest=WIDTH, forbidden=";\"'")[text] if text.strip() else ""


class Text:
    def __init__(self, model: Model, system: System) -> None:
        self.model, self.system = model, system
        self.lines: list[str] = []
        self.remarks: Remarks = defaultdict(dict)
        self.length, self.force = (FOOT, KIP) if system == "US" else (1.0, 1e3)
        self._unit = ""
        self.joints = self.named("JOINTS", numbered(model.nodes, MOST_OBJECTS))
        self.members = self.named("MEMBERS", numbered(model.members, MOST_OBJECTS))
        self.plates = self.named("PLATES", numbered(model.areas, MOST_OBJECTS, self.members.values()))

    def named(self, heading: str, numbers: dict[str, int]) -> dict[str, int]:
        self.remarks[heading] |= {str(number): name for name, number in numbers.items() if name != str(number)}
        return numbers

    def units(self, small: bool = False) -> None:
        """American sections and materials are in inches, and everything else in feet."""
        unit, self.length = ("METER KN", 1.0)
        if self.system == "US":
            unit, self.length = ("INCHES KIP", INCH) if small else ("FEET KIP", FOOT)
        if unit != self._unit:
            self.line(f"UNIT {unit}")
        self._unit = unit

    def size(self, value: float, force: int = 0, length: int = 0) -> str:
        """A value in the current units, given its powers of force and length."""
        return figure(value / self.force**force / self.length**length)

    def spring(self, freedom: str, stiffness: float) -> str:
        size = self.size(stiffness, 1, -1) if freedom[0] == "F" else self.size(stiffness / PER_DEGREE, 1, 1)
        return f"K{freedom} {size}"

    def point(self, xyz: Iterable[float]) -> str:
        return " ".join(figure(round(value / self.length, 8), 14) for value in to_y_up(*xyz))

    def line(self, text: str) -> None:
        parts = [text] if len(text) <= WIDTH else textwrap.wrap(text, WIDTH - 2, break_on_hyphens=False)
        self.lines += [*(f"{part} -" for part in parts[:-1]), parts[-1]]

    def titled(self, command: str, title: str) -> None:
        self.lines.append(f"{command} {free_text(title)}"[:WIDTH].rstrip("- "))

    def comment(self, text: str) -> None:
        self.lines += [f"* {free_text(part)}".rstrip("- ") for part in textwrap.wrap(text, REMARK_WIDTH)]

    def packed(self, command: str, records: Iterable[str]) -> None:
        """Short records, several to a line."""
        lines: list[str] = []
        for record in records:
            if lines and len(lines[-1]) + len(record) + 2 <= WIDTH:
                lines[-1] += f"; {record}"
            else:
                lines.append(record)
        self.block(command, lines)

    def block(self, command: str, lines: Iterable[str]) -> None:
        """A command and its lines, if it has any."""
        if listed := list(lines):
            for line in [command, *listed] if command else listed:
                self.line(line)

    def listed(self, command: str, entries: Iterable[tuple[int, str]], form: str = "{list} {words}") -> None:
        """One line for all the objects that have the same words. An object that has them twice gets two lines."""
        groups: dict[tuple[str, int], list[int]] = defaultdict(list)
        seen: dict[tuple[int, str], int] = defaultdict(int)
        for number, words in entries:
            seen[number, words] += 1
            groups[words, seen[number, words]].append(number)
        self.block(command, (form.format(list=spans(own), words=words).strip() for (words, _), own in groups.items()))

    def write_remarks(self) -> None:
        self.comment("The names in the source model. Keep these lines, and do not renumber, so that feabridge")
        self.comment("can map the output back onto that model.")
        self.lines += [f"{REMARK} {line}" for line in remark_lines(self.remarks, REMARK_WIDTH)]

    def data(self) -> bytes:
        return "".join(f"{line}\r\n" for line in self.lines).encode("ascii")
