"""Every limit state at every point, one combination at a time, keeping each member's worst."""

from collections.abc import Callable

import numpy as np

from bridge.checks.steel.demands import Demand
from bridge.checks.steel.design import Designs, Resistance
from bridge.checks.steel.framing import Framing
from bridge.checks.steel.points import Points
from bridge.checks.steel.profile import HOLLOW
from bridge.checks.steel.specification import ALPHA, SHORTEST, STIFFNESS, TORSION_COUNTS_ABOVE, Bending, interaction
from bridge.model.geometry import Array
from bridge.results.peaks import M2, M3, V2, V3, P, T
from bridge.sections.shapes import ROUND

LIMIT_STATES = ("tension", "compression", "flexure 33", "flexure 22", "shear", "torsion", "interaction")
# What is kept of each member's governing point. Moments are amplified; m33 is positive with +2 in compression.
RECORD = ("point", "demand", "p", "m33", "m22", "v2", "v3", "t", "cb", "b1_33", "b1_22", "b2")
MOST_B1 = 100.0  # stands for a member past its Euler load
MOST_CB = 3.0
_STRAIGHT = 0.03  # of its greatest moment: a diagram that bows more than this is loaded between its ends


class Ratios:
    """Arrays by member run over `members`, the numbers of those that have points."""

    def __init__(self, framing: Framing, points: Points, designs: Designs) -> None:
        self.points, self.settings = points, designs.settings
        method = self.settings.code.method
        self.alpha = ALPHA[method]
        self.members, self._first = np.unique(points.member, return_index=True)
        self._owner = np.searchsorted(self.members, points.member)
        self.resistance = np.array([designs.of_piece[piece] for piece in points.pieces.tolist()])
        self._segment = framing.segment[points.pieces].T
        places = points.places[self._segment]
        along = (places[..., 1:4] - places[..., :1]) / np.maximum(places[..., 4:] - places[..., :1], 1e-9)
        self._along = np.ascontiguousarray(along.swapaxes(1, 2))  # [plane, quarter, piece], as is the next
        self._quarters = np.ascontiguousarray(points.quarters[self._segment].swapaxes(1, 2))
        self._seen = self._quarters.min(axis=1) >= 0
        self._segments = len(framing.length)

        def each(value: Callable[[Resistance], object]) -> Array:
            return np.ascontiguousarray(np.array([value(one) for one in designs.resistances], float)[self.resistance].T)

        def bending(one: Bending) -> tuple[float, float]:
            return one.section.available(method), one.lateral.available(method) if one.lateral else np.inf

        strengths = each(
            lambda r: [
                s.available(method) for s in (r.tension, r.compression, r.minor, r.shear_2, r.shear_3, r.torsion)
            ]
        )
        self._per = np.ascontiguousarray(1 / np.maximum(strengths, 1e-9)[:, points.piece])
        self._bending = each(lambda r: (*bending(r.top), *bending(r.bottom)))
        self._cb = each(lambda r: r.lengths.cb or np.nan)
        self._framed = (each(lambda r: r.lengths.framed) > 0) & (each(lambda r: r.profile.shape != "angle") > 0)
        self._euler = each(_euler_loads)
        self._squash = each(lambda r: r.grade.fy * r.profile.area)
        self.squash = self._squash[points.piece]
        self._angles, self._round, self._hollow = (
            np.flatnonzero(each(lambda r, shapes=shapes: r.profile.shape in shapes)[points.piece])  # type: ignore[misc]
            for shapes in (("angle",), ROUND, HOLLOW)
        )
        self._by_h2 = np.flatnonzero(each(lambda r: r.by_h2)[points.piece])
        self._lopsided = each(lambda r: not r.profile.equal_flanges) > 0
        self._turn = each(lambda r: r.profile.turn)[points.piece[self._angles]]
        self._needed = np.ones((6, len(points.piece)), dtype=bool)
        self._needed[1:, np.array([m.truss for m in framing.members])[points.member]] = False

        self._worst = np.zeros((len(LIMIT_STATES), len(points.piece)))
        self.ratio = np.full(len(self.members), -1.0)
        self.record = np.zeros((len(self.members), len(RECORD)))
        self.gaps = np.zeros((6, len(self.members)), dtype=bool)
        self.demands: list[Demand] = []

    def add(self, demand: Demand) -> None:
        low, high = self._known(demand)
        together, piece = low is high, self.points.piece
        push, pull = np.maximum(-low[P], 0.0), np.maximum(high[P], 0.0)
        v2, v3, t = (np.abs(low[k]) if together else np.maximum(-low[k], high[k]) for k in (V2, V3, T))
        sagging, hogging, minor = self._moments(low, high)
        major = np.maximum(sagging, hogging)

        peaks = [np.maximum.reduceat(size, self.points.first) for size in (major, minor)]
        cb = self._gradient(major, peaks[0]) if together else np.ones(len(self._cb))
        if self._lopsided.any():  # Eq. F1-1 does not hold for unequal flanges in reverse curvature
            one, other = (self._over_segment(np.maximum.reduceat(m, self.points.first), 1) for m in (sagging, hogging))
            cb[self._lopsided & (np.minimum(one, other) > _STRAIGHT * np.maximum(one, other))] = 1.0
        cb = np.where(np.isnan(self._cb), cb, self._cb)
        b1 = self._b1(np.maximum.reduceat(push, self.points.first), peaks, low if together else None)
        per_top, per_bottom = b1[0] / np.maximum(np.minimum(self._bending[::2], cb * self._bending[1::2]), 1e-9)
        per_tension, per_compression, per_minor, per_v2, per_v3, per_t = self._per
        tension, compression = pull * per_tension, push * per_compression
        on_top, on_bottom = sagging * per_top[piece], hogging * per_bottom[piece]
        about_x, about_y = np.maximum(on_top, on_bottom), minor * per_minor * b1[1][piece]
        along_2, along_3, torsion = v2 * per_v2, v3 * per_v3, t * per_t

        axial, flexure, shear = np.maximum(tension, compression), about_x + about_y, np.maximum(along_2, along_3)
        k = self._round
        flexure[k], shear[k] = np.hypot(about_x[k], about_y[k]), np.hypot(along_2[k], along_3[k])
        combined = interaction(axial, flexure)
        k = self._by_h2
        combined[k] = axial[k] + flexure[k]  # Eq. H2-1
        k = self._hollow[torsion[self._hollow] > TORSION_COUNTS_ABOVE]
        combined[k] = axial[k] + flexure[k] + (shear[k] + torsion[k]) ** 2  # Eq. H3-6
        for worst, own in zip(
            self._worst, (tension, compression, about_x, about_y, shear, torsion, combined), strict=True
        ):
            np.maximum(worst, own, out=worst)

        ratio = np.maximum(np.maximum(combined, axial), np.maximum(shear, torsion))
        greatest = np.maximum.reduceat(ratio, self._first)
        self.gaps |= np.isnan(greatest)
        better = greatest > self.ratio * (1 + 1e-9)
        # Only its description is kept; its forces would fill the memory.
        self.demands.append(demand._replace(low=low[:0].copy(), high=low[:0].copy(), b2=t[:0].copy()))
        if not better.any():
            return
        k = np.flatnonzero(ratio == np.where(better, greatest, np.nan)[self._owner])
        k = k[np.unique(self._owner[k], return_index=True)[1]]
        self.ratio[better] = greatest[better]
        self.record[better] = np.column_stack(
            [
                k,
                np.full(len(k), len(self.demands) - 1),
                np.where(tension[k] > compression[k], pull[k], -push[k]),
                np.where(on_top[k] >= on_bottom[k], sagging[k], -hogging[k]) * b1[0][piece[k]],
                minor[k] * b1[1][piece[k]],
                *(values[k] for values in (v2, v3, t)),
                *(values[piece[k]] for values in (cb, *b1)),
                demand.b2[self.members[better]],
            ]
        )

    def by_limit_state(self) -> Array:
        """[member, limit state]"""
        return np.maximum.reduceat(self._worst, self._first, axis=1).T

    def by_piece(self, limit_state: str) -> Array:
        return np.maximum.reduceat(self._worst[LIMIT_STATES.index(limit_state)], self.points.first)

    def _known(self, demand: Demand) -> tuple[Array, Array]:
        """The forces with zero for what is missing, which is noted in `gaps`."""
        low, high = demand.low, demand.high
        if np.isfinite(low.sum()) and (low is high or np.isfinite(high.sum())):
            return low, high
        unknown = ~(np.isfinite(low) & np.isfinite(high))
        self.gaps |= np.logical_or.reduceat(unknown & self._needed, self._first, axis=1)
        known = np.where(unknown, 0.0, low)
        return known, known if low is high else np.where(unknown, 0.0, high)

    def _moments(self, low: Array, high: Array) -> tuple[Array, Array, Array]:
        """The sizes of the sagging and hogging moments about x, and of the moment about y."""
        sagging, hogging, minor = np.maximum(high[M3], 0.0), np.maximum(-low[M3], 0.0), np.maximum(-low[M2], high[M2])
        k, cos, sin = self._angles, np.cos(self._turn), np.sin(self._turn)
        sagging[k] = np.maximum(high[M3, k] * cos - low[M2, k] * sin, 0.0)
        hogging[k] = np.maximum(high[M2, k] * sin - low[M3, k] * cos, 0.0)
        minor[k] = np.maximum(high[M2, k] * cos + high[M3, k] * sin, -low[M2, k] * cos - low[M3, k] * sin)
        return sagging, hogging, minor

    def _over_segment(self, by_piece: Array, plane: int) -> Array:
        """For each piece, the greatest value in its segment."""
        greatest = np.zeros(self._segments)
        np.maximum.at(greatest, self._segment[plane], by_piece)
        return greatest[self._segment[plane]]

    def _gradient(self, size: Array, peaks: Array) -> Array:
        """Cb, Eq. F1-1."""
        at = self._quarters[1, 1:4]
        most = self._over_segment(peaks, 1)
        cb = 12.5 * most / np.maximum(2.5 * most + (3.0, 4.0, 3.0) @ size[at], 1e-12)
        return np.where(at.min(axis=0) >= 0, cb.clip(1.0, MOST_CB), 1.0)

    def _b1(self, push: Array, peaks: list[Array], signed: Array | None) -> Array:
        """[plane, piece], Eq. A-8-3. `signed` is the forces, if they act together."""
        b1 = np.full((2, len(push)), self.settings.steel.b1 or 1.0)
        for plane, moment in enumerate(() if self.settings.steel.b1 else (M3, M2)):
            load = self.alpha * self._over_segment(push, plane)
            squashed = np.clip(load / self._squash, 0.5, 0.97)
            euler = STIFFNESS * 4 * squashed * (1 - squashed) * self._euler[plane]  # with τb, Eq. C2-2b
            cm = np.ones(len(push))
            if signed is not None:
                own = signed[moment][self._quarters[plane]]
                a, b = own[0], own[4]
                bow = np.abs(own[1:4] - a - (b - a) * self._along[plane]).max(axis=0)
                larger = np.maximum(a * a, b * b)
                most = self._over_segment(peaks[plane], plane)
                straight = self._framed[plane] & self._seen[plane] & (bow <= _STRAIGHT * most) & (larger > 0)
                straight &= most**2 <= larger * (1 + _STRAIGHT) ** 2
                cm[straight] = 0.6 + 0.4 * (a * b)[straight] / larger[straight]  # Eq. A-8-4
            b1[plane] = np.maximum(cm / np.maximum(1 - load / euler, 1 / MOST_B1), 1.0)
        return b1


def _euler_loads(r: Resistance) -> list[float]:
    """Pe1 before any reduction of stiffness, Eq. A-8-5; K1 is at most 1."""
    factors = (r.lengths.k33, r.lengths.k22) if r.profile.shape != "angle" else (1.0, 1.0)
    return [
        np.pi**2 * r.grade.e * inertia / max(min(k, 1.0) * length, SHORTEST) ** 2
        for inertia, k, length in zip((r.profile.ix, r.profile.iy), factors, r.buckling_lengths, strict=True)
    ]
