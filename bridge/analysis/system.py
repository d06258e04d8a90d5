"""A structure factored in OpenSees, and our own copy of its stiffness to prove each answer by."""

from collections.abc import Callable

import numpy as np

from bridge.analysis import stability
from bridge.analysis.arrays import Matrix
from bridge.analysis.commands import ANALYSIS, START, Block, structure_commands
from bridge.analysis.elements import Bars, Springs, joined
from bridge.analysis.factors import Factors
from bridge.analysis.shells import Shells
from bridge.analysis.solver import FactorError, Solver
from bridge.analysis.structure import Structure
from bridge.model import SolverError, UnstableError
from bridge.model.errors import some
from bridge.model.geometry import Array

SOUND = 1e-10  # a probe that finds no less relative stiffness than this rules out a mechanism
BALANCED = 1e-8  # out-of-balance force over applied force, past which a solution is refined
UNBALANCED = 1e-4  # ... and past which it is refused
REFINEMENTS = 4
KINK = 0.001  # metres; a held moment up to this times the greatest force of its case is only reported
CONFIRMED = 1e-3  # how far OpenSees may differ, in the work of each load on the displacements
ILL_CONDITIONED = "Look for a very short, very stiff or very soft member."


class System:
    """`holds` are springs on harmless freedoms. `strings` are those of P-delta, the bars' own first.

    Call `require_stable` before solving. A `preview` only prepares a script, and leaves all solving to SciPy.
    """

    def __init__(self, structure: Structure, solver: Solver, preview: bool) -> None:
        self.structure, self.solver = structure, solver
        self._preview, self._by_scipy = preview, preview or len(structure.mesh) > 0
        self.count = len(structure.nodes)
        self.free = structure.free.ravel()
        self.bars, self.strings = structure.frames.bars, Springs.none()
        self.shells = Shells(structure, solver)
        parts = (structure.links, structure.ties, structure.ground)
        self._steady = sum((part.stiffness(self.count) for part in parts), self.shells.stiffness(self.count))
        self.k = self._steady + self.bars.stiffness(self.count)
        self.holds = Springs.none()
        self._built = False
        self._factors: Factors | None = None
        self._hold(stability.idle_freedoms(structure, self.k))

    def require_stable(self, meanwhile: Callable[[], object]) -> None:
        """`meanwhile` is work to do while OpenSees factors the stiffness."""
        if not self._probe(meanwhile):
            self._find_mechanisms()
        self._report_holds()

    @property
    def artificial(self) -> Matrix:
        """The stiffness that only stands for a constraint."""
        links, ties = self.structure.links, self.structure.ties
        return links.stiffness(self.count) + joined(ties, self.holds).stiffness(self.count)

    def describe(self, movement: Array) -> str:
        return stability.describe_movement(self.structure, movement)

    @property
    def springs(self) -> Springs:
        return joined(self.structure.ground, self.structure.ties, self.holds, self.strings)

    def blocks(self) -> list[Block]:
        return structure_commands(self.structure, self.bars, self.springs, self.shells.commands)

    def stiffness_with(self, bars: Bars, strings: Springs) -> Matrix:
        return self._steady + bars.stiffness(self.count) + strings.stiffness(self.count)

    def soften(self, bars: Bars, strings: Springs) -> None:
        self.bars, self.strings, self.k = bars, strings, self.stiffness_with(bars, strings)
        self._changed()

    def solve(self, loads: Array, names: list[str], tick: Callable[[float], None] = lambda _: None) -> Array:
        """Displacements [freedom, case], each shown to be in equilibrium, and given or confirmed by OpenSees."""
        moves = np.zeros(loads.shape)
        for column, name in enumerate(names):
            tick(column / len(names))
            moves[:, column] = self.explore(loads[:, column], f"case {name}")
        if self._by_scipy:
            self.confirm(loads, moves, f"case {some(names)}", ILL_CONDITIONED)
        return moves

    def explore(self, loads: Array, label: str) -> Array:
        """Displacements for one vector of loads. OpenSees is slow to pass over its shells, so with any SciPy solves."""
        return self._balanced(self._in_scipy if self._by_scipy else self._in_opensees, loads, label)

    def confirm(self, loads: Array, moves: Array, label: str, cure: str) -> None:
        """Under a random sum of the loads [freedom, case], OpenSees must give the same sum of the displacements."""
        work = abs(np.einsum("fc,fc->c", loads, moves))
        if self._preview or not work.any():
            return
        units = 1 / np.sqrt(np.where(work > 0, work, np.inf))
        weights = units * np.random.default_rng(0).uniform(1, 2, len(units))
        found = self._in_opensees(loads @ weights) if self._by_scipy else self.explore(loads @ weights, label)
        if not abs((found - moves @ weights) @ loads * units).max() < CONFIRMED:
            raise SolverError(f"OpenSees does not confirm {label}", file=self.structure.model.file, cure=cure)

    def _balanced(self, solve: Callable[[Array], Array], loads: Array, label: str) -> Array:
        spread = self.structure.spread
        applied = (spread.T @ loads) * self.free
        moves, rest, size = np.zeros(len(loads)), applied, np.linalg.norm(applied)
        error = float(size > 0)
        for _ in range(REFINEMENTS):
            if error < BALANCED:
                break
            moves += solve(rest)
            rest = (spread.T @ (loads - self.k @ moves)) * self.free
            error, before = float(np.linalg.norm(rest) / size), error
            if error > before / 2:
                break
        slip = abs(moves - spread @ (moves * self.free)).max()
        if not error < UNBALANCED or slip > 1e-7 * abs(moves).max():
            where = self.describe(rest)
            raise SolverError(
                f"the solution for {label} is out of equilibrium by {error:.1e} of its load, most in {where}",
                file=self.structure.model.file,
                cure=ILL_CONDITIONED,
            )
        return moves

    def require_resisted(self, loads: Array, moves: Array, names: list[str]) -> None:
        """No load [freedom, case] may rest on a freedom that was held as harmless, or on a node with no element.

        A moment as small as a kink in a member would cause is only reported.
        """
        structure, stretch = self.structure, self.holds.stretch(self.count)
        lost = stretch.T @ (stretch @ moves * self.holds.k.reshape(-1, 1))
        lost = abs(lost + loads * np.repeat(~structure.used, 6)[:, None])
        rounding, turns = 1e-6 * abs(loads).max(axis=0) + 1e-9, np.arange(len(loads)) % 6 >= 3
        lost *= lost > rounding
        over = lost > np.outer(turns, KINK * abs(loads[~turns]).max(axis=0))
        for column in np.flatnonzero(over.any(axis=0))[:1]:
            dof = int((lost * over)[:, column].argmax() % 6)
            where = stability.describe(structure, np.flatnonzero(over[dof::6, column]), dof)
            cause = f"the structure is unstable: nothing resists {where}, which case {names[column]} loads"
            raise UnstableError(cause, file=structure.model.file, cure=stability.CURE)
        joints = structure.nodes.names(np.unique(np.nonzero(lost)[0] // 6))
        if joints and not any(f.code == "held_moments" and set(joints) <= set(f.objects) for f in structure.findings):
            message = f"Joints {some(joints)} are free to turn, and are held against up to {lost.max():.2g} N m."
            structure.note("approximated", "held_moments", message, joints)

    def _hold(self, springs: Springs) -> None:
        added = springs.stiffness(self.count)
        self.holds, self._steady, self.k = joined(self.holds, springs), self._steady + added, self.k + added
        self._changed()

    def _changed(self) -> None:
        self._built, self._factors = False, None

    def _in_opensees(self, loads: Array, meanwhile: Callable[[], object] | None = None) -> Array:
        if not self._built:
            commands = [*START, *(command for block in self.blocks() for command in block.commands), *ANALYSIS]
            self.solver.build(commands, np.flatnonzero(self.structure.used))
            self._built = True
        return self.solver.solve(loads, meanwhile)

    def _in_scipy(self, loads: Array) -> Array:
        self._factors = self._factors or Factors(self.structure.reduced(self.k), np.flatnonzero(self.free))
        return self.structure.spread @ self._factors.solve(loads)

    def _probe(self, meanwhile: Callable[[], object]) -> bool:
        """Whether random loads show the structure to be sound. OpenSees itself solves a mechanism without a word."""
        if not self.free.any():
            return True
        diagonal = stability.own_stiffness(self.structure, self.k)
        loads = np.sqrt(diagonal) * np.random.default_rng(0).standard_normal(len(diagonal))
        try:
            moves = self._in_scipy(loads) if self._by_scipy else self._in_opensees(loads, meanwhile)
        except FactorError:
            self._changed()
            return False
        return bool(moves @ (self.k @ moves) > SOUND * (moves**2 @ diagonal))

    def _find_mechanisms(self) -> None:
        structure = self.structure
        parts = (self.bars, structure.links, structure.ties, structure.ground, self.holds)
        evened = sum((part.evened().stiffness(self.count) for part in parts), self.shells.stiffness(self.count, True))
        spins = stability.spinning_freedoms(structure, self.k, evened)
        stability.require_no_mechanism(structure, evened + spins.evened().stiffness(self.count))
        if len(spins):  # otherwise the factors of the probe still serve
            self._hold(spins)

    def _report_holds(self) -> None:
        structure = self.structure
        for code, words, part in (("held_movements", "move", slice(3)), ("held_rotations", "turn", slice(3, 6))):
            rows = np.unique(self.holds.nodes[self.holds.k[:, part].any(axis=1), 1])
            if names := structure.nodes.names(rows[rows < len(structure.nodes.joints)]):
                message = (
                    f"Joints {some(names)} can {words} in a direction that has no stiffness and no load; it is held."
                )
                structure.note("assumed", code, message, names)
