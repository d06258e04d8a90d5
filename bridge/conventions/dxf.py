"""What our own DXF files carry beside their geometry, where CAD programs keep it but do not show it."""

import zlib
from collections.abc import Iterable
from typing import TypeVar
from urllib.parse import quote, unquote

import msgspec
import numpy as np
from numpy.typing import ArrayLike

from bridge.model import Action, AreaSection, Dof, Material, Section, Story
from bridge.model.record import Record, plain

APPLICATION = "FEABRIDGE"
_LONGEST_STRING = 240  # extended data allows 255
Kept = TypeVar("Kept", bound=Record)


class LayerNote(Record):
    role: str
    section: Section | None = None
    plate: AreaSection | None = None
    material: Material | None = None


class DrawingNote(Record):
    """`levels` starts with the base."""

    layers: dict[str, LayerNote] = {}
    levels: list[Story] = []


class ObjectNote(Record):
    """`seal` tells whether the object has been moved since it was written."""

    name: str
    seal: int = 0
    angle: float = 0.0
    release_i: tuple[Action, ...] = ()
    release_j: tuple[Action, ...] = ()
    one_way: bool = False
    fixed: tuple[Dof, ...] = ()
    springs: dict[Dof, float] = {}


def seal(points: ArrayLike) -> int:
    return zlib.crc32((np.asarray(points, dtype="<f8").round(4) + 0.0).tobytes())


def packed(note: Record) -> list[str]:
    text = quote(msgspec.json.encode(note, enc_hook=plain), safe='":,[]')
    return [text[start : start + _LONGEST_STRING] for start in range(0, len(text), _LONGEST_STRING)]


def unpacked(strings: Iterable[object], kind: type[Kept]) -> Kept | None:
    try:
        return msgspec.json.decode(unquote("".join(map(str, strings))), type=kind)
    except msgspec.DecodeError:
        return None
