"""The forces of a load case, summed by story."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property

import numpy as np

from bridge.loads import weights
from bridge.loads.floors import Paths, hands_on
from bridge.loads.floors.carry import Carrier, corner_paths, net_area
from bridge.loads.levels import Levels
from bridge.loads.lumping import JointTotals, Stops, joints_along
from bridge.loads.masses import StoryMass, centre_of, story_masses
from bridge.model import AreaLoad, Load, Model, NodeLoad, SelfWeight, StoryLoad
from bridge.model.geometry import Array


class Resultants:
    def __init__(self, model: Model, levels: Levels | None = None) -> None:
        self.model, self.levels = model, levels or Levels(model)
        self._carrier = Carrier(model)
        self._paths: dict[str, Paths] = {}
        self._sizes: dict[str, float] = {}

    @cached_property
    def masses(self) -> list[StoryMass]:
        return story_masses(self.model)

    @cached_property
    def _stops(self) -> Stops:
        return joints_along(self.model)

    def by_story(self, loads: Iterable[tuple[Load, float]]) -> dict[str, Array]:
        """(fx, fy, fz, mz about the origin) at each level. Loads between levels go to the nearer."""
        totals: dict[str, Array] = defaultdict(lambda: np.zeros(4))
        others: list[tuple[Load, float]] = []
        for load, factor in loads:
            if isinstance(load, StoryLoad):
                x, y = load.at or centre_of(self.masses, load.story, load.diaphragm)
                totals[load.story] += factor * np.array((load.fx, load.fy, 0.0, load.mz + x * load.fy - y * load.fx))
            else:
                others.append((load, factor))
        for joint, (fx, fy, fz, mz) in self._gathered(others, rough=True).items() if others else ():
            node, part = self.model.nodes[joint], self.levels.part_of.get(joint)
            shares = (
                [(part[0], 1.0)] if part else [(self.levels.stories[n].name, s) for n, s in self.levels.shares(node.z)]
            )
            for story, share in shares:
                totals[story] += share * np.array((fx, fy, fz, mz + node.x * fy - node.y * fx))
        return totals

    def at_joints(self, loads: list[tuple[Load, float]]) -> dict[str, list[float]]:
        """(fx, fy, fz, mz) at each joint that the loads reach."""
        return self._gathered(loads, rough=False)

    def _gathered(self, loads: list[tuple[Load, float]], rough: bool) -> dict[str, list[float]]:
        """If `rough`, gravity on a level area goes to one corner: it has one story and no torque wherever it goes."""
        model = self.model
        axes = [JointTotals(model, self._stops) for _ in range(3)]
        joints: dict[str, list[float]] = defaultdict(lambda: [0.0] * 4)
        for load, factor in loads:
            if isinstance(load, AreaLoad):
                self._add_area(axes, load.area, factor * weights.pressure_vector(model, load), rough)
            elif isinstance(load, SelfWeight):
                self._add_weight(axes, load, factor, rough)
            elif not isinstance(load, StoryLoad):
                for axis, totals in enumerate(axes):
                    totals.add_load(load, axis, factor)
                if isinstance(load, NodeLoad):
                    joints[load.node][3] += factor * load.mz
        for axis, totals in enumerate(axes):
            for joint, force in totals.at.items():
                joints[joint][axis] = force
        return joints

    def _add_area(self, axes: list[JointTotals], name: str, pressure: Array, rough: bool) -> None:
        model, area = self.model, self.model.areas[name]
        level = np.ptp([model.nodes[corner].z for corner in area.nodes]) < 1e-6
        if rough and level and not pressure[:2].any():
            if name not in self._sizes:
                self._sizes[name] = net_area(model, area)
            axes[2].at[area.nodes[0]] += float(pressure[2]) * self._sizes[name]
            return
        if name not in self._paths:
            is_plate = level and not hands_on(model, area)
            self._paths[name] = corner_paths(model, area) if is_plate else self._carrier.paths(area)
        for totals, value in zip(axes, pressure.tolist(), strict=True):
            if value:
                totals.add_paths(self._paths[name], value)

    def _add_weight(self, axes: list[JointTotals], load: SelfWeight, factor: float, rough: bool) -> None:
        model = self.model
        members, areas = weights.weighed_objects(model, load)
        for name in areas:
            if weight := weights.area_weight(model, model.areas[name]):
                self._add_area(axes, name, factor * weight * np.array(load.factor), rough)
        for totals, share in zip(axes, load.factor, strict=True):
            for member in (model.members[name] for name in members if share):
                weight = factor * share * weights.member_weight(model, member)
                totals.add_line(member.name, *weights.weighed_span(model, member), weight, weight)
