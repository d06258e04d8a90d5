"""Tables copied from STAAD.Pro's post-processor: displacements, reactions, beam end forces and utilization ratios."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from bridge.conventions.staad import PROGRAM
from bridge.files.sheets import read_sheets
from bridge.files.sheets.table import Table, find_tables
from bridge.model import Model
from bridge.results import Results
from bridge.results.collect import filled_down
from bridge.settings import Settings
from bridge.settings.results import hints_for
from importers.staad import deck_of
from importers.staad.deck import Deck
from importers.staad.results.members import add_end_forces
from importers.staad.results.run import SIX, Run

_FORCES = {"Fx": "force", "Fy": "force", "Fz": "force", "Mx": "moment", "My": "moment", "Mz": "moment"}
_MOVES = {"X": "length", "Y": "length", "Z": "length", "rX": "rotation", "rY": "rotation", "rZ": "rotation"}
_KEYS = {"case": "L/C", "node": "Node", "member": "Beam"}


def read_results(path: Path, model: Model | None, settings: Settings) -> Results | None:
    sheets = read_sheets(path)
    tables = [_with_units(table) for sheet in sheets for table in find_tables(sheet, _is_header)]
    if not any(map(_target, tables)):
        return None
    run = Run(path, _deck(model), model, hints_for(path, settings.results))
    run.out.results.findings += [finding for sheet in sheets for finding in sheet.findings]
    if run.deck is None and any(_target(table) not in ("", "steel_ratios") for table in tables):
        message = (
            f"Without the STAAD deck as the model, {run.axes.up} is taken as vertical, and STAAD's numbers as the "
            "names of joints, members and cases."
        )
        run.out.note("assumed", "deck_not_given", message)
    frames: dict[str, list[pd.DataFrame]] = {}
    for table in tables:
        if target := _target(table):
            frames.setdefault(target, []).append(_rows(run, _numbered(table), target))
        else:
            run.out.unused(table.title or f"the one at line {table.line}")
    for target, parts in frames.items():
        frame = pd.concat(parts, ignore_index=True)
        if target == "steel_ratios":
            run.add_ratios(frame)
        elif target == "member_forces":
            add_end_forces(run, frame)
        else:
            run.add_vectors(target, frame)
    return run.finish()


def _is_header(names: set[str]) -> bool:
    return "l/c" in names and bool(names & {"node", "beam", "plate"})


def _with_units(table: Table) -> Table:
    """Whatever follows the name of a force or a movement is its unit, as in 'Mx kNm'."""
    names = {name.lower() for name in (*_FORCES, *_MOVES)}
    parts = [header.split(maxsplit=1) for header in table.headers]
    split = [
        own if len(own) == 2 and own[0].lower() in names else (header, unit)
        for own, header, unit in zip(parts, table.headers, table.units, strict=True)
    ]
    return replace(table, headers=[header for header, _ in split], units=[unit for _, unit in split])


def _target(table: Table) -> str:
    """Which of our tables this is. A summary has only the extremes, and is none of them."""
    if any(str(row[0]).startswith(("Max ", "Min ")) for row in table.rows[:1]) or table.has("Env", "Plate"):
        return ""
    if table.has("Beam"):
        forces = table.has("Node") and all(map(table.has, _FORCES))
        return "steel_ratios" if table.has("Actual Ratio") else "member_forces" if forces else ""
    return "reactions" if all(map(table.has, _FORCES)) else "displacements" if all(map(table.has, _MOVES)) else ""


def _deck(model: Model | None) -> Deck | None:
    """The model's own deck, which knows its axes and what its numbers stand for."""
    path = Path(model.file) if model and model.source.program == PROGRAM else None
    return deck_of(path) if path and path.suffix.lower() in (".std", ".anl") and path.is_file() else None


def _numbered(table: Table) -> Table:
    """Without the row of words such as Horizontal and Vertical that stands over the next table's header."""
    return table.keeping([any(str(cell)[:1].isdecimal() for cell in row) for row in table.rows])


def _rows(run: Run, table: Table, target: str) -> pd.DataFrame:
    """A load case is shown as its number and then its title."""
    keys = {key: filled_down(table.texts(header)) for key, header in _KEYS.items() if table.has(header)}
    keys["case"] = [text.replace(":", " ").partition(" ")[0] for text in keys["case"]]
    frame = pd.DataFrame({"line": table.lines, **keys})
    if target == "steel_ratios":
        clauses = [text or "-" for text in table.texts("Clause")]
        return frame.assign(clause=clauses, ratio=table.numbers("Actual Ratio"))
    columns = _MOVES if target == "displacements" else _FORCES
    units = {"rotation": "rad"} | run.hints.units
    sizes = [table.size(header, quantity, units.get(quantity, "")) for header, quantity in columns.items()]
    values = np.array([table.numbers(header) for header in columns])
    run.round_to(target, _half_digit(values[:3]) * sizes[0], _half_digit(values[3:]) * sizes[3])
    return frame.assign(**dict(zip(SIX, values * np.array(sizes)[:, None], strict=True)))


def _half_digit(values: np.ndarray) -> float:
    """The post-processor shows three decimals unless it is told to show more."""
    decimals = next((n for n in range(3, 9) if np.allclose(values, values.round(n), 0, 1e-12, equal_nan=True)), 0)
    return 0.5 * 10.0**-decimals if decimals else 0.0
