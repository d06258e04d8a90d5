"""SAP2000's text tables: 'TABLE:' blocks of Key=Value rows, closed by END TABLE DATA."""

import re
from collections.abc import Iterator
from pathlib import Path

from bridge.files import limits
from bridge.files.sheets import Sheet
from bridge.files.sheets.table import Table, fold
from bridge.model import InputError

Record = tuple[int, dict[str, str]]  # a line, and its values by column

_TITLE = re.compile(r'TABLE\s*:\s*"?([^"]*)"?', re.IGNORECASE)
_END = re.compile(r"END\s+TABLE\s+DATA", re.IGNORECASE)
_KEY = r'(?:"[^"=]*"|[^\s="]+)'
# A value may hold a quotation mark of its own, so the closing one is the one before the next key.
_PAIR = re.compile(rf'({_KEY})=(?:"(.*?)"(?=\s+{_KEY}=|$)|(?!")(\S*))\s*')
_KEYED = re.compile(rf"^\s?TABLE\s*:.*\n\s*{_KEY}=", re.IGNORECASE | re.MULTILINE)


def is_keyed_text(text: str) -> bool:
    return _KEYED.search(text, 0, 20_000) is not None


def read_keyed_text(path: Path, text: str) -> list[Table]:
    blocks: list[tuple[str, int, list[Record]]] = []
    for number, line in _whole_lines(text):
        if _END.match(line):
            return [table_of_records(path, *block) for block in blocks]
        if title := _TITLE.match(line):
            blocks.append((title[1].strip(), number, []))
        elif blocks:
            blocks[-1][2].append((number, _pairs(line, path, number)))
    if not blocks:
        return []
    last = text.rstrip().count("\n") + 1
    raise InputError("it is cut short: END TABLE DATA is missing", file=path, line=last, cure="Export it again.")


def _whole_lines(text: str) -> Iterator[tuple[int, str]]:
    """Lines joined where one ends in ' _', without blanks and comments."""
    start = 0
    parts: list[str] = []
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if not line or line.startswith("$"):
            continue
        start = start if parts else number
        if line.endswith((" _", "\t_")):
            parts.append(line[:-1])
        else:
            yield start, "".join([*parts, line])
            parts = []


def _pairs(line: str, path: Path, number: int) -> dict[str, str]:
    values, position = {}, 0
    while position < len(line):
        match = _PAIR.match(line, position)
        if not match:
            raise InputError(f"'{line[position : position + 40]}' is not Key=Value", file=path, line=number)
        values[match[1].strip('"')] = (match[2] or match[3] or "").strip()
        position = match.end()
    return values


def table_of_records(path: Path, title: str, line: int, records: list[Record]) -> Table:
    """A table from rows that each name their own columns, and may leave some out."""
    headers = {fold(key): key for key in dict.fromkeys(key for _, values in records for key in values)}
    limits.within(len(headers) * len(records), limits.SHEET_CELLS, "cells", path, line)
    sheet = Sheet(title, [], path, grouped=False)
    table = Table(title, list(headers.values()), [""] * len(headers), [], [], sheet, line)
    for number, values in records:
        folded = {fold(key): value for key, value in values.items()}
        table.rows.append([folded.get(key, "") for key in headers])
        table.lines.append(number)
    return table
