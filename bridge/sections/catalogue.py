"""The rolled shapes, under our own names. data/NOTICE.txt credits the tables."""

import csv
import math
import re
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from msgspec.structs import replace

from bridge.model import Section
from bridge.model.properties import Shape
from bridge.model.units import INCH
from bridge.sections.shapes import PLATES, Rolling, from_dimensions, shear_areas

MM = 1e-3

_FAMILIES: dict[Shape, str] = {
    "I": "W M S HP IPE IPN HEAA HEA HEB HEM HD UB UC UBP",
    "channel": "C MC UPE UPN PFC",
    "tee": "WT MT ST",
    "angle": "L",
    "box": "HSS SHS RHS CFSHS CFRHS",
    "pipe": "HSS_ROUND PIPE CHS",
}
SHAPES = {family: shape for shape, families in _FAMILIES.items() for family in families.split()}
_INCH_POWERS = {"area": 2, "Zx": 3, "Sx": 3, "Zy": 3, "Sy": 3, "C": 3, "Ix": 4, "Iy": 4, "Iz": 4, "J": 4, "Cw": 6}


@dataclass(frozen=True)
class Rolled:
    """One shape of the catalogue, in metres. Its `section` is shared: copy it before changing it.

    standard   "AISC", or "EN" for European and British shapes.
    family     "W", "HSS", "HSS_ROUND", "PIPE", "L", "2L", "2C", "IPE", "HEA", "UB", "SHS" and so on.
    thickness  the nominal wall of a hollow section or an angle; `section` has the design wall.
    tabulated  AISC's own figures (Zx, rts, Cw ...), under AISC's symbols.
    piece      one half of a double shape.
    """

    name: str
    standard: str
    family: str
    section: Section
    thickness: float = 0.0
    rolling: Rolling = PLATES
    tabulated: dict[str, float] = field(default_factory=dict)
    piece: "Rolled | None" = None


@cache
def table(name: str) -> dict[str, dict[str, str]]:
    """The rows of "aisc" or "european", by shape."""
    with (Path(__file__).parent / "data" / f"{name}.csv").open(encoding="ascii", newline="") as file:
        return {row.pop("name"): row for row in csv.DictReader(file)}


@cache
def listed(name: str) -> Rolled:
    """The shape of a row in either table."""
    return _american(name) if name in table("aisc") else _european(name)


def _american(name: str) -> Rolled:
    row = dict(table("aisc")[name])
    family = row.pop("family")
    del row["weight"]
    own = {key: float(text) * INCH ** _INCH_POWERS.get(key, 1) for key, text in row.items() if text}
    section = Section(name, SHAPES[family], own["area"], own["Ix"], own["Iy"], own["J"], catalogue=name)
    section.depth, section.width = own["d"], own.get("b", own["d"])
    section.tw, section.tf = own["tw"], own.get("tf", 0.0)
    section.as2, section.as3 = shear_areas(section)
    if family == "L":
        section.i23 = -math.sqrt((own["Ix"] - own["Iz"]) * (own["Iy"] - own["Iz"]))
    rolling = Rolling(section.tw, 2 * section.tw) if family == "HSS" else PLATES
    return Rolled(name, "AISC", family, section, own.get("tnom", 0.0), rolling, own)


def _european(name: str) -> Rolled:
    depth, width, tw, tf, root, toe = (float(text) * MM for text in table("european")[name].values())
    family = re.split(r"\d", name)[0]
    taper = {
        "IPN": (0.14, width / 4),
        "UPN": (0.08, width / 2) if depth < 0.301 else (0.05, (width - tw) / 2),  # 8% up to UPN300
    }
    rolling = Rolling(root, toe, *taper.get(family, ()))
    section = from_dimensions(name, SHAPES[family], depth=depth, width=width, tf=tf, tw=tw, rolling=rolling)
    return Rolled(name, "EN", family, replace(section, catalogue=name), tw if family == "L" else 0.0, rolling)


def metric(family: str, *sizes: float) -> Rolled:
    """A hollow section or an angle from the millimetres in its name: depth, width (but for a CHS) and wall."""
    name = family + "X".join(f"{size:g}" for size in sizes)
    if name in table("european"):
        return listed(name)
    depth, width, wall = sizes[0] * MM, sizes[-2] * MM, sizes[-1] * MM
    rolling = PLATES
    if family in ("SHS", "RHS"):  # the corners of EN 10210-2
        rolling = Rolling(wall, 1.5 * wall)
    elif family.startswith("CF"):  # the corners of EN 10219-2
        outer = 2.0 if sizes[-1] <= 6 else 2.5 if sizes[-1] <= 10 else 3.0
        rolling = Rolling((outer - 1) * wall, outer * wall)
    section = from_dimensions(name, SHAPES[family], depth=depth, width=width, tw=wall, rolling=rolling)
    return Rolled(name, "EN", family, replace(section, catalogue=name), wall, rolling)


def full_wall(hss: Rolled) -> Rolled:
    """An HSS to ASTM A1085, whose design wall is its nominal one."""
    name, own, wall = f"{hss.name}_A1085", hss.section, hss.thickness
    rolling = Rolling(wall, 2 * wall) if own.shape == "box" else PLATES
    section = from_dimensions(name, own.shape, depth=own.depth, width=own.width, tw=wall, rolling=rolling)
    return Rolled(name, "AISC", hss.family, replace(section, catalogue=name), wall, rolling)


def doubled(piece: Rolled, gap: float = 0.0, *, short_legs_together: bool = False) -> Rolled:
    """Two angles or channels, back to back."""
    one = piece.section
    back = piece.tabulated.get("y" if short_legs_together else "x")
    if short_legs_together:
        one = replace(one, depth=one.width, width=one.depth, i33=one.i22, i22=one.i33)
    shape: Shape = "double_angle" if one.shape == "angle" else "double_channel"
    legs = "" if shape == "double_channel" or one.depth == one.width else "SLBB" if short_legs_together else "LLBB"
    spacing = f"X{gap / (INCH if piece.standard == 'AISC' else MM):.4g}" if gap else ""
    eighths = {"0.375": "3/8", "0.75": "3/4", "1.5": "1-1/2"} if piece.standard == "AISC" else {}
    name = f"2{piece.name}{spacing[:1]}{eighths.get(spacing[1:], spacing[1:])}{legs}"
    pair = from_dimensions(
        name, shape, depth=one.depth, width=one.width, tf=one.tf, tw=one.tw, gap=gap, rolling=piece.rolling
    )
    pair.area, pair.i33, pair.j, pair.catalogue = 2 * one.area, 2 * one.i33, 2 * one.j, name
    if back:
        pair.i22 = 2 * (one.i22 + one.area * (back + gap / 2) ** 2)
    return Rolled(name, piece.standard, f"2{piece.family}", pair, piece.thickness, piece.rolling, piece=piece)
