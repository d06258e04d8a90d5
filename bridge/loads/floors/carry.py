"""Floor loads carried to beams, walls and joints."""

from collections.abc import Iterable
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
import shapely

from bridge.loads.floors.framing import IN_PLANE, Bearer, Framing, Plane, Structure
from bridge.loads.floors.one_way import OneWay
from bridge.loads.floors.tally import Paths, Tally
from bridge.loads.floors.two_way import TwoWay, rings
from bridge.model import Area, Member, Model, Vector
from bridge.model.geometry import Array, area_axes, area_points, polygon_normal

Span = Literal["short"] | Vector | None


class Panel(NamedTuple):
    outline: list[Vector]
    paths: Paths


class Carrier:
    """Finds the framing of each plane once, however many areas lie in it."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self._floors: dict[tuple[float, ...], TwoWay] = {}

    @cached_property
    def _structure(self) -> Structure:
        return Structure(self.model)

    def paths(self, area: Area, within: shapely.Geometry | None = None) -> Paths:
        """For the whole area, or for the part of it that lies within a shape in plan."""
        plane = plane_of(area_points(self.model, area))
        datum = np.array(next(iter(self.model.nodes.values())).xyz)
        key = (*plane.normal.round(5), round(float(plane.height(datum)), 3), round(plane.tolerance, 3))
        if key not in self._floors:
            self._floors[key] = TwoWay(self._structure.framing(plane))
        floor = self._floors[key]
        plane = floor.framing.plane
        region = area_region(self.model, area, plane)
        if within is not None:
            to_plane = np.linalg.inv(plane.axes[:, :2])
            region = region & shapely.transform(within, lambda plan: (plan - plane.origin[:2]) @ to_plane)
        span = plane.axes @ area_axes(self.model, area)[0] if area.one_way else None
        paths = carried(self.model, floor, region, span) if _has_bearing(floor.framing, region) else None
        return _balanced(self.model, area, region, plane, paths)


def floor_paths(model: Model, area_names: Iterable[str]) -> dict[str, Paths]:
    """Where a unit pressure on each area, less its openings, goes."""
    carrier = Carrier(model)
    return {name: carrier.paths(model.areas[name]) for name in dict.fromkeys(area_names)}


def corner_paths(model: Model, area: Area) -> Paths:
    """A unit pressure on an area's own corners, with its true centre."""
    plane = plane_of(area_points(model, area))
    return _balanced(model, area, area_region(model, area, plane), plane, None)


def panel_paths(model: Model, member_names: Iterable[str], span: Span = None) -> list[Panel]:
    """The closed panels between coplanar members, and where a unit pressure on each goes.

    `span` is None for two-way action, "short" for one-way action across each panel (a square one acts both ways),
    or the direction in which the floor spans.
    """
    members = [model.members[name] for name in dict.fromkeys(member_names)]
    if len(members) < 3:
        return []
    points = np.array([model.nodes[end].xyz for m in members for end in (m.i, m.j)])
    plane = Plane(points[0], _upward(np.linalg.svd(points - points.mean(axis=0), full_matrices=False)[2][2]))
    floor = member_floor(model, members, plane)
    panels = [
        Panel(
            [plane.spatial(corner) for corner in next(rings(face))],
            carried(model, floor, face, span_in(plane, face, span)),
        )
        for face in floor.framing.panels.geometries
    ]
    return sorted(panels, key=lambda panel: min(panel.outline))


def member_floor(model: Model, members: Iterable[Member], plane: Plane) -> TwoWay:
    """These members alone, as seen square to a plane. Where two coincide, the first takes the load."""
    bearers = [
        Bearer(member.name, tuple(start), tuple(end))
        for member in members
        for start, end in [plane.flat([model.nodes[member.i].xyz, model.nodes[member.j].xyz]).tolist()]
    ]
    return TwoWay(Framing(plane, bearers, {}))


def span_in(plane: Plane, panel: shapely.Geometry, span: Span) -> Array | None:
    """The direction in which a panel spans, in the plane's coordinates; None for both ways."""
    return None if span is None else _short_way(panel) if isinstance(span, str) else plane.axes @ span


def plane_of(outline: Array) -> Plane:
    """The mean plane of an outline, thick enough to hold a warped one."""
    normal = polygon_normal(outline)
    normal = _upward(normal / np.linalg.norm(normal))
    centre = outline.mean(axis=0)
    return Plane(centre, normal, IN_PLANE + float(abs((outline - centre) @ normal).max()))


def area_region(model: Model, area: Area, plane: Plane) -> shapely.Geometry:
    """An area less its openings, in a plane's coordinates."""
    region = _polygon(plane.flat(area_points(model, area)))
    for opening in area.openings:
        if len(opening) > 2:
            region = region - _polygon(plane.flat(opening))
    return region


def net_area(model: Model, area: Area) -> float:
    """The size of an area less its openings."""
    return area_region(model, area, plane_of(area_points(model, area))).area


def balanced_shares(points: Array, shares: Array, centre: Array) -> Array:
    """The nearest shares, with the same sum, whose centre is at `centre`; as near as points in a line allow."""
    arms = points - shares @ points / shares.sum()
    spread = arms.T @ (arms * shares[:, None])
    tilt = np.linalg.pinv(spread, rcond=1e-8, hermitian=True) @ (centre * shares.sum() - shares @ points)
    return shares * (1 + arms @ tilt)


def _polygon(corners: Array) -> shapely.Geometry:
    polygon = shapely.Polygon(corners)
    return polygon if polygon.is_valid else shapely.make_valid(polygon, method="structure", keep_collapsed=False)


def _upward(normal: Array) -> Array:
    """The same normal for either side of a plane."""
    return normal if next(part for part in normal[::-1] if abs(part) > 1e-6) > 0 else -normal


def _has_bearing(framing: Framing, region: shapely.Geometry) -> bool:
    return region.area > 0 and bool(len(framing.edges) or framing.posts)


def carried(model: Model, floor: TwoWay, region: shapely.Geometry, span: Array | None) -> Paths:
    tally = Tally(floor.framing)
    rest = region if span is None or np.hypot(*span) < 1e-6 else OneWay(floor.framing, span).spread(region, tally)
    if rest.area > 1e-6 * region.area:
        floor.spread(rest, tally)
    return tally.paths(model, region.area)


def _balanced(model: Model, area: Area, region: shapely.Geometry, plane: Plane, paths: Paths | None) -> Paths:
    """With no beam or wall, joints take the load at its true centre: the area's own corners, failing any other."""
    if not region.area:
        return Paths(0.0, [], [], {})
    if paths and (paths.strips or paths.walls):
        return paths
    joints = paths.joints if paths and paths.joints else dict.fromkeys(area.nodes, region.area / len(set(area.nodes)))
    points = plane.flat([model.nodes[name].xyz for name in joints])
    shares = balanced_shares(points, np.array(list(joints.values())), shapely.get_coordinates(region.centroid)[0])
    return Paths(region.area, [], [], dict(zip(joints, shares.tolist(), strict=True)))


def _short_way(panel: shapely.Polygon) -> Array | None:
    short, long = sorted(np.diff(shapely.get_coordinates(panel.oriented_envelope)[:3], axis=0), key=np.linalg.norm)
    return short if np.linalg.norm(short) < 0.999 * np.linalg.norm(long) else None
