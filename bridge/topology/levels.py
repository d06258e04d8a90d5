"""Bringing beams and slabs, and the ends of what stands between them, to the level of their floor."""

from dataclasses import dataclass

import numpy as np

from bridge.model.geometry import Array, Index, Mask, polygon_normal
from bridge.topology.layout import TOUCH
from bridge.topology.nearby import norm, within
from bridge.topology.sketch import FIRM, GUIDED, LEAN, Plate, Sketch

CONTACT = 0.03  # bodies this close above one another touch
DECK_GAP = 0.3  # a slab may ride this far above its beams, on a deck or on joist seats
STORY_GAP = 0.2  # a named story this near a floor is that floor's level
THICKEST_FLOOR = 1.0  # no beam or slab is further than this from the middle of its floor
MAIN_SHARE = 0.1  # of a floor's main layer; a lesser one joins the floor but does not thicken it
SHORT_POST = 2.0  # a steep member under this length is a stub or a web member
SMALL_SLAB_TILT = 0.5  # corners that are a little out give a narrow slab a steep slope


@dataclass
class _Floor:
    z: float
    low: float
    high: float
    framed: bool


def bring_to_levels(sketch: Sketch, stories: list[float]) -> None:
    rise = np.abs(sketch.stops - sketch.starts)[:, 2]
    flat = np.flatnonzero(rise <= np.minimum(sketch.tolerance, LEAN * sketch.lengths))
    slabs = [p for p in sketch.plates if np.ptp(p.outline[:, 2]) <= sketch.tolerance and p.tilt < SMALL_SLAB_TILT]
    laid = {id(plate) for plate in slabs}
    others = [plate for plate in sketch.plates if id(plate) not in laid]
    run = norm((sketch.stops - sketch.starts)[:, :2])
    upright = np.flatnonzero((run <= LEAN * rise) | (sketch.having("column") & (rise > run)))
    tips = np.concatenate(
        [sketch.xyz[sketch.ends[upright], 2].ravel(), *(p.outline[:, 2] for p in others if p.tilt > 1 - LEAN)]
    )
    # Each row: height, half the depth, how much of it there is, and whether it is a slab.
    beams = (sketch.starts + sketch.stops)[flat, 2] / 2, sketch.extent(flat, (0, 0, 1)), sketch.lengths[flat]
    layers = np.vstack(
        [
            np.column_stack([*beams, np.zeros(len(flat))]),
            np.reshape(
                [(np.median(p.outline[:, 2]), p.half, norm(polygon_normal(p.outline)), 1) for p in slabs], (-1, 4)
            ),
            np.column_stack([tips, np.zeros((len(tips), 3))]),
        ]
    )
    if not sketch.solid:
        layers[:, 1] = 0.0
    floors, chosen = _floors(sketch, layers, stories)
    heights = np.array([floor.z for floor in floors])
    places = sketch.xyz.copy()
    places[sketch.ends[flat], 2] = heights[chosen[: len(flat)], None]
    sketch.height_rank[sketch.ends[flat]] = FIRM
    for plate, z in zip(slabs, heights[chosen[len(flat) :]], strict=False):
        sketch.reshape("moved_to_level", plate, _at(plate.outline, z))
        plate.holes = [_at(hole, z) for hole in plate.holes]
    finder = _Finder(floors, sketch.tolerance)
    sloping = np.setdiff1d(np.arange(len(rise)), np.union1d(flat, upright))
    for members, deep in ((upright, True), (sloping, False)):
        joints = sketch.ends[members]
        places[joints, 2], found = finder.heights(sketch.xyz[joints, 2], deep)
        sketch.height_rank[joints[found]] = GUIDED
    # A rafter, or the sloping part of a cranked beam, stays with the level beam that it continues.
    left, level = sketch.ends[sloping].ravel(), sketch.ends[flat].ravel()
    left = left[sketch.height_rank[left] < GUIDED]
    follower, leader = within(sketch.xyz[left], sketch.xyz[level], TOUCH)
    places[left[follower], 2] = places[level[leader], 2]
    sketch.move("moved_to_level", np.arange(len(places)), places)
    for plate in others:
        _stretch(sketch, plate, finder)


def _at(ring: Array, z: float | Array) -> Array:
    return np.column_stack([ring[:, :2], np.broadcast_to(z, len(ring))])


def _floors(sketch: Sketch, layers: Array, stories: list[float]) -> tuple[list[_Floor], Index]:
    """The floors, best framed first, and the floor of each layer."""
    keys, first, rows = np.unique(layers[:, [0, 1, 3]].round(3), axis=0, return_index=True, return_inverse=True)
    z, half, is_slab, rows = layers[first, 0], keys[:, 1], keys[:, 2] > 0, rows.ravel()
    amount = np.bincount(rows, layers[:, 2], len(keys))
    # The ends of short posts and web members, which hold two layers apart however near they are.
    posts = sketch.heights
    steep = posts[:, 1] - posts[:, 0] > np.maximum(0.5 * sketch.lengths, TOUCH)
    posts = np.unique(posts[steep & (sketch.lengths < SHORT_POST)].round(3), axis=0)
    count = np.bincount(rows, minlength=len(keys))
    floors: list[_Floor] = []
    chosen = np.full(len(keys), -1)
    for seed in np.lexsort((-count, -amount)):
        if chosen[seed] >= 0:
            continue
        near = np.arange(*np.searchsorted(z, (z[seed] - THICKEST_FLOOR, z[seed] + THICKEST_FLOOR)))
        near = near[chosen[near] < 0]
        near = near[~_held_apart(posts, z[near], half[near], z[seed], half[seed])]
        joined = np.abs(z[near] - z[seed]) <= sketch.tolerance
        for _ in range(3 if sketch.solid and amount[seed] else 0):
            main = near[joined & (amount[near] >= MAIN_SHARE * amount[seed])]
            low, high = (z - half)[main].min(), (z + half)[main].max()
            above, below = np.where(is_slab[near], DECK_GAP, CONTACT), DECK_GAP if is_slab[seed] else CONTACT
            joined |= ((z - half)[near] <= high + above) & ((z + half)[near] >= low - below) & (amount[near] > 0)
        own = near[joined]
        low, high = float((z - half)[own].min()), float((z + half)[own].max())
        close = own[np.abs(z[own] - z[seed]) <= sketch.tolerance]
        weights = (amount if amount[seed] else count)[close].cumsum()
        level = float(z[close[np.searchsorted(weights, weights[-1] / 2)]])
        gap = STORY_GAP if amount[seed] else sketch.tolerance
        named = [story for story in stories if low - gap <= story <= high + gap]
        level = min(named, key=lambda story: abs(story - high), default=level)
        if named:  # an axis that lies at the story's level is drawn along the top of its beam
            low = float((z - 2 * half)[own][(np.abs(z[own] - level) < TOUCH) & ~is_slab[own]].min(initial=low))
        chosen[own] = len(floors)
        floors.append(_Floor(level, min(low, level), max(high, level), bool(amount[seed])))
    return floors, chosen[rows]


def _held_apart(posts: Array, z: Array, half: Array, seed: float, seed_half: float) -> Mask:
    held = np.zeros(len(z), dtype=bool)
    for here, there in (posts.T, posts.T[::-1]):
        far = there[(np.abs(here - seed) <= seed_half + TOUCH) & (np.abs(there - seed) > seed_half + TOUCH)]
        held |= (np.abs(far[:, None] - z) <= half + TOUCH).any(axis=0)
    return held & (np.abs(z - seed) > half + seed_half + TOUCH)


class _Finder:
    """The floor that a height belongs to."""

    def __init__(self, floors: list[_Floor], tolerance: float) -> None:
        self.z, self.low, self.high, self.framed = np.reshape(
            [(floor.z, floor.low, floor.high, floor.framed) for floor in floors], (-1, 4)
        ).T
        self.tolerance = tolerance

    def heights(self, z: Array, deep: bool) -> tuple[Array, Mask]:
        """New heights for rows of points that each belong to one object, and which points found a floor.

        With `deep`, a point anywhere in a floor's depth goes to its level. No object loses its whole height.
        """
        if not len(self.z) or not z.size:
            return z, np.zeros(z.shape, dtype=bool)
        values, rows = np.unique(z, return_inverse=True)
        low, high = (self.low, self.high) if deep else (self.z, self.z)
        best = np.full(len(values), -1)
        for floor in range(len(self.z) - 1, -1, -1):
            best[slice(*np.searchsorted(values, (low[floor] - self.tolerance, high[floor] + self.tolerance)))] = floor
        for floor in np.flatnonzero(self.framed).tolist():
            best[slice(*np.searchsorted(values, (self.z[floor] - TOUCH, self.z[floor] + TOUCH)))] = floor
        floors = best[rows.reshape(z.shape)]
        found = floors >= 0
        moved = np.where(found, self.z[floors], z)
        lost = np.ptp(moved, axis=1, keepdims=True) < np.ptp(z, axis=1, keepdims=True) / 2
        gaps = np.abs(moved - z)
        found &= ~lost | (gaps <= np.minimum(gaps.min(axis=1, keepdims=True), np.ptp(z, axis=1, keepdims=True) / 4))
        return np.where(found, moved, z), found


def _stretch(sketch: Sketch, plate: Plate, finder: _Finder) -> None:
    """Bring a wall's top and bottom, or a ramp's ends, to their floors. A door's sill goes with the wall's foot."""
    wall = plate.tilt > 1 - LEAN
    old = plate.outline[:, 2]
    new = finder.heights(old[None], wall)[0][0]
    if not wall and np.ptp(old) > 0 and len(old) > 3:
        new = np.interp(old, (old.min(), old.max()), (new[old.argmin()], new[old.argmax()]))  # so it stays flat
    elif wall:
        inner = (old > old.min() + sketch.tolerance) & (old < old.max() - sketch.tolerance)
        new = np.where(inner & (np.abs(new - old) > sketch.tolerance), old, new).clip(
            new[old.argmin()], new[old.argmax()]
        )
    sketch.reshape("moved_to_level", plate, _at(plate.outline, new))
    for hole in plate.holes:
        if wall:
            hole[hole[:, 2] <= old.min() + TOUCH, 2] = new.min()
        else:
            hole[:, 2] = np.interp(hole[:, 2], (old.min(), old.max()), (new.min(), new.max()))
