import math

import numpy as np
import pytest

from bridge.model import Design, Frame, LineLoad, LoadCase, PointLoad, SelfWeight
from bridge.model.geometry import member_axes, member_ends
from bridge.model.validate import validate
from bridge.topology import Piece, split_at_joints
from tests.topology.drafting import bar, blank, ends


def girder_with_joists(**fields):
    model = blank()
    bar(model, "G", (0, 0, 0), (9, 0, 0), **fields)
    bar(model, "J1", (3, 0, 0), (3, 4, 0))
    bar(model, "J2", (7, 0, 0), (7, 4, 0))
    return model


def test_a_member_is_cut_at_the_joints_on_its_span():
    model = girder_with_joists(release_i=("m3",), release_j=("m2",), face_i=0.2, face_j=0.3, design=Design(lb=2.0))
    model.frames["F"] = Frame("F", ["G"])
    before = model.copy()
    split, pieces = split_at_joints(model)
    validate(split)
    assert model == before
    assert [tuple(piece[1:]) for piece in pieces["G"]] == [pytest.approx(own) for own in [(0, 3), (3, 7), (7, 9)]]
    assert pieces["J1"] == [Piece("J1", 0, 4)]
    parts = [split.members[name] for name in split.frames["F"].members]
    assert [(m.release_i, m.release_j) for m in parts] == [(("m3",), ()), ((), ()), ((), ("m2",))]
    assert [(m.face_i, m.face_j) for m in parts] == [(0.2, 0), (0, 0), (0, 0.3)]
    assert {m.design for m in parts} == {Design(lb=2.0, l33=9.0)}
    assert {m.joins for m in split.members.values()} == {"ends"}


def test_a_member_that_joins_only_at_its_ends_stays_whole():
    assert len(split_at_joints(girder_with_joists(joins="ends")).pieces["G"]) == 1


@pytest.mark.parametrize(("other", "count"), [("crossings", 4), ("nodes", 2)])
def test_crossing_members_are_joined_only_if_both_ask(other, count):
    model = blank()
    bar(model, "A", (0, 0, 0), (4, 0, 4), joins="crossings")
    bar(model, "B", (4, 0, 0), (0, 0, 4), joins=other)
    assert len(split_at_joints(model).model.members) == count


def test_loads_keep_their_resultant_and_its_place():
    model = girder_with_joists()
    loads = [LineLoad("G", "z", 0, 6, 2, 8), PointLoad("G", "z", 5, 7.5), SelfWeight(members=["G"])]
    model.load_cases["D"] = LoadCase("D", loads=loads)
    split, pieces = split_at_joints(model)
    where = {piece.name: piece for piece in pieces["G"]}
    *lines, point, weight = split.load_cases["D"].loads
    force = moment = 0
    for load in lines:
        piece = where[load.member]
        a, b = piece.start + load.start, piece.end if load.end is None else piece.start + load.end
        force += (load.w1 + load.w2) * (b - a) / 2
        moment += (b - a) * (load.w1 * (2 * a + b) + load.w2 * (a + 2 * b)) / 6
    assert (force, moment / force) == pytest.approx((18, 6))
    assert (point.member, point.at) == ("G-3", pytest.approx(0.5))
    assert weight.members == list(where)


def test_pieces_of_an_offset_member_stay_on_its_line():
    split, pieces = split_at_joints(girder_with_joists(offset_i=(0.5, 0, -0.25), offset_j=(0, 0, -0.25)))
    assert pieces["G"][0].end == pytest.approx(2.5)
    assert np.allclose(member_ends(split, split.members["G-2"]), [(3, 0, -0.25), (7, 0, -0.25)])
    assert ends(split, "G-2") == [(3, 0, 0), (7, 0, 0)]


def test_a_joint_a_hair_off_a_column_does_not_turn_its_section():
    model = blank()
    column = bar(model, "C", (0, 0, 0), (0, 0, 4), angle=math.pi / 6)
    bar(model, "B", (0, 0.0009, 0.3), (0, 4, 0.3))
    split, _ = split_at_joints(model)
    assert member_axes(split, split.members["C-1"]) == pytest.approx(member_axes(model, column), abs=0.01)


def test_a_taper_runs_on_through_the_pieces():
    model = girder_with_joists(section_end="0.3x0.8")
    bar(model, "Deep", (0, 9, 0), (1, 9, 0), depth=0.8)
    split, _ = split_at_joints(model)
    first, second = split.members["G-1"], split.members["G-2"]
    assert first.section_end == second.section
    assert split.sections[second.section].depth == pytest.approx(0.6)


@pytest.mark.parametrize("fields", [{"truss": True}, {"only": "tension"}])
def test_crossing_rods_are_not_joined(fields):
    model = blank()
    bar(model, "A", (0, 0, 0), (4, 0, 3), joins="crossings", **fields)
    bar(model, "B", (4, 0, 0), (0, 0, 3), joins="crossings", **fields)
    assert list(split_at_joints(model).model.members) == ["A", "B"]
