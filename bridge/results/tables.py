"""The neutral result tables: their columns, and what each means.

Every table by case starts with `case` and `step`. `step` is '' where the row's values act together, 'max' or
'min' for the bounds of an envelope, and 'abs' for unsigned magnitudes (a spectrum or SRSS), which act either
way. A value that the source does not give is NaN, never zero.
"""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd


class Layout(NamedTuple):
    """`keys` tell rows apart; `values` maps each number column to its quantity in `units.QUANTITIES`."""

    keys: tuple[str, ...]
    values: dict[str, str]
    by_case: bool = True

    @property
    def labels(self) -> list[str]:
        """The columns before the values: the case and step, if any, and the keys."""
        return [*(("case", "step") if self.by_case else ()), *self.keys]

    @property
    def columns(self) -> list[str]:
        return [*self.labels, *self.values]

    @property
    def quantities(self) -> dict[str, str]:
        """The quantity of every column that holds numbers, keys too."""
        return {key: NUMBER_KEYS[key] for key in self.keys if key in NUMBER_KEYS} | self.values


def _six(names: str, first: str, last: str) -> dict[str, str]:
    return {name: first if index < 3 else last for index, name in enumerate(names.split())}


_MOVES = _six("ux uy uz rx ry rz", "small_length", "rotation")
_FORCES = _six("fx fy fz mx my mz", "force", "moment")
_ACTIONS = _six("p v2 v3 t m2 m3", "force", "moment")

NUMBER_KEYS = {"station": "length", "mode": ""}
STEPS = ("", "abs", "max", "min")
STORY_TABLES = ("story_drifts", "story_displacements")  # values at a floor's worst point: their sum is only a bound

LAYOUTS: dict[str, Layout] = {
    # Where the source says its joints are, including any that a run added. Lets results be matched by position.
    "nodes": Layout(("node",), dict.fromkeys("xyz", "length"), by_case=False),
    "displacements": Layout(("node",), _MOVES),
    # Reactions act on the structure. Base moments, and those of the applied loads, are about the origin.
    "reactions": Layout(("node",), _FORCES),
    "base_reactions": Layout((), _FORCES),
    "applied_loads": Layout((), _FORCES),
    # CSI's signs: tension and sagging are positive, v2 = -dm3/dx and v3 = -dm2/dx. Stations are metres from
    # end i, in rising order; one where the forces jump comes twice, before and after.
    "member_forces": Layout(("member", "station"), _ACTIONS),
    # Displacement along axes 2 and 3 from the straight line between the member's displaced ends.
    "member_deflections": Layout(("member", "station"), {"u2": "small_length", "u3": "small_length"}),
    # Unsigned drift over story height, along 'X' or 'Y': at the worst point (`ratio`), as the mean of the two
    # extreme edges (`average`), and at the centre of mass (`centre`).
    "story_drifts": Layout(("story", "direction"), {"ratio": "", "average": "", "centre": ""}),
    # Signed where the source gives the sign.
    "story_displacements": Layout(
        ("story", "direction"), dict.fromkeys(("maximum", "average", "centre"), "small_length")
    ),
    "diaphragm_displacements": Layout(
        ("story", "diaphragm"), {"ux": "small_length", "uy": "small_length", "rz": "rotation"}
    ),
    # At a story's 'top' or 'bottom', with the signs of reactions; moments about the plan origin at that level.
    "story_forces": Layout(("story", "location"), _six("p vx vy t mx my", "force", "moment")),
    # About the pier's centroid, axis 2 along its length, with the signs of a column.
    "pier_forces": Layout(("story", "pier", "location"), _ACTIONS),
    # Participating mass as a fraction of the total.
    "modes": Layout(("mode",), {"period": "time", "ux": "", "uy": "", "uz": "", "rz": ""}, by_case=False),
    "mode_shapes": Layout(("mode", "node"), dict.fromkeys(_MOVES, ""), by_case=False),
    # One row per diaphragm, or per story with a diaphragm of ''. (x, y) is the centre of mass.
    "story_masses": Layout(
        ("story", "diaphragm"),
        {
            "mass": "mass",
            "inertia": "mass_inertia",
            **dict.fromkeys(("x", "y", "z", "x_rigidity", "y_rigidity"), "length"),
        },
        by_case=False,
    ),
    # The source program's own steel check.
    "steel_ratios": Layout(("member", "clause"), {"ratio": ""}),
}


def make_table(name: str, data: Any = None) -> pd.DataFrame:
    """A table with exactly its layout's columns, from a frame, a dict of columns or a list of row dicts.

    A missing `step` is '', and a missing value column is NaN.
    """
    layout = LAYOUTS[name]
    given = data if isinstance(data, pd.DataFrame) else pd.DataFrame(data)
    if unknown := set(given.columns) - set(layout.columns):
        raise KeyError(f"{name} has no columns {sorted(unknown)}")
    columns = {}
    for column in layout.columns:
        if column in layout.values:
            columns[column] = given[column].to_numpy(float) if column in given else np.full(len(given), np.nan)
        elif column in NUMBER_KEYS:
            columns[column] = np.asarray(given[column] if len(given) else (), int if column == "mode" else float)
        elif len(given) and (column != "step" or column in given):
            columns[column] = pd.Categorical(given[column])
        else:
            columns[column] = pd.Categorical.from_codes(np.zeros(len(given), np.int8), [""])
    return pd.DataFrame(columns, copy=False)


def append_rows(first: pd.DataFrame, second: pd.DataFrame) -> pd.DataFrame:
    """One table after another of the same layout, with names still held as categories."""
    if first.empty or second.empty:
        return second if first.empty else first
    columns = {
        column: np.concatenate([first[column], second[column]])
        if pd.api.types.is_numeric_dtype(first[column])
        else pd.api.types.union_categoricals([_names(first[column]), _names(second[column])])
        for column in first
    }
    return pd.DataFrame(columns, copy=False)


def _names(column: pd.Series) -> pd.Categorical:
    names = pd.Categorical(column)
    return pd.Categorical.from_codes(names.codes, names.categories.astype(object), validate=False)
