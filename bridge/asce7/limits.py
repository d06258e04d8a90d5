"""The factors and limits that seismic design is held to. Clauses are those of 7-16."""

IMPORTANCE = {"I": 1.0, "II": 1.0, "III": 1.25, "IV": 1.5}  # Ie by risk category, Table 1.5-2
HIGH_RHO = 1.3  # the redundancy factor in design categories D to F, unless 12.3.4.2 is shown to allow 1
TORSIONAL, EXTREME_TORSIONAL = 1.2, 1.4  # the largest story drift over the mean of the two edges, Table 12.3-1
ENOUGH_MASS = 0.9  # in the modes of a spectrum case, each way, 12.9.1.1

# Table 12.12-1, as a fraction of story height, for risk categories I or II, III and IV.
ALLOWABLE_DRIFT = {
    "low-rise accommodating": (0.025, 0.020, 0.015),
    "masonry cantilever wall": (0.010, 0.010, 0.010),
    "masonry wall": (0.007, 0.007, 0.007),
    "other": (0.020, 0.015, 0.010),
}


def allowable_drift(structure: str, risk_category: str) -> float:
    return ALLOWABLE_DRIFT[structure][{"I": 0, "II": 0, "III": 1, "IV": 2}[risk_category]]


def torsional_amplification(largest: float, average: float) -> float:
    """Ax of 12.8.4.3."""
    return min(max((largest / (1.2 * average)) ** 2, 1.0), 3.0) if average else 3.0 if largest else 1.0


def forbids_extreme_torsion(edition: str) -> bool:
    """Whether 12.3.3.1 forbids extreme torsional irregularity in design categories E and F."""
    return edition != "ASCE 7-22"
