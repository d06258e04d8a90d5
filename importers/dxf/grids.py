"""Grid lines, named by the bubbles at their ends."""

from collections import Counter
from collections.abc import Mapping

import numpy as np

from bridge.files.names import fresh_names
from bridge.model import GridLine
from bridge.model.geometry import Array
from bridge.topology.nearby import norm, unit
from importers.dxf.drawing import Stroke
from importers.dxf.lines import Run, joined, left_of, runs_of

LONGEST_NAME = 5
SHORTEST = 2.0  # of a grid line
REPEATS = 8  # a text that occurs more often is part of the bubble's symbol
BREAK = 1.0  # a grid line may be drawn in pieces this far apart
BUBBLE = 4.0  # how far beyond its line a name may stand


def read_grids(strokes: list[Stroke], roles: Mapping[str, str]) -> list[GridLine]:
    drawn = [s for s in strokes if roles[s.layer] == "grid" and s.kind == "line"]
    named = [(s.note.name, s.points[[0, -1], :2]) for s in drawn if s.note]
    texts = [s for s in strokes if s.kind == "text" and len(s.text) <= LONGEST_NAME and roles[s.layer] != "ignore"]
    middles = np.reshape([text.points[:, :2].mean(axis=0) for text in texts], (-1, 2))
    heights = np.array([text.width for text in texts])
    counts = Counter(text.text for text in texts)
    common = np.array([counts[text.text] > REPEATS for text in texts], dtype=bool)
    for run in joined([Run(run.ends) for run in runs_of(s for s in drawn if not s.note)], BREAK):
        if norm(run.ends[1] - run.ends[0]) >= SHORTEST:
            row = _bubble(run.ends, middles, heights, common)
            named.append(("" if row is None else texts[row].text, run.ends))
    grids: dict[str, GridLine] = {}
    for name, ((x1, y1), (x2, y2)) in ((name, ends.round(9).tolist()) for name, ends in named):
        if not name or name in grids:
            name = next(fresh_names(f"{name}." if name else "G", {*grids, *(own for own, _ in named)}, 1 + bool(name)))
        grids[name] = GridLine(name, (x1, y1), (x2, y2))
    return list(grids.values())


def _bubble(ends: Array, middles: Array, heights: Array, common: Array) -> int | None:
    """The nearest text at a line's end. One that is `common` to many bubbles is the last choice."""
    along, length = unit(ends[1] - ends[0]), norm(ends[1] - ends[0])
    station, aside = (middles - ends[0]) @ along, np.abs((middles - ends[0]) @ left_of(along))
    beyond = np.maximum(-station, station - length)
    rows = np.flatnonzero((beyond > -2 * heights) & (beyond < BUBBLE) & (aside < 2 * heights))
    return int(rows[(aside + np.abs(beyond) / 10 + BUBBLE * common)[rows].argmin()]) if len(rows) else None
