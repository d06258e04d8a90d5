"""Lengths and local axes of members and areas."""

import math
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from bridge.model.building import Model
from bridge.model.objects import Area, Member, Role, Vector

Array = NDArray[np.float64]
Index = NDArray[np.intp]
Mask = NDArray[np.bool_]

VERTICAL = 1e-3  # CSI's rule: a member is vertical when the sine of its lean is below this
JOINED = 0.0025  # m: a joint this near a member or an area lies on it, in our run and in the files that we write
AT_LEVEL = 0.02  # m: a joint this near a level is on it
GAUSS = (0.5 - 0.5 / math.sqrt(3), 0.5 + 0.5 / math.sqrt(3))  # two points along a unit length that integrate a cubic


def elevations(model: Model) -> Array:
    """Of the base and each story."""
    return np.array([level.elevation for level in model.levels()])


def member_ends(model: Model, member: Member) -> tuple[Vector, Vector]:
    """The ends of the member itself, past any rigid offsets."""
    i, j, di, dj = model.nodes[member.i], model.nodes[member.j], member.offset_i, member.offset_j
    return (i.x + di[0], i.y + di[1], i.z + di[2]), (j.x + dj[0], j.y + dj[1], j.z + dj[2])


def member_lines(model: Model, members: Iterable[Member]) -> Array:
    """`member_ends` of each, as an array [member, end, (x, y, z)]."""
    return np.array([member_ends(model, member) for member in members], dtype=float).reshape(-1, 2, 3)


def member_length(model: Model, member: Member) -> float:
    return math.dist(*member_ends(model, member))


def line_axes(start: ArrayLike, end: ArrayLike, angle: ArrayLike = 0.0) -> Array:
    """Axes 1, 2 and 3 as the rows of a 3 x 3 matrix; arrays of lines give an array of matrices.

    Axis 2 points upward in the vertical plane, or along +X for a vertical line, before `angle` turns it.
    """
    one = np.asarray(end, dtype=float) - np.asarray(start, dtype=float)
    one = one / np.linalg.norm(one, axis=-1, keepdims=True)
    vertical = np.hypot(one[..., 0], one[..., 1]) < VERTICAL
    two = np.where(vertical[..., None], (1.0, 0.0, 0.0), (0.0, 0.0, 1.0))
    two = two - one * np.sum(two * one, axis=-1, keepdims=True)
    two = two / np.linalg.norm(two, axis=-1, keepdims=True)
    three = np.cross(one, two)
    cos, sin = np.cos(angle)[..., None], np.sin(angle)[..., None]
    return np.stack([one, cos * two + sin * three, cos * three - sin * two], axis=-2)


def member_axes(model: Model, member: Member) -> Array:
    return line_axes(*member_ends(model, member), member.angle)


def angle_towards(start: ArrayLike, end: ArrayLike, axis_2: ArrayLike) -> float:
    """The member angle that brings axis 2 as near as it can come to the given direction."""
    _, two, three = line_axes(start, end)
    angle = math.atan2(float(np.dot(axis_2, three)), float(np.dot(axis_2, two)))
    return 0.0 if abs(angle) < 1e-9 else angle


def role_of(start: Sequence[float], end: Sequence[float]) -> Role:
    """A member's role from its slope, for sources that do not say: within 15 degrees of plumb or of level."""
    rise = abs(end[2] - start[2]) / math.dist(start, end)
    return "column" if rise > 0.966 else "beam" if rise < 0.259 else "brace"


def area_points(model: Model, area: Area) -> Array:
    return np.array([model.nodes[name].xyz for name in area.nodes])


def polygon_normal(points: ArrayLike) -> Array:
    """The right-handed normal of an outline; its length is the enclosed area."""
    corners = np.asarray(points, dtype=float)
    corners = corners - corners[0]
    return np.cross(corners[:-1], corners[1:]).sum(axis=0) / 2


def area_axes(model: Model, area: Area) -> Array:
    """Axes 1, 2 and 3 as rows. Axis 3 is the normal; axis 2 points upward, or along +Y on a level area."""
    three = polygon_normal(area_points(model, area))
    three /= np.linalg.norm(three)
    two = np.array((0.0, 1.0, 0.0) if math.hypot(three[0], three[1]) < VERTICAL else (0.0, 0.0, 1.0))
    two -= three * (two @ three)
    two /= np.linalg.norm(two)
    one = np.cross(two, three)
    cos, sin = math.cos(area.angle), math.sin(area.angle)
    return np.array([cos * one + sin * two, cos * two - sin * one, three])


def from_y_up(x: float, y: float, z: float) -> Vector:
    return (x, 0.0 - z, y)


def to_y_up(x: float, y: float, z: float) -> Vector:
    return (x, z, 0.0 - y)
