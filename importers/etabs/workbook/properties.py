"""The tables of materials, sections, springs and diaphragms."""

import math

from bridge import sections
from bridge.files.sheets.table import Row
from importers.etabs.workbook.book import Book, Translation, Word

FRAME_MODIFIER_COLUMNS = {
    "A": "Area Modifier|A Modifier",
    "A2": "As2 Modifier",
    "A3": "As3 Modifier",
    "J": "J Modifier|Torsion Modifier",
    "I2": "I22 Modifier",
    "I3": "I33 Modifier",
    "M": "Mass Modifier",
    "W": "Weight Modifier",
}
SHELL_MODIFIER_COLUMNS = {
    key: f"{key} Modifier|{key}" for key in ("F11", "F22", "F12", "M11", "M22", "M12", "V13", "V23")
} | {
    "M": "Mass Modifier",
    "W": "Weight Modifier",
}
_SHELL_WORDS = {f"{key}MOD": column for key, column in SHELL_MODIFIER_COLUMNS.items()}
_PLATE_WORDS = {"MATERIAL": "Material", "MODELINGTYPE": "Modeling Type|Element Type", **_SHELL_WORDS}
_MATERIAL = ("Material|Name",)
_ELASTIC = {"E": "E1|E", "WEIGHTPERVOLUME": "Unit Weight"}
_POISSON = {"U": "U12|ν"}

_TRANSLATIONS = (
    Translation("Material Properties - General", "MATERIAL", _MATERIAL, {"TYPE": "Type", "SYMTYPE": "SymType"}),
    Translation("Material Properties - Summary", "MATERIAL", _MATERIAL, {"TYPE": "Type", **_POISSON}, _ELASTIC),
    Translation("Material Properties - Basic Mechanical Properties", "MATERIAL", _MATERIAL, _POISSON, _ELASTIC),
    Translation(
        "Material Properties - Concrete Data|Material Properties - Concrete",
        "MATERIAL",
        _MATERIAL,
        _POISSON,
        {**_ELASTIC, "FC": "Fc"},
        {"TYPE": "Concrete"},
    ),
    Translation(
        "Material Properties - Steel Data|Material Properties - Steel",
        "MATERIAL",
        _MATERIAL,
        _POISSON,
        {**_ELASTIC, "FY": "Fy", "FU": "Fu"},
        {"TYPE": "Steel"},
    ),
    Translation(
        "Slab Property Definitions|Shell Sections - Slab",
        "SHELLPROP",
        ("Name",),
        {**_PLATE_WORDS, "SLABTYPE": "Property Type|Slab Type", "ONEWAYLOADDIST": "One Way Load Distribution?"},
        {
            "SLABTHICKNESS": "Slab Thickness",
            "OVERALLDEPTH": "Overall Depth|Total Depth",
            "SLABRIBWIDTHTOP": "Stem Width Top|Stem Width at Top",
            "SLABRIBWIDTHBOTTOM": "Stem Width Bottom|Stem Width at Bottom",
            "SLABRIBSPACING1": "Rib Spacing 1|Rib Spacing",
            "SLABRIBSPACING2": "Rib Spacing 2",
        },
    ),
    Translation(
        "Wall Property Definitions - Specified|Shell Sections - Wall",
        "SHELLPROP",
        ("Name",),
        _PLATE_WORDS,
        {"WALLTHICKNESS": "Wall Thickness|Thickness"},
    ),
    Translation(
        "Deck Property Definitions|Shell Sections - Deck",
        "SHELLPROP",
        ("Name",),
        {
            "DECKTYPE": "Deck Type|Type",
            "CONCMATERIAL": "Slab Material",
            "DECKMATERIAL": "Deck Material",
            **_SHELL_WORDS,
        },
        {
            "DECKSLABDEPTH": "Slab Depth",
            "DECKRIBDEPTH": "Rib Depth",
            "DECKRIBWIDTHTOP": "Rib Width Top",
            "DECKRIBWIDTHBOTTOM": "Rib Width Bottom",
            "DECKRIBSPACING": "Rib Spacing",
            "DECKSHEARTHICKNESS": "Deck Shear Thickness",
            "DECKUNITWEIGHT": "Deck Unit Weight",
        },
        {"PROPTYPE": "Deck"},
    ),
    Translation("Diaphragm Definitions|Diaphragms", "DIAPHRAGM", ("Name",), {"TYPE": "Rigidity Type|Type"}),
    Translation(
        "Spring Property Definitions - Point|Spring Properties - Point",
        "POINTSPRING",
        ("Name",),
        measures={key: f"Stiffness {key}|{key}" for key in ("UX", "UY", "UZ", "RX", "RY", "RZ")},
    ),
    *(
        Translation(
            f"Spring Property Definitions - {kind}|Spring Properties - {kind}",
            f"{kind.upper()}SPRING",
            ("Name",),
            measures={
                key: f"Stiffness {key}|{key}" + "|Subgrade Modulus" * (key == "U3") for key in ("U1", "U2", "U3")
            },
        )
        for kind in ("Line", "Area")
    ),
)
_DIMENSIONS = {
    "D": "Total Depth|Depth|Outside Diameter|Diameter|t3",
    "B": "Top Flange Width|Total Width|Flange Width|Width|t2",
    "TF": "Top Flange Thickness|Flange Thickness|Horizontal Leg Thickness|tf",
    "TW": "Web Thickness|Wall Thickness|Vertical Leg Thickness|tw",
    "BB": "Bottom Flange Width|t2b",
    "TFB": "Bottom Flange Thickness|tfb",
    "DIS": "Back to Back Distance|Back-to-Back Distance|dis",
}
_PROPERTIES = {"AREA": "Area", "AS2": "As2", "AS3": "As3", "I33": "I33", "I22": "I22", "TORSION": "J"}
_SECTIONS = "Frame Section Property Definitions - *|Frame Sections|Frame Sections - Summary"


def translate(book: Book) -> None:
    book.translate(*_TRANSLATIONS)
    for record in (*book.made("POINTSPRING"), *book.made("LINESPRING"), *book.made("AREASPRING")):
        if not record.values:
            record.values["A spring with no stiffness column that we know"] = []
        record.values = {key: words for key, words in record.values.items() if words != ["0.0"]}
    gathered: dict[str, tuple[Row, dict[str, Word]]] = {}
    for name, row in book.named_rows(_SECTIONS):
        if "reinforcing" not in row.table.title.casefold():
            values = gathered.setdefault(name, (row, {}))[1]
            for key, value in _section_values(book, row).items():
                if value not in (None, "") and not (key == "SHAPE" and key in values):
                    values[key] = value
    for name, (row, values) in gathered.items():
        book.add(row, "FRAMESECTION", name, **_with_shape(name, values))


def _section_values(book: Book, row: Row) -> dict[str, Word]:
    values: dict[str, Word] = {key: book.measure(row, column) for key, column in (_DIMENSIONS | _PROPERTIES).items()}
    if row.table.unit("t3") in ("m", "ft") and values["D"]:  # older tables round properties to a few decimals
        values = {key: value for key, value in values.items() if key in _DIMENSIONS}
    values |= {f"{key}MOD": book.text(row, column) for key, column in FRAME_MODIFIER_COLUMNS.items()}
    shape = book.text(row, "Shape") or row.table.title.partition(" - ")[2].replace("Summary", "")
    return values | {"MATERIAL": book.text(row, "Material"), "SHAPE": shape, "FILE": book.text(row, "Section in File")}


def _with_shape(name: str, values: dict[str, Word]) -> dict[str, Word]:
    """A steel section is the catalogue's if it has its name and size. One without its dimensions is general."""
    plain = {key: value for key, value in values.items() if key not in _DIMENSIONS}
    own = str(values.get("FILE", name))
    if str(values.get("SHAPE")).startswith("Steel") and (found := sections.find(own)):
        sizes = {"D": found.depth, "AREA": found.area}
        if all(
            math.isclose(float(values[key] or 0), size, rel_tol=0.02) for key, size in sizes.items() if key in values
        ):
            return plain | {"SHAPE": own}
    return values if "D" in values or "AREA" not in values else plain | {"SHAPE": "General"}
