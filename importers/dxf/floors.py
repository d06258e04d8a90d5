"""Floors that a drawing only implies, and the way a deck spans."""

import math

import numpy as np
import shapely

from bridge.model.geometry import Array
from bridge.topology.planes import polygons_of

FILLED = "filled floors"  # stands in for the layer of slabs that are not drawn
BRIDGED = 0.4  # half the widest gap between framing lines that still encloses a floor
SPUR = 0.05  # half the width of what is left around a beam that sticks out of a floor


def enclosed_floors(framing: list[shapely.Geometry]) -> list[shapely.Polygon]:
    """The outlines of all that beams, walls and columns enclose in plan."""
    grown = shapely.union_all(shapely.buffer(framing, BRIDGED, cap_style="square", join_style="mitre"))
    whole = shapely.union_all([shapely.Polygon(part.exterior) for part in polygons_of(grown) if part.interiors])
    floors = whole.buffer(-BRIDGED - SPUR, join_style="mitre").buffer(SPUR, join_style="mitre")
    return [shapely.orient_polygons(floor.simplify(SPUR)) for floor in polygons_of(floors, 1.0)]


def span_angle(deck: shapely.Geometry, beams: Array, given: float | None) -> float:
    """The direction in which a deck spans: as given in degrees, or else across most of the beams under it."""
    if given is not None or not len(beams):
        return math.radians(given or 0.0)
    lengths = shapely.length(shapely.intersection(shapely.linestrings(beams), deck.buffer(SPUR)))
    spans = beams[:, 1] - beams[:, 0]
    directions = np.arctan2(spans[:, 1], spans[:, 0])
    degrees = np.degrees(directions).round().astype(int) % 180
    main = directions[degrees == np.bincount(degrees, lengths).argmax()]
    return float((main[0] + math.pi / 2) % math.pi) if len(main) else 0.0
