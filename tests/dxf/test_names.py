"""Sizes and roles, read from labels and layer names."""

import pytest

from bridge.model.units import INCH
from importers.dxf.layers import role_in_name
from importers.dxf.sizes import section_in, thickness_in_label, thickness_in_name


@pytest.mark.parametrize(
    ("text", "imperial", "size"),
    [
        ("B4   (30 X 70) T.L=5.75", False, (0.3, 0.7)),
        ("Beam30X70", False, (0.3, 0.7)),
        ("Model_V_0.25_0.60", False, (0.25, 0.6)),
        ("14/40", False, (0.14, 0.4)),
        ("230×450", False, (0.23, 0.45)),
        ("0,30x0,50", False, (0.3, 0.5)),
        ('12"x24"', False, (12 * INCH, 24 * INCH)),
        ("B1 12x24", True, (12 * INCH, 24 * INCH)),
        ("S-BEAM-W18x35", True, (6 * INCH, 17.7 * INCH)),
        ("W18x35 (22) c=3/4", True, (6 * INCH, 17.7 * INCH)),
        ("B2 IPE 300", False, (0.15, 0.3)),
        *((note, False, None) for note in ("T16@15", "2T16", "L=300", "%%c12/20", "ESCALA 1/50", "21/12/2026", "B12")),
    ],
)
def test_sizes_in_labels_and_names(text, imperial, size):
    section = section_in(text, imperial)
    assert (section and (section.width, section.depth)) == (size and pytest.approx(size))


def test_thicknesses_in_labels_and_names():
    names = ("Slab160", "Model_Mx_0.25", "Wall 20", "Slab Level 12", "Slab 2", "Wall_01")
    assert [thickness_in_name(name, False) for name in names] == pytest.approx([0.16, 0.25, 0.2, None, None, None])
    labels = ("h=10", "16cm", "200 THK", "L=300", "T12@15")
    assert [thickness_in_label(text, False) for text in labels] == pytest.approx([0.1, 0.16, 0.2, None, None])


def test_roles_in_layer_names():
    roles = {
        "1ST FLOOR$0$S-BEAM-NAME": "label",
        "COL - 1ST$0$S-CONC-PATH": None,
        "REC COLS": "column",
        "SDIL - Poteaux": "column",
        "Stützen": "column",
        "CB Y": "beam",
        "S-SLAB-OPEN": "opening",
        "Decke": "slab",
        "S-DECK": "deck",
        "S-BEAM-DIMS": "ignore",
    }
    assert {name: role_in_name(name) for name in roles} == roles


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("W18X35-BEAMS", "W18X35"),
        ("COLUMN-W14X90-L2", "W14X90"),
        ("BRACE HSS6X6X3_8", "HSS6X6X3/8"),
        ("S-BRACE-L4X4X1-4", "L4X4X1/4"),
        ("V-101 (.30x.60)", "300x600 mm"),
        ("W18X36", None),
    ],
)
def test_steel_names_in_layers_are_never_taken_for_rectangles(text, name):
    assert getattr(section_in(text, False), "name", None) == name
