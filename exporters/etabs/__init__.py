"""ETABS text models (`.e2k`), in the words and order of the files that ETABS 19 writes."""

from bridge.files.output import Rendered
from bridge.model import Model
from bridge.model.features import unwritten
from bridge.settings import Settings
from exporters.etabs.areas import write_areas
from exporters.etabs.cases import write_cases
from exporters.etabs.frames import turn_upward, write_frames
from exporters.etabs.joints import write_joints
from exporters.etabs.loads import write_patterns
from exporters.etabs.plan import Plan, write_levels
from exporters.etabs.prepare import prepared
from exporters.etabs.properties import Properties
from exporters.etabs.text import Text

HANDLED = (
    *("stories", "grids", "releases", "offsets", "faces", "rigid_zones", "modifiers", "trusses", "tapers"),
    *("areas", "openings", "one_way_areas", "area_modifiers", "subgrade", "piers", "springs", "line_supports"),
    *("diaphragms", "ties", "node_masses", "member_masses", "area_masses", "mass_source", "loads", "area_loads"),
    *("story_loads", "span_moments", "partial_self_weight", "included_cases", "spectrum_cases", "combinations"),
    *("p_delta", "no_shear_deformation", "clear_length_weight", "active_dofs"),
)


def render(model: Model, settings: Settings) -> Rendered:
    own = prepared(model)
    text = Text(own, settings.system(model.source))
    plan = Plan(text)
    turn_upward(text, plan)
    properties = Properties(text)
    write_levels(text, plan)
    lines = write_frames(text, plan, properties)
    areas = write_areas(text, plan, properties)
    write_joints(text, plan)
    write_cases(text, write_patterns(text, plan, lines, areas))
    plan.write_points()
    return Rendered(text.data(), [*own.findings, *unwritten(model, HANDLED, "ETABS")])
