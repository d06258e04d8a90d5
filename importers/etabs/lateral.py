"""Automatic wind and seismic patterns, and the story loads that users type in. Each step becomes a case."""

import math
import re
from collections import defaultdict

from bridge.conventions.csi.lateral import EDITIONS, direction_of, eccentric_torque, is_known
from bridge.model import CodeLoad, LoadCase, StoryLoad
from bridge.model.units import FOOT, MPH
from importers.etabs.layout import Layout
from importers.etabs.patterns import Pattern, Patterns
from importers.etabs.reading import Reading
from importers.etabs.records import Quoted, Record, plain

_SEISMIC_KEYS = {key: key.lower() for key in ("R", "CD", "OMEGA", "TL", "SS", "S1", "FA", "FV", "SDS", "SD1")} | {
    "I": "ie",
    "USERT": "period",
}
_WIND_KEYS = {
    **{key: key.lower() for key in ("KZT", "KD", "KE")},
    "GUSTFACTOR": "gust_factor",
    "IMPORTANCE": "importance",
    "I": "importance",
    "WINDWARDCP": "windward_cp",
    "LEEWARDCP": "leeward_cp",
}
_PERIOD_FORMULAS = ((0.028, 0.8), (0.016, 0.9), (0.03, 0.75), (0.02, 0.75))  # ASCE 7 Table 12.8-2, for feet
_PERIOD_METHODS = {"PROGCALC": "modal", "USER": "user"}


def read_lateral(reading: Reading, layout: Layout, patterns: Patterns) -> None:
    deck = reading.deck
    exposures = deck.grouped("WINDEXPOSURE")
    for keyword in ("SEISMIC", "WIND"):
        typed = deck.grouped(keyword, "USERLOAD")
        for record in deck.merged(keyword):
            pattern, key = patterns.find(record.name, record), record.name.casefold()
            if len(record.names) < 2:
                raise record.error("it names no code")
            if plain(record.names[1]) in ("USERLOADS", "USER"):
                _typed_loads(reading, layout, pattern, record, typed.pop(key, []))
            elif plain(record.names[1]) != "NONE":
                base = _code_load(reading, layout, record)
                steps = _seismic(record, base) if keyword == "SEISMIC" else _wind(reading, record, base, exposures[key])
                pattern.steps = [LoadCase("", direction=direction_of(step.angle), code_load=step) for step in steps]
                _lose_unread(pattern, base, record, *exposures[key])
        for first, *_ in typed.values():
            raise first.error(f'its pattern has no {keyword} "User Loads" line')


def _code_load(reading: Reading, layout: Layout, record: Record) -> CodeLoad:
    """What all steps share. The file's own words are kept, with lengths in metres, to be written again."""
    word = plain(record.names[1])
    load = CodeLoad("user coefficient" if word.startswith("USERCOEFF") else EDITIONS.get(word, str(record.names[1])))
    load.top_story, load.bottom_story = (
        layout.story(record.text(key), record, key) if key in record else None for key in ("TOPSTORY", "BOTTOMSTORY")
    )
    load.source = {record.keyword: str(record.names[1])}
    for key, words in record.values.items():
        load.source[key] = " ".join(f'"{word}"' if isinstance(word, Quoted) else word for word in words)
    if "PARAPETHEIGHT" in record:
        load.parameters["parapet"] = reading.distance(record, "PARAPETHEIGHT")
    return load


def _step(base: CodeLoad, angle: float, eccentricity: float = 0.0) -> CodeLoad:
    return CodeLoad(
        base.code, angle, eccentricity, base.top_story, base.bottom_story, dict(base.parameters), dict(base.source)
    )


def _seismic(record: Record, base: CodeLoad) -> list[CodeLoad]:
    """X+ECC moves the force towards +Y, which is a negative torque; Y+ECC moves it towards +X."""
    if base.code == "user coefficient":
        base.parameters = {"c": record.number("SHEARCOEFF"), "k": record.number("HEIGHTEXPONENT", 1.0)}
    elif base.code.startswith("ASCE 7-"):
        base.parameters = _asce_seismic(record)
    ratio, steps = record.number("ECC", 0.0), []
    for word in record.text("DIR").upper().split():
        if not (match := re.fullmatch(r"([XY])(?:([+-])ECC[XY]?)?", word)):
            raise record.error(f"'{word}' is not a direction", "DIR", "Use X, X+ECC, X-ECC, or the same with Y.")
        shift = {"+": ratio, "-": -ratio, None: 0.0}[match[2]]
        steps.append(_step(base, 0.0, 0.0 - shift) if match[1] == "X" else _step(base, math.pi / 2, shift))
    if not steps:
        raise record.error("it has no direction", "DIR")
    return steps


def _asce_seismic(record: Record) -> dict[str, float | str]:
    values: dict[str, float | str] = {name: record.number(key) for key, name in _SEISMIC_KEYS.items() if key in record}
    values["period_method"] = _PERIOD_METHODS.get(record.word("PERIODTYPE", "PROGCALC"), "approximate")
    record.read.update(("LAT", "LONG", "ZIPCODE", "METHODTYPE"))  # another method also has RSFUNC, which is reported
    if "SITECLASS" in record:
        values["site_class"] = record.word("SITECLASS")
    if "CT" in record:
        formula = next((row for row in _PERIOD_FORMULAS if row[0] == record.number("CT")), (record.number("CT"), 0.75))
    else:
        formula = record.choice("CTTYPE", {str(index): row for index, row in enumerate(_PERIOD_FORMULAS)}, "0")
    return values | {"ct": formula[0] / FOOT ** formula[1], "x": formula[1]}


def _wind(reading: Reading, record: Record, base: CodeLoad, exposures: list[Record]) -> list[CodeLoad]:
    angles = [row.number("ANGLE") for row in exposures if "ANGLE" in row] or [record.number("ANG", 0.0)]
    if base.code.startswith("ASCE 7-") and record.word("EXPOSUREFROM", "DIAPHRAGMS") != "DIAPHRAGMS":
        base.code += " wind on shells and frames"
    if not base.code.startswith("ASCE 7-") or " wind " in base.code:
        return [_step(base, math.radians(angle)) for angle in angles]
    base.parameters |= {name: record.number(key) for key, name in _WIND_KEYS.items() if key in record}
    record.read.add("SGRATIO")  # for wind on frames
    if not record.flag("USERCP", True):
        base.parameters = {name: value for name, value in base.parameters.items() if not name.endswith("_cp")}
    base.parameters["speed"] = record.number(record.first("VELOCITY", "SPEED", "WINDSPEED")) * MPH
    base.parameters["exposure"] = record.word(record.first("EXPOSURE", "EXPOSURETYPE"))
    base.parameters["e2"], e1 = record.number("E2", 0.15), record.number("E1", 0.15)
    case = record.word(record.first("ASCECASE", "CASE"), "1" if exposures or "ANG" in record else "ALL")
    if case not in ("1", "2", "3", "4"):
        from bridge.loads.code_loads import wind_steps

        return wind_steps(_step(base, math.radians(angles[0]), e1))
    base.parameters["wind_case"] = float(case)
    return [_step(base, math.radians(angle), e1 if case in "24" else 0.0) for angle in angles]


def _lose_unread(pattern: Pattern, load: CodeLoad, *records: Record) -> None:
    for record in records:
        if is_known(load):
            for key in record.unread():
                pattern.lose("unread_key", record.not_read(key), record)
        record.skip_rest()


def _typed_loads(reading: Reading, layout: Layout, pattern: Pattern, record: Record, rows: list[Record]) -> None:
    ratio = record.number("ECC", 0.0)
    sets: dict[float, list[StoryLoad]] = defaultdict(list)
    for row in rows:
        words = row.words("USERLOAD") or row.words("SET")
        if len(words) not in (2, 3):
            raise row.error("it needs a story and a diaphragm")
        loads = sets[row.to_number(words[0]) if len(words) == 3 else 1]
        load = _story_load(reading, row, layout.story(words[-2], row), words[-1])
        if load.diaphragm:
            load.mz += ratio * eccentric_torque(reading.model, load) if ratio else 0.0
            loads.append(load)
        elif load.fx or load.fy or load.mz:
            message = "Story loads on diaphragms that hold no joint are left out"
            pattern.lose("story_load_without_diaphragm", message, row, f"{words[-1]}@{load.story}")
    for row in (record, *rows):
        for key in row.unread():
            pattern.lose("unread_key", row.not_read(key), row)
        row.skip_rest()
    for number in sorted(sets):
        along = {direction_of(math.atan2(load.fy, load.fx)) for load in sets[number] if load.fx or load.fy}
        pattern.steps.append(LoadCase("", loads=list(sets[number]), direction=along.pop() if len(along) == 1 else None))


def _story_load(reading: Reading, row: Record, story: str, diaphragm: str) -> StoryLoad:
    wanted = f"{diaphragm}@{story}".casefold()
    placed = "XLOC" in row or "YLOC" in row or row.keyword == "WIND"
    return StoryLoad(
        story,
        row.number("FX", 0.0) * reading.force,
        row.number("FY", 0.0) * reading.force,
        row.number("MZ", 0.0) * reading.unit(1, 1),
        next((name for name in reading.model.diaphragms if name.casefold() == wanted), None),
        (reading.distance(row, "XLOC", 0.0), reading.distance(row, "YLOC", 0.0)) if placed else None,
    )
