"""What every part of one reading shares."""

import math
import re
from pathlib import Path

from bridge.conventions.ifc import measure
from bridge.files.text import read_text
from bridge.model import Model, Source
from bridge.model.units import unit_size
from bridge.settings import Settings
from bridge.settings.drawing import Import
from importers.ifc.entities import File
from importers.ifc.materials import Materials
from importers.ifc.notes import Note, Notes
from importers.ifc.sections import Sections
from importers.ifc.spatial import Space
from importers.ifc.step import Step
from importers.ifc.units import assign_units

_METRES = Note("assumed", "length_unit_assumed", "The file names no unit of length, so {names} were taken.")
_OWN_UNIT = Note(
    "assumed", "length_unit_kept", "The IFC file's own unit of length was used, not import.length_unit ({names})."
)


class Reader:
    def __init__(self, path: Path, settings: Settings) -> None:
        self.settings = settings
        self.model = Model()
        self.notes = Notes()
        self.file = File(Step(read_text(path, self.model.findings), path))
        length = settings.import_.length_unit
        units = assign_units(self.file, unit_size(length, "length") if length else None)
        if "LENGTH" not in units.declared:
            self.notes.add(_METRES, "metres")
        elif length and not math.isclose(self.file.sizes[measure("LENGTH")], unit_size(length, "length"), rel_tol=1e-3):
            self.notes.add(_OWN_UNIT, length)
        self.model.source = Source(*self._program(), [str(path)], units.system)
        self.space = Space(self.file)
        self.sections = Sections(self.model)
        self.materials = Materials(self.model, self.file.all("IfcMaterial"), units, self.notes)

    def report_unused(self, source: str, *used: str) -> None:
        """Say which keys of [import] were given and have no effect on this kind of file."""
        given, default = self.settings.import_, Import()
        keys = [key for key in given.__struct_fields__ if getattr(given, key) != getattr(default, key)]
        if unused := [f"import.{key}" for key in keys if key not in (*used, "length_unit")]:
            self.model.note("omitted", "settings_unused", f"These have no effect on {source}: {', '.join(unused)}.")

    def _program(self) -> tuple[str, str]:
        """The program is "IFC"; the version is the schema, with the application that wrote the file."""
        names = [application.get("ApplicationFullName") for application in self.file.all("IfcApplication")]
        if header := self.file.step.header.get("FILE_NAME"):
            names += re.findall(r"'([^']*)'", header.arguments)[-2:-1]
        writer = next((name.strip() for name in names if name and name.strip()), "")
        return "IFC", self.file.schema + (f" from {writer}" if writer else "")
