"""Which of a model's joints, members, stories and cases another program means: by name, then by position."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.spatial import cKDTree

from bridge.loads.totals import total_forces
from bridge.model import Model
from bridge.model.geometry import Array, line_axes, member_lines
from bridge.results import Results
from bridge.results.derive import joint_places
from bridge.results.names import known_names, used_names

SAME_PLACE = 0.02
SAME_LOAD = 0.02


class Overlap(NamedTuple):
    """The stretch from `start` to `end` of their member lies along ours, whose station is `origin + turn[0, 0] * s`.

    `turn` takes components along their member's axes to components along ours.
    """

    member: str
    start: float
    end: float
    origin: float
    turn: Array


@dataclass
class Matching:
    """Their names to the model's. `members` is None where only names can match them; theirs + `shift` is our place."""

    joints: dict[str, str]
    members: dict[str, list[Overlap]] | None
    stories: dict[str, str]
    cases: dict[str, str]
    shift: Array


def match(model: Model, results: Results, their_model: Model | None) -> Matching:
    places = joint_places(their_model, results)
    shift = _shift(model, places)
    named = used_names(results.tables.values(), "node")
    joints = _joints(model, {*named, *places}, places, shift)
    members = _members(model, their_model, joints, shift) if their_model else None
    return Matching(
        joints, members, _stories(model, results, their_model, shift[2]), _cases(model, results, their_model), shift
    )


def by_name(theirs: Iterable[str], ours: Collection[str]) -> dict[str, str]:
    """The same name; or the same but for letter case, spaces and underscores, if only one on each side is."""
    found = {name: name for name in theirs if name in ours}
    alike: dict[str, tuple[list[str], list[str]]] = defaultdict(lambda: ([], []))
    for side, names in enumerate((theirs, ours)):
        for name in names:
            if name not in found:
                alike[re.sub(r"[\s_]+", "", name).casefold()][side].append(name)
    return found | {their[0]: our[0] for their, our in alike.values() if len(their) == len(our) == 1}


def _shift(model: Model, places: Mapping[str, tuple[float, ...]]) -> Array:
    """No shift, unless more joints meet when the two buildings' lowest corners are put together."""
    if not places or not model.nodes:
        return np.zeros(3)
    ours, theirs = np.array([node.xyz for node in model.nodes.values()]), np.array(list(places.values()))
    tree = cKDTree(ours)
    corner = ours.min(axis=0) - theirs.min(axis=0)
    options = [np.zeros(3), corner * (0, 0, 1), corner]
    return max(options, key=lambda shift: (tree.query(theirs + shift)[0] < SAME_PLACE).sum())


def _joints(model: Model, names: set[str], places: Mapping[str, tuple[float, ...]], shift: Array) -> dict[str, str]:
    namesakes = by_name(names, model.nodes)
    found = {
        name: ours
        for name, ours in namesakes.items()
        if name not in places or np.linalg.norm(shift + places[name] - model.nodes[ours].xyz) < SAME_PLACE
    }
    taken = set(found.values())
    free, loose = [name for name in model.nodes if name not in taken], [name for name in places if name not in found]
    if free and loose:
        gaps, nearest = cKDTree([model.nodes[name].xyz for name in free]).query([shift + places[n] for n in loose])
        for index in np.argsort(gaps, kind="stable"):
            if gaps[index] < SAME_PLACE and free[nearest[index]] not in taken:
                found[loose[index]] = free[nearest[index]]
                taken.add(free[nearest[index]])
    return found


def _members(model: Model, theirs: Model, joints: dict[str, str], shift: Array) -> dict[str, list[Overlap]]:
    if not model.members or not theirs.members:
        return {}
    names = list(model.members)
    our_joints, our_ends, our_axes = _lines(model, np.zeros(3))
    their_joints, their_ends, their_axes = _lines(theirs, shift)
    between = defaultdict(list)
    for index, member in enumerate(model.members.values()):
        between[frozenset((member.i, member.j))].append(index)
    lengths = np.linalg.norm(our_joints[:, 1] - our_joints[:, 0], axis=1)
    tree = cKDTree(our_joints.mean(axis=1))
    found = {}
    for number, member in enumerate(theirs.members.values()):
        line, length = their_joints[number], float(np.linalg.norm(np.diff(their_ends[number], axis=0)))
        twins = between.get(frozenset((joints.get(member.i, ""), joints.get(member.j, ""))), [])
        if twins:
            along = [min(twins, key=lambda index: names[index] != member.name)]
        else:
            near = np.array(tree.query_ball_point(line.mean(axis=0), (length + lengths.max()) / 2), int)
            along = list(near[_collinear(line, our_joints[near]) | _collinear(their_ends[number], our_ends[near])])
        overlaps = []
        for index in along:
            turn = our_axes[index] @ their_axes[number].T
            turn[np.abs(turn) < 1e-4] = 0.0
            low, high = sorted((our_ends[index] - their_ends[number, 0]) @ their_axes[number, 0])
            start, end = (0.0, length) if twins else (max(low, 0.0), min(high, length))
            origin = float((their_ends[number, 0] - our_ends[index, 0]) @ our_axes[index, 0])
            if twins or end - start > min(SAME_PLACE, length / 2):
                overlaps.append(Overlap(names[index], start, end, origin, turn))
        if overlaps:
            found[member.name] = overlaps
    return found


def _lines(model: Model, shift: Array) -> tuple[Array, Array, Array]:
    """Each member's joints, its own ends past any offsets, and its axes."""
    members = model.members.values()
    joints = np.array([(model.nodes[member.i].xyz, model.nodes[member.j].xyz) for member in members]) + shift
    ends = member_lines(model, members) + shift
    return joints, ends, line_axes(ends[:, 0], ends[:, 1], np.array([member.angle for member in members]))


def _collinear(line: Array, others: Array) -> np.ndarray:
    """Which of the others lie on the line, or have the line lying on them."""

    def off(base: Array, points: Array) -> Array:
        direction = base[..., 1:, :] - base[..., :1, :]
        direction = direction / np.linalg.norm(direction, axis=-1, keepdims=True)
        return np.linalg.norm(np.cross(points - base[..., :1, :], direction), axis=-1).max(axis=-1)

    own, theirs = line[1] - line[0], others[:, 1] - others[:, 0]
    parallel = np.abs(theirs @ own) > 0.999 * np.linalg.norm(own) * np.linalg.norm(theirs, axis=1)
    return parallel & (np.minimum(off(line, others), off(others, line)) < SAME_PLACE)


def _stories(model: Model, results: Results, theirs: Model | None, rise: float) -> dict[str, str]:
    named = used_names(results.tables.values(), "story")
    found = by_name(named, known_names(model, "story"))
    if theirs is None:
        return found
    for level in theirs.levels():
        found.pop(level.name, None)
    our_heights, their_heights = model.story_heights(), theirs.story_heights()
    return found | {
        their.name: our.name
        for their in theirs.levels()
        for our in model.levels()
        if abs(their.elevation + rise - our.elevation) < SAME_PLACE
        and abs(their_heights.get(their.name, 0.0) - our_heights.get(our.name, 0.0)) < 2 * SAME_PLACE
    }


def _cases(model: Model, results: Results, theirs: Model | None) -> dict[str, str]:
    """By name, then by a title that is the other's name or title, then by being the one case with that total load."""
    found = by_name(results.cases, [*model.load_cases, *model.spectrum_cases, *model.combinations])
    for their_titles, our_titles in ((True, False), (False, True), (True, True)):
        their_words = _words(theirs, set(results.cases) - set(found), their_titles)
        our_words = _words(model, {*model.load_cases, *model.combinations} - set(found.values()), our_titles)
        found |= {their_words[their]: our_words[our] for their, our in by_name(their_words, our_words).items()}
    loose = [name for name in results.cases if theirs and name in theirs.load_cases and name not in found]
    free = [name for name, case in model.load_cases.items() if case.solved and name not in found.values()]
    if theirs and loose and free:
        their_totals, our_totals = total_forces(theirs, loose), total_forces(model, free)
        alike = [
            (their, our)
            for their, their_total in their_totals.items()
            for our, our_total in our_totals.items()
            if np.linalg.norm(their_total - our_total) < SAME_LOAD * np.linalg.norm(our_total)
        ]
        found |= {a: b for a, b in alike if sum(a == other[0] or b == other[1] for other in alike) == 1}
    return found


def _words(model: Model | None, names: set[str], titles: bool) -> dict[str, str]:
    """Each case by its name, or by its title if it has one of its own."""
    if not titles:
        return {name: name for name in names}
    having = defaultdict(list)
    for table in (model.load_cases, model.combinations) if model else ():
        for name, case in table.items():
            if name in names and case.title:
                having[case.title].append(name)
    return {title: cases[0] for title, cases in having.items() if len(cases) == 1}
