"""The points at which members are checked, and any case's forces there.

The points are the source's stations, the ends and quarter points of every unbraced segment, and enough others
along a loaded span to find its peak. None lies inside a joint, beyond the face that the model gives.
"""

from collections import defaultdict
from collections.abc import Mapping

import numpy as np

from bridge.checks.steel.framing import Framing
from bridge.model import AreaLoad, LineLoad, Model, PointLoad, SelfWeight
from bridge.model.geometry import Array, Index, Mask
from bridge.results.combine import Bounds, Combiner, Terms
from bridge.results.peaks import PLANES, V2, V3, between
from bridge.results.tables import STEPS

QUARTERS = np.linspace(0, 1, 5)
DIVISIONS = 16  # a parabola's peak is then missed by at most 0.4% of the simple-span moment
SPARSE = 0.26  # of the member: a longer gap between stations hides the shape of its load
UNCOVERED = 0.3  # of the member: the most that may lie beyond its first or last station
_ROUNDED = 0.02  # of the member: how far a printed station may be from its end
_SAME = 1e-4  # stations this close are one


class Points:
    """Sorted by piece and station. Each lies `fraction` of the way from table row `left` to `right`.

    first     the first point of each of `pieces`.
    quarters  [segment, 5]: the points at each segment's ends and quarters, or -1.
    places    [segment, 5]: where those points really are, from 0 to 1.
    bounded   the moment there is only an upper bound, as the stations do not show the load.
    """

    def __init__(self, table: Combiner, framing: Framing, pieces: Index, loaded: Mask, model: Model | None) -> None:
        """`model` is given for another program's results, whose stations may miss a load."""
        self.pieces = pieces
        # A member and a station make one sorted key, member * span + station, in which no two members overlap.
        owner = _owners(table, framing)
        span = float(framing.member_length.max()) * 2 + 1
        rows = np.flatnonzero(owner >= 0)
        stations = table.keys["station"].to_numpy().clip(0, span * 0.7)
        rows = rows[np.lexsort((stations[rows].round(6), owner[rows]))]
        owner, stations = owner[rows], stations[rows]
        row_keys = owner * span + stations

        member, start, end = framing.member[pieces], framing.start[pieces], framing.end[pieces]
        at_end = end > framing.member_length[member] - _SAME
        own, row = _own_rows(row_keys, member * span, start, np.where(at_end, span * 0.75, end))
        first_row, last_row = np.searchsorted(owner, member), np.searchsorted(owner, member, "right") - 1

        faces = np.array([(m.face_i, m.face_j) for m in framing.members])[member]
        length = framing.member_length[member]
        faces = np.minimum(faces, UNCOVERED * length[:, None])
        nearest = np.clip(faces[:, 0], stations[first_row], stations[last_row])
        farthest = np.clip(length - faces[:, 1], nearest, stations[last_row])
        clear = (stations[row] > nearest[own] - _SAME) & (stations[row] < farthest[own] + _SAME)
        own, row = own[clear], row[clear]

        loads = _point_loads(model, framing) if model else np.zeros((0, 2))
        added, x, quarter = _wanted(framing, pieces, loaded, loads, span)
        x = x.clip(nearest[added], farthest[added])
        # At the end of a piece, the row before a jump is the one that belongs to it.
        nudge = np.where(x > np.minimum(end, farthest)[added] - _SAME, -_SAME, _SAME)
        left = (np.searchsorted(row_keys, member[added] * span + x + nudge) - 1).clip(first_row[added], last_row[added])
        right = np.minimum(left + 1, last_row[added])
        on_right = (np.abs(stations[right] - x) <= _SAME) & (np.abs(stations[left] - x) > _SAME)
        left = np.where(on_right, right, left)
        on_row = np.abs(stations[left] - x) <= _SAME
        right, x = np.where(on_row, left, right), np.where(on_row, stations[left], x)

        piece, x = np.concatenate([own, added]), np.concatenate([stations[row], x])
        left, right = np.concatenate([row, left]), np.concatenate([row, right])
        order = np.lexsort((left, x.round(4), piece))
        fresh = np.concatenate([[True], (np.diff([piece[order], left[order], x[order].round(4)]) != 0).any(axis=0)])
        number = np.empty(len(order), np.intp)
        number[order] = np.cumsum(fresh) - 1
        kept = order[fresh]
        self.piece, self.station, left, right = piece[kept], x[kept], left[kept], right[kept]
        self.member = member[self.piece]
        self.first = np.searchsorted(self.piece, np.arange(len(pieces)))
        self.left, self.right = rows[left], rows[right]
        self.gap = stations[right] - stations[left]
        self.fraction = (self.station - stations[left]) / np.where(self.gap > 0, self.gap, 1.0)
        self.quarters = np.full((len(framing.length), 5), -1)
        self.quarters[quarter[:, 0], quarter[:, 1]] = number[len(own) : len(own) + len(quarter)]
        self.places = np.tile(QUARTERS, (len(framing.length), 1))
        on = added[: len(quarter)]
        place = framing.place[pieces[on], quarter[:, 2]]
        share = (self.station[self.quarters[quarter[:, 0], quarter[:, 1]]] - start[on]) / np.maximum(
            end - start, _SAME
        )[on]
        self.places[quarter[:, 0], quarter[:, 1]] = place[:, 0] + share * (place[:, 1] - place[:, 0])

        unseen = np.column_stack([stations[first_row], length - stations[last_row]]) / length[:, None]
        inside_joint = np.minimum(framing.joint_size[member] / length[:, None] + _ROUNDED, UNCOVERED)
        self.uncovered = member[(np.abs(unseen) > inside_joint).any(axis=1)]
        self.sparse = self.gap > SPARSE * length[self.piece]
        self.bounded = np.zeros(len(self.piece), dtype=bool)
        if model:
            joints = np.column_stack([framing.member, framing.start])[framing.start > 0]
            jumps = np.sort(np.vstack([loads, joints]) @ (span, 1))
            margin = 0.01 * length[self.piece]
            hidden = np.searchsorted(jumps, row_keys[right] - margin) > np.searchsorted(jumps, row_keys[left] + margin)
            self.bounded = hidden | (self.sparse & _unevenly_loaded(model, framing)[self.member])


class Forces(Combiner):
    """Cases and combinations as arrays [action, point]."""

    points: Points

    def __init__(self, model: Model, table: Combiner) -> None:
        vars(self).update(vars(table))  # its rows are shared, rather than sorted a second time
        self._kept: dict[str, Bounds] = {}
        self._cases = {*model.load_cases, *model.spectrum_cases}

    def loaded(self, framing: Framing) -> Mask:
        """The members whose shear changes along them in some case."""
        owner = _owners(self, framing)
        same = (np.diff(owner) == 0) & (owner[1:] >= 0)
        changes = np.zeros(len(same), dtype=bool)
        for values in self._values:
            shears = values[:, [V2, V3]]
            changes |= (np.abs(np.diff(shears, axis=0)) > 1e-6 * np.abs(shears[1:]) + 1e-6).any(axis=1)
        return np.isin(np.arange(len(framing.members)), owner[1:][same & changes])

    def scaled(self, terms: Terms, extra: Mapping[str, Array]) -> Bounds:
        """A sum, with `extra[case]` more of each case at each point."""
        terms = [(name, factor) for name, factor in terms if factor]
        if self._cases.issuperset(dict(terms)) and all(a is b for a, b in map(self.bounds, (*dict(terms), *extra))):
            return (self._together(terms, extra),) * 2
        low, high = self.sum(terms)
        for case, more in extra.items():
            own_low, own_high = self.bounds(case)
            if own_low is not own_high and low is high:
                high = low.copy()
            if low is not high:
                high += more * np.where(more > 0, own_high, own_low)
            low += more * (own_low if own_low is own_high else np.where(more > 0, own_low, own_high))
        return low, high

    def _together(self, terms: Terms, extra: Mapping[str, Array]) -> Array:
        """The same for forces that act together, a row at a time so that it stays in the processor's cache."""
        factors: dict[str, Array | float] = dict(extra)
        for name, factor in terms:
            factors[name] = factors.get(name, 0.0) + factor
        total, part = self._blank(0.0), np.empty(len(self.points.piece))
        cases = [(self.bounds(name)[0], factor) for name, factor in factors.items()]
        for action, row in enumerate(total):
            for values, share in cases:
                row += np.multiply(values[action], share, out=part)
        return total

    def borrowed(self, table: Combiner, case: str) -> Array:
        """A case of another table, with other stations, that has no load between them."""
        at, number = self.points, {name: k for k, name in enumerate(self.model.members if self.model else ())}
        span = 2 * max(at.station.max(), table.keys["station"].max()) + 1
        keys = table.keys["member"].astype(str).map(number).to_numpy(float) * span + table.keys["station"].to_numpy()
        order = np.argsort(keys, kind="stable")
        first = np.isin(np.arange(len(at.piece)), at.first)
        places = at.member * span + at.station + np.where(first, _SAME, -_SAME) * (at.station > _SAME)
        return np.array([np.interp(places, keys[order], column) for column in table.bounds(case)[0][order].T])

    def enveloped(self, name: str) -> bool:
        """Whether only its maxima and minima are given, which say nothing of what lies between stations."""
        return (name, "max") in self._index and (name, "") not in self._index and name not in self._spectra

    def _blank(self, value: float) -> Array:
        return np.full((6, len(self.points.piece)), value)

    def _own(self, name: str) -> Bounds:
        if name in self._kept:
            return self._kept[name]
        steps = {step for step in STEPS if (name, step) in self._index}
        if steps in ({"max"}, {"min"}) and name not in self._spectra:
            return self._blank(np.nan), self._blank(np.nan)
        own = {step: self._values[self._index[name, step]] for step in steps}
        if "abs" in steps or name in self._spectra:
            size = self._at_points(np.fmax.reduce(np.abs(list(own.values()))))
            found = -size, size
        elif "" in steps:
            found = (self._at_points(own[""], simultaneous=True),) * 2
        else:
            found = self._at_points(own["min"]), self._at_points(own["max"])
        if name in self._cases:
            self._kept[name] = found
        return found

    def _at_points(self, rows: Array, simultaneous: bool = False) -> Array:
        at = self.points
        values, inner = rows[at.left], np.flatnonzero(at.gap > 0)
        left, right, gap, fraction = values[inner], rows[at.right[inner]], at.gap[inner], at.fraction[inner]
        straight = left + (right - left) * fraction[:, None]
        values[inner] = between(left, right, gap, fraction) if simultaneous else straight
        if simultaneous and (bounded := at.bounded[inner]).any():
            for shear, moment in PLANES:  # a moment diagram lies inside its tangents
                chord = straight[:, moment]
                a = left[:, moment] - left[:, shear] * gap * fraction - chord
                b = right[:, moment] + right[:, shear] * gap * (1 - fraction) - chord
                bulging = bounded & (a * b > 0)
                values[inner[bulging], moment] = (chord + np.where(np.abs(a) < np.abs(b), a, b))[bulging]
        return np.ascontiguousarray(values.T)


def _owners(table: Combiner, framing: Framing) -> Index:
    """The number of each row's member, or -1."""
    number = {member.name: k for k, member in enumerate(framing.members)}
    names = table.keys["member"].astype("category").cat
    return np.array([number.get(name, -1) for name in names.categories], np.intp)[names.codes.to_numpy()]


def _ranges(low: Index, high: Index) -> tuple[Index, Index]:
    """Every whole number from each `low` up to its `high`, with the position of that pair."""
    owner = np.repeat(np.arange(len(low)), high - low)
    return owner, np.arange(len(owner)) - np.repeat(np.cumsum(high - low) - high, high - low)


def _own_rows(keys: Array, origin: np.ndarray, start: Array, end: Array) -> tuple[Index, Index]:
    """Each piece's rows, with its number. Where forces jump at a joint, the last row there is the next piece's."""
    low, past_start, at_end, high = (
        np.searchsorted(keys, origin + x) for x in (start - _SAME, start + _SAME, end - _SAME, end + _SAME)
    )
    low = np.where(start > 0, np.maximum(low, past_start - 1), low)
    return _ranges(low, np.maximum(high - (high - at_end > 1), low))


def _wanted(framing: Framing, pieces: Index, loaded: Mask, loads: Array, span: float) -> tuple[Index, Array, Index]:
    """The piece and station of each added point. The first are quarter points, with (segment, quarter, plane)."""
    member, start, end = framing.member[pieces], framing.start[pieces], framing.end[pieces]
    place = framing.place[pieces]
    width = place[..., 1:] - place[..., :1]
    share = (QUARTERS - place[..., :1]) / np.where(np.abs(width) > 1e-12, width, np.inf)
    piece, plane, quarter = np.nonzero((share > -1e-6) & (share < 1 + 1e-6))
    found = [(piece, start[piece] + (end - start)[piece] * share[piece, plane, quarter])]
    numbers = np.column_stack([framing.segment[pieces[piece], plane], quarter, plane])
    steps = np.where(
        loaded[member], 4 * np.ceil(DIVISIONS / 4 * (end - start) / framing.member_length[member] - 1e-6), 1
    )
    piece, step = _ranges(np.zeros(len(pieces), np.intp), np.maximum(steps, 1).astype(np.intp) + 1)
    found.append((piece, start[piece] + (end - start)[piece] * step / np.maximum(steps, 1)[piece]))
    piece = np.searchsorted(member * span + start, loads @ (span, 1), "right") - 1
    known = (piece >= 0) & (member[piece] == loads[:, 0])
    found.append((piece[known], loads[known, 1]))
    return np.concatenate([one[0] for one in found]), np.concatenate([one[1] for one in found]), numbers


def _point_loads(model: Model, framing: Framing) -> Array:
    """[load, (member, station)]"""
    number = {member.name: k for k, member in enumerate(framing.members)}
    loads = (load for case in model.load_cases.values() for load in case.loads if isinstance(load, PointLoad))
    return np.array(sorted({(number[load.member], load.at) for load in loads}), float).reshape(-1, 2)


def _unevenly_loaded(model: Model, framing: Framing) -> Mask:
    """The members whose load may not vary in one straight line from end to end."""
    covered: dict[str, list[tuple[float, float | None]]] = defaultdict(list)
    floors = False
    for load in (load for case in model.load_cases.values() for load in case.loads):
        if isinstance(load, LineLoad):
            covered[load.member].append((load.start, load.end))
        floors |= isinstance(load, AreaLoad) or (isinstance(load, SelfWeight) and bool(model.area_sections))
    return np.array(
        [
            (floors and m.role == "beam")
            or any(start > 0.01 * length or (end or length) < 0.99 * length for start, end in covered.get(m.name, ()))
            for m, length in zip(framing.members, framing.member_length.tolist(), strict=True)
        ]
    )
