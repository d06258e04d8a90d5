"""Response spectrum cases on the design spectrum, scaled to the static base shear."""

import math

import numpy as np

from bridge.asce7.limits import ENOUGH_MASS
from bridge.asce7.seismic import Site
from bridge.loads.extents import Axis
from bridge.loads.ledger import PREFIX
from bridge.loads.seismic_cases import SeismicCases
from bridge.model import Excitation, InputError, LoadCase, Spectrum, SpectrumCase, Step
from bridge.model.units import G

SPECTRUM = f"{PREFIX}SPECTRUM"
LONGEST_PERIOD = 20.0
LOG_STEP = 0.08  # between the logarithms of the periods on the falling branches
MOST_MODES = 90


def design_spectrum(site: Site) -> Spectrum:
    """As a fraction of g, at points close enough for straight lines to follow it within 0.5%."""
    if site.tl is None:
        raise InputError("it is missing: the design spectrum needs it", place="seismic.tl")
    ts = site.sd1 / site.sds
    corner = min(ts * site.long_factor, LONGEST_PERIOD)
    falling = np.geomspace(corner, LONGEST_PERIOD, math.ceil(math.log(LONGEST_PERIOD / corner) / LOG_STEP) + 1)
    periods = sorted({0.0, *(round(float(period), 4) for period in (0.2 * ts, site.tl, *falling))})
    return Spectrum(SPECTRUM, periods, [site.acceleration(period) for period in periods])


def add_spectrum_cases(static: SeismicCases, concentric: dict[Axis, LoadCase]) -> None:
    """The scaling is shown in the working of the static case of the same direction."""
    model, site = static.model, static.site
    model.spectra[SPECTRUM] = design_spectrum(site)
    model.assumptions.modes = max(model.assumptions.modes or 0, min(max(3 * len(static.floors), 12), MOST_MODES))
    cases = {axis: _case(static, axis, "") for axis in concentric}
    names = [case.name for case in cases.values()]
    results = static.dynamics.run("scaling the spectrum", cases=names, tables=["base_reactions", "modes"])
    for axis, case in cases.items():
        if results is None or "base_reactions" not in results or "modes" not in results:
            case.incomplete.append("It could not be scaled to the static base shear, for want of an analysis.")
            continue
        reactions = results["base_reactions"]
        shear = float(reactions.loc[reactions["case"] == case.name, f"f{axis.lower()}"].abs().max())
        mass = float(results["modes"][f"u{axis.lower()}"].sum())
        if not shear > 0:
            case.incomplete.append("It has no base shear to scale.")
            continue
        if mass < ENOUGH_MASS:
            message = f"Its modes hold only {mass:.0%} of the mass along {axis}. Raise analysis.modes."
            model.lose_load(case.name, "too_few_modes", message)
        _scale(static, axis, case, concentric[axis], shear)


def _case(static: SeismicCases, axis: Axis, mark: str) -> SpectrumCase:
    """Its accidental torsion is not in the modes, so it is amplified: by the largest Ax, at every level."""
    scale = G * static.site.ie / (static.given.along(axis).r or 1.0)
    excitation = Excitation("x" if axis == "X" else "y", SPECTRUM, scale)
    eccentricity = static.eccentricity * static.largest_ax.get(axis, 1.0)
    case = SpectrumCase(f"{PREFIX}RS{axis}{mark}", [excitation], eccentricity=eccentricity)
    static.ledger.put(case)
    return case


def _scale(static: SeismicCases, axis: Axis, case: SpectrumCase, concentric: LoadCase, shear: float) -> None:
    """Forces reach the edition's share of V. Drifts are scaled only where the bound on S1 governs Cs."""
    edition, clause = static.edition, static.edition.clause("12.9")
    found = {step.symbol: step.value for step in concentric.working}
    factor = max(edition.spectrum_share * float(found["V"]) / shear, 1.0)
    case.excitations[0].scale *= factor
    concentric.working += [
        Step("Vt", shear, "force", f"Base shear of {case.name} at Ie / R times the design spectrum", clause),
        Step("Scale", factor, "", f"On {case.name}: {edition.spectrum_share:g} V / Vt, and at least 1", clause),
    ]
    if factor > 1 and found["Cs"] != found.get("Cs,S1"):
        twin = _case(static, axis, "D")
        case.purpose, twin.purpose, twin.incomplete = "strength", "service", list(case.incomplete)
