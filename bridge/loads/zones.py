"""[[gravity.zones]]: which of the settings' pressures apply where."""

from collections import defaultdict

import msgspec
import shapely

from bridge.loads.extents import require_stories
from bridge.loads.surfaces import Surface, Surfaces
from bridge.model import InputError, Point
from bridge.settings.loads import FloorLoads, Gravity, Zone

ZONE_REACH = 0.1  # a facade this near a zone is in it


class Zones:
    def __init__(self, given: Gravity, surfaces: Surfaces) -> None:
        self.given, self.surfaces = given, surfaces
        self.zones = [(zone, self._shape(number, zone)) for number, zone in enumerate(given.zones, 1)]
        self._floors: dict[str, list[shapely.Geometry]] = defaultdict(list)
        for surface in surfaces.all if given.zones else ():
            if surface.floor.area:
                self._floors[surface.story].append(surface.floor)

    def cladding_at(self, story: str, point: Point) -> float:
        pressure = self.given.cladding
        for zone, shape in self.zones:
            inside = shape is None or shape.distance(shapely.Point(point)) < ZONE_REACH
            if zone.cladding is not None and inside and (not zone.stories or story in zone.stories):
                pressure = zone.cladding
        return float(pressure or 0.0)

    def cladding_outlines(self) -> list[shapely.Geometry]:
        """The shapes at whose edges the cladding's pressure can change."""
        return [shape.buffer(ZONE_REACH) for zone, shape in self.zones if shape and zone.cladding is not None]

    def regions(self, surface: Surface) -> list[tuple[shapely.Geometry, FloorLoads]]:
        """A surface's plan, cut wherever its loads differ. A later zone overrides an earlier one."""
        regions: list[tuple[shapely.Geometry, FloorLoads]] = [(surface.plan, self.given)]
        for zone, shape in self.zones:
            if zone.stories and surface.story not in zone.stories:
                continue
            changed = [(region if shape is None else region & shape, _overridden(own, zone)) for region, own in regions]
            if zone.stories and surface.roof and not self._has_floor(surface.story, shape):
                changed = [(region, _on_roof(own, zone)) for region, own in changed]
            rest = [] if shape is None else [(region - shape, own) for region, own in regions]
            regions = [(region, own) for region, own in [*changed, *rest] if region.area > 1e-6]
        return regions

    def _has_floor(self, story: str, shape: shapely.Geometry | None) -> bool:
        floors = self._floors[story]
        return bool(floors) if shape is None else bool(shapely.area(shapely.intersection(floors, shape)).sum() > 1e-6)

    def _shape(self, number: int, zone: Zone) -> shapely.Geometry | None:
        require_stories(zone.stories, self.surfaces.model.stories, f"gravity.zones[{number}].stories")
        if not zone.outline:
            return None
        corners = shapely.multipoints(zone.outline)
        shape = shapely.make_valid(shapely.Polygon(zone.outline)) if len(zone.outline) > 2 else corners.envelope
        own = (surface for surface in self.surfaces.all if not zone.stories or surface.story in zone.stories)
        if not any((surface.plan & shape).area for surface in own):
            raise InputError("it encloses no part of any floor", place=f"gravity.zones[{number}].outline")
        return shape


def _overridden(values: FloorLoads, zone: Zone) -> FloorLoads:
    keys = FloorLoads.__struct_fields__
    return FloorLoads(**{key: getattr(values if getattr(zone, key) is None else zone, key) for key in keys})


def _on_roof(values: FloorLoads, zone: Zone) -> FloorLoads:
    """A zone that names a story and covers only roof there is a terrace or a garden: its floor loads are the roof's."""
    dead = values.roof_dead if zone.superimposed_dead is None else zone.roof_dead
    return msgspec.structs.replace(values, roof_dead=dead, roof_live=zone.roof_live if zone.live else values.roof_live)
