"""The conventions of a STAAD.Pro deck that its readers and its writer share.

In a keyword such as 'PLAne', the capitals are its shortest spelling.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from bridge.model import ACTIONS, DOFS, Action, CaseKind, Direction, Dof, Node, Vector
from bridge.model.geometry import from_y_up
from bridge.model.properties import MaterialKind

PROGRAM = "STAAD.Pro"
REMARK = "*@"
PER_DEGREE = 180 / math.pi  # a spring that resists rotation is given per degree

FREEDOMS = ("FX", "FY", "FZ", "MX", "MY", "MZ")
# The freedoms that each kind of structure has, and those that each rigid plane ties.
ACTIVE = {"PLAne": ("FX", "FY", "MZ"), "FLOor": ("MX", "FY", "MZ"), "TRUss": FREEDOMS[:3], "SPAce": FREEDOMS}
PLANES = {"XY": ("FX", "FY", "MZ"), "YZ": ("FY", "FZ", "MX"), "ZX": ("FX", "FZ", "MY")}

POWERS = {"area": 2, "as2": 2, "as3": 2, "i33": 4, "i22": 4, "j": 4}  # of length, in each property of a section
LOAD_TYPES: dict[CaseKind, str] = {
    "dead": "Dead",
    "live": "Live",
    "roof_live": "Roof Live",
    "snow": "Snow",
    "wind": "Wind",
    "seismic": "Seismic",
    "unknown": "None",
}
MATERIAL_TYPES: dict[MaterialKind, str] = {
    "steel": "STEel",
    "concrete": "CONcrete",
    "aluminium": "ALUminum",
    "timber": "TIMber",
}


@dataclass(frozen=True)
class Axes:
    """How STAAD's axes lie in ours: each of its letters as our direction and a sign."""

    up: str
    world: dict[str, tuple[Direction, int]]
    local: dict[str, tuple[Direction, int]]

    def vector(self, x: float, y: float, z: float) -> Vector:
        return from_y_up(x, y, z) if self.up == "Y" else (x, y, z)

    def dof(self, freedom: str) -> Dof:
        """Our name for a global freedom such as 'MY'."""
        return DOFS["xyz".index(self.world[freedom[1]][0]) + 3 * (freedom[0] == "M")]

    def dofs(self, freedoms: Iterable[str]) -> frozenset[Dof]:
        return frozenset(map(self.dof, freedoms))

    def action(self, freedom: str) -> Action:
        """Our name for a local freedom such as 'MZ'."""
        return ACTIONS["123".index(self.number(freedom[1])) + 3 * (freedom[0] == "M")]

    def coordinate(self, node: Node, letter: str) -> float:
        direction, sign = self.world[letter]
        return sign * float(getattr(node, direction))

    def number(self, letter: str) -> str:
        """The number of the member axis that lies along a local letter."""
        return self.local[letter][0]

    @property
    def properties(self) -> dict[str, str]:
        """Our name for each property on a PRISMATIC line."""
        y, z = self.number("Y"), self.number("Z")
        return {"AX": "area", "AY": f"as{y}", "AZ": f"as{z}", "IX": "j", "IY": f"i{y}{y}", "IZ": f"i{z}{z}"}

    @property
    def reductions(self) -> dict[str, str]:
        """Our name for each factor under MEMBER CRACKED."""
        return {f"R{word}": self.properties[word] for word in ("AX", "IX", "IY", "IZ")}


Y_UP = Axes("Y", {"X": ("x", 1), "Y": ("z", 1), "Z": ("y", -1)}, {"X": ("1", 1), "Y": ("2", 1), "Z": ("3", 1)})
# Axis 2 stays along the depth of a section, which is now the local z.
Z_UP = Axes("Z", {"X": ("x", 1), "Y": ("y", 1), "Z": ("z", 1)}, {"X": ("1", 1), "Y": ("3", -1), "Z": ("2", 1)})
