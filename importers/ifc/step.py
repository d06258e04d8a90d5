"""The syntax of an IFC file (ISO 10303-21): its statements, their lines, and their arguments.

IfcOpenShell's parser accepts a file that is cut short, has no line numbers, and can take the process down on a
damaged one. So the text is read here, and IfcOpenShell supplies the schema that gives it meaning.
"""

import math
import re
from pathlib import Path
from typing import Any, NamedTuple

from bridge.conventions.ifc import Typed
from bridge.files import limits
from bridge.model import InputError

EXPORT_AGAIN = "Export the file again."

_GAP = r"(?:\s++|/\*.*?\*/)*+"
_BODY = r"(?:[^';/=]++|'[^']*+'|/\*.*?\*/|/)*+"
_INSTANCE = re.compile(rf"{_GAP}#(\d{{1,18}}){_GAP}={_GAP}(\w++){_GAP}(\({_BODY});", re.DOTALL)
_KEYWORD = re.compile(rf"{_GAP}([A-Za-z][\w-]*+)({_BODY});", re.DOTALL)
_SKIP = re.compile(_GAP, re.DOTALL)
_TEXT_OR_COMMENT = re.compile(r"'[^']*+'|/\*.*?\*/", re.DOTALL)
_TOKEN = re.compile(r"[^\s,()'/]++|[(),]|(?:'[^']*+')++|/\*.*?\*/|\S", re.DOTALL)
_ESCAPE = re.compile(
    r"\\X2\\((?:[0-9A-F]{4})+)\\X0\\|\\X4\\((?:[0-9A-F]{8})+)\\X0\\|\\X\\([0-9A-F]{2})|\\S\\(.)|\\P.\\|\\\\", re.I
)


class Reference(int):
    """`#12`"""


class Statement(NamedTuple):
    type: str
    arguments: str
    offset: int


class Step:
    """A whole file in which every reference is defined. Arguments are parsed when they are asked for."""

    def __init__(self, text: str, path: Path) -> None:
        self.text = text
        self.path = path
        self.header: dict[str, Statement] = {}
        self.instances: dict[int, Statement] = {}
        self._scan()
        self._check_references()

    def line(self, offset: int) -> int:
        return self.text.count("\n", 0, offset) + 1

    def error(self, cause: str, offset: int, cure: str = EXPORT_AGAIN) -> InputError:
        return InputError(cause, file=self.path, line=self.line(offset), cure=cure)

    def arguments(self, statement: Statement) -> list[Any]:
        try:
            return _parse(statement.arguments)
        except ValueError as error:
            raise self.error(f"{statement.type} is damaged: {error}", statement.offset) from None

    def _scan(self) -> None:
        text, position = self.text, 0
        first = _KEYWORD.match(text)
        if not first or first[1].upper() != "ISO-10303-21":
            cure = "Export it as plain IFC (.ifc), not as ifcXML or ifcZIP."
            raise self.error("it is not an IFC file: it does not begin with ISO-10303-21", 0, cure)
        while True:
            if match := _INSTANCE.match(text, position):
                number = int(match[1])
                if number in self.instances:
                    raise self.error(f"#{number} is defined twice", match.start(1))
                self.instances[number] = Statement(match[2].upper(), match[3], match.start(1))
            elif not (match := _KEYWORD.match(text, position)):
                raise self._unreadable(position)
            elif match[1].upper() == "END-ISO-10303-21":
                return
            elif self.instances and match[1].upper() not in ("ENDSEC", "DATA"):
                raise self._unreadable(position)
            else:
                self.header[match[1].upper()] = Statement(match[1].upper(), match[2], match.start(1))
            position = match.end()

    def _unreadable(self, position: int) -> InputError:
        if "END-ISO-10303-21;" not in self.text[position:].upper():
            return self.error("the file is cut short: it does not end with END-ISO-10303-21;", len(self.text.rstrip()))
        gap = _SKIP.match(self.text, position)
        start = gap.end() if gap else position
        return self.error(f"this is not an IFC statement: {self.text[start : start + 40].splitlines()[0]!r}", start)

    def _check_references(self) -> None:
        everything = "".join(statement.arguments for statement in self.instances.values())
        if missing := _references(everything) - self.instances.keys():
            for statement in self.instances.values():
                if own := _references(statement.arguments) & missing:
                    raise self.error(f"{statement.type} refers to #{min(own)}, which is not defined", statement.offset)


def _references(arguments: str) -> set[int]:
    return set(map(int, re.findall(r"#(\d{1,18})", _TEXT_OR_COMMENT.sub("", arguments))))


def _parse(text: str) -> list[Any]:
    """`(a, (b, c), T(d))` as nested lists. An enumeration is its word, and both `$` and `*` are None."""
    values: list[Any] = []
    outer: list[tuple[list[Any], str]] = []
    type_name, wants_value = "", True
    for token in _TOKEN.findall(text):
        if token == ",":
            if wants_value:
                raise ValueError("a value is missing")
            wants_value = True
        elif token == ")":
            if not outer or (wants_value and values):
                raise ValueError("a bracket is out of place")
            inner, (values, name) = values, outer.pop()
            values.append(Typed(name, inner[0] if inner else None) if name else inner)
            wants_value = False
        elif token.startswith("/*"):
            continue
        elif not wants_value:
            raise ValueError(f"a comma is missing before {token[:40]!r}")
        elif token == "(":
            outer.append((values, type_name))
            values, type_name = [], ""
            if len(outer) > limits.NESTING:
                raise ValueError(f"its brackets nest deeper than {limits.NESTING}")
        elif token[:3].upper() == "IFC":
            type_name = token.upper()
        else:
            values.append(_value(token))
            wants_value = False
    if outer or len(values) != 1 or not isinstance(values[0], list):
        raise ValueError("its brackets do not match")
    return values[0]


def _value(token: str) -> Any:
    first = token[0]
    if first == "#" and token[1:].isdigit() and len(token) < 20:
        return Reference(token[1:])
    if token in ("$", "*"):
        return None
    if first == "'":
        return _ESCAPE.sub(_character, token[1:-1].replace("\n", "").replace("''", "'"))
    if first == '"' or (first == token[-1] == "." and len(token) > 2):
        return {"T": True, "F": False, "U": None}.get(word := token[1:-1].upper(), word)
    try:
        number = float(token)
    except ValueError:
        number = math.nan
    if not math.isfinite(number):
        raise ValueError(f"{token[:40]!r} is not a finite number")
    return number


def _character(match: re.Match[str]) -> str:
    for digits, encoding in zip(match.groups(), ("utf-16-be", "utf-32-be", "latin-1"), strict=False):
        if digits:
            return bytes.fromhex(digits).decode(encoding, errors="replace")
    return chr(ord(match[4]) % 128 + 128) if match[4] else "\\" * (match[0] == "\\\\")
