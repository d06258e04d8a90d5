"""Supports for a model that was drawn without any, and what to do with parts that reach none."""

from collections.abc import Sequence

import numpy as np
import shapely
from numpy.typing import ArrayLike

from bridge.model import DOFS, Dof, InputError, Model, Support
from bridge.model.errors import some
from bridge.model.geometry import Array, Index, Mask, polygon_normal
from bridge.model.units import show
from bridge.topology.layout import TOUCH, Layout
from bridge.topology.nearby import best_of_each, norm, within
from bridge.topology.stories import LOWEST_STORY

# A pinned base still keeps its column from spinning, as its anchors do.
HELD: dict[str, tuple[Dof, ...]] = {"fixed": DOFS, "pinned": ("ux", "uy", "uz", "rz")}
ON_FOOTING = 0.5  # a foot this far above a footing stands on it, through a plate, grout or a pedestal
MARKED = 0.3  # a support mark this near a joint is meant for it
STEPPED_GROUND = 6.0  # a free foot up to this far above the lowest, with nothing below it, stands on higher ground
SLIGHT = 0.005  # the share of the weight whose loss does not make the results incomplete


def place_supports(model: Model, kind: str, marks: list[tuple[Array, Support]], footings: Sequence[ArrayLike]) -> None:
    layout = Layout(model)
    model.supports = {}
    if marks:
        _at_marks(layout, marks, HELD[kind])
        how = "where the drawing marks them"
    else:
        joints = _standing(layout, footings)
        if len(footings) and _has_no_legs(layout):
            joints = np.flatnonzero(_on_footings(layout.xyz, footings))
        model.supports = {layout.names[joint]: Support(layout.names[joint], HELD[kind]) for joint in joints}
        how = "under the lowest columns and walls" + (" and on footings" if len(footings) else "")
    if not model.supports:
        raise InputError(
            "nothing in it can stand: it has no columns, walls or supports",
            cure="If they are in another file or layer, name it under [import] in the settings (docs/drawings.md).",
        )
    if not all(support.fixed or support.springs for _, support in marks) or not marks:
        message = (
            f"{len(model.supports)} supports were placed {how}, and taken as {kind}; import.supports changes that."
        )
        model.note("assumed", "supports_assumed", message, model.supports)
    if not marks and not len(footings) and _has_no_legs(layout):
        message = (
            "It has no column, wall or footing, so it was held at every one of its lowest joints, which a truss or "
            'a roof is not. Add what carries it, or give its bearings the role "support" under [import.layers].'
        )
        model.lose_structure("supports_unknown", message, model.supports)


def _has_no_legs(layout: Layout) -> bool:
    """Whether it is a lattice that is much wider than it is tall, with a chord at its lowest level."""
    if any(area.role == "wall" for area in layout.areas):
        return False
    low, high = np.sort(layout.xyz[layout.ends, 2], axis=1).T
    ground = low.min(initial=np.inf) + TOUCH
    flat = np.ptp(layout.xyz[:, 2]) < np.ptp(layout.xyz[:, :2], axis=0).max() / 4
    columns = any(member.role == "column" for member in layout.members)
    return bool(flat and not columns and (high < ground).any())


def _at_marks(layout: Layout, marks: list[tuple[Array, Support]], held: tuple[Dof, ...]) -> None:
    model, places = layout.model, np.array([place for place, _ in marks])
    joint, mark = within(layout.xyz, places, MARKED)
    gaps = norm(layout.xyz[joint] - places[mark])
    for row in best_of_each(mark, gaps):
        given, name = marks[mark[row]][1], layout.names[joint[row]]
        model.supports[name] = Support(name, given.fixed or (() if given.springs else held), given.springs)
    if missed := [marks[row][1].node for row in np.setdiff1d(np.arange(len(marks)), mark)]:
        model.lose_structure("support_off_structure", f"Support marks that are at no joint: {some(missed)}.", missed)


def _standing(layout: Layout, footings: Sequence[ArrayLike]) -> Index:
    """The feet of columns, braces and walls that rest on the ground."""
    z = layout.xyz[:, 2]
    feet, carried, upright, framed = np.zeros((4, len(z)), dtype=bool)
    for number, joints in enumerate(layout.object_joints):
        rows = np.asarray(joints)
        low = z[rows] < z[rows].min() + TOUCH
        is_member = number < len(layout.members)
        role = layout.members[number].role if is_member else layout.areas[number - len(layout.members)].role
        if low.all() or (role in ("beam", "slab") and z[rows].min() > z.min() + TOUCH):
            framed[rows] = True
        else:
            feet[rows[low]], carried[rows[~low]] = True, True
            upright[rows[low]] |= role != "brace"
    feet &= ~carried
    if not feet.any():
        return np.flatnonzero(feet)
    on_footing = feet & _on_footings(layout.xyz, footings)
    lowest = z[feet & upright].min() if (feet & upright).any() else z[feet].min()
    low = feet & (
        z <= lowest + np.where(upright, np.where(framed, ON_FOOTING, LOWEST_STORY), ON_FOOTING * ~framed) + TOUCH
    )
    higher = np.flatnonzero(feet & upright & ~framed & ~low & ~on_footing & (z <= lowest + STEPPED_GROUND))
    higher = higher[~_over_something(layout, higher)]
    if len(higher):
        names, model = [layout.names[joint] for joint in higher], layout.model
        rise = float(z[higher].max() - lowest)
        message = (
            f"Feet up to {show(rise, 'length', model.source.units or 'SI')} above the lowest have nothing below them, "
            f"and were taken to stand on higher ground: joints {some(names)}."
        )
        model.note("suspect", "supports_on_higher_ground", message, names, distance=rise)
    return np.union1d(np.flatnonzero(low | on_footing), higher)


def _on_footings(points: Array, footings: Sequence[ArrayLike]) -> Mask:
    standing = np.zeros(len(points), dtype=bool)
    solids = [np.asarray(footing, dtype=float).reshape(-1, 3) for footing in footings]
    if solids := [solid for solid in solids if len(solid)]:
        tree = shapely.STRtree([shapely.multipoints(solid[:, :2]).convex_hull for solid in solids])
        point, footing = tree.query(shapely.points(points[:, :2]), "dwithin", MARKED)
        low, high = np.array([(solid[:, 2].min(), solid[:, 2].max()) for solid in solids])[footing].T
        standing[point[(points[point, 2] >= low - ON_FOOTING) & (points[point, 2] <= high + ON_FOOTING)]] = True
    return standing


def _over_something(layout: Layout, joints: Index) -> Mask:
    over = np.zeros(len(joints), dtype=bool)
    if len(joints):
        objects = [layout.xyz[rows] for rows in (*layout.ends, *layout.corners)]
        tree = shapely.STRtree([shapely.multipoints(points[:, :2]).convex_hull for points in objects])
        row, below = tree.query(shapely.points(layout.xyz[joints, :2]), "dwithin", MARKED)
        tops = np.array([points[:, 2].max() for points in objects])
        over[row[tops[below] < layout.xyz[joints[row], 2] + TOUCH]] = True
    return over


def remove_ground_slabs(model: Model) -> None:
    """Slabs at or below the lowest support rest on the ground, and load nothing."""
    ground = min(model.nodes[name].z for name in model.supports) + TOUCH
    if any(node.z > ground for node in model.nodes.values()):
        names = [a.name for a in model.areas.values() if all(model.nodes[joint].z < ground for joint in a.nodes)]
        if names:
            model.note(
                "omitted", "slabs_on_ground", f"Slabs that rest on the ground were left out: {some(names)}.", names
            )
        for name in names:
            del model.areas[name]


def remove_floating(model: Model) -> float:
    """Leave out what has no path to a support, since no model that holds it can be solved. Gives its share."""
    layout = Layout(model)
    members, areas = layout.unsupported()
    if not members and not areas:
        return 0.0
    weights = {
        ("member", m.name): model.sections[m.section].area * length * model.materials[m.material].unit_weight
        for m, length in zip(layout.members, layout.lengths, strict=True)
    }
    for area, corners in zip(layout.areas, layout.corners, strict=True):
        plate = model.area_sections.get(area.section or "")
        each = plate.thickness * model.materials[plate.material].unit_weight if plate else 0.0
        weights["area", area.name] = each * norm(polygon_normal(layout.xyz[corners]))
    lost = [*(weights["member", name] for name in members), *(weights["area", name] for name in areas)]
    share = sum(lost) / total if (total := sum(weights.values())) else 1.0
    names = members + areas
    weighed = all(lost)  # not so where a size or a material is missing, or is yet to come from the settings
    amount = f"{share:.1%} of the weight" if weighed else "of unknown weight"
    message = (
        f"{len(names)} members and areas, {amount}, have no path to a support and were left out: "
        f"{some(names)}. Join them in the drawing, raise import.tolerance, or list them in import.ignore."
    )
    if share > SLIGHT or not weighed:
        model.lose_structure("floating_parts", message, names)
    else:
        model.note("omitted", "floating_parts", message, names)
    for name in members:
        del model.members[name]
    for name in areas:
        del model.areas[name]
    return float(share)
