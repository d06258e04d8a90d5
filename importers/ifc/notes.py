"""Findings gathered while reading, so that each kind of thing is reported once with its objects."""

from collections import defaultdict
from typing import NamedTuple

from bridge.model import Model
from bridge.model.errors import some
from bridge.model.findings import FindingKind
from importers.ifc.entities import Entity


class Note(NamedTuple):
    """`message` may hold {count} and {names}. With `lost`, the structure is incomplete."""

    kind: FindingKind
    code: str
    message: str
    lost: bool = False


def lost(code: str, message: str) -> Note:
    return Note("omitted", code, message, lost=True)


class Notes:
    def __init__(self) -> None:
        self._objects: dict[Note, dict[str, Entity | None]] = defaultdict(dict)

    def add(self, note: Note, name: str, entity: Entity | None = None) -> None:
        self._objects[note].setdefault(name, entity)

    def report(self, model: Model) -> None:
        for note, objects in self._objects.items():
            message = note.message.replace("{count}", str(len(objects))).replace("{names}", some(objects))
            line = first.line if (first := next(iter(objects.values()))) else None
            if note.lost:
                model.lose_structure(note.code, message, objects, line)
            else:
                model.note(note.kind, note.code, message, objects, line)
