"""Materials, section sets and shapes.

Steel in a shape that RISA can design is hot-rolled. All else is general, with its four properties given and no shape,
since RISA would work those of a named shape out again, and crack a concrete one.
"""

import math
from collections import Counter
from typing import NamedTuple, TypeVar

from msgspec.structs import replace

from bridge.conventions.risa import SHEAR_SHARE, Family
from bridge.lowering import note
from bridge.model import Material, Member, Modifiers, Section
from bridge.model.units import FOOT, INCH, KIP, KSI
from bridge.sections import find
from exporters.risa.shapes import DESIGN_LISTS, database_name, shape_fields
from exporters.risa.text import Field, Text, label, legal

K = TypeVar("K")

_STIFFNESS = ("area", "i22", "i33", "j")
_EXPANSION = {"steel": 0.65, "cold_formed": 0.65, "aluminium": 1.3, "timber": 0.3}  # per 100,000 °F
_TYPICAL_EXPANSION = 0.6
_EXPECTED = 1.1  # Ry and Rt


class Set(NamedTuple):
    """A section set. `section` has any modifiers built in."""

    family: Family
    position: int
    section: Section
    material: int
    shape: str

    @property
    def design_list(self) -> str:
        return DESIGN_LISTS.get(self.section.shape, "None") if self.family else "None"


class Properties:
    def __init__(self, text: Text) -> None:
        self.text, self.model = text, text.model
        self._materials: dict[Family, list[str]] = {Family.GENERAL: [], Family.HR_STEEL: []}
        self._sets: dict[tuple[str, str, Modifiers], Set] = {}
        self._counts = dict.fromkeys(self._materials, 0)
        sections = {member.section: self.model.sections[member.section] for member in self.model.members.values()}
        own = _distinct({name: name[:24].replace(" ", "_") + "_OWN" * bool(find(name[:24])) for name in sections})
        self._shapes = {name: database_name(section) or own[name] for name, section in sections.items()}
        for member in self.model.members.values():
            self.set_of(member)

    def set_of(self, member: Member) -> Set:
        key = (member.section, member.material, replace(member.modifiers, mass=1.0, weight=1.0))
        if key not in self._sets:
            section, material = self.model.sections[member.section], self.model.materials[member.material]
            drawn = shape_fields(section) or database_name(section) or section.shape == "unknown"
            rolled = drawn and material.kind == "steel" and material.fy and key[2] == Modifiers()
            family = Family.HR_STEEL if rolled else Family.GENERAL
            if material.name not in self._materials[family]:
                self._materials[family].append(material.name)
            values = {name: getattr(section, name) * getattr(key[2], name) for name in (*_STIFFNESS, "as2", "as3")}
            shape = self._shapes[member.section] if rolled or section.shape == "unknown" else ""
            position = self._materials[family].index(material.name)
            self._sets[key] = Set(family, self._counts[family], replace(section, **values), position, shape)
            self._counts[family] += 1
        return self._sets[key]

    def write_sets(self) -> None:
        text = self.text
        materials = _distinct({(f, name): name for f in reversed(self._materials) for name in self._materials[f]})
        with text.group("MATERIAL_PROPERTIES"):
            for family, names in self._materials.items():
                own = ((materials[family, name], self.model.materials[name]) for name in names)
                text.block(f".{family.name}_MATERIAL", (self._material(family, *one) for one in own))
        labels = _distinct({key: key[0] for key in self._sets})
        with text.group("SECTION_SETS"):
            for family in (Family.HR_STEEL, Family.GENERAL):
                sets = ((labels[key], own, key[2]) for key, own in self._sets.items() if own.family is family)
                text.block(f".{family.name}_SECTION_SETS", (self._set(*one) for one in sets))
        self._report()

    def write_shapes(self) -> None:
        listed = {own.shape: shape_fields(own.section) for own in self._sets.values() if own.shape}
        self.text.block("SHAPES_LIST", ([label(name), *fields] for name, fields in listed.items() if fields))
        message = "Shapes {} are named, but not described: RISA must find them in its own database."
        note(self.model, "assumed", "shapes_by_name", message, (name for name, fields in listed.items() if not fields))

    def _material(self, family: Family, name: str, own: Material) -> list[Field]:
        row: list[Field] = [label(name), own.e / KSI, own.shear_modulus / KSI, float(own.poisson)]
        row += [_EXPANSION.get(own.kind, _TYPICAL_EXPANSION), own.unit_weight * FOOT**3 / KIP]
        if family is Family.GENERAL:
            self.text.remarks["MATERIALS"][name] = own.kind
            return [*row, -1]
        assert own.fy
        if not own.fu:
            note(self.model, "assumed", "fu_as_fy", "Steel {} has no tensile strength; Fy is written for it.", [name])
        return [*row, own.fy / KSI, -1, _EXPECTED, (own.fu or own.fy) / KSI, _EXPECTED]

    def _set(self, name: str, own: Set, modifiers: Modifiers) -> list[Field]:
        section = own.section
        if not own.shape and section.shape in ("rectangle", "circle") and modifiers == Modifiers():
            self.text.remarks["OUTLINES"][name] = (
                f"{section.shape}:{section.area!r}:{section.depth!r}:{section.width!r}"
            )
        sizes = [getattr(section, key) / INCH ** (2 if key == "area" else 4) for key in _STIFFNESS]
        sizes = sizes if own.shape else [size or 1e-6 for size in sizes]
        role = int(bool(own.shape))
        labels = (label(name), label(own.design_list), label(own.shape))
        return [*labels, role, int(own.family), own.material, int(not own.family), 0, *sizes, -1]

    def _report(self) -> None:
        model, sets = self.model, self._sets.items()
        plain = {key: own for key, own in sets if not own.shape and model.materials[key[1]].kind != "other"}
        message = "Sections {} are written as general sets, with any modifiers built in. RISA will not design them."
        note(model, "approximated", "general_sections", message, (key[0] for key in plain))
        if model.assumptions.shear_deformation:
            changed = (key[0] for key, own in sets if _shears_otherwise(own) and (own.shape or key in plain))
            message = (
                "The file holds no shear areas, so RISA will use its own for {}. Short members may deflect otherwise."
            )
            note(model, "approximated", "shear_areas_not_written", message, changed)
        message = (
            "Sections {} have no known properties and are written by name. Give them under [sections], or in RISA."
        )
        note(model, "omitted", "section_unknown", message, (k[0] for k, own in sets if own.section.shape == "unknown"))


def _shears_otherwise(own: Set) -> bool:
    section = own.section
    if not own.shape:
        return not all(
            math.isclose(area, SHEAR_SHARE * section.area, rel_tol=1e-3) for area in (section.as2, section.as3)
        )
    return section.shape != "unknown"


def _distinct(names: dict[K, str]) -> dict[K, str]:
    """A label for each key, though several may want the same one."""
    wanted, padded = Counter[str](), {}
    for key, name in names.items():
        padded[key] = name + " " * wanted[name]
        wanted[name] += 1
    labels = legal(padded.values())
    return {key: labels[name] for key, name in padded.items()}
