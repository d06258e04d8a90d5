"""What an object is related to: its type, its whole, its connections, its property sets and its material."""

from collections import Counter
from collections.abc import Iterable
from typing import Any

from bridge.conventions.ifc import Typed
from importers.ifc.entities import Entity
from importers.ifc.units import unit_size


def type_of(product: Entity) -> Entity | None:
    relations = product.referrers("IfcRelDefinesByType", "RelatedObjects")
    return relations[0].RelatingType if relations else None


def whole_of(part: Entity) -> Entity | None:
    relations = part.referrers("IfcRelAggregates", "RelatedObjects")
    return relations[0].RelatingObject if relations else None


def parts_of(whole: Entity) -> list[Entity]:
    return [
        part for relation in whole.referrers("IfcRelAggregates", "RelatingObject") for part in relation.RelatedObjects
    ]


def relations_at(connection: Entity) -> list[Entity]:
    return connection.referrers("IfcRelConnectsStructuralMember", "RelatedStructuralConnection")


def relations_of(member: Entity) -> list[Entity]:
    return member.referrers("IfcRelConnectsStructuralMember", "RelatingStructuralMember")


def property_sets(product: Entity) -> list[Entity]:
    """The type's sets, then the object's own."""
    kind = type_of(product)
    sets = list(kind.get("HasPropertySets") or ()) if kind else []
    sets += [r.RelatingPropertyDefinition for r in product.referrers("IfcRelDefinesByProperties", "RelatedObjects")]
    return [item for item in sets if isinstance(item, Entity) and item.is_a("IfcPropertySet")]


def single_values(holder: Entity) -> dict[str, Any]:
    """The single values of an object's, a material's or a profile's property set, in inside units."""
    properties = holder.get("HasProperties") or holder.get("Properties") or holder.get("ExtendedProperties") or ()
    return {item.get("Name"): _value(item) for item in properties if isinstance(item.get("NominalValue"), Typed)}


def stated_values(holder: Entity, names: dict[str, str]) -> dict[str, float]:
    """The named properties, or IFC2X3's attributes, by key. Zero is how some programs spell one that they leave out."""
    listed = single_values(holder)
    values = {key: listed.get(name, holder.get(name)) for key, name in names.items()}
    return {key: value for key, value in values.items() if isinstance(value, float) and value > 0}


def _value(item: Entity) -> Any:
    measure, value = item.NominalValue
    if not isinstance(value, float):
        return value
    unit = item.get("Unit")
    if isinstance(unit, Entity) and unit.is_a("IfcSIUnit", "IfcConversionBasedUnit", "IfcDerivedUnit"):
        return value * unit_size(unit)
    return value * item.file.sizes.get(measure, 1.0)


def material_of(product: Entity) -> Entity | None:
    """The material, list, layer set, profile set or usage of an object, or else of its type."""
    for owner in filter(None, (product, type_of(product))):
        for relation in owner.referrers("IfcRelAssociatesMaterial", "RelatedObjects"):
            if isinstance(relation.RelatingMaterial, Entity):
                return relation.RelatingMaterial
    return None


def material_parts(product: Entity) -> list[Entity]:
    """The layers, profiles, constituents or plain materials that an object is made of."""
    if not (whole := material_of(product)):
        return []
    whole = whole.get("ForLayerSet") or whole.get("ForProfileSet") or whole
    lists = ("MaterialLayers", "MaterialProfiles", "MaterialConstituents", "Materials")
    return next(filter(None, map(whole.get, lists)), [whole])


def profiles_of(product: Entity) -> list[Entity]:
    return [part.Profile for part in material_parts(product) if part.is_a("IfcMaterialProfile")]


def unique_names(entities: Iterable[Entity]) -> dict[Entity, str]:
    """Each entity's own name where that is unique, and otherwise its name or kind with its number in the file."""
    own = {entity: entity.get("Name") or "" for entity in entities}
    uses = Counter(own.values())
    names = {}
    for entity, name in own.items():
        if not name.strip() or uses[name] > 1:
            kind = entity.type.removeprefix("Ifc").removeprefix("Structural").removesuffix("StandardCase")
            name = f"{name.strip() or kind}#{entity.number}"
        names[entity] = name
    return names
