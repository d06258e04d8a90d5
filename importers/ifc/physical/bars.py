"""The axis and section of a beam, column or brace, from its solids."""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from bridge.model import Section
from bridge.model.geometry import Array, line_axes, role_of
from bridge.model.objects import Role
from bridge.topology.nearby import norm
from bridge.topology.planes import polygons_of
from importers.ifc.curves import UnknownShape, chords
from importers.ifc.physical.meshes import PARALLEL, Mesh, directions
from importers.ifc.physical.solids import Solid, cut_of, mesh_of
from importers.ifc.placements import Z, frame, moved, unit
from importers.ifc.sections import Sections

STATIONS = (0.507, 0.293, 0.711, 0.137, 0.871)  # uneven, so as not to land on a row of holes
TRACED = 24  # cuts through a bent member
STUBBY = 3.0  # a part that is not this many times longer one way lies as its class says
LATTICE = 8.0  # length over depth, beyond which parallel chords act as one member
UNIFORM = 0.15  # the change of area along a member that is not worth a finding
AXIS_REACH = 0.5  # beyond the section, an Axis curve is not taken to be the member's


class Bar(NamedTuple):
    """A straight piece. `two` is the direction of its section's axis 2."""

    start: Array
    end: Array
    section: Section
    two: Array
    varies: bool = False

    @property
    def length(self) -> float:
        return math.dist(self.start, self.end)

    @property
    def size(self) -> float:
        return max(self.section.depth, self.section.width)

    @property
    def role(self) -> Role:
        """By its slope alone."""
        return role_of(self.start.tolist(), self.end.tolist())


class Bars:
    """Measures one element. `upright` says that its class is a column's; `labels` may name its section."""

    def __init__(self, sections: Sections, solids: list[Solid], labels: tuple[str, ...], upright: bool) -> None:
        self.sections, self.solids, self.labels, self.upright = sections, solids, labels, upright

    def measure(self, axis: Array | None) -> list[Bar]:
        """Through the centroids: one bar, or the chords of a curved or cranked member."""
        path = self.solids[0].path if len(self.solids) == 1 else None
        if path is not None or axis is not None:
            corners = chords(path if path is not None else np.asarray(axis))
            if len(corners) > 2:
                return self._along_path(corners)
            axis = corners
        along = None if axis is None else unit(axis[-1] - axis[0])
        if bar := self._extruded(along):
            return [bar]
        return self._measured(self._direction(mesh_of(self.solids), along))

    def _extruded(self, stated: Array | None) -> Bar | None:
        """A single profile that is extruded along the member, which keeps its exact dimensions."""
        if len(self.solids) > 1 or not (extrusion := self.solids[0].extrusion) or not extrusion.vector.any():
            return None
        along = unit(extrusion.vector)
        if abs(along @ unit(extrusion.matrix[:3, 2])) < 0.1:
            return None
        section, two, start = self.sections.of_profile(extrusion.profile, extrusion.matrix, along, self.labels)
        bar = Bar(start, start + extrusion.vector, section, two)
        expected = Z if stated is None and self.upright else stated
        if bar.length < bar.size and (expected is None or abs(along @ expected) < PARALLEL):
            return None
        if bar.length < STUBBY * bar.size and not self._lies_as_classed(along):
            return None
        if self.solids[0].cutters:
            low, high = self._trimmed(start, along, two)
            left = cut_of(self.solids, frame(start + (low + STATIONS[0] * (high - low)) * along, along))
            if left.area < (1 - UNIFORM) * section.area:
                return None
            bar = bar._replace(start=start + low * along, end=start + high * along)
        return bar

    def _lies_as_classed(self, along: Array) -> bool:
        return bool(abs(along[2]) > 0.7) == self.upright

    def _trimmed(self, origin: Array, along: Array, two: Array) -> tuple[float, float]:
        """How far the material reaches along a line, once the ends have been cut."""
        lengthwise = cut_of(self.solids, frame(origin + 1e-4 * np.cross(along, two), np.cross(along, two), along))
        if not (pieces := polygons_of(lengthwise, 0.02 * lengthwise.area)):
            low, high = mesh_of(self.solids).extent(along)
            return low - float(origin @ along), high - float(origin @ along)
        low, _, high, _ = shapely.total_bounds(pieces)
        return low, high

    def _direction(self, mesh: Mesh, stated: Array | None) -> Array:
        """That of the edges which most of the surface is parallel to."""
        found, _ = directions(mesh.ends - mesh.starts)
        if not len(found):
            raise UnknownShape("a body with no size")
        if stated is not None and np.abs(found @ stated).max() > PARALLEL:
            return stated
        sizes = norm(mesh.areas)
        sides = (np.abs(found @ mesh.areas.T) < 0.02 * sizes) @ sizes
        lengths = np.ptp(mesh.starts @ found.T, axis=0)
        classed = np.array([self._lies_as_classed(along) for along in found])
        true = (np.abs(found[:, 2]) < 1e-6) | (np.abs(found[:, 2]) > 1 - 1e-12)  # level or plumb
        liked = np.where(classed, STUBBY**1.5, 1.0) * (1 + 0.05 * true + 1e-6 * np.abs(found[:, 2]))
        along = found[best := np.argmax(sides * lengths * liked)]
        if true[best] and (np.abs(mesh.areas @ along) <= 1e-5 * sizes) @ sizes > 0.95 * sides[best]:
            return along
        # That edge may be a taper's, or the diagonal of a triangulated side; the sides give the mean direction.
        beside = (np.abs(mesh.areas @ along) < 0.15 * sizes) & (sizes > 1e-12)
        spread, axes = np.linalg.eigh((mesh.areas[beside] / sizes[beside, None]).T @ mesh.areas[beside])
        return axes[:, 0] if spread[1] > 1e-3 * spread[2] else along

    def _cuts(self, along: Array, stations: Array) -> list[tuple[BaseGeometry, Array]]:
        """Each cut that holds material, with its frame, whose x and y are axes 3 and 2."""
        mesh = mesh_of(self.solids)
        (low, high), origin = mesh.extent(along), mesh.starts[0]
        frames = [_across(origin + (low + at * (high - low) - origin @ along) * along, along) for at in stations]
        cuts = [(area, plane) for plane in frames if (area := cut_of(self.solids, plane)).area > 1e-9]
        if not cuts:
            raise UnknownShape("a surface that encloses nothing")
        return cuts

    def _measured(self, along: Array) -> list[Bar]:
        cuts = sorted(self._cuts(along, np.array(STATIONS)), key=lambda cut: round(cut[0].area, 7))
        area, plane = cuts[len(cuts) // 2]
        section, two, centroid = self._section(area, plane)
        centres = np.array([own.centroid.coords[0] for own, _ in cuts])
        low, high = self._trimmed(centroid, along, two)
        size = max(section.depth, section.width)
        bent = norm(np.ptp(centres, axis=0)) > 0.75 * min(size, *(_size(own) for own, _ in cuts[len(cuts) // 2 :]))
        apart = sum(_is_scattered(own) for own, _ in cuts) > 1
        if apart and not bent and high - low > LATTICE * size:  # a joist or a laced column, by its chords
            return [Bar(centroid + low * along, centroid + high * along, section, two, varies=True)]
        if (bent or apart) and len(self.solids) > 1:
            each = (Bars(self.sections, [solid], self.labels, self.upright) for solid in self.solids)
            return [bar for own in each for bar in own.measure(None)]
        if apart:
            raise UnknownShape("a truss or a ring of bars in one solid")
        if bent:
            return self._traced(along)
        varies = cuts[-1][0].area - cuts[0][0].area > UNIFORM * area.area
        return [Bar(centroid + low * along, centroid + high * along, section, two, varies)]

    def _section(self, area: BaseGeometry, plane: Array) -> tuple[Section, Array, Array]:
        section, two, arm = self.sections.of_outline(area, plane[:3, 0], plane[:3, 1], self.labels)
        return section, two, plane[:3, 3] + arm

    def _traced(self, along: Array) -> list[Bar]:
        """A bent member that has no Axis, through the centroids of cuts across its chord."""
        points = mesh_of(self.solids).starts
        chord = np.linalg.svd(points - points.mean(axis=0), full_matrices=False)[2][0]
        along = chord if abs(chord @ along) > 0.5 else along
        cuts = self._cuts(along, (np.arange(1, TRACED) + 0.01) / TRACED)
        if len(cuts) < 2:
            raise UnknownShape("a surface that encloses nothing")
        path = np.array([moved(plane, (*area.centroid.coords[0], 0.0)) for area, plane in cuts])
        corners = chords(path, 0.25 * math.sqrt(np.median([area.area for area, _ in cuts])))
        for end, inner, limit in zip((0, -1), (1, -2), mesh_of(self.solids).extent(along), strict=True):
            outward = corners[end] - corners[inner]
            corners[end] += outward * (limit - corners[end] @ along) / (outward @ along)
        return self._along_path(corners)

    def _along_path(self, corners: Array) -> list[Bar]:
        bars = []
        for start, end in pairwise(corners):
            plane = _across(start + STATIONS[0] * (end - start), unit(end - start))
            pieces = polygons_of(cut_of(self.solids, plane), 1e-9)
            if not pieces:
                raise UnknownShape("a body that lies off its axis")
            section, two, _ = self._section(min(pieces, key=shapely.Point(0, 0).distance), plane)
            bars.append(Bar(start, end, section, two))
        # A cut near a bend is too long, so the pieces share the section of the longest unless they clearly differ.
        main = max(bars, key=lambda bar: bar.length).section
        return [bar._replace(section=main) if _alike(bar.section, main) else bar for bar in bars]


def _alike(one: Section, other: Section) -> bool:
    pairs = ((one.depth, other.depth), (one.width, other.width))
    return one.shape == other.shape and all(math.isclose(a, b, rel_tol=UNIFORM) for a, b in pairs)


def _size(area: BaseGeometry) -> float:
    left, bottom, right, top = area.bounds
    return float(max(right - left, top - bottom))


def _is_scattered(area: BaseGeometry) -> bool:
    """Whether a cut is in pieces that lie much farther apart than the halves of a double angle."""
    pieces = polygons_of(area, 0.05 * area.area)
    return len(pieces) > 1 and _size(area) > 3 * max(map(_size, pieces))


def _across(origin: Array, along: Array) -> Array:
    return frame(origin, -along, line_axes((0, 0, 0), along)[2])


def on_axis(bar: Bar, axis: Array) -> Bar | None:
    """The bar between the ends of its Axis curve, which is where its author joined it; None if that is elsewhere."""
    start, end = axis[0], axis[-1]
    if (end - start) @ (bar.end - bar.start) < 0:
        start, end = end, start
    if math.dist(start, end) < 1e-6 or unit(end - start) @ unit(bar.end - bar.start) < PARALLEL:
        return None
    along, reach = unit(end - start), bar.size + AXIS_REACH
    if norm(np.cross(bar.start - start, along)) > reach:
        return None
    # Where the body runs well past its Axis, or stops well short, the body is what is built.
    first, last = float((bar.start - start) @ along), float((bar.end - end) @ along)
    start = start if -bar.size <= first <= reach else start + first * along
    end = end if -reach <= last <= bar.size else end + last * along
    return bar._replace(start=start, end=end)
