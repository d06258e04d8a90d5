"""Wind pressures gathered into story forces, and those arranged in the standard's four load cases."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from bridge.asce7.wind import WINDWARD_CP, WindSite, leeward_cp
from bridge.loads.extents import THIN, Extent, Plans, covered, extent, unit
from bridge.model import InputError, Load, Point, Story, StoryLoad, Table

WHOLE_STORY = 0.8  # of the story's width: a narrower diaphragm is a mezzanine, which cannot take all its wind
LEDGE = 1.5  # a smaller setback is not a roof with a parapet
UPSTAND = 0.3  # what rises less than this above the roof and its parapet takes no wind

# (load case, quarter turns, sign of the first eccentricity, sign of the second). Reversing them gives the rest.
PATTERNS = (
    *((1, turns, 0, 0) for turns in (0, 1)),
    *((2, turns, sign, 0) for turns in (0, 1) for sign in (1, -1)),
    *((3, turns, 0, 0) for turns in (0, 1)),
    *((4, turns, sign, sign) for turns in (0, 1) for sign in (1, -1)),
)


class Band(NamedTuple):
    """A band of wall that loads one level. `z` is the height above ground at which its pressure is taken."""

    story: str
    diaphragm: str | None
    z: float
    height: float
    extent: Extent
    parapet: bool = False


class Force(NamedTuple):
    band: Band
    windward: float
    leeward: float

    @property
    def value(self) -> float:
        return (self.windward - self.leeward) * self.band.height * self.band.extent.breadth


def wall_bands(plans: Plans, levels: Sequence[Story], angle: float, parapet: float, width: float | None) -> list[Band]:
    """Each story's own walls, half to the level above and half to the level below, and each roof's parapet."""
    ground = levels[0].elevation
    bands: list[Band] = []
    lower: list[tuple[str | None, Extent]] = []
    for below, story in pairwise(levels):
        half = (story.elevation - below.elevation) / 2
        faces = [(name, _widened(box, width)) for name, box in _faces(plans, below, story, angle)]
        for name, box in faces:
            if lower or (below is not plans.model.base and plans.has_joints(below.name)):
                bands.append(Band(below.name, _under(lower, box), below.elevation - ground, half, box))
            bands.append(Band(story.name, name, story.elevation - ground, half, box))
        for name, box in lower:
            free = _beside(box, [upper for _, upper in faces], angle)
            bands.append(Band(below.name, name, below.elevation - ground + parapet, parapet, free, True))
        lower = faces
    top = levels[-1]
    if rise := roof_rise(plans, top, parapet):
        box = _widened(extent(plans.of_story(top, Story("", top.elevation + rise)), angle), width)
        bands.append(Band(top.name, _under(lower, box), top.elevation - ground + rise, rise - parapet, box))
    bands += [Band(top.name, name, top.elevation - ground + parapet, parapet, box, True) for name, box in lower]
    return [band for band in bands if band.height and band.extent.breadth]


def roof_rise(plans: Plans, top: Story, parapet: float) -> float:
    """The height of a ridge or penthouse that stands above the top story and its parapet."""
    rise = plans.rise_above(top)
    return rise if rise > parapet + UPSTAND else 0.0


def diaphragm_bands(plans: Plans, levels: Sequence[Story], angle: float, parapet: float) -> list[Band]:
    """Each diaphragm's own width, from halfway to the level below to halfway to the level above, as CSI has it."""
    ground = levels[0].elevation
    bands = []
    for below, story, above in zip(levels, levels[1:], [*levels[2:], None], strict=False):
        z, height = story.elevation - ground, ((above or story).elevation - below.elevation) / 2
        for name in plans.diaphragms[story.name]:
            box = extent(plans.of_diaphragm(name), angle)
            bands.append(Band(story.name, name, z, height, box))
            if above is None and parapet:
                bands.append(Band(story.name, name, z + parapet, parapet, box, True))
    return [band for band in bands if band.extent.breadth > THIN]


def band_forces(
    site: WindSite, bands: Iterable[Band], h: float, gust: float, cp: tuple[float | None, float | None] = (None, None)
) -> list[Force]:
    """p = q G Cp, with qz windward and qh leeward. Internal pressure cancels between the two walls."""
    forces = []
    for band in bands:
        windward = WINDWARD_CP if cp[0] is None else cp[0]
        leeward = leeward_cp(band.extent.length, band.extent.breadth) if cp[1] is None else -abs(cp[1])
        if band.parapet and (gcpn := site.edition.parapet_gcpn):
            forces.append(Force(band, site.q(band.z) * gcpn[0], site.q(band.z) * gcpn[1]))
        else:
            forces.append(Force(band, site.q(band.z) * gust * windward, site.q(h) * gust * leeward))
    return forces


def story_loads(*directions: tuple[Sequence[Force], float, float, float]) -> list[Load]:
    """One load for each level and diaphragm, from (forces, angle, share, eccentricity) in each direction."""
    loads: dict[tuple[str, str | None], StoryLoad] = {}
    for forces, angle, share, eccentricity in directions:
        cos, sin = unit(angle)
        for force in forces:
            band, value = force.band, force.value * share
            at = _centre(forces, band)
            load = loads.setdefault(
                (band.story, band.diaphragm), StoryLoad(band.story, diaphragm=band.diaphragm, at=at)
            )
            dx, dy = np.subtract(band.extent.centre, load.at or at).round(9).tolist()
            load.fx += value * cos
            load.fy += value * sin
            load.mz += value * (dx * sin - dy * cos) + abs(value) * eccentricity * band.extent.breadth
    return list(loads.values())


def pressure_table(site: WindSite, forces: Iterable[Force], title: str) -> Table:
    columns = [("Level", ""), ("z", "length"), ("Kz", ""), ("qz", "pressure"), ("Windward", "pressure")]
    columns += [("Leeward", "pressure"), ("Width", "length"), ("Height", "length"), ("Force", "force")]
    rows: list[list[float | str | None]] = []
    for force in reversed(list(_united(forces))):
        band = force.band
        name = f"{band.story} parapet" if band.parapet else band.story
        pressures = (site.kz(band.z), site.printed_q(band.z), force.windward, force.leeward)
        rows.append([name, band.z, *pressures, band.extent.breadth, band.height, force.value])
    return Table(title, columns, rows, "The full pressures. qz is taken at each level, over the wall that loads it.")


def _united(forces: Iterable[Force]) -> Iterator[Force]:
    """With the two halves of a level's wall as one band, where they are alike."""
    heights: dict[Force, float] = {}
    for force in forces:
        key = force._replace(band=force.band._replace(height=0.0))
        heights[key] = heights.get(key, 0.0) + force.band.height
    return (force._replace(band=force.band._replace(height=height)) for force, height in heights.items())


def _centre(forces: Iterable[Force], band: Band) -> Point:
    return next(force.band.extent.centre for force in forces if force.band[:2] == band[:2])


def _faces(plans: Plans, below: Story, story: Story, angle: float) -> list[tuple[str | None, Extent]]:
    """The story as one face, or one for each of its diaphragms when together they span it."""
    whole = extent(plans.of_story(below, story), angle)
    outlines = {name: plans.of_diaphragm(name) for name in plans.diaphragms[story.name]}
    if not outlines or extent(np.concatenate(list(outlines.values())), angle).breadth < WHOLE_STORY * whole.breadth:
        return [(None, whole)]
    if len(outlines) == 1:
        return [(name, whole) for name in outlines]
    boxes = {name: extent(points, angle) for name, points in outlines.items()}
    spanned = covered(np.array([_across(box, angle) for box in boxes.values()]))
    if spanned < THIN:
        return [(None, whole)]
    # A gap between two floors is walled in if anything spans it, as the roof over an atrium does.
    scale = max(plans.shadow((below.elevation + story.elevation) / 2, angle, whole) / spanned, 1.0)
    return [(name, box._replace(breadth=box.breadth * scale)) for name, box in boxes.items()]


def _across(box: Extent, angle: float) -> tuple[float, float]:
    cos, sin = unit(angle)
    middle = box.centre[1] * cos - box.centre[0] * sin
    return middle - box.breadth / 2, middle + box.breadth / 2


def _under(faces: Sequence[tuple[str | None, Extent]], box: Extent) -> str | None:
    return min(faces, key=lambda face: math.dist(face[1].centre, box.centre))[0] if faces else None


def _beside(roof: Extent, uppers: Sequence[Extent], angle: float) -> Extent:
    """The breadth of a floor that has a parapet: all but where the story above runs its whole length."""
    cos, sin = unit(angle)
    low, high = _across(roof, angle)
    breadth, moment = roof.breadth, 0.0
    for upper in uppers:
        apart = abs(float(np.subtract(upper.centre, roof.centre) @ (cos, sin)))
        if roof.length / 2 + apart - upper.length / 2 < LEDGE:
            start, end = np.clip(_across(upper, angle), low, high).tolist()
            breadth, moment = breadth - (end - start), moment - (end - start) * (start + end - low - high) / 2
    if breadth < min(LEDGE, roof.breadth):
        return roof._replace(breadth=0.0)
    shift = moment / breadth if breadth else 0.0
    return Extent(breadth, roof.length, (roof.centre[0] - shift * sin, roof.centre[1] + shift * cos))


def _widened(box: Extent, width: float | None) -> Extent:
    return box if width is None else box._replace(breadth=width, length=max(box.length, THIN))


def mean_plan(bands: Sequence[Band], axis: str) -> tuple[float, float]:
    """B and L of the building, as means over its height."""
    walls = [band for band in bands if not band.parapet]
    if not any(band.extent.breadth > THIN for band in walls):
        raise InputError(
            f"it is missing: the model is a plane frame, with no width for wind along {axis} to act on",
            place="wind.width",
            cure="Give the width of wall that this frame carries.",
        )
    sizes = np.average([band.extent[:2] for band in walls], axis=0, weights=[band.height for band in walls])
    return float(sizes[0]), max(float(sizes[1]), THIN)
