import random

import ezdxf
import pytest

import bridge
from bridge.model import BridgeError, InputError
from tests.dxf.sheets import Sheet


def test_blocks_without_end_and_huge_arrays_are_refused(tmp_path):
    sheet = Sheet(tmp_path)
    sheet.document.blocks.new("post").add_line((0, 0, 0), (0, 0, 3))
    sheet.space.add_blockref("post", (0, 0)).grid((30000, 30000), (1, 1))
    with pytest.raises(InputError, match="past the limit"):
        sheet.read()
    sheet = Sheet(tmp_path)
    sheet.document.blocks.new("self").add_blockref("self", (1, 0))
    sheet.space.add_blockref("self", (0, 0))
    with pytest.raises(InputError, match="blocks within blocks"):
        sheet.read()


def test_binary_files_are_read_and_cut_or_foreign_ones_refused(written, tmp_path):
    path = tmp_path / "other.dxf"
    ezdxf.readfile(written).saveas(path, fmt="bin")
    assert len(bridge.read(path).members) == 135
    text, binary = written.read_bytes(), path.read_bytes()
    cuts = [text[: text.rindex(b"  0\nLINE")], text[: len(text) // 2], binary[: len(binary) // 2]]
    for data in (*cuts, b"AC1032\0\0\0", b"hello\nworld\n", text.replace(b" 10\n0.0\n", b" 10\nnan\n")):
        path.write_bytes(data)
        with pytest.raises(InputError, match=r"other\.dxf"):
            bridge.read(path)


@pytest.mark.parametrize("plan", [False, True])
def test_damaged_files_give_a_model_or_a_message(fixtures, written, tmp_path, plan):
    rows = (fixtures / "plan.dxf" if plan else written).read_text().split("\n")
    generator, path, refused = random.Random(7), tmp_path / "damaged.dxf", 0
    for _ in range(15):
        damaged = list(rows)
        for _ in range(3):
            damaged[generator.randrange(len(rows) // 2) * 2 + 1] = generator.choice(
                ("0", "-1", "1e9", "1e300", "x", "")
            )
        path.write_text("\n".join(damaged[: generator.choice((None, None, None, generator.randrange(len(rows))))]))
        try:
            assert bridge.read(path, fixtures / "plan.toml" if plan else None).members
        except BridgeError:
            refused += 1
    assert 0 < refused < 15
