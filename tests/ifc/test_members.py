"""Axes and sections from solids of known size."""

import math

import numpy as np
import pytest
from pytest import approx

from bridge.model.geometry import member_axes, member_ends, member_length
from tests.findings import finding
from tests.ifc.drafting import ALONG_X, BODIES, across


def only(model):
    (member,) = model.members.values()
    return member, model.sections[member.section], np.array(sorted(member_ends(model, member)))


@pytest.mark.parametrize("body", BODIES)
def test_every_way_to_draw_a_beam_gives_the_same_beam(draft, body):
    element = draft.element("IfcBeam", "B", *BODIES[body](draft))
    member, section, ends = only(draft.loose())
    assert ends == approx(np.array([(0, 0, 3), (6, 0, 3)]), abs=1e-4)
    assert (section.shape, member.role, member.angle, member.source_id) == ("rectangle", "beam", 0, element.GlobalId)
    assert (section.width, section.depth, section.i33) == approx((0.3, 0.6, 0.3 * 0.6**3 / 12), rel=1e-3)


def test_a_slender_triangulated_purlin_keeps_its_length_and_tilt(draft):
    draft.element("IfcBeam", "B", draft.mesh(across(0, 0.1, 0.2, 0.5), across(9, 0.1, 0.2, 0.5)), material="GL24h")
    model = draft.loose()
    member, section, ends = only(model)
    assert ends == approx(np.array([(0, 0, 3), (9, 0, 3)]), abs=1e-4)
    assert section.depth == approx(0.2, abs=1e-5)
    assert member_axes(model, member)[1] == approx((0, -math.sin(0.5), math.cos(0.5)), abs=1e-4)


def test_a_turned_column_has_its_web_where_the_profile_puts_it(draft):
    solid = draft.extrusion(draft.i_shape("IPE300"), (1, 2, 4), (1, 2, 0), x=(math.cos(0.3), math.sin(0.3), 0))
    draft.element("IfcColumn", "C", solid, material="STEEL/S235JR")
    model = draft.loose()
    member, section, _ = only(model)
    assert member_ends(model, member) == ((1, 2, 0), (1, 2, 4))
    assert abs(member_axes(model, member)[1] @ (-math.sin(0.3), math.cos(0.3), 0)) == approx(1)
    assert (section.catalogue, model.materials[member.material].fy) == ("IPE300", 235e6)


def test_a_bare_outline_on_its_side_is_known_by_its_type_name(draft):
    half = [(0.15, 0.075), (0.1393, 0.075), (0.1393, 0.00355), (-0.1393, 0.00355), (-0.1393, 0.075), (-0.15, 0.075)]
    solid = draft.extrusion(draft.outline(*half, *np.negative(half)), (0, 0, 3), (6, 0, 3), **ALONG_X)
    draft.element("IfcBeam", "IPE-Beams:IPE300:123456", solid, material="S355", Tag="123456")
    model = draft.loose()
    member, section, _ = only(model)
    assert (member.name, section.catalogue) == ("Beam 123456", "IPE300")
    assert abs(member_axes(model, member)[1][1]) == approx(1)


def test_a_name_that_contradicts_the_solid_is_not_believed(draft):
    solid = draft.extrusion(draft.i_shape("HEB600"), (0, 0, 3), (6, 0, 3), **ALONG_X)
    draft.element("IfcBeam", "B", solid, material="S355")
    model = draft.loose()
    _, section, _ = only(model)
    assert (section.catalogue, section.depth) == ("", 0.3)
    assert finding(model, "smaller_than_named").objects == ("B",)


@pytest.mark.parametrize(
    ("axis", "expected"),
    [
        ([(-0.2, 0, 3.3), (6.2, 0, 3.3)], [(-0.2, 0, 3.3), (6.2, 0, 3.3)]),
        ([(0, 0, 0), (6, 0, 0)], [(0, 0, 3), (6, 0, 3)]),
        ([(2, 0, 3.3), (6, 0, 3.3)], [(0, 0, 3.3), (6, 0, 3.3)]),
    ],
    ids=["on top", "far below", "too short"],
)
def test_an_axis_curve_is_used_as_far_as_the_solid_bears_it_out(draft, axis, expected):
    draft.element("IfcBeam", "B", *BODIES["extruded"](draft), axis=axis)
    assert only(draft.loose())[2] == approx(np.array(expected))


def test_a_stub_column_stands_up_although_it_is_wider_than_high(draft):
    draft.element("IfcColumn", "C", draft.extrusion(draft.rectangle(0.5, 0.4), (0, 0, 0.2), (0, 0.6, 0.2)))
    member, section, ends = only(draft.loose())
    assert (member.role, section.area) == ("column", approx(0.3))
    assert ends == approx(np.array([(0, 0.3, 0), (0, 0.3, 0.4)]), abs=1e-5)


def test_a_revolved_beam_becomes_chords(draft):
    hinge = draft.new("IfcAxis1Placement", draft.point((5, 0, 0)), draft.direction((0, 1, 0)))
    placed = draft.axes((0, 0, 3), (1, 0, 0), (0, 1, 0))
    draft.element("IfcBeam", "B", draft.new("IfcRevolvedAreaSolid", draft.rectangle(0.3, 0.6), placed, hinge, 1.5))
    model = draft.loose()
    assert sum(member_length(model, member) for member in model.members.values()) == approx(7.5, rel=0.005)
    assert [(s.width, s.depth) for s in model.sections.values()] == [approx((0.3, 0.6), rel=0.01)]
    assert finding(model, "curves_as_chords").objects == ("B",)


def test_a_cranked_beam_with_no_axis_is_followed(draft):
    side = draft.outline((0, 0), (4, 2), (8, 0), (8, 0.4), (4, 2.4), (0, 0.4))
    draft.element("IfcBeam", "B", draft.extrusion(side, (0, 0, 0), (0, -0.2, 0)))
    model = draft.loose()
    volume = sum(member_length(model, m) * model.sections[m.section].area for m in model.members.values())
    assert volume == approx(8 * 0.4 * 0.2, rel=0.02)
    assert max(node.z for node in model.nodes.values()) == approx(2.2, abs=0.05)


def test_a_taper_takes_its_middle_section_and_says_so(draft):
    draft.element("IfcBeam", "B", draft.mesh(across(0, depth=0.8), across(6, depth=0.4)))
    model = draft.loose()
    _, section, ends = only(model)
    assert section.depth == approx(0.6, abs=0.01)
    assert ends == approx(np.array([(0, 0, 3), (6, 0, 3)]), abs=1e-3)
    assert finding(model, "varying_sections").objects == ("B",)


def test_two_bars_in_one_body_are_two_members(draft):
    draft.element("IfcBeam", "B", draft.box((0, 0, 3), (6, 0.3, 3.5)), draft.box((0, 4, 3), (6, 4.3, 3.5)))
    model = draft.loose()
    assert [model.sections[member.section].area for member in model.members.values()] == approx([0.15, 0.15])


def test_a_ring_of_beams_in_one_solid_makes_the_model_incomplete(draft):
    draft.column()
    ring = draft.outline((0, 0), (8, 0), (8, 5), (0, 5), (0, 4.7), (7.7, 4.7), (7.7, 0.3), (0, 0.3))
    draft.element("IfcBeam", "Ring", draft.extrusion(ring, (0, 0, 3), (0, 0, 3.4)))
    model = draft.loose()
    assert list(model.members) == ["C"]
    assert "Ring" in model.incomplete[0]


def test_a_member_with_only_an_axis_takes_the_size_in_its_type_name(draft):
    draft.element("IfcBeam", "B", axis=[(0, 0, 3), (6, 0, 3)], ObjectType="A10.8 - 0.20x0.60m - Viga")
    _, section, _ = only(draft.loose())
    assert (section.width, section.depth) == approx((0.2, 0.6))
