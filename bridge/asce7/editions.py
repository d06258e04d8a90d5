"""What differs between editions of ASCE 7, in the standard's own units. docs/loads.md says how each was confirmed."""

import re
from dataclasses import dataclass, replace
from typing import NamedTuple

RISK_CATEGORIES = ("I", "II", "III", "IV")


def by_risk(*values: float) -> dict[str, float]:
    return dict(zip(RISK_CATEGORIES, values, strict=True))


class Terrain(NamedTuple):
    """The terrain exposure constants; lengths in feet."""

    alpha: float
    zg: float
    alpha_bar: float
    b_bar: float
    c: float
    ell: float
    epsilon_bar: float
    z_min: float


class SiteTable(NamedTuple):
    """Fa or Fv by site class, at each of `accelerations`."""

    accelerations: tuple[float, ...]
    by_class: dict[str, tuple[float, ...]]


@dataclass(frozen=True)
class Edition:
    """A combination is a sum of terms; `|` separates alternatives, and `fL` is live load as a companion.

    wind_cases         load case: (share of the full pressure, eccentricity over width).
    minimum_wind       psf on the walls.
    seismic_snow       the flat-roof snow load, in psf, above which a share of it is seismic weight, and that share.
    minimum_snow       the most that the minimum roof snow load can be, in psf, with any importance factor.
    static_limits      which buildings in categories D to F may not use the equivalent lateral force procedure.
    twist_sets_rho     extreme torsional irregularity in category D requires a redundancy factor of 1.3.
    spectrum_share     of the static base shear, which a response spectrum analysis must reach.
    """

    name: str
    clauses: dict[str, str]
    lrfd: dict[str, str]
    asd: dict[str, str]
    terrain: dict[str, Terrain]
    wind_importance: dict[str, float] | None
    wind_cases: dict[int, tuple[float, float]]
    snow_importance: dict[str, float]
    minimum_snow: dict[str, float]
    fa: SiteTable | None
    fv: SiteTable | None
    kz_factor: float = 2.01
    kd_in_qz: bool = True
    has_ke: bool = False
    parapet_gcpn: tuple[float, float] | None = (1.5, -1.0)
    minimum_wind: float = 10.0
    companion_live: float = 1.0
    static_procedure: bool = True
    static_limits: str = "period"
    soft_site_study: bool = False
    twist_sets_rho: bool = False
    drift_without_minimum: bool = False
    spectrum_share: float = 0.85
    seismic_snow: tuple[float, float] = (30.0, 0.20)
    drift_snow: str = "fetch"

    def leading_factor(self, symbol: str) -> float:
        """The largest LRFD factor on a load: 1 if the edition gives that load at strength level."""
        return max(map(float, re.findall(rf"([\d.]+){symbol}\b", " ".join(self.lrfd.values()))))

    def clause(self, topic: str) -> str:
        """A clause by its topic, or by its number where all editions agree."""
        return f"{self.name} {self.clauses.get(topic, topic)}"


_TOPICS = ("kz", "kzt", "kd", "ke", "qz", "gust", "cp", "parapet", "minimum", "cases", "gcpi", "category A", "live")


def _clauses(numbers: str) -> dict[str, str]:
    return dict(zip(_TOPICS, numbers.split(", "), strict=True))


ASCE_7_05 = Edition(
    name="ASCE 7-05",
    clauses=_clauses(
        "Table 6-3, 6.5.7, Table 6-4, , 6.5.10, 6.5.8, Figure 6-6, 6.5.12.2.4, 6.1.4.1, Figure 6-9, Figure 6-5, "
        "11.7.2, 4.8"
    ),
    lrfd={
        "1": "1.4D",
        "2": "1.2D + 1.6L + 0.5Lr|0.5S",
        "3": "1.2D + 1.6Lr|1.6S + fL|0.8W",
        "4": "1.2D + 1.6W + fL + 0.5Lr|0.5S",
        "5": "1.2D + 1.0E + fL + 0.2S",
        "6": "0.9D + 1.6W",
        "7": "0.9D + 1.0E",
    },
    asd={
        "1": "1.0D",
        "2": "1.0D + 1.0L",
        "3": "1.0D + 1.0Lr|1.0S",
        "4": "1.0D + 0.75L + 0.75Lr|0.75S",
        "5": "1.0D + 1.0W|0.7E",
        "6": "1.0D + 0.75W|0.525E + 0.75L + 0.75Lr|0.75S",
        "7": "0.6D + 1.0W",
        "8": "0.6D + 0.7E",
    },
    terrain={
        "B": Terrain(7.0, 1200, 1 / 4.0, 0.45, 0.30, 320, 1 / 3, 30),
        "C": Terrain(9.5, 900, 1 / 6.5, 0.65, 0.20, 500, 1 / 5, 15),
        "D": Terrain(11.5, 700, 1 / 9.0, 0.80, 0.15, 650, 1 / 8, 7),
    },
    wind_importance=by_risk(0.87, 1.0, 1.15, 1.15),
    wind_cases={1: (1.0, 0.0), 2: (0.75, 0.15), 3: (0.75, 0.0), 4: (0.563, 0.15)},
    snow_importance=by_risk(0.8, 1.0, 1.1, 1.2),
    minimum_snow=by_risk(16, 20, 22, 24),
    fa=SiteTable(
        (0.25, 0.5, 0.75, 1.0, 1.25),
        {
            "A": (0.8,) * 5,
            "B": (1.0,) * 5,
            "C": (1.2, 1.2, 1.1, 1.0, 1.0),
            "D": (1.6, 1.4, 1.2, 1.1, 1.0),
            "E": (2.5, 1.7, 1.2, 0.9, 0.9),
        },
    ),
    fv=SiteTable(
        (0.1, 0.2, 0.3, 0.4, 0.5),
        {
            "A": (0.8,) * 5,
            "B": (1.0,) * 5,
            "C": (1.7, 1.6, 1.5, 1.4, 1.3),
            "D": (2.4, 2.0, 1.8, 1.6, 1.5),
            "E": (3.5, 3.2, 2.8, 2.4, 2.4),
        },
    ),
)

# Its torsion cases take a quarter of the pressure off half the face: 7/8 of the force, 1/28 of the width off centre.
ASCE_7_98 = replace(
    ASCE_7_05,
    name="ASCE 7-98",
    clauses=_clauses(
        "Table 6-5, 6.5.7, Table 6-6, , 6.5.10, 6.5.8, Figure 6-3, Figure 6-3, 6.1.4.1, Figure 6-9, Table 6-7, "
        "9.5.2.5.1, 4.8"
    ),
    asd={
        "1": "1.0D",
        "2": "1.0D + 1.0L + 1.0Lr|1.0S",
        "3": "1.0D + 1.0W|0.7E + 1.0L + 1.0Lr|1.0S",
        "4": "0.6D + 1.0W",
        "5": "0.6D + 0.7E",
    },
    wind_cases={1: (1.0, 0.0), 2: (7 / 8, 1 / 28), 3: (0.75, 0.0), 4: (0.75 * 7 / 8, 1 / 28)},
    parapet_gcpn=None,
    companion_live=0.5,
    static_procedure=False,
)

ASCE_7_10 = replace(
    ASCE_7_05,
    name="ASCE 7-10",
    clauses=_clauses(
        "Table 27.3-1, 26.8, Table 26.6-1, , 27.3.2, 26.9, Figure 27.4-1, 27.4.5, 27.1.5, Figure 27.4-8, "
        "Table 26.11-1, 1.4.3, 4.7"
    ),
    lrfd=ASCE_7_05.lrfd
    | {"3": "1.2D + 1.6Lr|1.6S + fL|0.5W", "4": "1.2D + 1.0W + fL + 0.5Lr|0.5S", "6": "0.9D + 1.0W"},
    asd={
        **{number: ASCE_7_05.asd[number] for number in "1234"},
        "5": "1.0D + 0.6W|0.7E",
        "6a": "1.0D + 0.45W + 0.75L + 0.75Lr|0.75S",
        "6b": "1.0D + 0.525E + 0.75L + 0.75S",
        "7": "0.6D + 0.6W",
        "8": "0.6D + 0.7E",
    },
    wind_importance=None,
    minimum_wind=16.0,
    static_limits="period and height",
    drift_without_minimum=True,
)

# Class E's Fa from Ss = 1.0 up is class C's (11.4.8, exception 1); its Fv above S1 = 0.1 is from Supplement 1.
ASCE_7_16 = replace(
    ASCE_7_10,
    name="ASCE 7-16",
    clauses=_clauses(
        "Table 26.10-1, 26.8, Table 26.6-1, 26.9, 26.10.2, 26.11, Figure 27.3-1, 27.3.4, 27.1.5, Figure 27.3-8, "
        "Table 26.13-1, 1.4.2, 4.7"
    ),
    lrfd={
        **{number: ASCE_7_10.lrfd[number] for number in "1234"},
        "5": "0.9D + 1.0W",
        "6": "1.2D + 1.0E + fL + 0.2S",
        "7": "0.9D + 1.0E",
    },
    asd={
        **{number: ASCE_7_05.asd[number] for number in "1234"},
        "5": "1.0D + 0.6W",
        "6": "1.0D + 0.45W + 0.75L + 0.75Lr|0.75S",
        "7": "0.6D + 0.6W",
        "8": "1.0D + 0.7E",
        "9": "1.0D + 0.525E + 0.75L + 0.75S",
        "10": "0.6D + 0.7E",
    },
    fa=SiteTable(
        (0.25, 0.5, 0.75, 1.0, 1.25, 1.5),
        {
            "A": (0.8,) * 6,
            "B": (0.9,) * 6,
            "C": (1.3, 1.3, 1.2, 1.2, 1.2, 1.2),
            "D": (1.6, 1.4, 1.2, 1.1, 1.0, 1.0),
            "E": (2.4, 1.7, 1.3, 1.2, 1.2, 1.2),
            "default": (1.6, 1.4, 1.2, 1.2, 1.2, 1.2),
        },
    ),
    fv=SiteTable(
        (0.1, 0.2, 0.3, 0.4, 0.5, 0.6),
        {
            "A": (0.8,) * 6,
            "B": (0.8,) * 6,
            "C": (1.5, 1.5, 1.5, 1.5, 1.5, 1.4),
            "D": (2.4, 2.2, 2.0, 1.9, 1.8, 1.7),
            "E": (4.2, 3.3, 2.8, 2.4, 2.2, 2.0),
        },
    ),
    has_ke=True,
    soft_site_study=True,
    twist_sets_rho=True,
    spectrum_share=1.0,
    drift_snow="fetch and importance",
)

ASCE_7_22 = replace(
    ASCE_7_16,
    name="ASCE 7-22",
    lrfd={
        "1": "1.4D",
        "2": "1.2D + 1.6L + 0.5Lr|0.3S",
        "3": "1.2D + 1.6Lr|1.0S + fL|0.5W",
        "4": "1.2D + 1.0W + fL + 0.5Lr|0.3S",
        "5": "0.9D + 1.0W",
        "6": "1.2D + 1.0E + fL + 0.15S",
        "7": "0.9D + 1.0E",
    },
    asd=ASCE_7_16.asd
    | {
        "3": "1.0D + 1.0Lr|0.7S",
        "4": "1.0D + 0.75L + 0.75Lr|0.525S",
        "6": "1.0D + 0.45W + 0.75L + 0.75Lr|0.525S",
        "9": "1.0D + 0.525E + 0.75L + 0.1S",
    },
    terrain={
        "B": Terrain(7.5, 3280, 1 / 4.5, 0.47, 0.30, 320, 1 / 3, 30),
        "C": Terrain(9.8, 2460, 1 / 6.4, 0.66, 0.20, 500, 1 / 5, 15),
        "D": Terrain(11.5, 1935, 1 / 8.0, 0.78, 0.15, 650, 1 / 8, 7),
    },
    kz_factor=2.41,
    kd_in_qz=False,
    snow_importance=by_risk(1, 1, 1, 1),
    minimum_snow=by_risk(25, 30, 35, 40),
    fa=None,
    fv=None,
    static_limits="none",
    soft_site_study=False,
    twist_sets_rho=False,
    seismic_snow=(45.0, 0.15),
    drift_snow="winter wind",
)

EDITIONS = {edition.name: edition for edition in (ASCE_7_98, ASCE_7_05, ASCE_7_10, ASCE_7_16, ASCE_7_22)}
