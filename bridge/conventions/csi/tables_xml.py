"""CSI's tables as XML: one element per row, named after its table, with a child or attribute per column."""

import re
from pathlib import Path
from typing import Any

from bridge.conventions.csi.tables_text import Record, table_of_records
from bridge.files.sheets.table import Table, split_header, take_units
from bridge.model import InputError

_SCHEMA = "{http://www.w3.org/2001/XMLSchema}"


def read_xml(path: Path, data: bytes) -> list[Table]:
    root = _parse(path, data)
    records: dict[str, list[Record]] = {}
    for row in root:
        if not row.tag.startswith(_SCHEMA):
            values = {_name(key): value for key, value in row.items()}
            values |= {_name(cell.tag): (cell.text or "").strip() for cell in row}
            records.setdefault(_name(row.tag), []).append((row.sourceline, values))
    units = _schema_units(root)
    tables = [table_of_records(path, title, rows[0][0], rows) for title, rows in records.items()]
    for table in tables:
        names = [split_header(header) for header in table.headers]
        table.headers = [name for name, _ in names]
        table.units = [unit or units.get((table.title, name), "") for name, unit in names]
        take_units(table)
    return tables


def _parse(path: Path, data: bytes) -> Any:
    from lxml import etree

    parser = etree.XMLParser(resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True)
    try:
        root = etree.fromstring(data.lstrip(b" \t\r\n"), parser)
    except etree.XMLSyntaxError as error:
        raise InputError(f"its XML is damaged or cut short ({error.msg})", file=path, line=error.lineno) from None
    if root.getroottree().docinfo.doctype:
        raise InputError("it has a document type or XML entities, which exported tables never have", file=path)
    return root


def _name(tag: str) -> str:
    """A name without its namespace, and with escapes such as '_x0020_' undone."""
    return re.sub(r"_x([0-9A-Fa-f]{4})_", lambda match: chr(int(match[1], 16)), tag.rpartition("}")[2])


def _schema_units(root: Any) -> dict[tuple[str, str], str]:
    """The units, by table and column, that an embedded schema gives."""
    units = {}
    for column in root.iter(f"{_SCHEMA}element"):
        table = next(column.iterancestors(f"{_SCHEMA}element"), None)
        for key, value in column.items():
            if table is not None and _name(key).lower() in ("unit", "units"):
                units[_name(table.get("name", "")), _name(column.get("name", ""))] = value
    return units
