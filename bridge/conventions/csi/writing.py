"""What both writers share: a file's units and findings, and their steps towards a model that the program can hold."""

from collections.abc import Iterable, Iterator

import numpy as np

from bridge.conventions.csi.notes import note
from bridge.loads import weights
from bridge.lowering.joints import hold
from bridge.lowering.loads import weight_loads
from bridge.model import AreaLoad, LineSupport, Load, Model, SelfWeight
from bridge.model.findings import FindingKind
from bridge.model.geometry import Array
from bridge.model.loading import XYZ
from bridge.topology.nearby import Hits, points_near_lines
from bridge.topology.stories import infer_stories

ON_LINE = 0.001  # m

Value = str | float | bool | None


class Writing:
    """A file being written. Findings go to `model`, which is the writer's own copy."""

    def __init__(self, model: Model, force: float, length: float) -> None:
        self.model, self._force, self._length = model, force, length

    def out(self, value: float, force: int, length: int) -> float:
        """A value in the file's unit with these powers."""
        return value / (self._force**force * self._length**length)

    def stress(self, value: float | None) -> float | None:
        return None if value is None else self.out(value, 1, -2)

    def note(self, kind: FindingKind, code: str, message: str, objects: Iterable[str]) -> None:
        note(self.model, kind, code, message, objects)


def own_copy(source: Model) -> Model:
    """A copy for a writer to change, with no findings yet, and with stories if any can be inferred."""
    model = source.copy()
    model.findings = []
    if not model.stories:
        infer_stories(model)
    return model


def framed_joints(model: Model) -> set[str]:
    """Those of members and areas. Any other has to be marked as the user's own."""
    ends = {joint for member in model.members.values() for joint in (member.i, member.j)}
    return ends.union(*(area.nodes for area in model.areas.values()))


def partial_weights_as_loads(model: Model) -> None:
    """Leave only the self-weight that a pattern can have: downward, and on everything."""
    for case in model.load_cases.values():
        loads, case.loads = case.loads, []
        for load in loads:
            if isinstance(load, SelfWeight) and not _is_whole(model, load):
                case.loads += _as_loads(model, load)
            else:
                case.loads.append(load)


def _is_whole(model: Model, load: SelfWeight) -> bool:
    members, areas = weights.weighed_objects(model, load)
    solid = {name for name, area in model.areas.items() if area.section}
    on_everything = sorted(members) == sorted(model.members) and solid <= set(areas)
    return not any(load.factor[:2]) and load.factor[2] <= 0 and on_everything


def _as_loads(model: Model, load: SelfWeight) -> Iterator[Load]:
    members, areas = weights.weighed_objects(model, load)
    for name in members:
        yield from weight_loads(model, model.members[name], load.factor)
    for name in areas:
        for axis, factor in zip(XYZ, load.factor, strict=True):
            if weight := factor * weights.area_weight(model, model.areas[name]):
                yield AreaLoad(name, axis, weight)


def on_lines(model: Model, lines: list[LineSupport], points: Array) -> Hits:
    starts, ends = (np.array([model.nodes[getattr(line, end)].xyz for line in lines]) for end in ("start", "end"))
    return points_near_lines(points, starts, ends, ON_LINE)


def joints_on(model: Model, lines: list[LineSupport]) -> list[list[tuple[float, str]]]:
    """The joints on each line, each with its place along it from 0 to 1."""
    found: list[list[tuple[float, str]]] = [[] for _ in lines]
    if lines:
        names, hits = list(model.nodes), on_lines(model, lines, np.array([node.xyz for node in model.nodes.values()]))
        for point, line, along in zip(hits.point.tolist(), hits.line.tolist(), hits.along.tolist(), strict=True):
            found[line].append((along, names[point]))
    return found


def hold_lines(model: Model) -> None:
    """There is no line restraint: each joint on the line is held, and areas extend that along their edges."""
    held = [line for line in model.line_supports if line.fixed]
    for line, joints in zip(held, joints_on(model, held), strict=True):
        for _, joint in joints:
            hold(model, joint, line.fixed)
    message = "Line supports are written as restraints on the joints along them"
    note(model, "approximated", "line_supports_at_joints", message, (f"{line.start}-{line.end}" for line in held))
