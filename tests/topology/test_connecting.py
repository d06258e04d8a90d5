import math
from itertools import pairwise, product

import numpy as np
import pytest

from bridge.model import DOFS, GridLine, InputError, Model, Section, Story
from bridge.model.geometry import area_points, member_axes, member_length, polygon_normal
from bridge.model.validate import validate
from bridge.settings import settings_from
from bridge.topology import audit, connect
from tests.topology.drafting import bar, blank, corners, ends, fix, found, plate, rectangle, upright

CORNERS = [(0, 0), (6, 0), (6, 5), (0, 5)]


def joined(model, footings=(), centre_lines=False, **options):
    connect(model, settings_from({"import": options}), footings, centre_lines=centre_lines)
    validate(model)
    return model


def posts(model, top=3.0, size=0.4, places=CORNERS, foot=0.0):
    for number, (x, y) in enumerate(places):
        bar(model, f"C{number}", (x, y, foot), (x, y, top), size, size)
    return model


def bay(kind="concrete", z=3.0, width=0.3, depth=0.5):
    model = posts(blank(kind), z)
    for number, (start, end) in enumerate(pairwise([*CORNERS, CORNERS[0]])):
        bar(model, f"B{number}", (*start, z), (*end, z), width, depth)
    return model


def plan_area(model, name):
    return float(np.linalg.norm(polygon_normal(area_points(model, model.areas[name]))))


def test_bodies_that_stop_at_faces_and_soffits_meet_at_centres_on_the_storys_level():
    model = posts(blank(), top=2.3)
    bar(model, "B", (0.2, 0.05, 2.55), (5.8, 0.05, 2.55))
    plate(model, "S", rectangle(-0.1, -0.1, 6.2, 5.2, 2.9))
    model.stories = [Story("Roof", 3.0), Story("Unused", 9.0)]
    joined(model)
    assert ends(model, "B") == [(0, 0, 3), (6, 0, 3)]
    assert ends(model, "C2") == [(6, 5, 0), (6, 5, 3)]
    assert [(story.name, story.elevation) for story in model.stories] == [("Roof", 3.0)]
    assert max(f.distance for f in found(model.findings, "moved_to_level")) == pytest.approx(0.7)
    (moved,) = found(model.findings, "moved_to_column")
    assert (moved.objects, moved.distance) == (("B",), pytest.approx(math.hypot(0.2, 0.05)))
    assert found(model.findings, "stories_without_floor")[0].objects == ("Unused",)
    assert len(model.supports) == 4 and len(model.diaphragms) == 1 and not audit(model)


@pytest.mark.parametrize(("size", "reaches"), [(0.9, True), (0.2, False)])
def test_the_reach_to_a_column_follows_its_size(size, reaches):
    model = posts(blank(), size=size, places=CORNERS[:2])
    bar(model, "B", (0, 0, 3), (5.55, 0, 3))
    assert (ends(joined(model), "B")[1] == (6, 0, 3)) == reaches


@pytest.mark.parametrize("centre_lines", [False, True])
def test_real_short_members_keep_their_length(centre_lines):
    model = bay()
    bar(model, "corbel", (0, 0, 1.5), (-0.08, 0, 1.5), 0.1, 0.1)
    bar(model, "stub", (3, 0, 3), (3, 0, 3.06), 0.1, 0.1)
    bar(model, "link", (3, 5, 3), (3, 5.1, 3), 0.1, 0.1)
    bar(model, "gap", (2, 0.007, 3), (2, 5, 3))
    joined(model, centre_lines=centre_lines)
    lengths = [member_length(model, model.members[name]) for name in ("corbel", "stub", "link", "gap")]
    assert lengths == pytest.approx([0.08, 0.06, 0.1, 5.0])


def test_the_chords_of_a_shallow_truss_stay_apart():
    model = posts(blank("steel"), places=CORNERS[:2], size=0.2)
    bar(model, "top", (0, 0, 3), (6, 0, 3), 0.1, 0.1)
    bar(model, "bottom", (0, 0, 2.7), (6, 0, 2.7), 0.1, 0.1)
    for x in range(1, 6):
        bar(model, f"web{x}", (x, 0, 2.7), (x, 0, 3), 0.05, 0.05)
    joined(model)
    assert [ends(model, name)[0][2] for name in ("top", "bottom")] == [3, 2.7]
    assert ends(model, "web3") == [(3, 0, 2.7), (3, 0, 3)] and len(model.supports) == 2


def test_columns_stack_in_line_keep_their_orientation_and_split_at_floors():
    model = blank()
    bar(model, "low", (0, 0, 0), (0, 0, 6), 0.3, 0.6, angle=math.pi / 2)
    bar(model, "mid", (0, 0, 6), (0, 0, 9), 0.3, 0.6, angle=math.pi / 2)
    bar(model, "high", (0, 0.1, 9), (0, 0.1, 12), 0.3, 0.4, angle=math.pi / 2)
    bar(model, "B", (0.15, 0, 3), (2, 0, 3))
    joined(model)
    assert ends(model, "high") == [(0, 0, 9), (0, 0, 12)] and ends(model, "low-1") == [(0, 0, 0), (0, 0, 3)]
    assert member_axes(model, model.members["low-2"])[1] == pytest.approx([0, 1, 0])


def test_a_beam_beside_a_column_is_split_and_joists_land_on_it_whole():
    model = posts(blank(), places=[(0, 0), (6, 0.1), (12, 0), (3, 5)])
    bar(model, "G", (0, 0, 3), (12, 0, 3))
    bar(model, "J", (3, 0.15, 3.1), (3, 4.8, 3.1), 0.2, 0.3)
    joined(model)
    assert ends(model, "G-1") == [(0, 0, 3), (6, 0.1, 3)]
    assert ends(model, "J") == [pytest.approx((3, 0.05, 3), abs=1e-3), (3, 5, 3)]
    assert not audit(model)


def test_beams_that_cross_are_joined_and_x_braces_are_not():
    model = bay("steel", width=0.1, depth=0.2)
    bar(model, "across", (3, 0, 3), (3, 5, 3), 0.1, 0.2)
    bar(model, "along", (0, 1, 3), (6, 1, 3), 0.1, 0.2)
    bar(model, "D1", (0, 0, 0), (6, 0, 3), 0.1, 0.1)
    bar(model, "D2", (6, 0, 0), (0, 0, 3), 0.1, 0.1)
    places = {node.xyz for node in joined(model, centre_lines=True).nodes.values()}
    assert (3, 1, 3) in places and (3, 0, 1.5) not in places
    level = bay("steel")
    bar(level, "D1", (0, 0, 3), (6, 5, 3), 0.1, 0.1)
    bar(level, "D2", (6, 0, 3), (0, 5, 3), 0.1, 0.1)
    assert len(joined(level, centre_lines=True).nodes) == 8


def test_braces_that_stop_at_gussets_reach_their_working_points():
    model = bay("steel", width=0.15, depth=0.3)
    for name, foot, head in (("L", (0.3, 0, 0.3), (2.65, 0, 2.65)), ("R", (5.7, 0, 0.3), (3.35, 0, 2.65))):
        bar(model, name, foot, head, 0.1, 0.1)
    joined(model)
    assert ends(model, "L") == [(0, 0, 0), (3, 0, 3)] and ends(model, "R") == [(6, 0, 0), (3, 0, 3)]
    assert model.members["L"].release_i == ("m2", "m3")


def test_duplicates_go_and_twins_side_by_side_stay():
    model = bay()
    bar(model, "again", (6, 0, 3), (0, 0, 3))
    bar(model, "part", (6, 1, 3), (6, 2, 3))
    bar(model, "twin", (0.2, 5.25, 3), (5.8, 5.25, 3), 0.2)
    plate(model, "S", rectangle(0, 0, 6, 5, 3))
    plate(model, "S again", rectangle(0, 0, 6, 5, 3)[::-1])
    joined(model)
    assert {name for f in found(model.findings, "duplicates_removed") for name in f.objects} == {
        "again",
        "part",
        "S again",
    }
    assert "twin" in model.members


def test_a_slab_between_beam_faces_and_cut_around_columns_reaches_the_centre_lines():
    model = bay()
    low, right, top = 0.15, 5.85, 4.85
    ring = [(0.2, low), (5.8, low), (5.8, 0.2), (right, 0.2), (right, 4.8), (5.8, 4.8), (5.8, top)]
    ring += [(0.2, top), (0.2, 4.8), (low, 4.8), (low, 0.2), (0.2, 0.2)]
    plate(model, "S", [(x, y, 3.15) for x, y in ring], openings=[rectangle(2, 2, 3, 3, 3.15)])
    joined(model)
    z = model.stories[0].elevation
    assert corners(model, "S") == {(x, y, z) for x, y in CORNERS}
    assert {point[2] for point in model.areas["S"].openings[0]} == {z}


def test_a_cantilevered_slab_keeps_its_overhang_and_gets_a_joint_at_each_column():
    model = posts(blank(), top=6.0)
    plate(model, "S", rectangle(-1, -1, 7, 6, 3))
    joined(model)
    assert plan_area(model, "S") == pytest.approx(56)
    assert {model.nodes[name].xyz for name in model.diaphragms["Story1"].nodes} >= {(x, y, 3) for x, y in CORNERS}


def test_walls_meet_at_their_mid_planes_and_carry_a_beam():
    model = posts(blank(), places=[(6, 2)])
    plate(model, "south", upright((-0.1, 0), (3, 0), 0, 3), role="wall")
    plate(model, "west", upright((0, 0.1), (0, 4), 0, 3), role="wall")
    plate(model, "upper", upright((0.025, 0), (0.025, 4), 3, 6), 0.15, role="wall")
    bar(model, "B", (0.1, 2, 3), (5.8, 2, 3))
    joined(model)
    assert corners(model, "south") & corners(model, "west") == {(0, 0, 0), (0, 0, 3)}
    assert corners(model, "upper") & corners(model, "west") == {(0, 0, 3), (0, 4, 3)}
    assert ends(model, "B")[0] == (0, 2, 3) and len(model.supports) == 4


def test_separate_slabs_are_separate_diaphragms():
    model = posts(blank(), places=[*CORNERS, *((x + 10, y) for x, y in CORNERS)])
    plate(model, "A", rectangle(0, 0, 6, 5, 3))
    plate(model, "B", rectangle(10, 0, 16, 5, 3))
    diaphragms = joined(model, diaphragms="semi-rigid").diaphragms.values()
    assert [(d.areas, d.rigid) for d in diaphragms] == [(["A"], False), (["B"], False)]


def test_supports_go_on_footings_and_not_under_hangers_or_posts():
    model = bay(z=6.0)
    bar(model, "uphill", (9, 0, 4), (9, 0, 6))
    bar(model, "tie", (6, 0, 6), (9, 0, 6))
    bar(model, "post", (3, 0, 6), (3, 0, 8))
    bar(model, "low beam", (0, 5, 2), (6, 5, 2))
    bar(model, "hanger", (3, 5, 4), (3, 5, 6))
    footing = [(x, y, z) for x in (8.5, 9.5) for y in (-0.5, 0.5) for z in (3.5, 4)]
    joined(model, [footing], supports="pinned")
    assert {model.nodes[name].xyz for name in model.supports} == {(9, 0, 4), *((x, y, 0) for x, y in CORNERS)}
    assert all("rx" not in support.fixed for support in model.supports.values())


def test_marked_supports_are_the_only_ones_and_a_stray_mark_is_a_loss():
    model = bay()
    fix(model, (0, 0, 0.01), (6, 0, 0), (20, 0, 0))
    joined(model)
    assert [support.fixed for support in model.supports.values()] == [DOFS, DOFS]
    assert found(model.findings, "support_off_structure") and model.incomplete


def test_what_floats_is_left_out_and_makes_the_model_incomplete_unless_ignored():
    def drawn():
        model = bay()
        bar(model, "stray", (20, 0, 3), (26, 0, 3), layer="Canopy")
        return model

    model = joined(drawn())
    assert found(model.findings, "floating_parts")[0].objects == ("stray",) and model.incomplete
    assert not joined(drawn(), ignore=["can*"]).incomplete


def test_a_floating_member_whose_size_is_yet_to_come_is_not_taken_as_slight():
    model = bay()
    model.sections["B1"] = Section("B1", "unknown")
    bar(model, "stray", (20, 0, 3), (40, 0, 3)).section = "B1"
    assert "unknown weight" in joined(model).incomplete[0]


def test_fixity_follows_the_rules_and_then_the_settings():
    def released(**options):
        model = bay("steel")
        model.grids = [GridLine("1", (-1, 0), (7, 0))]
        bar(model, "infill", (3, 0, 3), (3, 5, 3))
        bar(model, "backspan", (2, 0, 3), (2, 5, 3))
        bar(model, "cantilever", (2, 5, 3), (2, 7, 3))
        members = joined(model, **options).members
        return {
            name: (bool(m.release_i), bool(m.release_j)) for name, m in members.items() if m.release_i + m.release_j
        }

    usual = {"infill": (True, True), "backspan": (True, False)}
    assert released() == usual
    asked = released(frames={"South": ["1"]}, fixity={"beam": "pinned", "South": "rigid"})
    assert asked == usual | dict.fromkeys(("B1", "B2", "B3"), (True, True))
    with pytest.raises(InputError, match="fits no member"):
        released(fixity={"girders": "pinned"})


def test_a_drawing_that_is_already_joined_is_not_moved():
    model = bay()
    bar(model, "falling", (3, 0, 3), (3, 8, 2.95))
    before = {name: ends(model, name) for name in model.members}
    joined(model, centre_lines=True, tolerance="5 mm")
    assert {name: ends(model, name) for name in model.members} == before


def test_nothing_to_stand_on_is_said():
    model = blank()
    bar(model, "B", (0, 0, 3), (6, 0, 3))
    with pytest.raises(InputError, match="no columns, walls or supports"):
        joined(model)
    with pytest.raises(InputError, match="no beam, column"):
        joined(Model())


@pytest.mark.parametrize("seed", range(30))
def test_any_tangle_gives_a_valid_model_or_a_message(seed):
    random, model = np.random.default_rng(seed), blank("steel")
    spots = np.array(list(product((0, 0.2, 3, 6), (0, 0.1, 4), (0, 2.8, 3, 6))), dtype=float)

    def some_spots(count):
        return spots[random.choice(len(spots), count, replace=False)] + random.normal(0, 0.02, (count, 3)) * (seed % 3)

    for number in range(random.integers(0, 40)):
        bar(model, f"M{number}", *some_spots(2).tolist(), *random.choice((0.1, 0.4, 0.9), 2).tolist())
    for number in range(random.integers(0, 8)):
        (x0, y0, z0), (x1, y1, z1) = some_spots(2)
        shapes = rectangle(x0, y0, x1, y1, z0), upright((x0, y0), (x1, y1), z0, z1), some_spots(4)
        plate(model, f"A{number}", shapes[number % 3], role=("slab", "wall", "slab")[number % 3])
    try:
        joined(model, centre_lines=bool(seed % 2))
    except InputError as error:
        assert "stand" in str(error) or "no beam" in str(error)
    else:
        assert not found(audit(model), "no_path_to_support")
