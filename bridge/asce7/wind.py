"""Wind pressures by the directional procedure. The standard's formulas are in feet, mph and psf."""

import math
from dataclasses import dataclass

import numpy as np

from bridge.asce7.editions import Edition
from bridge.model import Step
from bridge.model.units import FOOT, MPH, PSF
from bridge.settings.loads import Hill

WINDWARD_CP = 0.8
INTERNAL_GCPI = {"enclosed": 0.18, "partially enclosed": 0.55}
KD = 0.85  # directionality, for a building
RIGID_GUST = 0.85
LOW_RISE = 60 * FOOT
PEAK_FACTOR = 3.4  # gQ and gv

# Shape: K1 / (H / Lh) in exposures B, C and D; the height attenuation; the distance attenuation downwind.
_HILLS = {
    "ridge": ((1.30, 1.45, 1.55), 3.0, 1.5),
    "escarpment": ((0.75, 0.85, 0.95), 2.5, 4.0),
    "hill": ((0.95, 1.05, 1.15), 4.0, 1.5),
}
_APPROXIMATE_FREQUENCY = {"steel moment frame": (22.2, 0.8), "concrete moment frame": (43.5, 0.9)}


@dataclass(frozen=True)
class WindSite:
    edition: Edition
    speed: float
    exposure: str
    kd: float = KD
    ke: float = 1.0
    importance: float = 1.0
    topography: float | Hill = 1.0

    def kz(self, z: float) -> float:
        terrain = self.edition.terrain[self.exposure]
        return self.edition.kz_factor * (min(max(z / FOOT, 15), terrain.zg) / terrain.zg) ** (2 / terrain.alpha)

    def kzt(self, z: float) -> float:
        hill = self.topography
        if not isinstance(hill, Hill):
            return hill
        k1_by_exposure, gamma, mu_downwind = _HILLS[hill.shape]
        lh = max(hill.half_length, 2 * hill.height)
        if hill.height / lh < 0.2:
            return 1.0
        k1 = k1_by_exposure["BCD".index(self.exposure)] * hill.height / lh
        k2 = max(1 - abs(hill.distance) / ((mu_downwind if hill.distance > 0 else 1.5) * lh), 0)
        k3 = math.exp(-gamma * z / lh)
        return (1 + k1 * k2 * k3) ** 2

    def q(self, z: float) -> float:
        """The velocity pressure with Kd, which 7-22 moves to the pressure equations to the same effect."""
        return 0.00256 * self.kz(z) * self.kzt(z) * self.kd * self.ke * (self.speed / MPH) ** 2 * self.importance * PSF

    def printed_q(self, z: float) -> float:
        """The velocity pressure as the edition defines it."""
        return self.q(z) / (1.0 if self.edition.kd_in_qz else self.kd)

    def steps(self, h: float) -> list[Step]:
        edition, clause = self.edition, self.edition.clause
        terrain = edition.terrain[self.exposure]
        factors = f"Kz Kzt{' Kd' * edition.kd_in_qz}{' Ke' * edition.has_ke} V²{' I' * bool(edition.wind_importance)}"
        kz = f"{edition.kz_factor} (z / {terrain.zg:g} ft)^(2/{terrain.alpha:g}) at z = h"
        return [
            Step("V", self.speed, "speed", "Basic wind speed"),
            Step("Exposure", self.exposure),
            *(
                [Step("I", self.importance, "", "Importance factor", clause("Table 6-1"))]
                * bool(edition.wind_importance)
            ),
            Step("Kd", self.kd, "", "Directionality" + ", on the pressures" * (not edition.kd_in_qz), clause("kd")),
            *([Step("Ke", self.ke, "", "Ground elevation factor", clause("ke"))] * edition.has_ke),
            Step("Kzt", self.kzt(h), "", "Topographic factor at z = h", clause("kzt")),
            Step("h", h, "length", "Roof height above ground"),
            Step("Kh", self.kz(h), "", kz, clause("kz")),
            Step("qh", self.printed_q(h), "pressure", f"0.00256 {factors}, in psf and mph", clause("qz")),
        ]


def ground_elevation_factor(elevation: float) -> float:
    return math.exp(-0.0000362 * elevation / FOOT)


def leeward_cp(length: float, breadth: float) -> float:
    return float(np.interp(length / breadth, (1, 2, 4), (-0.5, -0.3, -0.2)))


def roof_zones(h: float, length: float) -> list[tuple[float, float]]:
    """For a flat roof: the distance from the windward edge at which each zone ends, and its Cp."""
    zones = ((h / 2, -0.9, -1.3), (h, -0.9, -0.7), (2 * h, -0.5, -0.7), (math.inf, -0.3, -0.7))
    return [(end, float(np.interp(h / length, (0.5, 1.0), (low, tall)))) for end, low, tall in zones]


def frequency_formulas_apply(h: float, length: float) -> bool:
    """ASCE 7-16 26.11.2.1: at most 300 ft high, and less than four times the effective length."""
    return h <= 300 * FOOT and h < 4 * length


def approximate_frequency(system: str, h: float) -> float:
    """The lower bounds of ASCE 7-16 26.11.3."""
    factor, power = _APPROXIMATE_FREQUENCY.get(system, (75.0, 1.0))
    return factor / (h / FOOT) ** power


def gust_factor(
    site: WindSite, h: float, breadth: float, length: float, frequency: float | None = None, damping: float = 0.01
) -> list[Step]:
    """The working, which ends with G. A building is flexible when its frequency is below 1 Hz."""
    terrain, clause = site.edition.terrain[site.exposure], site.edition.clause("gust")
    h, breadth, length = h / FOOT, breadth / FOOT, length / FOOT
    z = max(0.6 * h, terrain.z_min)
    iz = terrain.c * (33 / z) ** (1 / 6)
    lz = terrain.ell * (z / 33) ** terrain.epsilon_bar
    q = math.sqrt(1 / (1 + 0.63 * ((breadth + h) / lz) ** 0.63))
    steps = [
        Step("z̄", z * FOOT, "length", "0.6 h, and at least zmin", clause),
        Step("Iz", iz, "", "c (33 / z̄)^(1/6)", clause),
        Step("Lz", lz * FOOT, "length", "ℓ (z̄ / 33)^ε", clause),
        Step("Q", q, "", "√(1 / (1 + 0.63 ((B + h) / Lz)^0.63))", clause),
    ]
    if frequency is None or frequency >= 1:
        g = 0.925 * (1 + 1.7 * PEAK_FACTOR * iz * q) / (1 + 1.7 * PEAK_FACTOR * iz)
        return [*steps, Step("G", g, "", "Rigid: 0.925 (1 + 1.7 gQ Iz Q) / (1 + 1.7 gv Iz)", clause)]
    vz = terrain.b_bar * (z / 33) ** terrain.alpha_bar * site.speed / FOOT
    n1 = frequency * lz / vz
    rn = 7.47 * n1 / (1 + 10.3 * n1) ** (5 / 3)
    rh, rb, rl = (_size_effect(size * frequency / vz) for size in (4.6 * h, 4.6 * breadth, 15.4 * length))
    r = math.sqrt(rn * rh * rb * (0.53 + 0.47 * rl) / damping)
    root = math.sqrt(2 * math.log(3600 * frequency))
    gr = root + 0.577 / root
    g = 0.925 * (1 + 1.7 * iz * math.hypot(PEAK_FACTOR * q, gr * r)) / (1 + 1.7 * PEAK_FACTOR * iz)
    return [
        *steps,
        Step("β", damping, "", "Damping ratio"),
        Step("Vz", vz * FOOT, "speed", "Mean hourly speed at z̄", clause),
        Step("Rn", rn, "", "7.47 N1 / (1 + 10.3 N1)^(5/3), with N1 = n1 Lz / Vz", clause),
        Step("R", r, "", f"√(Rn Rh RB (0.53 + 0.47 RL) / β), with Rh {rh:.3f}, RB {rb:.3f}, RL {rl:.3f}", clause),
        Step("gR", gr, "", "√(2 ln(3600 n1)) + 0.577 / √(2 ln(3600 n1))", clause),
        Step("G", g, "", "Flexible: 0.925 (1 + 1.7 Iz √(gQ² Q² + gR² R²)) / (1 + 1.7 gv Iz)", clause),
    ]


def _size_effect(eta: float) -> float:
    return 1 / eta - (1 - math.exp(-2 * eta)) / (2 * eta**2)
