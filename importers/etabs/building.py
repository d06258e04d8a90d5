"""From ETABS's records, whether read from text or from tables, to the model."""

import re
from collections.abc import Iterable
from pathlib import Path

from bridge.model import AreaLoad, Finding, Model
from bridge.model.validate import validate
from bridge.settings import Settings
from importers.etabs.areas import read_areas
from importers.etabs.cases import read_cases
from importers.etabs.frames import read_frames
from importers.etabs.joints import read_joints
from importers.etabs.lateral import read_lateral
from importers.etabs.layout import Layout, read_grids
from importers.etabs.loads import read_loads
from importers.etabs.materials import Materials
from importers.etabs.meshing import set_meshes
from importers.etabs.options import read_options
from importers.etabs.patterns import Patterns
from importers.etabs.reading import Reading
from importers.etabs.records import Deck, Record
from importers.etabs.sections import FrameSections
from importers.etabs.shells import ShellSections
from importers.etabs.vocabulary import is_irrelevant

# Anything unread in a record whose keyword holds one of these may be stiffness, support or mass.
_STRUCTURAL = re.compile(
    "^TABLE |ASSIGN|SECTION$|SHELLPROP|SPRING|MASS|LINK|TENDON|CONSTRAINT|DIAPHRAGM|TOWER|^LINE|^AREA|^POINT"
)


def build(records: Iterable[Record], path: Path, settings: Settings, findings: list[Finding]) -> Model:
    reading = Reading(Deck(records), path)
    model = reading.model
    model.findings += findings
    model.source.program, model.source.files = "ETABS", [str(path)]
    for record in reading.deck.take("PROGRAM"):
        model.source.version = record.text("VERSION", "")
    reading.read_units()
    layout = Layout(reading)
    read_grids(reading)
    materials = Materials(reading)
    lines = read_frames(reading, layout, FrameSections(reading, materials, settings.sections))
    areas = read_areas(reading, layout, ShellSections(reading, materials))
    read_joints(reading, layout, areas)
    assignments = {name: record for name, record in areas.values() if name}
    void = set_meshes(reading, assignments, overruled=settings.analysis.mesh_size is not None)
    patterns = Patterns(reading)
    read_loads(reading, layout, patterns, lines, areas)
    for case in (pattern.case for pattern in patterns.values()):
        case.loads = [load for load in case.loads if not (isinstance(load, AreaLoad) and load.area in void)]
    patterns.add_notional_loads(model)
    read_lateral(reading, layout, patterns)
    steps = read_cases(reading, patterns)
    read_options(reading, patterns, steps)
    _drop_idle_null_areas(model)
    _report_unread(reading, steps)
    reading.report()
    if not (settings.sections or settings.materials or settings.analysis.mass is not None):
        _generate_simple_loads(model)
    return model


def _generate_simple_loads(model: Model) -> None:
    """User coefficients need only the weights, so their forces are found now. ASCE 7 may need a modal analysis."""
    coded = [(case, case.code_load) for case in model.load_cases.values() if case.code_load]
    later = [(case, load) for case, load in coded if load.code.startswith("ASCE 7-")]
    if len(later) == len(coded) or any(section.shape == "unknown" for section in model.sections.values()):
        return
    from bridge.loads.code_loads import generate

    validate(model)
    for case, _ in later:
        case.code_load = None
    generate(model)
    for case, load in later:
        case.code_load = load


def _drop_idle_null_areas(model: Model) -> None:
    busy = {load.area for case in model.load_cases.values() for load in case.loads if isinstance(load, AreaLoad)}
    busy.update(name for diaphragm in model.diaphragms.values() for name in diaphragm.areas)
    for area in list(model.areas.values()):
        if not (area.section or area.added_mass or area.subgrade or area.name in busy):
            del model.areas[area.name]


def _report_unread(reading: Reading, steps: dict[str, list[str]]) -> None:
    for record, key in reading.deck.partly_read():
        if not is_irrelevant(record.keyword, key):
            _report(reading, record, "unread_key", record.not_read(key), steps)
    for records in reading.deck.waiting.values():
        for record in records:
            _report(reading, record, "unread_record", record.not_read(), steps)


def _report(reading: Reading, record: Record, code: str, message: str, steps: dict[str, list[str]]) -> None:
    objects = (
        ["@".join(record.names[: 2 if record.keyword.endswith(("ASSIGN", "LOAD")) else 1])] if record.names else []
    )
    patterns = record.names[:1] if record.keyword == "LOADPATTERN" else record.values.get("LC", [])
    if cases := [case for pattern in patterns for case in steps.get(pattern.casefold(), ())]:
        for case in cases:
            reading.lose_load(case, code, message, record, *objects)
    elif _STRUCTURAL.search(record.keyword):
        reading.lose_structure(code, message, record, *objects)
    else:
        reading.note("omitted", code, message, record, *objects)
