"""The cells of an Excel workbook, once it is known to be of a size that can be opened."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import IO, Any

from bridge.files import limits
from bridge.files.sheets.numbers import Cell
from bridge.model import InputError

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_CHUNK = 1 << 22
# Only a cell far to the right or far down can make a sheet too large.
_FAR_COLUMN = re.compile(rb""" r=["']([A-Z]{2,})\d+["'][^>/]*>""")
_FAR_ROW = re.compile(rb""" r=["'][A-Z]+(\d{5,12})["'][^>/]*>""")


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLD_EXCEL))


def read_workbook(path: Path, data: bytes) -> list[tuple[str, list[list[Cell]]]]:
    """Each sheet's name and rows. A formula gives its saved value."""
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        if data.startswith(_ZIP):
            _check_size(path, data)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        return [(name, _rows(book.get_sheet_by_name(name))) for name in book.sheet_names]
    except (CalamineError, zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError) as error:
        raise _damaged(path, error) from None
    except BaseException as error:
        if type(error).__name__ == "PanicException":  # how the Rust parser fails; the class cannot be imported
            raise _damaged(path, error) from None
        raise


def _damaged(path: Path, error: BaseException) -> InputError:
    cause = f"the workbook is damaged, cut short or locked with a password ({str(error)[:80]})"
    return InputError(cause, file=path, cure="Open it in Excel and save it again without a password.")


def _rows(sheet: Any) -> list[list[Cell]]:
    if not sheet.height:
        return []
    return [
        [cell if type(cell) is float else _plain(cell) for cell in row]
        for row in sheet.to_python(skip_empty_area=False)
    ]


def _plain(cell: object) -> Cell:
    return float(cell) if type(cell) is int else str(cell).strip()


def _check_size(path: Path, data: bytes) -> None:
    """A sheet is held as a full rectangle, so one stray cell in its far corner counts for all the rest."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = archive.infolist()
        limits.within(sum(part.file_size for part in parts), limits.UNZIPPED_BYTES, "bytes once unzipped", path)
        for part in parts:
            if not part.filename.endswith(".xml"):
                continue
            rows, columns = 10_000, 26
            with archive.open(part) as stream:
                for chunk in _chunks(stream):
                    if b"<!ENTITY" in chunk:
                        raise InputError("the workbook defines XML entities, which Excel never does", file=path)
                    rows = max([rows, *map(int, _FAR_ROW.findall(chunk))])
                    columns = max([columns, *map(_column_number, set(_FAR_COLUMN.findall(chunk)))])
            if rows > 10_000 or columns > 16_384:
                limits.within(rows * columns, limits.SHEET_CELLS, "cells from A1 to a sheet's last cell", path)


def _chunks(stream: IO[bytes]) -> Iterator[bytes]:
    """Pieces that overlap by more than the length of a tag."""
    tail = b""
    while chunk := stream.read(_CHUNK):
        yield tail + chunk
        tail = chunk[-200:]


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters[:8])))
