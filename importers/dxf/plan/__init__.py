"""Plans, stacked into stories. Each plan shows a floor, and the columns, walls and braces under it."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely

from bridge.model import Section, Story
from bridge.model.geometry import Array
from bridge.model.objects import Role
from bridge.settings.drawing import Stories
from bridge.settings.values import matches
from bridge.topology.nearby import norm
from bridge.topology.planes import filled, flat_rings
from importers.dxf.drawing import Stroke
from importers.dxf.floors import span_angle
from importers.dxf.grids import read_grids
from importers.dxf.layers import own_name
from importers.dxf.lines import Run, centre_lines, runs_of
from importers.dxf.maker import Maker
from importers.dxf.plan.beams import WIDEST, Beam, read_beams
from importers.dxf.plan.columns import LARGEST_SYMBOL, read_columns
from importers.dxf.plan.labels import apply_labels
from importers.dxf.plan.slabs import read_slabs

THICKEST_WALL = 0.8
FEWEST_COLUMNS = 3  # that can hold a floor steady
BRACE_REACH = 1.5  # a brace's line may be drawn this far from the columns of its bay


def story_levels(entries: list[Stories]) -> Iterator[list[Story]]:
    """The stories of each entry, from the ground up."""
    z, number = 0.0, 0
    for entry in entries:
        own = []
        for serial in range(1, entry.count + 1):
            z, number = round(z + entry.height, 9), number + 1
            name = f"Story{number}" if not entry.name else entry.name if entry.count == 1 else f"{entry.name}{serial}"
            own.append(Story(name, z))
        yield own


def picked(strokes: list[Stroke], entry: Stories, unit: float) -> list[Stroke]:
    """The strokes of one plan, moved so that its origin is at zero."""
    if entry.layers:
        strokes = [s for s in strokes if any(matches(key, s.layer, own_name(s.layer)) for key in entry.layers)]
    if entry.window:
        low, high = np.sort(np.reshape(entry.window, (2, 2)) * unit, axis=0)
        strokes = [
            s for s in strokes if ((middle := s.points[:, :2].mean(axis=0)) >= low).all() and (middle <= high).all()
        ]
    shift = np.array((*entry.origin, 0.0)) * unit
    return [replace(stroke, points=stroke.points - shift) for stroke in strokes]


def _by_shape(stroke: Stroke) -> str:
    """What a stroke is on a layer that holds several kinds of member."""
    if stroke.kind == "line":
        return "beam"
    if np.ptp(stroke.points[:, :2], axis=0).max() <= LARGEST_SYMBOL:
        return "column"
    shape = filled(stroke.points[:, :2])
    return "slab" if shape.area > WIDEST * shape.length / 2 else "beam"


class Plan:
    def __init__(self, maker: Maker, strokes: list[Stroke]) -> None:
        self.maker = maker
        roles = maker.roles
        drawn: dict[str, dict[str, list[Stroke]]] = defaultdict(lambda: defaultdict(list))
        for stroke in strokes:
            if stroke.kind != "text":
                role = roles[stroke.layer]
                drawn[_by_shape(stroke) if role == "member" else role][stroke.layer].append(stroke)
        for layer, own in (*drawn["beam"].items(), *drawn["wall"].items(), *drawn["brace"].items()):
            if any(stroke.kind in ("circle", "fill", "face") for stroke in own):
                message = "Circles, fills and faces on {} were not read. Draw beams, walls and braces with lines."
                maker.note("omitted", "entities_not_read", message, layer)
        texts = [s for s in strokes if s.kind == "text" and roles[s.layer] not in ("ignore", "grid")]
        self.grids = read_grids(strokes, roles)
        self.columns, self.walls = read_columns(maker, drawn["column"])
        self.beams = read_beams(maker, drawn["beam"], self.columns)
        for layer, own in drawn["wall"].items():
            runs, single = centre_lines(runs_of(own), THICKEST_WALL)
            self.walls += [(layer, run) for run in (*runs, *single)]
        self.bays = [(layer, self._bay(layer, run)) for layer, own in drawn["brace"].items() for run in runs_of(own)]
        apply_labels(maker, texts, self.beams, self.columns)
        lines = [*(beam.ends for beam in self.beams), *(run.ends for _, run in (*self.walls, *self.bays))]
        framing = [*map(shapely.LineString, lines), *(column.shape for column in self.columns)]
        self.slabs = read_slabs(maker, drawn["slab"] | drawn["deck"] | drawn["opening"], texts, framing)
        self._beams_over_bays()
        if self.beams and not self.walls and 0 < len(self.columns) < FEWEST_COLUMNS:
            message = "A plan has {} and no wall. If columns are missing, draw them or name their layer."
            maker.note("suspect", "few_columns", message, f"{len(self.beams)} beams on {len(self.columns)} column(s)")

    @property
    def empty(self) -> bool:
        return not (self.columns or self.walls or self.beams or self.slabs)

    def _bay(self, layer: str, run: Run) -> Run:
        centres = np.reshape([column.centre for column in self.columns], (-1, 2))
        gaps = norm(run.ends[:, None] - centres)
        if len(centres) and gaps.min(axis=1).max() <= BRACE_REACH and np.ptp(gaps.argmin(axis=1)):
            return Run(centres[gaps.argmin(axis=1)])
        self.maker.note("suspect", "bay_without_columns", "Braced bays on {} lack a column at one end or both.", layer)
        return run

    def _beams_over_bays(self) -> None:
        """A braced bay has a beam at its top, whether or not one is drawn."""
        tree = shapely.STRtree([shapely.LineString(beam.ends) for beam in self.beams])
        for layer, run in self.bays:
            if not len(tree.query(shapely.Point(run.ends[0] * 0.6 + run.ends[1] * 0.4), "dwithin", 0.3)):
                like = self.beams[tree.nearest(shapely.Point(run.ends.mean(axis=0)))] if len(tree) else None
                own = like.layer if like else layer
                section = like.section if like else self.maker.section(layer, "beam")
                self.beams.append(Beam(run.ends, 0.0, own, -1, section))
                message = "Braced bays on {} have no beam drawn, so each was given one like the nearest."
                self.maker.note("assumed", "beams_added", message, layer)

    def build(self, story: Story, below: float) -> None:
        maker, top = self.maker, story.elevation

        def member(
            label: str, ends: Array, z: tuple[float, float], role: Role, layer: str, size: Section | None
        ) -> str:
            start, end = np.column_stack([ends, z])
            return maker.member(f"{label}@{story.name}", start, end, role, layer, maker.section(layer, role, size)).name

        for number, column in enumerate(self.columns, 1):
            own = column.section
            if maker.layers[column.layer].section and not (own and own.catalogue):
                own = None
            name = member(f"C{number}", np.array([column.centre] * 2), (below, top), "column", column.layer, own)
            maker.model.members[name].angle = (maker.model.members[name].angle + column.angle) % math.tau
        for number, beam in enumerate(self.beams, 1):
            member(f"B{number}", beam.ends, (top, top), "beam", beam.layer, beam.section)
        braces = [(layer, ends) for layer, run in self.bays for ends in self._braces(layer, run)]
        for number, (layer, ends) in enumerate(braces, 1):
            member(f"D{number}", ends, (below, top), "brace", layer, None)
        for number, (layer, run) in enumerate(self.walls, 1):
            corners = np.column_stack([run.ends[[0, 1, 1, 0]], (below, below, top, top)])
            thickness = maker.layers[layer].thickness or run.width or maker.layer_thickness(layer)
            maker.area(f"W{number}@{story.name}", corners, "wall", layer, thickness)
        for number, slab in enumerate(self.slabs, 1):
            outline, *holes = flat_rings(slab.shape, top)
            area = maker.area(f"F{number}@{story.name}", outline, "slab", slab.layer, slab.thickness)
            area.openings = [[(x, y, z) for x, y, z in hole.tolist()] for hole in holes]
            if (deck := maker.layers[slab.layer]).role == "deck":
                beams = np.reshape([beam.ends for beam in self.beams], (-1, 2, 2))
                area.one_way, area.angle = True, span_angle(slab.shape, beams, deck.angle)

    def _braces(self, layer: str, run: Run) -> list[Array]:
        """The foot and the head of each brace of a bay, in plan."""
        first, last = run.ends
        middle, pattern = (first + last) / 2, self.maker.layers[layer].bracing
        if pattern is None:
            message = (
                'A plan does not show how bays are braced; those on {} were given an X. Set the layer\'s "bracing".'
            )
            self.maker.note("assumed", "bracing_assumed", message, layer)
        braces = {
            "x": [(first, last), (last, first)],
            "chevron": [(first, middle), (last, middle)],
            "diagonal": [(first, last)],
        }
        return [np.array(ends) for ends in braces[pattern or "x"]]
