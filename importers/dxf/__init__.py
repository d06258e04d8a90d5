"""Read a DXF drawing: a model in three dimensions, or plans that the settings stack into stories."""

from pathlib import Path

from bridge.model import InputError, Model, Source, Story
from bridge.model.errors import some
from bridge.model.units import unit_size
from bridge.settings import Settings
from bridge.topology import connect
from importers.dxf.drawing import BODIES, Drawing, Stroke, load
from importers.dxf.layers import STRUCTURE, has_skins, is_spatial, layer_map, own_name, role_in_name
from importers.dxf.maker import Maker
from importers.dxf.plan import Plan, picked, story_levels
from importers.dxf.spatial import read_spatial, span_other_decks
from importers.dxf.units import IMPERIAL, judge_unit

_INIT = "`feabridge init` proposes settings for this drawing, to pass with --settings."


def read(path: Path, settings: Settings) -> Model:
    options, model = settings.import_, Model()
    drawing, sheets = _load(path, settings, model)
    spatial = is_spatial(drawing)
    if not any(stroke.kind != "text" for stroke in drawing.strokes):
        kinds = sorted({kind for counts in drawing.unread.values() for kind in counts})
        cause = "its model space holds no lines, outlines or faces" + (f", only {some(kinds)}" if kinds else "")
        raise InputError(cause, cure="Export centre lines or a plan, with references bound; or export IFC.")
    if not spatial and not options.stories:
        raise InputError(
            "it is flat: a plan needs its story heights, and a floor in space needs its columns",
            cure=f"Give [[import.stories]] for a plan, or import.add_files for the rest of a model. {_INIT}",
        )
    layers, guessed = layer_map(drawing, spatial, settings)
    unit = judge_unit(drawing, {name: layer.role for name, layer in layers.items()}, options.scale)
    name = options.length_unit or unit.name
    if not options.length_unit and not drawing.note:
        message = f"Lengths were taken in {name}: {unit.reason}. import.length_unit changes that."
        model.note("assumed" if unit.declared in (None, name) else "suspect", "length_unit_assumed", message)
    size = unit_size(name, "length")
    imperial = any(abs(size - unit_size(own, "length")) < 1e-9 for own in IMPERIAL)
    model.source = Source("DXF", drawing.version, [str(path)], "US" if imperial else "SI")
    size *= options.scale
    drawing.scale(size)
    maker = Maker(model, settings, layers, drawing.note)
    _report_layers(maker, drawing, guessed, spatial)
    if spatial:
        read_spatial(drawing, maker)
        _name_levels(model, drawing, settings)
    else:
        _stack(maker, sheets, size)
    if not model.members and not model.areas:
        cause = f"none of its layers is known to hold beams, columns, walls or slabs ({some(layers, 8)})"
        raise InputError(cause, cure=f"Name them under [import.layers]. {_INIT}")
    maker.report()
    connect(model, settings, centre_lines=spatial, exact=drawing.intact)
    span_other_decks(maker)
    return model


def _load(path: Path, settings: Settings, model: Model) -> tuple[Drawing, dict[str | None, list[Stroke]]]:
    """All the files as one drawing, and the strokes of each story's file; None stands for the main ones."""
    options = settings.import_
    drawing = load(path, model.findings)
    sheets: dict[str | None, list[Stroke]] = {None: list(drawing.strokes)}
    for name in dict.fromkeys([*options.add_files, *(entry.file for entry in options.stories if entry.file)]):
        other = load(path.parent / name, model.findings)
        sheets[name] = other.strokes
        drawing.strokes += other.strokes
        drawing.intact = False
        for layer, counts in other.unread.items():
            drawing.unread[layer].update(counts)
        if name in options.add_files:
            sheets[None] += other.strokes
    return drawing, sheets


def _report_layers(maker: Maker, drawing: Drawing, guessed: list[str], spatial: bool) -> None:
    shapes = drawing.layers_with_shapes() | set(filter(drawing.has_bodies, drawing.unread))
    skinned = spatial and has_skins(drawing)
    for name in guessed:
        role = maker.roles[name]
        if role not in ("ignore", "label") and name not in maker.notes:
            message = "What layers hold was judged from their names and shapes: {}. [import.layers] changes that."
            maker.note("assumed", "layers_guessed", message, f"{own_name(name)} ({role})")
        elif role in ("ignore", "label") and name in shapes and skinned:
            maker.note("assumed", "skins", "The faces on {} were read only for the sizes of the centre lines.", name)
        elif role in ("ignore", "label") and name in shapes:
            message = "Layers not taken as structure: {}. If any is, name it under [import.layers]."
            maker.note("omitted", "layers_not_read", message, name)
    for name, counts in drawing.unread.items():
        for kind, count in counts.items():
            if kind == "XREF" or maker.roles[name] in STRUCTURE:
                lost = kind in BODIES or (kind == "XREF" and role_in_name(name) in STRUCTURE)
                message = "Entities that cannot be read: {}. Bind references, and draw solids as lines or faces."
                maker.note(
                    "omitted", "bodies_not_read" if lost else "entities_not_read", message, f"{count} {kind} on {name}"
                )


def _name_levels(model: Model, drawing: Drawing, settings: Settings) -> None:
    if settings.import_.stories and model.nodes:
        base = min(node.z for node in model.nodes.values())
        model.base = Story("Base", base)
        model.stories = [
            Story(s.name, base + s.elevation) for own in story_levels(settings.import_.stories) for s in own
        ]
    elif drawing.note and drawing.note.levels:
        model.base, *model.stories = drawing.note.levels


def _stack(maker: Maker, sheets: dict[str | None, list[Stroke]], unit: float) -> None:
    model, entries = maker.model, maker.options.stories
    for number, (entry, stories) in enumerate(zip(entries, story_levels(entries), strict=True), 1):
        plan = Plan(maker, picked(sheets[entry.file], entry, unit))
        if plan.empty and (entry.window or entry.layers or entry.file):
            cure = "Check its window, layers and file; a window is in the drawing's own coordinates."
            raise maker.settings.error(f"import.stories[{number}]", "its plan holds no structure", cure)
        model.grids = model.grids or plan.grids
        for story in stories:
            if any(story.name == other.name for other in model.levels()):
                raise maker.settings.error(f"import.stories[{number}]", f"'{story.name}' names two stories")
            plan.build(story, model.levels()[-1].elevation)
            model.stories.append(story)
