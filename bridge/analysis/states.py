"""Solved states of a structure: its displacements under some loads, and the forces that follow."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bridge.analysis.arrays import Matrix, by_node
from bridge.analysis.loading import Loads, pressure_loads
from bridge.analysis.spans import end_loads, fixed_end_forces
from bridge.analysis.system import ILL_CONDITIONED, UNBALANCED, System
from bridge.model import SolverError, UnstableError
from bridge.model.errors import some
from bridge.model.geometry import Array


@dataclass
class States:
    """The last axis of each array is the case.

    carried  [12 x bar]: what the bars would put on their ends if simply supported, in their own axes.
    applied  [freedom]: the loads, with those on bars and shells taken to their nodes by statics.
    fixed    [bar, 6]: the basic forces with every node held.
    """

    statics: "Statics"
    loads: Loads
    carried: Array
    applied: Array
    fixed: Array
    moves: Array

    @property
    def width(self) -> int:
        return int(self.moves.shape[1])

    @cached_property
    def equivalent(self) -> Array:
        """The loads that OpenSees is given."""
        return self.applied - self.statics.deformation.T @ self.fixed.reshape(-1, self.width)

    @cached_property
    def basic(self) -> Array:
        strains = (self.statics.deformation @ self.moves).reshape(self.fixed.shape)
        return self.statics.system.bars.k @ strains + self.fixed

    @cached_property
    def string_forces(self) -> Array:
        """[string, 6, case], in their own axes."""
        system = self.statics.system
        stretches = by_node(system.strings.stretch(system.count) @ self.moves)
        return stretches * system.strings.k[:, :, None]

    @cached_property
    def restraints(self) -> Array:
        """[node, 6, case]: the forces on the structure from everything that holds it."""
        system = self.statics.system
        structure = system.structure
        held = (structure.spread.T @ (system.k @ self.moves - self.equivalent)) * structure.fixed.reshape(-1, 1)
        return by_node(held - structure.ground.stiffness(system.count) @ self.moves)

    @cached_property
    def reactions(self) -> Array:
        structure = self.statics.system.structure
        return self.restraints * (structure.supported | ~structure.fixed)[:, :, None]

    def require_balance(self, names: list[str]) -> None:
        """Each node is in equilibrium already; this proves that the reactions add up to the loads as well."""
        applied = by_node(self.applied)
        rest = abs((applied + self.restraints)[:, :3].sum(axis=0)).max(axis=0)
        scale = abs(self.equivalent).sum(axis=0) + abs(self.applied).sum(axis=0)
        for column in np.flatnonzero(rest > UNBALANCED * scale)[:1]:
            cause = f"the reactions of case {names[column]} miss its loads by {rest[column]:.3g} N"
            raise SolverError(cause, file=self.statics.structure.model.file, cure=ILL_CONDITIONED)


class Statics:
    def __init__(self, system: System) -> None:
        self.system, self.structure = system, system.structure
        self.end_motion: Matrix = system.bars.end_motion(system.count)
        self.deformation: Matrix = system.bars.deformation(self.end_motion)

    def at_nodes(self, loads: Loads) -> tuple[Array, Array]:
        """`States.carried` and `States.applied`."""
        carried = end_loads(self.structure.frames, loads.spans)
        return carried, loads.joints + self.end_motion.T @ carried + pressure_loads(self.structure) @ loads.pressures

    def unsolved(self, loads: Loads) -> States:
        frames = self.structure.frames
        carried, applied = self.at_nodes(loads)
        fixed, fallen = fixed_end_forces(frames, loads.spans)
        if len(fallen):
            names = [frames.lines.members[row].name for row in np.unique(frames.pieces.member[fallen])]
            cause = (
                f"the structure is unstable: the end releases of member {some(names)} leave nothing to carry its load"
            )
            raise UnstableError(cause, file=self.structure.model.file, cure="Remove one of its releases.")
        return States(self, loads, carried, applied, fixed, np.zeros_like(applied))

    def solve(self, states: States, names: list[str], tick: Callable[[float], None] = lambda _: None) -> States:
        """Fills in the displacements of `unsolved` states."""
        states.moves[:] = self.system.solve(states.equivalent, names, tick)
        self.system.require_resisted(states.equivalent, states.moves, names)
        return states
