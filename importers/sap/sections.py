"""Frame sections, made on first use. The file's own properties are kept wherever it gives them."""

import math

from msgspec.structs import replace

from bridge import sections
from bridge.conventions.csi.properties import SECTION_MODIFIERS, FrameSection
from bridge.conventions.csi.sap_words import PROPERTIES, SHAPES
from bridge.files.sheets.table import fold
from bridge.model import InputError, Section
from importers.sap.materials import Materials
from importers.sap.records import Reading, Record, definitions, grouped

_SHAPES = {fold(word): shape for shape, word in SHAPES.items()}
_SAME_SHAPE = 0.06  # fillets, and editions of a catalogue, change an area or an inertia by less


class FrameSections:
    def __init__(self, reading: Reading, materials: Materials) -> None:
        self._reading, self._materials = reading, materials
        general = reading.take("FRAME SECTION PROPERTIES 01 - GENERAL")
        self._definitions = definitions("frame section", general, "SectionName")
        segments = reading.take("FRAME SECTION PROPERTIES 05 - NONPRISMATIC")
        self._segments = grouped("the taper of section", segments, "SectionName")
        self._made: dict[str, FrameSection] = {}

    def of(self, user: Record, key: str = "AnalSect") -> FrameSection:
        record = self._definitions.at(user, key)
        if (name := record.text("SectionName")) not in self._made:
            if record.word("Shape") != "nonprismatic":
                self._made[name] = self._prismatic(name, record)
            elif key == "AnalSect":
                return self._tapered(name, record)
            else:
                raise user.error(f"the end of a taper cannot be '{name}', which is a taper itself")
        return self._made[name]

    def _tapered(self, name: str, record: Record) -> FrameSection:
        segments = self._segments.at(record, "SectionName")
        start, end = self.of(segments[0], "StartSect"), self.of(segments[-1], "EndSect")
        for segment in segments:
            segment.skip_rest()
        if len(segments) > 1:
            message = "Sections of several segments are taken as one taper from their first section to their last"
            self._reading.lose_structure("segmented_section", message, record, name)
        else:
            message = "Tapers vary in their dimensions, not by the file's rule, and have their first end's modifiers"
            self._reading.note("approximated", "taper_rule", message, record, name)
        return start._replace(end=end.section.name)

    def _prismatic(self, name: str, record: Record) -> FrameSection:
        if "Material" not in record:
            cure = "In SAP2000, give the frames a section with a shape, and export again."
            raise record.error(f"the {record.text('Shape')} section '{name}' has no material or properties", cure)
        section = self._reading.model.sections[name] = _section(name, record)
        factors = {field: record.amount(key, default=1.0) for key, field in SECTION_MODIFIERS.items()}
        return FrameSection(section, self._materials.at(record, "Material").name, factors)


def _section(name: str, record: Record) -> Section:
    given = {field: record.amount(key, 0, power) for key, (field, power) in PROPERTIES.items() if key in record}
    is_general = record.word("Shape") == "general"
    listed = None if is_general else sections.find(record.text("SectInFile", name))
    try:
        section = _dimensioned(name, record)
    except InputError as error:
        if not (given.get("area") or listed):
            raise record.error(f"section {name}: {error.cause}") from None
        section = None
    if section is None and listed and not given.get("area"):
        return replace(listed, name=name)
    if section is None:
        sizes = {"depth": record.amount("t3", 0, 1), "width": record.amount("t2", 0, 1)}
        section = replace(Section(name, "general" if given.get("area") else "unknown"), **sizes)
    section = replace(section, **given, i23=record.value("I23", 0, 4, 0.0))
    if section.i23**2 > section.i33 * section.i22:
        raise record.error(f"section {name}: I23 is too large for its I33 and I22")
    if listed and listed.shape == section.shape and _alike(listed, section):
        section.catalogue = listed.catalogue
    return section


def _dimensioned(name: str, record: Record) -> Section | None:
    if not (shape := _SHAPES.get(record.word("Shape"))):
        return None
    depth, width, tf, tw, bottom, tf_bottom, gap = (
        record.length(key, 0.0) for key in ("t3", "t2", "tf", "tw", "t2b", "tfb", "dis")
    )
    width = (width - gap) / 2 if shape.startswith("double") else width
    return sections.from_dimensions(
        name, shape, depth=depth, width=width, tf=tf, tw=tw, width_bottom=bottom, tf_bottom=tf_bottom, gap=gap
    )


def _alike(first: Section, second: Section) -> bool:
    fields = ("area", "i33", "i22")
    return all(math.isclose(getattr(first, key), getattr(second, key), rel_tol=_SAME_SHAPE) for key in fields)
