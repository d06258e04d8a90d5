"""Written decks: their words, the same structure when read again, and their output mapped back."""

import math

import numpy as np
import pytest
from pytest import approx

import bridge
from bridge import model as m
from bridge.loads.masses import story_masses
from bridge.loads.resultants import Resultants
from bridge.model.cases import factored_loads, incomplete_reasons
from bridge.model.units import G
from bridge.sections import find, from_dimensions
from tests.findings import codes
from tests.staad.decks import end_forces, listing

HOSTILE = 'Wind "X"; -\n*é=1 -'


def frame():
    """A portal whose beam has a post on it, with a second portal beside it."""
    model = m.Model(name="Portal", stories=[m.Story("Roof", 4.0)])
    model.materials["50 ksi"] = m.Material("50 ksi", "steel", 2e11, 0.3, 77e3)
    model.sections["Bar"] = from_dimensions("Bar", "rectangle", depth=0.3, width=0.15)
    for side, y in (("a", 0.0), ("b", 5.0)):
        for name, x, z in (("1", 0, 0), ("2", 0, 4), ("3", 6, 4), ("4", 6, 0), ("5", 2, 4)):
            model.nodes[side + name] = m.Node(side + name, x, y, z)
        for name, i, j, role in (("Left", 1, 2, "column"), ("Beam", 2, 3, "beam"), ("Right", 3, 4, "column")):
            model.members[name + side] = m.Member(name + side, f"{side}{i}", f"{side}{j}", "Bar", "50 ksi", role)
        model.supports |= {side + name: m.Support(side + name, m.DOFS) for name in "14"}
    for n in "253":
        model.members[f"Tie{n}"] = m.Member(f"Tie{n}", f"a{n}", f"b{n}", "Bar", "50 ksi")
    spans = [
        m.LineLoad("Beama", "z", -1e4, -3e4),
        m.LineLoad("Lefta", "2", 2e3, 2e3, 1, 3),
        m.PointLoad("Beamb", "y", 4e3, 5.9),
    ]
    model.load_cases["Dead"] = m.LoadCase("Dead", "dead", [m.SelfWeight(), *spans])
    model.load_cases[HOSTILE] = m.LoadCase(HOSTILE, "wind", [m.StoryLoad("Roof", 2e4, 1e4, 3e4)], title="x" * 99)
    return model


def again(model, folder):
    findings = bridge.write(model, folder / "model.std")
    return bridge.read(folder / "model.std"), (folder / "model.std").read_text(), findings


def moves(model, joints, cases):
    rows = bridge.analyze(model, tables=["displacements"], cases=cases)["displacements"]
    rows = rows.astype(dict.fromkeys(["case", "step", "node"], str))
    return rows[rows.node.isin(joints)].set_index(["case", "step", "node"]).sort_index()


def change(model, names, **values):
    for name in names.split():
        for key, value in values.items():
            setattr(model.members[name], key, value)


def with_angles(model):
    model.sections["L"] = find("L8X4X1/2")
    model.sections["L"].name, model.sections["L"].catalogue, model.sections["L"].as2 = "L", "", 0.0
    model.sections["L"].as3 = 0.0
    change(model, "Lefta Beamb", section="L", angle=0.3)


def with_taper(model):
    model.sections["Deep"] = from_dimensions("Deep", "rectangle", depth=0.33, width=0.15)
    change(model, "Lefta", section_end="Deep")


def with_deck(model):
    model.areas["Deck"] = m.Area("Deck", ["a2", "a3", "b3", "b2"])
    model.load_cases["Dead"].loads.append(m.AreaLoad("Deck", "z", -5e3))
    model.diaphragms["D1"] = m.Diaphragm("D1", "Roof", ["a2"], ["Deck"])


def with_wall(model):
    model.area_sections["Wall"] = m.AreaSection("Wall", "50 ksi", 0.02, "thick_shell")
    cracked = m.AreaModifiers(f11=0.5, f22=0.5, f12=0.5, m11=0.25, m22=0.25, m12=0.25)
    model.areas["W"] = m.Area("W", ["a1", "b1", "b2", "a2"], "Wall", "wall", modifiers=cracked)
    model.nodes["c2"] = m.Node("c2", 0.0, 7.0, 4.0)
    model.members["Cantilever"] = m.Member("Cantilever", "b2", "c2", "Bar", "50 ksi")
    model.load_cases["Dead"].loads += [m.AreaLoad("W", "3", 500.0), m.NodeLoad("c2", fz=-2e4)]


def with_envelopes(model):
    model.combinations["Either"] = m.Combination("Either", [(HOSTILE, 1), (HOSTILE, -1)], "envelope")
    model.combinations["Sum"] = m.Combination("Sum", [("Dead", 1.2), ("Either", 1.6)])
    model.combinations["Root"] = m.Combination("Root", [("Dead", 0.5), (HOSTILE, 2)], "srss")


def with_p_delta(model):
    model.assumptions.p_delta = {"Dead": 20.0}
    model.combinations["Sum"] = m.Combination("Sum", [("Dead", 1.2), (HOSTILE, 1.6)])


VARIANTS = {
    "plain": lambda model: None,
    "turned and offset": lambda model: change(model, "Lefta Righta Beamb", angle=0.4, offset_j=(0.1, 0.05, -0.1)),
    "barely leaning": lambda model: setattr(model.nodes["a1"], "y", 0.002),
    "rigid zones": lambda model: change(model, "Beama Beamb Lefta", face_i=0.5, face_j=0.3, rigid_factor=0.5),
    "modifiers": lambda model: change(model, "Lefta Beama", modifiers=m.Modifiers(i33=0.35, area=0.5, weight=2)),
    "large modifiers": lambda model: change(model, "Lefta", modifiers=m.Modifiers(i22=3, as2=0.1)),
    "end springs": lambda model: change(model, "Beama", release_i=("m2", "m3"), spring_i={"m3": 5e6}),
    "support springs": lambda model: model.supports.update(
        a1=m.Support("a1", ("ux",), {"uy": 1e6, "uz": 1e7, "ry": 1e7})
    ),
    "a rigid body": lambda model: model.ties.update(T=m.Tie("T", "a3", ["b3"])),
    "planar": lambda model: setattr(model.assumptions, "active_dofs", ("ux", "uz", "ry")),
    "angles": with_angles,
    "a taper": with_taper,
    "a deck": with_deck,
    "a wall": with_wall,
    "envelopes": with_envelopes,
    "P-delta": with_p_delta,
}


@pytest.mark.parametrize("variant", VARIANTS)
def test_a_deck_read_again_moves_the_same(variant, tmp_path):
    model = frame()
    VARIANTS[variant](model)
    back, text, _ = again(model, tmp_path)
    assert max(map(len, text.split("\n"))) <= 79
    assert not back.incomplete
    cases = [*model.load_cases, *model.combinations]
    expected, found = (moves(one, list(model.nodes), cases) for one in (model, back))
    assert found.index.equals(expected.index)
    np.testing.assert_allclose(found, expected, atol=1e-3 * expected.abs().max().max())


def test_the_words_of_a_deck(tmp_path):
    model = frame()
    model.sections["Bar"] = find("W14X90")
    model.sections["Bar"].name = "Bar"
    change(model, "Tie2", release_j=("m3",), spring_j={"m3": 180e3 / math.pi})
    model.load_cases["Dead"].loads.append(m.NodeLoad("b3", fy=7e3, my=2e3))
    lines = again(model, tmp_path)[1].splitlines()
    assert (lines[0], lines[-1]) == ("STAAD SPACE Portal", "FINISH")
    assert "8 6 4 -5" in "; ".join(lines).split("; ")
    for line in ("1 TO 11 TABLE ST W14X90", "BETA 180 MEMB 1 5", "9 END KMZ 1", "8 FZ -7 MZ -2", "PRINT MEMBER FORCES"):
        assert line in lines


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("C15X33.9", "ST C15X33"),
        ("HSS6X6X5/16", "ST HSST6X6X0.313"),
        ("HSS6.625X0.280", "ST HSSP6.625X0.28"),
        ("PIPE2XS", "ST PIPX20"),
        ("L4X3-1/2X1/4", "RA L40354"),
        ("2L4X3X1/4SLBB", "SD L40304"),
        ("WT8X13", "T W16X26"),
        ("HEA300", "ST HE300A"),
    ],
)
def test_catalogue_names(name, words, tmp_path):
    model = frame()
    model.sections[name] = find(name)
    change(model, "Tie2", section=name)
    back, text, _ = again(model, tmp_path)
    assert f"TABLE {words}\n" in text
    assert back.sections[name].catalogue == model.sections[name].catalogue


def test_story_loads_keep_their_shear_and_torque(tmp_path):
    model = frame()
    with_deck(model)
    model.diaphragms["D1"].nodes = [name for name, node in model.nodes.items() if node.z]
    model.load_cases[HOSTILE].loads[0].at = (1.0, 2.0)
    back = again(model, tmp_path)[0]
    expected, found = (Resultants(one).by_story(factored_loads(one, HOSTILE))["Roof"] for one in (model, back))
    assert list(found) == approx(list(expected), abs=0.01)
    assert len(back.load_cases[HOSTILE].loads) == 1


def test_what_was_incomplete_or_empty_stays_so(tmp_path):
    model = frame()
    model.lose_load("Dead", "lost", "Its temperature is left out.")
    model.load_cases["Empty"] = m.LoadCase("Empty", "seismic")
    back, text, _ = again(model, tmp_path)
    assert incomplete_reasons(back, "Dead")
    assert not back.load_cases["Empty"].loads
    table = "   SUPPORT REACTIONS -UNIT KN   METE\n      1    1" + "      1.00" * 6
    assert bridge.read_results(listing(tmp_path, text, table)).cases["Dead"].incomplete


def test_masses_and_spectra_keep_the_response(tmp_path):
    model = frame()
    model.nodes["a2"].mass = model.nodes["b3"].mass = {"ux": 9e3, "uy": 9e3}
    model.mass_source.elements = False
    model.spectra["S"] = m.Spectrum("S", [0.0, 0.3, 2.0], [0.4, 1.0, 0.2])
    model.spectrum_cases["RS"] = m.SpectrumCase("RS", [m.Excitation("y", "S", 9.81)])
    expected, found = (moves(one, ["a2", "b3"], ["RS"]) for one in (model, again(model, tmp_path)[0]))
    assert expected.uy.min() > 1e-3
    np.testing.assert_allclose(found, expected, atol=1e-3 * expected.uy.max())


def test_the_output_of_a_split_beam_maps_back_onto_the_beam(tmp_path):
    """A simple span of 6 m with 2 kN/m, and a loaded joint 2 m along with 9 kN."""
    model = frame()
    model.members, model.supports = {"Beama": model.members["Beama"]}, {}
    model.load_cases = {
        "Dead": m.LoadCase("Dead", "dead", [m.LineLoad("Beama", "z", -2e3, -2e3), m.NodeLoad("a5", fz=-9e3)])
    }
    _, text, findings = again(model, tmp_path)
    assert "1 1 3; 2 3 2" in text
    assert "members_split" in codes(findings)
    rows = [(1, 1, 1, 0, 12, 0, 0, 0, 0), ("", "", 3, 0, -8, 0, 0, 0, 20)]
    rows += [(2, 1, 3, 0, -1, 0, 0, 0, -20), ("", "", 2, 0, 9, 0, 0, 0, 0)]
    forces = bridge.read_results(listing(tmp_path, text, end_forces(*rows)), model)["member_forces"]
    assert set(zip(forces.case, forces.member, strict=True)) == {("Dead", "Beama")}
    x = forces.station.to_numpy()
    assert list(forces.m3 / 1e3) == approx(12 * x - x**2 - 9 * np.maximum(x - 2, 0))
    assert (x[-1], list(x).count(2)) == (6, 2)

    with pytest.raises(m.InputError, match="only some of their pieces"):
        bridge.read_results(listing(tmp_path, text, end_forces(*rows[:2])), model)


def test_a_spectrum_case_that_lost_its_spectrum_does_not_apply_the_masses_as_loads(tmp_path):
    model = frame()
    model.spectrum_cases["Lost"] = m.SpectrumCase("Lost", [], incomplete=["Its spectrum is in another file."])
    case = again(model, tmp_path)[0].load_cases["Lost"]
    assert case.incomplete
    assert not case.loads
    assert not case.includes


def test_a_sum_of_an_incomplete_combination_stays_incomplete(tmp_path):
    model = frame()
    model.combinations["Inner"] = m.Combination("Inner", [("Dead", 1.2)], incomplete=["A term was lost."])
    model.combinations["Middle"] = m.Combination("Middle", [("Inner", 1), (HOSTILE, 1)])
    model.combinations["Outer"] = m.Combination("Outer", [("Middle", 0.75)])
    model.combinations["Whole"] = m.Combination("Whole", [("Dead", 1.4)])
    back = again(model, tmp_path)[0]
    assert [name for name in back.combinations if incomplete_reasons(back, name)] == ["Inner", "Middle", "Outer"]


def test_materials_whose_names_are_spelt_alike_stay_apart(tmp_path):
    model = frame()
    for name, member, e in (("25", "Lefta", 2e10), ("M25", "Leftb", 3e10)):
        model.materials[name] = m.Material(name, "concrete", e, 0.2)
        change(model, member, material=name)
    back = again(model, tmp_path)[0]
    assert [back.materials[back.members[name].material].e for name in ("Lefta", "Leftb")] == approx([2e10, 3e10])


def test_a_joint_just_off_a_member_stays_joined(tmp_path):
    model = frame()
    model.nodes["a5"].y = 0.0023
    model.load_cases = {"Post": m.LoadCase("Post", "live", [m.NodeLoad("a5", fz=-1e4)])}
    expected, found = (moves(one, ["a5"], ["Post"]).uz.item() for one in (model, again(model, tmp_path)[0]))
    assert found == approx(expected, rel=0.02)


def heavy_deck(model):
    with_deck(model)
    model.area_sections["Sheet"] = m.AreaSection("Sheet", "50 ksi", 0.01, "membrane")
    model.areas["Deck"].section = "Sheet"


@pytest.mark.parametrize(
    ("variant", "more"),
    [
        (lambda model: change(model, "Tie2", modifiers=m.Modifiers(mass=3)), 2 * 5 * 0.045),
        (lambda model: change(model, "Tie2", modifiers=m.Modifiers(area=3)), 0),
        (lambda model: setattr(model.materials["50 ksi"], "density", 2 * 77e3 / G), 43 * 0.045),
        (heavy_deck, 30 * 0.01),
    ],
)
def test_mass_that_the_written_sections_would_not_give_is_kept(variant, more, tmp_path):
    """The frame has 43 m of a bar of 0.045 m², and `more` is in m³ of its steel."""
    variant(model := frame())
    mass = sum(part.mass for part in story_masses(again(model, tmp_path)[0]))
    assert mass == approx((43 * 0.045 + more) * 77e3 / G, rel=1e-5)


def test_mass_stays_where_it_is_if_its_story_has_no_joint(tmp_path):
    model = frame()
    model.stories.insert(0, m.Story("Landing", 2.0))
    model.mass_source = m.MassSource(elements=False, lump_at_stories=True)
    for name, (x, y, z), top in (("low", (-1, 0, 1.5), "a2"), ("high", (7, 5, 2.1), "b3")):
        model.nodes[name] = m.Node(name, x, y, z, {"ux": 1e3, "uy": 1e3})
        model.members[name] = m.Member(name, name, top, "Bar", "50 ksi")
    loads = again(model, tmp_path)[0].load_cases["Mass"].loads
    assert {load.node: load.fz for load in loads} == approx({"low": -1e3 * G, "high": -1e3 * G})


def test_a_joint_between_two_members_stays_on_the_nearer_and_joins_both(tmp_path):
    model = frame()
    model.nodes |= {name: m.Node(name, 2 + y, y, 4.002) for name, y in (("c1", -1), ("c2", 1))}
    model.members["Across"] = m.Member("Across", "c1", "c2", "Bar", "50 ksi")
    back = again(model, tmp_path)[0]
    assert back.nodes["a5"].xyz == approx((2, 0, 4))
    pieces = {(member.i, member.j): member for member in back.members.values()}
    assert pieces["c1", "a5"].offset_j == pieces["a5", "c2"].offset_i == approx((0, 0, 0.002))
