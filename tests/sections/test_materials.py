"""Grades, from their names."""

import pytest
from pytest import approx

from bridge.model.units import KSI
from bridge.sections import standard_material as material


@pytest.mark.parametrize(
    ("name", "fy"),
    [
        ("A992Fy50", 50 * KSI),
        ("ASTM A36", 36 * KSI),
        ("A572 Gr.50", 50 * KSI),
        ("A500GrB46", 46 * KSI),
        ("A500 Gr.B", 42 * KSI),
        ("A53GrB", 35 * KSI),
        ("S355JR", 355e6),
        ("steel", None),
    ],
)
def test_steel_grades(name, fy):
    assert (material(name).kind, material(name).fy) == ("steel", approx(fy))


def test_concrete_grades():
    assert (material("4000Psi").e / KSI, material("C30/37").e / 1e9) == approx((3605, 33), rel=0.005)
    assert material("MAT1") is None
