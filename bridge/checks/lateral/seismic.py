"""The design values behind a seismic case, and the drift limits of ASCE 7."""

from collections.abc import Iterable
from typing import NamedTuple

from bridge.checks.evidence import Evidence
from bridge.model import LoadCase
from bridge.model.asce7 import IMPORTANCE, severe_category
from bridge.model.cases import reached
from bridge.settings.loads import Seismic

# Table 12.12-1, as a fraction of story height, for risk categories I or II, III and IV.
ALLOWABLE_DRIFT = {
    "low-rise accommodating": (0.025, 0.020, 0.015),
    "masonry cantilever wall": (0.010, 0.010, 0.010),
    "masonry wall": (0.007, 0.007, 0.007),
    "other": (0.020, 0.015, 0.010),
}


class SeismicDesign(NamedTuple):
    """None is a value that neither the settings nor the case gives."""

    cd: float | None
    ie: float
    rho: float | None
    category: str | None
    moment_frame: bool | None

    def may_be_in(self, categories: str) -> bool:
        return self.category is None or self.category in categories


def seismic_design(evidence: Evidence, case: str) -> SeismicDesign:
    """From the settings, else from the case's own working or code parameters. A skew case takes the worse axis."""
    model = evidence.model
    cases = model.load_cases if model else {}
    own = [cases[name] for name in reached(model, case, f"{case}:1") if name in cases] if model else []
    given = evidence.settings.seismic or Seismic()
    systems = [given.along(axis) for axis in evidence.axes_of(case) or "XY"]
    cds = [system.cd or _stated(own, "Cd") for system in systems]
    moment_frames = {system.moment_frame for system in systems}
    categories = [str(step.value) for other in cases.values() for step in other.working if step.symbol == "SDC"]
    categories.append(severe_category(given.sds, given.sd1, given.s1, evidence.settings.code.risk_category))
    return SeismicDesign(
        max(filter(None, cds)) if all(cds) else None,
        _stated(own, "Ie") or _stated(cases.values(), "Ie") or IMPORTANCE[evidence.settings.code.risk_category],
        max((system.rho for system in systems if system.rho), default=_stated(own, "rho")),
        max([*categories, given.design_category or ""]) or None,  # the most severe that anything says
        True if True in moment_frames else None if None in moment_frames else False,
    )


def _stated(cases: Iterable[LoadCase], symbol: str) -> float | None:
    """The greatest value that the seismic ones among these cases give for a symbol."""
    values = []
    for case in (case for case in cases if case.kind == "seismic"):
        parameters = case.code_load.parameters if case.code_load else {}
        value = {step.symbol: step.value for step in case.working}.get(symbol, parameters.get(symbol.lower()))
        values += [float(value)] if value else []
    return max(values, default=None)


def allowable_drift(structure: str, risk_category: str) -> float:
    return ALLOWABLE_DRIFT[structure][{"I": 0, "II": 0, "III": 1, "IV": 2}[risk_category]]
