"""A plan of each story, laid out for SVG: grids, framing, walls, and the centres of mass and rigidity."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from bridge.model import Area, Member, Model, Story, Table
from bridge.model.geometry import AT_LEVEL, Array, area_points
from bridge.model.units import System
from bridge.report.cells import measure, unit
from bridge.report.charts import GREY, Stroke, path
from bridge.report.colourings import Colouring
from bridge.report.document import Picture

_WIDTH, _TALLEST, _MARGIN = 900, 600, 44
_BUBBLE = 11
_LETTER = 5.6  # the width of one, near enough


class Label(NamedTuple):
    x: float
    y: float
    text: str
    turn: float = 0.0


@dataclass
class Plan:
    """The text of each of `centres` is 'mass' or 'rigidity'."""

    caption: str
    story: str
    slabs: list[str]
    walls: str
    strokes: list[Stroke] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)
    centres: list[Label] = field(default_factory=list)


class _Paper:
    """One scale for every story, with north up."""

    def __init__(self, model: Model) -> None:
        ends = [end for grid in model.grids for end in (grid.start, grid.end)]
        points = np.array([*(node.xyz[:2] for node in model.nodes.values()), *ends])
        spans = np.ptp(points, axis=0).clip(1e-3)
        self.middle = points.min(axis=0) + spans / 2
        self.scale = float(min((np.array([_WIDTH, _TALLEST]) - 2 * _MARGIN) / spans))
        self.height = round(spans[1] * self.scale + 2 * _MARGIN)

    def __call__(self, points: Any) -> Array:
        moved = (np.asarray(points, dtype=float)[..., :2] - self.middle) * (self.scale, -self.scale)
        return (moved + (_WIDTH / 2, self.height / 2)).round(1)

    def outline(self, points: Any) -> str:
        return path(*self(points).T) + "Z"


def plan_picture(model: Model, colouring: Colouring, units: System, centres: Table | None = None) -> Picture | None:
    """`centres` is the review's table of that name."""
    if not model.nodes or not model.stories:
        return None
    paper = _Paper(model)
    members, areas = list(model.members.values()), list(model.areas.values())
    member_spans = _spans([model.nodes[end].z for end in (one.i, one.j)] for one in members)
    area_spans = _spans([model.nodes[joint].z for joint in one.nodes] for one in areas)
    plans = []
    for below, story in pairwise(model.levels()):
        own = [areas[n] for n in _within(area_spans, below, story)]
        caption = f"{story.name}, at {measure(story.elevation, 'length', units)}"
        plan = Plan(caption, story.name, *_areas(model, paper, own))
        _frame(plan, model, paper, [members[n] for n in _within(member_spans, below, story)], colouring)
        _centres(plan, paper, centres.rows if centres else [], units)
        plans += [plan] if plan.strokes or own else []
    lines = [paper([grid.start, grid.end]) for grid in model.grids]
    beyond = [(start + (start - end) / (math.dist(start, end) or 1.0) * _BUBBLE).round(1) for start, end in lines]
    bubbles = [Label(x, y, grid.name) for grid, (x, y) in zip(model.grids, beyond, strict=True)]
    label, size = unit("length", units)
    bar = 10 ** math.floor(math.log10(180 / paper.scale / size))
    content = {
        "size": (_WIDTH, paper.height),
        "grids": "".join(path(*line.T) for line in lines),
        "bubbles": bubbles,
        "bar": (round(bar * size * paper.scale, 1), f"{bar:g} {label}"),
        "legend": [colouring.legend[n] for *_, n in colouring.used()],
        "plans": plans[::-1],
    }
    note = (
        f"Coloured by {colouring.title.lower()}. Each plan has the floor's framing, and the columns, braces (dashed) "
        "and walls below it. X runs to the right and Y up the page."
    )
    return Picture("plans", "Floor plans", content, note) if plans else None


def _spans(heights: Iterable[Sequence[float]]) -> Array:
    return np.array([(min(own), max(own)) for own in heights]).reshape(-1, 2)


def _within(spans: Array, below: Story, story: Story) -> list[int]:
    """What lies on the story's level, or reaches into the story."""
    low, high = spans.T
    on_level = (low < story.elevation + AT_LEVEL) & (high < story.elevation + AT_LEVEL)
    inside = (high > below.elevation + AT_LEVEL) & (on_level | (low < story.elevation - AT_LEVEL))
    return list(np.flatnonzero(inside))


def _areas(model: Model, paper: _Paper, areas: Sequence[Area]) -> tuple[list[str], str]:
    slabs = ["".join(map(paper.outline, (area_points(model, a), *a.openings))) for a in areas if a.role == "slab"]
    return slabs, "".join(paper.outline(area_points(model, area)) for area in areas if area.role == "wall")


def _frame(plan: Plan, model: Model, paper: _Paper, members: Sequence[Member], colouring: Colouring) -> None:
    ends = paper(np.reshape([[model.nodes[end].xyz for end in (m.i, m.j)] for m in members], (-1, 2, 3)))
    paths: dict[tuple[int, int], list[str]] = {}
    for member, ((x1, y1), (x2, y2)) in zip(members, ends.tolist(), strict=True):
        length = math.hypot(x2 - x1, y2 - y1)
        layer = 2 if length < 1 else 1 if member.role == "brace" else 0
        turn = (math.degrees(math.atan2(y2 - y1, x2 - x1)) + 90.5) % 180 - 90.5
        dx, dy = 5 * math.sin(math.radians(turn)), -5 * math.cos(math.radians(turn))
        if layer == 1:  # beside the beam that would hide it
            x1, y1, x2, y2 = x1 - dx, y1 - dy, x2 - dx, y2 - dy
        paths.setdefault((layer, colouring.members.get(member.name, -1)), []).append(path((x1, x2), (y1, y2)))
        if layer == 0 and (spare := length - _LETTER * len(member.section) - 12) > 0:
            along = 0.25 if spare > length / 2 else 0.5  # clear of a beam that frames into its middle
            x, y = x1 + along * (x2 - x1) + dx, y1 + along * (y2 - y1) + dy
            plan.labels.append(Label(round(x), round(y), member.section, round(turn)))
    for (layer, n), own in sorted(paths.items()):
        colour = colouring.legend[n][1] if n >= 0 else GREY
        plan.strokes.append(Stroke("".join(own), colour, "", (2, 1.6, 9)[layer], "5 4" if layer == 1 else "none"))


def _centres(plan: Plan, paper: _Paper, rows: Sequence[Sequence[Any]], units: System) -> None:
    for story, _, _, x, y, x_rigidity, y_rigidity, x_hand, y_hand in rows:
        by_hand = x_rigidity is None or y_rigidity is None
        rigidity = (x_hand, y_hand) if by_hand else (x_rigidity, y_rigidity)
        for kind, place in (("mass", (x, y)), ("rigidity", rigidity)) if story == plan.story else ():
            if None not in place:
                across, down = paper(place).tolist()
                plan.centres.append(Label(across, down, kind))
                where = ", ".join(measure(round(value, 4), "length", units) for value in place)
                plan.caption += f" · centre of {kind}{' by hand' * (by_hand and kind == 'rigidity')} ({where})"
