"""Beams in plan, cut into spans at the columns."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely

from bridge.model import Section
from bridge.model.geometry import Array
from bridge.topology.nearby import between, norm, projection
from bridge.topology.sketch import TOLERANCE
from importers.dxf.drawing import Stroke
from importers.dxf.lines import centre_lines, runs_of
from importers.dxf.maker import Maker
from importers.dxf.plan.columns import Column

WIDEST, WIDEST_STEEL = 1.0, 0.45  # of a beam that is drawn by its edges


@dataclass
class Beam:
    """`line` numbers the drawn line that it is a span of."""

    ends: Array
    width: float
    layer: str
    line: int
    section: Section | None = None


def read_beams(maker: Maker, layers: dict[str, list[Stroke]], columns: list[Column]) -> list[Beam]:
    beams: list[Beam] = []
    tree = shapely.STRtree([column.shape.convex_hull for column in columns])
    for layer, strokes in layers.items():
        section = maker.layer_section(layer)
        runs, single = centre_lines(runs_of(strokes), WIDEST_STEEL if section and section.catalogue else WIDEST)
        if single:
            message = "Lines on {} have no parallel partner, unlike the others there; each was taken as a centre line."
            maker.note("suspect", "unpaired_edges", message, layer)
        for run in (*runs, *single):
            line, length = len(beams), float(norm(run.ends[1] - run.ends[0]))
            stations = [0.0]
            near = tree.query(shapely.LineString(run.ends), "dwithin", run.width / 2 + TOLERANCE)
            for along, size in sorted(
                (float(projection(columns[row].centre, *run.ends)), shapely.minimum_bounding_radius(columns[row].shape))
                for row in near
            ):
                if min(along - stations[-1], 1 - along) * length > size + TOLERANCE:
                    stations.append(along)
            spans = (between(run.ends[0], run.ends[1], np.array(own)) for own in pairwise([*stations, 1.0]))
            beams += [Beam(ends, run.width, layer, line) for ends in spans]
    return beams
