"""Numbers as sheets spell them: either decimal mark, thousands separators and typographic signs."""

import math
import re
from collections import Counter
from collections.abc import Iterable

from bridge.model import InputError

Cell = str | float

_NUMBER_LIKE = re.compile(r"[-+−(]?[.,]?\d[\d.,'’ \u00a0\u202f]*(?:[eE][-+]?\d+)?[)%]?")
_EITHER_WAY = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_SPELLINGS = {
    mark: re.compile(rf"[-+]?(?:\d*|[1-9]\d{{0,2}}(?:[{group}' ]\d{{3}})+)(?:[{mark}]\d*)?(?:[eE][-+]?\d+)?", re.ASCII)
    for mark, group in (".,", ",.")
}
_PLAIN_SIGNS = str.maketrans("−–’\u00a0\u202f", "--'  ")
_ENOUGH_EVIDENCE = 500


def is_number(cell: Cell) -> bool:
    return not isinstance(cell, str) or _NUMBER_LIKE.fullmatch(cell) is not None


def decimal_mark(rows: Iterable[list[Cell]]) -> str:
    """The mark used by the numbers that can be read only one way. A few names such as '1.2' do not outvote them."""
    votes: Counter[str] = Counter()
    for row in rows:
        for cell in row:
            if isinstance(cell, str) and len(marks := _possible_marks(_plain(cell))) == 1:
                votes[marks[0]] += 1
        if votes.total() > _ENOUGH_EVIDENCE:
            break
    return next((mark for mark, other in (".,", ",.") if votes[mark] > 4 * votes[other]), "")


def _plain(cell: str) -> str:
    text = cell.translate(_PLAIN_SIGNS)
    return f"-{text[1:-1]}" if text.startswith("(") and text.endswith(")") else text


def _possible_marks(text: str) -> list[str]:
    return [mark for mark, spelling in _SPELLINGS.items() if spelling.fullmatch(text)]


def cell_number(cell: Cell, decimal: str) -> float:
    """A cell's finite value, or NaN if it is empty. `decimal` settles only what could be read two ways."""
    if cell == "":
        return math.nan
    value = _spelt_number(cell, decimal) if isinstance(cell, str) else cell
    if not math.isfinite(value):
        raise InputError(f"'{str(cell)[:40]}' is not a finite number")
    return value


def _spelt_number(cell: str, decimal: str) -> float:
    text = _plain(cell)
    marks = _possible_marks(text)
    if _EITHER_WAY.fullmatch(text):
        if not decimal:
            raise InputError(
                f"'{cell}' could have a decimal mark or a thousands separator, and the other numbers do not show which",
                cure="Save the sheet as .xlsx with real numbers, or show four decimals.",
            )
        marks = [decimal]
    try:
        return float(re.sub(rf"[^-+\deE{marks[0]}]", "", text).replace(",", "."))
    except (IndexError, ValueError):
        return math.nan
