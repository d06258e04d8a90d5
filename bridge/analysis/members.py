"""Forces and deflections along the physical members."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from bridge.analysis.frames import Frames
from bridge.analysis.spans import SpanLoads, deflections_along, forces_along
from bridge.analysis.splitting import SAME_PLACE
from bridge.analysis.states import States
from bridge.model.geometry import Array, Index, Mask

# The equal parts of a member at whose ends there are stations.
FORCE_PARTS = 4
DEFLECTION_PARTS = 20


class Stations(NamedTuple):
    """Places along members. Where forces jump there are two, the second of them `after` the jump."""

    member: Index
    at: Array
    after: Mask
    bar: Index
    x: Array

    def keys(self, frames: Frames) -> pd.DataFrame:
        names = pd.Categorical.from_codes(self.member, pd.Index(list(frames.lines.row), dtype=object))
        return pd.DataFrame({"member": names, "station": self.at})


def stations(frames: Frames, loads: SpanLoads, parts: int, jumps: bool) -> Stations:
    """The ends, the faces, equal parts, and every place where a load starts, ends or acts, or a node lies."""
    lines, pieces = frames.lines, frames.pieces
    every = np.arange(len(lines))
    found: list[tuple[Index, Array, Mask | bool]] = [
        (pieces.member, pieces.start, pieces.start > 0),
        (pieces.member[loads.bar], pieces.start[loads.bar] + loads.at, loads.order < 0),
        (every, lines.faces[:, 0], False),
        (every, lines.length - lines.faces[:, 1], False),
        *((every, lines.length * part / parts, False) for part in range(1, parts + 1)),
    ]
    member, at, jump = map(np.concatenate, zip(*(np.broadcast_arrays(*one) for one in found), strict=True))
    order = np.lexsort((at, member))
    member, at, jump = member[order], at[order], jump[order]
    first = np.flatnonzero((np.diff(member, prepend=-1) != 0) | (np.diff(at, prepend=0) > SAME_PLACE / 2))
    twice = np.logical_or.reduceat(jump, first) & jumps if len(first) else jump
    row = np.repeat(first, 1 + twice)
    member, at = member[row], at[row]
    after = np.diff(row, append=-1) != 0
    bar = pieces.holding(member, at, after)
    return Stations(member, at, after, bar, np.clip(at - pieces.start[bar], 0, frames.bars.length[bar]))


def end_stations(frames: Frames) -> Stations:
    """Ends i and j of each member, just inside any point load that stands on them."""
    member, at_j = np.divmod(np.arange(2 * len(frames.lines)), 2)
    bar = frames.pieces.first[member + at_j] - at_j
    return Stations(member, frames.lines.length[member] * at_j, at_j == 0, bar, frames.bars.length[bar] * at_j)


def member_forces(states: States, at: Stations) -> Array:
    """[station, action, case]"""
    system = states.statics.system
    frames = system.structure.frames
    forces = forces_along(frames, states.loads.spans, states.basic, at.bar, at.x, at.after)
    if len(system.strings):  # shears are along the undeformed axes, as ETABS gives them
        forces[:, 1:3] += states.string_forces[at.bar, 1:3]
    _turn_back(frames, at, forces, 1, 2)
    _turn_back(frames, at, forces, 5, 4)
    return forces


def member_deflections(states: States, at: Stations) -> Array:
    """[station, (u2, u3), case], from the line between the member's displaced ends."""
    frames = states.statics.structure.frames
    moves = deflections_along(frames, states.loads.spans, states.basic, _ends(states), at.bar, at.x)
    _turn_back(frames, at, moves, 0, 1)
    first, last = np.searchsorted(at.member, at.member), np.searchsorted(at.member, at.member, "right") - 1
    share = (at.at / frames.lines.length[at.member])[:, None, None]
    return moves - moves[first] * (1 - share) - moves[last] * share


def _ends(states: States) -> Array:
    return (states.statics.end_motion @ states.moves).reshape(-1, 12, states.width)


def _turn_back(frames: Frames, at: Stations, values: Array, two: int, three: int) -> None:
    """From the principal axes to the member's own, in place."""
    rows = np.flatnonzero(frames.turn[at.bar])
    turn, along_two, along_three = frames.turn[at.bar[rows], None], values[rows, two], values[rows, three]
    values[rows, two] = np.cos(turn) * along_two - np.sin(turn) * along_three
    values[rows, three] = np.sin(turn) * along_two + np.cos(turn) * along_three
