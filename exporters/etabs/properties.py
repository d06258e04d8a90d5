"""Materials, frame sections, and slab and wall properties, each written on first use."""

from typing import Any

from msgspec.structs import replace

from bridge import sections
from bridge.conventions.csi.etabs_words import PROPERTIES
from bridge.conventions.csi.names import told_apart
from bridge.conventions.csi.properties import frame_key, frame_properties, listed, poisson, restoring, used_materials
from bridge.model import Area, InputError, Material, Member, Section
from bridge.model.units import G
from exporters.etabs.text import Text

_TYPES = {"steel": "Steel", "concrete": "Concrete"}
_EXPANSION = {"Concrete": 9.9e-6}  # per degree Celsius, as in ETABS's own materials
_STEEL_EXPANSION = 1.17e-5
_SHAPES = {  # ETABS's name, and each key's dimension
    "I": ("Steel I/Wide Flange", {"D": "depth", "B": "width", "TF": "tf", "TW": "tw"}),
    "channel": ("Steel Channel", {"D": "depth", "B": "width", "TF": "tf", "TW": "tw"}),
    "tee": ("Steel Tee", {"D": "depth", "B": "width", "TF": "tf", "TW": "tw"}),
    "angle": ("Steel Angle", {"D": "depth", "B": "width", "TF": "tf", "TW": "tw"}),
    "double_angle": ("Steel Double Angle", {"D": "depth", "B": "width", "TF": "tf", "TW": "tw", "DIS": "gap"}),
    "box": ("Steel Tube", {"D": "depth", "B": "width", "TF": "tf", "TW": "tw"}),
    "pipe": ("Steel Pipe", {"D": "depth", "T": "tw"}),
    "rectangle": ("Concrete Rectangular", {"D": "depth", "B": "width"}),
    "circle": ("Concrete Circle", {"D": "depth"}),
}


def factor(value: float) -> float | None:
    """A modifier, or None for one that is not worth writing."""
    return None if abs(value - 1) < 2e-6 else value


class Properties:
    def __init__(self, text: Text) -> None:
        model = text.model
        self._text = text
        self._materials = text.names("materials", used_materials(model))
        for name in self._materials:
            self._write_material(model.materials[name])
        self._frames = self._legal("frame sections", frame_properties(model))
        shells = told_apart({_shell_key(area): _shell_words(area) for area in model.areas.values() if area.section})
        self._shells = self._legal("slab and wall properties", shells)
        self._libraries: set[str] = set()
        for ((name, *end), material), own in self._frames.items():
            if end:
                self._write_taper(own, self._frames[(name,), material], self._frames[(end[0],), material])
            else:
                self._write_section(own, model.sections[name], model.materials[material])
        for key, own in self._shells.items():
            self._write_shell(own, *key)
        self._report()

    def of_member(self, member: Member) -> str:
        return self._frames[frame_key(member)]

    def of_area(self, area: Area) -> str | None:
        return self._shells[_shell_key(area)] if area.section else None

    def _legal(self, what: str, names: dict[Any, str]) -> dict[Any, str]:
        safe = self._text.names(what, names.values())
        return {key: safe[name] for key, name in names.items()}

    def _write_material(self, material: Material) -> None:
        text, name, heading = self._text, self._materials[material.name], "MATERIAL PROPERTIES"

        kind, weight = _TYPES.get(material.kind, "Other"), text.out(_unit_weight(material), 1, -3)
        expansion = _EXPANSION.get(kind, _STEEL_EXPANSION) * text.degree
        text.add(heading, "MATERIAL", name, TYPE=kind, WEIGHTPERVOLUME=weight)
        text.add(
            heading, "MATERIAL", name, SYMTYPE="Isotropic", E=text.stress(material.e), U=poisson(material), A=expansion
        )
        if kind == "Steel" and material.fy:
            text.add(heading, "MATERIAL", name, FY=text.stress(material.fy), FU=text.stress(material.fu))
        if kind == "Concrete" and material.fc:
            text.add(heading, "MATERIAL", name, FC=text.stress(material.fc))

    def _write_taper(self, name: str, start: str, end: str) -> None:
        self._text.add("FRAME SECTIONS", "FRAMESECTION", name, SHAPE="Nonprismatic")
        rule: dict[str, Any] = {"VLENGTH": 1, "VARI3": "PARABOLIC", "VARI2": "LINEAR"}
        self._text.add("NONPRISMATIC SECTIONS", "NONPRISMATICSECTION", name, STARTSEC=start, ENDSEC=end, **rule)

    def _write_section(self, name: str, section: Section, material: Material) -> None:
        """Modifiers make up any difference between the section and what ETABS works out from its shape."""
        text = self._text
        values, basis = self._catalogued(section) or _dimensioned(text, section) or _general(text, section)
        text.add("FRAME SECTIONS", "FRAMESECTION", name, MATERIAL=self._materials[material.name], **values)
        made = restoring(section, basis, material, text.model.assumptions.shear_deformation)
        ratios = {key.upper(): ratio for key, ratio in made.items()}
        mass, weight = _mass_and_weight(material)
        ratios |= {"MMOD": ratios["AMOD"] * mass, "WMOD": ratios["AMOD"] * weight}
        if modifiers := {key: ratio for key, ratio in ratios.items() if factor(ratio) is not None}:
            text.add("FRAME SECTIONS", "FRAMESECTION", name, **modifiers)

    def _catalogued(self, section: Section) -> tuple[dict[str, Any], Section] | None:
        if section.shape == "unknown":
            return {"SHAPE": self._text.names("shapes", [section.name])[section.name]}, section
        if not (found := listed(section)):
            return None
        self._libraries.add(found.name)
        return {"SHAPE": found.name, "FILE": found.library}, found.section

    def _write_shell(self, name: str, source: str, is_wall: bool, one_way: bool) -> None:
        text = self._text
        section = text.model.area_sections[source]
        material, heading = text.model.materials[section.material], "WALL PROPERTIES" if is_wall else "SLAB PROPERTIES"
        kind = {"shell": "ShellThin", "thick_shell": "ShellThick", "membrane": "Membrane"}[section.behaviour]
        values: dict[str, Any] = {"MATERIAL": self._materials[material.name], "MODELINGTYPE": kind}
        if is_wall:
            values["WALLTHICKNESS"] = text.length(section.thickness)
        else:
            values |= {"ONEWAYLOADDIST": one_way or None, "SLABTYPE": "Slab"}
            values["SLABTHICKNESS"] = text.length(section.thickness)
        text.add(heading, "SHELLPROP", name, PROPTYPE="Wall" if is_wall else "Slab", **values)
        depth = (section.bending_thickness or section.thickness) / section.thickness
        mass, weight = _mass_and_weight(material)
        if section.weight is not None and _unit_weight(material):
            mass = weight = section.weight / (section.thickness * _unit_weight(material))
        shear = depth if section.behaviour == "thick_shell" else 1.0
        ratios = dict.fromkeys(("M11MOD", "M22MOD", "M12MOD"), depth**3)
        ratios |= {"V13MOD": shear, "V23MOD": shear, "MMOD": mass, "WMOD": weight}
        if modifiers := {key: ratio for key, ratio in ratios.items() if factor(ratio) is not None}:
            text.add(heading, "SHELLPROP", name, **modifiers)

    def _report(self) -> None:
        text, model = self._text, self._text.model
        unknown = [name for (name, *_), _ in self._frames if model.sections[name].shape == "unknown"]
        message = "ETABS puts an 18 by 10 in block in place of a shape that it does not find; check these after import"
        text.note("assumed", "catalogue_shapes", message, sorted(self._libraries))
        text.note("suspect", "unknown_sections_written", message, unknown)
        used = [model.materials[name] for name in self._materials]
        weak = [material.name for material in used if material.kind in _TYPES and not (material.fy or material.fc)]
        text.note("assumed", "default_strength", "ETABS will give its own strength to materials that have none", weak)
        shells = [model.area_sections[name] for name, _, _ in self._shells]
        weightless = [s.name for s in shells if s.weight and not _unit_weight(model.materials[s.material])]
        text.note("omitted", "area_weight_not_written", "Slabs of a weightless material lose their weight", weightless)


def _shell_key(area: Area) -> tuple[str, bool, bool]:
    return area.section or "", area.role == "wall", area.one_way and area.role != "wall"


def _shell_words(area: Area) -> tuple[str, str]:
    return area.section or "", "wall" if area.role == "wall" else "one-way" if area.one_way else "slab"


def _unit_weight(material: Material) -> float:
    return material.unit_weight or material.mass_density * G


def _mass_and_weight(material: Material) -> tuple[float, float]:
    """ETABS's mass is its weight over g; these modifiers restore a material for which it is not."""
    written = _unit_weight(material)
    return (material.mass_density * G / written, material.unit_weight / written) if written else (1.0, 1.0)


def _dimensioned(text: Text, section: Section) -> tuple[dict[str, Any], Section] | None:
    unequal = section.width_bottom not in (0, section.width) or section.tf_bottom not in (0, section.tf)
    if section.shape not in _SHAPES or unequal:
        return None
    shape, keys = _SHAPES[section.shape]
    sizes = {field: getattr(section, field) for field in keys.values()}
    try:
        basis = sections.from_dimensions(section.name, section.shape, **sizes)
    except InputError:
        return None
    whole = replace(section, width=2 * section.width + section.gap) if section.shape == "double_angle" else section
    return {"SHAPE": shape} | {key: text.length(getattr(whole, field)) for key, field in keys.items()}, basis


def _general(text: Text, section: Section) -> tuple[dict[str, Any], Section]:
    side = section.area**0.5
    values = {"SHAPE": "General", "D": text.length(section.depth or side), "B": text.length(section.width or side)}
    values |= {key: text.out(getattr(section, field), 0, power) for key, (field, power) in PROPERTIES.items()}
    return values, section
