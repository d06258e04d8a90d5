"""Flexure of any shape: Chapter F. F7 to F11 are here, and F2 to F6 in flexure_flanged."""

import math

from bridge.checks.steel import flexure_flanged as flanged
from bridge.checks.steel.axial import effective_width, pipe_slenderness
from bridge.checks.steel.flexure_flanged import FLANGE, LATERAL, YIELDING, compactness, girder_factor, lateral
from bridge.checks.steel.profile import Profile
from bridge.checks.steel.specification import Bending, Edition, Grade, Strength, least, transition
from bridge.model import Step


def about_x(p: Profile, grade: Grade, edition: Edition, lb: float, top: bool = True, cb: float = 1.0) -> Bending:
    """With the +2 side in compression if `top`. Only a single angle, whose curve is not linear in it, needs `cb`."""
    if p.shape in ("I", "channel"):
        return flanged.major(p, grade, lb, top)
    if p.shape in ("tee", "double_angle"):
        return Bending(_tee(p, grade, edition, lb, top))
    if p.shape == "angle":
        return Bending(least(_leg_section(p.leg_slenderness, p.sx, grade), _angle_lateral(p, grade, lb, cb)))
    return _symmetric(p, grade, edition, lb, turned=False)


def about_y(p: Profile, grade: Grade, edition: Edition, length: float = 0.0) -> Strength:
    """`length` matters only to a box or bar that is wider than it is deep."""
    if p.shape in ("I", "channel", "tee"):
        return flanged.minor(p, grade)
    if p.shape == "angle":
        return least(_leg_section(0.0, p.sy, grade), _leg_section(p.leg_slenderness, p.s_toe, grade))
    if p.shape == "double_angle":
        return least(_plastic(p.zy, grade, "F9.1"), _leg_section(p.section.width / p.section.tf, p.sy, grade))
    return _symmetric(p, grade, edition, length, turned=True).at(1.0)


def _plastic(z: float, grade: Grade, clause: str) -> Strength:
    return Strength(grade.fy * z, YIELDING, clause, (Step("Z", z, "section_modulus", "Mp = Fy Z"),))


def _symmetric(p: Profile, grade: Grade, edition: Edition, lb: float, turned: bool) -> Bending:
    if p.shape == "box":
        return _box(p, grade, edition, lb, turned)
    if p.shape == "pipe":
        return Bending(_pipe(p, grade))
    s = p.section
    z, modulus, depth, width = (p.zy, p.sy, s.width, s.depth) if turned else (p.zx, p.sx, s.depth, s.width)
    most = (edition.bar_shape_factor if s.shape == "rectangle" else 1.6) * modulus
    section, ratio = _plastic(min(z, most), grade, "F11.1"), lb * depth / width**2 / grade.root**2
    if depth <= width or ratio <= 0.08:
        return Bending(section)
    share = 1.52 - 0.274 * ratio if ratio <= 1.9 else 1.9 / ratio
    return Bending(section, Strength(share * grade.fy * modulus, LATERAL, "F11.2"))


def _box(p: Profile, grade: Grade, edition: Edition, lb: float, turned: bool) -> Bending:
    s, fy, root = p.section, grade.fy, grade.root
    z, modulus, inertia, other = (p.zy, p.sy, p.iy, p.ix) if turned else (p.zx, p.sx, p.ix, p.iy)
    b, tf, h, tw, depth = (p.h, s.tw, p.b, s.tf, s.width) if turned else (p.b, s.tf, p.h, s.tw, s.depth)
    mp, my, found = fy * z, fy * modulus, [_plastic(z, grade, "F7.1")]
    if b / tf > 1.12 * root:
        lambda_r = (1.40 if p.rolled else 1.49) * root
        nominal = transition(b / tf, 1.12 * root, 1.40 * root, mp, my)  # Eq. F7-2
        if b / tf > lambda_r:
            lost, arm = (b - effective_width(b, tf, root, p.rolled)) * tf, (depth - tf) / 2
            shift = lost * arm / (p.area - lost)
            nominal = fy * (inertia - lost * (arm**2 + tf**2 / 12) - (p.area - lost) * shift**2) / (depth / 2 + shift)
        found.append(Strength(nominal, FLANGE, "F7.2", (compactness(b / tf, 1.12 * root, lambda_r),)))
    if h / tw > 2.42 * root:
        nominal = transition(h / tw, 2.42 * root, 5.70 * root, mp, my)  # Eq. F7-6
        if h / tw > 5.70 * root:
            stress = min(fy, 0.9 * grade.e * 4.0 / (b / tf) ** 2)
            nominal = max(girder_factor(2 * h * tw / (b * tf), h / tw, grade), 0.01) * stress * modulus
        found.append(Strength(nominal, "web local buckling", "F7.3", (compactness(h / tw, 2.42 * root, 5.7 * root),)))
    if not (edition.box_buckles_laterally and lb and inertia > 1.001 * other):
        return Bending(least(*found))
    stiffness = grade.e * math.sqrt(other * p.j)  # E ry √(J Ag)
    moments = (mp, 0.7 * my, 2 * stiffness / lb)
    return Bending(least(*found), lateral(lb, 0.13 * stiffness / mp, 2 * stiffness / (0.7 * my), moments, "F7.4"))


def _pipe(p: Profile, grade: Grade) -> Strength:
    ratio, plastic = pipe_slenderness(p, grade), _plastic(p.zx, grade, "F8.1")
    if ratio <= 0.07:
        return plastic
    share = 0.021 / ratio + 1 if ratio <= 0.31 else 0.33 / ratio
    step = compactness(*(value * grade.root**2 for value in (ratio, 0.07, 0.31)))
    return least(plastic, Strength(share * grade.fy * p.sx, "local buckling", "F8.2", (step,)))


def _tee(p: Profile, grade: Grade, edition: Edition, lb: float, top: bool) -> Strength:
    """F9. With `top` the flange is in compression, and the stem in tension."""
    s, my = p.section, grade.fy * p.sx
    legs = s.shape == "double_angle" and edition.inelastic_tees
    mp = min(grade.fy * p.zx, (1.6 if top else 1.5 if legs else 1.0) * my)
    found: list[Strength | None] = [Strength(mp, YIELDING, "F9.1", (Step("My", my, "moment", "Fy S"),))]
    if lb:
        b = (2.3 if top else -2.3) * s.depth / lb * math.sqrt(p.iy / max(p.j, 1e-18))
        mcr = 1.95 * grade.e / lb * math.sqrt(p.iy * p.j) * math.exp(math.asinh(b))  # Eq. F9-10
        if top and edition.inelastic_tees:
            lr = 1.95 * grade.root**2 * math.sqrt(p.iy * (2.36 * s.depth * p.sx / grade.root**2 + p.j)) / p.sx
            found.append(lateral(lb, 1.76 * p.ry * grade.root, lr, (mp, my, mcr), "F9.2"))
        else:
            nominal = _angle_curve(my, mcr) if legs else mcr
            found.append(Strength(nominal, LATERAL, "F9.2", (Step("Mcr", mcr, "moment"),)))
    if s.shape == "double_angle":
        ratio, modulus = (s.width / s.tf, p.s_top) if top else (s.depth / s.tw, p.s_bottom)
        found.append(_leg_section(ratio, modulus, grade))
    else:
        found.append(_tee_flange(p, grade, mp) if top else _tee_stem(p, grade, edition))
    return least(*found)


def _tee_flange(p: Profile, grade: Grade, mp: float) -> Strength | None:
    ratio, lambda_p = p.section.width / 2 / p.section.tf, 0.38 * grade.root
    if ratio <= lambda_p:
        return None
    inelastic = transition(ratio, lambda_p, grade.root, mp, 0.7 * grade.fy * p.s_top)
    nominal = inelastic if ratio <= grade.root else 0.7 * grade.e * p.s_top / ratio**2
    return Strength(nominal, FLANGE, "F9.3", (compactness(ratio, lambda_p, grade.root),))


def _tee_stem(p: Profile, grade: Grade, edition: Edition) -> Strength | None:
    ratio = p.section.depth / p.section.tw / grade.root
    a, b, limit, c = (1.43, 0.515, 1.52, 1.52) if edition.inelastic_tees else (2.55, 1.84, 1.03, 0.69)
    if ratio <= 0.84:
        return None
    share = a - b * ratio if ratio <= limit else c / ratio**2
    step = compactness(ratio * grade.root, 0.84 * grade.root, limit * grade.root)
    return Strength(share * grade.fy * p.sx, "stem local buckling", "F9.4", (step,))


def _leg_section(slenderness: float, modulus: float, grade: Grade) -> Strength:
    """F10.1 and F10.3, with the toe in compression."""
    ratio, my = slenderness / grade.root, grade.fy * modulus
    steps = (Step("S", modulus, "section_modulus", "My = Fy S"),)
    if ratio <= 0.54:
        return Strength(1.5 * my, YIELDING, "F10.1", steps)
    share = min(2.43 - 1.72 * ratio, 1.5) if ratio <= 0.91 else 0.71 / ratio**2
    step = compactness(slenderness, 0.54 * grade.root, 0.91 * grade.root)
    return Strength(share * my, "leg local buckling", "F10.3", (*steps, step))


def _angle_lateral(p: Profile, grade: Grade, lb: float, cb: float) -> Strength | None:
    """Eq. F10-4, with the long leg in compression."""
    if not lb:
        return None
    t = min(p.section.tf, p.section.tw)
    skew = math.exp(math.asinh(-4.4 * p.beta_w * p.ry / (lb * t)))
    mcr = 9 * grade.e * p.area * p.ry * t * min(cb, 1.5) / (8 * lb) * skew
    return Strength(_angle_curve(grade.fy * p.sx, mcr), LATERAL, "F10.2", (Step("Mcr", mcr, "moment"),))


def _angle_curve(my: float, mcr: float) -> float:
    """Eqs. F10-2 and F10-3."""
    return min(1.92 - 1.17 * math.sqrt(my / mcr), 1.5) * my if my <= mcr else (0.92 - 0.17 * mcr / my) * mcr
