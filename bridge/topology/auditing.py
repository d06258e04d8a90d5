"""What looks wrong in a model, found without running it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise

import numpy as np
import shapely

from bridge.model import Finding, Model
from bridge.model.errors import some
from bridge.model.geometry import JOINED, polygon_normal
from bridge.model.units import show
from bridge.topology.layout import TOUCH, Layout
from bridge.topology.nearby import best_of_each, by_label, norm, points_near_lines, unit, within
from bridge.topology.planes import filled

NEAR_JOINTS = 0.025  # two joints this close were probably meant to be one
NEAR_FREE_END = 0.15  # and a free end this close to something was probably meant to reach it
USUAL_SPAN = (0.1, 60.0)
USUAL_STORY = (1.5, 30.0)
USUAL_THICKNESS = (0.0005, 5.0)
LARGEST_GYRATION = 5.0  # a section's radius of gyration, in metres
# By kind of material: the range of the elastic modulus in GPa, and of the unit weight in kN/m³.
USUAL_MATERIAL = {
    "steel": ((150, 230), (70, 90)),
    "cold_formed": ((150, 230), (70, 90)),
    "aluminium": ((55, 85), (24, 30)),
    "concrete": ((5, 70), (12, 40)),
    "masonry": ((0.3, 40), (4, 28)),
    "timber": ((2, 30), (2, 13)),
    "other": ((0.01, 1000), (0.1, 200)),
}


def audit(model: Model) -> list[Finding]:
    """Suspect findings: loose and unsupported parts, empty diaphragms, near misses, duplicates, odd sizes."""
    layout = Layout(model)
    checks = (_loose, _diaphragms, _near_joints, _free_ends, _duplicates, _overlaps, _sizes, _materials)
    return [finding for check in checks for finding in check(layout)]


def _suspect(code: str, message: str, names: Iterable[str], distance: float | None = None) -> Iterator[Finding]:
    """One finding for all the names, if there are any."""
    if listed := tuple(dict.fromkeys(names)):
        yield Finding("suspect", code, f"{message}: {some(listed)}.", listed, distance=distance)


def _gap(layout: Layout, gap: float) -> str:
    return show(gap, "small_length", layout.model.source.units or "SI")


def _tied(model: Model) -> set[str]:
    return {name for tie in model.ties.values() for name in (tie.control, *tie.nodes)}


def _loose(layout: Layout) -> Iterator[Finding]:
    model = layout.model
    held = _tied(model) | {name for diaphragm in model.diaphragms.values() for name in diaphragm.nodes}
    unused = (layout.names[joint] for joint in np.flatnonzero(layout.uses == 0))
    yield from _suspect("loose_joints", "Joints that belong to no member or area", (n for n in unused if n not in held))
    if not layout.supported:
        yield Finding("suspect", "no_supports", "The model has no supports.")
        return
    members, areas = layout.unsupported()
    yield from _suspect("no_path_to_support", "Members and areas with no path to a support", members + areas)


def _diaphragms(layout: Layout) -> Iterator[Finding]:
    model = layout.model
    if not model.diaphragms:
        return
    upright = layout.upright.copy()
    for tie in model.ties.values():
        joints = [layout.index[name] for name in (tie.control, *tie.nodes)]
        upright[joints] = upright[joints].any()
    rows = {area.name: row for row, area in enumerate(layout.areas)}
    empty = (
        name
        for name, diaphragm in model.diaphragms.items()
        if not any(upright[layout.index[joint]] for joint in diaphragm.nodes)
        and not any(upright[layout.area_joints[rows[area]]].any() for area in diaphragm.areas)
        and not any(rows[area] in layout.pierced for area in diaphragm.areas)
    )
    yield from _suspect("diaphragm_holds_nothing", "Diaphragms that hold no column, brace or wall", empty)


def _near_joints(layout: Layout) -> Iterator[Finding]:
    """Joints that nearly coincide, and joints that nearly lie on a span, with nothing between them."""
    used = np.flatnonzero((layout.uses > 0) & ~np.isin(layout.names, list(_tied(layout.model))))
    owners: dict[int, set[int]] = defaultdict(set)
    for number, joints in enumerate(layout.object_joints):
        for joint in joints:
            owners[joint].add(number)
    first, second = (used[side] for side in within(layout.xyz[used], layout.xyz[used], NEAR_JOINTS))
    pairs = [(a, b) for a, b in zip(first, second, strict=True) if a < b and owners[a].isdisjoint(owners[b])]
    gap = max((float(norm(layout.xyz[a] - layout.xyz[b])) for a, b in pairs), default=0.0)
    message = f"Joints within {_gap(layout, gap)} of each other that are not connected"
    yield from _suspect("near_miss", message, (layout.names[joint] for pair in pairs for joint in pair), gap)

    hits = points_near_lines(layout.xyz[used], layout.starts, layout.stops, NEAR_JOINTS)
    inside = np.minimum(hits.along, 1 - hits.along) * layout.lengths[hits.line] > NEAR_JOINTS
    misses = [
        (layout.names[joint], float(gap))
        for joint, line, gap in zip(used[hits.point[inside]], hits.line[inside], hits.gap[inside], strict=True)
        if all(owners[joint].isdisjoint(owners[other]) for other in layout.member_joints[line])
        or (line not in owners[joint] and gap <= JOINED and layout.uses[joint] == 1)
    ]
    gap = max((gap for _, gap in misses), default=0.0)
    message = f"Joints within {_gap(layout, gap)} of a member's span that are not connected to it"
    yield from _suspect("near_miss", message, (name for name, _ in misses), gap)


def _free_ends(layout: Layout) -> Iterator[Finding]:
    """Member ends that hold nothing, yet stop just short of another member or an area, or hang in the air."""
    free = layout.uses == 1
    free[layout.supported + [layout.index[name] for name in _tied(layout.model)]] = False
    member, side = np.nonzero(free[layout.ends])
    tips, roots = layout.xyz[layout.ends[member, side]], layout.xyz[layout.ends[member, 1 - side]]
    gaps = np.full(len(tips), np.inf)
    hits = points_near_lines(tips, layout.starts, layout.stops, NEAR_FREE_END)
    apart = np.array(
        [
            set(layout.member_joints[line]).isdisjoint(layout.member_joints[member[tip]])
            for tip, line in zip(hits.point, hits.line, strict=True)
        ],
        dtype=bool,
    )
    nearest = best_of_each(hits.point[apart], hits.gap[apart])
    gaps[hits.point[apart][nearest]] = hits.gap[apart][nearest]
    centres = np.array([plane.centre for plane in layout.planes])
    tip, area = within(tips, centres, [plane.radius + NEAR_FREE_END for plane in layout.planes])
    for rows in by_label(area):
        plane = layout.planes[area[rows[0]]]
        near = tip[rows][~plane.holds(roots[tip[rows]], TOUCH)]
        gaps[near] = np.minimum(gaps[near], norm(plane.nearest(tips[near]) - tips[near]))
    short = gaps <= NEAR_FREE_END
    gap = float(gaps[short].max(initial=0.0))
    message = f"Members with a free end that stops within {_gap(layout, gap)} of another object"
    yield from _suspect("near_miss", message, (layout.members[number].name for number in member[short]), gap)
    hanging = (layout.members[number] for number in member[~short & (tips[:, 2] < roots[:, 2])])
    names = (column.name for column in hanging if column.role == "column" and layout.supported)
    yield from _suspect("hanging_columns", "Columns whose foot rests on nothing", names)


def _duplicates(layout: Layout) -> Iterator[Finding]:
    """Members that share a stretch of line."""
    places = [tuple(place) for place in np.round(layout.xyz / TOUCH).tolist()]
    stops = [[(0.0, i), (1.0, j)] for i, j in layout.ends.tolist()]
    for joint, line, along, _ in zip(*layout.on_spans, strict=True):
        stops[line].append((along, joint))
    stretches: dict[frozenset[object], list[str]] = defaultdict(list)
    for member, own in zip(layout.members, stops, strict=True):
        for (_, a), (_, b) in pairwise(sorted(own)):
            if places[a] != places[b]:
                stretches[frozenset((places[a], places[b], member.offset_i, member.offset_j))].append(member.name)
    twice = (name for names in stretches.values() if len(names) > 1 for name in names)
    yield from _suspect("duplicate_members", "Members that lie on top of each other", twice)


def _overlaps(layout: Layout) -> Iterator[Finding]:
    """Areas that cover the same place in one plane, whose weight and stiffness then count twice."""
    sheets: dict[tuple[float, ...], list[int]] = defaultdict(list)
    for row, (area, plane) in enumerate(zip(layout.areas, layout.planes, strict=True)):
        if area.section:
            normal = unit(polygon_normal(plane.corners))
            normal *= np.sign(normal[np.abs(normal).round(3).argmax()])
            sheets[*normal.round(2).tolist(), round(float(normal @ (plane.origin - layout.xyz[0])), 2)].append(row)
    twice: list[int] = []
    for rows in (rows for rows in sheets.values() if len(rows) > 1):
        flat, planes = layout.planes[rows[0]].local, [layout.planes[row] for row in rows]
        shapes = np.array([filled(flat(p.corners)[:, :2], [flat(hole)[:, :2] for hole in p.openings]) for p in planes])
        shapes = shapely.buffer(shapes, -NEAR_JOINTS / 2, join_style="mitre")
        first, second = shapely.STRtree(shapes).query(shapes, "intersects")
        twice += [rows[own] for own in first[first != second]]
    message = "Areas that overlap, so that their weight and stiffness count twice there"
    yield from _suspect("duplicate_areas", message, (layout.areas[row].name for row in sorted(twice)))


def _sizes(layout: Layout) -> Iterator[Finding]:
    model = layout.model
    system = model.source.units or "SI"
    heights = list(model.story_heights().values())
    for what, sizes, (least, most) in (("member", layout.lengths, USUAL_SPAN), ("story", heights, USUAL_STORY)):
        usual = float(np.median(sizes)) if len(sizes) > 1 else least
        if not least <= usual <= most:
            message = f"A typical {what} measures {show(usual, 'length', system)}; check the file's length unit."
            yield Finding("suspect", "implausible_units", message)
    sections = [model.sections[name] for name in dict.fromkeys(member.section for member in layout.members)]
    unknown = (section.name for section in sections if section.shape == "unknown")
    yield from _suspect("unknown_sections", "Sections with no properties, which [sections] must supply", unknown)
    plates = [model.area_sections[area.section] for area in layout.areas if area.section]
    odd = [s.name for s in sections if s.area and max(s.i33, s.i22) > s.area * LARGEST_GYRATION**2]
    odd += [s.name for s in plates if not USUAL_THICKNESS[0] <= s.thickness <= USUAL_THICKNESS[1]]
    yield from _suspect("implausible_sections", "Sections whose size suggests a wrong unit", odd)


def _materials(layout: Layout) -> Iterator[Finding]:
    model = layout.model
    system = model.source.units or "SI"
    used = [member.material for member in layout.members]
    used += [model.area_sections[area.section].material for area in layout.areas if area.section]
    for name in dict.fromkeys(used):
        material = model.materials[name]
        moduli, weights = USUAL_MATERIAL[material.kind]
        odd = []
        if not moduli[0] <= material.e / 1e9 <= moduli[1]:
            odd.append(f"a modulus of {show(material.e, 'stress', system)}")
        if not weights[0] <= material.unit_weight / 1e3 <= weights[1]:
            odd.append(f"a unit weight of {show(material.unit_weight, 'unit_weight', system)}")
        if odd:
            kind = "a building material" if material.kind == "other" else material.kind.replace("_", "-")
            message = f"Material {name} has {' and '.join(odd)}, which is unusual for {kind}."
            yield Finding("suspect", "implausible_material", message, (name,))
