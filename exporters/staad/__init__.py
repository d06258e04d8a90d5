"""STAAD.Pro decks (`.std`), with Y up and the PRINT commands that give every table that the checks need."""

from bridge.files.output import Rendered
from bridge.model import InputError, Model
from bridge.model.features import FEATURES, unwritten
from bridge.settings import Settings
from exporters.staad import structure
from exporters.staad.cases import Cases
from exporters.staad.prepare import prepared
from exporters.staad.text import WIDTH, Text, figure

HANDLED = FEATURES.keys() - {"grids", "frames", "faces", "piers", "pier_members"}
PRINTS = ("MEMBER PROPERTIES", "JOINT DISPLACEMENTS", "SUPPORT REACTIONS", "MEMBER FORCES")


def render(model: Model, settings: Settings) -> Rendered:
    _require_structure(model)
    own, kind, pieces, controls, weights = prepared(model)
    _require_structure(own)
    text = Text(own, settings.system(model.source))
    text.remarks["MODEL"]["name"] = model.name
    levels = own.levels() if own.stories else []
    text.remarks["STORIES"] |= {level.name: figure(level.elevation, 12) for level in levels}
    for name, parts in pieces.items():
        text.remarks["PARENTS"] |= {str(text.members[part.name]): name for part in parts if part.name != name}
    text.titled(f"STAAD {kind}", model.name[:50])
    text.line(f"INPUT WIDTH {WIDTH}")
    text.comment("Written by feabridge. Its X, Y and Z are X, -Z and Y here.")
    text.block("", ["SET SHEAR"] * (not own.assumptions.shear_deformation))
    structure.write_geometry(text)
    structure.write_properties(text)
    structure.write_ends(text)
    structure.write_supports(text)
    structure.write_constraints(text, controls)
    cases = Cases(text)
    cases.write(weights)
    cases.write_analysis()
    text.block("", (f"PRINT {table}" for table in PRINTS if own.members or "MEMBER" not in table))
    text.block("", ["PRINT STORY DRIFT"] * bool(own.stories))
    structure.write_design(text)
    text.line("FINISH")
    return Rendered(text.data(), [*own.findings, *unwritten(model, HANDLED, "STAAD")])


def _require_structure(model: Model) -> None:
    if not model.members and not model.areas:
        raise InputError("it has no members, slabs or walls to write for STAAD", file=model.file)
