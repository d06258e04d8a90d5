"""Snow on flat roofs, and live load reduction. The standard's formulas are in feet and psf."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from bridge.asce7.editions import Edition
from bridge.model import InputError, Step
from bridge.model.units import FOOT, PSF

HEAVY_LIVE = 100.1 * PSF  # 100 psf, which the standard also gives as 4.79 kPa
RAIN_ON_SNOW = 20.0  # psf of ground snow, up to which rain adds to it; in 7-22, up to the minimum
SEISMIC_PARTITION = 10 * PSF
SEISMIC_STORAGE = 0.25


class Drift(NamedTuple):
    """A triangular surcharge: `peak` at the parapet, and nothing `width` away."""

    peak: float
    width: float


@dataclass(frozen=True)
class Snow:
    edition: Edition
    risk: str
    ground: float
    ce: float = 1.0
    ct: float = 1.0
    winter_wind: float | None = None

    @property
    def importance(self) -> float:
        return self.edition.snow_importance[self.risk]

    @property
    def flat(self) -> float:
        return 0.7 * self.ce * self.ct * self.importance * self.ground

    @property
    def minimum(self) -> float:
        return min(self.importance * self.ground, self.edition.minimum_snow[self.risk] * PSF)

    @property
    def density(self) -> float:
        return min(0.13 * self.ground / PSF + 14, 30) * PSF / FOOT

    def parapet_drift(self, parapet: float, fetch: float) -> Drift | None:
        """7.8: three quarters of the leeward drift's height, cut off at the top of the parapet."""
        balanced = self.flat / self.density
        clear = parapet - balanced
        if clear < 0.2 * balanced:
            return None
        hd = 0.75 * self._leeward_height(max(fetch / FOOT, 20)) * FOOT
        width = 4 * hd if hd <= clear else min(4 * hd**2 / clear, 8 * clear)
        if self.edition.drift_snow == "winter wind":
            width = 8 * hd
        return Drift(min(hd, clear) * self.density, width) if hd > 0 else None

    def steps(self) -> list[Step]:
        clause = self.edition.clause
        return [
            Step("pg", self.ground, "pressure", "Ground snow load"),
            Step("Ce", self.ce, "", "Exposure factor"),
            Step("Ct", self.ct, "", "Thermal factor"),
            Step("Is", self.importance, "", f"Risk category {self.risk}"),
            Step("pf", self.flat, "pressure", "0.7 Ce Ct Is pg", clause("7.3")),
            Step("pm", self.minimum, "pressure", "Minimum for a low-slope roof, a load of its own", clause("7.3")),
        ]

    def _leeward_height(self, lu: float) -> float:
        pg = self.ground / PSF
        if self.edition.drift_snow != "winter wind":
            scale = math.sqrt(self.importance) if self.edition.drift_snow == "fetch and importance" else 1.0
            return scale * (0.43 * lu ** (1 / 3) * (pg + 10) ** 0.25 - 1.5)
        if self.winter_wind is None:
            raise InputError("it is missing: a snow drift needs W2", place="gravity.winter_wind")
        return 1.5 * math.sqrt(pg**0.74 * lu**0.7 * self.winter_wind**1.7 / (self.density * FOOT / PSF))


def live_load_factor(kll: float, tributary: float, floors: int) -> float:
    """L / Lo = 0.25 + 15 / √(KLL AT), from 400 ft² up; at least 0.5 for one floor and 0.4 for more."""
    influence = kll * tributary / FOOT**2
    return max(0.25 + 15 / math.sqrt(influence), 0.5 if floors < 2 else 0.4) if influence > 400 else 1.0
