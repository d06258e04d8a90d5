"""Physical members cut into pieces, for programs that join members only at their ends."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from bridge.files.names import fresh_names
from bridge.model import LineLoad, Load, Member, Model, Node, PointLoad, Section, SelfWeight, Vector
from bridge.model.geometry import JOINED, Array, angle_towards, member_axes, member_ends, member_length
from bridge.model.graphs import groups
from bridge.model.objects import ZERO
from bridge.topology.layout import TOUCH, Layout
from bridge.topology.nearby import between, projection, within

MOST_FACE = 0.9  # of a piece; programs refuse one that is all joint
_LINEAR = ("area", "as2", "as3", "j", "i22", "depth", "width", "tf", "tw", "width_bottom", "tf_bottom")
_TAPER_POWERS = dict.fromkeys(_LINEAR, 1) | {"i33": 2}  # the root of each property that is linear along a taper


class Piece(NamedTuple):
    """A member of the split model, and the stretch of the physical member that it covers, in metres from end i."""

    name: str
    start: float
    end: float


class Split(NamedTuple):
    model: Model
    pieces: dict[str, list[Piece]]


class _Cut(NamedTuple):
    station: float
    joint: str
    offset: Vector


def split_at_joints(model: Model) -> Split:
    """A copy in which every member is joined only at its ends, and the pieces of each member of `model`.

    A member that needs no cut keeps its name; the pieces of B1 are B1-1, B1-2 and so on.
    """
    split = model.copy()
    _add_crossing_joints(split)
    layout = Layout(split)
    split.members, taken = {}, set(model.members)
    pieces: dict[str, list[Piece]] = {}
    for member, joints in zip(layout.members, layout.member_joints, strict=True):
        cuts = _cuts(split, member, [layout.names[joint] for joint in joints[1:-1]])
        names = fresh_names(f"{member.name}-", taken) if len(cuts) > 2 else iter([member.name])
        pieces[member.name] = []
        for start, end in pairwise(cuts):
            piece = _piece(split, member, start, end, cuts[-1].station) if len(cuts) > 2 else member
            piece.name, piece.joins = next(names), "ends"
            taken.add(piece.name)
            split.members[piece.name] = piece
            pieces[member.name].append(Piece(piece.name, start.station, end.station))
    for case in split.load_cases.values():
        case.loads = [part for load in case.loads for part in _split_load(load, pieces)]
    for frame in split.frames.values():
        frame.members = [piece.name for name in frame.members for piece in pieces[name]]
    return Split(split, pieces)


def add_joints(model: Model, points: Array) -> None:
    """Put a joint at each point that has none."""
    old = np.array([node.xyz for node in model.nodes.values()]).reshape(-1, 3)
    points = np.delete(points, within(old, points, JOINED)[1], axis=0)
    distinct = np.unique(groups(len(points), *within(points, points, JOINED)), return_index=True)[1]
    names = fresh_names("", model.nodes, len(model.nodes) + 1)
    for point, name in zip(points[distinct].tolist(), names, strict=False):
        model.nodes[name] = Node(name, *point)


def _add_crossing_joints(model: Model) -> None:
    layout = Layout(model)
    a, b, s, t, _ = layout.crossings
    if len(a):
        on_first, on_second = (
            between(layout.starts[a], layout.stops[a], s),
            between(layout.starts[b], layout.stops[b], t),
        )
        add_joints(model, (on_first + on_second) / 2)


def _cuts(model: Model, member: Member, joints: list[str]) -> list[_Cut]:
    length = member_length(model, member)
    cuts = [_Cut(0.0, member.i, member.offset_i)]
    for joint in joints:
        point, (start, end) = np.array(model.nodes[joint].xyz), np.array(member_ends(model, member))
        along = float(projection(point, start, end))
        if not TOUCH < along * length < length - TOUCH:  # the joint is beside a rigid arm
            along = float(projection(point, *np.array([model.nodes[member.i].xyz, model.nodes[member.j].xyz])))
        x, y, z = (between(start, end, along) - point).round(9).tolist()
        if along * length - cuts[-1].station > TOUCH:
            # An arm to a joint that is off the line keeps the member straight, as it is in our run.
            armed = math.hypot(x, y, z) > TOUCH or not member.offset_i == member.offset_j == ZERO
            cuts.append(_Cut(along * length, joint, (x, y, z) if armed else ZERO))
        else:
            message = f"Joints {cuts[-1].joint} and {joint} coincide on member {member.name}; it joins only the first."
            model.note("suspect", "coincident_joints", message, (cuts[-1].joint, joint))
    return [*cuts, _Cut(length, member.j, member.offset_j)]


def _piece(model: Model, member: Member, start: _Cut, end: _Cut, length: float) -> Member:
    piece = replace(member, i=start.joint, j=end.joint, offset_i=start.offset, offset_j=end.offset)
    if start.station > 0:
        piece.release_i, piece.spring_i = (), {}
    if end.station < length:
        piece.release_j, piece.spring_j = (), {}
    most = MOST_FACE * (end.station - start.station)
    piece.face_i = min(max(member.face_i - start.station, 0.0), most)
    piece.face_j = min(max(member.face_j - (length - end.station), 0.0), most - piece.face_i)
    # A joint a hair off a column tips a short piece past the lean at which the default axes switch.
    angle = angle_towards(*member_ends(model, piece), member_axes(model, member)[1])
    if abs(math.remainder(angle - member.angle, math.tau)) > 1e-3:
        piece.angle = angle
    if member.role != "column" and member.design.l33 is None:
        piece.design = replace(member.design, l33=length)
    if member.section_end:
        piece.section = _section_at(model, member.section, member.section_end, start.station / length)
        piece.section_end = _section_at(model, member.section, member.section_end, end.station / length)
    return piece


def _section_at(model: Model, first: str, last: str, along: float) -> str:
    """The section part of the way along a taper."""
    if along in (0, 1):
        return last if along else first
    a, b = model.sections[first], model.sections[last]
    values = {
        key: ((1 - along) * getattr(a, key) ** (1 / power) + along * getattr(b, key) ** (1 / power)) ** power
        for key, power in _TAPER_POWERS.items()
    }
    name = f"{first}-{last}@{along:.4f}"
    model.sections[name] = Section(name, a.shape, gap=a.gap, i23=a.i23 + along * (b.i23 - a.i23), **values)
    return name


def _split_load(load: Load, pieces: dict[str, list[Piece]]) -> Iterator[Load]:
    if isinstance(load, SelfWeight) and load.members is not None:
        yield replace(load, members=[piece.name for name in load.members for piece in pieces[name]])
    elif not isinstance(load, PointLoad | LineLoad) or len(pieces[load.member]) == 1:
        yield load
    elif isinstance(load, PointLoad):
        own = pieces[load.member]
        piece = next((piece for piece in own if load.at <= piece.end), own[-1])
        yield replace(load, member=piece.name, at=min(load.at, piece.end) - piece.start)
    else:
        yield from _split_line_load(load, pieces[load.member])


def _split_line_load(load: LineLoad, pieces: list[Piece]) -> Iterator[LineLoad]:
    stretch = (load.start, pieces[-1].end if load.end is None else load.end)
    for piece in pieces:
        start, end = max(stretch[0], piece.start), min(stretch[1], piece.end)
        if end - start > 1e-9:
            w1, w2 = np.interp((start, end), stretch, (load.w1, load.w2)).tolist()
            stop = None if end == piece.end else end - piece.start
            yield replace(load, member=piece.name, w1=w1, w2=w2, start=start - piece.start, end=stop)
