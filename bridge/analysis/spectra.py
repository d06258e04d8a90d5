"""Response spectrum cases: every reading is combined over the modes, and then over the directions."""

from dataclasses import dataclass

import numpy as np

from bridge.analysis.arrays import by_node
from bridge.analysis.diaphragms import floor_of, plan_motion
from bridge.analysis.loading import Loader
from bridge.analysis.modal import SAME_PERIOD, Modes
from bridge.model import Model, Spectrum, SpectrumCase, StoryLoad
from bridge.model.geometry import Array


@dataclass
class Shaking:
    """One direction of one case. `weights` [mode, mode] are the correlations times both modes' amplitudes."""

    direction: Array
    spectra: list[tuple[float, Spectrum]]
    weights: Array
    mass_ratio: float

    def size(self, modal: Array) -> Array:
        """From readings [..., mode]."""
        flat = modal.reshape(-1, modal.shape[-1])
        return np.sqrt(np.maximum(np.einsum("ij,ij->i", flat @ self.weights, flat), 0)).reshape(modal.shape[:-1])


def shakings(model: Model, case: SpectrumCase, modes: Modes) -> list[Shaking]:
    cos, sin = np.cos(case.angle), np.sin(case.angle)
    directions = {"x": (cos, sin, 0.0), "y": (-sin, cos, 0.0), "z": (0.0, 0.0, 1.0)}
    found = []
    for axis in dict.fromkeys(excitation.direction for excitation in case.excitations):
        own = [(e.scale, model.spectra[e.spectrum]) for e in case.excitations if e.direction == axis]
        acceleration = np.sum([scale * np.interp(modes.periods, s.periods, s.values) for scale, s in own], axis=0)
        direction = np.array(directions[axis])
        factors, total = direction @ modes.factors[:3], direction**2 @ modes.totals[:3]
        amplitudes = factors * acceleration / modes.squares
        weights = _correlations(modes.periods, case) * np.outer(amplitudes, amplitudes)
        found += [Shaking(direction, own, weights, factors @ factors / (total or np.inf))] * bool(acceleration.any())
    return found


def accidental_torques(loader: Loader, case: SpectrumCase, shaking: Shaking, modes: Modes) -> list[StoryLoad]:
    """On each floor: its mass, times its combined acceleration, times the eccentricity of its width."""
    structure, loads = loader.structure, []
    accelerations = by_node(modes.shapes * modes.squares)
    along = shaking.direction[:2]
    for part in loader.masses:
        if floor := floor_of(structure.floors, structure.nodes, part):
            width = np.ptp(structure.nodes.xyz[floor.nodes, :2] @ (-along[1], along[0]))
            motion = along @ plan_motion(structure.nodes, floor, np.array([part.x, part.y]), accelerations)[:2]
            torque = float(abs(case.eccentricity) * width * part.mass * shaking.size(motion))
            loads.append(StoryLoad(part.story, mz=torque, diaphragm=part.diaphragm or None))
    return loads


def combined(case: SpectrumCase, own: list[Shaking], modal: Array, torsion: Array | None) -> Array:
    """Magnitudes from readings [..., mode], and those [..., shaking] under the accidental torques."""
    power, total = (2 if case.direction_rule == "srss" else 1), np.zeros(modal.shape[:-1])
    for number, shaking in enumerate(own):
        total += (shaking.size(modal) + (0.0 if torsion is None else abs(torsion[..., number]))) ** power
    return total ** (1 / power)


def _correlations(periods: Array, case: SpectrumCase) -> Array:
    """Der Kiureghian's CQC coefficients for equal damping."""
    r, z = periods[:, None] / periods, max(case.damping, 1e-6)
    if case.modal_rule == "srss":  # modes of one period may be mixed in any way, so they count as one
        return (abs(r - 1) < SAME_PERIOD).astype(float)
    return 8 * z**2 * (1 + r) * r**1.5 / ((1 - r**2) ** 2 + 4 * z**2 * r * (1 + r) ** 2)
