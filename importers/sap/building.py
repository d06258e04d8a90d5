"""From SAP2000's tables, whether read from text or from a workbook, to the model."""

from pathlib import Path

from bridge.conventions.csi.notes import note
from bridge.conventions.csi.tables import titled
from bridge.files.sheets.table import Table
from bridge.model import DOFS, Finding, Model
from importers.sap.areas import Areas
from importers.sap.axes import Systems
from importers.sap.cases import Cases
from importers.sap.combinations import read_combinations
from importers.sap.constraints import Constraints
from importers.sap.frames import Frames
from importers.sap.joints import Joints
from importers.sap.lateral import read_lateral
from importers.sap.levels import read_levels
from importers.sap.loads import Loads
from importers.sap.mass_source import mass_sources, read_mass_source
from importers.sap.materials import Materials
from importers.sap.patterns import add_notional_loads, read_patterns
from importers.sap.records import Reading, grouped
from importers.sap.unread import report_unread

# Tables that SAP2000 has for every model. It leaves out those with no rows, so no other absence shows.
_USUAL = ("Active Degrees of Freedom", "Load Case Definitions", "Mass Source")


def has_model(tables: list[Table]) -> bool:
    objects = titled(tables, "Connectivity - Frame", "Connectivity - Area")
    return any(table.rows for table in titled(tables, "Joint Coordinates")) and any(table.rows for table in objects)


def build(tables: list[Table], path: Path, findings: list[Finding], grids_are_stories: bool) -> Model:
    reading = Reading(tables, path)
    model = reading.model
    model.findings += findings
    absent = [title for title in _USUAL if not reading.has(title)]
    note(model, "suspect", "tables_absent", "The file lacks tables that most models have; export all of them", absent)
    for record in reading.take("ACTIVE DEGREES OF FREEDOM"):
        model.assumptions.active_dofs = tuple(dof for dof in DOFS if record.flag(dof, True))
    for record in reading.take("ANALYSIS OPTIONS"):
        record.skip("Solver")
    _drop_cut_objects(reading, tables)
    systems, materials = Systems(reading), Materials(reading)
    joints = Joints(reading, systems)
    joints.read_supports()
    joints.read_masses(materials)
    frames, areas = Frames(reading, joints, materials), Areas(reading, joints, materials)
    Constraints(reading, joints).read()
    areas.join_diaphragms()
    read_levels(reading, systems, grids_are_stories)
    patterns = read_patterns(reading)
    Loads(reading, patterns, joints, frames, areas).read()
    add_notional_loads(model, patterns)
    read_lateral(reading, patterns)
    combinations = grouped("combination", reading.take("COMBINATION DEFINITIONS"), "ComboName")
    default_mass, other_masses = mass_sources(reading)
    cases = Cases(reading, patterns, combinations, other_masses)
    cases.read(frames)
    read_combinations(reading, combinations, cases.names())
    read_mass_source(reading, default_mass, cases.of_patterns)
    report_unread(reading, cases.of_patterns, cases.of_cases)
    reading.report()
    return model


def _drop_cut_objects(reading: Reading, tables: list[Table]) -> None:
    """An exported selection may have no whole object, and few of the joints. Its definitions can still be read.

    Any other file with a joint missing is refused, since what is left of it could pass for the structure.
    """
    joints = {name.casefold() for table in titled(tables, "Joint Coordinates") for name in table.texts("Joint")}
    rows = [row for table in titled(tables, "Connectivity - Frame", "Connectivity - Area") for row in table]
    corners = [{row.text(f"Joint{end}").casefold() for end in "IJ1234"} - {""} for row in rows]
    named = set[str]().union(*corners)
    if any(own <= joints for own in corners) or len(named & joints) >= len(named) / 2:
        return
    message = "The file is a selection that lacks joints of every frame and area, which are left out; export it all"
    reading.lose_structure("selection_only", message, rows[0], *(row.text("Frame", "Area") for row in rows))
    for title in [title for title, own in reading.waiting.items() if own[0].find("Frame", "Area") == 0]:
        del reading.waiting[title]
