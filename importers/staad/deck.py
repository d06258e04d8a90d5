"""What is known part of the way through a deck: its units, its numbered objects and the case being loaded."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import TypeVar

from msgspec.structs import replace

from bridge.conventions.remarks import Remarks
from bridge.conventions.staad import Y_UP, Axes
from bridge.model import (
    Action,
    Area,
    CodeLoad,
    Combination,
    LoadCase,
    Material,
    Member,
    Model,
    Node,
    Section,
    Vector,
)
from bridge.model.errors import some
from bridge.model.findings import FindingKind
from bridge.model.units import FOOT, KIP
from importers.staad.syntax import Record

# Reads the lines that follow a command. It returns False for a line that it does not understand.
Block = Callable[["Deck", Record], bool | None]

Named = TypeVar("Named", Material, Section)


def store(table: dict[str, Named], item: Named) -> str:
    """Keep a section or a material under its name, or under a numbered one if a different one has that."""
    name, serial = item.name, 1
    while table.setdefault(name, own := replace(item, name=name)) != own:
        serial += 1
        name = f"{item.name} ({serial})"
    return name


@dataclass
class Placing:
    """A member's turn and offsets as typed; they depend on one another, and may come in any order."""

    beta: float = 0.0
    towards: Vector | None = None
    offsets: dict[str, tuple[Vector, bool]] = field(default_factory=dict)  # by end; True is in local axes


@dataclass
class Deck:
    """Objects are kept by their STAAD numbers; they bear the names in `remarks` if feabridge wrote the deck."""

    file: str
    remarks: Remarks = field(default_factory=dict)
    model: Model = field(default_factory=Model)
    kind: str = "SPACE"
    axes: Axes = Y_UP
    length: float = FOOT
    force: float = KIP
    block: Block | None = None
    closed: bool = False  # the block runs to its own END, and no command is looked for
    ignore_absent: bool = False

    joints: dict[int, Node] = field(default_factory=dict)
    members: dict[int, Member] = field(default_factory=dict)
    plates: dict[int, Area] = field(default_factory=dict)
    solids: set[int] = field(default_factory=set)
    groups: dict[str, list[int]] = field(default_factory=dict)
    placings: dict[int, Placing] = field(default_factory=dict)
    membranes: set[int] = field(default_factory=set)
    thicknesses: dict[int, float] = field(default_factory=dict)
    user_sections: dict[tuple[int, str], tuple[Section, Section]] = field(default_factory=dict)
    printed_sections: dict[int, Section] = field(default_factory=dict)
    materials: dict[str, dict[str, float | str]] = field(default_factory=dict)
    constants: dict[int, dict[str, float | str]] = field(default_factory=dict)
    partial_releases: dict[tuple[int, str, Action], float] = field(default_factory=dict)
    supported: set[str] = field(default_factory=set)  # since the last CHANGE
    floors: list[tuple[str, list[Node]]] = field(default_factory=list)

    case: LoadCase | None = None
    case_names: dict[str, str] = field(default_factory=dict)  # by number, or by 'R1' for a reference load
    modal_cases: set[str] = field(default_factory=set)
    repeated: set[str] = field(default_factory=set)  # combinations that were written as primary cases
    masses: dict[str, LoadCase] = field(default_factory=dict)  # by use: 'dynamic', 'seismic' or 'reference'
    seismic: CodeLoad | None = None
    design: dict[int, dict[str, float]] = field(default_factory=dict)
    envelopes: dict[int, list[str]] = field(default_factory=dict)
    listed: list[str] | None = None  # the cases of the latest LOAD LIST
    allowable: bool = False  # whether the latest CODE and METHOD are ASD
    checked: dict[str, bool] = field(default_factory=dict)  # True for a combination that is checked only by ASD

    analysed: bool = False
    stages: list[tuple[bytes, list[str]]] = field(default_factory=list)  # each earlier structure, with its cases
    inactive: bool = False  # whether anything has been INACTIVE since the last CHANGE
    p_delta: bool = False
    selected: bool = False
    resized_at: int | None = None  # the line of the first analysis that follows a SELECT

    _notes: dict[tuple[FindingKind | None, str, str], tuple[int | None, list[str]]] = field(default_factory=dict)
    _taken: dict[str, set[str]] = field(default_factory=dict)

    @property
    def stress(self) -> float:
        return self.force / self.length**2

    def point(self, record: Record) -> Vector:
        x, y, z = (record.number(0.0) * self.length for _ in range(3))
        return self.axes.vector(x, y, z)

    def name(self, heading: str, number: int | str) -> str:
        """The name that an object had in the model that the deck was written from, or else its number."""
        names, name = self.remarks.get(heading, {}), str(number)
        if name in names:
            return names[name]
        if heading not in self._taken:
            self._taken[heading] = set(names.values())
        return f"{name} (STAAD)" if name in self._taken[heading] else name

    def note(
        self, kind: FindingKind | None, code: str, message: str, objects: Iterable[str] = (), line: int | None = None
    ) -> None:
        """Gather a finding, one for all the objects that share its message; '{}' there stands for them."""
        self._notes.setdefault((kind, code, message), (line, []))[1].extend(objects)

    def lose_structure(self, code: str, message: str, objects: Iterable[str] = (), line: int | None = None) -> None:
        self.note(None, code, message, objects, line)

    def lose_load(
        self, code: str, message: str, line: int | None = None, case: LoadCase | Combination | None = None
    ) -> None:
        """Mark a case as incomplete: the one being read, unless another is given."""
        case = case or self.case
        assert case is not None
        if message not in case.incomplete:
            case.incomplete.append(message)
        self.note("omitted", code, f"{message} Incomplete cases: {{}}.", [case.name], line)

    def hand_over_findings(self) -> None:
        for (kind, code, template), (line, objects) in self._notes.items():
            names = list(dict.fromkeys(objects))
            message = template.replace("{}", some(names))
            if kind is None:
                self.model.lose_structure(code, message, names, line)
            else:
                self.model.note(kind, code, message, names, line)
        self._notes.clear()
