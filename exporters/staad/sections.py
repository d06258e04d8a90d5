"""MEMBER PROPERTY lines: a name from STAAD's tables where it has the shape, and all six properties otherwise."""

import math
import re
from collections import defaultdict

from msgspec.structs import replace

from bridge.conventions.staad import POWERS, PROGRAM, Y_UP
from bridge.files.names import safe_names
from bridge.lowering import note
from bridge.model import Member, Model, Modifiers, Section
from bridge.model.units import INCH
from bridge.sections import Rolled, rolled
from bridge.sections.principal import on_principal_axes
from exporters.staad.text import Text, figure, spans

_REDUCTIONS = Y_UP.reductions
_PIPES = {"STD": "S", "XS": "X", "XXS": "D"}
_SAME = 0.02  # a section further than this from its catalogue shape has been edited


def is_web_taper(model: Model, member: Member) -> bool:
    """Whether STAAD's TAPERED describes it: an I of which only the depth changes."""
    first, last = model.sections[member.section], model.sections[member.section_end or member.section]
    alike = all(getattr(first, key) == getattr(last, key) for key in ("width", "tf", "tw", "width_bottom", "tf_bottom"))
    return first.shape == last.shape == "I" and alike and first.tw > 0 and _reducible(member.modifiers)


def write_sections(text: Text) -> None:
    model = text.model
    groups: dict[tuple[str, str | None, Modifiers], list[int]] = defaultdict(list)
    reductions = []
    for name, member in model.members.items():
        reduced = _reducible(member.modifiers)
        built_in = Modifiers() if reduced else replace(member.modifiers, mass=1.0, weight=1.0)
        groups[member.section, member.section_end, built_in].append(text.members[name])
        factors = {word: getattr(member.modifiers, key) for word, key in _REDUCTIONS.items() if reduced}
        if words := " ".join(f"{word} {figure(factor)}" for word, factor in factors.items() if factor != 1):
            reductions.append((text.members[name], f"REDUCTION {words}"))
    tables: dict[str, list[str]] = defaultdict(list)
    named, unknown = [], []
    for (name, end, modifiers), numbers in groups.items():
        section, country = model.sections[name], "AMERICAN"
        if section.shape == "unknown":
            spelling = safe_names([name], longest=24, forbidden=" ;\"'*")[name].rstrip("-")
            words = f"TABLE ST {spelling or '_'}"
            unknown.append(name)
        elif end and model.sections[end].depth != section.depth:
            words = _tapered(text, section, model.sections[end])
            named.append(name)
        elif modifiers == Modifiers() and (found := _in_tables(text, section)):
            country, words = found
            named.append(name)
        else:
            words = _prismatic(text, section, modifiers)
        text.remarks["SECTIONS"][str(min(numbers))] = name
        tables[country].append(f"{spans(numbers)} {words}")
    for country, lines in tables.items():
        text.block(f"MEMBER PROPERTY {country}", lines)
    text.listed("MEMBER CRACKED", reductions)
    message = "STAAD takes the properties of {} from its own tables and rules; their shear areas in particular differ."
    note(model, "approximated", "staad_section_values", message, named if model.source.program != PROGRAM else ())
    message = "Sections {} have no known properties and are written by name. Give them under [sections], or in STAAD."
    note(model, "omitted", "section_unknown", message, unknown)


def _reducible(modifiers: Modifiers) -> bool:
    """Whether MEMBER CRACKED can hold them."""
    return modifiers.as2 == modifiers.as3 == 1 and all(0 < getattr(modifiers, key) <= 1 for key in _REDUCTIONS.values())


def _prismatic(text: Text, section: Section, modifiers: Modifiers) -> str:
    """STAAD reads a zero as a value to be worked out from YD and ZD, so those go only with all six."""
    values = {
        word: (getattr(section, key) * getattr(modifiers, key), POWERS[key]) for word, key in Y_UP.properties.items()
    }
    if section.shape in ("rectangle", "circle") and all(value for value, _ in values.values()):
        values |= {"YD": (section.depth, 1), "ZD": (section.width * (section.shape == "rectangle"), 1)}
    return " ".join(["PRIS", *(f"{word} {text.size(v, 0, power)}" for word, (v, power) in values.items() if v)])


def _tapered(text: Text, first: Section, last: Section) -> str:
    bottom = (first.width_bottom or first.width, first.tf_bottom or first.tf)
    sizes = (first.depth, first.tw, last.depth, first.width, first.tf, *bottom)
    return " ".join(["TAPERED", *(text.size(size, 0, 1) for size in sizes)])


def _in_tables(text: Text, section: Section) -> tuple[str, str] | None:
    """The country of the table, and the words that name the section in it."""
    shape = rolled(section.catalogue) if section.catalogue else None
    if shape is None:
        return None
    listed = on_principal_axes(shape.section)[0]
    weak_first = shape.family == "L" and section.i33 < section.i22
    own = (section.area, section.i22, section.i33) if weak_first else (section.area, section.i33, section.i22)
    if not all(
        math.isclose(a, b, rel_tol=_SAME) for a, b in zip(own, (listed.area, listed.i33, listed.i22), strict=True)
    ):
        return None
    piece = shape.piece or shape
    if not (name := _american(piece) if piece.standard == "AISC" else _european(piece)):
        return None
    country = "AMERICAN" if piece.standard == "AISC" else "BRITISH" if piece.family in ("UB", "UC") else "EUROPEAN"
    if shape.piece:
        form = "D" if shape.family == "2C" else "LD" if section.depth >= section.width else "SD"
        return country, f"TABLE {form} {name}" + (f" SP {text.size(section.gap, 0, 1)}" if section.gap else "")
    form = "RA" if shape.family == "L" and not weak_first else "T" if shape.family == "WT" else "ST"
    return country, f"TABLE {form} {name}"


def _american(shape: Rolled) -> str:
    """STAAD drops the fraction of a channel's or an S shape's weight, and spells angles and pipes in digits."""
    section, wall = shape.section, shape.thickness / INCH
    depth, width = section.depth / INCH, section.width / INCH
    if shape.family in ("W", "HP"):
        return "" if "." in shape.name else shape.name
    if shape.family in ("S", "C", "MC"):
        return shape.name.partition(".")[0]
    if shape.family == "WT":
        size, weight = map(float, shape.name[2:].split("X"))
        return f"W{2 * size:g}X{2 * weight:g}" if (2 * weight).is_integer() else ""
    if shape.family == "L":
        return f"L{10 * depth:.0f}{10 * width:.0f}{16 * wall:.0f}"
    if shape.family == "HSS" and "1085" not in shape.name:
        return f"HSST{depth:g}X{width:g}X{round(wall + 1e-6, 3):g}"
    if shape.family == "HSS_ROUND" and "1085" not in shape.name:
        return "HSSP" + "X".join(f"{float(size):g}" for size in shape.name[3:].split("X"))
    if match := re.fullmatch(r"PIPE(\d+)(-1/2)?(STD|XS|XXS)", shape.name):
        return f"PIP{_PIPES[match[3]]}{match[1]}{5 if match[2] else 0}" if int(match[1]) <= 12 else ""
    return ""


def _european(shape: Rolled) -> str:
    if match := re.fullmatch(r"HE([ABM])(\d+)", shape.name):
        return f"HE{match[2]}{match[1]}"
    return shape.name if shape.family in ("IPE", "UPN", "UB", "UC") and "." not in shape.name else ""
