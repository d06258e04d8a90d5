"""Walls and slabs as plates on the analysis's own mesh, and decks as the loads that they hand on."""

import copy
import math
from collections import defaultdict
from collections.abc import Iterator

import numpy as np
from msgspec.structs import replace

from bridge.analysis.constraints import Constraints
from bridge.analysis.diaphragms import build_floors, level_floors
from bridge.analysis.elements import Bars
from bridge.analysis.embedding import embedded_beams
from bridge.analysis.frames import build_frames
from bridge.analysis.mesh import Mesh, build_mesh, built_nodes
from bridge.analysis.nodes import Nodes
from bridge.analysis.splitting import Lines, add_crossings, split
from bridge.analysis.supports import gather_supports
from bridge.files.names import fresh_names
from bridge.loads import weights
from bridge.loads.flatten import path_loads
from bridge.loads.floors import Paths, floor_paths, hands_on
from bridge.loads.lumping import wall_shares
from bridge.lowering import note
from bridge.lowering.loads import along_axes
from bridge.model import (
    DOFS,
    Area,
    AreaLoad,
    AreaSection,
    Load,
    Member,
    Model,
    Node,
    NodeLoad,
    Section,
    SelfWeight,
    Support,
)
from bridge.model.geometry import Array, Mask, angle_towards

_THINNEST, _THICKEST = 0.05, 3.0  # an equivalent plate, over the true thickness
_LEAST_STIFFNESS = 1e-4


def areas_as_plates(model: Model) -> None:
    """Leave only plates of three or four joints with no modifiers, joint supports, and diaphragms of joints."""
    nodes = Nodes(model)
    lines = Lines(model, nodes)
    add_crossings(nodes, lines)
    built = built_nodes(model, nodes, lines)
    mesh = build_mesh(model, nodes, lines, built, model.findings)
    names = nodes.names(range(len(nodes)))
    if level_floors(model, nodes):
        for node, z in zip(model.nodes.values(), nodes.xyz[:, 2].tolist(), strict=False):
            node.z = z
        lines = Lines(model, nodes)
    plates = _plates(model, mesh, names)
    _move_loads(model, plates, _deck_paths(model, mesh, nodes, names))
    bars = _embedded_bars(model, nodes, lines, built, mesh)
    supports = _supports(model, nodes, mesh, names)
    _floor_joints(model, nodes, np.append(built, np.ones(len(nodes) - len(built), bool)), mesh, names)
    for row in range(len(model.nodes), len(names)):
        model.nodes[names[row]] = Node(names[row], *nodes.xyz[row].tolist())
    _add_embedded(model, bars, names)
    message = (
        "Walls and slabs {} are cut into plates, which deform in shear as thick shells do. On a coarse mesh they "
        "can deflect quite differently from thin ones; set a smaller analysis.mesh_size."
    )
    changed = (
        n for n, own in plates.items() if len(own) > 1 or model.area_sections[own[0].section or ""].behaviour == "shell"
    )
    note(model, "approximated", "areas_as_plates", message, changed)
    message = "Decks and load areas {} are written as the loads that they put on beams and walls."
    note(model, "approximated", "decks_as_loads", message, (n for n, a in model.areas.items() if hands_on(model, a)))
    model.areas = {plate.name: plate for own in plates.values() for plate in own}
    model.supports, model.line_supports = supports, []


def _plates(model: Model, mesh: Mesh, names: list[str]) -> dict[str, list[Area]]:
    """The plates of each area. One that is a single element keeps its name."""
    cells: dict[int, list[list[str]]] = defaultdict(list)
    for number, corners in zip(mesh.area.tolist(), mesh.corners.tolist(), strict=True):
        cells[number].append([names[row] for row in dict.fromkeys(corners)])
    plates, uneven = {}, []
    for number, own in cells.items():
        area, factors = mesh.areas[number], mesh.areas[number].modifiers
        stem = f"{area.name}-"
        while len(own) > 1 and any(f"{stem}{n}" in model.areas for n in range(1, len(own) + 1)):
            stem += "-"
        section = _plain_section(model, area)
        plates[area.name] = [
            Area(f"{stem}{n}" if len(own) > 1 else area.name, corners, section, area.role, meshed=False)
            for n, corners in enumerate(own, 1)
        ]
        if len({factors.f11, factors.f22, factors.f12}) > 1 or len({factors.m11, factors.m22, factors.m12}) > 1:
            uneven.append(area.name)
    message = "The modifiers of {} differ by direction; their plates have f22 in plane and the mean of m11 and m22."
    note(model, "approximated", "uneven_area_modifiers", message, uneven)
    return plates


def _plain_section(model: Model, area: Area) -> str:
    """A thickness and a material that give an area's stiffness in its plane and in bending, and its weight."""
    section, factors = model.area_sections[area.section or ""], area.modifiers
    material, thickness = model.materials[section.material], section.thickness
    stretch = max(factors.f22, _LEAST_STIFFNESS) * thickness
    if section.behaviour != "membrane":
        bend = (factors.m11 + factors.m22) / 2 * (section.bending_thickness or thickness) ** 3
        thickness = min(max(math.sqrt(bend / stretch), _THINNEST * thickness), _THICKEST * thickness)
    scale, unit_weight = stretch / thickness, weights.area_weight(model, area) / thickness
    if not (math.isclose(scale, 1) and math.isclose(unit_weight, material.unit_weight)):
        name = f"{material.name} E x{scale:.6g} {unit_weight:.7g}"
        stiffness = {"e": material.e * scale, "g": material.shear_modulus * scale}
        material = model.materials[name] = replace(material, name=name, unit_weight=unit_weight, **stiffness)
    name = f"{material.name} {thickness:.9g} {section.behaviour}"
    model.area_sections[name] = AreaSection(name, material.name, thickness, section.behaviour)
    return name


def _embedded_bars(model: Model, nodes: Nodes, lines: Lines, built: Mask, mesh: Mesh) -> Bars | None:
    if not any(area.role == "wall" and area.meshed for area in mesh.areas) or not model.members:
        return None
    if any(model.sections[member.section].area <= 0 for member in model.members.values()):
        return None
    own = copy.copy(nodes)  # tapers add nodes
    return embedded_beams(model, own, build_frames(model, own, lines, split(own, lines, built)), mesh)


def _add_embedded(model: Model, bars: Bars | None, names: list[str]) -> None:
    """The weightless bars by which the analysis carries a beam on into a wall. They bend only in the wall's plane."""
    if bars is None:
        return
    material = max((model.materials[member.material] for member in model.members.values()), key=lambda own: own.e)
    added = fresh_names("Embedded ", {*model.members, *model.sections})
    made = []
    for (first, last), axes, length, k, name in zip(bars.nodes, bars.axes, bars.length, bars.k, added, strict=False):
        i, j, inertia = names[first], names[last], float(k[2, 2] * length / (3 * material.e))
        model.sections[name] = Section(name, "general", math.sqrt(inertia), inertia, inertia, inertia)
        angle = angle_towards(model.nodes[i].xyz, model.nodes[j].xyz, axes[1])
        bar = model.members[name] = Member(name, i, j, name, material.name, angle=angle, joins="ends")
        bar.release_i, bar.release_j = ("p", "t", "m2"), ("m2", "m3")
        made.append(name)
    message = "Members {} are added, with no weight, to fix beams into the walls that they end on."
    note(model, "repaired", "embedded_beams", message, made)


def _deck_paths(model: Model, mesh: Mesh, nodes: Nodes, names: list[str]) -> dict[str, Paths]:
    """Where each deck's load goes. What lands on a wall is shared among the joints of its mesh."""
    found = floor_paths(model, (name for name, area in model.areas.items() if hands_on(model, area)))
    for name, paths in found.items():
        joints = defaultdict(float, paths.joints)
        for strip in (strip for strip in paths.walls if strip.area):
            along = [(names[row], share) for row, share in mesh.along(nodes, strip)]
            for joint, share in along or wall_shares(model, strip):
                joints[joint] += share
        found[name] = Paths(paths.area, paths.strips, [], dict(joints))
    return found


def _move_loads(model: Model, plates: dict[str, list[Area]], decks: dict[str, Paths]) -> None:
    def pressed(area: str, pressure: Array) -> Iterator[Load]:
        if area in decks:
            yield from path_loads(model, decks[area], pressure) if pressure.any() else ()
            return
        for axis, value in along_axes(pressure):
            yield from (AreaLoad(plate.name, axis, value) for plate in plates.get(area, ()))

    for case in model.load_cases.values():
        loads, case.loads = case.loads, []
        on_areas: dict[str, Array] = defaultdict(lambda: np.zeros(3))
        for load in loads:
            if isinstance(load, AreaLoad):
                on_areas[load.area] += weights.pressure_vector(model, load)
            elif isinstance(load, SelfWeight):
                members, areas = weights.weighed_objects(model, load)
                for name in (name for name in areas if name in decks):
                    on_areas[name] += weights.area_weight(model, model.areas[name]) * np.array(load.factor)
                own = [plate.name for name in areas if name not in decks for plate in plates.get(name, ())]
                case.loads.append(SelfWeight(load.factor, list(members), own))
            else:
                case.loads.append(load)
        case.loads += [load for name, pressure in on_areas.items() for load in pressed(name, pressure)]


def _supports(model: Model, nodes: Nodes, mesh: Mesh, names: list[str]) -> dict[str, Support]:
    """A spring that is not along a global axis keeps only its part along each."""
    held, springs = gather_supports(model, nodes, mesh)
    stiffness = np.zeros(held.shape)
    along = np.einsum("nki,nij->nkj", springs.k.reshape(-1, 2, 3), springs.axes**2).reshape(-1, 6)
    np.add.at(stiffness, springs.nodes[:, 1], along)
    stiffness[stiffness < 1e-12 * stiffness.max(axis=1, keepdims=True)] = 0.0
    spread = [f"{line.start}-{line.end}" for line in model.line_supports]
    spread += [area.name for area in mesh.areas if area.subgrade]
    message = "The supports along or under {} are written at joints, along the global axes."
    note(model, "approximated", "supports_at_joints", message, spread)
    return {
        names[row]: Support(
            names[row],
            tuple(dof for dof, fixed in zip(DOFS, held[row], strict=True) if fixed),
            {dof: k for dof, k, fixed in zip(DOFS, stiffness[row].tolist(), held[row], strict=True) if k and not fixed},
        )
        for row in np.flatnonzero(held.any(axis=1) | stiffness.any(axis=1))
    }


def _floor_joints(model: Model, nodes: Nodes, built: Mask, mesh: Mesh, names: list[str]) -> None:
    """List every joint that a diaphragm holds, and none that is only the corner of a deck."""
    used = built.copy()
    used[mesh.corners] = True
    loads = (load for case in model.load_cases.values() for load in case.loads)
    used[[nodes.row[load.node] for load in loads if isinstance(load, NodeLoad) and load.node in nodes.row]] = True
    free = Constraints(nodes, np.zeros((len(nodes), 6), bool), np.ones(6, bool))
    floors = build_floors(model, free, used, [])
    model.diaphragms = {
        name: replace(model.diaphragms[name], nodes=[names[row] for row in floor.nodes], areas=[])
        for name, floor in floors.items()
    }
