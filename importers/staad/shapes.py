"""Cross-sections as STAAD.Pro works them out. Its shear areas are not those of CSI."""

import math
import re

from msgspec.structs import replace

from bridge.model import Section
from bridge.model.properties import Shape
from bridge.sections import Rolling, doubled, find, from_dimensions, rolled
from bridge.sections.catalogue import table
from bridge.sections.principal import on_principal_axes

SOLID_SHEAR = 0.85
PIPE_SHEAR = 0.56
TUBE_NAME = re.compile(r"TUB\d+(\.\d)?")
_INCH_ANGLE = re.compile(r"L\d{5,8}")  # L50505 has 5 in legs in the American table, but not in a metric one

# A tube's name drops the fraction of its wall. A 2 or a 3 could stand for several standard walls.
_WALLS = {4: 4.0, 5: 5.0, 6: 6.3, 8: 8.0, 10: 10.0, 12: 12.5, 16: 16.0, 20: 20.0}


def with_shear_areas(s: Section) -> Section:
    """The rules that give the AY and AZ of STAAD's printed property tables."""
    web, flange = s.depth * s.tw, s.width * (s.tf or s.tw)
    bottom = (s.width_bottom or s.width) * (s.tf_bottom or s.tf)
    as2, as3 = {
        "I": (web, 2 / 3 * (flange + bottom)),
        "channel": (web, 4 / 3 * flange),
        "double_channel": (2 * web, 8 / 3 * flange),
        "tee": (0.9 * web, 2 / 3 * flange),
        "angle": (2 / 3 * web, 2 / 3 * flange),
        "double_angle": (4 / 3 * web, 4 / 3 * flange),
        "box": (2 * web, 2 * flange),
        "pipe": (PIPE_SHEAR * s.area, PIPE_SHEAR * s.area),
    }.get(s.shape, (SOLID_SHEAR * s.area, SOLID_SHEAR * s.area))
    return replace(s, as2=as2, as3=as3)


def built(name: str, shape: Shape, **sizes: float) -> Section:
    """A section from its dimensions, with sharp corners."""
    return with_shear_areas(from_dimensions(name, shape, rolling=Rolling(), **sizes))


def single_angle(section: Section, reverse: bool = False) -> Section:
    """STAAD bends an angle about its principal axes: z is the weak one, or the strong one if it is reversed."""
    strong = on_principal_axes(section)[0]
    return strong if reverse else replace(strong, i33=strong.i22, i22=strong.i33)


def from_table(form: str, name: str, gap: float, metric: bool) -> Section | None:
    """A catalogue shape: as it is (ST), reversed (RA), doubled (D, LD, SD) or cut into a tee (T)."""
    if metric and form == "ST" and TUBE_NAME.fullmatch(name):
        return _tube(name)
    if metric and _INCH_ANGLE.fullmatch(name):
        return None
    spelling = (not metric and _whole_weight(name)) or name
    section, shape = find(spelling), rolled(spelling)
    if section is None:
        return None
    if form in ("ST", "RA"):
        section = with_shear_areas(section)
        return single_angle(section, form == "RA") if section.shape == "angle" else section
    if shape and section.shape == {"D": "channel", "LD": "angle", "SD": "angle"}.get(form):
        return with_shear_areas(doubled(shape, gap, short_legs_together=form == "SD").section)
    if form == "T" and section.shape == "I":
        return with_shear_areas(_half(section))
    return None


def _whole_weight(name: str) -> str:
    """The American tables drop the fraction of a weight: C15X33 is C15X33.9."""
    fuller = [own for own in table("aisc") if own.startswith(f"{name}.")] if name not in table("aisc") else []
    return fuller[0] if len(fuller) == 1 else ""


def _tube(name: str) -> Section | None:
    """The European and British tables run a tube's millimetres together: TUB120806 is 120 x 80 x 6.3.

    The corner radii, of 1 and 1.25 walls, are those that give the weights in STAAD's outputs.
    """
    digits, _, decimal = name.removeprefix("TUB").partition(".")
    readings = [
        (depth, width, float(f"{wall}.{decimal}") if decimal else _WALLS.get(int(wall)))
        for first in (2, 3)
        for second in (2, 3)
        if (wall := digits[first + second :]) and wall[0] != "0" and digits[first] != "0"
        if (depth := int(digits[:first])) >= (width := int(digits[first : first + second])) >= depth / 3
        if int(wall) <= width / 5
    ]
    if len(readings) != 1 or not (thickness := readings[0][2]):
        return None
    listed = find(f"RHS{readings[0][0]}X{readings[0][1]}X{thickness:g}")
    if listed is None:
        return None
    corners = Rolling(listed.tw, 1.25 * listed.tw)
    own = from_dimensions(name, "box", depth=listed.depth, width=listed.width, tw=listed.tw, rolling=corners)
    return with_shear_areas(replace(own, catalogue=listed.catalogue))


def _half(whole: Section) -> Section:
    match = re.fullmatch(r"([WMS])([\d.]+)X([\d.]+)", whole.catalogue)
    if match and (tee := find(f"{match[1]}T{float(match[2]) / 2:g}X{float(match[3]) / 2:g}")):
        return tee
    tee = from_dimensions(whole.name, "tee", depth=whole.depth / 2, width=whole.width, tf=whole.tf, tw=whole.tw)
    return replace(tee, area=whole.area / 2, i22=whole.i22 / 2, j=whole.j / 2)


def prismatic(name: str, sizes: dict[str, float], given: dict[str, float]) -> Section:
    """A PRISMATIC line. `given` holds the properties that were typed, which overrule those of the `sizes`."""
    depth, width = sizes.get("depth", 0.0), sizes.get("width", 0.0)
    stem, foot = sizes.get("stem", 0.0), sizes.get("foot", 0.0)
    if not depth:
        section = Section(name, "general" if given else "unknown")
    elif not width:
        section = built(name, "circle", depth=depth)
    elif stem and foot:
        section = built(name, "tee", depth=depth, width=width, tf=depth - stem, tw=foot)
    elif foot:
        section = _trapezoid(name, depth, width, foot)
    else:
        section = built(name, "rectangle", depth=depth, width=width)
    if depth and not math.isclose(given.get("area", section.area), section.area, rel_tol=0.01):
        shear = SOLID_SHEAR * given["area"]
        section = replace(section, shape="general", as2=shear, as3=shear)
    return replace(section, **given)


def _trapezoid(name: str, depth: float, top: float, foot: float) -> Section:
    mean = built(name, "rectangle", depth=depth, width=(top + foot) / 2)
    i33 = depth**3 * (top**2 + 4 * top * foot + foot**2) / (36 * (top + foot))
    i22 = depth * (top + foot) * (top**2 + foot**2) / 48
    return replace(mean, shape="general", i33=i33, i22=i22, width=max(top, foot))
