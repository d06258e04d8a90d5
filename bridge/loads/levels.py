"""Which story and diaphragm each joint belongs to."""

from bisect import bisect
from collections import defaultdict

import numpy as np
import shapely

from bridge.loads.lumping import held_joints
from bridge.model import Diaphragm, Model, Story
from bridge.model.geometry import AT_LEVEL, area_points

Part = tuple[str, str]  # a story, and one of its diaphragms or '' for the rest of it


class Levels:
    """`joints` lists those of each part, from the base upward: a diaphragm's own, or those at the level."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.stories = model.levels()
        self.elevations = [story.elevation for story in self.stories]
        self.part_of: dict[str, Part] = {}
        self._assign(held_joints(model))
        self.joints: dict[Part, list[str]] = defaultdict(list)
        order = {story.name: number for number, story in enumerate(self.stories)}
        for joint, part in sorted(self.part_of.items(), key=lambda item: (order[item[1][0]], item[1][1])):
            self.joints[part].append(joint)
        self._plans: dict[str, tuple[list[str], shapely.STRtree]] = {}

    def shares(self, z: float) -> list[tuple[int, float]]:
        """The level nearest to a height, by its index in `stories`; two levels share a height midway between them."""
        above = min(bisect(self.elevations, z), len(self.elevations) - 1)
        below = max(above - 1, 0)
        past_middle = z - (self.elevations[above] + self.elevations[below]) / 2
        if abs(past_middle) < 1e-6:
            return [(below, 0.5), (above, 0.5)]
        return [(above if past_middle > 0 else below, 1.0)]

    def story_at(self, z: float) -> Story:
        """The level nearest to a height; the upper one, midway between two."""
        return self.stories[self.shares(z)[-1][0]]

    def nearest_joint(self, story: str, x: float, y: float) -> str | None:
        if story not in self._plans:
            names = [joint for part, joints in self.joints.items() if part[0] == story for joint in joints]
            plan = np.array([self.model.nodes[name].xyz[:2] for name in names]).reshape(-1, 2)
            self._plans[story] = names, shapely.STRtree(shapely.points(plan))
        names, tree = self._plans[story]
        return names[tree.nearest(shapely.Point(x, y))] if names else None

    def _assign(self, held: list[str]) -> None:
        points = np.array([self.model.nodes[name].xyz for name in held]).reshape(-1, 3)
        is_held = set(held)
        for diaphragm in self.model.diaphragms.values():
            joints = [*diaphragm.nodes, *(held[index] for index in self._within(diaphragm, points))]
            for joint in [joint for joint in joints if joint in is_held] or joints:
                self.part_of.setdefault(joint, (diaphragm.story, diaphragm.name))
        with_diaphragm = {story for story, _ in self.part_of.values()}
        nearest = np.array([self.shares(z)[0][0] for z in points[:, 2].tolist()])
        for number, story in enumerate(self.stories):
            own = np.flatnonzero(nearest == number)
            gaps = abs(points[own, 2] - story.elevation)
            least = 0.0 if story.name in with_diaphragm or not len(own) else gaps.min()
            for index in own[gaps < least + AT_LEVEL]:
                self.part_of.setdefault(held[index], (story.name, ""))

    def _within(self, diaphragm: Diaphragm, points: np.ndarray) -> list[int]:
        outlines = [area_points(self.model, self.model.areas[name]) for name in diaphragm.areas]
        if not outlines:
            return []
        heights = np.array([(outline[:, 2].min() - AT_LEVEL, outline[:, 2].max() + AT_LEVEL) for outline in outlines])
        near = np.flatnonzero((points[:, 2] > heights.min()) & (points[:, 2] < heights.max()))
        plans = shapely.STRtree([shapely.Polygon(outline[:, :2]) for outline in outlines])
        spot, plan = plans.query(shapely.points(points[near, :2]), "dwithin", AT_LEVEL / 4)
        z = points[near[spot], 2]
        return np.unique(near[spot[(z > heights[plan, 0]) & (z < heights[plan, 1])]]).tolist()
