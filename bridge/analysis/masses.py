"""The mass at each node, from the mass source."""

import numpy as np
from scipy.spatial import cKDTree

from bridge.analysis.loading import Loader, Sheet
from bridge.analysis.states import Statics
from bridge.analysis.structure import Structure
from bridge.loads import weights
from bridge.model import DOFS, StoryLoad
from bridge.model.cases import own_factors
from bridge.model.geometry import AT_LEVEL, Array, Mask, elevations
from bridge.model.units import G

UP = np.array([0.0, 0.0, 1.0])
LATERAL, VERTICAL = [0, 1, 5], [2, 3, 4]


def node_masses(loader: Loader, statics: Statics) -> Array:
    """[node, 6]"""
    structure, source = statics.structure, loader.model.mass_source
    masses = np.zeros((len(structure.nodes), 6))
    masses[:, :3] = np.maximum(_gathered(loader, statics), 0)[:, None]
    for row, node in enumerate(loader.model.nodes.values() if source.added else ()):
        for dof, mass in node.mass.items():
            masses[row, DOFS.index(dof)] += max(mass, 0)
    masses[:, LATERAL] *= source.lateral
    masses[:, VERTICAL] *= source.vertical
    holds = statics.system.holds
    firm = structure.used.copy()
    firm[list(structure.constraints.anchors)] = False
    _move_strays(structure, masses, firm)
    if source.lump_at_stories and loader.model.stories:
        sideways = (holds.k[:, :3] * np.linalg.norm(holds.axes[:, :, :2], axis=2)).any(axis=1)
        firm[holds.nodes[sideways, 1]] = False
        _lump_at_stories(structure, masses, firm)
    return masses


def _gathered(loader: Loader, statics: Statics) -> Array:
    """Mass goes to the nodes as a load does, so it is gathered as an upward load of one newton to the kilogram."""
    model, source, mesh = loader.model, loader.model.mass_source, statics.structure.mesh
    factors = own_factors(model, source.cases)
    sheet = Sheet(loader, 1 + len(factors))
    members = model.members.values()
    if source.elements:
        sheet.add_uniform(0, loader.weighed_spans, np.array([weights.member_mass(model, m) for m in members]), UP)
    if source.added:
        whole = np.outer(sheet.lines.length, (0, 1))
        sheet.add_uniform(0, whole, np.array([member.added_mass for member in members]), UP)
    for name, area in model.areas.items():
        per_area = weights.area_mass(model, area) * source.elements + area.added_mass * source.added
        sheet.add_pressure(0, name, per_area * UP)
    for column, case in enumerate(factors, 1):
        loads = model.load_cases[case].loads
        sheet.add(
            column, (load for load in loads if not (isinstance(load, StoryLoad) or getattr(load, "moment", False)))
        )
    for number, column in zip(*np.nonzero(sheet.pressures.any(axis=1)), strict=True):
        if mesh.sections[number].behaviour == "membrane":
            sheet.add_at_corners(column, number, sheet.pressures[number, :, column])
            sheet.pressures[number, :, column] = 0.0
    if source.lump_at_stories:  # as in ETABS, and in `story_masses`
        sheet.move_to_ends(np.array([member.role == "beam" for member in members], bool))
    loads_as_mass = sheet.finish().combined(np.array([[1.0], *([-factor / G] for factor in factors.values())]))
    return statics.at_nodes(loads_as_mass)[1][2::6, 0]


def _move_strays(structure: Structure, masses: Array, firm: Mask) -> None:
    """Mass on a joint that has no element, such as the corner of a deck, goes to the nearest node that has."""
    strays, targets = np.flatnonzero(masses.any(axis=1) & ~firm), np.flatnonzero(firm)
    if len(strays):
        xyz, names = structure.nodes.xyz, structure.nodes.names(strays)
        np.add.at(masses, targets[cKDTree(xyz[targets]).query(xyz[strays])[1]], masses[strays])
        masses[strays] = 0.0
        message = f"The mass of {len(names)} joints that nothing is joined to is put on the nearest joints that move."
        structure.note("approximated", "stray_mass", message, names)


def _lump_at_stories(structure: Structure, masses: Array, firm: Mask) -> None:
    """Lateral mass between two levels goes to the nearer, as in ETABS; from midway, half goes to each.

    It stays where it is if that level has no joint.
    """
    model, xyz = structure.model, structure.nodes.xyz
    levels = elevations(model)
    gaps = abs(xyz[:, 2, None] - levels)
    on_level = (gaps < AT_LEVEL) & firm[:, None]
    for floor in structure.floors.values():
        on_level[floor.nodes, [level.name for level in model.levels()].index(floor.story)] = True
    nearest = (gaps < gaps.min(axis=1, keepdims=True) + 1e-6) & ~on_level.any(axis=1, keepdims=True)
    nearest &= on_level.any(axis=0)
    moving = masses[:, LATERAL] / np.maximum(nearest.sum(axis=1, keepdims=True), 1)
    masses[np.ix_(nearest.any(axis=1), LATERAL)] = 0.0
    for level in np.flatnonzero(nearest.any(axis=0)):
        rows, targets = np.flatnonzero(nearest[:, level]), np.flatnonzero(on_level[:, level])
        found = targets[cKDTree(xyz[targets, :2]).query(xyz[rows, :2])[1]]
        np.add.at(masses, (found[:, None], LATERAL), moving[rows])
