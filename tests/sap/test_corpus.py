"""Files that SAP2000 wrote, against CSI's published answers and closed forms."""

from functools import cache

import numpy as np
import pytest
from pytest import approx

import bridge
from bridge.model import InputError
from bridge.model.units import FOOT, INCH, KIP
from tests.findings import codes
from tests.sap.decks import value


@cache
def solved(corpus, number):
    return bridge.analyze(corpus / "sap" / f"v25_verif_1-{number}.s2k")


def inches(results, case, node, dof):
    return value(results, "displacements", dof, case=case, node=node) / INCH


def test_general_loading(corpus):
    published = {"1": -0.02639, "2": 0.06296, "3": 0.06296, "4": -0.29630, "5": 0.31250, "6": 0.11556, "7": 0.00651}
    ours = {
        case: inches(solved(corpus, "001"), case, *(("3", "uz") if case < "5" else ("2", "ux"))) for case in published
    }
    assert ours == approx(published, rel=1e-3)


def test_rotated_axes(corpus):
    results = solved(corpus, "004")
    ours = [inches(results, case, "2", dof) for case, dof in (("1", "uy"), ("1", "uz"), ("2", "uy"))]
    assert ours == approx([-0.01806, -0.03029, -0.03345], rel=1e-3)


def test_a_shear_release_by_statics(corpus):
    """The roller takes all 10 kip, so the base has 10 kip at 10 ft less 10 kip at 5 ft."""
    ours = [value(solved(corpus, "007a"), "reactions", key, node=node) for node, key in (("4", "fz"), ("1", "my"))]
    assert ours == approx([10 * KIP, 50 * KIP * FOOT])


def test_end_offsets(corpus):
    assert inches(solved(corpus, "010c"), "1", "2", "uz") == approx(-0.37523, rel=1e-3)


def test_insertion_point(corpus):
    results = solved(corpus, "011")
    base = [value(results, "reactions", key, case=case) for case in "12" for key in ("my", "mz")]
    beam = [value(results, "member_forces", key, case=case) for case in "12" for key in ("m3", "m2")]
    assert np.array(base + beam) / (KIP * INCH) == approx([0, 0, 210, 60, -210, -60, 0, 0], abs=1e-6)


def test_seven_story_frame(corpus):
    results = solved(corpus, "022")
    periods = [1.2732, 0.4313, 0.2420, 0.1602, 0.1190, 0.0951, 0.0795]
    assert list(results.tables["modes"]["period"]) == approx(periods, rel=1e-3)
    axial, moment = (value(results, "member_forces", key, case="LAT", member="1") for key in ("p", "m3"))
    ours = [inches(results, "LAT", "22", "ux"), axial / KIP, moment / (KIP * INCH)]
    assert ours == approx([1.45076, 69.99, 2324.68], rel=1e-3)


def test_three_dimensional_spectrum(corpus):
    """To the figures published."""
    results = solved(corpus, "024")
    assert list(results.tables["modes"]["period"]) == approx([0.2271, 0.2156, 0.0733, 0.0720], abs=5e-5)
    assert abs(inches(results, "RS-SRSS", "29", "ux")) / 12 == approx(0.0201, abs=5e-5)


def test_the_workbook_is_the_same_model_as_the_text(corpus):
    text, book = (bridge.read(corpus / "sap" / f"v25_building_shells{end}") for end in (".s2k", "_tables.xlsx"))
    for table in ("nodes", "members", "areas", "supports", "stories", "load_cases", "combinations", "mass_source"):
        assert getattr(book, table) == getattr(text, table), table
    assert book.sections["FSEC1"].i33 == approx(text.sections["FSEC1"].i33)
    assert codes(book.findings) == codes(text.findings) == {"stories_inferred"}


@pytest.mark.parametrize("name", ["v17_api_query.$2k", "v20_many_tables.s2k"])
def test_models_of_every_kind_of_object_are_incomplete(corpus, name):
    model = bridge.read(corpus / "sap" / name)
    assert {"links", "cables", "tendons", "solids", "unread_table"} <= codes(model.findings) and model.incomplete


def test_an_exported_selection_is_read_as_incomplete_and_not_solved(corpus):
    """It has one joint, and four areas on nine."""
    model = bridge.read(corpus / "sap" / "v25_water_tower.s2k")
    assert (len(model.nodes), model.areas) == (1, {}) and "332, 333, 348" in model.incomplete[0]
    with pytest.raises(InputError, match="no member"):
        bridge.analyze(model)
