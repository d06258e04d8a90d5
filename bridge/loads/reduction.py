"""Live load reduction, member by member, from tributary areas."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import msgspec
import numpy as np
import shapely

from bridge.asce7.editions import EDITIONS
from bridge.asce7.gravity import HEAVY_LIVE, live_load_factor
from bridge.loads.extents import Plans
from bridge.loads.floors import Paths
from bridge.loads.floors.framing import Plane, Structure
from bridge.loads.floors.tally import Tally
from bridge.loads.floors.two_way import TwoWay
from bridge.loads.lumping import Stops, joints_along
from bridge.loads.surfaces import Surface, Surfaces, outline
from bridge.model import AreaLoad, LineLoad, Model, Step
from bridge.model.cases import factored_loads
from bridge.settings import Settings

OVERHANG = 0.6  # a slab that reaches farther past its edge columns is a cantilever slab
SAME_LINE = 0.3  # metres from the line of the edge columns


class Reduction(NamedTuple):
    """The factor on the member's forces from the cases that are `reducible`."""

    factor: float
    working: list[Step]


def live_load_factors(model: Model, settings: Settings) -> dict[str, Reduction]:
    """For the beams and columns whose live load may be reduced. Where in doubt, the smaller area is taken."""
    gravity = settings.gravity
    if not any(case.reducible for case in model.load_cases.values()) or (gravity and gravity.reduce_live is False):
        return {}
    surfaces = Surfaces(Plans(model), gravity, gravity.width if gravity else None)
    loaded = _reducible_surfaces(model, surfaces)
    stops = joints_along(model)
    feet = {joint for m in model.members.values() if m.role == "column" for _, joint in stops[m.name]}
    edges = _cantilever_edges(model, surfaces, feet)
    clause = EDITIONS[settings.code.loads].clause("live")
    reductions = {}
    ends = Counter(joint for own in stops.values() for _, joint in own)
    carried = {name: (area, 1) for name, area in _beam_areas(model, surfaces, loaded, stops, feet).items()}
    for name, (area, floors) in (carried | _column_areas(model, loaded, stops)).items():
        member = model.members[name]
        on_edge = [end in edges for end in (member.i, member.j)]
        if member.role == "column":
            kll = 2 if any(on_edge) else 4
        else:
            kll = 1 if all(on_edge) or min(ends[member.i], ends[member.j]) < 2 else 2
        if (factor := live_load_factor(kll, area, floors)) < 1:
            working = [
                Step("AT", area, "area", f"Tributary area, on {floors} floor{'s' * (floors > 1)}"),
                Step("KLL", float(kll), "", "Live load element factor", clause),
                Step(
                    "L/Lo", factor, "", f"0.25 + 15 / √(KLL AT) in feet, at least {0.5 if floors < 2 else 0.4}", clause
                ),
            ]
            reductions[name] = Reduction(factor, working)
    return reductions


def _reducible_surfaces(model: Model, surfaces: Surfaces) -> list[Surface]:
    """Those with a reducible pressure, and the whole floors whose every beam has a reducible line load."""
    loads = [
        load for case in model.load_cases.values() if case.reducible for load, _ in factored_loads(model, case.name)
    ]
    areas = {load.area for load in loads if isinstance(load, AreaLoad) and abs(load.pressure) <= HEAVY_LIVE}
    beams = {load.member for load in loads if isinstance(load, LineLoad)}

    def by_beams(surface: Surface) -> bool:
        strips = surfaces.paths(surface).strips if beams and not surface.roof else []
        return bool(strips) and all(strip.member in beams for strip in strips)

    return [surface for surface in surfaces.all if surface.area in areas or by_beams(surface)]


def _beam_areas(
    model: Model,
    surfaces: Surfaces,
    loaded: Sequence[Surface],
    stops: Stops,
    feet: set[str],
) -> dict[str, float]:
    """A beam's own strips and half of each beam that ends on it; for its shortest span, if it runs over columns."""
    own: dict[str, float] = defaultdict(float)
    for strip in (strip for surface in loaded for strip in surfaces.paths(surface).strips):
        own[strip.member] += strip.area
    beams = [member for member in model.members.values() if member.role == "beam"]
    girder_at = {joint: m.name for m in beams for _, joint in stops[m.name][1:-1] if joint not in feet}
    areas = defaultdict(float, own)
    for name, area in own.items():
        for end in (model.members[name].i, model.members[name].j):
            if end in girder_at:
                areas[girder_at[end]] += area / 2
    shortest = {}
    for name in areas:
        supports = [0.0, *(at for at, joint in stops[name][1:-1] if joint in feet), 1.0]
        shortest[name] = float(np.diff(supports).min())
    return {name: area * shortest[name] for name, area in areas.items() if model.members[name].role == "beam"}


def _column_areas(model: Model, loaded: Sequence[Surface], stops: Stops) -> dict[str, tuple[float, int]]:
    """Each floor goes to its nearest column or wall. A column takes what reaches its top."""
    columns = {name: member for name, member in model.members.items() if member.role == "column"}
    at_joint: dict[str, float] = defaultdict(float)
    for paths in _to_columns(msgspec.structs.replace(model, members=columns), loaded):
        for joint, area in paths.joints.items():
            at_joint[joint] += area
    floors = dict.fromkeys(at_joint, 1)
    downward = {name: sorted((joint for _, joint in stops[name]), key=lambda j: -model.nodes[j].z) for name in columns}
    sharing = Counter(joints[0] for joints in downward.values())
    carried = {}
    for name, (top, *lower) in sorted(downward.items(), key=lambda item: -model.nodes[item[1][0]].z):
        area, count = carried[name] = at_joint[top] / sharing[top], floors.get(top, 0)
        at_joint[lower[-1]] += area + sum(at_joint[joint] for joint in lower[:-1])
        floors[lower[-1]] = count + sum(floors.get(joint, 0) for joint in lower)
    return carried


def _to_columns(columns_only: Model, loaded: Sequence[Surface]) -> list[Paths]:
    structure = Structure(columns_only)
    by_level = defaultdict(list)
    for surface in loaded:
        by_level[round(surface.z, 3)].append(surface.floor if surface.floor.area else surface.plan)
    paths = []
    for z, plans in by_level.items():
        framing = structure.framing(Plane(np.array((0.0, 0.0, z)), np.array((0.0, 0.0, 1.0))))
        if framing.posts:
            region, tally = shapely.union_all(plans), Tally(framing)
            TwoWay(framing).spread(region, tally)
            paths.append(tally.paths(columns_only, region.area))
    return paths


def _cantilever_edges(model: Model, surfaces: Surfaces, feet: set[str]) -> set[str]:
    """The joints along the outer columns of each floor that cantilevers past them."""
    edges = set()
    for story in model.stories:
        joints = [j for (own, _), names in surfaces.plans.levels.joints.items() if own == story.name for j in names]
        slabs = [surface for surface in surfaces.all if surface.story == story.name]
        spots = shapely.points(np.array([model.nodes[joint].xyz[:2] for joint in joints]).reshape(-1, 2))
        hull = shapely.multipoints(spots[[joint in feet for joint in joints]]).convex_hull if joints else None
        if (
            slabs
            and hull
            and hull.area
            and (overhang := outline(slabs) - hull.buffer(OVERHANG, join_style="mitre")).area
        ):
            near = shapely.dwithin(overhang, spots, OVERHANG + SAME_LINE)
            edges |= {joint for joint, is_near in zip(joints, near, strict=True) if is_near}
    return edges
