"""The solver's own text: periods in the .LOG, and each rigid diaphragm's mass in the .OUT."""

import math
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from bridge.files.text import parse_number, read_text
from bridge.model import InputError, Model
from bridge.model.units import unit_size
from bridge.results import Results
from bridge.results.collect import Collector

_PROGRAM = re.compile(r"^ *(ETABS|SAP2000)\b.*?(\d+\.\d+\.\d+)", re.MULTILINE | re.IGNORECASE)
_RUN = re.compile(r"B E G I N +A N A L Y S I S", re.IGNORECASE)
_COMPLETE = re.compile(r"A N A L Y S I S +C O M P L E T E", re.IGNORECASE)
_MODE = re.compile(r"Found mode +(\d{1,6}) of +\d+:.*T= *(\S+)", re.IGNORECASE)
_WARNING = re.compile(r"^ *(.*(?:UNSTABLE|ILL-CONDITIONED).*?|NUMBER OF NEGATIVE EIGENVALUES *= *[1-9].*?) *$", re.M)
_CONSTRAINT = re.compile(r"^([^,\n]*), *CONSTR *=.*$", re.MULTILINE | re.IGNORECASE)
_MASSES = re.compile(r"MASS MOMENTS OF INERTIA\s+U1.*\n(.*)\s+CENTER OF MASS\s+GLOBAL.*((?:\n *[XYZ] .*){3})\n", re.I)
_MODEL_UNITS = re.compile(r'^\s*UNITS\s+"?(\w+)"?\s+"?(\w+)', re.MULTILINE | re.IGNORECASE)
_SAME_LEVEL = 0.01  # m


class _Floor(NamedTuple):
    line: int
    mass: float
    inertia: float
    x: float
    y: float
    z: float


def read_log(path: Path) -> Results | None:
    """The log grows with each run. The periods are those of the first modal case in the last run that has one."""
    text = read_text(path)
    if not (_RUN.search(text) or _MODE.search(text)):
        return None
    out = _collector(path, text)
    runs = _RUN.split(text)
    run = next((run for run in reversed(runs) if _MODE.search(run)), runs[-1])
    periods: dict[int, float] = {}
    for match in _MODE.finditer(run):
        if int(match[1]) in periods:
            out.note("omitted", "modal_case", "The log has several modal cases; the modes are those of the first.")
            break
        periods[int(match[1])] = math.nan if "INFINITY" in match[2].upper() else parse_number(match[2], path)
    if not _COMPLETE.search(run):
        raise InputError("the log ends before the analysis is complete", file=path, line=text.count("\n") + 1)
    if not periods:
        out.note("omitted", "no_periods", "The log lists no periods. Export the table Modal Participating Mass Ratios.")
    warnings = (" ".join(line.split()) for line in _WARNING.findall(run))
    out.note("suspect", "program_warning", "The program warned: {}.", warnings)
    out.add("modes", pd.DataFrame({"line": 0, "mode": list(periods), "period": list(periods.values())}))
    out.results.rounding["modes"] = {"period": 5e-7}
    return out.finish()


def read_out(path: Path, model: Model | None, units: Mapping[str, str]) -> Results | None:
    text = read_text(path)
    if not (_PROGRAM.search(text, 0, 2000) or _MASSES.search(text)):
        return None
    out = _collector(path, text)
    floors = dict(_floors(path, text))
    names = (units["force"], units["length"]) if {"force", "length"} <= units.keys() else _model_units(model)
    if not floors:
        out.note("omitted", "no_masses", "It lists no rigid diaphragm.")
    elif names is None:
        message = "It states no units. Give its ETABS model, or units for force and length under [[results]]."
        out.note("omitted", "units_missing", message)
    else:
        if not units:
            out.note("assumed", "result_units", f"It states no units, and was read in the model's: {', '.join(names)}.")
        force, length = unit_size(names[0], "force"), unit_size(names[1], "length")
        sizes = (force / length, force * length, length, length, length)
        rows = []
        for name, (line, *printed) in floors.items():
            floor = _Floor(line, *(value * size for value, size in zip(printed, sizes, strict=True)))
            place = _place(floor, model, path) if model else {"story": f"{floor.z:.3f} m", "diaphragm": name}
            rows.append(floor._asdict() | place)
        out.add("story_masses", pd.DataFrame(rows))
    return out.finish()


def _collector(path: Path, text: str) -> Collector:
    match = _PROGRAM.search(text)
    return Collector(path, match[1].upper(), match[2]) if match else Collector(path, "ETABS")


def _floors(path: Path, text: str) -> Iterator[tuple[str, _Floor]]:
    """Each constraint in the plane of a floor, by name and in the file's own units. Each run lists them again."""
    starts = list(_CONSTRAINT.finditer(text))
    for start, end in zip(starts, [*(match.start() for match in starts[1:]), len(text)], strict=False):
        if not re.search(r"DOF *= *U1 +U2 +R3", start[0], re.IGNORECASE):
            continue
        line = text.count("\n", 0, start.start()) + 1
        block = _MASSES.search(text, start.end(), end)
        masses, centre = (block[1].split(), block[2].split()) if block else ([], [])
        if (len(masses), len(centre)) != (6, 12):
            raise InputError("this diaphragm's masses are damaged or cut short", file=path, line=line)
        # Mass that moves along Y fixes the centre's X, and the other way about.
        words = (masses[0], masses[5], centre[2], centre[5], centre[9])
        yield start[1].strip(), _Floor(line, *(parse_number(word, path, line) for word in words))


def _model_units(model: Model | None) -> tuple[str, str] | None:
    """The units of the model's text file, which are those that ETABS solves in."""
    source = Path(model.file if model else "")
    if source.suffix.lower() not in (".e2k", ".$et") or not source.is_file():
        return None
    match = _MODEL_UNITS.search(read_text(source))
    return ({"ton": "tonf"}.get(match[1].lower(), match[1]), match[2]) if match else None


def _place(floor: _Floor, model: Model, path: Path) -> dict[str, str]:
    """The story at the floor's level, and its diaphragm nearest to the centre of mass."""
    levels = model.levels()
    candidates = {
        name: [model.nodes[node].xyz for node in diaphragm.nodes] for name, diaphragm in model.diaphragms.items()
    }
    distances = {
        name: math.dist((floor.x, floor.y), [sum(point[axis] for point in points) / len(points) for axis in (0, 1)])
        for name, points in candidates.items()
        if any(abs(point[2] - floor.z) < _SAME_LEVEL for point in points)
    }
    if distances:
        name = min(distances, key=lambda name: distances[name])
        return {"story": model.diaphragms[name].story, "diaphragm": name}
    if story := next((story for story in levels if abs(story.elevation - floor.z) < _SAME_LEVEL), None):
        return {"story": story.name, "diaphragm": ""}
    cure = "Give the model of this run, or the file's units for force and length under [[results]]."
    raise InputError(f"the model has no floor at {floor.z:.3f} m", file=path, line=floor.line, cure=cure)
