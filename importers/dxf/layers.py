"""What each layer holds: as the settings say, or else as its name and its entities suggest."""

import re
from collections.abc import Container
from typing import cast, get_args

import numpy as np

from bridge.files.names import unaccented
from bridge.model.errors import nearest
from bridge.settings import Settings
from bridge.settings.drawing import Layer, LayerRole
from bridge.settings.values import matches
from importers.dxf.drawing import Drawing, Stroke
from importers.dxf.sizes import section_in
from importers.dxf.unnamed import roles_by_shape

MEMBERS = ("beam", "column", "brace")
AREAS = ("wall", "slab", "deck")
STRUCTURE = ("member", *MEMBERS, *AREAS)
ETABS_LINES = "CENTERLINES"
STEEP_SHARE = 0.02  # a drawing in which more of the strokes rise steeply is in three dimensions

# The first that fits a layer's name decides.
_WORDS: tuple[tuple[LayerRole, str], ...] = (
    ("ignore", r"DEFPOINTS|\bDIM|\bCOTA|HATCH|\bPATT|REBAR|REINF|TITLE|BORDER|WIREFRAME|CONSTRUCTION|DETAIL|SCHED"),
    ("ignore", r"\bSECT|LEGEND|FURN|\bDOOR|WINDOW|GLAZ|\bLOADS?\b|\bVPORT|HANDRAIL|FOOTING|\bFNDN|FOUNDATION"),
    ("grid", r"GRID|\bAXIS|\bAXES?\b|\bEJES?\b|\bEIXOS?\b|ACHSE|RASTER|轴"),
    ("label", r"TEXT|\bTXT|ANNO|LABEL|\bNAMES?\b|\bTAGS?\b|\bIDEN|\bNOTES?\b|\bMARKS?\b"),
    ("support", r"SUPPORT(?!.*BEAM)|RESTRAINT|APOYO|\bAPPUI|AUFLAGER"),
    ("opening", r"\bOPEN|\bOPNG|\bVOID|\bHOLES?\b|\bSHAFT|HUECO|TREMIE"),
    ("brace", r"BRAC(E|ING)|\bBRCG|DIAGONAL|ARRIOSTR|CONTREVENT|VERBAND"),
    ("column", r"\bCOLS?\b|COLUM|COLMN|COLONN|PILAR|PILLAR|\bPOSTS?\b|POTEAU|STUTZE|KOLOM|柱"),
    ("beam", r"BEAM|\bBMS?\b|\bCB\b|GIRDER|JOIST|\bJOIS\b|PURLIN|RAFTER|LINTEL|SPANDREL|STRINGER|\bVIGA|POUTRE|TRAGER"),
    ("beam", r"UNTERZUG|\bTRAV[EI]\b|\bBALK|梁"),
    ("wall", r"WALL|\bMUROS?\b|\bMURS?\b|\bVOILE|\bWAND|PAREDE|\bCORE\b|墙"),
    ("deck", r"\bDECK(?!E)"),
    ("slab", r"SLAB|\bLOSA|\bLAJE|\bDALLE|\bDECKE|FORJADO|SOLAIO|板"),
    ("beam", r"CENT(ER|RE) ?LINE|FRAMING|\bFRAMES?\b|\bMOMENT|PRIMARY|SECONDARY"),
)


def own_name(layer: str) -> str:
    """Without the prefix that a bound or attached reference adds."""
    return re.split(r"\$\d+\$|\|", layer)[-1]


def series_of(layer: str, layers: Container[str]) -> str | None:
    """The pattern of a numbered run of layers, as Deck11 beside Deck10 and Deck12, whose numbers are not sizes."""
    if not (parts := re.fullmatch(r"(.*\D)(\d{1,6})(\D*)", layer)):
        return None
    stem, digits, tail = parts.groups()
    found = "".join("x" if f"{stem}{int(digits) + k:0{len(digits)}}{tail}" in layers else " " for k in range(-2, 3))
    return f"{stem}{'?' * len(digits)}{tail}" if "xxx" in found else None


def role_in_name(layer: str) -> LayerRole | None:
    plain = unaccented(own_name(layer))
    words = re.sub(r"[\W\d_]+", " ", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", plain)).upper()
    return next((role for role, pattern in _WORDS if re.search(pattern, words)), None)


def is_spatial(drawing: Drawing) -> bool:
    spans = np.array([np.ptp(s.points, axis=0) for s in drawing.strokes if s.kind in ("line", "ring", "face")])
    steep = spans[:, 2] > 0.3 * np.hypot(spans[:, 0], spans[:, 1]) if len(spans) else np.zeros(1)
    return drawing.note is not None or bool(steep.mean() > STEEP_SHARE)


def has_skins(drawing: Drawing) -> bool:
    """Whether it is ETABS's export with both the centre lines and the faces of the extruded view."""
    layers = {stroke.layer for stroke in drawing.strokes if stroke.kind == "line"}
    return ETABS_LINES in layers and any(stroke.kind == "face" for stroke in drawing.strokes)


def guessed_roles(drawing: Drawing, spatial: bool) -> dict[str, LayerRole]:
    layers, skinned = drawing.by_layer(), spatial and has_skins(drawing)
    roles = {name: _guess(name, strokes, spatial) for name, strokes in layers.items()}
    if not spatial and not any(role in STRUCTURE for role in roles.values()):
        roles |= roles_by_shape({name: own for name, own in layers.items() if role_in_name(name) is None})
    shapes = drawing.layers_with_shapes()
    for name, strokes in layers.items():
        if name not in shapes and drawing.has_bodies(name):  # its texts or points do not show what the solids are
            roles[name] = _unread_role(name, spatial, roles[name])
        if skinned and all(stroke.kind == "face" for stroke in strokes):
            roles[name] = "ignore"
        if drawing.note and (note := drawing.note.layers.get(name)) and note.role in get_args(LayerRole):
            roles[name] = cast(LayerRole, note.role)
    return roles


def _unread_role(name: str, spatial: bool, in_plan: LayerRole = "ignore") -> LayerRole:
    """The role of a layer whose shapes cannot be read."""
    return role_in_name(name) or ("member" if spatial else in_plan)


def _guess(name: str, strokes: list[Stroke], spatial: bool) -> LayerRole:
    kinds, role = {stroke.kind for stroke in strokes}, role_in_name(name)
    if role != "grid" and kinds == {"text"}:
        return "ignore" if role == "ignore" else "label"
    if spatial:
        if role in ("support", "grid", "label", "ignore", "opening"):
            return role
        if not kinds & {"line", "ring", "face"}:
            return "ignore"
        if role in AREAS:
            return role
        return "brace" if role == "brace" else "member"  # their slope tells beams from columns better than a name
    if role is None and section_in(own_name(name), False):
        return "beam" if "line" in kinds and not re.match(r"C[\W\d_]", own_name(name).upper()) else "column"
    return role or ("label" if "text" in kinds else "ignore")


def layer_map(drawing: Drawing, spatial: bool, settings: Settings) -> tuple[dict[str, Layer], list[str]]:
    """Each layer's meaning, and the layers whose meaning was guessed. Of several patterns, the longest decides."""
    given = {key: Layer(role=v) if isinstance(v, str) else v for key, v in settings.import_.layers.items()}
    roles = {name: _unread_role(name, spatial) for name in drawing.unread} | guessed_roles(drawing, spatial)
    layers, guessed, used = {}, [], {"*"}
    for name, role in sorted(roles.items()):
        fitting = [key for key in given if key == name or matches(key, name, own_name(name))]
        used.update(fitting)
        if fitting:
            layers[name] = given[max(fitting, key=lambda key: (key == name, len(key.replace("*", ""))))]
        else:
            layers[name] = Layer(role=role)
            guessed.append(name)
    for key in given:
        if key not in used:
            raise settings.error(f"import.layers.{key}", "the drawing has no such layer", nearest(key, roles))
    return layers, guessed
