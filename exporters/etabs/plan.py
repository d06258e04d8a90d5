"""Stories, grids, and the plan points and labels that ETABS reuses up the building."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Hashable, Iterable
from itertools import pairwise
from typing import NamedTuple

from bridge.model import GridLine, Vector
from exporters.etabs.text import Text

_MERGE_TOLERANCE = 1e-4
_ON_STORY = 1e-6


class Place(NamedTuple):
    """A label on a level. Level 0 is the base."""

    label: str
    level: int


class Labels:
    """One label for each shape in plan, used at most once on a level. A name `label@story` keeps its label."""

    def __init__(self, plan: "Plan", names: Iterable[str]) -> None:
        self._plan = plan
        self._wanted = {own[0].casefold() for name in names if (own := plan.own_place(name))}
        self._by_shape: dict[Hashable, list[str]] = defaultdict(list)
        self._shapes: dict[str, Hashable] = {}
        self._used: set[Place] = set()
        self._serials: dict[str, int] = defaultdict(int)

    def place(self, name: str, prefix: str, shape: Hashable, level: int) -> tuple[Place, bool]:
        """Where the object goes, and whether its label is new."""
        own = self._plan.own_place(name)
        options = [own.label] if own and self._shapes.get(own.label.casefold(), shape) == shape else []
        free = (label for label in options + self._by_shape[shape] if Place(label.casefold(), level) not in self._used)
        label = next(free, None) or self._fresh(prefix)
        if is_new := label.casefold() not in self._shapes:
            self._shapes[label.casefold()] = shape
            self._by_shape[shape].append(label)
        self._used.add(Place(label.casefold(), level))
        return Place(label, level), is_new

    def _fresh(self, prefix: str) -> str:
        while True:
            self._serials[prefix] += 1
            label = f"{prefix}{self._serials[prefix]}"
            if label.casefold() not in self._wanted:
                return label


class Plan:
    """Every joint as a plan point on a story, with its distance below that story."""

    def __init__(self, text: Text) -> None:
        model = text.model
        self._text = text
        self.levels = model.levels()
        self.story_names = text.names("stories", (level.name for level in self.levels))
        self._elevations = [level.elevation for level in self.levels]
        self._index = {level.name: index for index, level in enumerate(self.levels)}
        self._labels = Labels(self, model.nodes)
        self._points: dict[str, Vector] = {}
        self._placed: dict[Vector, Place] = {}
        stories = {joint: diaphragm.story for diaphragm in model.diaphragms.values() for joint in diaphragm.nodes}
        self.joints = {name: self.point(node.xyz, name, stories.get(name)) for name, node in model.nodes.items()}
        first = {place: name for name, place in reversed(self.joints.items())}
        joined = [name for name, place in self.joints.items() if first[place] != name]
        text.note("suspect", "joints_merged", "ETABS makes one joint of those that are in the same place", joined)

    def own_place(self, name: str) -> Place | None:
        """The place in a name such as `C1@Story2`, if ETABS can hold it."""
        label, _, story = name.partition("@")
        is_plain = label.isascii() and label.replace("-", "").replace("_", "").isalnum() and len(label) < 30
        return Place(label, self._index[story]) if is_plain and story in self._index else None

    def point(self, xyz: Vector, name: str = "", story: str | None = None) -> Place:
        """A point belongs to the story at or above it, unless its name or its diaphragm says otherwise."""
        x, y, z = key = (round(xyz[0], 7), round(xyz[1], 7), round(xyz[2], 7))
        if key not in self._placed:
            level = min(bisect_left(self._elevations, z - _ON_STORY), len(self.levels) - 1)
            level = self._index[story] if story else (self.own_place(name) or Place("", level)).level
            below = self._elevations[level] - z
            shape = (x, y, round(below, 7) if abs(below) > _ON_STORY else 0.0)
            self._placed[key], is_new = self._labels.place(name, "", shape, level)
            if is_new:
                self._points[self._placed[key].label] = (xyz[0], xyz[1], shape[2])
        return self._placed[key]

    def words(self, place: Place) -> tuple[str, str]:
        """The label and story that name an object in an assignment or a load."""
        return place.label, self.story_names[self.levels[place.level].name]

    def write_points(self) -> None:
        for label, point in self._points.items():
            self._text.add(
                "POINT COORDINATES", "POINT", label, *map(self._text.length, point if point[2] else point[:2])
            )


def write_levels(text: Text, plan: Plan) -> None:
    text.add("CONTROLS", "PREFERENCE", MERGETOL=text.length(_MERGE_TOLERANCE))
    heading, base = "STORIES - IN SEQUENCE FROM TOP", plan.levels[0]
    for below, story in reversed(list(pairwise(plan.levels))):
        text.add(heading, "STORY", plan.story_names[story.name], HEIGHT=text.length(story.elevation - below.elevation))
    text.add(heading, "STORY", plan.story_names[base.name], ELEV=text.length(base.elevation))
    _write_grids(text, text.model.grids or _column_grids(text))


def _write_grids(text: Text, grids: list[GridLine]) -> None:
    text.add("GRIDS", "GRIDSYSTEM", "G1", TYPE="CARTESIAN", BUBBLESIZE=text.length(1.25))
    labels = text.names("grid lines", (grid.name for grid in grids))
    for grid in grids:
        x1, y1, x2, y2 = map(text.length, (*grid.start, *grid.end))
        place = {"X1": x1, "Y1": y1, "X2": x2, "Y2": y2}
        if x1 == x2 or y1 == y2:
            straight: dict[str, str | float] = {"DIR": "X", "COORD": x1} if x1 == x2 else {"DIR": "Y", "COORD": y1}
            text.add("GRIDS", "GRID", "G1", LABEL=labels[grid.name], **straight, VISIBLE=True, BUBBLELOC="End")
        else:
            text.add("GRIDS", "GENGRID", "G1", LABEL=labels[grid.name], **place, VISIBLE=True, BUBBLELOC="End")


def _column_grids(text: Text) -> list[GridLine]:
    """For a model without grids: a line through each row of two or more columns, or of supports."""
    model = text.model
    feet = [member.i for member in model.members.values() if member.role == "column"] or list(model.supports)
    points = {(round(model.nodes[name].x, 4), round(model.nodes[name].y, 4)) for name in feet}
    grids = []
    for axis in (0, 1):
        along = [point[axis] for point in points]
        rows = sorted({at for at in set(along) if along.count(at) > 1} or set(along))
        for number, at in enumerate(rows):
            letters = chr(ord("A") + number % 26) * (1 + number // 26)
            grids.append(GridLine(str(number + 1), (0, at), (1, at)) if axis else GridLine(letters, (at, 0), (at, 1)))
    return grids
