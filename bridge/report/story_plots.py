"""A review's story forces, shears, overturning moments, drifts and displacements."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from bridge.checks.evidence import Evidence
from bridge.checks.outcome import Review
from bridge.model import Model
from bridge.model.units import System
from bridge.report.cells import unit
from bridge.report.charts import Chart, Profile, story_chart
from bridge.report.document import Picture
from bridge.results.combine import magnitude

Levels = list[tuple[str, float]]
ByCase = dict[str, dict[str, float]]  # by case (or frame), then by story

DRIFT_LABEL = "drift over story height"
_MOST_OF_A_KIND = 2
_MOST_FRAMES = 6
_MOST_DRIFTS = 3
_TRACE = 0.1  # of the largest: a smaller case acts the other way


def levels_of(model: Model) -> Levels:
    return [(level.name, level.elevation) for level in model.levels()]


def story_pictures(
    review: Review, evidence: Evidence, loads: Sequence[Mapping[str, Any]], units: System
) -> list[Picture]:
    """`loads` are those of `story_loads`."""
    levels = levels_of(review.model) if review.model else _listed_levels(evidence)
    plots = _Plots(evidence, levels, units)
    order = "" if review.model else " With no model, stories are evenly spaced in the order of the results."
    forces = (
        "The largest distinct cases of each kind, without sign or load factor. They are the applied loads where the "
        "model has them, and otherwise the program's story forces."
    )
    drifts = "The design drift ratio of the largest distinct cases, with their limit."
    moves = "Elastic, at the worst point of each floor, under the full forces."
    return [
        Picture("charts", "Lateral forces", [chart for axis in "XY" for chart in plots.forces(loads, axis)], forces),
        Picture("charts", "Story drift", list(plots.drifts(review)), drifts + order),
        Picture("charts", "Displacement", list(plots.displacements()), moves + order),
    ]


def frame_picture(review: Review, units: System) -> Picture:
    """The shear in each frame, under the main case along each axis."""
    cases: dict[str, ByCase] = {}
    rows: list[Any] = review.tables["frame_shares"].rows if "frame_shares" in review.tables else []
    for case, story, frame, shear, *_ in rows:
        cases.setdefault(case, {}).setdefault(frame, {})[story] = abs(shear)
    label, size = unit("force", units)
    levels = levels_of(review.model) if review.model else []
    charts = []
    for case, frames in cases.items():
        profiles = [Profile(frame, _by_level(shears, levels) / size) for frame, shears in frames.items()]
        profiles.sort(key=lambda profile: -round(np.nanmax(profile.values), 3))
        charts.append(story_chart(case, label, levels, profiles[:_MOST_FRAMES], "steps"))
    return Picture("charts", "Shear in each frame", charts, f"Up to {_MOST_FRAMES} frames, those that carry most.")


def _by_level(by_story: Mapping[str, float], levels: Levels) -> np.ndarray:
    return np.array([by_story.get(story, np.nan) for story, _ in levels[1:]])


def _listed_levels(evidence: Evidence) -> Levels:
    tables = [evidence.table(name).keys["story"] for name in ("story_drifts", "story_displacements", "story_forces")]
    from_top = dict.fromkeys(story for table in tables for story in table)
    return [(name, float(n)) for n, name in enumerate(["", *reversed(from_top)])]


class _Plots:
    def __init__(self, evidence: Evidence, levels: Levels, units: System) -> None:
        self.evidence, self.levels, self.units = evidence, levels, units

    def forces(self, loads: Sequence[Mapping[str, Any]], axis: str) -> Iterator[Chart]:
        def applied(key: str) -> ByCase:
            whole = [case for case in loads if not case["incomplete"]]
            return {case["name"]: {row["story"]: abs(row[key]) for row in case["stories"]} for case in whole}

        along, about = axis.lower(), "y" if axis == "X" else "x"
        shears = self._found("story_forces", f"v{along}", "location", "bottom") | applied(f"shear_{along}")
        moments = self._found("story_forces", f"m{about}", "location", "bottom") | applied(f"overturning_{along}")
        cases = self._largest_of_each_kind(shears, axis)
        yield from self._chart(f"Story force along {axis}", "force", applied(f"f{along}"), cases, "top")
        yield from self._chart(f"Story shear along {axis}", "force", shears, cases, "steps")
        yield from self._chart(f"Overturning along {axis}", "moment", moments, cases, "foot")

    def displacements(self) -> Iterator[Chart]:
        for axis in "XY":
            moves = self._found("story_displacements", "maximum", "direction", axis)
            cases = self._largest_of_each_kind(moves, axis)
            yield from self._chart(f"Displacement along {axis}", "small_length", moves, cases, "top")

    def drifts(self, review: Review) -> Iterator[Chart]:
        groups: dict[tuple[str, str], ByCase] = {}
        limits: dict[str, float] = {}
        rows: list[Any] = review.tables["drifts"].rows if "drifts" in review.tables else []
        for case, story, axis, _, design, limit in rows:
            groups.setdefault((self.evidence.kinds[case], axis), {}).setdefault(case, {})[story] = design
            limits[case] = limit
        for (kind, axis), drifts in sorted(groups.items()):
            cases = self._largest(drifts, list(drifts), _MOST_DRIFTS)
            own = sorted({limits[case] for case in cases})
            yield from self._chart(f"{kind.capitalize()} drift along {axis}", "", drifts, cases, "steps", own)

    def _found(self, name: str, column: str, key: str, wanted: str) -> ByCase:
        table = self.evidence.table(name)
        rows = (table.keys[key] == wanted).to_numpy()
        stories, n = table.keys["story"][rows], table.columns.index(column)
        cases = filter(table.holds, self.evidence.cases())
        return {case: dict(zip(stories, magnitude(table.bounds(case))[rows, n], strict=True)) for case in cases}

    def _largest_of_each_kind(self, values: ByCase, axis: str) -> list[str]:
        chosen = []
        for kind in ("wind", "seismic"):
            cases = [name for name in self.evidence.cases([kind]) if name in values]
            chosen += self._largest(values, [c for c in cases if axis in self.evidence.axes_of(c)], _MOST_OF_A_KIND)
        return chosen

    def _largest(self, values: ByCase, cases: Sequence[str], most: int) -> list[str]:
        """Less any that repeats another."""
        profiles = {case: np.nan_to_num(_by_level(values[case], self.levels)) for case in cases}
        peaks = {case: float(f"{profile.max(initial=0.0):.4g}") for case, profile in profiles.items()}
        least = max(_TRACE * max(peaks.values(), default=0.0), 1e-9)
        chosen: list[str] = []
        for case in sorted(cases, key=lambda case: -peaks[case]):
            repeats = any(np.allclose(profiles[case], profiles[other], rtol=2e-3, atol=0) for other in chosen)
            if peaks[case] > least and not repeats and len(chosen) < most:
                chosen.append(case)
        return chosen

    def _chart(
        self, title: str, quantity: str, values: ByCase, cases: Sequence[str], shape: str, limits: Sequence[float] = ()
    ) -> Iterator[Chart]:
        label, size = unit(quantity, self.units)
        profiles = [Profile(case, _by_level(values.get(case, {}), self.levels) / size) for case in cases]
        if profiles := [profile for profile in profiles if np.isfinite(profile.values).any()]:
            yield story_chart(title, label or DRIFT_LABEL, self.levels, profiles, shape, limits)
