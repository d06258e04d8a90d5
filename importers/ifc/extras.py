"""The "Feabridge" property sets, in which our own files carry what IFC has no entity for. See docs/ifc.md."""

from typing import Any, TypeVar

import msgspec

from bridge.conventions.ifc import SET_NAME
from importers.ifc.entities import Entity
from importers.ifc.relations import property_sets

Record = TypeVar("Record", bound=msgspec.Struct)


def extras(owner: Entity) -> dict[str, Any] | None:
    """The fields in the set of an object, material or profile; None if it has no such set."""
    if owner.is_a("IfcMaterial"):
        sets = owner.referrers("IfcMaterialProperties", "Material")
    elif owner.is_a("IfcProfileDef"):
        sets = owner.referrers("IfcProfileProperties", "ProfileDefinition")
    else:
        sets = property_sets(owner)
    for holder in sets:
        if holder.get("Name") == SET_NAME:
            return {item.Name: _field(item) for item in holder.get("HasProperties") or holder.Properties}
    return None


def _field(item: Entity) -> Any:
    if not isinstance(item.NominalValue, tuple):
        raise item.error("it has no value")
    kind, value = item.NominalValue
    try:
        return msgspec.json.decode(str(value)) if kind == "IFCTEXT" else value
    except (msgspec.DecodeError, RecursionError) as error:
        raise item.error(f"its value is not valid JSON ({error})") from None


def converted(fields: Any, kind: Any, owner: Entity) -> Any:
    try:
        return msgspec.convert(fields, kind)
    except msgspec.ValidationError as error:
        raise owner.error(f"its {SET_NAME} property set is damaged ({error})") from None


def with_extras(record: Record, owner: Entity) -> Record:
    fields = extras(owner)
    return converted(msgspec.to_builtins(record) | fields, type(record), owner) if fields else record
