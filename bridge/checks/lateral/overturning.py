"""Overturning of the building and of each frame, and sliding.

Moments come from the reactions, about an edge at the level of the lowest support, so every story force acts on
its full height above the base. Each lateral case is taken both ways. A factored combination is reported as well
wherever it is worse than all of them.
"""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from bridge.checks.evidence import Evidence
from bridge.checks.lateral.actions import Action, combination_clause, factored_actions, in_words, plain_actions
from bridge.checks.lateral.bodies import STRAIGHT, Body, Edge, find_bodies
from bridge.checks.lateral.frames import LateralFrame
from bridge.checks.outcome import Check, Review, judged, not_checked
from bridge.checks.plan import support_places
from bridge.model import Step
from bridge.model.geometry import Array
from bridge.results.combine import Bounds, magnitude

CLAUSE = "ASCE 7 1.3.6 (12.8.5 for earthquake), with the safety factor in [limits]"
EXPORT = "Base Reactions, or the reactions of every support"
_NO_DEAD = "There is no dead load to resist it. Add a dead case or [gravity], or name the case under [cases]."


def check_overturning(evidence: Evidence, frames: list[LateralFrame], combinations: Sequence[str]) -> Review:
    assert evidence.model
    review, plain = Review(), []
    no_edges = "" if support_places(evidence.model) else "The model has no supports, so its edges are not known."
    for action in plain_actions(evidence):
        if reason := (evidence.lacks("base_reactions", EXPORT, *action.cases) if action.dead else _NO_DEAD) or no_edges:
            review.checks.append(not_checked("overturning", "building", reason, title="overturning", case=action.name))
        else:
            plain.append(action)
    if not plain:
        return review
    factored = factored_actions(evidence, combinations)
    bodies = list(find_bodies(evidence, frames))
    lacking = evidence.lacks("reactions", "Joint Reactions", *(case for action in plain for case in action.cases))
    for body in bodies[:1] if lacking else bodies:
        known = [action for action in factored if not evidence.lacks(body.table, EXPORT, *action.cases)]
        loaded = [_Loaded(evidence, body, action) for action in (*plain, *known)]
        tips = [check for edge in body.edges for check in _governing(_tips(loaded, edge), len(plain))]
        if body.is_frame:
            review.checks += sorted(tips, key=lambda check: check.severity, reverse=True)[:1]
        else:
            slides = [one.slide() for one in loaded] if evidence.settings.foundation.friction else []
            review.checks += [*tips, *_governing(slides, len(plain))]
    if lacking and len(bodies) > 1:
        review.checks.append(not_checked("overturning", "each frame", lacking, title="frame overturning"))
    return review


def _governing(checks: Sequence[Check | None], plain: int) -> Iterator[Check]:
    """The first `plain` checks, and the worst of the rest if its ratio is above all of theirs."""

    def size(check: Check | None) -> float:
        if check is None or check.demand is None:
            return 0.0
        return math.inf if check.ratio is None else check.ratio

    yield from filter(None, checks[:plain])
    worst = max(checks[plain:], key=size, default=None)
    if worst and size(worst) > (1 + 1e-9) * max(map(size, checks[:plain])):
        yield worst


def _tips(loaded: list["_Loaded"], edge: Edge) -> list[Check | None]:
    evidence, body = loaded[0].evidence, loaded[0].body
    assert evidence.model
    points = np.array(list(body.places.values()))
    weights = edge.tipping(points if body.table == "reactions" else np.zeros((1, 3)))
    arms = (edge.point - points) @ edge.outward
    capacities = [
        evidence.settings.foundation.capacity(name) if name in evidence.model.nodes else None for name in body.places
    ]
    excuse = ""
    if arms.max() < STRAIGHT:
        excuse = "The supports have no width this way. Give the footings' projection under [foundation]."
    elif body.is_frame and all(capacity is None for capacity in capacities):
        excuse = "Its own dead load does not hold it down. Give uplift_capacity under [foundation]."
    anchored = float(np.array([capacity or 0.0 for capacity in capacities]) @ arms)
    return [one.tip(edge, weights, anchored, excuse) for one in loaded]


class _Loaded:
    """One body's reactions under one action."""

    def __init__(self, evidence: Evidence, body: Body, action: Action) -> None:
        self.evidence, self.body, self.action = evidence, body, action
        table = evidence.table(body.table)
        rows = np.array([0])
        if body.table == "reactions":
            rows = np.array([evidence.support_rows.get(name, -1) for name in body.places])

        def own(bounds: Sequence[Array]) -> Bounds:
            low, high = (np.where(rows[:, None] < 0, np.nan, side[rows]) for side in bounds)
            return low, high

        self.dead = own(table.sum(action.dead))
        self.weight = float(self.dead[0][:, 2].sum())
        if action.factored:
            self.ways = [own(table.sum(action.lateral))]
        else:
            ways = [own(bounds) for _, *bounds in table.alternatives(action.name)]
            self.ways = [*ways, *((-high, -low) for low, high in ways)]
        self.lateral_at: Array | None = None
        if body.table == "base_reactions" and (sizes := _unsigned_at_base(evidence, body, action)) is not None:
            assert evidence.model
            self.ways, self.lateral_at = [(-sizes, sizes)], np.array([[0.0, 0.0, evidence.model.base.elevation]])
        self.clause = combination_clause(evidence) if action.factored else CLAUSE
        self.doubt = evidence.doubt(*action.cases)

    def tip(self, edge: Edge, weights: Array, anchored: float, excuse: str) -> Check | None:
        """None if the action has no tendency to tip that way. A failure with an `excuse` is left unchecked."""
        action = self.action
        own = weights if self.lateral_at is None else edge.tipping(self.lateral_at)
        demand = float(np.max([_greatest(own, way) for way in self.ways]))
        if demand < 1e-3 * np.nansum(magnitude(self.ways[0])[:, :2]) + 1e-3:  # a lever arm of under a millimetre
            return None
        resisting = -_greatest(weights, self.dead)
        working = [
            Step("Mo", demand, "moment", f"{in_words(action.lateral)}, about {edge.name} at the level of the supports"),
            Step("W", self.weight, "force", in_words(action.dead)),
            Step("Mr", resisting, "moment", "W times its arm to the edge"),
            *([Step("Ma", anchored, "moment", "uplift capacities times their arms")] if anchored else []),
            Step("safety", (resisting + anchored) / demand, text=f"against {action.safety:g}"),
        ]
        check = judged(
            "overturning",
            self.body.name,
            demand,
            (resisting + anchored) / action.safety,
            title="frame overturning" if self.body.is_frame else "overturning",
            case=action.name,
            clause=self.clause,
            quantity="moment",
            place=f"about {edge.name}",
            working=working,
            doubt=self.doubt,
        )
        return self._excused(check, excuse)

    def slide(self) -> Check:
        friction, action = float(self.evidence.settings.foundation.friction or 0.0), self.action
        totals = np.array([[side[:, :3].sum(axis=0) for side in way] for way in self.ways])
        fx, fy, _ = np.abs(totals).max(axis=1).T
        lift = float(np.maximum(-totals[:, 0, 2].min(), 0.0))
        working = [Step("W", self.weight, "force", in_words(action.dead)), Step("U", lift, "force", "uplift")]
        check = judged(
            "sliding",
            self.body.name,
            np.hypot(fx, fy).max(),
            friction * (self.weight - lift) / action.safety,
            title="sliding",
            case=action.name,
            clause=self.clause,
            quantity="force",
            working=[*working, Step("μ", friction, text=f"capacity is μ (W - U) / {action.safety:g}")],
            doubt=self.doubt,
        )
        return self._excused(check, "")

    def _excused(self, check: Check, excuse: str) -> Check:
        """Dead load that was lost on the way in might have held it."""
        if check.status == "fail" and (why := self.evidence.doubt(*dict(self.action.dead)) or excuse):
            check.status, check.reason = "not_checked", why
        return check


def _unsigned_at_base(evidence: Evidence, body: Body, action: Action) -> Array | None:
    """A spectrum's forces (fx .. mz) at the foot of the first story, where that is what the supports carry.

    Its base moments are about z = 0 and have no sign, so they cannot be moved to a base at another height.
    """
    model, table = evidence.model, evidence.table("story_forces")
    assert model
    on_base = all(abs(place[2] - model.base.elevation) < STRAIGHT for place in body.places.values())
    if not (model.base.elevation and model.stories and on_base):
        return None
    low, high = table.sum(action.lateral)
    foot = ((table.keys["story"] == model.stories[0].name) & (table.keys["location"] == "bottom")).to_numpy()
    return high[foot][:, [1, 2, 0, 4, 5, 3]] if foot.any() and (low[foot] == -high[foot]).all() else None


def _greatest(weights: Array, bounds: Bounds) -> float:
    """The greatest that Σ weight x value can be; a value that has no weight may be unknown."""
    with np.errstate(invalid="ignore"):
        return float(np.where(np.abs(weights) < 1e-12, 0.0, np.maximum(weights * bounds[0], weights * bounds[1])).sum())
