"""The neutral model of a building."""

from collections.abc import Iterable
from itertools import pairwise

import msgspec

from bridge.model.findings import Finding, FindingKind
from bridge.model.loading import Combination, LoadCase, Spectrum, SpectrumCase
from bridge.model.objects import (
    DOFS,
    Area,
    Diaphragm,
    Dof,
    Frame,
    GridLine,
    LineSupport,
    Member,
    Node,
    Story,
    Support,
    Tie,
)
from bridge.model.properties import AreaSection, Material, Section
from bridge.model.record import Record, plain
from bridge.model.units import System

FORMAT_NAME = "feabridge"
FORMAT_VERSION = 1


class Source(Record):
    """Where a model or its results came from. `units` is the system that the source works in."""

    program: str = ""
    version: str = ""
    files: list[str] = []
    units: System | None = None

    @property
    def title(self) -> str:
        return self.version if self.version.startswith(self.program) else f"{self.program} {self.version}".strip()


class MassSource(Record):
    """What has mass: the elements themselves, added masses, and the downward loads of `cases` divided by g."""

    elements: bool = True
    added: bool = True
    cases: dict[str, float] = {}
    lateral: bool = True
    vertical: bool = False
    lump_at_stories: bool = False


class Assumptions(Record):
    """The choices that make programs disagree. Each importer sets its program's.

    p_delta              the gravity state (case: factor) whose geometric stiffness softens every case.
    clear_length_weight  a beam's weight and mass are taken between its faces, as ETABS does.
    active_dofs          every other freedom is held everywhere (a planar model).
    modes                how many modes the source asks for.
    """

    shear_deformation: bool = True
    p_delta: dict[str, float] = {}
    clear_length_weight: bool = False
    active_dofs: tuple[Dof, ...] = DOFS
    modes: int | None = None
    mesh_size: float | None = None


class Model(Record):
    """A building in N, m, kg, s and rad, with Z up. Each table is keyed by its objects' names.

    `stories` run upward from `base`, which is not one of them. `supports` are keyed by joint.
    `incomplete` lists what the structure itself lost on the way in, which taints every result.
    """

    name: str = ""
    source: Source = msgspec.field(default_factory=Source)
    assumptions: Assumptions = msgspec.field(default_factory=Assumptions)
    mass_source: MassSource = msgspec.field(default_factory=MassSource)
    base: Story = msgspec.field(default_factory=lambda: Story("Base", 0.0))
    stories: list[Story] = []
    grids: list[GridLine] = []
    materials: dict[str, Material] = {}
    sections: dict[str, Section] = {}
    area_sections: dict[str, AreaSection] = {}
    nodes: dict[str, Node] = {}
    members: dict[str, Member] = {}
    areas: dict[str, Area] = {}
    supports: dict[str, Support] = {}
    line_supports: list[LineSupport] = []
    diaphragms: dict[str, Diaphragm] = {}
    ties: dict[str, Tie] = {}
    frames: dict[str, Frame] = {}
    load_cases: dict[str, LoadCase] = {}
    spectra: dict[str, Spectrum] = {}
    spectrum_cases: dict[str, SpectrumCase] = {}
    combinations: dict[str, Combination] = {}
    incomplete: list[str] = []
    findings: list[Finding] = []

    def __repr__(self) -> str:
        return f"<Model {self.name!r}: {', '.join(f'{n} {key}' for key, n in self.counts().items())}>"

    @property
    def file(self) -> str:
        """The file to name in a message."""
        return self.source.files[0] if self.source.files else ""

    def counts(self) -> dict[str, int]:
        tables = ("nodes", "members", "areas", "stories", "supports", "load_cases", "combinations")
        return {table: len(getattr(self, table)) for table in tables}

    def copy(self) -> "Model":
        """A copy that shares nothing that can change."""
        return msgspec.msgpack.decode(msgspec.msgpack.encode(self, enc_hook=plain), type=Model)

    def levels(self) -> list[Story]:
        """The base, then the stories."""
        return [self.base, *self.stories]

    def story_heights(self) -> dict[str, float]:
        return {top.name: top.elevation - below.elevation for below, top in pairwise(self.levels())}

    def case_names(self) -> list[str]:
        """All that can have results: load cases, spectrum cases and combinations."""
        return [*self.load_cases, *self.spectrum_cases, *self.combinations]

    def note(
        self,
        kind: FindingKind,
        code: str,
        message: str,
        objects: Iterable[str] = (),
        line: int | None = None,
        distance: float | None = None,
    ) -> None:
        self.findings.append(Finding(kind, code, message, tuple(objects), line, distance))

    def lose_load(
        self, case: str, code: str, message: str, objects: Iterable[str] = (), line: int | None = None
    ) -> None:
        """Report that a case or combination lost something, which makes it incomplete."""
        reasons = (self.load_cases.get(case) or self.spectrum_cases.get(case) or self.combinations[case]).incomplete
        if message not in reasons:
            reasons.append(message)
        self.note("omitted", code, f"Case {case}: {message}", (case, *objects), line)

    def lose_structure(self, code: str, message: str, objects: Iterable[str] = (), line: int | None = None) -> None:
        """Report lost stiffness, support or mass, which makes every result incomplete."""
        if message not in self.incomplete:
            self.incomplete.append(message)
        self.note("omitted", code, message, objects, line)
