"""Loads along bars, and the exact forces and deflections that they cause.

A load is a sum of Macaulay terms c <x - a>^n / n!, where n is -1 for a point load, 0 for a step and 1 for a ramp.
Integrating a term only raises n, so every quantity along a bar is a sparse matrix times the coefficients.
"""

from dataclasses import dataclass, replace
from math import factorial

import numpy as np

from bridge.analysis.arrays import Matrix, matrix, ranges
from bridge.analysis.elements import PLANES
from bridge.analysis.frames import Frames
from bridge.analysis.splitting import SAME_PLACE
from bridge.model.geometry import Array, Index, Mask

SHORTEST_LOAD = 1e-5  # a shorter line load acts as a point load
_FACTORIALS = np.array([factorial(n) for n in range(7)], float)
# For each bending plane: its force (also its shear), and the component and sign of its moment.
_BENDING = ((1, 5, 1.0), (2, 4, -1.0))


@dataclass
class MemberLoads:
    """Loads from `w1` at `start` to `w2` at `end`, along or about `direction` (global); a point load has no length."""

    case: Index
    member: Index
    start: Array
    end: Array
    w1: Array
    w2: Array
    direction: Array
    moment: Mask
    point: Mask


@dataclass
class SpanLoads:
    """Terms in order of bar. `values` are six [term, case] matrices: forces and moments in the bar's axes."""

    bar: Index
    at: Array
    order: Index
    values: list[Matrix]

    @property
    def width(self) -> int:
        return int(self.values[0].shape[1])

    def combined(self, factors: Array) -> "SpanLoads":
        return replace(self, values=[values @ Matrix(factors) for values in self.values])


class Integrals:
    """Repeated integrals of the loads, from the start of a bar up to given points on it."""

    def __init__(self, loads: SpanLoads, bar: Index, x: Array, after: Mask | bool = True) -> None:
        first = np.searchsorted(loads.bar, bar)
        point, term = ranges(first, np.searchsorted(loads.bar, bar, "right") - first)
        past = x[point] - loads.at[term]
        behind = past > np.where(np.broadcast_to(after, x.shape)[point], -SAME_PLACE, SAME_PLACE)
        self._point, self._term, self._past = point[behind], term[behind], np.maximum(past[behind], 0)
        self._loads, self._count = loads, len(x)
        self._operators: dict[int, Matrix] = {}

    def of(self, component: int, times: int) -> Array:
        """[point, case]"""
        values = self._loads.values[component]
        if not values.nnz:
            return np.broadcast_to(0.0, (self._count, values.shape[1]))
        if times not in self._operators:
            power = self._loads.order[self._term] + times
            shape = (self._count, values.shape[0])
            self._operators[times] = matrix(self._point, self._term, self._past**power / _FACTORIALS[power], shape)
        return self._operators[times] @ values.toarray()

    def moment(self, plane: int, times: int = 0) -> Array:
        """The sagging moment of the loads behind each point, integrated `times` more."""
        force, moment, sign = _BENDING[plane]
        of_forces = self.of(force, 2 + times)
        return of_forces - sign * self.of(moment, 1 + times) if self._loads.values[moment].nnz else of_forces


def span_loads(frames: Frames, loads: MemberLoads, cases: int) -> SpanLoads:
    """Cut the loads at the ends of bars and write them as terms."""
    pieces, size = frames.pieces, frames.lines.length[loads.member]
    start, end = np.clip(loads.start, 0, size), np.clip(loads.end, 0, size)
    point = loads.point | (end - start < SHORTEST_LOAD)
    given = loads.end - loads.start
    mean = (loads.w1 + loads.w2) / 2
    slope = (loads.w2 - loads.w1) / np.where(point, np.inf, end - start)
    first = pieces.holding(loads.member, start, True)
    load, bar = ranges(first, np.where(point, first, pieces.holding(loads.member, end, False)) - first + 1)
    low, high = np.maximum(start[load], pieces.start[bar]), np.minimum(end[load], pieces.end[bar])
    w_low, w_high = (loads.w1[load] + slope[load] * (x - start[load]) for x in (low, high))
    line, closed = ~point[load], ~point[load] & (high < pieces.end[bar] - SAME_PLACE)
    whole = np.where(loads.point, mean, mean * given)[load]
    terms = [
        (low, -1, whole * ~line),
        *((low, 0, w_low * line), (low, 1, slope[load])),
        *((high, 0, -w_high * closed), (high, 1, -slope[load] * closed)),
    ]
    used = [np.flatnonzero(value) for _, _, value in terms]
    row = np.concatenate(used)
    at = np.concatenate([x[rows] for (x, _, _), rows in zip(terms, used, strict=True)]) - pieces.start[bar[row]]
    value = np.concatenate([value[rows] for (_, _, value), rows in zip(terms, used, strict=True)])
    order = np.repeat([order for _, order, _ in terms], [len(rows) for rows in used])
    load, bar = load[row], bar[row]
    key = ((3 * bar + order + 1) << 37) + np.rint(at / frames.bars.length[bar] * 2**36).astype(np.int64)
    _, one, term = np.unique(key, return_index=True, return_inverse=True)
    local = np.einsum("nij,nj->ni", frames.bars.axes[bar], loads.direction[load])
    local[abs(local) < 1e-14] = 0.0
    values = [
        matrix(term, loads.case[load], value * local[:, axis] * (loads.moment[load] == moment), (len(one), cases))
        for moment in (False, True)
        for axis in range(3)
    ]
    return SpanLoads(bar[one], at[one], order[one], values)


def forces_along(
    frames: Frames, loads: SpanLoads, basic: Array | None, bar: Index, x: Array, after: Mask | bool
) -> Array:
    """[point, action, case] in the bars' axes; with no `basic` forces, those of simply supported bars."""
    length = frames.bars.length
    whole, here = Integrals(loads, np.arange(len(length)), length), Integrals(loads, bar, x, after)
    basic = np.zeros((len(length), 6, 1)) if basic is None else basic
    forces = np.empty((6, len(bar), loads.width))  # filled in place, since it may be hundreds of megabytes

    def fill(action: int, at_start: Array) -> None:
        np.take(np.broadcast_to(at_start, (len(length), loads.width)), bar, axis=0, out=forces[action], mode="clip")

    for action, force in ((0, 0), (3, 1)):
        fill(action, basic[:, force] + whole.of(action, 2) / length[:, None])
    for plane, (shear, moment, _) in enumerate(_BENDING):
        start, end = basic[:, PLANES[plane]].transpose(1, 0, 2)
        fill(shear, (start - end + whole.moment(plane)) / length[:, None])
        fill(moment, start)
        forces[moment] -= forces[shear] * x[:, None]
        forces[moment] += here.moment(plane)
    for action in range(4):
        if loads.values[action].nnz:
            forces[action] -= here.of(action, 1)
    return forces.transpose(1, 0, 2)


def end_loads(frames: Frames, loads: SpanLoads) -> Array:
    """[12 x bar, case]: what simply supported bars put on their ends, in their own axes."""
    every = np.arange(len(frames.bars))
    first = forces_along(frames, loads, None, every, 0 * frames.bars.length, False)
    last = forces_along(frames, loads, None, every, frames.bars.length, True)
    ends = np.stack([first, -last], axis=1)
    ends[:, :, 4:] = 0.0
    return ends.reshape(12 * len(every), loads.width)


def fixed_end_forces(frames: Frames, loads: SpanLoads) -> tuple[Array, Index]:
    """The basic forces [bar, 6, case] with the nodes held, and the bars whose releases let their load fall."""
    length = frames.bars.length[:, None]
    every = np.arange(len(length))
    whole = Integrals(loads, every, length[:, 0])
    basic = np.zeros((len(length), 6, loads.width))
    edges = [(at[:, None], Integrals(loads, every, at)) for at in frames.flexible.T]
    for plane, forces in enumerate(PLANES):
        slope, turns = whole.moment(plane) / length, np.zeros((len(length), 2, loads.width))
        for sign, (x, here) in zip((-1, 1), edges, strict=True):
            once = here.moment(plane, 1)
            area = (once - slope * x**2 / 2) / frames.ei[:, plane, None]
            lever = (x * once - here.moment(plane, 2) - slope * x**3 / 3) / (frames.ei[:, plane, None] * length)
            slip = (slope * x - here.of(_BENDING[plane][0], 2)) * frames.shear[:, plane, None] / length
            turns += sign * np.stack([area - lever + slip, lever - slip], axis=1)
        basic[:, forces] = -np.linalg.solve(frames.flexibility[:, forces, forces], turns)
    basic[frames.lines.truss[frames.pieces.member]] = 0.0
    return basic, _release(frames, loads, basic)


def _release(frames: Frames, loads: SpanLoads, basic: Array) -> Index:
    fallen = [np.zeros(0, np.intp)]
    for hinge in frames.hinges:
        simple = forces_along(frames, loads, None, hinge.bars, hinge.at, bool(hinge.end))
        force = np.einsum("ni,nic->nc", hinge.shape, basic[hinge.bars]) + simple[:, hinge.action]
        basic[hinge.bars] -= hinge.gain[:, :, None] * force[:, None, :]
        unheld = abs(force) > 1e-6 * abs(simple).max(axis=1) + 1e-9
        fallen.append(hinge.bars[hinge.loose[unheld[hinge.loose].any(axis=1)]])
    return np.concatenate(fallen)


def deflections_along(frames: Frames, loads: SpanLoads, basic: Array, ends: Array, bar: Index, x: Array) -> Array:
    """[point, plane, case]: displacement along the bars' axes 2 and 3, given their `ends` [bar, 12, case]."""
    length = frames.bars.length
    every = np.arange(len(length))
    whole = Integrals(loads, every, length)
    moves = np.empty((2, len(bar), loads.width))
    bends = ~frames.lines.truss[frames.pieces.member]
    a, b = frames.flexible.T
    inside = np.clip(x, a[bar], b[bar])
    for plane, (force, turn, sign) in enumerate(_BENDING):
        start, end = basic[:, PLANES[plane]].transpose(1, 0, 2)
        softness, shear = (bends / frames.ei[:, plane])[:, None], (bends * frames.shear[:, plane])[:, None]
        square, cube = start * softness / 2, (end - start - whole.moment(plane)) * softness / (6 * length[:, None])
        curves = []
        for own, at in ((every, a), (every, b), (bar, inside)):
            here, s = Integrals(loads, own, at), at[:, None]
            loaded = here.moment(plane, 2) * softness[own] - here.of(force, 2) * shear[own]
            curves.append((square[own] + cube[own] * s) * s**2 + loaded)
        turn_i, turn_j = (sign * ends[:, turn + side] * bends[:, None] for side in (0, 6))
        at_a = ends[:, force] + turn_i * a[:, None] - curves[0]
        at_b = ends[:, force + 6] - turn_j * (length - b)[:, None] - curves[1]
        moves[plane] = curves[2] + at_a[bar] + ((at_b - at_a) / (b - a)[:, None])[bar] * (inside - a[bar])[:, None]
        for zone, slope in ((x < inside, turn_i), (x > inside, turn_j)):
            moves[plane, zone] += slope[bar[zone]] * (x - inside)[zone, None]
    return moves.transpose(1, 0, 2)
