"""The kinds of value in a settings file. A quantity is written with its unit and held in inside units."""

from fnmatch import fnmatchcase

import msgspec

from bridge.model import InputError
from bridge.model.units import parse_quantity


class SettingsTable(msgspec.Struct, forbid_unknown_fields=True, kw_only=True):
    """One table of the file. A ValueError from `__post_init__` becomes an error that names the table."""


class Quantity(float):
    quantity = ""

    @classmethod
    def parse(cls, text: object) -> "Quantity":
        return cls(parse_quantity(text, cls.quantity))


class Ratio(Quantity):
    """A positive pure number, or a fraction such as "1/400", "H/400" or "L/360"."""

    @classmethod
    def parse(cls, text: object) -> "Ratio":
        top, slash, bottom = str(text).upper().partition("/")
        try:
            value = float(1 if slash and top.strip() in ("H", "L") else top) / float(bottom if slash else 1)
        except (ValueError, ZeroDivisionError):
            value = 0.0
        if not 0 < value < float("inf"):
            raise InputError(f"{text!r} is not a positive ratio", cure='Write it like "1/400" or 0.0025.')
        return cls(value)


class Length(Quantity):
    quantity = "length"


class SectionArea(Quantity):
    quantity = "section_area"


class Inertia(Quantity):
    quantity = "section_inertia"


class Force(Quantity):
    quantity = "force"


class Moment(Quantity):
    quantity = "moment"


class Pressure(Quantity):
    quantity = "pressure"


class Stress(Quantity):
    quantity = "stress"


class UnitWeight(Quantity):
    quantity = "unit_weight"


class Speed(Quantity):
    quantity = "speed"


class Time(Quantity):
    quantity = "time"


class Frequency(Quantity):
    quantity = "frequency"


def require_positive(table: SettingsTable, or_zero: tuple[str, ...] = (), any_sign: tuple[str, ...] = ()) -> None:
    for key in table.__struct_fields__:
        value = getattr(table, key)
        if isinstance(value, float) and key not in any_sign and (value < 0 or (value == 0 and key not in or_zero)):
            raise ValueError(f"{key} must be greater than zero")


def matches(pattern: str, *names: str) -> bool:
    """Whether any of the names fits a pattern, in which * and ? are wild and letter case does not count."""
    wild = pattern.casefold().replace("[", "[[]")
    return any(fnmatchcase(name.casefold(), wild) for name in names if name)
