"""Stories for a model whose source has none, or only hints at them."""

import math
from collections import defaultdict

import numpy as np

from bridge.files.names import fresh_names
from bridge.model import Model, Story
from bridge.model.errors import some
from bridge.model.geometry import area_points, polygon_normal

SAME_LEVEL = 0.005
LOWEST_STORY = 1.5  # closer levels are one floor: a step, a stub, the chords of a truss
LEAST_SHARE = 0.1  # of the best-framed level; less is a landing or a girt


def infer_stories(model: Model, levels: list[float] | None = None) -> None:
    """Place the stories, and say so."""
    _place_stories(model, levels)
    if count := len(model.stories):
        model.note("assumed", "stories_inferred", f"The file has no stories; {count} were inferred from its floors.")


def set_stories(model: Model, named: list[Story]) -> None:
    """Keep the source's stories that have a floor or end a column or wall, and infer the rest."""
    z = {name: node.z for name, node in model.nodes.items()}
    tops = {max(z[m.i], z[m.j]) for m in model.members.values() if m.role == "column"}
    tops |= {max(z[name] for name in area.nodes) for area in model.areas.values()}
    heights = np.array([*_framing_by_level(model), *tops, max(z.values())])
    floors = [story.elevation for story in named if np.abs(heights - story.elevation).min() < SAME_LEVEL]
    _place_stories(model, floors)
    levels = model.levels()
    taken: set[str] = set()
    given = [next((s.name for s in named if abs(s.elevation - level.elevation) < SAME_LEVEL), "") for level in levels]
    inferred = []
    for number, (level, name) in enumerate(zip(levels, given, strict=True)):
        if name and name not in taken:
            level.name = name
        elif level.name in given or level.name in taken:
            level.name = next(fresh_names("Level", {*given, *taken}, number))
        taken.add(level.name)
        inferred += [level.name] * bool(number and not name)
    if inferred:
        message = f"Stories that the file does not name were inferred from its floors: {some(inferred)}."
        model.note("assumed", "stories_inferred", message, inferred)
    if unused := [story.name for story in named if story.name and story.name not in (*taken, "Base")]:
        model.note("omitted", "stories_without_floor", f"Levels with no floor are not stories: {some(unused)}.", unused)


def _place_stories(model: Model, levels: list[float] | None) -> None:
    """Set the base at the lowest support, and a story at each framed floor and at each of `levels`."""
    if not model.nodes:
        return
    supported = [*model.supports, *(line.start for line in model.line_supports)]
    base = min(model.nodes[name].z for name in supported or model.nodes)
    chosen = [base]
    for z in sorted(levels or ()):
        if z > chosen[-1] + SAME_LEVEL:
            chosen.append(z)
    framing = _framing_by_level(model)
    least = LEAST_SHARE * max(framing.values(), default=0.0)
    top = max(node.z for node in model.nodes.values())
    for z in [
        *sorted((z for z in framing if framing[z] >= least), key=lambda z: (-round(framing[z], 3), -z)),
        top,
    ]:
        if z > base and all(abs(z - other) >= min(LOWEST_STORY, top - base) for other in chosen):
            chosen.append(z)
    model.base = Story("Base", base)
    model.stories = [Story(f"Story{number}", z) for number, z in enumerate(sorted(chosen)[1:], 1)]


def _framing_by_level(model: Model) -> dict[float, float]:
    """Metres of level beam, plus square metres of level slab, at each elevation."""
    amounts: list[tuple[float, float]] = []
    for member in model.members.values():
        i, j = model.nodes[member.i], model.nodes[member.j]
        if abs(i.z - j.z) < SAME_LEVEL:
            amounts.append((i.z, math.hypot(j.x - i.x, j.y - i.y)))
    for area in model.areas.values():
        points = area_points(model, area)
        if points[:, 2].max() - points[:, 2].min() < SAME_LEVEL:
            amounts.append((float(points[0, 2]), abs(float(polygon_normal(points)[2]))))
    framing: dict[float, float] = defaultdict(float)
    level = None
    for z, amount in sorted(amounts):
        if level is None or z - level > SAME_LEVEL:
            level = z
        framing[level] += amount
    return framing
