"""The joints of an analysis view, and the geometry of its items."""

import itertools
import math
from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from bridge.files.names import fresh_names
from bridge.model import Node
from bridge.model.geometry import Array
from bridge.topology.layout import TOUCH
from importers.ifc.curves import UnknownShape, curve_points, edge_points, without_repeats
from importers.ifc.entities import Entity, reading
from importers.ifc.extras import with_extras
from importers.ifc.notes import Note
from importers.ifc.placements import axis_placement, items, moved, point
from importers.ifc.reader import Reader
from importers.ifc.relations import relations_at, unique_names

_CELL = 0.25  # of the grid in which joints are looked up
_SHIFT = 0.37  # of a cell, which keeps round coordinates off the cells' edges

_REPEATED = Note("repaired", "repeated_joints", "{count} joints that repeat another at the same place were merged.")


class View:
    """`ours` is true of a file that feabridge wrote, and `csi` of one from ETABS or SAP2000."""

    def __init__(self, reader: Reader, contents: list[Entity], ours: bool, csi: bool) -> None:
        self.reader = reader
        self.file, self.model, self.notes = reader.file, reader.model, reader.notes
        self.contents = contents
        self.holds = set(contents).__contains__
        self.ours, self.csi = ours, csi
        self.names: dict[Entity, str] = {}  # of the joint, member or area that each item became
        self._cells: dict[tuple[int, ...], list[Node]] = defaultdict(list)

    def read_joints(self, carried: Iterable[Node]) -> None:
        for node in carried:
            self._add(node)
        names = unique_names(item for item in self.contents if item.is_a("IfcStructuralPointConnection"))
        places = {}
        for entity in names:
            with reading(entity):
                vertex = self.vertex(entity)
                places[entity] = self.reader.space.place(entity)[:3, 3] if vertex is None else vertex
        for entity in sorted(names, key=lambda entity: not (self.ours or relations_at(entity))):
            if not (self.ours or relations_at(entity)) and (twin := self.find_joint(places[entity])):
                self.notes.add(_REPEATED, names[entity], entity)
                self.names[entity] = twin
            else:
                self.names[entity] = self._add(with_extras(Node(names[entity], *places[entity].tolist()), entity))

    def find_joint(self, place: Array, preferred: Iterable[str] = ()) -> str | None:
        xyz = place.tolist()
        spans = [{_cell(x + side) for side in (-TOUCH, TOUCH)} for x in xyz]
        around = (node for cell in itertools.product(*spans) for node in self._cells.get(cell, ()))
        for nodes in (map(self.model.nodes.__getitem__, preferred), around):
            nearest = min(nodes, key=lambda node: math.dist(node.xyz, xyz), default=None)
            if nearest and math.dist(nearest.xyz, xyz) <= TOUCH:
                return nearest.name
        return None

    def joint_at(self, place: Array, preferred: Iterable[str] = ()) -> str:
        """The joint at a place, made if the file has none there."""
        if found := self.find_joint(place, preferred):
            return found
        name = next(fresh_names("J", self.model.nodes, len(self.model.nodes) + 1))
        return self._add(Node(name, *place.tolist()))

    def _add(self, node: Node) -> str:
        self.model.nodes[node.name] = node
        self._cells[tuple(map(_cell, node.xyz))].append(node)
        return node.name

    def place(self, joint: str) -> Array:
        return np.array(self.model.nodes[joint].xyz)

    def joint_axes(self, connection: Entity) -> Array:
        """The axes of a point connection's support and of its local loads, as columns."""
        own = axis_placement(connection.get("ConditionCoordinateSystem"))
        return (self.reader.space.place(connection) @ own)[:3, :3]

    def shapes(self, product: Entity, *kinds: str) -> list[tuple[Entity, Array]]:
        """A product's items of these kinds, whatever their representation calls itself."""
        return [(item, at) for item, at in items(product, self.reader.space.place(product)) if item.is_a(*kinds)]

    def vertex(self, product: Entity) -> Array | None:
        found = self.shapes(product, "IfcVertexPoint", "IfcCartesianPoint")
        return moved(found[0][1], point(found[0][0])) if found else None

    def line(self, product: Entity) -> Array | None:
        """The points along a product's edge, or failing that along its curve."""
        try:
            pieces = [moved(at, edge_points(edge)) for edge, at in self.shapes(product, "IfcEdge")]
            pieces = pieces or [moved(at, curve_points(curve)) for curve, at in self.shapes(product, "IfcCurve")[:1]]
        except UnknownShape as unknown:
            raise product.error(f"its axis is {unknown}, which is not read", "Export straight pieces.") from None
        return without_repeats(np.vstack(pieces)) if pieces else None


def _cell(coordinate: float) -> int:
    return math.floor(coordinate / _CELL + _SHIFT)
