"""A written file joins members exactly where our own run does. Statics gives the answers."""

import pytest

import bridge


def written(model, tmp_path, extension):
    findings = bridge.write(model, path := tmp_path / f"model{extension}")
    return bridge.read(path), findings


def propped_cantilever(gap, **fields):
    """6 m long, with 10 kN at 4 m, straight over a pinned prop whose head is `gap` to the side of it."""
    b = bridge.Builder()
    beam = b.member((0, 0, 3), (6, 0, 3), "W18X35", **fields)
    b.support((0, 0, 3))
    b.member((4, gap, 0), (4, gap, 3), "W14X90", pinned="j")
    b.support((4, gap, 0))
    b.point_load(b.case("Dead", "dead"), beam, -10, at=4 / 6)
    return b.build()


@pytest.mark.parametrize("extension", [".bridge.json", ".std", ".r3d"])
def test_a_joint_two_millimetres_off_a_span_stays_joined(tmp_path, extension):
    again, _ = written(propped_cantilever(0.002), tmp_path, extension)
    assert bridge.analyze(again)["reactions"]["fz"].max() == pytest.approx(10e3, rel=0.01)
    assert bridge.analyze(again)["reactions"]["my"].abs().max() < 0.01 * 4 * 10e3


def test_a_drawing_says_that_it_cannot_keep_touching_members_apart(tmp_path):
    _, findings = written(propped_cantilever(0.0, joins="ends"), tmp_path, ".dxf")
    assert [finding.objects for finding in findings if finding.code == "unjoined_spans_not_written"] == [("B1",)]


@pytest.mark.parametrize("extension", [".e2k", ".s2k", ".std", ".r3d", ".ifc", ".dxf"])
def test_the_pier_of_a_member_is_kept_or_reported(tmp_path, extension):
    again, findings = written(propped_cantilever(0.0, pier="P1"), tmp_path, extension)
    kept = any(member.pier == "P1" for member in again.members.values())
    assert kept != ("pier_members_not_written" in {finding.code for finding in findings})
