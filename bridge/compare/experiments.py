"""One assumption of a model changed at a time."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from bridge.model import DOFS, PINNED, AreaModifiers, Diaphragm, Member, Model, Modifiers, SelfWeight
from bridge.model.cases import has_self_weight
from bridge.model.errors import some
from bridge.model.geometry import AT_LEVEL, member_axes, member_length
from bridge.model.loading import DEAD_KINDS


class Experiment(NamedTuple):
    """`change(model, amount)` alters a copy, and returns the words for it: "without shear deformation".

    An amount of 0 is the model as it is, and 1 the first guess. One with `limits` is then tuned between them.
    """

    code: str
    change: Callable[[Model, float], str]
    limits: tuple[float, float] | None = None


def experiments(model: Model) -> Iterator[Experiment]:
    yield Experiment("shear_deformation", _shear_deformation)
    yield from _rigid_zones(model)
    yield from _p_delta(model)
    yield from _bases(model)
    yield from _diaphragms(model)
    yield from _modifiers(model)
    yield from _masses(model)
    if any(has_self_weight(model, case) for case in model.load_cases):
        yield Experiment("load_total", _self_weight, (-1.0, 1.0))


def _shear_deformation(model: Model, amount: float) -> str:
    model.assumptions.shear_deformation = not model.assumptions.shear_deformation
    return f"with{'' if model.assumptions.shear_deformation else 'out'} shear deformation"


def _rigid_zones(model: Model) -> Iterator[Experiment]:
    now = max((m.rigid_factor for m in model.members.values() if m.face_i or m.face_j), default=0.0)
    step = 1 - now if now < 0.5 else -now

    def change(model: Model, amount: float) -> str:
        factor = _usual(now + amount * step)
        if not any(member.face_i or member.face_j for member in model.members.values()):
            _add_faces(model)
        for member in model.members.values():
            member.rigid_factor = factor
        return (
            f"with a rigid-zone factor of {factor:g} (the model has {now:g})" if factor else "without rigid end zones"
        )

    low, high = sorted((-now / step, (1 - now) / step))
    yield Experiment("rigid_zones", change, (low, high))


def _add_faces(model: Model) -> None:
    """End lengths as ETABS finds them: half the column's size for a beam, the beam's depth at a column's top."""
    meeting: dict[str, list[Member]] = defaultdict(list)
    for member in model.members.values():
        meeting[member.i].append(member)
        meeting[member.j].append(member)

    def face(member: Member, joint: str, other_end: str) -> float:
        if member.role == "column" and model.nodes[joint].z > model.nodes[other_end].z:
            return max((model.sections[m.section].depth for m in meeting[joint] if m.role == "beam"), default=0.0)
        sizes = [0.0]
        for column in (one for one in meeting[joint] if (member.role, one.role) == ("beam", "column")):
            section, facing = model.sections[column.section], member_axes(model, column) @ member_axes(model, member)[0]
            sizes.append(float(np.abs(facing[1:]) @ (section.depth, section.width)) / 2)
        return max(sizes)

    for member in model.members.values():
        faces = face(member, member.i, member.j), face(member, member.j, member.i)
        if sum(faces) < 0.8 * member_length(model, member):
            member.face_i, member.face_j = faces


def _p_delta(model: Model) -> Iterator[Experiment]:
    def state(factors: dict[str, float]) -> Callable[[Model, float], str]:
        def change(model: Model, amount: float) -> str:
            model.assumptions.p_delta = {name: _usual(factor * amount) for name, factor in factors.items()}
            terms = (f"{factor:g} {name}" for name, factor in model.assumptions.p_delta.items())
            return f"with P-delta from {some(terms, 4).replace(', ', ' + ')}" if factors else "without P-delta"

        return change

    if model.assumptions.p_delta:
        yield Experiment("p_delta", state({}))
    elif dead := {name: 1.0 for name in _cases(model, DEAD_KINDS) if not model.load_cases[name].includes}:
        yield Experiment("p_delta", state(dead), (0.5, 2.5))


def _bases(model: Model) -> Iterator[Experiment]:
    def bases(model: Model, fixed: bool) -> list[str]:
        held = {name: set(one.fixed) for name, one in model.supports.items() if {*one.fixed} >= {*PINNED}}
        return [name for name, dofs in held.items() if (dofs >= {"rx", "ry"}) == fixed]

    def changing(fixed: bool) -> Callable[[Model, float], str]:
        def change(model: Model, amount: float) -> str:
            for name in bases(model, fixed):
                model.supports[name].fixed, model.supports[name].springs = PINNED if fixed else DOFS, {}
            return "with the fixed bases pinned" if fixed else "with the pinned bases fixed"

        return change

    yield from (Experiment("base_fixity", changing(fixed)) for fixed in (False, True) if bases(model, fixed))


def _diaphragms(model: Model) -> Iterator[Experiment]:
    def loosen(model: Model, amount: float) -> str:
        for diaphragm in model.diaphragms.values():
            diaphragm.rigid = False
        return "without rigid diaphragms"

    def stiffen(model: Model, amount: float) -> str:
        for diaphragm in model.diaphragms.values():
            diaphragm.rigid = True
        for story in _bare_stories(model):
            level = [n.name for n in model.nodes.values() if abs(n.z - story[1]) < AT_LEVEL]
            if len(joints := [name for name in level if name not in model.supports]) > 1:
                model.diaphragms[f"floor@{story[0]}"] = Diaphragm(f"floor@{story[0]}", story[0], joints)
        return "with a rigid diaphragm at every story"

    if any(diaphragm.rigid for diaphragm in model.diaphragms.values()):
        yield Experiment("diaphragm", loosen)
    if _bare_stories(model) or not all(diaphragm.rigid for diaphragm in model.diaphragms.values()):
        yield Experiment("diaphragm", stiffen)


def _bare_stories(model: Model) -> list[tuple[str, float]]:
    having = {diaphragm.story for diaphragm in model.diaphragms.values()}
    return [(story.name, story.elevation) for story in model.stories if story.name not in having]


def _modifiers(model: Model) -> Iterator[Experiment]:
    def gross(model: Model, amount: float) -> str:
        for member in model.members.values():
            member.modifiers = Modifiers(mass=member.modifiers.mass, weight=member.modifiers.weight)
        for area in model.areas.values():
            area.modifiers = AreaModifiers(mass=area.modifiers.mass, weight=area.modifiers.weight)
        return "without stiffness modifiers"

    def cracked(model: Model, amount: float) -> str:
        for member in model.members.values():
            if model.materials[member.material].kind == "concrete":
                factor = 0.35 if member.role == "beam" else 0.7  # ACI 318-19 Table 6.6.3.1.1(a)
                member.modifiers = replace(member.modifiers, i22=factor, i33=factor)
        return "with cracked concrete (0.35 I for beams, 0.7 I for columns)"

    members = model.members.values()
    if any(m.modifiers != Modifiers() for m in members) or any(
        area.modifiers != AreaModifiers() for area in model.areas.values()
    ):
        yield Experiment("modifiers", gross)
    if any(model.materials[m.material].kind == "concrete" and m.modifiers.i33 == 1 for m in members):
        yield Experiment("modifiers", cracked)


def _masses(model: Model) -> Iterator[Experiment]:
    source = model.mass_source

    def own_mass(model: Model, amount: float) -> str:
        model.mass_source.elements = not source.elements
        weighed = any(has_self_weight(model, case) for case in source.cases)
        if source.elements:
            return "with self-weight counted once in the mass, not twice" if weighed else "without the elements' mass"
        return "with self-weight counted twice in the mass" if weighed else "with the elements' own mass"

    def share_of(cases: list[str]) -> Callable[[Model, float], str]:
        def change(model: Model, amount: float) -> str:
            model.mass_source.cases |= {name: _usual(source.cases.get(name, 0.0) + amount) for name in cases}
            terms = (f"{model.mass_source.cases[name]:g} {name}" for name in cases)
            return f"with {some(terms, 4).replace(', ', ' + ')} in the mass source"

        return change

    yield Experiment("mass", own_mass)
    for kinds in (DEAD_KINDS, ("live",)):
        cases = _cases(model, kinds)
        for group in ([c for c in cases if source.cases.get(c)], [c for c in cases if not source.cases.get(c)]):
            if group:
                yield Experiment("mass", share_of(group), (-min(source.cases.get(c, 0.0) for c in group), 1.0))


def _self_weight(model: Model, amount: float) -> str:
    factor = _usual(1 + amount)
    for case in model.load_cases.values():
        for load in case.loads:
            if isinstance(load, SelfWeight):
                x, y, z = load.factor
                load.factor = (factor * x, factor * y, factor * z)
    words = {0.0: "without self-weight", 0.5: "with self-weight counted once, not twice"}
    return words.get(factor, "with self-weight counted twice" if factor == 2 else f"with {factor:g} of the self-weight")


def _usual(factor: float) -> float:
    """A factor that an engineer would type; a finer one could be made to fit anything."""
    return abs(round(factor * 20) / 20)


def _cases(model: Model, kinds: tuple[str, ...]) -> list[str]:
    return [name for name, case in model.load_cases.items() if case.kind in kinds and case.loads]
