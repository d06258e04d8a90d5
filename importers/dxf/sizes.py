"""Sizes as drafters write them in labels and layer names: W18x35, 30X70, 14/40, 0.25_0.60, Slab160, h=10."""

import re
from functools import lru_cache

from bridge.model import Section
from bridge.model.units import INCH, unit_size
from bridge.sections import find, from_dimensions

_NUMBER = r"(?<![\d.,])(\d{1,4}(?:[.,]\d{1,3})?|(?<![A-WYZ])\.\d{1,3})"
_UNIT = r"\s*(mm|cm|m|in|\"|'')?"
_PAIR = re.compile(rf"{_NUMBER}{_UNIT}\s*[x×*/_]\s*{_NUMBER}{_UNIT}(?![\d@/]|\s*[x×]\s*\d)", re.IGNORECASE)
_ROUND = re.compile(rf"(?:[Ø⌀ø]|%%c|\bDIA\.?)\s*{_NUMBER}{_UNIT}(?!\s*[\d@/c])", re.IGNORECASE)
_SINGLE = re.compile(rf"{_NUMBER}{_UNIT}(?![\d.]|st|nd|rd|th\b)", re.IGNORECASE)
_THICKNESS = re.compile(
    rf"(?:.*\b(?:h|t|e|d|th|thk)\s*=\s*{_NUMBER}{_UNIT}.*)|(?:{_NUMBER}{_UNIT}\s*(?:thk|thick|slab|wall|deck).*)"
    rf"|(?:{_NUMBER}\s*(mm|cm))",
    re.IGNORECASE,
)
# A layer's name cannot hold a slash, so HSS6X6X3/8 is written HSS6X6X3_8 or HSS6X6X3-8.
_FRACTION = re.compile(r"(X[\d.]+X(?:[13579]|1[135]))[-_](2|4|8|16)(?![\dX/])", re.IGNORECASE)
_STEEL = re.compile(r"(?<![A-Z])(?:W|WT|HP|MC|HSS|[SRC]HS|U[BC])\s?\d+\s*[x×]", re.IGNORECASE)
_BARS = re.compile(r"(?:[Ø⌀ø#]|%%c|(?<![A-Z])[TYR])\s*\d+\s*/\s*\d+", re.IGNORECASE)
_STOREY = re.compile(r"(?:level|lvl|floor|stor(?:e?y)|nivel|piso|\bL)[ _-]*\d+", re.IGNORECASE)
USUAL_SIDE = (0.08, 3.0)
USUAL_THICKNESS = (0.05, 1.5)


@lru_cache(maxsize=4096)
def section_in(text: str, imperial: bool) -> Section | None:
    """The catalogue shape, or the width by depth, that a text holds. Bare numbers in a US drawing are inches."""
    text = _FRACTION.sub(r"\1/\2", text)
    words = re.split(r"[\s_(),:;\[\]]+", text)[:12]
    phrases = [" ".join(words[n : n + size]) for size in (3, 2, 1) for n in range(len(words))]
    dashed = [word.split("-")[:8] for word in words if "-" in word]
    phrases += ["-".join(own[n : n + size]) for size in (4, 3, 2, 1) for own in dashed for n in range(len(own))]
    for word in dict.fromkeys((text, *phrases)):
        if re.search(r"[A-Za-z]", word) and (found := find(word)) and found.shape not in ("rectangle", "circle"):
            return found
    if names_steel(text):  # a misspelt W18X36 is no rectangle
        return None
    for match in _PAIR.finditer(_BARS.sub("", text)):
        sides = [float(match[n].replace(",", ".")) for n in (1, 3)]
        unit = _unit(match[4] or match[2], max(sides), imperial, 150 if min(sides) < 100 else 0)
        if all(USUAL_SIDE[0] <= side * unit <= USUAL_SIDE[1] for side in sides):
            return rectangle(sides[0] * unit, sides[1] * unit, imperial)
    if round_ := _ROUND.search(text):
        size = float(round_[1].replace(",", "."))
        if (diameter := size * _unit(round_[2], size, imperial, 150)) > 0.33 or round_[2]:
            return circle(diameter, imperial) if USUAL_SIDE[0] <= diameter <= USUAL_SIDE[1] else None
    return None


def names_steel(text: str) -> bool:
    return bool(_STEEL.search(text))


def thickness_in_name(name: str, imperial: bool) -> float | None:
    """The last number in a layer's name, if it could be a thickness."""
    found = _SINGLE.findall(_STOREY.sub("", name))
    if (
        not found
        or name.isdigit()
        or re.fullmatch(r"\d|0\d+" if not imperial else r"[123]|0\d+", found[-1][0] + found[-1][1])
    ):
        return None
    return _thickness(found[-1][0], found[-1][1], imperial)


def thickness_in_label(text: str, imperial: bool) -> float | None:
    if not (match := _THICKNESS.fullmatch(text)):
        return None
    row = next(row for row in (1, 3, 5) if match[row])  # the number of whichever form fitted; its unit follows
    return _thickness(match[row], match[row + 1], imperial)


def _thickness(number: str, unit: str | None, imperial: bool) -> float | None:
    size = float(number.replace(",", "."))
    size *= _unit(unit, size, imperial, 60)
    return size if USUAL_THICKNESS[0] <= size <= USUAL_THICKNESS[1] else None


def _unit(written: str | None, largest: float, imperial: bool, most_centimetres: float) -> float:
    """The size of the unit that is written, or else of the one that the largest number suggests."""
    if written:
        return unit_size(written.replace("''", '"'), "length")
    if imperial and largest < 100:
        return INCH
    return 1.0 if largest < 3 else 0.01 if largest <= most_centimetres else 0.001


def size_name(imperial: bool, *sizes: float) -> str:
    unit, word = (INCH, "in") if imperial else (0.001, "mm")
    return "x".join(f"{round(size / unit, 2 if imperial else 0):g}" for size in sizes) + f" {word}"


def rectangle(width: float, depth: float, imperial: bool) -> Section:
    return from_dimensions(size_name(imperial, width, depth), "rectangle", depth=depth, width=width)


def circle(diameter: float, imperial: bool) -> Section:
    return from_dimensions(f"DIA {size_name(imperial, diameter)}", "circle", depth=diameter)
