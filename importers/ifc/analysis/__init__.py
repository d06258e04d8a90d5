"""The structural analysis view: joints, members, surfaces, supports and loads as their author idealised them."""

import re

from bridge.model import Model, Story
from bridge.topology.fixity import name_frames
from bridge.topology.stories import LOWEST_STORY, infer_stories
from importers.ifc.analysis.bearings import link_bearings
from importers.ifc.analysis.cases import read_cases
from importers.ifc.analysis.members import read_member, section_of
from importers.ifc.analysis.supports import read_supports, report_slip_and_failure
from importers.ifc.analysis.surfaces import read_surface
from importers.ifc.analysis.view import View
from importers.ifc.entities import Entity, reading
from importers.ifc.extras import converted, extras
from importers.ifc.notes import Note
from importers.ifc.placements import IDENTITY
from importers.ifc.reader import Reader
from importers.ifc.relations import parts_of, unique_names

NEAR_STOREY = 0.3  # how far a storey's elevation may be from the joints of its floor

_OTHER_MODELS = Note("omitted", "other_analysis_models", "Only the largest analysis model was read, not {names}.")
_BOTH_VIEWS = Note(
    "assumed",
    "analysis_view_read",
    "The file holds an analysis model and {count} physical elements; only the analysis model was read.",
)
_EMPTY_STOREYS = Note("omitted", "empty_stories", "Storeys with no floor of their own were left out: {names}.")
_CSI = Note(
    "assumed",
    "not_in_export",
    "An IFC export from {names} has no diaphragms, stiffness modifiers, rigid-zone factors or mass source, so none "
    "are used. The program's own text file (.e2k or .s2k) has them.",
)


def read_analysis_view(reader: Reader) -> Model:
    owner, items = _largest_model(reader)
    fields = extras(owner) if owner else None
    csi = re.search(r"ETABS|SAP2000", reader.model.source.version)
    view = View(reader, items, ours=fields is not None, csi=bool(csi))
    if view.ours:
        _read_libraries(view)
    carried = converted(fields, Model, owner) if owner and fields else Model()
    view.read_joints(carried.nodes.values())
    for kind, read in (("IfcStructuralCurveMember", read_member), ("IfcStructuralSurfaceMember", read_surface)):
        for entity, name in unique_names(item for item in items if item.is_a(kind) and not parts_of(item)).items():
            with reading(entity):
                read(view, entity, name)
    read_supports(view)
    report_slip_and_failure(view)
    if not view.ours:
        link_bearings(view)
    read_cases(view)
    _read_stories(view)
    model = reader.model
    model.grids = reader.space.grids()
    if csi:
        model.assumptions.clear_length_weight = csi[0] == "ETABS"
        reader.notes.add(_CSI, csi[0])
    for element in () if view.ours else reader.file.all("IfcBeam", "IfcColumn", "IfcMember", "IfcSlab", "IfcWall"):
        reader.notes.add(_BOTH_VIEWS, element.global_id or repr(element))
    reader.notes.report(model)
    _merge(model, carried, fields or {})
    name_frames(model, reader.settings)
    reader.report_unused("an IFC analysis view", "frames")
    return model


def _largest_model(reader: Reader) -> tuple[Entity | None, list[Entity]]:
    """The analysis model with the most items, and those items along with any that belong to no model."""
    items = reader.file.all("IfcStructuralItem")
    contents = {
        owner: {part for r in owner.referrers("IfcRelAssignsToGroup", "RelatingGroup") for part in r.RelatedObjects}
        for owner in reader.file.all("IfcStructuralAnalysisModel")
    }
    if not contents:
        return None, items
    largest = max(contents, key=lambda owner: len(contents[owner]))
    others: set[Entity] = set()
    for owner, name in unique_names(contents).items():
        if owner not in parts_of(largest) and (own := contents[owner] - contents[largest]):
            others |= own
            reader.notes.add(_OTHER_MODELS, name, owner)
    return largest, [item for item in items if item not in others]


def _read_libraries(view: View) -> None:
    """Our own files keep the materials and sections that no member uses."""
    for material in filter(extras, view.file.all("IfcMaterial")):
        view.reader.materials.add(material, "steel")
    for profile in filter(extras, view.file.all("IfcProfileDef")):
        section_of(view, profile, None, IDENTITY[:3, :3])


def _merge(model: Model, carried: Model, fields: dict[str, object]) -> None:
    for field in fields:
        own, value = getattr(model, field), getattr(carried, field)
        setattr(model, field, own | value if isinstance(own, dict) else own + value if isinstance(own, list) else value)


def _read_stories(view: View) -> None:
    model, storeys = view.model, view.reader.space.storeys()
    if view.ours and storeys:
        model.base, *model.stories = storeys
        return
    heights = sorted({node.z for node in model.nodes.values()})
    supported = [*model.supports, *(line.start for line in model.line_supports)]
    base = min(model.nodes[name].z for name in supported or model.nodes)
    names: dict[float, str] = {}
    for storey in sorted(storeys, key=lambda storey: min(abs(z - storey.elevation) for z in heights)):
        z = min(heights, key=lambda z: abs(z - storey.elevation))
        if abs(z - storey.elevation) > NEAR_STOREY or z < base or any(abs(z - other) < NEAR_STOREY for other in names):
            view.notes.add(_EMPTY_STOREYS, storey.name)
        else:
            names[z] = storey.name
    levels = sorted(z for z in names if z > base)
    if not levels or heights[-1] - levels[-1] >= LOWEST_STORY:
        infer_stories(model, levels)
        levels = [story.elevation for story in model.stories]
    for number, z in enumerate([base, *levels]):
        name = f"Story{number}" if number else "Base"
        names.setdefault(z, f"{name} at {z:g} m" if name in names.values() else name)
    model.base, *model.stories = (Story(names[z], z) for z in (base, *levels))
