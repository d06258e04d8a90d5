"""Walls and slabs as quadrilaterals and triangles that fit each other and the frames."""

from collections.abc import Iterable
from functools import cached_property

import numpy as np

from bridge.analysis.arrays import points_on_lines
from bridge.analysis.diaphragms import rigid_decks
from bridge.analysis.nodes import Nodes, loaded_joints, tied_joints
from bridge.analysis.patches import COARSE, Patch
from bridge.analysis.splitting import Lines
from bridge.files import limits
from bridge.loads.floors import WallStrip
from bridge.loads.floors.framing import IN_PLANE
from bridge.model import Area, Finding, Model
from bridge.model.errors import some
from bridge.model.geometry import GAUSS, JOINED, Array, Index, Mask, area_axes, area_points, elevations, polygon_normal

# With no mesh size given it is FINE. It is less, to cut a typical area into DIVISIONS across, as far as about
# FEW_CELLS in all allow; and more, up to COARSE, where it would make more than MANY_CELLS.
FINE = 0.5
DIVISIONS = 14
FEW_CELLS = 900
MANY_CELLS = 3000


class Mesh:
    """`corners` [cell, 4] run anticlockwise about axis 3 of the cell's `area`; a triangle repeats its last corner.

    `shares` [cell, 4] are the square metres that each corner stands for. Cells are in the order of their areas.
    """

    def __init__(self, model: Model, nodes: Nodes, areas: list[Area], cells: list[Index]) -> None:
        self.areas = areas
        self.number = {area.name: number for number, area in enumerate(areas)}
        self.sections = [model.area_sections[area.section or ""] for area in areas]
        self.axes = np.array([area_axes(model, area) for area in areas]).reshape(-1, 3, 3)
        self.area = np.repeat(np.arange(len(areas)), np.array([len(own) for own in cells], np.intp))
        self.corners = np.concatenate([np.zeros((0, 4), np.intp), *cells])
        self.shares = _shares(nodes.xyz[self.corners], self.is_triangle)

    def __len__(self) -> int:
        return len(self.area)

    @cached_property
    def is_triangle(self) -> Mask:
        return self.corners[:, 2] == self.corners[:, 3]

    def elements_of(self, name: str) -> Index:
        number = self.number.get(name, -1)
        return np.arange(*np.searchsorted(self.area, [number, number + 1]))

    def shares_of(self, number: int) -> tuple[Index, Array]:
        """An area's nodes, and the square metres that each stands for."""
        own = self.elements_of(self.areas[number].name)
        nodes, which = np.unique(self.corners[own].ravel(), return_inverse=True)
        return nodes, np.bincount(which, self.shares[own].ravel()).astype(float)

    def along(self, nodes: Nodes, strip: WallStrip) -> list[tuple[int, float]]:
        """A strip's area shared among the wall's nodes on its line; nothing if the line has too few."""
        own = np.unique(self.corners[self.elements_of(strip.wall)])
        run, arms = np.subtract(strip.end, strip.start), nodes.xyz[own] - strip.start
        at = arms @ run / (run @ run)
        on_line = np.flatnonzero(np.linalg.norm(arms - at[:, None] * run, axis=1) < 1.5 * IN_PLANE)
        at, first = np.unique(at[on_line].round(9), return_index=True)
        if len(at) < 2:
            return []
        stops = np.unique(np.clip([0.0, *at, 1.0], 0, 1))
        points = (stops[:-1, None] + np.diff(stops)[:, None] * GAUSS).ravel()
        amounts = np.repeat(np.diff(stops), 2) / 2 * (strip.w1 + (strip.w2 - strip.w1) * points) * np.linalg.norm(run)
        place = np.interp(points, at, np.arange(len(at)))
        before = np.minimum(place.astype(np.intp), len(at) - 2)
        shares = np.bincount(before, amounts * (1 - place + before), len(at))
        shares += np.bincount(before + 1, amounts * (place - before), len(at))
        return list(zip(own[on_line[first]].tolist(), shares.tolist(), strict=True))


def mesh_model(model: Model, areas: Iterable[str] | None = None) -> tuple[Nodes, Mesh]:
    """The mesh alone, for writers: of the named areas, or else of those that a run would mesh."""
    nodes = Nodes(model)
    lines = Lines(model, nodes)
    return nodes, build_mesh(model, nodes, lines, built_nodes(model, nodes, lines), [], areas)


def built_nodes(model: Model, nodes: Nodes, lines: Lines) -> Mask:
    """The nodes that a member, a shell, a support or a tie is attached to."""
    built = np.arange(len(nodes)) >= len(nodes.joints)
    built[lines.joints] = True
    corners = (name for area in model.areas.values() if area.section for name in area.nodes)
    built[nodes.rows([*corners, *model.supports, *tied_joints(model)])] = True
    return built


def build_mesh(
    model: Model, nodes: Nodes, lines: Lines, built: Mask, findings: list[Finding], names: Iterable[str] | None = None
) -> Mesh:
    areas = _with_stiffness(model) if names is None else [model.areas[name] for name in names]
    if not areas:
        return Mesh(model, nodes, [], [])
    cells = {area.name: corners for area in areas if (corners := _as_one_cell(model, nodes, area)) is not None}
    size = model.assumptions.mesh_size or default_size(model, [area for area in areas if area.name not in cells])
    joinable, first_added = _joinable(model, nodes, built), len(nodes)
    patches = [Patch(model, a, nodes, joinable, a.mesh_size or size) for a in areas if a.name not in cells]
    count = sum(patch.region.area / patch.size**2 + patch.region.length / patch.size for patch in patches)
    limits.within(count, limits.GENERATED_OBJECTS, "the number of shells at this mesh size", model.file)
    patches.sort(key=lambda patch: (patch.area.role != "wall", patch.size))
    _lay_lines(model, nodes, lines, patches)
    if patches:
        message = f"Walls and slabs are meshed at about {size:.3g} m. Set analysis.mesh_size to try another size."
        findings += [Finding("assumed", "mesh_size", message)] * (not model.assumptions.mesh_size)
    for area in _touched(model, nodes, [area for area in areas if area.name in cells], first_added):
        patches.append(Patch(model, area, nodes, joinable, size))
    cells |= {patch.area.name: patch.fill() for patch in patches}
    mesh = Mesh(model, nodes, areas, [cells[area.name] for area in areas])
    _fit_shares(mesh, patches, findings)
    return mesh


def _with_stiffness(model: Model) -> list[Area]:
    """A level membrane in a rigid diaphragm cannot strain, so it needs no elements."""
    rigid = {name for own in model.diaphragms.values() for name in rigid_decks(model, own)}
    return [area for area in model.areas.values() if area.section and (area.subgrade or area.name not in rigid)]


def _as_one_cell(model: Model, nodes: Nodes, area: Area) -> Index | None:
    corners = nodes.rows(dict.fromkeys(area.nodes))
    if area.meshed or area.openings or len(corners) > 4:
        return None
    points = nodes.xyz[corners]
    sides = np.roll(points, -1, axis=0) - points
    normal = polygon_normal(points)
    turns = np.cross(sides, np.roll(sides, -1, axis=0)) @ normal / (normal @ normal)
    if turns.min() > 1e-3:
        return corners[None, [0, 1, 2, -1]]
    return np.roll(corners, -turns.argmin() - 1)[[[0, 1, 2, 2], [0, 2, 3, 3]]]


def default_size(model: Model, areas: list[Area]) -> float:
    outlines = [area_points(model, area) for area in areas]
    if not outlines:
        return COARSE
    sizes = np.array([np.linalg.norm(polygon_normal(outline)) for outline in outlines])
    longest = np.array([np.linalg.norm(own - np.roll(own, 1, axis=0), axis=1).max() for own in outlines])
    across = np.minimum(sizes / longest, np.sqrt(sizes))
    wanted = max(np.median(across) / DIVISIONS, np.sqrt(sizes.sum() / FEW_CELLS))
    return float(min(max(min(wanted, FINE), np.sqrt(sizes.sum() / MANY_CELLS)), COARSE))


def _joinable(model: Model, nodes: Nodes, built: Mask) -> Mask:
    joinable = built.copy()
    joinable[nodes.rows(loaded_joints(model))] = joinable[nodes.ends(model.line_supports)] = True
    return joinable


def _lay_lines(model: Model, nodes: Nodes, lines: Lines, patches: list[Patch]) -> None:
    joining = (lines.joins != "ends") & ~lines.truss & ~lines.one_way
    members = nodes.xyz[np.vstack([lines.joints[joining], nodes.ends(model.line_supports)])]
    low, high = members.min(axis=1), members.max(axis=1)
    lows, highs = np.array([patch.low for patch in patches]), np.array([patch.high for patch in patches])
    levels = elevations(model)
    for patch in patches:
        near = np.flatnonzero(((lows < patch.high) & (highs > patch.low)).all(axis=1))
        neighbours = [patches[number] for number in near if patches[number] is not patch]
        patch.meet(members[((low < patch.high) & (high > patch.low)).all(axis=1)], neighbours, levels)
    first_soft = len(nodes)
    for patch in [*patches, *patches[-2::-1]]:  # the way back lets earlier areas follow later ones
        patch.divide_lines(first_soft)


def _touched(model: Model, nodes: Nodes, whole: list[Area], first_added: int) -> list[Area]:
    """The areas kept as one element on whose edges a neighbour's mesh has put nodes."""
    if not whole or first_added == len(nodes):
        return []
    outlines = [area_points(model, area) for area in whole]
    ends = np.concatenate([np.roll(outline, 1, axis=0) for outline in outlines])
    edges = points_on_lines(nodes.xyz[first_added:], np.concatenate(outlines), ends, JOINED)[0]
    owner = np.repeat(np.arange(len(whole)), [len(outline) for outline in outlines])
    return [whole[number] for number in np.unique(owner[edges])]


def _fit_shares(mesh: Mesh, patches: list[Patch], findings: list[Finding]) -> None:
    """Nodes may lie a little off an outline, but the loads on an area must add up exactly."""
    poor = []
    for patch in patches:
        own = mesh.elements_of(patch.area.name)
        covered = mesh.shares[own].sum()
        if abs(covered - patch.region.area) > 0.01 * patch.region.area + JOINED * patch.region.length:
            poor.append(patch.area.name)
        mesh.shares[own] *= patch.region.area / (covered or 1.0)
    if poor:
        message = f"The mesh does not follow the outline of {some(poor)}. Check for edges that cross or nearly touch."
        findings.append(Finding("suspect", "poor_mesh", message, tuple(poor)))


def _shares(points: Array, is_triangle: Mask) -> Array:
    """The integral of each corner's bilinear shape function."""
    sides = np.roll(points, -1, axis=1) - points
    corner_areas = np.linalg.norm(np.cross(np.roll(sides, 1, axis=1), sides), axis=2) / 2
    whole = corner_areas.sum(axis=1, keepdims=True) / 2
    return np.where(is_triangle[:, None], corner_areas[:, :1] * np.array([1, 1, 1, 0]) / 3, (corner_areas + whole) / 6)
