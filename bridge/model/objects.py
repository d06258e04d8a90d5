"""The objects that a building is made of."""

from typing import Literal

from bridge.model.properties import AreaModifiers, Modifiers
from bridge.model.record import FrozenRecord, Record

Point = tuple[float, float]
Vector = tuple[float, float, float]
Dof = Literal["ux", "uy", "uz", "rx", "ry", "rz"]
Action = Literal["p", "v2", "v3", "t", "m2", "m3"]
Role = Literal["beam", "column", "brace"]

DOFS: tuple[Dof, ...] = ("ux", "uy", "uz", "rx", "ry", "rz")
PINNED: tuple[Dof, ...] = ("ux", "uy", "uz")
IN_PLAN: tuple[Dof, ...] = ("ux", "uy", "rz")  # the freedoms that a rigid floor ties
ACTIONS: tuple[Action, ...] = ("p", "v2", "v3", "t", "m2", "m3")
ZERO: Vector = (0.0, 0.0, 0.0)
CENTROID = 10  # as a cardinal point


class Story(Record):
    """A level, and the story below it."""

    name: str
    elevation: float


class GridLine(Record):
    name: str
    start: Point
    end: Point


class Node(Record):
    """A joint. `mass` is added mass on each freedom, in kg and kg m²."""

    name: str
    x: float
    y: float
    z: float
    mass: dict[Dof, float] = {}

    @property
    def xyz(self) -> Vector:
        return (self.x, self.y, self.z)


class Design(FrozenRecord, frozen=True):
    """Steel design values given by the source; None leaves a value to the checks.

    `l33` and `k33` are for buckling about axis 3, and `lb` for lateral-torsional buckling, unless `lb_top`
    or `lb_bottom` gives the length for that flange in compression. Lengths are in metres.
    """

    k33: float | None = None
    k22: float | None = None
    l33: float | None = None
    l22: float | None = None
    lb: float | None = None
    lb_top: float | None = None
    lb_bottom: float | None = None
    cb: float | None = None
    fy: float | None = None


class Member(Record):
    """A physical beam, column or brace from joint `i` to joint `j`.

    angle        turns axes 2 and 3 about axis 1, right-handed.
    release_*    the actions freed at that end; `spring_*` gives a freed action a stiffness (partial fixity).
    offset_*     a rigid arm from the joint to the member's end, in global axes. Length, axes, stations and
                 load positions all belong to the line between the offset ends.
    face_*       the length from that end to the face of the joint; `rigid_factor` of it is rigid in bending
                 and shear.
    truss        axial stiffness only; span loads go straight to the joints.
    only         the one sign of axial force that it can carry.
    joins        what it is connected to along its span: nothing ("ends"), every joint that lies on it
                 ("nodes"), or also other such members that cross it ("crossings").
    section_end  the section at `j` of a tapered member.
    cardinal     CSI's insertion point (1 to 11), for drawing only; any stiffness effect is in the offsets.
    added_mass   kg/m.
    source_id    the source's other identifier, such as an IFC GlobalId. `layer` is its layer or type name.
    """

    name: str
    i: str
    j: str
    section: str
    material: str
    role: Role = "beam"
    angle: float = 0.0
    release_i: tuple[Action, ...] = ()
    release_j: tuple[Action, ...] = ()
    spring_i: dict[Action, float] = {}
    spring_j: dict[Action, float] = {}
    offset_i: Vector = ZERO
    offset_j: Vector = ZERO
    face_i: float = 0.0
    face_j: float = 0.0
    rigid_factor: float = 0.0
    modifiers: Modifiers = Modifiers()
    truss: bool = False
    only: Literal["tension", "compression"] | None = None
    joins: Literal["ends", "nodes", "crossings"] = "nodes"
    section_end: str | None = None
    cardinal: int = CENTROID
    added_mass: float = 0.0
    design: Design = Design()
    pier: str = ""
    source_id: str = ""
    layer: str = ""


class Area(Record):
    """A flat slab or wall with any outline. With no `section` it only hands its loads to beams and walls.

    openings    outlines cut from it, in global coordinates; they may cross its edge.
    angle       turns axes 1 and 2 about the normal (see `geometry.area_axes`).
    one_way     spans along axis 1 when it hands load on, rather than both ways.
    meshed      False keeps a triangle or quadrilateral as the one element that the source has.
    subgrade    stiffness of the ground under it, along its normal, in N/m³.
    added_mass  kg/m².

    Mesh joints on a wall's edge between two supported corners take the restraints that both corners have.
    """

    name: str
    nodes: list[str]
    section: str | None = None
    role: Literal["slab", "wall"] = "slab"
    openings: list[list[Vector]] = []
    angle: float = 0.0
    one_way: bool = False
    modifiers: AreaModifiers = AreaModifiers()
    meshed: bool = True
    mesh_size: float | None = None
    subgrade: float = 0.0
    added_mass: float = 0.0
    pier: str = ""
    source_id: str = ""
    layer: str = ""


class Support(Record):
    """Held freedoms and springs (N/m, N m/rad) at a joint, in global axes."""

    node: str
    fixed: tuple[Dof, ...] = ()
    springs: dict[Dof, float] = {}


class LineSupport(Record):
    """A support on every joint and mesh joint between two joints; its springs are per metre."""

    start: str
    end: str
    fixed: tuple[Dof, ...] = ()
    springs: dict[Dof, float] = {}


class Diaphragm(Record):
    """One floor plate at one level: `nodes`, and every joint or mesh joint that lies in `areas`.

    A rigid one ties ux, uy and rz. A semi-rigid one only spreads story loads; its slabs give the stiffness.
    """

    name: str
    story: str
    nodes: list[str]
    areas: list[str] = []
    rigid: bool = True


class Tie(Record):
    """Joints that follow `control` in the listed freedoms: as one rigid body, or with equal displacements."""

    name: str
    control: str
    nodes: list[str]
    dofs: tuple[Dof, ...] = DOFS
    rule: Literal["rigid", "equal"] = "rigid"


class Frame(Record):
    """A named part of the lateral system."""

    name: str
    members: list[str]
    areas: list[str] = []
