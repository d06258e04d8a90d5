"""Files and models that cannot be used, and text that is damaged or saved another way."""

import random

import pytest

import bridge
from bridge.model import BridgeError, InputError, Model
from tests.risa.files import case, combination, member, node, read, text


@pytest.mark.parametrize(
    ("blocks", "words"),
    [
        ({"UNITS": []}, r"no \[UNITS\]"),
        ({"UNITS": ["0 9" + " 0" * 12]}, "line 6.*unit of length"),
        ({"MEMBERS_MAIN_DATA": [member(ends="1 3")]}, "names node 3, but the file lists 2"),
        ({"MEMBERS_MAIN_DATA": [member(f8=4)]}, "names section set 4"),
        ({"MEMBERS_MAIN_DATA": [member(ends="1 1")]}, "no length"),
        ({"MEMBERS_MAIN_DATA": []}, "no members"),
        ({"NODES": [node("N1", 0, 0, 0), node("N2", "nan", 0, 0)]}, "not a finite number"),
        ({"BASIC_LOAD_CASES": [case(nodal=2)], "NODE_LOADS": ["2 88 1 76 0 -1"]}, "cannot be dealt"),
        ({"BASIC_LOAD_CASES": [case()], "LOAD_COMBINATIONS": [combination(("L1", 1))]}, "refers to itself"),
    ],
)
def test_bad_input_is_named(blocks, words, tmp_path):
    with pytest.raises(InputError, match=f"model.r3d.*{words}"):
        read(tmp_path, **blocks)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("[RISA_3D_FINISH]\n0\n[FINISH]", "", "cut short"),
        ("[NODES] <2>", "[NODES] <3>", "announces 3 rows"),
        ("[END_NODES]", "", "has no end"),
        ("RISA-3D_INPUT", "RISA_FLOOR_INPUT", "not a RISA-3D model"),
    ],
)
def test_a_broken_layout_is_refused(old, new, words, tmp_path):
    (tmp_path / "model.r3d").write_text(text().replace(old, new))
    with pytest.raises(InputError, match=words):
        bridge.read(tmp_path / "model.r3d")


def test_an_empty_model_is_not_written(tmp_path):
    with pytest.raises(InputError, match="no members"):
        bridge.write(Model(), tmp_path / "empty.r3d")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_text_as_windows_saves_it(encoding, tmp_path):
    (tmp_path / "model.r3d").write_bytes(text().replace("N2", "Nœud é").replace("\n", "\r\n").encode(encoding))
    assert list(bridge.read(tmp_path / "model.r3d").nodes) == ["N1", "Nœud é"]


@pytest.mark.parametrize("rewrite", [False, True])
def test_a_damaged_file_is_read_or_refused(rewrite, fixtures, tmp_path):
    path = fixtures / "risa" / "two_story.r3d"
    if rewrite:
        bridge.write(bridge.read(path), path := tmp_path / "written.r3d")
    words, chance, refused = path.read_bytes().split(b" "), random.Random(6), 0
    filled = [index for index, word in enumerate(words) if word]
    for trial in range(120):
        damaged = list(words)
        for at in chance.sample(filled, chance.randrange(1, 4)):
            damaged[at] = chance.choice([b"", b"-1", b"0", b"1", b"3", b"99", b"1e999", b"0.5", b'"', b"\n", b"[X]"])
        data = b" ".join(damaged)
        (tmp_path / "damaged.r3d").write_bytes(data[: chance.randrange(len(data))] if trial % 10 == 0 else data)
        try:
            bridge.read(tmp_path / "damaged.r3d")
        except BridgeError:
            refused += 1
    assert 12 <= refused < 120
