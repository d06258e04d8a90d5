"""Story drifts and displacements, from joint displacements.

Drift is measured between joints that stand one above the other on neighbouring levels, and along every line
of columns from level to level, so leaning and double-height columns count too.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from bridge.model import Model, Point
from bridge.model.geometry import AT_LEVEL, Array, elevations
from bridge.results.blocks import from_blocks
from bridge.results.tables import STORY_TABLES

if TYPE_CHECKING:
    from scipy.spatial import cKDTree

PLUMB = 0.02
SHORTEST_COLUMN = 0.5  # of the story's height; a shorter one is a stub or a parapet post


class _Plate(NamedTuple):
    """The measuring points of one floor plate: joint numbers, heights between them, and places in plan."""

    top: NDArray[np.intp]
    bottom: NDArray[np.intp]
    height: Array
    plan: Array
    centre: Point | None


class StoryGauges:
    """Turns displacements [..., joint, (ux, uy, ...)] of the named joints into story values.

    `measure` is linear, so modal values can be combined before `summarise` picks the worst points.
    `masses` is the story_masses table, for values at the centre of mass.
    """

    def __init__(self, model: Model, joints: Sequence[str], masses: pd.DataFrame | None = None) -> None:
        self._plates = _plates(model, {name: number for number, name in enumerate(joints)}, masses)
        rows = [(story, direction) for story in self._plates for direction in "XY"]
        self.keys = pd.DataFrame(rows, columns=["story", "direction"])
        self.shortest = min((plate.height.min() for own in self._plates.values() for plate in own), default=np.inf)

    def measure(self, displacements: Array) -> Array:
        """Signed readings [..., gauge, (drift ratio, displacement)]: each point, the edges' mean, the centre."""
        readings = [np.zeros((*displacements.shape[:-2], 0, 2))]
        for axis, plates in self._rows():
            for plate in plates:
                top, bottom = displacements[..., plate.top, axis], displacements[..., plate.bottom, axis]
                points = np.stack([(top - bottom) / plate.height, top], axis=-1)
                readings += [points, _weights(plate, axis) @ points]
        return np.concatenate(readings, axis=-2)

    def summarise(self, readings: Array) -> dict[str, Array]:
        """One case's readings as the values [row of `keys`, column] of both story tables."""
        values = np.empty((len(self.keys), 3, 2))
        start = 0
        for row, (_, plates) in enumerate(self._rows()):
            found = []
            for plate in plates:
                end = start + len(plate.top)
                worst = readings[start + np.abs(readings[start:end]).argmax(axis=0), (0, 1)]
                found.append([worst, readings[end], readings[end + 1]])
                start = end + 2
            by_plate = np.array(found)
            governing = np.abs(by_plate).argmax(axis=0)
            governing[1] = governing[0]  # the edges' mean belongs beside its own plate's worst point
            values[row] = np.take_along_axis(by_plate, governing[None], axis=0)[0]
        return {"story_drifts": np.abs(values[..., 0]), "story_displacements": values[..., 1]}

    def tables(self, readings: dict[tuple[str, str], Array]) -> dict[str, pd.DataFrame]:
        """Both story tables, from the readings of each (case, step)."""
        summaries = {block: self.summarise(values) for block, values in readings.items()}
        return {
            table: from_blocks(table, self.keys, {block: both[table] for block, both in summaries.items()})
            for table in STORY_TABLES
        }

    def _rows(self) -> Iterator[tuple[int, list[_Plate]]]:
        return ((axis, plates) for plates in self._plates.values() for axis in (0, 1))


def _weights(plate: _Plate, axis: int) -> Array:
    """Weights on the points that give the mean of the two edges, and a straight-line fit at the centre of mass."""
    across = plate.plan[:, 1 - axis]
    low, high = across < across.min() + PLUMB, across > across.max() - PLUMB
    offset = across - across.mean()
    centre = np.full(len(across), np.nan if plate.centre is None else 1 / len(across))
    if plate.centre is not None and np.ptp(across) > PLUMB:
        centre += offset * (plate.centre[1 - axis] - across.mean()) / (offset @ offset)
    return np.array([(low / low.sum() + high / high.sum()) / 2, centre])


def _plates(model: Model, number: dict[str, int], masses: pd.DataFrame | None) -> dict[str, list[_Plate]]:
    centres: dict[str, dict[str, Point]] = defaultdict(dict)
    for row in () if masses is None else masses.itertuples():
        centres[row.story][row.diaphragm] = (row.x, row.y)
    owner = {node: name for name, diaphragm in model.diaphragms.items() for node in diaphragm.nodes}
    plates = {}
    for story, pairs in drift_pairs(model, number).items():
        several = len({owner.get(top) for top, _ in pairs} - {None}) > 1
        groups = defaultdict(list)
        for pair in pairs:
            groups[owner.get(pair[0], "") if several else ""].append(pair)
        only_centre = next(iter(centres[story].values())) if len(centres[story]) == 1 else None
        plates[story] = [
            _Plate(
                np.array([number[top] for top, _ in group]),
                np.array([number[bottom] for _, bottom in group]),
                np.array([model.nodes[top].z - model.nodes[bottom].z for top, bottom in group]),
                np.array([model.nodes[top].xyz[:2] for top, _ in group]),
                centres[story].get(name if several else owner.get(group[0][0], ""), only_centre),
            )
            for name, group in groups.items()
        ]
    return plates


def drift_pairs(model: Model, known: dict[str, int]) -> dict[str, list[tuple[str, str]]]:
    """(top, bottom) joints by story. A story is left out if the results lack the joints of any of its columns."""
    from scipy.spatial import cKDTree

    levels = elevations(model)
    built = {node for member in model.members.values() for node in (member.i, member.j)}
    built.update(node for area in model.areas.values() if area.section for node in area.nodes)
    names = np.array([name for name in model.nodes if name in built and name in known], dtype=object)
    xyz = np.array([model.nodes[name].xyz for name in names]).reshape(-1, 3)
    on_level = [np.flatnonzero(np.abs(xyz[:, 2] - level) < AT_LEVEL) for level in levels]
    columns = _column_lines(model, levels)
    ends = np.array([(model.nodes[top].z, model.nodes[bottom].z) for top, bottom in columns]).reshape(-1, 2)
    lengths = ends[:, 0] - ends[:, 1]
    pairs = {}
    for index, story in enumerate(model.stories):
        below, above = on_level[index], on_level[index + 1]
        gap, nearest = cKDTree(xyz[below, :2]).query(xyz[above, :2], distance_upper_bound=PLUMB)
        plumb = np.isfinite(gap)
        found = list(zip(names[above[plumb]], names[below[nearest[plumb]]], strict=True))
        height = levels[index + 1] - levels[index]
        overlap = np.minimum(ends[:, 0], levels[index + 1]) - np.maximum(ends[:, 1], levels[index])
        within = overlap > np.minimum(lengths, height) / 2
        tall = within & (lengths >= SHORTEST_COLUMN * height)
        lines = [columns[line] for line in np.flatnonzero(tall if found or tall.any() else within)]
        measured = cKDTree(xyz[above[plumb], :2])  # a column that runs past floors is measured at its joints on them
        lines = [line for line in lines if not _passes(model, line, height, measured)]
        if (found or lines) and all(top in known and bottom in known for top, bottom in lines):
            pairs[story.name] = [
                pair for pair in dict.fromkeys(found + lines) if model.nodes[pair[0]].z > model.nodes[pair[1]].z
            ]
    return {story: found for story, found in pairs.items() if found}


def _passes(model: Model, line: tuple[str, str], height: float, measured: "cKDTree") -> bool:
    top, bottom = (model.nodes[name] for name in line)
    return top.z - bottom.z > height + 2 * AT_LEVEL and measured.query(top.xyz[:2])[0] < PLUMB


def _column_lines(model: Model, levels: Array) -> list[tuple[str, str]]:
    """(top, bottom) of each run of column pieces, broken wherever one of its joints is on a level."""
    down: dict[str, list[str]] = defaultdict(list)
    for member in model.members.values():
        rise = model.nodes[member.j].z - model.nodes[member.i].z
        if member.role == "column" and abs(rise) > 1e-6:
            top, bottom = (member.j, member.i) if rise > 0 else (member.i, member.j)
            down[top].append(bottom)
    feet = {bottom for bottoms in down.values() for bottom in bottoms}
    heights = np.array([model.nodes[top].z for top in down])
    at_level = np.abs(heights[:, None] - levels).min(axis=1) < AT_LEVEL
    splices = {top for top, level in zip(down, at_level, strict=True) if top in feet and not level}
    lines = []
    for top, bottoms in down.items():
        for bottom in () if top in splices else bottoms:
            while bottom in splices:
                bottom = down[bottom][0]
            lines.append((top, bottom))
    return lines
