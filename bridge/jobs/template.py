"""The commented settings file that `feabridge init` writes."""

from pathlib import Path

from bridge.checks.steel import settings_text as steel_text
from bridge.files.names import toml_string
from bridge.jobs.files import read
from bridge.loads.template import settings_text as loads_text
from bridge.model import InputError, Model
from bridge.settings import Settings

_HEAD = """\
# feabridge settings. Every table is optional; a line that starts with # is not in use.
# A quantity is written in quotes with its unit. docs/settings.md lists every key.
units = "{units}"                 # of reports and written files: "US" or "SI"

[code]
loads = "ASCE 7-16"          # 7-98, 7-05, 7-10, 7-16 or 7-22
steel = "AISC 360-16"        # 360-05, 360-10, 360-16 or 360-22
method = "LRFD"              # or "ASD"
risk_category = "II"
"""
_LIMITS = """\
[limits]
wind_drift = "1/400"
live_deflection = "1/360"
total_deflection = "1/240"
overturning_safety = 1.5

# [foundation]
# uplift_capacity = "{capacity}"  # of each support's anchors or piles, as a design value
# friction = 0.35             # checks sliding
"""


def settings_text(path: Path, settings: Settings) -> str:
    drawing = ""
    if path.suffix.lower() == ".dxf":
        from importers.dxf.proposal import settings_text as drawing_text

        drawing = drawing_text(path)
    try:
        model = read(path, settings)
    except InputError:
        if not drawing:
            raise
        model = Model()  # a plan is no model until these settings say what its layers are
    if path.suffix.lower() == ".ifc":
        from importers.ifc.proposal import settings_text as types_text

        drawing = types_text(model)
    units = settings.system(model.source)
    parts = [
        _HEAD.format(units=units),
        drawing,
        _sections(model),
        _cases(model),
        loads_text(model, units),
        _LIMITS.format(capacity="50 kip" if units == "US" else "200 kN"),
        steel_text(units),
    ]
    return "\n".join(part.rstrip("\n") + "\n" for part in parts if part)


def _sections(model: Model) -> str:
    used = {member.section for member in model.members.values()}
    lines = [
        f'# {toml_string(name)} = "W12X26"'
        for name, s in model.sections.items()
        if s.shape == "unknown" and name in used
    ]
    return (
        "\n".join(["[sections]  # not in the catalogue: give a catalogue name, dimensions or properties", *lines])
        if lines
        else ""
    )


def _cases(model: Model) -> str:
    lines = [
        f'# {toml_string(name)} = "{case.kind}"' + (f"  # {toml_string(case.title)}" if case.title else "")
        for name, case in model.load_cases.items()
    ]
    head = "[cases]  # dead, superimposed_dead, live, roof_live, snow, wind, seismic, notional or other"
    return "\n".join([head, *lines]) if lines else ""
