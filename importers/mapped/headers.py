"""Finding a mapping's columns in a sheet whose header may take one row or two."""

from itertools import pairwise, zip_longest

from bridge.files.sheets import Sheet
from bridge.files.sheets.numbers import Cell, is_number
from bridge.files.sheets.table import Table, cell_text, fold, header_names, split_header, table_at
from bridge.model.errors import nearest, some


def tables_with(sheet: Sheet, headers: list[str], others: list[list[str]]) -> list[Table]:
    """A table under each header that has all these names. It ends at the next, or at one of the `others`."""
    found = _header_rows(sheet, headers)
    starts = [start for names in [headers, *others] for start in _header_rows(sheet, names)]
    return [
        table_at(sheet, last, min((start for start in starts if start > last), default=len(sheet.rows)), header=header)
        for last, header in found.values()
    ]


def _header_rows(sheet: Sheet, headers: list[str]) -> dict[int, tuple[int, list[Cell]]]:
    """By each header's first row: its last row, and the header as one row. A report repeats it on every page."""
    wanted = header_names(list(headers))
    found = {index: (index, sheet.rows[index]) for index in sheet.headings if wanted <= header_names(sheet.rows[index])}
    for upper, lower in pairwise(sheet.headings):
        joined = _joined(sheet.rows[upper], sheet.rows[lower])
        if upper not in found and lower not in found and wanted <= header_names(joined):
            found[upper] = (lower, joined)
    return dict(sorted(found.items()))


def _joined(upper: list[Cell], lower: list[Cell]) -> list[Cell]:
    """'Drift Ratio' over 'X' and 'Y' is 'Drift Ratio X' and 'Drift Ratio Y'."""
    if any(map(is_number, lower)):
        return []
    joined: list[Cell] = []
    group = ""
    for top, bottom in zip_longest(map(cell_text, upper), map(cell_text, lower), fillvalue=""):
        group = top or (group if bottom else "")
        (first, first_unit), (second, second_unit) = split_header(group), split_header(bottom)
        unit = second_unit or first_unit
        joined.append(f"{first} {second}".strip() + (f" [{unit}]" if unit else ""))
    return joined


def column_of(table: Table, header: str) -> int:
    """A header given with its unit picks among columns that differ only in theirs."""
    name, unit = split_header(header)
    alike = [at for at in table.positions[fold(name)] if unit and table.units[at].casefold() == unit.casefold()]
    return alike[0] if len(alike) == 1 else table.need(name)


def missing_headers(sheets: list[Sheet], headers: list[str]) -> tuple[str, str]:
    """The headers that the likeliest row lacks, and a cure."""
    wanted = header_names(list(headers))
    rows = [sheet.rows[index] for sheet in sheets for index in sheet.headings]
    best = max(rows, key=lambda row: len(wanted & header_names(row)), default=[])
    absent = [header for header in headers if not header_names([header]) <= header_names(best)]
    return some(f"'{header}'" for header in absent), nearest(absent[0], filter(None, map(cell_text, best)))
