"""What each element is to the structure, from its class, its properties, its names and the settings."""

import re
from typing import Literal, NamedTuple

from bridge.files import limits
from bridge.model.errors import nearest
from bridge.settings.drawing import Layer, LayerRole
from bridge.settings.values import matches
from importers.ifc.entities import Entity
from importers.ifc.materials import main_material, named_material
from importers.ifc.reader import Reader
from importers.ifc.relations import parts_of, property_sets, single_values, type_of, whole_of

Family = Literal["member", "slab", "wall", "support"]

_CLASSES: dict[str, LayerRole] = {
    "IfcBeam": "beam",
    "IfcColumn": "column",
    "IfcMember": "member",
    "IfcSlab": "slab",
    "IfcRoof": "slab",
    "IfcWall": "wall",
    "IfcFooting": "support",
    "IfcPile": "support",
    "IfcDeepFoundation": "support",
}
_FAMILIES: dict[LayerRole, Family] = {
    "member": "member",
    "beam": "member",
    "column": "member",
    "brace": "member",
    "slab": "slab",
    "deck": "slab",
    "wall": "wall",
    "support": "support",
}
_NOT_OBJECTS = ("IfcFeatureElement", "IfcElementAssembly", "IfcVirtualElement", "IfcBuildingElementPart")
_HOSTS = {"IfcCurtainWall": "curtain wall parts", "IfcStair": "stair parts", "IfcRailing": "railing parts"}
_PREDEFINED = {
    "MULLION": "mullions",
    "PLATE": "plates",
    "STRINGER": "stair parts",
    **dict.fromkeys(("PAVING", "SIDEWALK", "WEARING"), "pavings"),
}
_NON_BEARING = ("PARTITIONING", "MOVABLE", "PLUMBINGWALL", "PARAPET")
_WORDS = {
    "mullions": r"MULLION",
    "railing parts": r"HAND ?RAIL|GUARD ?RAIL|RAILING|KNEE ?RAIL|TOE ?(PLATE|BOARD)|BALUST|LADDER|GEL[ÄA]NDER|LEUNING",
    "bolts and anchors": r"\b(BOLT|ANCHOR|ANKER|WASHER|NUT)S?\b",
    "reinforcement and formwork parts": r"\bREBARS?\b|FORMWORK|BEKISTING|SCHALUNG\b",
}
_PROXIES: dict[LayerRole, str] = {
    "support": r"\b(FOOTING|PILE( ?CAP)?)\b",
    "column": r"\bCOLUMN\b|柱",
    "brace": r"\bBRAC(E|ING)\b",
    "beam": r"\b(BEAM|GIRDER|JOIST|RAFTER|PURLIN)\b|梁",
}
# Tekla exports nearly everything as a beam or a column, and says what it is in the first word of its name.
_FIRST_WORDS: dict[LayerRole, str] = {
    "support": r"(PILE|PAAL|PFAHL|PIEU|PILOTE|(PAD |STRIP )?FOOTING|FUND|FUNDAMENT|POER|SEMELLE|ZAPATA)",
    "wall": r"(WALL|WAND)",
}
_NOT_STRUCTURAL = r"\b(PVC|PU|PIR|EPS|XPS|GLASS|GYPSUM|NEOPRENE?|RUBBER|INSULATION)\b"


class Element(NamedTuple):
    """`layer` is its type's name. `chosen` is its entry in [import.layers], which no rule of ours overrides."""

    entity: Entity
    role: LayerRole
    layer: str
    chosen: Layer | None

    @property
    def family(self) -> Family:
        return _FAMILIES[self.role]


class LeftOut(NamedTuple):
    """`what` is a plural. A heavy thing is one whose weight the structure would have carried."""

    entity: Entity
    what: str
    heavy: bool = False


def sort_elements(reader: Reader) -> tuple[list[Element], list[LeftOut]]:
    kept, left = [], []
    objects = (entity for entity in reader.file.all("IfcElement") if not entity.is_a(*_NOT_OBJECTS))
    entities = [entity for entity in objects if entity.Representation or layers_of(entity) or _lacks_shape(entity)]
    _require_matches(reader, entities)
    for entity in entities:
        own = _sorted(entity, reader.settings.import_.layers)
        if isinstance(own, Element):
            kept.append(own)
        else:
            left.append(own)
    flags = {element.entity: _load_bearing(element.entity) for element in kept}
    # Some exporters write false on everything, so the flag counts only in a file that also uses true.
    trusted: set[str] = {element.family for element in kept if flags[element.entity]}
    trusted = (trusted | {"wall"}) - {"support"} if trusted else trusted
    doubted = {e.entity for e in kept if flags[e.entity] is False and e.family in trusted and not e.chosen}
    left += [LeftOut(e.entity, f"non-bearing {e.role}s", heavy=True) for e in kept if e.entity in doubted]
    return [element for element in kept if element.entity not in doubted], left


def _lacks_shape(entity: Entity) -> bool:
    """Whether an element that is not drawn should be: it is of a structural class, and no parts stand for it."""
    return entity.is_a(*_CLASSES) and not parts_of(entity)


def _require_matches(reader: Reader, entities: list[Entity]) -> None:
    for pattern in reader.settings.import_.layers:
        if not any(_fits(pattern, entity) for entity in entities):
            known = sorted({name for entity in entities for name in (*labels(entity), entity.type)})
            raise reader.settings.error("import.layers", f"'{pattern}' fits no element", nearest(pattern, known))


def _fits(pattern: str, entity: Entity) -> bool:
    return matches(pattern, *labels(entity), entity.type, entity.global_id)


def layers_of(entity: Entity) -> list[Entity]:
    """The parts that hold the solids of a layered wall or slab."""
    return [part for part in parts_of(entity) if part.is_a("IfcBuildingElementPart")]


def labels(entity: Entity) -> tuple[str, ...]:
    """The texts in which exporters keep the type or section. Revit ends a name with the element's number."""
    kind = type_of(entity)
    texts = (kind and kind.get("Name"), entity.get("ObjectType"), entity.get("Description"), entity.get("Name"))
    cleaned = (re.sub(r"\s*:\s*\d{4,}$", "", text.strip()) for text in texts if text)
    return tuple(dict.fromkeys(filter(None, cleaned)))


def _sorted(entity: Entity, layers: dict[str, LayerRole | Layer]) -> Element | LeftOut:
    names = labels(entity)
    layer = names[0] if names else entity.type
    for pattern, entry in sorted(layers.items(), key=lambda item: -len(item[0].replace("*", ""))):
        if _fits(pattern, entity):
            chosen = Layer(entry) if isinstance(entry, str) else entry
            if chosen.role not in _FAMILIES:
                return LeftOut(entity, "elements that the settings leave out")
            return Element(entity, chosen.role, layer, chosen)
    text = " | ".join(names).upper().replace("_", " ")
    role = next((role for kind, role in _CLASSES.items() if entity.is_a(kind)), None)
    if entity.is_a("IfcBuildingElementProxy"):
        role = next((role for role, words in _PROXIES.items() if re.search(words, text)), None)
    if role is None:
        return LeftOut(entity, _plural(entity.type), heavy=entity.is_a("IfcStair", "IfcStairFlight", "IfcRampFlight"))
    predefined = _predefined(entity)
    name = (entity.get("Name") or "").upper().replace("_", " ")
    if _FAMILIES[role] == "member":
        role = next((own for own, words in _FIRST_WORDS.items() if re.fullmatch(words + r"[\W\d]*", name)), role)
    if predefined == "BASESLAB" or role == "support":
        return Element(entity, "support", layer, None)
    if what := _PREDEFINED.get(predefined) or _host(entity):
        return LeftOut(entity, what)
    if predefined in _NON_BEARING and not _load_bearing(entity):
        return LeftOut(entity, "non-bearing walls", heavy=True)
    if _FAMILIES[role] == "member" and (found := [what for what, words in _WORDS.items() if re.search(words, text)]):
        return LeftOut(entity, found[0])
    material = main_material(entity)
    made_of = (material.get("Name") or "").upper() if material else ""
    if re.search(_NOT_STRUCTURAL, made_of) and not named_material(made_of) and not _load_bearing(entity):
        return LeftOut(entity, "parts of plastic, glass or insulation")
    return Element(entity, "brace" if predefined == "BRACE" else role, layer, None)


def _plural(type: str) -> str:
    words = re.sub(r"(?<!^)(?=[A-Z])", " ", type.removeprefix("Ifc").removesuffix("StandardCase")).lower()
    return re.sub(r"(?<![aeiou])y$", "ie", words) + "s"


def _predefined(entity: Entity) -> str:
    own, kind = entity.get("PredefinedType"), type_of(entity)
    return (kind.get("PredefinedType") if kind and own in (None, "NOTDEFINED") else own) or ""


def _host(entity: Entity) -> str:
    for _ in range(limits.NESTING):
        if not (whole := whole_of(entity)):
            break
        if found := [what for kind, what in _HOSTS.items() if whole.is_a(kind)]:
            return found[0]
        entity = whole
    return ""


def _load_bearing(entity: Entity) -> bool | None:
    for holder in reversed(property_sets(entity)):
        if (holder.Name or "").endswith("Common") and isinstance(
            flag := single_values(holder).get("LoadBearing"), bool
        ):
            return flag
    return None
