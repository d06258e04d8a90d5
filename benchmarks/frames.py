"""The moment frames that are timed, as plain lists. Units are N and m."""

from itertools import product
from typing import NamedTuple

E, G = 200e9, 77e9
SECTIONS = {"column": (0.05, 2e-3, 1e-3, 2e-5), "beam": (0.013, 8e-4, 3e-5, 1e-6)}  # A, I33, I22, J
BAY, HEIGHT = 7.0, 3.6
CASES = 20
GRAVITY_CASES = 4


class Frame(NamedTuple):
    """A square plan of `lines` by `lines` columns. Joints and members are numbered from 1."""

    lines: int
    stories: int
    rigid_floors: bool

    def joint(self, i, j, level):
        return 1 + i + self.lines * (j + self.lines * level)

    def joints(self, level):
        """(number, x, y, z)"""
        plan = product(range(self.lines), repeat=2)
        return [(self.joint(i, j, level), i * BAY, j * BAY, level * HEIGHT) for j, i in plan]

    def members(self):
        """(number, first joint, last joint, 'z' for a column or else the axis that the beam runs along)"""
        found = []
        for level, j, i in product(range(1, self.stories + 1), range(self.lines), range(self.lines)):
            for axis, start in (("z", (i, j, level - 1)), ("x", (i - 1, j, level)), ("y", (i, j - 1, level))):
                if min(start) >= 0:
                    found.append((len(found) + 1, self.joint(*start), self.joint(i, j, level), axis))
        return found

    def line_loads(self, case):
        """(member, downward N/m): the gravity cases load every beam."""
        members = self.members() if case < GRAVITY_CASES else ()
        return [(number, 5e3 * (case + 1)) for number, _, _, axis in members if axis != "z"]

    def joint_loads(self, case):
        """(joint, fx, fy): the other cases push every joint along one edge of each floor."""
        edge = product(range(self.lines), range(1, self.stories + 1)) if case >= GRAVITY_CASES else ()
        return [(self.joint(0, j, level), 100.0 * level * case, 50.0 * level * (CASES - case)) for j, level in edge]

    @property
    def top(self):
        """The joint whose sway in the last case every program reports."""
        return self.joint(self.lines - 1, self.lines - 1, self.stories)


# "tiny" only shows that the programs run and agree.
FRAMES = {"small": Frame(9, 20, False), "large": Frame(16, 60, True), "tiny": Frame(3, 2, True)}
