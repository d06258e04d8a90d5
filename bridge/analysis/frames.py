"""The stiffness of the bars that members are cut into.

Each bar's flexibility, with shear deformation and rigid zones, is inverted; releases and end springs are then
condensed out one by one. No joint is added for any of them.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from bridge.analysis.elements import PLANES, Bars
from bridge.analysis.nodes import Nodes
from bridge.analysis.splitting import Lines, Pieces
from bridge.model import ACTIONS, Action, InputError, Member, Model, Modifiers, Section
from bridge.model.geometry import Array, Index

NEARLY_RIGID = 1e3  # the factor on a bar that lies wholly inside a rigid zone
LEAST_BENDING = 1e-9  # of area squared; stands for a moment of inertia of zero
_PROPERTIES = ("area", "j", "i33", "i22", "as2", "as3", "i23")
_BENDING = ("v2", "m3", "v3", "m2")  # released at the edge of a rigid zone; the others, at the end itself


class Hinge(NamedTuple):
    """One released action at one end of some bars.

    Its force is `shape` times the basic forces, plus that of the span loads; `gain` times that force comes off
    the fixed-end forces. A `loose` hinge frees what other hinges have freed already.
    """

    bars: Index
    action: int
    at: Array
    end: int
    shape: Array
    gain: Array
    loose: Index


@dataclass
class Frames:
    """The members as bars, in their principal axes, which are `turn` from the member's own.

    ei, shear   [bar, plane]: EI, and 1 / GA.
    flexible    [bar, 2]: where the part that bends begins and ends.
    flexibility [bar, 6, 6], before any release.
    """

    lines: Lines
    pieces: Pieces
    bars: Bars
    turn: Array
    moduli: Array
    ei: Array
    shear: Array
    flexible: Array
    flexibility: Array
    hinges: list[Hinge]


def force_shapes(x: Array, length: Array) -> Array:
    """[point, action, basic force]: the forces along an unloaded bar."""
    shapes = np.zeros((len(x), 6, 6))
    shapes[:, 0, 0] = shapes[:, 3, 1] = 1.0
    for shear, moment, plane in ((1, 5, PLANES[0]), (2, 4, PLANES[1])):
        shapes[:, shear, plane] = np.column_stack([1 / length, -1 / length])
        shapes[:, moment, plane] = np.column_stack([1 - x / length, x / length])
    return shapes


def build_frames(model: Model, nodes: Nodes, lines: Lines, pieces: Pieces) -> Frames:
    member, length = pieces.member, pieces.end - pieces.start
    moduli, (area, j, i33, i22, as2, as3, i23) = _properties(model, lines, pieces)
    e, g = moduli.T
    turn, inertia = _principal(i33, i22, i23)
    flexible, stiffer = _flexible_parts(lines, pieces)
    ei = e[:, None] * np.where(inertia > 0, inertia, LEAST_BENDING * np.minimum(area[:, None], 1.0) ** 2) * stiffer
    ga = g[:, None] * np.column_stack([as2, as3]) * stiffer * model.assumptions.shear_deformation
    shear = 1 / np.where(ga > 0, ga, np.inf)
    flexibility = _bending_flexibility(length, flexible, ei, shear)
    k = np.zeros_like(flexibility)
    k[:, 0, 0], k[:, 1, 1] = e * area / length, g * j / length * ~lines.truss[member]
    for plane in PLANES:
        k[:, plane, plane] = np.linalg.inv(flexibility[:, plane, plane]) * ~lines.truss[member, None, None]
    hinges = _condense(k, lines, pieces, flexible)
    one, two, three = lines.axes[member].transpose(1, 0, 2)
    cos, sin = np.cos(turn)[:, None], np.sin(turn)[:, None]
    axes = np.stack([one, cos * two + sin * three, cos * three - sin * two], axis=1)
    arms = lines.ends[member, :1] + np.column_stack([pieces.start, pieces.end])[..., None] * one[:, None]
    arms -= nodes.xyz[pieces.nodes]
    arms[abs(arms) < 1e-9] = 0.0
    bars = Bars(pieces.nodes, arms, axes, length, k)
    return Frames(lines, pieces, bars, turn, moduli, ei, shear, flexible, flexibility, hinges)


def _properties(model: Model, lines: Lines, pieces: Pieces) -> tuple[Array, Array]:
    """[bar, (E, G)], and [_PROPERTIES, bar] with the modifiers applied."""
    kinds: dict[tuple[str, str, Modifiers], int] = {}
    kind = [kinds.setdefault((m.section, m.material, m.modifiers), len(kinds)) for m in lines.members]
    table = np.zeros((len(kinds), 2 + len(_PROPERTIES)))
    for (section, material, modifiers), row in kinds.items():
        table[row, :2] = model.materials[material].e, model.materials[material].shear_modulus
        table[row, 2:] = _modified(model, section, modifiers)
    values = table[np.array(kind, np.intp)[pieces.member]]
    for row, m in enumerate(lines.members):
        if m.section_end:
            bars = slice(*pieces.first[row : row + 2])
            fraction = (pieces.start[bars] + pieces.end[bars]) / (2 * lines.length[row])
            values[bars, 2:] = _tapered(model, m, m.section_end, fraction[:, None])
    return values[:, :2], values[:, 2:].T


def _modified(model: Model, name: str, modifiers: Modifiers) -> Array:
    section = model.sections[name]
    if section.shape == "unknown" or section.area <= 0:
        raise InputError(
            "its properties are not known, so the members that use it cannot be analysed",
            file=model.file,
            place=f"section {name}",
            cure="Give its catalogue name or its dimensions under [sections] in the settings file.",
        )
    factors = [getattr(modifiers, key) for key in _PROPERTIES[:-1]] + [(modifiers.i22 * modifiers.i33) ** 0.5]
    return np.array([getattr(section, key) for key in _PROPERTIES]) * factors


def _tapered(model: Model, member: Member, end_section: str, fraction: Array) -> Array:
    """Properties along a taper: each varies as the power of the changing dimension that fits both ends."""
    first, last = (_modified(model, name, member.modifiers) for name in (member.section, end_section))
    growth = _growth(model.sections[member.section], model.sections[end_section])
    share = fraction if abs(growth - 1) < 1e-6 else np.log(1 + (growth - 1) * fraction) / np.log(growth)
    alike = first * last > 0
    ratio = np.where(alike, last, 1) / np.where(alike, first, 1)
    return np.where(alike, first * ratio**share, first + (last - first) * fraction)


def _growth(first: Section, last: Section) -> float:
    for start, end in ((first.depth, last.depth), (first.width, last.width)):
        if start > 0 and end > 0 and start != end:
            return end / start
    return last.area / first.area


def _principal(i33: Array, i22: Array, i23: Array) -> tuple[Array, Array]:
    """The least turn to the principal axes, and the moments of inertia about the turned axes 3 and 2."""
    turn = np.arctan2(2 * i23 * np.where(i33 < i22, -1, 1), abs(i33 - i22)) / 2
    shift = i23 * np.sin(2 * turn) - (i33 - i22) * np.sin(turn) ** 2
    return turn, np.column_stack([i33 + shift, i22 - shift])


def _flexible_parts(lines: Lines, pieces: Pieces) -> tuple[Array, Array]:
    """`Frames.flexible`, and the factor [bar, 1] that stiffens a bar with no flexible part."""
    factor = np.array([m.rigid_factor for m in lines.members], float)
    zones = (lines.faces * factor[:, None])[pieces.member]
    length = pieces.end - pieces.start
    begin = np.maximum(zones[:, 0] - pieces.start, 0)
    end = np.minimum(lines.length[pieces.member] - zones[:, 1] - pieces.start, length)
    buried = end - begin < 0.02 * length
    flexible = np.column_stack([np.where(buried, 0, begin), np.where(buried, length, end)])
    return flexible, np.where(buried, NEARLY_RIGID, 1.0)[:, None]


def _bending_flexibility(length: Array, flexible: Array, ei: Array, shear: Array) -> Array:
    flexibility = np.zeros((len(length), 6, 6))
    a, b = (flexible / length[:, None]).T
    for number, plane in enumerate(PLANES):
        plain, first, second = ((b**n - a**n) / n * length / ei[:, number] for n in (1, 2, 3))
        slip = (b - a) * shear[:, number] / length
        cross = first - second - slip
        block = np.array([[plain - 2 * first + second + slip, cross], [cross, second + slip]])
        flexibility[:, plane, plane] = block.transpose(2, 0, 1)
    return flexibility


def _condense(k: Array, lines: Lines, pieces: Pieces, flexible: Array) -> list[Hinge]:
    """Take every release and end spring out of `k`, in place."""
    freed: dict[tuple[int, Action], dict[int, float]] = {}
    for row, m in enumerate(lines.members):
        if (m.release_i or m.release_j or m.spring_i or m.spring_j) and not m.truss:
            for end, (released, springs) in enumerate(((m.release_i, m.spring_i), (m.release_j, m.spring_j))):
                for action in {*released, *springs}:
                    freed.setdefault((end, action), {})[row] = springs.get(action, 0.0)
    length, whole, hinges = pieces.end - pieces.start, k.copy(), []
    for (end, action), stiffness in sorted(freed.items()):
        bars = pieces.first[np.array(list(stiffness)) + end] - end
        at = flexible[bars, end] if action in _BENDING else length[bars] * end
        shape = force_shapes(at, length[bars])[:, ACTIONS.index(action)]
        pull = np.einsum("nij,nj->ni", k[bars], shape)
        resistance = (pull * shape).sum(axis=1) + list(stiffness.values())
        loose = resistance <= 1e-11 * np.einsum("ni,nij,nj->n", shape, whole[bars], shape)
        gain = pull / np.where(loose, np.inf, resistance)[:, None]
        k[bars] -= gain[:, :, None] * pull[:, None, :]
        hinges.append(Hinge(bars, ACTIONS.index(action), at, end, shape, gain, np.flatnonzero(loose)))
    k[abs(k) < 1e-11 * abs(whole)] = 0.0
    return hinges
