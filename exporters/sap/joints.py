"""Grid lines, joints, supports, masses and constraints."""

from bridge.conventions.csi.joints import MERGE_TOLERANCE, coincident
from bridge.conventions.csi.names import told_apart
from bridge.conventions.csi.properties import length_power
from bridge.conventions.csi.sap_words import FREEDOMS
from bridge.conventions.csi.writing import ON_LINE, framed_joints
from bridge.model import DOFS
from exporters.sap.text import Text

_MASSES = dict(zip(("Mass1", "Mass2", "Mass3", "MMI1", "MMI2", "MMI3"), DOFS, strict=True))


def write_grids(text: Text) -> None:
    """The base and the stories are the Z grid lines."""
    model = text.model
    origin = dict.fromkeys(("X", "Y", "Z", "AboutZ", "AboutY", "AboutX"), 0.0)
    text.add("COORDINATE SYSTEMS", {"Name": "GLOBAL", "Type": "Cartesian"}, origin)
    lines = {
        axis: [(grid.name, grid.start[k]) for grid in model.grids if abs(grid.start[k] - grid.end[k]) < ON_LINE]
        for k, axis in enumerate("XY")
    }
    square = {name for own in lines.values() for name, _ in own}
    skewed = (grid.name for grid in model.grids if grid.name not in square)
    text.note("omitted", "grids_not_written", "Not in the SAP2000 file: grid lines that are not along X or Y", skewed)
    lines["Z"] = [(story.name, story.elevation) for story in model.levels()]
    for axis, own in lines.items():
        names = text.names("stories" if axis == "Z" else "grid lines", (name for name, _ in own))
        for name, at in sorted(own, key=lambda line: line[1]):
            place = {"CoordSys": "GLOBAL", "AxisDir": axis, "GridID": names[name]}
            text.add("GRID LINES", place, XRYZCoord=text.length(at), LineType="Primary", Visible=True)


def write_joints(text: Text) -> None:
    model = text.model
    framed = framed_joints(model)
    for name, node in model.nodes.items():
        own = {"Joint": text.joints[name]}
        x, y, z = map(text.length, node.xyz)
        text.add(
            "JOINT COORDINATES",
            own,
            CoordSys="GLOBAL",
            CoordType="Cartesian",
            XorR=x,
            Y=y,
            Z=z,
            SpecialJt=name not in framed,
        )
        if node.mass:
            masses = {key: text.out(node.mass.get(dof, 0.0), 1, length_power(dof)) for key, dof in _MASSES.items()}
            text.add("JOINT ADDED MASS ASSIGNMENTS", own, {"CoordSys": "Joint Local"}, masses)
    for name, support in model.supports.items():
        own = {"Joint": text.joints[name]}
        if support.fixed:
            text.add("JOINT RESTRAINT ASSIGNMENTS", own, {key: dof in support.fixed for key, dof in FREEDOMS.items()})
        if support.springs:
            springs = {
                key: text.out(support.springs.get(dof, 0.0), 1, length_power(dof)) for key, dof in FREEDOMS.items()
            }
            text.add("JOINT SPRING ASSIGNMENTS 1 - UNCOUPLED", own, {"CoordSys": "Local"}, springs)
    for group in coincident(list(model.nodes.values()), 1.01 * MERGE_TOLERANCE):
        for number, node in enumerate(group[1:], 1):
            text.add("JOINT MERGE NUMBER ASSIGNMENTS", Joint=text.joints[node.name], MergeNumber=number)
    _write_constraints(text)


def _write_constraints(text: Text) -> None:
    model = text.model
    rigid = {name: diaphragm for name, diaphragm in model.diaphragms.items() if diaphragm.rigid and diaphragm.nodes}
    apart = told_apart(
        {(name, kind): (name, kind) for kind, own in (("floor", rigid), ("tie", model.ties)) for name in own}
    )
    names = text.names("diaphragms and constraints", apart.values())

    def assign(name: str, joints: list[str]) -> None:
        for joint in dict.fromkeys(joints):
            text.add("JOINT CONSTRAINT ASSIGNMENTS", Joint=text.joints[joint], Constraint=name)

    for diaphragm in rigid.values():
        name = names[apart[diaphragm.name, "floor"]]
        text.add("CONSTRAINT DEFINITIONS - DIAPHRAGM", Name=name, CoordSys="GLOBAL", Axis="Z")
        assign(name, diaphragm.nodes)
    for tie in model.ties.values():
        name, kind = names[apart[tie.name, "tie"]], "BODY" if tie.rule == "rigid" else "EQUAL"
        freedoms = {dof.upper(): dof in tie.dofs for dof in DOFS}
        text.add(f"CONSTRAINT DEFINITIONS - {kind}", {"Name": name, "CoordSys": "GLOBAL"}, freedoms)
        assign(name, [tie.control, *tie.nodes])
    message = "Semi-rigid diaphragms are not written as such; their slabs give the stiffness"
    flexible = (name for name, diaphragm in model.diaphragms.items() if not diaphragm.rigid)
    text.note("approximated", "semi_rigid_diaphragms", message, flexible)
