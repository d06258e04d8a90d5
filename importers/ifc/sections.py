"""Profiles and outlines as the model's sections, each with the direction of its axis 2."""

import math
from collections import defaultdict
from itertools import chain, count
from typing import NamedTuple

import numpy as np
import shapely
from msgspec.structs import replace
from shapely.geometry.base import BaseGeometry

from bridge.model import InputError, Model, Section
from bridge.model.geometry import Array, line_axes
from bridge.sections import find, from_outline, from_turned_outline, polygons
from bridge.sections.outlines import same_size
from importers.ifc import profiles
from importers.ifc.entities import Entity
from importers.ifc.placements import cross, moved

SOLID = ("rectangle", "circle")
_COMPARED = ("area", "i33", "i22", "i23", "j", "as2", "as3", "tf", "tw")


class Oriented(NamedTuple):
    section: Section
    two: Array
    centroid: Array


class Sections:
    """The sections of one file. `labels` are the names that a section may go by, the likeliest first."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self._standard: dict[tuple[Entity, tuple[str, ...]], tuple[Section, Array] | None] = {}
        self._outlines: dict[tuple[bytes, tuple[str, ...]], tuple[Section, float]] = {}
        self._added: dict[tuple[str, str, float, float], dict[str, list[float]]] = defaultdict(dict)

    def add(self, section: Section) -> str:
        """Put a section in the model, under a new name if another has its own."""
        alike = self._added[section.name, section.shape, round(section.depth, 4), round(section.width, 4)]
        values = [getattr(section, key) for key in _COMPARED]
        for name, own in alike.items():
            if all(math.isclose(a, b, rel_tol=2e-3, abs_tol=1e-14) for a, b in zip(own, values, strict=True)):
                return name
        size = f"{section.shape} {section.width * 1000:.0f}x{section.depth * 1000:.0f}"
        stem = f"{section.name} ({size})" if section.name else size
        names = chain((section.name or size, stem), (f"{stem} {number}" for number in count(2)))
        name = next(name for name in names if name not in self.model.sections)
        alike[name] = values
        self.model.sections[name] = replace(section, name=name)
        return name

    def of_profile(self, profile: Entity, matrix: Array, along: Array, labels: tuple[str, ...]) -> Oriented:
        """The section of a profile that `matrix` places and that is swept along the unit vector `along`."""
        base, inner = profiles.unwrapped(profile)
        labels = tuple(filter(None, (profile.get("ProfileName"), base.get("ProfileName"), *labels)))
        x, y = (matrix @ inner)[:3, :2].T
        square = max(abs(x @ along), abs(y @ along), abs(x @ x - 1), abs(y @ y - 1)) < 1e-3
        if square and (standard := self._parametric(base, labels)):
            section, two = _handed(standard[0], x, y, along)
            return Oriented(section, two, moved(matrix @ inner, standard[1]))
        _, two, three = line_axes((0, 0, 0), along)
        onto = np.array([three, two]) @ matrix[:3, :2]
        drawn = profiles.outline(profile)
        area = shapely.transform(drawn, lambda points: points @ onto.T)
        if area.area < 1e-10:
            raise profile.error("it encloses no area")
        section, two, _ = self.of_outline(area, three, two, labels)
        return Oriented(section, two, moved(matrix, (*drawn.centroid.coords[0], 0.0)))

    def of_outline(self, area: BaseGeometry, three: Array, two: Array, labels: tuple[str, ...]) -> Oriented:
        """The section of an area drawn on axes (three, two). The centroid is from the origin of those axes."""
        centre = np.array(area.centroid.coords[0])
        skew = _skew(area)
        turn = np.array([[math.cos(skew), -math.sin(skew)], [math.sin(skew), math.cos(skew)]])
        upright = shapely.transform(area, lambda points: ((points - centre) @ turn).round(6) + 0.0)
        key = (shapely.normalize(upright).wkb, labels)
        if key not in self._outlines:
            self._outlines[key] = _recognised(upright, labels)
        section, angle = self._outlines[key]
        angle -= skew
        return Oriented(section, math.cos(angle) * two + math.sin(angle) * three, centre[0] * three + centre[1] * two)

    def _parametric(self, profile: Entity, labels: tuple[str, ...]) -> tuple[Section, Array] | None:
        if (profile, labels) not in self._standard:
            found = None
            if standard := profiles.parametric(profile):
                offset = standard[0].shape in ("I", "channel", "tee", "angle")
                centroid = profiles.centred(*standard).centroid.coords[0] if offset else (0.0, 0.0)
                found = _named(standard[0], labels), np.array((*centroid, 0.0))
            self._standard[profile, labels] = found
        return self._standard[profile, labels]


def quarter_turned(s: Section) -> Section:
    """A rectangle or a box on its side, or an angle with its legs exchanged."""
    swapped = replace(s, depth=s.width, width=s.depth, i33=s.i22, i22=s.i33, as2=s.as3, as3=s.as2, tf=s.tw, tw=s.tf)
    return s if math.isclose(s.depth, s.width) and s.tf == s.tw else replace(swapped, catalogue="")


def _handed(section: Section, x: Array, y: Array, along: Array) -> tuple[Section, Array]:
    """A profile's flanges and legs point along its x axis; a section's, along axis 3."""
    if cross(along, y) @ x > 0 or section.shape not in ("angle", "channel"):
        return section, y
    return (section, -y) if section.shape == "channel" else (quarter_turned(section), x)


def _named(section: Section, labels: tuple[str, ...]) -> Section:
    """The catalogue's shape, if one of the labels names it and the dimensions agree."""
    for label in labels if section.shape not in SOLID else ():
        if (known := find(label)) and known.catalogue and known.shape == section.shape and same_size(known, section):
            return known
    return replace(section, name=labels[0] if labels else "")


def _skew(area: BaseGeometry) -> float:
    """The angle, within 45 degrees, from the axes to the direction that most of the outline's edges have."""
    edges = np.vstack([np.diff(ring.coords, axis=0) for ring in shapely.get_rings(shapely.get_parts(area))])
    angles, lengths = np.arctan2(edges[:, 1], edges[:, 0]), np.hypot(*edges.T)
    longest = np.argsort(-lengths, kind="stable")[:16]
    support = (np.cos(4 * (angles[longest, None] - angles)) > 0.9999) @ lengths
    if support.max() < 0.3 * lengths.sum():
        return 0.0
    skew = (angles[longest[support.argmax()]] + math.pi / 4) % (math.pi / 2) - math.pi / 4
    return float(skew) if abs(skew) > 1e-5 else 0.0


def _recognised(area: BaseGeometry, labels: tuple[str, ...]) -> tuple[Section, float]:
    pieces = [piece for piece in shapely.get_parts(area) if piece.area > 1e-4 * area.area]
    drawn = [(p.exterior.coords[:-1], [hole.coords[:-1] for hole in p.interiors]) for p in pieces]
    name = labels[0] if labels else ""
    if len(pieces) > 1:
        rings = [polygons.oriented(outer) for outer, _ in drawn]
        whole = polygons.moments(rings + [polygons.oriented(hole, hole=True) for _, holes in drawn for hole in holes])
        j = sum(from_outline(name, *piece).j for piece in drawn)
        left, bottom, right, top = area.bounds
        values = (whole.area, whole.i33, whole.i22, j, whole.area / 2, whole.area / 2, whole.i23)
        return Section(name, "general", *values, top - bottom, right - left), 0.0
    if not pieces:
        raise InputError("its outline encloses no area", place=f"section {name}")
    known = next((label for label in labels if find(label)), name)
    section, angle = from_turned_outline(known, *drawn[0])
    return section if section.catalogue else replace(section, name=name), angle
