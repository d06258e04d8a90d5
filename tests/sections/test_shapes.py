"""Properties from dimensions and outlines."""

import math

import pytest
from pytest import approx

from bridge.model import InputError
from bridge.model.units import INCH
from bridge.sections import find, from_dimensions, from_outline, from_turned_outline, outline
from bridge.sections.polygons import plastic_modulus, quarter_turned
from bridge.sections.principal import on_principal_axes
from bridge.sections.shapes import rings


def test_plate_girder_of_design_example_f14():
    s = from_dimensions("G", "I", depth=66, width=14, tf=2, tw=0.5)
    assert (s.i33, s.i22, plastic_modulus(rings(s))[0]) == approx((67_300, 915, 2_270), rel=0.002)


@pytest.mark.parametrize(("depth", "factor"), [(1, 0.141), (2, 0.229), (10, 0.312)])
def test_a_rectangles_torsion_constant_is_saint_venants(depth, factor):
    assert from_dimensions("R", "rectangle", depth=depth, width=1).j == approx(factor * depth, rel=0.005)


def test_an_angles_principal_axes_are_those_of_design_example_f11c():
    s, turn = on_principal_axes(find("L4X4X1/4"))
    assert (s.i33 / INCH**4, s.i22 / INCH**4, abs(turn)) == approx((4.82, 1.19, math.pi / 4), rel=0.005)


@pytest.mark.parametrize("sizes", [{"tf": 0.3, "tw": 0.01}, {"tf": 0.01}, {"tf": math.nan, "tw": 0.01}])
def test_impossible_dimensions_are_refused(sizes):
    with pytest.raises(InputError, match="section G"):
        from_dimensions("G", "I", depth=0.5, width=0.2, **sizes)


@pytest.mark.parametrize("name", ["W14X90", "C10X20", "WT7X34", "L6X4X1/2", "HSS8X4X1/4", "PIPE8STD"])
def test_an_outline_is_known_for_its_shape(name):
    own = find(name)
    ((outer, holes),) = outline(own)
    found = from_outline("unnamed", outer, holes)
    assert (found.shape, found.depth, found.tw) == (own.shape, approx(own.depth), approx(own.tw))
    assert from_outline(name, outer, holes).catalogue == name


def test_an_outline_on_its_side_gives_the_angle_to_turn_by():
    (outer,) = quarter_turned([outline(find("W14X90"))[0][0]])
    found, turn = from_turned_outline("W14X90", outer)
    assert (found.catalogue, abs(math.sin(turn))) == ("W14X90", approx(1))


def test_any_other_outline_is_general():
    s = from_outline("T", [(0, 0), (3, 0), (0, 6)])
    assert (s.shape, s.area, s.i33, s.i23) == ("general", approx(9), approx(3 * 6**3 / 36), approx(-(18**2) / 72))
