"""A DXF file as plain strokes and texts in world coordinates, with its blocks drawn out."""

import io
import logging
import math
import struct
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import pairwise
from pathlib import Path
from typing import Any, Literal

import ezdxf
import numpy as np
from ezdxf import path as paths
from ezdxf.entities import XRecord
from ezdxf.render import MeshBuilder

from bridge.conventions.dxf import APPLICATION, DrawingNote, ObjectNote, seal, unpacked
from bridge.files import limits
from bridge.files.text import read_bytes, read_text
from bridge.model import Finding, InputError
from bridge.model.geometry import Array

Kind = Literal["line", "ring", "face", "fill", "circle", "point", "text"]
Unread = Counter[tuple[str, str]]  # by layer and kind of entity

CHORD = 15  # degrees of an arc
FARTHEST = 1e13  # in the drawing's own unit
LETTER_WIDTH = 0.7  # of a text's height
BODIES = ("3DSOLID", "BODY", "REGION", "SURFACE", "EXTRUDEDSURFACE", "PLANESURFACE", "ACAD_PROXY_ENTITY")
_ANNOTATION = ("DIMENSION", "ARC_DIMENSION", "LEADER", "ATTDEF", "VIEWPORT", "WIPEOUT", "IMAGE", "XLINE", "RAY")
# What ezdxf raises, besides its own errors, on a damaged file.
_DAMAGE = (ValueError, TypeError, LookupError, AttributeError, ArithmeticError, AssertionError, StopIteration)

logging.getLogger("ezdxf").addHandler(logging.NullHandler())


@dataclass(slots=True)
class Stroke:
    """A line may have many points; rings, faces, fills and circles are closed. A text runs between its two points.

    `name` is its entity's handle, and `turn` the rotation of its block. `width` is that of a wide polyline, or the
    height of a text.
    """

    kind: Kind
    points: Array
    layer: str
    name: str = ""
    text: str = ""
    turn: float = 0.0
    width: float = 0.0
    note: ObjectNote | None = None

    def segments(self) -> Iterator[tuple[Array, Array]]:
        """The straight pieces of a line or a ring."""
        return pairwise([*self.points, *self.points[: self.kind == "ring"]])


@dataclass
class Drawing:
    """`unread` counts the entities of each layer that have no strokes. `intact` is our own file, not edited."""

    strokes: list[Stroke] = field(default_factory=list)
    unread: dict[str, Counter[str]] = field(default_factory=lambda: defaultdict(Counter))
    unit_code: int = 0
    note: DrawingNote | None = None
    intact: bool = False
    version: str = ""

    def scale(self, factor: float) -> None:
        for stroke in self.strokes:
            stroke.points, stroke.width = stroke.points * factor, stroke.width * factor

    def by_layer(self) -> dict[str, list[Stroke]]:
        layers = defaultdict(list)
        for stroke in self.strokes:
            layers[stroke.layer].append(stroke)
        return dict(layers)

    def layers_with_shapes(self) -> set[str]:
        return {stroke.layer for stroke in self.strokes if stroke.kind not in ("text", "point")}

    def has_bodies(self, layer: str) -> bool:
        return any(kind in BODIES for kind in self.unread.get(layer, ()))


def load(path: Path, findings: list[Finding]) -> Drawing:
    head = read_bytes(path)[:22]
    if head.startswith(b"AC10"):
        raise InputError("it is a DWG file", file=path, cure="In your CAD program, choose Save As and DXF.")
    try:
        if head.startswith(b"AutoCAD Binary DXF"):
            document = ezdxf.readfile(path)
        else:
            document = ezdxf.read(io.StringIO(read_text(path, findings)))
        drawing = Drawing(unit_code=int(document.header.get("$INSUNITS", 0)), version=document.loaded_dxfversion or "")
        if isinstance(record := document.rootdict.get(APPLICATION), XRecord):
            drawing.note = unpacked((tag.value for tag in record.tags), DrawingNote)
        with np.errstate(all="ignore"):
            drawing.strokes, unread = _Blocks(path).drawn_out(document.modelspace())
    except (ezdxf.DXFError, struct.error, OSError, *_DAMAGE) as error:
        cause = " ".join(str(error).split())[:120].rstrip(".") or "it ends too soon"
        cure = "Open it in a CAD program, run AUDIT, and save it again as DXF."
        raise InputError(f"it is not a sound DXF file ({cause})", file=path, cure=cure) from None
    for (layer, kind), count in unread.items():
        drawing.unread[layer][kind] = count
    for stroke in drawing.strokes:
        if not np.abs(stroke.points).max() < FARTHEST:
            place = f"entity {stroke.name} on layer {stroke.layer}"
            raise InputError("a coordinate is not a usable number", file=path, place=place, cure="Delete the entity.")
    drawing.intact = drawing.note is not None and all(
        stroke.kind == "text" or (stroke.note and stroke.note.seal == seal(stroke.points)) for stroke in drawing.strokes
    )
    return drawing


class _Blocks:
    """Each block is drawn once in its own coordinates, then placed as often as it is inserted."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.drawn: dict[str, tuple[list[Stroke], Unread]] = {}
        self.counts: dict[str, int] = {}

    def drawn_out(self, space: Iterable[Any]) -> tuple[list[Stroke], Unread]:
        limits.within(self._count(space, 0), limits.GENERATED_OBJECTS, "entities, with blocks", self.path)
        return self._draw(space)

    def _draw(self, entities: Iterable[Any]) -> tuple[list[Stroke], Unread]:
        found: list[Stroke] = []
        unread: Unread = Counter()
        for entity in entities:
            kind = entity.dxftype()
            if kind == "INSERT":
                found += self._inserted(entity, unread)
            elif own := list(_strokes(entity)):
                found += own
            elif kind not in _ANNOTATION and "TEXT" not in kind and "LEADER" not in kind:
                unread[_layer(entity), kind] += 1
        return found, unread

    def _count(self, entities: Iterable[Any], depth: int) -> int:
        limits.within(depth, limits.NESTING, "blocks within blocks", self.path)
        total = 0
        for entity in entities:
            if entity.dxftype() != "INSERT":
                total += 1
                continue
            if (name := entity.dxf.name) not in self.counts:
                self.counts[name] = 1 + self._count(entity.block() or (), depth + 1)
            total += self.counts[name] * max(entity.dxf.row_count, 1) * max(entity.dxf.column_count, 1)
        return total

    def _inserted(self, entity: Any, unread: Unread) -> Iterator[Stroke]:
        """What a block holds on layer 0 takes the layer that it is inserted on."""
        block, layer = entity.block(), _layer(entity)
        if block is None or block.block.is_xref:
            unread[layer, "XREF"] += 1
            return
        if block.name not in self.drawn:
            self.drawn[block.name] = self._draw(block)
        strokes, skipped = self.drawn[block.name]
        for (inner, kind), count in skipped.items():
            unread[layer if inner == "0" else inner, kind] += count * entity.mcount
        for insert in entity.multi_insert() if entity.mcount > 1 else [entity]:
            matrix = np.array(list(insert.matrix44().rows()))
            turn, scale = math.atan2(matrix[0, 1], matrix[0, 0]), float(np.linalg.norm(matrix[0, :3]))
            for own in strokes:
                yield replace(
                    own,
                    points=own.points @ matrix[:3, :3] + matrix[3, :3],
                    layer=layer if own.layer == "0" else own.layer,
                    name=entity.dxf.handle or "",
                    turn=own.turn + turn,
                    width=own.width * scale,
                )
            for attribute in insert.attribs:
                if not attribute.is_invisible:
                    yield from _strokes(attribute)


def _layer(entity: Any) -> str:
    return _unescaped(entity.dxf.layer if entity.dxf.is_supported("layer") else "0")


def _unescaped(text: str) -> str:
    return str(ezdxf.decode_dxf_unicode(text)).encode(errors="replace").decode() if "\\U+" in text else text


def _strokes(entity: Any) -> Iterator[Stroke]:
    kind = entity.dxftype()
    if kind in ("TEXT", "MTEXT", "ATTRIB"):
        yield from _text(entity)
        return
    noted = entity.has_xdata(APPLICATION)
    note = unpacked((tag.value for tag in entity.get_xdata(APPLICATION)), ObjectNote) if noted else None
    width = entity.dxf.const_width if kind == "LWPOLYLINE" else 0.0
    for shape, vertices in _shapes(entity):
        points = np.array([tuple(vertex) for vertex in vertices], dtype=float).reshape(-1, 3)
        if len(points) > 2:
            points = points[np.r_[True, np.diff(points, axis=0).any(axis=1)]]
            if len(points) > 3 and np.abs(points[0] - points[-1]).max() <= 1e-6 * np.ptp(points, axis=0).max():
                points, shape = points[:-1], "ring" if shape == "line" else shape
        if len(points) > 1 or (len(points) and shape == "point"):
            own: Kind = "line" if len(points) == 2 else shape
            yield Stroke(own, points, _layer(entity), entity.dxf.handle or "", width=width, note=note)


def _shapes(entity: Any) -> Iterator[tuple[Kind, Iterable[Any]]]:
    kind, values = entity.dxftype(), entity.dxf
    if kind == "LINE":
        yield "line", (values.start, values.end)
    elif kind == "POINT":
        yield "point", (values.location,)
    elif kind in ("3DFACE", "SOLID", "TRACE"):
        yield "face" if kind == "3DFACE" else "fill", entity.wcs_vertices()
    elif kind == "CIRCLE":
        yield "circle", entity.vertices(range(0, 360, CHORD))
    elif kind == "ARC":
        sweep = math.radians((values.end_angle - values.start_angle) % 360)
        yield "line", entity.vertices(entity.angles(2 + int(sweep / math.radians(CHORD))))
    elif kind == "MESH":
        yield from (("face", face) for face in MeshBuilder.from_mesh(entity).faces_as_vertices())
    elif kind == "POLYLINE" and (entity.is_poly_face_mesh or entity.is_polygon_mesh):
        yield from (("face", face) for face in MeshBuilder.from_polyface(entity).faces_as_vertices())
    elif kind in ("LWPOLYLINE", "POLYLINE", "SPLINE", "ELLIPSE"):
        yield "line", _flattened(paths.make_path(entity))
    elif kind == "HATCH":
        yield from (("fill", _flattened(outline)) for outline in paths.from_hatch(entity))
    elif kind == "MLINE":
        yield from (("line", (e.dxf.start, e.dxf.end)) for e in entity.virtual_entities() if e.dxftype() == "LINE")


def _flattened(outline: paths.Path) -> list[Any]:
    corners = outline.control_vertices()
    size = float(np.ptp(np.array([tuple(corner) for corner in corners]), axis=0).max()) if corners else 0.0
    return list(outline.flattening(size / 100, segments=4)) if outline.has_curves and 0 < size < FARTHEST else corners


def _text(entity: Any) -> Iterator[Stroke]:
    """The stroke runs along the text, about its middle."""
    words, values = " ".join(_unescaped(entity.plain_text()).split())[:200], entity.dxf
    if entity.dxftype() == "MTEXT":
        height, place, along = values.char_height, values.insert, entity.get_text_direction().normalize()
        side = (values.attachment_point - 1) % 3
    else:
        height, frame, angle = values.height, entity.ocs(), math.radians(values.rotation)
        aligned = (values.halign in (1, 2, 4) or values.valign) and values.hasattr("align_point")
        place = frame.to_wcs(values.align_point if aligned else values.insert)
        along, side = frame.to_wcs((math.cos(angle), math.sin(angle), 0)), {1: 1, 2: 2, 4: 1}.get(values.halign, 0)
    if words:
        span = np.array(tuple(along)) * LETTER_WIDTH * height * len(words)
        start = np.array(tuple(place)) - span * side / 2
        yield Stroke("text", np.array([start, start + span]), _layer(entity), values.handle or "", words, width=height)
