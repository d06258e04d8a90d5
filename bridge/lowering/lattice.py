"""Plates as a lattice of weightless members along their edges.

Each bar stands for the strip of plate beside it. It stretches and bends out of the plane as that strip does, twists as
in a grillage, and bends in the plane so that the lattice shears as the plate does.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator

import numpy as np
from msgspec.structs import replace

from bridge.files.names import fresh_names
from bridge.loads import weights
from bridge.lowering import note
from bridge.lowering.links import STIFF_IN_SHEAR
from bridge.lowering.loads import summed
from bridge.model import Area, AreaLoad, Material, Member, Model, NodeLoad, Section, SelfWeight
from bridge.model.geometry import Array, angle_towards, area_points, polygon_normal
from bridge.model.units import KSI
from bridge.model.validate import SHORTEST

MODULUS = 4000 * KSI
MEMBRANE_BENDING = 0.01
INWARD = 0.27  # of a free edge's strip. Area lumped on the edge would make a wall too stiff, so this much moves in.
_STEP = 1.01  # between the properties of one section and the next

Edge = tuple[str, str, tuple[float, ...]]


def plates_as_lattice(model: Model) -> None:
    """After `areas_as_plates`. Pressure and weight go to the plates' corners."""
    _loads_to_corners(model)
    plates = [plate for plate in model.areas.values() if _has_size(area_points(model, plate))]
    shared = Counter(edge for plate in plates for edge in _edges(model, plate))
    stiffness: dict[Edge, Array] = defaultdict(lambda: np.zeros(3))
    narrow = []
    for plate in plates:
        edges = _edges(model, plate)
        free = [shared[edge] == 1 for edge in edges]
        for edge, own in zip(edges, _strips(model, plate, free), strict=True):
            stiffness[edge] += own
        narrow += [plate.name] * (len(free) == 4 and ((free[0] and free[2]) or (free[1] and free[3])))
    _add_bars(model, stiffness)
    model.areas = {}
    message = (
        f"Walls and slabs ({{}}) are written as a lattice of {len(stiffness):,} weightless members, with their loads "
        "at its joints. Its deflections differ from the plates' by 1 to 10%, and by more where the mesh is coarse."
    )
    note(model, "approximated", "plates_as_lattice", message, (plate.name for plate in plates))
    message = "Plates {} are one element wide, where a lattice is up to four times too stiff in its plane. Mesh them."
    note(model, "suspect", "lattice_too_coarse", message, narrow)


def _has_size(points: Array) -> bool:
    sides = np.linalg.norm(np.roll(points, 1, axis=0) - points, axis=1)
    return bool(min(sides.min(), np.linalg.norm(polygon_normal(points)) / max(sides.max(), SHORTEST)) > SHORTEST)


def _edges(model: Model, plate: Area) -> list[Edge]:
    """Plates in one plane share a bar."""
    normal = polygon_normal(area_points(model, plate))
    normal /= np.linalg.norm(normal)
    normal *= np.sign(normal[abs(normal).round(2).argmax()])
    pairs = zip(plate.nodes, [*plate.nodes[1:], plate.nodes[0]], strict=True)
    return [(min(a, b), max(a, b), tuple((normal.round(2) + 0.0).tolist())) for a, b in pairs]


def _strips(model: Model, plate: Area, free: list[bool]) -> Array:
    """[edge, (EA, EI in the plane, EI out of it)]."""
    section, points = model.area_sections[plate.section or ""], area_points(model, plate)
    material, thickness = model.materials[section.material], section.thickness
    sides = np.roll(points, -1, axis=0) - points
    lengths = np.linalg.norm(sides, axis=1)
    widths = np.linalg.norm(np.cross(sides, points.mean(axis=0) - points), axis=1) / lengths
    stretched = widths.copy()
    if len(points) == 3:  # as far as the circumcentre, with which an even stress stays even
        facing = -np.einsum("ij,ij->i", np.roll(sides, -1, axis=0), np.roll(sides, 1, axis=0))
        exact = np.maximum(lengths * facing / (4 * np.linalg.norm(polygon_normal(points))), 0.05 * widths)
        widths = stretched = exact * (widths @ lengths) / (exact @ lengths)
    for edge in (edge for edge in range(4) if len(points) == 4 and free[edge] and not free[edge - 2]):
        stretched[edge] -= INWARD * widths[edge]
        stretched[edge - 2] += INWARD * widths[edge]
    rigidity = material.e * thickness**3 / (12 * (1 - min(material.poisson, 0.5) ** 2))
    rigidity *= MEMBRANE_BENDING if section.behaviour == "membrane" else 1.0
    in_plane = material.shear_modulus * thickness * widths * lengths**2 / 6
    return np.column_stack([material.e * thickness * stretched, in_plane, rigidity * widths])


def _add_bars(model: Model, stiffness: dict[Edge, Array]) -> None:
    material = next(fresh_names("LATTICE", model.materials))
    names, labels = fresh_names("Bar", model.members), fresh_names("LATTICE", model.sections)
    sections: dict[tuple[int, ...], str] = {}
    for ((i, j, normal), own), name in zip(stiffness.items(), names, strict=False):
        if (steps := tuple(round(math.log(max(value, 1.0) / MODULUS, _STEP)) for value in own)) not in sections:
            area, in_plane, out_of_plane = (_STEP**step for step in steps)
            label = sections[steps] = next(labels)
            model.sections[label] = Section(
                label, "general", area, out_of_plane, in_plane, out_of_plane / STIFF_IN_SHEAR
            )
            model.materials[material] = Material(material, "other", MODULUS, 0.3, g=STIFF_IN_SHEAR * MODULUS)
        angle = angle_towards(model.nodes[i].xyz, model.nodes[j].xyz, normal)
        model.members[name] = Member(name, i, j, sections[steps], material, angle=angle, joins="ends")


def _loads_to_corners(model: Model) -> None:
    shares = {name: _corner_areas(area_points(model, plate)) for name, plate in model.areas.items()}

    def pressed(name: str, pressure: Array) -> Iterator[NodeLoad]:
        for joint, share in zip(model.areas[name].nodes, shares[name], strict=True):
            yield NodeLoad(joint, *(share * pressure).tolist())

    for case in model.load_cases.values():
        loads, case.loads, corners = case.loads, [], list[NodeLoad]()
        for load in loads:
            if isinstance(load, AreaLoad):
                corners += pressed(load.area, weights.pressure_vector(model, load))
            elif isinstance(load, SelfWeight):
                members, areas = weights.weighed_objects(model, load)
                for name in areas:
                    corners += pressed(name, weights.area_weight(model, model.areas[name]) * np.array(load.factor))
                case.loads.append(replace(load, members=members, areas=[]))
            else:
                case.loads.append(load)
        case.loads += summed(corners)


def _corner_areas(points: Array) -> Array:
    """Shares of the area that keep its centroid."""
    whole = float(np.linalg.norm(polygon_normal(points)))
    if len(points) == 3 or not whole:
        return np.full(len(points), whole / 3)
    corner = np.linalg.norm(np.cross(np.roll(points, 1, axis=0) - points, np.roll(points, -1, axis=0) - points), axis=1)
    shares = whole + corner / 2
    return shares * whole / shares.sum()
