"""What stands in for tables that were not exported, and the findings that say so."""

from collections import Counter

from bridge.model import Model
from importers.etabs.records import Record
from importers.etabs.workbook.book import Book
from importers.etabs.workbook.lateral import PATTERNS
from importers.etabs.workbook.loading import COMBINATIONS, MASS_SOURCE, P_DELTA

_DIAPHRAGM_MASSES = "Mass Summary by Diaphragm"
_USUAL = {  # ETABS leaves out a table that has no rows, so these may be absent for either reason
    "end releases": "Frame Assignments - Releases*",
    "member angles": "Frame Assignments - Local Axes|Frame Assignments - Summary",
    "member modifiers": "Frame Assignments - Property Modifiers|Frame Assignments - Modifiers",
    "P-delta": P_DELTA,
    "combinations": COMBINATIONS,
}


def fill_gaps(book: Book) -> None:
    if not book.tables(PATTERNS):
        users = {name: record for record in book.records for name in _patterns_used(record)}
        for name, user in users.items():
            _add(book, user, "LOADPATTERN", name)
    _cases_for_patterns(book)
    _diaphragms(book)
    if not book.tables(MASS_SOURCE):
        _diaphragm_masses(book)


def report_gaps(book: Book, model: Model) -> None:
    for code, words in book.assumptions:
        model.note("assumed", code, f"The workbook lacks a table, so {words}.")
    if absent := [what for what, titles in _USUAL.items() if not book.tables(titles)]:
        message = f"The workbook has no table of {', '.join(absent)}; the model is taken to have none."
        model.note("assumed", "tables_absent", message)
    if not book.tables(PATTERNS):
        for name in model.load_cases:
            message = "The workbook has no table of load patterns to say how much self-weight is in it."
            model.lose_load(name, "patterns_absent", message)


def _patterns_used(record: Record) -> list[str]:
    named = [name for key in ("LC", "LOADPAT", "LOAD") for name in record.values.get(key, ())]
    return named + {"MASSSOURCELOAD": record.names[1:2], **dict.fromkeys(("SEISMIC", "WIND"), record.names[:1])}.get(
        record.keyword, []
    )


def _add(book: Book, source: Record, keyword: str, *names: str, **values: str) -> None:
    words = {key: [word] for key, word in values.items()}
    book.records.append(Record(keyword, list(names), words, book.path, source.line, source.table))


def _cases_for_patterns(book: Book) -> None:
    """Without the table of static cases, each pattern is its own case. Other cases are known only by name."""
    cases = book.made("LOADCASE")
    loaded = {record.name for record in cases if "LOADPAT" in record or "ACCEL" in record}
    if not any("LOADPAT" in record for record in cases):
        book.assumptions.append(("cases_from_patterns", "each load pattern is taken as a case of its own"))
        for pattern in book.made("LOADPATTERN"):
            _add(book, pattern, "LOADCASE", pattern.name, TYPE="Linear Static", LOADPAT=pattern.name, SF="1")
            loaded.add(pattern.name)
    named = {record.name: record for record in cases if not "".join(record.values.get("TYPE", ())).startswith("Modal")}
    named |= {name: record for record in book.made("COMBO") for name in record.values.get("LOADCASE", ())}
    for name in (name for name in named if name not in loaded):
        _add(book, named[name], "LOADCASE", name, TYPE="(not defined)")


def _diaphragms(book: Book) -> None:
    """Without their tables, diaphragms are rigid, and one that is alone on its story holds all the story's floors."""
    rows = list(book.rows(f"{_DIAPHRAGM_MASSES}|Centers of Mass and Rigidity"))
    listed = {(book.name(row, "Story"), book.name(row, "Diaphragm")) for row in rows}
    if listed and not any("DIAPH" in record for record in book.records):
        alone = {story: name for story, name in listed if Counter(story for story, _ in listed)[story] == 1}
        floors = {record.name for record in book.made("AREA") if "FLOOR" in record}
        for record in book.made("AREAASSIGN"):
            if record.name in floors and record.names[1] in alone:
                record.values["DIAPH"] = [alone[record.names[1]]]
        book.assumptions.append(("diaphragms_from_masses", "all floors of a story with a diaphragm are taken as in it"))
    if not book.made("DIAPHRAGM"):
        users = {name: record for record in book.records for name in record.values.get("DIAPH", ())}
        for name, record in users.items():
            _add(book, record, "DIAPHRAGM", name)
        if any(not name.startswith(("From ", "Disconnected")) for name in users):
            book.assumptions.append(("diaphragms_rigid", "diaphragms are taken as rigid"))


def _diaphragm_masses(book: Book) -> None:
    """Without the mass source, ETABS's own mass for each diaphragm is put at its centre."""
    defined = {record.name for record in book.made("DIAPHRAGM")}
    rows = [row for row in book.rows(_DIAPHRAGM_MASSES) if book.name(row, "Diaphragm") in defined]
    for number, row in enumerate(rows, 1):
        book.add(row, "POINT", f"CM{number}", *(book.measure(row, f"{axis} Mass Center") or 0.0 for axis in "XY"))
        masses = {"MASSUX": "Mass X", "MASSUY": "Mass Y", "MASSRZ": "Mass Moment of Inertia"}
        values = {key: book.measure(row, column) for key, column in masses.items()}
        book.add(
            row, "POINTASSIGN", f"CM{number}", book.name(row, "Story"), DIAPH=book.name(row, "Diaphragm"), **values
        )
    if rows:
        book.add(rows[0], "MASSSOURCE", "MsSrc1", INCLUDEELEMENTS="No")
    words = "the masses are those of ETABS's summary by diaphragm" if rows else "only the elements have mass"
    book.assumptions.append(("mass_source_absent", words))
