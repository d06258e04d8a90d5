"""The tables of what is assigned to joints, frames and areas."""

from bridge.conventions.csi.etabs_words import RELEASES
from bridge.files.sheets.table import fold
from bridge.model import DOFS
from importers.etabs.workbook.book import Book, Translation
from importers.etabs.workbook.properties import FRAME_MODIFIER_COLUMNS, SHELL_MODIFIER_COLUMNS

ON_STORY = ("Label", "Story")
_FRAME_SECTIONS = "Frame Assignments - Section Properties|Frame Assignments - Sections"
_AREA_SECTIONS = "Area Assignments - Section Properties|Shell Assignments - Sections"
_ASSIGNED = {"J": "T", "I2": "I22", "I3": "I33"}


def _titles(owners: str, names: str) -> str:
    return "|".join(f"{owner} Assignments - {name}" for owner in owners.split("|") for name in names.split("|"))


def _joint(names: str, words: dict[str, str], measures: dict[str, str] | None = None) -> Translation:
    return Translation(_titles("Joint", names), "POINTASSIGN", ON_STORY, words, measures or {})


def _frame(names: str, words: dict[str, str], measures: dict[str, str] | None = None) -> Translation:
    return Translation(_titles("Frame", names), "LINEASSIGN", ON_STORY, words, measures or {})


def _area(names: str, words: dict[str, str], measures: dict[str, str] | None = None) -> Translation:
    return Translation(_titles("Area|Shell", names), "AREAASSIGN", ON_STORY, words, measures or {})


_SPRING = {"SPRINGPROP": "Spring Property|Spring|Point Spring|Line Spring|Area Spring"}
_PIER = {"PIER": "Pier Name|Pier"}
_TRANSLATIONS = (
    _joint("Diaphragms", {"DIAPH": "Diaphragm"}),
    _joint("Springs", _SPRING),
    _joint(
        "Additional Mass",
        {},
        {
            "MASSUXUY": "Mass X and Y|Mass XY|Mass X,Y",
            "MASSUZ": "Mass Z",
            **{f"MASSR{axis}": f"MMI {axis}" for axis in "XYZ"},
        },
    ),
    _frame("Section Properties|Sections", {"SECTION": "Section Property|Analysis Section"}),
    _frame("Local Axes", {}, {"ANG": "Angle"}),
    _frame(
        "Property Modifiers|Modifiers",
        {f"PROPMOD{_ASSIGNED.get(key, key)}": column for key, column in FRAME_MODIFIER_COLUMNS.items()},
    ),
    _frame(
        "Frame Auto Mesh Options|Auto Mesh",
        {"AUTOMESH": "Auto Mesh", "MESHATINTERSECTIONS": "At Intersections", "MESHATJOINTS": "At Intermediate Joints"},
    ),
    _frame("Additional Mass", {}, {"MASS": "Added Mass|Mass|Mass per Length"}),
    _frame("Line Springs|Springs", _SPRING),
    _frame("Pier Labels", _PIER),
    _frame("Material Overwrites", {"MATERIALOVERWRITE": "Material"}),
    _area("Section Properties|Sections", {"SECTION": "Section Property|Section"}),
    _area("Diaphragms", {"DIAPH": "Diaphragm"}),
    _area("Local Axes", {}, {"ANG": "Angle"}),
    _area("Stiffness Modifiers|Modifiers", {f"PROPMOD{key}": column for key, column in SHELL_MODIFIER_COLUMNS.items()}),
    _area("Insertion Point", {"CARDINALPOINT": "Cardinal Point", "TRANSFORMSTIFFNESSFOROFFSETS": "Transform"}),
    _area("Additional Mass", {}, {"MASS": "Added Mass|Mass|Mass per Area"}),
    _area("Area Springs|Springs", _SPRING),
    _area("Pier Labels|Pier/Spandrel", _PIER),
    _area("Openings|Opening", {"OPENING": "Is Opening?|Opening"}),
)
_RESTRAINTS = _joint("Restraints", {})
_RELEASED = _frame("Releases and Partial Fixity|Releases", {}, {f"{key}SPRING": f"{key} Spring" for key in RELEASES})
_END_LENGTHS = _frame(
    "End Length Offsets|Offsets",
    {"RIGIDZONE": "Rigid Factor", "SELFWEIGHTOPTION": "Self Weight Option|Weight Option"},
    {"LENGTHOFFI": "Offset I|Offset I-end", "LENGTHOFFJ": "Offset J|Offset J-end"},
)
_INSERTION = _frame(
    "Insertion Point|Insertion Points",
    {"MIRROR2": "Mirror2", "MIRROR3": "Mirror3", "OFFSETSYS": "Offset CSys|Coordinate System"},
    {f"OFFSET{axis}{end}": f"{axis}{end}|{axis}{end} Offset|Offset {axis}{end}" for axis in "XYZ" for end in "IJ"},
)
_MESH = _area(
    "Floor Auto Mesh Options|Wall Auto Mesh Options",
    {"MESHFLOORN1": "N1", "MESHFLOORN2": "N2", "MESHVERT": "Nv", "MESHHORIZ": "Nh"},
    {"MAXMESHSIZE": "Submesh Size"},
)
_MESH_TYPES = {"default": "DEFAULT", "noauto": "NOAUTOMESH", "auto": "AUTOMESH", "mesh": "MESHN1XN2"}
_SUMMARIES = _titles("Frame|Area|Shell", "Summary")


def has_sections(book: Book) -> bool:
    return any(table.has("Story") for table in book.tables(f"{_FRAME_SECTIONS}|{_AREA_SECTIONS}|{_SUMMARIES}"))


def translate(book: Book) -> None:
    _summaries(book)
    book.translate(*_TRANSLATIONS)
    for row in book.rows(_RESTRAINTS.titles):
        book.apply(_RESTRAINTS, row, RESTRAINT=" ".join([dof for dof in DOFS if book.flag(row, dof)]))
    for row in book.rows(_RELEASED.titles):
        book.apply(_RELEASED, row, RELEASE=" ".join([key for key in RELEASES if book.flag(row, key)]))
    for row in book.rows(_END_LENGTHS.titles):
        book.text(row, "Offset Option|Offset Type")  # automatic ones are listed with their values
        book.apply(_END_LENGTHS, row)
    for row in book.rows(_INSERTION.titles):
        transform = "Yes" if book.text(row, "No Transform Stiffness").casefold() == "no" else "No"
        point = book.text(row, "Cardinal Point").partition(" ")[0]
        book.apply(_INSERTION, row, CARDINALPT=point, TRANSFORMSTIFF=transform)
    for row in book.rows(_MESH.titles):
        option = book.text(row, "Mesh Option")
        kind = next((kind for start, kind in _MESH_TYPES.items() if fold(option).startswith(start)), option)
        book.apply(_MESH, row, OBJMESHTYPE=kind)
    for record in book.made("AREAASSIGN"):
        if record.values.get("SECTION") == ["Opening"]:
            record.values["OPENING"] = ["Yes"]
    for record in book.made("LINEASSIGN"):
        if record.values.get("SECTION") in (["N/A"], ["N.A."]):
            record.values["SECTION"] = ["None"]


def _summaries(book: Book) -> None:
    """What the summaries give, for workbooks that lack the tables behind them; those that are there overrule."""
    for row in book.rows(_SUMMARIES):
        is_frame = row.table.title.casefold().startswith("frame")
        record = book.add(
            row,
            "LINEASSIGN" if is_frame else "AREAASSIGN",
            *(book.name(row, column) for column in ON_STORY),
            SECTION=book.text(row, "Analysis Section|Section Property|Section"),
            ANG=book.measure(row, "Axis Angle"),
            DIAPH=book.text(row, "Diaphragm"),
        )
        for column, names in (
            ("Releases", "Releases*"),
            ("Modifiers", "Property Modifiers|Stiffness Modifiers|Modifiers"),
        ):
            if book.flag(row, column) and not book.tables(_titles("Frame" if is_frame else "Area|Shell", names)):
                record.values[f"The summary's '{column}', whose table is not in the workbook,"] = []
