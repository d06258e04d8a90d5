"""What feabridge's own comment lines say that RISA's fields cannot: names, stories, kinds, modes and losses.

They never change a stiffness or a load. Each is keyed by a label, so one whose row has been renamed is ignored.
"""

import math
from typing import get_args

from msgspec.structs import replace

from bridge.conventions.case_remarks import restore_case_fields
from bridge.conventions.risa import ROW_NAMES
from bridge.files.text import parse_number
from bridge.model import Combination, Diaphragm, LoadCase, MassSource, Story
from bridge.model.errors import some
from bridge.model.properties import MaterialKind, Shape
from importers.risa.reading import Reading


def _of(reading: Reading, heading: str) -> dict[str, str]:
    return reading.document.remarks.get(heading, {})


def _number(reading: Reading, text: str) -> float:
    return parse_number(text, reading.document.file, what="feabridge's comments")


def restore_stories(reading: Reading) -> bool:
    """A floor comes back as one that only spreads story loads: its links give the stiffness."""
    model = reading.model
    if levels := [Story(name, _number(reading, text)) for name, text in _of(reading, "STORIES").items()]:
        model.base, *model.stories = levels
    for name, text in _of(reading, "FLOORS").items():
        story, *nodes = text.split("\n")
        if story in _of(reading, "STORIES") and (nodes := [node for node in nodes if node in model.nodes]):
            model.diaphragms[name] = Diaphragm(name, story, nodes, rigid=False)
    return bool(levels)


def restore(reading: Reading) -> None:
    if not reading.document.remarks:
        return
    reading.hand_over_findings()
    model, whole = reading.model, _of(reading, "MODEL")
    model.name = whole.get("name", model.name)
    model.source.units = "SI" if whole.get("units") == "SI" else model.source.units
    if "modes" in whole:
        model.assumptions.modes = max(1, int(_number(reading, whole["modes"])))
    _properties(reading)
    _names(reading)
    _uses(reading)
    if reason := whole.get("incomplete"):
        model.lose_structure("written_incomplete", reason)
    if (mass := whole.get("mass", "")) in model.load_cases:
        vertical, lumped = ("vertical" in whole), ("lumped" in whole)
        model.mass_source = MassSource(False, False, {mass: 1.0}, vertical=vertical, lump_at_stories=lumped)
    gravity = _of(reading, "GRAVITY").items()
    model.assumptions.p_delta |= {name: _number(reading, text) for name, text in gravity if name in model.load_cases}


def _properties(reading: Reading) -> None:
    model = reading.model
    for name, kind in _of(reading, "MATERIALS").items():
        if name in model.materials and kind in get_args(MaterialKind):
            model.materials[name] = replace(model.materials[name], kind=kind)
    for name, text in _of(reading, "OUTLINES").items():
        shape, *words = text.split(":")
        sizes, section = [_number(reading, word) for word in words], model.sections.get(name)
        if (
            section
            and shape in get_args(Shape)
            and len(sizes) == 3
            and math.isclose(sizes[0], section.area, rel_tol=1e-4)
        ):
            model.sections[name] = replace(section, shape=shape, depth=sizes[1], width=sizes[2])


def _names(reading: Reading) -> None:
    """Cases and combinations take their names again. A combination that only solves one case becomes that case."""
    model = reading.model
    written: list[tuple[LoadCase | Combination, str]] = [(own, "CASES") for own in model.load_cases.values()]
    written += [(own, "COMBINATIONS") for own in model.combinations.values()]
    names = {own.name: _of(reading, heading).get(own.title, own.name) for own, heading in written}
    alone = {
        own.name: own.terms[0][0]
        for own in model.combinations.values()
        if len(own.terms) == 1 and own.terms[0][1] == 1 and own.terms[0][0] in model.load_cases
        if own.title == model.load_cases[own.terms[0][0]].title
    }
    if len({name for old, name in names.items() if old not in alone}) < len(names) - len(alone):
        names, alone = {name: name for name in names}, {}
    names |= {name: names[case] for name, case in alone.items()}
    count = max((int(name[2:]) for name in model.combinations), default=0)
    if rows := [names.get(f"LC{number}", "") for number in range(1, count + 1)]:
        model.note("assumed", ROW_NAMES, f"RISA's load combinations 1, 2, 3 ... stand for {some(rows)}.", rows)
    for own, _ in written:
        if (name := names[own.name]) != own.name:
            own.title = own.title.removeprefix(name).strip()
    for own in model.combinations.values():
        own.terms = [(names[term], factor) for term, factor in own.terms]
    model.assumptions.p_delta = {names[name]: factor for name, factor in model.assumptions.p_delta.items()}
    model.load_cases = {names[old]: replace(own, name=names[old]) for old, own in model.load_cases.items()}
    kept = (own for own in model.combinations.values() if own.name not in alone)
    model.combinations = {names[own.name]: replace(own, name=names[own.name]) for own in kept}


def _uses(reading: Reading) -> None:
    model = reading.model
    for name, text in _of(reading, "ENVELOPES").items():
        known = {*model.load_cases, *model.combinations}
        if name not in known and known.issuperset(terms := text.split("\n")):
            model.combinations[name] = Combination(name, [(term, 1.0) for term in terms], "envelope")
    for name in _of(reading, "PATTERNS").keys() & model.load_cases.keys():
        model.load_cases[name].solved = False
    restore_case_fields(model, reading.document.remarks)
    for name, reason in _of(reading, "INCOMPLETE").items():
        if name in model.load_cases or name in model.combinations:
            model.lose_load(name, "written_incomplete", reason)
