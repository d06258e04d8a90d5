"""Offsets, rigid floors and rigid ties as stiff, weightless members."""

import math
from collections.abc import Collection
from itertools import combinations, pairwise

import numpy as np
from scipy.spatial import Delaunay, QhullError, cKDTree

from bridge.analysis.arrays import points_on_lines
from bridge.files.names import fresh_names
from bridge.lowering import note
from bridge.lowering.joints import hold
from bridge.model import DOFS, Material, Member, Model, Node, Section, Vector
from bridge.model.errors import some
from bridge.model.geometry import JOINED, Array, member_ends, member_length, member_lines
from bridge.model.objects import IN_PLAN, ZERO
from bridge.model.units import INCH, KSI
from bridge.topology.stories import LOWEST_STORY

MODULUS = 1e6 * KSI
SHORTEST_LINK = 0.004  # m; programs merge joints that are closer
STIFFER = 1e4  # a link, over the member that it holds
STIFF_IN_SHEAR = 1000  # G over E, where no program's own shear areas may matter
_RIGID = (1e6 * INCH**2, *[1e7 * INCH**4] * 3)  # area, i33, i22 and j
_FLOOR_AREA, _LIMP = 1e5 * INCH**2, 1e-6 * INCH**4


class Links:
    """Adds members of one stiff, weightless material to a model."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self._materials = dict(zip((False, True), fresh_names("LINK", model.materials), strict=False))
        self._sections: dict[tuple[float, ...], str] = {}
        self._members, self._joints = fresh_names("Link", model.members), fresh_names("LinkEnd", model.nodes)

    def joint(self, point: Vector) -> str:
        node = Node(next(self._joints), *point)
        self.model.nodes[node.name] = node
        return node.name

    def add(self, i: str, j: str, properties: tuple[float, ...], no_shear: bool = False) -> None:
        """`properties` are the area, i33, i22 and j. `no_shear` keeps a small area from deforming in shear."""
        model, material = self.model, self._materials[no_shear]
        if material not in model.materials:
            shear_modulus = STIFF_IN_SHEAR * MODULUS if no_shear else None
            model.materials[material] = Material(material, "other", MODULUS, 0.3, g=shear_modulus)
        if properties not in self._sections:
            name = self._sections[properties] = next(fresh_names("LINK", model.sections))
            area, i33, i22, torsion = properties
            model.sections[name] = Section(name, "general", area, i33, i22, torsion)
        name = next(self._members)
        model.members[name] = Member(name, i, j, self._sections[properties], material, joins="ends")

    def offsets(self, zones: Collection[str] = ()) -> None:
        """Each offset end gets a joint of its own. The links of the members in `zones` stretch and twist as they do."""
        model, linked, dropped = self.model, [], []
        ends: dict[tuple[object, ...], tuple[str, str, Array]] = {}
        for member in list(model.members.values()):
            joints, zoned = [member.i, member.j], member.name in zones
            for end, point in enumerate(member_ends(model, member)):
                reach = math.dist(point, model.nodes[joints[end]].xyz)
                if reach < SHORTEST_LINK:
                    dropped += [member.name] * (reach > 1e-6)
                    continue
                key = (joints[end], zoned and member.name, *np.round(point, 4).tolist())
                own, _, needed = ends.get(key) or (self.joint(point), "", np.zeros(4))
                ends[key] = (own, joints[end], np.maximum(needed, _needed(model, member, reach, zoned)))
                joints[end] = own
                linked.append(member.name)
            (member.i, member.j), member.offset_i, member.offset_j = joints, ZERO, ZERO
        for key, (own, joint, needed) in ends.items():
            self.add(joint, own, tuple(needed.tolist()), no_shear=key[1] is not False)
        message = "The offsets and rigid zones of members {} are stiff links to added joints, and take no span load."
        note(model, "approximated", "offsets_as_links", message, linked)
        note(model, "approximated", "offsets_dropped", "Offsets of under 4 mm on members {} are left out.", dropped)

    def floors(self) -> None:
        """A net of links that are stiff only in plan, and so leave the beams and columns free to bend."""
        model = self.model
        groups = [(floor.name, floor.nodes) for floor in model.diaphragms.values() if floor.rigid and floor.nodes]
        for tie in [tie for tie in model.ties.values() if tie.rule == "rigid" and set(tie.dofs) == set(IN_PLAN)]:
            groups.append((tie.name, [tie.control, *model.ties.pop(tie.name).nodes]))
        built, sloping, stacked = _built(model), [], []
        for name, own in groups:
            names = np.array(list(dict.fromkeys(own)), object)
            points = np.array([model.nodes[joint].xyz for joint in names])
            heights = np.unique(points[:, 2])
            level = np.searchsorted(heights[1:][np.diff(heights) > LOWEST_STORY], points[:, 2], "right")
            for rows in (level == number for number in np.unique(level)):
                self._link_level(names[rows].tolist(), points[rows])
                sloping += [name] * bool(np.ptp(points[rows, 2]) > 1e-4)
            stacked += [name] * bool(level.any())
        for joint in (loose := [joint for _, own in groups for joint in own if joint not in built]):
            hold(model, joint, ("uz", "rx", "ry"))
        message = "Joints {} are on a rigid floor but on no member, so they are supported out of its plane."
        note(model, "repaired", "floor_joints_held", message, loose)
        message = "Rigid floors {} are written as nets of weightless links that are stiff only in plan."
        if model.assumptions.p_delta:
            message += " Under P-delta their axial forces can turn a joint that only slight torsion holds."
        note(model, "approximated", "floors_as_links", message, (name for name, _ in groups))
        message = "The joints of rigid floors {} are not at one level, so their links also carry vertical force."
        note(model, "suspect", "links_not_level", message, sloping)
        if stacked:
            message = f"Rigid floors {some(stacked)} span several stories. Each level is written as a floor of its own."
            model.lose_structure("levels_not_linked", message, stacked)

    def _link_level(self, joints: list[str], points: Array) -> None:
        """Triangles are rigid by their stretch, and bend only to turn the joints. A chain is rigid by its bending."""
        edges = _net(points)
        whole = float(np.ptp(points, axis=0).max()) if len(edges) < len(joints) else 0.0
        for first, last in edges:
            reach = max(whole, math.dist(points[first], points[last]))
            inertia = 10 ** math.ceil(math.log10(_FLOOR_AREA * reach**2 / 1000 / INCH**4)) * INCH**4
            self.add(joints[first], joints[last], (_FLOOR_AREA, _LIMP, inertia, _LIMP))

    def ties(self) -> None:
        """Rigid bodies become links. The ties that no member can stand for stay in the model."""
        model, linked = self.model, []
        for tie in [tie for tie in model.ties.values() if tie.rule == "rigid" and set(tie.dofs) == set(DOFS)]:
            others = [name for name in dict.fromkeys(tie.nodes) if name != tie.control]
            if all(math.dist(model.nodes[n].xyz, model.nodes[tie.control].xyz) >= SHORTEST_LINK for n in others):
                for name in others:
                    self.add(tie.control, name, _RIGID)
                linked.append(model.ties.pop(tie.name).name)
        note(model, "approximated", "ties_as_links", "Rigid bodies {} are written as stiff links.", linked)


def _needed(model: Model, member: Member, reach: float, zoned: bool) -> Array:
    """The properties of a link that holds a member's end. They are rounded up, so that links can share a section."""
    section, ratio = model.sections[member.section], model.materials[member.material].e / MODULUS
    scale = STIFFER * ratio * reach / member_length(model, member)
    inertia = max(section.i33, section.i22, section.j) + section.area * reach**2
    units = INCH ** np.array((2, 4, 4, 4))
    needed = 10 ** np.ceil(np.log10(np.maximum(scale * np.array((section.area, *[inertia] * 3)) / units, 1))) * units
    if zoned:
        twisting = model.materials[member.material].shear_modulus / (STIFF_IN_SHEAR * MODULUS)
        needed[[0, 3]] = ratio * section.area * member.modifiers.area, twisting * section.j * member.modifiers.j
    return needed


def _built(model: Model) -> set[str]:
    """The joints that a member or a tie holds."""
    built = {joint for member in model.members.values() for joint in (member.i, member.j)}
    built.update(joint for tie in model.ties.values() for joint in (tie.control, *tie.nodes))
    names, points = list(model.nodes), np.array([node.xyz for node in model.nodes.values()])
    ends = member_lines(model, (m for m in model.members.values() if m.joins != "ends"))
    return built.union(names[row] for row in points_on_lines(points, ends[:, 0], ends[:, 1], JOINED)[1])


def _net(points: Array) -> list[list[int]]:
    """The edges of a triangulation, or a chain along points in line. Points that coincide share their neighbours."""
    plan = points[:, :2]
    twin = np.array([min(near) for near in cKDTree(plan).query_ball_point(plan, 2 * JOINED)])
    distinct = np.flatnonzero(twin == np.arange(len(plan)))
    centred = plan[distinct] - plan[distinct].mean(axis=0)
    try:
        edges = [
            pair for corners in distinct[Delaunay(centred).simplices].tolist() for pair in combinations(corners, 2)
        ]
    except QhullError:
        edges = list(pairwise(distinct[np.argsort(centred[:, np.ptp(centred, axis=0).argmax()])].tolist()))
    for point in np.flatnonzero(twin != np.arange(len(plan))).tolist():
        edges += [(point, a + b - twin[point]) for a, b in edges if twin[point] in (a, b)][:2]
    pairs = np.unique(np.sort(np.array(edges, int).reshape(-1, 2)), axis=0)
    pairs = pairs[np.linalg.norm(plan[pairs[:, 0]] - plan[pairs[:, 1]], axis=1) >= SHORTEST_LINK]
    slivers = points_on_lines(points, points[pairs[:, 0]], points[pairs[:, 1]], SHORTEST_LINK)[0]
    return np.delete(pairs, slivers, axis=0).tolist()
