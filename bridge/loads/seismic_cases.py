"""The static seismic cases that [seismic] asks for."""

import math
from collections import defaultdict
from typing import NamedTuple

from bridge.asce7 import seismic
from bridge.asce7.editions import EDITIONS
from bridge.asce7.limits import (
    EXTREME_TORSIONAL,
    HIGH_RHO,
    IMPORTANCE,
    TORSIONAL,
    forbids_extreme_torsion,
    torsional_amplification,
)
from bridge.asce7.seismic import Site
from bridge.loads.dead_weight import weight_shortfall
from bridge.loads.dynamics import Dynamics
from bridge.loads.extents import AXES, Axis, Plans
from bridge.loads.ledger import PREFIX, Ledger
from bridge.loads.masses import story_masses
from bridge.loads.seismic_forces import Forces, distributed, floor_loads, floors_of, lateral_forces, period_limit
from bridge.loads.surfaces import Surfaces
from bridge.model import InputError, LoadCase, NodeLoad, Step, Table
from bridge.model.cases import factored_loads
from bridge.model.geometry import AT_LEVEL
from bridge.model.loading import Purpose
from bridge.model.units import G
from bridge.settings import Settings
from bridge.settings.loads import Seismic, SeismicSystem

ROUNDING = 1.005  # a period given this near Cu Ta is Cu Ta, from a rounded height
ABOVE_ROOF = 1.5  # metres: what rises less above the top story is a parapet
_SHIFTS = {"": 0, "P": 1, "N": -1}


class Design(NamedTuple):
    """One direction: the forces for strength, and those for drift where they differ."""

    strength: Forces
    drift: Forces | None
    period: float


def asks_for_seismic(given: Seismic, has_own_cases: bool) -> bool:
    """Whether the table describes a site. SDS alone serves the vertical effect on a model's own cases."""
    site = (given.sd1, given.ss, given.s1, given.site_class, given.tl, given.period, given.spectrum)
    return any(site) or (not has_own_cases and bool(given.sds or given.r or given.design_category == "A"))


class SeismicCases:
    def __init__(self, settings: Settings, given: Seismic, plans: Plans, dynamics: Dynamics, ledger: Ledger) -> None:
        self.model, self.given, self.plans, self.dynamics, self.ledger = plans.model, given, plans, dynamics, ledger
        self.edition, self.risk = EDITIONS[settings.code.loads], settings.code.risk_category
        self.site = self._site()
        self.levels = plans.built(given.base_story, "seismic")
        self.floors = floors_of(story_masses(self.model), self.levels)
        self.hn = self.levels[-1].elevation - self.levels[0].elevation
        self.axes = list(plans.directions())
        self.eccentricity = given.eccentricity if len(self.axes) == 2 else 0.0
        self.mass_is_stated = settings.analysis.mass is not None
        self.largest_ax: dict[Axis, float] = {}
        self.designs = {axis: self._design(axis) for axis in self.axes}

    def add(self) -> dict[Axis, LoadCase]:
        """Put the cases in the model, and return the concentric one of each direction."""
        cases = self._put({})
        ratio, amplification = self._torsion(cases)
        if ratio > TORSIONAL:
            cases = self._put(amplification)
            self.largest_ax = {axis: max(by_story.values()) for axis, by_story in amplification.items()}
        concentric = {axis: cases[axis][0] for axis in self.axes}
        for axis, case in concentric.items():
            if ratio:
                text = "Largest story drift over the mean of the two edges, with accidental torsion"
                case.working.append(Step("Δmax/Δavg", ratio, "", text, self.edition.clause("Table 12.3-1")))
            self._permit(axis, cases[axis], ratio)
        self._check_weight([case for own in cases.values() for case in own])
        if self.site.study:
            self.model.note("suspect", "site_study_needed", self.site.study)
        return concentric

    def report(self, surfaces: Surfaces) -> None:
        top = self.levels[-1]
        if self.plans.rise_above(top) > ABOVE_ROOF:
            message = f"Part of the model stands above its top story, {top.name}; [seismic] leaves out that height."
            self.model.note("suspect", "structure_above_stories", message)
        if surfaces.plates(*(story.name for story in self.levels[1:])) > 1:
            message = (
                "The floors form separate buildings in plan, but they share one period and one base shear, so a lower "
                "or stiffer one takes too little. Give each a model of its own."
            )
            self.model.note("suspect", "separate_buildings", message)
        if skew := self.plans.skew():
            message = (
                f"The framing is turned {math.degrees(skew):.0f} degrees from X and Y, along which the earthquake is "
                "taken. Unless seismic.orthogonal is false, the combinations add 30% of the other direction "
                f"({self.edition.clause('12.5')}). Drift along the frames can be larger: turn the model to check it."
            )
            self.model.note("suspect", "earthquake_not_square", message)

    def _site(self) -> Site:
        given = self.given
        if given.design_category == "A" and not any((given.sds, given.sd1, given.ss, given.s1)):
            ie = IMPORTANCE[self.risk]
            steps = [Step("SDS", 0.0, "", "Not needed"), Step("Ie", ie), Step("SDC", "A", "", "As given")]
            return Site(self.edition, 0.0, 0.0, 0.0, None, ie, "A", steps=steps)
        site = seismic.site_of(self.edition, given, self.risk)
        if site.category != "A" and not self.edition.static_procedure:
            raise InputError(
                f"only category A forces are generated for {self.edition.name}, and this site is in {site.category}",
                place="code.loads",
                cure="Use a later edition, or type the forces under [[lateral]].",
            )
        return site

    def _design(self, axis: Axis) -> Design:
        system, site = self.given.along(axis), self.site
        steps = [*site.steps, seismic.redundancy(site.category, system.rho, self.edition)]
        steps += [Step("Cd", system.cd, "", "Deflection amplification, as given")] if system.cd else []
        if site.category == "A":
            forces = distributed(self.floors, 0.01, 0.0, self.edition.clause("category A"))
            step = Step("Cs", 0.01, "", "Each level takes 0.01 of its weight", self.edition.clause("category A"))
            return Design(forces._replace(steps=[*steps, step, *forces.steps]), None, 0.0)
        if system.r is None:
            raise InputError(f"it is missing, and design category {site.category} needs it", place="seismic.r")
        steps.append(Step("R", system.r, "", "Response modification, as given"))
        period, uncapped, period_steps = self._period(axis, system)
        at_base = self._weight_at_base()
        strength = lateral_forces(site, self.floors, system.r, period, at_base=at_base)
        drift = lateral_forces(site, self.floors, system.r, uncapped, True, at_base)
        for_drift = Step("T", uncapped, "time", "For drift, with no upper limit", self.edition.clause("12.8.6"))
        differs = any(abs(a - b) > 1e-3 * a for a, b in zip(strength.values, drift.values, strict=True))
        return Design(
            strength._replace(steps=[*steps, *period_steps, *strength.steps]),
            drift._replace(steps=[*steps, for_drift, *drift.steps]) if differs else None,
            period,
        )

    def _period(self, axis: Axis, system: SeismicSystem) -> tuple[float, float, list[Step]]:
        """For strength, and for drift. A period given with no system is held to the longest limit of any."""
        table = seismic.PERIOD_COEFFICIENTS
        ta, limit, steps = period_limit(self.site, self.hn, *table[system.system or "other"])
        if system.period and system.system is None and system.period > ROUNDING * limit:
            message = (
                f"seismic.period, {system.period:.3g} s, is above Cu Ta = {limit:.3g} s for braced frames and walls, "
                "so the limit for moment frames is used. State seismic.system to confirm it."
            )
            self.model.note("suspect", "period_limit_assumed", message)
            ta, limit, steps = max(
                (period_limit(self.site, self.hn, *row) for row in table.values()), key=lambda r: r[0]
            )
        found = system.period or self.dynamics.period(AXES[axis])
        if found:
            source = "As given" if system.period else "From the modal analysis"
            steps.append(Step("T1", float(found), "time", source))
        period = float(
            system.period if system.period and system.period <= ROUNDING * limit else min(found or ta, limit)
        )
        text = "T1, and at most Cu Ta" if found else "Ta, for want of a modal analysis"
        return period, float(found or ta), [*steps, Step("T", period, "time", text, self.edition.clause("12.8.2"))]

    def _weight_at_base(self) -> float:
        """A floor's weight put on the joints of the base counts in W. Columns' feet and a `base_story` do not."""
        model, source = self.model, self.model.mass_source
        if self.levels[0] is not model.base:
            return 0.0
        joints = {n.name: n for n in model.nodes.values() if abs(n.z - self.levels[0].elevation) < AT_LEVEL}
        weight = source.added * G * sum(node.mass.get("ux", 0.0) for node in joints.values())
        for case, own in source.cases.items():
            loads = factored_loads(model, case, own)
            weight -= sum(load.fz * f for load, f in loads if isinstance(load, NodeLoad) and load.node in joints)
        return weight if weight > max(floor.weight for floor in self.floors) / 2 else 0.0

    def _put(self, amplification: dict[Axis, dict[str, float]]) -> dict[Axis, list[LoadCase]]:
        cases: dict[Axis, list[LoadCase]] = defaultdict(list)
        for axis, design in self.designs.items():
            sets: list[tuple[Forces, Purpose]] = [(design.strength, "strength" if design.drift else "any")]
            sets += [(design.drift, "service")] if design.drift else []
            for forces, purpose in sets:
                for mark in _SHIFTS if self.eccentricity else [""]:
                    cases[axis].append(self._case(axis, mark, forces, purpose, amplification.get(axis)))
                    self.ledger.put(cases[axis][-1])
        return cases

    def _case(self, axis: Axis, mark: str, forces: Forces, purpose: Purpose, ax: dict[str, float] | None) -> LoadCase:
        shift = _SHIFTS[mark] * self.eccentricity
        loads = floor_loads(self.plans, self.floors, forces.values, AXES[axis], shift, ax)
        for_drift = purpose == "service"
        torsion = {"": "", "P": ", anticlockwise torsion", "N": ", clockwise torsion"}[mark]
        case = LoadCase(f"{PREFIX}E{axis}{mark}{'D' * for_drift}", "seismic", loads, purpose=purpose, direction=axis)
        case.title = f"Earthquake along +{axis}{torsion}{', for drift' * for_drift}"
        if not mark:
            case.working, case.tables = list(forces.steps), [forces.table]
            return case
        case.working = [step for step in forces.steps if step.symbol in ("SDS", "Ie", "SDC", "rho", "Cd", "V")]
        case.working.append(Step("e/B", shift, "", "Accidental eccentricity", self.edition.clause("12.8.4.2")))
        if ax:
            note = f"(δmax / 1.2 δavg)², from 1 to 3, {self.edition.clause('12.8.4.3')}."
            rows: list[list[float | str | None]] = [[story, value] for story, value in ax.items()]
            case.tables = [Table(f"Torsional amplification along {axis}", [("Level", ""), ("Ax", "")], rows, note)]
        return case

    def _torsion(self, cases: dict[Axis, list[LoadCase]]) -> tuple[float, dict[Axis, dict[str, float]]]:
        """The worst ratio of edge drifts, and Ax by level, in the categories that amplify accidental torsion."""
        if self.site.category < "C" or not self.eccentricity:
            return 0.0, {}
        from bridge.results.derive import add_story_values

        axis_of = {case.name: axis for axis, own in cases.items() for case in own[1:3]}
        results = self.dynamics.run("torsional amplification", cases=list(axis_of), tables=["displacements"], modes=0)
        if results is not None:
            add_story_values(self.model, results, list(axis_of))
        if results is None or "story_drifts" not in results:
            for case in (case for own in cases.values() for case in own):
                case.incomplete.append("Its accidental torsion could not be amplified, for want of an analysis.")
            return 0.0, {}
        loaded = {floor.part.story for floor in self.floors}
        ratio = 1.0
        for row in results["story_drifts"].itertuples():
            if axis_of.get(row.case) == row.direction and row.story in loaded and row.average > 0:
                ratio = max(ratio, row.ratio / row.average)
        amplification: dict[Axis, dict[str, float]] = defaultdict(dict)
        for row in results["story_displacements"].itertuples():
            if axis_of.get(row.case) == row.direction and row.story in loaded:
                ax = torsional_amplification(abs(row.maximum), abs(row.average))
                amplification[row.direction][row.story] = max(ax, amplification[row.direction].get(row.story, 1.0))
        return ratio, amplification

    def _check_weight(self, cases: list[LoadCase]) -> None:
        weights: dict[str, float] = defaultdict(float)
        for floor in self.floors:
            weights[floor.part.story] += floor.weight
        if not self.mass_is_stated and (shortfall := weight_shortfall(self.model, weights)):
            for case in cases:
                case.incomplete.append(shortfall)

    def _permit(self, axis: Axis, cases: list[LoadCase], ratio: float) -> None:
        site, period, rho = self.site, self.designs[axis].period, self.given.along(axis).rho
        if ratio > EXTREME_TORSIONAL and site.category >= "E" and forbids_extreme_torsion(self.edition.name):
            message = (
                f"{self.edition.clause('12.3.3.1')} forbids extreme torsional irregularity in category {site.category}."
            )
        elif (
            ratio > EXTREME_TORSIONAL
            and site.category == "D"
            and self.edition.twist_sets_rho
            and rho
            and rho < HIGH_RHO
        ):
            message = (
                f"{self.edition.clause('12.3.4.2')} requires rho = 1.3 with extreme torsional irregularity in "
                "category D. Leave seismic.rho out."
            )
        elif not self.given.spectrum and (
            why := seismic.static_procedure_bar(
                site, self.risk, period, self.hn, len(self.levels) - 1, ratio > TORSIONAL
            )
        ):
            message = (
                f"{self.edition.clause('Table 12.6-1')} does not permit equivalent lateral forces alone in category "
                f"{site.category}: {why}. Set seismic.spectrum = true."
            )
        else:
            return
        self.model.note("suspect", "procedure_not_permitted", message, (case.name for case in cases))
        for case in cases:
            case.incomplete.append(message)
