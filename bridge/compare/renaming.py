"""Another program's results under a model's own names, stations and axes."""

from collections import defaultdict
from collections.abc import Collection

import numpy as np
import pandas as pd

from bridge.compare.matching import SAME_PLACE, Matching, Overlap, by_name
from bridge.model import Finding, Model
from bridge.model.errors import some
from bridge.model.geometry import Array, member_length
from bridge.results import Results
from bridge.results.blocks import from_blocks, to_blocks
from bridge.results.names import known_names

COVERED = 0.75  # of a member's length between its first and last station; the rest may lie inside its joints
_CSI_SIGNS = np.diag([1.0, -1.0, 1.0])  # a positive m2 points along -2


def rename(model: Model, results: Results, matching: Matching) -> None:
    """Change the results in place. A name with no match stays, and is marked if the model uses it otherwise."""
    names = {"node": matching.joints, "story": matching.stories, "case": matching.cases}
    known = {key: known_names(model, key) for key in names}
    for name, table in results.tables.items():
        along = name == "member_forces" and matching.members is not None
        renamed = {key: _renamed(table[key], names[key], known[key]) for key in names if key in table}
        if "member" in table and not along:
            renamed["member"] = _renamed(table["member"], _whole_members(model, table, matching), model.members)
        table = table.assign(**renamed)
        results.tables[name] = _onto_members(model, table, matching.members or {}) if along else table
    results.cases = {_name(case, matching.cases, known["case"]): info for case, info in results.cases.items()}
    _move_origin(results, matching.shift)
    if pairs := [f"{theirs} as {ours}" for theirs, ours in matching.cases.items() if theirs != ours]:
        results.findings.append(Finding("assumed", "cases_matched", f"Cases in the results are taken: {some(pairs)}."))


def _name(name: str, matched: dict[str, str], known: Collection[str]) -> str:
    return matched.get(name) or (f"{name} (unmatched)" if name in known else name)


def _renamed(column: pd.Series, matched: dict[str, str], known: Collection[str]) -> pd.Categorical:
    old = pd.Categorical(column)
    codes, names = pd.factorize(np.array([_name(name, matched, known) for name in old.categories], object))
    return pd.Categorical.from_codes(codes[old.codes], names)


def _whole_members(model: Model, table: pd.DataFrame, matching: Matching) -> dict[str, str]:
    if matching.members is None:
        return by_name(list(table["member"].unique()), model.members)
    return {name: overlaps[0].member for name, overlaps in matching.members.items() if len(overlaps) == 1}


def _onto_members(model: Model, table: pd.DataFrame, members: dict[str, list[Overlap]]) -> pd.DataFrame:
    keys, number, values = to_blocks("member_forces", table)
    stations = keys["station"].to_numpy()
    pieces: dict[str, list[tuple[Array, np.ndarray, Array]]] = defaultdict(list)
    for name, rows in keys.groupby("member", observed=True).indices.items():
        if name not in members:
            pieces[_name(name, {}, model.members)].append((stations[rows], rows, np.eye(6)))
        for overlap in members.get(name, ()):
            own = rows if len(members[name]) == 1 else rows[_within(stations[rows], overlap)]
            sign = int(np.sign(overlap.turn[0, 0]))
            turn = np.zeros((6, 6))  # a reversed member is looked at from its other face, so `sign` comes in twice
            turn[:3, :3], turn[3:, 3:] = sign * overlap.turn, sign * _CSI_SIGNS @ overlap.turn @ _CSI_SIGNS
            if len(own):
                pieces[overlap.member].append(((overlap.origin + sign * stations[own])[::sign], own[::sign], turn))
    names, places, sources, turns = [], [], [], []
    for name, found in pieces.items():
        if name in model.members:
            length = member_length(model, model.members[name])
            clear = length - model.members[name].face_i - model.members[name].face_j
            if sum(np.ptp(at) for at, _, _ in found) < COVERED * clear:
                continue
            found = [(np.clip(at, 0.0, length), rows, turn) for at, rows, turn in found]
        for at, rows, turn in sorted(found, key=lambda piece: piece[0][0]):
            names += [name] * len(rows)
            places += list(at)
            sources += list(rows)
            turns += [turn] * len(rows)
    ours = pd.DataFrame({"member": pd.Categorical(names), "station": np.round(places, 6)})
    by_row = np.reshape(turns, (-1, 6, 6))
    blocks = {}
    for (case, step), block in number.items():
        own = values[block][sources]
        if step in ("max", "min"):
            other = number.get((case, "min" if step == "max" else "max"))
            opposite = np.full_like(own, np.nan) if other is None else values[other][sources]
            blocks[case, step] = _turned(by_row.clip(min=0), own) + _turned(by_row.clip(max=0), opposite)
        else:
            blocks[case, step] = _turned(np.abs(by_row) if step == "abs" else by_row, own)
    return from_blocks("member_forces", ours, blocks)


def _within(stations: Array, overlap: Overlap) -> np.ndarray:
    """The stations of one stretch. Of two at one of its ends, the outer belongs to the next member."""
    inside = np.flatnonzero((stations > overlap.start - SAME_PLACE) & (stations < overlap.end + SAME_PLACE))
    at = stations[inside]
    first = max(int((at < overlap.start + SAME_PLACE).sum()) - 1, 0)
    return inside[first : len(at) - max(int((at > overlap.end - SAME_PLACE).sum()) - 1, 0)]


def _turned(turns: Array, values: Array) -> Array:
    """A missing value spoils only the components that it has a part in."""
    return np.where(turns == 0, 0.0, turns * values[:, None, :]).sum(axis=2)


def _move_origin(results: Results, shift: Array) -> None:
    """Places follow the model's origin; moments about the other origin are dropped."""
    if not shift.any():
        return
    moved = {"x": 0, "y": 1, "z": 2, "x_rigidity": 0, "y_rigidity": 1}
    for name, table in results.tables.items():
        if name in ("nodes", "story_masses"):
            results.tables[name] = table.assign(**{c: table[c] + shift[k] for c, k in moved.items() if c in table})
        elif name in ("base_reactions", "applied_loads", "story_forces"):
            results.tables[name] = table.assign(**{c: np.nan for c in ("t", "mx", "my", "mz") if c in table})
    message = f"The other program's origin lies at ({', '.join(f'{value:g}' for value in shift)}) m in the model."
    results.findings.append(Finding("assumed", "origin_moved", message))
