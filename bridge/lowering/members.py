"""Members for programs that join them only at their ends, and lack rigid zones or a product of inertia."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from functools import partial

import numpy as np
from msgspec.structs import replace

from bridge.analysis.arrays import points_on_lines
from bridge.loads import weights
from bridge.lowering import note
from bridge.lowering.loads import in_global_axes, moved
from bridge.model import LineLoad, Load, Member, Model, PointLoad
from bridge.model.geometry import GAUSS, JOINED, Array, member_axes, member_ends, member_length
from bridge.sections.principal import on_principal_axes
from bridge.topology import Split, split_at_joints
from bridge.topology.layout import TOUCH
from bridge.topology.splitting import add_joints

TAPER_STEPS = 8
_STEPPED = ("area", "i33", "i22", "j", "as2", "as3")


def split_members(model: Model, stepped: Collection[str] = ()) -> Split:
    """Cut members at their joints, and the tapered ones in `stepped` into prismatic steps. Faces become rigid zones."""
    _bring_joints_onto(model, [member for member in model.members.values() if member.joins != "ends"])
    for member in model.members.values():
        if member.face_i + member.face_j >= member_length(model, member):
            member.rigid_factor = 0.0
        member.face_i, member.face_j = member.face_i * member.rigid_factor, member.face_j * member.rigid_factor
    for member in (model.members[name] for name in stepped):
        add_joints(model, np.linspace(model.nodes[member.i].xyz, model.nodes[member.j].xyz, TAPER_STEPS + 1)[1:-1])
        member.joins = "nodes" if member.joins == "ends" else member.joins
    split = split_at_joints(model)
    sections = split.model.sections
    for piece in (split.model.members[piece.name] for name in stepped for piece in split.pieces[name]):
        first, last = sections[piece.section], sections[piece.section_end or piece.section]
        means = {key: math.sqrt(getattr(first, key) * getattr(last, key)) for key in _STEPPED}
        piece.section, piece.section_end = f"{first.name} step", None
        sections[piece.section] = replace(first, name=piece.section, shape="general", catalogue="", **means)
    note(split.model, "approximated", "taper_in_steps", "Tapered members {} are written as prismatic steps.", stepped)
    return split


def _bring_joints_onto(model: Model, members: list[Member]) -> None:
    """Keep the pieces of a member in line. A joint that is near several members goes to the nearest."""
    nodes, shifted = list(model.nodes.values()), []
    ends = np.array([(model.nodes[m.i].xyz, model.nodes[m.j].xyz) for m in members]).reshape(-1, 2, 3)
    found = points_on_lines(np.array([node.xyz for node in nodes]), ends[:, 0], ends[:, 1], JOINED)
    places: dict[int, list[Array]] = defaultdict(list)
    for (start, end), row, at in zip(ends[found[0]], found[1].tolist(), found[2], strict=True):
        places[row].append(start + at * (end - start) / np.linalg.norm(end - start))
    for row, points in places.items():
        node = nodes[row]
        if math.dist(nearest := min(points, key=partial(math.dist, node.xyz)), node.xyz) > TOUCH:
            node.x, node.y, node.z = nearest.tolist()
            shifted.append(node.name)
    note(model, "repaired", "joints_moved", "Joints {} are moved by under 3 mm, onto the members they join.", shifted)


def zones_as_offsets(model: Model, linked: Collection[str] = ()) -> None:
    """After `split_members`. Loads within a zone go to its joint; area and torsion are scaled to stay as flexible.

    The members in `linked` are not scaled: their zones will be links that stretch and twist.
    """
    zoned = {name: m for name, m in model.members.items() if (m.face_i or m.face_j) and not m.truss}
    for case in model.load_cases.values():
        case.loads = [part for load in case.loads for part in _outside_zones(model, zoned, linked, load)]
    for member in zoned.values():
        length, along = member_length(model, member), member_axes(model, member)[0]
        share = 1.0 if member.name in linked else 1 - (member.face_i + member.face_j) / length
        member.offset_i = tuple((member.offset_i + along * member.face_i).tolist())
        member.offset_j = tuple((member.offset_j - along * member.face_j).tolist())
        member.modifiers = replace(member.modifiers, area=member.modifiers.area * share, j=member.modifiers.j * share)
        member.face_i = member.face_j = 0.0
    message = (
        "The rigid zones of members {} are written as offsets, with factors on their area and torsion constant. "
        "Loads across a zone go to its joint, and P-delta acts only between the offsets."
    )
    note(model, "approximated", "zones_as_offsets", message, (name for name in zoned if name not in linked))


def _outside_zones(model: Model, zoned: dict[str, Member], linked: Collection[str], load: Load) -> Iterator[Load]:
    if not isinstance(load, PointLoad | LineLoad) or load.member not in zoned:
        yield load
        return
    member = zoned[load.member]
    length = member_length(model, member)
    low, high = member.face_i, length - member.face_j
    axial = math.isclose(abs(weights.span_direction(model, load) @ member_axes(model, member)[0]), 1.0)
    if axial and member.name not in linked:  # a zone stretches, so all the length is drawn into the part between them
        share = (high - low) / length
        if isinstance(load, PointLoad):
            yield replace(load, at=load.at * share)
        else:
            last = None if load.end is None else load.end * share
            yield replace(load, w1=load.w1 / share, w2=load.w2 / share, start=load.start * share, end=last)
        return
    if isinstance(load, PointLoad):
        inside = low <= load.at <= high
        yield replace(load, at=load.at - low) if inside else _at_joint(model, member, load, load.at, load.value)
        return
    stretch = (load.start, length if load.end is None else load.end)
    for first, last in ((0.0, low), (low, high), (high, length)):
        start, end = max(first, stretch[0]), min(last, stretch[1])
        w1, w2 = np.interp((start, end), stretch, (load.w1, load.w2)).tolist()
        if end > start and (first, last) == (low, high):
            yield replace(load, w1=w1, w2=w2, start=start - low, end=None if end == high else end - low)
        elif end > start:
            yield from (_at_joint(model, member, load, *point) for point in as_points(start, end, w1, w2))


def as_points(start: float, end: float, w1: float, w2: float) -> list[tuple[float, float]]:
    """The places and sizes of two point loads with the resultant and the moments of a line load."""
    return [(start + s * (end - start), (w1 + s * (w2 - w1)) * (end - start) / 2) for s in GAUSS]


def _at_joint(model: Model, member: Member, load: PointLoad | LineLoad, at: float, size: float) -> Load:
    point = member_ends(model, member)[0] + at * member_axes(model, member)[0]
    vector = (size * weights.span_direction(model, load)).tolist()
    six = [0.0, 0.0, 0.0, *vector] if load.moment else [*vector, 0.0, 0.0, 0.0]
    return moved(model, member.i if at <= member.face_i else member.j, point, six)


def to_principal_axes(model: Model) -> None:
    """Turn single angles onto their principal axes, the major one as axis 3. Their loads keep their directions."""
    turned = {name: on_principal_axes(section) for name, section in model.sections.items() if section.i23}
    members = {name: member for name, member in model.members.items() if member.section in turned}
    for case in model.load_cases.values():
        case.loads = [part for load in case.loads for part in _unturned(model, members, load)]
    for member in members.values():
        member.angle += turned[member.section][1]
    model.sections |= {name: section for name, (section, _) in turned.items()}
    message = "Angles {} are turned onto their principal axes, and their releases and shear areas turn with them."
    note(model, "approximated", "principal_axes", message, members)


def _unturned(model: Model, members: Collection[str], load: Load) -> Iterable[Load]:
    if isinstance(load, PointLoad | LineLoad) and load.member in members and load.direction in "23":
        return in_global_axes(model, load)
    return [load]
