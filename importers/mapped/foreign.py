"""Another program's sheet, read as the settings describe it."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from bridge.files.sheets import Sheet, read_sheets
from bridge.files.sheets.table import Table, fold
from bridge.model import InputError, Model
from bridge.model.errors import nearest
from bridge.results import LAYOUTS, CaseInfo, Results
from bridge.results.collect import Y_UP, Y_UP_NEGATED, Collector, as_drift_ratios, filled_down
from bridge.settings import Settings
from bridge.settings.results import ResultsMapping
from bridge.settings.values import matches
from importers.mapped.headers import column_of, missing_headers, tables_with

_BY_DIRECTION = {"story_drifts": "ratio", "story_displacements": "maximum"}  # the value that columns x, y, z hold
_IN_GLOBAL_AXES = ("nodes", "displacements", "reactions", "base_reactions")
_STEPS = {"": "", "max": "max", "maximum": "max", "min": "min", "minimum": "min", "abs": "abs"}
_LEVELS = {"top": "top", "t": "top", "bottom": "bottom", "bot": "bottom", "b": "bottom"}
_SUMMARY_ROWS = ("total", "totals", "sum", "max", "min", "maximum", "minimum")


def read_mapped(path: Path, model: Model | None, settings: Settings) -> Results | None:
    mappings = {
        f"results[{number}]": mapping
        for number, mapping in enumerate(settings.results, 1)
        if mapping.table and mapping.covers(path)
    }
    if not mappings:
        return None
    sheets = read_sheets(path)
    out = Collector(path, "", model=model)
    used: set[Sheet] = set()
    headers = {key: list(mapping.columns.values()) for key, mapping in mappings.items()}
    for key, mapping in mappings.items():
        _check_names(mapping, settings, key)
        chosen = [sheet for sheet in sheets if matches(mapping.sheet, sheet.name)]
        tables = [table for sheet in chosen for table in tables_with(sheet, headers[key], list(headers.values()))]
        if not tables and mapping.file != "*":
            absent, cure = missing_headers(chosen, headers[key])
            raise InputError(f"no header row has {absent}, as {key} of the settings expects", file=path, cure=cure)
        for table in tables:
            out.results.source.program = out.results.source.program or mapping.program
            _read(out, table, mapping, model)
            used.add(table.sheet)
    if not used:
        return None
    for sheet in sheets:
        out.results.findings += sheet.findings
        if sheet not in used and sheet.headings:
            out.unused(sheet.name)
    out.results.source.program = out.results.source.program or "Mapped tables"
    return out.finish()


def _check_names(mapping: ResultsMapping, settings: Settings, key: str) -> None:
    layout = LAYOUTS[mapping.table or ""]
    wide = "xyz" if mapping.table in _BY_DIRECTION else ""
    names = [name for name in layout.labels if name not in layout.quantities]
    for part, given, known in (
        ("columns", mapping.columns, [*layout.columns, *wide]),
        ("values", mapping.values, names),
    ):
        for name in given.keys() - set(known):
            raise settings.error(f"{key}.{part}.{name}", f"{mapping.table} has no such column", nearest(name, known))
    if mapping.vertical == "Y" and mapping.table in ("story_forces", "modes"):
        raise settings.error(f"{key}.vertical", f"{mapping.table} is mapped in our own axes", "Use `flip` instead.")
    is_wide = any(axis in mapping.columns for axis in wide)
    for name in layout.columns:
        optional = name in layout.values or name == "step" or (name == "direction" and is_wide)
        if not optional and name not in mapping.columns | mapping.values:
            raise settings.error(f"{key}.columns", f"'{name}' is missing", "Give its header, or a name in `values`.")
    if is_wide and any(name in mapping.columns for name in ("direction", *layout.values)):
        raise settings.error(f"{key}.columns", "give either x, y and z, or a direction and its values")
    if not is_wide and mapping.columns.keys().isdisjoint(layout.values):
        raise settings.error(f"{key}.columns", "no column of numbers is named", nearest("", layout.values))


def _read(out: Collector, table: Table, mapping: ResultsMapping, model: Model | None) -> None:
    target = mapping.table or ""
    layout = LAYOUTS[target]
    columns = {name: column_of(table, header) for name, header in mapping.columns.items()}
    numbers = {name: at for name, at in columns.items() if name in (*layout.quantities, *"xyz")}
    table = _data_rows(out, table, [columns[name] for name in layout.keys if name in columns], model)
    keys = _keys(table, mapping, {name: at for name, at in columns.items() if name not in numbers})
    for case in filter(None, keys.get("case", ())):
        summed = model is not None and case in model.combinations
        out.results.cases.setdefault(case, CaseInfo(form="combination" if summed else "linear"))
    if target not in _BY_DIRECTION:
        _add_in_our_axes(out, table, mapping, keys, numbers)
    elif "direction" in keys:
        _add_by_direction(out, table, mapping, keys, numbers, model)
    else:
        for axis, at in numbers.items():
            _add_by_direction(out, table, mapping, keys | {"direction": [axis] * len(table.rows)}, {axis: at}, model)


def _data_rows(out: Collector, table: Table, names: list[int], model: Model | None) -> Table:
    """Leave out totals, unless the model has something of that name."""
    known = {*model.nodes, *model.members, *model.story_heights()} if model else set()
    totals = [any(fold(row.text(at)) in _SUMMARY_ROWS and row.text(at) not in known for at in names) for row in table]
    lines = (f"line {line}" for line, total in zip(table.lines, totals, strict=True) if total)
    out.note("omitted", "summary_rows", "Rows of totals or extremes were left out: {}.", lines)
    return table.keeping([not total for total in totals])


def _keys(table: Table, mapping: ResultsMapping, columns: dict[str, int]) -> dict[str, Any]:
    """Each row's names. A blank repeats the row above, unless the row names nothing at all."""
    given = {name: _names(table, name, columns) for name in columns}
    named = [any(texts) for texts in zip(*given.values(), strict=True)]
    keys = {name: [text] * len(table.rows) for name, text in mapping.values.items()}
    for name, texts in given.items():
        filled = texts if name == "step" else filled_down(texts)
        keys[name] = [text if keep else "" for text, keep in zip(filled, named, strict=True)]
    if "case" in keys:
        keys["case"] = [mapping.cases.get(case, case) for case in keys["case"]]
    for name, words in (("step", _STEPS), ("location", _LEVELS | {"": ""})):
        for text, line in zip(keys.get(name, ()), table.lines, strict=False):
            if fold(text) not in words:
                raise table.error(f"'{text}' is not a {name}", line, cure=nearest(text, filter(None, words)))
        if name in keys:
            keys[name] = [words[fold(text)] for text in keys[name]]
    return keys


def _names(table: Table, name: str, columns: dict[str, int]) -> list[str]:
    """Names that share a column, as in Robot's 'Node/Case', are its parts in the mapping's order."""
    sharing = [other for other, at in columns.items() if at == columns[name]]
    texts = table.texts(columns[name])
    if len(sharing) == 1:
        return texts
    parts = [text.split("/", len(sharing) - 1) for text in texts]
    return [words[sharing.index(name)].strip() if len(words) == len(sharing) else "" for words in parts]


def _add_in_our_axes(
    out: Collector, table: Table, mapping: ResultsMapping, keys: dict[str, Any], numbers: dict[str, int]
) -> None:
    """Only the tables in global axes turn with the vertical."""
    target = mapping.table or ""
    turned = Y_UP if mapping.vertical == "Y" and target in _IN_GLOBAL_AXES else {}
    columns = {turned.get(name, name): at for name, at in numbers.items()}
    units = {turned.get(name, name): unit for name, unit in mapping.units.items()}
    negate = {turned.get(name, name) for name in mapping.flip} ^ set(Y_UP_NEGATED if turned else ())
    out.add(target, out.read(table, target, keys, columns, units), negate=negate)


def _add_by_direction(
    out: Collector,
    table: Table,
    mapping: ResultsMapping,
    keys: dict[str, Any],
    numbers: dict[str, int],
    model: Model | None,
) -> None:
    """Story values along the sheet's two level axes."""
    target = mapping.table or ""
    level = {"": "", "x": "X", "z" if mapping.vertical == "Y" else "y": "Y"}
    axes = [fold(text).removesuffix("dir").removeprefix("u") for text in keys["direction"]]
    for axis, line in zip(axes, table.lines, strict=True):
        if axis not in level:
            cure = 'If the sheet\'s vertical axis is Y, say vertical = "Y".'
            raise table.error(f"'{axis.upper()}' is not a level direction", line, cure=cure)
    keys = keys | {"direction": [level[axis] for axis in axes]}
    ours = {name: _BY_DIRECTION[target] if name in ("x", "y", "z") else name for name in numbers}
    if target == "story_drifts":
        frame = pd.DataFrame({"line": table.lines, **keys})
        for name, at in numbers.items():
            frame[ours[name]] = _drift_ratios(out, table, at, mapping, mapping.units.get(name, ""), frame, model)
            out.keep_rounding(target, {ours[name]: frame[ours[name]].to_numpy()})
        out.add(target, frame)
        return
    units = {ours.get(name, name): unit for name, unit in mapping.units.items()}
    frame = out.read(table, target, keys, {ours[name]: at for name, at in numbers.items()}, units)
    flipped = {ours[name] for name in mapping.flip if name in ours}
    along_z = np.array([axis == "z" for axis in axes], dtype=bool)
    out.add(target, frame[~along_z], negate=flipped)
    out.add(target, frame[along_z], negate=flipped ^ set(ours.values()))


def _drift_ratios(
    out: Collector, table: Table, at: int, mapping: ResultsMapping, unit: str, rows: pd.DataFrame, model: Model | None
) -> Any:
    """A drift column is what its unit or the mapping says it is, and they must not disagree."""
    unit = table.unit(at) or unit
    by_unit = "percent" if unit == "%" else "length" if unit else None
    kind = by_unit or mapping.drift
    if kind is None:
        cure = 'Say drift = "ratio", "percent" or "length" under [[results]].'
        raise table.error("this could be a drift ratio or a length", column=at, cure=cure)
    if mapping.drift and (kind == "length") != (mapping.drift == "length"):
        raise table.error(f'it is in {unit}, but the settings say drift = "{mapping.drift}"', column=at)
    if kind == "length":
        lengths = table.numbers(at) * table.size(at, "length", unit or mapping.units.get("length", ""))
        heights = model.story_heights() if model else {}
        return as_drift_ratios(out, rows[["story"]].assign(ratio=lengths), heights)["ratio"].abs()
    return np.abs(table.ratios(at, percent=kind == "percent"))
