"""Telling members from the other things that are exported as beams and columns, by their size."""

import numpy as np

from bridge.topology.nearby import norm
from importers.ifc.physical.bars import Bar
from importers.ifc.physical.solids import Solid, mesh_of

SMALL = "small fittings"
PLATES = "plates"
SHEETING = "sheeting"

WIRE = 5e-5  # m2
LIGHT = 0.01  # m2
SHORTEST_LIGHT = 0.25  # under this length a light part is a cleat, a stud or a packer
THICKEST_PLATE = 0.04
THINNEST = {"concrete": 0.075, "timber": 0.03}
WIDE = 0.55  # a floor plank or a sheet
TALL = 1.8  # a wall panel


def is_tiny(solids: list[Solid]) -> bool:
    """A quick test that spares the measuring of most small parts."""
    if any(solid.extrusion and norm(solid.extrusion.vector) >= SHORTEST_LIGHT for solid in solids):
        return False
    return bool(norm(np.ptp(mesh_of(solids).starts, axis=0)) < SHORTEST_LIGHT)


def fitting(bars: list[Bar], kind: str) -> str:
    """What a part is if it is too small or too thin to be a member, or else ''. `kind` is its material's, if known."""
    bar, length = max(bars, key=lambda bar: bar.length), sum(bar.length for bar in bars)
    section = bar.section
    thin = min(section.depth, section.width)
    if section.area < WIRE or (length < SHORTEST_LIGHT and section.area < LIGHT) or thin < THINNEST.get(kind, 0.0):
        return "" if _is_wide(bar) and thin > THICKEST_PLATE else SMALL
    if _is_wide(bar) and section.area < 0.003 * bar.size:
        return SHEETING
    flat = thin <= THICKEST_PLATE and bar.size > 2.5 * thin and section.area > 0.6 * thin * bar.size
    slender = length > max(1.0, 10 * bar.size)
    joist_or_strap = slender and (kind != "steel" or bar.role == "brace")
    return PLATES if flat and not joist_or_strap else ""


def is_panel(bar: Bar) -> bool:
    """Tekla exports precast walls and floor planks as beams."""
    thin = min(bar.section.depth, bar.section.width)
    filled = bar.size > 5 * thin and bar.section.area > 0.3 * thin * bar.size
    return filled and (bar.size > TALL or _is_wide(bar))


def _is_wide(bar: Bar) -> bool:
    section = bar.section
    lying = (abs(bar.two[2]) > 0.7) == (section.depth < section.width)
    return lying and bar.size > WIDE and bar.role == "beam"
