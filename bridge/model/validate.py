"""The last gate for any model: no dangling name, no zero length, no non-finite number, no circle."""

import graphlib
import math
from collections.abc import Collection, Iterable
from itertools import pairwise

import msgspec

from bridge.model.building import Model
from bridge.model.cases import parts
from bridge.model.errors import InputError, nearest
from bridge.model.geometry import area_points, member_length, polygon_normal
from bridge.model.loading import AreaLoad, LineLoad, Load, NodeLoad, PointLoad, StoryLoad
from bridge.model.record import plain

SHORTEST = 1e-6
FARTHEST = 1e9
DEEPEST_NESTING = 50
MOST_NESTED_TERMS = 1_000_000
_NAMED = (
    *("materials", "sections", "area_sections", "nodes", "members", "areas", "diaphragms", "ties", "frames"),
    *("load_cases", "spectra", "spectrum_cases", "combinations"),
)


def validate(model: Model) -> None:
    """Raise an InputError that names the first thing that is wrong."""
    try:
        _finite(model)
        _names(model)
        _properties(model)
        _structure(model)
        _loading(model)
        _nesting(model)
    except InputError as error:
        error.file = error.file or model.file
        raise


def _refer(place: str, what: str, names: Iterable[str | None], known: Collection[str]) -> None:
    for name in names:
        if name is not None and name not in known:
            raise InputError(f"{what} '{name}' is not defined", place=place, cure=nearest(name, known))


def _finite(model: Model) -> None:
    # JSON spells a non-finite number as null, so only the tables that hold one need the slow walk.
    for field in model.__struct_fields__:
        table = getattr(model, field)
        if b"null" in msgspec.json.encode(table, enc_hook=plain):
            _walk(msgspec.to_builtins(table, enc_hook=plain), field)


def _walk(value: object, place: str) -> None:
    if isinstance(value, float) and not math.isfinite(value):
        raise InputError(f"{value} is not a finite number", place=place)
    if isinstance(value, dict | list | tuple):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            _walk(item, f"{place}.{key}")


def _names(model: Model) -> None:
    for table in _NAMED:
        for key, item in getattr(model, table).items():
            if key != item.name:
                raise InputError(f"'{item.name}' is listed under the name '{key}'", place=table)
    for what, names in (
        ("story", [story.name for story in model.levels()]),
        ("case or combination", [*model.load_cases, *model.spectrum_cases, *model.combinations]),
    ):
        if len(set(names)) < len(names):
            twice = next(name for name in names if names.count(name) > 1)
            raise InputError(f"more than one {what} is named '{twice}'", cure="Rename one.")
    for below, above in pairwise(model.levels()):
        if above.elevation <= below.elevation:
            raise InputError(f"it is not above '{below.name}'", place=f"story {above.name}")


def _properties(model: Model) -> None:
    used = {member.material for member in model.members.values()}
    for name in {area.section for area in model.areas.values() if area.section in model.area_sections}:
        section = model.area_sections[name or ""]
        _refer(f"area section {name}", "material", [section.material], model.materials)
        if section.thickness <= 0:
            raise InputError("its thickness is not positive", place=f"area section {name}")
        used.add(section.material)
    for name, material in model.materials.items():
        if name in used and (material.e <= 0 or material.poisson <= -1 or material.shear_modulus <= 0):
            raise InputError("its elastic moduli are not positive", place=f"material {name}")
    for name, s in model.sections.items():
        if min(s.area, s.i33, s.i22, s.j, s.as2, s.as3) < 0:
            raise InputError("it has a negative property", place=f"section {name}")


def _structure(model: Model) -> None:
    nodes = model.nodes
    for node in nodes.values():
        if max(abs(node.x), abs(node.y), abs(node.z)) > FARTHEST:
            raise InputError(f"it is more than {FARTHEST:g} m from the origin", place=f"joint {node.name}")
    for m in model.members.values():
        place = f"member {m.name}"
        _refer(place, "joint", (m.i, m.j), nodes)
        _refer(place, "section", (m.section, m.section_end), model.sections)
        _refer(place, "material", (m.material,), model.materials)
        if m.i == m.j or member_length(model, m) < SHORTEST:
            raise InputError(f"it has no length: joints {m.i} and {m.j} coincide", place=place, cure="Delete it.")
    for area in model.areas.values():
        place = f"area {area.name}"
        _refer(place, "joint", area.nodes, nodes)
        _refer(place, "area section", (area.section,), model.area_sections)
        if len(area.nodes) < 3 or math.hypot(*polygon_normal(area_points(model, area))) < SHORTEST**2:
            raise InputError("its corners enclose nothing", place=place, cure="Delete or redraw it.")
    for key, support in model.supports.items():
        _refer("supports", "joint", (key,), nodes)
        if key != support.node:
            raise InputError(f"the support of joint '{support.node}' is listed under '{key}'", place="supports")
    for line in model.line_supports:
        _refer("line supports", "joint", (line.start, line.end), nodes)
    for diaphragm in model.diaphragms.values():
        place = f"diaphragm {diaphragm.name}"
        _refer(place, "joint", diaphragm.nodes, nodes)
        _refer(place, "area", diaphragm.areas, model.areas)
        _refer(place, "story", (diaphragm.story,), [story.name for story in model.levels()])
    for tie in model.ties.values():
        _refer(f"tie {tie.name}", "joint", (tie.control, *tie.nodes), nodes)
    for frame in model.frames.values():
        _refer(f"frame {frame.name}", "member", frame.members, model.members)
        _refer(f"frame {frame.name}", "area", frame.areas, model.areas)


def _loading(model: Model) -> None:
    for case in model.load_cases.values():
        place = f"load case {case.name}"
        _refer(place, "load case", case.includes, model.load_cases)
        for load in case.loads:
            _load(model, load, place)
    _refer("mass source", "load case", model.mass_source.cases, model.load_cases)
    _refer("P-delta", "load case", model.assumptions.p_delta, model.load_cases)
    for spectrum in model.spectra.values():
        periods = spectrum.periods
        if not periods or len(periods) != len(spectrum.values) or periods != sorted(periods):
            raise InputError("it needs rising periods, each with a value", place=f"spectrum {spectrum.name}")
    for name, spectrum_case in model.spectrum_cases.items():
        _refer(f"case {name}", "spectrum", (e.spectrum for e in spectrum_case.excitations), model.spectra)
    known = {*model.load_cases, *model.spectrum_cases, *model.combinations}
    for name, combination in model.combinations.items():
        _refer(f"combination {name}", "case", (term for term, _ in combination.terms), known)


def _load(model: Model, load: Load, place: str) -> None:
    if isinstance(load, NodeLoad):
        _refer(place, "joint", (load.node,), model.nodes)
    elif isinstance(load, PointLoad | LineLoad):
        _refer(place, "member", (load.member,), model.members)
        start, end = (load.at, load.at) if isinstance(load, PointLoad) else (load.start, load.end)
        if start or end is not None:
            length = member_length(model, model.members[load.member])
            slack = 1e-3 * length
            if not -slack <= start <= (length if end is None else end) <= length + slack:
                raise InputError(f"a load lies outside member {load.member}, which is {length:.4g} m long", place=place)
    elif isinstance(load, AreaLoad):
        _refer(place, "area", (load.area,), model.areas)
    elif isinstance(load, StoryLoad):
        _refer(place, "story", (load.story,), [story.name for story in model.levels()])
        _refer(place, "diaphragm", (load.diaphragm,), model.diaphragms)
    else:
        _refer(place, "member", load.members or (), model.members)
        _refer(place, "area", load.areas or (), model.areas)


def _nesting(model: Model) -> None:
    graph = {name: [part for part, _ in parts(model, name)] for name in (*model.load_cases, *model.combinations)}
    try:
        order = list(graphlib.TopologicalSorter(graph).static_order())
    except graphlib.CycleError as error:
        circle = error.args[1][::-1]
        raise InputError(
            f"it refers to itself: {' -> '.join(circle)}",
            place=f"combination {circle[0]}",
            cure="Break the circle.",
        ) from None
    depth: dict[str, int] = {}
    terms: dict[str, int] = {}
    for name in order:
        depth[name] = 1 + max((depth[part] for part in graph.get(name, ())), default=0)
        terms[name] = 1 + sum(terms[part] for part in graph.get(name, ()))
        if depth[name] > DEEPEST_NESTING or terms[name] > MOST_NESTED_TERMS:
            raise InputError(
                f"it nests deeper than {DEEPEST_NESTING} levels or holds over {MOST_NESTED_TERMS:,} terms",
                place=f"combination {name}",
            )
