"""Materials: the file's own values where it has them, and those of the grade or kind that it names elsewhere."""

import re
from functools import lru_cache
from typing import Any

from msgspec.structs import replace

from bridge.conventions.ifc import MATERIAL_PROPERTIES, measure
from bridge.model import InputError, Material, Model
from bridge.model.properties import MaterialKind
from bridge.model.units import G, show
from bridge.sections import standard_material
from importers.ifc.entities import Entity
from importers.ifc.extras import converted, extras
from importers.ifc.notes import Note, Notes
from importers.ifc.relations import material_parts, stated_values, unique_names, whole_of
from importers.ifc.units import Units

_QUANTITIES = {"e": "MODULUSOFELASTICITY", "g": "SHEARMODULUS", "density": "MASSDENSITY"}

# The least and greatest E (Pa) and density (kg/m3) that a kind of material has.
_PLAUSIBLE: dict[MaterialKind | None, dict[str, tuple[float, float]]] = {
    "steel": {"e": (150e9, 230e9), "density": (7000, 9000)},
    "concrete": {"e": (5e9, 60e9), "density": (1200, 4000)},
    "timber": {"e": (2e9, 25e9), "density": (250, 1300)},
    "masonry": {"e": (0.5e9, 40e9), "density": (400, 3000)},
    None: {"e": (0.5e9, 250e9), "density": (100, 12000)},
}
_MORE_WORDS: dict[MaterialKind, str] = {
    "masonry": r"LIME.?STONE|SAND.?LIME|BLOCKWORK|ZIEGEL|KALKZAND|LADRILLO|MA[CÇ]ONNERIE|砌|砖",
    "timber": r"^C(14|16|18|22|24|27)$|\bCLT\b|SPRUCE|\bPINE\b|\bOAK\b|木",
    "steel": r"\bMETAL|AC[ÉE]L\b|СТАЛЬ",
    "concrete": r"БЕТОН|PRECAST|砼|^C\d\d\b",
}
_KIND_ASSUMED = Note(
    "assumed",
    "material_assumed",
    "The file does not say what these are, so each was taken as the steel or concrete that its members' shapes "
    "suggest, with no strength: {names}. Give them under [materials].",
)
_TYPICAL = Note(
    "assumed",
    "material_values_typical",
    "The file lacks the stiffness or weight of {names}; those of the grade or kind were used.",
)


def main_material(product: Entity) -> Entity | None:
    """An object's material. Of several, the structural one; of structural layers, the thickest."""
    found = [(part.get("LayerThickness") or 0.0, part.get("Material") or part) for part in material_parts(product)]
    found = [(thickness, material) for thickness, material in found if material.is_a("IfcMaterial")]
    return max(found, key=lambda pair: (_standard(pair[1]) is not None, pair[0]))[1] if found else None


def material_for(item: Entity) -> Entity | None:
    """An item's own material, or else that of its whole or of the physical element that it stands for."""
    owners = [item, whole_of(item)]
    owners += [r.RelatingProduct for r in item.referrers("IfcRelAssignsToProduct", "RelatedObjects")]
    owners += [r.RelatingElement for r in item.referrers("IfcRelConnectsStructuralElement", "RelatedStructuralMember")]
    return next(filter(None, (main_material(owner) for owner in owners if isinstance(owner, Entity))), None)


def _standard(entity: Entity) -> Material | None:
    for text in filter(None, map(entity.get, ("Name", "Category", "Description"))):
        if found := named_material(text):
            return found
    return None


@lru_cache(maxsize=4096)
def named_material(text: str) -> Material | None:
    """The result is shared: copy it to change it."""
    kinds = (kind for kind, words in _MORE_WORDS.items() if re.search(words, text.upper().replace("_", " ")))
    return standard_material(text) or standard_material(next(kinds, ""))


class Materials:
    def __init__(self, model: Model, entities: list[Entity], units: Units, notes: Notes) -> None:
        self.model = model
        self.units = units
        self.notes = notes
        self._known: dict[tuple[Entity | None, str], str] = {}
        self._unique = unique_names(entities)

    def add(self, entity: Entity | None, guess: str) -> str:
        """The name in the model. `guess` is the kind or grade to take when the file does not say."""
        if (entity, guess) not in self._known:
            material = self._read(entity, guess)
            if self.model.materials.setdefault(material.name, material) != material:
                material.name = self._unique[entity] if entity else material.name
                if self.model.materials.setdefault(material.name, material) != material:
                    material.name += f" ({material.kind})"
                    self.model.materials.setdefault(material.name, material)
            self._known[entity, guess] = material.name
        return self._known[entity, guess]

    def _read(self, entity: Entity | None, guess: str) -> Material:
        if entity and (fields := extras(entity)):
            return converted(fields | {"name": entity.Name}, Material, entity)
        name = (entity and entity.get("Name")) or guess
        stated = self._stated(entity) if entity else {}
        standard = (entity and _standard(entity)) or standard_material(_kind_from(stated))
        typical = standard or standard_material(guess)
        if typical is None:
            raise InputError(f"'{guess}' is not a known material", place="import.material", cure='Use one like "S355".')
        if not standard and "e" not in stated:
            self.notes.add(_KIND_ASSUMED, name, entity)
        elif not {"e", "density"} <= stated.keys():
            self.notes.add(_TYPICAL, name, entity)
        material = replace(typical, name=name, kind=typical.kind if standard or "e" not in stated else "other")
        if density := stated.get("density"):
            material.unit_weight = density * G
        material = replace(material, **{key: value for key, value in stated.items() if key != "density"})
        if entity and stated:
            self._doubt(material, entity)
        return material

    def _stated(self, entity: Entity) -> dict[str, Any]:
        values: dict[str, Any] = {}
        for holder in entity.referrers("IfcMaterialProperties", "Material"):
            own = stated_values(holder, MATERIAL_PROPERTIES)
            values |= {key: value for key, value in own.items() if key != "poisson" or value < 0.5}
        for key, quantity in _QUANTITIES.items():
            if key in values and quantity not in self.units.declared:  # the unit was implied: SI may fit better
                low, high = _PLAUSIBLE[None]["density" if key == "density" else "e"]
                plain = values[key] / entity.file.sizes[measure(quantity)]
                values[key] = plain if not low <= values[key] <= high and low <= plain <= high else values[key]
        return values

    def _doubt(self, material: Material, entity: Entity) -> None:
        ranges = _PLAUSIBLE.get(material.kind, _PLAUSIBLE[None])
        doubts = []
        if not ranges["e"][0] <= material.e <= ranges["e"][1]:
            doubts.append(f"E is {show(material.e, 'stress', self.units.system)}")
        if not ranges["density"][0] <= material.mass_density <= ranges["density"][1]:
            doubts.append(f"its unit weight is {show(material.unit_weight, 'unit_weight', self.units.system)}")
        if material.g and material.kind != "timber" and not 0.25 < material.g / material.e <= 0.51:
            doubts.append(f"G is {material.g / material.e:.3g} times E")
        if doubts:
            hint = "" if "FORCE" in self.units.declared else " The file names no unit of force, so SI was taken."
            message = (
                f"Material {material.name} is implausible: {' and '.join(doubts)}.{hint} "
                "It is used as it stands; correct it under [materials]."
            )
            self.notes.add(Note("suspect", "implausible_material", message), material.name, entity)


def _kind_from(stated: dict[str, float]) -> str:
    """The kind that a material's values point to; '' if they do not."""
    e, density = stated.get("e", 0.0), stated.get("density", 0.0)
    if 180e9 < e < 220e9 or (not e and 7500 < density < 8100):
        return "steel"
    return "concrete" if "fc" in stated or (15e9 < e < 50e9 and not 0 < density < 1700) else ""
