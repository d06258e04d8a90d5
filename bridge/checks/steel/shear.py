"""Shear and torsion: Chapter G and H3. Webs have no stiffeners."""

import math

from bridge.checks.steel.profile import Profile
from bridge.checks.steel.specification import Edition, Grade, Strength
from bridge.model import Step
from bridge.sections.shapes import bottom_flange


def shear(p: Profile, grade: Grade, edition: Edition, along_2: bool = True) -> Strength:
    s = p.section
    legs, boxes, pipes, weak = edition.shear_clauses
    if s.shape == "pipe":  # Eq. G5-2b alone, which holds for any length
        fcr = min(0.78 * grade.e / (s.depth / s.tw) ** 1.5, 0.6 * grade.fy)
        return Strength(fcr * p.area / 2, "shear", pipes, (Step("Fcr", fcr, "stress", "Vn = Fcr Ag / 2"),))
    if s.shape in ("rectangle", "circle"):
        return _web(grade, p.area / 1.5, 1.0, "H3.3")
    if s.shape == "box":
        flat, t = (p.h, s.tw) if along_2 else (p.b, s.tf)
        flat = max(flat, t)
        return _web(grade, 2 * flat * t, _cv2(flat / t, 5.0, grade), boxes)
    if s.shape in ("I", "channel") and along_2:
        ratio = p.h / s.tw
        if s.shape == "I" and p.rolled and ratio <= 2.24 * grade.root:
            return _web(grade, s.depth * s.tw, 1.0, "G2.1(a)")._replace(phi=1.0, omega=1.5)
        cv1 = min(1.10 * math.sqrt(edition.web_kv) * grade.root / ratio, 1.0)
        cv = cv1 if edition.web_post_buckling else _cv2(ratio, edition.web_kv, grade)
        return _web(grade, s.depth * s.tw, cv, "G2.1(b)")
    plates = [(s.depth, s.tw) if along_2 else (s.width, s.tf)]
    plates += [bottom_flange(s)] if s.shape in ("I", "channel", "double_angle") and not along_2 else []
    plates *= 2 if s.shape == "double_angle" and along_2 else 1
    outstand = 0.5 if s.shape in ("I", "tee") and not along_2 else 1.0
    cv = _cv2(outstand * max(b / t for b, t in plates), 1.2, grade)
    return _web(grade, sum(b * t for b, t in plates), cv, legs if along_2 or "angle" in s.shape else weak)


def torsion(p: Profile, grade: Grade) -> Strength:
    """For an open section this is St Venant's shear stress alone."""
    s, fcr, clause = p.section, 0.6 * grade.fy, "H3.1"
    if s.shape == "pipe":
        constant = math.pi * (s.depth - s.tw) ** 2 * s.tw / 2
        fcr = min(0.60 * grade.e / (s.depth / s.tw) ** 1.5, fcr)
    elif s.shape == "box":
        t, ratio = min(s.tf, s.tw), max(p.h / s.tw, p.b / s.tf)
        constant = 2 * (s.width - s.tw) * (s.depth - s.tf) * t - 4.5 * (4 - math.pi) * t**3
        if ratio > 3.07 * grade.root:
            fcr = 0.458 * math.pi**2 * grade.e / ratio**2
        elif ratio > 2.45 * grade.root:
            fcr *= 2.45 * grade.root / ratio
    else:
        thickest = {"circle": s.depth / 2, "rectangle": min(s.depth, s.width)}.get(s.shape)
        constant, clause = p.j / (thickest or max(s.tf, s.tw, s.tf_bottom)), "H3.3"
    steps = (Step("C", constant, "section_modulus"), Step("Fcr", fcr, "stress", "Tn = Fcr C"))
    return Strength(fcr * constant, "torsion", clause, steps)


def _web(grade: Grade, area: float, cv: float, clause: str) -> Strength:
    steps = (Step("Aw", area, "section_area"), Step("Cv", cv, "", "Vn = 0.6 Fy Aw Cv"))
    return Strength(0.6 * grade.fy * area * cv, "shear", clause, steps)


def _cv2(ratio: float, kv: float, grade: Grade) -> float:
    """Eqs. G2-9 to G2-11."""
    root = math.sqrt(kv) * grade.root
    return 1.0 if ratio <= 1.10 * root else 1.10 * root / ratio if ratio <= 1.37 * root else 1.51 * (root / ratio) ** 2
