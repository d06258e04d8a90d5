"""The values that two sets of results both have, side by side, and the scale that each is judged on."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from bridge.compare.outcome import Paired
from bridge.compare.periods import pair_periods
from bridge.model import Model
from bridge.model.geometry import Array
from bridge.results import LAYOUTS, Results
from bridge.results.combine import Combiner, magnitude
from bridge.results.peaks import between
from bridge.results.tables import STORY_TABLES

TABLES = (
    "base_reactions",
    "story_forces",
    "story_drifts",
    "story_displacements",
    "diaphragm_displacements",
    "displacements",
    "reactions",
    "member_forces",
    "pier_forces",
)
_ABOUT_ORIGIN = ("base_reactions", "story_forces")  # their moments have the whole building as an arm
SAME_STATION = 0.002
_LEAST = {"force": 1e-2, "moment": 1e-2, "small_length": 1e-9, "rotation": 1e-9, "": 1e-9}


def pair_up(model: Model, ours: Results, theirs: Results, cases: Sequence[str]) -> list[Paired]:
    """Both sets must be under the model's names."""
    scales = _Scales(model, ours)
    pairs = [*pair_periods(ours, theirs), *_masses(model, ours, theirs)]
    for table in TABLES:
        if table in ours and table in theirs:
            pairs += _cases(model, table, ours, theirs, cases, scales)
    return [pair for pair in pairs if np.isfinite(pair.gaps).any()]


class _Scales:
    """A case's scale is its largest value of the same kind in the same table.

    So that a value which is nearly nothing is not judged against itself, moments are also set against the forces,
    rotations against the translations, and the sway under gravity against the sag.
    """

    def __init__(self, model: Model, ours: Results) -> None:
        places = np.array([node.xyz for node in model.nodes.values()])
        self.size = float(np.linalg.norm(np.ptp(places, axis=0)))
        self.height = float(np.median(list(model.story_heights().values()) or [self.size]))
        self.moves = Combiner(model, ours, "displacements")

    def of(self, table: str, case: str, ours: Array, theirs: Array) -> Array:
        kinds = np.array(list(LAYOUTS[table].values.values()))
        largest = {kind: _largest(theirs[:, kinds == kind]) or _largest(ours[:, kinds == kind]) for kind in kinds}
        floors = {"force": largest.get("moment", 0.0) / self.size / 10}
        floors["moment"] = largest.get("force", 0.0) * (self.size if table in _ABOUT_ORIGIN else self.height) / 10
        if table in (*STORY_TABLES, "diaphragm_displacements") and not self.moves.missing(case):
            sag = _largest(magnitude(self.moves.bounds(case))[:, 2])
            floors |= {"small_length": sag, "": sag / self.height}
        floors["rotation"] = max(largest.get("small_length", 0.0), floors.get("small_length", 0.0)) / self.size
        return np.array([max(largest[kind], floors.get(kind, 0.0), _LEAST[kind]) for kind in kinds])


def _largest(values: Array) -> float:
    return float(np.fmax.reduce(np.abs(values), axis=None, initial=0.0))


def _slack(table: str, columns: Sequence[str], *sides: Results) -> Array:
    return np.array([sum(side.rounding.get(table, {}).get(column, 0.0) for side in sides) for column in columns])


def _cases(
    model: Model, table: str, ours: Results, theirs: Results, cases: Sequence[str], scales: _Scales
) -> Iterator[Paired]:
    mine, other = Combiner(model, ours, table), Combiner(None, theirs, table)
    keys = _with_our_diaphragms(model, other.keys)
    lookup = (
        _Stations(mine.keys, keys) if table == "member_forces" else _Rows(_with_our_diaphragms(model, mine.keys), keys)
    )
    if isinstance(lookup, _Rows) and "node" in keys:  # each mesh numbers its own joints
        lookup.rows[~keys["node"].isin(model.nodes).to_numpy()] = -1
    slack = _slack(table, mine.columns, ours, theirs)
    for case in cases:
        if not other.holds(case) or mine.missing(case) or (table in STORY_TABLES and not mine.holds(case)):
            continue
        a, b = mine.bounds(case), other.bounds(case)
        together = a[0] is a[1] and b[0] is b[1]
        sides = [(magnitude(a), magnitude(b))] if table in STORY_TABLES else list(zip(a, b, strict=True))[together:]
        our_values = np.concatenate([lookup.values(our, their, together) for our, their in sides])
        their_values = np.concatenate([their for _, their in sides])
        scale = scales.of(table, case, our_values, np.where(np.isnan(our_values), np.nan, their_values))
        rows = keys if len(sides) == 1 else pd.concat([keys, keys], ignore_index=True)
        yield Paired(table, case, rows, mine.columns, our_values, their_values, scale, slack)


class _Rows:
    """Our values in the order of their rows."""

    def __init__(self, ours: pd.DataFrame, theirs: pd.DataFrame) -> None:
        number = {tuple(key): row for row, key in enumerate(ours.to_numpy(object))}
        self.rows = np.array([number.get(tuple(key), -1) for key in theirs.to_numpy(object)], int)

    def values(self, ours: Array, theirs: Array, together: bool) -> Array:
        return np.where(self.rows[:, None] < 0, np.nan, ours[self.rows])


class _Stations:
    """Our member forces at their stations. Where forces jump, a program may print either side."""

    def __init__(self, ours: pd.DataFrame, theirs: pd.DataFrame) -> None:
        self.stations, self.at = ours["station"].to_numpy(), theirs["station"].to_numpy()
        self.first, self.last = np.zeros(len(theirs), int), np.zeros(len(theirs), int)
        self.known = np.zeros(len(theirs), bool)
        our_rows = ours.groupby("member", observed=True).indices
        for name, rows in theirs.groupby("member", observed=True).indices.items():
            if (own := our_rows.get(name)) is not None:
                at = np.clip(self.at[rows], self.stations[own[0]], self.stations[own[-1]])
                self.first[rows] = own[np.searchsorted(self.stations[own], at - SAME_STATION)]
                self.last[rows] = own[np.searchsorted(self.stations[own], at + SAME_STATION, side="right") - 1]
                self.known[rows] = True

    def values(self, ours: Array, theirs: Array, together: bool) -> Array:
        before, after = ours[self.first], ours[self.last]
        found = np.where(np.abs(before - theirs) <= np.abs(after - theirs), before, after)
        inside = np.flatnonzero(self.last < self.first)
        left, right = self.last[inside], self.first[inside]
        length = self.stations[right] - self.stations[left]
        fraction = (self.at[inside] - self.stations[left]) / length
        found[inside] = between(ours[left], ours[right], length, fraction) if together else np.nan
        return np.where(self.known[:, None], found, np.nan)


def _with_our_diaphragms(model: Model, keys: pd.DataFrame) -> pd.DataFrame:
    if "diaphragm" not in keys:
        return keys
    names = []
    for story, name in zip(keys["story"], keys["diaphragm"], strict=True):
        own = [one.name for one in model.diaphragms.values() if one.story == story]
        alike = [one for one in own if one in (name, f"{name}@{story}")] or (own if len(own) == 1 else [])
        names.append(alike[0] if alike and name else name)
    return keys.assign(diaphragm=names)


def _masses(model: Model, ours: Results, theirs: Results) -> Iterator[Paired]:
    """Diaphragm by diaphragm where both sides list them, and otherwise story by story."""
    if "story_masses" not in ours or "story_masses" not in theirs:
        return
    mine, other = (_with_our_diaphragms(model, side["story_masses"]) for side in (ours, theirs))
    by_part = {(row.story, row.diaphragm): row.mass for row in mine.itertuples() if row.diaphragm}
    by_story = mine.groupby("story", observed=True)["mass"].sum()
    listed = other[other["diaphragm"] != ""]
    if by_part and len(listed):
        keys = listed[["story", "diaphragm"]].reset_index(drop=True)
        values = [[by_part.get((row.story, row.diaphragm), np.nan), row.mass] for row in listed.itertuples()]
    else:
        totals = other.groupby("story", observed=True)["mass"].sum()
        keys = pd.DataFrame({"story": [story for story in totals.index if story != model.base.name]})
        values = [[by_story.get(story, np.nan), totals[story]] for story in keys["story"]]
    our_values, their_values = np.reshape(values, (-1, 2)).T[..., None]
    scale = np.fmax(their_values, max(0.05 * (_largest(their_values) or _largest(our_values)), 1.0))
    slack = _slack("story_masses", ["mass"], ours, theirs)
    yield Paired("story_masses", "", keys, ["mass"], our_values, their_values, scale, slack)
