"""The wind cases that [wind] asks for."""

import math
from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple

import shapely

from bridge.asce7 import wind
from bridge.asce7.editions import EDITIONS
from bridge.asce7.wind import WindSite
from bridge.loads import wind_forces
from bridge.loads.dynamics import Dynamics
from bridge.loads.extents import AXES, THIN, Axis, Plans, extent
from bridge.loads.ledger import PREFIX, UPLIFT
from bridge.loads.surfaces import Surfaces
from bridge.loads.wind_forces import PATTERNS, Force, story_loads
from bridge.model import InputError, Load, LoadCase, Step, Table
from bridge.model.errors import some
from bridge.model.units import PSF
from bridge.settings import Settings
from bridge.settings.loads import Wind

FLAT_ROOF = math.cos(math.radians(10))
_SIGNS = {0: "", 1: "P", -1: "N"}


class _Direction(NamedTuple):
    forces: list[Force]
    gust: float
    steps: list[Step]
    table: Table


def asks_for_wind(given: Wind) -> bool:
    """Whether the table describes a site, rather than only how drift is checked."""
    return given != Wind(service_factor=given.service_factor)


def _site(settings: Settings, given: Wind) -> WindSite:
    edition = EDITIONS[settings.code.loads]
    if given.speed is None or given.exposure is None:
        raise InputError("it is missing", place="wind.exposure" if given.speed else "wind.speed")
    if given.ground_elevation and not edition.has_ke:
        raise InputError(f"{edition.name} has no ground elevation factor", place="wind.ground_elevation")
    importance = edition.wind_importance[settings.code.risk_category] if edition.wind_importance else 1.0
    ke = wind.ground_elevation_factor(given.ground_elevation or 0.0)
    return WindSite(
        edition, float(given.speed), given.exposure, given.kd, ke, importance, given.hill or given.kzt or 1.0
    )


class WindCases:
    def __init__(self, settings: Settings, given: Wind, plans: Plans, dynamics: Dynamics) -> None:
        self.model, self.given, self.plans, self.dynamics = plans.model, given, plans, dynamics
        self.site = _site(settings, given)
        self.clause = self.site.edition.clause
        ground, *between, top = plans.built(given.base_story, "wind")
        self.levels = [ground, *(story for story in between if plans.has_joints(story.name)), top]
        self.parapet = float(given.parapet or (settings.gravity and settings.gravity.parapet) or 0.0)
        self.rise = wind_forces.roof_rise(plans, top, self.parapet)
        self.h = top.elevation + self.rise / 2 - ground.elevation
        self.planar = len(plans.directions()) == 1 or extent(plans.points, 0.0).breadth <= THIN
        if given.width and not self.planar:
            raise InputError("it is only for a plane frame; this model has a width of its own", place="wind.width")
        self.directions = {axis: self._direction(axis) for axis in plans.directions()}

    def cases(self, surfaces: Surfaces) -> Iterator[LoadCase]:
        for number, turns, first, second in PATTERNS:
            axis: Axis = "Y" if turns else "X"
            wanted = number == 1 or (not self.planar and (self.given.torsion or not first))
            if wanted and axis in self.directions:
                yield self._pattern(number, axis, first, second)
        for axis in self.directions:
            yield from self._minimum(axis)
            yield from (case for sign in (1, -1) if (case := self._uplift(surfaces, axis, sign)).loads)

    def _direction(self, axis: Axis) -> _Direction:
        bands = wind_forces.wall_bands(self.plans, self.levels, AXES[axis], self.parapet, self.given.width)
        breadth, length = wind_forces.mean_plan(bands, axis)
        gust_steps = self._gust(axis, breadth, length)
        gust = float(gust_steps[-1].value)
        unknown = wind.leeward_cp(1.0, 1.0) if self.given.width else None
        leeward = "the most, as a plane frame has no L/B" if unknown else "by each story's L/B"
        steps = [
            Step("B", breadth, "length", f"Width across wind along {axis}, as a mean over the height"),
            Step("L", length, "length", f"Length along {axis}"),
            *gust_steps,
            Step("Cp,windward", wind.WINDWARD_CP, "", "On qz G", self.clause("cp")),
            Step(
                "Cp,leeward", unknown or wind.leeward_cp(length, breadth), "", f"On qh G, {leeward}", self.clause("cp")
            ),
        ]
        if self.parapet:
            gcpn = self.site.edition.parapet_gcpn
            text = f"Parapet, at qp GCpn with GCpn = {gcpn[0]} and {gcpn[1]}" if gcpn else "Parapet, loaded as wall"
            steps.append(Step("hp", self.parapet, "length", text, self.clause("parapet")))
        forces = wind_forces.band_forces(self.site, bands, self.h, gust, (None, unknown))
        return _Direction(forces, gust, steps, wind_forces.pressure_table(self.site, forces, f"Wind along {axis}"))

    def _gust(self, axis: Axis, breadth: float, length: float) -> list[Step]:
        given, clause = self.given, self.clause("gust")
        frequency: float | None = (given.frequency_y if axis == "Y" else None) or given.frequency
        source = "as given"
        low_rise = frequency is None and self.h <= min(wind.LOW_RISE, breadth, length) + 1e-6
        if given.gust_factor:
            likely = frequency or wind.approximate_frequency(given.system or "other", self.h)
            if given.gust_factor <= wind.RIGID_GUST and likely < 1 and not low_rise:
                message = (
                    f"wind.gust_factor is a rigid building's, but this one's frequency may be below 1 Hz ({clause}). "
                    "Leave the key out to have it computed."
                )
                self.model.note("suspect", "rigid_gust_factor", message)
            return [Step("G", given.gust_factor, "", "Gust factor, as given", clause)]
        if low_rise:
            step = Step("n1", "not needed", "", "A low-rise building may be taken as rigid", clause)
            return [step, *wind.gust_factor(self.site, self.h, breadth, length)]
        by_formula = given.system and wind.frequency_formulas_apply(self.h, length)
        if frequency is None and not by_formula and (period := self.dynamics.period(AXES[axis])):
            frequency, source = 1 / period, "from the modal analysis"
        if frequency is None:
            system = given.system or "steel moment frame"
            frequency, source = wind.approximate_frequency(system, self.h), f"by the approximate formula for: {system}"
        steps = wind.gust_factor(self.site, self.h, breadth, length, frequency, given.damping)
        return [Step("n1", float(frequency), "frequency", f"Natural frequency, {source}", clause), *steps]

    def _pattern(self, number: int, axis: Axis, first: int, second: int) -> LoadCase:
        """Cases 3 and 4 act along +X and +Y together, or along +Y and -X."""
        share, eccentricity = self.site.edition.wind_cases[number]
        acting = [(self.directions[axis].forces, AXES[axis], share, first * eccentricity)]
        if number < 3:
            name, along = f"W{axis}{'' if number == 1 else number}", f"+{axis}"
        else:
            other: Axis = "Y" if axis == "X" else "X"
            turned = share if axis == "X" else -share
            acting.append((self.directions[other].forces, AXES[other], turned, second * eccentricity))
            name, along = f"W{number}{'A' if axis == 'X' else 'B'}", "+X and +Y" if axis == "X" else "-X and +Y"
        torsion = {0: "", 1: ", anticlockwise torsion", -1: ", clockwise torsion"}[first]
        case = LoadCase(f"{PREFIX}{name}{_SIGNS[first]}", "wind", story_loads(*acting))
        case.title, case.direction = f"Wind case {number} along {along}{torsion}", axis if number < 3 else None
        if number == 1:
            case.working = [*self.site.steps(self.h), *self.directions[axis].steps]
            case.tables = [self.directions[axis].table]
        else:
            case.working = [Step("Share", share, "", f"Of the forces of case 1 along {along}", self.clause("cases"))]
        if first:
            case.working.append(Step("e/B", first * eccentricity, "", "Of each story's width", self.clause("cases")))
        return case

    def _minimum(self, axis: Axis) -> Iterator[LoadCase]:
        """A case of its own, where it gives any story more shear than the calculated pressures do."""
        pressure = self.site.edition.minimum_wind * PSF
        forces = sorted(self.directions[axis].forces, key=lambda force: -force.band.z)
        least = [Force(force.band, pressure, 0.0) for force in forces]
        step = Step("pmin", pressure, "pressure", "Minimum load on the projected area", self.clause("minimum"))
        if max(accumulate(low.value - force.value for low, force in zip(least, forces, strict=True))) > 0:
            loads = story_loads((least[::-1], AXES[axis], 1.0, 0.0))
            title = f"Minimum wind along +{axis}"
            yield LoadCase(
                f"{PREFIX}WMIN{axis}", "wind", loads, title=title, purpose="strength", direction=axis, working=[step]
            )

    def _uplift(self, surfaces: Surfaces, axis: Axis, sign: int) -> LoadCase:
        """Suction on every roof, in zones from the building's windward edge, with the internal pressure."""
        index = "XY".index(axis)
        places = sign * self.plans.points[:, index]
        edge, length = float(places.min()), max(float(places.max() - places.min()), THIN)
        gcpi, gust = wind.INTERNAL_GCPI[self.given.enclosure], self.directions[axis].gust
        bounds = [*(self.plans.points[:, :2].min(axis=0) - 1e3), *(self.plans.points[:, :2].max(axis=0) + 1e3)]
        loads: list[Load] = []
        rows: list[list[float | str | None]] = []
        start = 0.0
        for end, cp in wind.roof_zones(self.h, length):
            if start < length:
                pressure = self.site.q(self.h) * (gust * -cp + gcpi)
                reach = (edge + start if start else edge - 1e3, edge + end if end < length else edge + length + 1e3)
                bounds[index], bounds[index + 2] = sorted(sign * place for place in reach)
                loads += surfaces.roof_loads(pressure, shapely.box(*bounds), above=self.levels[0].elevation)
                rows.append([start, min(end, length), cp, pressure])
            start = end
        columns = [("From", "length"), ("To", "length"), ("Cp", ""), ("Uplift", "pressure")]
        title = f"Roof uplift for wind along {'+' if sign > 0 else '-'}{axis}"
        case = LoadCase(f"{UPLIFT}{axis}{_SIGNS[sign]}", "wind", loads, title=title, purpose="strength")
        case.working = [Step("GCpi", gcpi, "", f"Internal pressure, {self.given.enclosure}", self.clause("gcpi"))]
        case.tables = [
            Table("Roof zones", columns, rows, f"qh (G |Cp| + GCpi) from the windward edge, {self.clause('cp')}.")
        ]
        return case

    def report(self, surfaces: Surfaces) -> None:
        flexible = any(step.symbol == "gR" for own in self.directions.values() for step in own.steps)
        if flexible and self.given.torsion and not self.planar:
            message = (
                "The building is flexible, but wind cases 2 and 4 have a rigid building's eccentricity, which ignores "
                "the distance between the centres of mass and rigidity."
            )
            self.model.note("approximated", "flexible_wind_torsion", message)
        if self.rise:
            message = (
                f"Part of the model stands above its top story, {self.levels[-1].name}. "
                "It is loaded as wall, and that wind is put on the top story."
            )
            self.model.note("approximated", "wind_above_stories", message)
        if skew := self.plans.skew():
            message = (
                f"The framing is turned {math.degrees(skew):.0f} degrees from X and Y, along which the wind is taken. "
                "Wind square to a face can be larger: turn the model, or type it under [[lateral]]."
            )
            self.model.note("suspect", "wind_not_square", message)
        diaphragms = self.plans.diaphragms
        if towers := [s.name for s in self.levels[1:] if surfaces.plates(s.name) > max(len(diaphragms[s.name]), 1)]:
            message = (
                f"The separate floors of {some(towers)} take wind as one block, shared by their masses, so one that "
                "stands behind another takes too little. Give each a diaphragm, or a model, of its own."
            )
            self.model.note("suspect", "wind_on_towers", message, towers)
        if self.given.enclosure != "enclosed":
            message = "Internal suction, which pulls the roof of a partially enclosed building down, is not generated."
            self.model.note("omitted", "internal_suction_omitted", message)
        if not any(surface.roof for surface in surfaces.all):
            message = "The model has no roof slab or framed roof panel, so there is no wind uplift."
            self.model.note("omitted", "wind_uplift_omitted", message)
        if any(surface.roof and surface.flatness < FLAT_ROOF for surface in surfaces.all):
            message = (
                "A roof is steeper than 10 degrees. Its outline is loaded as wall and its plan by a flat roof's "
                "uplift; the coefficients for pitched roofs are not applied."
            )
            self.model.note("approximated", "wind_on_pitched_roof", message)
