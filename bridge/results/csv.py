"""Results as CSV files: one per table, in inside units, and `cases.csv` to say what each case is."""

from pathlib import Path
from typing import BinaryIO

import numpy as np
import orjson
import pandas as pd

from bridge.files.output import atomic
from bridge.results.results import Results
from bridge.results.tables import LAYOUTS

_INSIDE_UNITS = {
    "length": "m",
    "small_length": "m",
    "rotation": "rad",
    "force": "N",
    "moment": "N-m",
    "time": "s",
    "mass": "kg",
    "mass_inertia": "kg-m2",
}
_ROWS_AT_ONCE = 5_000  # few enough that their memory is reused


def write_csv(results: Results, folder: Path) -> list[Path]:
    paths = []
    for name, table in results.tables.items():
        paths.append(folder / f"{name}.csv")
        quantities = LAYOUTS[name].quantities
        heads = [f"{head} [{_INSIDE_UNITS[quantities[head]]}]" if quantities.get(head) else head for head in table]
        with atomic(paths[-1]) as stream:
            stream.write(_line(heads).encode("utf-8-sig"))
            _write_rows(stream, table, [column for column in table if column in quantities and column != "mode"])
    lines = [_line(["case", "kind", "form", "second_order", "incomplete"])]
    for name, info in results.cases.items():
        order = "" if info.second_order is None else str(info.second_order).lower()
        lines.append(_line([name, info.kind, info.form, order, "\n".join(info.incomplete)]))
    with atomic(folder / "cases.csv") as stream:
        stream.write("".join(lines).encode("utf-8-sig"))
    return [*paths, folder / "cases.csv"]


def _write_rows(stream: BinaryIO, table: pd.DataFrame, numbers: list[str]) -> None:
    """Names come first in every layout. orjson prints the numbers some thirty times faster than pandas."""
    names = [table[column].astype("category").cat for column in table if column not in numbers]
    cells = [np.array([_cell(str(name)).encode() + b"," for name in one.categories], dtype=object) for one in names]
    codes = [one.codes.to_numpy() for one in names]
    columns = [table[column].to_numpy() for column in numbers]
    for start in range(0, len(table), _ROWS_AT_ONCE):
        rows = slice(start, start + _ROWS_AT_ONCE)
        values = np.column_stack([column[rows] for column in columns]) + 0.0
        text = orjson.dumps(values, option=orjson.OPT_SERIALIZE_NUMPY)[2:-2]
        if not np.isfinite(values).all():
            text = text.replace(b"null", b"")
        width = len(names) + 2
        pieces = [b"\r\n"] * (len(values) * width)
        for index, (cell, code) in enumerate(zip(cells, codes, strict=True)):
            pieces[index::width] = cell[code[rows]].tolist()
        pieces[width - 2 :: width] = text.split(b"],[")
        stream.write(b"".join(pieces))


def _line(texts: list[str]) -> str:
    return ",".join(map(_cell, texts)) + "\r\n"


def _cell(text: str) -> str:
    """An apostrophe keeps a spreadsheet from running a name as a formula."""
    if text.startswith(("=", "+", "-", "@", "\t", "\r", "'")):
        text = "'" + text
    return '"' + text.replace('"', '""') + '"' if any(mark in text for mark in ',;"\r\n\t') else text
