"""Materials, section sets and shapes. Only those in use enter the model."""

import math
import re

from msgspec.structs import replace

from bridge.conventions.risa import OUTLINES, SHEAR_SHARE, Family
from bridge.model import InputError, Material, Section
from bridge.model.properties import MaterialKind
from bridge.model.units import INCH
from bridge.sections import find, from_dimensions, standard_material
from bridge.sections.shapes import shear_areas
from bridge.settings import Settings
from importers.risa.reading import Reading, counted
from importers.risa.syntax import Row

# Each family's kind, and the fields of its strengths.
_FAMILIES: dict[Family, tuple[MaterialKind, dict[str, int]]] = {
    Family.GENERAL: ("other", {}),
    Family.HR_STEEL: ("steel", {"fy": 7, "fu": 10}),
    Family.CF_STEEL: ("cold_formed", {"fy": 7, "fu": 8}),
    Family.WOOD: ("timber", {}),
    Family.CONCRETE: ("concrete", {"fc": 7}),
    Family.ALUMINUM: ("aluminium", {}),
    Family.STAINLESS: ("other", {}),
}
_NUMBER = r"(\d{1,5}\.?\d*|\.\d+)"
_SOLID = re.compile(rf"(?:RE|CRECT){_NUMBER}X{_NUMBER}|(?:BAR|CRND){_NUMBER}", re.IGNORECASE)
_SAME = 0.03  # between a catalogue's figures and the file's


class Library:
    def __init__(self, reading: Reading, settings: Settings) -> None:
        self.reading, self.model, rows = reading, reading.model, reading.document.rows
        self._given = {name.casefold() for name in (*settings.materials, *settings.sections)}
        blocks = {family: "S_STEEL" if family is Family.STAINLESS else family.name for family in Family}
        self._materials = {family: rows(f"{block}_MATERIAL") for family, block in blocks.items()}
        self._sets = {family: rows(f"{family.name}_SECTION_SETS") for family in Family}
        self._shapes = {row.label(1).upper(): row for row in rows("SHAPES_LIST")}
        self._names: dict[Row | str, str] = {}

    def family(self, row: Row, at: int) -> Family:
        if row.whole(at) not in list(Family):
            raise row.error(f"material type {row.whole(at)} is not known", "Give it a general material in RISA-3D.")
        return Family(row.whole(at))

    def material(self, user: Row, at: int) -> str:
        """The material whose family is in field `at`, and whose position is in the next."""
        family = self.family(user, at)
        row = counted(user, at + 1, self._materials[family], "material", 0)
        if row not in self._names:
            name = self._names[row] = self.reading.name(row, "Material", self.model.materials)
            self.model.materials[name] = (
                self._wood(row, name) if family is Family.WOOD else self._own(row, name, family)
            )
        return self._names[row]

    def _own(self, row: Row, name: str, family: Family) -> Material:
        units, (kind, strengths) = self.reading.units, _FAMILIES[family]
        stress = units["stress"]
        if family is Family.GENERAL and (standard := standard_material(name)):
            kind = standard.kind
        given = {key: row.real(at, 0.0) * stress or None for key, at in strengths.items()}
        weight = row.real(6) * units["density"]
        return Material(name, kind, row.real(2) * stress, row.real(4), weight, row.real(3) * stress or None, **given)

    def _wood(self, row: Row, name: str) -> Material:
        timber = standard_material("timber")
        assert timber
        if name.casefold() not in self._given:
            message = "The stiffness of wood {} is in RISA's database, not in the file. Give `e` under [materials]."
            self.reading.lose("material_unknown", message, row, name)
        return replace(timber, name=name, poisson=row.real(8), unit_weight=row.real(10) * self.reading.units["density"])

    def section(self, member: Row) -> str:
        """A member's section set, or else the shape that it names."""
        key: Row | str = member.label(3).upper()
        if member.whole(8) >= 0:
            key = counted(member, 8, self._sets[self.family(member, 11)], "section set", 0)
        if key not in self._names:
            row, at = (key, 1) if isinstance(key, Row) else (member, 3)
            name = self._names[key] = self.reading.name(row, "Section", self.model.sections, at)
            self.model.sections[name] = replace(self._section(row, isinstance(key, Row), name), name=name)
        return self._names[key]

    def _section(self, row: Row, is_set: bool, name: str) -> Section:
        shape = row.label(3)
        listed, known = self._shapes.get(shape.upper()), self._by_name(shape)
        values = self._values(row, 9, 11, 10, 12) if is_set else {}
        if listed is not None and not values.get("area"):
            values = self._values(listed, 5, 11, 12, 15)
        if not values.get("area"):
            return self._unlisted(row, name, known)
        if known and _alike(known, values):
            if known.i23:
                message = "Angles {} bend about their principal axes here. Which way their legs point is unverified."
                self.reading.note("assumed", "angle_axes", message, row, name)
                return replace(known, area=values["area"], j=values["j"])
            return replace(known, **values)
        section = replace(Section(name, "general"), **values)
        section.as2 = section.as3 = SHEAR_SHARE * section.area
        if listed is not None and listed.whole(4) == Family.HR_STEEL and listed.whole(3) in OUTLINES:
            return self._outlined(section, listed)
        return section

    def _values(self, row: Row, *fields: int) -> dict[str, float]:
        size = self.reading.units["dimension"]
        keys = (("area", 2), ("i33", 4), ("i22", 4), ("j", 4))
        return {key: row.real(at) * size**power for (key, power), at in zip(keys, fields, strict=True)}

    def _outlined(self, section: Section, row: Row) -> Section:
        """The dimensions are kept only if they give the listed area: the strength checks rest on them."""
        depth, tw, width, tf = (row.real(at) * self.reading.units["dimension"] for at in (6, 7, 8, 9))
        try:
            drawn = from_dimensions(section.name, OUTLINES[row.whole(3)], depth=depth, width=width, tf=tf, tw=tw)
        except InputError:
            drawn = None
        if drawn is None or not math.isclose(drawn.area, section.area, rel_tol=0.15):
            message = "The dimensions of {} do not give its area. Its listed properties are used, with no outline."
            self.reading.note("suspect", "dimensions_disagree", message, row, section.name)
            return section
        drawn = replace(drawn, area=section.area, i33=section.i33, i22=section.i22, j=section.j)
        drawn.as2, drawn.as3 = shear_areas(drawn)
        return drawn

    def _by_name(self, shape: str) -> Section | None:
        """RISA's solid shapes carry their size in their name, in the unit of dimensions."""
        if not (match := _SOLID.fullmatch(shape)):
            return find(shape)
        sizes = [float(text) * self.reading.units["dimension"] for text in match.groups() if text]
        if min(sizes) < 1e-4 * INCH:
            return None
        return from_dimensions(shape, "circle" if match[3] else "rectangle", depth=sizes[0], width=sizes[-1])

    def _unlisted(self, row: Row, name: str, known: Section | None) -> Section:
        if known:
            message = "The file has no properties for {}; they are taken from the catalogue, or from the name."
            self.reading.note("assumed", "section_by_name", message, row, name)
        elif name.casefold() not in self._given:
            message = "The properties of {} are neither in the file nor in the catalogue. Give them under [sections]."
            self.reading.note("omitted", "section_unknown", message, row, name)
        return known or Section(name, "unknown")


def _alike(known: Section, values: dict[str, float]) -> bool:
    keys = ("area",) if known.i23 else ("area", "i33", "i22")
    return all(math.isclose(getattr(known, key), values[key], rel_tol=_SAME) for key in keys)
