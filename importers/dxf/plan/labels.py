"""The sizes that labels give to the beams and columns of a plan."""

import math
import re
from collections import defaultdict

import shapely

from bridge.model import Section
from bridge.topology.nearby import projection, unit
from importers.dxf.drawing import Stroke
from importers.dxf.maker import Maker
from importers.dxf.plan.beams import WIDEST, Beam
from importers.dxf.plan.columns import Column
from importers.dxf.sizes import names_steel, rectangle, section_in

LABEL_REACH, LABEL_HEIGHTS = 0.8, 4.0  # a label stands within the larger of these: metres, and its own heights
ALIGNED = math.cos(math.radians(15))
_COLUMN_MARK = re.compile(r"\(?(?:C|P|SC|COL)[ -]?\d+[A-Z']?[\s(:-]", re.IGNORECASE)
_BEAM_MARK = re.compile(r"\(?(?:B|V|G|[A-Z]B)[ -]?\d+[A-Z']?[\s(:-]", re.IGNORECASE)


def apply_labels(maker: Maker, texts: list[Stroke], beams: list[Beam], columns: list[Column]) -> None:
    """Give each label that holds a size to the beam that it runs along, or else to the column that it is beside."""
    shapes = [*(shapely.LineString(beam.ends) for beam in beams), *(column.shape for column in columns)]
    tree = shapely.STRtree(shapes)
    claims: dict[int, list[tuple[float, Section]]] = defaultdict(list)
    for text in texts:
        if not (section := section_in(text.text, maker.imperial)):
            if names_steel(text.text):
                message = "Labels name shapes that are not in the catalogue, and were not used: {}."
                maker.note("suspect", "labels_unknown", message, text.text)
            continue
        ends, reach = text.points[:, :2], max(LABEL_REACH, LABEL_HEIGHTS * text.width)
        middle, line = shapely.Point(ends.mean(axis=0)), shapely.LineString(ends)
        options = []
        for row in tree.query(line, "dwithin", reach + WIDEST / 2).tolist():
            if row >= len(beams):
                gap = shapes[row].distance(line)
                if gap <= reach and not _BEAM_MARK.match(text.text):
                    options.append((gap + 2 * text.width, row))
            elif not _COLUMN_MARK.match(text.text) and "COL" not in text.layer.upper():
                beam = beams[row]
                gap = shapes[row].distance(middle) - beam.width / 2
                if gap <= reach or shapes[row].distance(line) <= text.width:
                    aligned = abs(unit(ends[1] - ends[0]) @ unit(beam.ends[1] - beam.ends[0])) > ALIGNED
                    central = abs(float(projection(ends.mean(axis=0), *beam.ends)) - 0.5) < 0.3
                    options.append((gap + reach * (2 * (not aligned) + (not central)), row))
        if options:
            claims[min(options)[1]].append((min(options)[0], section))
        else:
            maker.note("suspect", "labels_unused", "Sizes that stand beside no beam or column: {}.", text.text)
    for row, own in claims.items():
        section = min(own, key=lambda claim: claim[0])[1]
        if len(names := sorted({other.name for _, other in own})) > 1:
            message = "Where labels of different sizes stand beside one member, the nearest was taken: {}."
            maker.note("suspect", "labels_disagree", message, " or ".join(names))
        if row < len(beams):
            beams[row].section = section
        elif (column := columns[row - len(beams)]).section is None or section.catalogue:
            column.section = section
    _complete(maker, beams)


def _complete(maker: Maker, beams: list[Beam]) -> None:
    """A line with one label has that size in every span. A drawn width tells which of two numbers is the width."""
    labelled: dict[int, dict[str, Section]] = defaultdict(dict)
    for beam in beams:
        if beam.section:
            labelled[beam.line][beam.section.name] = beam.section
    for beam in beams:
        by_layer = maker.layer_section(beam.layer)
        if beam.section and by_layer and abs(beam.section.area / (by_layer.area or 1.0) - 1) > 0.001:
            message = "Labels that differ from their layer's size were followed: {}."
            maker.note("assumed", "label_over_layer", message, f"{beam.section.name} on {beam.layer}")
        if not beam.section and not by_layer and len(labelled[beam.line]) == 1:
            beam.section = next(iter(labelled[beam.line].values()))
        section = beam.section = maker.section(beam.layer, "beam", beam.section)
        if section.shape == "rectangle" and beam.width and abs(section.width - beam.width) > 0.02:
            if abs(section.depth - beam.width) <= 0.02:
                beam.section = rectangle(section.depth, section.width, maker.imperial)
            else:
                message = "Beams are drawn wider or narrower than their size says, and the size was followed: {}."
                maker.note("suspect", "width_differs", message, f"{section.name} on {beam.layer}")
