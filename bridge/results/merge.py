"""Several files' results as one set."""

import dataclasses

import numpy as np
import pandas as pd

from bridge.model import InputError
from bridge.results.results import CaseInfo, Results
from bridge.results.tables import LAYOUTS, append_rows, make_table

SAME_RUN = 0.01  # of a column's largest value: the most that two exports of one run differ by rounding


def merge(total: Results, more: Results) -> None:
    """Add `more` to `total`. Rows that both hold must agree; each then fills the other's gaps."""
    for name, table in more.tables.items():
        total.tables[name] = _merge_table(name, total[name], table, more) if name in total else table
    for name, info in more.cases.items():
        total.cases[name] = _merge_case(total.cases[name], info) if name in total.cases else info
    for name, columns in more.rounding.items():
        known = total.rounding.setdefault(name, {})
        known |= {column: max(size, known.get(column, 0.0)) for column, size in columns.items()}
    total.findings += more.findings
    total.source.files += more.source.files
    total.source.program = total.source.program or more.source.program
    total.source.version = total.source.version or more.source.version
    total.source.units = total.source.units or more.source.units


def _merge_case(first: CaseInfo, second: CaseInfo) -> CaseInfo:
    return dataclasses.replace(
        first,
        kind=second.kind if first.kind == "unknown" else first.kind,
        form=second.form if first.form == "linear" else first.form,
        incomplete=list(dict.fromkeys([*first.incomplete, *second.incomplete])),
        second_order=second.second_order if first.second_order is None else first.second_order,
    )


def _merge_table(name: str, first: pd.DataFrame, second: pd.DataFrame, source: Results) -> pd.DataFrame:
    values = list(LAYOUTS[name].values)
    keys = LAYOUTS[name].labels
    old, new = (_indexed(table, keys) for table in (first, second))
    shared = old.index.intersection(new.index)
    if shared.empty:
        return append_rows(first, second)
    a, b = old.loc[shared, values], new.loc[shared, values]
    if name != "mode_shapes":  # their scale and sign are arbitrary
        scale = a.abs().max().fillna(0.0)
        differ = (a - b).abs() > SAME_RUN * scale + 1e-6 * scale.max()
        if differ.any(axis=None):
            row, column = np.argwhere(differ.to_numpy())[0]
            where = ", ".join(str(key) for key in shared[row][:-1] if key != "")
            raise InputError(
                f"its {values[column]} for {where} differs from that in an earlier file",
                file=source.source.files[0],
                place=name.replace("_", " "),
                cure="Give only files from one run.",
            )
    filled = old[values].fillna(new[values].reindex(old.index)).reset_index(drop=True)
    first = make_table(name, pd.concat([first[keys].reset_index(drop=True), filled], axis=1))
    return append_rows(first, second[~new.index.isin(shared)])


def _indexed(table: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    repeat = table.groupby(keys, observed=True).cumcount().rename("repeat")
    return table.set_index([*(table[key].astype(object) for key in keys), repeat])
