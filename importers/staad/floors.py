"""FLOOR LOAD and ONEWAY LOAD: a pressure on the panels that beams enclose."""

from itertools import pairwise

import numpy as np

from bridge.loads.flatten import path_loads
from bridge.loads.floors import Panel, panel_paths
from bridge.model import Member, Vector
from bridge.model.geometry import Array, polygon_normal
from importers.staad import lists
from importers.staad.deck import Deck
from importers.staad.loads import add
from importers.staad.syntax import Record

ONE_PLANE = 0.02  # m


def floor_load_line(deck: Deck, record: Record) -> bool:
    across = record.peek()[:1] if record.sees(lists.A_RANGE) else ""
    if not across and not lists.starts_list(record):
        return False
    bounds = lists.box(deck, record)
    members = [] if across else lists.members(deck, record)
    kind = record.choose(("FLOad", "ONEway", "ONEload"))
    if not kind:
        return False
    pressure = record.number() * deck.stress
    letter = across or deck.axes.up
    span: str | Vector | None = "short" if kind != "FLOad" else None
    while record:
        if record.sees(lists.A_RANGE):
            bounds |= lists.box(deck, record)
        elif word := record.choose(("GX", "GY", "GZ")):
            letter = word[1]
        elif record.take("TOWards"):
            span = _square_to(deck, record)
        elif record.take("PRInt"):
            record.take("MEMber|LOAd")
        elif not record.take("INClined"):
            return False
    nodes = deck.model.nodes
    if across:
        members = [m for m in deck.members.values() if lists.inside(deck, bounds, nodes[m.i], nodes[m.j])]
    planes = _planes(deck, record, members, across or deck.axes.up, whole=not across)
    panels: list[Panel] = [panel for plane in planes for panel in panel_paths(deck.model, plane, span)]  # type: ignore[arg-type]
    if not panels:
        deck.lose_load("floor_load_unplaced", "A floor load finds no panel that beams enclose.", record.line)
    force = np.array(deck.axes.vector(*(pressure if own == letter else 0.0 for own in "XYZ")))
    for panel in panels:
        add(deck, *path_loads(deck.model, panel.paths, force * _projection(deck, panel, across)))
    braces = (s.member for panel in panels for s in panel.paths.strips if deck.model.members[s.member].truss)
    if names := list(braces):
        message = "Truss members {} bound panels of a floor load, and take load off the beams. Load a group instead."
        deck.note("suspect", "floor_load_on_braces", message, names, record.line)
    return True


def _projection(deck: Deck, panel: Panel, across: str) -> float:
    """A load given by a range acts on the panel's area as seen along that axis."""
    if not across:
        return 1.0
    normal = polygon_normal(np.array(panel.outline))
    return round(float(abs(normal["xyz".index(deck.axes.world[across][0])]) / np.linalg.norm(normal)), 12)


def _ends(deck: Deck, members: list[Member]) -> Array:
    return np.array([(deck.model.nodes[m.i].xyz, deck.model.nodes[m.j].xyz) for m in members]).reshape(-1, 2, 3)


def _square_to(deck: Deck, record: Record) -> Vector:
    """The span of a floor that sheds its load towards a member."""
    if (number := record.integer()) not in deck.members:
        raise record.error(f"member {number} is not defined")
    ((start, end),) = _ends(deck, [deck.members[number]])
    return (float(start[1] - end[1]), float(end[0] - start[0]), 0.0)


def _planes(deck: Deck, record: Record, members: list[Member], across: str, whole: bool) -> list[list[str]]:
    """The members of each floor: all of them if they lie in one plane that may slope, or else level by level."""
    ends = _ends(deck, members)
    if len(ends) < 3:
        return []
    axis = "xyz".index(deck.axes.world[across][0])
    points = ends.reshape(-1, 3) - ends.reshape(-1, 3).mean(axis=0)
    normal = np.linalg.svd(points, full_matrices=False)[2][2]
    if abs(points @ normal).max() < ONE_PLANE and (whole or abs(normal[axis]) > 0.5):
        return [[member.name for member in members]]
    rise = abs(ends[:, 1, axis] - ends[:, 0, axis])
    run = np.linalg.norm(np.delete(ends[:, 1] - ends[:, 0], axis, axis=1), axis=1)
    if sloping := [
        m.name for m, up, on in zip(members, rise, run, strict=True) if ONE_PLANE <= up < on and not m.truss
    ]:
        message = "Members {} slope within a floor load's range, and take none of it. Only level panels are loaded."
        deck.note("suspect", "floor_load_slope", message, sloping, record.line)
    level = sorted(
        (ends[index, 0, axis], member.name) for index, member in enumerate(members) if rise[index] < ONE_PLANE
    )
    breaks = [index + 1 for index, (low, high) in enumerate(pairwise(level)) if high[0] - low[0] >= ONE_PLANE]
    return [[name for _, name in level[start:end]] for start, end in pairwise([0, *breaks, len(level)])]
