"""Story forces for the wind and seismic patterns that a source defines by a code's parameters."""

import math
from functools import cached_property
from typing import Any, TypeVar

import msgspec

from bridge.asce7 import seismic
from bridge.asce7.editions import EDITIONS, Edition
from bridge.asce7.wind import KD, RIGID_GUST, WindSite
from bridge.loads import wind_forces
from bridge.loads.dynamics import Dynamics, Run
from bridge.loads.extents import Plans, story_range
from bridge.loads.masses import StoryMass, story_masses
from bridge.loads.seismic_forces import Floor, Forces, distributed, floor_loads, floors_of, lateral_forces, period_limit
from bridge.model import CodeLoad, InputError, LoadCase, Model, Step, Story
from bridge.model.units import FOOT
from bridge.settings.loads import Seismic, Wind

USER_COEFFICIENT = "user coefficient"
WIND_ECCENTRICITY = 0.15  # of the width, in cases 2 and 4, where the file gives none
_Table = TypeVar("_Table", Seismic, Wind)
_SITE_KEYS = ("sds", "sd1", "ss", "s1", "site_class", "fa", "fv", "tl")


def generate(model: Model, run: Run | None = None) -> None:
    """Add the forces of each `CodeLoad` that has none yet. A case whose code is not known stays incomplete."""
    generator = _Generator(model, Dynamics(model, run))
    for case in model.load_cases.values():
        if (code_load := case.code_load) and not code_load.generated:
            try:
                generator.fill(case, code_load)
            except InputError as error:
                key = error.place.rpartition(".")[2]
                cause = f"{key}: {error.cause}" if "." in error.place else error.cause
                message = f"Its {code_load.code} forces were not generated ({cause}). Type them under [[lateral]]."
                if message not in case.incomplete:
                    model.lose_load(case.name, "code_load_not_generated", message)


def wind_steps(code_load: CodeLoad) -> list[CodeLoad]:
    """The twelve steps of a pattern that asks for all four of the standard's load cases."""
    first = abs(code_load.eccentricity) or WIND_ECCENTRICITY
    second = abs(float(code_load.parameters.get("e2", WIND_ECCENTRICITY)))
    return [
        msgspec.structs.replace(
            code_load,
            angle=code_load.angle + turns * math.pi / 2,
            eccentricity=sign * first,
            parameters={**code_load.parameters, "wind_case": float(number), "e2": other_sign * second},
        )
        for number, turns, sign, other_sign in wind_forces.PATTERNS
    ]


def _number(code_load: CodeLoad, key: str, default: float | None = None) -> float:
    value = code_load.parameters.get(key, default)
    if value is None or isinstance(value, str):
        raise InputError(f"it has no number for {key}")
    return float(value)


def _positive(code_load: CodeLoad, key: str, default: float | None = None) -> float:
    if (value := _number(code_load, key, default)) <= 0:
        raise InputError(f"{key} is not positive")
    return value


class _Generator:
    def __init__(self, model: Model, dynamics: Dynamics) -> None:
        self.model, self.dynamics = model, dynamics

    @cached_property
    def plans(self) -> Plans:
        return Plans(self.model)

    @cached_property
    def masses(self) -> list[StoryMass]:
        return story_masses(self.model)

    def fill(self, case: LoadCase, code_load: CodeLoad) -> None:
        if code_load.code != USER_COEFFICIENT and code_load.code not in EDITIONS:
            raise InputError("only ASCE 7 and user coefficients are known")
        levels = story_range(self.model, code_load.bottom_story, code_load.top_story)
        if "speed" in code_load.parameters:
            self._wind(case, code_load, levels)
        else:
            self._seismic(case, code_load, levels)
        code_load.generated = True

    def _seismic(self, case: LoadCase, code_load: CodeLoad, levels: list[Story]) -> None:
        floors = floors_of(self.masses, levels)
        if code_load.code == USER_COEFFICIENT:
            c, k = _number(code_load, "c"), _number(code_load, "k", 1.0)
            if not 0 <= k <= 10:
                raise InputError(f"a height exponent of {k:g} is not plausible")
            forces = distributed(floors, c, k)
            forces.steps.insert(0, Step("C", c, "", "Base shear coefficient, from the file"))
        else:
            forces = self._code_forces(case, code_load, floors, levels[-1].elevation - levels[0].elevation)
        values = [value * _number(code_load, "factor", 1.0) for value in forces.values]
        case.loads += floor_loads(self.plans, floors, values, code_load.angle, code_load.eccentricity)
        case.working, case.tables = forces.steps, [forces.table]
        if code_load.eccentricity:
            case.working.append(Step("e/B", code_load.eccentricity, "", "Accidental eccentricity, not amplified"))

    def _code_forces(self, case: LoadCase, code_load: CodeLoad, floors: list[Floor], hn: float) -> Forces:
        """The procedure as the source program applies it: whatever the category, and with no Ax."""
        edition, given = EDITIONS[code_load.code], code_load.parameters
        if not edition.static_procedure:
            raise InputError("only its wind loads are known")
        ie, r = _positive(code_load, "ie", 1.0), _positive(code_load, "r")
        risk = "IV" if ie > 1.4 else "III" if ie > 1.1 else "II"
        site = seismic.site_of(edition, _table(Seismic, code_load, _SITE_KEYS), risk, ie)
        if site.study:
            self.model.note("suspect", "site_study_needed", site.study)
        steps = [*site.steps, seismic.redundancy(site.category, None, edition), Step("R", r, "", "From the file")]
        steps += [Step("Cd", _positive(code_load, "cd"), "", "From the file")] if given.get("cd") else []
        usual_ct, usual_x = seismic.PERIOD_COEFFICIENTS["other"]
        x = _positive(code_load, "x", usual_x)
        ta, limit, period_steps = period_limit(site, hn, _positive(code_load, "ct", usual_ct / FOOT**x) * FOOT**x, x)
        for_drift = case.purpose == "service"
        period = self._period(code_load, edition, ta, math.inf if for_drift else limit)
        forces = lateral_forces(site, floors, r, float(period.value), for_drift)
        return forces._replace(steps=[*steps, *period_steps, period, *forces.steps])

    def _period(self, code_load: CodeLoad, edition: Edition, ta: float, limit: float) -> Step:
        method = code_load.parameters.get("period_method", "user" if "period" in code_load.parameters else "modal")
        capped = ", and at most Cu Ta" * math.isfinite(limit)
        if method == "user":
            period, text = _positive(code_load, "period"), "From the file"
        elif method == "capped":
            period, text = min(_positive(code_load, "period"), limit), f"From the file{capped}"
        elif method == "modal" and (modal := self.dynamics.period(code_load.angle)):
            period, text = min(modal, limit), f"{modal:.3f} s from the modal analysis{capped}"
        else:
            period, text = ta, "Ta"
        return Step("T", period, "time", text, edition.clause("12.8.2"))

    def _wind(self, case: LoadCase, code_load: CodeLoad, levels: list[Story]) -> None:
        given = _table(Wind, code_load, ("speed", "exposure"))
        number = round(_number(code_load, "wind_case", 1))
        edition = EDITIONS.get(code_load.code)
        if edition is None or given.exposure not in edition.terrain or number not in edition.wind_cases:
            raise InputError("its exposure or its load case is not known")
        kd, ke, importance, kzt, gust = (
            _positive(code_load, key, default)
            for key, default in (
                ("kd", KD),
                ("ke", 1.0),
                ("importance", 1.0),
                ("kzt", 1.0),
                ("gust_factor", RIGID_GUST),
            )
        )
        site = WindSite(edition, _positive(code_load, "speed"), given.exposure, kd, ke, importance, kzt)
        h, share = levels[-1].elevation - levels[0].elevation, edition.wind_cases[number][0]
        windward, leeward = (
            _number(code_load, key) if key in code_load.parameters else None for key in ("windward_cp", "leeward_cp")
        )
        twisted = number in (2, 4)
        acting = []
        for turns, eccentricity in enumerate(
            [code_load.eccentricity, _number(code_load, "e2", 0.0)][: 1 + (number > 2)]
        ):
            angle = code_load.angle + turns * math.pi / 2
            bands = wind_forces.diaphragm_bands(self.plans, levels, angle, _number(code_load, "parapet", 0.0))
            forces = wind_forces.band_forces(site, bands, h, gust, (windward, leeward))
            acting.append((forces, angle, share, eccentricity * twisted))
        if not acting[0][0]:
            raise InputError("no diaphragm has a width for it to act on")
        case.loads += wind_forces.story_loads(*acting)
        case.working = [*site.steps(h), Step("G", gust, "", "From the file", edition.clause("gust"))]
        case.working.append(
            Step("Share", share, "", f"Of the full pressures, in case {number}", edition.clause("cases"))
        )
        case.tables = [
            wind_forces.pressure_table(site, forces, f"Wind at {math.degrees(angle):g}°")
            for forces, angle, *_ in acting
        ]


def _table(kind: type[_Table], code_load: CodeLoad, keys: tuple[str, ...]) -> _Table:
    """Some parameters as a settings table, which checks that they are plausible. A zero stands for none."""
    given: dict[str, Any] = {key: code_load.parameters[key] for key in keys if code_load.parameters.get(key)}
    try:
        return kind(**given)
    except (ValueError, TypeError) as error:
        raise InputError(str(error)) from None
