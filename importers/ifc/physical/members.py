"""Beams, columns and braces as the model's members."""

import math
import re
from collections import Counter
from itertools import pairwise

from bridge.model import Member, Section
from bridge.model.geometry import Array, angle_towards, line_axes
from bridge.model.objects import Role
from bridge.model.units import unit_size
from bridge.sections import find, from_dimensions
from bridge.sections.shapes import ROUND
from importers.ifc.curves import UnknownShape, chords
from importers.ifc.entities import Entity
from importers.ifc.materials import main_material, named_material
from importers.ifc.notes import Note
from importers.ifc.physical import fittings
from importers.ifc.physical.areas import add_areas
from importers.ifc.physical.bars import Bar, Bars, on_axis
from importers.ifc.physical.kinds import Element, LeftOut, labels
from importers.ifc.physical.loose import Loose
from importers.ifc.physical.solids import Solid
from importers.ifc.placements import cross, frame
from importers.ifc.relations import profiles_of
from importers.ifc.sections import quarter_turned

LONG_PLATE = 2.0
THICKEST_ROD = 0.06

_SIZE = re.compile(r"(?<![\d.,xX])(\d{1,4}(?:[.,]\d+)?) ?[x\u00d7*] ?(\d{1,4}(?:[.,]\d+)?) ?(mm|cm|m)\b", re.IGNORECASE)
_VARYING = Note(
    "approximated",
    "varying_sections",
    "{count} members are tapered, haunched, notched or latticed; each has the median of five cuts through it: {names}.",
)
_CURVED = Note(
    "approximated", "curves_as_chords", "{count} curved or cranked members were made of straight pieces: {names}."
)
_ON_AXIS = Note(
    "assumed", "axis_curves_used", "{count} members were placed on their Axis curves, which lie off their centroids."
)
_AS_PANELS = Note(
    "assumed",
    "members_as_panels",
    "{count} beams or columns have the shape of a slab or wall and were read as one: {names}.",
)
_BY_NAME = Note(
    "assumed", "proxies_by_name", "{count} elements of no class were read as what their names say: {names}."
)
_NO_SOLID = Note(
    "assumed",
    "members_without_solids",
    "{count} members have an axis but no solid; their type gave the section: {names}.",
)
_NO_SECTION = Note(
    "omitted", "unknown_section", "{count} members have an axis but no solid or known size: {names}. Use [sections]."
)
_CUT_DOWN = Note(
    "suspect",
    "smaller_than_named",
    "{count} members are drawn smaller than their type names say, as when Revit takes the slab out of a beam: {names}. "
    "The drawn size was used, which is softer; give the full one under [sections].",
)
_SOLID_RODS = Note(
    "suspect",
    "solid_rounds",
    "{count} members are drawn as thick solid steel rounds: {names}. If they are tubes, give them under [sections].",
)
_LONG_PLATES = Note(
    "suspect",
    "long_plates_left_out",
    f"{{count}} plates over {LONG_PLATE:g} m long were left out: {{names}}. If they make up welded members, "
    "those are missing; export each as one profile.",
)


class Members:
    def __init__(self, loose: Loose, elements: list[Element]) -> None:
        self.loose, self.reader, self.notes = loose, loose.reader, loose.notes
        self._uses = Counter(element.entity.get("Name") for element in elements)
        self._by_type: dict[str, Section] = {}

    def add(self, element: Element, name: str, solids: list[Solid]) -> None:
        """Those with no solids come last, so that they can take the section of others of their type."""
        entity, axis = element.entity, self.loose.axis(element.entity)
        if not solids:
            bars = self._without_solid(element, name, axis)
        elif not (bars := self._measured(element, name, solids, axis)):
            return
        if len(bars) > 1:
            self.notes.add(_CURVED, name, entity)
        elif axis is not None and (drawn := on_axis(bars[0], axis)):
            if math.hypot(*cross(drawn.start - bars[0].start, drawn.end - drawn.start)) > 1e-3 * drawn.length:
                self.notes.add(_ON_AXIS, name, entity)
            bars = [drawn]
        for number, bar in enumerate(bars, 1):
            self._add_bar(element, f"{name}/{number}" if len(bars) > 1 else name, bar)
        if entity.is_a("IfcBuildingElementProxy") and not element.chosen:
            self.notes.add(_BY_NAME, name, entity)

    def _labels(self, entity: Entity) -> tuple[str, ...]:
        """Names for its section: without Revit's family, and without a name that is only this element's."""
        own = entity.get("Name")
        texts = (text for text in labels(entity) if text != own or self._uses[own] > 1 or find(text))
        return tuple(dict.fromkeys(filter(None, (text.rpartition(":")[2].strip() for text in texts))))

    def _measured(self, element: Element, name: str, solids: list[Solid], axis: Array | None) -> list[Bar]:
        """Empty for something that proves not to be a member."""
        entity = element.entity
        if not element.chosen and fittings.is_tiny(solids):
            self.loose.left_out.append(LeftOut(entity, fittings.SMALL))
            return []
        bars = Bars(self.reader.sections, solids, self._labels(entity), element.role == "column").measure(axis)
        if element.chosen:
            return bars
        material = main_material(entity)
        known = named_material(material.get("Name") or "") if material else None
        kind = known.kind if known else ""
        if what := fittings.fitting(bars, kind):
            self.loose.left_out.append(LeftOut(entity, what, heavy=what == fittings.SHEETING))
            if what == fittings.PLATES and bars[0].length > LONG_PLATE:
                self.notes.add(_LONG_PLATES, name, entity)
            return []
        if len(bars) == 1 and kind != "steel" and fittings.is_panel(bars[0]):
            add_areas(self.loose, element, name, solids)
            self.notes.add(_AS_PANELS, name, entity)
            return []
        return bars

    def _without_solid(self, element: Element, name: str, axis: Array | None) -> list[Bar]:
        if axis is None:
            raise UnknownShape("without a solid or an axis")
        entity, names = element.entity, self._labels(element.entity)
        profiles = profiles_of(entity)
        default = getattr(self.reader.settings.import_, element.role, None) or ""
        typed = self._by_type.get(element.layer) if element.layer != entity.type else None
        section = typed or next(filter(None, map(_by_name, (*names, default))), Section(element.layer, "unknown"))
        bars = []
        for start, end in pairwise(chords(axis)):
            one, two, three = line_axes(start, end)
            if profiles:
                section, two, _ = self.reader.sections.of_profile(profiles[0], frame(start, one, -three), one, names)
            bars.append(Bar(start, end, section, two))
        if not (element.chosen and element.chosen.section):
            self.notes.add(_NO_SECTION if section.shape == "unknown" else _NO_SOLID, name, entity)
        return bars

    def _add_bar(self, element: Element, name: str, bar: Bar) -> None:
        entity, chosen, loose = element.entity, element.chosen, self.loose
        if bar.length < 1e-3:
            loose.left_out.append(LeftOut(entity, fittings.SMALL))
            return
        role = _role(element, bar)
        start, end = (bar.end, bar.start) if role == "column" and bar.start[2] > bar.end[2] else (bar.start, bar.end)
        section, angle = _upright(bar.section, angle_towards(start, end, bar.two), role)
        if chosen and chosen.section:
            if not (given := find(chosen.section)):
                raise self.reader.settings.error("import.layers", f"'{chosen.section}' is not a known section")
            section = given
        self._by_type.setdefault(element.layer, section)
        massive = section.area > max(0.4 * section.depth * section.width, fittings.LIGHT)
        massive &= section.shape != "circle" or role == "column"
        material = loose.material(element, "concrete" if massive else "steel")
        loose.model.members[name] = Member(
            name,
            loose.joint(start),
            loose.joint(end),
            self.reader.sections.add(section),
            material,
            role,
            angle + math.radians((chosen and chosen.angle) or 0.0),
            source_id=entity.global_id,
            layer=element.layer,
        )
        rod = section.shape == "circle" and loose.model.materials[material].kind == "steel"
        named = None if section.catalogue else _by_name(section.name)
        for note, applies in (
            (_VARYING, bar.varies),
            (_SOLID_RODS, rod and section.depth > THICKEST_ROD),
            (_CUT_DOWN, named and section.area < 0.85 * named.area),
        ):
            if applies:
                self.notes.add(note, name, entity)


def _by_name(name: str) -> Section | None:
    """A catalogue shape, or a rectangle whose size and unit are somewhere in the name, as in "Beam 0.2x0.6m"."""
    if (found := find(name)) or not (size := _SIZE.search(name)):
        return found
    width, depth = (float(text.replace(",", ".")) * unit_size(size[3].lower(), "length") for text in size.group(1, 2))
    return from_dimensions(name, "rectangle", depth=depth, width=width) if 0.02 < min(width, depth) < 5 else None


def _role(element: Element, bar: Bar) -> Role:
    """The class is kept where the slope allows it: a rafter is a beam, but a plumb IfcBeam is a column."""
    rise = abs(bar.end[2] - bar.start[2]) / bar.length
    if element.role == "brace":
        return "brace"
    if element.role == "column" and (rise > 0.7 or element.chosen):
        return "column"
    if element.role == "beam" and (rise < 0.8 if bar.section.area > 4 * fittings.LIGHT else rise < 0.5):
        return "beam"
    return "beam" if element.role == "beam" and element.chosen else bar.role


def _upright(section: Section, angle: float, role: Role) -> tuple[Section, float]:
    """One description for each plain rectangle or box: a beam's depth is upward, and a column's is its longer side."""
    if section.shape in ROUND:
        return section, 0.0
    square, on_its_side = math.isclose(section.depth, section.width, rel_tol=1e-5), abs(math.sin(angle)) > 0.75
    turn = section.width > section.depth if role == "column" and not square else on_its_side
    if section.shape in ("rectangle", "box") and turn and (square or not section.catalogue):
        section, angle = quarter_turned(section), angle - math.pi / 2
    symmetric = section.shape in ("rectangle", "box") or (section.shape == "I" and not section.width_bottom)
    angle = round(math.remainder(angle, math.pi if symmetric else math.tau), 9) + 0.0
    return section, abs(angle) if symmetric and math.isclose(angle, -math.pi / 2) else angle
