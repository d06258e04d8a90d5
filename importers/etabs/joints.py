"""What is assigned to joints: restraints, springs, masses and diaphragms."""

from collections import defaultdict

import numpy as np

from bridge.conventions.csi.properties import length_power
from bridge.model import DOFS, Diaphragm, Dof, Model, Support
from bridge.model.geometry import area_points
from importers.etabs.areas import Areas
from importers.etabs.layout import Layout
from importers.etabs.reading import Reading
from importers.etabs.records import Record

_MASSES: dict[str, tuple[Dof, ...]] = {"MASSUXUY": ("ux", "uy"), **{f"MASS{dof.upper()}": (dof,) for dof in DOFS}}
_ON_AREA = 0.002

Claims = dict[str, Record | None]  # each joint's own diaphragm; None if it is disconnected


def freedoms(record: Record, words: list[str]) -> tuple[Dof, ...]:
    given = set(" ".join(words).lower().split())
    if unknown := given - set(DOFS):
        raise record.error(f"'{min(unknown).upper()}' is not a freedom", cure="Use UX UY UZ RX RY RZ.")
    return tuple(dof for dof in DOFS if dof in given)


def read_joints(reading: Reading, layout: Layout, areas: Areas) -> None:
    deck, model = reading.deck, reading.model
    springs, diaphragms = deck.definitions("POINTSPRING", "point spring"), deck.definitions("DIAPHRAGM", "diaphragm")
    claims: Claims = {}
    for record in deck.merged("POINTASSIGN", 2):
        joint = layout.joint_of(record)
        _support(reading, joint, record, springs.at(record, "SPRINGPROP") if "SPRINGPROP" in record else None)
        for key in (key for key in _MASSES if key in record):
            for dof in _MASSES[key]:
                model.nodes[joint].mass[dof] = record.number(key) * reading.unit(1, length_power(dof))
        word = record.word("DIAPH", "NONE")
        if word not in ("NONE", "FROMAREA", "FROMSHELLOBJECT"):
            claims[joint] = None if word == "DISCONNECTED" else diaphragms.at(record, "DIAPH")
    plates = {
        name: diaphragms.at(record, "DIAPH")
        for name, record in areas.values()
        if name and record.word("DIAPH", "NONE") != "NONE"
    }
    _diaphragms(model, layout, claims, plates)


def _support(reading: Reading, joint: str, record: Record, spring: Record | None) -> None:
    supports = reading.model.supports
    support = supports.get(joint) or Support(joint)
    held = {*support.fixed, *freedoms(record, record.words("RESTRAINT"))}
    support.fixed = tuple(dof for dof in DOFS if dof in held)
    if spring and spring.word("STIFFNESSOPTION", "USERDEFINED") != "USERDEFINED":
        message = "Springs that ETABS works out from a soil profile are left out"
        reading.lose_structure("soil_spring", message, spring, joint)
        spring.skip_rest()
    for dof in DOFS:
        stiffness = spring.number(dof.upper(), 0.0) if spring else record.number(f"SPRING{dof.upper()}", 0.0)
        if stiffness and dof not in held:
            support.springs[dof] = stiffness * reading.unit(1, length_power(dof))
    if support.fixed or support.springs:
        supports[joint] = support


def _diaphragms(model: Model, layout: Layout, claims: Claims, plates: dict[str, Record]) -> None:
    """One diaphragm for each name on each story. A joint's own assignment overrules that of an area."""

    def diaphragm(definition: Record, story: str) -> Diaphragm:
        name = f"{definition.name}@{story}"
        if name not in model.diaphragms:
            rigid = definition.choice("TYPE", {"RIGID": True, "SEMIRIGID": False}, "RIGID")
            model.diaphragms[name] = Diaphragm(name, story, [], rigid=rigid)
        return model.diaphragms[name]

    for name, joints in _joints_on(model, list(plates)).items():
        for joint in joints:
            claims.setdefault(joint, plates[name])
        stories = {layout.story_of[joint] for joint in joints}
        if len(stories) == 1 and all(claims[joint] is plates[name] for joint in joints):
            diaphragm(plates[name], stories.pop()).areas.append(name)
    for joint, definition in claims.items():
        if definition:
            diaphragm(definition, layout.story_of[joint]).nodes.append(joint)
    for name, made in list(model.diaphragms.items()):
        held = (joint in model.supports and {"ux", "uy"} <= set(model.supports[joint].fixed) for joint in made.nodes)
        if made.story == model.base.name and all(held):
            del model.diaphragms[name]


def _joints_on(model: Model, areas: list[str]) -> dict[str, list[str]]:
    """The corners of each area and, if it is level, the other joints within it."""
    if not areas:
        return {}
    import shapely

    names = list(model.nodes)
    xyz = np.array([node.xyz for node in model.nodes.values()])
    outlines = [area_points(model, model.areas[name]) for name in areas]
    levels = defaultdict(list)
    for index, outline in enumerate(outlines):
        if np.ptp(outline[:, 2]) < _ON_AREA:
            levels[round(outline[0, 2], 4)].append(index)
    found = {name: dict.fromkeys(model.areas[name].nodes) for name in areas}
    for z, indices in levels.items():
        near = np.flatnonzero(np.abs(xyz[:, 2] - z) < _ON_AREA)
        plates = [shapely.Polygon(outlines[index][:, :2]) for index in indices]
        pairs = shapely.STRtree(shapely.points(xyz[near, :2])).query(plates, "dwithin", _ON_AREA)
        for plate, point in sorted(pairs.T.tolist()):
            found[areas[indices[plate]]][names[near[point]]] = None
    return {name: list(joints) for name, joints in found.items()}
