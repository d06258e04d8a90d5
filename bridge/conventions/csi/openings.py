"""ETABS's openings, which belong to no area: each is cut from every area in its plane that it overlaps."""

from collections.abc import Iterator

import numpy as np

from bridge.model import Area, Model, Vector
from bridge.model.geometry import area_axes, area_points

_SAME_PLANE = 0.005  # m
_LEAST_CUT = 1e-4  # m²; less is an opening that only touches an area


def cuts(model: Model, openings: list[list[Vector]]) -> Iterator[tuple[Area, list[Vector]]]:
    """Each area, with each opening that cuts it."""
    if not openings:
        return
    import shapely

    lows, highs = (np.array([pick(opening, axis=0) for opening in openings]) for pick in (np.min, np.max))
    for area in model.areas.values():
        points = area_points(model, area)
        near = np.all((lows < points.max(axis=0) + _SAME_PLANE) & (highs > points.min(axis=0) - _SAME_PLANE), axis=1)
        for index in np.flatnonzero(near):
            axes = area_axes(model, area)
            own, hole = ((np.array(outline) - points[0]) @ axes.T for outline in (points, openings[index]))
            if np.abs(hole[:, 2]).max() < _SAME_PLANE:
                plate, cut = (shapely.make_valid(shapely.Polygon(outline[:, :2])) for outline in (own, hole))
                if plate.intersection(cut).area > _LEAST_CUT:
                    yield area, openings[index]
