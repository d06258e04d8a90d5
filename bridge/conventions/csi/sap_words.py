"""SAP2000's words that both its reader and its writer use, each with the model's name for the same thing."""

from bridge.model import DOFS, AreaModifiers
from bridge.model.properties import Shape

OUR_FIRST_WORDS = "File written by feabridge"  # SAP2000 replaces the line when it saves the file
FREEDOMS = dict(zip(("U1", "U2", "U3", "R1", "R2", "R3"), DOFS, strict=True))
FRAME_MODIFIERS = {
    "AMod": "area",
    **{f"{key}Mod": key.lower() for key in ("AS2", "AS3", "J", "I22", "I33", "Mass", "Weight")},
}
AREA_MODIFIERS = {f"{name.title()}Mod" if name.isalpha() else name: name for name in AreaModifiers.__struct_fields__}
SHELL_MODIFIERS = {f"{(name[0] if name.isalpha() else name).upper()}Mod": name for name in AREA_MODIFIERS.values()}
PROPERTIES = {  # each with its power of length
    "Area": ("area", 2),
    "TorsConst": ("j", 4),
    "I33": ("i33", 4),
    "I22": ("i22", 4),
    "AS2": ("as2", 2),
    "AS3": ("as3", 2),
}
SHAPES: dict[Shape, str] = {
    "I": "I/Wide Flange",
    "channel": "Channel",
    "tee": "Tee",
    "angle": "Angle",
    "double_angle": "Double Angle",
    "double_channel": "Double Channel",
    "box": "Box/Tube",
    "pipe": "Pipe",
    "rectangle": "Rectangular",
    "circle": "Circle",
}
