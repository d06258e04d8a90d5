"""The site, the design spectrum and the equivalent lateral force procedure."""

import math
from bisect import bisect
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from bridge.asce7.editions import Edition, SiteTable
from bridge.asce7.limits import HIGH_RHO, IMPORTANCE
from bridge.model import InputError, Step
from bridge.model.units import FOOT
from bridge.settings.loads import Seismic

SHORTEST_TL = 4.0  # on the maps, so a shorter period does not need it
NEAR_FAULT_SD1 = 0.32  # the least SD1 of any site with S1 of 0.6

# Table 12.8-2: Ct, for a height in feet, and x.
PERIOD_COEFFICIENTS = {
    "steel moment frame": (0.028, 0.8),
    "concrete moment frame": (0.016, 0.9),
    "eccentric or buckling-restrained braces": (0.03, 0.75),
    "other": (0.02, 0.75),
}


@dataclass
class Site:
    """`long_factor` multiplies SD1 in place of the site study that soft ground needs; `study` says why."""

    edition: Edition
    sds: float
    sd1: float
    s1: float
    tl: float | None
    ie: float
    category: str
    long_factor: float = 1.0
    study: str = ""
    steps: list[Step] = field(default_factory=list)

    def falling_branch(self, period: float) -> float:
        if period > SHORTEST_TL and self.tl is None:
            raise _missing("tl", f"the period is {period:.2f} s")
        return self.long_factor * self.sd1 / period * min(1.0, (self.tl or math.inf) / period)

    def acceleration(self, period: float) -> float:
        """The design spectrum, as a fraction of g."""
        t0 = 0.2 * self.sd1 / self.sds
        return self.sds * (0.4 + 0.6 * period / t0) if period < t0 else min(self.sds, self.falling_branch(period))


def site_of(edition: Edition, given: Seismic, risk: str, ie: float | None = None) -> Site:
    """Design accelerations and category, from SDS and SD1 as given or from Ss, S1 and the site class."""
    steps = _mapped(edition, given) if given.sds is None and given.sd1 is None else _stated(given)
    sds, sd1 = (float(step.value) for step in steps[-2:])
    if given.s1 is None and sd1 >= NEAR_FAULT_SD1:
        raise _missing("s1", "it can set the design category and the least base shear")
    category = max(design_category(sds, sd1, given.ss, given.s1, risk), given.design_category or "A")
    site = Site(edition, sds, sd1, given.s1 or 0.0, given.tl, ie or IMPORTANCE[risk], category, steps=steps)
    if edition.soft_site_study and given.site_class in ("D", "default", "E"):
        _soft_ground(site, given)
    steps += [
        Step("Ie", site.ie, "", "Importance factor" if ie else f"Risk category {risk}", edition.clause("11.5.1")),
        Step("SDC", category, "", "Seismic design category", edition.clause("11.6")),
    ]
    return site


def design_category(sds: float, sd1: float, ss: float | None, s1: float | None, risk: str) -> str:
    """11.6, with Tables 11.6-1 and 11.6-2."""
    if s1 and s1 >= 0.75:
        return "F" if risk == "IV" else "E"
    if ss and s1 and ss <= 0.15 and s1 <= 0.04:
        return "A"
    row = max(bisect((0.167, 0.33, 0.5), round(sds, 9)), bisect((0.067, 0.133, 0.2), round(sd1, 9)))
    return ("ACDD" if risk == "IV" else "ABCD")[row]


def severe_category(edition: Edition, given: Seismic, risk: str) -> str:
    """D, E or F if the accelerations that are known put the site there; else '', since the others still could."""
    try:
        category = site_of(edition, given, risk).category
    except InputError:  # the site is described only in part
        category = design_category(given.sds or 0.0, given.sd1 or 0.0, None, given.s1, risk)
    return category if category >= "D" else ""


def redundancy(category: str, given: float | None, edition: Edition) -> Step:
    rho = given or (HIGH_RHO if category >= "D" else 1.0)
    return Step("rho", rho, "", "Redundancy, " + ("as given" if given else "by default"), edition.clause("12.3.4"))


def approximate_period(hn: float, ct: float, x: float) -> float:
    return ct * (hn / FOOT) ** x


def upper_limit_factor(sd1: float) -> float:
    """Cu of Table 12.8-1."""
    return float(np.interp(sd1, (0.1, 0.15, 0.2, 0.3), (1.7, 1.6, 1.5, 1.4)))


def response_coefficient(site: Site, r: float, period: float, for_drift: bool = False) -> list[Step]:
    """Each bound of 12.8.1.1, ending with Cs."""
    clause = site.edition.clause("12.8.1.1")
    reduction = r / site.ie
    plateau, falling = site.sds / reduction, site.falling_branch(period) / reduction
    least = max(0.044 * site.sds * site.ie, 0.01)
    steps = [Step("Cs,SDS", plateau, "", "SDS / (R / Ie)", clause)]
    if math.isfinite(falling):
        formula = "SD1 TL / (T² R / Ie)" if period > (site.tl or math.inf) else "SD1 / (T R / Ie)"
        steps.append(Step("Cs,max", falling, "", "1.5 " * (site.long_factor > 1) + formula, clause))
    cs = min(plateau, falling)
    if not (for_drift and site.edition.drift_without_minimum):
        steps.append(Step("Cs,min", least, "", "0.044 SDS Ie, and at least 0.01", clause))
        cs = max(cs, least)
    if site.s1 >= 0.6:
        steps.append(Step("Cs,S1", 0.5 * site.s1 / reduction, "", "At least 0.5 S1 / (R / Ie)", clause))
        cs = max(cs, 0.5 * site.s1 / reduction)
    return [*steps, Step("Cs", cs, "", "Seismic response coefficient", clause)]


def height_exponent(period: float) -> float:
    return float(np.interp(period, (0.5, 2.5), (1.0, 2.0)))


def vertical_distribution(weights: Sequence[float], heights: Sequence[float], k: float) -> list[float]:
    """Cvx of 12.8.3."""
    moments = [w * h**k for w, h in zip(weights, heights, strict=True)]
    return [moment / sum(moments) for moment in moments]


def static_procedure_bar(site: Site, risk: str, period: float, hn: float, stories: int, twisted: bool) -> str:
    """Why Table 12.6-1 does not permit the equivalent lateral force procedure; '' if nothing known does."""
    limits = site.edition.static_limits
    if site.category < "D" or limits == "none" or (risk in ("I", "II") and stories <= 2):
        return ""
    if twisted:
        return "the building is torsionally irregular"
    if period >= 3.5 * site.sd1 / site.sds and (limits == "period" or hn > 160 * FOOT):
        return f"the period, {period:.2f} s, is not below 3.5 Ts"
    return ""


def _stated(given: Seismic) -> list[Step]:
    if given.sds is None or given.sd1 is None:
        raise _missing("sd1" if given.sds else "sds", "sds and sd1 go together")
    s1 = [Step("S1", given.s1, "", "Mapped acceleration at 1 s")] if given.s1 else []
    return [*s1, Step("SDS", given.sds, "", "As given"), Step("SD1", given.sd1, "", "As given")]


def _mapped(edition: Edition, given: Seismic) -> list[Step]:
    if not (given.fa and given.fv) and (edition.fa is None or given.site_class == "F"):
        why = "site class F needs a site response analysis" if edition.fa else f"{edition.name} has no Fa and Fv tables"
        raise _missing("sds", f"{why}, so give sds and sd1")
    if given.ss is None or given.s1 is None:
        raise _missing("s1" if given.ss else "ss", "give ss, s1 and site_class, or sds and sd1")
    fa = given.fa or _site_coefficient(edition, edition.fa, given.site_class, given.ss)
    fv = given.fv or _site_coefficient(edition, edition.fv, given.site_class, given.s1)
    clause = edition.clause("11.4")
    return [
        Step("Ss", given.ss, "", "Mapped acceleration at short periods"),
        Step("S1", given.s1, "", "Mapped acceleration at 1 s"),
        Step(
            "Fa", fa, "", "As given" if given.fa else f"Site class {given.site_class}", edition.clause("Table 11.4-1")
        ),
        Step(
            "Fv", fv, "", "As given" if given.fv else f"Site class {given.site_class}", edition.clause("Table 11.4-2")
        ),
        Step("SDS", 2 / 3 * fa * given.ss, "", "2/3 Fa Ss", clause),
        Step("SD1", 2 / 3 * fv * given.s1, "", "2/3 Fv S1", clause),
    ]


def _site_coefficient(edition: Edition, table: SiteTable | None, site_class: str | None, acceleration: float) -> float:
    if table is None or site_class is None:
        raise _missing("site_class", 'use "default" where the soil is not known')
    row = table.by_class.get(site_class) or (table.by_class["D"] if site_class == "default" else None)
    if row is None:
        raise InputError(f"{edition.name} has no site class {site_class}", place="seismic.site_class")
    return float(np.interp(acceleration, table.accelerations, row))


def _soft_ground(site: Site, given: Seismic) -> None:
    """11.4.8 of ASCE 7-16 and its exceptions."""
    class_e = given.site_class == "E"
    if site.s1 < 0.2 and not (class_e and (given.ss or 0) >= 1):
        return
    if given.sds:
        instead = "SDS and SD1 are used as given, so they must come from it or include the exceptions' increase"
    elif site.s1 < 0.2:
        instead = "its exception is used instead, with the Fa of class C"
    else:
        site.long_factor = math.inf if class_e else 1.5
        instead = "its exception is used instead, with " + ("no fall of Cs with period" if class_e else "1.5 SD1")
    site.study = f"{site.edition.clause('11.4.8')} asks for a ground motion hazard analysis at this site; {instead}."


def _missing(key: str, why: str) -> InputError:
    return InputError(f"it is missing: {why}", place=f"seismic.{key}")
