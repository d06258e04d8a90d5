"""Damaged files give a message or a model, and never a smaller building."""

import contextlib
import random
import re

import pytest

import bridge
from bridge.model import BridgeError, InputError
from tests.ifc.drafting import BODIES
from tests.ifc.written import everything


@pytest.fixture(params=["analysis", "physical"])
def text(request, draft, tmp_path):
    if request.param == "analysis":
        bridge.write(everything(), tmp_path / "own.ifc")
        return (tmp_path / "own.ifc").read_text()
    draft.column()
    draft.element("IfcSlab", "S", draft.box((0, -1, 3.2), (6, 1, 3.3)))
    draft.opening(
        draft.element("IfcWall", "W", draft.box((5.9, -1, 0), (6.1, 1, 3))), draft.box((5, 0, 1), (7, 0.5, 2))
    )
    for body in ("clipped", "mapped", "polygons", "swept", "block"):
        draft.element("IfcBeam", body, *BODIES[body](draft), axis=[(0, 0, 3.3), (6, 0, 3.3)])
    return draft.saved().read_text()


def read(tmp_path, text):
    (tmp_path / "bad.ifc").write_text(text)
    return bridge.read(tmp_path / "bad.ifc")


def mutated(text, rng):
    tokens = list(re.finditer(r"(?<=[(,])(#\d+|-?\d+\.[\dE-]*|\$|\.\w+\.|'[^']*')", text))
    token = rng.choice(tokens)
    other = rng.choice(["$", "0.", "-1.", "1.E300", "1.E7", "()", "'x'", ".T.", "#1", *[rng.choice(tokens)[0]] * 4])
    return text[: token.start()] + other + text[token.end() :]


def test_mutations_give_a_message_or_a_model(tmp_path, text):
    rng, models = random.Random(7), 0
    for _ in range(50):
        with contextlib.suppress(BridgeError):
            models += bool(read(tmp_path, mutated(text, rng)).nodes)
    assert 0 < models < 50


def test_a_file_cut_short_is_refused(tmp_path, text):
    for end in (len(text) // 3, text.index("\n", len(text) // 2) + 1, text.rindex("ENDSEC")):
        with pytest.raises(InputError, match="cut short"):
            read(tmp_path, text[:end])


@pytest.mark.parametrize(
    ("pattern", "replacement", "message"),
    [
        (r"#\d+=IFCDIRECTION[^;]*;", "", r"line \d+.*not defined"),
        (r"IFCCARTESIANPOINT\(\([^,]*", "IFCCARTESIANPOINT((1.E999", "not a finite number"),
        (r"\('IFC4'\)", "('CIS2')", "IFC2X3, IFC4 or IFC4X3"),
        (r"ISO-10303-21", "<?xml", "not an IFC file"),
        (r"(#\d+)=IFCLOCALPLACEMENT\(\$", r"\1=IFCLOCALPLACEMENT(\1", "refers to itself"),
    ],
)
def test_the_cause_is_named(tmp_path, text, pattern, replacement, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, re.sub(pattern, replacement, text))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_it_may_be_saved_by_an_editor_on_windows(tmp_path, text, encoding):
    edited = text.replace(");\n", ") ; /* a comment; */\n").replace(",#", ",\n #").replace("\n", "\r\n")
    (tmp_path / "EDITED.IFC").write_bytes(edited.encode(encoding))
    assert bridge.read(tmp_path / "EDITED.IFC").members == read(tmp_path, text).members
