"""The forces that cross each story at mid-height, from member and pier forces."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np
import pandas as pd

from bridge.model import Area, Model
from bridge.model.geometry import Array, area_points, line_axes, member_lines


class Crossing(NamedTuple):
    """The members (or piers) that cross stories. Row k of each field belongs to one of them in one story."""

    story: list[str]
    name: list[str]
    rows: np.ndarray  # [k, 2]: the table's rows on either side of the cut
    weights: Array  # [k, 2]
    axes: Array  # [k, 3, 3]: from (p, v2, v3) to the global force that the part below puts on the part above

    def forces(self, values: Array) -> Array:
        """[k, (fx, fy, fz)] with the signs of reactions; NaN where the table lacks the member."""
        padded = np.vstack([values[:, :3], np.full((1, 3), np.nan)])
        return np.einsum("kr,kra,kab->kb", self.weights, padded[self.rows], self.axes)


def member_crossings(model: Model, keys: pd.DataFrame) -> Crossing:
    members = list(model.members.values())
    ends = member_lines(model, members)
    axes = line_axes(ends[:, 0], ends[:, 1], np.array([member.angle for member in members]))
    lengths = np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1)
    rows_of = keys.groupby("member", observed=True).indices
    stations = keys["station"].to_numpy()
    found = []
    for story, height in zip(model.stories, model.story_heights().values(), strict=True):
        z = story.elevation - 0.499 * height  # just off the middle, where X braces and splices have joints
        for k in np.flatnonzero((ends[:, 0, 2] < z) != (ends[:, 1, 2] < z)):
            rise = ends[k, 1, 2] - ends[k, 0, 2]
            rows, weights = _around(stations, rows_of.get(members[k].name), (z - ends[k, 0, 2]) / rise * lengths[k])
            found.append((story.name, members[k].name, rows, weights, -np.sign(rise) * axes[k]))
    return _crossing(found)


def pier_crossings(model: Model, keys: pd.DataFrame) -> Crossing:
    rows_of = {(row.story, row.pier, row.location): row.Index for row in keys.itertuples()}
    found = []
    for (story, pier), walls in piers_by_story(model).items():
        along = pier_direction(model, walls)
        bottom = rows_of.get((story, pier, "bottom"), -1)
        axes = np.array([(0.0, 0.0, 1.0), (*along, 0.0), (-along[1], along[0], 0.0)])
        found.append((story, pier, (bottom, rows_of.get((story, pier, "top"), bottom)), (0.5, 0.5), -axes))
    return _crossing(found)


def piers_by_story(model: Model) -> dict[tuple[str, str], list[Area]]:
    """The walls of each (story, pier); a wall with no label is a pier of its own."""
    middles = {s.name: s.elevation - h / 2 for s, h in zip(model.stories, model.story_heights().values(), strict=True)}
    piers = defaultdict(list)
    for area in model.areas.values():
        if area.role == "wall" and area.section:
            heights = area_points(model, area)[:, 2]
            for story, z in middles.items():
                if heights.min() < z <= heights.max():
                    piers[story, area.pier or area.name].append(area)
    return piers


def wall_line(model: Model, wall: Area) -> Array:
    """The two ends of a wall in plan, running towards +X, or else +Y."""
    plan = area_points(model, wall)[:, :2]
    gaps = np.linalg.norm(plan[:, None] - plan[None], axis=-1)
    ends = plan[list(np.unravel_index(gaps.argmax(), gaps.shape))]
    dx, dy = ends[1] - ends[0]
    return ends if (dx if abs(dx) > 1e-6 * abs(dy) else dy) > 0 else ends[::-1]


def pier_direction(model: Model, walls: list[Area]) -> Array:
    spans = [np.diff(wall_line(model, wall), axis=0)[0] for wall in walls]
    longest = max(spans, key=lambda span: round(float(span @ span), 6))
    return longest / np.linalg.norm(longest)


def _around(stations: Array, rows: np.ndarray | None, at: float) -> tuple[tuple[int, int], tuple[float, float]]:
    if rows is None:
        return (-1, -1), (1.0, 0.0)
    after = min(int(np.searchsorted(stations[rows], at)), len(rows) - 1)
    left, right = rows[max(after - 1, 0)], rows[after]
    gap = stations[right] - stations[left]
    share = min(max((at - stations[left]) / gap, 0.0), 1.0) if gap > 0 else 0.0
    return (left, right), (1 - share, share)


def _crossing(found: list[tuple]) -> Crossing:
    story, name, rows, weights, axes = ([item[field] for item in found] for field in range(5))
    return Crossing(
        story, name, np.array(rows, int).reshape(-1, 2), np.reshape(weights, (-1, 2)), np.reshape(axes, (-1, 3, 3))
    )
