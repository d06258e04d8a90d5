"""RISA-3D models (`.r3d`) in the layout of version 15.04, with Y up. Only blocks that a real file shows are written."""

from bridge.files.output import Rendered
from bridge.model import InputError, Model
from bridge.model.features import FEATURES, unwritten
from bridge.settings import Settings
from exporters.risa import cases, structure
from exporters.risa.prepare import prepared
from exporters.risa.properties import Properties
from exporters.risa.text import Text

HANDLED = FEATURES.keys() - {"grids", "frames", "faces", "piers", "pier_members", "design", "spectrum_cases"}


def render(model: Model, settings: Settings) -> Rendered:
    if not model.members and not any(area.section for area in model.areas.values()):
        raise InputError("it has no members, slabs or walls to write for RISA-3D", file=model.file)
    text = Text(prepared(model))
    if any(finding.code == "plates_as_lattice" for finding in text.model.findings):
        message = (
            f"With its walls and slabs as a lattice, the file has {len(text.members):,} members. "
            "To have plates instead, write a .std file and import that into RISA."
        )
        text.model.note("approximated", "prefer_staad_import", message)
    properties = Properties(text)
    structure.write_heading(text, settings.units or model.source.units)
    properties.write_sets()
    structure.write_nodes(text)
    properties.write_shapes()
    structure.write_members(text, properties)
    cases.write_cases(text)
    structure.write_ending(text)
    return Rendered(text.data(), [*text.model.findings, *unwritten(model, HANDLED, "RISA-3D")])
