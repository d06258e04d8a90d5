"""The conventions of an IFC file that its reader and its writer share. Names are IFC4's."""

from typing import Any, NamedTuple

from bridge.model import Action, CaseKind
from bridge.model.properties import Shape

SET_NAME = "Feabridge"  # of the property sets in which our own files carry what IFC has no entity for
STAND_IN = "Feabridge stand-in"  # the ObjectType of a load group that repeats carried loads for other programs

# Each quantity's powers of the bases. The unit of LENGTH is a LENGTHUNIT, and its values are IFCLENGTHMEASUREs.
BASES = ("FORCE", "LENGTH", "MASS", "PLANEANGLE")
NAMED_UNITS = {
    "FORCE": (1, 0, 0, 0),
    "LENGTH": (0, 1, 0, 0),
    "MASS": (0, 0, 1, 0),
    "PLANEANGLE": (0, 0, 0, 1),
    "AREA": (0, 2, 0, 0),
    "VOLUME": (0, 3, 0, 0),
    "PRESSURE": (1, -2, 0, 0),
}
DERIVED_UNITS = {
    "MOMENTOFINERTIA": (0, 4, 0, 0),
    "MASSDENSITY": (0, -3, 1, 0),
    "TORQUE": (1, 1, 0, 0),
    "LINEARFORCE": (1, -1, 0, 0),
    "LINEARMOMENT": (1, 0, 0, 0),
    "PLANARFORCE": (1, -2, 0, 0),
    "MODULUSOFELASTICITY": (1, -2, 0, 0),
    "SHEARMODULUS": (1, -2, 0, 0),
    "LINEARSTIFFNESS": (1, -1, 0, 0),
    "ROTATIONALSTIFFNESS": (1, 1, 0, -1),
    "MODULUSOFLINEARSUBGRADEREACTION": (1, -2, 0, 0),
    "MODULUSOFROTATIONALSUBGRADEREACTION": (1, 0, 0, -1),
    "MODULUSOFSUBGRADEREACTION": (1, -3, 0, 0),
}

# Along, then about, a member's local x, y and z, which are our axes 1, -3 and 2.
LOCAL_ACTIONS: tuple[Action, ...] = ("p", "v3", "v2", "t", "m3", "m2")

# The profile of each shape, and the attribute for each dimension. A Radius is half the depth.
# A subtype comes before its parent.
_PLATES = {"tf": "FlangeThickness", "tw": "WebThickness"}
PROFILES: dict[Shape, tuple[str, dict[str, str]]] = {
    "I": ("IfcIShapeProfileDef", {"depth": "OverallDepth", "width": "OverallWidth", **_PLATES}),
    "channel": ("IfcUShapeProfileDef", {"depth": "Depth", "width": "FlangeWidth", **_PLATES}),
    "tee": ("IfcTShapeProfileDef", {"depth": "Depth", "width": "FlangeWidth", **_PLATES}),
    "angle": ("IfcLShapeProfileDef", {"depth": "Depth", "width": "Width", "tw": "Thickness"}),
    "box": ("IfcRectangleHollowProfileDef", {"depth": "YDim", "width": "XDim", "tw": "WallThickness"}),
    "rectangle": ("IfcRectangleProfileDef", {"depth": "YDim", "width": "XDim"}),
    "pipe": ("IfcCircleHollowProfileDef", {"depth": "Radius", "tw": "WallThickness"}),
    "circle": ("IfcCircleProfileDef", {"depth": "Radius"}),
}

# The standard property that holds each field of a Section and of a Material.
SECTION_PROPERTIES = {
    "area": "CrossSectionArea",
    "as2": "ShearDeformationAreaZ",
    "as3": "ShearDeformationAreaY",
    "i33": "MomentOfInertiaY",
    "i22": "MomentOfInertiaZ",
    "j": "TorsionalConstantX",
}
MATERIAL_PROPERTIES = {
    "e": "YoungModulus",
    "g": "ShearModulus",
    "poisson": "PoissonRatio",
    "density": "MassDensity",
    "fy": "YieldStress",
    "fu": "UltimateStress",
    "fc": "CompressiveStrength",
}

# The ActionType and ActionSource of a load group. IFC has no source of its own for roof live load.
CASE_KINDS: dict[CaseKind, tuple[str, str]] = {
    "dead": ("PERMANENT_G", "DEAD_LOAD_G"),
    "superimposed_dead": ("PERMANENT_G", "COMPLETION_G1"),
    "live": ("VARIABLE_Q", "LIVE_LOAD_Q"),
    "snow": ("VARIABLE_Q", "SNOW_S"),
    "wind": ("VARIABLE_Q", "WIND_W"),
    "seismic": ("EXTRAORDINARY_A", "EARTHQUAKE_E"),
    "notional": ("PERMANENT_G", "SYSTEM_IMPERFECTION"),
    "unknown": ("NOTDEFINED", "NOTDEFINED"),
}

_STIFFNESSES = {
    "IfcBoundaryNodeCondition": ("TranslationalStiffness", "RotationalStiffness"),
    "IfcBoundaryEdgeCondition": ("TranslationalStiffnessByLength", "RotationalStiffnessByLength"),
    "IfcBoundaryFaceCondition": ("TranslationalStiffnessByArea",),
}
# The attributes of each kind of condition: along its own x, y and z, and then, but for a face's, about them.
CONDITIONS = {kind: [stem + axis for stem in stems for axis in "XYZ"] for kind, stems in _STIFFNESSES.items()}


class Typed(NamedTuple):
    """A value that names its type, such as `IFCBOOLEAN(.T.)`."""

    type: str
    value: Any


def measure(quantity: str) -> str:
    """The type of a quantity's values."""
    return f"IFC{quantity}MEASURE"
