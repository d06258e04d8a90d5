"""IFC4 entities as ISO 10303-21 text. IfcOpenShell supplies the order of each entity's attributes."""

import hashlib
import re
from collections.abc import Iterable
from functools import cache
from typing import Any

import ifcopenshell
import ifcopenshell.guid

from bridge.conventions.ifc import Typed

_NOT_PLAIN = re.compile(r"[^ -~]+")


class Raw(str):
    """Text that is already in the file's syntax, such as a reference or an enumeration."""


def word(name: str) -> Raw:
    return Raw(f".{name}.")


@cache
def _blanks(type: str) -> dict[str, str]:
    entity = ifcopenshell.schema_by_name("IFC4").declaration_by_name(type).as_entity()
    return {
        a.name(): "*" if derived else "$" for a, derived in zip(entity.all_attributes(), entity.derived(), strict=True)
    }


def _escaped(match: re.Match[str]) -> str:
    wide = max(match[0]) > "\uffff"
    digits = match[0].encode("utf-32-be" if wide else "utf-16-be", errors="replace").hex().upper()
    return f"\\X{4 if wide else 2}\\{digits}\\X0\\"


def _text(value: Any) -> str:
    if isinstance(value, Raw):
        return value
    if isinstance(value, float):
        digits, _, exponent = repr(float(value) + 0.0).partition("e")
        return (digits if "." in digits else digits + ".") + (exponent and "E" + exponent)
    if isinstance(value, str):
        return "'" + _NOT_PLAIN.sub(_escaped, value.replace("\\", "\\\\").replace("'", "''")) + "'"
    if isinstance(value, bool):
        return ".T." if value else ".F."
    if isinstance(value, int):
        return str(value)
    if isinstance(value, Typed):
        return f"{value.type.upper()}({_text(value.value)})"
    return "(" + ",".join(map(_text, value)) + ")"


class Step:
    """`seed` makes the GlobalIds of one model differ from those of another."""

    def __init__(self, seed: str) -> None:
        self.seed = seed
        self._lines: list[str] = []
        self._shared: dict[str, Raw] = {}
        self._ids: set[str] = set()

    def add(self, type: str, **values: Any) -> Raw:
        """A new entity. An attribute that is None is left out."""
        return self._append(self._statement(type, values))

    def shared(self, type: str, **values: Any) -> Raw:
        """An entity that serves everything that needs the same values."""
        statement = self._statement(type, values)
        if statement not in self._shared:
            self._shared[statement] = self._append(statement)
        return self._shared[statement]

    def root(self, type: str, key: str, wanted: str = "", **values: Any) -> Raw:
        """An entity whose GlobalId is `wanted`, if that is one and is free, or else follows from its type and key."""
        while not re.fullmatch(r"[0-3][0-9A-Za-z_$]{21}", wanted) or wanted in self._ids:
            digest = hashlib.sha256(f"{self.seed}\0{type}\0{key}\0{wanted}".encode(errors="replace"))
            wanted = ifcopenshell.guid.compress(digest.hexdigest()[:32])
        self._ids.add(wanted)
        return self.add(type, GlobalId=wanted, **values)

    def relate(self, type: str, key: str, objects: Iterable[Raw], **values: Any) -> None:
        if related := list(objects):
            self.root(type, key, RelatedObjects=related, **values)

    def _statement(self, type: str, values: dict[str, Any]) -> str:
        attributes = _blanks(type) | {name: _text(value) for name, value in values.items() if value is not None}
        return f"{type.upper()}({','.join(attributes.values())})"

    def _append(self, statement: str) -> Raw:
        reference = Raw(f"#{len(self._lines) + 1}")
        self._lines.append(f"{reference}={statement};")
        return reference

    def data(self) -> bytes:
        """The whole file. Its time stamp is fixed, so that the same model gives the same bytes."""
        header = [
            "FILE_DESCRIPTION(('ViewDefinition [StructuralAnalysisView, DesignTransferView]'),'2;1');",
            f"FILE_NAME({_text(self.seed[:200])},'1970-01-01T00:00:00',(''),(''),'feabridge','feabridge','');",
            "FILE_SCHEMA(('IFC4'));",
        ]
        lines = ["ISO-10303-21;", "HEADER;", *header, "ENDSEC;", "DATA;", *self._lines, "ENDSEC;", "END-ISO-10303-21;"]
        return "\n".join([*lines, ""]).encode("ascii")
