"""Snow drifts against the parapets of the roofs."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import shapely

from bridge.asce7.gravity import Snow
from bridge.loads.floors.two_way import rings
from bridge.loads.surfaces import Surfaces, outline
from bridge.model import Load, Table

STEPS = 4  # uniform bands that stand for a drift's triangle


def parapet_drifts(surfaces: Surfaces, snow: Snow, parapet: float) -> tuple[list[tuple[str, list[Load]]], Table]:
    """Drifts at every edge at once, each for the length of roof square to it."""
    roofs = [surface for surface in surfaces.all if surface.roof]
    tree = shapely.STRtree([surface.roof for surface in roofs])
    edges = [
        (story, edge)
        for story in dict.fromkeys(surface.story for surface in roofs if parapet)
        for edge in _edges(outline([surface for surface in surfaces.all if surface.story == story]), surfaces.across)
    ]
    loads = []
    rows: dict[tuple[float, ...], None] = {}
    for story, (start, end, inward, fetch) in edges:
        if drift := snow.parapet_drift(parapet, fetch):
            rows[round(fetch, 3), round(drift.peak, 3), round(drift.width, 3)] = None
            for near, far in pairwise(np.linspace(0, drift.width, STEPS + 1).tolist()):
                band = shapely.Polygon(
                    [start + near * inward, end + near * inward, end + far * inward, start + far * inward]
                )
                pressure = drift.peak * (1 - (near + far) / 2 / drift.width)
                under = (roofs[index] for index in np.sort(tree.query(band, "intersects")))
                loads += [(story, surfaces.loads(s, s.roof & band, -pressure)) for s in under if s.story == story]
    columns = [("Fetch", "length"), ("Peak surcharge", "pressure"), ("Width", "length")]
    note = f"0.75 hd γ, at most up to the parapet's top, {snow.edition.clause('7.8')}; applied in {STEPS} steps."
    return loads, Table("Drifts at the parapet", columns, [list(row) for row in rows], note)


def _edges(roof: shapely.Geometry, across: str | None) -> Iterator[tuple[np.ndarray, np.ndarray, np.ndarray, float]]:
    for ring in rings(roof):
        corners = np.array(ring)
        for start, end in pairwise([*corners, corners[0]]):
            along = (end - start) / np.linalg.norm(end - start)
            inward = np.array((-along[1], along[0]))
            if across is None or abs(along["XY".index(across)]) > 0.9:
                yield start, end, inward, float(((corners - start) @ inward).max())
