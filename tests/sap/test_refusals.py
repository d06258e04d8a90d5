import contextlib
import random

import pytest
from openpyxl import Workbook

import bridge
from bridge.model import BridgeError, InputError
from importers.sap import workbook
from tests.sap.decks import read

ODD_VALUES = ["0", "-1", "1e308", "1e40", "nan", "None", "Yes", '""', "x", "Local", "2", "Dead", "A1-1", "1e-300"]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (
            {"CONNECTIVITY - FRAME": "Frame=F JointI=1 JointJ=7"},
            r"line \d+, table 'CONNECTIVITY - FRAME': joint '7' is not",
        ),
        ({"CONNECTIVITY - FRAME": "Frame=F JointI=1 JointJ=1"}, "no length"),
        ({"JOINT COORDINATES": "| Joint=2 XorR=0 Y=0 Z=1"}, "defined twice"),
        ({"JOINT COORDINATES": "| Joint=3 XorR=inf Y=0 Z=1"}, "XorR"),
        ({"JOINT COORDINATES": "| Joint=3 XorR=1 Y=0"}, "no value for Z"),
        ({"FRAME SECTION ASSIGNMENTS": ""}, "the section of frame 'F' is not defined"),
        ({"JOINT LOADS - FORCE": "Joint=2 LoadPat=Q F1=1"}, "load pattern 'Q' is not defined"),
        ({"PROGRAM CONTROL": ""}, "unit is not given"),
        ({"PROGRAM CONTROL": 'CurrUnits="m, KN, C"'}, "not a unit of force"),
        ({"COMBINATION DEFINITIONS": "ComboName=C CaseName=C"}, "refers to itself"),
        ({"LOAD CASE DEFINITIONS": "Case=N Type=NonStatic InitialCond=N"}, "continues from itself"),
        ({"JOINT COORDINATES": ""}, "no table of joint coordinates"),
    ],
)
def test_bad_input_is_named(tmp_path, changes, words):
    with pytest.raises(InputError, match=words):
        read(tmp_path, changes)


def test_a_truncated_file_is_never_a_smaller_building(tmp_path, fixtures):
    text, path = (fixtures / "sap" / "two_story.s2k").read_text(encoding="utf-8"), tmp_path / "cut.s2k"
    for length in range(120, text.rindex("END TABLE"), 397):
        path.write_text(text[:length], encoding="utf-8")
        with pytest.raises(InputError, match=r"cut short|is not Key=Value"):
            bridge.read(path)


def test_a_workbook_of_something_else_is_not_ours(tmp_path):
    book = Workbook()
    for row in (["TABLE:  Joint Coordinates"], ["Joint", "XorR", "Y", "Z"], ["1", 0, 0, 0]):
        book.active.append(row)
    book.save(tmp_path / "other.xlsx")
    assert workbook.read(tmp_path / "other.xlsx", None) is None


def test_mutations_raise_only_our_errors(tmp_path, fixtures):
    blocks = [block.split("\n") for block in (fixtures / "sap" / "two_story.s2k").read_text("utf-8").split("\n\n")]
    chance, path = random.Random(4), tmp_path / "mutant.s2k"
    for _ in range(200):
        mutant = [list(block) for block in blocks]
        block = chance.choice(mutant[1:-1])
        index = chance.randrange(len(block))
        words = block[index].split()
        at = chance.randrange(len(words))
        words[at] = chance.choice(["", *[f"{words[at].partition('=')[0]}={chance.choice(ODD_VALUES)}"] * 4])
        block[index] = " ".join(words)
        path.write_text("\n\n".join(map("\n".join, mutant)), encoding="utf-8")
        with contextlib.suppress(BridgeError):
            bridge.read(path)
