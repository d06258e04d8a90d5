"""Which areas are meshed, and how finely."""

import numpy as np

from bridge.loads.floors import hands_on
from bridge.model import Area, Model
from bridge.model.geometry import area_axes, area_points

SPARE = 1.001  # on a mesh size, so that rounding adds no division
_ON_AREA = 0.005  # m


def edge_lengths(model: Model, area: Area) -> list[float]:
    """From the edge that leaves its first corner."""
    points = area_points(model, area)
    return list(np.linalg.norm(np.roll(points, -1, axis=0) - points, axis=1).tolist())


def longest_edge(model: Model, area: Area) -> float:
    return max(edge_lengths(model, area))


def is_one_element(area: Area) -> bool:
    return not area.meshed and not area.openings and len(area.nodes) <= 4


def has_other_joints(model: Model, area: Area, joints: np.ndarray) -> bool:
    """Whether any of the points but its corners lie on it. Edge constraints attach those; we do so by meshing."""
    import shapely

    points = area_points(model, area)
    near = joints[((joints > points.min(axis=0) - _ON_AREA) & (joints < points.max(axis=0) + _ON_AREA)).all(axis=1)]
    if len(near) <= len(points):
        return False
    axes = area_axes(model, area)
    outline, flat = ((xyz - points[0]) @ axes.T for xyz in (points, near))
    within = shapely.dwithin(shapely.Polygon(outline[:, :2]), shapely.points(flat[:, :2]), _ON_AREA)
    return int((within & (abs(flat[:, 2]) < _ON_AREA)).sum()) > len(points)


def rigid_areas(model: Model) -> set[str]:
    return {name for diaphragm in model.diaphragms.values() if diaphragm.rigid for name in diaphragm.areas}


def size_meshes(model: Model) -> None:
    """Settle the size that a run would choose, before any area changes."""
    from bridge.analysis.mesh import default_size

    rigid = rigid_areas(model)
    shells = [a for a in model.areas.values() if a.section and not (a.name in rigid and hands_on(model, a))]
    meshed = [area for area in shells if not is_one_element(area)]
    model.assumptions.mesh_size = model.assumptions.mesh_size or default_size(model, meshed)
