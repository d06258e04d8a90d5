"""The required strengths: every combination, with reduced live load, notional loads and amplified sway."""

from collections.abc import Iterator, Mapping
from itertools import product
from typing import NamedTuple

import numpy as np

from bridge.checks.evidence import Evidence
from bridge.checks.steel.points import Forces
from bridge.checks.steel.specification import NOTIONAL
from bridge.checks.steel.sway import MOST_B2, Sway, factors_of, is_lateral
from bridge.model.cases import reached
from bridge.model.errors import some
from bridge.model.geometry import Array, Mask
from bridge.results.cases import describe
from bridge.results.combine import Terms
from bridge.results.peaks import P

ALL_NOTIONAL_ABOVE = 1.7  # C2.2b(d): with more amplification, notional loads join the lateral loads
INELASTIC_ABOVE = 0.5  # C2.3(b): of the squash load
INELASTIC_NOTIONAL = 0.001  # C2.3(c): stands for τb

_SENSES: dict[str | None, int] = {"tension": 1, "compression": -1}
_NO_B2 = (
    "The results are first-order, and B2 cannot be found for {}. Export the story drifts or joint displacements "
    "and the member forces of each lateral case, run with P-delta, or give steel.b2."
)


class Demand(NamedTuple):
    """Forces [action, point]; `low` is `high` when they act together. `b2` is by member, and was applied here."""

    case: str
    low: Array
    high: Array
    b2: Array
    second_order: bool
    notional: str = ""
    reduced: bool = False


class Demands:
    """`doubts` gathers (members, why they cannot pass); `buckled` the combinations under which a story does."""

    def __init__(self, evidence: Evidence, forces: Forces, sway: Sway, live: Array, squash: Array) -> None:
        """`live` is each member's factor on reducible live load, and `squash` each point's Fy Ag."""
        self.forces, self.sway, self.model, self.evidence = forces, sway, sway.model, evidence
        self._member = forces.points.member
        self._live = live[self._member] - 1
        self._inelastic = np.where(sway.frames[self._member], INELASTIC_ABOVE * squash / sway.alpha, np.inf)
        self._everyone = np.ones(len(self.model.members), dtype=bool)
        self._sense = np.array([_SENSES.get(member.only, 0) for member in self.model.members.values()])
        self._one_way = self._sense != 0
        self._slack = np.flatnonzero(self._one_way[self._member])
        self._probes = {
            axis: np.nan_to_num(
                forces.bounds(case)[0]
                if sway.evidence is evidence
                else forces.borrowed(sway.evidence.table("member_forces"), case)
            )
            for axis, case in sway.probes.items()
            if sway.evidence.values("member_forces", case) is not None
        }
        self.doubts: dict[str, Mask] = {}
        self.buckled: list[str] = []
        self.greatest_b2 = 1.0
        self.orders: set[bool] = set()

    def of(self, name: str) -> Iterator[Demand]:
        if missing := self.forces.missing(name):
            self._doubt(f"The results have no member forces for {some(missing)}. Export them.", self._everyone)
            return
        self._doubt(self.evidence.doubt(name), self._everyone)
        for label, terms in self.forces.choices(name):
            yield from self._alternative(label, terms)

    def _alternative(self, label: str, terms: Terms) -> Iterator[Demand]:
        model, forces = self.model, self.forces
        factors = factors_of(model, terms)
        second_order = all(describe(model, self.evidence.results, term).second_order for term, _ in terms)
        self.orders.add(second_order)
        lateral = [case for case in factors if is_lateral(model, case)]
        plain = all(
            model.combinations[n].rule == "add" for n in reached(model, *dict(terms)) if n in model.combinations
        )
        linear = plain and all(describe(model, self.evidence.results, n).form != "nonlinear" for n, _ in terms)
        b2 = {axis: self.sway.b2(axis, factors, second_order) for axis in "XY"}
        whole = max(np.nan_to_num(values, nan=1.0).max() for values, _ in b2.values())
        self.greatest_b2 = max(self.greatest_b2, whole)
        if whole >= MOST_B2 and self.evidence.settings.steel.b2 is None:
            self.buckled.append(label)
        lacking = {axis: self.sway.by_member(values) for axis, (_, values) in b2.items()}

        extra, applied, overall = {}, np.ones(len(model.members)), np.ones(len(model.members))
        for case in filter(self.sway.sways, factors):
            own = np.max([lacking[axis] for axis in self.sway.axes_of(case)], axis=0)
            self._doubt(_NO_B2.format(case), np.isnan(own) & self._moved_by(case) if np.isnan(own).any() else None)
            applied = np.fmax(applied, own)
            if not plain or forces.missing(case):
                overall = np.fmax(overall, own)  # its part cannot be told from the rest, so all is amplified
            elif np.nanmax(own, initial=1.0) > 1:
                # What is slack under the case alone may be taut under the combination, so all its force is amplified.
                overall = np.where(self._one_way, np.fmax(overall, own), overall)
                extra[case] = factors[case] * ((np.fmax(own, 1.0) - 1) * ~self._one_way)[self._member]
        reducible = [case for case in factors if case in model.load_cases and model.load_cases[case].reducible]
        reducible = [case for case in reducible if linear and self._live.any() and not forces.missing(case)]
        low, high = forces.scaled(terms, extra | {case: factors[case] * self._live for case in reducible})
        if overall.max() > 1:
            for side in (low,) if low is high else (low, high):
                side *= overall[self._member]
        if any(forces.enveloped(n) for n in self._leaves(terms)):
            self._doubt_envelope(label)

        demand = Demand(label, low, high, applied, second_order, reduced=bool(reducible))
        coefficient = NOTIONAL if not lateral or whole > ALL_NOTIONAL_ABOVE else 0.0
        if any(model.load_cases[n].kind == "notional" for n in reached(model, *factors) if n in model.load_cases):
            coefficient = 0.0
        coefficient += INELASTIC_NOTIONAL * bool((-low[P] > self._inelastic).any())
        yield from self._with_notional(demand, factors, lateral, coefficient, lacking)

    def _with_notional(
        self, demand: Demand, factors: Mapping[str, float], lateral: list[str], size: float, b2: Mapping[str, Array]
    ) -> Iterator[Demand]:
        axes = [a for a in self._probes if not lateral or any(a in self.sway.axes_of(case) for case in lateral)]
        if not (axes and size):
            yield demand
            return
        for axis, sign in product(axes, (1, -1)):
            amplified = np.fmax(b2[axis], 1.0)
            share = (sign * amplified * self.sway.notional(axis, factors, size))[self._member]
            added = share * self._probes[axis]
            added[:, self._slack] *= added[P, self._slack] * self._sense[self._member[self._slack]] > 0
            low = demand.low + added
            yield demand._replace(
                low=low,
                high=low if demand.low is demand.high else demand.high + added,
                b2=np.maximum(demand.b2, amplified),
                notional=f"{size:g} of the gravity load along {axis}, either way",
            )

    def _leaves(self, terms: Terms) -> Iterator[str]:
        """The names whose own rows make up a sum."""
        for name, _ in terms:
            if self.forces.holds(name) or name not in self.model.combinations:
                yield name
            else:
                yield from self._leaves(self.model.combinations[name].terms)

    def _moved_by(self, case: str) -> Mask:
        if self.forces.missing(case):
            return self._everyone
        return self._members_at(~(np.abs(self.forces.bounds(case)[1]).max(axis=0) < 1.0))

    def _doubt_envelope(self, label: str) -> None:
        beams = np.array([member.role != "column" for member in self.model.members.values()])
        reason = f"{label} is an envelope at too few stations to show the span. Export more stations, or its cases."
        self._doubt(reason, beams & self._members_at(self.forces.points.sparse))

    def _members_at(self, points: Mask) -> Mask:
        return np.bincount(self._member[points], minlength=len(self.model.members)) > 0

    def _doubt(self, reason: str, members: Mask | None) -> None:
        if reason and members is not None:
            self.doubts[reason] = self.doubts.get(reason, members) | members
