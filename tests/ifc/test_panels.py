"""Mid-planes, outlines and thicknesses from solids of known size."""

import math

import numpy as np
from pytest import approx

from bridge.model.geometry import area_points, polygon_normal
from tests.findings import finding


def size(model, area):
    return math.hypot(*polygon_normal(area_points(model, area))) - sum(
        math.hypot(*polygon_normal(opening)) for opening in area.openings
    )


def thickness(model, area):
    return model.area_sections[area.section].thickness


def volume(model):
    return sum(size(model, area) * thickness(model, area) for area in model.areas.values())


def test_a_slab_lies_at_mid_depth_with_its_shaft_but_not_its_sleeve(draft):
    slab = draft.element("IfcSlab", "S", draft.box((0, 0, 2.8), (8, 6, 3)))
    draft.opening(slab, draft.box((1, 1, 2), (3, 4, 4)))
    draft.opening(slab, draft.box((6, 1, 2), (6.1, 1.1, 4)))
    model = draft.loose()
    area = model.areas["S"]
    assert area_points(model, area)[:, 2] == approx([2.9] * 4)
    assert (area.role, len(area.openings), size(model, area), thickness(model, area)) == ("slab", 1, approx(42), 0.2)
    assert finding(model, "small_openings_filled").objects == ("S",)


def test_a_gable_wall_keeps_its_slope_its_door_and_its_window(draft):
    solid = draft.clipped(draft.box((0, 0, 0), (6, 0.2, 9)), (0, 0, 3), (-1, 0, 3))
    wall = draft.element("IfcWall", "W", solid, axis=[(0, 0), (6, 0)])
    draft.opening(wall, draft.box((1, -1, 0), (2, 1, 2)))
    draft.opening(wall, draft.box((3, -1, 1), (5, 1, 2)))
    model = draft.loose()
    area = model.areas["W"]
    assert area_points(model, area)[:, 1] == approx([0.1] * 8)
    assert (area.role, len(area.openings), size(model, area)) == ("wall", 1, approx(6 * 4 - 2 - 2, rel=1e-5))


def test_a_bounded_half_space_cuts_only_inside_its_boundary(draft):
    plane, boundary = (
        draft.new("IfcPlane", draft.axes((0, 0, 2))),
        draft.line((4, -1), (7, -1), (7, 1), (4, 1), (4, -1)),
    )
    cutter = draft.new("IfcPolygonalBoundedHalfSpace", plane, False, draft.axes(), boundary)
    draft.element(
        "IfcWall", "W", draft.new("IfcBooleanClippingResult", "DIFFERENCE", draft.box((0, 0, 0), (6, 0.2, 3)), cutter)
    )
    assert volume(draft.loose()) == approx(16 * 0.2, rel=1e-5)


def test_a_sloping_roof_has_its_thickness_square_to_the_slope(draft):
    low, high = [(0, 0, 3), (4, 0, 6), (4, 5, 6), (0, 5, 3)], [(0, 0, 3.25), (4, 0, 6.25), (4, 5, 6.25), (0, 5, 3.25)]
    draft.element("IfcSlab", "R", draft.mesh(low, high))
    model = draft.loose()
    assert (size(model, model.areas["R"]), thickness(model, model.areas["R"])) == approx((25, 0.2), rel=1e-4)


def test_layers_make_one_wall(draft):
    draft.element("IfcWall", "W", draft.box((0, 0, 0), (6, 0.1, 3)), draft.box((0, 0.1, 0), (6, 0.2, 3)))
    model = draft.loose()
    assert (list(model.areas), volume(model)) == (["W"], approx(3.6, rel=1e-4))


def test_an_l_shaped_wall_in_one_solid_is_two_panels(draft):
    plan = draft.outline((0, 0), (5, 0), (5, 0.2), (0.2, 0.2), (0.2, 4), (0, 4))
    draft.element("IfcWall", "W", draft.extrusion(plan, (0, 0, 0), (0, 0, 3)))
    model = draft.loose()
    assert [thickness(model, area) for area in model.areas.values()] == [0.2, 0.2]
    assert volume(model) == approx(8.8 * 0.2 * 3, rel=0.03)


def test_a_curved_wall_follows_its_axis(draft):
    inner, outer = ([(r * math.cos(a), r * math.sin(a)) for a in np.linspace(0, 1.5, 25)] for r in (4.9, 5.1))
    solid = draft.extrusion(draft.outline(*outer, *inner[::-1]), (0, 0, 0), (0, 0, 3))
    draft.element("IfcWall", "W", solid, axis=inner)
    model = draft.loose()
    assert volume(model) == approx(7.5 * 0.2 * 3, rel=0.02)
    assert all(abs(math.hypot(node.x, node.y) - 5) < 0.02 for node in model.nodes.values())


def test_a_ribbed_slab_keeps_its_weight(draft):
    end = draft.outline((0, 0), (0.1, 0), (0.1, 0.1), (0.9, 0.1), (0.9, 0), (1, 0), (1, 0.2), (0, 0.2))
    draft.element("IfcSlab", "S", draft.extrusion(end, (0, 0, 3), (6, 0, 3), x=(0, 1, 0)))
    assert volume(draft.loose()) == approx(0.12 * 6, rel=0.01)


def test_a_precast_panel_exported_as_a_beam_is_a_wall(draft):
    draft.element("IfcBeam", "P", draft.extrusion(draft.rectangle(0.2, 3.0), (0, 0, 1.5), (7, 0, 1.5), x=(0, 1, 0)))
    model = draft.loose()
    assert (model.areas["P"].role, volume(model), model.members) == ("wall", approx(4.2), {})
