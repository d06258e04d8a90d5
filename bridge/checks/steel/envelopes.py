"""Force envelopes for what is not checked: members of other materials or shapes, and walls."""

from collections.abc import Collection, Sequence

import numpy as np
import pandas as pd

from bridge.checks.evidence import Evidence
from bridge.checks.outcome import Check, cell, not_checked
from bridge.model import Table
from bridge.results.combine import Combiner
from bridge.results.peaks import M2, M3, V2, V3, P, T, find_peaks

_COLUMNS = [
    *((name, "force") for name in ("Compression", "Tension", "V2", "V3")),
    *((name, "moment") for name in ("T", "M22", "M33 min", "M33 max")),
]


class Envelopes:
    """The least and greatest forces so far, of each member or pier."""

    def __init__(self) -> None:
        self._found: dict[str, list[pd.DataFrame]] = {"member_forces": [], "pier_forces": []}
        self._lacking: list[str] = []

    def add(self, evidence: Evidence, combinations: Sequence[str], members: Collection[str]) -> None:
        for name, labels in (("member_forces", ["member"]), ("pier_forces", ["pier", "story"])):
            if name in evidence.results and (members or name == "pier_forces"):
                table = evidence.table(name)
                rows = np.flatnonzero(table.keys["member"].isin(members)) if "member" in labels else table.keys.index
                if len(rows):
                    low, high = self._extremes(table, combinations, np.asarray(rows))
                    keys = table.keys.iloc[rows][labels].astype(str)
                    self._found[name].append(pd.DataFrame(np.hstack([-low, high]), pd.MultiIndex.from_frame(keys)))

    def tables(self) -> dict[str, Table]:
        note = "Over all strength combinations, with no reduction of live load. The values do not act together."
        note += f" {len(set(self._lacking))} combinations are not in the results." if self._lacking else ""
        tables = {}
        for key, name, title, heads in (
            ("member_envelopes", "member_forces", "Forces in members that are not checked", ["Member"]),
            ("wall_envelopes", "pier_forces", "Forces in walls", ["Pier", "Story"]),
        ):
            if self._found[name]:
                found = pd.concat(self._found[name]).groupby([head.lower() for head in heads], sort=False).max()
                down, up = found.to_numpy()[:, :6].T, found.to_numpy()[:, 6:].T
                sizes = np.fmax(down, up)
                values = np.array([down[P].clip(0), up[P].clip(0), *sizes[[V2, V3, T, M2]], -down[M3], up[M3]]).T + 0.0
                labels = found.index.to_frame().to_numpy().tolist()
                cells = [[cell(value) for value in row] for row in values.tolist()]
                rows = [label + own for label, own in zip(labels, cells, strict=True)]
                tables[key] = Table(title, [*((head, "") for head in heads), *_COLUMNS], rows, note)
        return tables

    def _extremes(self, table: Combiner, combinations: Sequence[str], rows: np.ndarray) -> np.ndarray:
        least, most = extremes = np.full((2, len(rows), 6), np.nan)
        spans = "station" in table.keys
        joined = np.diff(pd.factorize(table.keys["member"].iloc[rows])[0]) == 0 if spans else None
        for name in combinations:
            if table.missing(name):
                self._lacking.append(name)
                continue
            for _, low, high in table.alternatives(name):
                np.fmin(least, low[rows], out=least)
                np.fmax(most, high[rows], out=most)
                if joined is not None and low is high:
                    before, _, peaks = find_peaks(low[rows], table.keys["station"].to_numpy()[rows], joined)
                    np.fmin.at(least, before, peaks)
                    np.fmax.at(most, before, peaks)
        return extremes


def walls_not_checked(evidence: Evidence) -> list[Check]:
    assert evidence.model
    walls = (area for area in evidence.model.areas.values() if area.role == "wall" and area.section)
    cure = "Design it for the force envelope given" if "pier_forces" in evidence.results else "Export Pier Forces"
    reason = f"Walls are not checked. {cure}."
    names = dict.fromkeys(area.pier or area.name for area in walls)
    return [not_checked("strength", name, reason, title="wall") for name in names]
