"""Write IFC4: the analysis view with its loads, and solids that a viewer shows."""

from bridge.files.output import Rendered
from bridge.model import Finding, Model
from bridge.model.features import FEATURES, unwritten
from bridge.settings import Settings
from exporters.ifc.library import Library
from exporters.ifc.loads import Loads, unsummable
from exporters.ifc.project import Project, changed
from exporters.ifc.solids import Solids, grid_families
from exporters.ifc.step import word
from exporters.ifc.structure import Structure

_IN_ENTITIES = (
    *("stories", "grids", "releases", "partial_fixity", "offsets", "trusses", "one_way_members", "tapers", "areas"),
    *("openings", "subgrade", "springs", "line_supports", "loads", "area_loads", "story_loads", "span_moments"),
    *("included_cases", "combinations", "product_of_inertia"),
)
_IN_PROPERTY_SETS = (
    *("frames", "faces", "rigid_zones", "modifiers", "design", "one_way_areas", "area_modifiers"),
    *("piers", "pier_members"),
    *("diaphragms", "ties", "node_masses", "member_masses", "area_masses", "mass_source", "partial_self_weight"),
    *("spectrum_cases", "p_delta", "no_shear_deformation", "clear_length_weight", "active_dofs"),
)
_CARRIED = (
    *("name", "assumptions", "mass_source", "area_sections", "diaphragms", "ties", "frames", "spectra"),
    *("spectrum_cases", "incomplete"),
)


def render(model: Model, settings: Settings) -> Rendered:
    project = Project(model, settings.system(model.source))
    step = project.step
    structure = Structure(project, Library(project))
    building = Solids(structure).building
    loads = Loads(structure)
    for material, objects in structure.made_of.items():
        step.relate("IfcRelAssociatesMaterial", material, objects, RelatingMaterial=material)
    analysis = step.root(
        "IfcStructuralAnalysisModel",
        "",
        Name=step.seed,
        PredefinedType=word("LOADING_3D"),
        LoadedBy=[*loads.cases.values(), *loads.combinations] or None,
        SharedPlacement=project.placement,
    )
    step.relate("IfcRelAssignsToGroup", "items", structure.items, RelatingGroup=analysis)
    step.root("IfcRelDeclares", "", RelatingContext=project.entity, RelatedDefinitions=[analysis])
    step.root("IfcRelServicesBuildings", "", RelatingSystem=analysis, RelatedBuildings=[building])
    rest = _without_entities(structure)
    project.carry(analysis, "model", project.carried(rest, ["name", *changed(rest, "name", "base", "source")]))
    return Rendered(
        step.data(), [*_carried(model, rest), *unwritten(model, (*_IN_ENTITIES, *_IN_PROPERTY_SETS), "IFC")]
    )


def _without_entities(structure: Structure) -> Model:
    """The parts of the model as a whole that IFC has no entity for."""
    model = structure.model
    rest = Model(**{field: getattr(model, field) for field in _CARRIED}, combinations=unsummable(model))
    rest.grids = [] if all(grid_families(model.grids)) else model.grids
    rest.nodes = {name: node for name, node in model.nodes.items() if name not in structure.joints}
    rest.supports = {name: support for name, support in model.supports.items() if name in rest.nodes}
    rest.line_supports = structure.idle_line_supports
    return rest


def _carried(model: Model, rest: Model) -> list[Finding]:
    words = [FEATURES[feature][0] for feature in _IN_PROPERTY_SETS if FEATURES[feature][1](model)]
    words += ["envelopes"] if rest.combinations else []
    words += ["joints that touch no member or area"] if rest.nodes else []
    if not words:
        return []
    message = (
        f"IFC has no entity for {', '.join(words)}. They are in property sets that feabridge reads back and other "
        "programs ignore."
    )
    return [Finding("approximated", "in_property_sets_only", message)]
