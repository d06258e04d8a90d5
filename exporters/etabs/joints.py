"""Restraints, springs, masses and diaphragms."""

from collections import Counter

from bridge.conventions.csi.properties import length_power
from bridge.conventions.csi.writing import framed_joints
from bridge.model import DOFS, Model, Node
from exporters.etabs.plan import Plan
from exporters.etabs.text import Bare, Text


def diaphragm_names(model: Model) -> dict[str, str]:
    """ETABS reuses a name up the building. `D1@Story2` keeps its name; others are numbered on each story."""
    names: dict[str, str] = {}
    rigid: dict[str, bool] = {}
    used: Counter[tuple[str, str]] = Counter()
    for name, diaphragm in model.diaphragms.items():
        own, _, story = name.partition("@")
        numbered = (f"{'D' if diaphragm.rigid else 'SD'}{number}" for number in range(1, len(model.diaphragms) * 2 + 2))
        keeps = story == diaphragm.story and own.isascii() and own.replace("_", "").isalnum()
        keeps = keeps and own.upper() not in ("NONE", "DISCONNECTED")
        for option in (*[own] * keeps, *numbered):
            key = option.casefold()
            if not used[key, diaphragm.story] and rigid.setdefault(key, diaphragm.rigid) == diaphragm.rigid:
                names[name] = option
                used[key, diaphragm.story] += 1
                break
    return names


def write_joints(text: Text, plan: Plan) -> None:
    model = text.model
    names = diaphragm_names(model)
    for name, rigid in {names[name]: diaphragm.rigid for name, diaphragm in model.diaphragms.items()}.items():
        text.add("DIAPHRAGM NAMES", "DIAPHRAGM", name, TYPE=Bare("RIGID" if rigid else "SEMIRIGID"))
    diaphragms = {joint: names[name] for name, diaphragm in model.diaphragms.items() for joint in diaphragm.nodes}
    framed = framed_joints(model)
    for joint, place in plan.joints.items():
        support = model.supports.get(joint)
        held = " ".join(dof.upper() for dof in DOFS if support and dof in support.fixed)
        springs = {
            dof.upper(): text.out(support.springs[dof], 1, length_power(dof))
            for dof in DOFS
            if support and dof in support.springs
        }
        masses = _masses(text, model.nodes[joint])
        if held or springs or masses or joint in diaphragms or joint not in framed:
            text.add(
                "POINT ASSIGNS",
                "POINTASSIGN",
                *plan.words(place),
                RESTRAINT=held or None,
                SPRINGPROP=text.spring("POINT", **springs) if springs else None,
                DIAPH=diaphragms.get(joint),
                **masses,
                USERJOINT=joint not in framed or None,
            )
    uneven = (name for name, node in model.nodes.items() if node.mass.get("ux", 0.0) != node.mass.get("uy", 0.0))
    text.note("approximated", "directional_mass", "Joint masses along X and Y are both written as the larger", uneven)


def _masses(text: Text, node: Node) -> dict[str, float]:
    ux, uy, *others = (node.mass.get(dof, 0.0) for dof in DOFS)
    masses = zip(("UXUY", "UZ", "RX", "RY", "RZ"), (max(ux, uy), *others), strict=True)
    return {f"MASS{key}": text.out(mass, 1, length_power(key.lower())) for key, mass in masses if mass}
