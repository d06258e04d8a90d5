"""Joint constraints, as diaphragms and ties."""

from collections import defaultdict

import numpy as np

from bridge.conventions.csi.joints import MERGE_TOLERANCE, coincident
from bridge.conventions.csi.notes import note
from bridge.conventions.csi.sap_words import FREEDOMS
from bridge.files.names import unused
from bridge.model import DOFS, Diaphragm, Dof, Node, Tie
from bridge.topology.stories import LOWEST_STORY
from importers.sap.axes import GLOBAL
from importers.sap.joints import Joints
from importers.sap.records import Reading, Record, definitions, grouped

_IN_PLANE: tuple[tuple[Dof, ...], ...] = (("uy", "uz", "rx"), ("ux", "uz", "ry"), ("ux", "uy", "rz"))
_SKEW = 0.02


class Constraints:
    def __init__(self, reading: Reading, joints: Joints) -> None:
        self._reading, self._joints = reading, joints
        sizes = [record.amount("MergeTol", 0, 1) for record in reading.take("PREFERENCES - DIMENSIONAL")]
        self._tolerance = max(sizes, default=0.0) or MERGE_TOLERANCE

    def read(self) -> None:
        """Diaphragms are left without their stories."""
        reading = self._reading
        defined = definitions("constraint", reading.take_family("CONSTRAINT DEFINITIONS"), "Name")
        for rows in grouped("constraint", reading.take("JOINT CONSTRAINT ASSIGNMENTS"), "Constraint"):
            record = defined.at(rows[0], "Constraint")
            for row in rows:
                row.skip("Constraint")
            nodes = list({(node := self._joints.at(row, "Joint")).name: node for row in rows}.values())
            if not self._add(record.text("Name"), record, nodes):
                message = "Line constraints, and constraints about skewed axes, are left out"
                reading.lose_structure("constraints", message, record, record.text("Name"))
                record.skip_rest()
        self._merge()

    def _add(self, name: str, record: Record, nodes: list[Node]) -> bool:
        kind = record.row.table.title.rpartition("-")[2].strip().casefold()
        is_global = np.allclose(self._joints.systems.of(record)[1], GLOBAL)
        if kind in ("body", "equal", "local", "weld"):
            dofs = tuple(dof for key, dof in FREEDOMS.items() if record.flag(f"{dof}|{key}"))
            if dofs != DOFS and not is_global:
                return False
            for group in coincident(nodes, record.amount("Tolerance", 0, 1)) if kind == "weld" else [nodes]:
                self._tie(name, group, dofs, rigid=kind in ("body", "weld"))
            return True
        if kind == "diaphragm" and record.flag("MultiLevel"):
            record.skip("Axis")
            for level in _levels(nodes, self._tolerance):
                self._plate(f"{name}_{level[0].z:g}", level)
            return True
        if kind not in ("diaphragm", "plate", "rod", "beam") or not is_global:
            return False
        axis = record.choice("Axis", {"x": 0, "y": 1, "z": 2, "auto": None}, "Z")
        axis = _own_axis(nodes, is_line=kind in ("rod", "beam")) if axis is None else axis
        if axis is None:
            return False
        if (kind, axis) == ("diaphragm", 2) and np.ptp([node.z for node in nodes]) < LOWEST_STORY:
            self._plate(name, nodes)
            return True
        freedoms = {
            "diaphragm": _IN_PLANE[axis],
            "plate": tuple(dof for dof in DOFS if dof not in _IN_PLANE[axis]),
            "rod": (DOFS[axis],),
            "beam": tuple(dof for dof in DOFS if dof[1] != "xyz"[axis]),
        }
        self._tie(name, nodes, freedoms[kind], rigid=kind != "rod")
        return True

    def _plate(self, name: str, nodes: list[Node]) -> None:
        diaphragms = self._reading.model.diaphragms
        name = unused(name, diaphragms)
        diaphragms[name] = Diaphragm(name, "", [node.name for node in nodes])

    def _tie(self, name: str, nodes: list[Node], dofs: tuple[Dof, ...], rigid: bool) -> None:
        ties = self._reading.model.ties
        if len(nodes) > 1 and dofs:
            control, *others = (node.name for node in nodes)
            while name in ties:
                name += f"@{control}"
            ties[name] = Tie(name, control, others, dofs, "rigid" if rigid else "equal")

    def _merge(self) -> None:
        """SAP2000 makes one analysis joint of those that coincide and have the same merge number."""
        reading = self._reading
        rows = reading.take("JOINT MERGE NUMBER ASSIGNMENTS")
        numbers = {self._joints.at(row, "Joint").name: row.number("MergeNumber") for row in rows}
        alike = defaultdict(list)
        for node in self._joints:
            alike[numbers.get(node.name, 0.0)].append(node)
        merged = [group for nodes in alike.values() for group in coincident(nodes, self._tolerance)]
        for group in merged:
            self._tie(f"Merged {group[0].name}", group, DOFS, rigid=True)
        message = "Joints in the same place are tied together, as SAP2000 merges them"
        note(reading.model, "assumed", "joints_merged", message, (node.name for group in merged for node in group))


def _levels(nodes: list[Node], tolerance: float) -> list[list[Node]]:
    levels: list[list[Node]] = []
    for node in sorted(nodes, key=lambda node: node.z):
        if not levels or node.z - levels[-1][0].z > tolerance:
            levels.append([])
        levels[-1].append(node)
    return levels


def _own_axis(nodes: list[Node], is_line: bool) -> int | None:
    """The global axis that the joints lie along, or that is normal to their plane; None if they are skewed."""
    spans = np.ptp([node.xyz for node in nodes], axis=0)
    flat = [axis for axis in (2, 1, 0) if spans[axis] <= _SKEW * spans.max()]
    if is_line:
        return int(spans.argmax()) if len(flat) > 1 else None
    return flat[0] if flat else None
