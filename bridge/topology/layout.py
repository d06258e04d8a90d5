"""What is joined to what in a model: at member ends, along spans, and inside areas."""

from functools import cached_property

import numpy as np
import shapely

from bridge.model import Model
from bridge.model.geometry import JOINED, Array, Index, Mask
from bridge.topology.nearby import (
    Hits,
    Passes,
    between,
    by_label,
    linked,
    norm,
    passing_lines,
    points_near_lines,
    within,
)
from bridge.topology.planes import Plane

TOUCH = 0.001  # places this near are the same
LEAST_RISE = 0.1  # of an object that is not level


class Layout:
    """A model's geometry as arrays, in the order of its tables. Make a new one after changing the model."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.names = list(model.nodes)
        self.index = {name: number for number, name in enumerate(self.names)}
        self.xyz: Array = np.array([node.xyz for node in model.nodes.values()], dtype=float).reshape(-1, 3)
        self.members = list(model.members.values())
        self.areas = list(model.areas.values())
        self.ends: Index = np.array([(self.index[m.i], self.index[m.j]) for m in self.members], np.intp).reshape(-1, 2)
        self.starts, self.stops = self.xyz[self.ends[:, 0]], self.xyz[self.ends[:, 1]]
        self.lengths = norm(self.stops - self.starts)
        self.corners = [np.array([self.index[name] for name in area.nodes]) for area in self.areas]

    @cached_property
    def planes(self) -> list[Plane]:
        return [Plane(self.xyz[corners], area.openings) for corners, area in zip(self.corners, self.areas, strict=True)]

    @cached_property
    def on_spans(self) -> Hits:
        """Every joint that lies on a member between its ends, whether or not the member joins it."""
        hits = points_near_lines(self.xyz, self.starts, self.stops, JOINED)
        inside = np.minimum(hits.along, 1 - hits.along) * self.lengths[hits.line] > JOINED
        return Hits(*(column[inside] for column in hits))  # type: ignore[arg-type]

    @cached_property
    def member_joints(self) -> list[list[int]]:
        """The joints that each member is connected to, from end i to end j."""
        joints = [[i] for i in self.ends[:, 0].tolist()]
        order = np.argsort(self.on_spans.along, kind="stable")
        for joint, member in zip(self.on_spans.point[order].tolist(), self.on_spans.line[order].tolist(), strict=True):
            if self.members[member].joins != "ends":
                joints[member].append(joint)
        return [[*found, j] for found, j in zip(joints, self.ends[:, 1].tolist(), strict=True)]

    @cached_property
    def crossings(self) -> Passes:
        """Where members that join at crossings cross each other. Rods and truss members pass freely."""
        chosen = np.flatnonzero([m.joins == "crossings" and not (m.truss or m.only) for m in self.members])
        a, b, s, t, gap = passing_lines(self.starts[chosen], self.stops[chosen], JOINED / 2)
        a, b = chosen[a], chosen[b]
        inside = np.minimum(np.minimum(s, 1 - s) * self.lengths[a], np.minimum(t, 1 - t) * self.lengths[b]) > JOINED
        return Passes(a[inside], b[inside], s[inside], t[inside], gap[inside])

    @cached_property
    def area_joints(self) -> list[Index]:
        """Each area's corners, and the other joints that lie in it or on its edge."""
        joints = list(self.corners)
        centres = np.array([plane.centre for plane in self.planes])
        point, area = within(self.xyz, centres, [plane.radius + JOINED for plane in self.planes])
        for rows in by_label(area):
            number, near = area[rows[0]], point[rows]
            if len(near) > len(joints[number]):
                joints[number] = np.union1d(joints[number], near[self.planes[number].holds(self.xyz[near], JOINED)])
        return joints

    @cached_property
    def object_joints(self) -> list[list[int]]:
        """The joints of each member, and then of each area."""
        return [*self.member_joints, *(joints.tolist() for joints in self.area_joints)]

    @cached_property
    def piercings(self) -> list[tuple[int, int]]:
        """(area, line) wherever a member or an area's edge passes through an area.

        Lines are numbered as the members and then the areas.
        """
        if not self.areas:
            return []
        edges = np.vstack([self.ends, *(np.column_stack([ring, np.roll(ring, -1)]) for ring in self.corners)])
        counts = [1] * len(self.members) + [len(ring) for ring in self.corners]
        owners = np.repeat(np.arange(len(counts)), counts)
        starts, stops = self.xyz[edges[:, 0]], self.xyz[edges[:, 1]]
        low, high = np.minimum(starts, stops), np.maximum(starts, stops)
        found = []
        for number, near in enumerate(self._boxes_meeting_areas(low, high)):
            plane = self.planes[number]
            before, after = plane.local(starts[near])[:, 2], plane.local(stops[near])[:, 2]
            through = (before * after < 0) & (np.minimum(abs(before), abs(after)) > TOUCH)
            if through.any():
                near, share = near[through], before[through] / (before - after)[through]
                points = between(starts[near], stops[near], share)
                found += [(number, line) for line in owners[near[plane.holds(points, TOUCH)]].tolist()]
        return found

    def _boxes_meeting_areas(self, low: Array, high: Array) -> list[Index]:
        """For each area, the boxes that reach its own box."""
        tree = shapely.STRtree(shapely.box(low[:, 0], low[:, 1], high[:, 0], high[:, 1]))
        meeting = []
        for plane in self.planes:
            least, most = plane.corners.min(axis=0) - TOUCH, plane.corners.max(axis=0) + TOUCH
            near = tree.query(shapely.box(least[0], least[1], most[0], most[1]))
            meeting.append(near[(low[near, 2] <= most[2]) & (high[near, 2] >= least[2])])
        return meeting

    @cached_property
    def pierced(self) -> set[int]:
        """The areas that something passes through."""
        return {area for area, _ in self.piercings}

    @cached_property
    def uses(self) -> Index:
        """How many members and areas each joint belongs to."""
        used = [joint for joints in self.object_joints for joint in joints]
        return np.bincount(np.array(used, dtype=np.intp), minlength=len(self.names))

    @cached_property
    def upright(self) -> Mask:
        """The joints of every member and area that is not level."""
        upright = np.zeros(len(self.names), dtype=bool)
        heights = self.xyz[:, 2].tolist()
        for joints in self.object_joints:
            own = [heights[joint] for joint in joints]
            if max(own) - min(own) > LEAST_RISE:
                upright[joints] = True
        return upright

    @cached_property
    def parts(self) -> Index:
        """For each joint, the label of the connected part that it is in. Diaphragms carry no weight, so join none."""
        objects = self.object_joints
        sets = [*objects, *([objects[a][0], objects[b][0]] for a, b in zip(*self.crossings[:2], strict=True))]
        sets += [[self.index[name] for name in (tie.control, *tie.nodes)] for tie in self.model.ties.values()]
        parts = linked(len(self.names), sets)
        if len(np.unique(parts[self.uses > 0])) > 1:  # piercings are slow to find, and seldom the only link
            sets += [[self.corners[area][0], objects[line][0]] for area, line in self.piercings]
            parts = linked(len(self.names), sets)
        return parts

    @cached_property
    def supported(self) -> list[int]:
        """The joints that the ground holds."""
        model = self.model
        names = [name for name, support in model.supports.items() if support.fixed or support.springs]
        names += [name for line in model.line_supports for name in (line.start, line.end)]
        names += [area.nodes[0] for area in self.areas if area.subgrade]
        return [self.index[name] for name in names]

    def unsupported(self) -> tuple[list[str], list[str]]:
        """The members, and the areas, that have no path to a support."""
        standing = np.isin(self.parts, self.parts[self.supported])
        return (
            [member.name for member, (i, _) in zip(self.members, self.ends, strict=True) if not standing[i]],
            [area.name for area, corners in zip(self.areas, self.corners, strict=True) if not standing[corners[0]]],
        )
