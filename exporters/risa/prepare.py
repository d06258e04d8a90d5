"""A copy of the model that has only what real RISA files show: nodes, members, and forces along the global axes."""

from collections import defaultdict
from collections.abc import Collection, Iterator

import numpy as np
from msgspec.structs import replace

from bridge.analysis.arrays import points_on_lines
from bridge.conventions.risa import PAIRS
from bridge.files.names import fresh_names
from bridge.loads import weights
from bridge.lowering import note
from bridge.lowering.areas import areas_as_plates
from bridge.lowering.combinations import expand_envelopes
from bridge.lowering.couples import as_global_forces
from bridge.lowering.joints import drop_idle_joints, hold_inactive
from bridge.lowering.lattice import plates_as_lattice
from bridge.lowering.links import SHORTEST_LINK, Links
from bridge.lowering.loads import story_loads_on_joints, weights_as_loads
from bridge.lowering.masses import has_own_masses, masses_as_case, take_joint_weights
from bridge.lowering.members import split_members, to_principal_axes, zones_as_offsets
from bridge.model import LineLoad, Load, LoadCase, Member, Model, NodeLoad, SelfWeight
from bridge.model.cases import factored_loads, incomplete_reasons, reached
from bridge.model.errors import some
from bridge.model.geometry import Array, member_ends, member_lines
from bridge.model.loading import XYZ
from bridge.model.objects import ZERO
from bridge.topology.splitting import Split

MERGED = 0.0031  # m; RISA's tolerance, within which a node joins a physical member
_SIZES = {"fx", "fy", "fz", "mx", "my", "mz", "value", "w1", "w2"}
_OPEN = ("I", "channel", "tee", "angle", "double_angle", "double_channel")


def prepared(source: Model) -> Model:
    model = source.copy()
    model.findings = []
    story_loads_on_joints(model)
    if massive := has_own_masses(model) or bool(model.areas):
        masses_as_case(model)
    weights_as_loads(model)
    areas_as_plates(model)
    drop_idle_joints(model)
    if massive:
        _mass_as_joint_loads(model)
    model, zones = _without_zones_or_tapers(model)
    to_principal_axes(model)
    _plain_ends(model)
    plates_as_lattice(model)
    hold_inactive(model)
    links = Links(model)
    links.floors()
    links.offsets(zones)
    links.ties()
    if model.ties:
        model.lose_structure("ties_not_written", f"Constraints {some(model.ties)} are not written.", model.ties)
    _plain_cases(model)
    as_global_forces(model, links, _unjoined(model))
    unjoined = _unjoined(model)
    for name, member in model.members.items():
        member.joins = "ends" if name in unjoined else "nodes"
    return model


def _is_cut(member: Member) -> bool:
    return bool(member.section_end or (member.rigid_factor and (member.face_i or member.face_j)))


def _mass_as_joint_loads(model: Model) -> None:
    name = next(iter(model.mass_source.cases))
    reasons = [reason for part in reached(model, name) for reason in model.load_cases[part].incomplete]
    if loads := [NodeLoad(joint, fz=-weight) for joint, weight in take_joint_weights(model).items()]:
        model.load_cases[name] = LoadCase(name, "other", [*loads], incomplete=reasons, solved=False)
        model.mass_source.cases = {name: 1.0}
        message = "Mass is written as weights at joints in case {}, which no combination uses. Choose it for dynamics."
        note(model, "approximated", "masses_at_joints", message, [name])


def _without_zones_or_tapers(model: Model) -> tuple[Model, set[str]]:
    """Members stay whole, but for those with offsets, zones or tapers, and those on which a link would end.

    Also gives the members whose offsets are only rigid zones. They keep their sections, since their links will stretch.
    """
    tapered = [name for name, member in model.members.items() if member.section_end]
    model, _ = _split(model, {name for name, m in model.members.items() if _is_cut(m) or _is_offset(m)}, tapered)
    plain = {name for name, member in model.members.items() if not _is_offset(member)}
    zones_as_offsets(model, plain)
    ends = [
        point
        for member in model.members.values()
        for point, offset in zip(member_ends(model, member), (member.offset_i, member.offset_j), strict=True)
        if np.linalg.norm(offset) >= SHORTEST_LINK
    ]
    if not ends:
        return model, set()
    model, pieces = _split(model, _touched(model, np.array(ends)), ())
    return model, {piece.name for name in plain for piece in pieces[name]}


def _is_offset(member: Member) -> bool:
    return member.offset_i != ZERO or member.offset_j != ZERO


def _split(model: Model, chosen: Collection[str], tapered: Collection[str]) -> Split:
    """Crossings have their joints already."""
    joins = {name: member.joins for name, member in model.members.items() if name not in chosen}
    for name, member in model.members.items():
        member.joins = "ends" if name in joins or member.joins == "ends" else "nodes"
    model, pieces = split = split_members(model, tapered)
    for name, own in joins.items():
        model.members[name].joins = own
    message = "Members {} are cut at the joints along them, because of offsets, rigid zones or a taper."
    note(model, "repaired", "members_split", message, (name for name, own in pieces.items() if len(own) > 1))
    return split


def _touched(model: Model, points: Array) -> set[str]:
    """The members that one of the points lies on, between their ends."""
    names = list(model.members)
    ends = member_lines(model, model.members.values())
    return {names[row] for row in points_on_lines(points, ends[:, 0], ends[:, 1], MERGED)[0]}


def _unjoined(model: Model) -> set[str]:
    """The members that cannot be physical, because a node that they must not join lies on them."""
    touched = _touched(model, np.array([node.xyz for node in model.nodes.values()]))
    return {name for name in touched if model.members[name].joins == "ends"}


def _plain_ends(model: Model) -> None:
    untwisted, sprung = [], []
    for member in model.members.values():
        if member.truss:
            member.release_i = member.release_j = ("m2", "m3")
        elif any((*member.spring_i.values(), *member.spring_j.values())):
            sprung.append(member.name)
        ends = [(*member.release_i, *member.spring_i), (*member.release_j, *member.spring_j)]
        if model.sections[member.section].shape in _OPEN and any(set(end) == {"t", "m2", "m3"} for end in ends):
            ends = [("m2", "m3") if set(end) == {"t", "m2", "m3"} else end for end in ends]
            untwisted.append(member.name)
        member.release_i, member.release_j = ends
    message = "Pinned open sections {} keep their slight torsion, as with RISA's BenPIN, so joints may twist otherwise."
    note(model, "approximated", "torsion_not_released", message, untwisted)
    message = "Truss members {} are written as pinned at both ends. They keep their stiffness in torsion."
    note(model, "approximated", "truss_as_pinned", message, (m.name for m in model.members.values() if m.truss))
    if sprung:
        model.lose_structure("end_springs_not_written", f"The end springs of {some(sprung)} are left free.", sprung)


def _plain_cases(model: Model) -> None:
    """Leave cases with their own loads, sums of at most ten of them, and envelopes of those."""
    expand_envelopes(model)
    odd = {*model.spectrum_cases, *(c.name for c in model.combinations.values() if c.rule in ("srss", "abs"))}
    lost = [name for name in model.combinations if odd.intersection(reached(model, name))]
    model.combinations = {name: own for name, own in model.combinations.items() if name not in lost}
    message = "Combinations {} hold a spectrum, a root or an absolute sum. They are not written: add them in RISA."
    note(model, "omitted", "combinations_not_written", message, lost)
    long = [own for own in model.combinations.values() if own.rule == "add" and len(own.terms) > PAIRS]
    for own, name in zip(long, fresh_names("Part ", {*model.load_cases, *model.combinations}), strict=False):
        rest = dict(own.terms[PAIRS - 1 :])
        model.load_cases[name] = LoadCase(name, "other", includes=rest, title=f"of {own.name}", solved=False)
        own.terms[PAIRS - 1 :] = [(name, 1.0)]
    message = f"Combinations {{}} have over {PAIRS} terms, so their last ones are added up in a case of their own."
    note(model, "repaired", "long_combinations", message, (own.name for own in long))
    alone = replace(model, incomplete=[], assumptions=replace(model.assumptions, p_delta={}))
    model.load_cases = {
        name: replace(case, loads=_own_loads(model, name), includes={}, incomplete=incomplete_reasons(alone, name))
        for name, case in model.load_cases.items()
    }


def _own_loads(model: Model, case: str) -> list[Load]:
    """RISA weighs every member alike, so a member that is weighed otherwise is loaded with the difference."""
    loads, factor = list[Load](), np.zeros(3)
    left_out: dict[str, Array] = defaultdict(lambda: np.zeros(3))
    for load, own in factored_loads(model, case):
        if isinstance(load, SelfWeight):
            factor += own * np.array(load.factor)
            for name in model.members.keys() - set(weights.weighed_objects(model, load)[0]):
                left_out[name] += own * np.array(load.factor)
        else:
            sizes = [key for key in load.__struct_fields__ if key in _SIZES]
            loads.append(replace(load, **{size: own * getattr(load, size) for size in sizes}))
    loads += [line for name in model.members if name in left_out for line in _unweighed(model, name, left_out[name])]
    x, y, z = factor.tolist()
    return [SelfWeight((x, y, z)), *loads] if factor.any() else loads


def _unweighed(model: Model, name: str, factor: Array) -> Iterator[LineLoad]:
    member = model.members[name]
    weight = model.sections[member.section].area * member.modifiers.area * model.materials[member.material].unit_weight
    for axis, share in zip(XYZ, (-weight * factor).tolist(), strict=True):
        if share:
            yield LineLoad(name, axis, share, share)
