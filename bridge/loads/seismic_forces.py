"""A base shear shared among the floors that have weight."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from bridge.asce7 import seismic
from bridge.asce7.seismic import Site
from bridge.loads.extents import Plans, extent, unit
from bridge.loads.masses import StoryMass, merged, parts_of
from bridge.model import InputError, Load, Step, Story, StoryLoad, Table
from bridge.model.units import G

STRAY_MASS = 0.1  # of a story's mass: less than this outside its diaphragms goes with the nearest of them


class Floor(NamedTuple):
    part: StoryMass
    height: float

    @property
    def weight(self) -> float:
        return self.part.mass * G


class Forces(NamedTuple):
    """The force on each floor, and how it was found."""

    values: list[float]
    steps: list[Step]
    table: Table


def floors_of(masses: Sequence[StoryMass], levels: Sequence[Story]) -> list[Floor]:
    """Each diaphragm above the first of the levels, or each story that has none."""
    floors = []
    for story in levels[1:]:
        parts = [part for part in parts_of(masses, story.name) if part.mass > 0]
        plates = [part for part in parts if part.diaphragm]
        stray = next((part for part in parts if not part.diaphragm), None)
        if plates and stray and stray.mass < STRAY_MASS * sum(part.mass for part in parts):
            near = min(plates, key=lambda part: math.dist((part.x, part.y), (stray.x, stray.y)))
            parts = [merged([part, stray]) if part is near else part for part in plates]
        floors += [Floor(part, story.elevation - levels[0].elevation) for part in parts]
    if not floors:
        raise InputError(
            "the model has no mass above its base, so it has no seismic weight",
            place="seismic",
            cure="Give the materials a weight, add [gravity] loads, or name the cases under analysis.mass.",
        )
    return floors


def distributed(
    floors: Sequence[Floor], coefficient: float, k: float, clause: str = "", at_base: float = 0.0
) -> Forces:
    """V = C W, shared in proportion to w h^k."""
    weights, heights = [floor.weight for floor in floors], [floor.height for floor in floors]
    weight = sum(weights) + at_base
    shares = seismic.vertical_distribution(weights, heights, k)
    values = [share * coefficient * weight for share in shares]
    steps = [
        Step("W", weight, "force", "Seismic weight, from the mass source" + ", with that at the base" * bool(at_base)),
        Step("V", coefficient * weight, "force", "Base shear: the coefficient times W", clause),
        Step("k", k, "", "Exponent of the distribution over the height", clause),
    ]
    columns = [("Level", ""), ("Height", "length"), ("Weight", "force"), ("x", "length"), ("y", "length")]
    columns += [("Inertia", "mass_inertia"), ("Cvx", ""), ("Force", "force")]
    rows: list[list[float | str | None]] = [
        [floor.part.story, floor.height, floor.weight, floor.part.x, floor.part.y, floor.part.inertia, share, value]
        for floor, share, value in zip(floors, shares, values, strict=True)
    ]
    note = "Cvx = w h^k / Σ w h^k. Each force acts at the centre of mass (x, y), about which the inertia is taken."
    return Forces(values, steps, Table("Seismic weight and forces", columns, rows[::-1], note))


def lateral_forces(
    site: Site, floors: Sequence[Floor], r: float, period: float, for_drift: bool = False, at_base: float = 0.0
) -> Forces:
    """The equivalent lateral force procedure of 12.8."""
    steps = seismic.response_coefficient(site, r, period, for_drift)
    k = seismic.height_exponent(period)
    forces = distributed(floors, float(steps[-1].value), k, site.edition.clause("12.8.1, 12.8.3"), at_base)
    return forces._replace(steps=[*steps, *forces.steps])


def period_limit(site: Site, hn: float, ct: float, x: float) -> tuple[float, float, list[Step]]:
    """Ta, Cu Ta and their working; `ct` is for a height in feet."""
    ta, cu = seismic.approximate_period(hn, ct, x), seismic.upper_limit_factor(site.sd1)
    steps = [
        Step("hn", hn, "length", "Height above the base"),
        Step("Ta", ta, "time", f"Ct hn^x, with Ct = {ct:.3g} and x = {x:g} in feet", site.edition.clause("12.8.2.1")),
        Step("Cu", cu, "", "Upper limit on the period, over Ta", site.edition.clause("Table 12.8-1")),
    ]
    return ta, cu * ta, steps


def floor_loads(
    plans: Plans,
    floors: Sequence[Floor],
    forces: Sequence[float],
    angle: float,
    eccentricity: float = 0.0,
    amplification: Mapping[str, float] | None = None,
) -> list[Load]:
    """Forces at the centres of mass, with the torque of a shift by a fraction of each floor's width."""
    cos, sin = unit(angle)
    loads: list[Load] = []
    for (part, _), force in zip(floors, forces, strict=True):
        arm = eccentricity and eccentricity * extent(plans.of_floor(part.story, part.diaphragm), angle).breadth
        torque = force * arm * (amplification or {}).get(part.story, 1.0)
        loads.append(StoryLoad(part.story, force * cos, force * sin, torque, part.diaphragm or None, (part.x, part.y)))
    return loads
