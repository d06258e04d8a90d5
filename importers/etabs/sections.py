"""Frame sections, made on first use: catalogue, dimensioned, general, tapered and auto-select."""

import re
from collections.abc import Collection

from msgspec.structs import replace

from bridge import sections
from bridge.conventions.csi.etabs_words import PROPERTIES
from bridge.conventions.csi.properties import SECTION_MODIFIERS, FrameSection
from bridge.model import InputError, Section
from bridge.model.properties import Shape
from bridge.model.units import INCH
from importers.etabs.materials import Materials
from importers.etabs.reading import Reading
from importers.etabs.records import Record

# By the shape's name less its material: "Steel Tube", "Concrete Box" and version 9's "Box/Tube" are all boxes.
_SHAPES: dict[str, Shape] = {
    **dict.fromkeys(("RECTANGULAR", "RECTANGLE", "PLATE"), "rectangle"),
    **dict.fromkeys(("CIRCLE", "ROD"), "circle"),
    **dict.fromkeys(("I/WIDEFLANGE", "ISECTION", "I"), "I"),
    **dict.fromkeys(("TUBE", "BOX", "BOX/TUBE"), "box"),
    **dict.fromkeys(("ANGLE", "L"), "angle"),
    "PIPE": "pipe",
    "TEE": "tee",
    "CHANNEL": "channel",
    "DOUBLEANGLE": "double_angle",
    "DOUBLECHANNEL": "double_channel",
}
_MODIFIERS = {key.upper(): field for key, field in SECTION_MODIFIERS.items()}


class FrameSections:
    """`supplied` names the sections that the settings replace."""

    def __init__(self, reading: Reading, materials: Materials, supplied: Collection[str]) -> None:
        deck = reading.deck
        self._reading, self.materials, self._supplied = reading, materials, supplied
        self._definitions = deck.definitions("FRAMESECTION", "frame section")
        self._lists = deck.grouped("AUTOSECTION")
        self._segments = deck.grouped("NONPRISMATICSECTION")
        self._drawn = deck.grouped("SDSECTION")
        self._made: dict[str, FrameSection] = {}

    def of(self, user: Record, design_section: str = "") -> FrameSection:
        """The section of an assignment. A design section settles which one of an auto-select list it is."""
        record = self._definitions.at(user, "SECTION")
        if any(design_section in row.names[1:] for row in self._lists.get(record.name.casefold(), ())):
            record = self._definitions.find(design_section, user)
        if record.name not in self._made:
            kind = record.word("SHAPE")
            make = self._listed if kind.startswith("AUTOSELECT") else self._tapered if kind == "NONPRISMATIC" else None
            self._made[record.name] = self._keep((make or self._prismatic)(record))
        return self._made[record.name]

    def _keep(self, made: FrameSection) -> FrameSection:
        self._reading.model.sections[made.section.name] = made.section
        return made

    def _listed(self, record: Record) -> FrameSection:
        """The file does not say which of the list was analysed. ETABS starts from the median by area."""
        rows = self._lists.get(record.name.casefold())
        listed = [self._definitions.find(name, row) for row in rows or () for name in row.names[1:]]
        if not listed:
            raise record.error("its auto-select list is empty")
        choices = sorted(map(self._prismatic, listed), key=lambda choice: choice.section.area)
        known = [choice for choice in choices if choice.section.area] or choices
        median = known[(len(known) - 1) // 2]
        if record.name not in self._supplied:
            message = (
                f"The file does not say which section of the auto-select list '{record.name}' each member has, "
                f"so all are taken as its median, {median.section.name}. Make the selections null in ETABS "
                "and export again, or name a section under [sections]"
            )
            self._reading.lose_structure("auto_select_section", message, record)
        return median._replace(section=replace(median.section, name=record.name))

    def _tapered(self, record: Record) -> FrameSection:
        segments = self._segments.get(record.name.casefold())
        if not segments:
            raise record.error("it has no NONPRISMATICSECTION segments")
        start = self._prismatic(self._definitions.at(segments[0], "STARTSEC"))
        end = self._keep(self._prismatic(self._definitions.at(segments[-1], "ENDSEC")))
        for segment in segments:
            segment.skip_rest()
        if len(segments) > 1:
            message = "Sections of several segments are taken as one taper from their first section to their last"
            self._reading.lose_structure("segmented_section", message, record, record.name)
        else:
            message = "Tapers vary in their dimensions, not by the file's rule for the moments of inertia"
            self._reading.note("approximated", "taper_rule", message, record, record.name)
        return start._replace(end=end.section.name)

    def _prismatic(self, record: Record) -> FrameSection:
        material = self.materials.at(record, "MATERIAL")
        made = FrameSection(self._section(record), material.name, record.factors(_MODIFIERS))
        if "FILLMATERIAL" in record and made.section.shape in ("box", "pipe"):
            return self._filled(record, made)
        if record.flag("INCLUDEAUTORIGIDZONEAREA"):
            message = "The rigid zones that columns make in slabs are left out"
            self._reading.note("approximated", "slab_rigid_zone", message, record, record.name)
        return made

    def _section(self, record: Record) -> Section:
        reading, kind = self._reading, record.word("SHAPE")
        if kind == "SDSECTION":
            section = self._single_drawn_shape(record)
        elif kind == "COLDFORMEDC":
            section = _lipped_channel(reading, record)
        elif "D" in record and _shape(kind):
            section = _dimensioned(reading, record, record.name, kind)
        else:
            section = sections.find(record.text("SHAPE")) if kind != "GENERAL" else None
        given = {
            field: record.number(key) * reading.length**power
            for key, (field, power) in PROPERTIES.items()
            if key in record
        }
        if any(value < 0 for value in given.values()):
            raise record.error("it has a negative property")
        if section is None:
            sizes = {"depth": reading.distance(record, "D", 0.0), "width": reading.distance(record, "B", 0.0)}
            section = replace(Section(record.name, "general" if given.get("area") else "unknown"), **sizes)
            if kind != "GENERAL":
                record.skip_rest()
        if kind == "GENERAL" and (round(given.get("area", 0) / INCH**2), round(section.depth / INCH)) == (180, 18):
            message = "These sections are the 18 by 10 in block that ETABS puts in place of a shape it cannot find"
            reading.note("suspect", "placeholder_section", message, record, record.name)
        if section.i23:
            message = "Single angles bend about their legs' axes, not their principal axes"
            reading.note("assumed", "angle_axes", message, record, record.name)
        return replace(section, name=record.name, i23=0.0, **given)

    def _single_drawn_shape(self, record: Record) -> Section | None:
        """A Section Designer section that is one plain shape and its bars."""
        rows = self._drawn.get(record.name.casefold(), [])
        shapes = [row for row in rows if not re.search("BAR|REINF", "".join(row.values.get("SHAPETYPE", ["BAR"])))]
        if len(shapes) != 1 or "D" not in shapes[0] or not _shape(shapes[0].word("SHAPETYPE")):
            return None
        if any(row.number("ANGLE", 90.0) != 90 for row in rows if "NUMSHAPES" in row):
            return None
        shapes[0].read.update(("SHAPE", "MATERIAL"))
        return _dimensioned(self._reading, shapes[0], record.name, shapes[0].word("SHAPETYPE"))

    def _filled(self, record: Record, made: FrameSection) -> FrameSection:
        """A filled tube, transformed to its steel."""
        tube, steel, fill = (
            made.section,
            self.materials.at(record, "MATERIAL"),
            self.materials.at(record, "FILLMATERIAL"),
        )
        if tube.shape == "box":
            core = sections.from_dimensions(
                "", "rectangle", depth=tube.depth - 2 * tube.tf, width=tube.width - 2 * tube.tw
            )
        else:
            core = sections.from_dimensions("", "circle", depth=tube.depth - 2 * tube.tw)
        axial, shear = fill.e / steel.e, fill.shear_modulus / steel.shear_modulus
        ratios = {"area": axial, "i33": axial, "i22": axial, "j": shear, "as2": shear, "as3": shear}
        sums = {name: getattr(tube, name) + ratio * getattr(core, name) for name, ratio in ratios.items()}
        section = replace(Section(record.name, "general", depth=tube.depth, width=tube.width), **sums)
        if steel.unit_weight:
            heavier = (tube.area + core.area * fill.unit_weight / steel.unit_weight) / section.area
            made.factors.update({name: made.factors.get(name, 1.0) * heavier for name in ("mass", "weight")})
        message = "Filled tubes are general sections transformed to steel"
        self._reading.note("approximated", "filled_tube", message, record, record.name)
        return made._replace(section=section)


def _shape(kind: str) -> Shape | None:
    return _SHAPES.get(re.sub("^(FILLED)?(STEEL|CONCRETE|CONC|ALUMINUM)", "", kind))


def _dimensioned(reading: Reading, record: Record, name: str, kind: str) -> Section:
    def size(*keys: str) -> float:
        return reading.distance(record, record.first(*keys), 0.0)

    shape, width, gap = _shape(kind) or "unknown", size("B"), size("DIS")
    try:
        return sections.from_dimensions(
            name,
            shape,
            depth=size("D"),
            width=(width - gap) / 2 if shape.startswith("double") else width,
            tf=size("TF", "T"),
            tw=size("TW", "T"),
            width_bottom=size("BB", "BFB", "T2B"),
            tf_bottom=size("TFB"),
            gap=gap,
        )
    except InputError as error:
        raise record.error(error.cause) from None


def _lipped_channel(reading: Reading, record: Record) -> Section:
    """With square corners."""
    d, b, t = (reading.distance(record, key) for key in ("D", "B", "T"))
    lip = max(reading.distance(record, "LIP", 0.0), t)
    if not (t > 0 and b > 2 * t and d > 2 * lip):
        raise record.error("its dimensions do not make a channel")
    pieces = [(t, d, t / 2, 0.0)]  # width, height, and the centre from the back of the web and mid-depth
    for side in (1, -1):
        pieces += [(b - 2 * t, t, b / 2, side * (d - t) / 2), (t, lip, b - t / 2, side * (d - lip) / 2)]
    area = sum(w * h for w, h, _, _ in pieces)
    centre = sum(w * h * x for w, h, x, _ in pieces) / area
    i33 = sum(w * h * (h**2 / 12 + y**2) for w, h, _, y in pieces)
    i22 = sum(w * h * (w**2 / 12 + (x - centre) ** 2) for w, h, x, _ in pieces)
    return Section(record.name, "general", area, i33, i22, area * t**2 / 3, d * t, 2 * b * t, depth=d, width=b)
