"""Plain member and joint loads in place of those that a format lacks. Nothing here changes the model."""

from collections import defaultdict
from collections.abc import Collection, Sequence

import numpy as np
from numpy.typing import ArrayLike

from bridge.loads import weights
from bridge.loads.floors import Paths, floor_paths
from bridge.loads.lumping import wall_shares
from bridge.loads.masses import StoryMass, merged, parts_of
from bridge.model import AreaLoad, InputError, LineLoad, Load, Model, NodeLoad, StoryLoad
from bridge.model.loading import XYZ


def areas_unloaded(model: Model, areas: Collection[str]) -> dict[str, list[Load]]:
    """Each case's own loads, with those on these areas replaced by line and joint loads."""
    paths = floor_paths(model, areas)

    def plain(load: Load) -> list[Load]:
        if isinstance(load, AreaLoad) and load.area in areas:
            return path_loads(model, paths[load.area], weights.pressure_vector(model, load))
        return [load]

    return {name: [new for load in case.loads for new in plain(load)] for name, case in model.load_cases.items()}


def path_loads(model: Model, paths: Paths, pressure: ArrayLike) -> list[Load]:
    """The loads for a global force per square metre. What lands on a wall goes to its corners."""
    force = np.asarray(pressure, dtype=float).tolist()
    loads: list[Load] = [
        LineLoad(member, axis, w1 * value, w2 * value, start, end)
        for member, start, end, w1, w2 in paths.strips
        for axis, value in zip(XYZ, force, strict=True)
        if abs(value) > 1e-12 * max(map(abs, force))
    ]
    joints = defaultdict(float, paths.joints)
    for joint, share in (found for strip in paths.walls for found in wall_shares(model, strip)):
        joints[joint] += share
    return [*loads, *(NodeLoad(joint, *(share * value for value in force)) for joint, share in joints.items())]


def story_node_loads(model: Model, load: StoryLoad, masses: Sequence[StoryMass]) -> list[NodeLoad]:
    """Joint forces in proportion to mass, with the same resultant and torque."""
    parts = parts_of(masses, load.story, load.diaphragm)
    if not parts or not (floor := merged(parts)).joints:
        raise InputError("it has a story load but no joint to take it", file=model.file, place=f"story {load.story}")
    joints = {name: mass for name, mass in floor.joints.items() if mass > 0} or dict.fromkeys(floor.joints, 1.0)
    shares = np.array(list(joints.values())) / sum(joints.values())
    points = np.array([model.nodes[name].xyz[:2] for name in joints])
    centre = shares @ points
    dx, dy = np.array(load.at or (floor.x, floor.y)) - centre
    torque = load.mz + dx * load.fy - dy * load.fx
    arms = points - centre
    polar = float(shares @ (arms**2).sum(axis=1))
    twist, moment = (torque / polar, 0.0) if polar > 1e-6 else (0.0, torque)
    forces = shares[:, None] * np.column_stack(
        [load.fx - twist * arms[:, 1], load.fy + twist * arms[:, 0], np.full(len(arms), moment)]
    )
    forces[abs(forces) < 1e-12 * abs(forces).max()] = 0.0
    return [NodeLoad(name, fx, fy, mz=mz) for name, (fx, fy, mz) in zip(joints, forces.tolist(), strict=True)]
