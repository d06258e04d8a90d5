"""What the strength check assumed, for the engineer to confirm."""

import re
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from bridge.checks.steel.demands import Demands
from bridge.checks.steel.design import Designs, Resistance
from bridge.checks.steel.framing import Framing
from bridge.checks.steel.profile import HOLLOW
from bridge.model import Finding
from bridge.model.errors import some

_LARGE_B2 = 1.5
_THICK = 0.0161  # plates over 16 mm
_METRIC_GRADE = re.compile(r"(?<![A-Z])[SQ] ?\d{3}", re.IGNORECASE)


def assumptions(designs: Designs, framing: Framing, demands: Sequence[Demands]) -> Iterator[Finding]:
    def members(test: Callable[[Resistance], object]) -> tuple[str, ...]:
        chosen = [test(r) for r in designs.resistances]
        pieces = [piece for piece, number in designs.of_piece.items() if chosen[number]]
        return tuple(framing.members[k].name for k in np.unique(framing.member[pieces]))

    yield from _second_order(demands)
    if names := members(_under_a_floor):
        message = (
            f"Floors are taken to brace the top flange of {len(names)} beams ({some(names, 3)}). "
            "Where one does not, give lb under [[steel.members]], or set steel.floors_brace_beams to false."
        )
        yield Finding("assumed", "floors_brace_beams", message, names)
        message = "Beams are checked as bare steel. A composite beam that fails here may pass by AISC 360 Chapter I."
        yield Finding("assumed", "no_composite_action", message, names)
    message = (
        "Unbraced lengths run between the members, floors and supports that hold each member; "
        "the strength and stiffness of those braces are not checked."
    )
    if not {"ux", "uy"} <= set(designs.model.assumptions.active_dofs):
        message += " The model is planar, so every joint where members meet is taken as braced out of its plane."
    yield Finding("assumed", "unbraced_lengths", message)
    if designs.settings.steel.net_area_ratio == 1:
        message = (
            "Tensile rupture takes the whole area as effective. For holes and shear lag, give steel.net_area_ratio."
        )
        yield Finding("assumed", "net_area", message)
    if names := members(lambda r: r.profile.shape == "double_angle"):
        message = (
            "Double angles are taken to have welded or pretensioned connectors, as far apart as E6.2 allows "
            "unless [[steel.members]] gives connector_spacing."
        )
        yield Finding("assumed", "double_angle_connectors", message, names)
    if names := members(lambda r: r.profile.shape in HOLLOW and not r.profile.rolled):
        message = (
            "Hollow sections given by dimensions are designed with the whole wall. "
            "For A500 or A53, give the catalogue name or 0.93 of the wall under [sections]."
        )
        yield Finding("assumed", "design_wall", message, names)
    thick = members(lambda r: max(r.profile.section.tf, r.profile.section.tw) > _THICK)
    if names := tuple(name for name in thick if _METRIC_GRADE.search(designs.model.members[name].material)):
        message = (
            f"{some(names, 3)}: Fy is not lowered for plates over 16 mm, as the standard for the grade lowers it. "
            "Give fy under [[steel.members]]."
        )
        yield Finding("assumed", "thick_plates", message, names)
    if (
        any(designs.model.load_cases[c].kind == "seismic" for c in designs.model.load_cases)
        or designs.model.spectrum_cases
    ):
        message = "Members are checked to AISC 360 alone. Overstrength and the seismic provisions of AISC 341 are not."
        yield Finding("assumed", "no_seismic_provisions", message)


def _under_a_floor(r: Resistance) -> bool:
    return any(not getattr(r.lengths, key) and key not in r.lengths.given for key in ("lb_top", "lb_bottom"))


def _second_order(demands: Sequence[Demands]) -> Iterator[Finding]:
    sway = demands[0].sway
    orders = set().union(*(one.orders for one in demands))
    steel = sway.evidence.settings.steel
    if sway.direct and True in orders:
        message = (
            "Strength is by the direct analysis method: P-delta at 0.8 of the stiffness, notional loads, B1, and K = 1."
        )
    elif orders == {True}:
        message = "Strength uses the source's second-order forces, brought to 0.8 of the stiffness, with B1 and K = 1."
    else:
        message = "Strength uses first-order forces, amplified by B1 and B2 at 0.8 of the stiffness, with K = 1."
    if (greatest := max(one.greatest_b2 for one in demands)) > 1:
        message += f" Sway is amplified by at most {greatest:.2f}."
    message += "".join(f" The settings give {key} = {v:g}." for key, v in (("B1", steel.b1), ("B2", steel.b2)) if v)
    yield Finding("assumed", "second_order_method", message)
    if False in orders and steel.b2 is None and greatest > _LARGE_B2:
        message = (
            f"B2 reaches {greatest:.2f}. Above {_LARGE_B2} it is a rough guide to how the forces are shared. "
            "Run with P-delta, or check without --results."
        )
        yield Finding("suspect", "large_b2", message)
    if sway.run and sway.run.borrowed:
        message = (
            "The results do not show the story drifts under a lateral case each way, so B2 and the forces from "
            "notional loads come from an OpenSees run of the model."
        )
        yield Finding("approximated", "sway_from_opensees", message)
    free = [axis for axis in "XY" if f"u{axis.lower()}" in sway.model.assumptions.active_dofs]
    if not sway.run and (unseen := [axis for axis in free if axis not in sway.probes]):
        message = (
            f"The results show no story drift under a lateral case along {' or '.join(unseen)}, so notional loads "
            "and sway under gravity that way are not in the strength check."
        )
        yield Finding("suspect", "no_notional_loads", message)
    if bounded := sorted({int(k) for one in demands for k in one.forces.points.member[one.forces.points.bounded]}):
        known = list(sway.model.members)
        message = (
            f"The stations of {len(bounded)} members do not show their loads, so an upper bound on the span moment "
            "is used. Export five or more stations, with one at each point load, for the true one."
        )
        yield Finding("approximated", "moment_between_stations", message, tuple(known[k] for k in bounded))
