"""Strengths against published figures, in kips and feet. docs/steel.md says how far their sources can be trusted."""

import pytest
from pytest import approx

from bridge.checks.steel import axial, flexure, shear
from bridge.checks.steel.flexure_flanged import require_proportions
from bridge.checks.steel.profile import profile_of
from bridge.checks.steel.specification import EDITIONS, Grade, OutOfScope
from bridge.model.units import FOOT, INCH, KIP, KSI
from bridge.sections import find, from_dimensions

ROUNDING = 0.005
GIRDER = {"shape": "I", "depth": 66, "width": 14, "tf": 2, "tw": 0.5}


def shape(name):
    if isinstance(name, str):
        return profile_of(find(name))
    return profile_of(
        from_dimensions("plates", name["shape"], **{k: v * INCH for k, v in name.items() if k != "shape"})
    )


def steel(fy, fu=None):
    return Grade(29_000 * KSI, fy * KSI, fu and fu * KSI)


def edition(year):
    return EDITIONS[f"AISC 360-{year:02}"]


@pytest.mark.parametrize(
    ("name", "fy", "year", "lx", "ly", "expected"),
    [
        # Lateral-system studies
        ("W8X31", 50, 5, 17.75, 17.75, 182.2),
        ("W8X31", 50, 5, 31.17, 31.17, 60.2),
        ("W10X49", 50, 10, 13, 13, 492),
        ("W10X49", 50, 10, 30.56, 30.56, 156.1),
        ("W12X65", 50, 10, 13.34, 13.34, 699.9),
        ("HSS8X8X3/8", 46, 10, 21, 21, 276),
        # Design Examples
        ("W14X132", 50, 16, 30, 30, 893),  # E.1A
        ("W14X90", 50, 16, 30, 15, 927),  # E.1D
        ("W16X31", 50, 22, 5, 5, 313),  # E.1E, slender web
        ("W16X31", 50, 22, 10, 10, 190),
        ("W16X31", 50, 22, 15, 15, 87.1),
        ("WT7X34", 50, 22, 20, 20, 128),  # E.7
        ("WT7X15", 50, 22, 20, 20, 36.6),  # E.8, flexural-torsional
        ("HSS12X10X3/8", 50, 22, 16, 16, 556),  # E.9
        ("HSS12X8X3/16", 50, 22, 24, 24, 101 * 1.67 * 0.9),  # E.10, slender walls
        # Manual Tables 4-1a, 4-2 and 4-5
        ("W14X605", 50, 22, 42, 42, 3270),
        ("HP16X88", 50, 22, 0, 0, 1130),
        ("HP16X88", 50, 22, 11, 11, 1050),
        ("HSS20.000X0.500", 50, 22, 40, 40, 901),
        # AISCSteel.jl, an independent implementation
        ("HSS20.000X0.250", 50, 22, 18, 18, 558),
        ("C15X50", 50, 22, 5, 5, 465),
        ("C15X33.9", 70, 22, 5, 5, 400),
    ],
)
def test_compression(name, fy, year, lx, ly, expected):
    found = axial.compression(shape(name), steel(fy), edition(year), axial.Buckling(lx * FOOT, ly * FOOT))
    assert found.available("LRFD") / KIP == approx(expected, rel=ROUNDING)


def test_allowable_strength_of_example_e1a():
    found = axial.compression(shape("W14X132"), steel(50), edition(16), axial.Buckling(30 * FOOT, 30 * FOOT))
    assert found.available("ASD") / KIP == approx(594, rel=ROUNDING)


def test_unequal_flanges_of_example_e12():
    sizes = {"shape": "I", "depth": 12, "width": 8, "tf": 0.75, "tw": 0.375, "width_bottom": 5}
    found = axial.compression(shape(sizes), steel(50), edition(5), axial.Buckling(14 * FOOT, 14 * FOOT))
    assert found.title == "flexural-torsional buckling"
    assert [found.available(method) / KIP for method in ("LRFD", "ASD")] == approx([279, 186], rel=ROUNDING)


def test_double_angle_of_example_e5():
    lengths = axial.Buckling(8 * FOOT, 8 * FOOT, connectors=32 * INCH)
    found = axial.compression(shape("2L4X3-1/2X3/8X3/4LLBB"), steel(36), edition(16), lengths)
    assert found.available("ASD") / KIP == approx(85.0, rel=ROUNDING)


def test_single_angle_of_example_e14a():
    lengths = axial.Buckling(5 * FOOT, 5 * FOOT, by_one_leg=True)
    found = axial.compression(shape("L5X3X1/2"), steel(50), edition(22), lengths)
    assert found.available("LRFD") / KIP == approx(52.8, rel=ROUNDING)


@pytest.mark.parametrize(
    ("section", "fy", "q"),
    [
        ({"shape": "I", "depth": 17, "width": 8, "tf": 1, "tw": 0.25}, 50, 0.965),  # E.2
        ({"shape": "I", "depth": 8, "width": 10.5, "tf": 0.375, "tw": 0.25}, 50, 0.977),  # E.3
        ("2L5X3X1/4X3/4LLBB", 36, 0.804),  # E.6
    ],
)
def test_slender_elements_before_2016(section, fy, q):
    found = axial.compression(shape(section), steel(fy), edition(10), axial.Buckling(15 * FOOT, 15 * FOOT))
    assert {step.symbol: step.value for step in found.steps}["Q"] == approx(q, rel=ROUNDING)


def test_tension_of_example_d6():
    pair = shape("2L4X4X1/2X3/8")
    assert axial.tension(pair, steel(36, 58)).available("LRFD") / KIP == approx(243, rel=ROUNDING)
    rupture = axial.tension(pair, steel(36, 58), 0.6)
    assert (rupture.title, rupture.available("LRFD") / KIP) == ("tensile rupture", approx(0.75 * 58 * 0.6 * 7.5))


@pytest.mark.parametrize(
    ("name", "fy", "year", "lb", "cb", "expected"),
    [
        ("W18X35", 50, 10, 0, 1, 249),
        ("W21X44", 50, 10, 0, 1, 358),
        ("W24X68", 50, 10, 0, 1, 664),
        ("W24X76", 50, 10, 0, 1, 750),
        # Design Examples
        ("W18X50", 50, 16, 11.7, 1, 302),  # F.1-2
        ("W18X50", 50, 16, 11.7, 1.01, 305),
        ("W21X48", 50, 16, 0, 1, 398),  # F.3A
        ("HSS3-1/2X3-1/2X1/8", 50, 16, 0, 1, 7.21),  # F.6
        ("HSS10X6X3/16", 46, 10, 21, 1.14, 57.0),  # F.7
        ("HSS10X6X3/16", 50, 16, 21, 1.14, 0.9 * 66.4),
        ("HSS8X8X3/16", 50, 22, 0, 1, 46.3),  # F.8A
        ("PIPE8XS", 35, 22, 16, 1, 81.4),  # F.9A
        (GIRDER, 50, 22, 12.5, 1.25, 7880),  # F.14
        (GIRDER, 50, 22, 12.5, 1.0, 0.9 * 10_300 / 1.25),
        ("WT5X6", 50, 16, 0, 1, 7.32),  # F.10
        ("L4X4X1/4", 50, 22, 6, 1.14, 7.49),  # F.11C
        # Manual Tables 6-2, 3-11 and 3-14
        ("W10X12", 50, 22, 0, 1, 46.9),
        ("W10X12", 50, 22, 6, 1, 35.9),
        ("W10X12", 50, 22, 20, 1, 7.25),
        ("C10X30", 50, 22, 6, 1, 86.5),
        ("C10X30", 50, 22, 20, 1, 39.2),
        ("MC12X40", 50, 22, 20, 1, 90.2),
        ("HSS20.000X0.500", 46, 16, 0, 1, 611),
        ("HSS20.000X0.375", 46, 16, 0, 1, 442),
        # AISCSteel.jl, with Fy raised until F5 applies
        ("WT5X6", 50, 22, 6, 1, 6.75),
        ("W10X12", 500, 22, 0, 1, 140),
        ("W10X12", 500, 22, 5, 1, 63.3),
    ],
)
def test_major_flexure(name, fy, year, lb, cb, expected):
    found = flexure.about_x(shape(name), steel(fy), edition(year), lb * FOOT, cb=cb).at(cb)
    assert found.available("LRFD") / KIP / FOOT == approx(expected, rel=ROUNDING)


def test_minor_flexure_of_example_f11c():
    found = flexure.about_y(shape("L4X4X1/4"), steel(50), edition(22))
    assert found.available("LRFD") / KIP / FOOT == approx(4.13, rel=ROUNDING)


@pytest.mark.parametrize(
    ("name", "fy", "year", "strong", "lrfd", "asd"),
    [
        ("W24X62", 50, 16, True, 306, 204),  # G.1A
        ("HSS6X4X3/8", 46, 10, True, 86.0, 57.2),  # G.4
        ("W21X48", 50, 16, False, 189, 125.8),  # G.6
        (GIRDER, 50, 22, True, 440, 293),  # F.14
    ],
)
def test_shear(name, fy, year, strong, lrfd, asd):
    found = shear.shear(shape(name), steel(fy), edition(year), strong)
    assert [found.available(method) / KIP for method in ("LRFD", "ASD")] == approx([lrfd, asd], rel=ROUNDING)


def test_pipe_by_dimensions_as_in_staads_verification():
    pipe = shape({"shape": "pipe", "depth": 10, "tw": 0.25})
    assert axial.compression(pipe, steel(50), edition(16), axial.Buckling(5 * FOOT, 5 * FOOT)).nominal / KIP == approx(
        374.5, rel=ROUNDING
    )
    assert flexure.about_y(pipe, steel(50), edition(16)).nominal == approx(50 * 23.77 * KIP * INCH, rel=ROUNDING)
    assert shear.shear(pipe, steel(50), edition(16)).nominal == approx(30 * 3.83 * KIP, rel=ROUNDING)
    assert shear.torsion(pipe, steel(50)).nominal == approx(30 * 37.33 * KIP * INCH, rel=ROUNDING)


def test_box_by_dimensions_as_in_staads_verification():
    box = shape({"shape": "box", "depth": 8, "width": 8, "tw": 0.3})
    assert flexure.about_y(box, steel(50), edition(16)).nominal == approx(50 * 26.69 * KIP * INCH, rel=ROUNDING)
    assert shear.torsion(box, steel(50)).nominal == approx(30 * 35.47 * KIP * INCH, rel=ROUNDING)


def test_a_wide_top_flange_helps_only_when_it_is_in_compression():
    girder = shape({"shape": "I", "depth": 30, "width": 14, "tf": 1, "tw": 0.5, "width_bottom": 9, "tf_bottom": 1})
    top, bottom = (flexure.about_x(girder, steel(50), edition(16), 30 * FOOT, side).at(1) for side in (True, False))
    assert top.nominal > 2 * bottom.nominal
    braced = flexure.about_x(girder, steel(50), edition(16), 0.0).at(1)
    plastic_modulus = 14 * 9.5 + 9 * 19.5 + 0.5 * (9**2 + 19**2) / 2  # the neutral axis is 9 in down the web
    assert braced.nominal == approx(50 * plastic_modulus * KIP * INCH, rel=1e-4)


def test_shapes_outside_the_specification_are_refused():
    with pytest.raises(OutOfScope, match="D/t"):
        flexure.about_y(shape({"shape": "pipe", "depth": 100, "tw": 0.25}), steel(50), edition(16))
    with pytest.raises(OutOfScope, match=r"F13\.2"):
        require_proportions(shape({"shape": "I", "depth": 80, "width": 14, "tf": 1, "tw": 0.25}), steel(50))
