"""The mid-plane, outline and thickness of a slab or wall, from its solids."""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from bridge.model.geometry import Array, line_axes
from bridge.topology.nearby import norm
from importers.ifc.curves import UnknownShape, chords
from importers.ifc.physical.meshes import PARALLEL, Mesh, directions
from importers.ifc.physical.solids import Solid, cut_of, less, mesh_of
from importers.ifc.placements import Z, cross, frame, inverse, moved, unit

SAME_PLANE = 0.002
NUDGE = 1e-5  # keeps a cut off the joint between two layers
DEEPEST_RIBS = 4.0  # times the mean thickness; a deeper solid is folded or curved
THICKEST_FOLD = 1.0


class Panel(NamedTuple):
    """`area` lies in the xy plane of the frame `plane`. An `averaged` thickness is volume over area."""

    plane: Array
    area: BaseGeometry
    thickness: float
    averaged: bool = False


def panels(solids: list[Solid], axis: Array | None, wall: bool | None) -> list[Panel]:
    """`wall` is None where the class does not say which way it lies. `axis` is a wall's line in plan."""
    if wall and axis is not None and len(corners := chords(axis)) > 2:
        return _along_axis(solids, corners)
    stated = cross(Z, axis[-1] - axis[0]) if wall and axis is not None else None
    found = []
    for normal, group in _by_plane(solids, unit(stated) if stated is not None and stated.any() else None, wall):
        found += _flat(group, normal, wall)
    return found


def _normal(mesh: Mesh, stated: Array | None, wall: bool | None) -> Array:
    found, areas = directions(mesh.areas)
    if not len(found):
        raise UnknownShape("a body with no size")
    if stated is not None and np.abs(found @ stated).max() > PARALLEL:
        return stated
    normal = found[np.argmax(areas * np.where((np.abs(found[:, 2]) < 0.5) == wall, 4.0, 1.0))]
    return -normal if normal[2] < -1e-6 else normal


def _by_plane(solids: list[Solid], stated: Array | None, wall: bool | None) -> list[tuple[Array, list[Solid]]]:
    """Solids that lie side by side in one plane, or face to face as layers, make one panel."""
    groups: list[tuple[Array, list[Solid]]] = []
    for solid in sorted(solids, key=lambda solid: -solid.mesh.volume):
        normal = _normal(solid.mesh, stated, wall)
        for own, group in groups:
            if abs(own @ normal) > PARALLEL and _together(mesh_of(group), solid.mesh, own):
                group.append(solid)
                break
        else:
            groups.append((normal, [solid]))
    return groups


def _together(one: Mesh, other: Mesh, normal: Array) -> bool:
    (low, high), (own_low, own_high) = one.extent(normal), other.extent(normal)
    if max(abs(low - own_low), abs(high - own_high)) < SAME_PLANE:
        return True
    if min(abs(own_low - high), abs(low - own_high)) > SAME_PLANE:
        return False
    plane = _plane(one, normal, low)
    shadow = other.shadow(plane)
    return bool(shadow.intersection(one.shadow(plane)).area > 0.5 * shadow.area)


def _plane(mesh: Mesh, normal: Array, level: float) -> Array:
    origin = mesh.starts[0]
    return frame(origin + (level - origin @ normal) * normal, normal, line_axes((0, 0, 0), normal)[2])


def _nudged(plane: Array) -> Array:
    return plane @ frame(NUDGE * Z, Z)


def _flat(solids: list[Solid], normal: Array, wall: bool | None) -> list[Panel]:
    mesh, volume = mesh_of(solids), sum(solid.mesh.volume for solid in solids)
    low, high = mesh.extent(normal)
    if high - low < 1e-4:
        raise UnknownShape("a surface with no thickness")
    plane = _plane(mesh, normal, (low + high) / 2)
    nudged = _nudged(plane)
    if math.isclose(sum(solid.mesh.cut(nudged).area for solid in solids) * (high - low), volume, rel_tol=0.03):
        return [Panel(plane, cut_of(solids, nudged), high - low)]
    shadow = mesh.shadow(plane)
    if volume < 1e-9 or shadow.area < 1e-9:
        raise UnknownShape("a surface that encloses nothing")
    thickness = volume / shadow.area
    levels, facing = mesh.corners @ normal, np.abs(mesh.areas @ normal)
    cored = all(facing[np.abs(levels - side) < SAME_PLANE].sum() > 0.8 * shadow.area for side in (low, high))
    folds = [] if cored else _folds(solids, mesh, wall)
    if len(folds) > 1 and math.isclose(sum(p.area.area * p.thickness for p in folds), volume, rel_tol=0.15):
        return [fold._replace(area=less(fold.area, solids[0].cutters, fold.plane)) for fold in folds]
    if high - low > DEEPEST_RIBS * thickness:
        raise UnknownShape("a shell that is not made of flat panels")
    # The mid-plane is half the mean thickness inside the largest face.
    face = (low + high) / 2 if cored else levels[facing.argmax()]
    plane = _plane(mesh, normal, float(np.clip(face, low + thickness / 2, high - thickness / 2)))
    return [Panel(plane, less(shadow, solids[0].cutters, plane), thickness, averaged=True)]


def _folds(solids: list[Solid], mesh: Mesh, wall: bool | None) -> list[Panel]:
    """A panel between each two faces that lie back to back and are wider than they are far apart."""
    found = []
    sizes = norm(mesh.areas)
    for normal in directions(mesh.areas)[0]:
        if wall and abs(normal[2]) > 0.9:
            continue
        parallel = np.abs(mesh.areas @ normal) > PARALLEL * sizes
        levels = mesh.corners @ normal
        ordered = np.sort(levels[parallel])
        steps = ordered[np.r_[True, np.diff(ordered) > SAME_PLANE]][:32]
        plane = _plane(mesh, normal, 0.0)
        shadows = [mesh.shadow(plane, parallel & (np.abs(levels - step) <= SAME_PLANE)) for step in steps]
        for first, near in enumerate(steps):
            for second in range(first + 1, len(steps)):
                thickness, both = steps[second] - near, shadows[first].intersection(shadows[second])
                if thickness > THICKEST_FOLD or both.area < 1e-6:
                    continue
                shadows[first], shadows[second] = shadows[first].difference(both), shadows[second].difference(both)
                middle = _plane(mesh, normal, near + thickness / 2)
                if not both.buffer(-thickness / 2).is_empty:
                    solid = shapely.union_all([own.mesh.cut(middle) for own in solids])
                    found.append(Panel(middle, both.intersection(solid), float(thickness)))
    return [panel for panel in found if panel.area.area > 1e-6]


def _along_axis(solids: list[Solid], corners: Array) -> list[Panel]:
    """A curved or cranked wall, as one panel for each chord of its Axis."""
    mesh = mesh_of(solids)
    low, high = mesh.extent(Z)
    plan = shapely.union_all([solid.mesh.cut(frame((0.9 * low + 0.1 * high) * Z, Z)) for solid in solids])
    line = shapely.LineString(corners[:, :2])
    if plan.is_empty:
        raise UnknownShape("a surface that encloses nothing")
    half = plan.length / 2
    thickness = (half - math.sqrt(max(half**2 - 4 * plan.area, 0.0))) / 2
    shifts = (line.offset_curve(side * thickness / 2, join_style="mitre") for side in (0, 1, -1))
    middle = max(shifts, key=lambda own: round(own.intersection(plan.buffer(-thickness / 8)).length, 2))
    found = []
    for start, end in pairwise(shapely.get_coordinates(shapely.force_3d(middle), include_z=True)):
        plane = frame(start, cross(unit(end - start), Z), end - start)
        foot = moved(inverse(plane), (*start[:2], low))[1]
        strip = shapely.box(0, foot, math.dist(start, end), foot + high - low)
        found.append(Panel(plane, cut_of(solids, _nudged(plane)).intersection(strip), thickness))
    return found
