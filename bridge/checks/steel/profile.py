"""A section's design properties: AISC's tabulated figures, or those of its outline. x is axis 3, and y axis 2."""

import math
from dataclasses import dataclass

import numpy as np
from msgspec.structs import replace

from bridge.checks.steel.specification import OutOfScope
from bridge.model import Section
from bridge.sections import Rolled, polygons, rolled
from bridge.sections.principal import on_principal_axes
from bridge.sections.shapes import PLATES, ROUND, bottom_flange, dimension_fault, rings

SHAPES = ("I", "channel", "tee", "angle", "double_angle", "box", "pipe", "rectangle", "circle")
HOLLOW = ("box", "pipe")
CLOSED = (*HOLLOW, "rectangle", "circle")  # too stiff in twist for warping or torsional buckling to matter
_SAME_SIZE = 0.03
_MOST_SHAPE_FACTOR = 2.4  # Z/S; it binds where the model gives less inertia than the outline has
_MOST_ADDED = 1.15  # fillets add less than this to the properties of plates


@dataclass(eq=False)
class Profile:
    """For a single angle, x and y are its major and minor principal axes, and `turn` leads from axis 3 to x.

    s_top, s_bottom  elastic moduli to the +2 and -2 faces.
    h, b             the flat depth of a web, and the flat width of a box's flange.
    xo, yo           from the centroid to the shear centre.
    plastic_level    the height of the plastic neutral axis above the -2 face.
    s_toe            a single angle's elastic modulus to its toes, about the minor axis.
    r_piece          the least radius of gyration of one angle of a pair.
    radii            the radii of gyration as tabulated, on which AISC's strengths are based.
    """

    section: Section
    rolled: bool
    area: float
    ix: float
    iy: float
    j: float
    zx: float
    zy: float
    s_top: float
    s_bottom: float
    sy: float
    plastic_level: float = 0.0
    h: float = 0.0
    b: float = 0.0
    ho: float = 0.0
    cw: float = 0.0
    rts: float = 0.0
    xo: float = 0.0
    yo: float = 0.0
    turn: float = 0.0
    beta_w: float = 0.0
    s_toe: float = 0.0
    r_piece: float = 0.0
    radii: tuple[float, float] = (0.0, 0.0)

    @property
    def shape(self) -> str:
        return self.section.shape

    @property
    def axes(self) -> tuple[str, str]:
        """What the working calls x and y."""
        return ("w", "z") if self.shape == "angle" else ("33", "22")

    @property
    def sx(self) -> float:
        return min(self.s_top, self.s_bottom)

    @property
    def rx(self) -> float:
        return self.radii[0] or math.sqrt(self.ix / self.area)

    @property
    def ry(self) -> float:
        return self.radii[1] or math.sqrt(self.iy / self.area)

    @property
    def kc(self) -> float:
        """Table B4.1, note a."""
        return min(max(4 / math.sqrt(self.h / self.section.tw), 0.35), 0.76)

    @property
    def equal_flanges(self) -> bool:
        return bottom_flange(self.section) == (self.section.width, self.section.tf)

    @property
    def leg_slenderness(self) -> float:
        return max(self.section.depth / self.section.tw, self.section.width / self.section.tf)


def profile_of(s: Section) -> Profile:
    if s.shape not in SHAPES or dimension_fault(s) or not (s.area > 0 and s.i33 > 0 and s.i22 > 0 and s.j >= 0):
        what = "is a double channel" if s.shape == "double_channel" else "has no standard shape with dimensions"
        raise OutOfScope(
            f"Section {s.name} {what}. Give a catalogue name or dimensions under [sections], or check it by hand."
        )
    s = _with_design_wall(s)
    listed = _listed(s)
    if s.shape == "angle" and (along_legs := _along_its_legs(s)):
        p = profile_of(along_legs)
        p.turn = 0.0 if s.i33 > s.i22 else math.pi / 2
        return p
    _require_own_properties(s, listed)
    p = _round(s, listed) if s.shape in ROUND else _outlined(s, listed)
    own = listed.tabulated if listed else {}
    if listed and own and s.shape != "angle":
        # Inertias that the model has lowered lower the moduli too.
        x, y = min(s.i33 / listed.section.i33, 1.0), min(s.i22 / listed.section.i22, 1.0)
        x, y = (1.0 if share > 1 - _SAME_SIZE else share for share in (x, y))
        p.zx, p.zy, p.s_bottom, p.sy = x * own["Zx"], y * own["Zy"], x * own["Sx"], y * own["Sy"]
        p.radii = (own["rx"] * math.sqrt(x), own["ry"] * math.sqrt(y))
        p.s_top = s.i33 / own["y"] if s.shape == "tee" else p.s_bottom
    if s.shape in ("I", "channel"):
        _flanged(p, listed)
    elif s.shape == "box":
        p.h, p.b = (s.depth - 3 * s.tw, s.width - 3 * s.tf) if listed else (s.depth - 2 * s.tf, s.width - 2 * s.tw)
    elif s.shape in ("tee", "double_angle"):
        p.yo = s.i33 / p.s_top - s.tf / 2
    if s.shape in ("angle", "double_angle"):
        _angles(p, listed)
    return p


def _with_design_wall(s: Section) -> Section:
    """B4.2: an HSS or a pipe that a program gives with its nominal wall is designed with 0.93 of it."""
    found = rolled(s.catalogue or s.name)
    if found is None or found.section.shape != s.shape or s.shape not in HOLLOW:
        return s
    nominal = replace(found.section, tw=found.thickness, tf=found.thickness)
    thicker = s.tw > found.section.tw * (1 + _SAME_SIZE) and s.area > found.section.area
    return replace(found.section, name=s.name) if thicker and _same_size(s, nominal) else s


def _along_its_legs(s: Section) -> Section | None:
    """An angle that is given about its principal axes, as STAAD's are, with its inertias turned back."""
    drawn = polygons.moments(rings(s))
    mean, radius = (drawn.i33 + drawn.i22) / 2, math.hypot((drawn.i33 - drawn.i22) / 2, drawn.i23)
    if s.i23 or not math.isclose(min(s.i33, s.i22), mean - radius, rel_tol=_MOST_ADDED - 1):
        return None
    own_mean, scale = (s.i33 + s.i22) / 2, abs(s.i33 - s.i22) / 2 / radius
    half = scale * (drawn.i33 - drawn.i22) / 2
    return replace(s, i33=own_mean + half, i22=own_mean - half, i23=scale * drawn.i23) if scale else None


def _require_own_properties(s: Section, listed: Rolled | None) -> None:
    """Cover plates, a composite slab or a slip of units leave properties that the dimensions do not explain."""
    own = listed.section if listed else polygons.moments(rings(s))
    pairs = [(s.area, own.area), (s.i33, own.i33)] + [(s.i22, own.i22)] * (s.shape != "double_angle")
    if any(given > _MOST_ADDED * drawn for given, drawn in pairs):
        raise OutOfScope(
            f"Section {s.name} has more area or inertia than its dimensions give. "
            "Give a catalogue name or dimensions under [sections], or check it by hand."
        )


def _same_size(s: Section, other: Section) -> bool:
    sizes = ("depth", "tw") if s.shape in ROUND else ("depth", "width", "tf", "tw")
    return all(math.isclose(getattr(s, key), getattr(other, key), rel_tol=_SAME_SIZE) for key in sizes)


def _listed(s: Section) -> Rolled | None:
    found = rolled(s.catalogue or s.name)
    return found if found and found.section.shape == s.shape and _same_size(s, found.section) else None


def _round(s: Section, listed: Rolled | None) -> Profile:
    bore = s.depth - 2 * s.tw if s.shape == "pipe" else 0.0
    z, elastic = (s.depth**3 - bore**3) / 6, 2 * s.i33 / s.depth
    return Profile(s, bool(listed), s.area, s.i33, s.i22, s.j, z, z, elastic, elastic, elastic)


def _outlined(s: Section, listed: Rolled | None) -> Profile:
    outline = rings(s, listed.rolling if listed else PLATES)
    zx, level = polygons.plastic_modulus(outline)
    zy, _ = polygons.plastic_modulus(polygons.quarter_turned(outline))
    left, bottom, right, top = polygons.bounds(polygons.centred(outline))
    elastic = s.i33 / top, s.i33 / -bottom, s.i22 / max(right, -left)
    zx, zy = (min(z, _MOST_SHAPE_FACTOR * modulus) for z, modulus in ((zx, min(elastic[:2])), (zy, elastic[2])))
    return Profile(s, bool(listed), s.area, s.i33, s.i22, s.j, zx, zy, *elastic, level)


def _flanged(p: Profile, listed: Rolled | None) -> None:
    s, own = p.section, listed.tabulated if listed else {}
    width, thickness = bottom_flange(s)
    p.h = s.depth - (2 * own["k"] if own else s.tf + thickness + 2 * (listed.rolling.root if listed else 0.0))
    p.ho = own.get("ho", s.depth - (s.tf + thickness) / 2)
    if s.shape == "I":
        plates = (s.width * s.tf**3 + width * thickness**3 + p.h * s.tw**3) / 3
        if not listed and _MOST_ADDED * s.j > plates > s.j:
            p.j = plates  # as AISC's examples of welded shapes take it
        top, bottom = s.tf * s.width**3, thickness * width**3
        p.cw = s.i22 * p.ho**2 * top * bottom / (top + bottom) ** 2
        p.yo = 0.0 if p.equal_flanges else s.i33 / p.s_top - s.tf / 2 - p.ho * bottom / (top + bottom)
    else:
        b = s.width - s.tw / 2
        flange, web = b * s.tf, p.ho * s.tw
        p.cw = flange * b**2 * p.ho**2 / 12 * (3 * flange + 2 * web) / (6 * flange + web)
        p.xo = own["eo"] + own["x"] if own else 3 * flange * b / (6 * flange + web) + flange * b / (2 * flange + web)
    p.cw = own.get("Cw", p.cw)
    p.rts = own.get("rts", math.sqrt(math.sqrt(s.i22 * p.cw) / p.sx))


def _angles(p: Profile, listed: Rolled | None) -> None:
    s, own = p.section, listed.tabulated if listed else {}
    if s.shape == "double_angle":
        one = listed.piece.section if listed and listed.piece else None
        if one and listed and listed.piece and math.isclose(s.i33, listed.section.i33, rel_tol=_SAME_SIZE):
            p.radii = (listed.piece.tabulated.get("ry" if listed.name.endswith("SLBB") else "rx", 0.0), 0.0)
        p.r_piece = math.sqrt(_principal(one)[1] / one.area) if one else 0.195 * min(s.depth, s.width)
        return
    p.ix, p.iy, p.turn = _principal(s)
    # Points (x3, x2) from the heel, turned to lie along and across the major axis.
    to_principal = np.array([[math.cos(p.turn), -math.sin(p.turn)], [math.sin(p.turn), math.cos(p.turn)]])
    outline = polygons.moments(rings(s))
    centre = np.array([own.get("x", outline.c3), own.get("y", outline.c2)])
    heel, tips = np.array([s.tw / 2, s.tf / 2]), np.array([(s.width, s.tf / 2), (s.tw / 2, s.depth)])
    arms = np.abs((np.array([(0.0, 0.0), *tips]) - centre) @ to_principal)
    extremes, p.s_toe = arms.max(axis=0).tolist(), p.iy / float(arms[1:, 0].max())
    p.sy, p.s_top, p.s_bottom = p.iy / extremes[0], p.ix / extremes[1], p.ix / extremes[1]
    p.xo, p.yo = ((heel - centre) @ to_principal).tolist()
    third = 0.0  # the integral in βw (Commentary F10), along the middle of each leg by Simpson's rule
    for tip, thickness in zip(tips, (s.tf, s.tw), strict=True):
        x, y = ((np.linspace(heel, tip, 3) - centre) @ to_principal).T
        third += math.dist(heel, tip) * thickness * (y * (x**2 + y**2)) @ (1, 4, 1) / 6
    p.beta_w = abs(float(third) / p.ix - 2 * p.yo)
    p.cw = ((s.width - s.tw / 2) ** 3 * s.tf**3 + (s.depth - s.tf / 2) ** 3 * s.tw**3) / 36


def _principal(s: Section) -> tuple[float, float, float]:
    """The major and minor inertias, and the turn from axis 3 towards axis 2 that reaches the major axis."""
    turned, turn = on_principal_axes(replace(s, i23=s.i23 or polygons.moments(rings(s)).i23))
    return turned.i33, turned.i22, abs(turn)
