"""Standard materials, recognised from the names that programs give them."""

import math
import re

from bridge.model import Material
from bridge.model.properties import MaterialKind
from bridge.model.units import FOOT, KSI, POUND

MPA = 1e6
PCF = POUND / FOOT**3

# E, Poisson's ratio and unit weight, with the words that name each kind. No strength is implied.
_KINDS: dict[MaterialKind, tuple[float, float, float, str]] = {
    "cold_formed": (29_500 * KSI, 0.3, 490 * PCF, r"COLD.?FORMED|A653"),
    "concrete": (25_000 * MPA, 0.2, 150 * PCF, r"CONC\b|CONCRET|B[EÉ]TON|HORMIG[OÓ]N|CALCESTRUZZO|混凝土"),
    "aluminium": (10_100 * KSI, 0.33, 170 * PCF, r"\bALUM"),
    "timber": (11_000 * MPA, 0.3, 5_000.0, r"TIMBER|WOOD|GLULAM|HOLZ|\bHOUT|\bBOIS|MADERA|\bGL\d\d"),
    "masonry": (7_000 * MPA, 0.2, 20_000.0, r"MASONRY|BRICK|\bCMU|MAUERWERK"),
    "steel": (29_000 * KSI, 0.3, 490 * PCF, r"STEEL|STAHL|STAAL|ACIER|ACERO|ACCIAIO|钢"),
}

# Fy and Fu in ksi. Where a name leaves the grade or the product open, these are the lowest that it may have.
_ASTM = {
    r"A992": (50, 65),
    r"A36": (36, 58),
    r"A53": (35, 60),
    r"A1085": (50, 65),
    r"A500\W*(GR|GRADE)?\W*C\W*RECT": (50, 62),
    r"A500\W*(GR|GRADE)?\W*C(?![A-Z])": (46, 62),
    r"A500\W*(GR|GRADE)?\W*B\W*RECT": (46, 58),
    r"A500\W*(GR|GRADE)?\W*B(?![A-Z])": (42, 58),
    r"A588": (50, 70),
}
_ASTM_GRADED = r"\bA(?:36|992|572|529|913|709|500)(?!\d)\D*(36|42|46|50|55|60|65|70)(?!\d)"
# Fu by Fy, in ksi and in MPa, and the cube strength that goes with each cylinder strength in a concrete class.
_ASTM_TENSILE = {36: 58, 42: 58, 46: 58, 50: 62, 55: 70, 60: 75, 65: 80, 70: 90}
_METRIC_TENSILE = {235: 360, 250: 400, 275: 410, 300: 440, 345: 450, 350: 450, 355: 470, 420: 520, 450: 550, 460: 540}
_CUBES = {12: 15, 16: 20, 20: 25, 25: 30, 28: 35, 30: 37, 32: 40, 35: 45, 40: 50, 45: 55, 50: 60, 55: 67, 60: 75}


def standard_material(name: str) -> Material | None:
    """The material that a grade ("A992", "S355JR", "C30/37", "4000Psi") or a kind ("steel") stands for.

    It keeps the name as given. A bare kind has typical stiffness and weight, and no strength.
    """
    text = name.upper().replace("_", " ")[:200]
    kind = next((kind for kind, (*_, words) in _KINDS.items() if re.search(words, text)), None)
    if kind in (None, "steel") and (steel := _steel(name, text, kind == "steel")):
        return steel
    if kind in (None, "concrete") and (concrete := _concrete(name, text, kind == "concrete")):
        return concrete
    return _plain(name, kind) if kind else None


def _plain(name: str, kind: MaterialKind) -> Material:
    return Material(name, kind, *_KINDS[kind][:3])


def _steel(name: str, text: str, said_to_be_steel: bool) -> Material | None:
    steel = _plain(name, "steel")
    text = re.sub(r"\bASTM|(?<=\bA)[ -](?=\d)", "", text)
    listed = next((own for grade, own in _ASTM.items() if re.search(rf"\b{grade}(?!\d)", text)), None)
    if graded := re.search(_ASTM_GRADED, text):
        fy = int(graded[1])
        listed = (
            listed if listed and listed[0] == fy else (fy, 65 if fy == 50 and "A500" not in text else _ASTM_TENSILE[fy])
        )
    if listed:
        steel.fy, steel.fu = listed[0] * KSI, listed[1] * KSI
        return steel
    grade = re.search(r"\b([SQ]) ?(\d{3})(?!\d)|\b()(\d{3})W\b", text)
    stated = re.search(r"()\b(\d{3}) ?MPA|()\b(?:43|50)-(\d{3})\b", text) if said_to_be_steel else None
    if not (match := grade or stated) or (fy := int(match[2] or match[4])) not in _METRIC_TENSILE:
        return None
    steel.fy, steel.fu = fy * MPA, _METRIC_TENSILE[fy] * MPA
    steel.e, steel.unit_weight = {"S": 210_000, "Q": 206_000}.get(match[1], 200_000) * MPA, 76_980.0
    return steel


def _concrete(name: str, text: str, said_to_be_concrete: bool) -> Material | None:
    concrete = _plain(name, "concrete")
    classed = re.search(r"\bC ?(\d\d) ?[/ -] ?(\d\d)\b", text)
    if classed and _CUBES.get(int(classed[1])) == int(classed[2]):
        concrete.fc, concrete.unit_weight = int(classed[1]) * MPA, 25_000.0
        concrete.e = 22_000 * MPA * ((int(classed[1]) + 8) / 10) ** 0.3  # EN 1992-1-1 Table 3.1
    elif psi := re.search(r"\b([2-9]\d00|1\d000) ?PSI", text):
        concrete.fc, concrete.e = int(psi[1]) * KSI / 1000, 57 * math.sqrt(int(psi[1])) * KSI  # ACI 318 19.2.2.1
    elif said_to_be_concrete and (mpa := re.search(r"\b([1-9]\d) ?MPA", text)):
        concrete.fc, concrete.e = int(mpa[1]) * MPA, 4700 * math.sqrt(int(mpa[1])) * MPA
    else:
        return None
    return concrete
