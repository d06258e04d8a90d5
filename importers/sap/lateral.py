"""Automatic wind and seismic patterns, and the story loads that users type in."""

import math
import re

from bridge.conventions.csi.lateral import EDITIONS, direction_of, eccentric_torque, is_known
from bridge.files.sheets.table import cell_text, fold
from bridge.model import CodeLoad, LoadCase, Model, StoryLoad
from bridge.model.units import FOOT, MPH
from bridge.topology.stories import SAME_LEVEL
from importers.sap.patterns import PATTERN, Pattern
from importers.sap.records import Named, Reading, Record

_FAMILY = re.compile(r"AUTO\s+(SEISMIC|WIND)\s*-\s*(.+)", re.IGNORECASE)
_SEISMIC_FIELDS = {key: key.lower() for key in ("R", "Cd", "Omega", "TL", "Ss", "S1", "Fa", "Fv", "SDS", "SD1")}
_WIND_FIELDS = {
    **{key: key.lower() for key in ("Kzt", "Kd", "Ke")},
    "GustFactor": "gust_factor",
    "WindwardCp|WindwardCpAlongWind": "windward_cp",
    "LeewardCp|LeewardCpAlongWind": "leeward_cp",
}
_CT_AND_X = re.compile(r"(0?[.,]\d+)\s*\(?\s*(ft|m)?\W+(0?[.,]\d+)", re.IGNORECASE)
_TORSION = "A positive eccentricity is taken to move a force along X towards +Y, and one along Y towards +X"


def read_lateral(reading: Reading, patterns: Named[Pattern]) -> None:
    titles = [tables[0].title for tables in reading.waiting.values()]
    for match in filter(None, map(_FAMILY.fullmatch, titles)):
        for record in reading.take(match[0]):
            pattern = patterns.at(record, PATTERN)
            if fold(match[2]) in ("user", "userloads"):
                _add_typed(reading, pattern, record)
                continue
            load = _code_load(reading.model, record, match[2])
            steps = _seismic(reading, record, load) if match[1].upper() == "SEISMIC" else _wind(record, load)
            pattern.steps += [LoadCase("", direction=direction_of(step.angle), code_load=step) for step in steps]
    for pattern in patterns:
        if pattern.record.word("AutoLoad", "None") != "none" and not pattern.steps:
            message = f"The file does not give its automatic loads ({pattern.record.text('AutoLoad')})"
            pattern.lose("automatic_load_missing", message, pattern.record)


def _code_load(model: Model, record: Record, code: str) -> CodeLoad:
    word, row = fold(code).upper(), record.row
    load = CodeLoad("user coefficient" if word == "USERCOEFFICIENT" else EDITIONS.get(word, code))
    load.source = {key: cell_text(cell) for key, cell in zip(row.table.headers, row.cells, strict=True) if cell != ""}
    if record.flag("UserZ"):
        low, high = record.length("MinZ"), record.length("MaxZ")
        levels = model.levels()
        load.bottom_story, load.top_story = (min(levels, key=lambda s: abs(s.elevation - z)).name for z in (low, high))
        gaps = [min(abs(level.elevation - z) for level in levels) for z in (low, high)]
        if "WindSpeed" in record and high - levels[-1].elevation > 0:
            load.parameters["parapet"], gaps[1] = high - levels[-1].elevation, 0.0
        if max(gaps) > 10 * SAME_LEVEL:
            load.code += " between heights that are not floors"
    record.skip("MinZ", "MaxZ")
    return load


def _seismic(reading: Reading, record: Record, load: CodeLoad) -> list[CodeLoad]:
    along_x = record.choice("Dir", {"x": True, "globalx": True, "y": False, "globaly": False}, "X")
    ratio = record.number("PercentEcc", 0.0)
    load.angle, load.eccentricity = (0.0, 0.0 - ratio) if along_x else (math.pi / 2, ratio)
    if load.code.startswith("ASCE") and "1" in record.word("MethodType", ""):
        load.code += " from a multi-period spectrum"
    if not is_known(load):
        record.skip_rest()
        return [load]
    if ratio:
        reading.note("assumed", "eccentricity_sign", _TORSION, record, record.text(PATTERN))
    if load.code == "user coefficient":
        load.parameters = {"c": record.number("C"), "k": record.number("K", 1.0)}
        return [load]
    load.parameters = {name: record.number(key) for key, name in _SEISMIC_FIELDS.items() if key in record}
    load.parameters["ie"] = record.number("I", 1.0)
    if "SiteClass" in record:
        load.parameters["site_class"] = record.word("SiteClass").upper()
    method = record.word("PeriodCalc", "Prog Calc")
    load.parameters["period_method"] = {"prog": "modal", "user": "user"}.get(method[:4], "approximate")
    if period := record.number("UserT", 0.0):
        load.parameters["period"] = period
    if match := _CT_AND_X.match(record.row.text("CtAndX")):
        ct, x = (float(match[group].replace(",", ".")) for group in (1, 3))
        load.parameters |= {"ct": ct if (match[2] or "").lower() == "m" else ct / FOOT**x, "x": x}
        record.skip("CtAndX")
    record.skip("MethodType", "RSFunc")
    return [load]


def _wind(record: Record, load: CodeLoad) -> list[CodeLoad]:
    load.angle = math.radians(record.number("Angle", 0.0))
    if record.word("ExposeFrom", "Diaphragms") != "diaphragms":
        load.code += " wind on areas and frames"
    elif not record.word("ExpWidth", "From diaphs").startswith("from"):
        load.code += " wind on typed widths"
    if not is_known(load):
        record.skip_rest()
        return [load]
    load.parameters |= {name: record.number(key) for key, name in _WIND_FIELDS.items() if key in record}
    load.parameters |= {"speed": record.number("WindSpeed") * MPH, "exposure": record.word("Exposure").upper()}
    factor = record.number("I", 1.0)  # ASCE 7-16's table has Ke in this field, and ASCE 7-10 has no such factor
    if load.code != "ASCE 7-10":
        load.parameters.setdefault("importance" if load.code in ("ASCE 7-98", "ASCE 7-05") else "ke", factor)
    load.parameters["e2"], load.eccentricity = record.number("E2", 0.15), record.number("E1", 0.15)
    case = record.word("ASCECase", "1").removeprefix("case")
    if case not in ("1", "2", "3", "4"):
        from bridge.loads.code_loads import wind_steps

        return wind_steps(load)
    load.parameters["wind_case"] = float(case)
    load.eccentricity *= case in "24"
    return [load]


def _add_typed(reading: Reading, pattern: Pattern, record: Record) -> None:
    model, name = reading.model, record.text("Diaphragm")
    pattern.steps = pattern.steps or [LoadCase("")]
    load = StoryLoad("", record.value("FX", 1, 0, 0.0), record.value("FY", 1, 0, 0.0), record.value("MZ", 1, 1, 0.0))
    at, ratio = (record.length("X", 0.0), record.length("Y", 0.0)), record.number("AddEcc", 0.0)
    load.at = at if record.word("AppPoint", "User").startswith("user") else None
    diaphragm = next((own for key, own in model.diaphragms.items() if key.casefold() == name.casefold()), None)
    if diaphragm:
        load.story, load.diaphragm = diaphragm.story, diaphragm.name
        if ratio and load.at is None:
            load.mz += ratio * eccentric_torque(model, load)
            reading.note("assumed", "eccentricity_sign", _TORSION, record, pattern.case.name)
        pattern.steps[0].loads.append(load)
    elif load.fx or load.fy or load.mz:
        pattern.lose("story_load_without_diaphragm", "Story loads on unknown diaphragms are left out", record, name)
