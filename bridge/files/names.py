"""Users' names made safe for a file that cannot hold every character, and new names that clash with none."""

import json
import re
import unicodedata
from collections.abc import Container, Iterable, Iterator
from itertools import count


def safe_names(names: Iterable[str], *, longest: int, forbidden: str = '"', ascii_only: bool = True) -> dict[str, str]:
    """A distinct legal name for each name, ignoring letter case. Names that are already legal keep theirs.

    Control characters and those in `forbidden` become '_'; accents are dropped if `ascii_only`.
    """
    illegal = re.compile(
        f"[\\x00-\\x1f\\x7f-\\x9f\\u2028\\u2029{re.escape(forbidden)}]" + ("|[^\\x00-\\x7f]" if ascii_only else "")
    )

    def clean(name: str) -> str:
        if ascii_only and not name.isascii():
            name = unaccented(name)
        return illegal.sub("_", name).strip()[:longest].strip() or "_"

    cleaned = {name: clean(name) for name in names}
    safe: dict[str, str] = {}
    taken: set[str] = set()
    serial = 1
    for name in sorted(cleaned, key=lambda name: cleaned[name] != name):
        candidate = cleaned[name]
        while candidate.casefold() in taken:
            serial += 1
            candidate = f"{cleaned[name][: longest - len(str(serial)) - 1]}_{serial}"
        taken.add(candidate.casefold())
        safe[name] = candidate
    return {name: safe[name] for name in cleaned}


def unaccented(name: str) -> str:
    return "".join(c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c))


def toml_string(name: str) -> str:
    """The name in quotes, as a key or a value of a settings file."""
    return json.dumps(name, ensure_ascii=False).replace("\x7f", "\\u007f")


def unused(name: str, taken: Container[str], mark: str = "+") -> str:
    """The name, with the mark added until it is free."""
    while name in taken:
        name += mark
    return name


def fresh_names(prefix: str, taken: Container[str], first: int = 1) -> Iterator[str]:
    """The prefix with each number in turn, skipping names that are taken."""
    return (name for number in count(first) if (name := f"{prefix}{number}") not in taken)
