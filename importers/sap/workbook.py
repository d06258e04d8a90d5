"""A model from the tables that SAP2000 exports to Excel."""

from pathlib import Path

from bridge.conventions.csi.tables import read_tables, titled
from bridge.model import Finding, Model
from bridge.settings import Settings
from importers.sap.building import build, has_model


def read(path: Path, settings: Settings) -> Model | None:
    """None unless the workbook has SAP2000's objects and says what sections they have."""
    findings: list[Finding] = []
    tables = read_tables(path, findings)
    if not (has_model(tables) and titled(tables, "Frame Section Assignments", "Area Section Assignments")):
        return None
    return build(tables, path, findings, grids_are_stories=False)
