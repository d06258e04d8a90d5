import pytest
from pytest import approx

from bridge.loads.resultants import Resultants
from bridge.model import AreaLoad
from tests.loads.buildings import tower


@pytest.mark.parametrize("section", [None, "wall"])
def test_a_floors_load_reaches_its_joints_with_its_own_centre(section):
    model = tower([0, 3], [0, 4, 12], [0, 5])
    model.areas["F1"].section = section
    joints = Resultants(model).at_joints([(AreaLoad("F1", "z", -10), 1.0)])
    moments = [sum(force[2] * model.nodes[name].xyz[axis] for name, force in joints.items()) for axis in (0, 1)]
    assert [sum(force[2] for force in joints.values()), *moments] == approx([-600, -600 * 6, -600 * 2.5])
