"""A model solved: its static cases, its modes and its centres of rigidity. Tables and scripts are made from this."""

from collections.abc import Sequence
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from bridge.analysis.arrays import by_node
from bridge.analysis.diaphragms import floor_of, plan_motion
from bridge.analysis.loading import Loader, Loads
from bridge.analysis.masses import node_masses
from bridge.analysis.modal import Modes, find_modes
from bridge.analysis.one_way import OneWay
from bridge.analysis.second_order import apply_p_delta
from bridge.analysis.solver import Solver
from bridge.analysis.spectra import Shaking, accidental_torques, shakings
from bridge.analysis.states import States, Statics
from bridge.analysis.structure import build_structure
from bridge.analysis.system import System
from bridge.model import Model, Point, SpectrumCase, StoryLoad
from bridge.model.cases import incomplete_reasons, linear_factors, own_factors, reached
from bridge.model.errors import some
from bridge.model.geometry import Array
from bridge.model.progress import Progress

DEFAULT_MODES = 12
LARGE_MOVEMENT = 0.1  # of the size of the structure


class Response(NamedTuple):
    """A spectrum case by direction. `twisted` is the structure under the accidental torques of each, if any."""

    case: SpectrumCase
    shakings: list[Shaking]
    twisted: States | None


class Solution:
    """`names` are the cases that are solved statically; with one-way members, the sums among the combinations too.

    A `preview` only prepares a script: OpenSees gives the stiffness of the shells and solves nothing.
    """

    def __init__(
        self,
        model: Model,
        cases: Sequence[str] | None,
        solver: Solver,
        progress: Progress | None = None,
        preview: bool = False,
    ) -> None:
        self.model, self.progress = model, progress or (lambda stage, fraction: None)
        self.nonlinear = any(member.only for member in model.members.values())
        wanted = _wanted(model, cases)
        self.names = [name for name in model.load_cases if name in wanted]
        self.names += [n for n in model.combinations if self.nonlinear and n in wanted and linear_factors(model, n)]
        self.spectrum_cases = [case for name, case in model.spectrum_cases.items() if name in wanted]
        self.progress("Meshing", 0.0)
        self.structure = build_structure(model)
        self.loader = Loader(self.structure)
        self.progress("Factoring the stiffness", 0.0)
        self.system = System(self.structure, solver, preview)
        self.statics = Statics(self.system)
        self.system.require_stable(self._work_ahead)
        if model.assumptions.p_delta:
            self.progress("P-delta", 0.0)
            apply_p_delta(self.statics, self._sums([model.assumptions.p_delta]))

    @cached_property
    def loads(self) -> Loads:
        return self._sums([linear_factors(self.model, name) or {} for name in self.names] or [{}])

    @cached_property
    def states(self) -> States:
        states = self.statics.solve(self._unsolved, self.names, partial(self.progress, "Solving the cases"))
        if self.nonlinear:
            states = OneWay(self.statics, partial(self.progress, "One-way members")).slackened(states, self.names)
        states.require_balance(self.names)
        self._report_doubts(states)
        return states

    @cached_property
    def masses(self) -> Array:
        return node_masses(self.loader, self.statics)

    def modes(self, asked: int | None = None) -> Modes | None:
        """As many as asked, or else as the model says. Spectrum cases need some, even if it says none."""
        counts = (asked, self.model.assumptions.modes, DEFAULT_MODES)
        count = next(count for count in counts if count or (count == 0 and not self.spectrum_cases))
        if not count:
            return None
        modes = find_modes(self.system, self.masses, count, partial(self.progress, "Finding the modes"))
        if modes and self.nonlinear:
            message = "In the modes and spectrum cases, tension- and compression-only members act both ways."
            self.structure.note("approximated", "one_way_members_in_modes", message)
        return modes

    def incomplete(self, name: str, modes: Modes | None) -> list[str]:
        """Why the results of a case or combination are not the whole answer."""
        shaken = [case for case in reached(self.model, name) if case in self.model.spectrum_cases]
        no_mass = [] if modes else [f"{case}: the model has no mass" for case in shaken]
        return [*incomplete_reasons(self.model, name), *self.structure.incomplete, *no_mass]

    def vibrating(self, modes: Modes) -> States:
        """Each mode as a static case."""
        states = self.statics.unsolved(self.loader.gather([[]] * len(modes.periods)))
        states.loads.joints[:], states.applied[:], states.moves[:] = modes.forces, modes.forces, modes.shapes
        return states

    def response(self, case: SpectrumCase, modes: Modes) -> Response:
        own = shakings(self.model, case, modes)
        if not (own and case.eccentricity):
            return Response(case, own, None)
        torques = self.loader.gather([accidental_torques(self.loader, case, shaking, modes) for shaking in own])
        return Response(case, own, self.statics.solve(self.statics.unsolved(torques), [case.name] * len(own)))

    def centres_of_rigidity(self) -> dict[tuple[str, str], Point]:
        """By reciprocity, the point of a floor that a force does not turn is the one that a torque does not move."""
        structure, centres, parts = self.structure, {}, self.loader.masses
        for number, part in enumerate(parts):
            self.progress("Centres of rigidity", number / len(parts))
            floor = floor_of(structure.floors, structure.nodes, part)
            if floor and part.story != self.model.base.name:
                loads = self.loader.gather([[StoryLoad(part.story, mz=1.0, diaphragm=part.diaphragm or None)]])
                moves = self.system.explore(loads.joints[:, 0], f"a torque on {part.story}").reshape(-1, 6, 1)
                ux, uy, rz = plan_motion(structure.nodes, floor, np.array([part.x, part.y]), moves)[:, 0]
                if rz > 0:
                    centres[part.story, part.diaphragm] = (part.x - uy / rz, part.y + ux / rz)
        return centres

    @cached_property
    def _unsolved(self) -> States:
        return self.statics.unsolved(self.loads)

    def _work_ahead(self) -> object:
        """What needs no displacements, and is all but sure to be wanted."""
        return self.names and (self._unsolved.equivalent, self.model.diaphragms and self.loader.masses)

    def _sums(self, sums: list[dict[str, float]]) -> Loads:
        """The loads of some factored sums of cases."""
        columns = [own_factors(self.model, factors) for factors in sums]
        patterns = list(dict.fromkeys(name for column in columns for name in column))
        loads = self.loader.gather([self.model.load_cases[name].loads for name in patterns] or [[]])
        factors = [[column.get(name, 0.0) for column in columns] for name in patterns]
        return loads.combined(np.array(factors or [[0.0] * len(sums)]))

    def _report_doubts(self, states: States) -> None:
        structure = self.structure
        size = np.linalg.norm(np.ptp(structure.nodes.xyz[structure.used], axis=0))
        moves = abs(by_node(states.moves)[:, :3]).max(axis=1)
        if names := [self.names[n] for n in np.flatnonzero(moves.max(axis=0) > LARGE_MOVEMENT * size)]:
            where = self.system.describe(states.moves[:, moves.max(axis=0).argmax()])
            message = f"In {some(names)} the {where} reaches {moves.max():.3g} m. It may be nearly a mechanism."
            structure.note("suspect", "large_displacement", message, names)
        inactive = (structure.fixed | ~structure.constraints.active) & ~structure.supported  # followers are not fixed
        ignored = abs(states.applied * inactive.reshape(-1, 1)).max(axis=0) > 1e-6 * abs(states.applied).max(axis=0)
        if names := [self.names[n] for n in np.flatnonzero(ignored)]:
            message = f"Some loads of {some(names)} act along freedoms that the model leaves out, and have no effect."
            structure.note("suspect", "load_on_inactive_freedom", message, names)


def _wanted(model: Model, cases: Sequence[str] | None) -> set[str]:
    """The cases asked for, and those that their combinations need. A case that includes others is solved whole."""
    if cases is None:
        solved = (name for name, case in model.load_cases.items() if case.solved)
        cases = [*solved, *model.spectrum_cases, *model.combinations]
    combinations = [model.combinations[name] for name in reached(model, *cases) if name in model.combinations]
    return {*cases, *(term for combination in combinations for term, factor in combination.terms if factor)}
