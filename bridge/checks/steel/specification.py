"""What the clauses share: the editions of AISC 360, its constants, and the form in which each gives its answer."""

from typing import NamedTuple

import numpy as np

from bridge.model import Step
from bridge.model.geometry import Array


class Edition(NamedTuple):
    """Each field is a rule that changed. The defaults are those of 360-16."""

    effective_widths: bool = True  # E7: an effective area, rather than the factor Q
    tee_torsion_by_stress: bool = False  # E4: tees and double angles combine Fcry with Fcrz
    angle_torsion_above: float | None = None  # E5: b/t; None is 0.71 √(E/Fy)
    box_buckles_laterally: bool = True  # F7.4
    inelastic_tees: bool = True  # F9 with Lp and Lr, its newer stem curve, and legs by F10
    tees_by_h1: bool = True  # H1.1; before, it asked for 0.1 ≤ Iyc/Iy ≤ 0.9, which left tees to H2
    bar_shape_factor: float = 1.6  # F11.1
    web_kv: float = 5.34  # G2.1
    web_post_buckling: bool = True  # G2.1: Cv1
    shear_clauses: tuple[str, str, str, str] = ("G3", "G4", "G5", "G6")  # legs, boxes, pipes, weak axis
    direct_analysis: str = "C2"
    amplification: str = "App. 8"


_2010 = Edition(
    effective_widths=False,
    tee_torsion_by_stress=True,
    angle_torsion_above=20.0,
    box_buckles_laterally=False,
    inelastic_tees=False,
    tees_by_h1=False,
    web_kv=5.0,
    web_post_buckling=False,
    shear_clauses=("G4", "G5", "G6", "G7"),
)
EDITIONS = {
    "AISC 360-05": _2010._replace(direct_analysis="App. 7", amplification="C2.1b"),
    "AISC 360-10": _2010,
    "AISC 360-16": Edition(),
    "AISC 360-22": Edition(bar_shape_factor=1.5),
}
ALPHA = {"LRFD": 1.0, "ASD": 1.6}  # brings forces to the level at which second-order effects are found
STIFFNESS = 0.8  # C2.3
NOTIONAL = 0.002  # C2.2b
TORSION_COUNTS_ABOVE = 0.2  # H3.2
SHORTEST = 1e-3  # stands for a buckling length of zero


class Grade(NamedTuple):
    e: float
    fy: float
    fu: float | None = None

    @property
    def g(self) -> float:
        return self.e * 11_200 / 29_000

    @property
    def root(self) -> float:
        """√(E/Fy)"""
        return (self.e / self.fy) ** 0.5


class Strength(NamedTuple):
    """The nominal strength of one limit state, and how it was found."""

    nominal: float
    title: str
    clause: str
    steps: tuple[Step, ...] = ()
    phi: float = 0.90
    omega: float = 1.67

    def available(self, method: str) -> float:
        return self.nominal * (self.phi if method == "LRFD" else 1 / self.omega)


class Bending(NamedTuple):
    """Flexure one way. `lateral` is lateral-torsional buckling at Cb = 1, which Cb multiplies."""

    section: Strength
    lateral: Strength | None = None

    def at(self, cb: float) -> Strength:
        if self.lateral is None or cb * self.lateral.nominal >= self.section.nominal:
            return self.section
        return self.lateral._replace(nominal=cb * self.lateral.nominal)


class OutOfScope(Exception):
    """A member that these clauses do not cover. Its message is the reason, and what to supply."""


def least(*strengths: Strength | None) -> Strength:
    return min((one for one in strengths if one), key=lambda one: one.nominal)


def interaction(axial: Array, flexure: Array) -> Array:
    """Eqs. H1-1a and H1-1b.

    A member that has already failed would step down as its loads grow past Pr/Pc = 0.2; it keeps the value there.
    """
    ratio, k = axial / 2 + flexure, np.flatnonzero(axial >= 0.2)
    ratio[k] = np.maximum(axial[k] + 8 / 9 * flexure[k], 0.1 + 0.2 * flexure[k] / axial[k])
    return ratio


def transition(value: float, start: float, end: float, high: float, low: float) -> float:
    """The straight line from `high` at `start` to `low` at `end`, as between λp and λr, or Lp and Lr."""
    return high - (high - low) * (value - start) / (end - start)
