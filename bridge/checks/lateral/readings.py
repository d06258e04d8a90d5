"""A case's elastic drifts and sways: along X and Y, and along the framing where the plan is turned."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from bridge.checks.evidence import Evidence
from bridge.checks.plan import turned_axes
from bridge.model.geometry import Array
from bridge.results.combine import magnitude
from bridge.results.stories import drift_pairs


def story_values(evidence: Evidence, table: str, case: str, axis: str) -> dict[str, Array]:
    """The sizes (worst, edges' mean, centre) by story, along one axis."""
    rows = evidence.table(table)
    values = magnitude(rows.bounds(case))
    return {
        row.story: values[row.Index]
        for row in rows.keys.itertuples()
        if row.direction == axis and np.isfinite(values[row.Index, 0])
    }


def centre_drifts(evidence: Evidence, case: str, axis: str) -> dict[str, float]:
    """Drift ratios at the centre of mass, or the nearest thing that the results have."""
    found = story_values(evidence, "story_drifts", case, axis)
    return {story: next(float(v) for v in values[::-1] if np.isfinite(v)) for story, values in found.items()}


class Reading(NamedTuple):
    """`value` is NaN where the results have none."""

    value: float
    direction: str
    at_centre: bool = False


class Readings:
    def __init__(self, evidence: Evidence) -> None:
        self.evidence = evidence
        ways = [way for angle in evidence.plan_angles if angle for way in turned_axes(angle)]
        self._skew = {f"{np.degrees(np.arctan2(way[1], way[0])) % 180:.0f}°": way for way in ways}

    def by_story(self, table: str, case: str, at_centre: bool = False) -> dict[str, list[Reading]]:
        """From "story_drifts" or "story_displacements"."""
        rows = self.evidence.table(table)
        found: dict[str, list[Reading]] = {}
        for (story, axis), (worst, _, centre) in zip(
            rows.keys.itertuples(index=False), magnitude(rows.bounds(case)), strict=True
        ):
            central = at_centre and bool(np.isfinite(centre))
            found.setdefault(story, []).append(Reading(float(centre if central else worst), axis, central))
        for story, own in found.items() if self._skew else ():
            own += self._along_framing(table, case, story, own)
        return found

    def _along_framing(self, table: str, case: str, story: str, square: list[Reading]) -> list[Reading]:
        """From the joints where they are known; else the most that the values along X and Y allow."""
        sizes = {reading.direction: reading.value for reading in square if np.isfinite(reading.value)}
        if not sizes:
            return []
        central = any(reading.at_centre for reading in square)
        moves = None if central else self.evidence.values("displacements", case)
        if moves is not None and story in self._gauges:
            top, bottom, height = self._gauges[story]
            vectors = (moves[top, :2] - moves[bottom, :2]) / height if table == "story_drifts" else moves[top, :2]
            if np.isfinite(vectors).all():
                return [Reading(float(np.abs(vectors @ way).max()), name) for name, way in self._skew.items()]
        bounds = np.array([sizes.get(axis, 0.0) for axis in "XY"])
        return [Reading(float(np.abs(way) @ bounds), name, central) for name, way in self._skew.items()]

    @cached_property
    def _gauges(self) -> dict[str, tuple[list[int], list[int], Array]]:
        """The table's rows for the joints at the top and bottom of each story, and the heights between them."""
        model = self.evidence.model
        assert model
        row = self.evidence.displacement_rows
        return {
            story: (
                [row[top] for top, _ in pairs],
                [row[bottom] for _, bottom in pairs],
                np.array([[model.nodes[top].z - model.nodes[bottom].z] for top, bottom in pairs]),
            )
            for story, pairs in drift_pairs(model, row).items()
        }
