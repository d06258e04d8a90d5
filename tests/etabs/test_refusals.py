"""Bad text models are refused with their line, and never with a traceback."""

import contextlib
import random

import pytest

import bridge
from bridge.model import BridgeError, InputError
from tests.etabs.decks import BAY, FIRST_ADDED_LINE, read_bay

ODD_WORDS = ("", "0", "-1", "1e400", "1e300", "NaN", '"', '""', '"Base"', '"1"', "X", "999999999", "0.5", "SECTION")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ('LINEASSIGN "B9" "L1" SECTION "Bm"', "line 'B9' is not defined"),
        ('LINEASSIGN "B1" "L1" SECTION "Beam"', "frame section 'Beam' is not defined"),
        ('LINEASSIGN "B1" "L7" SECTION "Bm"', "story 'L7' is not defined"),
        ('LINEASSIGN "C1" "Base" SECTION "Col"', "where there is no story"),
        ('LINEASSIGN "B1" "L1" RELEASE "M4I"', "not a release"),
        ('LINEASSIGN "B1" "L1" ANG NaN', "not a finite number"),
        ('LINEASSIGN "B1" "L1" SECTION "Bm', "not closed"),
        ('LINEASSIGN "Z" "L1" SECTION "Bm"\nLINE "Z" BEAM "1" "1" 0', "no length"),
        ('LINE "Z" BEAM "1" "99" 0\nLINEASSIGN "Z" "L1" SECTION "Bm"', "point '99' is not defined"),
        ('AREAASSIGN "Z" "L1" SECTION "Slab"\nAREA "Z" FLOOR 3 "1" "2" "1" 0 0 0', "enclose nothing"),
        ('POINT "1" 5 5', "already defined"),
        ('POINTLOAD "1" "L1" TYPE "FORCE" LC "Snow" FZ 1', "load pattern 'Snow' is not defined"),
        ('LINELOAD "B1" "Base" TYPE "UNIFF" DIR "GRAV" LC "Dead" FVAL 1', "no line 'B1' on that story"),
        ('LINELOAD "B1" "L1" TYPE "POINTF" DIR "GRAV" LC "Dead" FVAL 1 RDIST 2', "off the member"),
        ('COMBO "A" TYPE "Linear Add"\nCOMBO "A" LOADCOMBO "A" SF 1', "refers to itself"),
        ('UNITS "STONE" "M"', "not a known unit"),
    ],
)
def test_refusals_name_the_line(tmp_path, line, cause):
    with pytest.raises(InputError, match=cause) as caught:
        read_bay(tmp_path, line)
    assert caught.value.line == FIRST_ADDED_LINE


def test_stories_without_a_base_are_refused(tmp_path):
    with pytest.raises(InputError, match="ELEV"):
        read_bay(tmp_path, text=BAY.replace("ELEV 10", "HEIGHT 3"))


def test_a_truncated_file_is_never_a_smaller_building(tmp_path, fixtures):
    text = (fixtures / "etabs" / "steel_office.e2k").read_text(encoding="utf-8")
    path = tmp_path / "cut.e2k"
    for length in range(400, text.rindex("  END"), 397):
        path.write_text(text[:length], encoding="utf-8")
        with pytest.raises(InputError, match="cut short"):
            bridge.read(path)


def test_another_kind_of_file_is_named_as_such(tmp_path):
    (tmp_path / "x.e2k").write_text("STAAD SPACE\nFINISH\n", encoding="utf-8")
    with pytest.raises(InputError, match="not an ETABS text model"):
        bridge.read(tmp_path / "x.e2k")


def test_mutations_raise_only_our_errors(tmp_path, fixtures):
    lines = (fixtures / "etabs" / "steel_office.e2k").read_text(encoding="utf-8").split("\n")
    by_keyword = {}
    for index, line in enumerate(lines):
        by_keyword.setdefault(line.strip().partition(" ")[0], []).append(index)
    chance, path = random.Random(4), tmp_path / "mutant.e2k"
    for _ in range(60):
        mutant, index = list(lines), chance.choice(chance.choice(list(by_keyword.values())))
        words = mutant[index].split() or [""]
        at = chance.randrange(len(words))
        words[at : chance.choice((at + 1, at + 1, len(words)))] = [chance.choice(ODD_WORDS)]
        mutant[index] = " ".join(words)
        path.write_text("\n".join(mutant), encoding="utf-8")
        with contextlib.suppress(BridgeError):
            bridge.read(path)
