import math

import numpy as np

import bridge
from bridge.jobs.strength import strength_review
from bridge.model.geometry import member_length
from bridge.model.units import FOOT, KIP
from bridge.results import CaseInfo, Results, make_table
from bridge.settings.file import settings_from

KIP_FT = KIP * FOOT
BRACED = {"members": [{"names": ["*"], "l22": "1 ft", "lb": "1 ft"}]}


def builder():
    b = bridge.Builder(length="ft", force="kip")
    b.case("D", "dead")
    b.combination("U", {"D": 1.0})
    return b


def beam(section="W18X50", span=35, pieces=1, material="A992", **fields):
    """A simple span along X, held sideways and in twist at both ends."""
    b, xs = builder(), np.linspace(0, span, pieces + 1).tolist()
    for k in range(pieces):
        b.member((xs[k], 0, 0), (xs[k + 1], 0, 0), section, material, **fields)
    b.support((0, 0, 0), ("ux", "uy", "uz", "rx"))
    b.support((span, 0, 0), ("uy", "uz", "rx"))
    return b


def flagpole(load, wind=1.0):
    """Commentary benchmark 2: a W14x48 cantilever, 28 ft tall, in a plane."""
    b = builder()
    b.story("Top", 28)
    b.member((0, 0, 0), (0, 0, 28), "W14X48")
    b.support((0, 0, 0))
    b.joint_load("D", (0, 0, 28), fz=-load)
    if wind:
        b.joint_load(b.case("W", "wind"), (0, 0, 28), fx=wind)
    model = b.build()
    model.combinations["U"].terms += [("W", 1.0)] if wind else []
    model.assumptions.active_dofs, model.assumptions.shear_deformation = ("ux", "uz", "ry"), False
    return model


def exact_moment(load, force, alpha=1.0):
    u = 336 * math.sqrt(alpha * load / (0.8 * 29_000 * 484))
    return force * 28 * math.tan(u) / u * KIP_FT


def uniform(w, span):
    return lambda s: {"m3": w * span**2 * s * (1 - s) / 2, "v2": w * span * (s - 0.5)}


def typed(model, forces, shares=(0, 0.25, 0.5, 0.75, 1), case="D", step="", second_order=True):
    """Results in which each member has forces(share of its length), a dict in kips and feet."""
    rows = []
    for member in model.members.values():
        for share in shares:
            own = dict.fromkeys(("p", "v2", "v3", "t", "m2", "m3"), 0.0) | forces(share)
            values = {key: value * KIP * (1 if key[0] in "pv" else FOOT) for key, value in own.items()}
            station = share * member_length(model, member)
            rows.append({"case": case, "step": step, "member": member.name, "station": station, **values})
    info = CaseInfo("dead", second_order=second_order)
    return Results(tables={"member_forces": make_table("member_forces", rows)}, cases={case: info})


def review(model, results=None, combinations=None, **settings):
    model = model.build() if isinstance(model, bridge.Builder) else model
    return strength_review(model, settings_from(settings), combinations or list(model.combinations), results, None)


def checks(*args, **settings):
    return {check.subject: check for check in review(*args, **settings).checks}


def only(*args, **settings):
    (check,) = review(*args, **settings).checks
    return check


def working(check):
    return {step.symbol: step.value for step in check.working}
