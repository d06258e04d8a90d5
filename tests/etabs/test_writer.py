"""The e2k writer: what it keeps, what it reports, and that it uses only ETABS's own words."""

import re
from itertools import combinations, pairwise

import pytest
from msgspec.structs import replace
from pytest import approx

import bridge
from bridge.model import DOFS, CodeLoad, LineSupport, LoadCase, Member, Model, Node, PointLoad, Story, Support, Tie
from bridge.settings import Settings
from exporters.etabs import render
from tests.conftest import ROOT
from tests.etabs.decks import cached, corpus_models, foreign_model, rewritten
from tests.findings import codes

# Keys whose values are ETABS's own words rather than names.
WORDED = ("TYPE", "DIR", "MODELINGTYPE", "OBJMESHTYPE", "METHOD", "SHAPE", "SELFWEIGHTOPTION", "COMBOTYPE", "VARI3")


def vocabulary(text):
    """Each record's keyword, and each 'KEYWORD KEY' and 'KEYWORD KEY "word"'."""
    found = set()
    records = re.sub(r"STARTCOMMENTS.*ENDCOMMENTS", "", text, flags=re.DOTALL)
    for line in set(re.sub(r'(?m)^( *\w+) +"[^"]*"', r"\1", records).splitlines()):
        keyword, *words = re.findall(r'"(?:[^"]|"")*"|[^\s"]+', line) or ["$"]
        if keyword != "$":
            found |= {keyword, *(f"{keyword} {word}" for word in words if word[0].isalpha())}
            pairs = pairwise(words)
            found |= {f"{keyword} {k} {v}" for k, v in pairs if k in WORDED and not (k == "SHAPE" and "FILE" in words)}
    return found


def headings(text):
    return [heading.strip() for heading in re.findall(r"^\$ ([A-Z][A-Z /-]+)\r?$", text, re.MULTILINE)]


def test_every_word_is_a_vendors_or_is_listed_in_the_docs(corpus, tmp_path):
    vendors = [path.read_text(encoding="latin-1") for path in corpus_models(corpus) if "script" not in path.name]
    known = set().union(*map(vocabulary, vendors))
    page = (ROOT / "docs" / "etabs.md").read_text(encoding="utf-8")
    listed = set(re.findall("`([^`]+)`", page.partition("## Words not found")[2].partition("\n## ")[0]))
    everything = foreign_model()
    everything.members["ridge"].section_end = "HEA200"
    everything.areas["gable"].subgrade = 1e6
    for rule in ("srss", "abs"):
        everything.combinations[rule] = bridge.model.Combination(rule, [("RS", 1.0)], rule)
    small = [path for path in corpus_models(corpus) if path.stat().st_size < 500_000]
    ours = [render(model, Settings()).data.decode("ascii") for model in (everything, *map(cached, small))]
    unknown = {word for text in ours for word in vocabulary(text) - known}
    assert {word for word in unknown if not {word.partition(" ")[2], word.rpartition(" ")[2]} & listed} == set()
    in_order = {pair for text in vendors for pair in combinations(headings(text), 2)}
    known_headings = {heading for pair in in_order for heading in pair}
    for text in ours:
        assert set(headings(text)) <= known_headings
        assert not [(a, b) for a, b in combinations(headings(text), 2) if (b, a) in in_order and (a, b) not in in_order]


def test_an_etabs_model_keeps_its_labels_and_reuses_its_plan(fixtures, tmp_path):
    model = bridge.read(fixtures / "etabs" / "steel_office.e2k")
    again, _, text = rewritten(model, tmp_path)
    assert {name: (m.i, m.j, m.section, m.role) for name, m in again.members.items()} == {
        name: (m.i, m.j, m.section, m.role) for name, m in model.members.items()
    }
    assert (text.count("  POINT "), text.count("  LINE "), text.count("  GRID ")) == (30, 45, 7)
    assert 'SHAPE "W14X109"' in text and '"User Coefficient"' in text and 'UNITS  "LB"  "IN"' in text
    assert 'UNITS  "KN"  "M"' in rewritten(model, tmp_path, {"units": "SI"})[2]


def test_sloping_members_and_points_between_stories_keep_their_place(tmp_path):
    model = foreign_model()
    before = model.copy()
    again, findings, text = rewritten(model, tmp_path, {"units": "US"})

    def lines(model):
        ends = ((model.nodes[m.i].xyz, model.nodes[m.j].xyz) for m in model.members.values())
        return sorted(sorted(tuple(round(c, 6) for c in end) for end in pair) for pair in ends)

    assert lines(again) == lines(model)
    assert model == before and rewritten(model, tmp_path, {"units": "US"})[2] == text
    assert {"members_reversed", "masses_as_loads", "story_loads_on_joints"} <= codes(findings)
    assert not again.findings
    assert list(again.combinations) == ["ULS", "Worst"]
    assert again.spectra["flat"].values == approx(model.spectra["flat"].values)
    assert again.spectrum_cases["RS"].excitations[0].scale == approx(2.0)


def test_cases_of_different_damping_keep_the_spectrum_that_they_share(tmp_path):
    model = foreign_model()
    model.spectrum_cases["Light"] = replace(model.spectrum_cases["RS"], name="Light", damping=0.02)
    assert [case.excitations[0].scale for case in rewritten(model, tmp_path)[0].spectrum_cases.values()] == approx(
        [2, 2]
    )


def test_a_pattern_for_drift_alone_keeps_its_purpose_or_is_named(tmp_path):
    model = foreign_model()
    model.load_cases["Wind"].purpose = model.load_cases["Quake"].purpose = "service"
    again, findings, _ = rewritten(model, tmp_path)
    assert again.load_cases["Quake"].purpose == "service"
    assert [finding.objects for finding in findings if finding.code == "service_patterns"] == [("Wind",)]


def test_a_model_with_no_stories_gets_them(tmp_path):
    model = foreign_model()
    model.stories, model.diaphragms = [], {}
    model.load_cases = {name: model.load_cases[name] for name in ("Dead", "Spans", "Both")}
    assert [story.elevation for story in rewritten(model, tmp_path)[0].stories][:2] == [3, 6]
    flat = Model(
        materials=model.materials, sections=model.sections, nodes={n: Node(n, x, 0, 0) for n, x in (("a", 0), ("b", 4))}
    )
    flat.members = {"1": Member("1", "a", "b", "plain", "steel")}
    assert len(rewritten(flat, tmp_path)[0].members) == 1
    assert not rewritten(Model(), tmp_path)[0].members


@pytest.mark.parametrize("name", ['9" slab', "=1+1", "two\nlines", "None", "Ünder", "樓層", "$ END", "a" * 300])
def test_any_name_survives_as_text(tmp_path, name):
    model = foreign_model()
    model.name, model.stories[1] = name, Story(name, 6.0)
    model.load_cases["Sway"].loads.pop()
    model.load_cases[name], model.load_cases[name.swapcase() + " "] = LoadCase(name), LoadCase(name.swapcase() + " ")
    again, findings, _ = rewritten(model, tmp_path)
    assert len(again.load_cases) == len(model.load_cases) + 2  # the added masses, and the own loads of 'Both'
    assert again.stories[1].name == name or "renamed" in codes(findings)


def test_what_etabs_lacks_is_replaced_or_reported(tmp_path):
    model = foreign_model()
    model.nodes |= {"arm": Node("arm", -1.5, 1.0, 4.5), "twin": Node("twin", 8.0, 0.0, 0.0)}
    model.ties = {
        "body": Tie("body", "tip", ["arm"]),
        "plan": Tie("plan", "a2", ["b2", "c2"], ("ux", "uy", "rz")),
        "equal": Tie("equal", "ridge1", ["ridge2"], ("uz",), "equal"),
    }
    model.line_supports = [LineSupport("a0", "a2", ("uy",))]
    model.supports["twin"] = Support("twin", DOFS)
    model.nodes["tip"].mass |= {"ux": 10.0, "rz": 20.0}
    model.members["stay"].only = "tension"
    model.load_cases["Both"].loads.append(PointLoad("edge a", "z", 900.0, 2.0, moment=True))
    model.load_cases["Code"] = LoadCase("Code", "seismic", code_load=CodeLoad("NBCC"))
    again, findings, _ = rewritten(model, tmp_path)
    assert codes(findings) >= {
        *("ties_as_members", "ties_not_written", "line_supports_at_joints", "joints_merged", "directional_mass"),
        *("one_way_members_not_written", "span_moments_at_ends", "code_load_not_written"),
    }
    assert [node.mass["rz"] for node in again.nodes.values() if node.mass] == approx([20])
    assert len(again.members) == len(model.members) + 1 and len(again.diaphragms) == 2
    assert sorted(again.nodes[n].z for n, s in again.supports.items() if s.fixed == ("uy",)) == [3, 4.5, 6]
    assert [load.mz for load in again.load_cases["Both (pattern)"].loads if load.mz] == approx([675, 225])
