"""What every reader of result sheets does: units, rounding, signs, repeated rows, and what was left out."""

import re
import unicodedata
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import partial, reduce
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from bridge.files.sheets.table import Column, Numbers, Table
from bridge.model import Finding, InputError, Model, Source
from bridge.model.errors import some
from bridge.model.findings import FindingKind
from bridge.results.names import known_names
from bridge.results.results import CaseInfo, Results
from bridge.results.tables import LAYOUTS, NUMBER_KEYS, STORY_TABLES, make_table

# Y-up (x, y, z) is (x, -z, y): our column for each of theirs, and those of ours whose sign then changes.
Y_UP = {f"{kind}{theirs}": f"{kind}{ours}" for kind in ("", "u", "r", "f", "m") for theirs, ours in ("yz", "zy")}
Y_UP_NEGATED = ("y", "uy", "ry", "fy", "my")

_US_UNITS = ("in", "ft", "k", "kip", "kips", "lb", "lbs", "lbf")
_FEWEST_DECIMALS, _MOST_DECIMALS = 2, 7
_SAME = 1e-3  # of a column's largest value


class Collector:
    """Gathers one file's tables. Frames hold neutral columns and each row's `line`."""

    def __init__(self, path: Path, program: str, version: str = "", model: Model | None = None) -> None:
        self.path, self.model = path, model
        self.results = Results(Source(program, version, [str(path)]))
        self._frames: dict[str, dict[int, list[pd.DataFrame]]] = {}
        self._notes: dict[tuple[FindingKind, str, str], list[str]] = {}

    def note(self, kind: FindingKind, code: str, message: str, objects: Iterable[str] = ()) -> None:
        """Notes with one message become one finding. If it has '{}', that lists the objects and none means no note."""
        objects = list(objects)
        if objects or "{}" not in message:
            self._notes.setdefault((kind, code, message), []).extend(objects)

    def unused(self, title: str) -> None:
        self.note("omitted", "table_not_used", "These tables are not used as results: {}.", [title])

    def skipped(self, lines: Iterable[int]) -> None:
        message = "Rows without a case, a name or any value were left out: {}."
        self.note("suspect", "rows_skipped", message, (f"line {line}" for line in lines))

    def spelt(self, key: str, names: Iterable[str]) -> list[str]:
        """Cases, nodes, members or stories as the model spells them, where only letter case or a '.0' differs."""
        known = known_names(self.model, key) if self.model else set()
        names = list(names)
        strays = set(names) - known if known else set()
        by_loose = {_loose(name): name for name in sorted(known)} if strays else {}
        respelt = {name: by_loose.get(_loose(name), name) for name in strays}
        return [respelt.get(name, name) for name in names]

    def columns(self, table: Table, headers: Mapping[str, Sequence[str]]) -> dict[str, int]:
        """Where each of our columns stands, by any of its headers. Those that the table lacks are reported."""
        lacking = [names[0] for names in headers.values() if not table.has(*names)]
        message = f"The table '{table.title or table.sheet.name}' has no column {{}}, so those values are missing."
        self.note("omitted", "column_missing", message, lacking)
        return {ours: table.need(*names) for ours, names in headers.items() if table.has(*names)}

    def read(
        self,
        table: Table,
        target: str,
        keys: Mapping[str, Any],
        columns: Mapping[str, Column],
        units: Mapping[str, str],
    ) -> pd.DataFrame:
        """The `keys` beside the table's `columns` in inside units. `units` serve columns that have none."""
        quantities = LAYOUTS[target].quantities
        frame = pd.DataFrame({"line": table.lines, **keys})
        printed: dict[tuple[str, float], dict[str, Numbers]] = {}
        for name, column in columns.items():
            quantity = quantities[name].removeprefix("small_")
            values = table.numbers(column) if quantity else table.ratios(column)
            default = units.get(name) or units.get(quantity) or ("s" if quantity == "time" else "")
            size = table.size(column, quantity, default) if quantity else 1.0
            frame[name] = values * size
            printed.setdefault((quantity, size), {})[name] = values
            if quantity in ("length", "force") and not self.results.source.units:
                self.results.source.units = "US" if (table.unit(column) or default).lower() in _US_UNITS else "SI"
        for (_, size), group in printed.items():
            self.keep_rounding(target, group, size)
        return frame

    def keep_rounding(self, target: str, printed: dict[str, Numbers], size: float = 1.0) -> None:
        """Columns in one unit are printed alike, so the longest shows the format. Round figures show nothing."""
        decimals = max(map(_decimals, printed.values()))
        if _FEWEST_DECIMALS <= decimals <= _MOST_DECIMALS:
            known = self.results.rounding.setdefault(target, {})
            for name in printed.keys() & LAYOUTS[target].values.keys():
                known[name] = max(known.get(name, 0.0), 0.5 * 10.0**-decimals * size)

    def add(self, target: str, frame: pd.DataFrame, *, negate: Collection[str] = (), rank: int = 0) -> None:
        """Rows of a higher `rank` only fill what those of a lower one lack."""
        keys = [key for key in LAYOUTS[target].labels if key in frame and key not in ("step", "diaphragm")]
        values = [name for name in LAYOUTS[target].values if name in frame]
        empty = frame[values].isna().all(axis=1)
        nameless = (frame[keys].isna() | (frame[keys] == "")).any(axis=1)
        self.skipped(frame["line"][nameless != empty])
        frame = frame[~nameless & ~empty]
        frame = frame.assign(**{key: "" for key in LAYOUTS[target].labels if key not in frame})
        frame = frame.assign(**{key: self.spelt(key, frame[key]) for key in keys if key not in NUMBER_KEYS})
        if negated := [name for name in negate if name in frame]:
            frame = _negate(frame, negated, [key for key in LAYOUTS[target].labels if key != "step"])
        if len(frame):
            self._frames.setdefault(target, {}).setdefault(rank, []).append(frame)

    def finish(self) -> Results:
        results = self.results
        for target in (name for name in LAYOUTS if name in self._frames):
            ranks = [self._one_row_each(target, frames) for _, frames in sorted(self._frames[target].items())]
            rows = reduce(partial(_fill_gaps, target), ranks)
            results.tables[target] = make_table(target, rows.drop(columns="line"))
        self._describe_cases()
        if "member_forces" in results:
            self._check_signs(results["member_forces"])
        results.rounding = {name: sizes for name, sizes in results.rounding.items() if sizes and name in results}
        for (kind, code, message), objects in self._notes.items():
            names = tuple(dict.fromkeys(objects))
            text = message.replace("{}", some(names, 8))
            results.findings.append(Finding(kind, code, f"{self.path.name}: {text}", names))
        return results

    def _one_row_each(self, target: str, frames: list[pd.DataFrame]) -> pd.DataFrame:
        rows = pd.concat(frames, ignore_index=True)
        keys = LAYOUTS[target].labels
        values = [name for name in LAYOUTS[target].values if name in rows]
        if target == "member_forces":
            return _along_members(rows.drop_duplicates([*keys, *values]))
        if not rows.duplicated(keys).any():
            return rows
        if target in STORY_TABLES:  # the worst row wins
            size = rows[values[0]].abs()
            worst = size.groupby([rows[key] for key in keys]).transform("max")
            return _first(target, rows[size.isna() | (size == worst)])
        spread = (rows[values] - rows.groupby(keys)[values].transform("first")).abs()
        differs = (spread > _SAME * rows[values].abs().max() + 1e-12).any(axis=1)
        if differs.any():
            row = rows[differs].iloc[0]
            raise InputError(
                f"{', '.join(str(row[key]) for key in keys if row[key] != '')} comes twice with different values",
                file=self.path,
                line=int(row["line"]),
                place=target.replace("_", " "),
                cure="Keep one run in a file, and keep the columns that tell cases and steps apart.",
            )
        return _first(target, rows)

    def _describe_cases(self) -> None:
        """Keep the cases that have rows. An envelope with one bound missing is incomplete."""
        steps: dict[str, set[str]] = {}
        for name, table in self.results.tables.items():
            if LAYOUTS[name].by_case:
                for case, step in table[["case", "step"]].drop_duplicates().itertuples(index=False):
                    # ETABS leaves out a story's displacement where it is zero.
                    steps.setdefault(case, set()).update(() if name == "story_displacements" else (step,))
        told = dict(zip(self.spelt("case", self.results.cases), self.results.cases.values(), strict=True))
        self.results.cases = {case: told.get(case, CaseInfo()) for case in steps}
        for case, info in self.results.cases.items():
            bounds = steps[case] & {"max", "min"}
            info.form = "envelope" if bounds else "spectrum" if "abs" in steps[case] else info.form
            if len(bounds) == 1:
                info.incomplete.append(f"{case}: {self.path.name} has only its {bounds.pop()} rows")

    def _check_signs(self, forces: pd.DataFrame) -> None:
        """Statics ties each shear to the slope of its moment, so a wrong sign in one of them shows."""
        rows = forces[forces["step"] == ""]
        change = rows.groupby(["case", "member"], observed=True)[["station", "m2", "m3"]].diff()
        for shear, moment in (("v2", "m3"), ("v3", "m2")):
            work = (-change[moment] * (rows[shear] + rows[shear].shift()))[change["station"] > 0]
            if work.sum() < -0.5 * work.abs().sum() - 1e-6:
                message = f"The signs of {shear} and {moment} contradict each other, so peaks between stations are off."
                self.note("suspect", "force_signs", message)


def as_drift_ratios(out: Collector, frame: pd.DataFrame, heights: Mapping[str, float]) -> pd.DataFrame:
    """Drifts given as lengths, over their stories' heights. Without a height there is no ratio."""
    height = pd.Series([heights.get(name, np.nan) for name in out.spelt("story", frame["story"])], frame.index, float)
    message = "The drifts of {} are lengths, and were left out for want of story heights. Give the model too."
    out.note("omitted", "story_height_missing", message, filter(None, frame["story"][~(height > 0)]))
    ratios = {name: frame[name] / height.where(height > 0) for name in LAYOUTS["story_drifts"].values if name in frame}
    return frame.assign(**ratios)


def filled_down(names: list[str]) -> list[str]:
    """Names where a blank means the same as the row above."""
    last = ""
    return [last := name or last for name in names]


def _loose(name: str) -> str:
    return re.sub(r"^(\d+)\.0+(?=@|$)", r"\1", unicodedata.normalize("NFKC", name).casefold())


def _first(target: str, rows: pd.DataFrame) -> pd.DataFrame:
    return rows.groupby(LAYOUTS[target].labels, sort=False, as_index=False).first()


def _fill_gaps(target: str, rows: pd.DataFrame, spare: pd.DataFrame) -> pd.DataFrame:
    if target != "member_forces":
        return _first(target, pd.concat([rows, spare], ignore_index=True))
    held, offered = (pd.MultiIndex.from_frame(frame[["case", "member"]]) for frame in (rows, spare))
    return _along_members(pd.concat([rows, spare[~offered.isin(held)]], ignore_index=True))


def _along_members(rows: pd.DataFrame) -> pd.DataFrame:
    """Each case's rows together, member by member; at one station they keep the file's order."""
    ranks = [pd.factorize(rows[key])[0] for key in ("member", "step", "case")]
    return rows.iloc[np.lexsort([rows["station"], *ranks])]


def _negate(frame: pd.DataFrame, columns: list[str], keys: list[str]) -> pd.DataFrame:
    """Change the columns' sign. The largest value then becomes the least, and magnitudes stay as they are."""
    frame = frame.reset_index(drop=True)
    step = frame["step"] if "step" in frame else pd.Series("", frame.index)
    signed = frame[columns].mul(np.where(step == "abs", 1.0, -1.0), axis=0) + 0.0
    bounds = step.isin(("max", "min"))
    if bounds.any():
        repeat = frame.groupby([*keys, "step"]).cumcount()
        own, other = (
            pd.MultiIndex.from_arrays([*(frame[key] for key in keys), repeat, steps])
            for steps in (step, step.replace({"max": "min", "min": "max"}))
        )
        signed[columns] = signed.set_axis(own).reindex(other).to_numpy()
    return frame.assign(**{name: signed[name] for name in columns})


def _decimals(values: Numbers) -> int:
    """How many decimals the values were rounded to. Programs print the tiniest in full, with an exponent."""
    sizes = np.abs(values[np.abs(values) < 1e9])
    for decimals in range(_MOST_DECIMALS + 1):
        scaled = sizes[sizes >= min(1e-3, 10.0**-decimals)] * 10.0**decimals
        if np.allclose(scaled, scaled.round(), rtol=1e-14, atol=1e-6) and (len(scaled) or sizes.max(initial=0) < 1e-7):
            return decimals
    return _MOST_DECIMALS + 1
