"""Decks, load areas and openings, in terms of SAP2000's areas."""

import numpy as np
from msgspec.structs import replace

from bridge.analysis.mesh import Mesh, mesh_model
from bridge.analysis.supports import gather_supports
from bridge.conventions.csi.meshes import rigid_areas
from bridge.conventions.csi.notes import note
from bridge.conventions.csi.writing import on_lines
from bridge.conventions.csi.written_cases import weight_multiplier
from bridge.files.names import unused
from bridge.loads import weights
from bridge.loads.flatten import path_loads
from bridge.loads.floors import Paths, floor_paths, hands_on
from bridge.loads.lumping import JointTotals, joints_along
from bridge.lowering.joints import hold
from bridge.model import DOFS, PINNED, Area, AreaLoad, Model, Node
from bridge.model.geometry import Array


def load_beams(model: Model) -> None:
    """SAP2000 puts a membrane's weight on its corners, and can hand on only loads, from a plain panel to frames."""
    decks = [area for area in model.areas.values() if hands_on(model, area)]
    heavy = {area.name: weight for area in decks if (weight := weights.area_weight(model, area))}
    for case in model.load_cases.values():
        if factor := weight_multiplier(case):
            case.loads += [AreaLoad(name, "z", -factor * weight) for name, weight in heavy.items()]
    for name in heavy:
        model.areas[name].modifiers = replace(model.areas[name].modifiers, weight=0.0)
    message = (
        "Membranes are written weightless, with their weight as a load on their beams; their mass is at their corners"
    )
    note(model, "approximated", "membrane_weight_as_load", message, heavy)

    paths = floor_paths(model, (area.name for area in decks))
    odd = {a.name for a in decks if a.openings or len(a.nodes) > 4 or paths[a.name].walls or paths[a.name].joints}
    moved = []
    for case in model.load_cases.values():
        loads, case.loads = case.loads, []
        for load in loads:
            if isinstance(load, AreaLoad) and load.area in odd:
                case.loads += path_loads(model, paths[load.area], weights.pressure_vector(model, load))
                moved.append(load.area)
            else:
                case.loads.append(load)
    message = "Loads on floors that have openings or over four corners, or bear on walls, go on beams and wall corners"
    note(model, "approximated", "area_loads_on_beams", message, moved)
    _gather_masses(model, {area.name: paths[area.name] for area in decks if area.openings})


def _gather_masses(model: Model, paths: dict[str, Paths]) -> None:
    """The mass of decks with openings goes to the joints that carry them."""
    source = model.mass_source
    masses = {}
    for area in (model.areas[name] for name in paths):
        masses[area.name] = weights.area_mass(model, area) * source.elements + area.added_mass * source.added
        area.modifiers, area.added_mass = replace(area.modifiers, mass=0.0), 0.0
    if not any(masses.values()):
        return
    if not source.added:
        for node in model.nodes.values():
            node.mass = {}
        for member in model.members.values():
            member.added_mass = 0.0
        for area in model.areas.values():
            area.added_mass = 0.0
        source.added = True
    totals = JointTotals(model, joints_along(model))
    for name, mass in masses.items():
        totals.add_paths(paths[name], mass)
    for node in (model.nodes[name] for name in totals.at):
        node.mass |= {dof: node.mass.get(dof, 0.0) + max(totals.at[node.name], 0.0) for dof in PINNED}
    message = "The mass of membranes with openings is written as joint masses"
    note(model, "approximated", "membrane_mass_at_joints", message, (name for name in masses if masses[name]))


def write_as_elements(model: Model) -> bool:
    """An area with openings or line supports becomes the elements of its mesh; nothing, if it needs none."""
    rigid = rigid_areas(model)
    grounded = {
        area.name
        for area in model.areas.values()
        if area.name in rigid and area.meshed and sum(joint in model.supports for joint in area.nodes) > 1
    }
    if not (grounded or model.line_supports or any(area.openings for area in model.areas.values())):
        return False
    nodes, mesh = mesh_model(model)
    # SAP2000 could hold their mesh joints only along every edge between supported corners.
    grounded = (grounded & set(mesh.number)) | _on_line_supports(model, nodes.xyz, mesh)
    names = grounded | divided_by_neighbours(model, mesh)
    chosen = [area for area in model.areas.values() if area.openings or area.name in names]
    _note_beams_in_walls(model, chosen)
    held, _ = gather_supports(model, nodes, mesh)
    joints, taken = dict(enumerate(model.nodes)), {*model.nodes, *model.areas}

    def joint(row: int) -> str:
        if row not in joints:
            name = joints[row] = unused(f"M{len(joints) + 1}", taken)
            model.nodes[name] = Node(name, *nodes.xyz[row].tolist())
            if held[row].any():
                hold(model, name, [DOFS[index] for index in np.flatnonzero(held[row])])
        return joints[row]

    pieces: dict[str, list[str]] = {}
    for area in chosen:
        del model.areas[area.name]
        cells = mesh.corners[mesh.elements_of(area.name)].tolist()
        pieces[area.name] = [unused(f"{area.name}-{number}", taken) for number in range(1, len(cells) + 1)]
        for name, corners in zip(pieces[area.name], cells, strict=True):
            own = [joint(row) for row in dict.fromkeys(corners)]
            model.areas[name] = replace(area, name=name, nodes=own, openings=[], meshed=False, mesh_size=None)
    _hand_over(model, pieces)
    message = "SAP2000 has no openings or line supports, so these areas are written as their elements"
    note(model, "approximated", "areas_as_elements", message, (name for name in pieces if pieces[name]))
    message = "Load areas and membranes of rigid floors that have openings are left out; their loads and mass are kept"
    note(model, "approximated", "areas_as_loads", message, (name for name in pieces if not pieces[name]))
    return True


def divided_by_neighbours(model: Model, mesh: Mesh) -> set[str]:
    """Areas of one element that the mesh cuts. Left plain, they would not hold the new joints on their edges."""
    cells = (mesh.corners >= len(model.nodes)).any(axis=1)
    return {area.name for number in np.unique(mesh.area[cells]) if not (area := mesh.areas[number]).meshed}


def _note_beams_in_walls(model: Model, areas: list[Area]) -> None:
    """A run carries a beam on into a meshed wall (`analysis.embedding`), but not into elements that are given."""
    beams = [member for member in model.members.values() if member.role == "beam" and not member.truss]
    ends = {joint for beam in beams for joint in (beam.i, beam.j)}
    walls = (a.name for a in areas if a.role == "wall" and a.section and a.meshed and not ends.isdisjoint(a.nodes))
    message = (
        "Our analysis fixes a beam that ends on a wall, in its plane, over the beam's depth. As elements, these walls "
        "hold it at one joint, so it turns more there"
    )
    note(model, "approximated", "areas_as_elements", message, walls)


def _on_line_supports(model: Model, points: Array, mesh: Mesh) -> set[str]:
    if not model.line_supports:
        return set()
    cells = np.isin(mesh.corners, on_lines(model, model.line_supports, points).point).any(axis=1)
    return {mesh.areas[number].name for number in np.unique(mesh.area[cells])}


def _hand_over(model: Model, pieces: dict[str, list[str]]) -> None:
    for diaphragm in model.diaphragms.values():
        diaphragm.areas = [piece for name in diaphragm.areas for piece in pieces.get(name, [name])]
    for case in model.load_cases.values():
        loads, case.loads = case.loads, []
        for load in loads:
            if isinstance(load, AreaLoad) and load.area in pieces:
                case.loads += [replace(load, area=piece) for piece in pieces[load.area]]
            else:
                case.loads.append(load)
