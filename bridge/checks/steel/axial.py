"""Tension and compression: Chapters D and E."""

import math
from typing import NamedTuple

import numpy as np

from bridge.checks.steel.profile import CLOSED, Profile
from bridge.checks.steel.specification import SHORTEST, Edition, Grade, OutOfScope, Strength
from bridge.model import Step
from bridge.sections.shapes import bottom_flange


class Buckling(NamedTuple):
    """Effective lengths about x, about y and in twist.

    connectors  the spacing of a double angle's connectors; None is the widest that E6.2 allows.
    by_one_leg  a single angle that is loaded through one leg, with no eccentricity in the analysis.
    """

    x: float
    y: float
    z: float = 0.0
    connectors: float | None = None
    by_one_leg: bool = False


class _Plate(NamedTuple):
    """`number` like elements of Table B4.1a."""

    kind: str
    width: float
    thickness: float
    number: int


# λr / √(E/Fy), and c1 and c2 of Table E7.1.
_PLATES = {
    "flange": (0.56, 0.22, 1.49),
    "welded flange": (0.64, 0.22, 1.49),
    "leg": (0.45, 0.22, 1.49),
    "stem": (0.75, 0.22, 1.49),
    "web": (1.49, 0.18, 1.31),
    "wall": (1.40, 0.20, 1.38),
}
# Qs before 2016 (E7.1): a - b λ/√(E/Fy) as far as the limit, and then c / (λ/√(E/Fy))².
_QS = {
    "flange": (1.415, 0.74, 1.03, 0.69),
    "welded flange": (1.415, 0.65, 1.17, 0.90),
    "leg": (1.34, 0.76, 0.91, 0.53),
    "stem": (1.908, 1.22, 1.03, 0.69),
}


def tension(p: Profile, grade: Grade, net_area_ratio: float = 1.0) -> Strength:
    yielding = Strength(grade.fy * p.area, "tensile yielding", "D2(a)")
    net = net_area_ratio * p.area
    steps = [Step("Ae", net, "section_area", f"{net_area_ratio:g} Ag")]
    if grade.fu:
        steps.append(Step("Fu", grade.fu, "stress"))
    elif net_area_ratio == 1:
        return yielding
    else:
        steps.append(Step("Fu", grade.fy, "stress", "not known, so taken as Fy"))
    rupture = Strength((grade.fu or grade.fy) * net, "tensile rupture", "D2(b)", tuple(steps), 0.75, 2.00)
    return min(yielding, rupture, key=lambda one: one.available("LRFD"))


def compression(p: Profile, grade: Grade, edition: Edition, lengths: Buckling) -> Strength:
    about_x, about_y, steps = _slenderness(p, lengths)
    fex, fey = (math.pi**2 * grade.e / ratio**2 for ratio in (about_x, about_y))
    fe, title, clause = min(fex, fey), "flexural buckling", "E5" if lengths.by_one_leg else "E3"
    text = "π² E / (Lc/r)²"
    twisting = _twisting(p, grade, edition, lengths, fex, fey)
    if twisting < fe:
        fe, clause, text = twisting, "E4", "elastic buckling with twist"
        title = "flexural-torsional buckling" if p.xo or p.yo else "torsional buckling"
    fcr, area = critical_stress(grade.fy, fe), p.area
    steps.append(Step("Fe", fe, "stress", text, clause))
    if edition.effective_widths:
        area = _effective_area(p, grade, fcr)
    elif (q := _q(p, grade, fcr)) < 1:
        fcr, clause = critical_stress(q * grade.fy, fe), "E7"
        steps.append(Step("Q", q, "", "Qs Qa, for slender elements; it multiplies Fy", "E7"))
    elif edition.tee_torsion_by_stress and p.shape in ("tee", "double_angle"):
        fcrz = grade.g * p.j / (p.area * _polar(p))
        fcr = min(
            critical_stress(grade.fy, fex), _coupled(critical_stress(grade.fy, fey), fcrz, 1 - p.yo**2 / _polar(p))
        )
        steps[-1] = Step("Fcrz", fcrz, "stress", "G J / (Ag ro²), combined with Fcry", "Eq. E4-2")
    steps.append(Step("Fcr", fcr, "stress", "0.658^(Fy/Fe) Fy" if grade.fy <= 2.25 * fe else "0.877 Fe", "E3"))
    if area < p.area:
        clause = "E7"
        steps.append(Step("Ae", area, "section_area", "effective area of slender elements", "E7"))
    return Strength(fcr * area, title, clause, tuple(steps))


def critical_stress(fy: float, fe: float) -> float:
    """Eqs. E3-2 and E3-3."""
    return 0.658 ** (fy / fe) * fy if fy / fe <= 2.25 else 0.877 * fe


def _slenderness(p: Profile, lengths: Buckling) -> tuple[float, float, list[Step]]:
    about_x, about_y = max(lengths.x, SHORTEST) / p.rx, max(lengths.y, SHORTEST) / p.ry
    steps = [
        Step(f"Lc{name}/r{name}", ratio, "", "effective length over radius of gyration", "E2")
        for name, ratio in zip(p.axes, (about_x, about_y), strict=True)
    ]
    if p.shape == "double_angle":
        piece = 0.75 * max(about_x, about_y) if lengths.connectors is None else lengths.connectors / p.r_piece
        if piece > 40:
            about_y = max(math.hypot(about_y, 0.5 * piece), piece)
            steps.append(
                Step("(Lc/r)m", about_y, "", f"with welded or pretensioned connectors at a/ri = {piece:.0f}", "E6")
            )
    elif lengths.by_one_leg:
        ratio = lengths.y / math.sqrt(min(p.section.i22, p.section.i33) / p.area)
        about_y = max(about_y, 72 + 0.75 * ratio if ratio <= 80 else 32 + 1.25 * ratio)
        steps.append(Step("Lc/r", about_y, "", "connected through its longer leg, and at least L/rz", "E5(a)"))
    return about_x, about_y, steps


def _polar(p: Profile) -> float:
    """ro², about the shear centre."""
    return p.xo**2 + p.yo**2 + (p.ix + p.iy) / p.area


def _coupled(flexural: float, torsional: float, h: float) -> float:
    """Eq. E4-3, arranged so that it stays exact when one stress dwarfs the other."""
    total = flexural + torsional
    return 2 * flexural * torsional / (total + math.sqrt(max(total**2 - 4 * flexural * torsional * h, 0.0)))


def _twisting(p: Profile, grade: Grade, edition: Edition, lengths: Buckling, fex: float, fey: float) -> float:
    """Fe by E4; infinite where that section does not apply."""
    if p.shape in CLOSED or (p.shape == "I" and p.rolled and lengths.z <= lengths.y):
        return math.inf
    if p.shape == "angle" and p.leg_slenderness <= (edition.angle_torsion_above or 0.71 * grade.root):
        return math.inf
    ro2 = _polar(p)
    warping = 0.0 if p.shape in ("tee", "double_angle") else p.cw / max(lengths.y, lengths.z, SHORTEST) ** 2
    fez = (math.pi**2 * grade.e * warping + grade.g * p.j) / (p.area * ro2)
    if p.shape == "angle":  # the lowest root of Eq. E4-4
        coupling = np.array([[1, 0, p.yo], [0, 1, p.xo], [p.yo, p.xo, ro2]])
        scale = np.array([fey, fex, max(fez, 1.0) * ro2]) ** -0.5
        return float(1 / np.linalg.eigvalsh(coupling * np.outer(scale, scale))[-1])
    return max(_coupled(fex if p.xo else fey, fez, 1 - (p.xo**2 + p.yo**2) / ro2), 1.0)


def _plates(p: Profile) -> list[_Plate]:
    s = p.section
    flange = "flange" if p.rolled else "welded flange"
    if s.shape == "I":
        width, thickness = bottom_flange(s)
        return [
            _Plate(flange, s.width / 2, s.tf, 2),
            _Plate(flange, width / 2, thickness, 2),
            _Plate("web", p.h, s.tw, 1),
        ]
    if s.shape == "channel":
        return [_Plate("flange", s.width, s.tf, 2), _Plate("web", p.h, s.tw, 1)]
    if s.shape == "tee":
        return [_Plate("flange", s.width / 2, s.tf, 2), _Plate("stem", s.depth, s.tw, 1)]
    if s.shape == "box":
        kind = "wall" if p.rolled else "web"
        return [_Plate(kind, p.b, s.tf, 2), _Plate(kind, p.h, s.tw, 2)]
    count = {"angle": 1, "double_angle": 2}.get(s.shape)
    return [_Plate("leg", s.width, s.tf, count), _Plate("leg", s.depth, s.tw, count)] if count else []


def _root(p: Profile, grade: Grade, plate: _Plate) -> float:
    return grade.root * (math.sqrt(p.kc) if plate.kind == "welded flange" else 1.0)


def pipe_slenderness(p: Profile, grade: Grade) -> float:
    """D/t over E/Fy."""
    ratio = p.section.depth / p.section.tw / grade.root**2
    if ratio >= 0.45:
        raise OutOfScope(f"Section {p.section.name} has D/t above 0.45 E/Fy, which AISC 360 does not cover.")
    return ratio


def _pipe_share(p: Profile, grade: Grade) -> float:
    """Eq. E7-7."""
    ratio = pipe_slenderness(p, grade)
    return 1.0 if ratio <= 0.11 else min(0.038 / ratio + 2 / 3, 1.0)


def _effective_area(p: Profile, grade: Grade, fcr: float) -> float:
    if p.shape == "pipe":
        return _pipe_share(p, grade) * p.area
    area = p.area
    for plate in _plates(p):
        limit, c1, c2 = _PLATES[plate.kind]
        slenderness, lambda_r = plate.width / plate.thickness, limit * _root(p, grade, plate)
        if slenderness > lambda_r * math.sqrt(grade.fy / fcr):
            root = c2 * lambda_r / slenderness * math.sqrt(grade.fy / fcr)  # √(Fel/Fcr)
            area -= plate.number * plate.width * plate.thickness * max(1 - (1 - c1 * root) * root, 0.0)  # Eq. E7-3
    return area


def _q(p: Profile, grade: Grade, fcr: float) -> float:
    if p.shape == "pipe":
        return _pipe_share(p, grade)
    qs, area = 1.0, p.area
    for plate in _plates(p):
        slenderness, limit = plate.width / plate.thickness, _PLATES[plate.kind][0]
        if plate.kind in _QS:
            a, b, elastic, c = _QS[plate.kind]
            ratio = slenderness / _root(p, grade, plate)
            qs = min(qs, 1.0 if ratio <= limit else a - b * ratio if ratio <= elastic else c / ratio**2)
        else:
            root = grade.root if plate.kind == "wall" else math.sqrt(grade.e / fcr)
            if slenderness >= limit * root:
                lost = plate.width - effective_width(plate.width, plate.thickness, root, plate.kind == "wall")
                area -= plate.number * lost * plate.thickness
    return qs * area / p.area


def effective_width(width: float, thickness: float, root: float, hss: bool) -> float:
    """Of a stiffened element at a stress f, where `root` is √(E/f): Eqs. F7-4 and F7-5, and E7.2 before 2016."""
    return min(1.92 * thickness * root * (1 - (0.38 if hss else 0.34) * thickness / width * root), width)
