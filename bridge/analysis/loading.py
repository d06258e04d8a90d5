"""The model's loads as loads on bars, shells and nodes."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bridge.analysis.arrays import Matrix, freedoms, matrix
from bridge.analysis.spans import MemberLoads, SpanLoads, span_loads
from bridge.analysis.structure import Structure
from bridge.loads import weights
from bridge.loads.flatten import story_node_loads
from bridge.loads.floors import Paths, WallStrip, hands_on
from bridge.loads.floors.carry import Carrier, balanced_shares
from bridge.loads.lumping import wall_shares
from bridge.loads.masses import StoryMass, parts_of, story_masses
from bridge.model import AreaLoad, LineLoad, Load, NodeLoad, PointLoad, SelfWeight, StoryLoad
from bridge.model.geometry import Array, Index, Mask

_DIRECTIONS = {name: number for number, name in enumerate("xyz123")}


@dataclass
class Loads:
    """`joints` is [freedom, case]. `pressures` is [3 x meshed area, case]: global force on each square metre."""

    joints: Array
    pressures: Array
    spans: SpanLoads

    def combined(self, factors: Array) -> "Loads":
        return Loads(self.joints @ factors, self.pressures @ factors, self.spans.combined(factors))


class Loader:
    """What is worked out once for all the loads on a structure."""

    def __init__(self, structure: Structure) -> None:
        self.structure, self.model = structure, structure.model
        self._carrier = Carrier(self.model)
        self._paths: dict[str, tuple[Array, Index, Array]] = {}

    @cached_property
    def masses(self) -> list[StoryMass]:
        return story_masses(self.model)

    @cached_property
    def weighed_spans(self) -> Array:
        lines = self.structure.frames.lines
        spans = np.column_stack([0 * lines.length, lines.length])
        for row in np.flatnonzero(lines.faces.any(axis=1)):
            spans[row] = weights.weighed_span(self.model, lines.members[row])
        return spans

    @cached_property
    def member_weights(self) -> Array:
        return np.array([weights.member_weight(self.model, member) for member in self.model.members.values()])

    def gather(self, patterns: Sequence[Iterable[Load]]) -> Loads:
        sheet = Sheet(self, len(patterns))
        for column, loads in enumerate(patterns):
            sheet.add(column, loads)
        return sheet.finish()

    def paths(self, name: str) -> tuple[Array, Index, Array]:
        """Where a unit pressure on a deck goes: strips (member, start, end, w1, w2), and nodes with their shares."""
        if name not in self._paths:
            self._paths[name] = self._as_arrays(self._carrier.paths(self.model.areas[name]))
        return self._paths[name]

    def _as_arrays(self, paths: Paths) -> tuple[Array, Index, Array]:
        nodes, row = self.structure.nodes, self.structure.frames.lines.row
        shares: dict[int, float] = defaultdict(float, {nodes.row[name]: share for name, share in paths.joints.items()})
        for node, share in (found for strip in paths.walls for found in self._on_wall(strip)):
            shares[node] += share
        strips = np.array([(row[member], *rest) for member, *rest in paths.strips]).reshape(-1, 5)
        return strips, np.array(list(shares), np.intp), np.array(list(shares.values()))

    def _on_wall(self, strip: WallStrip) -> Iterable[tuple[int, float]]:
        if not strip.area:
            return ()
        nodes = self.structure.nodes
        found = self.structure.mesh.along(nodes, strip)
        return found or ((nodes.row[name], share) for name, share in wall_shares(self.model, strip))


class Sheet:
    """Loads as they are gathered, one column to a pattern.

    A load on a member is a row of eleven numbers: the fields of `MemberLoads` in order, with three for its direction.
    """

    def __init__(self, loader: Loader, width: int) -> None:
        self.loader, self.structure, self.model = loader, loader.structure, loader.model
        self.lines = self.structure.frames.lines
        self.joints = np.zeros((len(self.structure.nodes), 6, width))
        self.pressures = np.zeros((len(self.structure.mesh.areas), 3, width))
        self._rows = [np.zeros((0, 11))]
        self._from_decks: list[Array] = []

    def add(self, column: int, loads: Iterable[Load]) -> None:
        row, on_members, on_joints = self.lines.row, [], []
        for load in loads:
            if isinstance(load, LineLoad):
                end = np.inf if load.end is None else load.end
                how = (_DIRECTIONS[load.direction], load.projected, load.moment, False)
                on_members.append((row[load.member], load.start, end, load.w1, load.w2, *how))
            elif isinstance(load, PointLoad):
                how = (_DIRECTIONS[load.direction], False, load.moment, True)
                on_members.append((row[load.member], load.at, load.at, load.value, load.value, *how))
            elif isinstance(load, NodeLoad):
                on_joints.append(load)
            elif isinstance(load, AreaLoad):
                self.add_pressure(column, load.area, weights.pressure_vector(self.model, load))
            elif isinstance(load, SelfWeight):
                self._add_self_weight(column, load)
            else:
                on_joints += self._story_load(column, load)
        self._add_span_loads(column, np.array(on_members, float).reshape(-1, 9))
        forces = np.array([(f.fx, f.fy, f.fz, f.mx, f.my, f.mz) for f in on_joints]).reshape(-1, 6)
        np.add.at(self.joints[:, :, column], self.structure.nodes.rows(load.node for load in on_joints), forces)

    def add_uniform(self, column: int, spans: Array, sizes: Array, force: Array) -> None:
        """One size for each member, over its own span."""
        rows = np.flatnonzero(sizes)
        self._rows.append(_strip_rows(column, np.column_stack([rows, spans[rows], sizes[rows], sizes[rows]]), force))

    def add_pressure(self, column: int, name: str, pressure: Array) -> None:
        mesh = self.structure.mesh
        if not pressure.any():
            return
        if hands_on(self.model, self.model.areas[name]) or not len(mesh.elements_of(name)):
            strips, nodes, shares = self.loader.paths(name)
            self._from_decks.append(_strip_rows(column, strips, pressure))
            self.joints[nodes, :3, column] += shares[:, None] * pressure
            return
        number = mesh.number[name]
        if mesh.sections[number].behaviour == "membrane":
            across = mesh.axes[number, 2] * (pressure @ mesh.axes[number, 2])
            self.add_at_corners(column, number, across)
            pressure = pressure - across
        self.pressures[number, :, column] += pressure

    def add_at_corners(self, column: int, number: int, pressure: Array) -> None:
        """A membrane wall cannot bend, so what acts across it goes to its corners."""
        nodes, mesh = self.structure.nodes, self.structure.mesh
        corners, (own, shares) = np.unique(nodes.rows(mesh.areas[number].nodes)), mesh.shares_of(number)
        even = np.full(len(corners), shares.sum() / len(corners))
        shares = balanced_shares(nodes.xyz[corners], even, shares @ nodes.xyz[own] / shares.sum())
        self.joints[corners, :3, column] += shares[:, None] * pressure

    def move_to_ends(self, members: Mask) -> None:
        """Share these members' own forces between their two joints, by the lever rule. What decks hand on stays."""
        rows = np.concatenate(self._rows)
        moved = members[rows[:, 1].astype(np.intp)] & (rows[:, 9] == 0)
        self._rows, rows = [rows[~moved]], rows[moved]
        (column, member), (start, end, w1, w2) = rows[:, :2].T.astype(np.intp), rows[:, 2:6].T
        span = np.where(rows[:, 10] != 0, 1.0, end - start)
        far = span * (w1 * (2 * start + end) + w2 * (start + 2 * end)) / (6 * self.lines.length[member])
        for joints, force in zip(self.lines.joints[member].T, (span * (w1 + w2) / 2 - far, far), strict=True):
            np.add.at(self.joints, (joints[:, None], np.arange(3), column[:, None]), force[:, None] * rows[:, 6:9])

    def finish(self) -> Loads:
        rows, width = np.concatenate([*self._rows, *self._from_decks]), self.joints.shape[2]
        case, member = rows[:, :2].T.astype(np.intp)
        loads = MemberLoads(case, member, *rows[:, 2:6].T, rows[:, 6:9], *(rows[:, 9:].T != 0))  # type: ignore[call-arg]
        spans = span_loads(self.structure.frames, loads, width)
        return Loads(self.joints.reshape(-1, width), self.pressures.reshape(-1, width), spans)

    def _add_span_loads(self, column: int, rows: Array) -> None:
        """From rows of (member, start, end, w1, w2, axis, is projected, is a moment, is a point load)."""
        member, axis = rows[:, 0].astype(np.intp), rows[:, 5].astype(np.intp)
        rows[:, 2] = np.where(np.isinf(rows[:, 2]), self.lines.length[member], rows[:, 2])
        direction = np.where(axis[:, None] < 3, np.eye(3)[axis % 3], self.lines.axes[member, axis % 3])
        projected = np.flatnonzero((rows[:, 6] != 0) & (axis < 3))
        across = np.cross(direction[projected], self.lines.axes[member[projected], 0])
        direction[projected] *= np.linalg.norm(across, axis=1, keepdims=True)
        self._rows.append(np.column_stack([np.full(len(rows), column), rows[:, :5], direction, rows[:, 7:]]))

    def _add_self_weight(self, column: int, load: SelfWeight) -> None:
        members, areas = weights.weighed_objects(self.model, load)
        times = np.bincount(np.array([self.lines.row[name] for name in members], np.intp), minlength=len(self.lines))
        factor = np.array(load.factor, float)
        self.add_uniform(column, self.loader.weighed_spans, self.loader.member_weights * times, factor)
        for name in areas:
            self.add_pressure(column, name, weights.area_weight(self.model, self.model.areas[name]) * factor)

    def _story_load(self, column: int, load: StoryLoad) -> list[NodeLoad]:
        """Put it on the leader of a rigid diaphragm that takes it all; or else return its joint loads."""
        parts = parts_of(self.loader.masses, load.story, load.diaphragm)
        floor = self.structure.floors.get(parts[0].diaphragm) if len(parts) == 1 else None
        if floor is None or floor.leader is None:
            return story_node_loads(self.model, load, self.loader.masses)
        dx, dy = np.array(load.at or (parts[0].x, parts[0].y)) - self.structure.nodes.xyz[floor.leader, :2]
        self.joints[floor.leader, [0, 1, 5], column] += (load.fx, load.fy, load.mz + dx * load.fy - dy * load.fx)
        return []


def _strip_rows(column: int, strips: Array, force: Array) -> Array:
    """From rows of (member, start, end, w1, w2), each times a global force."""
    return np.column_stack([np.full(len(strips), column), strips, np.tile([*force, 0, 0], (len(strips), 1))])


def pressure_loads(structure: Structure) -> Matrix:
    """Forces on freedoms, from `Loads.pressures`."""
    mesh = structure.mesh
    columns = 3 * mesh.area[:, None, None] + np.arange(3)
    shape = (6 * len(structure.nodes), 3 * len(mesh.areas))
    return matrix(freedoms(mesh.corners)[..., :3], columns, mesh.shares[..., None], shape)
