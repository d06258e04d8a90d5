import json
import math

import numpy as np
import pytest

import bridge
from bridge.model import Combination, LineLoad, NodeLoad, Section
from bridge.model.cases import incomplete_reasons, linear_factors
from bridge.model.features import unwritten
from bridge.model.geometry import angle_towards, line_axes
from bridge.model.validate import validate


@pytest.fixture
def portal():
    b = bridge.Builder("Portal", length="ft", force="kip")
    b.story("Roof", 12)
    for x in (0, 20):
        b.member((x, 0, 0), (x, 0, "Roof"), "W10X49")
        b.support((x, 0, 0))
    b.member((0, 0, "Roof"), (20, 0, "Roof"), "W18X35", name="B", pinned="j")
    b.case("D", "dead", self_weight=True)
    b.case("W", "wind")
    b.line_load("D", "B", -1)
    b.story_load("W", "Roof", fx="10 kN")
    b.combination("C", {"D": 1.2, "W": 1.0})
    return b.build()


def test_the_builder_converts_units_and_shares_joints(portal):
    assert len(portal.nodes) == 4
    assert portal.stories[0].elevation == pytest.approx(3.6576)
    assert portal.load_cases["D"].loads[1].w1 == pytest.approx(-14593.9)
    assert portal.load_cases["W"].loads[0].fx == 10_000
    assert [m.role for m in portal.members.values()] == ["column", "column", "beam"]


@pytest.mark.parametrize(
    ("end", "axes"),
    [
        ((0, 0, 3), [(0, 0, 1), (1, 0, 0), (0, 1, 0)]),
        ((5, 0, 0), [(1, 0, 0), (0, 0, 1), (0, -1, 0)]),
        ((0, 5, 0), [(0, 1, 0), (0, 0, 1), (1, 0, 0)]),
    ],
)
def test_axes_are_csi_s(end, axes):
    assert line_axes((0, 0, 0), end) == pytest.approx(np.array(axes))


def test_a_column_turned_to_face_y():
    assert angle_towards((0, 0, 0), (0, 0, 1), (0, 1, 0)) == pytest.approx(math.pi / 2)


def test_json_keeps_everything(portal, tmp_path):
    portal.lose_load("W", "lost", "a load was lost")
    path = tmp_path / "portal.bridge.json"
    assert [finding.code for finding in bridge.write(portal, path)] == ["incomplete_cases_written"]
    again = bridge.read(path)
    again.source.files = []
    assert again == portal
    assert incomplete_reasons(again, "C") == ["W: a load was lost"]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda d: d.update(version=99), "Upgrade"),
        (lambda d: d.update(format="geojson"), "not a feabridge model"),
        (lambda d: d["model"]["members"]["B"].update(releese_i=["m3"]), "releese_i"),
        (lambda d: d["model"]["members"]["B"].update(j="99"), "joint '99' is not defined"),
    ],
)
def test_bad_json_is_refused(portal, tmp_path, change, words):
    path = tmp_path / "portal.bridge.json"
    bridge.write(portal, path)
    data = json.loads(path.read_text())
    change(data)
    path.write_text(json.dumps(data))
    with pytest.raises(bridge.InputError, match=words):
        bridge.read(path)


def test_truncated_json_names_its_line(portal, tmp_path):
    path = tmp_path / "portal.bridge.json"
    bridge.write(portal, path)
    path.write_text("\n".join(path.read_text().split("\n")[:12]))
    with pytest.raises(bridge.InputError, match="line 12"):
        bridge.read(path)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda m: m.combinations.update(A=Combination("A", [("B", 1)]), B=Combination("B", [("A", 1)])), "itself"),
        (lambda m: m.load_cases["D"].loads.append(NodeLoad("1", fx=math.nan)), "not a finite number"),
        (lambda m: m.load_cases["D"].loads.append(LineLoad("B", "z", 1, 1, 0, 99)), "outside member B"),
        (lambda m: setattr(m.nodes["2"], "z", 0.0), "no length"),
        (lambda m: setattr(m.members["B"], "section", "W18X36"), "Did you mean 'W18X35'"),
    ],
)
def test_a_broken_model_is_refused(portal, change, words):
    change(portal)
    with pytest.raises(bridge.InputError, match=words):
        validate(portal)


def test_nested_sums_flatten(portal):
    portal.combinations["N"] = Combination("N", [("C", 0.5), ("D", 1.0)])
    assert linear_factors(portal, "N") == pytest.approx({"D": 1.6, "W": 0.5})


def test_a_writer_cannot_drop_a_feature_unreported(portal):
    lost = {f.code: f.objects for f in unwritten(portal, ["stories", "loads", "combinations"], "X")}
    assert lost == {"releases_not_written": ("B",), "story_loads_not_written": ("W",)}


@pytest.mark.parametrize(
    ("slip", "words"),
    [
        (lambda b: b.member((0, 0, 3), (4, 0, 3), "W14X90", pinned="start"), "pinned cannot be"),
        (lambda b: b.member((0, 0, 3), (4, 0, 3), Section("W14X90", "general", area=1.0)), "two different sections"),
        (lambda b: b.support((0, 0, 0), "roller"), "roller"),
        (lambda b: b.support((0, 0, 0), ["UX"]), "UX"),
        (lambda b: b.case("W", "windy"), "windy"),
        (lambda b: b.joint_load("D", (0, 0, 3), Fz=3), "Did you mean 'fz'"),
    ],
)
def test_the_builder_refuses_a_slip(slip, words):
    b = bridge.Builder()
    b.member((0, 0, 0), (0, 0, 3), "W14X90")
    b.case("D", "dead")
    with pytest.raises(bridge.InputError, match=words):
        slip(b)
        b.build()
