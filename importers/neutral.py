"""Read `*.bridge.json`."""

import re
from pathlib import Path

import msgspec

from bridge.files.text import read_text
from bridge.model import InputError, Model
from bridge.model.building import FORMAT_NAME, FORMAT_VERSION
from bridge.model.errors import from_validation
from bridge.settings import Settings


class _Document(msgspec.Struct, forbid_unknown_fields=True):
    format: str
    version: int
    model: Model


class _Header(msgspec.Struct):
    format: object = None
    version: object = None


def read(path: Path, settings: Settings) -> Model:
    data = read_text(path).encode()
    try:
        header = msgspec.json.decode(data, type=_Header)
        if header.format != FORMAT_NAME:
            raise InputError("it is JSON, but not a feabridge model", file=path)
        if isinstance(header.version, int) and header.version > FORMAT_VERSION:
            raise InputError(
                f"it is in format {header.version}, and this feabridge reads up to {FORMAT_VERSION}",
                file=path,
                cure="Upgrade feabridge.",
            )
        return msgspec.json.decode(data, type=_Document).model
    except msgspec.ValidationError as error:
        raise from_validation(error, path) from None
    except (msgspec.DecodeError, RecursionError) as error:
        byte = re.search(r"byte (\d+)", str(error))
        line = data.count(b"\n", 0, int(byte[1]) if byte else len(data)) + 1
        raise InputError(f"it is not valid JSON ({error})", file=path, line=line) from None
