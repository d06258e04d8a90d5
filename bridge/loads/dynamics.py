"""The few things that generated loads need from an analysis."""

import math
from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING, Any

from bridge.model import BridgeError, Model

if TYPE_CHECKING:
    from bridge.results import Results

Run = Callable[..., "Results"]

FIRST_MODES = (12, 60)  # how many to ask for, and then if those hold too little mass
FOUND_MASS = 0.6  # found in a direction before its fundamental mode is taken to be among those found
LEAST_MASS = 0.1  # in a fundamental mode


class Dynamics:
    """Runs only when asked. A run that fails gives None and a finding, so that loads can still be generated."""

    def __init__(self, model: Model, run: Run | None) -> None:
        self.model, self._run = model, run

    def run(self, purpose: str, **options: Any) -> "Results | None":
        cause = "no solver was given"
        if self._run:
            try:
                return self._run(self.model, **options)
            except BridgeError as error:
                cause = error.cause.rstrip(".")
        self.model.note("suspect", "loads_without_analysis", f"The analysis for {purpose} did not run: {cause}.")
        return None

    def period(self, angle: float) -> float | None:
        """The period of the mode with the most mass along the axis nearest to a direction."""
        column = "ux" if abs(math.cos(angle)) >= abs(math.sin(angle)) else "uy"
        if self._modes is None or self._modes[column].max() < LEAST_MASS:
            message = "No fundamental mode was found, so an approximate period or frequency is used."
            self.model.note("approximated", "no_fundamental_mode", message)
            return None
        return float(self._modes["period"].iloc[self._modes[column].to_numpy().argmax()])

    @cached_property
    def _modes(self) -> Any:
        modes = None
        free = [dof for dof in ("ux", "uy") if dof in self.model.assumptions.active_dofs]
        for count in FIRST_MODES:
            results = self.run("the natural periods", cases=[], tables=["modes"], modes=count)
            if results is None or "modes" not in results or not len(results["modes"]):
                break
            modes = results["modes"]
            if len(modes) < count or (modes[free].sum() > FOUND_MASS).all():
                break
        return modes
