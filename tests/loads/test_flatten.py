import pytest
from pytest import approx

from bridge.loads.flatten import areas_unloaded, story_node_loads
from bridge.loads.masses import story_masses
from bridge.model import AreaLoad, LoadCase, NodeLoad, StoryLoad
from bridge.model.geometry import member_length
from tests.loads.buildings import area, empty, rectangle, tower


@pytest.mark.parametrize("at", [None, (1.0, 4.0)])
def test_story_loads_keep_their_resultant_on_joints(at):
    model = tower([0, 3], [0, 4, 10], [0, 6])
    loads = story_node_loads(model, StoryLoad("Story1", 5, 7, 11, at=at), story_masses(model))
    x, y = at or (14 / 3, 3)
    torque = sum(model.nodes[n.node].x * n.fy - model.nodes[n.node].y * n.fx + n.mz for n in loads)
    assert (sum(n.fx for n in loads), sum(n.fy for n in loads), torque) == approx((5, 7, 11 + 7 * x - 5 * y))


def test_flattening_keeps_the_total_and_the_model():
    model = tower([0, 3], [0, 6], [0, 5])
    model.area_sections["wall"].behaviour = "membrane"
    model.areas["F1"].section = "wall"
    model.load_cases["D"] = LoadCase("D", "dead", [AreaLoad("F1", "z", -50)])
    before = model.copy()
    loads = areas_unloaded(model, ["F1"])["D"]
    ends = {name: member_length(model, member) for name, member in model.members.items()}
    total = sum((load.w1 + load.w2) / 2 * ((load.end or ends[load.member]) - load.start) for load in loads)
    assert total == approx(-30 * 50)
    assert model == before


def test_a_load_on_a_wall_top_goes_to_its_top_corners():
    model = empty()
    for y in (0, 4):
        area(model, f"W{y}", [(0, y, -3), (8, y, -3), (8, y, 0), (0, y, 0)], section="wall", role="wall")
    area(model, "F", rectangle(0, 0, 8, 4))
    model.load_cases["L"] = LoadCase("L", "live", [AreaLoad("F", "z", -1)])
    loads = areas_unloaded(model, ["F"])["L"]
    assert all(isinstance(load, NodeLoad) and model.nodes[load.node].z == 0 for load in loads)
    assert [load.fz for load in loads] == approx([-8] * 4, rel=0.01)
