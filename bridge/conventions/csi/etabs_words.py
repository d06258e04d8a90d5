"""ETABS's words that both its reader and its writer use, each with the model's name for the same thing."""

from bridge.model import ACTIONS, AreaModifiers

FRAME_MODIFIERS = {
    "PROPMODA": "area",
    "PROPMODA2": "as2",
    "PROPMODA3": "as3",
    "PROPMODT": "j",
    "PROPMODI22": "i22",
    "PROPMODI33": "i33",
    "PROPMODM": "mass",
    "PROPMODW": "weight",
}
_AREA_FACTORS = {(name[0] if name.isalpha() else name).upper(): name for name in AreaModifiers.__struct_fields__}
AREA_MODIFIERS = {f"PROPMOD{key}": name for key, name in _AREA_FACTORS.items()}  # on an assignment
SHELL_MODIFIERS = {f"{key}MOD": name for key, name in _AREA_FACTORS.items()}  # on a property
PROPERTIES = {  # each with its power of length
    "AREA": ("area", 2),
    "AS2": ("as2", 2),
    "AS3": ("as3", 2),
    "I33": ("i33", 4),
    "I22": ("i22", 4),
    "TORSION": ("j", 4),
}
RELEASES = {f"{action.upper()}{end}": (action, end) for action in ACTIONS for end in "IJ"}
OFFSETS = [f"OFFSET{axis}{end}" for end in "IJ" for axis in "XYZ"]
