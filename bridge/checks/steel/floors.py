"""Which joints and beams the floors hold."""

import numpy as np
import shapely

from bridge.model import Model
from bridge.model.geometry import Array, Mask, area_points, polygon_normal

EDGE = 0.3  # a beam or joint this far outside a slab's outline is still under it
LEVEL = 0.15  # and this far from its plane
_STEEPEST = 0.7  # the least cosine of a roof's slope


class Floors:
    def __init__(self, model: Model) -> None:
        plans, planes, solid = [], [], []
        for area in model.areas.values():
            points = area_points(model, area)
            normal = polygon_normal(points)
            if area.role == "slab" and abs(normal[2]) > _STEEPEST * np.linalg.norm(normal):
                plan = shapely.make_valid(shapely.Polygon(points[:, :2]))
                for opening in area.openings:
                    plan -= shapely.make_valid(shapely.Polygon(np.array(opening)[:, :2]))
                plans.append(plan)
                planes.append((*normal[:2] / -normal[2], normal @ points[0] / normal[2], points[:, 2].mean()))
                solid.append(area.section is not None)
        self._plans = np.array(plans, dtype=object)
        self._planes = np.array(planes).reshape(-1, 4)
        self._solid = np.array(solid, dtype=bool)

    def cover(self, points: Array, reach: Array | float = LEVEL) -> tuple[Mask, Mask]:
        """Whether each point lies in a slab or deck, and whether in any floor, even one that only carries load."""
        solid, covered = np.zeros((2, len(points)), dtype=bool)
        reach = np.broadcast_to(reach, len(points))
        level = np.abs(self._planes[:, :2]).max(axis=1) < 1e-3
        heights = np.where(level, self._planes[:, 3].round(2), np.inf)
        for height in np.unique(heights):
            slabs = np.flatnonzero(heights == height)
            near = np.flatnonzero((np.abs(points[:, 2] - height) < reach + 0.1) | np.isinf(height))
            tree = shapely.STRtree(self._plans[slabs])
            point, slab = tree.query(shapely.points(points[near, :2]), "dwithin", distance=EDGE)
            point, slab = near[point], slabs[slab]
            z = np.sum(self._planes[slab, :2] * points[point, :2], axis=1) + self._planes[slab, 2]
            on = np.abs(points[point, 2] - z) < reach[point]
            covered[point[on]] = solid[point[on & self._solid[slab]]] = True
        return solid, covered

    def hold(self, ends: Array, depth: Array, in_diaphragm: Mask) -> Mask:
        """Whether a floor lies along the whole of each beam [beam, end, xyz].

        A diaphragm counts where a floor is drawn over the beam, or where none is drawn at that level at all.
        """
        shares = np.array([0.2, 0.5, 0.8])[:, None, None]
        points = (ends[:, 0] * (1 - shares) + ends[:, 1] * shares).reshape(-1, 3)
        solid, covered = (
            found.reshape(3, -1).all(axis=0) for found in self.cover(points, np.tile(LEVEL + depth / 2, 3))
        )
        drawn = (np.abs(ends[:, :1, 2] - np.unique(self._planes[:, 3].round(2))) < 2 * LEVEL).any(axis=1)
        return solid | (in_diaphragm & (covered | ~drawn))
