"""Grid lines, and stories, which SAP2000 does not have."""

from statistics import median_low

import numpy as np

from bridge.model import GridLine, Model, Story
from bridge.topology.stories import LOWEST_STORY, SAME_LEVEL, infer_stories
from importers.sap.axes import Systems
from importers.sap.records import Reading, Record


def read_levels(reading: Reading, systems: Systems, grids_are_stories: bool) -> None:
    """Stories are at the diaphragms and framed floors, and take the names of the Z grid lines there."""
    model = reading.model
    rows = [row for row in reading.take("GRID LINES") if "XRYZCoord" in row and "GridID" in row]
    _plan_grids(model, systems, rows, reading.take("GENERAL GRIDS"))
    named = {
        row.text("GridID"): row.length("XRYZCoord")
        for row in rows
        if row.word("AxisDir") == "z" and row.word("CoordSys", "GLOBAL") == "global"
    }
    heights = {d.name: median_low(model.nodes[name].z for name in d.nodes) for d in model.diaphragms.values()}
    if grids_are_stories and named:
        model.base, *model.stories = (Story(name, named[name]) for name in sorted(named, key=named.__getitem__))
    else:
        infer_stories(model, _floors(model, heights))
        _rename(model, named)
    for name, z in heights.items():
        model.diaphragms[name].story = min(model.levels(), key=lambda s: abs(s.elevation - z)).name


def _floors(model: Model, heights: dict[str, float]) -> list[float]:
    """Of diaphragms that are only a step apart, the largest gives the level."""
    floors: list[float] = []
    for name in sorted(heights, key=lambda name: -len(model.diaphragms[name].nodes)):
        if all(abs(heights[name] - z) >= LOWEST_STORY for z in floors):
            floors.append(heights[name])
    return floors


def _rename(model: Model, named: dict[str, float]) -> None:
    """Only if every level has a grid line, so that names of both kinds are never mixed."""
    levels = model.levels()
    names = [next((name for name, z in named.items() if abs(z - s.elevation) < SAME_LEVEL), "") for s in levels]
    if all(names) and len(set(names)) == len(names):
        for level, name in zip(levels, names, strict=True):
            level.name = name


def _plan_grids(model: Model, systems: Systems, rows: list[Record], general: list[Record]) -> None:
    def add(row: Record, ends: list[list[float]]) -> None:
        origin, axes = systems.of(row)
        start, end = (origin + np.array(ends) @ axes[:2])[:, :2].tolist()
        model.grids.append(GridLine(row.text("GridID", ""), tuple(start), tuple(end)))

    points = np.array([node.xyz for node in model.nodes.values()])
    for row in (row for row in rows if row.word("AxisDir") in ("x", "y")):
        origin, axes = systems.of(row)
        along_y = row.word("AxisDir") == "x"
        reach, at = (points - origin) @ axes[int(along_y)], row.length("XRYZCoord")
        if np.ptp(reach) > 0:
            add(row, [[at, end] if along_y else [end, at] for end in (reach.min(), reach.max())])
    for row in (row for row in general if all(key in row for key in ("X1", "Y1", "X2", "Y2"))):
        add(row, [[row.length(f"{axis}{end}") for axis in "XY"] for end in "12"])
