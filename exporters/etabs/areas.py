"""Slabs, walls, null areas and openings."""

import math
from typing import Any

from bridge.conventions.csi.etabs_words import AREA_MODIFIERS
from bridge.conventions.csi.meshes import is_one_element, longest_edge, rigid_areas
from bridge.conventions.csi.openings import cuts
from bridge.conventions.csi.writing import Value
from bridge.loads.floors import hands_on
from bridge.model import Area
from exporters.etabs.joints import diaphragm_names
from exporters.etabs.plan import Labels, Place, Plan
from exporters.etabs.properties import Properties, factor
from exporters.etabs.text import Bare, Text

_PREFIXES = {"FLOOR": "F", "PANEL": "W", "AREA": "A"}


def write_areas(text: Text, plan: Plan, properties: Properties) -> dict[str, Place]:
    model = text.model
    labels = Labels(plan, model.areas)

    def connect(name: str, kind: str, corners: list[Place]) -> Place:
        top = max(corner.level for corner in corners)
        if kind == "PANEL":  # ETABS's walls start along their bottom edge
            turns = (corners[start:] + corners[:start] for start in range(len(corners)))
            corners = min(turns, key=lambda turn: [corner.level for corner in turn])
        points, downs = [corner.label for corner in corners], [top - corner.level for corner in corners]
        words: tuple[Value, ...] = (Bare(kind), len(corners), *points, *downs)
        place, is_new = labels.place(name, _PREFIXES[kind], words, top)
        if is_new:
            text.add("AREA CONNECTIVITIES", "AREA", place.label, *words)
        return place

    piers = text.names("piers", (area.pier for area in model.areas.values() if area.pier))
    for pier in piers.values():
        text.add("PIER/SPANDREL NAMES", "PIERNAME", pier)
    names = diaphragm_names(model)
    diaphragms = {area: names[name] for name, diaphragm in model.diaphragms.items() for area in diaphragm.areas}
    places, rigid = {}, rigid_areas(model)
    for name, area in model.areas.items():
        kind = "AREA" if not area.section else "PANEL" if area.role == "wall" else "FLOOR"
        places[name] = connect(name, kind, [plan.joints[joint] for joint in area.nodes])
        named = {"SECTION": properties.of_area(area), "DIAPH": diaphragms.get(name), "PIER": piers.get(area.pier)}
        text.add("AREA ASSIGNS", "AREAASSIGN", *plan.words(places[name]), **named, **_assigned(text, area, rigid))
    openings = dict.fromkeys(tuple(opening) for area in model.areas.values() for opening in area.openings)
    for opening in openings:
        place = connect("", "AREA", [plan.point(corner) for corner in opening])
        text.add("AREA ASSIGNS", "AREAASSIGN", *plan.words(place), OPENING=True)
    message = "An opening in ETABS cuts every area in its plane, so it also cuts these, which did not have it"
    others = (area.name for area, opening in cuts(model, list(map(list, openings))) if opening not in area.openings)
    text.note("suspect", "opening_cuts_others", message, others)
    return places


def _assigned(text: Text, area: Area, rigid: set[str]) -> dict[str, Any]:
    return {
        **{key: factor(getattr(area.modifiers, field)) for key, field in AREA_MODIFIERS.items()},
        "ANG": round(math.degrees(area.angle), 9) or None,
        "SPRINGPROP": text.spring("AREA", U3=text.out(area.subgrade, 1, -3)) if area.subgrade else None,
        **_mesh(text, area, area.name in rigid),
        "ADDRESTRAINT": area.role == "wall" or bool(text.model.line_supports),
        "CARDINALPOINT": "MIDDLE",
        "TRANSFORMSTIFFNESSFOROFFSETS": False,
    }


def _mesh(text: Text, area: Area, in_rigid_floor: bool) -> dict[str, Any]:
    """By default ETABS divides floors that bend, and leaves walls and membrane floors whole."""
    model = text.model
    if is_one_element(area):
        return {"OBJMESHTYPE": "NOAUTOMESH"}
    is_wall, is_deck = area.role == "wall", hands_on(model, area)
    is_whole = (area.mesh_size or 0.0) >= longest_edge(model, area)
    if not area.section or (is_deck and in_rigid_floor) or (is_whole if is_wall or is_deck else not area.mesh_size):
        return {"OBJMESHTYPE": "DEFAULT"}
    size = area.mesh_size or (None if is_wall else model.assumptions.mesh_size)
    cut_at = None if is_wall else Bare('"BEAMS"  MESHAT "WALLS"')
    return {"OBJMESHTYPE": "AUTOMESH", "MESHAT": cut_at, "MAXMESHSIZE": size and text.length(size)}
