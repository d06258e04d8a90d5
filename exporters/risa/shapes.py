"""Hot-rolled shapes: their names in RISA's database, and their rows in the file's own list."""

import math
from fractions import Fraction

from bridge.conventions.risa import OUTLINES
from bridge.model import Section
from bridge.model.units import INCH
from bridge.sections import rolled
from exporters.risa.text import Field

DESIGN_LISTS = {"I": "Wide Flange", "box": "Tube", "pipe": "Pipe", "rectangle": "RECT"}
_KINDS = {shape: code for code, shape in OUTLINES.items()}
_DATABASE, _LAST_FIELD = 5, 1.05  # as in a real file's own shapes
_SAME = 0.01  # a section further than this from its catalogue shape has been edited


def database_name(section: Section) -> str:
    """RISA gives a tube's wall in sixteenths, and a standard pipe as PIPE_2.0. '' if it is not a catalogue shape."""
    shape = rolled(section.catalogue) if section.catalogue else None
    if (
        shape is None
        or shape.piece
        or shape.family == "L"
        or (shape.standard != "AISC" and section.shape not in _KINDS)
    ):
        return ""
    keys = ("area", "i33", "i22")
    if not all(math.isclose(getattr(section, key), getattr(shape.section, key), rel_tol=_SAME) for key in keys):
        return ""
    if shape.family == "HSS":
        sizes = (section.depth / INCH, section.width / INCH, round(16 * shape.thickness / INCH))
        return "HSS" + "X".join(f"{size:.4g}" for size in sizes) + "_A1085" * ("1085" in shape.name)
    if shape.family == "PIPE" and shape.name.endswith("STD"):
        return f"PIPE_{float(sum(map(Fraction, shape.name[4:-3].split('-'))))}"
    return shape.name


def shape_fields(section: Section) -> list[Field]:
    """Fields 2 to 28; none for a kind of shape that no real file lists."""
    kind = section.shape
    d, tw, b, tf = (size / INCH for size in (section.depth, section.tw, section.width, section.tf))
    uneven = section.width_bottom or section.tf_bottom or (kind == "box" and not math.isclose(tf or tw, tw))
    if kind not in _KINDS or uneven or not d or (kind != "rectangle" and not tw) or (kind == "I" and not tf):
        return []
    i33, i22, j = (value / INCH**4 for value in (section.i33, section.i22, section.j))
    radius, extras = 0.0, [0.0] * 12
    if kind == "I":
        moduli, radius, extras = _flanged(section, d, tw, b, tf)
    elif kind == "pipe":
        moduli, b = ((d**3 - (d - 2 * tw) ** 3) / 6,) * 2, 0.0
    else:
        high, wide = (d - 2 * tw, b - 2 * tw) if kind == "box" else (0.0, 0.0)
        moduli = ((b * d**2 - wide * high**2) / 4, (d * b**2 - high * wide**2) / 4)
    listed = _tabulated(section)
    z33, z22 = (listed.get(key, own * INCH**3) / INCH**3 for key, own in zip(("Zx", "Zy"), moduli, strict=True))
    sizes = (section.area / INCH**2, d, tw, b, tf * (kind == "I"), radius)
    return [_DATABASE, _KINDS[kind], 1, *sizes, i33, i22, z33, z22, j, *extras, _LAST_FIELD]


def _tabulated(section: Section) -> dict[str, float]:
    shape = rolled(section.catalogue) if database_name(section) else None
    return shape.tabulated if shape else {}


def _flanged(
    section: Section, d: float, tw: float, b: float, tf: float
) -> tuple[tuple[float, float], float, list[float]]:
    """The plastic moduli, rT, and Cw to the detailing k, by the formulas of AISC Design Guide 9, in inches."""
    web, apart, listed = d - 2 * tf, d - tf, _tabulated(section)
    z33, z22 = b * tf * apart + tw * web**2 / 4, tf * b**2 / 2 + web * tw**2 / 4
    radius = b / math.sqrt(12 * (1 + web * tw / (6 * b * tf)))
    cw = listed.get("Cw", section.i22 * (apart * INCH) ** 2 / 4) / INCH**6
    k = listed.get("k", tf * INCH) / INCH
    warping = [cw, apart * b / 4, apart * b**2 * tf / 16, apart * tf * (b - tw) / 4, z33 / 2]
    return (z33, z22), radius, [*warping, k, tw / 2 + k - tf, 0.0, k, 0.0, 0.0, 0.0]
