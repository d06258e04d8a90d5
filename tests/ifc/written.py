"""A small model that uses most of what the neutral model can hold, and the tests that a written file must pass."""

import ifcopenshell.validate
import numpy as np

import bridge
from bridge.model import LineLoad, LineSupport, Modifiers, PointLoad, Support

AWKWARD = "O'Neil \\ =1+1 梁\n#12;"


def everything(length="m"):
    b = bridge.Builder("Everything", length=length)
    b.story("Roof", 4)
    b.grid("A", (0, -1), (0, 6))
    b.grid("1", (-1, 0), (7, 0))
    corners = [(0, 0), (6, 0), (6, 5), (0, 5)]
    for number, (x, y) in enumerate(corners):
        b.support((x, y, 0))
        b.member((x, y, 0), (x, y, 4), "W10X49", name=f"C{number}", angle=30 * number, face_j=0.2, rigid_factor=0.5)
    b.member((0, 0, 4), (6, 0, 4), "W16X26", name=AWKWARD, offset_i=(0.1, 0.0, -0.1), modifiers=Modifiers(i33=0.7))
    b.member((6, 0, 4), (6, 5, 4), "C10X20", name="Channel", release_j=("m3",), spring_j={"m3": 2e6})
    b.member((6, 5, 4), (0, 5, 4), "HSS8X4X1/4", name="Tube", pinned="i", angle=90)
    b.member((0, 5, 4), (0, 0, 4), "WT6X20", name="Tee")
    b.member((0, 0, 0), (6, 0, 4), "L4X3X3/8", name="Angle", truss=True)
    b.area([(x, y, 4) for x, y in corners], "150 mm", name="Slab", mesh_size=2.0)
    b.area([(0, 0, 0), (0, 5, 0), (0, 5, 4), (0, 0, 4)], "200 mm", name="Wall", mesh_size=2.0)
    b.diaphragm("Roof", [*((x, y, 4) for x, y in corners), (8, 2, 4)])
    b.case("Dead", "dead", self_weight=True)
    b.area_load("Dead", "Slab", -2)
    b.case("Wind", "wind")
    b.story_load("Wind", "Roof", fx=30, mz=5)
    b.joint_load("Wind", (6, 5, 4), fy=4, mx=1)
    b.joint_load("Wind", (8, 2, 4), fy=3)
    b.area_load("Wind", "Wall", 1, "3")
    b.combination("Sum", {"Dead": 1.2, "Wind": -1.0})
    b.combination("Worst", {"Sum": 1.0, "Dead": 1.4}, "envelope")
    model = b.build()
    model.nodes[b.joint((8, 2, 4))].mass = {"ux": 500.0, "uy": 500.0}
    model.load_cases["Wind"].loads += [
        LineLoad("Tube", "3", 1e3, 3e3, 0.2, 1.0),
        LineLoad("Angle", "z", -500.0, -500.0, projected=True),
        PointLoad("Channel", "2", 2e3, 0.5, moment=True),
    ]
    first, second = model.members["C0"].i, model.members["C1"].i
    model.supports[second] = Support(second, ("ux", "uy", "uz"), {"ry": 5e6})
    model.line_supports.append(LineSupport(first, model.members["C3"].i, ("ux", "uy", "uz")))
    return model


def faults(path, rules=False):
    log = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(str(path), log, express_rules=rules)
    return log.statements


def same_results(one, other):
    first, second = (bridge.analyze(model, tables=["displacements"])["displacements"] for model in (one, other))
    keys = dict.fromkeys(["case", "step", "node"], str)
    first, second = (table.astype(keys).set_index(list(keys)).sort_index() for table in (first, second))
    assert first.index.equals(second.index)
    assert np.abs(first.to_numpy()).max() > 0
    np.testing.assert_allclose(second, first, rtol=1e-5, atol=1e-6 * np.abs(first.to_numpy()).max())
