"""Slabs in plan. A smaller outline inside a larger one replaces it there, and an opening cuts it."""

from dataclasses import dataclass

import shapely

from bridge.topology.planes import filled, polygons_of
from importers.dxf.drawing import Stroke
from importers.dxf.floors import FILLED, enclosed_floors
from importers.dxf.lines import FINENESS, outlines
from importers.dxf.maker import Maker
from importers.dxf.sizes import thickness_in_label

SLIVER = 0.02  # half the width of a strip that is only a drafting error
NEARLY_CLOSED = 0.25  # the share of its length by which a polyline may fail to close


@dataclass
class Slab:
    shape: shapely.Polygon
    layer: str
    thickness: float | None


def read_slabs(
    maker: Maker, layers: dict[str, list[Stroke]], texts: list[Stroke], framing: list[shapely.Geometry]
) -> list[Slab]:
    drawn = [(shape, layer) for layer, strokes in layers.items() for shape in _outlines(maker, layer, strokes)]
    cutting = {layer for layer in layers if maker.layers[layer].role == "opening"}
    if maker.options.fill_floors and all(layer in cutting for _, layer in drawn):
        drawn += [(shape, FILLED) for shape in enclosed_floors(framing)]
    drawn.sort(key=lambda own: (-round(own[0].area, 2), own[1] not in cutting))
    tree = shapely.STRtree([shape for shape, _ in drawn])
    labels = [
        (s.points[:, :2].mean(axis=0), size) for s in texts if (size := thickness_in_label(s.text, maker.imperial))
    ]
    slabs = []
    for row, (shape, layer) in enumerate(drawn):
        if layer in cutting:
            continue
        over = [
            drawn[other][0]
            for other in tree.query(shape).tolist()
            if other > row or (drawn[other][1] in cutting and shape.difference(drawn[other][0]).area > shape.area / 20)
        ]
        if over:
            shape = shape.difference(shapely.union_all(over))
            shape = shape.buffer(-SLIVER, join_style="mitre").buffer(SLIVER, join_style="mitre").simplify(FINENESS)
        for part in polygons_of(shape, 0.05):
            sizes = [size for place, size in labels if shapely.contains_xy(part, *place)]
            named, labelled = maker.layer_thickness(layer), max(sizes, key=sizes.count, default=None)
            if named and labelled and abs(named - labelled) > FINENESS:
                message = "A label gives another thickness than the layer, which was followed, for a slab on {}."
                maker.note("suspect", "thickness_differs", message, layer)
            slabs.append(Slab(shapely.orient_polygons(part), layer, named or labelled))
    return slabs


def _outlines(maker: Maker, layer: str, strokes: list[Stroke]) -> list[shapely.Polygon]:
    shapes, rest = [], []
    for stroke in strokes:
        line = shapely.LineString(stroke.points[:, :2]) if stroke.kind == "line" and len(stroke.points) > 3 else None
        if (
            line
            and shapely.Point(line.coords[0]).distance(shapely.Point(line.coords[-1])) < NEARLY_CLOSED * line.length
        ):
            shapes += polygons_of(filled(stroke.points[:, :2]))
            maker.note("repaired", "outline_closed", "Open outlines on {} were closed with a straight line.", layer)
        else:
            rest.append(stroke)
    shapes += outlines(rest)
    if not shapes and maker.layers[layer].role != "opening" and any(stroke.kind == "line" for stroke in rest):
        maker.note(
            "omitted", "outline_not_closed", "The lines on {} enclose no slab. Close them, or ignore the layer.", layer
        )
    return shapes
