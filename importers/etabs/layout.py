"""Stories, grids, and the joints that plan points make on them."""

import math
from collections import defaultdict
from itertools import product

from bridge.model import GridLine, InputError, Node, Point, Story, Vector
from bridge.model.validate import FARTHEST
from importers.etabs.reading import Reading
from importers.etabs.records import Definitions, Record

_MERGE_TOLERANCE = 0.001
_CELL = 0.25  # m; the side of the boxes that joints are sorted into, to find those near a point
_GRID_OVERHANG = 1.0


class Layout:
    """Finds the place of a plan point on a story, and makes each joint on first use."""

    def __init__(self, reading: Reading) -> None:
        self._reading = reading
        self._stories = reading.deck.definitions("STORY", "story")
        self.levels = _levels(reading, list(self._stories.values()))
        self._index = {level.name: index for index, level in enumerate(self.levels)}
        self._points = Definitions("point", _distinct_points(reading.deck.take("POINT")))
        given = [record for record in reading.deck.take("PREFERENCE") if "MERGETOL" in record]
        self._tolerance = min(reading.distance(given[0], "MERGETOL"), _CELL / 2) if given else _MERGE_TOLERANCE
        self._joints: dict[tuple[str, int], str] = {}
        self._cells: dict[tuple[int, ...], list[Node]] = defaultdict(list)
        self.story_of: dict[str, str] = {}
        reading.model.base, *reading.model.stories = self.levels

    def story(self, name: str, user: Record, key: str = "") -> str:
        return self._stories.find(name, user, key).name

    def level(self, user: Record, down: str = "0") -> int:
        """The level that is `down` stories below that of an assignment or a load."""
        count = user.to_number(down)
        level = self._index[self.story(user.names[1], user)] - count
        if level != int(level) or not 0 <= level < len(self.levels):
            raise user.error(f"it reaches {down} stories down from {user.names[1]}, where there is no story")
        return int(level)

    def label(self, definition: Record, user: Record) -> str:
        """An object's name: `label@story`."""
        return f"{definition.name}@{self.story(user.names[1], user)}"

    def position(self, point: str, level: int, user: Record) -> Vector:
        record = self._points.find(point, user)
        x, y, below, *_ = [record.to_number(word) * self._reading.length for word in (*record.names[1:], "0")]
        if record.values or max(abs(x), abs(y), abs(below)) > FARTHEST:
            raise record.error("its coordinates are not plain numbers within reach of the origin")
        return x, y, self.levels[level].elevation - below

    def joint(self, point: str, level: int, user: Record) -> str:
        """The joint there. As in ETABS, points within the merge tolerance are one joint."""
        key = (point.casefold(), level)
        if key not in self._joints:
            xyz = self.position(point, level, user)
            self._joints[key] = self._near(xyz) or self._add(self._points[key[0]].name, level, xyz)
        return self._joints[key]

    def joint_of(self, user: Record) -> str:
        """The joint that an assignment or a load names."""
        return self.joint(user.name, self.level(user), user)

    def _near(self, xyz: Vector) -> str | None:
        reach = self._tolerance
        for cell in product(*({round((c - reach) / _CELL), round((c + reach) / _CELL)} for c in xyz)):
            for node in self._cells.get(cell, ()):
                if math.dist(node.xyz, xyz) <= reach:
                    return node.name
        return None

    def _add(self, label: str, level: int, xyz: Vector) -> str:
        story = self.levels[level].name
        node = self._reading.model.nodes[f"{label}@{story}"] = Node(f"{label}@{story}", *xyz)
        self._cells[tuple(round(c / _CELL) for c in xyz)].append(node)
        self.story_of[node.name] = story
        return node.name


def _levels(reading: Reading, stories: list[Record]) -> list[Story]:
    """Stories are listed from the top, and only the last has an elevation."""
    if not stories:
        raise InputError("it has no stories", file=reading.path)
    levels = [Story(stories[-1].name, reading.distance(stories[-1], "ELEV"))]
    for record in reversed(stories[:-1]):
        height = reading.distance(record, "HEIGHT")
        if height <= 0:
            raise record.error("its height is not positive")
        levels.append(Story(record.name, round(levels[-1].elevation + height, 9)))
    if max(abs(level.elevation) for level in levels) > FARTHEST:
        raise stories[0].error("the stories reach too far from the origin")
    return levels


def _distinct_points(records: list[Record]) -> list[Record]:
    points: dict[str, Record] = {}
    for record in records:
        first = points.setdefault(record.name.casefold(), record)
        if first.names[1:] != record.names[1:]:
            raise record.error(f"it is already defined elsewhere, on line {first.line}")
    return list(points.values())


def read_grids(reading: Reading) -> None:
    deck = reading.deck
    systems = deck.definitions("GRIDSYSTEM", "grid system")
    straight, general = deck.grouped("GRID"), deck.grouped("GENGRID")
    for name in dict.fromkeys((*straight, *general)):
        system = systems.get(name)
        if system and system.word("TYPE", "CARTESIAN") == "CYLINDRICAL":
            reading.note("omitted", "cylindrical_grid", "Cylindrical grids are left out", system, system.name)
            continue
        lines = _straight_lines(reading, straight[name])
        for record in general[name]:
            x1, y1, x2, y2 = (reading.distance(record, key, 0.0) for key in ("X1", "Y1", "X2", "Y2"))
            lines.append(GridLine(record.text("LABEL", ""), (x1, y1), (x2, y2)))
        for line in lines if system else ():
            line.start, line.end = (_placed(reading, systems[name], end) for end in (line.start, line.end))
        reading.model.grids += lines


def _straight_lines(reading: Reading, records: list[Record]) -> list[GridLine]:
    """Each line runs the width of those that cross it."""
    rows = [
        (record.text("LABEL", ""), record.word("DIR") == "X", reading.distance(record, "COORD")) for record in records
    ]
    spans = {}
    for is_x in (True, False):
        crossing = [at for _, other, at in rows if other != is_x] or [0.0]
        spans[is_x] = (min(crossing) - _GRID_OVERHANG, max(crossing) + _GRID_OVERHANG)
    return [GridLine(label, *((at, end) if is_x else (end, at) for end in spans[is_x])) for label, is_x, at in rows]


def _placed(reading: Reading, system: Record, point: Point) -> Point:
    turn = math.radians(system.number("RZ", 0.0))
    moved = complex(*point) * complex(math.cos(turn), math.sin(turn))
    return moved.real + reading.distance(system, "UX", 0.0), moved.imag + reading.distance(system, "UY", 0.0)
