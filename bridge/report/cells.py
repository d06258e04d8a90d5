"""Values, counts and findings as they are shown: in which units, to how many digits, in which words."""

import math
from collections.abc import Iterable, Sequence

from bridge.model import Finding, Member, Step, Table
from bridge.model.findings import grouped
from bridge.model.units import System, shown_unit
from bridge.report.document import Cell, Column, Note, Sheet

_POWERS = str.maketrans("2346", "²³⁴⁶")
_MOST_DECIMALS = 6
_STYLES = {"status": "status", "share": "percent", "relative stiffness": "percent"}


def unit(quantity: str, units: System) -> tuple[str, float]:
    label, size = shown_unit(quantity, units)
    return label.translate(_POWERS), size


def scaled(value: Cell, size: float) -> Cell:
    """None for a number that is not finite."""
    if value is None or isinstance(value, str):
        return value
    return float(value) / size if math.isfinite(value) else None


def sheet(table: Table, units: System) -> Sheet:
    shown = [unit(quantity, units) for _, quantity in table.columns]
    columns = [
        Column(sentence(head), label, _STYLES.get(head.lower(), ""))
        for (head, _), (label, _) in zip(table.columns, shown, strict=True)
    ]
    rows = [[scaled(value, size) for value, (_, size) in zip(row, shown, strict=True)] for row in table.rows]
    status = next((n for n, column in enumerate(columns) if column.style == "status"), None)
    return Sheet(table.title, columns, rows, table.note, [] if status is None else [str(row[status]) for row in rows])


def sentence(words: str) -> str:
    """With a capital, unless it opens with a symbol such as qz or e/B."""
    first = words.partition(" ")[0]
    is_word = first.isascii() and first.replace("-", "").isalpha() and (len(first) > 2 or first in ("by", "at"))
    return words[0].upper() + words[1:] if is_word else words


def decimals(column: Column, values: Iterable[Cell]) -> int | None:
    """Four figures of a column's largest number and three of its median; None where each number has its own."""
    if column.style:
        return {"ratio": 3, "part": 3, "percent": 2}.get(column.style)
    sizes = sorted(abs(value) for value in values if isinstance(value, float | int) and abs(value) > 1e-7)
    if not sizes or (not column.unit and all(size == round(size) for size in sizes)):
        return 0
    largest, median = (math.floor(math.log10(size) + 1e-9) for size in (sizes[-1], sizes[len(sizes) // 2]))
    return min(max(3 - largest, min(2 - median, 5 - largest), 0), _MOST_DECIMALS)


def figures(value: float) -> str:
    """Four significant figures, or all those before the point."""
    if abs(value) < 1e-8:
        return "0"
    return f"{value:,.0f}" if 1e3 <= abs(value) < 1e12 else f"{value:.4g}"


def ratio(value: float, places: int = 3) -> str:
    """One that fails is never rounded down to 1."""
    return f"{max(value, 1 + 10**-places) if value > 1 else value:,.{places}f}"


def texts(column: Column, values: Sequence[Cell]) -> list[str]:
    """A number that is small beside the rest, but more than their rounding error, is not shown as zero."""
    places = decimals(column, values)
    noise = max(1e-5 * max((abs(value) for value in values if isinstance(value, float)), default=0.0), 1e-7)

    def text(value: Cell) -> str:
        if value is None or isinstance(value, str):
            return (value or "").replace("_", " ") if column.style == "status" else value or ""
        if column.style in ("ratio", "part"):
            return ratio(value)
        if column.style == "percent":
            return f"{value:z,.{places}%}"
        if places is None:
            return figures(value)
        return f"{value:.2g}" if noise < abs(value) <= 0.5 / 10**places else f"{value:z,.{places}f}"

    return [text(value) for value in values]


def step_value(step: Step, units: System) -> tuple[Cell, str]:
    label, size = unit(step.quantity, units)
    return scaled(step.value, size), "" if isinstance(step.value, str) else label


def measure(value: Cell, quantity: str, units: System) -> str:
    """A value with its unit."""
    if isinstance(value, str) or value is None:
        return value or ""
    label, size = unit(quantity, units)
    return f"{figures(value / size)} {label}".strip()


def counted(count: int, noun: str) -> str:
    plural = f"{noun[:-1]}ies" if noun.endswith("y") else f"{noun}s"
    return f"{count:,} {noun if count == 1 else plural}"


def finding_notes(findings: Iterable[Finding]) -> list[Note]:
    """One note for each kind and code."""
    notes = []
    for group in grouped(findings):
        first, *rest = dict.fromkeys(one.message + (f" (line {one.line})" if one.line else "") for one in group)
        objects = dict.fromkeys(name for one in group for name in one.objects)
        unnamed = len(objects) > 1 and not rest and any(name not in first for name in objects)
        notes.append(Note(group[0].kind, first, tuple(rest), tuple(objects) if unnamed else ()))
    return notes


def releases(member: Member) -> str:
    if member.truss:
        return "axial force only"
    ends = (("i", member.release_i), ("j", member.release_j))
    return "; ".join(f"{end}: {' '.join(freed).upper()}" for end, freed in ends if freed)
