"""The strength review: one check for each member, with its tables and the assumptions made."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from bridge.checks.evidence import Evidence
from bridge.checks.outcome import Check, Review, Row, judged, not_checked
from bridge.checks.steel.demands import Demand, Demands
from bridge.checks.steel.design import Designs, Resistance
from bridge.checks.steel.envelopes import Envelopes, walls_not_checked
from bridge.checks.steel.findings import assumptions
from bridge.checks.steel.framing import Stops, find_framing
from bridge.checks.steel.points import Forces, Points
from bridge.checks.steel.profile import CLOSED
from bridge.checks.steel.ratios import LIMIT_STATES, RECORD, Ratios
from bridge.checks.steel.specification import EDITIONS, TORSION_COUNTS_ABOVE
from bridge.checks.steel.sway import Run, Sway
from bridge.checks.steel.working import AMPLIFIED, Governing, governing, slender
from bridge.model import ACTIONS, Member, Model, Step, Table
from bridge.model.errors import some
from bridge.model.geometry import Array
from bridge.model.units import show
from bridge.settings import Settings

Reductions = Mapping[str, tuple[float, list[Step]]]

_STRUT = 0.05  # of its axial strength: a beam that carries less is not held to the slenderness limits
_TRACE = 1e-3  # the same for any other member
_COLUMNS = [
    *((name, "") for name in ("Member", "Section", "Status", "Ratio", "Governs", "Case")),
    *((name.capitalize(), "") for name in (*LIMIT_STATES, "slenderness")),
    *((name, "length") for name in ("Lc33", "Lc22", "Lb")),
    *((name, "") for name in ("Cb", "B1", "B2")),
]


class StrengthReview:
    """Takes the results of one or more runs, each for some of the combinations, and keeps each member's worst."""

    def __init__(self, model: Model, settings: Settings, stops: Stops, reductions: Reductions) -> None:
        self.model, self.settings, self.reductions = model, settings, reductions
        self.framing = find_framing(model, stops, settings.steel.floors_brace_beams)
        self.designs = Designs(model, settings, self.framing)
        self._envelopes = Envelopes()
        self._walls: list[Check] = []
        self._found: dict[str, tuple[Check, Row]] = {}
        self._limit_states: dict[str, Array] = {}
        self._doubts: dict[str, str] = {}
        self._demands: list[Demands] = []

    @property
    def has_steel(self) -> bool:
        return bool(self.designs.of_piece)

    def add(self, sway: Sway, combinations: Sequence[str], theirs: Evidence | None = None) -> None:
        """The forces are those that `sway` was found from, unless it is borrowed for `theirs`."""
        evidence, run = theirs or sway.evidence, sway.run if sway.direct else None
        self._envelopes.add(evidence, combinations, self.designs.refused)
        self._walls = walls_not_checked(evidence)
        forces, framing = Forces(self.model, evidence.table("member_forces")), self.framing
        present = set(forces.keys["member"].unique()) - set(self.designs.refused)
        pieces = np.flatnonzero(np.array([m.name in present for m in framing.members])[framing.member])
        if not len(pieces):
            return
        forces.points = Points(forces, framing, pieces, forces.loaded(framing), None if run else self.model)
        ratios = Ratios(framing, forces.points, self.designs)
        live = np.array([self.reductions[m.name][0] if m.name in self.reductions else 1.0 for m in framing.members])
        demands = Demands(evidence, forces, sway, live, ratios.squash)
        for name in combinations:
            for demand in demands.of(name):
                ratios.add(demand)
        self._demands.append(demands)
        self._note_doubts(ratios, demands)
        if ratios.demands:
            self._keep_worst(ratios, run)

    def finish(self, buckled: str = "") -> Review:
        """`buckled` names a combination under which the second-order run did."""
        review = Review(tables=self._envelopes.tables())
        buckled = buckled or some([name for demands in self._demands for name in demands.buckled], 3)
        unstable = f"The structure buckles under {buckled} at reduced stiffness. Stiffen it." if buckled else ""
        rows = []
        for name in self.model.members:
            if name in self._found:
                check, row = self._found[name]
                check = _doubted(check, unstable or self._doubts.get(name, ""))
                states = self._limit_states[name].tolist()
                rows.append([*row[:2], check.status, check.ratio, check.title, check.case, *states, *row[2:]])
            else:
                absent = "The results have no forces for it. Export the forces of every member."
                reason = self.designs.refused.get(name) or self._doubts.get(name, absent)
                check = not_checked("strength", name, reason, title="member strength")
            review.checks.append(check)
        if unstable:
            clause = f"{self.settings.code.steel} C1"
            review.checks.append(
                judged("strength", "building", 1.0, 0.0, title="stability", case=buckled, clause=clause, doubt=unstable)
            )
        if rows:
            note = "Each limit state's greatest ratio. Lengths and factors are those at the governing point."
            review.tables = {"member_strength": Table("Steel members", _COLUMNS, rows, note), **review.tables}
            review.findings += assumptions(self.designs, self.framing, self._demands)
        review.checks += self._walls
        return review

    def _note_doubts(self, ratios: Ratios, demands: Demands) -> None:
        names = list(self.model.members)
        short = "Its stations do not run between both ends. Export the forces along the whole member, in its units."
        reasons = [(reason, np.flatnonzero(members)) for reason, members in demands.doubts.items()]
        reasons.append((short, ratios.points.uncovered))
        for reason, members in reasons:
            self._doubts = dict.fromkeys((names[k] for k in members.tolist()), reason) | self._doubts
        for k in np.flatnonzero(ratios.gaps.any(axis=0)):
            columns = ", ".join(action.upper() for action, gap in zip(ACTIONS, ratios.gaps[:, k], strict=True) if gap)
            reason = f"Its {columns} is missing or not finite in some case. Export all six forces for every case."
            self._doubts.setdefault(names[ratios.members[k]], reason)

    def _keep_worst(self, ratios: Ratios, run: Run | None) -> None:
        points, code = ratios.points, self.settings.code
        units = self.settings.system(self.model.source)
        slenderness, most_slender = self._slenderness(ratios)
        states = np.column_stack([ratios.by_limit_state(), slenderness])
        for k, (number, values) in enumerate(zip(ratios.members.tolist(), ratios.record.tolist(), strict=True)):
            member, at = self.framing.members[number], dict(zip(RECORD, values, strict=True))
            name, point, demand = member.name, int(at["point"]), ratios.demands[int(at["demand"])]
            r = self.designs.resistances[ratios.resistance[points.piece[point]]]
            self._limit_states[name] = np.maximum(self._limit_states.get(name, 0.0), states[k])
            if r.profile.shape not in CLOSED and states[k, LIMIT_STATES.index("torsion")] > TORSION_COUNTS_ABOVE:
                reason = "It is an open section with much torsion, and warping is not checked. Check H3.3 by hand."
                self._doubts.setdefault(name, reason)
            too_slender = slenderness[k] > max(ratios.ratio[k], 1.0)
            earlier = self._found[name][0].ratio or 0.0 if name in self._found else -1.0
            if earlier >= (slenderness[k] if too_slender else ratios.ratio[k]):
                continue
            worst = most_slender(k) if too_slender else governing(r, at, code.method)
            if points.bounded[point] and ratios.ratio[k] > 1:
                reason = "Its moment between stations is an upper bound. Export more stations for the true one."
                self._doubts.setdefault(name, reason)
            check = judged(
                "strength",
                name,
                worst.demand,
                worst.capacity,
                title=worst.title,
                case=demand.case,
                clause=f"{code.steel} {worst.clause}",
                quantity=worst.quantity,
                place=f"{show(points.station[point], 'length', units)} from end i",
                working=[*self._opening(member, r, demand, at["b2"], run, points.bounded[point]), *worst.working],
            )
            own = r.lengths
            lengths = [own.k33 * own.l33, own.k22 * own.l22, own.lb_top if at["m33"] >= 0 else own.lb_bottom]
            self._found[name] = (
                check,
                [name, member.section, *lengths, at["cb"], max(at["b1_33"], at["b1_22"]), at["b2"]],
            )

    def _slenderness(self, ratios: Ratios) -> tuple[Array, Callable[[int], Governing]]:
        """Each member's slenderness over its limit, and a function that writes one out."""
        steel, resistances = self.settings.steel, self.designs.resistances
        member = self.framing.member[ratios.points.pieces]
        least = np.array([_STRUT if m.role == "beam" else _TRACE for m in self.framing.members])[member]
        slack = np.array([m.only == "tension" for m in self.framing.members])[member]
        limits = (steel.tension_slenderness, steel.compression_slenderness)
        own = np.array(
            [(r.slenderness(False) * (r.profile.shape != "circle"), r.slenderness(True)) for r in resistances]
        )
        acting = np.column_stack(
            [ratios.by_piece("tension") > least, (ratios.by_piece("compression") > least) & ~slack]
        )
        shares = own[ratios.resistance] / limits * acting
        first = np.searchsorted(member, ratios.members)
        ends = [*first[1:], len(member)]

        def write(k: int) -> Governing:
            piece, compressed = divmod(int(shares[first[k] : ends[k]].argmax()), 2)
            return slender(resistances[ratios.resistance[first[k] + piece]], bool(compressed), limits[compressed])

        return np.maximum.reduceat(shares.max(axis=1), first), write

    def _opening(
        self, member: Member, r: Resistance, demand: Demand, b2: float, run: Run | None, bounded: bool
    ) -> list[Step]:
        edition = EDITIONS[self.settings.code.steel]
        if run and demand.second_order:
            how = "direct analysis", "P-delta at 0.8 of the stiffness, with B1", edition.direct_analysis
        elif demand.second_order:
            how = (
                "second-order results",
                "the source's P-delta, brought to 0.8 of the stiffness, with B1",
                edition.amplification,
            )
        else:
            how = "B1 and B2", "first-order results, amplified at 0.8 of the stiffness", edition.amplification
        combination = self.model.combinations.get(demand.case)
        steps = [
            Step("Section", member.section, "", "" if r.profile.rolled else "by its dimensions, as welded plates"),
            Step("Fy", r.grade.fy, "stress", member.material),
            Step("Combination", demand.case, "", combination.title if combination else ""),
            Step("Analysis", how[0], "", *how[1:]),
        ]
        if demand.notional:
            steps.append(Step("Notional load", demand.notional, "", "", edition.direct_analysis))
        if b2 > AMPLIFIED:
            text = "over what the analysis includes" if demand.second_order else "1 / (1 - α Pstory / Pe,story)"
            steps.append(Step("B2", b2, "", f"{text}; on the lateral forces", edition.amplification))
        if demand.reduced and member.name in self.reductions:
            steps += self.reductions[member.name][1]
        if bounded:
            steps.append(Step("Moment", "upper bound", "", "from the shears, as the stations do not show the load"))
        return steps


def _doubted(c: Check, doubt: str) -> Check:
    if not doubt or c.demand is None or c.capacity is None:
        return c
    return judged(
        c.check,
        c.subject,
        c.demand,
        c.capacity,
        title=c.title,
        case=c.case,
        clause=c.clause,
        quantity=c.quantity,
        place=c.place,
        working=c.working,
        doubt=doubt,
    )
