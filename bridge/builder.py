"""Building a model in Python, in the engineer's own units."""

import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any, Literal, get_args

import msgspec

from bridge import model as m
from bridge import sections
from bridge.files.names import fresh_names
from bridge.model.errors import InputError, from_validation, nearest
from bridge.model.geometry import member_length, role_of
from bridge.model.units import INCH, parse_quantity, unit_size
from bridge.model.validate import validate

Value = float | str  # a number in the builder's units, or text with its own, such as "20 psf"
Place = Sequence[Value] | str  # (x, y, z), where z may be a story's name; or a joint's name
Ends = Literal["", "i", "j", "both"]

_SAME_PLACE = 6  # decimals of a metre
_SUPPORTS = {"fixed": m.DOFS, "pinned": m.PINNED}
_POWERS = {"length": (0, 1), "force": (1, 0), "moment": (1, 1), "line_load": (1, -1), "pressure": (1, -2)}


class Builder:
    """Builds a Model. Joints appear where members and areas need them, and are shared by position."""

    def __init__(self, name: str = "", *, length: str = "m", force: str = "kN") -> None:
        self._length, self._force = unit_size(length, "length"), unit_size(force, "force")
        imperial = math.isclose(self._length / INCH, round(self._length / INCH)) and self._length >= INCH
        self._model = m.Model(name, m.Source("feabridge", units="US" if imperial else "SI"))
        self._joints: dict[tuple[float, ...], str] = {}

    def build(self) -> m.Model:
        """The finished model, checked."""
        try:
            model = self._model.copy()
        except msgspec.ValidationError as error:  # a misspelt kind, direction or freedom
            raise from_validation(error) from None
        validate(model)
        return model

    def story(self, name: str, height: Value) -> str:
        """Add a story on top of the others."""
        below = self._model.levels()[-1]
        self._model.stories.append(m.Story(name, below.elevation + self._value(height, "length")))
        return name

    def grid(self, name: str, start: Sequence[Value], end: Sequence[Value]) -> None:
        self._model.grids.append(m.GridLine(name, self._plan(start), self._plan(end)))

    def joint(self, place: Place, name: str = "") -> str:
        """The name of the joint at a place; it is made if there is none."""
        if isinstance(place, str):
            return self._known(place, self._model.nodes, "joint")
        levels = {story.name: story.elevation for story in self._model.levels()}
        z = levels[str(place[2])] if place[2] in levels else self._value(place[2], "length")
        xyz = (*self._plan(place), z)
        key = tuple(round(value, _SAME_PLACE) for value in xyz)
        if key not in self._joints:
            self._joints[key] = name = self._fresh(name, "", self._model.nodes)
            self._model.nodes[name] = m.Node(name, *xyz)
        return self._joints[key]

    def member(
        self,
        start: Place,
        end: Place,
        section: str | m.Section,
        material: str | m.Material = "A992",
        *,
        name: str = "",
        pinned: Ends = "",
        angle: float = 0.0,
        **fields: Any,
    ) -> str:
        """Add a beam, column or brace, turned by `angle` degrees. Other `Member` fields are in inside units."""
        if pinned not in get_args(Ends):
            raise InputError(f"pinned cannot be {pinned!r}", cure='Use "i", "j" or "both".')
        i, j = self.joint(start), self.joint(end)
        if i == j:
            raise InputError(f"a member cannot start and end at joint {i}")
        role = fields.pop("role", None) or role_of(self._model.nodes[i].xyz, self._model.nodes[j].xyz)
        name = self._fresh(name, {"beam": "B", "column": "C", "brace": "D"}[role], self._model.members)
        for side in "ij":
            if pinned in (side, "both"):
                fields.setdefault(f"release_{side}", ("m2", "m3"))
        self._model.members[name] = m.Member(
            name, i, j, self._section(section), self._material(material), role, math.radians(angle), **fields
        )
        return name

    def area(
        self,
        corners: Iterable[Place],
        thickness: Value | None = None,
        material: str | m.Material = "4000Psi",
        *,
        name: str = "",
        membrane: bool = False,
        **fields: Any,
    ) -> str:
        """Add a slab or wall. With no thickness it only carries loads to the beams around it."""
        joints = [self.joint(corner) for corner in corners]
        level = len({round(self._model.nodes[joint].z, _SAME_PLACE) for joint in joints}) == 1
        role = fields.pop("role", "slab" if level else "wall")
        name = self._fresh(name, "F" if role == "slab" else "W", self._model.areas)
        section = None
        if thickness is not None:
            size, made_of = self._value(thickness, "length"), self._material(material)
            behaviour: Literal["membrane", "shell"] = "membrane" if membrane else "shell"
            section = f"{made_of} {behaviour} {size * 1000:g}"
            self._model.area_sections[section] = m.AreaSection(section, made_of, size, behaviour)
        self._model.areas[name] = m.Area(name, joints, section, role, **fields)
        return name

    def support(self, place: Place, fixed: Literal["fixed", "pinned"] | Iterable[m.Dof] = "fixed") -> None:
        joint = self.joint(place)
        dofs = _SUPPORTS[self._known(fixed, _SUPPORTS, "kind of support")] if isinstance(fixed, str) else tuple(fixed)
        self._model.supports[joint] = m.Support(joint, dofs)

    def diaphragm(self, story: str, joints: Iterable[Place] | None = None, name: str = "") -> str:
        """Make a rigid floor of the given joints, or of all that are at the story's level so far."""
        levels = {level.name: level.elevation for level in self._model.stories}
        z = levels[self._known(story, levels, "story")]
        at_level = [node.name for node in self._model.nodes.values() if abs(node.z - z) < 10**-_SAME_PLACE]
        name = self._fresh(name, "D", self._model.diaphragms)
        self._model.diaphragms[name] = m.Diaphragm(name, story, [self.joint(one) for one in joints or at_level])
        return name

    def case(self, name: str, kind: m.CaseKind, *, self_weight: bool = False) -> str:
        name = self._fresh(name, "Case", self._model.load_cases)
        self._model.load_cases[name] = m.LoadCase(name, kind, [m.SelfWeight()] if self_weight else [])
        return name

    def joint_load(self, case: str, place: Place, **components: Value) -> None:
        """Add any of fx, fy, fz, mx, my and mz."""
        self._load(case, m.NodeLoad(self.joint(place), **self._components(components, "fx fy fz mx my mz")))

    def story_load(self, case: str, story: str, **components: Value) -> None:
        """Add any of fx, fy and mz at the story's centre of mass."""
        self._load(case, m.StoryLoad(story, **self._components(components, "fx fy mz")))

    def line_load(self, case: str, member: str, value: Value, direction: m.Direction = "z") -> None:
        """Add a uniform load; gravity is negative."""
        size = self._value(value, "line_load")
        self._load(case, m.LineLoad(member, direction, size, size))

    def point_load(self, case: str, member: str, value: Value, at: float = 0.5, direction: m.Direction = "z") -> None:
        """Add a force at a fraction of the member's length."""
        length = member_length(self._model, self._model.members[self._known(member, self._model.members, "member")])
        self._load(case, m.PointLoad(member, direction, self._value(value, "force"), at * length))

    def area_load(self, case: str, area: str, pressure: Value, direction: m.Direction = "z") -> None:
        self._load(case, m.AreaLoad(area, direction, self._value(pressure, "pressure")))

    def combination(
        self, name: str, factors: Mapping[str, float], rule: Literal["add", "envelope", "srss", "abs"] = "add"
    ) -> str:
        name = self._fresh(name, "Combination", self._model.combinations)
        self._model.combinations[name] = m.Combination(name, list(factors.items()), rule)
        return name

    def _load(self, case: str, load: m.Load) -> None:
        self._model.load_cases[self._known(case, self._model.load_cases, "load case")].loads.append(load)

    def _components(self, given: dict[str, Value], allowed: str) -> dict[str, Any]:
        for key in given:
            self._known(key, allowed.split(), "component")
        return {key: self._value(value, "force" if key[0] == "f" else "moment") for key, value in given.items()}

    def _value(self, value: Value, quantity: str) -> float:
        if isinstance(value, str):
            return parse_quantity(value, quantity)
        force, length = _POWERS[quantity]
        return float(value * self._force**force * self._length**length)

    def _plan(self, place: Sequence[Value]) -> m.Point:
        return self._value(place[0], "length"), self._value(place[1], "length")

    def _section(self, section: str | m.Section) -> str:
        found = self._model.sections.get(section) or sections.find(section) if isinstance(section, str) else section
        if found is None:
            raise InputError(f"section '{section}' is not in the catalogue", cure="Pass a Section instead.")
        return self._define(found, self._model.sections, "section")

    def _material(self, material: str | m.Material) -> str:
        if isinstance(material, str):
            found = self._model.materials.get(material) or sections.standard_material(material)
            if found is None:
                raise InputError(f"material '{material}' is not a standard one", cure="Pass a Material instead.")
            material = found
        return self._define(material, self._model.materials, "material")

    @staticmethod
    def _define(item: m.Section | m.Material, table: dict[str, Any], what: str) -> str:
        if table.setdefault(item.name, item) != item:
            raise InputError(f"two different {what}s are named '{item.name}'", cure="Rename one.")
        return item.name

    @staticmethod
    def _known(name: str, table: Collection[str], what: str) -> str:
        if name not in table:
            raise InputError(f"there is no {what} '{name}'", cure=nearest(name, table))
        return name

    @staticmethod
    def _fresh(name: str, prefix: str, table: Mapping[str, object]) -> str:
        if name in table:
            raise InputError(f"the name '{name}' is already in use")
        return name or next(fresh_names(prefix, table, len(table) + 1))
