"""The conventions of a RISA-3D model file that its readers and its writer share."""

import math
from collections.abc import Iterable
from enum import IntEnum

from bridge.model import ACTIONS, DOFS, Action, Direction, Dof, Vector
from bridge.model.geometry import angle_towards
from bridge.model.properties import Shape

PROGRAM = "RISA-3D"
FIRST_LINE = "[RISA-3D_INPUT_DATA]"
LAST_BLOCK = "RISA_3D_FINISH"
REMARK = "//@"
ROW_NAMES = "combination_rows"  # the finding whose objects are what each row of combinations stands for

LABEL, LONG_LABEL = 32, 79
PAIRS = 10  # of case and factor, in a combination
GLOBAL_AXES = (88, 89, 90)  # the character codes of X, Y and Z
A_LOAD, ON_A_MEMBER = 76, 2  # as against a mass or a displacement, and a load on a wall panel
FREE, FIXED, SPRING, REACTION = 0, 1, 2, 4  # a support's codes
ACTIVE = 19  # the usual status of a member
SEEN_RELEASES = (0, 48, 3072, 3120)  # the masks in real files: pinned in bending at neither end, at one or at both
ONE_WAY = {1: "compression", 2: "tension"}
SHEAR_SHARE = 5 / 6  # of the area of a section that has no outline
PLUMB = 1e-6  # the most that a vertical member leans
OUTLINES: dict[int, Shape] = {1: "I", 2: "box", 3: "pipe", 8: "rectangle"}

# In the order of RISA's help, which agrees with every code that other programs use.
_NAMED = "DL LL EL WL SL RLL LLS TL SLN HL FL RL PL EPL IL"
CATEGORIES = dict(
    enumerate([*_NAMED.split(), *(f"OL{n}" for n in range(1, 11)), *(f"{k}L{a}" for k in "EW" for a in "XYZ")], 1)
)

Axes = tuple[tuple[Direction, int], ...]
Y_UP = 2
# For each vertical axis: our axis, and its sign, for RISA's X, Y and Z.
AXES: dict[int, Axes] = {
    1: (("z", 1), ("x", 1), ("y", 1)),
    Y_UP: (("x", 1), ("z", 1), ("y", -1)),
    3: (("x", 1), ("y", 1), ("z", 1)),
}


class Family(IntEnum):
    """Materials and section sets are listed, and counted, by these."""

    GENERAL = 0
    HR_STEEL = 1
    CF_STEEL = 2
    WOOD = 3
    CONCRETE = 5
    ALUMINUM = 6
    STAINLESS = 10


def freedoms(axes: Axes) -> list[Dof]:
    """Our names for a support's six freedoms, in RISA's order."""
    return [DOFS[first + "xyz".index(axis)] for first in (0, 3) for axis, _ in axes]


def release_mask(at_i: Iterable[Action], at_j: Iterable[Action]) -> int:
    return sum(1 << (ACTIONS.index(action) + shift) for shift, own in ((0, at_i), (6, at_j)) for action in set(own))


def released(mask: int) -> tuple[Action, ...]:
    """The actions that the lowest six bits free."""
    return tuple(action for bit, action in enumerate(ACTIONS) if mask >> bit & 1)


def lean(start: Vector, end: Vector) -> float:
    return math.dist(start[:2], end[:2]) / math.dist(start, end)


def unturned_angle(start: Vector, end: Vector) -> float:
    """Our angle for a member that RISA has not rotated: local y is upward, or along -X in a rising column."""
    if lean(start, end) > PLUMB:
        return angle_towards(start, end, (0.0, 0.0, 1.0))
    return math.pi if end[2] > start[2] else 0.0
