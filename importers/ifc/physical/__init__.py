"""Physical elements: beams, columns, slabs and walls as they are drawn, made into a model that stands."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from bridge import topology
from bridge.model import InputError, Model
from bridge.model.geometry import Array
from importers.ifc.curves import UnknownShape
from importers.ifc.entities import Entity, reading
from importers.ifc.notes import lost
from importers.ifc.physical.areas import add_areas, report_stiffness
from importers.ifc.physical.kinds import Element, LeftOut, sort_elements
from importers.ifc.physical.loose import Loose
from importers.ifc.physical.members import Members
from importers.ifc.physical.site import bring_near, use_building_axes
from importers.ifc.physical.solids import mesh_of
from importers.ifc.reader import Reader

LONGEST_NAME = 24
_SETTINGS = (
    *("layers", "material", "beam", "column", "brace", "ignore", "tolerance", "supports", "diaphragms"),
    *("frames", "fixity"),
)


def read_physical(reader: Reader) -> Model:
    reader.report_unused("IFC solids", *_SETTINGS)
    model, footings = read_loose(reader)
    topology.connect(model, reader.settings, footings)
    report_stiffness(model)
    return model


def read_loose(reader: Reader) -> tuple[Model, list[Array]]:
    """The members and areas before they are joined, and the corners of each footing."""
    model = reader.model
    use_building_axes(reader)
    elements, left_out = sort_elements(reader)
    loose = Loose(reader)
    _add_elements(loose, elements)
    reader.notes.report(model)
    _report(model, left_out + loose.left_out)
    if not model.nodes:
        found = " ".join(finding.message for finding in model.findings if finding.kind == "omitted")
        raise InputError(
            f"it holds no analysis model, and no beam, column, slab or wall that can be read. {found}".strip(),
            cure="Export the structural elements, or say what each type is under [import.layers].",
        )
    if storeys := reader.space.storeys():
        model.base, *model.stories = storeys
    model.grids = reader.space.grids()
    bring_near(model, loose.footings)
    return model, loose.footings


def _add_elements(loose: Loose, elements: list[Element]) -> None:
    members, names = Members(loose, elements), _names([element.entity for element in elements])
    bodiless = []
    for element in elements:
        with _shape_of(loose, element.entity, name := names[element.entity]):
            solids = loose.solids(element.entity)
            if element.family == "support":
                loose.footings += [np.unique(mesh_of(solids).starts.round(6), axis=0)] if solids else []
            elif element.family != "member":
                add_areas(loose, element, name, solids)
            elif solids:
                members.add(element, name, solids)
            else:
                bodiless.append(element)
    for element in bodiless:
        with _shape_of(loose, element.entity, names[element.entity]):
            members.add(element, names[element.entity], [])


@contextmanager
def _shape_of(loose: Loose, entity: Entity, name: str) -> Iterator[None]:
    """A damaged shape refuses the file; a valid one that is not understood makes the model incomplete."""
    try:
        with reading(entity):
            yield
    except UnknownShape as shape:
        message = f"{{count}} structural elements were not read, each being {shape}: {{names}}."
        loose.notes.add(lost("shapes_not_read", message), name, entity)


def _names(entities: list[Entity]) -> dict[Entity, str]:
    """An element's name if that is short and its own; or its class and tag, which in Revit is its ID; or its number."""
    own = {entity: (entity.get("Name") or "").strip() for entity in entities}
    kinds = {e: e.type.removeprefix("Ifc").removeprefix("BuildingElement").removesuffix("StandardCase") for e in own}
    tagged = {entity: entity.get("Tag") and f"{kinds[entity]} {entity.Tag}" for entity in entities}
    uses = Counter([*own.values(), *tagged.values()])
    names = {}
    for entity in entities:
        usable = (
            name for name in (own[entity], tagged[entity]) if name and len(name) <= LONGEST_NAME and ":" not in name
        )
        numbered = f"{kinds[entity]} #{entity.number}"
        names[entity] = next((name for name in usable if uses[name] == 1), numbered + "'" * (numbered in uses))
    return names


def _report(model: Model, left_out: list[LeftOut]) -> None:
    for heavy, code, message in (
        (False, "non_structural_left_out", "These are not part of the frame and were left out: {}."),
        (
            True,
            "non_bearing_left_out",
            "These were left out, and so was their weight: {}. Add it under [gravity], or keep their types "
            "with [import.layers].",
        ),
    ):
        kinds: dict[str, list[Entity]] = defaultdict(list)
        for item in left_out:
            if item.heavy == heavy:
                kinds[item.what].append(item.entity)
        if kinds:
            counts = ", ".join(f"{what} ({len(own)})" for what, own in sorted(kinds.items(), key=lambda k: -len(k[1])))
            ids = [entity.global_id or repr(entity) for own in kinds.values() for entity in own]
            model.note("omitted", code, message.format(counts), ids)
