"""What a report was made from, so that a reviewer can make it again."""

import hashlib
from collections.abc import Iterable
from importlib import metadata
from pathlib import Path

from bridge.files.text import read_text
from bridge.model import Source
from bridge.report.document import Block, Cell, Column, Facts, Picture, Sheet
from bridge.settings import Settings


def version() -> str:
    try:
        return metadata.version("feabridge")
    except metadata.PackageNotFoundError:
        return "(not installed)"


def input_blocks(sources: Iterable[tuple[str, Source]], settings: Settings) -> list[Block]:
    """`sources` are each named by their role."""
    rows: list[list[Cell]] = []
    for role, source in sources:
        rows += [[role, source.title, *_file(Path(name))] for name in source.files]
        rows += [] if source.files else [[role, source.title, None, None, None]]
    listing = ""
    if (path := Path(settings.file)).suffix and path.is_file():
        rows.append(["Settings", "", *_file(path)])
        listing = read_text(path)
    columns = [Column(head) for head in ("Input", "Program", "File", "Bytes", "SHA-256")]
    return [
        Sheet("Files", columns, rows, "Each hash is of the file as it stood when this report was written."),
        Facts("Written by", [("feabridge", version())]),
        Picture("listing", "Settings file", listing),
    ]


def _file(path: Path) -> list[Cell]:
    try:
        with path.open("rb") as stream:
            return [path.name, path.stat().st_size, hashlib.file_digest(stream, "sha256").hexdigest()]
    except OSError:
        return [path.name, None, "the file could not be read"]
