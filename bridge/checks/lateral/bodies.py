"""What could tip over: the building, each structure that stands apart, and each frame, with their edges."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from bridge.checks.evidence import Evidence
from bridge.checks.lateral.frames import LateralFrame
from bridge.checks.plan import Places, separate_structures, support_places
from bridge.model import Model
from bridge.model.geometry import Array

STRAIGHT = 1e-3  # metres off a line or a level that still count as on it


class Edge(NamedTuple):
    """A level line through `point` about which a body could tip `outward`."""

    name: str
    point: Array
    outward: Array

    def tipping(self, at: Array) -> Array:
        """Weights on reactions (fx .. mz) at these places that give the loads' outward moment about the edge."""
        axis = np.array([-self.outward[1], self.outward[0], 0.0])
        return -np.hstack([np.cross(axis, at - self.point), np.broadcast_to(axis, at.shape)])


class Body(NamedTuple):
    """It stands on `places`, and `table` has its reactions."""

    name: str
    places: Places
    edges: list[Edge]
    table: str = "reactions"
    is_frame: bool = False


def find_bodies(evidence: Evidence, frames: list[LateralFrame]) -> Iterator[Body]:
    assert evidence.model
    places, projection = support_places(evidence.model), evidence.settings.foundation.projection
    yield Body("building", places, _footprint(_points(places), projection), "base_reactions")
    meshed = _mesh_supports(evidence)
    parts = _parts(evidence.model, places | meshed)
    for part in parts if len(parts) > 1 else ():
        yield Body(f"the structure on joint {next(iter(part))}", part, _footprint(_points(part), projection))
    for frame in frames if len(frames) > 1 or len(parts) > 1 else ():
        for part in parts:
            own = {name: place for name, place in part.items() if name in frame.joints}
            points = _points(own)
            if len(own) > 1 and np.ptp(points[:, :2] @ frame.direction) >= STRAIGHT:
                ends = [_edge(points, way * np.append(frame.direction, 0.0), projection) for way in (1, -1)]
                yield Body(frame.name, own | _under_walls(frame, points, meshed), ends, is_frame=True)


def _points(places: Places) -> Array:
    return np.array(list(places.values())).reshape(-1, 3)


def _parts(model: Model, places: Places) -> list[Places]:
    """The supports of each structure that stands apart."""
    import shapely

    x, y, _ = _points(places).T
    inside = [shapely.intersects_xy(plan, x, y) for plan in separate_structures(model)]
    parts = [{name: places[name] for name, on in zip(places, own, strict=True) if on} for own in inside if own.any()]
    return parts if len(parts) > 1 else [places]


def _footprint(points: Array, projection: float) -> list[Edge]:
    """The sides of the supports' outline; for supports in one line, its two ends and its two sides."""
    import shapely

    hull = shapely.MultiPoint(points[:, :2]).convex_hull.simplify(STRAIGHT)
    corners = shapely.get_coordinates(shapely.orient_polygons(hull))
    sides = [side / np.linalg.norm(side) for side in np.diff(corners, axis=0)] or [np.array([1.0, 0.0])]
    if hull.area < STRAIGHT * hull.length:
        x, y = sides[0]
        sides = [np.array(way) for way in ((x, y), (-y, x), (-x, -y), (y, -x))]
    return [_edge(points, np.array([side[1], -side[0], 0.0]), projection) for side in sides]


def _edge(points: Array, outward: Array, projection: float) -> Edge:
    point = points[(points @ outward).argmax()] + projection * outward
    point[2] = points[:, 2].min()
    degrees = round(np.degrees(np.arctan2(outward[1], outward[0]))) % 360
    side = {0: "+X", 90: "+Y", 180: "-X", 270: "-Y"}.get(degrees, f"{degrees}°")
    return Edge(f"the {side} edge", point, outward)


def _mesh_supports(evidence: Evidence) -> Places:
    """Supported joints that a run added."""
    assert evidence.model
    if "nodes" not in evidence.results:
        return {}
    nodes = evidence.results["nodes"]
    added = nodes["node"].isin(evidence.table("reactions").keys["node"]) & ~nodes["node"].isin(evidence.model.nodes)
    return {row[0]: row[1:] for row in nodes[added].itertuples(index=False, name=None)}


def _under_walls(frame: LateralFrame, points: Array, meshed: Places) -> Places:
    """Those that lie along the foot of the frame's walls."""
    plan, reach = _points(meshed)[:, :2], points[:, :2] @ frame.direction
    along = plan @ frame.direction
    on_frame = frame.offsets(plan) <= frame.offsets(points[:, :2]).max() + STRAIGHT
    on_frame &= (along > reach.min()) & (along < reach.max())
    return {name: meshed[name] for name, on in zip(meshed, on_frame, strict=True) if on and frame.piers}
