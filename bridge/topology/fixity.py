"""Which member ends are pinned, in a model whose source does not say."""

from collections import defaultdict

import numpy as np
import shapely

from bridge.model import Action, Frame, Member, Model
from bridge.model.errors import nearest, some
from bridge.settings import Settings
from bridge.settings.values import matches
from bridge.topology.layout import TOUCH, Layout
from bridge.topology.nearby import linked

PIN: tuple[Action, ...] = ("m2", "m3")
ON_GRID = 0.3  # a member whose ends are this near a grid line in plan is on it


def name_frames(model: Model, settings: Settings) -> None:
    """Each of [import.frames] holds the members on its grid lines and those that fit its patterns."""
    for name, patterns in settings.import_.frames.items():
        found: dict[str, None] = {}
        for pattern in patterns:
            lines = [
                shapely.LineString([g.start, g.end]).buffer(ON_GRID) for g in model.grids if matches(pattern, g.name)
            ]
            own = [m.name for m in model.members.values() if (_on(model, m, lines) if lines else _fits(pattern, m))]
            if not own:
                known = {*(grid.name for grid in model.grids), *(member.layer for member in model.members.values())}
                raise settings.error(
                    f"import.frames.{name}", f"'{pattern}' fits no member", nearest(pattern, sorted(known))
                )
            found |= dict.fromkeys(own)
        model.frames[name] = Frame(name, list(found))


def _on(model: Model, member: Member, strips: list[shapely.Polygon]) -> bool:
    x, y, _ = zip(model.nodes[member.i].xyz, model.nodes[member.j].xyz, strict=True)
    return any(shapely.contains_xy(strip, x, y).all() for strip in strips)


def _fits(pattern: str, member: Member) -> bool:
    return matches(pattern, member.role, member.layer, member.section, member.name)


def set_fixity(layout: Layout, settings: Settings, stated: bool) -> None:
    """Pin what the settings ask for, and what is usually pinned unless the source has `stated` its releases."""
    model, asked = layout.model, _asked(layout.model, settings)
    passing = np.zeros(len(layout.names), dtype=bool)  # a member runs on through the joint
    for joints in layout.member_joints:
        passing[joints[1:-1]] = True
    propped = np.zeros(len(layout.names), dtype=bool)  # a support, wall, column or brace is under the joint
    propped[layout.supported] = True
    at_column = np.zeros(len(layout.names), dtype=bool)
    for member, joints in zip(layout.members, layout.member_joints, strict=True):
        if member.role == "column":
            at_column[joints] = True
            propped[joints] |= layout.xyz[joints, 2] > layout.xyz[joints, 2].min() + TOUCH
    for area, rows in zip(layout.areas, layout.area_joints, strict=True):
        propped[rows] |= area.role == "wall"
    stated = stated or any(member.release_i or member.release_j for member in layout.members)
    usual = [
        row
        for row, (member, ends) in enumerate(zip(layout.members, layout.ends, strict=True))
        if not stated
        and member.name not in asked
        and model.materials[member.material].kind not in ("concrete", "masonry")
        and (member.role == "brace" or (member.role == "beam" and (passing & ~at_column)[ends].all()))
    ]
    pinned = {row: [True, True] for row in _safe_to_pin(layout, usual)}
    by_rule = [layout.members[row].name for row in pinned]
    kept = []
    for row, member in enumerate(layout.members):
        if asked.get(member.name) == "rigid":
            member.release_i = member.release_j = ()
        if asked.get(member.name) == "pinned":
            ends = layout.ends[row]
            pinned[row] = [bool(held) or member.role != "beam" for held in (passing | propped)[ends]]
            if (layout.uses[ends] == 1).any() and not propped[ends].all():
                pinned[row] = [False, False]
    _keep_cantilevers(layout, pinned)
    for row, (first, second) in pinned.items():
        member = layout.members[row]
        member.release_i, member.release_j = PIN * first, PIN * second
        if member.name in asked and not (first and second):
            kept.append(member.name)
    if by_rule:
        message = f"Steel and timber braces, and beams between other beams, were taken as pinned: {some(by_rule)}."
        model.note("assumed", "pins_assumed", message, by_rule)
    rigid = [
        member.name
        for row, member in enumerate(layout.members)
        if not stated and row not in pinned and member.name not in asked and member.role != "column"
    ]
    if rigid:
        message = (
            f"The drawing gives no joint fixity, so {len(rigid)} beams and braces were taken as rigidly joined. "
            "If any is pinned, the drifts are too small: name it in [import.fixity]."
        )
        model.note("assumed", "fixity_assumed", message, rigid)
    if kept:
        message = f"Ends that would fall if pinned, as at a cantilever or a splice, were left rigid: {some(kept)}."
        model.note("assumed", "pins_left_rigid", message, kept)


def _asked(model: Model, settings: Settings) -> dict[str, str]:
    """What the settings ask of each member; a later line overrides an earlier one. A frame stands for its beams."""
    asked: dict[str, str] = {}
    for pattern, fixity in settings.import_.fixity.items():
        if frames := [frame for frame in model.frames.values() if matches(pattern, frame.name)]:
            names = [name for frame in frames for name in frame.members if model.members[name].role == "beam"]
        else:
            names = [member.name for member in model.members.values() if _fits(pattern, member)]
        if not names and pattern not in ("beam", "column", "brace"):
            known = {*model.frames, *(word for m in model.members.values() for word in (m.role, m.layer, m.section))}
            raise settings.error(
                f"import.fixity.{pattern}", "it fits no member", nearest(pattern, sorted(known - {""}))
            )
        asked |= dict.fromkeys(names, fixity)
    return asked


def _safe_to_pin(layout: Layout, rows: list[int]) -> list[int]:
    """Those of the members whose two ends stand without them."""
    chosen = set(rows)
    solid = [joints for row, joints in enumerate(layout.member_joints) if row not in chosen]
    solid += [
        joints.tolist() for area, joints in zip(layout.areas, layout.area_joints, strict=True) if area.role == "wall"
    ]
    parts = linked(len(layout.names), solid)
    standing = set(parts[layout.supported].tolist())
    safe: list[int] = []
    while found := [row for row in sorted(chosen) if standing.issuperset(parts[layout.ends[row]].tolist())]:
        safe += found
        chosen.difference_update(found)
        standing.update(part for row in found for part in parts[layout.member_joints[row]].tolist())
    return safe


def _keep_cantilevers(layout: Layout, pinned: dict[int, list[bool]]) -> None:
    """A beam stays continuous with a rigid one that carries on in its line, off a girder's span."""
    meeting = defaultdict(list)
    for row, ends in enumerate(layout.ends.tolist()):
        for side, joint in enumerate(ends):
            meeting[joint].append((row, side))
    direction = (layout.stops - layout.starts) / layout.lengths[:, None]
    for ends in meeting.values():
        if all(layout.members[row].role == "beam" for row, _ in ends):
            rigid = [row for row, side in ends if not pinned.get(row, [False, False])[side]]
            for row, side in ends:
                if row in pinned and any(abs(direction[row] @ direction[other]) > 0.99 for other in rigid):
                    pinned[row][side] = False
