"""The seismic rules of ASCE 7 that both the generated loads and the checks apply. Clauses are those of 7-16."""

IMPORTANCE = {"I": 1.0, "II": 1.0, "III": 1.25, "IV": 1.5}  # Ie by risk category, Table 1.5-2
HIGH_RHO = 1.3  # the redundancy factor in design categories D to F, unless 12.3.4.2 is shown to allow 1
TORSIONAL, EXTREME_TORSIONAL = 1.2, 1.4  # the largest story drift over the mean of the two edges, Table 12.3-1


def torsional_amplification(largest: float, average: float) -> float:
    """Ax of 12.8.4.3."""
    return min(max((largest / (1.2 * average)) ** 2, 1.0), 3.0) if average else 3.0 if largest else 1.0


def forbids_extreme_torsion(edition: str) -> bool:
    """Whether 12.3.3.1 forbids extreme torsional irregularity in design categories E and F."""
    return edition != "ASCE 7-22"
