"""Write a 3D DXF of centre lines and mid-planes, with a layer for each role and section."""

import io
import re
from collections.abc import Iterator, Sequence
from typing import Any

import ezdxf
import numpy as np
from ezdxf import units, zoom

from bridge.conventions.dxf import APPLICATION, DrawingNote, LayerNote, ObjectNote, packed, seal
from bridge.files.names import safe_names
from bridge.files.output import Rendered
from bridge.model import Area, Finding, Model, Vector
from bridge.model.errors import some
from bridge.model.features import unwritten
from bridge.model.units import INCH
from bridge.settings import Settings
from bridge.topology.layout import Layout

HANDLED = ("stories", "grids", "areas", "openings", "one_way_areas", "releases", "springs", "product_of_inertia")
COLOURS = {"beam": 5, "column": 1, "brace": 3, "slab": 8, "wall": 6, "opening": 2, "support": 30, "grid": 9}
TEXT_HEIGHT = 0.4
# The length of the drawing's unit, and its $INSUNITS.
UNITS = {"US": (INCH, units.IN), "SI": (0.001, units.MM)}


def render(model: Model, settings: Settings) -> Rendered:
    # Without this, ezdxf stamps each file with the time and with random identifiers.
    stamped, ezdxf.options.write_fixed_meta_data_for_testing = ezdxf.options.write_fixed_meta_data_for_testing, True
    try:
        stream = io.StringIO()
        _Drawing(model, *UNITS[settings.system(model.source)]).document.write(stream)
    finally:
        ezdxf.options.write_fixed_meta_data_for_testing = stamped
    return Rendered(stream.getvalue().encode(), [*unwritten(model, HANDLED, "DXF"), *_unjoined_spans(model)])


def _unjoined_spans(model: Model) -> Iterator[Finding]:
    """In a drawing, whatever touches is joined."""
    layout = Layout(model)
    touched = (layout.members[line] for line in layout.on_spans.line.tolist())
    if names := tuple(dict.fromkeys(member.name for member in touched if member.joins == "ends")):
        message = f"Not in the DXF file: that {some(names)} are not connected to the joints on their spans."
        yield Finding("omitted", "unjoined_spans_not_written", message, names)


class _Drawing:
    def __init__(self, model: Model, unit: float, code: int) -> None:
        self.model, self.unit = model, unit
        self.document = ezdxf.new("R2010", units=code)
        self.document.appids.add(APPLICATION)
        self.document.header["$PDMODE"] = 34  # show a point, and so a support, as a cross in a circle
        self.space = self.document.modelspace()
        self.layers = self._layers()
        for member in model.members.values():
            ends = self._scaled([model.nodes[member.i].xyz, model.nodes[member.j].xyz])
            note = ObjectNote(member.name, seal(ends), member.angle, member.release_i, member.release_j)
            self._mark(self.space.add_line(*ends), self.layers[member.role, member.section, member.material], note)
        for area in model.areas.values():
            self._area(area)
        for name, support in model.supports.items():
            if support.fixed or support.springs:
                place = self._scaled([model.nodes[name].xyz])
                note = ObjectNote(name, seal(place), fixed=support.fixed, springs=support.springs)
                self._mark(self.space.add_point(place[0]), "SUPPORT", note)
        for grid in model.grids:
            ends = self._scaled([(*grid.start, model.base.elevation), (*grid.end, model.base.elevation)])
            self._mark(self.space.add_line(*ends), "GRID", ObjectNote(grid.name, seal(ends)))
            shown = re.sub(r"[\x00-\x1f^\\%]", " ", grid.name)[:100]
            self.space.add_text(shown, height=TEXT_HEIGHT / unit, dxfattribs={"layer": "GRID", "insert": ends[0]})
        if model.nodes:
            corners = np.array(self._scaled([node.xyz for node in model.nodes.values()]))
            zoom.window(self.space, corners.min(axis=0)[:2].tolist(), (corners.max(axis=0)[:2] + 1).tolist())

    def _layers(self) -> dict[tuple[str, str, str], str]:
        """Make the layers, and give the one for each (role, section, material)."""
        model = self.model
        notes = {(role, "", ""): LayerNote(role) for role in ("opening", "support", "grid")}
        for m in model.members.values():
            note = LayerNote(m.role, model.sections[m.section], material=model.materials[m.material])
            notes[m.role, m.section, m.material] = note
        for area in model.areas.values():
            plate = model.area_sections.get(area.section or "")
            material = model.materials[plate.material] if plate else None
            notes[area.role, area.section or "", ""] = LayerNote(area.role, plate=plate, material=material)
        wanted: dict[str, tuple[str, str, str]] = {}
        for key in notes:
            name = f"{key[0].upper()} {key[1]}".strip()
            wanted[f"{name} {key[2]}" if name in wanted else name] = key
        legal = safe_names(wanted, longest=200, forbidden='<>/\\":;?*|=`,^', ascii_only=False)
        for name, key in wanted.items():
            self.document.layers.add(legal[name], color=COLOURS[key[0]])
        whole = DrawingNote({legal[name]: notes[key] for name, key in wanted.items()}, model.levels())
        self.document.rootdict.add_xrecord(APPLICATION).reset([(1, part) for part in packed(whole)])
        return {key: legal[name] for name, key in wanted.items()}

    def _area(self, area: Area) -> None:
        corners = self._scaled([self.model.nodes[name].xyz for name in area.nodes])
        face = len(corners) <= 4 and not area.openings
        entity = self.space.add_3dface(corners) if face else self.space.add_polyline3d(corners, close=True)
        note = ObjectNote(area.name, seal(corners), area.angle, one_way=area.one_way)
        self._mark(entity, self.layers[area.role, area.section or "", ""], note)
        for opening in map(self._scaled, area.openings):
            self._mark(self.space.add_polyline3d(opening, close=True), "OPENING", ObjectNote(area.name, seal(opening)))

    def _scaled(self, points: Sequence[Vector]) -> list[list[float]]:
        return [[round(value / self.unit, 9) + 0.0 for value in point] for point in points]

    @staticmethod
    def _mark(entity: Any, layer: str, note: ObjectNote) -> None:
        entity.dxf.layer = layer
        entity.set_xdata(APPLICATION, [(1000, part) for part in packed(note)])
