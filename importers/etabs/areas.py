"""Slabs, decks, walls, null areas and the openings in them."""

import math
from typing import NamedTuple

from bridge.conventions.csi.etabs_words import AREA_MODIFIERS
from bridge.conventions.csi.openings import cuts
from bridge.model import Area, AreaModifiers
from bridge.model.geometry import area_axes, area_points, polygon_normal
from importers.etabs.layout import Layout
from importers.etabs.reading import Reading
from importers.etabs.records import Definitions, Record
from importers.etabs.shells import ShellSections

_SMALLEST_AREA = 1e-8  # m²
_PLUMB = 0.01  # the most that a wall's normal rises


class Placed(NamedTuple):
    """An area on a story, and its assignment. `name` is None for an opening."""

    name: str | None
    record: Record


Areas = dict[tuple[str, int], Placed]


def read_areas(reading: Reading, layout: Layout, sections: ShellSections) -> Areas:
    """Make the areas. Returns them and the openings by label in lower case and level."""
    deck, model = reading.deck, reading.model
    templates, springs = deck.definitions("AREA", "area"), deck.definitions("AREASPRING", "area spring")
    placed: Areas = {}
    openings = []
    for record in deck.merged("AREAASSIGN", 2):
        template = templates.find(record.name, record)
        kind, corners = _corners(layout, template, record)
        key = (record.name.casefold(), layout.level(record))
        if record.flag("OPENING"):
            openings.append([layout.position(point, level, template) for point, level in corners])
            placed[key] = Placed(None, record)
            record.skip_rest()
            continue
        joints = [layout.joint(point, level, template) for point, level in corners]
        area = Area(layout.label(template, record), [a for k, a in enumerate(joints) if a != joints[k - 1]])
        if len(area.nodes) < 3 or math.hypot(*polygon_normal(area_points(model, area))) < _SMALLEST_AREA:
            raise record.error("its corners enclose nothing", cure="Delete or redraw it.")
        area.role = "wall" if kind == "PANEL" or abs(area_axes(model, area)[2, 2]) < _PLUMB else "slab"
        _assign(reading, area, record, sections, springs)
        model.areas[area.name] = area
        placed[key] = Placed(area.name, record)
    for area, opening in cuts(model, openings):
        area.openings.append(opening)
    for record in deck.take("AREAUSERMESH"):
        message = "Meshes drawn by the user are replaced by our own"
        reading.note("approximated", "user_mesh", message, record, "@".join(record.names[:2]))
    return placed


def _corners(layout: Layout, template: Record, record: Record) -> tuple[str, list[tuple[str, int]]]:
    """The kind of area, and each corner's point and level. Version 9 may leave out the stories down."""
    kind = next(iter(template.values), "")
    words = template.words(kind)
    count = template.to_number(words[0]) if words else 0
    if count < 3 or len(words) - 1 not in (count, 2 * count) or count != int(count):
        raise template.error("it needs its kind, the count of its corners, their points, and their stories down")
    points, downs = words[1 : int(count) + 1], words[int(count) + 1 :]
    if not downs:
        downs = ["1", "1", "0", "0"] if kind in ("PANEL", "RAMP") and count == 4 else ["0"] * len(points)
    return kind, [(point, layout.level(record, down)) for point, down in zip(points, downs, strict=True)]


def _assign(reading: Reading, area: Area, record: Record, sections: ShellSections, springs: Definitions) -> None:
    own = {}
    if record.word("SECTION", "NONE") != "NONE":
        made = sections.of(record)
        area.section, area.one_way, own = made.section.name, made.one_way, made.factors
    area.modifiers = AreaModifiers(**record.factors(AREA_MODIFIERS, own))
    area.angle = math.radians(record.number("ANG", 0.0))
    area.pier = record.text("PIER", "")
    area.added_mass = record.number(record.first("MASS", "AREAMASS"), 0.0) * reading.unit(1, -3)
    spring, key = (springs.at(record, "SPRINGPROP"), "U3") if "SPRINGPROP" in record else (record, "SPRINGK3")
    area.subgrade = spring.number(key, 0.0) * reading.unit(1, -3)
    shifted = record.word("CARDINALPOINT", "MIDDLE") != "MIDDLE"
    if record.flag("TRANSFORMSTIFFNESSFOROFFSETS") and shifted:
        message = "Slabs and walls lie in the plane of their joints, without the stiffness of their insertion points"
        reading.note("approximated", "area_offset", message, record, area.name)
