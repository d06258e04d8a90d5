"""Member section and end forces. RISA's local x, y and z are our axes 1, 2 and 3.

RISA gives the forces on the face that looks toward end I, by the right-hand rule, so compression is positive and
sagging negative. Ours act on the other face, which turns every sign but that of m2: our m2 is left-handed.
"""

import numpy as np
import pandas as pd

from bridge.files.sheets.table import Numbers, Table
from bridge.model.geometry import member_length
from bridge.results.collect import filled_down
from importers.risa_tables.layouts import MEMBER, STATION, Context

_ACTIONS = {
    "p": ("Axial",),
    "v2": ("y Shear", "Shear y", "Vy"),
    "v3": ("z Shear", "Shear z", "Vz"),
    "t": ("Torque", "Torsion"),
    "m2": ("y-y Moment", "Moment yy", "My"),
    "m3": ("z-z Moment", "Moment zz", "Mz"),
}
_NEGATED = ("p", "v2", "v3", "t", "m3")
_ENDS = {"I": 0.0, "J": 1.0}


def read_member_forces(table: Table, context: Context) -> None:
    members = context.out.spelt("member", filled_down(table.texts(table.need(*MEMBER))))
    keys = context.cases(table) | {"member": members}
    columns = context.out.columns(table, _ACTIONS)
    frame = context.out.read(table, "member_forces", keys, columns, context.hints.units)
    ends = not table.has("Sec", "Section")
    along = _end_fractions(table) if ends else _section_fractions(table)
    frame["station"] = along * _lengths(members, context)
    placed = frame["station"].notna()
    if not ends:
        context.out.add("member_forces", frame[placed], negate=_NEGATED)
        return
    opposed = (along == 1) & _ends_oppose(frame, along, context)
    context.out.add("member_forces", frame[placed & ~opposed], negate=_NEGATED, rank=1)
    context.out.add("member_forces", frame[placed & opposed], negate=("m2",), rank=1)


def _section_fractions(table: Table) -> Numbers:
    """Sections are numbered from 1 and equally spaced, as many on every member."""
    sections = pd.Series(table.numbers("Sec", "Section"), dtype=float).ffill().to_numpy()
    count = np.nanmax(sections, initial=0)
    if len(sections) and set(sections) != set(range(1, min(int(count), len(sections)) + 1)) | {2}:
        raise table.error("its sections are not numbered 1, 2, 3 and so on", cure="Export every section.")
    return (sections - 1) / (count - 1)


def _end_fractions(table: Table) -> Numbers:
    ends = [text.upper() for text in filled_down(table.texts(*STATION))]
    for end, line in zip(ends, table.lines, strict=True):
        if end not in _ENDS:
            raise table.error(f"'{end}' is not end I or J", line)
    return np.array([_ENDS[end] for end in ends])


def _lengths(members: list[str], context: Context) -> Numbers:
    model = context.model
    known = model.members if model else {}
    lengths = {name: member_length(model, known[name]) for name in set(members) if model and name in known}
    reason = "the model has no such members" if model else "RISA does not print their lengths. Give the model too"
    absent = (name for name in members if name not in lengths)
    context.out.note("omitted", "member_length_missing", f"The forces of {{}} were left out: {reason}.", absent)
    return np.array([lengths.get(name, np.nan) for name in members])


def _ends_oppose(frame: pd.DataFrame, along: Numbers, context: Context) -> bool:
    """Whether end J's forces are those that its joint applies, rather than section forces.

    RISA's help does not say, but statics does: axial force and torque are then opposite at the two ends.
    """
    columns = [name for name in ("p", "t") if name in frame]
    first, last = (frame[along == end].groupby(["case", "member"])[columns].sum() for end in (0, 1))
    products = (first * last).fillna(0.0).to_numpy()
    if not products.any():
        context.out.note("assumed", "end_force_signs", "The end forces were taken to have the section forces' signs.")
    return bool(products.sum() < 0)
