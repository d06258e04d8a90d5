"""The mass, centre and rotational inertia of each story and diaphragm, from the mass source and with no solver."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from bridge.loads.floors import floor_paths, hands_on
from bridge.loads.floors.carry import area_region, plane_of
from bridge.loads.floors.two_way import rings
from bridge.loads.levels import Levels, Part
from bridge.loads.lumping import JointTotals, Stops, joints_along
from bridge.loads.weights import (
    area_mass,
    area_weight,
    member_mass,
    member_weight,
    pressure_vector,
    weighed_objects,
    weighed_span,
)
from bridge.model import Area, AreaLoad, MassSource, Model, Point, SelfWeight, StoryLoad, Vector
from bridge.model.cases import factored_loads
from bridge.model.geometry import area_points
from bridge.model.units import G


class StoryMass(NamedTuple):
    """A diaphragm, or with `diaphragm` of '' the rest of its story. `inertia` is about the vertical through (x, y).

    `joints` has every joint of it, with the mass gathered there.
    """

    story: str
    diaphragm: str
    mass: float
    inertia: float
    x: float
    y: float
    z: float
    joints: dict[str, float]


class _Lump(NamedTuple):
    mass: float
    x: float
    y: float
    inertia: float = 0.0


def story_masses(model: Model) -> list[StoryMass]:
    """From the base upward. Mass between two levels goes to the nearer, as ETABS lumps it."""
    source = model.mass_source
    levels = Levels(model)
    at_joints, on_shells = _gathered(model, source)
    lumps: dict[Part, list[_Lump]] = {part: [] for part in levels.joints}
    joints = {part: dict.fromkeys(names, 0.0) for part, names in levels.joints.items()}

    def place(story: str, lump: _Lump, own_joints: Sequence[str]) -> None:
        own = [joint for joint in own_joints if levels.part_of.get(joint, ("",))[0] == story]
        if not own and (nearest := levels.nearest_joint(story, lump.x, lump.y)):
            own = [nearest]
        parts = [levels.part_of[joint] for joint in own]
        part = max(parts, key=parts.count, default=(story, ""))
        lumps.setdefault(part, []).append(lump)
        for joint in (joint for joint in own if joint in joints[part]):
            joints[part][joint] += lump.mass / parts.count(part)

    for name, mass in at_joints.items():
        node = model.nodes[name]
        inertia = node.mass.get("rz", 0.0) if source.added else 0.0
        if name in levels.part_of:
            place(levels.part_of[name][0], _Lump(max(mass, 0.0), node.x, node.y, inertia), [name])
        elif mass > 0:
            for level, share in levels.shares(node.z):
                place(levels.stories[level].name, _Lump(mass * share, node.x, node.y, inertia * share), [])
    story_of = {name: d.story for d in reversed(model.diaphragms.values()) for name in d.areas}
    for name, per_area in on_shells.items():
        area = model.areas[name]
        for story, lump in _shell_lumps(levels, area, per_area, story_of.get(name) if area.role == "slab" else None):
            place(story, lump, area.nodes)
    elevations = {story.name: story.elevation for story in levels.stories}
    masses = [_total(model, part, lumps[part], joints.get(part, {}), elevations[part[0]]) for part in lumps]
    return sorted(masses, key=lambda mass: (elevations[mass.story], mass.diaphragm))


def merged(masses: Sequence[StoryMass]) -> StoryMass:
    """Several parts as one, under the first one's names."""
    mass = sum(part.mass for part in masses)
    shares = [part.mass if mass else max(len(part.joints), 1) for part in masses]
    x, y, z = np.average([(part.x, part.y, part.z) for part in masses], axis=0, weights=shares).tolist()
    inertia = sum(part.inertia + part.mass * math.dist((part.x, part.y), (x, y)) ** 2 for part in masses)
    joints = {joint: own for part in masses for joint, own in part.joints.items()}
    return StoryMass(masses[0].story, masses[0].diaphragm, mass, inertia, x, y, z, joints)


def parts_of(masses: Iterable[StoryMass], story: str, diaphragm: str | None = None) -> list[StoryMass]:
    """The one diaphragm if it is named and has joints, or else every part of the story."""
    own = [part for part in masses if part.story == story]
    return [part for part in own if diaphragm and part.diaphragm == diaphragm] or own


def centre_of(masses: Iterable[StoryMass], story: str, diaphragm: str | None = None) -> Point:
    """The centre of mass; of the joints, where there is no mass; the origin, where there are no joints."""
    if not (parts := parts_of(masses, story, diaphragm)):
        return (0.0, 0.0)
    floor = merged(parts)
    return (floor.x, floor.y)


def _total(model: Model, part: Part, lumps: list[_Lump], joints: dict[str, float], elevation: float) -> StoryMass:
    points = np.array([model.nodes[name].xyz for name in joints]).reshape(-1, 3)
    table = np.array(lumps).reshape(-1, 4)
    mass = float(table[:, 0].sum())
    centre = table[:, 0] @ table[:, 1:3] / mass if mass else points[:, :2].sum(axis=0) / max(len(points), 1)
    inertia = float(table[:, 3].sum() + table[:, 0] @ ((table[:, 1:3] - centre) ** 2).sum(axis=1))
    z = float(np.median(points[:, 2])) if joints else elevation
    return StoryMass(*part, mass, inertia, float(centre[0]), float(centre[1]), z, joints)


def _gathered(model: Model, source: MassSource) -> tuple[dict[str, float], dict[str, float]]:
    """Kilograms at joints, and kilograms per square metre of the walls and shells that carry their own."""
    stops = joints_along(model)
    totals = JointTotals(model, _to_beam_ends(model, stops) if source.lump_at_stories else stops)
    per_length = {m.name: member_mass(model, m) * source.elements for m in model.members.values()}
    per_area = {
        a.name: area_mass(model, a) * source.elements + a.added_mass * source.added for a in model.areas.values()
    }
    for load, factor in (found for case, own in source.cases.items() for found in factored_loads(model, case, own)):
        if isinstance(load, SelfWeight):
            members, areas = weighed_objects(model, load)
            for name in members:
                per_length[name] -= member_weight(model, model.members[name]) * load.factor[2] * factor / G
            for name in areas:
                per_area[name] -= area_weight(model, model.areas[name]) * load.factor[2] * factor / G
        elif isinstance(load, AreaLoad):
            per_area[load.area] -= float(pressure_vector(model, load)[2]) * factor / G
        elif not isinstance(load, StoryLoad):
            totals.add_load(load, 2, -factor / G)
    for name, member in model.members.items():
        if per_length[name]:
            totals.add_line(name, *weighed_span(model, member), per_length[name], per_length[name])
        if source.added and member.added_mass:
            totals.add_line(name, 0.0, None, member.added_mass, member.added_mass)
    for node in model.nodes.values():
        if source.added and node.mass:
            totals.at[node.name] += max(node.mass.get("ux", 0.0), node.mass.get("uy", 0.0))
    decks = floor_paths(model, (name for name, area in model.areas.items() if per_area[name] and hands_on(model, area)))
    totals.stops = stops
    for name, paths in decks.items():
        totals.add_paths(paths, per_area[name])
    return totals.at, {name: mass for name, mass in per_area.items() if mass > 0 and name not in decks}


def _to_beam_ends(model: Model, stops: Stops) -> Stops:
    """ETABS takes a beam's own mass and loads to its two ends, past the joints along it."""
    return {name: [own[0], own[-1]] if model.members[name].role == "beam" else own for name, own in stops.items()}


def _shell_lumps(levels: Levels, area: Area, per_area: float, own: str | None) -> Iterator[tuple[str, _Lump]]:
    """A wall or shell cut midway between levels, each piece with its own centre and inertia; whole on its `own`."""
    corners = [levels.model.nodes[name].xyz for name in area.nodes]
    nearest = {level for *_, z in corners for level, _ in levels.shares(z)}
    if (own or len(nearest) == 1) and not area.openings and (lump := _convex_lump(corners, per_area)):
        yield own or levels.stories[nearest.pop()].name, lump
        return
    outline = area_points(levels.model, area)
    plane = plane_of(outline)
    region = area_region(levels.model, area, plane)
    pieces: dict[str, list[tuple[shapely.Geometry, float]]] = defaultdict(list)
    low, high = outline[:, 2].min(), outline[:, 2].max()
    if own:
        pieces[own].append((region, 1.0))
    elif high - low < 0.1 or plane.axes[1, 2] < 0.01:
        for level, share in levels.shares(float(plane.origin[2])):
            pieces[levels.stories[level].name].append((region, share))
    else:
        cuts = [-math.inf, *((a + b) / 2 for a, b in pairwise(levels.elevations)), math.inf]
        left, _, right, _ = region.bounds
        for story, band in zip(levels.stories, pairwise(cuts), strict=True):
            if band[0] < high and band[1] > low:
                bottom, top = (np.clip(band, low - 1, high + 1) - plane.origin[2]) / plane.axes[1, 2]
                pieces[story.name].append((region & shapely.box(left - 1, bottom, right + 1, top), 1.0))
    for story_name, found in pieces.items():
        for piece, share in (item for item in found if item[0].area > 0):
            centre = shapely.get_coordinates(piece.centroid)[0]
            inertia = sum(_polar((np.array(ring) - centre), plane.axes[:, :2]) for ring in rings(piece))
            x, y, _ = plane.spatial(centre)
            yield story_name, _Lump(piece.area * per_area * share, x, y, inertia * per_area * share)


def _convex_lump(corners: Sequence[Vector], per_area: float) -> _Lump | None:
    """By the triangles that fan from its first corner, which is quick for a mesh; None if any of them folds back."""
    x0, y0, z0 = corners[0]
    size = x = y = polar = 0.0
    first = None
    for (ax, ay, az), (bx, by, bz) in pairwise((px - x0, py - y0, pz - z0) for px, py, pz in corners[1:]):
        normal = (ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx)
        part = math.hypot(*normal) / 2
        first = first if size else normal
        if first and sum(a * b for a, b in zip(first, normal, strict=True)) < 0:
            return None
        size, x, y = size + part, x + part * (ax + bx) / 3, y + part * (ay + by) / 3
        polar += part * (ax * ax + ax * bx + bx * bx + ay * ay + ay * by + by * by) / 6
    if not size:
        return None
    return _Lump(size * per_area, x0 + x / size, y0 + y / size, (polar - (x * x + y * y) / size) * per_area)


def _polar(ring: np.ndarray, to_plan: np.ndarray) -> float:
    """The integral over a ring of the squared plan distance from its origin."""
    following = np.roll(ring, -1, axis=0)
    twice_areas = ring[:, 0] * following[:, 1] - ring[:, 1] * following[:, 0]
    a, b = ring @ to_plan, following @ to_plan
    return float(twice_areas @ (a * a + a * b + b * b).sum(axis=1) / 12)
