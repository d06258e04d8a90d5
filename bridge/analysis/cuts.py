"""The forces that cross the top and the bottom of each story, and of each pier."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from bridge.analysis.arrays import Matrix, freedoms, matrix, rigid_motion
from bridge.analysis.states import States
from bridge.analysis.structure import Structure
from bridge.model.errors import some
from bridge.model.geometry import AT_LEVEL, Array, Index, area_points, elevations
from bridge.results.cuts import pier_direction, piers_by_story


def story_forces(states: States) -> Array:
    """[(story, top or bottom), 6, case]: what holds up everything above a cut just inside the story."""
    model = states.statics.structure.model
    levels = elevations(model)
    cuts = np.column_stack([levels[:-1] + AT_LEVEL, levels[1:] - AT_LEVEL]).ravel()
    cuts = np.maximum.accumulate(cuts)
    bands = np.zeros((6 * (len(cuts) + 1), states.width))
    for height, points, forces in _outer_forces(states):
        bands += _about_origin(np.searchsorted(cuts, height), points, len(cuts) + 1) @ forces
    above = np.cumsum(bands.reshape(-1, 6, states.width)[:0:-1], axis=0)[::-1]
    z = np.column_stack([levels[:-1], levels[1:]]).reshape(-1, 1)
    fx, fy, fz, mx, my, mz = -above.transpose(1, 0, 2)
    rising = np.stack([fz, fx, fy, mz, mx + z * fy, my - z * fx], axis=1)
    return rising[np.arange(len(cuts)) ^ 1]


def _outer_forces(states: States) -> Iterator[tuple[Array, Array, Array]]:
    """The height that places each force above or below a cut, its point, and the forces [6 x point, case]."""
    system, width = states.statics.system, states.width
    xyz, bars, mesh, strings = system.structure.nodes.xyz, system.bars, system.structure.mesh, system.strings
    yield xyz[:, 2], xyz, states.loads.joints + states.restraints.reshape(-1, width)
    ends = xyz[bars.nodes] + bars.arms
    carried = bars.axes.transpose(0, 2, 1)[:, None] @ states.carried.reshape(-1, 4, 3, width)
    yield np.repeat(xyz[bars.nodes, 2].mean(axis=1), 2), ends.reshape(-1, 3), carried.reshape(-1, width)
    forces = np.zeros((len(mesh), 6, width))
    size = mesh.shares.sum(axis=1)
    forces[:, :3] = states.loads.pressures.reshape(-1, 3, width)[mesh.area] * size[:, None, None]
    centres = np.einsum("nc,nca->na", mesh.shares, xyz[mesh.corners]) / size[:, None]
    yield centres[:, 2], centres, forces.reshape(-1, width)
    local = states.string_forces.reshape(-1, 2, 3, width)
    pulls = (strings.axes.transpose(0, 2, 1)[:, None] @ local).reshape(-1, width)
    for end, sign in enumerate((1, -1)):
        yield xyz[strings.nodes, 2].mean(axis=1), xyz[strings.nodes[:, end]], sign * pulls


def _about_origin(group: Index, points: Array, groups: int) -> Matrix:
    """Sums forces at points into one resultant for each group."""
    columns = freedoms(np.arange(len(points)))[:, :, None]
    return matrix(freedoms(group)[:, None, :], columns, rigid_motion(points), (6 * groups, 6 * len(points)))


class Piers:
    """The shells of each pier in each story, cut along their highest and their lowest nodes."""

    def __init__(self, structure: Structure) -> None:
        model, mesh, xyz = structure.model, structure.mesh, structure.nodes.xyz
        heights, tops = model.story_heights(), {story.name: story.elevation for story in model.stories}
        middle = xyz[mesh.corners, 2].mean(axis=1)
        rows, self._cuts = [], []
        for (story, pier), walls in piers_by_story(model).items():
            own = np.concatenate([mesh.elements_of(wall.name) for wall in walls])
            if not len(own):
                continue
            inside = (middle[own] <= tops[story]) & (middle[own] > tops[story] - heights[story])
            own = own[inside] if inside.any() else own
            along, z = pier_direction(model, walls), xyz[mesh.corners[own], 2]
            axes = np.array([(0.0, 0.0, 1.0), (*along, 0.0), (-along[1], along[0], 0.0)])
            sizes = [_length(area_points(model, w)) * model.area_sections[w.section or ""].thickness for w in walls]
            centre = np.average([_middle(area_points(model, wall)) for wall in walls], axis=0, weights=sizes)
            for location, level, sign in (("top", z.max(), 1), ("bottom", z.min(), -1)):
                on_cut = abs(z - level) < AT_LEVEL
                cut = on_cut.any(axis=1)
                arms = xyz[mesh.corners[own[cut]]] - (*centre, level)
                turn = np.kron(np.diag([sign, sign]), axes) * np.array([1, 1, 1, 1, -1, 1])[:, None]
                self._cuts.append((own[cut], rigid_motion(arms) @ turn.T * on_cut[cut][:, :, None, None]))
                rows.append((story, pier, location))
        self.keys = pd.DataFrame(rows, columns=["story", "pier", "location"])
        if framed := [member.name for member in model.members.values() if member.pier]:
            message = f"Pier forces are the walls' alone, without the members labelled as piers: {some(framed)}."
            structure.note("omitted", "pier_members", message, framed)

    def forces(self, states: States) -> Array:
        shells, mesh = states.statics.system.shells, states.statics.structure.mesh
        pressures, found = states.loads.pressures.reshape(-1, 3, states.width), []
        for elements, weights in self._cuts:
            forces = shells.forces(elements, states.moves)
            forces[:, :, :3] -= mesh.shares[elements, :, None, None] * pressures[mesh.area[elements], None]
            found.append(np.einsum("ncfa,ncfk->ak", weights, forces))
        return np.array(found)


def _length(outline: Array) -> float:
    return float(np.hypot(*np.ptp(outline[:, :2], axis=0)))


def _middle(outline: Array) -> Array:
    return (outline[:, :2].min(axis=0) + outline[:, :2].max(axis=0)) / 2
