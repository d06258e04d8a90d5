"""The unit that a drawing is in, judged by its sizes, since what its header says is often wrong."""

import math
import re
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from bridge.model.units import unit_size
from bridge.topology.nearby import norm
from importers.dxf.drawing import Drawing, Stroke
from importers.dxf.layers import STRUCTURE

DECLARED = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m"}
IMPERIAL = ("in", "ft")
USUAL_SPAN = 5.0
# Each unit is scored by the logarithm of how far it puts the typical span from the usual one, with these terms.
TOO_LONG = 1.75
TRUST = 2.0
TRUST_IN_INCHES = 0.5  # which CAD programs write when nobody chose
IMPERIAL_SIGNS = 0.5
_US_SHAPE = re.compile(r"\b(?:W\d\d?X\d|HSS\d)|\d'\s*-\s*\d", re.IGNORECASE)


class Unit(NamedTuple):
    """`span` is a typical span in the drawing's own numbers."""

    name: str
    declared: str | None
    span: float

    @property
    def reason(self) -> str:
        span = f"a typical span measures {self.span:.4g} {self.name}"
        if self.declared == self.name:
            return f"the drawing says so, and {span}"
        return f"{span}; the drawing " + (
            f"says {self.declared}, which is unlikely" if self.declared else "names no unit"
        )


def judge_unit(drawing: Drawing, roles: Mapping[str, str], scale: float = 1.0) -> Unit:
    declared = DECLARED.get(drawing.unit_code)
    strokes = [s for s in drawing.strokes if s.kind != "text" and roles[s.layer] in STRUCTURE]
    strokes = strokes or [s for s in drawing.strokes if s.kind != "text"]
    lengths = np.concatenate([np.zeros(0), *(norm(np.diff(s.points, axis=0)) for s in strokes)]) * scale
    lengths = np.sort(lengths[lengths > 0])
    span = _column_spacing([s for s in strokes if roles[s.layer] == "column"]) * scale
    if not span and len(lengths):
        span = float(lengths[np.searchsorted(lengths.cumsum(), lengths.sum() / 2)])
    if not span or (drawing.note and declared):
        return Unit(declared or "m", declared, span)
    named = any(_US_SHAPE.search(f"{s.text} {s.layer}".replace("_", " ")) for s in drawing.strokes)
    # Lengths in whole half feet, and not in round metric numbers, suggest inches.
    sixes = len(lengths) and np.mean((np.abs(lengths / 6 - (lengths / 6).round()) < 1e-3) & (lengths % 50 > 1e-3)) > 0.7

    def score(name: str) -> float:
        misfit = math.log(span * unit_size(name, "length") / USUAL_SPAN)
        total = max(TOO_LONG * misfit, -misfit)
        if name == declared:
            total -= TRUST_IN_INCHES if name == "in" else TRUST
        if name in IMPERIAL:
            total += -2 * IMPERIAL_SIGNS if sixes and name == "in" else -IMPERIAL_SIGNS if named else IMPERIAL_SIGNS
        return total

    return Unit(min(DECLARED.values(), key=score), declared, span)


def _column_spacing(strokes: list[Stroke]) -> float:
    """The usual distance from a column in plan to the next; 0 if columns are not drawn as single objects."""
    whole = [s.points[:, :2].mean(axis=0) for s in strokes if s.kind in ("ring", "circle", "point")]
    if len(whole) < 4:
        return 0.0
    centres = np.array(whole)
    size = float(np.ptp(centres, axis=0).max()) / 200
    centres = centres[np.unique((centres / (size or 1.0)).round(), axis=0, return_index=True)[1]]
    return float(np.median(KDTree(centres).query(centres, 3)[0][:, 2])) if len(centres) > 3 else 0.0
