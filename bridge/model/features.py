"""What a model uses, so that a writer cannot drop any of it unreported.

A writer names the features that it deals with, by writing them or by a finding of its own.
`unwritten` reports the rest. A field added to the model gets a row here.
"""

from collections.abc import Callable, Collection, Iterator

from bridge.model.building import Model
from bridge.model.errors import some
from bridge.model.findings import Finding
from bridge.model.loading import AreaLoad, LineLoad, Load, PointLoad, SelfWeight, StoryLoad
from bridge.model.objects import DOFS, ZERO, Area, Design, Member
from bridge.model.properties import AreaModifiers, Modifiers

Users = Callable[[Model], Collection[str]]


def _members(test: Callable[[Member], object]) -> Users:
    return lambda model: [member.name for member in model.members.values() if test(member)]


def _areas(test: Callable[[Area], object]) -> Users:
    return lambda model: [area.name for area in model.areas.values() if test(area)]


def _loads(test: Callable[[Load], object]) -> Users:
    return lambda model: [case.name for case in model.load_cases.values() if any(map(test, case.loads))]


def _whole(test: Callable[[Model], object]) -> Users:
    return lambda model: ["the whole model"] if test(model) else []


FEATURES: dict[str, tuple[str, Users]] = {
    "stories": ("stories", lambda m: [story.name for story in m.stories]),
    "grids": ("grid lines", lambda m: [grid.name for grid in m.grids]),
    "frames": ("named frames", lambda m: m.frames),
    "releases": ("end releases", _members(lambda m: m.release_i or m.release_j)),
    "partial_fixity": ("end springs", _members(lambda m: m.spring_i or m.spring_j)),
    "offsets": ("joint offsets", _members(lambda m: m.offset_i != ZERO or m.offset_j != ZERO)),
    "faces": ("end lengths to joint faces", _members(lambda m: m.face_i or m.face_j)),
    "rigid_zones": ("rigid end zones", _members(lambda m: m.rigid_factor and (m.face_i or m.face_j))),
    "modifiers": ("member modifiers", _members(lambda m: m.modifiers != Modifiers())),
    "trusses": ("truss behaviour", _members(lambda m: m.truss)),
    "one_way_members": ("tension- or compression-only behaviour", _members(lambda m: m.only)),
    "tapers": ("tapers", _members(lambda m: m.section_end)),
    "design": ("steel design values", _members(lambda m: m.design != Design())),
    "product_of_inertia": ("principal axes of angles", lambda m: [n for n, s in m.sections.items() if s.i23]),
    "areas": ("slabs and walls", lambda m: m.areas),
    "openings": ("openings", _areas(lambda a: a.openings)),
    "one_way_areas": ("one-way spans", _areas(lambda a: a.one_way)),
    "area_modifiers": ("area modifiers", _areas(lambda a: a.modifiers != AreaModifiers())),
    "subgrade": ("area springs", _areas(lambda a: a.subgrade)),
    "piers": ("pier labels", _areas(lambda a: a.pier)),
    "pier_members": ("pier labels of members", _members(lambda m: m.pier)),
    "springs": ("support springs", lambda m: [name for name, s in m.supports.items() if s.springs]),
    "line_supports": ("line supports", lambda m: [f"{s.start}-{s.end}" for s in m.line_supports]),
    "diaphragms": ("diaphragms", lambda m: m.diaphragms),
    "ties": ("joint constraints", lambda m: m.ties),
    "node_masses": ("added joint masses", lambda m: [name for name, node in m.nodes.items() if node.mass]),
    "member_masses": ("added member masses", _members(lambda m: m.added_mass)),
    "area_masses": ("added area masses", _areas(lambda a: a.added_mass)),
    "mass_source": ("the mass source", _whole(lambda m: m.mass_source != type(m.mass_source)())),
    "loads": ("load cases", lambda m: m.load_cases),
    "area_loads": ("area loads", _loads(lambda load: isinstance(load, AreaLoad))),
    "story_loads": ("story loads", _loads(lambda load: isinstance(load, StoryLoad))),
    "span_moments": (
        "moments along members",
        _loads(lambda load: isinstance(load, PointLoad | LineLoad) and load.moment),
    ),
    "partial_self_weight": (
        "self-weight that is sideways or on chosen objects",
        _loads(
            lambda load: (
                isinstance(load, SelfWeight)
                and (any(load.factor[:2]) or load.members is not None or load.areas is not None)
            )
        ),
    ),
    "included_cases": (
        "cases built from others",
        lambda m: [n for n, c in m.load_cases.items() if c.includes],
    ),
    "spectrum_cases": ("response spectrum cases", lambda m: m.spectrum_cases),
    "combinations": ("combinations", lambda m: m.combinations),
    "p_delta": ("P-delta", _whole(lambda m: m.assumptions.p_delta)),
    "no_shear_deformation": (
        "the choice of no shear deformation",
        _whole(lambda m: not m.assumptions.shear_deformation),
    ),
    "clear_length_weight": (
        "beam weight taken between faces",
        lambda m: _members(lambda b: m.assumptions.clear_length_weight and (b.face_i or b.face_j))(m),
    ),
    "active_dofs": (
        "the choice of active freedoms",
        _whole(lambda m: set(m.assumptions.active_dofs) != set(DOFS)),
    ),
}


def unwritten(model: Model, handled: Collection[str], target: str) -> Iterator[Finding]:
    """A finding for each feature that the model uses and the writer of `target` does not deal with."""
    if unknown := set(handled) - set(FEATURES):
        raise KeyError(f"not features: {sorted(unknown)}")
    for feature, (words, users) in FEATURES.items():
        if feature not in handled and (names := tuple(users(model))):
            yield Finding(
                "omitted",
                f"{feature}_not_written",
                f"Not in the {target} file: {words} ({some(names)}).",
                names,
            )
