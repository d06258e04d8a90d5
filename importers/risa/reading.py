"""What the parts of the reader share: the document, its units and axes, and the findings so far."""

from collections.abc import Container, Mapping, Sequence
from typing import TypeVar

from bridge.conventions.risa import AXES, PROGRAM, Y_UP, Axes
from bridge.files.names import fresh_names
from bridge.model import InputError, LoadCase, Model, Source, Vector
from bridge.model.errors import some
from bridge.model.findings import FindingKind
from importers.risa.syntax import Document, Row
from importers.risa.units import Units

T = TypeVar("T")

OLDEST, NEWEST = 15, 23
_USUAL_SOLUTION = {6: 1, 9: 0, 11: 1, 13: 0}


class Reading:
    """`nodes`, `members` and `cases` are in the file's order. A member that is left out is ''."""

    def __init__(self, document: Document) -> None:
        self.document, self.model = document, Model()
        self.nodes: list[str] = []
        self.members: list[str] = []
        self.cases: list[tuple[LoadCase, Row]] = []
        self._found: dict[tuple[FindingKind | None, str, str, str], tuple[int, dict[str, None]]] = {}
        self.units = Units(self._needed("UNITS"), document.rows("HR_STEEL_MATERIAL"))
        self.model.source = Source(PROGRAM, self._version(), units=self.units.system)
        title = document.blocks.get("MODEL_TITLE")
        self.model.name = title.rows[0].text if title and title.rows else ""
        self.axes = self._solution(self._needed("SOLUTION_PARAMETERS"))

    def _needed(self, name: str) -> Row:
        if (row := self.document.first(name)) is None:
            cure = "RISA-3D would use that computer's defaults. Open the model there and save it."
            raise InputError(f"it has no [{name}]", file=self.document.file, cure=cure)
        return row

    def _version(self) -> str:
        row = self.document.first("VERSION_NUMBER") or self.document.first("VERSION_NO")
        row = self._needed("VERSION_NUMBER") if row is None else row
        if not OLDEST <= row.real(1) < NEWEST + 1:
            message = f"The file is of version {{}}, but is read as versions {OLDEST} to {NEWEST} are laid out."
            self.note("suspect", "version_unverified", message, row, row.label(1))
        return row.label(1)

    def _solution(self, row: Row) -> Axes:
        if (vertical := row.whole(7)) not in AXES:
            raise row.error(f"the vertical axis is {vertical}, not 1, 2 or 3")
        if vertical != Y_UP:
            message = "The vertical axis is {}. Local y is taken as upward, as when it is Y: check how sections face."
            self.note("suspect", "member_axes_unverified", message, row, "XYZ"[vertical - 1])
        if not row.whole(5):
            self.model.assumptions.shear_deformation = False
            message = "Field 5 of [{}] is 0, which is taken to turn shear deformation off."
            self.note("assumed", "no_shear_deformation", message, row, row.block)
        self.usual(row, _USUAL_SOLUTION, "the model")
        return AXES[vertical]

    def vector(self, values: Sequence[float], size: float = 1.0) -> Vector:
        """Components along RISA's axes, along ours."""
        ours = {axis: sign * size * value + 0.0 for (axis, sign), value in zip(self.axes, values, strict=True)}
        return ours["x"], ours["y"], ours["z"]

    def node(self, row: Row, at: int) -> str:
        return counted(row, at, self.nodes, "node")

    def name(self, row: Row, what: str, taken: Container[str], at: int = 1) -> str:
        """A row's label, made distinct: RISA refers to rows by position, and so lets labels repeat."""
        label = row.label(at)
        if label and label not in taken:
            return label
        name = next(fresh_names(f"{label or what}~", taken, row.line))
        self.note("repaired", "label_repeated", "Blank or repeated labels are renamed {}.", row, name)
        return name

    def usual(self, row: Row, values: Mapping[int, float], name: str) -> None:
        """Report each field of unverified meaning that does not hold its usual value."""
        for at, value in values.items():
            if row.real(at, value) != value:
                message = f"Field {at} of [{row.block}] is not the usual {value:g} for {{}}. It is not used."
                self.note("suspect", "field_unverified", f"{message} Its meaning is unverified.", row, name)

    def note(self, kind: FindingKind | None, code: str, message: str, row: Row, name: str, case: str = "") -> None:
        """Findings with one message become one; '{}' stands for their objects."""
        self._found.setdefault((kind, code, message, case), (row.line, {}))[1][name] = None

    def lose(self, code: str, message: str, row: Row, name: str, case: str = "") -> None:
        """A loss from one case or combination, or else from the structure."""
        self.note(None, code, message, row, name, case)

    def hand_over_findings(self) -> None:
        model = self.model
        if self.units.unproved:
            sizes = "; ".join(self.units.unproved.values())
            message = f"No real file has proved these unit codes. In N and m, they are taken: {sizes}."
            model.note("assumed", "units_unverified", message, self.units.unproved, self.units.row.line)
            self.units.unproved = {}
        for (kind, code, words, case), (line, names) in self._found.items():
            message = words.replace("{}", some(names))
            if kind:
                model.note(kind, code, message, names, line)
            elif case:
                model.lose_load(case, code, message, names, line)
            else:
                model.lose_structure(code, message, names, line)
        self._found = {}


def counted(row: Row, at: int, listed: Sequence[T], what: str, first: int = 1) -> T:
    """The thing that a field names by its position."""
    number = row.whole(at)
    if not first <= number < first + len(listed):
        raise row.error(f"field {at} names {what} {number}, but the file lists {len(listed)}")
    return listed[number - first]
