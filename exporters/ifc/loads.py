"""Load cases, their actions, and combinations."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

import numpy as np
from msgspec.structs import replace

from bridge.conventions.ifc import CASE_KINDS, STAND_IN
from bridge.loads.flatten import story_node_loads
from bridge.loads.masses import story_masses
from bridge.model import (
    AreaLoad,
    CaseKind,
    Combination,
    LineLoad,
    Load,
    LoadCase,
    Model,
    NodeLoad,
    PointLoad,
    SelfWeight,
    StoryLoad,
)
from bridge.model.cases import linear_factors
from bridge.model.geometry import member_ends, member_length
from exporters.ifc.project import changed
from exporters.ifc.step import Raw, word
from exporters.ifc.structure import Structure

_KINDS = CASE_KINDS | {"roof_live": CASE_KINDS["live"], "other": CASE_KINDS["unknown"]}
# The IFC axis and sign of each direction.
_GLOBAL = {"x": ("X", 1), "y": ("Y", 1), "z": ("Z", 1)}
_ON_MEMBER = _GLOBAL | {"1": ("X", 1), "2": ("Z", 1), "3": ("Y", -1)}
_ON_AREA = _GLOBAL | {"1": ("X", 1), "2": ("Y", 1), "3": ("Z", 1)}


def _is_carried(load: Load) -> bool:
    """Whether a load has no entity in IFC."""
    chosen = isinstance(load, SelfWeight) and (load.members is not None or load.areas is not None)
    return chosen or isinstance(load, StoryLoad)


def unsummable(model: Model) -> dict[str, Combination]:
    """Envelopes and the like, which another program would take for sums if they were IFC combinations."""
    return {name: own for name, own in model.combinations.items() if linear_factors(model, name) is None}


class Loads:
    def __init__(self, structure: Structure) -> None:
        self.structure, self.project = structure, structure.project
        self.step, self.model = structure.step, structure.model
        loads = [load for case in self.model.load_cases.values() for load in case.loads]
        self._masses = story_masses(self.model) if any(isinstance(load, StoryLoad) for load in loads) else []
        self.cases = {name: self._case(case) for name, case in self.model.load_cases.items()}
        for name, case in self.model.load_cases.items():
            self._factors(name, self.cases[name], case.includes)
        self.combinations = [
            self._combination(combination, factors)
            for name, combination in self.model.combinations.items()
            if (factors := linear_factors(self.model, name)) is not None
        ]

    def _group(self, type: str, name: str, predefined: str, kind: CaseKind = "unknown", **values: Any) -> Raw:
        action, source = map(word, _KINDS[kind])
        return self.step.root(
            type,
            f"{predefined} {name}",
            Name=name,
            PredefinedType=word(predefined),
            ActionType=action,
            ActionSource=source,
            Coefficient=1.0,
            **values,
        )

    def _case(self, case: LoadCase) -> Raw:
        carried = [load for load in case.loads if _is_carried(load)]
        direct = [load for load in case.loads if not _is_carried(load)]
        weight = sum((np.array(load.factor) for load in direct if isinstance(load, SelfWeight)), np.zeros(3))
        entity = self._group(
            "IfcStructuralLoadCase",
            case.name,
            "LOAD_CASE",
            case.kind,
            Description="Incomplete: " + " ".join(case.incomplete) if case.incomplete else case.title or None,
            SelfWeightCoefficients=weight.tolist(),
        )
        contents = self._actions(case.name, direct)
        if story_loads := [load for load in carried if isinstance(load, StoryLoad)]:
            name = f"{case.name} story forces"
            group = self._group("IfcStructuralLoadGroup", name, "LOAD_GROUP", case.kind, ObjectType=STAND_IN)
            shares = [share for load in story_loads for share in story_node_loads(self.model, load, self._masses)]
            self.step.relate("IfcRelAssignsToGroup", name, self._actions(name, shares), RelatingGroup=group)
            contents.append(group)
        self.step.relate("IfcRelAssignsToGroup", f"case {case.name}", contents, RelatingGroup=entity)
        rest = replace(case, loads=carried)
        fields = ["kind", *changed(rest, "name", "kind", "includes")]
        self.project.carry(entity, f"case {case.name}", self.project.carried(rest, fields))
        return entity

    def _combination(self, combination: Combination, factors: dict[str, float]) -> Raw:
        name = combination.name
        entity = self._group("IfcStructuralLoadGroup", name, "LOAD_COMBINATION", Description=combination.title or None)
        self._factors(name, entity, factors)
        fields = changed(combination, "name", "terms")
        fields += ["terms"] if list(map(tuple, combination.terms)) != list(factors.items()) else []
        self.project.carry(entity, f"combination {name}", self.project.carried(combination, fields))
        return entity

    def _factors(self, name: str, group: Raw, factors: dict[str, float]) -> None:
        for case, factor in factors.items():
            key = f"{name}\0{case}"
            self.step.relate(
                "IfcRelAssignsToGroupByFactor", key, [self.cases[case]], RelatingGroup=group, Factor=float(factor)
            )

    def _actions(self, case: str, loads: Iterable[Load]) -> list[Raw]:
        actions, counts = [], defaultdict[Raw, int](int)
        for load in loads:
            if write := _WRITERS.get(type(load)):
                kind, target, values = write(self, load)
                name = getattr(load, load.__struct_fields__[0])
                counts[target] += 1
                key = f"{case}\0{name}\0{counts[target]}"
                local = getattr(load, "direction", "x") not in _GLOBAL
                action = self.step.root(
                    kind, key, GlobalOrLocal=word("LOCAL_COORDS" if local else "GLOBAL_COORDS"), **values
                )
                if target:
                    self.step.root(
                        "IfcRelConnectsStructuralActivity",
                        key,
                        RelatingElement=target,
                        RelatedStructuralActivity=action,
                    )
                actions.append(action)
        return actions

    def _on_joint(self, load: NodeLoad) -> tuple[str, Raw | None, dict[str, Any]]:
        values = {f"Force{axis.upper()}": self.project.value(getattr(load, f"f{axis}"), "FORCE") for axis in "xyz"}
        values |= {f"Moment{axis.upper()}": self.project.value(getattr(load, f"m{axis}"), "TORQUE") for axis in "xyz"}
        applied = self.step.shared("IfcStructuralLoadSingleForce", **values)
        target = self.structure.joints.get(load.node)
        placed = {} if target else self._placed(self.model.nodes[load.node].xyz)
        return "IfcStructuralPointAction", target, {"AppliedLoad": applied, **placed}

    def _placed(self, place: Iterable[float]) -> dict[str, Raw]:
        shape = self.project.shape("Reference", "Vertex", [self.structure.vertex(place)])
        return {"ObjectPlacement": self.project.placement, "Representation": shape}

    def _at_point(self, load: PointLoad) -> tuple[str, Raw, dict[str, Any]]:
        member = self.model.members[load.member]
        axis, sign = _ON_MEMBER[load.direction]
        name, quantity = ("Moment", "TORQUE") if load.moment else ("Force", "FORCE")
        start, end = np.array(member_ends(self.model, member))
        values = {
            "AppliedLoad": self.step.shared(
                "IfcStructuralLoadSingleForce", **{name + axis: self.project.value(sign * load.value, quantity)}
            ),
            **self._placed(start + (end - start) * load.at / member_length(self.model, member)),
        }
        return "IfcStructuralPointAction", self.structure.members[load.member], values

    def _along_line(self, load: LineLoad) -> tuple[str, Raw, dict[str, Any]]:
        axis, sign = _ON_MEMBER[load.direction]
        name, quantity = ("LinearMoment", "LINEARMOMENT") if load.moment else ("LinearForce", "LINEARFORCE")
        first, last = (
            self.step.shared("IfcStructuralLoadLinearForce", **{name + axis: self.project.value(sign * w, quantity)})
            for w in (load.w1, load.w2)
        )
        target, measured = self.structure.members[load.member], {"ProjectedOrTrue": _measured(load)}
        if first == last and not load.start and load.end is None:
            return (
                "IfcStructuralLinearAction",
                target,
                {"AppliedLoad": first, "PredefinedType": word("CONST"), **measured},
            )
        end = member_length(self.model, self.model.members[load.member]) if load.end is None else load.end
        locations = [[self.project.value(station)] for station in (load.start, end)]
        applied = self.step.shared("IfcStructuralLoadConfiguration", Values=[first, last], Locations=locations)
        return (
            "IfcStructuralCurveAction",
            target,
            {"AppliedLoad": applied, "PredefinedType": word("LINEAR"), **measured},
        )

    def _on_area(self, load: AreaLoad) -> tuple[str, Raw, dict[str, Any]]:
        pressure = {f"PlanarForce{_ON_AREA[load.direction][0]}": self.project.value(load.pressure, "PLANARFORCE")}
        applied = self.step.shared("IfcStructuralLoadPlanarForce", **pressure)
        values = {"AppliedLoad": applied, "PredefinedType": word("CONST"), "ProjectedOrTrue": _measured(load)}
        return "IfcStructuralPlanarAction", self.structure.areas[load.area], values


def _measured(load: LineLoad | AreaLoad) -> Raw:
    return word("PROJECTED_LENGTH" if load.projected and load.direction in _GLOBAL else "TRUE_LENGTH")


_WRITERS: dict[type, Any] = {
    NodeLoad: Loads._on_joint,
    PointLoad: Loads._at_point,
    LineLoad: Loads._along_line,
    AreaLoad: Loads._on_area,
}
