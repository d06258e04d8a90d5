"""The [import] part of `feabridge init`: a unit and a layer map, proposed from the drawing itself."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping
from pathlib import Path

from bridge.files.names import toml_string
from bridge.model import Model, Source, Story
from bridge.model.units import unit_size
from bridge.settings import Settings
from bridge.settings.drawing import Layer, LayerRole
from bridge.settings.values import matches
from importers.dxf.drawing import Drawing, Stroke, load
from importers.dxf.layers import MEMBERS, STRUCTURE, guessed_roles, is_spatial, own_name, series_of
from importers.dxf.maker import Maker
from importers.dxf.plan import Plan
from importers.dxf.sizes import section_in, size_name, thickness_in_name
from importers.dxf.spatial import read_spatial
from importers.dxf.units import IMPERIAL, judge_unit

# Sizes to start from where the drawing gives none: by whether it is in US units, and whether it is of steel.
_SIZES = {
    (False, False): {"beam": "300x600 mm", "column": "450x450 mm", "brace": "300x300 mm"},
    (True, False): {"beam": "14x24 in", "column": "24x24 in", "brace": "12x12 in"},
    (False, True): {"beam": "IPE300", "column": "HEB240", "brace": "SHS100x5"},
    (True, True): {"beam": "W18X35", "column": "W12X65", "brace": "HSS6X6X3/8"},
}
_PLATES = {False: {"slab": "200 mm", "wall": "250 mm"}, True: {"slab": "8 in", "wall": "12 in"}}
_SCALE = re.compile(r"(?:SCAL[AE]|CHELLE|STAB|\bESC)\W*1\s*[:/]\s*([1-9]\d{1,2})\b", re.IGNORECASE)
_WORDS = {"ring": "outline"}


def settings_text(path: Path) -> str:
    drawing = load(path, [])
    spatial = is_spatial(drawing)
    roles = guessed_roles(drawing, spatial)
    unit = judge_unit(drawing, roles)
    imperial = unit.name in IMPERIAL
    trial = _trial(drawing, roles, spatial, unit.name)
    lines = ["[import]", _line(f'length_unit = "{unit.name}"', unit.reason), *_missing(trial, spatial, imperial)]
    scales = Counter(int(found[1]) for stroke in drawing.strokes if (found := _SCALE.search(stroke.text)))
    for scale, _ in scales.most_common(1):
        lines.append(_line(f"# scale = {scale}", "as a text says; only for a plan at paper size, in the paper's unit"))
    lines += [
        _line('# material = "C30/37"', 'or "4000 psi", "A992", "S355"; left out, it follows each shape'),
        _line('supports = "fixed"', 'or "pinned"'),
        _line('diaphragms = "rigid"', 'or "semi-rigid", "none"'),
        "",
        "[import.layers]  # beam, column, brace, member (by slope), wall, slab, deck, opening, grid, support, label",
        '# or ignore. To give a size: "name" = { role = "beam", section = "W18X35" }, or thickness = "200 mm".',
    ]
    for (name, role), strokes in _entries(drawing, roles, imperial).items():
        key = toml_string(name)
        lines.append(_line(f'{key} = "{role}"', _contents(name, role, strokes, imperial)))
    lines += [
        "",
        "# [import.fixity]  # by role, layer, section or frame; a later line overrides an earlier one",
        '# beam = "pinned"',
    ]
    if not spatial:
        height = "12 ft" if imperial else "3.2 m"
        lines += [
            "",
            "[[import.stories]]  # from the ground up; repeat the table for each height or plan",
            _line(f'height = "{height}"', "A GUESS: a plan does not say"),
            "count = 1",
            _line("# window = [0, 0, 100, 100]", "x1, y1, x2, y2, where the drawing holds more than this plan"),
            _line("# origin = [0, 0]", "the point of this plan that lies over the other plans' origins"),
        ]
    return "\n".join(lines) + "\n"


def _line(setting: str, comment: str) -> str:
    return f"{setting:<28} # {comment}"


def _entries(drawing: Drawing, roles: Mapping[str, str], imperial: bool) -> dict[tuple[str, str], list[Stroke]]:
    """The strokes of each line of the layer map, structure first. A numbered run of like layers shares one line."""
    layers = drawing.by_layer()
    entries: dict[tuple[str, str], list[Stroke]] = defaultdict(list)
    for name in sorted(roles, key=lambda own: (roles[own] not in STRUCTURE, roles[own] in ("ignore", "label"), own)):
        series = None if section_in(own_name(name), imperial) else series_of(name, roles)
        alike = series and all(role == roles[name] for own, role in roles.items() if matches(series, own))
        entries[series if series and alike else name, roles[name]] += layers[name]
    return entries


def _trial(drawing: Drawing, roles: Mapping[str, LayerRole], spatial: bool, unit: str) -> Model:
    """The loose objects that the proposal gives, from which we learn what the drawing does not say."""
    model = Model(source=Source(units="US" if unit in IMPERIAL else "SI"))
    maker = Maker(model, Settings(), {name: Layer(role=role) for name, role in roles.items()}, drawing.note)
    drawing.scale(unit_size(unit, "length"))
    if spatial:
        read_spatial(drawing, maker)
    else:
        Plan(maker, drawing.strokes).build(Story("Story1", 3.0), 0.0)
    maker.report()
    return model


def _missing(model: Model, spatial: bool, imperial: bool) -> list[str]:
    members, roles = model.members.values(), {area.role for area in model.areas.values()}
    unsized = {member.role for member in members if model.sections[member.section].shape == "unknown"}
    steel = any(model.sections[member.section].catalogue or member.role == "brace" for member in members)
    lines = [
        _line(f'{role} = "{size}"', f"A GUESS, for each {role} whose size the drawing does not give")
        for role, size in _SIZES[imperial, steel].items()
        if role in unsized
    ]
    guessed = " ".join(finding.message for finding in model.findings if finding.code == "thickness_guessed")
    fill = "slab" not in roles and any(member.role == "beam" for member in members)
    for role, size in _PLATES[imperial].items():
        if f"import.{role}" in guessed or (role == "slab" and fill and not spatial):
            lines.append(_line(f'{role} = "{size}"', f"A GUESS, for each {role} whose thickness it does not give"))
    if fill:
        off = "# " * spatial
        lines.append(_line(f"{off}fill_floors = true", "no slab is drawn: put one over all that the beams enclose"))
    if not spatial and "wall" not in roles and all(member.role != "column" for member in members):
        lines.append("# No column or wall was found. Name their layer below, or their file in add_files.")
    return lines + [f"# {finding.message}" for finding in model.findings if finding.code == "few_columns"]


def _contents(name: str, role: str, strokes: list[Stroke], imperial: bool) -> str:
    counts = Counter(_WORDS.get(stroke.kind, stroke.kind) for stroke in strokes)
    text = ", ".join(f"{count} {kind}{'s' * (count > 1)}" for kind, count in counts.most_common())
    if role in STRUCTURE and (section := section_in(own_name(name), imperial)):
        return f"{text}; the name gives {section.name}"
    if role in STRUCTURE and {"outline", "face"} & counts.keys() and role not in MEMBERS:
        thickness = thickness_in_name(own_name(name), imperial)
        return f"{text}; the name gives {size_name(imperial, thickness)}" if thickness else text
    return text
