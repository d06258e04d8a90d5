"""A model as nodes, elements, supports and constraints."""

from dataclasses import dataclass, field

import numpy as np

from bridge.analysis.arrays import Matrix
from bridge.analysis.constraints import Constraints
from bridge.analysis.diaphragms import Floor, build_floors, level_floors
from bridge.analysis.elements import Bars, Springs, joined
from bridge.analysis.embedding import embedded_beams
from bridge.analysis.frames import Frames, build_frames
from bridge.analysis.mesh import Mesh, build_mesh, built_nodes
from bridge.analysis.nodes import Nodes, loaded_joints, tied_joints
from bridge.analysis.splitting import Lines, add_crossings, split
from bridge.analysis.supports import gather_supports, lines_off_the_mesh
from bridge.model import DOFS, Finding, InputError, Model, UnstableError
from bridge.model.errors import some
from bridge.model.findings import FindingKind
from bridge.model.geometry import Index, Mask

LINK_FACTOR = 1e4  # a stiff link, over the stiffness of a typical stiff element
STIFFEST_LINK = 1e14  # N/m; any stiffer would only cost digits


@dataclass
class Structure:
    """The masks are [node, 6].

    supported   held by a support. `fixed` adds the freedoms that the model or an added node does not have.
    spread      every freedom from those that follow no other.
    links, ties the stiff bars and springs that stand for constraints which OpenSees cannot take exactly.
    incomplete  what the model has and the structure lacks, which taints every result.
    """

    model: Model
    nodes: Nodes
    frames: Frames
    mesh: Mesh
    floors: dict[str, Floor]
    constraints: Constraints
    links: Bars
    ties: Springs
    ground: Springs
    used: Mask
    supported: Mask
    fixed: Mask
    follows: Mask
    spread: Matrix
    findings: list[Finding]
    incomplete: list[str] = field(default_factory=list)

    @property
    def free(self) -> Mask:
        return self.used[:, None] & ~self.fixed & ~self.follows

    @property
    def shown(self) -> Index:
        """The nodes that have results: all that are used, but for those added to lead a constraint."""
        return np.setdiff1d(np.flatnonzero(self.used), list(self.constraints.anchors))

    @property
    def shown_joints(self) -> Index:
        """Those of them that the model names."""
        return np.flatnonzero(self.used[: len(self.nodes.joints)])

    @property
    def supports(self) -> Index:
        """The nodes that have reactions."""
        return np.union1d(np.flatnonzero(self.supported.any(axis=1)), self.ground.nodes[:, 1])

    @property
    def first_shell(self) -> int:
        """The tag of the first shell element; bars and links come before."""
        return len(self.frames.bars) + len(self.links) + 1

    def reduced(self, matrix: Matrix) -> Matrix:
        """A stiffness or mass matrix, with that of each follower passed to its leader."""
        return (self.spread.T @ matrix @ self.spread).tocsr() if self.constraints.exact else matrix

    def note(self, kind: FindingKind, code: str, message: str, objects: list[str] | None = None) -> None:
        self.findings.append(Finding(kind, code, message, tuple(objects or ())))


def build_structure(model: Model) -> Structure:
    findings: list[Finding] = []
    if not model.members and not any(area.section for area in model.areas.values()):
        raise InputError("it has no member, wall or slab to analyse", file=model.file)
    nodes = Nodes(model)
    lines = Lines(model, nodes)
    add_crossings(nodes, lines)
    built = built_nodes(model, nodes, lines)
    mesh = build_mesh(model, nodes, lines, built, findings)
    if level_floors(model, nodes):
        lines = Lines(model, nodes)
    frames = build_frames(model, nodes, lines, split(nodes, lines, built))
    supported, ground = gather_supports(model, nodes, mesh)
    used = np.zeros(len(nodes), bool)
    for rows in (frames.bars.nodes, mesh.corners, nodes.rows([*tied_joints(model), *_floor_points(model)])):
        used[rows] = True
    active = np.array([dof in model.assumptions.active_dofs for dof in DOFS])
    if not (supported[used].any() or used[ground.nodes[:, 1]].any()):
        cure = "Add supports under its columns and walls, and check that they are on the joints of members."
        raise UnstableError("the structure is unstable: nothing supports it", file=model.file, cure=cure)
    used |= supported.any(axis=1)
    used[ground.nodes[:, 1]] = True
    constraints = Constraints(nodes, supported, active)
    floors = build_floors(model, constraints, used, findings)
    for tie in model.ties.values():
        if dofs := tuple(sorted({DOFS.index(dof) for dof in tie.dofs})):
            constraints.add(nodes.row[tie.control], nodes.rows(tie.nodes), dofs, tie.rule == "rigid")
    links, ties = constraints.links(min(LINK_FACTOR * _typical_stiffness(model, frames.bars, mesh), STIFFEST_LINK))
    links = joined(links, embedded_beams(model, nodes, frames, mesh))
    spread, follows = constraints.transformation()
    added = len(nodes) - len(used)
    used, supported = np.append(used, np.ones(added, bool)), np.vstack([supported, np.zeros((added, 6), bool)])
    fixed = supported | ~active
    for node, dofs in constraints.anchors.items():
        fixed[node] |= ~np.isin(np.arange(6), dofs)
    parts = (links, ties, ground, used, supported, fixed & ~follows, follows, spread, findings)
    structure = Structure(model, nodes, frames, mesh, floors, constraints, *parts)
    _report_supports(structure)
    return structure


def _report_supports(structure: Structure) -> None:
    model = structure.model
    if names := [name for name, area in model.areas.items() if area.subgrade and not area.section]:
        message = f"The springs under {some(names)} are left out: only an area with a section can rest on them."
        structure.incomplete.append(message)
        structure.note("omitted", "area_springs", message, names)
    if names := lines_off_the_mesh(model, structure.nodes, structure.mesh):
        message = f"The supports along {some(names)} act only at joints. Add joints along them for a finer bed."
        structure.note("approximated", "supports_at_joints", message, names)


def _floor_points(model: Model) -> list[str]:
    """A mass or a load on a rigid diaphragm moves with it, though no element reaches its joint."""
    floors = (diaphragm for diaphragm in model.diaphragms.values() if diaphragm.rigid)
    loaded = loaded_joints(model)
    return [name for floor in floors for name in floor.nodes if name in loaded]


def _typical_stiffness(model: Model, bars: Bars, mesh: Mesh) -> float:
    plates = [model.materials[section.material].e * section.thickness for section in mesh.sections]
    stiff = np.concatenate([np.einsum("nii->ni", bars.k).max(axis=1, initial=0), plates])
    return float(np.quantile(stiff, 0.9)) if stiff.any() else 1e9
