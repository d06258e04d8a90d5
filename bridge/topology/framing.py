"""Joining member ends to the members, walls and slabs that carry them, and members that cross."""

from collections import defaultdict

import numpy as np

from bridge.model.geometry import Array, Index, Mask
from bridge.topology.gathering import pairs_within
from bridge.topology.layout import TOUCH
from bridge.topology.nearby import (
    best_of_each,
    between,
    by_label,
    closest_approach,
    norm,
    off_line,
    passing_lines,
    points_near_lines,
    projection,
    unit,
    within,
)
from bridge.topology.planes import Plane
from bridge.topology.sketch import FIRM, GUIDED, Plate, Sketch

GUSSET = 0.6  # how far a brace's body may stop short of its working point
ROUNDS = 3  # an end may land on a member that has yet to land itself
SETTLING = 50  # the most passes over ends that rest on spans, whose own ends rest on others


def weld_near(sketch: Sketch) -> None:
    """Merge joints that are within the tolerance, unless each is firmly in a different place."""
    a, b = pairs_within(sketch.xyz, sketch.at_joints(sketch.slack))
    apart = np.abs(sketch.xyz[a] - sketch.xyz[b]) > TOUCH
    clash = (np.minimum(sketch.plan_rank[a], sketch.plan_rank[b]) == FIRM) & apart[:, :2].any(axis=1)
    clash |= (np.minimum(sketch.height_rank[a], sketch.height_rank[b]) == FIRM) & apart[:, 2]
    if clash.any():
        dangling = sketch.dangling()
        clash &= ~(dangling[a] | dangling[b])
    sketch.weld("ends_merged", a[~clash], b[~clash])


def bring_to_members(sketch: Sketch) -> None:
    riders: dict[tuple[int, int], int] = {}  # (member, end): the member that it rests on
    for turn in range(ROUNDS):
        _land(sketch, riders, GUSSET * (turn > 0 and sketch.solid))
        _settle(sketch, riders)
        weld_near(sketch)
        _settle(sketch, riders)


def _land(sketch: Sketch, riders: dict[tuple[int, int], int], gusset: float) -> None:
    """Move each unplaced end to the nearest member that it touches: onto its span, or else to its end."""
    starts, stops, lengths, dangling = sketch.starts, sketch.stops, sketch.lengths, sketch.dangling()
    owner, side = np.zeros((2, len(sketch.xyz)), np.intp)
    for row in np.argsort(lengths + 1e6 * sketch.level, kind="stable"):
        owner[sketch.ends[row]], side[sketch.ends[row]] = row, (0, 1)
    free = (sketch.plan_rank < FIRM) | (dangling & (sketch.height_rank < GUIDED))
    free[[sketch.ends[end] for end in riders]] = False
    joints = np.intersect1d(np.flatnonzero(free), sketch.ends)
    sized = dangling | sketch.solid
    slack = sketch.at_joints(sketch.slack)
    short = gusset * (dangling & sketch.having("brace")[owner])
    margin = slack + np.minimum(short, lengths[owner] / 4) + sketch.halves[owner].min(axis=1) * dangling * sketch.solid
    hits = points_near_lines(sketch.xyz[joints], starts, stops, norm(sketch.halves) + margin[joints].max(initial=0.0))
    joint, host, gap = joints[hits.point], hits.line, hits.gap
    own = owner[joint]
    nearest = between(starts[host], stops[host], hits.along)
    towards = unit(sketch.xyz[joint] - nearest)
    reach = (
        margin[joint] + (sketch.extent(host, towards) + sketch.extent(own, towards) * dangling[joint]) * sized[joint]
    )
    _, along, parallel = closest_approach(starts[own], stops[own], starts[host], stops[host])
    square = projection(sketch.xyz[joint], starts[host], stops[host])
    crossing = ~parallel & (norm(between(starts[host], stops[host], along) - sketch.xyz[joint]) <= 2 * gap + TOUCH)
    along = np.where(crossing & (sketch.solid | (gap > slack[joint])), along, square)
    room = np.minimum(along, 1 - along) * lengths[host]
    corner = (
        room <= slack[joint] + np.minimum(sketch.halves[own, 1] + short[joint] / 2, lengths[host] / 4) * sketch.solid
    )
    corner &= (gap > TOUCH) | (room < TOUCH) | sketch.solid
    fits = (gap <= reach) & (sketch.ends[host] != joint[:, None]).all(axis=1)
    aside = off_line(sketch.xyz[joint], starts[host], stops[host])
    fits &= ~parallel | (aside <= np.maximum(slack[joint], sketch.halves[host].min(axis=1) * sized[joint] * corner))
    fits &= ~_held_off(sketch, joint, host, gap, reach)
    best = np.flatnonzero(fits)[best_of_each(joint[fits], (parallel & (gap > TOUCH))[fits], gap[fits])]
    joint, host, along, corner, parallel = joint[best], host[best], along[best], corner[best], parallel[best]
    moving = ~(corner & (parallel | (sketch.plan_rank[joint] == FIRM)))
    sketch.move("moved_to_member", joint[moving], between(starts[host], stops[host], along)[moving])
    sketch.plan_rank[joint[moving]] = np.maximum(sketch.plan_rank[joint[moving]], GUIDED)
    for end, carrier in zip(joint[~corner].tolist(), host[~corner].tolist(), strict=True):
        riders[owner[end], side[end]] = carrier
    sketch.weld("moved_to_member", joint[corner], sketch.ends[host, (along > 0.5).astype(np.intp)][corner])


def _held_off(sketch: Sketch, joints: Index, hosts: Index, gaps: Array, reach: Array) -> Mask:
    """Whether a short member of each joint leads nearer to the host: the gap is then real."""
    neighbours: dict[int, list[int]] = defaultdict(list)
    for i, j in sketch.ends[sketch.lengths <= 2 * reach.max(initial=0.0)].tolist():
        neighbours[i].append(j)
        neighbours[j].append(i)
    pairs = [(row, other) for row, joint in enumerate(joints.tolist()) for other in neighbours.get(joint, ())]
    row, other = np.array(pairs, dtype=np.intp).reshape(-1, 2).T
    line, points = (sketch.starts[hosts[row]], sketch.stops[hosts[row]]), sketch.xyz[other]
    nearer = norm(between(*line, projection(points, *line).clip(0, 1)) - points) < gaps[row] - TOUCH
    held = np.zeros(len(joints), dtype=bool)
    held[row[nearer & (norm(points - sketch.xyz[joints[row]]) <= 2 * reach[row])]] = True
    return held


def _settle(sketch: Sketch, riders: dict[tuple[int, int], int]) -> None:
    """Keep each end on the span that it rests on, though that span's own ends have moved."""
    if not riders:
        return
    joints, hosts = sketch.ends[tuple(np.array(list(riders)).T)], sketch.ends[list(riders.values())]
    xyz = sketch.xyz.copy()
    for _ in range(SETTLING):
        line = xyz[hosts[:, 0]], xyz[hosts[:, 1]]
        places = between(*line, projection(xyz[joints], *line).clip(0, 1))
        if norm(places - xyz[joints]).max() < 1e-9:
            break
        xyz[joints] = places
    sketch.move("moved_to_member", joints, xyz[joints])


def bring_to_plates(sketch: Sketch, plates: list[Plate], joints: Index) -> None:
    """Move joints that touch one of the plates into its mid-plane, or to its corner if that is as near."""
    planes = [Plane(plate.outline, plate.holes) for plate in plates]
    slack = sketch.at_joints(sketch.slack)[joints]
    sized = (sketch.solid | sketch.dangling())[joints]
    size = sketch.at_joints(sketch.halves.min(axis=1))[joints] * sketch.solid
    points, most = sketch.xyz[joints], float((slack + size).max(initial=0.0))
    radii = [plane.radius + plate.half + most for plane, plate in zip(planes, plates, strict=True)]
    point, number = within(points, np.array([plane.centre for plane in planes]), radii)
    gaps, places = np.full(len(sketch.xyz), np.inf), sketch.xyz.copy()
    for rows in by_label(number):
        plane, half = planes[number[rows[0]]], plates[number[rows[0]]].half
        near = point[rows][np.abs(plane.local(points[point[rows]])[:, 2]) <= half + most]
        found = plane.nearest(points[near])
        gap = norm(found - points[near])
        corner = plane.corners[norm(found[:, None] - plane.corners).argmin(axis=1)]
        cornered = (norm(corner - found) <= slack[near] + half * sketch.solid) & (sketch.rough | (gap > TOUCH))
        found = np.where(cornered[:, None], corner, found)
        better = (gap <= slack[near] + size[near] + half * sized[near]) & (gap < gaps[joints[near]])
        gaps[joints[near[better]]], places[joints[near[better]]] = gap[better], found[better]
    lost = norm(places[sketch.ends[:, 1]] - places[sketch.ends[:, 0]]) < sketch.lengths / 2
    for ends in sketch.ends[lost]:  # of a short member's two ends, only the nearer moves
        gaps[ends[np.nan_to_num(gaps[ends], posinf=0.0).argmax()]] = np.inf
    moved = np.flatnonzero(np.isfinite(gaps))
    sketch.move("moved_to_area", moved, places[moved])
    sketch.plan_rank[moved] = FIRM


def join_crossings(sketch: Sketch) -> Array:
    """Where members cross between their ends, and so need a joint. The two diagonals of a panel only pass."""
    a, b, s, t, _ = passing_lines(sketch.starts, sketch.stops, TOUCH / 2)
    lengths, brace = sketch.lengths, sketch.having("brace")
    inside = np.minimum(np.minimum(s, 1 - s) * lengths[a], np.minimum(t, 1 - t) * lengths[b]) > 2 * TOUCH
    crossing = inside & ~(brace[a] & brace[b])
    a, b, s = a[crossing], b[crossing], s[crossing]
    on = _members_on(sketch)

    def diagonals(one: int, other: int) -> bool:
        (p, q), (u, v) = sketch.ends[one].tolist(), sketch.ends[other].tolist()
        return bool((on[p] & on[u] and on[q] & on[v]) or (on[p] & on[v] and on[q] & on[u]))

    joined = np.array([not diagonals(one, other) for one, other in zip(a, b, strict=True)], dtype=bool)
    places = between(sketch.starts[a], sketch.stops[a], s)
    joined[within(sketch.xyz, places, 2 * TOUCH)[1]] = False
    names = (sketch.members[row].name for row in np.union1d(a[joined], b[joined]))
    sketch.note("crossings_joined", "Members that cross were joined there", names)
    return places[joined]


def remove_duplicates(sketch: Sketch) -> None:
    """Leave out each member that lies along a longer or earlier one, unless they were drawn side by side."""
    on = _members_on(sketch)
    areas = [sketch.model.sections[member.section].area for member in sketch.members]
    standing = list(zip(sketch.lengths.round(3).tolist(), areas, range(0, -len(areas), -1), strict=True))

    def coincide(one: int, other: int) -> bool:
        aside = off_line(sketch.drawn[one].mean(axis=0), *sketch.drawn[other])
        return bool(aside <= max(sketch.halves[[one, other]].min(), sketch.tolerance * (not sketch.solid), TOUCH))

    twice = {
        row
        for row, (i, j) in enumerate(sketch.ends.tolist())
        if any(standing[other] > standing[row] and coincide(row, other) for other in on[i] & on[j])
    }
    names = (sketch.members[row].name for row in sorted(twice))
    sketch.note("duplicates_removed", "Members drawn on top of others were left out", names)
    sketch.keep(np.array([row for row in range(len(areas)) if row not in twice], dtype=np.intp))


def _members_on(sketch: Sketch) -> dict[int, set[int]]:
    """The members that each joint lies on."""
    hits = points_near_lines(sketch.xyz, sketch.starts, sketch.stops, TOUCH)
    on: dict[int, set[int]] = defaultdict(set)
    for joint, member in zip(hits.point.tolist(), hits.line.tolist(), strict=True):
        on[joint].add(member)
    return on
