"""The nodes of each diaphragm, and the constraint of a rigid one."""

from typing import NamedTuple

import numpy as np
import shapely

from bridge.analysis.constraints import IN_PLANE, Constraints
from bridge.analysis.nodes import Nodes
from bridge.loads.floors import hands_on
from bridge.loads.masses import StoryMass
from bridge.model import Diaphragm, Finding, Model
from bridge.model.errors import some
from bridge.model.geometry import AT_LEVEL, JOINED, Array, Index, Mask, area_points

PLAN_DOFS = (0, 1, 5)
HAIR = 0.001  # metres; a node this near the level of its rigid diaphragm is moved onto it


class Floor(NamedTuple):
    """`leader` is the added node that a rigid diaphragm's nodes follow."""

    story: str
    nodes: Index
    leader: int | None


def rigid_decks(model: Model, diaphragm: Diaphragm) -> list[str]:
    """The level membrane slabs that a rigid diaphragm lists, or holds by every corner."""
    joints, listed = set(diaphragm.nodes), set(diaphragm.areas)
    return [
        name
        for name, area in (model.areas.items() if diaphragm.rigid else ())
        if (name in listed or joints.issuperset(area.nodes)) and area.section and hands_on(model, area)
        if np.ptp(area_points(model, area)[:, 2]) < AT_LEVEL
    ]


def level_floors(model: Model, nodes: Nodes) -> bool:
    """Bring the nodes of each rigid diaphragm that are a hair off its level onto it. Returns whether any moved."""
    heights = nodes.xyz[:, 2].copy()
    for diaphragm in model.diaphragms.values():
        if diaphragm.rigid and len(own := _nodes_of(model, diaphragm, nodes)):
            level = _commonest(heights[own])
            nodes.xyz[own[abs(heights[own] - level) < HAIR], 2] = level
    return bool(abs(heights - nodes.xyz[:, 2]).max(initial=0) > IN_PLANE)


def build_floors(model: Model, constraints: Constraints, used: Mask, findings: list[Finding]) -> dict[str, Floor]:
    nodes, floors, sloping = constraints.nodes, {}, []
    xyz = nodes.xyz
    for name, diaphragm in model.diaphragms.items():
        own = _nodes_of(model, diaphragm, nodes)
        own = np.intersect1d(own, np.flatnonzero(used), assume_unique=True)
        if not len(own):
            continue
        leader = None
        if diaphragm.rigid:
            heights = xyz[own, 2]
            leader = constraints.anchor((*xyz[own, :2].mean(axis=0), _commonest(heights)), PLAN_DOFS)
            constraints.add(leader, own, PLAN_DOFS, True)
            sloping += [name] * bool(np.ptp(heights) > AT_LEVEL)
        floors[name] = Floor(diaphragm.story, own, leader)
    if sloping:
        message = (
            f"The joints of rigid diaphragm {some(sloping)} are not at one level, so it takes overturning moment "
            "that no support sees."
        )
        findings.append(Finding("suspect", "diaphragm_not_level", message, tuple(sloping)))
    return floors


def floor_of(floors: dict[str, Floor], nodes: Nodes, part: StoryMass) -> Floor | None:
    """The diaphragm of a story's part; or, in a story that has none, its joints."""
    if part.diaphragm or not part.joints or any(floor.story == part.story for floor in floors.values()):
        return floors.get(part.diaphragm)
    return Floor(part.story, nodes.rows(part.joints), None)


def plan_motion(nodes: Nodes, floor: Floor, centre: Array, moves: Array) -> Array:
    """[(ux, uy, rz), case] at a plan point: the rigid motion that best fits `moves` [node, 6, case]."""
    if floor.leader is not None:
        origin, (ux, uy, rz) = nodes.xyz[floor.leader, :2], moves[floor.leader, list(PLAN_DOFS)]
    else:
        plan, own = nodes.xyz[floor.nodes, :2], moves[floor.nodes]
        origin, (ux, uy, rz) = plan.mean(axis=0), own[:, list(PLAN_DOFS)].mean(axis=0)
        x, y = (plan - origin).T
        if (polar := x @ x + y @ y) > JOINED**2:
            rz = (x @ own[:, 1] - y @ own[:, 0]) / polar
    dx, dy = centre - origin
    return np.array([ux - rz * dy, uy + rz * dx, rz])


def _nodes_of(model: Model, diaphragm: Diaphragm, nodes: Nodes) -> Index:
    return np.union1d(nodes.rows(diaphragm.nodes), _in_areas(model, diaphragm, nodes.xyz))


def _commonest(heights: Array) -> float:
    values, counts = np.unique(heights, return_counts=True)
    return float(values[counts.argmax()])


def _in_areas(model: Model, diaphragm: Diaphragm, xyz: Array) -> Index:
    outlines = [area_points(model, model.areas[name]) for name in {*diaphragm.areas, *rigid_decks(model, diaphragm)}]
    if not outlines:
        return np.zeros(0, np.intp)
    bands = np.array([(outline[:, 2].min() - JOINED, outline[:, 2].max() + JOINED) for outline in outlines])
    near = np.flatnonzero((xyz[:, 2] > bands.min()) & (xyz[:, 2] < bands.max()))
    plans = shapely.STRtree([shapely.Polygon(outline[:, :2]) for outline in outlines])
    point, plan = plans.query(shapely.points(xyz[near, :2]), "dwithin", JOINED)
    z = xyz[near[point], 2]
    return near[point[(z > bands[plan, 0]) & (z < bands[plan, 1])]]
