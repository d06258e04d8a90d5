"""The OpenSees elements of the mesh, and their stiffness as OpenSees itself gives it.

ASDShellQ4 and ASDShellT3 bend exactly in their plane and are thick plates. ShellDKGQ and ShellDKGT are thin plates, but
have movements in their plane that take no energy. So a thin shell is one of each, on the same nodes.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from bridge.analysis.arrays import Matrix, freedoms, matrix
from bridge.analysis.commands import START
from bridge.analysis.shell_sections import Plate, plate_of, section_commands
from bridge.analysis.solver import Command, Solver
from bridge.analysis.structure import Structure
from bridge.model.errors import some
from bridge.model.geometry import Array, Index

WARPED = 1e-7  # metres out of plane
WARPED_BENDING = 1e-4  # a membrane that is not flat would be a mechanism with no bending stiffness at all
_AT_ONCE = 5000  # cells assembled together, which bounds the memory
_ELEMENTS = {"thick": ("ASDShellQ4", "ASDShellT3"), "thin": ("ShellDKGQ", "ShellDKGT")}
_STIFFNESS_ONLY: list[Command] = [
    *(("system", "FullGeneral"), ("numberer", "Plain"), ("constraints", "Plain"), ("algorithm", "Linear")),
    *(("integrator", "LoadControl", 0.0), ("analysis", "Static")),
]

Layers = tuple[tuple[str, Plate], ...]


class Shells:
    """`k[kind[cell]]` is a cell's 24 x 24 stiffness in global axes. `area_of` names the area of each element's tag."""

    def __init__(self, structure: Structure, solver: Solver) -> None:
        self.mesh = mesh = structure.mesh
        self.commands: list[Command] = []
        self.area_of: dict[int, str] = {}
        self._sections: dict[Plate, int] = {}
        _report_uneven_shear(structure)
        points = structure.nodes.xyz[mesh.corners]
        shapes = (points - points[:, :1]).round(10) + 0.0
        layers, axes = list(_layers(structure)), (mesh.axes[:, 0].round(14) + 0.0).tolist()
        kinds: dict[tuple[Any, ...], int] = {}
        self.kind = np.zeros(len(mesh), np.intp)
        models: list[list[Command]] = []
        for cell, (area, corners) in enumerate(zip(mesh.area.tolist(), (mesh.corners + 1).tolist(), strict=True)):
            corners = list(dict.fromkeys(corners))
            for element in self._elements(layers[area], len(self.area_of) + structure.first_shell, corners, axes[area]):
                self.area_of[element[2]] = mesh.areas[area].name
                self.commands.append(element)
            self.kind[cell] = kinds.setdefault((layers[area], *axes[area], shapes[cell].tobytes()), len(kinds))
            if len(models) < len(kinds):
                models.append(self._alone(layers[area], shapes[cell, : len(corners)], axes[area]))
        self.commands[:0] = [line for plate, tag in self._sections.items() for line in section_commands(plate, tag)]
        self.k = np.zeros((len(models), 24, 24))
        entries = solver.stiffness(models) if models else np.zeros(0)
        start = 0
        for kind, triangle in enumerate(mesh.is_triangle[np.unique(self.kind, return_index=True)[1]]):
            size = 18 if triangle else 24
            self.k[kind, :size, :size] = entries[start : start + size**2].reshape(size, size)
            start += size**2

    def stiffness(self, count: int, evened: bool = False) -> Matrix:
        k = self.k / np.einsum("nii->ni", self.k).max(axis=1, initial=0)[:, None, None] if evened else self.k
        total = Matrix((6 * count, 6 * count))
        for start in range(0, len(self.kind), _AT_ONCE):
            cells = slice(start, start + _AT_ONCE)
            rows = freedoms(self.mesh.corners[cells]).reshape(-1, 24)
            total += matrix(rows[:, :, None], rows[:, None, :], k[self.kind[cells]], total.shape)
        return total

    def forces(self, cells: Index, moves: Array) -> Array:
        """[cell, corner, 6, case]: what the nodes put on some cells."""
        rows = freedoms(self.mesh.corners[cells]).reshape(-1, 24)
        return (self.k[self.kind[cells]] @ moves[rows]).reshape(len(cells), 4, 6, moves.shape[1])

    def _elements(self, layers: Layers, first: int, corners: list[int], axis: list[float]) -> Iterator[Command]:
        for tag, (family, plate) in enumerate(layers, first):
            section = self._sections.setdefault(plate, len(self._sections) + 1)
            local = ("-local", *axis) if family == "thick" else ()
            yield ("element", _ELEMENTS[family][len(corners) == 3], tag, *corners, section, *local)

    def _alone(self, layers: Layers, points: Array, axis: list[float]) -> list[Command]:
        return [
            *START,
            *(("node", tag, *point) for tag, point in enumerate(points.tolist(), 1)),
            *(line for _, plate in layers for line in section_commands(plate, self._sections[plate])),
            *self._elements(layers, 1, list(range(1, len(points) + 1)), axis),
            *_STIFFNESS_ONLY,
        ]


def _report_uneven_shear(structure: Structure) -> None:
    areas = zip(structure.mesh.areas, structure.mesh.sections, strict=True)
    if names := [a.name for a, own in areas if own.behaviour == "thick_shell" and a.modifiers.v13 != a.modifiers.v23]:
        message = f"The two transverse shear modifiers of {some(names)} are replaced by their geometric mean."
        structure.note("approximated", "uneven_shear_modifiers", message, names)


def _layers(structure: Structure) -> Iterator[Layers]:
    """The one or two elements that make each cell of each area."""
    mesh, xyz = structure.mesh, structure.nodes.xyz
    leader = np.full(len(xyz), -1)
    for floor in structure.floors.values():
        leader[floor.nodes] = -1 if floor.leader is None else floor.leader
    for number, (area, section) in enumerate(zip(mesh.areas, mesh.sections, strict=True)):
        plate = plate_of(section, structure.model.materials[section.material], area.modifiers)
        own = mesh.corners[mesh.elements_of(area.name)].ravel()
        if not len(own):
            yield ()
        elif section.behaviour == "membrane":
            warped = np.ptp(xyz[own] @ mesh.axes[number, 2]) > WARPED
            slight = plate._replace(bending=(WARPED_BENDING,) * 3, shear=WARPED_BENDING)
            yield (("thick", slight if warped else plate.only_membrane()),)
        elif section.behaviour == "thick_shell" or not plate.bends_evenly:
            yield (("thick", plate),)
        elif leader[own].min() == leader[own].max() >= 0 and np.ptp(xyz[own, 2]) < WARPED:
            yield (("thin", plate.only_bending()),)
        else:
            yield (("thick", plate.only_membrane()), ("thin", plate.only_bending()))
