"""The floors and roofs that generated loads act on: slabs, or the framed panels of a story that has none."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely
import shapely.affinity

from bridge.loads import bare_floors
from bridge.loads.extents import AXES, THIN, Plans, extent
from bridge.loads.flatten import path_loads
from bridge.loads.floors import Paths
from bridge.loads.floors.carry import Carrier, Span, area_region, carried, member_floor, plane_of, span_in
from bridge.loads.floors.framing import Plane
from bridge.loads.floors.two_way import TwoWay
from bridge.model import AreaLoad, Load, Member
from bridge.model.geometry import Array, area_points
from bridge.settings.loads import Gravity

STEEPEST = 0.3  # cosine of the slope of the steepest roof
HEADROOM = 1.0  # below which a surface shelters only its own plan, and not its openings
NARROWEST_ROOF = 0.6  # a narrower ledge is a slab edge, not a setback
SLIVER = 1e-3  # of a surface: a smaller part is round-off
SAME_FLOOR = 0.3  # slabs this near in height are one floor, as a topping and its deck are
LAP = 0.05  # of a slab: a smaller overlap is left, so that the slab keeps a plain area load

_PLAN = Plane(np.zeros(3), np.array((0.0, 0.0, 1.0)))
_SPANS: dict[str, Span] = {"two-way": None, "short": "short", "x": (1.0, 0.0, 0.0), "y": (0.0, 1.0, 0.0)}


@dataclass(eq=False)
class Surface:
    """An area or a framed panel. `plan` is its shadow, of which `roof` is open to the sky.

    `flatness` is plan area over true area. An area is `trimmed` where its plan leaves out what another covers.
    """

    story: str
    z: float
    plan: shapely.Geometry
    flatness: float = 1.0
    area: str | None = None
    framing: TwoWay | None = None
    span: Array | None = None
    roof: shapely.Geometry = field(default_factory=shapely.Polygon)
    trimmed: bool = False

    @property
    def slopes(self) -> bool:
        return self.flatness < 0.999

    @cached_property
    def floor(self) -> shapely.Geometry:
        return self.plan - self.roof if self.roof else self.plan


class Surfaces:
    """`across` is the axis square to a plane frame, which carries a strip of floor `width` wide; else None."""

    def __init__(self, plans: Plans, gravity: Gravity | None, width: float | None) -> None:
        self.model, self.plans, self.width = plans.model, plans, width
        self._span = _SPANS[gravity.span if gravity else "two-way"]
        self._carrier = Carrier(self.model)
        self._whole: dict[Surface, Paths] = {}
        self.across = next((axis for axis, angle in AXES.items() if extent(plans.points, angle).length <= THIN), None)

    @cached_property
    def all(self) -> list[Surface]:
        bare = {name for name, area in self.model.areas.items() if area.section is None}
        slabs = _without_repeats(sorted(self._slabs(), key=lambda slab: (slab.area in bare, -round(slab.plan.area, 3))))
        surfaces = sorted([*slabs, *self._panels(slabs)], key=lambda surface: surface.z)
        _find_roofs(surfaces)
        return surfaces

    def paths(self, surface: Surface, region: shapely.Geometry | None = None) -> Paths:
        """For a unit pressure on the true area of a slab, or on the plan of a panel."""
        if region is None and surface in self._whole:
            return self._whole[surface]
        if surface.framing:
            paths = carried(self.model, surface.framing, surface.plan if region is None else region, surface.span)
        else:
            within = surface.plan if region is None and surface.trimmed else region
            paths = self._carrier.paths(self.model.areas[surface.area or ""], within)
        return self._whole.setdefault(surface, paths) if region is None else paths

    def loads(self, surface: Surface, region: shapely.Geometry, upward: float) -> list[Load]:
        """A vertical pressure per square metre of plan, on a region of a surface's plan."""
        share = region.area / surface.plan.area
        if share < SLIVER / 10 or not upward:
            return []
        whole = share > 1 - SLIVER / 10
        pressure = upward * (surface.flatness if surface.area else 1.0)
        if whole and surface.area and not surface.trimmed:
            return [AreaLoad(surface.area, "z", pressure)]
        return path_loads(self.model, self.paths(surface, None if whole else region), (0.0, 0.0, pressure))

    def roof_loads(self, upward: float, zone: shapely.Geometry, above: float) -> list[Load]:
        """A vertical pressure on the roofs within a zone in plan that stand clear above a height."""
        return [
            load
            for surface in self.all
            if surface.roof and surface.z > above + HEADROOM
            for load in self.loads(surface, surface.roof & zone, upward)
        ]

    def plates(self, *stories: str) -> int:
        """How many sizeable floors some stories have that nothing at or above their level joins in plan."""
        own = [surface for surface in self.all if surface.story in stories]
        parts = shapely.get_parts(outline(own))
        parts = parts[shapely.area(parts) > shapely.area(parts).sum() / 10]
        if len(parts) < 2:
            return len(parts)
        links = shapely.buffer(self.plans.lines_above(own[0].z - HEADROOM), 0.05, quad_segs=1)
        joined = shapely.get_parts(shapely.union_all([*parts, *links]))
        return int(shapely.intersects(joined, shapely.multipoints(shapely.point_on_surface(parts))).sum())

    def voids(self) -> dict[str, float]:
        """For each story that has slabs, the share of its floor and framed panels that no slab covers."""
        shares = {}
        for story, members in bare_floors.floor_members(self.model, self.plans.levels).items():
            if slabs := [surface for surface in self.all if surface.story == story and surface.area]:
                floor = shapely.union_all([slab.plan for slab in slabs])
                panels = member_floor(self.model, members, _PLAN).framing.panels.geometries
                shares[story] = 1 - floor.area / shapely.union_all([floor, *panels]).area
        return shares

    def _slabs(self) -> Iterator[Surface]:
        """A slab at the base lies on the ground."""
        for area in self.model.areas.values():
            plane = plane_of(area_points(self.model, area)) if area.role == "slab" else None
            if plane and plane.normal[2] > STEEPEST and plane.origin[2] > self.model.base.elevation + THIN:
                region = area_region(self.model, area, plane)
                plan = shapely.affinity.affine_transform(region, [*plane.axes[:, :2].T.flat, *plane.origin[:2]])
                z = float(plane.origin[2])
                if plan.area:
                    yield Surface(self.plans.levels.story_at(z).name, z, plan, float(plane.normal[2]), area.name)

    def _panels(self, slabs: Sequence[Surface]) -> Iterator[Surface]:
        """A story with any slab has no other floor: its empty panels are voids."""
        levels = self.plans.levels
        with_slabs = {slab.story for slab in slabs}
        floors = bare_floors.floor_members(self.model, levels)
        bare = {story: members for story, members in floors.items() if story not in with_slabs}
        panels = {story: list(self._framed(members)) for story, members in bare.items()}
        roof = bare_floors.pitched_roof(
            self.model, levels, lambda story: story in with_slabs or bool(panels.get(story))
        )
        eaves = min((self.model.nodes[end].z for member in roof for end in (member.i, member.j)), default=np.inf)
        pitched = [] if any(slab.z > eaves - THIN for slab in slabs) else list(self._framed(roof))
        covered = shapely.union_all([panel.plan for panel in pitched])
        yield from pitched
        for panel in (panel for own in panels.values() for panel in own):
            if panel.z < eaves - THIN or not covered.contains(panel.plan.point_on_surface()):
                yield panel

    def _framed(self, members: Sequence[Member]) -> Iterator[Surface]:
        """The panels between members; in a plane frame, a strip of the stated width along each."""
        floor = member_floor(self.model, members, _PLAN)
        framing = floor.framing
        if self.across is None:
            faces, span = list(framing.panels.geometries), self._span
        else:
            strips = shapely.buffer(framing.edges.geometries, (self.width or 0.0) / 2, cap_style="flat")
            faces, span = [strip for strip in strips if strip.area], _SPANS[self.across.lower()]
        for face in faces:
            if self.across is None:
                corners = shapely.get_coordinates(face.exterior)
                spots = (corners[:-1] + corners[1:]) / 2
            else:
                spots = shapely.get_coordinates(face.centroid)
            edges = [self.model.members[framing.bearers[index].name] for index in framing.bearers_at(spots)]
            ends = np.array([(self.model.nodes[m.i].xyz, self.model.nodes[m.j].xyz) for m in edges])
            run = ends[:, 1] - ends[:, 0]
            flatness = float((np.linalg.norm(run[:, :2], axis=1) / np.linalg.norm(run, axis=1)).min())
            z = float(ends[..., 2].mean())
            yield Surface(
                self.plans.levels.story_at(z).name, z, face, flatness, None, floor, span_in(_PLAN, face, span)
            )


def outline(surfaces: Sequence[Surface]) -> shapely.Geometry:
    """What some surfaces cover in plan, with the gaps between them and their openings closed."""
    grown = shapely.buffer([surface.plan for surface in surfaces], 0.05, join_style="mitre")
    parts = [part for part in shapely.get_parts(shapely.union_all(grown)) if isinstance(part, shapely.Polygon)]
    closed = shapely.union_all([shapely.Polygon(part.exterior) for part in parts])
    return closed.buffer(-0.05, join_style="mitre").simplify(1e-4)


def _without_repeats(slabs: list[Surface]) -> list[Surface]:
    """Where two slabs overlap at one level, as a load area does on its deck, only the first is loaded there."""
    floors: list[list[int]] = []
    for index in sorted(range(len(slabs)), key=lambda index: slabs[index].z):
        if not floors or slabs[index].z - slabs[floors[-1][-1]].z > SAME_FLOOR:
            floors.append([])
        floors[-1].append(index)
    earlier = defaultdict(list)
    for own in floors:
        tree = shapely.STRtree([slabs[index].plan for index in own])
        inner = shapely.buffer(tree.geometries, -0.01, join_style="mitre")
        for later, first in np.array(own)[tree.query(inner, "intersects")].T.tolist():
            if first < later and abs(slabs[first].z - slabs[later].z) <= SAME_FLOOR:
                earlier[later].append(slabs[first].plan)
    for index, plans in earlier.items():
        slab = slabs[index]
        if (rest := slab.plan - shapely.union_all(plans)).area < (1 - LAP) * slab.plan.area:
            slab.plan, slab.trimmed = rest if rest.area > SLIVER * slab.plan.area else shapely.Polygon(), True
    return [slab for slab in slabs if slab.plan.area]


def _find_roofs(surfaces: list[Surface]) -> None:
    """From the top down. A shaft through the floors above does not make a roof of the floor below."""
    by_level = defaultdict(list)
    for surface in surfaces:
        by_level[round(surface.z, 1)].append(surface)
    cover = close = shapely.Polygon()
    waiting: list[Surface] = []
    for z, lower in pairwise([*sorted(by_level, reverse=True), -np.inf]):
        own = by_level[z]
        if overhead := [surface for surface in waiting if surface.z > z + HEADROOM]:
            cover = cover | outline(overhead)
            waiting = [surface for surface in waiting if surface.z <= z + HEADROOM]
        exposed = (outline(own) - cover - close).buffer(-NARROWEST_ROOF / 2, join_style="mitre")
        exposed = exposed.buffer(NARROWEST_ROOF / 2, join_style="mitre")
        for surface in own:
            roof = surface.plan & exposed if cover or close else surface.plan
            share = roof.area / surface.plan.area
            surface.roof = surface.plan if share > 1 - SLIVER else roof if share > SLIVER else shapely.Polygon()
        waiting += own
        if z - lower <= HEADROOM + 0.1:  # too low to be a story, as a roof over its attic is, but still a shelter
            close = close | shapely.union_all([surface.plan for surface in own])
