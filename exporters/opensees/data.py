"""The loads of a script, and the names that it prints its results under."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from bridge.analysis.commands import first_spring_tag
from bridge.analysis.members import end_stations, member_forces
from bridge.analysis.modal import Modes
from bridge.analysis.solution import Response, Solution
from bridge.model.geometry import Array
from bridge.results.stories import drift_pairs
from exporters.opensees.building import heading


def data_lines(solution: Solution, modes: Modes | None) -> Iterator[str]:
    model, structure = solution.model, solution.structure
    joints = structure.shown_joints.tolist()
    combinations = {name: own for name, own in model.combinations.items() if name not in solution.names}
    yield from heading("Names")
    yield from _table("JOINTS", "name: node", zip(structure.nodes.names(joints), (n + 1 for n in joints), strict=True))
    yield from _table(
        "SUPPORTS", "name: (node, held freedoms, springs, (node, freedoms, is rigid) of its ties)", _supports(solution)
    )
    yield from _table(
        "MEMBERS",
        "name: (length, and at each end (element, turn to principal axes, P-delta spring))",
        _members(solution),
    )
    yield from _table("STORIES", "name: (node above, node below, height) wherever drift is measured", _drifts(solution))
    yield from heading(
        "Loads",
        "OpenSees mishandles loads along members with releases or shear deformation, so here they are at the nodes,",
        "and the forces that they cause with those nodes held are added to the results.",
        *["The loads of each case and combination also undo the force of its slack members."] * solution.nonlinear,
    )
    yield from _loads(solution)
    yield from _table(
        "SPECTRA",
        "case: (rule for modes, damping, rule for directions, [(direction, [(scale, periods, values)], torques)])",
        _spectra(solution, modes),
    )
    yield from _table(
        "COMBINATIONS",
        "name: (rule, [(case, factor)])",
        ((name, (own.rule, [(term, float(by)) for term, by in own.terms])) for name, own in combinations.items()),
    )
    doubts = {n: solution.incomplete(n, modes) for n in (*solution.names, *model.spectrum_cases, *combinations)}
    yield from _table(
        "INCOMPLETE", "name: why its results are not the whole answer", (d for d in doubts.items() if d[1])
    )
    yield f"MODES = {len(modes.periods) if modes else 0}"
    yield f"MOST_MODES = {modes.most if modes else 0}  # any further ones would come from the traces of mass"


def _table(name: str, meaning: str, items: Iterable[tuple[Any, Any]]) -> Iterator[str]:
    yield f"{name} = {{  # {meaning}"
    yield from (f"    {key!r}: {value!r}," for key, value in items)
    yield "}"


def _supports(solution: Solution) -> Iterator[tuple[str, Any]]:
    structure = solution.structure
    first, sprung = first_spring_tag(structure, solution.system.shells.commands), structure.ground.nodes[:, 1]
    rows = structure.supports.tolist()
    for row, name in zip(rows, structure.nodes.names(rows), strict=True):
        springs = np.flatnonzero((sprung == row) & structure.ground.k.any(axis=1)) + first
        groups = (group for group in structure.constraints.exact if group.leader == row)
        ties = [(node + 1, group.dofs, group.rigid) for group in groups for node in group.nodes.tolist()]
        yield name, (row + 1, np.flatnonzero(structure.supported[row]).tolist(), springs.tolist(), ties)


def _members(solution: Solution) -> Iterator[tuple[str, Any]]:
    system, frames = solution.system, solution.structure.frames
    first = first_spring_tag(system.structure, system.shells.commands) + len(system.springs) - len(system.strings)
    pulled = set(np.nonzero(system.strings.k)[0].tolist())
    ends = [
        (bar + 1, float(frames.turn[bar]), first + bar if bar in pulled else None)
        for bar in end_stations(frames).bar.tolist()
    ]
    for row, member in enumerate(frames.lines.members):
        yield member.name, (float(frames.lines.length[row]), *ends[2 * row : 2 * row + 2])


def _drifts(solution: Solution) -> Iterator[tuple[str, Any]]:
    structure, joints = solution.structure, solution.model.nodes
    known = {name: row for name, row in structure.nodes.row.items() if structure.used[row]}
    for story, pairs in drift_pairs(solution.model, known).items() if solution.model.stories else ():
        yield story, [(known[top] + 1, known[foot] + 1, float(joints[top].z - joints[foot].z)) for top, foot in pairs]


def _spectra(solution: Solution, modes: Modes | None) -> Iterator[tuple[str, Any]]:
    """The accidental torques are loads at nodes, from the floors' accelerations in the model as it is written."""
    for case in solution.spectrum_cases:
        _, own, twisted = solution.response(case, modes) if modes else Response(case, [], None)
        directions = []
        for number, shaking in enumerate(own):
            loads = twisted.equivalent[:, number].reshape(-1, 6) if twisted else np.zeros((0, 6))
            torques = {row + 1: loads[row].tolist() for row in np.flatnonzero(loads.any(axis=1)).tolist()}
            curves = [(float(scale), *np.array([s.periods, s.values]).tolist()) for scale, s in shaking.spectra]
            directions.append((shaking.direction.tolist(), curves, torques))
        yield case.name, (case.modal_rule, float(case.damping), case.direction_rule, directions)


def _loads(solution: Solution) -> Iterator[str]:
    frames, names = solution.structure.frames, solution.names
    at_nodes, held = np.zeros((0, 6, 0)), np.zeros((0, 12, 0))
    if names:
        states = solution.states
        at_nodes = states.equivalent.reshape(-1, 6, len(names))
        still = replace(states, moves=np.zeros_like(states.moves))
        held = member_forces(still, end_stations(frames)).reshape(-1, 12, len(names))
    yield "LOADS = {  # case: {node: (fx, fy, fz, mx, my, mz)}"
    yield from _by_case(names, range(1, len(at_nodes) + 1), at_nodes)
    yield "HELD_FORCES = {  # case: {member: (p, v2, v3, t, m2, m3) at end i and then at end j}"
    yield from _by_case(names, frames.lines.row, held)


def _by_case(cases: list[str], keys: Iterable[Any], values: Array) -> Iterator[str]:
    keys = list(keys)
    for column, case in enumerate(cases):
        own = values[:, :, column]
        own = np.where(abs(own) > 1e-13 * abs(own).max(initial=0), own, 0.0)
        yield f"    {case!r}: {{"
        for row in np.flatnonzero(own.any(axis=1)):
            yield f"        {keys[row]!r}: ({', '.join(f'{value:.12g}' for value in own[row].tolist())}),"
        yield "    },"
    yield "}"
