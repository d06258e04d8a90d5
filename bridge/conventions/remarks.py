"""Names carried in a deck's comment lines, for programs that know objects only by number.

The comments hold headings, each followed by `key=value` words. They read the same after a program has echoed
them in capitals: `^` switches between capitals and small letters, and `%20` stands for any other character.
"""

import re
from collections.abc import Iterable, Iterator
from urllib.parse import unquote

Remarks = dict[str, dict[str, str]]

_ESCAPED = re.compile(r"[^A-Za-z0-9_.@:+/()#-]|-\Z")
_SMALL_RUN = re.compile(r"[a-z](?:[^A-Z]*[a-z])?")
_RUNS_ON = "&"


def remark_lines(remarks: Remarks, width: int) -> Iterator[str]:
    """The text of the comments, none wider than `width`. A word that is too long ends in '&' and runs on."""
    for heading, entries in remarks.items():
        if not entries:
            continue
        line = heading
        for key, value in entries.items():
            word = f"{_encode(key)}={_encode(value)}"
            if len(line) + 1 + len(word) <= width:
                line += f" {word}"
                continue
            yield line
            while len(word) > width:
                yield word[: width - 1] + _RUNS_ON
                word = word[width - 1 :]
            line = word
        yield line


def read_remarks(lines: Iterable[str]) -> Remarks:
    remarks: Remarks = {}
    entries: dict[str, str] = {}
    for word in " ".join(line.strip() for line in lines).upper().replace(f"{_RUNS_ON} ", "").split():
        key, equals, value = word.partition("=")
        if equals:
            entries[_decode(key)] = _decode(value)
        else:
            entries = remarks.setdefault(word, {})
    return remarks


def _encode(text: str) -> str:
    escaped = _ESCAPED.sub(lambda match: "".join(f"%{byte:02X}" for byte in match[0].encode(errors="replace")), text)
    return _SMALL_RUN.sub(lambda match: f"^{match[0].upper()}^", escaped).removesuffix("^")


def _decode(word: str) -> str:
    return unquote("".join(part.lower() if index % 2 else part for index, part in enumerate(word.split("^"))))
