"""Story drift, which RISA gives as a length and as a percentage of the story's height."""

import re

import numpy as np
import pandas as pd

from bridge.files.sheets.table import Table
from bridge.model.geometry import AT_LEVEL
from bridge.model.units import unit_size
from bridge.results.collect import as_drift_ratios, filled_down
from importers.risa_tables.layouts import STORY, Context

_AXIS = re.compile(r"\b([XYZ])\b(?!,|\))", re.IGNORECASE)
_TITLE_AXIS = re.compile(r"\b([XYZ])[- ]*Dir", re.IGNORECASE)
_ELEVATION = re.compile(r"(-?\d*[.,]?\d+) *(ft|in|m|cm|mm)\b", re.IGNORECASE)


def read_drift(table: Table, context: Context) -> None:
    keys = context.cases(table) | {"story": _stories(table, context)}
    level = {"X": "X", "Z" if context.y_up else "Y": "Y"}
    columns = _drift_columns(table)
    if not columns:
        cure = "Keep the unit in its header, such as [in] or (%)."
        raise table.error("its drift could be a ratio or a length", cure=cure)
    for at, axis in columns.items():
        axes = _axes(table, axis)
        if unknown := set(axes) - set(level):
            cure = 'If the vertical axis is Z, say vertical = "Z" under [[results]].'
            raise table.error(f"'{unknown.pop()}' is not a level direction", cure=cure)
        frame = pd.DataFrame({"line": table.lines, **keys, "direction": [level[axis] for axis in axes]})
        if _is_percentage(table, at):
            frame["ratio"] = np.abs(table.ratios(at, percent=True))
            context.out.keep_rounding("story_drifts", {"ratio": frame["ratio"].to_numpy()})
        else:
            frame["ratio"] = np.abs(table.numbers(at)) * table.size(at, "length")
            frame = as_drift_ratios(context.out, frame, context.model.story_heights() if context.model else {})
        context.out.add("story_drifts", frame)
    message = "Drifts were taken as elastic. If RISA has already amplified the seismic ones, Cd is applied twice."
    context.out.note("assumed", "drift_amplification", message)


def _drift_columns(table: Table) -> dict[int, str]:
    """The columns to read, with the axis that each names. A percentage replaces the length that comes before it."""
    lengths: dict[str, int] = {}
    percentages: dict[str, int] = {}
    axis = ""
    for at, header in enumerate(table.headers):
        named = _AXIS.search(header)
        if _is_percentage(table, at):
            percentages.setdefault(named[1].upper() if named else axis, at)
        elif table.units[at] and ("drift" in header.lower() or header.upper() in ("X", "Y", "Z")):
            axis = named[1].upper() if named else ""
            lengths.setdefault(axis, at)
    return {at: axis for axis, at in (lengths | percentages).items()}


def _is_percentage(table: Table, at: int) -> bool:
    return "%" in table.headers[at] + table.units[at]


def _axes(table: Table, axis: str) -> list[str]:
    """Each row's axis: by the header, a column of directions, or the title."""
    if not axis and table.has("Direction", "Dir"):
        return [text[:1].upper() for text in filled_down(table.texts("Direction", "Dir"))]
    titled = _TITLE_AXIS.search(f"{table.title} {table.sheet.name}")
    if not axis and not titled:
        raise table.error("it does not say which direction its drift is in", cure="Put 'X-Direction' in its title.")
    return [axis or (titled[1].upper() if titled else "")] * len(table.rows)


def _stories(table: Table, context: Context) -> list[str]:
    """RISA numbers its own stories, so they are matched to the model's by elevation where that is printed."""
    names = filled_down(table.texts(table.need(*STORY)))
    if table.has("Elevation") and table.unit("Elevation"):
        levels = list(pd.Series(table.numbers("Elevation") * table.size("Elevation", "length")).ffill())
    else:
        levels = [_elevation(name) for name in names]
    stories = context.model.stories if context.model else []
    return [
        next((story.name for story in stories if abs(story.elevation - level) < AT_LEVEL), name)
        for name, level in zip(names, levels, strict=True)
    ]


def _elevation(name: str) -> float:
    """The level in a name such as '2 (24 ft)'."""
    match = _ELEVATION.search(name)
    return float(match[1].replace(",", ".")) * unit_size(match[2], "length") if match else np.nan
