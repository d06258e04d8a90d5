"""One member's governing limit state, written out as an engineer would."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from bridge.checks.steel.design import Resistance
from bridge.checks.steel.profile import HOLLOW
from bridge.checks.steel.specification import TORSION_COUNTS_ABOVE, Strength, interaction
from bridge.model import Step
from bridge.sections.shapes import ROUND

AMPLIFIED = 1.0005  # a lesser B1 or B2 would be shown as 1
_NEGLIGIBLE = 1e-5  # a force with a smaller ratio is not written out
_ALONE = 0.998  # of the ratio: a force that gives this much names the limit state


class Governing(NamedTuple):
    title: str
    clause: str
    demand: float
    capacity: float
    quantity: str
    working: list[Step]


class _Term(NamedTuple):
    """One force against its strength. `letter` and `axis` make its symbols, as in Mr33 and Mc33."""

    letter: str
    axis: str
    demand: float
    strength: Strength
    capacity: float
    ratio: float
    before: Callable[[], list[Step]]

    @property
    def quantity(self) -> str:
        return "moment" if self.letter in "MT" else "force"

    def steps(self, method: str) -> list[Step]:
        own, (required, nominal, available) = self.strength, [f"{self.letter}{k}{self.axis}" for k in "rnc"]
        factor = f"φ {nominal}, φ = {own.phi:.2f}" if method == "LRFD" else f"{nominal} / Ω, Ω = {own.omega:.2f}"
        return [
            *self.before(),
            *own.steps,
            Step(nominal, own.nominal, self.quantity, own.title, own.clause),
            Step(available, self.capacity, self.quantity, factor),
            Step(required, self.demand, self.quantity, f"required: {self.ratio:.3f} of {available}"),
        ]


def governing(r: Resistance, at: dict[str, float], method: str) -> Governing:
    """`at` is the member's row of `ratios.RECORD`."""
    axial, major, minor, along_2, along_3, torsion = terms = _terms(r, at, method)
    circular = r.profile.shape in ROUND
    flexure = math.hypot(major.ratio, minor.ratio) if circular else major.ratio + minor.ratio
    shear = math.hypot(along_2.ratio, along_3.ratio) if circular else max(along_2.ratio, along_3.ratio)
    moments = (
        "√((Mr33/Mc33)² + (Mr22/Mc22)²)"
        if circular
        else f"Mr{major.axis}/Mc{major.axis} + Mr{minor.axis}/Mc{minor.axis}"
    )
    parts = terms[:3]
    if r.by_h2:
        value, formula, clause = axial.ratio + flexure, f"Pr/Pc + {moments}", "H2-1"
    elif r.profile.shape in HOLLOW and torsion.ratio > TORSION_COUNTS_ABOVE:
        value, parts = axial.ratio + flexure + (shear + torsion.ratio) ** 2, terms
        formula, clause = f"Pr/Pc + {moments} + (Vr/Vc + Tr/Tc)²", "H3-6"
    elif axial.ratio >= 0.2:
        value, formula, clause = (
            interaction(*np.array([[axial.ratio], [flexure]])).item(),
            f"Pr/Pc + 8/9 ({moments})",
            "H1-1a",
        )
        if value > axial.ratio + 8 / 9 * flexure + _NEGLIGIBLE:
            formula += ", raised to what Eq. H1-1b gives with the loads scaled down to Pr/Pc = 0.2"
    else:
        value, formula, clause = axial.ratio / 2 + flexure, f"Pr/(2 Pc) + {moments}", "H1-1b"
    title = "axial force and flexure" if axial.ratio > _NEGLIGIBLE else "biaxial flexure"
    title, clause = "torsion with other forces" if clause == "H3-6" else title, f"Eq. {clause}"
    if shear > value:
        value, parts, title, clause = shear, terms[3:5], "shear", along_2.strength.clause
        formula = "√((Vr2/Vc2)² + (Vr3/Vc3)²)"
    worst = max(terms, key=lambda term: term.ratio)
    if worst.ratio >= _ALONE * value:
        own, steps, demand = worst.strength, worst.steps(method), max(worst.demand, value * worst.capacity)
        if value > worst.ratio + _NEGLIGIBLE:
            steps.append(Step("ratio", value, "", "with the other forces, which the demand is raised to cover", clause))
        return Governing(own.title, own.clause, demand, worst.capacity, worst.quantity, steps)
    steps = [step for term in parts if term.ratio > _NEGLIGIBLE for step in term.steps(method)]
    return Governing(title, clause, value, 1.0, "", [*steps, Step("ratio", value, "", formula, clause)])


def slender(r: Resistance, compressed: bool, limit: float) -> Governing:
    ratio, clause = r.slenderness(effective=compressed), "E2" if compressed else "D1"
    key = f"steel.{'compression' if compressed else 'tension'}_slenderness"
    steps = [
        *_buckling_lengths(r),
        Step("Lc/r" if compressed else "L/r", ratio, "", "about the more slender axis"),
        Step("limit", limit, "", f"a recommendation, which {key} changes", f"{clause}, user note"),
    ]
    return Governing("slenderness", clause, ratio, limit, "", steps)


def _terms(r: Resistance, at: dict[str, float], method: str) -> list[_Term]:
    x, y = r.profile.axes
    top, own = at["m33"] >= 0, r.lengths
    bending, lb = (r.top, own.lb_top) if top else (r.bottom, own.lb_bottom)

    def lateral() -> list[Step]:
        key = "lb_top" if top else "lb_bottom"
        held = "a floor holds the side in compression" if not lb and key not in own.given else _source(r, key)
        steps = [*_amplifier(x, at["b1_33"]), Step("Lb", lb, "length", held)]
        if bending.lateral:
            text = "12.5 Mmax / (2.5 Mmax + 3 MA + 4 MB + 3 MC)" if own.cb is None and at["cb"] > 1 else "taken"
            steps.append(Step("Cb", at["cb"], "", "given" if "cb" in own.given else text, "F1"))
        return steps

    found: list[tuple[str, str, float, Strength, Callable[[], list[Step]]]] = [
        ("P", "", at["p"], r.tension, list)
        if at["p"] > 0
        else ("P", "", -at["p"], r.compression, lambda: _buckling_lengths(r)),
        ("M", x, abs(at["m33"]), bending.at(at["cb"]), lateral),
        ("M", y, at["m22"], r.minor, lambda: _amplifier(y, at["b1_22"])),
        ("V", "2", at["v2"], r.shear_2, list),
        ("V", "3", at["v3"], r.shear_3, list),
        ("T", "", at["t"], r.torsion, list),
    ]
    return [
        _Term(a, b, size + 0.0, own, (capacity := own.available(method)), size / max(capacity, 1e-9), steps)
        for a, b, size, own, steps in found
    ]


def _amplifier(axis: str, b1: float) -> list[Step]:
    text = f"Cm / (1 - α Pr / Pe1), with 0.8 τb EI; it is included in Mr{axis}"
    return [Step(f"B1,{axis}", b1, "", text)] if b1 > AMPLIFIED else []


def _buckling_lengths(r: Resistance) -> list[Step]:
    own = r.lengths
    return [
        Step(f"Lc{axis}", k * length, "length", f"K = {k:g}; length {_source(r, f'l{axis}')}")
        for axis, k, length in (("33", own.k33, own.l33), ("22", own.k22, own.l22))
    ]


def _source(r: Resistance, key: str) -> str:
    return "as given" if key in r.lengths.given else "between braces, from the framing"
