"""Hand checks beside the computer's answer: the portal method, and roof drift by virtual work."""

from collections.abc import Iterator

import numpy as np

from bridge.checks.evidence import Evidence
from bridge.checks.flexibility import member_flexibility
from bridge.checks.lateral.load_path import FrameShears
from bridge.checks.outcome import Row, cell
from bridge.model import Member, Model, Table
from bridge.model.geometry import Array, member_length
from bridge.results import Results
from bridge.results.blocks import to_blocks
from bridge.results.peaks import M2, M3, between
from bridge.results.tables import append_rows

MOST_RANKED = 30
_UNIT = "\0"  # stands for the unit case, under a name that no real case has
_GAUSS = ((0.5 - 0.15**0.5, 5 / 18), (0.5, 8 / 18), (0.5 + 0.15**0.5, 5 / 18))


def portal_shares(positions: Array) -> Array:
    """Each bay takes an equal part of the shear, half to each of its columns."""
    shares = np.full(len(positions), 1.0 / (len(positions) - 1))
    shares[[positions.argmin(), positions.argmax()]] /= 2
    return shares


def portal_method(found: FrameShears, cases: dict[str, str]) -> Table:
    columns = [("case", ""), ("frame", ""), ("story", ""), ("column", "")]
    columns += [("portal shear", "force"), ("computed shear", "force")]
    columns += [("portal moment", "moment"), ("computed moment", "moment")]
    rows = [row for axis, case in cases.items() for row in _portal_rows(found, axis, case)]
    note = "Hinges at mid-height, or at a pinned base. The computed moment is the greater resultant end moment."
    return Table("Portal method", columns, rows, note)


def _portal_rows(found: FrameShears, axis: str, case: str) -> Iterator[Row]:
    model, crossing = found.model, found.shears.crossings["member_forces"]
    values = found.evidence.values("member_forces", case)
    if values is None:
        return
    keys = found.evidence.table("member_forces").keys
    moments = (
        keys.assign(m=np.hypot(values[:, M2], values[:, M3])).groupby("member", observed=True)["m"].max().to_dict()
    )
    forces, heights = found.shears.parts("member_forces", case)[:, :2], model.story_heights()
    for frame, cosines in zip(found.frames, found.cosines, strict=True):
        if frame.system != "moment frame" or abs(cosines["XY".index(axis)]) < 0.7:
            continue
        by_story: dict[str, list[int]] = {}
        for k, name in enumerate(crossing.name):
            if name in frame.members:
                by_story.setdefault(crossing.story[k], []).append(k)
        for story, parts in by_story.items():
            members = [model.members[crossing.name[k]] for k in parts]
            shears = forces[parts] @ frame.direction
            if len(parts) < 2 or not np.isfinite(shears).all():
                continue
            portal = shears.sum() * portal_shares(
                np.array([model.nodes[m.i].xyz[:2] for m in members]) @ frame.direction
            )
            for member, by_hand, shear in zip(members, portal, shears, strict=True):
                arm = heights[story] * (1.0 if story == found.stories[0] and _pinned_base(model, member) else 0.5)
                numbers = (by_hand, shear, abs(by_hand) * arm, moments.get(member.name, np.nan))
                yield [case, frame.name, story, member.name, *map(cell, numbers)]


def _pinned_base(model: Model, column: Member) -> bool:
    supports = [model.supports[end] for end in (column.i, column.j) if end in model.supports]
    return any(not {"rx", "ry"} & {*support.fixed, *support.springs} for support in supports)


def virtual_work(evidence: Evidence, case: str, unit: Results, unit_case: str) -> dict[str, float]:
    """Each member's part, ∫ F f / stiffness dx, in the displacement at the unit load of `unit_case`."""
    assert evidence.model
    model = evidence.model
    real, virtual = evidence.table("member_forces").rows([case]), unit["member_forces"]
    virtual = virtual[virtual["case"] == unit_case].assign(case=_UNIT)
    keys, index, blocks = to_blocks("member_forces", append_rows(real, virtual))
    member, station = keys["member"].astype(str).to_numpy(), keys["station"].to_numpy()
    left = np.flatnonzero(
        (member[:-1] == member[1:]) & (np.diff(station) > 0) & np.isin(member[1:], list(model.members))
    )
    length = np.diff(station)[left]
    work = np.zeros((len(left), 6))
    for at, weight in _GAUSS:
        real_forces, unit_forces = (
            between(blocks[index[name, ""]][left], blocks[index[name, ""]][left + 1], length, np.full(len(left), at))
            for name in (case, _UNIT)
        )
        work += weight * length[:, None] * real_forces * unit_forces
    properties = {name: (member_flexibility(model, m), _flexible_span(model, m)) for name, m in model.members.items()}
    parts: dict[str, float] = {}
    for name, start, end, segment in zip(
        member[left], station[left], station[left + 1], np.nan_to_num(work), strict=True
    ):
        flexibility, (first, last) = properties[name]
        flexible = max(min(end, last) - max(start, first), 0.0) / (end - start)  # rigid zones neither bend nor shear
        parts[name] = parts.get(name, 0.0) + float(
            segment @ (flexibility * (1, flexible, flexible, 1, flexible, flexible))
        )
    return parts


def _flexible_span(model: Model, member: Member) -> tuple[float, float]:
    return member.rigid_factor * member.face_i, member_length(model, member) - member.rigid_factor * member.face_j


def ranked_work(model: Model, work: dict[str, dict[str, float]], sways: dict[str, float]) -> Table:
    """For each case: the sum by role, whatever is left of the computed sway, and the members that matter most."""
    rows: list[Row] = []
    for case, parts in work.items():
        total = sways.get(case) or sum(parts.values())
        groups = {f"all {role}s": 0.0 for role in ("column", "beam", "brace")}
        for name, part in parts.items():
            groups[f"all {model.members[name].role}s"] += part
        groups |= {"walls, slabs, springs and P-delta": total - sum(parts.values()), "roof drift": total}
        rows += [[case, name, "", part, part / total] for name, part in groups.items() if abs(part) > 1e-4 * abs(total)]
        for name in sorted(parts, key=lambda name: -round(parts[name] / total, 9))[:MOST_RANKED] if total else ():
            rows.append([case, name, model.members[name].section, parts[name], parts[name] / total])
    columns = [("case", ""), ("member", ""), ("section", ""), ("contribution", "small_length"), ("share", "")]
    return Table(
        "Roof drift by virtual work", columns, rows, "Stiffening the members at the top of the list helps most."
    )
