"""The outline of any profile, and the section that a parametric one stands for."""

from functools import partial

import numpy as np
import shapely
from shapely import affinity
from shapely.geometry.base import BaseGeometry

from bridge.conventions.ifc import PROFILES
from bridge.model import InputError, Section
from bridge.model.geometry import Array
from bridge.model.properties import Shape
from bridge.sections import Rolling, from_dimensions
from bridge.sections.shapes import ROUND, rings
from importers.ifc.curves import UnknownShape, arc, curve_points
from importers.ifc.entities import Entity, too_deep
from importers.ifc.placements import IDENTITY, axis_placement, transformation

# A subtype comes before its parent. A dimension is the first of its attributes that the profile has: the schemas
# name them differently, and an equal angle may leave out its Width.
_PARAMETRIC: dict[str, tuple[Shape, dict[str, str]]] = {
    "IfcAsymmetricIShapeProfileDef": (
        "I",
        {
            "depth": "OverallDepth",
            "tw": "WebThickness",
            "width": "TopFlangeWidth",
            "tf": "TopFlangeThickness BottomFlangeThickness FlangeThickness",
            "width_bottom": "BottomFlangeWidth OverallWidth",
            "tf_bottom": "BottomFlangeThickness FlangeThickness",
        },
    ),
    **{kind: (shape, attributes) for shape, (kind, attributes) in PROFILES.items()},
    "IfcLShapeProfileDef": ("angle", PROFILES["angle"][1] | {"width": "Width Depth"}),
}


def parametric(profile: Entity) -> tuple[Section, Rolling] | None:
    """The standard shape of a profile, with depth along its y axis and width along its x axis."""
    for kind, (shape, attributes) in _PARAMETRIC.items():
        if profile.is_a(kind):
            sizes = {key: _first(profile, names) for key, names in attributes.items()}
            sizes["depth"] *= 2 if shape in ROUND else 1
            rolling = _rolling(profile, sizes)
            try:
                return from_dimensions("", shape, rolling=rolling, **sizes), rolling
            except InputError as error:
                raise profile.error(error.cause) from None
    return None


def _first(profile: Entity, names: str) -> float:
    return next(filter(None, map(profile.get, names.split())), 0.0)


def _rolling(profile: Entity, sizes: dict[str, float]) -> Rolling:
    room = min(sizes["depth"], sizes.get("width", 0.0)) / 2
    root = _first(profile, "FilletRadius InnerFilletRadius BottomFlangeFilletRadius")
    toe = _first(profile, "OuterFilletRadius") or min(_first(profile, "EdgeRadius"), 0.9 * sizes.get("tw", 0.0))
    return Rolling(root, toe) if 0 <= root < room - sizes.get("tw", 0.0) and 0 <= toe < room else Rolling()


def unwrapped(profile: Entity) -> tuple[Entity, Array]:
    """The profile under any derived ones, and the matrix that places it."""
    matrix, depth = IDENTITY, 0
    while profile.is_a("IfcDerivedProfileDef"):
        too_deep(profile, depth := depth + 1)
        mirrored = profile.is_a("IfcMirroredProfileDef")
        matrix = matrix @ (np.diag((-1.0, 1, 1, 1)) if mirrored else transformation(profile.Operator))
        profile = profile.ParentProfile
    return profile, matrix @ axis_placement(profile.get("Position"))


def outline(profile: Entity, depth: int = 0) -> BaseGeometry:
    """The profile's area in its own plane, where its Position puts it."""
    too_deep(profile, depth)
    base, matrix = unwrapped(profile)
    area = _unplaced(base, depth)
    area = area if area.is_valid else shapely.make_valid(area, method="structure", keep_collapsed=False)
    return affinity.affine_transform(area, [*matrix[0, :2], *matrix[1, :2], *matrix[:2, 3]])


def centred(section: Section, rolling: Rolling) -> shapely.Polygon:
    """A standard shape about the middle of its bounding box, which is the origin of a parametric profile."""
    outer, *holes = rings(section, rolling)
    middle = (np.min(outer, axis=0) + np.max(outer, axis=0)) / 2
    return shapely.Polygon(outer - middle, [hole - middle for hole in holes])


def _unplaced(p: Entity, depth: int) -> BaseGeometry:
    band = partial(shapely.buffer, cap_style="flat", join_style="mitre")
    if standard := parametric(p):
        return centred(*standard)
    if p.is_a("IfcArbitraryClosedProfileDef"):
        outer, *holes = (curve_points(curve)[:, :2] for curve in (p.OuterCurve, *(p.get("InnerCurves") or ())))
        return shapely.Polygon(outer, holes)
    if p.is_a("IfcCompositeProfileDef"):
        p.file.generate(1000 * depth, p)
        return shapely.union_all([outline(part, depth + 1) for part in p.Profiles])
    if p.is_a("IfcCenterLineProfileDef"):
        return band(shapely.LineString(curve_points(p.Curve)[:, :2]), p.Thickness / 2)
    if p.is_a("IfcCShapeProfileDef"):
        x, y, lip = (p.Width - p.WallThickness) / 2, (p.Depth - p.WallThickness) / 2, p.Depth / 2 - p.Girth
        return band(shapely.LineString([(x, lip), (x, y), (-x, y), (-x, -y), (x, -y), (x, -lip)]), p.WallThickness / 2)
    if p.is_a("IfcZShapeProfileDef"):
        web, tip, y = p.WebThickness / 2, p.FlangeWidth - p.WebThickness / 2, p.Depth / 2
        half = [(-web, -y), (tip, -y), (tip, p.FlangeThickness - y), (web, p.FlangeThickness - y)]
        return shapely.Polygon([*half, *np.negative(half)])
    if p.is_a("IfcTrapeziumProfileDef"):
        x, y, top = p.BottomXDim / 2, p.YDim / 2, p.TopXOffset - p.BottomXDim / 2
        return shapely.Polygon([(-x, -y), (x, -y), (top + p.TopXDim, y), (top, y)])
    if p.is_a("IfcEllipseProfileDef"):
        return shapely.Polygon(arc(IDENTITY, p.SemiAxis1, p.SemiAxis2, 0.0, 2 * np.pi)[:-1, :2])
    raise UnknownShape(p.type)
