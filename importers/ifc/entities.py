"""The entities of a file. Each attribute is checked against the schema, and put in inside units, when it is read."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from shapely.errors import ShapelyError

from bridge.conventions.ifc import Typed
from bridge.files import limits
from bridge.model import InputError
from importers.ifc.schema import SCHEMAS, Definition, Kind, definition
from importers.ifc.step import EXPORT_AGAIN, Reference, Statement, Step

_PLAIN = {"number": float, "text": str, "flag": bool}
_WORDS = {"number": "a number", "text": "text", "flag": "true or false"}


class Entity:
    """`entity.Name` refuses a missing value unless the schema allows it; `entity.get("Name")` gives None."""

    def __init__(self, file: "File", number: int, statement: Statement, known: Definition) -> None:
        self.file = file
        self.number = number
        self.type = known.name
        self._statement = statement
        self._definition = known
        self._arguments: list[Any] | None = None

    def __repr__(self) -> str:
        return f"#{self.number} {self.type}"

    def __getattr__(self, name: str) -> Any:
        value = self.get(name)
        attribute = self._definition.attributes.get(name)
        if value is None and not (attribute and attribute.optional):
            raise self.error(f"it has no {name}")
        return value

    def get(self, name: str) -> Any:
        if name not in self.__dict__:
            if self._arguments is None:
                self._arguments = self.file.step.arguments(self._statement)
            attribute = self._definition.attributes.get(name)
            if not attribute or attribute.position >= len(self._arguments):
                return None
            if (raw := self._arguments[attribute.position]) is None:
                return None
            self.__dict__[name] = self._checked(raw, attribute.kind, attribute.kind.depth, name)
        return self.__dict__[name]

    def is_a(self, *types: str) -> bool:
        return not self._definition.ancestors.isdisjoint(types)

    def referrers(self, type: str, attribute: str) -> list["Entity"]:
        """The entities of a type whose `attribute` refers to this one."""
        return self.file.inverse(type, attribute).get(self, [])

    @property
    def global_id(self) -> str:
        return self.get("GlobalId") or ""

    @property
    def line(self) -> int:
        return self.file.step.line(self._statement.offset)

    def error(self, cause: str, cure: str = EXPORT_AGAIN) -> InputError:
        return InputError(cause, file=self.file.step.path, line=self.line, place=repr(self), cure=cure)

    def _checked(self, raw: Any, kind: Kind, depth: int, name: str) -> Any:
        if depth:
            if not isinstance(raw, list):
                raise self.error(f"its {name} should be a list")
            return [self._checked(item, kind, depth - 1, name) for item in raw]
        if type(raw) is Reference and kind.form in ("entity", "choice"):
            entity = self.file.entity(raw)
            if kind.name and not entity.is_a(kind.name):
                raise self.error(f"its {name} should be an {kind.name}, not {entity!r}")
            return entity
        if kind.form == "choice":
            return raw if isinstance(raw, Typed) else Typed("", raw)
        plain = raw.value if isinstance(raw, Typed) else raw
        if type(plain) is not _PLAIN.get(kind.form):
            raise self.error(f"its {name} should be {_WORDS.get(kind.form) or 'an ' + kind.name}")
        return plain * self.file.sizes.get(kind.name, 1.0) if isinstance(plain, float) else plain


class File:
    """`sizes` holds the size of the file's unit for each measure, and is filled before any measure is read."""

    def __init__(self, step: Step) -> None:
        self.step = step
        self.schema = _schema(step)
        self.sizes: dict[str, float] = {}
        self._generated = 0
        self._entities: dict[int, Entity] = {}
        self._inverses: dict[tuple[str, str], dict[Entity, list[Entity]]] = {}
        self._numbers: dict[str, list[int]] = defaultdict(list)
        for number, statement in step.instances.items():
            self._numbers[statement.type].append(number)
        for type, numbers in self._numbers.items():
            # An unknown kind of object or relation could be part of the structure. Others matter only if used.
            if not definition(self.schema, type) and _has_global_id(step, numbers[0]):
                self.entity(numbers[0])

    def entity(self, number: int) -> Entity:
        if number not in self._entities:
            statement = self.step.instances[number]
            if not (known := definition(self.schema, statement.type)):
                cure = "Export the file again as IFC2X3, IFC4 or IFC4X3."
                raise self.step.error(f"{statement.type[:60]} is not part of {self.schema}", statement.offset, cure)
            self._entities[number] = Entity(self, int(number), statement, known)
        return self._entities[number]

    def all(self, *types: str) -> list[Entity]:
        """Every entity of these types or their subtypes, in the order of their numbers."""
        numbers: list[int] = []
        for type, own in self._numbers.items():
            if (known := definition(self.schema, type)) and not known.ancestors.isdisjoint(types):
                numbers += own
        return [self.entity(number) for number in sorted(numbers)]

    def inverse(self, type: str, attribute: str) -> dict[Entity, list[Entity]]:
        if (type, attribute) not in self._inverses:
            index = self._inverses[type, attribute] = defaultdict(list)
            for entity in self.all(type):
                targets = entity.get(attribute)
                for target in targets if isinstance(targets, list) else [targets]:
                    if isinstance(target, Entity):
                        index[target].append(entity)
        return self._inverses[type, attribute]

    def generate(self, count: int, source: Entity) -> None:
        """Count what nested items, groups and profiles unfold into. Callers count a costly object several times."""
        self._generated += count
        if self._generated > limits.GENERATED_OBJECTS:  # tested here too, because finding the line is slow
            what = "objects from nested items and groups"
            limits.within(self._generated, limits.GENERATED_OBJECTS, what, self.step.path, source.line)


def _schema(step: Step) -> str:
    statement = step.header.get("FILE_SCHEMA")
    named = statement.arguments.upper().strip("(') \n\t") if statement else ""
    for prefix, schema in SCHEMAS.items():
        if named.startswith(prefix):
            return schema
    cause = f"its schema is {named[:40]!r}" if named else "it names no schema"
    raise step.error(cause, statement.offset if statement else 0, "Export it as IFC2X3, IFC4 or IFC4X3.")


def _has_global_id(step: Step, number: int) -> bool:
    arguments = step.arguments(step.instances[number])
    return bool(arguments) and isinstance(arguments[0], str) and len(arguments[0]) == 22


def too_deep(entity: Entity, depth: int) -> None:
    if depth > limits.NESTING:
        raise entity.error(f"it refers to itself, or nests deeper than {limits.NESTING} levels")


@contextmanager
def reading(entity: Entity) -> Iterator[None]:
    """Blame an entity for values that fit the schema and still make no shape, such as a direction of no length."""
    try:
        with np.errstate(divide="raise", invalid="raise", over="raise"):
            yield
    except (ArithmeticError, LookupError, ValueError, TypeError, AttributeError, ShapelyError) as error:
        raise entity.error(f"its definition is damaged ({error})") from error
