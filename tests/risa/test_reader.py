"""Each part of a file, against a closed form or its own figures."""

import math

import numpy as np
import pytest
from pytest import approx

import bridge
from bridge.loads.totals import total_forces
from bridge.model.geometry import member_axes
from bridge.model.units import FOOT, INCH, KIP, KSI, POUND
from tests.findings import codes
from tests.risa.files import SOLUTION, STRONG, WEAK, E, case, combination, member, moves, node, read, support

TIP = {"BASIC_LOAD_CASES": [case(nodal=2)], "NODE_LOADS": ["2 89 -1 76 0 -1", "2 90 0.5 76 0 -1"]}
BAY = {
    "NODES": [node("A", 0, 0, 0), node("B", 20, 0, 0), node("C", 20, 0, 10), node("D", 0, 0, 10)],
    "BOUNDARY_CONDITIONS": [support(row) for row in (1, 2, 3, 4)],
    "MEMBERS_MAIN_DATA": [member(*one) for one in (("AB", "1 2"), ("BC", "2 3"), ("CD", "3 4"), ("DA", "4 1"))],
}


def tip(force, inertia):
    return force * 120**3 / (3 * E * inertia) * INCH


def spread(*rows):
    return {
        "BASIC_LOAD_CASES": [case(spread=len(rows))],
        "DIRECT_DISTRIBUTED_LOADS": [f"1 {row} 0 -1 0 0 2 0 0 0" for row in rows],
    }


@pytest.mark.parametrize(("turn", "upright", "flat"), [(0, STRONG, WEAK), (90, WEAK, STRONG)])
def test_a_cantilever_bends_about_its_axes(turn, upright, flat, tmp_path):
    end = moves(read(tmp_path, MEMBERS_MAIN_DATA=[member(f7=turn)], **TIP)).loc["1", "N2"]
    assert (end.uz, end.uy) == approx((-tip(1, upright), -tip(0.5, flat)))


def test_metric_units_are_mixed_and_stress_and_density_are_told_by_the_steel(tmp_path):
    model = read(
        tmp_path,
        UNITS=["1 2 2 2 2 4 5 4 4 5 2 2 4 1"],
        HR_STEEL_MATERIAL=['"S355" 200000 77000 0.3 1.2 77 355 -1 1.1 470 1.1'],
        HR_STEEL_SECTION_SETS=['"Set" "None" "Mine" 1 1 0 0 0 5000 2e7 8e7 1e5 -1'],
        **spread("89 -3 -3 0 -100"),
    )
    steel = model.materials["S355"]
    assert (steel.fy, steel.unit_weight, model.source.units) == (355e6, 77e3, "SI")
    assert moves(model).loc["1", "N2"].uz == approx(-3e3 * 10**4 / (8 * 2e11 * 8e-5))
    assert "units_unverified" in codes(model.findings)


@pytest.mark.parametrize(("vertical", "place"), [(1, (2, 3, 1)), (2, (1, -3, 2)), (3, (1, 2, 3))])
def test_the_vertical_axis_becomes_z(vertical, place, tmp_path):
    model = read(
        tmp_path,
        SOLUTION_PARAMETERS=[SOLUTION.format(shear=1, vertical=vertical)],
        NODES=[node("N1", 0, 0, 0), node("N2", 1, 2, 3)],
        BOUNDARY_CONDITIONS=[support(1, " ".join("4" if axis == vertical else "0" for axis in (1, 2, 3, 1, 2, 3)))],
        BASIC_LOAD_CASES=[case(nodal=1)],
        NODE_LOADS=[f"2 {87 + vertical} -1 76 0 -1"],
    )
    assert np.array(model.nodes["N2"].xyz) / FOOT == approx(place)
    assert (model.supports["N1"].fixed, model.load_cases["1"].loads[0].fz) == (("uz", "rz"), approx(-KIP))
    assert ("member_axes_unverified" in codes(model.findings)) == (vertical != 2)


@pytest.mark.parametrize(
    ("changes", "local_y"),
    [({}, (-1, 0, 0)), ({"f4": 2, "f5": 1}, (1, 0, 0)), ({"f7": 90}, (0, -1, 0)), ({"f6": 3}, (0, 1, 0))],
)
def test_a_columns_local_z_is_global_z_until_it_is_turned(changes, local_y, tmp_path):
    nodes = [node("N1", 0, 0, 0), node("N2", 0, 10, 0), node("K", 0, 3, -5)]
    model = read(tmp_path, NODES=nodes, MEMBERS_MAIN_DATA=[member(**changes)])
    assert member_axes(model, model.members["M1"])[1] == approx(local_y, abs=1e-12)


def test_a_spring_and_a_pin_make_a_simple_beam(tmp_path):
    model = read(
        tmp_path,
        UNITS=["0 0 0 0 0 0 1 0 0 0 0 0 0 0"],
        NODES=[node("N1", 0, 0, 0), node("N2", 10, 0, 0), node("Middle", 5, 0, 0)],
        BOUNDARY_CONDITIONS=[support(1), support(2, "0 2 4 0 0 0", "0 2000 0 0 0 0")],
        MEMBERS_MAIN_DATA=[member(f13=48)],
        BASIC_LOAD_CASES=[case(point=1)],
        POINT_LOADS=["1 89 -2 -50 0 -1 0 2 0 0"],
    )
    assert model.supports["N2"].springs == {"uz": approx(2000 * POUND / INCH)}
    assert moves(model).loc["1", "Middle"].uz == approx(-(2 * 120**3 / (48 * E * STRONG) + 0.5 / 2) * INCH)


@pytest.mark.parametrize(
    ("row", "kips"),
    [
        ("89 -1 -1 -0.0 -100", -10),
        ("89 -1 -1 0 0", -10),
        ("89 -1 -3 2 -70", -10),
        ("89 0 -2 0 20", -5),  # half of it is past the end
        ("121 -1 -1 0 4", -4),
        ("86 -1 -1 0 -100", -10),
    ],
)
def test_distributed_loads(row, kips, tmp_path):
    model = read(tmp_path, **spread(row))
    assert total_forces(model, ["1"])["1"] == approx((0, 0, kips * KIP), abs=1e-6)
    assert ("load_past_end" in codes(model.findings)) == row.endswith(" 20")


def test_rows_are_dealt_to_the_cases_in_order(tmp_path):
    cases = [case(1, nodal=1, weight="0 -1 0"), case(4), case(7, nodal=2)]
    rows = ["2 88 1 76 0 -1", "2 88 2 76 0 -1", "2 90 4 76 0 -1"]
    totals = total_forces(read(tmp_path, BASIC_LOAD_CASES=cases, NODE_LOADS=rows), ["1", "4", "7"])
    assert np.array(list(totals.values())) / KIP == approx(np.array([(1, 0, -9.71 / 144 * 4.9), (0, 0, 0), (2, -4, 0)]))


def test_a_point_moment(tmp_path):
    model = read(tmp_path, BASIC_LOAD_CASES=[case(point=1)], POINT_LOADS=["1 127 5 -100 0 -1 0 2 0 0"])
    assert moves(model).loc["1", "N2"].uz == approx(60 * 120**2 / (2 * E * STRONG) * INCH)


@pytest.mark.parametrize(("span", "long_beam"), [(0, 7.5), (1, 0), (2, 10)])
def test_an_area_load_spans_as_it_says_and_is_counted_once(span, long_beam, tmp_path):
    model = read(
        tmp_path,
        **BAY,
        BASIC_LOAD_CASES=[case(area=1), case(2, "BLC 1 Transient Area Loads", spread=1)],
        AREA_LOADS=[f"1 2 3 4 89 {span} -0.1 -1 0"],
        DIRECT_DISTRIBUTED_LOADS=["1 89 -1 -1 0 -100 0 -1 0 0 2 0 0 0"],
    )
    forces = bridge.analyze(model, tables=["member_forces"])["member_forces"]
    shear = forces[forces.member == "AB"].v2
    assert (shear.max() - shear.min(), set(forces.case)) == (approx(long_beam * KIP, abs=1e-3), {"1"})


def test_a_plate_has_its_thickness_and_weight(tmp_path):
    model = read(
        tmp_path,
        **BAY | {"MEMBERS_MAIN_DATA": []},
        GENERAL_MATERIAL=['"gen_Conc4NW" 3644 1584 0.15 0.6 0.145 -1'],
        PLATES=['"P1" 51 1 2 3 4 0 0 6 -1 -1 -1 -1 -1 -1 65535', '"P2" 51 1 2 3 0 0 0 12 -1 -1 -1 -1 -1 -1 65535'],
        BASIC_LOAD_CASES=[case(weight="0 -1 0")],
    )
    assert total_forces(model, ["1"])["1"][2] == approx(-0.145 * (200 * 0.5 + 100) * KIP)
    assert "plates_unverified" in codes(model.findings)


def test_a_tension_member_goes_slack(tmp_path):
    model = read(
        tmp_path,
        NODES=[node("N1", 0, 0, 0), node("N2", 10, 0, 0), node("N3", 20, 0, 0)],
        BOUNDARY_CONDITIONS=[support(1), support(3)],
        MEMBERS_MAIN_DATA=[member(), member("M2", "2 3", f9=2)],
        BASIC_LOAD_CASES=[case(nodal=1)],
        NODE_LOADS=["2 88 100 76 0 -1"],
    )
    assert moves(model).loc["1", "N2"].ux == approx(100 * 120 / (E * 9.71) * INCH)


def test_combinations_take_numbers_categories_and_other_combinations(tmp_path):
    cases = [case(1, category=1, weight="0 -1 0"), case(2, category=1), case(3, "Wind from the west")]
    rows = [combination(("DL", 1.2)), combination(), combination(("L1", 1), ("3", -1)), combination(("SX*SF", 1))]
    model = read(tmp_path, BASIC_LOAD_CASES=cases, LOAD_COMBINATIONS=rows)
    assert [own.kind for own in model.load_cases.values()] == ["dead", "dead", "wind"]
    assert {name: own.terms for name, own in model.combinations.items()} == {
        "LC1": [("1", 1.2), ("2", 1.2)],
        "LC3": [("LC1", 1), ("3", -1)],
        "LC4": [],
    }
    assert [bool(own.incomplete) for own in model.combinations.values()] == [False, False, True]


@pytest.mark.parametrize(("last", "state"), [(1, {"1": 1.4}), (0, {})])
def test_p_delta_is_taken_only_if_every_combination_has_it(last, state, tmp_path):
    rows = [combination(("1", 1.4), p_delta=1), combination(("1", 0.9), p_delta=last)]
    model = read(tmp_path, BASIC_LOAD_CASES=[case(weight="0 -1 0")], LOAD_COMBINATIONS=rows)
    assert (model.assumptions.p_delta, "p_delta_state" in codes(model.findings)) == (state, True)


def test_shapes_come_from_the_list_the_catalogue_or_the_name(tmp_path):
    odd = '3/4" tube'.ljust(32)
    shapes = (odd, "HSS4X4X4", "RE12X6", "Mystery")
    model = read(
        tmp_path,
        SHAPES_LIST=[f'"{odd}" 5 2 1 1.0 3 0.1 2.2 0 0 1.3 0.8 1 0.8 1.5' + " 0" * 13],
        MEMBERS_MAIN_DATA=[member(f"M{n}", shape=shape, f8=-1) for n, shape in enumerate(shapes)],
    )
    listed, rolled, solid, unknown = model.sections.values()
    assert (listed.name, listed.shape, listed.i33, listed.tw) == ('3/4" tube', "box", 1.3 * INCH**4, 0.1 * INCH)
    assert (rolled.catalogue, solid.i33 / INCH**4, unknown.shape) == ("HSS4X4X1/4", approx(864), "unknown")
    assert "section_unknown" in codes(model.findings)


def test_concrete_is_cracked_and_wood_needs_its_modulus(tmp_path):
    blocks = {
        "CONCRETE_MATERIAL": ['"Conc4000NW" 3644 1584 0.15 0.6 0.145 4 -1 1 60 60'],
        "WOOD_MATERIAL": ['"DF" "Douglas Fir-Larch" 0 6 2 0 1 0.3 0.3 0.035 0 -1 0 "Visually Graded"'],
        "MEMBERS_MAIN_DATA": [member(shape="CRECT12X8", f8=-1, f11=5), member("M2", shape="RE4X2", f8=-1, f11=3)],
    }
    model = read(tmp_path, **blocks)
    assert (model.members["M1"].modifiers.i33, model.materials["Conc4000NW"].fc) == (0.35, 4 * KSI)
    assert "DF" in model.incomplete[0]
    assert not read(tmp_path, {"materials": {"DF": {"e": "1600 ksi"}}}, **blocks).incomplete


def test_design_values_offsets_and_inactive_members(tmp_path):
    model = read(
        tmp_path,
        MEMBERS_MAIN_DATA=[member(f14=6, f7=30), member(f18=1), member()],
        MEMBERS_DESIGN_PARAMETERS=['"M1" 4 3.5 -1 -4 5 -1 -1 2.1 0.65' + " -1" * 4],
        BASIC_LOAD_CASES=[case(point=1)],
        POINT_LOADS=["2 89 -2 -50 0 -1 0 2 0 0"],
    )
    first, _ = model.members.values()
    assert (first.role, first.face_i, first.rigid_factor, first.angle) == ("brace", 6 * INCH, 1, approx(math.pi / 6))
    design = first.design
    assert (design.l22, design.l33, design.lb, design.k22, design.k33) == (3.5 * FOOT, None, 5 * FOOT, 2.1, 0.65)
    assert not model.load_cases["1"].loads
    assert codes(model.findings) >= {"inactive_members", "label_repeated", "rotation_sense", "design_values"}


@pytest.mark.parametrize(
    "blocks",
    [
        {"MEMBERS_MAIN_DATA": [member(f24=2.5)]},
        {"MEMBERS_MAIN_DATA": [member(f18=23)]},
        {"NODES": [node("N1", 0, 0, 0), '"N2" 10 0 0 0 65535 1 0 -1 -1 0']},
        {"BOUNDARY_CONDITIONS": [support(1) + " 0 0", support(2).replace("-1 -1", "3 -1")]},
    ],
)
def test_an_unverified_field_with_an_unusual_value_is_reported(blocks, tmp_path):
    assert "field_unverified" not in codes(read(tmp_path).findings)
    assert "field_unverified" in codes(read(tmp_path, **blocks).findings)


@pytest.mark.parametrize(
    "blocks",
    [
        {"BOUNDARY_CONDITIONS": [support(1), support(2, "0 6 0 0 0 0")]},
        {"BOUNDARY_CONDITIONS": [support(1), support(-1)]},
        {"MEMBERS_MAIN_DATA": [member(f13=1 << 14)]},
        {"MEMBERS_MAIN_DATA": [member(f17=1)]},
        {"WALLPANELS": ['"WP1" 1 2 3 4']},
        {"DIAPHRAGMS": ["2 2 0 0"]},
    ],
)
def test_lost_structure_makes_every_result_incomplete(blocks, tmp_path):
    assert read(tmp_path, **blocks).incomplete


@pytest.mark.parametrize(
    "blocks",
    [
        {"BASIC_LOAD_CASES": [case(nodal=1), case(2)], "NODE_LOADS": ["2 93 5 76 0 -1"]},
        {"BASIC_LOAD_CASES": [case(nodal=1), case(2)], "NODE_LOADS": ["2 89 5 68 0 -1"]},
        {"BASIC_LOAD_CASES": [case(point=1), case(2)], "POINT_LOADS": ["9 89 -2 0 0 -1 0 7 0 0"]},
        {"BASIC_LOAD_CASES": [case(surface=1), case(2)], "SURFACE_LOADS": ["1 89 -2"]},
        spread("84 50 50 0 -100") | {"BASIC_LOAD_CASES": [case(spread=1), case(2)]},
    ],
)
def test_a_lost_load_makes_only_its_case_incomplete(blocks, tmp_path):
    model = read(tmp_path, **blocks)
    assert [bool(own.incomplete) for own in model.load_cases.values()] == [True, False]
    assert not model.incomplete


def test_version_23_rows_have_more_fields(tmp_path):
    rows = {
        "VERSION_NUMBER": ["23.02044"],
        "BOUNDARY_CONDITIONS": [support(1) + " 0 0"],
        "MEMBERS_MAIN_DATA": [member() + ' 1 0 0 0 0 0 0 0 0 "" "" 0 "" 0 0'],
        "BASIC_LOAD_CASES": [case(nodal=1) + " 1.0 0"],
        "NODE_LOADS": ["2 89 -1 76 0 -1 1"],
        "LOAD_COMBINATIONS": [combination(("1", 2)).replace(' "1"', ' 1 "1"')],
    }
    model = read(tmp_path, **rows)
    assert moves(model).loc["1", "N2"].uz == approx(-tip(1, STRONG))
    assert model.combinations["LC1"].terms == [("1", 2)]
    assert not codes(model.findings) & {"field_unverified", "version_unverified"}


def test_the_unbraced_length_of_one_flange_is_kept(tmp_path):
    model = read(tmp_path, MEMBERS_DESIGN_PARAMETERS=['"M1" 1 -1 -1 -1 30' + " -1" * 8])
    design = model.members["M1"].design
    assert (design.lb_top, design.lb_bottom, design.lb) == (None, 30 * FOOT, None)
    assert "design_values" in codes(model.findings)
