"""The design values behind a seismic case."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from bridge.asce7.editions import EDITIONS
from bridge.asce7.limits import IMPORTANCE
from bridge.asce7.seismic import NEAR_FAULT_SD1, severe_category
from bridge.checks.evidence import Evidence
from bridge.model import LoadCase
from bridge.model.cases import reached
from bridge.settings.loads import Seismic


class SeismicDesign(NamedTuple):
    """None is a value that neither the settings nor the case gives."""

    cd: float | None
    ie: float
    rho: float | None
    category: str | None
    moment_frame: bool | None
    may_be_near_fault: bool  # nothing rules out the S1 that makes the category E or F

    def may_be_in(self, categories: str) -> bool:
        return self.category is None or self.category in categories


def seismic_design(evidence: Evidence, case: str) -> SeismicDesign:
    """From the settings, else from the case's own working or code parameters. A skew case takes the worse axis."""
    model = evidence.model
    cases = model.load_cases if model else {}
    own = [cases[name] for name in reached(model, case, f"{case}:1") if name in cases] if model else []
    given, code = evidence.settings.seismic or Seismic(), evidence.settings.code
    systems = [given.along(axis) for axis in evidence.axes_of(case) or "XY"]
    cds = [system.cd or _stated(own, "Cd") for system in systems]
    moment_frames = {system.moment_frame for system in systems}
    categories = [str(step.value) for other in cases.values() for step in other.working if step.symbol == "SDC"]
    settled = categories or given.design_category or given.s1 is not None or (given.sd1 or math.inf) < NEAR_FAULT_SD1
    categories.append(severe_category(EDITIONS[code.loads], given, code.risk_category))
    return SeismicDesign(
        max(filter(None, cds)) if all(cds) else None,
        _stated(own, "Ie") or _stated(cases.values(), "Ie") or IMPORTANCE[code.risk_category],
        max((system.rho for system in systems if system.rho), default=_stated(own, "rho")),
        max([*categories, given.design_category or ""]) or None,  # the most severe that anything says
        True if True in moment_frames else None if None in moment_frames else False,
        not settled,
    )


def _stated(cases: Iterable[LoadCase], symbol: str) -> float | None:
    """The greatest value that the seismic ones among these cases give for a symbol."""
    values = []
    for case in (case for case in cases if case.kind == "seismic"):
        parameters = case.code_load.parameters if case.code_load else {}
        value = {step.symbol: step.value for step in case.working}.get(symbol, parameters.get(symbol.lower()))
        values += [float(value)] if value else []
    return max(values, default=None)
