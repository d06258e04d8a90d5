"""The building's shape: which way it runs, what it stands on, whether it is one structure, and floors on no story."""

from collections import defaultdict
from typing import TYPE_CHECKING

import numpy as np

from bridge.model import Model
from bridge.model.geometry import Array, elevations

if TYPE_CHECKING:
    import shapely

_SQUARE = 2  # degrees off X or Y that still count as along them
_WING = 0.15  # of the length of all framing: the least that makes a direction one of the building's
_TOUCHING = 0.01
_HEADROOM = 2.0  # metres; anything nearer to a story's level is a step, a landing or a parapet

Places = dict[str, tuple[float, ...]]  # (x, y, z) by joint


def plan_angles(model: Model) -> list[float]:
    """The directions of the framing in radians, within 45° of X, commonest first; each stands for its normal too."""
    spans = np.diff(_plan_lines(model), axis=1)[:, 0]
    lengths = np.hypot(*spans.T)
    degrees = 45 - (45 - np.degrees(np.arctan2(spans[:, 1], spans[:, 0])).round(3)) % 90
    degrees[np.abs(degrees) < _SQUARE] = 0.0
    _, group = np.unique(degrees.round() % 90, return_inverse=True)
    totals = np.bincount(group, lengths)
    common = [n for n in np.argsort(-totals, kind="stable") if totals[n] > _WING * totals.sum()]
    return [float(np.radians(degrees[np.where(group == n, lengths, 0).argmax()])) for n in common] or [0.0]


def turned_axes(angle: float) -> Array:
    """The unit vectors, as rows, of X and Y turned by an angle in plan."""
    return np.array([(np.cos(angle), np.sin(angle)), (-np.sin(angle), np.cos(angle))])


def support_places(model: Model) -> Places:
    """The joints that the building stands on."""
    names = [name for name, support in model.supports.items() if "uz" in support.fixed or "uz" in support.springs]
    names += [end for line in model.line_supports for end in (line.start, line.end)]
    names += [joint for area in model.areas.values() if area.subgrade for joint in area.nodes]
    return {name: model.nodes[name].xyz for name in names}


def separate_structures(model: Model) -> list["shapely.Geometry"]:
    """The plan of each part that no member, slab, rigid floor or tie joins to another."""
    import shapely

    lines = np.unique(_plan_lines(model).round(3), axis=0)
    held = [area.nodes for area in model.areas.values()]
    held += [one.nodes for one in model.diaphragms.values()]
    held += [[tie.control, *tie.nodes] for tie in model.ties.values()]
    plans = {frozenset(model.nodes[name].xyz[:2] for name in joints) for joints in held if joints}
    shapes = np.array([*shapely.linestrings(lines), *(shapely.MultiPoint(list(plan)) for plan in plans)])
    covered = shapely.buffer(shapely.convex_hull(shapes), _TOUCHING, quad_segs=1) if len(shapes) else []
    return list(shapely.get_parts(shapely.union_all(covered)))


def floors_off_stories(model: Model) -> list[float]:
    """The heights of floors on columns, and of column tops above the roof, that are far from every story's level."""
    columns = [member for member in model.members.values() if member.role == "column"]
    ends = {end for column in columns for end in (column.i, column.j)} - set(model.supports)
    floors = [area.nodes for area in model.areas.values() if area.role == "slab"]
    floors += [one.nodes for one in model.diaphragms.values()]
    carried: dict[float, set[str]] = defaultdict(set)
    for joints in floors:
        heights = [model.nodes[joint].z for joint in joints]
        if heights and np.ptp(heights) < _TOUCHING:
            carried[round(heights[0], 4)] |= ends.intersection(joints)
    levels = elevations(model)
    found = {z for z, joints in carried.items() if len(joints) > 2}
    top = max((model.nodes[end].z for end in ends), default=-np.inf)
    found |= {round(top, 4)} if top > levels.max() else set()
    return sorted(z for z in found if np.abs(levels - z).min() > _HEADROOM)


def _plan_lines(model: Model) -> Array:
    """[line, end, (x, y)] of every member, and of every side of a wall."""
    pairs = [(member.i, member.j) for member in model.members.values()]
    for wall in (area for area in model.areas.values() if area.role == "wall"):
        pairs += zip(wall.nodes, [*wall.nodes[1:], wall.nodes[0]], strict=True)
    return np.array([[model.nodes[end].xyz[:2] for end in pair] for pair in pairs]).reshape(-1, 2, 2)
