"""Response spectra, and how CSI's programs change one for a case whose damping is not the spectrum's own."""

import math
from collections.abc import Iterable
from typing import Literal

from bridge.conventions.csi.notes import Notes, Origin
from bridge.model import Spectrum, SpectrumCase

DIRECTIONS: dict[str, Literal["x", "y", "z"]] = {"U1": "x", "U2": "y", "U3": "z"}
DIRECTION_WORDS = {axis: word for word, axis in DIRECTIONS.items()}


def spectrum_through(name: str, points: Iterable[tuple[float, float]]) -> Spectrum:
    """From (period, value) pairs in any order. The two sides of a step keep theirs."""
    ordered = sorted(points, key=lambda point: point[0])
    return Spectrum(name, [period for period, _ in ordered], [value for _, value in ordered])


def damping_factor(own: float, wanted: float) -> float:
    """By Newmark and Hall's (1982) median amplification of velocity. A spectrum with no damping is left alone."""
    if not (0 < own < 1 and 0 < wanted < 1):
        return 1.0
    return (2.31 - 0.41 * math.log(100 * wanted)) / (2.31 - 0.41 * math.log(100 * own))


def reported_factor(notes: Notes, own: float, case: SpectrumCase, term: Origin) -> float:
    if (factor := damping_factor(own, case.damping)) != 1:
        message = "Spectra are scaled from their own damping to their case's, by Newmark and Hall's formula"
        notes.note("assumed", "spectrum_damping", message, term, case.name)
    return factor
