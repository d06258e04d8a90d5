"""One-way action: each line of the deck is a row of simple spans between the bearers that it crosses."""

import math
from bisect import bisect
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import shapely
from numpy.typing import NDArray

from bridge.loads.floors.framing import TOUCHING, Framing
from bridge.loads.floors.tally import Tally
from bridge.loads.floors.two_way import rings
from bridge.model.geometry import GAUSS, Array

PARALLEL = 0.02  # sine of the angle below which a bearer runs with the span and takes nothing


class OneWay:
    """Works in coordinates u along the span and v across it."""

    def __init__(self, framing: Framing, span: Array) -> None:
        self.framing = framing
        cos, sin = span / np.linalg.norm(span)
        self.turn = np.array([[cos, -sin], [sin, cos]])
        ends = framing.ends @ self.turn
        run = ends[:, 1] - ends[:, 0]
        self.across = np.flatnonzero(abs(run[:, 1]) > PARALLEL * np.hypot(*run.T))
        self.ends = ends[self.across]

    def spread(self, region: shapely.Geometry, tally: Tally) -> shapely.Geometry:
        """Carry what has a bearer on its line, and return the rest."""
        edges = np.array([edge for ring in rings(region) for edge in pairwise([*ring, ring[0]])]) @ self.turn
        (left, low), (right, high) = edges.min(axis=(0, 1)), edges.max(axis=(0, 1))
        near = self._within_reach(region)
        ends = self.ends[near]
        cuts = np.unique(np.clip(np.concatenate([edges[..., 1], ends[..., 1]]).round(7), low, high))
        unborne = []
        for v1, v2 in pairwise(cuts.tolist()):
            crossed = _spanning(ends, v1, v2)
            if not crossed.any():
                unborne.append(
                    shapely.Polygon(np.array([(left, v1), (right, v1), (right, v2), (left, v2)]) @ self.turn.T)
                )
                continue
            loaded, bearers = edges[_spanning(edges, v1, v2)], ends[crossed]
            first, second = (_reactions(loaded, bearers, v1 + at * (v2 - v1)) for at in GAUSS)
            indices = near[crossed]
            for n in first.keys() | second.keys():
                self._add(tally, indices[n], v1, v2, first[n], second[n])
        return region & shapely.union_all(unborne) if unborne else shapely.Polygon()

    def _within_reach(self, region: shapely.Geometry) -> NDArray[np.intp]:
        """The bearers that touch the region or the panels that it lies in; a deck does not span open air."""
        panels = self.framing.panels
        around = [p for p in panels.geometries[panels.query(region)] if (p & region).area > TOUCHING * p.length]
        found = self.framing.lines.query([region, *around], "dwithin", TOUCHING)[1]
        return np.flatnonzero(np.isin(self.across, found))

    def _add(self, tally: Tally, index: int, v1: float, v2: float, first: float, second: float) -> None:
        """Put on a bearer the straight line through its reactions at the two Gauss points."""
        bearer = int(self.across[index])
        start, end = self.ends[index, :, 1].tolist()
        stretch = self.framing.bearers[bearer].length / (end - start)
        mean, rise = (first + second) / 2, (second - first) * math.sqrt(3) / 2
        (a, w1), (b, w2) = sorted([((v1 - start) * stretch, mean - rise), ((v2 - start) * stretch, mean + rise)])
        tally.widths[bearer].append((a, b, w1 / abs(stretch), w2 / abs(stretch)))


def _spanning(lines: Array, v1: float, v2: float) -> NDArray[np.bool_]:
    middle = (v1 + v2) / 2
    return (lines[:, 0, 1] < middle) != (lines[:, 1, 1] < middle)


def _crossings(lines: Array, v: float) -> list[float]:
    start, run = lines[:, 0], lines[:, 1] - lines[:, 0]
    return (start[:, 0] + run[:, 0] * (v - start[:, 1]) / run[:, 1]).tolist()


def _reactions(edges: Array, bearers: Array, v: float) -> dict[int, float]:
    """The length of loaded deck that each bearer takes on the line at v. An overhang goes to the last bearer."""
    places: list[float] = []
    owners: list[int] = []
    for u, owner in sorted((u, n) for n, u in enumerate(_crossings(bearers, v))):
        if places and u - places[-1] < TOUCHING:
            owners[-1] = min(owners[-1], owner)
        else:
            places.append(u)
            owners.append(owner)
    taken: dict[int, float] = defaultdict(float)
    for start, end in _loaded_lengths(sorted(_crossings(edges, v)), places):
        middle = (start + end) / 2
        after = bisect(places, middle)
        left, right = max(after - 1, 0), min(after, len(places) - 1)
        share = (middle - places[left]) / (places[right] - places[left]) if left != right else 0.0
        taken[owners[left]] += (end - start) * (1 - share)
        taken[owners[right]] += (end - start) * share
    return taken


def _loaded_lengths(limits: list[float], places: list[float]) -> Iterator[tuple[float, float]]:
    for start, end in zip(limits[::2], limits[1::2], strict=True):
        yield from pairwise([start, *(u for u in places if start < u < end), end])
