"""The tables of loads, cases, combinations, mass and analysis options."""

from bridge.files.sheets.table import Row, fold
from bridge.model import DOFS
from importers.etabs.workbook.assignments import ON_STORY
from importers.etabs.workbook.book import Book, Translation

MASS_SOURCE = "Mass Source Definition|Mass Source"
COMBINATIONS = "Load Combination Definitions|Load Combinations"
P_DELTA = "P-Delta Option Definition|P-delta Options"
_STATIC_CASES = "Load Case Definitions - Linear Static|Load Cases - Static - Linear"
_DAMPING = "Load Case Definitions - Damping - Modal"
_ON_PATTERN = {"LC": "Load Pattern"}
_DIRECTIONS = {
    **{name: axis for axis in "XYZ" for name in (axis.lower(), f"global{axis.lower()}")},
    **{f"global{axis.lower()}{word}": f"{axis}PROJ" for axis in "XYZ" for word in ("proj", "projected")},
    **{f"local{axis}": axis for axis in "123"},
    "gravity": "GRAV",
    "gravityproj": "GRAVPROJ",
    "gravityprojected": "GRAVPROJ",
}
_TRANSLATIONS = (
    Translation(
        "Joint Loads Assignments - Force|Joint Loads - Force",
        "POINTLOAD",
        ON_STORY,
        _ON_PATTERN,
        {key: key for key in ("FX", "FY", "FZ", "MX", "MY", "MZ")},
        {"TYPE": "FORCE"},
    ),
    Translation(
        "Shell Uniform Load Sets",
        "SHELLUNIFORMLOADSET",
        ("Name|Load Set",),
        {"LOADPAT": "Load Pattern"},
        {"VALUE": "Load Value|Load"},
    ),
    Translation("Load Case Definitions - Summary|Load Cases - Summary", "LOADCASE", ("Name",), {"TYPE": "Type"}),
    Translation(
        "Analysis Options - Automatic Mesh Settings for Floors",
        "AUTOMESHOPTIONS",
        (),
        {},
        {"FLOORMESHMAXSIZE": "Maximum Mesh Size"},
    ),
)
_DISTRIBUTED = Translation(
    "Frame Loads Assignments - Distributed|Frame Loads - Distributed",
    "LINELOAD",
    ON_STORY,
    {
        **_ON_PATTERN,
        "RDSTART": "Relative Distance A|Relative Distance Start",
        "RDEND": "Relative Distance B|Relative Distance End",
    },
    {
        "FSTART": "Force A|Force at Start",
        "FEND": "Force B|Force at End",
        "MSTART": "Moment A|Moment at Start",
        "MEND": "Moment B|Moment at End",
    },
    {"TYPE": "TRAP"},
)
_CONCENTRATED = Translation(
    "Frame Loads Assignments - Point|Frame Loads - Point",
    "LINELOAD",
    ON_STORY,
    {**_ON_PATTERN, "RDIST": "Relative Distance"},
    {"FVAL": "Force", "MVAL": "Moment"},
    {"TYPE": "POINT"},
)
_UNIFORM = Translation(
    "Area Load Assignments - Uniform|Shell Loads - Uniform",
    "AREALOAD",
    ON_STORY,
    _ON_PATTERN,
    {"FVAL": "Load"},
    {"TYPE": "UNIF"},
)


def translate(book: Book) -> None:
    book.translate(*_TRANSLATIONS)
    for translation in (_DISTRIBUTED, _CONCENTRATED, _UNIFORM):
        for row in book.rows(translation.titles):
            if translation is _DISTRIBUTED and _is_padding(book, row):
                continue
            kind = translation.constants["TYPE"] + ("M" if book.text(row, "Load Type") == "Moment" else "F")
            direction = book.name(row, "Direction")
            book.apply(translation, row, TYPE=kind, DIR=_DIRECTIONS.get(fold(direction), direction))
    for row in book.rows("Area Load Assignments - Uniform Load Sets|Shell Loads - Uniform Load Sets"):
        record = book.add(row, "AREALOAD", *(book.name(row, column) for column in ON_STORY))
        record.values["TYPE"] = ["UNIFLOADSET", book.name(row, "Load Set")]
    _static_cases(book)
    _modal_cases(book)
    _spectrum_cases(book)
    _combinations(book)
    _options(book)


def _is_padding(book: Book, row: Row) -> bool:
    """Older tables end a partial load with a row that runs back to the unused next point, which is no load."""
    start, end = (_DISTRIBUTED.words[key] for key in ("RDSTART", "RDEND"))
    return bool(book.text(row, start) and book.text(row, end)) and (
        row.number(*end.split("|")) < row.number(*start.split("|"))
    )


def _static_cases(book: Book) -> None:
    for name, row in book.named_rows(_STATIC_CASES):
        book.add(row, "LOADCASE", name, TYPE="Linear Static", INITCOND=_start(book, row))
        if book.text(row, "Load Name"):
            key = "ACCEL" if book.text(row, "Load Type").startswith("Accel") else "LOADPAT"
            book.add(
                row, "LOADCASE", name, **{key: book.text(row, "Load Name")}, SF=book.text(row, "Load SF|Scale Factor")
            )
        if book.text(row, "Exclude Group") not in ("", "None"):
            book.add(row, "LOADCASE", name, EXCLUDEGROUP=book.text(row, "Exclude Group"))


def _start(book: Book, row: Row) -> str | None:
    """The case whose final stiffness this one uses."""
    starts = {"P-Delta": "PRESET", "Nonlinear Case": book.text(row, "Nonlinear Case") or "(not named)"}
    return starts.get(book.text(row, "Stiffness Type"))


def _modal_cases(book: Book) -> None:
    for name, row in book.named_rows("Modal Case Definitions - *"):
        kind = f"Modal - {row.table.title.rpartition(' - ')[2]}"
        book.add(row, "LOADCASE", name, TYPE=kind, MAXMODES=book.text(row, "Max Modes"), INITCOND=_start(book, row))


def _spectrum_cases(book: Book) -> None:
    for name, row in book.named_rows("Functions - Response Spectrum - *|Response Spectrum Function - *"):
        book.add(row, "FUNCTION", name, FUNCTYPE="SPECTRUM", SPECTYPE=row.table.title.rpartition(" - ")[2])
        if book.text(row, "Damping Ratio|Damping"):
            whole = 1 if row.table.has("Damping Ratio") else 100  # the older column is a percentage, with no unit
            book.add(row, "FUNCTION", name, DAMPRATIO=row.number("Damping Ratio", "Damping") / whole)
        if book.text(row, "Period"):
            book.add(row, "FUNCTION", name, TIMEVAL=f"{row.number('Period')} {row.number('Value', 'Acceleration')}")
    spectral = set()
    for name, row in book.named_rows("Load Case Definitions - Response Spectrum|Load Cases - Response Spectrum"):
        record = book.add(
            row,
            "LOADCASE",
            name,
            TYPE="Response Spectrum",
            MODECOMBO=book.text(row, "Modal Combo Method|Modal Combination Method"),
            DIRCOMBO=book.text(row, "Directional Combo Type|Direction Combo Type|Directional Combination Type"),
            ECCENRATIOTYPICAL=book.text(row, "Eccentricity Ratio"),
        )
        book.flag_unread(record, [row], "Story Overwrite", "Rigid Response")
        if book.text(row, "Absolute SF") not in ("", "1"):
            book.flag_unread(record, [row], "Absolute SF")
        spectral.add(name)
        if axis := book.text(row, "Load Name"):
            scale, angle = book.measure(row, "Trans Accel SF|Scale Factor"), book.measure(row, "Angle")
            book.add(row, "LOADCASE", name, ACCEL=axis, FUNC=book.text(row, "Function"), SF=scale, ANGLE=angle)
    if spectral and not book.tables(_DAMPING):
        book.assumptions.append(("damping_absent", "spectrum cases have 5% damping"))
    for name, row in book.named_rows(_DAMPING):
        if name in spectral:
            kind, ratio = book.text(row, "Damping Type"), book.text(row, "Constant Damping")
            record = book.add(row, "LOADCASE", name, MODALDAMPTYPE=kind, CONSTDAMP=ratio)
            book.flag_unread(record, [row], "Overwrite Mode")


def _combinations(book: Book) -> None:
    rows = list(book.named_rows(COMBINATIONS))
    names = {name for name, _ in rows}
    for name, row in rows:
        book.add(row, "COMBO", name, TYPE=book.text(row, "Type"))
        if part := book.text(row, "Load Name|Load Case/Combo"):
            key = "LOADCOMBO" if part in names else "LOADCASE"
            book.add(row, "COMBO", name, **{key: part}, SF=book.name(row, "SF|Scale Factor"))


def _options(book: Book) -> None:
    for row in book.rows("Analysis Options - Active Degrees of Freedom|Active Degrees of Freedom"):
        book.add(row, "ACTIVEDOF", " ".join(dof for dof in DOFS if book.flag(row, dof)))
    for row in book.rows(P_DELTA):
        book.add(row, "PDELTA", METHOD=book.text(row, "Auto Method|Automation Method"))
        if pattern := book.text(row, "Load Pattern"):
            book.add(row, "PDELTA", LOAD=pattern, FACTOR=book.name(row, "Scale Factor"))
    flags = {
        "ISDEFAULT": "Is Default",
        "INCLUDEELEMENTS": "Source Self Mass?|Include Elements",
        "INCLUDEADDEDMASS": "Source Added Mass?|Include Added Mass",
        "INCLUDELOADS": "Source Load Patterns?|Include Loads",
        "INCLUDEMOVE": "Move Mass Centroid?",
        "INCLUDELATERALMASS": "Include Lateral Mass?|Include Lateral",
        "INCLUDEVERTICALMASS": "Include Vertical Mass?|Include Vertical",
        "LUMPATSTORIES": "Lump Mass?|Lump at Stories",
    }
    for name, row in book.named_rows(MASS_SOURCE):
        book.add(row, "MASSSOURCE", name, **{key: book.text(row, column) for key, column in flags.items()})
        if pattern := book.text(row, "Load Pattern"):
            book.add(row, "MASSSOURCELOAD", name, pattern, book.name(row, "Multiplier"))
