"""The settings file as a whole: reading it, and saying what is wrong with it."""

import math
import tomllib
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import msgspec
from msgspec import field, inspect

from bridge.files.text import read_text
from bridge.model import CaseKind, InputError, Source
from bridge.model.errors import from_validation, nearest
from bridge.model.units import System
from bridge.settings.code import Analysis, Code
from bridge.settings.compare import Compare
from bridge.settings.drawing import Import
from bridge.settings.limits import Foundation, Limits
from bridge.settings.loads import Gravity, Lateral, Seismic, Wind
from bridge.settings.results import ResultsMapping
from bridge.settings.sections import MaterialValues, SectionValues
from bridge.settings.steel import Steel
from bridge.settings.values import Quantity, SettingsTable


class Settings(SettingsTable, dict=True):
    """Every table is optional. `units` of None follows the model's source."""

    units: System | None = None
    code: Code = field(default_factory=Code)
    import_: Import = field(default_factory=Import, name="import")
    sections: dict[str, str | SectionValues] = {}
    materials: dict[str, MaterialValues] = {}
    cases: dict[str, CaseKind] = {}
    analysis: Analysis = field(default_factory=Analysis)
    gravity: Gravity | None = None
    wind: Wind | None = None
    seismic: Seismic | None = None
    lateral: list[Lateral] = []
    limits: Limits = field(default_factory=Limits)
    foundation: Foundation = field(default_factory=Foundation)
    steel: Steel = field(default_factory=Steel)
    results: list[ResultsMapping] = []
    compare: Compare = field(default_factory=Compare)

    @property
    def file(self) -> str:
        """The file to name in a message."""
        return self.__dict__.get("_file", "settings")

    def system(self, *sources: Source) -> System:
        """The units to show: those asked for, else those of the first source that has any."""
        return self.units or next((source.units for source in sources if source.units), "SI")

    def kind_of(self, case: str) -> CaseKind | None:
        """The kind that [cases] gives a case, or the case that it is a step of."""
        return self.cases.get(case) or self.cases.get(case.rpartition(":")[0])

    def error(self, key: str, cause: str, cure: str = "") -> InputError:
        return InputError(cause, file=self.file, place=key, cure=cure)


def read_settings(path: Path) -> Settings:
    try:
        blank = path.is_file() and path.stat().st_size < 1000 and not path.read_bytes().strip()
        data = {} if blank else tomllib.loads(read_text(path))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise InputError(f"it is not valid TOML: {error}", file=path) from None
    return settings_from(data, str(path))


def settings_from(data: Mapping[str, Any], file: str = "settings") -> Settings:
    """Settings from the tables of a file, or from a dictionary of the same shape."""
    for error in _problems(data, inspect.type_info(Settings), ""):
        error.file = file
        raise error
    try:
        settings = msgspec.convert(data, Settings, dec_hook=lambda kind, text: kind.parse(text))
    except msgspec.ValidationError as error:
        raise from_validation(error, file) from None
    settings.__dict__["_file"] = file
    return settings


def _problems(value: Any, kind: inspect.Type, key: str) -> Iterator[InputError]:
    """The mistakes for which we can name the exact key and a cure; msgspec finds the rest."""
    if isinstance(value, float) and not math.isfinite(value):
        yield InputError(f"{value} is not a finite number", place=key)
    elif isinstance(kind, inspect.UnionType):
        found = [list(_problems(value, option, key)) for option in kind.types if _could_be(value, option)]
        if found and all(found):
            yield from found[0]
    elif isinstance(kind, inspect.StructType) and isinstance(value, Mapping):
        fields = {item.encode_name: item.type for item in kind.fields}
        for name, item in value.items():
            place = f"{key}.{name}".lstrip(".")
            if name in fields:
                yield from _problems(item, fields[name], place)
            else:
                yield InputError("this key is not known", place=place, cure=nearest(str(name), fields))
    elif isinstance(kind, inspect.DictType) and isinstance(value, Mapping):
        for name, item in value.items():
            yield from _problems(item, kind.value_type, f"{key}.{name}")
    elif isinstance(kind, inspect.CollectionType) and isinstance(value, list):
        for index, item in enumerate(value):
            yield from _problems(item, kind.item_type, f"{key}[{index + 1}]")
    elif isinstance(kind, inspect.LiteralType) and value not in kind.values:
        yield InputError(
            f"{value!r} is not allowed", place=key, cure=f"Use one of {', '.join(map(repr, kind.values))}."
        )
    elif isinstance(kind, inspect.CustomType) and issubclass(kind.cls, Quantity):
        try:
            kind.cls.parse(value)
        except InputError as error:
            yield InputError(error.cause, place=key, cure=error.cure)


def _could_be(value: object, kind: inspect.Type) -> bool:
    if isinstance(value, Mapping):
        return isinstance(kind, inspect.StructType | inspect.DictType)
    if isinstance(value, list):
        return isinstance(kind, inspect.CollectionType | inspect.TupleType)
    return not isinstance(kind, inspect.NoneType | inspect.StructType | inspect.DictType | inspect.CollectionType)
