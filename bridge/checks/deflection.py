"""Deflection of steel beams, by integrating M/EI, so that it works on any program's member forces.

Beams that continue one another in a straight line form a run. A run rests wherever its shear shows an upward
force under the whole gravity load, so neither a beam drawn in pieces nor one drawn through several columns is
measured over the wrong span. A cantilever is held to the limits on twice its length.
"""

from collections import defaultdict
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bridge.checks.evidence import Evidence
from bridge.checks.flexibility import member_flexibility
from bridge.checks.outcome import Check, Review, judged, not_checked
from bridge.checks.plan import support_places
from bridge.model import Member, Model, Step
from bridge.model.cases import reached
from bridge.model.geometry import Array, line_axes, member_ends
from bridge.model.graphs import groups
from bridge.model.loading import DEAD_KINDS
from bridge.results.peaks import M2, M3, V2, V3, between

CLAUSE = "IBC Table 1604.3; AISC 360 L2"
_ROOF_KINDS = ("roof_live", "snow")
_STEPS = 8  # points per interval between stations
_IN_LINE = 0.9995  # cosine of the greatest kink within a run
_RESTS = 0.02  # of a run's greatest shear: the least upward force that counts as a support


class _Runs(NamedTuple):
    """The table's rows, run after run and in order along each."""

    rows: NDArray[np.intp]
    run: NDArray[np.intp]
    x: Array
    way: Array  # -1 where the member points back along its run
    upward: Array  # the vertical parts of axes 2 and 3
    flexibility: Array  # for each of the six forces
    members: list[Member]  # for each row


def check_deflection(evidence: Evidence) -> Review:
    assert evidence.model
    model, table, limits = evidence.model, evidence.table("member_forces"), evidence.settings.limits
    beams = [m for m in model.members.values() if m.role == "beam" and model.materials[m.material].kind == "steel"]
    beams = [m for m in beams if not m.truss and model.sections[m.section].i33 > 0]
    live = evidence.additive(["live", "roof_live"]) + evidence.additive(["snow"])
    total = evidence.additive(DEAD_KINDS) + live
    reason = evidence.lacks("member_forces", "the beams' forces", *total) if total else evidence.gravity_doubt()
    if not beams or not (total or reason):
        return Review()
    if reason:
        return Review([not_checked("deflection", "all steel beams", reason, title="beam deflection")])
    runs = _runs(model, beams, evidence)
    review = Review()
    present = set(table.keys["member"])
    if absent := [m.name for m in beams if m.name not in present]:
        reason = "The results have no forces for it. Export the forces of every beam."
        review.checks += [not_checked("deflection", name, reason, title="beam deflection") for name in absent]
    if not len(runs.rows):
        return review
    spans = _spans(runs, table.sum((case, 1.0) for case in total)[0][runs.rows], _grounded(model))
    roof_loads = _roof_loads(evidence, live)
    worst: dict[str, Check] = {}
    for title, cases, limit in (("live", live, limits.live_deflection), ("total", total, limits.total_deflection)):
        for on_roof in roof_loads:
            if acting := [case for case in cases if case in on_roof or evidence.kinds[case] not in _ROOF_KINDS]:
                for check in _judge(evidence, runs, spans, acting, f"{title} load deflection", limit):
                    if check.subject not in worst or check.severity > worst[check.subject].severity:
                        worst[check.subject] = check
    review.checks += worst.values()
    return review


def _roof_loads(evidence: Evidence, cases: list[str]) -> list[frozenset[str]]:
    """Each load that the roof takes alone: its live load, and the snow cases that one combination takes together.

    All the snow acts together if any of it is in no combination.
    """
    model = evidence.model
    assert model
    live, snow = (frozenset(case for case in cases if evidence.kinds[case] == kind) for kind in _ROOF_KINDS)
    combined = [snow.intersection(reached(model, name)) for name in model.combinations]
    loads = [live, *(combined if snow <= set().union(*combined) else [snow])]
    return [load for load in dict.fromkeys(loads) if load] or [frozenset()]


def _grounded(model: Model) -> set[str]:
    """The joints that columns, braces and walls join to a support. A post that stands on a beam does not prop it."""
    links = [[member.i, member.j] for member in model.members.values() if member.role != "beam"]
    links += [area.nodes for area in model.areas.values() if area.role == "wall"]
    beside: dict[str, list[str]] = defaultdict(list)
    for joints in links:
        for joint in joints:
            beside[joint] += joints
    found = set(support_places(model))
    waiting = list(found)
    while waiting:
        fresh = set(beside[waiting.pop()]) - found
        found |= fresh
        waiting += fresh
    return found


def _runs(model: Model, beams: list[Member], evidence: Evidence) -> _Runs:
    keys = evidence.table("member_forces").keys
    rows_of, stations = keys.groupby("member", observed=True).indices, keys["station"].to_numpy()
    beams = [beam for beam in beams if beam.name in rows_of]
    ends = np.array([member_ends(model, beam) for beam in beams]).reshape(-1, 2, 3)
    axes = line_axes(ends[:, 0], ends[:, 1], np.array([beam.angle for beam in beams]))
    run = _chain(beams, axes[:, 0])
    way = np.sign(np.sum(axes[:, 0] * axes[run, 0], axis=1))
    start = np.sum(ends[:, 0] * axes[run, 0], axis=1)
    order = np.lexsort((start + way * np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1) / 2, run))
    pieces = [rows_of[beams[k].name][:: int(way[k])] for k in order]
    rows = np.concatenate([np.zeros(0, int), *pieces])
    owner = np.repeat(order, [len(piece) for piece in pieces])
    flexibility = np.array([member_flexibility(model, beam) for beam in beams]).reshape(-1, 6)
    x = start[owner] + way[owner] * stations[rows]
    return _Runs(rows, run[owner], x, way[owner], axes[owner, 1:, 2], flexibility[owner], [beams[k] for k in owner])


def _chain(beams: list[Member], directions: Array) -> NDArray[np.intp]:
    """For each beam, the number of the first beam in its run."""

    leaving = defaultdict(list)
    for k, (beam, direction) in enumerate(zip(beams, directions.tolist(), strict=True)):
        for joint, freed, sign in ((beam.i, beam.release_i, 1), (beam.j, beam.release_j, -1)):
            if "m3" not in freed:
                leaving[joint].append((k, [sign * part for part in direction]))
    links = [
        (a, b)
        for ends in leaving.values()
        for a, u in ends
        for b, v in ends
        if a < b and u[0] * v[0] + u[1] * v[1] + u[2] * v[2] < -_IN_LINE
    ]
    labels = groups(len(beams), *np.reshape(links, (-1, 2)).T) if beams else np.zeros(0, int)
    return np.unique(labels, return_index=True)[1][labels]


def _spans(runs: _Runs, forces: Array, propped: set[str]) -> list[tuple[int, int, int]]:
    """(first row, last row, free end) of each span; the free end is 0 for none, -1 the first row, 1 the last."""
    lift = -runs.way * np.sum(np.nan_to_num(forces[:, [V2, V3]]) * runs.upward, axis=1)  # net upward force so far
    firsts = np.flatnonzero(np.diff(runs.run, prepend=-1)).tolist()
    spans = []
    for first, last in zip(firsts, [end - 1 for end in (*firsts[1:], len(lift))], strict=True):
        own = lift[first : last + 1]
        jumps = np.diff(own, prepend=0.0, append=0.0)
        rests = jumps > _RESTS * np.abs(own).max()
        rests[[0, -1]] |= [_joint(runs, first, -1) in propped, _joint(runs, last, 1) in propped]
        marks = [0, *(np.flatnonzero(rests[1:-1]) + 1), len(own)]
        for a, b in pairwise(marks):
            if runs.x[first + b - 1] - runs.x[first + a] > 1e-3:
                spans.append((first + a, first + b - 1, int(rests[a]) - int(rests[b])))
    return spans


def _joint(runs: _Runs, row: int, side: int) -> str:
    """The joint at the start (-1) or end (1), along the run, of a row's member."""
    return runs.members[row].j if runs.way[row] * side > 0 else runs.members[row].i


def _ends_member(runs: _Runs, row: int, side: int) -> bool:
    return not 0 <= row + side < len(runs.members) or runs.members[row + side] is not runs.members[row]


def _shape(runs: _Runs, forces: Array) -> tuple[Array, Array, Array]:
    """x, vertical displacement and slope at `_STEPS` points per row, true but for a straight line in each span."""
    after = np.minimum(np.arange(len(forces)) + 1, len(forces) - 1)
    length = np.where(runs.run[after] == runs.run, np.maximum(runs.x[after] - runs.x, 0.0), 0.0)
    along = forces * np.where(np.isin(range(6), (V2, V3)), runs.way[:, None], 1.0)
    same = np.array([a is b for a, b in zip(runs.members, [*runs.members[1:], None], strict=True)])
    right = np.where(same[:, None], along[after], along)
    points = [between(along, right, length, np.full(len(length), n / (2 * _STEPS))) for n in range(2 * _STEPS + 1)]
    bend = np.array([np.sum((p * runs.flexibility)[:, [M3, M2]] * runs.upward, axis=1) for p in points]).T
    slip = np.array([np.sum((p * runs.flexibility)[:, [V2, V3]] * runs.upward, axis=1) for p in points[1::2]]).T
    h = np.repeat(length / _STEPS, _STEPS)
    k0, k1, k2 = bend[:, :-1:2].ravel(), bend[:, 1::2].ravel(), bend[:, 2::2].ravel()
    slope = np.concatenate([[0.0], np.cumsum(h * (k0 + 4 * k1 + k2) / 6)])[:-1]  # Simpson's rule
    rise = np.concatenate([[0.0], np.cumsum(h * (slope + slip.ravel() + h * (k0 + 2 * k1) / 6))])[:-1]
    return np.repeat(runs.x, _STEPS) + h * np.tile(range(_STEPS), len(length)), rise, slope


def _judge(
    evidence: Evidence, runs: _Runs, spans: list[tuple[int, int, int]], cases: list[str], title: str, limit: float
) -> list[Check]:
    low, high = evidence.table("member_forces").sum((case, 1.0) for case in cases)
    forces = low[runs.rows]
    unknown = np.asarray(~np.isfinite(forces[:, [V2, M3]]).all(axis=1) | (low is not high))
    x, rise, slope = _shape(runs, np.nan_to_num(forces))
    moves = evidence.table("displacements")
    heights = dict(zip(moves.keys["node"], moves.sum((case, 1.0) for case in cases)[0][:, 2], strict=True))
    name, doubt, checks = " + ".join(cases), evidence.doubt(*cases) or evidence.gravity_doubt(), []
    for first, last, free in spans:
        a, b = first * _STEPS, last * _STEPS
        length = x[b] - x[a]
        if free:
            root, tip = (a, b) if free > 0 else (b, a)
            sag = abs(rise[tip] - rise[root] - slope[root] * (x[tip] - x[root]))
            # The joints' own displacements add the turning of the root, where the cantilever ends at joints.
            if _ends_member(runs, first, -1) and _ends_member(runs, last, 1):
                start, end = (heights.get(_joint(runs, *at), np.nan) for at in ((first, -1), (last, 1)))
                sag = np.fmax(sag, abs(end - start))
            at = tip
        else:
            gaps = np.abs(rise[a : b + 1] - rise[a] - (rise[b] - rise[a]) * (x[a : b + 1] - x[a]) / length)
            sag, at = gaps.max(), a + int(gaps.argmax())
        text = f"a cantilever, held to 2L/{1 / limit:.0f}" if free else f"between supports, held to L/{1 / limit:.0f}"
        checks.append(
            judged(
                "deflection",
                runs.members[at // _STEPS].name,
                np.nan if unknown[first : last + 1].any() else sag,
                (2 if free else 1) * length * limit,
                title=title,
                case=name,
                clause=CLAUSE,
                quantity="small_length",
                working=[Step("L", float(length), "length", text)],
                doubt=doubt,
            )
        )
    return checks
