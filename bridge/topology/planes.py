"""An area as a polygon in its own plane."""

from collections.abc import Iterable
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import ArrayLike

from bridge.model.geometry import Array, Mask, line_axes, polygon_normal
from bridge.topology.nearby import norm


class Plane:
    """An outline less its openings. Local coordinates are two in the plane, then the distance from it."""

    def __init__(self, corners: Array, openings: Iterable[ArrayLike] = ()) -> None:
        self.corners = corners
        self.openings = [np.asarray(opening, dtype=float) for opening in openings]
        self.centre = (corners.min(axis=0) + corners.max(axis=0)) / 2
        self.radius = float(norm(corners - self.centre).max())
        self.origin = corners.mean(axis=0)

    @cached_property
    def axes(self) -> Array:
        normal = polygon_normal(self.corners)
        return line_axes((0, 0, 0), normal if normal.any() else (0, 0, 1))[[1, 2, 0]]

    @cached_property
    def shape(self) -> shapely.Geometry:
        holes = [self.local(opening)[:, :2] for opening in self.openings]
        return filled(self.local(self.corners)[:, :2], holes)

    def local(self, points: Array) -> Array:
        return (points - self.origin) @ self.axes.T

    def world(self, flat: Array) -> Array:
        return self.origin + flat @ self.axes[:2]

    def holds(self, points: Array, tolerance: float) -> Mask:
        """Which of the points lie in the area or on its edge."""
        local = self.local(points)
        held = np.abs(local[:, 2]) <= tolerance
        if held.any():
            held[held] = shapely.dwithin(self.shape, shapely.points(local[held, :2]), tolerance)
        return held

    def nearest(self, points: Array) -> Array:
        """The place in the area that is nearest to each point."""
        if self.shape.is_empty:
            return np.full_like(points, np.inf)
        lines = shapely.shortest_line(self.shape, shapely.points(self.local(points)[:, :2]))
        return self.world(shapely.get_coordinates(lines)[::2])


def filled(outline: ArrayLike, holes: Iterable[ArrayLike] = ()) -> shapely.Geometry:
    """A valid polygon, or several, from outlines that may touch or cross themselves and each other."""
    corners = np.asarray(outline, dtype=float)
    if len(corners) < 3:
        return shapely.Polygon()
    shape = shapely.polygons(corners)
    if not shape.is_valid:
        shape = shapely.union_all(polygons_of(shapely.make_valid(shape)))
    for hole in holes:
        shape = shape.difference(filled(hole))
    return shape


def polygons_of(shape: shapely.Geometry, least_area: float = 0.0) -> list[shapely.Polygon]:
    """The polygons in any shape, without its stray lines and points."""
    parts = [shape] if isinstance(shape, shapely.Polygon) else shapely.get_parts(shapely.get_parts(shape))
    return [part for part in parts if isinstance(part, shapely.Polygon) and part.area > least_area]


def flat_rings(shape: shapely.Polygon, z: float) -> list[Array]:
    """The outline and then the holes, at a level."""
    return [np.insert(np.array(ring.coords)[:-1], 2, z, axis=1) for ring in (shape.exterior, *shape.interiors)]
