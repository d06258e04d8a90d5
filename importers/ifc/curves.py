"""Any curve as a line of points."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from bridge.conventions.ifc import measure
from bridge.model.geometry import Array
from importers.ifc.entities import Entity, too_deep
from importers.ifc.placements import X, axis_placement, cross, direction, frame, moved, padded, point, unit

ARC_STEP = math.tau / 48  # a circle drawn this finely is 0.3% short of its area
CHORD_GAP = 0.03  # how far a curved member or wall may stray from the chords that stand for it


class UnknownShape(Exception):
    """A valid shape of a kind that is not worked out here."""


def curve_points(curve: Entity, depth: int = 0) -> Array:
    too_deep(curve, depth)
    for kind, points in _CURVES.items():
        if curve.is_a(kind):
            return points(curve, depth)
    raise UnknownShape(curve.type)


def without_repeats(points: Array, closed: bool = False) -> Array:
    """Without points that repeat the one before, nor, if `closed`, a last that repeats the first."""
    points = points[np.r_[True, np.abs(np.diff(points, axis=0)).max(axis=1) > 1e-7]]
    return points[:-1] if closed and len(points) > 1 and np.abs(points[0] - points[-1]).max() <= 1e-7 else points


def is_straight(points: Array) -> bool:
    along = float(np.linalg.norm(np.diff(points, axis=0), axis=1).sum())
    return along < math.dist(points[0], points[-1]) * (1 + 1e-5)


def chords(points: Array, gap: float = CHORD_GAP) -> Array:
    """The fewest of a curve's points that it strays no more than `gap` from (Douglas and Peucker)."""
    kept, spans = {0, len(points) - 1}, [(0, len(points) - 1)]
    while spans:
        first, last = spans.pop()
        if last - first > 1:
            arms, chord = points[first:last] - points[first], points[last] - points[first]
            gaps = np.linalg.norm(np.cross(arms, unit(chord)) if chord @ chord > 1e-12 else arms, axis=1)
            if gaps.max() > gap:
                kept.add(middle := first + int(gaps.argmax()))
                spans += [(first, middle), (middle, last)]
    return points[sorted(kept)]


def point_list(entity: Entity) -> Array:
    points = np.array(entity.CoordList)
    return np.c_[points, np.zeros(len(points))] if points.shape[1] == 2 else points


def _indexed(curve: Entity, depth: int) -> Array:
    points = point_list(curve.Points)
    pieces = [(kind, points[np.array(indices, dtype=int) - 1]) for kind, indices in curve.Segments or ()]
    return np.vstack([_through(*own) if kind == "IFCARCINDEX" else own for kind, own in pieces] or [points])


def _through(start: Array, middle: Array, end: Array) -> Array:
    a, b = start - middle, end - middle
    normal = cross(b, a)
    if normal @ normal < 1e-12 * (a @ a) * (b @ b):
        return np.array([start, end])
    centre = middle + cross(normal, (b @ b) * a - (a @ a) * b) / (-2 * (normal @ normal))
    axes = frame(centre, unit(normal), unit(start - centre))
    x, y, _ = (end - centre) @ axes[:3, :3]
    radius = math.dist(start, centre)
    return arc(axes, radius, radius, 0.0, math.atan2(y, x) % math.tau)


def arc(axes: Array, x_radius: float, y_radius: float, start: float, sweep: float) -> Array:
    angles = np.linspace(start, start + sweep, max(2, math.ceil(abs(sweep) / ARC_STEP - 1e-6)) + 1)
    return moved(axes, np.c_[x_radius * np.cos(angles), y_radius * np.sin(angles), np.zeros_like(angles)])


def _radii(conic: Entity) -> tuple[float, float]:
    return (conic.Radius, conic.Radius) if conic.is_a("IfcCircle") else (conic.SemiAxis1, conic.SemiAxis2)


def _conic(curve: Entity, depth: int) -> Array:
    return arc(axis_placement(curve.Position), *_radii(curve), 0.0, math.tau)


def _line_at(line: Entity, parameter: float) -> Array:
    return point(line.Pnt) + direction(line.Dir.Orientation, X) * line.Dir.Magnitude * parameter


def _trimmed(curve: Entity, depth: int) -> Array:
    basis = curve.BasisCurve
    trims = [_trim(curve.Trim1), _trim(curve.Trim2)]
    if basis.is_a("IfcLine"):
        return np.array([_line_at(basis, trim) if isinstance(trim, float) else trim for trim in trims])
    if basis.is_a("IfcConic"):
        return _conic_between(basis, trims, curve.SenseAgreement)
    raise UnknownShape(f"a trimmed {basis.type}")


def _trim(choices: list[Any]) -> Array | float:
    points = [point(choice) for choice in choices if isinstance(choice, Entity)]
    return points[0] if points else float(choices[0].value)


def _conic_between(conic: Entity, ends: list[Any], forward: bool) -> Array:
    """The arc between two ends, each a point or an angle in the file's unit."""
    axes, (x_radius, y_radius) = axis_placement(conic.Position), _radii(conic)
    angles = []
    for end in ends:
        if isinstance(end, float):
            angles.append(end * conic.file.sizes[measure("PLANEANGLE")])
        else:
            x, y, _ = (end - axes[:3, 3]) @ axes[:3, :3]
            angles.append(math.atan2(y / y_radius, x / x_radius))
    sign = 1 if forward else -1
    sweep = (sign * (angles[1] - angles[0])) % math.tau
    return arc(axes, x_radius, y_radius, angles[0], sign * (sweep if sweep > 1e-9 else math.tau))


def _composite(curve: Entity, depth: int) -> Array:
    if depth:
        curve.file.generate(10 * len(curve.Segments), curve)
    pieces = []
    for segment in curve.Segments:
        if not segment.is_a("IfcCompositeCurveSegment"):
            raise UnknownShape(segment.type)
        pieces.append(curve_points(segment.ParentCurve, depth + 1)[:: 1 if segment.SameSense else -1])
    return np.vstack(pieces)


_CURVES: dict[str, Callable[[Entity, int], Array]] = {
    "IfcPolyline": lambda curve, _: np.array([padded(corner.Coordinates) for corner in curve.Points]),
    "IfcIndexedPolyCurve": _indexed,
    "IfcTrimmedCurve": _trimmed,
    "IfcCompositeCurve": _composite,
    "IfcConic": _conic,
    "IfcLine": lambda curve, _: np.array([_line_at(curve, 0.0), _line_at(curve, 1.0)]),
}


def edge_points(edge: Entity) -> Array:
    """A topological edge from its start to its end."""
    forward = True
    if edge.is_a("IfcOrientedEdge"):
        edge, forward = edge.EdgeElement, edge.Orientation
    points = np.array([point(edge.EdgeStart), point(edge.EdgeEnd)])
    if curve := edge.get("EdgeGeometry"):
        if curve.is_a("IfcConic"):
            points = _conic_between(curve, list(points), edge.SameSense)
        elif not curve.is_a("IfcLine") and len(along := curve_points(curve)) > 2:
            points = along if math.dist(along[0], points[0]) <= math.dist(along[-1], points[0]) else along[::-1]
    return points if forward else points[::-1]


def bound_points(bound: Entity) -> Array:
    """The corners of a face's bound, in the direction that the face uses it."""
    loop = bound.Bound
    if loop.is_a("IfcPolyLoop"):
        points = np.array([corner.Coordinates for corner in loop.Polygon]).reshape(-1, 3)
    else:
        points = without_repeats(_chained([edge_points(edge) for edge in loop.EdgeList]), closed=True)
    return points if bound.Orientation else points[::-1]


def _chained(edges: list[Array]) -> Array:
    """Edges end to start, for writers that do not orient them."""
    if len(edges) > 1:
        gaps = [min(math.dist(end, other) for other in edges[1][[0, -1]]) for end in edges[0][[0, -1]]]
        edges[0] = edges[0][::-1] if gaps[0] < gaps[1] else edges[0]
    for index, edge in enumerate(edges[1:], 1):
        if math.dist(edges[index - 1][-1], edge[-1]) < math.dist(edges[index - 1][-1], edge[0]):
            edges[index] = edge[::-1]
    return np.vstack(edges)
