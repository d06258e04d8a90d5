"""What slabs and walls share, whether they come from the analysis view or from solids."""

from typing import Literal

import shapely

from bridge.model import AreaSection, Model
from bridge.model.geometry import Array
from importers.ifc.placements import moved

WALL_LEAN = 0.26  # the sine of 15 degrees


def role_in(plane: Array) -> Literal["slab", "wall"]:
    """Of an area in the xy plane of a frame."""
    return "wall" if abs(plane[2, 2]) < WALL_LEAN else "slab"


def corners_in(plane: Array, ring: shapely.Geometry) -> Array:
    """The corners of a ring that is drawn in the xy plane of a frame."""
    return moved(plane, shapely.get_coordinates(shapely.force_3d(ring), include_z=True)[:-1])


def add_section(model: Model, material: str, thickness: float, membrane: str = "") -> str:
    """The name of the section, which is a shell unless `membrane` gives a word to end that name with."""
    name = f"{material} {round(thickness * 1000, 2):g} mm" + (membrane and f" {membrane}")
    model.area_sections.setdefault(name, AreaSection(name, material, thickness, "membrane" if membrane else "shell"))
    return name
