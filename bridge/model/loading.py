"""Loads, load cases, spectra and combinations."""

from typing import Literal

from bridge.model.objects import Point, Vector
from bridge.model.record import Record
from bridge.model.working import Step, Table

Direction = Literal["x", "y", "z", "1", "2", "3"]  # global axes, or the object's own
CaseKind = Literal[
    "dead",
    "superimposed_dead",
    "live",
    "roof_live",
    "snow",
    "wind",
    "seismic",
    "notional",
    "other",
    "unknown",
]
Purpose = Literal["any", "strength", "service"]

XYZ: tuple[Direction, ...] = ("x", "y", "z")
LATERAL_KINDS: tuple[CaseKind, ...] = ("wind", "seismic")
DEAD_KINDS: tuple[CaseKind, ...] = ("dead", "superimposed_dead")
GRAVITY_KINDS: tuple[CaseKind, ...] = (*DEAD_KINDS, "live", "roof_live", "snow")


class NodeLoad(Record, tag="node"):
    node: str
    fx: float = 0.0
    fy: float = 0.0
    fz: float = 0.0
    mx: float = 0.0
    my: float = 0.0
    mz: float = 0.0


class PointLoad(Record, tag="point"):
    """A force along `direction`, or a moment about it, `at` metres from the member's end i."""

    member: str
    direction: Direction
    value: float
    at: float
    moment: bool = False


class LineLoad(Record, tag="line"):
    """From `w1` at `start` to `w2` at `end`, in metres from end i; an `end` of None is end j.

    A projected load is per metre of the member's projection on the plane normal to `direction`.
    """

    member: str
    direction: Direction
    w1: float
    w2: float
    start: float = 0.0
    end: float | None = None
    projected: bool = False
    moment: bool = False


class AreaLoad(Record, tag="area"):
    """A uniform pressure on the area less its openings; gravity is negative along z."""

    area: str
    direction: Direction
    pressure: float
    projected: bool = False


class StoryLoad(Record, tag="story"):
    """A force and torque on a story, or on one of its diaphragms, at plan point `at` or its centre of mass."""

    story: str
    fx: float = 0.0
    fy: float = 0.0
    mz: float = 0.0
    diaphragm: str | None = None
    at: Point | None = None


class SelfWeight(Record, tag="self_weight"):
    """Weight times `factor` along each global axis; on everything unless `members` or `areas` is given."""

    factor: Vector = (0.0, 0.0, -1.0)
    members: list[str] | None = None
    areas: list[str] | None = None


Load = NodeLoad | PointLoad | LineLoad | AreaLoad | StoryLoad | SelfWeight


class CodeLoad(Record):
    """A wind or seismic pattern that the source defines by a code's parameters rather than by forces.

    `bridge.loads` turns those that it knows into story loads and sets `generated`; until then the case is
    incomplete. `angle` is the load's direction in plan from +X. `eccentricity` is a signed fraction of the
    diaphragm's width; a positive one adds a positive torque to a load along +X or +Y.
    `parameters` are in inside units, under the names in docs/loads.md; `source` keeps the source's own words.
    """

    code: str
    angle: float = 0.0
    eccentricity: float = 0.0
    top_story: str | None = None
    bottom_story: str | None = None
    parameters: dict[str, float | str] = {}
    source: dict[str, str] = {}
    generated: bool = False


class LoadCase(Record):
    """A static case: its own `loads`, and those of the cases that it `includes`, each with a factor.

    incomplete  why its loads are not all here. Whatever uses it is incomplete too.
    solved      False for a pattern that only other cases, or the mass source, use.
    nonlinear   the source runs it as a nonlinear case, so its results cannot be compared or added.
    purpose     "service" marks forces meant for drift alone, and "strength" those not meant for drift.
    direction   the axis that a lateral case says it acts along.
    reducible   live load that the code allows to be reduced by tributary area.
    working     with `tables`, how generated forces were found.
    """

    name: str
    kind: CaseKind = "unknown"
    loads: list[Load] = []
    includes: dict[str, float] = {}
    title: str = ""
    incomplete: list[str] = []
    solved: bool = True
    nonlinear: bool = False
    purpose: Purpose = "any"
    direction: Literal["X", "Y"] | None = None
    reducible: bool = False
    code_load: CodeLoad | None = None
    working: list[Step] = []
    tables: list[Table] = []


class Spectrum(Record):
    """Pseudo-acceleration against period, linear between points and constant beyond the ends."""

    name: str
    periods: list[float]
    values: list[float]


class Excitation(Record):
    """A spectrum along a global axis. `scale` times the spectrum's values is in m/s²."""

    direction: Literal["x", "y", "z"]
    spectrum: str
    scale: float


class SpectrumCase(Record):
    """A response spectrum case. `angle` turns its x and y in plan; `eccentricity` adds accidental torsion."""

    name: str
    excitations: list[Excitation]
    damping: float = 0.05
    modal_rule: Literal["cqc", "srss"] = "cqc"
    direction_rule: Literal["srss", "abs"] = "srss"
    angle: float = 0.0
    eccentricity: float = 0.0
    purpose: Purpose = "any"
    incomplete: list[str] = []


class Combination(Record):
    """(name, factor) terms, each a load case, a spectrum case or another combination.

    A source's case with several steps is stored as cases `NAME:1`, `NAME:2` ... and their envelope `NAME`.
    `method` says which design method a strength combination is factored for, where that is known.
    """

    name: str
    terms: list[tuple[str, float]]
    rule: Literal["add", "envelope", "srss", "abs"] = "add"
    title: str = ""
    purpose: Purpose = "any"
    method: Literal["LRFD", "ASD"] | None = None
    incomplete: list[str] = []
