import re
from collections import defaultdict
from itertools import pairwise

import numpy as np
import pytest
from pytest import approx

import bridge
from bridge import model as m
from bridge import sections
from bridge.model.features import FEATURES
from exporters.sap import HANDLED
from exporters.sap.text import TABLES
from tests.conftest import ROOT
from tests.findings import codes
from tests.sap.decks import BAY, read


def everything(tmp_path):
    """A bay with all that the writer deals with and that SAP2000 can hold exactly."""
    model = read(tmp_path, {}, BAY)
    members = model.members
    model.materials["Steel"].fy = 3.5e8
    model.grids = [m.GridLine("A", (0, 0), (0, 4))]
    for kind in ("concrete", "aluminium", "cold_formed"):
        model.materials[kind] = m.Material(kind, kind, 3e10, 0.2, 24e3, g=1e10, fy=2e8, fu=3e8, fc=3e7)
    model.sections |= {
        name: sections.find(name) for name in ("W14X90", "W14X61", "L4X4X1/2", "2L4X4X1/2", "HSS6X0.250")
    }
    model.sections["R"] = sections.from_dimensions("R", "rectangle", depth=0.5, width=0.3)
    model.sections["R"].j /= 2
    members["a0a"].section, members["a0a"].section_end, members["a0a"].angle = "W14X90", "W14X61", 0.5
    members["b0b"].section, members["b0b"].material, members["b0b"].cardinal = "R", "concrete", 8
    members["c0c"].section, members["c0c"].material = "L4X4X1/2", "aluminium"
    members["d0d"].section, members["d0d"].material = "2L4X4X1/2", "cold_formed"
    members["ab"].offset_i, members["ab"].added_mass = (0.1, 0.0, -0.2), 50.0
    members["ab"].design = m.Design(k33=1.5, l22=3.0, lb=1.5, cb=1.14)
    members["bc"].face_i, members["bc"].face_j, members["bc"].rigid_factor = 0.2, 0.2, 0.5
    members["cd"].release_i, members["cd"].release_j = ("m3", "m2"), ("m3",)
    members["cd"].spring_i, members["cd"].modifiers = {"m3": 1e6}, m.Modifiers(i33=0.5, weight=2.0)
    members["brace"] = m.Member("brace", "a0", "b", "HSS6X0.250", "Steel", "brace", truss=True, joins="ends")
    model.nodes |= {"e": m.Node("e", 7, 0, 3, {"ux": 100.0, "rz": 20.0}), "twin": m.Node("twin", 0, 0, 0)}
    model.ties = {"T": m.Tie("T", "b", ["e"]), "Q": m.Tie("Q", "c", ["d"], ("uz",), "equal")}
    model.supports["c0"] = m.Support("c0", ("ux", "uy"), {"uz": 1e8, "rx": 1e6})
    slab = model.areas["A"]
    slab.meshed, slab.mesh_size, slab.angle, slab.subgrade, slab.added_mass = True, 2.1, 0.3, 1e4, 30.0
    slab.modifiers = m.AreaModifiers(m11=0.5, weight=0.5)
    model.areas["screen"] = m.Area("screen", ["a0", "d0", "d", "a"], role="wall", one_way=True)
    model.load_cases["P"].loads = [
        m.SelfWeight(),
        m.SelfWeight((0.1, 0, 0), ["cd"], []),
        m.NodeLoad("e", 1e3, 2e3, -3e3, 1e3, 0, 2e3),
        m.PointLoad("bc", "2", -4e3, 1.0),
        m.PointLoad("bc", "z", 4e3, 3.0, moment=True),
        m.LineLoad("brace", "z", -1e3, -2e3, 1.0, 3.0, projected=True),
        m.LineLoad("da", "1", 1e3, 1e3, moment=True),
        m.AreaLoad("A", "z", -2e3),
        m.AreaLoad("screen", "3", 1e3),
    ]
    story = m.StoryLoad(model.stories[0].name, 5e3, 1e3, 2e3, "D", (1.0, 1.0))
    model.load_cases |= {
        "W": m.LoadCase("W", "wind", [story]),
        "Both": m.LoadCase("Both", includes={"P": 1.2, "W": -1}),
    }
    model.spectra["F"] = m.Spectrum("F", [0.0, 2.0], [1.0, 0.2])
    excitations = [m.Excitation("x", "F", 9.0), m.Excitation("y", "F", 3.0)]
    model.spectrum_cases["RS"] = m.SpectrumCase("RS", excitations, 0.03, "srss", "abs", 0.25, 0.05)
    model.combinations["C"] = m.Combination("C", [("P", 1.2), ("RS", 1.0)], title="1.2 P + E", purpose="strength")
    model.combinations["Worst"] = m.Combination("Worst", [("C", 1.0), ("W", 1.0)], "envelope")
    model.mass_source.cases = {"P": 0.25}
    model.assumptions.p_delta, model.assumptions.clear_length_weight = {"P": 0.1}, True
    return model


def round_trip(model, tmp_path, **settings):
    findings = bridge.write(model, tmp_path / "out.s2k", settings)
    return bridge.read(tmp_path / "out.s2k"), codes(findings)


def assert_same_answers(first, second, tolerance=1e-3):
    ours, theirs = (bridge.analyze(model, tables=["displacements", "modes"]).tables for model in (first, second))
    assert list(theirs["modes"]["period"][:3]) == approx(list(ours["modes"]["period"][:3]), rel=tolerance)
    before, after = (t["displacements"].groupby(["case", "node"])[["ux", "uy", "uz"]].max() for t in (ours, theirs))
    for case, rows in before[before.index.isin(first.nodes, "node")].groupby("case"):
        assert np.abs(after.loc[rows.index] - rows).max(axis=None) <= tolerance * np.abs(rows).max(axis=None), case


@pytest.mark.parametrize("units", ["US", "SI"])
def test_everything_gives_the_same_answers(tmp_path, units):
    model = everything(tmp_path)
    back, _ = round_trip(model, tmp_path, units=units)
    assert not back.findings or codes(back.findings) == {"taper_rule"}
    assert_same_answers(model, back)
    assert back.combinations == model.combinations and back.assumptions.p_delta == model.assumptions.p_delta
    assert back.members["ab"].design.lb == approx(1.5) and back.sections["W14X90"].catalogue == "W14X90"
    assert back.sections["L4X4X1/2"].i23 == approx(model.sections["L4X4X1/2"].i23)


def test_the_only_features_left_out_are_labels():
    assert set(FEATURES) - set(HANDLED) == {"frames", "piers", "pier_members"}


def test_mass_that_sap2000_cannot_hold_is_the_only_difference_in_an_etabs_model(tmp_path, fixtures):
    model = bridge.read(fixtures / "etabs" / "steel_office.e2k")
    back, found = round_trip(model, tmp_path)
    assert "mass_source_differs" in found and back.story_heights() == approx(model.story_heights())
    back.mass_source.vertical, back.mass_source.lump_at_stories = False, True
    assert_same_answers(model, back)


@pytest.mark.parametrize("name", ["v23_2story_steel_frame.$2k", "v25_verif_1-022.s2k", "v25_verif_1-011.s2k"])
def test_sap2000s_models_come_back(tmp_path, corpus, name):
    model = bridge.read(corpus / "sap" / name)
    for case in model.load_cases.values():
        case.solved = True
    assert_same_answers(model, round_trip(model, tmp_path)[0], 1e-6)


@pytest.mark.parametrize("behaviour", ["shell", "membrane"])
def test_a_slab_with_an_opening_keeps_its_load_and_mass(tmp_path, behaviour):
    model = read(tmp_path, {}, BAY)
    model.area_sections["Plate"].behaviour, model.diaphragms["D"].areas = behaviour, ["A"]
    model.areas["A"].openings = [[(1, 1, 3), (3, 1, 3), (3, 2, 3), (1, 2, 3)]]
    model.assumptions.mesh_size, model.load_cases["P"].loads = 1.0, [m.SelfWeight(), m.AreaLoad("A", "z", -1e3)]
    back, _ = round_trip(model, tmp_path)
    weight = 22 * (1e3 + 0.05 * 80e3) + 32 * 0.01 * 80e3
    assert bridge.analyze(back).tables["base_reactions"]["fz"][0] == approx(weight)
    assert_same_answers(model, back)


def with_wall_under_a_slab_with_an_opening(tmp_path):
    model = read(tmp_path, {}, BAY)
    model.areas["A"].openings = [[(1, 1, 3), (3, 1, 3), (3, 2, 3), (1, 2, 3)]]
    model.areas["W"] = m.Area("W", ["a0", "b0", "b", "a"], "Plate", "wall", meshed=False)
    model.assumptions.mesh_size, model.load_cases["P"].loads = 1.0, [m.AreaLoad("A", "z", -1e3)]
    return model


def test_a_wall_of_one_element_still_carries_the_edge_of_a_slab_written_as_elements(tmp_path):
    """Even all 22 kN, on one metre of the wall, would shorten it by only PL/EA."""
    model = with_wall_under_a_slab_with_an_opening(tmp_path)
    del model.members["ab"]
    back, _ = round_trip(model, tmp_path)
    on_wall = [name for name, node in back.nodes.items() if (node.y, node.z) == approx((0, 3))]
    moves = bridge.analyze(back, tables=["displacements"])["displacements"].set_index("node")
    assert len(on_wall) > 2 and moves.loc[on_wall, "uz"].abs().max() < 22e3 * 3 / (2e11 * 0.05)
    assert_same_answers(model, back)


def test_a_wall_of_one_element_has_edge_constraints_for_the_slab_that_sap2000_meshes(tmp_path):
    """SAP2000 attaches the joints on an element's edge only if that element has them."""
    model = with_wall_under_a_slab_with_an_opening(tmp_path)
    model.areas["A"].openings, model.areas["A"].meshed = [], True
    back, _ = round_trip(model, tmp_path)
    assert "Area=W   Constrained=Yes" in (tmp_path / "out.s2k").read_text("ascii")
    assert_same_answers(model, back)


def test_walls_whose_elements_no_longer_fix_a_beam_are_named(tmp_path):
    model = with_wall_under_a_slab_with_an_opening(tmp_path)
    model.areas["W"].meshed, model.line_supports = True, [m.LineSupport("a0", "b0", m.PINNED)]
    findings = bridge.write(model, tmp_path / "out.s2k")
    assert [finding.objects for finding in findings if "at one joint" in finding.message] == [("W",)]


def test_a_slab_on_two_line_supports_still_spans_one_way(tmp_path):
    model = read(tmp_path, {}, BAY)
    model.members, model.diaphragms, model.areas["A"].meshed, model.assumptions.mesh_size = {}, {}, True, 1.0
    model.line_supports = [m.LineSupport(*ends, m.PINNED) for ends in ("ab", "cd")]
    model.load_cases["P"].loads = [m.AreaLoad("A", "z", -1e3)]
    sag = -bridge.analyze(round_trip(model, tmp_path)[0]).tables["displacements"]["uz"].min()
    assert sag == approx(5 * 1e3 * 4**4 / (384 * 2e11 * 0.05**3 / 12), rel=0.1)


@pytest.mark.parametrize(("bottom", "written"), [(3.0, 3.0), (None, None)])
def test_flanges_braced_differently_get_the_longer_length(tmp_path, bottom, written):
    model = read(tmp_path, {}, BAY)
    model.members["ab"].design = m.Design(lb_top=0.5, lb_bottom=bottom)
    back, found = round_trip(model, tmp_path)
    assert back.members["ab"].design.lb == written and "one_unbraced_length" in found


def test_line_supports_and_one_way_members(tmp_path):
    model = read(tmp_path, {}, BAY)
    model.line_supports = [m.LineSupport("a", "b", ("uy",), {"uz": 1e3})]
    model.members["cd"].only = "tension"
    back, found = round_trip(model, tmp_path)
    assert back.supports["a"] == m.Support("a", ("uy",), {"uz": 3e3}) and back.members["cd"].only == "tension"
    assert {"line_springs_at_joints", "one_way_cases"} <= found


@pytest.mark.parametrize(
    "name", ['say "x"', "a=1 B=2", "two\nlines", "None", "ends _", "樓層", "$ END TABLE DATA", "x" * 300]
)
def test_any_name_survives_as_text(tmp_path, name):
    model = read(tmp_path, {}, BAY)
    model.load_cases = {name: m.LoadCase(name, loads=[m.NodeLoad("a", 1e3)])}
    model.combinations = {"C": m.Combination("C", [(name, 2.0)], title=name)}
    model.name = model.stories[0].name = model.diaphragms["D"].story = name
    back, found = round_trip(model, tmp_path)
    ((case, factor),) = back.combinations["C"].terms
    assert (back.load_cases[case].loads[0].fx, factor) == (1e3, 2.0) and (case == name or "renamed" in found)
    assert max(map(len, (tmp_path / "out.s2k").read_text("ascii").splitlines())) <= 240


def fields_by_table(path):
    """Each table's distinct lists of fields, found without our reader."""
    text = re.sub(r" _\s*\n", " ", path.read_text("cp1252"))
    found = {}
    for title, body in re.findall(r'(?ms)^TABLE: +"(.*?)"(.*?)(?=^TABLE:|^END TABLE)', text):
        rows = re.sub(r'"[^"\n]*"', "", body).splitlines()
        found[title] = {fields for row in rows if (fields := tuple(re.findall(r"(\w+)=", row)))}
    return found


def test_every_table_and_field_is_in_sap2000s_own_files_and_order(tmp_path, corpus):
    files = {path.name: fields_by_table(path) for path in (corpus / "sap").glob("*2k")}
    assert [title for title in files["v25_water_tower.s2k"] if title in TABLES] == list(TABLES)
    known = defaultdict(set)
    for title, rows in (item for tables in files.values() for item in tables.items()):
        known[title] |= rows
    page = (ROOT / "docs" / "sap2000.md").read_text("utf-8").partition("## Fields not found")[2].partition("\n## ")[0]
    excused = {
        title: re.findall(r"`(\w+)`", fields) for title, fields in re.findall(r"(?m)^\| `(.+?)` \|(.*?)\|", page)
    }
    model = everything(tmp_path)
    model.members["brace"].only, model.members["da"].only = "tension", "compression"
    bridge.write(model, tmp_path / "out.s2k")
    written = fields_by_table(tmp_path / "out.s2k")
    assert list(written) == list(TABLES)
    for title, rows in written.items():
        for row in rows:
            own = [field for field in row if field not in excused.get(title, ())]
            for pair in pairwise(own):
                assert any(tuple(filter(pair.__contains__, theirs)) == pair for theirs in known[title]), (title, pair)
            assert set(own) <= set().union(*known[title]), title
