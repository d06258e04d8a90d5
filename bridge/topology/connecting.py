"""The one connecting step: loose objects from any drawing become a model that stands."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from bridge.model import Area, InputError, Member, Model, Story
from bridge.model.errors import some
from bridge.model.geometry import Array, area_points, member_length, polygon_normal
from bridge.model.validate import FARTHEST
from bridge.settings import Settings
from bridge.settings.values import matches
from bridge.topology import columns, framing, grounding
from bridge.topology.diaphragms import form_diaphragms
from bridge.topology.fixity import name_frames, set_fixity
from bridge.topology.gathering import gathered
from bridge.topology.layout import TOUCH, Layout
from bridge.topology.levels import bring_to_levels
from bridge.topology.nearby import by_label, norm, within
from bridge.topology.sketch import FIRM, SHARE_OF_LENGTH, TOLERANCE, Sketch
from bridge.topology.slabs import fit_slabs
from bridge.topology.stories import set_stories
from bridge.topology.walls import join_walls, upright_plates


def connect(
    model: Model,
    settings: Settings,
    footings: Sequence[ArrayLike] = (),
    *,
    centre_lines: bool = False,
    exact: bool = False,
) -> None:
    """Join a model of loose members and areas, in place, and give it stories, diaphragms, supports and fixity.

    The model has no loads. Its stories are hints, its supports mark places, and its joints are all renamed.
    `footings` holds the vertices of each footing. With `centre_lines` the objects were drawn as analysis lines,
    not as bodies, so what is already joined stays where it is. With `exact` they come unchanged from an analysis
    model, whose gaps, twin members, ground slabs and fixity are all meant, unless the settings give a tolerance.
    """
    options = settings.import_
    named = model.levels() if model.stories else []
    exact = exact and not options.tolerance
    tolerance = options.tolerance or (TOUCH if exact else TOLERANCE)
    _leave_out(model, settings)
    spare = model.copy() if centre_lines and tolerance > TOUCH else None
    lost = _join(model, Sketch(model, tolerance, not centre_lines, exact), named, options.supports, footings)
    if spare and lost > grounding.SLIGHT:
        message = (
            "Parts floated while the lines were taken as analysis lines, so they were joined where their bodies touch."
        )
        spare.note("assumed", "joined_by_size", message)
        if _join(spare, Sketch(spare, tolerance, True), named, options.supports, footings) < lost / 2:
            for field in model.__struct_fields__:
                setattr(model, field, getattr(spare, field))
    _tidy(model)
    set_stories(model, named)
    layout = Layout(model)
    form_diaphragms(layout, options.diaphragms)
    name_frames(model, settings)
    set_fixity(layout, settings, exact)


def _join(model: Model, sketch: Sketch, named: list[Story], supports: str, footings: Sequence[ArrayLike]) -> float:
    """Join and support the objects. Gives the share of the weight that floats, and was left out."""
    marks = [(np.array(model.nodes[name].xyz), support) for name, support in model.supports.items()]
    pierced = np.zeros((0, 3)) if sketch.exact else _heal(sketch, named)
    sketch.finish(np.vstack([framing.join_crossings(sketch), pierced]))
    grounding.place_supports(model, supports, marks, footings)
    if not sketch.exact:
        grounding.remove_ground_slabs(model)
    return grounding.remove_floating(model)


def _heal(sketch: Sketch, named: list[Story]) -> Array:
    """Move everything into place. Gives the points at which columns pass through slabs."""
    sketch.rough = sketch.solid or _meet(sketch)
    if sketch.rough:
        bring_to_levels(sketch, [story.elevation for story in named])
        columns.align_columns(sketch)
        join_walls(sketch)
    _join_members(sketch)
    framing.remove_duplicates(sketch)
    _remove_duplicate_plates(sketch)
    pierced = fit_slabs(sketch)
    loose = np.flatnonzero(sketch.dangling())
    framing.bring_to_plates(sketch, sketch.plates, np.setdiff1d(loose, sketch.ends[sketch.plumb & sketch.solid]))
    sketch.add(np.unique(np.delete(pierced, within(sketch.xyz, pierced, TOUCH)[1], axis=0), axis=0))
    columns.cut_at_floors(sketch)
    return pierced


def _leave_out(model: Model, settings: Settings) -> None:
    """Drop what the settings ignore, and what has no size."""
    if not all(abs(value) < FARTHEST for node in model.nodes.values() for value in node.xyz):
        raise InputError(f"a coordinate is not a number, or is more than {FARTHEST:g} m from the origin")
    ignored = []
    objects: list[Member | Area] = [*model.members.values(), *model.areas.values()]
    for item in objects:
        if any(matches(pattern, item.name, item.layer, item.section or "") for pattern in settings.import_.ignore):
            ignored.append((model.members if isinstance(item, Member) else model.areas).pop(item.name).name)
    empty = [m.name for m in model.members.values() if member_length(model, m) < 2 * TOUCH]
    for name in empty:
        del model.members[name]
    for name, area in list(model.areas.items()):
        if len(area.nodes) < 3 or norm(polygon_normal(area_points(model, area))) < 10 * TOUCH**2:
            empty.append(model.areas.pop(name).name)
    for code, names, why in (("ignored", ignored, "import.ignore lists"), ("no_size", empty, "have no size")):
        if names:
            model.note("omitted", code, f"Objects that {why} were left out: {some(names)}.", names)
    if not model.members and not model.areas:
        raise InputError("it holds no beam, column, brace, wall or slab")


def _meet(sketch: Sketch) -> bool:
    """Bring near ends and corners together. False for a drawing in which there are none."""
    rings = [*sketch.xyz[sketch.ends], *(plate.outline for plate in sketch.plates)]
    owners = np.repeat(np.arange(len(rings)), [len(ring) for ring in rings])
    spans = np.array([norm(np.ptp(plate.outline, axis=0)) for plate in sketch.plates])
    reach = np.concatenate([sketch.slack, np.minimum(SHARE_OF_LENGTH * spans, sketch.tolerance)])[owners]
    points = np.vstack(rings)
    places = gathered(points, reach, owners, np.zeros_like(owners))
    sketch.move("ends_merged", np.arange(len(sketch.xyz)), places[: len(sketch.xyz)])
    for plate, rows in zip(sketch.plates, by_label(owners)[len(sketch.members) :], strict=True):
        sketch.reshape("ends_merged", plate, places[rows])
    return bool(norm(places - points).max() > TOUCH)


def _join_members(sketch: Sketch) -> None:
    if not sketch.members:
        return
    sketch.plan_rank[sketch.ends[sketch.plumb]] = FIRM
    sketch.weld("ends_merged", *within(sketch.xyz, sketch.xyz, TOUCH))
    if sketch.rough:
        columns.cut_at_columns(sketch)
    columns.bring_to_columns(sketch)
    framing.bring_to_plates(sketch, upright_plates(sketch), np.flatnonzero(sketch.plan_rank < FIRM))
    framing.bring_to_members(sketch)


def _remove_duplicate_plates(sketch: Sketch) -> None:
    """Areas of one section that were drawn twice. A topping or a lining, drawn beside its twin, is real."""
    seen: dict[object, str] = {}
    for plate in sketch.plates:
        corners = area_points(sketch.model, plate.area) if sketch.solid else plate.outline
        seen.setdefault((plate.area.section, frozenset(map(tuple, corners.round(3).tolist()))), plate.area.name)
    kept = set(seen.values())
    twice = [plate.area.name for plate in sketch.plates if plate.area.name not in kept]
    sketch.note("duplicates_removed", "Areas drawn on top of others were left out", twice)
    sketch.plates = [plate for plate in sketch.plates if plate.area.name in kept]


def _tidy(model: Model) -> None:
    """Drop the joints, sections and materials that nothing uses."""
    layout = Layout(model)
    model.nodes = {name: model.nodes[name] for name, uses in zip(layout.names, layout.uses, strict=True) if uses}
    model.supports = {name: support for name, support in model.supports.items() if name in model.nodes}
    if not model.supports:
        raise InputError("nothing in it reaches a support")
    sections = {name for member in layout.members for name in (member.section, member.section_end)}
    model.sections = {name: section for name, section in model.sections.items() if name in sections}
    plates = {area.section for area in layout.areas}
    model.area_sections = {name: section for name, section in model.area_sections.items() if name in plates}
    materials = {member.material for member in layout.members} | {s.material for s in model.area_sections.values()}
    model.materials = {name: material for name, material in model.materials.items() if name in materials}
