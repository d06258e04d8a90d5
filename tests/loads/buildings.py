"""Small buildings for the load tests."""

from itertools import pairwise, product

import numpy as np

from bridge.loads import apply_loads
from bridge.loads.summary import story_loads
from bridge.model import DOFS, Area, AreaSection, Diaphragm, Material, Member, Model, Node, Section, Story, Support
from bridge.model.geometry import role_of
from bridge.model.units import FOOT, KIP, G
from bridge.model.validate import validate
from bridge.settings import settings_from

FLOORS = {"superimposed_dead": "1 kPa", "live": "3 kPa", "roof_live": "0.5 kPa"}
WIND = {"speed": "115 mph", "exposure": "C", "gust_factor": 0.85}


def empty(unit_weight=0.0):
    model = Model()
    model.materials["steel"] = Material("steel", "steel", 2e11, 0.3, unit_weight)
    model.sections["bar"] = Section("bar", "general", area=0.02, i33=2e-3, i22=2e-3, j=1e-3)
    model.area_sections["wall"] = AreaSection("wall", "steel", 0.2)
    return model


def joint(model, point):
    x, y, z = (*point, 0.0)[:3]
    name = f"{x:g},{y:g},{z:g}"
    model.nodes.setdefault(name, Node(name, float(x), float(y), float(z)))
    return name


def bar(model, start, end, name=None, **fields):
    i, j = joint(model, start), joint(model, end)
    name = name or f"{i}>{j}"
    fields.setdefault("role", role_of(model.nodes[i].xyz, model.nodes[j].xyz))
    model.members[name] = Member(name, i, j, "bar", "steel", **fields)
    return name


def ring(model, corners, names=None):
    for n, (start, end) in enumerate(pairwise([*corners, corners[0]])):
        bar(model, start, end, names and names[n])


def area(model, name, corners, **fields):
    model.areas[name] = Area(name, [joint(model, corner) for corner in corners], **fields)


def rectangle(x1, y1, x2, y2, z=0.0):
    return [(x1, y1, z), (x2, y1, z), (x2, y2, z), (x1, y2, z)]


def tower(levels, xs, ys, *, slabs=True, diaphragms=True, unit_weight=0.0, plans=None):
    """A moment frame on grid lines xs and ys. `plans` gives some levels (by number) their own (xs, ys)."""
    model = empty(unit_weight)
    model.base = Story("Base", levels[0])
    for number, (below, z) in enumerate(pairwise(levels), 1):
        story = f"Story{number}"
        model.stories.append(Story(story, z))
        own_xs, own_ys = (plans or {}).get(number, (xs, ys))
        for x, y in product(own_xs, own_ys):
            bar(model, (x, y, below), (x, y, z))
            if number == 1:
                name = joint(model, (x, y, below))
                model.supports[name] = Support(name, DOFS)
        for (x1, x2), y in product(pairwise(own_xs), own_ys):
            bar(model, (x1, y, z), (x2, y, z))
        for x, (y1, y2) in product(own_xs, pairwise(own_ys)):
            bar(model, (x, y1, z), (x, y2, z))
        if slabs:
            area(model, f"F{number}", rectangle(own_xs[0], own_ys[0], own_xs[-1], own_ys[-1], z))
        if diaphragms:
            nodes = [joint(model, (x, y, z)) for x, y in product(own_xs, own_ys)]
            model.diaphragms[f"D{number}"] = Diaphragm(f"D{number}", story, nodes)
    return model


def block(levels_ft, x_ft, y_ft, weights_kip=()):
    """One bay each way, in feet, with each level's weight (the base's first) shared by its corners."""
    levels = [z * FOOT for z in levels_ft]
    model = tower(levels, [0, x_ft * FOOT], [0, y_ft * FOOT])
    for z, weight in zip(levels, weights_kip, strict=False):
        for node in model.nodes.values():
            if node.z == z:
                node.mass = dict.fromkeys(("ux", "uy"), weight * KIP / G / 4)
    return model


def loaded(model, run=None, **tables):
    apply_loads(model, settings_from(tables), run)
    validate(model)
    return model


def working(model, case):
    return {step.symbol: step.value for step in model.load_cases[case].working}


def column(model, case, key):
    """One value of a case's story loads, from the lowest story up."""
    stories = next(found["stories"] for found in story_loads(model) if found["name"] == case)
    return np.array([story[key] for story in stories])


def down(model, case):
    """A generated gravity case's load on each story, in kN."""
    return -column(model, f"GEN_{case}", "fz") / 1000
