"""What stands in for each feature that real files do not show, solved beside the feature itself."""

import numpy as np
import pytest
from pytest import approx

import bridge
from bridge import model as m
from bridge.loads.totals import total_forces
from bridge.model.units import FOOT, KIP
from bridge.sections import find, from_dimensions, standard_material
from tests.findings import codes
from tests.risa.files import blocks_of, difference, moves, rewritten

CORNERS = {"A": (0, 0), "B": (6, 0), "C": (6, 4), "D": (0, 4)}


def empty():
    model = m.Model(materials={name: standard_material(name) for name in ("A992", "C30/37")})
    model.sections = {name: find(name) for name in ("W12X65", "W18X50", "HSS6X4X1/4", "L4X3X1/4")}
    model.sections["R"] = from_dimensions("R", "rectangle", depth=0.5, width=0.3)
    return model


def frame(column="W12X65", beam="W18X50", material="A992"):
    """One bay each way, with loads that sway it, twist it and bend every beam."""
    model = empty()
    model.stories = [m.Story("Roof", 4.0)]
    for name, (x, y) in CORNERS.items():
        model.nodes |= {f"{name}{n}": m.Node(f"{name}{n}", x, y, 4.0 * n) for n in (0, 1)}
        model.members[name] = m.Member(name, f"{name}0", f"{name}1", column, material, "column")
        model.supports[f"{name}0"] = m.Support(f"{name}0", m.DOFS)
    for i, j in ("AB", "BC", "DC", "AD"):
        model.members[i + j] = m.Member(i + j, f"{i}1", f"{j}1", beam, material)
    spread = [m.LineLoad(name, "z", -9e3, -4e3, 0.5) for name in ("AB", "BC", "DC", "AD")]
    model.load_cases["Dead"] = m.LoadCase("Dead", "dead", [m.SelfWeight(), *spread], title="Own weight")
    model.load_cases["Wind"] = m.LoadCase("Wind", "wind", [m.NodeLoad("A1", 2e4, 1e4)], direction="X")
    return model


def changed(name, **fields):
    def change(model):
        for key, value in fields.items():
            setattr(model.members[name], key, value)

    return change


def loaded(*loads):
    return lambda model: model.load_cases.update(Extra=m.LoadCase("Extra", "live", list(loads)))


def rigid_floor(model):
    model.nodes["Loose"] = m.Node("Loose", 2, 1, 4)
    model.diaphragms["D1"] = m.Diaphragm("D1", "Roof", ["A1", "B1", "C1", "D1", "Loose"])
    loaded(m.StoryLoad("Roof", 1e4, mz=8e4), m.NodeLoad("Loose", fy=5e3))(model)


def deck(model):
    model.areas["Deck"] = m.Area("Deck", ["A1", "B1", "C1", "D1"], one_way=True)
    loaded(m.AreaLoad("Deck", "z", -5e3))(model)


def crossed(model):
    model.nodes["Cross"] = m.Node("Cross", 3, 0, 2)
    model.members["Up"] = m.Member("Up", "A0", "B1", "HSS6X4X1/4", "A992", joins="ends")
    model.members["Down"] = m.Member("Down", "B0", "A1", "HSS6X4X1/4", "A992")
    loaded(m.NodeLoad("Cross", fy=5e3))(model)


FEATURES = {
    "floors_as_links": rigid_floor,
    "decks_as_loads": deck,
    "non_physical_inferred": crossed,
    "offsets_as_links": changed("AB", offset_i=(0, 0, -0.3), offset_j=(0, 0.1, -0.3)),
    "weight_as_loads": changed("A", face_i=0.2, face_j=0.5, rigid_factor=1.0),
    "rotation_inferred": changed("B", angle=0.4),
    "releases_inferred": changed("AB", release_i=("m3",), release_j=("p",)),
    "torsion_not_released": changed("AD", release_i=("t", "m2", "m3"), release_j=("m2", "m3")),
    "general_sections": changed("C", section="R", material="C30/37", modifiers=m.Modifiers(i33=0.7, weight=0.5)),
    "one_way_inferred": changed("AB", only="tension"),
    "moments_as_couples": loaded(
        m.NodeLoad("B1", mx=1e3, my=-2e3, mz=3e3),
        m.PointLoad("AB", "3", 1e4, 2, True),
        m.LineLoad("BC", "z", 1e3, 0, moment=True),
    ),
    "springs_inferred": lambda model: model.supports.update(
        A0=m.Support("A0", ("ux",), {"uy": 1e6, "uz": 4e6, "ry": 2e6})
    ),
    "ties_as_links": lambda model: model.ties.update(Body=m.Tie("Body", "A1", ["C1"])),
    "inactive_as_supports": lambda model: setattr(model.assumptions, "active_dofs", ("ux", "uz", "ry")),
    "not_opened_in_risa": loaded(m.PointLoad("A", "2", 1e4, 3), m.LineLoad("B", "3", 2e3, 1e3, 1, 3)),
}


@pytest.mark.parametrize("code", FEATURES)
def test_a_feature_moves_the_same_and_is_reported(code, tmp_path):
    model = frame()
    FEATURES[code](model)
    again, found = rewritten(model, tmp_path)
    assert code in found
    assert difference(model, again) < 0.005
    assert not again.incomplete
    for name, force in total_forces(model, model.load_cases).items():
        assert total_forces(again, [name])[name] == approx(force, rel=1e-5, abs=0.1)


def test_an_angle_differs_only_by_its_shear_areas(tmp_path):
    model = frame()
    changed("AB", section="L4X3X1/4")(model)
    model.assumptions.shear_deformation = False
    assert difference(model, rewritten(model, tmp_path)[0]) < 0.005


def test_a_tapered_cantilever_in_steps(tmp_path):
    model = empty()
    model.assumptions.shear_deformation = False
    model.nodes = {"A": m.Node("A", 0, 0, 0), "B": m.Node("B", 5, 0, 0)}
    for name, depth in (("Deep", 0.5), ("Shallow", 0.35)):
        model.sections[name] = from_dimensions(name, "I", depth=depth, width=0.2, tf=0.015, tw=0.01)
    model.members["AB"] = m.Member("AB", "A", "B", "Deep", "A992", section_end="Shallow")
    model.supports["A"] = m.Support("A", m.DOFS)
    loaded(m.NodeLoad("B", fz=-1e4))(model)
    from_tip = np.linspace(0.005, 4.995, 500)
    depth = 0.35 + 0.03 * from_tip
    inertia = (0.2 * depth**3 - 0.19 * (depth - 0.03) ** 3) / 12
    sag = 1e4 * 5 * np.mean(from_tip**2 / inertia) / model.materials["A992"].e
    again, found = rewritten(model, tmp_path)
    assert (moves(again).loc["Extra", "B"].uz, "taper_in_steps" in found) == (approx(-sag, rel=0.005), True)


def test_a_joint_just_off_a_cut_member_stays_joined(tmp_path):
    model = frame()
    changed("AB", face_i=0.3, face_j=0.3, rigid_factor=1.0)(model)
    model.nodes["Near"] = m.Node("Near", 2, 0.0023, 4)
    loaded(m.NodeLoad("Near", fz=-1e4))(model)
    model.load_cases = {"Extra": model.load_cases["Extra"]}
    again, _ = rewritten(model, tmp_path)
    assert moves(again).loc["Extra", "Near"].uz == approx(moves(model).loc["Extra", "Near"].uz, rel=0.02)


def test_a_rigid_floor_ties_the_twist_of_stout_columns_and_uses_only_forces(tmp_path):
    model = frame("R", "R", "C30/37")
    rigid_floor(model)
    again, found = rewritten(model, tmp_path)
    assert moves(again).loc["Extra", "C1"].rz == approx(moves(model).loc["Extra", "C1"].rz, rel=1e-3)
    assert "moments_as_couples" not in found


def test_a_steel_member_keeps_its_label_and_its_shape(tmp_path):
    model = frame(beam="HSS6X4X1/4")
    changed("A", face_j=0.4, rigid_factor=0.5)(model)
    again, _ = rewritten(model, tmp_path)
    assert {name: again.sections[again.members[name].section].catalogue for name in ("A", "AB")} == {
        "A": "W12X65",
        "AB": "HSS6X4X1/4",
    }
    assert [row[0].strip('" ') for row in blocks_of(tmp_path / "written.r3d")["SHAPES_LIST"][1]] == [
        "W12X65",
        "HSS6X4X4",
    ]


def plate(corners, role, load):
    model = empty()
    model.nodes = {name: m.Node(name, *xyz) for name, xyz in zip("ABCD", corners, strict=True)}
    model.area_sections["Solid"] = m.AreaSection("Solid", "C30/37", 0.2)
    model.areas["Plate"] = m.Area("Plate", list("ABCD"), "Solid", role)
    model.load_cases["Load"] = m.LoadCase("Load", "live", load)
    return model


def test_a_wall_as_a_lattice_sways_as_a_deep_cantilever(tmp_path):
    wall = plate([(0, 0, 0), (3, 0, 0), (3, 0, 9), (0, 0, 9)], "wall", [m.NodeLoad(n, 5e4) for n in "CD"])
    wall.line_supports = [m.LineSupport("A", "B", m.DOFS)]
    again, found = rewritten(wall, tmp_path)
    concrete = wall.materials["C30/37"]
    sway = 1e5 * 9**3 / (3 * concrete.e * 0.2 * 3**3 / 12) + 1e5 * 9 / (concrete.shear_modulus * 5 / 6 * 0.6)
    assert moves(again).loc["Load", "C"].ux == approx(sway, rel=0.05)
    assert (again.areas, "plates_as_lattice" in found) == ({}, True)


def test_a_small_plate_keeps_its_load(tmp_path):
    corners = [(0, 0, 0), (0.05, 0, 0), (0.05, 0.05, 0), (0, 0.05, 0)]
    again, _ = rewritten(plate(corners, "slab", [m.AreaLoad("Plate", "z", -1e6)]), tmp_path)
    assert total_forces(again, ["Load"])["Load"] == approx((0, 0, -2500))


def test_a_slab_as_a_lattice_sags_as_a_simply_supported_plate(tmp_path):
    slab = plate([(0, 0, 0), (6, 0, 0), (6, 6, 0), (0, 6, 0)], "slab", [m.AreaLoad("Plate", "z", -1e4)])
    slab.line_supports = [m.LineSupport(*ends, m.PINNED) for ends in ("AB", "BC", "CD", "DA")]
    rigidity = slab.materials["C30/37"].e * 0.2**3 / (12 * (1 - 0.2**2))
    # Timoshenko and Woinowsky-Krieger, Theory of Plates and Shells, table 8.
    assert moves(rewritten(slab, tmp_path)[0]).uz.min() == approx(-0.00406 * 1e4 * 6**4 / rigidity, rel=0.1)


def test_cases_combinations_and_masses_come_back(tmp_path):
    model = frame()
    for n in range(11):
        model.load_cases[f"L{n}"] = m.LoadCase(f"L{n}", "live", [m.NodeLoad("B1", fz=-1e3 * n)], {"Dead": 0.1})
    model.combinations = {
        "All": m.Combination("All", [(name, 1.5) for name in model.load_cases], method="LRFD"),
        "Either": m.Combination("Either", [("All", 1), ("Wind", 1)], "envelope"),
        "Root": m.Combination("Root", [("Dead", 1), ("Wind", 1)], "srss"),
    }
    model.assumptions.p_delta, model.mass_source.cases = {"Dead": 1.2}, {"L10": 0.5}
    model.lose_load("Wind", "lost", "A load was lost.")
    again, found = rewritten(model, tmp_path)
    assert (list(again.combinations), "combinations_not_written" in found) == (["All", "Either"], True)
    assert (again.combinations["All"].method, again.assumptions.p_delta) == ("LRFD", {"Dead": 1.2})
    assert (again.load_cases["Dead"].title, again.stories) == ("Own weight", model.stories)
    assert [name for name, case in again.load_cases.items() if case.incomplete] == ["Wind"]

    def summed(one):
        totals = total_forces(one, one.load_cases)
        return sum(factor * totals[name] for name, factor in one.combinations["All"].terms)

    assert summed(again) == approx(summed(model), rel=1e-5)
    weight = -total_forces(again, ["Mass"])["Mass"][2]
    model.load_cases["Weight"] = m.LoadCase("Weight", loads=[m.SelfWeight()], includes={"L10": 0.5})
    assert weight == approx(-total_forces(model, ["Weight"])["Weight"][2], rel=1e-5)


def test_the_file_moves_the_same_without_its_comments(tmp_path):
    model = frame()
    rigid_floor(model)
    again, _ = rewritten(model, tmp_path)
    lines = (tmp_path / "written.r3d").read_text().splitlines()
    (tmp_path / "bare.r3d").write_text("\n".join(line for line in lines if not line.startswith("//")))
    bare = bridge.read(tmp_path / "bare.r3d")
    assert [(case.title, case.kind) for case in bare.load_cases.values()][:2] == [
        ("Dead Own weight", "dead"),
        ("Wind", "wind"),
    ]
    assert np.allclose(moves(bare).loc["3"], moves(again).loc["Extra"], rtol=1e-6, atol=1e-12)


@pytest.mark.parametrize(
    "change",
    [
        changed("AB", release_i=("m3",), spring_i={"m3": 1e7}),
        lambda model: model.ties.update(Equal=m.Tie("Equal", "A1", ["C1"], ("uz",), "equal")),
        lambda model: model.diaphragms.update(Tall=m.Diaphragm("Tall", "Roof", ["A0", "B0", "C1", "D1"])),
    ],
)
def test_what_cannot_be_written_leaves_the_file_and_risas_results_incomplete(change, tmp_path):
    change(model := frame())
    again, _ = rewritten(model, tmp_path)
    (tmp_path / "moves.csv").write_text("LC,Node Label,X [in],Y [in],Z [in],X Rotation [rad]\n2,A1,1,0,0,0\n")
    assert again.incomplete
    assert bridge.read_results(tmp_path / "moves.csv", again).cases["Wind"].incomplete


def test_risas_combination_numbers_find_their_cases(tmp_path):
    model = frame()
    model.combinations["LC1"] = m.Combination("LC1", [("Dead", 1.2), ("Wind", 1.0)])
    rows = "".join(f"{number},A0,{number},0,0,0\n" for number in (1, 2, 3))
    (tmp_path / "held.csv").write_text(f"LC,Node Label,X [k],Y [k],Z [k],MX [k-ft]\n{rows}")
    held = bridge.read_results(tmp_path / "held.csv", rewritten(model, tmp_path)[0])["reactions"]
    assert dict(zip(held.case, held.fx / KIP, strict=True)) == approx({"Dead": 1, "Wind": 2, "LC1": 3})


def test_names_stay_text_and_the_bytes_are_the_same_each_time(tmp_path):
    model, name = frame(), 'Bé "1";\n[END_NODES] ' + "x" * 40
    model.name = "// [END_MODEL_TITLE]"
    model.nodes[name] = m.Node(name, 3, 0, 4)
    model.load_cases[name] = m.LoadCase(name, "live", [m.NodeLoad(name, fz=-1e3)])
    found = codes(bridge.write(model, tmp_path / "first.r3d"))
    again, _ = rewritten(model, tmp_path)
    data = (tmp_path / "first.r3d").read_bytes()
    assert data == (tmp_path / "written.r3d").read_bytes()
    assert data.isascii() and data.count(b"\n") == data.count(b"\r\n")
    assert (again.name, list(again.load_cases)[2], "labels_changed" in found) == (model.name, name, True)


def test_rows_are_in_feet_and_kips_with_y_up(tmp_path):
    bridge.write(frame(), tmp_path / "frame.r3d")
    rows = {name: own for name, (_, own) in blocks_of(tmp_path / "frame.r3d").items()}
    assert [float(field) * FOOT for field in rows["NODES"][5][1:4]] == approx([6, 4, -4])
    assert [(row[1], float(row[2]) * KIP) for row in rows["NODE_LOADS"]] == [("88", approx(2e4)), ("90", approx(-1e4))]
    assert rows["BASIC_LOAD_CASES"][0][2:12] == ["0", "0", "0", "4", "0", "0", "1", "0.000000", "-1.000000", "0.000000"]
    assert {row[6] for row in rows[".MEMBERS_MAIN_DATA"]} == {"0.000000", "180.000000"}


def test_the_number_of_modes_comes_back(tmp_path):
    model = frame()
    model.assumptions.modes = 3
    assert rewritten(model, tmp_path)[0].assumptions.modes == 3


@pytest.mark.parametrize("p_delta", [{}, {"Dead": 1.0}])
def test_links_under_p_delta_are_said_to_twist_joints(p_delta, tmp_path):
    rigid_floor(model := frame())
    model.assumptions.p_delta = p_delta
    (finding,) = (one for one in bridge.write(model, tmp_path / "frame.r3d") if one.code == "floors_as_links")
    assert ("P-delta" in finding.message) == bool(p_delta)
