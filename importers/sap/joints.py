"""Joints, their axes, restraints, springs and masses."""

import numpy as np

from bridge.conventions.csi.properties import length_power
from bridge.conventions.csi.sap_words import FREEDOMS
from bridge.model import DOFS, Dof, Node, Support
from bridge.model.geometry import Array
from bridge.model.units import G
from bridge.model.validate import FARTHEST
from importers.sap.axes import GLOBAL, Systems, along_global, turned
from importers.sap.materials import Materials
from importers.sap.records import Named, Reading, Record

_PLANES = {f"{a + 1}{b + 1}": (a, b) for a in range(3) for b in range(3) if a != b}


class Joints(Named[Node]):
    def __init__(self, reading: Reading, systems: Systems) -> None:
        super().__init__("joint")
        self._reading, self.systems = reading, systems
        self._local: dict[str, Array] = {}
        for record in reading.take("JOINT COORDINATES"):
            node = Node(record.text("Joint"), *(systems.position(record).round(12) + 0.0).tolist())
            if max(map(abs, node.xyz)) > FARTHEST:
                raise record.error(f"joint {node.name} is more than {FARTHEST:g} m from the origin")
            self.add(node.name, node, record)
            reading.model.nodes[node.name] = node
        self._read_axes()

    def axes(self, record: Record) -> Array:
        """The axes that a row's values are given in."""
        local = self._local.get(self.at(record, "Joint").name, GLOBAL)
        return self.systems.axes(record, local) if "CoordSys" in record else local

    def _read_axes(self) -> None:
        reading = self._reading
        for record in reading.take("JOINT LOCAL AXES ASSIGNMENTS 2 - ADVANCED"):
            name = self.at(record, "Joint").name
            first, second = record.choice("LocalPlane", _PLANES)
            axis = self.systems.reference(record, self, "Ax")
            other = self.systems.reference(record, self, "Pl", axis)
            if axis is None or other is None:
                reading.lose_structure("advanced_axes", "Local axes given in this way are not read", record, name)
            else:
                axes, third = np.zeros((3, 3)), 3 - first - second
                axes[first], axes[second] = axis, other
                axes[third] = np.cross(axes[third - 2], axes[third - 1])
                self._local[name] = axes
            record.skip_rest()
        for record in reading.take("JOINT LOCAL AXES ASSIGNMENTS 1 - TYPICAL"):
            name = self.at(record, "Joint").name
            record.skip("AdvanceAxes")
            self._local[name] = turned(record, "AngleA", "AngleB", "AngleC") @ self._local.get(name, GLOBAL)
            if not np.allclose(self._local[name], GLOBAL):
                message = "Our results at joints with turned axes are in global axes, and SAP2000's in the joints' own"
                reading.note("assumed", "joint_axes", message, record, name)

    def read_supports(self) -> None:
        reading = self._reading
        supports = {name: Support(name) for name in reading.model.nodes}
        for record in reading.take("JOINT RESTRAINT ASSIGNMENTS"):
            support = supports[self.at(record, "Joint").name]
            held = self._global(record, [float(record.flag(key)) for key in FREEDOMS], "restraints")
            support.fixed = tuple(dof for dof in DOFS if held.get(dof, 0.0) > 0.5 or dof in support.fixed)
        for record in reading.take("JOINT SPRING ASSIGNMENTS 1 - UNCOUPLED", "JOINT SPRING ASSIGNMENTS 2 - COUPLED"):
            support = supports[self.at(record, "Joint").name]
            given = [record.amount(key, 1, length_power(dof)) for key, dof in FREEDOMS.items()]
            for dof, stiffness in self._global(record, given, "springs").items():
                if dof not in support.fixed:
                    support.springs[dof] = support.springs.get(dof, 0.0) + stiffness
        reading.model.supports = {name: s for name, s in supports.items() if s.fixed or s.springs}

    def read_masses(self, materials: Materials) -> None:
        take = self._reading.take
        for record in take("JOINT ADDED MASS ASSIGNMENTS"):
            self._add_mass(record, "Mass", "MMI", (1, -1), 1.0)
        for record in take("JOINT ADDED MASS BY WEIGHT ASSIGNMENTS"):
            self._add_mass(record, "Weight", "WMI", (1, 0), 1 / G)
        for record in take("JOINT ADDED MASS BY VOLUME ASSIGNMENTS"):
            self._add_mass(record, "Vol", "VMI", (0, 3), materials.at(record, "Material").mass_density)

    def _add_mass(self, record: Record, along: str, about: str, powers: tuple[int, int], scale: float) -> None:
        force, length = powers
        given = [record.amount(f"{along}{n}|U{n}", force, length) for n in "123"]
        given += [record.amount(f"{about}{n}|R{n}", force, length + 2) for n in "123"]
        node = self.at(record, "Joint")
        for dof, mass in self._global(record, given, "masses").items():
            node.mass[dof] = node.mass.get(dof, 0.0) + scale * mass

    def _global(self, record: Record, values: list[float], what: str) -> dict[Dof, float]:
        if (axes := self.axes(record)) is not GLOBAL:
            (along, exact), (about, also_exact) = along_global(values[:3], axes), along_global(values[3:], axes)
            values = along + about
            if not (exact and also_exact):
                message = f"Skewed {what} are taken along the global axes"
                self._reading.lose_structure("skewed_joint", message, record, record.text("Joint"))
        return {dof: value for dof, value in zip(DOFS, values, strict=True) if value}
