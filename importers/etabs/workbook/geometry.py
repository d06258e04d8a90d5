"""Stories, grids, points, lines and areas: from the connectivity tables, the element tables or the bays."""

import math
import re
from collections import Counter, defaultdict
from typing import NamedTuple

import numpy as np
import shapely

from bridge.files.sheets.table import Row
from bridge.model.geometry import polygon_normal
from importers.etabs.workbook.book import Book, Translation

_LINES = {"Column": "COLUMN", "Beam": "BEAM", "Brace": "BRACE", "Null Line": "LINE"}
_AREAS = {"Floor": "FLOOR", "Wall": "PANEL", "Null Area": "AREA"}
_LINE_LETTERS = {"C": "COLUMN", "B": "BEAM", "D": "BRACE"}
_SEAM = 1e-4
_ELEMENTS = "Objects and Elements - "
_STORIES = "Story Definitions|Story Data"
_CONNECTIVITY = "Export the connectivity tables too."
_GRID_SYSTEMS = Translation(
    "Grid Definitions - General|Grid Systems",
    "GRIDSYSTEM",
    ("Name",),
    {"TYPE": "Type"},
    {"UX": "Ux|X Origin", "UY": "Uy|Y Origin", "RZ": "Rz|Rotation"},
)


class _Joint(NamedTuple):
    label: str
    story: str
    xyz: tuple[float, ...]
    row: Row


class _Object(NamedTuple):
    """`joints` are unique names."""

    kind: str
    label: str
    story: str
    joints: list[str]
    row: Row


def translate(book: Book) -> bool:
    """Whether there was any object."""
    joints, objects = _connectivity(book)
    if not (joints and objects):
        joints, objects = _elements(book)
    if joints and objects:
        _add_objects(book, joints, objects, _stories(book, joints))
    elif _bays(book):
        _stories(book, {})
    else:
        return False
    _grids(book)
    return True


def drop_automatic_points(book: Book) -> None:
    """ETABS lists the point that it adds at each diaphragm's centre of mass. It is no joint of the structure."""
    rows = book.rows("Point Object Connectivity|Point Bays")
    labels = {book.text(row, "PointBay|Label") for row in rows if book.flag(row, "Is Auto Point")}
    book.records = [r for r in book.records if r.keyword != "POINTASSIGN" or r.name not in labels]


def _joint(book: Book, row: Row, label: str, prefix: str = "") -> _Joint:
    xyz = [book.measure(row, f"{prefix}{axis}") for axis in "XYZ"]
    if None in xyz:
        raise row.error("a coordinate has no value")
    return _Joint(book.text(row, label), book.name(row, "Story"), tuple(round(c or 0.0, 9) for c in xyz), row)


def _corners(book: Book, row: Row, pattern: str) -> list[str]:
    columns = [header for header in row.table.headers if re.fullmatch(pattern, header.replace(" ", ""), re.IGNORECASE)]
    return [name for column in columns if (name := book.text(row, column)) not in ("", "0")]


def _connectivity(book: Book) -> tuple[dict[str, _Joint], list[_Object]]:
    points = book.named_rows("Point Object Connectivity", "UniqueName")
    joints = {name: _joint(book, row, "PointBay|Label") for name, row in points}
    objects: dict[tuple[str, str], _Object] = {}
    for word, kind in (_LINES | _AREAS).items():
        for name, row in book.named_rows(f"{word} Object Connectivity", "UniqueName"):
            if (kind, name) not in objects:  # an area with more than four corners goes on in the next rows
                label = book.name(row, f"{word} Bay|{word.removeprefix('Null ')} Bay|Label")
                objects[kind, name] = _Object(kind, label, book.name(row, "Story"), [], row)
            objects[kind, name].joints.extend(_corners(book, row, r"UniquePt(I|J|\d+)"))
    return joints, list(objects.values())


def _elements(book: Book) -> tuple[dict[str, _Joint], list[_Object]]:
    """Each object is put together again from its elements."""
    listed = book.named_rows(f"{_ELEMENTS}Joints", "Element Label|Element Name")
    points = {name: _joint(book, row, "Object Label", "Global ") for name, row in listed}
    joints = {name: point for name, point in points.items() if book.text(point.row, "Object Type") == "Joint"}
    objects = []
    for is_line, titles in ((True, f"{_ELEMENTS}Frames"), (False, f"{_ELEMENTS}Shells|{_ELEMENTS}Areas")):
        pieces: dict[tuple[str, str], list[Row]] = defaultdict(list)
        for row in book.rows(titles):
            if book.text(row, "Object Type") == "Frame" or not is_line:
                pieces[book.name(row, "Object Label|Area Label"), book.name(row, "Story")].append(row)
        for (label, story), rows in pieces.items():
            rings = [_corners(book, row, r"(Joint|ElmJt)(I|J|\d+)") for row in rows]
            if is_line:
                kind, ends = _LINE_LETTERS.get(label[0], "LINE"), _ends(rings, rows[0])
            else:
                kind = _AREAS.get(book.text(rows[0], "Area Type|Object Type"), "AREA")
                ends = _outline(rings, points, rows[0])
            objects.append(_Object(kind, label, story, ends, rows[0]))
    return joints, objects


def _ends(pieces: list[list[str]], row: Row) -> list[str]:
    starts, ends = ({joint for piece in pieces for joint in piece[end : end + 1]} for end in (0, 1))
    if len(starts - ends) != 1 or len(ends - starts) != 1:
        raise row.error("the object's elements do not make one line", _CONNECTIVITY)
    return [*(starts - ends), *(ends - starts)]


def _outline(rings: list[list[str]], points: dict[str, _Joint], row: Row) -> list[str]:
    """The corners of the plane figure that the elements cover, in the sense of the first."""
    if missing := [name for ring in rings for name in ring if name not in points]:
        raise row.error(f"'{missing[0]}' is not among the joints")
    if len(rings) == 1 or min(map(len, rings)) < 3:
        return rings[0]
    names = list({name: None for ring in rings for name in ring})
    first = np.array([points[name].xyz for name in rings[0]])
    normal, along = polygon_normal(first), first[1] - first[0]
    axes = np.array([along, np.cross(normal, along)])
    axes /= np.linalg.norm(axes, axis=1, keepdims=True) + 1e-30
    flat = {name: axes @ points[name].xyz for name in names}
    pieces = [shapely.Polygon([flat[name] for name in ring]).buffer(_SEAM, join_style="mitre") for ring in rings]
    whole = shapely.union_all(pieces).simplify(_SEAM)
    if not isinstance(whole, shapely.Polygon) or whole.is_empty or whole.interiors:
        raise row.error("the object's elements do not make one outline without holes", _CONNECTIVITY)
    corners = shapely.orient_polygons(whole).exterior.coords[:-1]
    return [min(names, key=lambda name: math.dist(flat[name], corner)) for corner in corners]


def _stories(book: Book, joints: dict[str, _Joint]) -> dict[str, float]:
    """Write the stories, and return their elevations. A story that no table lists is where most of its joints are."""
    heights: dict[str, Counter[float]] = defaultdict(Counter)
    for joint in joints.values():
        heights[joint.story][round(joint.xyz[2], 6)] += 1
    levels = {story: counts.most_common(1)[0][0] for story, counts in heights.items()}
    source = {joint.story: joint.row for joint in joints.values()}
    listed = dict(book.named_rows(_STORIES, "Name|Story"))
    if len({book.text(row, "Tower") for row in listed.values()}) > 1:
        raise book.tables(_STORIES)[0].error("models with several towers cannot be read")
    for row in book.rows("Tower and Base Story Definitions"):
        base = book.name(row, "BSName")
        levels[base], source[base] = book.measure(row, "BSElev") or 0.0, row
    unlisted = [levels[story] for story in levels if story not in listed]
    elevation = min(unlisted, default=0.0)
    for story, row in reversed(listed.items()):
        given = book.measure(row, "Elevation")
        elevation = elevation + (book.measure(row, "Height") or 0.0) if given is None else given
        levels[story], source[story] = elevation, row
    if not listed:
        book.assumptions.append(("stories_from_joints", "each story's level is where most of its joints are"))
    order = sorted(levels, key=lambda story: -levels[story])
    for story, below in zip(order, [*order[1:], None], strict=True):
        size = {"HEIGHT": levels[story] - levels[below]} if below else {"ELEV": levels[story]}
        book.add(source[story], "STORY", story, **size)
    return {story: levels[story] for story in order}


def _add_objects(book: Book, joints: dict[str, _Joint], objects: list[_Object], levels: dict[str, float]) -> None:
    points = {joint.label: joint for joint in joints.values()}
    for label, (_, story, (x, y, z), row) in points.items():
        book.add(row, "POINT", label, x, y, round(levels[story] - z, 6))
    depth = {story: index for index, story in enumerate(levels)}
    shapes: dict[tuple[str, str], list[str]] = {}
    for kind, label, story, names, row in objects:
        if missing := [name for name in names if name not in joints] + [story] * (story not in depth):
            raise row.error(f"'{missing[0]}' is not among the joints and stories")
        labels = [joints[name].label for name in names]
        downs = [str(depth[joints[name].story] - depth[story]) for name in names]
        keyword = "LINE" if kind in _LINES.values() else "AREA"
        words = [*labels, *downs[:1]] if keyword == "LINE" else [str(len(labels)), *labels, *downs]
        if (keyword, label) not in shapes:
            book.add(row, keyword, label).values[kind] = words
        if shapes.setdefault((keyword, label), words) != words or (keyword == "LINE" and downs[1:] != ["0"]):
            raise row.error(f"{label} does not join the same points on every story, or its end J is not on its own")
        book.add(row, f"{keyword}ASSIGN", label, story)


def _bays(book: Book) -> bool:
    """The bays are the text file's own points, lines and areas."""
    for label, row in book.named_rows("Point Bays|Joint Coordinates Data", "Label"):
        book.add(
            row, "POINT", label, *(round(book.measure(row, key) or 0.0, 9) for key in ("X", "Y", "DZBelow|ΔZ Below"))
        )
    for word, kind in _LINES.items():
        for label, row in book.named_rows(f"{word} Bays|{word} Connectivity Data", f"Label|{word}"):
            ends = [book.name(row, f"PointBay{end}|{end}-End Point") for end in "IJ"]
            book.add(row, "LINE", label).values[kind] = [*ends, _down(book.text(row, "I-End Story"))]
    for word, kind in _AREAS.items():
        corners: dict[str, list[Row]] = defaultdict(list)
        for label, row in book.named_rows(f"{word} Bays|{word} Connectivity Data", f"Label|{word}"):
            corners[label].append(row)
        for label, rows in corners.items():
            points = [book.name(row, "PointBay|Point 1") for row in rows]
            downs = [_down(book.text(row, "Point Story|Point 1 Story")) for row in rows]
            book.add(rows[0], "AREA", label).values[kind] = [str(len(rows)), *points, *downs]
    return bool(book.made("POINT") and (book.made("LINE") or book.made("AREA")))


def _down(word: str) -> str:
    return {"": "0", "same": "0", "below": "1"}.get(word.casefold(), word)


def _grids(book: Book) -> None:
    book.translate(_GRID_SYSTEMS)
    for system, row in book.named_rows("Grid Definitions - Grid Lines|Grid Lines", "Name|Grid System"):
        label, direction = book.text(row, "ID|Grid ID"), book.text(row, "Grid Line Type|Grid Direction")[:1]
        if direction in ("X", "Y"):
            book.add(row, "GRID", system, LABEL=label, DIR=direction, COORD=book.measure(row, "Ordinate"))
        elif book.text(row, "X1"):
            book.add(
                row, "GENGRID", system, LABEL=label, **{key: book.measure(row, key) for key in ("X1", "Y1", "X2", "Y2")}
            )
