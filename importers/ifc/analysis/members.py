"""Curve members: their joints, offsets, releases, orientation and section."""

import math
from typing import Any, NamedTuple

import numpy as np
from msgspec.structs import replace

from bridge.conventions.ifc import LOCAL_ACTIONS, SECTION_PROPERTIES, Typed, measure
from bridge.model import ACTIONS, Member, Section, Tie
from bridge.model.geometry import Array, angle_towards, line_axes, role_of
from bridge.model.objects import CENTROID
from bridge.sections import find
from bridge.topology.layout import TOUCH
from importers.ifc.analysis.conditions import is_released, release_of, released_from
from importers.ifc.analysis.view import View
from importers.ifc.curves import UnknownShape, is_straight
from importers.ifc.entities import Entity
from importers.ifc.extras import converted, extras, with_extras
from importers.ifc.materials import material_for
from importers.ifc.notes import Note, lost
from importers.ifc.placements import Z, cross, direction, frame, unit
from importers.ifc.relations import material_of, profiles_of, relations_of, stated_values, whole_of
from importers.ifc.sections import SOLID

_BEHAVIOURS: dict[str | None, dict[str, Any]] = {
    "PIN_JOINED_MEMBER": {"truss": True},
    "CABLE": {"truss": True, "only": "tension"},
    "TENSION_MEMBER": {"truss": True, "only": "tension"},
    "COMPRESSION_MEMBER": {"truss": True, "only": "compression"},
}

_CURVED = lost("curved_members", "{count} curved members were read as straight chords: {names}.")
_SKEW_RELEASE = lost("skew_releases", "Releases on skew axes were turned to the member's own: {names}.")
_SPAN_RELEASE = lost("span_releases", "Releases at joints along the span were ignored: {names}.")
_LINE_RELEASE = lost("span_releases", "Releases from the lines or surfaces that members lie on were ignored: {names}.")
_WHOLE_RELEASE = lost("span_releases", "Releases given for a whole member, not for its parts, were ignored: {names}.")
_COMPOUND = lost("compound_profiles", "Only the first of several profiles was read: {names}.")
_NO_SECTION = Note("omitted", "unknown_section", "{count} members have no usable profile: {names}. Use [sections].")
_SPINNING = Note(
    "repaired",
    "torsion_release_removed",
    "{count} members were released in torsion at both ends and could spin; the release at end i was removed: {names}.",
)
_FAR_JOINT = Note(
    "assumed", "ends_linked", "{count} members do not reach their joints and were linked to them rigidly: {names}."
)
_CARDINAL = Note(
    "assumed",
    "cardinal_points_ignored",
    "{count} members are drawn off their centroids by a cardinal point; they are analysed on their reference lines.",
)


class _Link(NamedTuple):
    station: float
    joint: str
    relation: Entity


def read_member(view: View, entity: Entity, name: str) -> None:
    points = view.line(entity)
    if points is None:
        raise entity.error("it has no edge")
    start, end = points[0], points[-1]
    if math.dist(start, end) < 1e-6:
        raise entity.error(f"member {name} has no length", "Delete it.")
    if not is_straight(points):
        view.notes.add(_CURVED, name, entity)
    axes = local_axes(view, entity, start, end)
    member = Member(name, "", "", "", "", role_of(start, end), source_id=entity.global_id)
    member = replace(member, **_BEHAVIOURS.get(entity.get("PredefinedType"), {}))
    _connect(view, member, entity, start, end, axes)
    if any(not connection.is_a("IfcStructuralPointConnection") for connection in released_from(entity)):
        view.notes.add(_LINE_RELEASE, name, entity)
    if (whole := whole_of(entity)) and released_from(whole):
        view.notes.add(_WHOLE_RELEASE, name, whole)
    member.angle = angle_towards(start, end, _set_section(view, member, entity, axes))
    solid = view.model.sections[member.section].shape in SOLID
    member.material = view.reader.materials.add(material_for(entity), "concrete" if solid else "steel")
    view.model.members[name] = with_extras(member, entity)
    view.names[entity] = name


def _older_profile(entity: Entity) -> Entity | None:
    """IFC2X3's relation to a profile, which also holds its orientation."""
    return next(iter(entity.referrers("IfcRelAssociatesProfileProperties", "RelatedObjects")), None)


def _local_z(view: View, entity: Entity, start: Array, end: Array) -> Array:
    relation = _older_profile(entity)
    stated = entity.get("Axis") or (relation and relation.get("ProfileOrientation"))
    if isinstance(stated, Entity):
        z = unit(view.reader.space.place(entity)[:3, :3] @ direction(stated, Z))
        if abs(z @ unit(end - start)) < 1 - 1e-9:
            return z
    angle = stated.value * view.file.sizes[measure("PLANEANGLE")] if isinstance(stated, Typed) else 0.0
    return line_axes(start, end, angle)[1]


def local_axes(view: View, entity: Entity, start: Array, end: Array) -> Array:
    """IFC's x, y and z of a member or a curve connection, as columns."""
    along = unit(end - start)
    z = frame(start, along, _local_z(view, entity, start, end))[:3, 0]
    return np.column_stack([along, cross(z, along), z])


def _connect(view: View, member: Member, entity: Entity, start: Array, end: Array, axes: Array) -> None:
    along, length = axes[:, 0], math.dist(start, end)
    links = [
        _Link(float((view.place(joint) - start) @ along), joint, relation)
        for relation in relations_of(entity)
        if (connection := relation.RelatedStructuralConnection).is_a("IfcStructuralPointConnection")
        and (joint := view.names.get(connection))
    ]
    links.sort(key=lambda link: link.station)
    for side, place, index, inward in (("i", start, 0, along), ("j", end, -1, -along)):
        inside = float((view.place(links[index].joint) - place) @ inward) if links else math.inf
        if inside <= TOUCH or (inside < length / 2 and _is_eccentric(links[index].relation)):
            link = links.pop(index)
            setattr(member, side, link.joint)
            _offset(view, member, side, place - view.place(link.joint), inward, link.relation)
            _release(view, member, side, link.relation, axes)
        else:
            setattr(member, side, view.joint_at(place))
    if member.i == member.j:
        raise entity.error(f"member {member.name} has no length: both its ends are at joint {member.i}", "Delete it.")
    free_at_both_ends = {*member.release_i} & {*member.release_j} - {*member.spring_i, *member.spring_j}
    if "t" in free_at_both_ends and not view.ours:
        member.release_i = tuple(action for action in member.release_i if action != "t")
        view.notes.add(_SPINNING, member.name, entity)
    for link in () if view.ours else links:
        _link_span(view, member, link, start + link.station * along)


def _is_eccentric(relation: Entity) -> bool:
    constraint = relation.get("ConnectionConstraint")
    if not constraint:
        return False
    return not constraint.is_a("IfcConnectionPointEccentricity") or any(
        constraint.get(f"EccentricityIn{axis}") for axis in "XYZ"
    )


def _offset(view: View, member: Member, side: str, arm: Array, inward: Array, relation: Entity) -> None:
    """`arm` runs from the joint to the end of the edge. CSI's edges stop at the face of the joint."""
    eccentric = _is_eccentric(relation)
    if view.csi and (face := float(arm @ inward)) > 1e-6:
        setattr(member, f"face_{side}", face)
        arm = arm - face * inward
    if np.abs(arm).max() > (1e-9 if view.ours else TOUCH):
        setattr(member, f"offset_{side}", tuple(arm.tolist()))
        if not eccentric:
            view.notes.add(_FAR_JOINT, member.name, relation)


def _release(view: View, member: Member, side: str, relation: Entity, axes: Array) -> None:
    if not relation.AppliedCondition:
        return
    values, exact = release_of(relation, axes)
    if not exact:
        view.notes.add(_SKEW_RELEASE, member.name, relation)
    by_action = dict(zip(LOCAL_ACTIONS, values.tolist(), strict=True))
    freed = {action: by_action[action] for action in ACTIONS if math.isfinite(by_action[action])}
    setattr(member, f"release_{side}", tuple(freed))
    setattr(member, f"spring_{side}", {action: value for action, value in freed.items() if value})


def _link_span(view: View, member: Member, link: _Link, foot: Array) -> None:
    """A joint along the span needs nothing if it lies on the member, and a rigid link if it does not."""
    if is_released(link.relation):
        view.notes.add(_SPAN_RELEASE, member.name, link.relation)
    if math.dist(foot, view.place(link.joint)) > TOUCH:
        name = f"{member.name} to {link.joint}"
        view.model.ties[name] = Tie(name, link.joint, [view.joint_at(foot)])


def _set_section(view: View, member: Member, entity: Entity, axes: Array) -> Array:
    """Give the member its section, and return the direction of its axis 2."""
    relation, usage = _older_profile(entity), material_of(entity)
    stated = relation.RelatingProfileProperties if relation else None
    profiles = profiles_of(entity)
    profile = stated.get("ProfileDefinition") if stated else next(iter(profiles), None)
    member.section, two = section_of(view, profile, stated, axes)
    if view.model.sections[member.section].shape == "unknown" and not view.ours:
        view.notes.add(_NO_SECTION, member.name, entity)
    if len(profiles) > 1:
        view.notes.add(_COMPOUND, member.name)
    if usage and (far := usage.get("ForProfileEndSet")):
        member.section_end, _ = section_of(view, far.MaterialProfiles[0].Profile, None, axes)
    if usage and (cardinal := int(usage.get("CardinalPoint") or CENTROID)) != CENTROID:
        member.cardinal = cardinal if 1 <= cardinal <= 11 else CENTROID
        if cardinal != 5 and not view.ours:  # 5 is the middle of the bounding box
            view.notes.add(_CARDINAL, member.name, entity)
    return two


def section_of(view: View, profile: Entity | None, stated: Entity | None, axes: Array) -> tuple[str, Array]:
    """The section's name in the model and the direction of its axis 2. A profile's x and y are the local y and z."""
    along, y, two = axes.T
    name = next(filter(None, (owner.get("ProfileName") for owner in (profile, stated) if owner)), "")
    if profile and (fields := extras(profile)):
        view.model.sections[name] = converted(fields | {"name": name}, Section, profile)
        return name, two
    values = _stated_properties(profile, stated)
    try:
        if not profile:
            raise UnknownShape
        section, turned_two, _ = view.reader.sections.of_profile(profile, frame(0 * two, along, y), along, (name,))
    except UnknownShape:
        enough = {"area", "i33", "i22"} <= values.keys()
        section = find(name) or Section(name or "unknown", "general" if enough else "unknown")
        values.setdefault("j", section.j or min(values.get("i33", 0.0), values.get("i22", 0.0)) / 100)
        turned_two = two
    if abs(turned_two @ two) < 0.5:
        values = {key.translate(str.maketrans("23", "32")): value for key, value in values.items()}
    return view.reader.sections.add(replace(section, **values)), turned_two


def _stated_properties(profile: Entity | None, stated: Entity | None) -> dict[str, Any]:
    values: dict[str, float] = {}
    holders = profile.referrers("IfcProfileProperties", "ProfileDefinition") if profile else []
    for holder in [stated] if stated else holders:
        values |= stated_values(holder, SECTION_PROPERTIES)
    return values
