"""SAP2000 text models (`.s2k`), in the tables and order of the files that SAP2000 writes."""

from bridge.files.output import Rendered
from bridge.model import Model
from bridge.model.features import unwritten
from bridge.settings import Settings
from exporters.sap.areas import write_areas
from exporters.sap.cases import write_cases
from exporters.sap.frames import write_frames
from exporters.sap.joints import write_grids, write_joints
from exporters.sap.loads import write_patterns
from exporters.sap.prepare import prepared
from exporters.sap.properties import Properties
from exporters.sap.text import Text

HANDLED = (
    *("stories", "grids", "releases", "partial_fixity", "offsets", "faces", "rigid_zones", "modifiers", "trusses"),
    *("one_way_members", "tapers", "design", "product_of_inertia", "areas", "openings", "one_way_areas"),
    *("area_modifiers", "subgrade", "springs", "line_supports", "diaphragms", "ties", "node_masses", "member_masses"),
    *("area_masses", "mass_source", "loads", "area_loads", "story_loads", "span_moments", "partial_self_weight"),
    *("included_cases", "spectrum_cases", "combinations", "p_delta", "no_shear_deformation", "clear_length_weight"),
    "active_dofs",
)


def render(model: Model, settings: Settings) -> Rendered:
    own = prepared(model)
    text = Text(own, settings.system(model.source))
    properties = Properties(text)
    write_grids(text)
    write_joints(text)
    write_frames(text, properties)
    write_areas(text, properties)
    write_patterns(text)
    write_cases(text)
    return Rendered(text.data(), [*own.findings, *unwritten(model, HANDLED, "SAP2000")])
