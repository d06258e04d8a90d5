"""The seismic rules of ASCE 7 that both the generated loads and the checks apply. Clauses are those of 7-16."""

from bisect import bisect

IMPORTANCE = {"I": 1.0, "II": 1.0, "III": 1.25, "IV": 1.5}  # Ie by risk category, Table 1.5-2
HIGH_RHO = 1.3  # the redundancy factor in design categories D to F, unless 12.3.4.2 is shown to allow 1
TORSIONAL, EXTREME_TORSIONAL = 1.2, 1.4  # the largest story drift over the mean of the two edges, Table 12.3-1


def design_category(sds: float, sd1: float, ss: float | None, s1: float | None, risk: str) -> str:
    """11.6, with Tables 11.6-1 and 11.6-2."""
    if s1 and s1 >= 0.75:
        return "F" if risk == "IV" else "E"
    if ss and s1 and ss <= 0.15 and s1 <= 0.04:
        return "A"
    row = max(bisect((0.167, 0.33, 0.5), round(sds, 9)), bisect((0.067, 0.133, 0.2), round(sd1, 9)))
    return ("ACDD" if risk == "IV" else "ABCD")[row]


def severe_category(sds: float | None, sd1: float | None, s1: float | None, risk: str) -> str:
    """D, E or F if the accelerations that are known put the site there; else '', since the others still could."""
    category = design_category(sds or 0.0, sd1 or 0.0, None, s1, risk)
    return category if category >= "D" else ""


def torsional_amplification(largest: float, average: float) -> float:
    """Ax of 12.8.4.3."""
    return min(max((largest / (1.2 * average)) ** 2, 1.0), 3.0) if average else 3.0 if largest else 1.0


def forbids_extreme_torsion(edition: str) -> bool:
    """Whether 12.3.3.1 forbids extreme torsional irregularity in design categories E and F."""
    return edition != "ASCE 7-22"
