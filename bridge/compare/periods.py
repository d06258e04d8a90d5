"""Modes paired by their shapes, else by their directions, and by order only where neither is known."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy.optimize import linear_sum_assignment

from bridge.compare.outcome import Paired
from bridge.model.geometry import Array
from bridge.results import Results

FIRST_MODES = 3
MAJOR = 0.1  # a later mode is compared if it moves this share of the mass; the rest are local, and follow the mesh
_NOISE = 1e-9  # a share of the mass so small that it says nothing of a mode's direction
_DIRECTIONS = ["ux", "uy", "uz", "rz"]


def pair_periods(ours: Results, theirs: Results) -> Iterator[Paired]:
    if "modes" not in ours or "modes" not in theirs:
        return
    mine, other = (side["modes"].dropna(subset="period").sort_values("mode") for side in (ours, theirs))
    if mine.empty or other.empty:
        return
    our_periods, their_periods = mine["period"].to_numpy(), other["period"].to_numpy()
    likeness = _shape_likeness(ours, theirs, mine["mode"], other["mode"])
    if likeness is None and other[["ux", "uy"]].notna().all(axis=None) and mine[["ux", "uy"]].notna().all(axis=None):
        shares = (side[_DIRECTIONS].fillna(0.0).abs().to_numpy() for side in (other, mine))
        likeness = _cosines(*(np.sqrt(np.where(share < _NOISE, 0.0, share)) for share in shares))
    if likeness is None:
        rows = columns = np.arange(min(len(mine), len(other)))
    else:
        apart = np.abs(np.log(their_periods[:, None].clip(1e-9) / our_periods.clip(1e-9)))
        earlier = 1 / (1 + np.arange(len(other)))[:, None]  # the first modes get the first choice
        rows, columns = linear_sum_assignment(earlier * (apart**2 - likeness - 1))
    major = (rows < FIRST_MODES) | (other[_DIRECTIONS].fillna(0.0).to_numpy()[rows].max(axis=1) >= MAJOR)
    rows, columns = rows[major], columns[major]
    pairs = zip(other["mode"].to_numpy()[rows], mine["mode"].to_numpy()[columns], strict=True)
    keys = pd.DataFrame({"mode": [f"{their}" if their == our else f"{their} (our {our})" for their, our in pairs]})
    slack = np.array([sum(side.rounding.get("modes", {}).get("period", 0.0) for side in (ours, theirs))])
    values = their_periods[rows, None]
    yield Paired("modes", "", keys, ["period"], our_periods[columns, None], values, values.clip(1e-9), slack)


def _shape_likeness(ours: Results, theirs: Results, our_modes: pd.Series, their_modes: pd.Series) -> Array | None:
    """The modal assurance criterion [their mode, our mode], on the translations of the joints that both have."""
    if "mode_shapes" not in ours or "mode_shapes" not in theirs:
        return None
    joints = sorted(set(ours["mode_shapes"]["node"]) & set(theirs["mode_shapes"]["node"]))
    shapes = []
    for side, modes in ((theirs, their_modes), (ours, our_modes)):
        table = side["mode_shapes"].astype({"node": object}).drop_duplicates(["mode", "node"])
        rows = table.set_index(["mode", "node"]).reindex(pd.MultiIndex.from_product([modes, joints]))
        shapes.append(rows[["ux", "uy", "uz"]].fillna(0.0).to_numpy().reshape(len(modes), 3 * len(joints)))
    return _cosines(*shapes) ** 2 if all(side.any(axis=1).all() for side in shapes) else None


def _cosines(rows: Array, columns: Array) -> Array:
    sizes = np.linalg.norm(rows, axis=1)[:, None] * np.linalg.norm(columns, axis=1)
    return rows @ columns.T / sizes.clip(1e-30)
