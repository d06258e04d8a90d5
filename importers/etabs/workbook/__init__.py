"""A model from the tables that ETABS exports to Excel, by way of the records of its text file."""

from pathlib import Path

from bridge.conventions.csi.tables import program_control, read_tables
from bridge.model import Finding, Model
from bridge.settings import Settings
from importers.etabs.building import build
from importers.etabs.workbook import assignments, geometry, lateral, loading, properties
from importers.etabs.workbook.book import Book
from importers.etabs.workbook.gaps import fill_gaps, report_gaps


def read(path: Path, settings: Settings) -> Model | None:
    """None unless the workbook has ETABS's objects and says what sections they have."""
    findings: list[Finding] = []
    tables = read_tables(path, findings)
    book = Book(path, tables)
    if not assignments.has_sections(book) or not geometry.translate(book):
        return None
    properties.translate(book)
    assignments.translate(book)
    lateral.translate(book)
    loading.translate(book)
    geometry.drop_automatic_points(book)
    fill_gaps(book)
    book.add_unread_tables()
    model = build(book.records, path, settings, findings)
    report_gaps(book, model)
    _, model.source.version, units = program_control(tables)
    shown = {unit for table in tables for unit in table.units} if units is None else set(units)
    model.source.units = "US" if shown & {"in", "ft"} else "SI"
    return model
