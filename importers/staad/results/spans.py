"""Forces along a member, from those at its two ends and the loads on its span.

A load is a sum of Macaulay terms c <x - a>^n / n!, where n is -1 for a point load, 0 for a step and 1 for a ramp.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bridge.loads import weights
from bridge.lowering.loads import weight_loads
from bridge.model import LineLoad, Member, Model, PointLoad, SelfWeight
from bridge.model.cases import factored_loads, linear_factors
from bridge.model.geometry import Array, Index, member_length
from bridge.results.peaks import M2, M3, PLANES, V2, V3

NEGLIGIBLE = 0.05  # of a member's largest moment: an unknown load that can add no more is taken as uniform

_FACTORIALS = np.array([1.0, 1.0, 2.0, 6.0])
_SAME_PLACE = 1e-5


class Span(NamedTuple):
    """`forces` is [case, station, action]. `unknown` marks the cases whose moments between the ends are NaN."""

    stations: Array
    forces: Array
    unknown: NDArray[np.bool_]


class SpanLoads:
    """The model's loads on each member, for the named cases and sums of cases."""

    def __init__(self, model: Model, cases: Sequence[str]) -> None:
        self.model = model
        sums = [_static_part(model, name) for name in cases]
        primary = {name: index for index, name in enumerate(dict.fromkeys(name for one in sums for name in one))}
        self.factors = np.zeros((len(cases), len(primary)))
        for row, one in zip(self.factors, sums, strict=True):
            row[[primary[name] for name in one]] = list(one.values())
        self.loads: dict[str, list[tuple[int, float, LineLoad | PointLoad]]] = defaultdict(list)
        for name, index in primary.items():
            for load, factor in factored_loads(model, name):
                if isinstance(load, SelfWeight | LineLoad | PointLoad):
                    for part in self._weights(load) if isinstance(load, SelfWeight) else [load]:
                        self.loads[part.member].append((index, factor, part))

    def _weights(self, load: SelfWeight) -> Iterator[LineLoad]:
        for name in weights.weighed_objects(self.model, load)[0]:
            yield from weight_loads(self.model, self.model.members[name], load.factor)

    def along(self, member: Member, axes: Array, cases: Index, ends: Array, noise: float) -> Span:
        """`ends` is [case, 2, action] in our signs, and `noise` the rounding of a printed force."""
        length = member_length(self.model, member)
        primary, at, order, sizes = self._terms(member, axes, length)
        x, after = _stations(length, at, order)
        past = x[:, None] - at
        behind = past > np.where(after, -_SAME_PLACE, _SAME_PLACE)[:, None]
        shares = self.factors[cases][:, primary]

        def integral(times: int) -> Array:
            shapes = behind * np.maximum(past, 0) ** (order + times) / _FACTORIALS[order + times]
            return (shapes[None] * shares[:, None]) @ sizes

        once, twice = integral(1), integral(2)
        forces = ends[:, :1] - once * (1, 1, 1, 1, -1, 1)
        for shear, moment in PLANES:
            forces[..., moment] += twice[..., shear] - ends[:, :1, shear] * x
        missing = ends[:, 1] - forces[:, -1]
        forces += missing[:, None] * (x / length)[:, None]
        for shear, moment in PLANES:
            forces[..., moment] += missing[:, None, shear] * x * (length - x) / (2 * length)
        forces[:, 0], forces[:, -1] = ends[:, 0], ends[:, 1]
        stray = np.hypot(missing[:, V2], missing[:, V3]) - 3 * noise
        largest = np.nan_to_num(abs(forces[..., [M2, M3]])).max()
        unknown = (stray * length / 4 > NEGLIGIBLE * largest) & (not member.truss)
        forces[np.ix_(unknown, (x > 0) & (x < length), np.array([V2, V3, M2, M3]))] = np.nan
        return Span(x, forces, unknown)

    def _terms(self, member: Member, axes: Array, length: float) -> tuple[Index, Array, Index, Array]:
        """Each term's case, place and order, and its size as forces and moments in the member's axes."""
        rows = []
        for case, factor, load in self.loads.get(member.name, ()):
            local = load.direction in "123"
            unit = np.eye(3)[int(load.direction) - 1] if local else axes[:, "xyz".index(load.direction)]
            if isinstance(load, PointLoad):
                terms = [(load.at, -1, load.value)]
            else:
                end = length if load.end is None else load.end
                slope = (load.w2 - load.w1) / max(end - load.start, _SAME_PLACE)
                terms = [(load.start, 0, load.w1), (load.start, 1, slope), (end, 0, -load.w2), (end, 1, -slope)]
                factor *= np.hypot(unit[1], unit[2]) if load.projected and not local else 1.0
            six = [0.0, 0.0, 0.0, *unit] if load.moment else [*unit, 0.0, 0.0, 0.0]
            rows += [(case, at, order, size * factor, *six) for at, order, size in terms if size]
        table = np.array(rows).reshape(-1, 10)
        return table[:, 0].astype(int), table[:, 1], table[:, 2].astype(int), table[:, 3:4] * table[:, 4:]


def _static_part(model: Model, name: str) -> dict[str, float]:
    """The load cases that a case adds up, less any spectrum that it adds to them."""
    if (factors := linear_factors(model, name)) is not None:
        return factors
    total: dict[str, float] = defaultdict(float)
    combination = model.combinations.get(name)
    for term, factor in combination.terms if combination and combination.rule == "add" else ():
        for case, inner in _static_part(model, term).items():
            total[case] += factor * inner
    return total


def _stations(length: float, at: Array, order: Index) -> tuple[Array, Array]:
    """Ends, quarter points and wherever a load changes. A point load has a station before it and one after."""
    inner = np.append(at, length * np.array([0.25, 0.5, 0.75]))
    found = {(0.0, False), (length, True)}
    found |= {(x, True) for x in inner.round(6).tolist() if _SAME_PLACE < x < length - _SAME_PLACE}
    for x in at[order < 0].round(6).tolist():
        place = 0.0 if x <= _SAME_PLACE else length if x >= length - _SAME_PLACE else x
        found |= {(place, False), (place, True)}
    places, after = zip(*sorted(found), strict=True)
    return np.array(places), np.array(after)
