"""Supports at points, along lines and under surfaces."""

import math
from itertools import pairwise

import numpy as np

from bridge.model import DOFS, Dof, LineSupport, Support
from bridge.model.geometry import Array
from importers.ifc.analysis.conditions import in_series, is_own_support, release_of, stiffnesses, turned
from importers.ifc.analysis.members import local_axes
from importers.ifc.analysis.surfaces import Face, face_of
from importers.ifc.analysis.view import View
from importers.ifc.entities import Entity, reading
from importers.ifc.extras import with_extras
from importers.ifc.notes import Note, lost
from importers.ifc.relations import relations_at

ROCK = 1e12  # N/m3, for a bed that the file calls rigid

_SKEW = lost("skew_supports", "{count} supports on skew axes were turned to the global ones: {names}.")
_PART_BED = lost("partial_beds", "Elastic beds that do not cover a whole surface were ignored: {names}.")
_INELASTIC = lost("inelastic_connections", "Slip and failure limits were ignored at the connections of {names}.")
_BED = Note(
    "approximated", "bed_shear_at_edges", "The in-plane stiffness of the ground was gathered at the edges of {names}."
)


def read_supports(view: View) -> None:
    for kind, read in _READERS.items():
        for entity in view.contents:
            if entity.is_a(kind) and (values := stiffnesses(entity.AppliedCondition, 0.0)).any():
                with reading(entity):
                    read(view, entity, values)


def report_slip_and_failure(view: View) -> None:
    """A connection that slips, or lets go in tension or compression, is not elastic."""
    for relation in view.file.all("IfcRelConnectsStructuralMember"):
        if relation.AdditionalConditions and view.holds(member := relation.RelatingStructuralMember):
            view.notes.add(_INELASTIC, view.names.get(member) or repr(member), relation)


def _freedoms(view: View, entity: Entity, values: Array, axes: Array) -> tuple[tuple[Dof, ...], dict[Dof, float]]:
    values, exact = turned(values, axes)
    if not exact and not view.ours:
        view.notes.add(_SKEW, view.names.get(entity) or entity.get("Name") or repr(entity), entity)
    by_dof = dict(zip(DOFS, values.tolist(), strict=True))
    return tuple(dof for dof in DOFS if by_dof[dof] == math.inf), {d: k for d, k in by_dof.items() if 0 < k < math.inf}


def _at_point(view: View, entity: Entity, values: Array) -> None:
    fixed, springs = _freedoms(view, entity, values, view.joint_axes(entity))
    joint = view.names[entity]
    if earlier := view.model.supports.get(joint):
        fixed, springs = tuple(dof for dof in DOFS if dof in fixed + earlier.fixed), earlier.springs | springs
    view.model.supports[joint] = Support(joint, fixed, {dof: k for dof, k in springs.items() if dof not in fixed})


def _along_line(view: View, entity: Entity, values: Array) -> None:
    if (points := view.line(entity)) is None:
        raise entity.error("it has no edge")
    for start, end in pairwise(points):
        axes, own = local_axes(view, entity, start, end), values
        if is_own_support(entity):
            release, _ = release_of(relations_at(entity)[0], axes)
            own = in_series(values, release)
        support = LineSupport(view.joint_at(start), view.joint_at(end), *_freedoms(view, entity, own, axes))
        view.model.line_supports.append(with_extras(support, entity))


def _under_surface(view: View, entity: Entity, values: Array) -> None:
    bed = face_of(view, entity)
    related = [relation.RelatingStructuralMember for relation in relations_at(entity)]
    covered = 0.0
    for surface in related or view.contents:
        if not surface.is_a("IfcStructuralSurfaceMember") or surface not in view.names:
            continue
        if not (face := face_of(view, surface)) or (bed and not _lies_on(face, bed)):
            continue
        size = face.flat(face.plane).area
        covered += size
        _bed(view, surface, face, size, np.minimum(values, ROCK))
    if covered <= (0.95 * bed.flat(bed.plane).area if bed else 0.0):
        view.notes.add(_PART_BED, entity.get("Name") or repr(entity), entity)


def _lies_on(face: Face, bed: Face) -> bool:
    if np.abs((face.outline - bed.plane[:3, 3]) @ bed.plane[:3, 2]).max() > 0.01:
        return False
    shadow = face.flat(bed.plane)
    return bool(shadow.intersection(bed.flat(bed.plane)).area > 0.95 * shadow.area)


def _bed(view: View, surface: Entity, face: Face, size: float, values: Array) -> None:
    area = view.model.areas[view.names[surface]]
    area.subgrade += float(values[2])
    if values[:2].any():
        sides = list(pairwise([*area.nodes, area.nodes[0]]))
        perimeter = sum(math.dist(view.place(a), view.place(b)) for a, b in sides)
        _, springs = _freedoms(view, surface, np.r_[values[:2] * size / perimeter, 0, 0, 0, 0], face.plane[:3, :3])
        view.model.line_supports += [LineSupport(a, b, springs=dict(springs)) for a, b in sides]
        view.notes.add(_BED, area.name, surface)


_READERS = {
    "IfcStructuralPointConnection": _at_point,
    "IfcStructuralCurveConnection": _along_line,
    "IfcStructuralSurfaceConnection": _under_surface,
}
