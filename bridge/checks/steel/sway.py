"""Second-order sway, story by story: B2 of Appendix 8, less whatever the results already include."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache

import numpy as np

from bridge.checks.evidence import Evidence
from bridge.checks.lateral.shears import StoryShears
from bridge.checks.steel.specification import ALPHA, NOTIONAL, STIFFNESS
from bridge.model import Model
from bridge.model.cases import reached
from bridge.model.geometry import Array, Mask, elevations, member_lines
from bridge.model.loading import LATERAL_KINDS
from bridge.results.cases import describe
from bridge.results.combine import magnitude

MOST_B2 = 10.0  # stands for a story that buckles
_ON_LEVEL = 0.05
_TAKES_SHEAR = 0.1  # of an equal share of the story's shear: a column with more is in a moment frame


@dataclass
class Run:
    """Our own run at reduced stiffness, with P-delta from `state`. `notional` names its notional case by axis.

    A `borrowed` run is first-order, and only shows the sway that another program's results do not.
    """

    state: dict[str, float]
    notional: dict[str, str] = field(default_factory=dict)
    borrowed: bool = False


def factors_of(model: Model, terms: list[tuple[str, float]]) -> dict[str, float]:
    """The factor on each case in a sum. An envelope gives each of its cases the greatest that it has."""
    total: dict[str, float] = {}
    for name, factor in terms:
        own = {name: 1.0}
        if combination := model.combinations.get(name):
            own = factors_of(model, combination.terms) if combination.rule == "add" else {}
            for term in combination.terms if combination.rule != "add" else ():
                for case, inner in factors_of(model, [term]).items():
                    own[case] = max(own.get(case, 0.0), inner, key=abs)
        for case, inner in own.items():
            total[case] = total.get(case, 0.0) + factor * inner
    return {case: factor for case, factor in total.items() if factor}


def is_lateral(model: Model, case: str) -> bool:
    parts = reached(model, case)
    return any(part in model.spectrum_cases or model.load_cases[part].kind in LATERAL_KINDS for part in parts)


class _StoryRanges:
    """The stories from `first` to `last` of each member."""

    def __init__(self, first: np.ndarray, last: np.ndarray) -> None:
        self._ranges, self._own = np.unique(np.column_stack([first, last]), axis=0, return_inverse=True)

    def greatest(self, by_story: Array) -> Array:
        return np.array([by_story[first : last + 1].max() for first, last in self._ranges])[self._own.ravel()]


def _stories_of_members(model: Model) -> tuple[_StoryRanges, _StoryRanges]:
    """Those that each member is part of, and the same with the story above for one that lies on a level."""
    levels = elevations(model)
    low, high = np.sort(member_lines(model, model.members.values())[..., 2]).T
    below, above = (low + high) / 2 - _ON_LEVEL, (low + high) / 2 + _ON_LEVEL
    heights = np.minimum(low + _ON_LEVEL, below), np.maximum(high - _ON_LEVEL, [below, above])
    first, (last, upper) = ((np.searchsorted(levels, z) - 1).clip(0, max(len(levels) - 2, 0)) for z in heights)
    return _StoryRanges(first, last), _StoryRanges(first, upper)


class Sway:
    """Arrays run over the stories; a model with none has one entry, which is not known.

    probes   the case that shows how the building sways along each axis.
    frames   the members that are columns of moment frames.
    """

    def __init__(self, evidence: Evidence, run: Run | None, applied: Callable[[str], Mapping[str, Array]]) -> None:
        """`applied` gives a case's load (x, y, z) at each level, for results that do not show it."""
        assert evidence.model
        self.evidence, self.model, self.run, self._applied = evidence, evidence.model, run, applied
        self.alpha = ALPHA[evidence.settings.code.method]
        self.direct = bool(run and not run.borrowed)
        self._shears = StoryShears(evidence)
        self._stories = [story.name for story in self.model.stories]
        self._carried = cache(self._carried_by_stories)
        self._weight = cache(self._weight_in_lateral_case)
        self.axes_of = cache(lambda case: evidence.axes_of(case) or "XY")
        self.probes = run.notional if run else self._find_probes()
        self.frames = np.zeros(len(self.model.members), dtype=bool)
        self._rm = {axis: self._moment_frames(axis) for axis in self.probes}
        self._flexibility = {axis: self._first_order_flexibility(axis) for axis in self.probes}
        self._inside, self._touching = _stories_of_members(self.model)

    def by_member(self, values: Array) -> Array:
        """The greatest value of the stories that each member runs through; a beam has those above and below it."""
        return self._touching.greatest(values)

    def gravity(self, factors: Mapping[str, float]) -> Array:
        """Pstory."""
        loads = (
            np.maximum(factor * self._weight(case), 0.0)
            if is_lateral(self.model, case)
            else factor * self._carried(case)[:, 2]
            for case, factor in factors.items()
        )
        return np.maximum(sum(loads, self._each(0.0)), 0.0)

    def sways(self, case: str) -> bool:
        """Whether B2 applies to a case: it is wind or seismic, or else mainly horizontal, as notional loads are."""
        force = self.evidence.resultant(case)
        sideways = force is not None and np.hypot(*force[:2]) > max(abs(force[2]), 1.0)
        return sideways or is_lateral(self.model, case)

    def b2(self, axis: str, factors: Mapping[str, float], second_order: bool) -> tuple[Array, Array]:
        """The whole amplification, and the part that the results lack. NaN where it cannot be found."""
        if (given := self.evidence.settings.steel.b2) is not None and not self.direct:
            return self._each(given), self._each(given)
        parts = (part for case in factors for part in reached(self.model, case))
        if all(is_lateral(self.model, part) for part in parts) and not self.gravity(factors).any():
            return self._each(1.0), self._each(1.0)
        if axis not in self.probes:
            return self._each(np.nan), self._each(1.0 if second_order else np.nan)
        load, flexibility = self.gravity(factors), self._flexibility[axis]
        reduced = flexibility if self.run else flexibility / STIFFNESS
        rm = 1.0 if self.direct and second_order else self._rm[axis]  # our run has P-δ in its stiffness
        whole = 1 / np.maximum(1 - self.alpha * load * reduced / rm, 1 / MOST_B2)  # Eqs. A-8-6 and A-8-7
        if np.isfinite(whole).any():
            whole[np.isnan(whole)] = np.nanmax(whole)
        if not second_order:
            return whole, whole
        state = self._state() if self.direct else self.model.assumptions.p_delta
        included = (self.gravity(state) if state else load) * reduced * (1.0 if self.direct else STIFFNESS)
        return whole, np.fmax(whole * (1 - included), 1.0)

    def overstatement(self, factors: Mapping[str, float]) -> float:
        """By what share the results' P-delta exceeds that of a lighter combination, in the worst story."""
        shares = [
            self.b2(axis, factors, True)[0] * (1 - self._included() * self._flexibility[axis]) for axis in self.probes
        ]
        return float(1 / np.nan_to_num(shares, nan=1.0).min(initial=1.0) - 1)

    def notional(self, axis: str, factors: Mapping[str, float], coefficient: float) -> Array:
        """For each member, the share of the probe's forces that stands for a combination's notional loads."""
        shear = self._shear(axis)
        share = coefficient * self.gravity(factors) / np.where(shear > 0, shear, np.nan)
        heaviest = coefficient / NOTIONAL / self.alpha if self.run else 0.0
        return self._inside.greatest(np.nan_to_num(share, nan=heaviest))

    def _each(self, value: float) -> Array:
        return np.full(max(len(self._stories), 1), value)

    def _state(self) -> dict[str, float]:
        return self.run.state if self.run else self.model.assumptions.p_delta

    def _included(self) -> Array:
        return self.gravity(self._state())

    def _carried_by_stories(self, case: str) -> Array:
        """[story, (x, y, z)]: the size of the force that each story carries."""
        unknown = np.full(3, np.nan)
        totals = self._shears.totals(case)
        carried = np.array([totals.get(story, unknown) for story in self._stories] or [unknown])
        if self._stories and np.isnan(carried).any() and case in self.model.load_cases:
            carried = np.where(np.isnan(carried), np.abs(self._applied_above(case)), carried)
        return carried

    def _applied_above(self, case: str) -> Array:
        levels = self._applied(case)
        loads = np.array([levels.get(story, np.zeros(3))[:3] for story in self._stories])
        return np.cumsum(loads[::-1], axis=0)[::-1]

    def _weight_in_lateral_case(self, case: str) -> Array:
        """A case may hold gravity load beside its wind, as STAAD's REPEAT LOAD does."""
        force = self.evidence.resultant(case)
        if force is not None and abs(force[2]) < 1e-3 * np.hypot(*force[:2]):
            return self._each(0.0)
        return -self._applied_above(case)[:, 2] if self._stories and case in self.model.load_cases else self._each(0.0)

    def _shear(self, axis: str) -> Array:
        if self.run:
            return NOTIONAL * self._included()
        shear = self._carried(self.probes[axis])[:, "XY".index(axis)]
        return np.where(shear > 1e-3 * np.nan_to_num(shear).max(), shear, np.nan)

    def _find_probes(self) -> dict[str, str]:
        """The case with the greatest shear along each axis; a static one if there is any."""
        evidence = self.evidence
        best: dict[str, tuple[bool, bool, float, str]] = {}
        for case in evidence.cases():
            if not evidence.table("story_drifts").missing(case):
                static = evidence.values("member_forces", case) is not None
                for axis in evidence.axes_of(case):
                    shear = np.nan_to_num(self._carried(case)[:, "XY".index(axis)]).max()
                    rank = (static, len(evidence.axes_of(case)) == 1, shear, case)
                    if shear > 0:
                        best[axis] = max(best.get(axis, rank), rank)
        return {axis: rank[-1] for axis, rank in best.items()}

    def _first_order_flexibility(self, axis: str) -> Array:
        """Δ / (H L)"""
        table, case = self.evidence.table("story_drifts"), self.probes[axis]
        worst, average = magnitude(table.bounds(case)).T[:2]
        rows = zip(table.keys["story"], table.keys["direction"], np.where(average > 0, average, worst), strict=True)
        drifts = {story: drift for story, direction, drift in rows if direction == axis}
        shear = self._shear(axis)
        measured = np.array([drifts.get(s, np.nan) for s in self._stories] or [np.nan]) / np.where(
            shear > 0, shear, np.nan
        )
        softened = describe(self.model, self.evidence.results, case).second_order
        return measured / (1 + self._included() * measured) if softened else measured

    def _moment_frames(self, axis: str) -> Array:
        """RM of Eq. A-8-8. Marks `frames` on the way."""
        crossing, rm = self._shears.crossings["member_forces"], self._each(0.85)
        number = {name: k for k, name in enumerate(self.model.members)}
        members = np.array([number[name] for name in crossing.name], np.intp)
        column: Mask = np.array([self.model.members[name].role == "column" for name in crossing.name], dtype=bool)
        shear = self._shears.parts("member_forces", self.probes[axis])[:, "XY".index(axis)]
        dead = self.evidence.additive() or list(self._state())
        weight = np.abs(sum((self._shears.parts("member_forces", case)[:, 2] for case in dead), np.zeros(len(members))))
        total, applied = self.gravity(dict.fromkeys(dead, 1.0)), self._shear(axis)
        stories = np.array(crossing.story, dtype=object)
        for k, story in enumerate(self._stories):
            inside = stories == story
            own = np.flatnonzero(inside & column)
            way = np.sign(np.nansum(shear[inside]))
            framed = own[~(way * shear[own] < _TAKES_SHEAR * applied[k] / max(len(own), 1))]
            self.frames[members[framed]] = True
            if total[k] > 0 and np.isfinite(share := weight[framed].sum() / total[k]):
                rm[k] = 1 - 0.15 * min(share, 1.0)
        return rm
