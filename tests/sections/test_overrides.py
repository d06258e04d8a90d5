"""[sections] and [materials] in the settings."""

import pytest
from pytest import approx

import bridge
from bridge.model import InputError
from bridge.model.units import KSI
from bridge.sections import apply_settings
from bridge.settings.file import settings_from


def one_beam():
    b = bridge.Builder()
    b.member((0, 0, 0), (5, 0, 0), "W14X90")
    return b.build()


def test_settings_replace_a_section_and_a_material_and_say_so():
    model = one_beam()
    apply_settings(model, settings_from({"sections": {"w14x90": "IPE300"}, "materials": {"A992": {"fy": "60 ksi"}}}))
    assert (model.sections["W14X90"].catalogue, model.materials["A992"].fy) == ("IPE300", approx(60 * KSI))
    assert [finding.code for finding in model.findings] == ["section_from_settings", "material_from_settings"]


@pytest.mark.parametrize(
    ("data", "words"),
    [
        ({"sections": {"W14X99": "IPE300"}}, "no section of this name"),
        ({"sections": {"W14X90": "IPE301"}}, "not in the catalogue"),
        ({"sections": {"W14X90": {"depth": "1 m"}}}, "need a shape"),
        ({"materials": {"A992": {"grade": "cheese"}}}, "not a known grade"),
    ],
)
def test_wrong_settings_are_refused(data, words):
    with pytest.raises(InputError, match=words):
        apply_settings(one_beam(), settings_from(data))
