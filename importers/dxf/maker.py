"""Making the loose members and areas of a drawing, with their sections and materials."""

import math
from collections import defaultdict
from typing import Literal

import numpy as np
from msgspec.structs import replace

from bridge.conventions.dxf import DrawingNote
from bridge.files import limits
from bridge.files.names import fresh_names
from bridge.model import Area, AreaSection, Material, Member, Model, Node, Section
from bridge.model.errors import some
from bridge.model.findings import FindingKind
from bridge.model.geometry import Array
from bridge.model.objects import Role
from bridge.model.units import show
from bridge.sections import rolled, standard_material
from bridge.settings import Settings
from bridge.settings.drawing import Layer
from importers.dxf.floors import FILLED
from importers.dxf.layers import own_name, series_of
from importers.dxf.sizes import section_in, size_name, thickness_in_name

GUESSED_THICKNESS = 0.2
MOST_OBJECTS = limits.GENERATED_OBJECTS // 5  # of members, and of areas
SMALLEST_MASSIVE = 0.04  # m²; a larger section of no known shape is taken for concrete
THINNEST_SHELL = 0.02  # ETABS users draw a floor that only carries load as a film
# The findings after which no check can pass.
_INCOMPLETE = ("thickness_guessed", "bodies_not_read", "outline_not_closed")
# The weakest grade in which each family is commonly supplied.
_GRADES = {"W": "A992", "WT": "A992", "HSS": "A500 Gr.B", "PIPE": "A53"}
_US_FAMILIES = ("M", "S", "HP", "C", "MC", "L", "2L", "MT", "ST")


class Maker:
    def __init__(self, model: Model, settings: Settings, layers: dict[str, Layer], note: DrawingNote | None) -> None:
        self.model, self.settings, self.options = model, settings, settings.import_
        self.layers = layers | {FILLED: Layer(role="slab")}
        self.roles = {name: layer.role for name, layer in self.layers.items()}
        self.notes = note.layers if note else {}
        self.imperial = model.source.units == "US"
        self._found: dict[tuple[FindingKind, str, str], dict[str, None]] = defaultdict(dict)
        self.decks: dict[str, float | None] = {}  # areas that span one way, and the direction that their layer gives
        self._serials: dict[str, int] = {}
        self._materials: dict[tuple[str, str], str] = {}

    def note(self, kind: FindingKind, code: str, message: str, name: str) -> None:
        """Add a name to a finding. `report` puts all its names in place of the message's {}."""
        self._found[kind, code, message][name] = None

    def report(self) -> None:
        for (kind, code, message), names in self._found.items():
            text = message.replace("{}", some(names))
            self.model.note(kind, code, text, names)
            if code in _INCOMPLETE:
                self.model.incomplete.append(text)

    def layer_section(self, layer: str) -> Section | None:
        """The section that the settings give a layer, or that its name holds."""
        if given := self.layers[layer].section:
            return self._named(given)
        if layer in self.notes:
            return self.notes[layer].section
        return section_in(own_name(layer), self.imperial)

    def section(self, layer: str, role: Role, drawn: Section | None = None) -> Section:
        if section := drawn or self.layer_section(layer):
            return section
        if given := getattr(self.options, role):
            return self._named(given)
        name = f"{own_name(layer)} {role}" if self.roles[layer] == "member" else own_name(layer)
        return self._named(name, parse=False)

    def _named(self, name: str, parse: bool = True) -> Section:
        supplied = self.settings.sections.get(name)
        found = (
            section_in(supplied if isinstance(supplied, str) else name, self.imperial) if parse or supplied else None
        )
        if found:
            return replace(found, name=name) if supplied else found
        if not supplied:
            message = "No size is given for {}. Give each layer a section under [import.layers], or set import.beam, "
            self.note("suspect", "sizes_missing", message + "import.column and import.brace.", name)
        return Section(name, "unknown")

    def member(self, name: str, start: Array, end: Array, role: Role, layer: str, section: Section) -> Member:
        limits.within(len(self.model.members), MOST_OBJECTS, "members", self.model.file)
        self.model.sections.setdefault(section.name, section)
        name = self._fresh(name, self.model.members)
        member = Member(name, self.joint(start), self.joint(end), section.name, self._material(layer, section), role)
        member.angle, member.layer = math.radians(self.layers[layer].angle or 0.0), own_name(layer)
        self.model.members[name] = member
        return member

    def layer_thickness(self, layer: str) -> float | None:
        """The thickness that the settings give a layer, or that its name holds."""
        named = None if series_of(layer, self.layers) else thickness_in_name(own_name(layer), self.imperial)
        return self.layers[layer].thickness or named

    def area(
        self, name: str, corners: Array, role: Literal["slab", "wall"], layer: str, thickness: float | None
    ) -> Area:
        limits.within(len(self.model.areas), MOST_OBJECTS, "areas", self.model.file)
        name = self._fresh(name, self.model.areas)
        area = Area(name, [self.joint(corner) for corner in corners], role=role, layer=own_name(layer))
        self.model.areas[name] = area
        note = self.notes.get(layer)
        if note and not self.layers[layer].thickness:
            if note.plate and note.material:
                area.section = self.model.area_sections.setdefault(note.plate.name, note.plate).name
                self.model.materials.setdefault(note.material.name, note.material)
            return area
        if not (thickness := thickness or getattr(self.options, role)):
            thickness = GUESSED_THICKNESS
            shown = show(thickness, "small_length", self.model.source.units or "SI")
            message = f"No thickness is given for the {role}s on {{}}, so {shown} was guessed. Set import.{role}."
            self.note("assumed", "thickness_guessed", message, own_name(layer))
        deck, material = self.roles[layer] == "deck", self._material(layer, None)
        behaviour: Literal["shell", "membrane"] = "membrane" if deck or thickness < THINNEST_SHELL else "shell"
        plate = AreaSection("", material, float(thickness), behaviour)
        plate.name = f"{'Deck' if deck else role.title()} {size_name(self.imperial, thickness)}"
        if self.model.area_sections.setdefault(plate.name, plate).material != material:
            plate = replace(plate, name=f"{plate.name} {material}")
        area.section = self.model.area_sections.setdefault(plate.name, plate).name
        return area

    def joint(self, point: Array) -> str:
        name = str(len(self.model.nodes) + 1)
        self.model.nodes[name] = Node(name, *np.asarray(point, dtype=float).tolist())
        return name

    def _fresh(self, name: str, taken: dict[str, Member] | dict[str, Area]) -> str:
        if name not in taken:
            return name
        self._serials[name] = self._serials.get(name, 1) + 1
        return next(fresh_names(f"{name}.", taken, self._serials[name]))

    def _material(self, layer: str, section: Section | None) -> str:
        key = layer, section.name if section else ""
        if key not in self._materials:
            material = self._choose_material(layer, section)
            self._materials[key] = self.model.materials.setdefault(material.name, material).name
        return self._materials[key]

    def _choose_material(self, layer: str, section: Section | None) -> Material:
        """The layer's, else import.material if it suits the shape, else the usual one for the shape."""
        given, note = self.layers[layer].material, self.notes.get(layer)
        if note and note.material and not given:
            return note.material
        shape = section.shape if section else "rectangle"
        if section and shape == "unknown":
            shape = getattr(self.settings.sections.get(section.name), "shape", None) or shape
        massive = shape in ("rectangle", "circle") or bool(
            section and shape == "general" and section.area > SMALLEST_MASSIVE
        )
        if given:
            return self._known_material(given, f"import.layers.{layer}.material")
        if self.options.material:
            material = self._known_material(self.options.material, "import.material")
            if shape == "unknown" or material.kind == "other" or massive != (material.kind in ("steel", "aluminium")):
                return material
        found = rolled(section.catalogue) if section and section.catalogue else None
        family = found.family.upper() if found else ""
        steel = _GRADES.get(family) or ("A36" if self.imperial or family in _US_FAMILIES else "S235")
        name = "Concrete" if massive else steel
        message = "The drawing names no material, so the usual one for each shape was taken: {}. Set import.material."
        self.note("assumed", "material_assumed", message, name)
        return self._known_material(name, "import.material")

    def _known_material(self, name: str, key: str) -> Material:
        own = self.settings.materials.get(name)
        material = standard_material(name) or (own and standard_material(own.grade or own.kind or ""))
        if not material and not (own and own.e and own.unit_weight is not None):
            cure = 'Use one like "A992", "S355", "C30/37" or "4000 psi", or give its e and unit_weight in [materials].'
            raise self.settings.error(key, f"'{name}' is not a known material", cure)
        # The values of one that is only in [materials] are filled in after the reading.
        return replace(material, name=name) if material else Material(name, "other", 1.0, 0.3)
