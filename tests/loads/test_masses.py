import re

import pytest
from pytest import approx

import bridge
from bridge.loads.masses import centre_of, merged, story_masses
from bridge.model import AreaLoad, Diaphragm, LineLoad, LoadCase, MassSource
from bridge.model.units import INCH, POUND, G
from tests.loads.buildings import area, bar, rectangle, tower


def by_story(model):
    return {mass.story: mass for mass in story_masses(model)}


def test_columns_give_half_their_mass_to_each_level():
    masses = by_story(tower([0, 4, 7], [0, 6], [0, 5], unit_weight=1000 * G))
    assert [masses[name].mass for name in ("Base", "Story1", "Story2")] == approx([160, 440 + 280, 440 + 120])
    assert masses["Story2"][3:6] == approx((560 * (9 + 6.25), 3, 2.5))


def test_a_column_through_two_stories_gives_mass_to_the_floor_that_it_passes():
    model = tower([0, 4, 8], [0, 6], [0], slabs=False, unit_weight=1000 * G)
    before = by_story(model)["Story1"].mass
    del model.members["0,0,0>0,0,4"], model.members["0,0,4>0,0,8"]
    bar(model, (0, 0, 0), (0, 0, 8))
    assert by_story(model)["Story1"].mass == approx(before)


def test_a_shell_slab_has_the_inertia_of_a_plate():
    model = tower([0, 3], [0, 12], [0, 5])
    model.areas["F1"].section, model.areas["F1"].added_mass = "wall", 100
    assert by_story(model)["Story1"][2:6] == approx((6000, 6000 * (144 + 25) / 12, 6, 2.5))


def test_a_wall_is_cut_midway_between_levels():
    model = tower([0, 4, 6], [0, 6], [0, 5])
    area(model, "W", [(0, 0, 0), (6, 0, 0), (6, 0, 6), (0, 0, 6)], section="wall", role="wall", added_mass=10)
    masses = by_story(model)
    assert [masses[name].mass for name in ("Base", "Story1", "Story2")] == approx([120, 180, 60])
    assert masses["Story1"].inertia == approx(180 * 36 / 12)


def test_loads_of_the_mass_source_count_by_their_factors():
    model = tower([0, 3], [0, 6], [0, 5])
    loads = [AreaLoad("F1", "z", -100 * G), LineLoad("0,0,3>6,0,3", "2", 0, -1000 * G)]
    model.load_cases["L"] = LoadCase("L", "live", loads)
    model.mass_source = MassSource(cases={"L": 0.5})
    assert by_story(model)["Story1"].mass == approx(3000)
    assert centre_of(story_masses(model), "Story1") == approx((3.5, 1.25))


def test_each_diaphragm_of_a_story_has_its_own_mass():
    model = tower([0, 3], [0, 6, 20], [0, 5], slabs=False, diaphragms=False)
    area(model, "A", rectangle(0, 0, 6, 5, 3), added_mass=10)
    model.diaphragms["A"] = Diaphragm("A", "Story1", [], ["A"])
    model.nodes["20,0,3"].mass = {"ux": 7, "uy": 7}
    assert {m.diaphragm: m.mass for m in story_masses(model) if m.story == "Story1"} == approx({"A": 300, "": 7})


@pytest.mark.parametrize("start", range(6))
def test_an_l_shaped_shell_has_the_same_mass_from_any_first_corner(start):
    corners = [(0, 0, 3), (4, 0, 3), (4, 2, 3), (2, 2, 3), (2, 4, 3), (0, 4, 3)]
    model = tower([0, 3], [0, 4], [0, 4], slabs=False)
    area(model, "L", corners[start:] + corners[:start], section="wall", added_mass=10)
    inertia = 10 * (2 * (4**4 - 2 * (4**3 - 2**3)) / 3 - 12 * 2 * (5 / 3) ** 2)
    assert merged(story_masses(model))[2:6] == approx((120, inertia, 5 / 3, 5 / 3))


def test_diaphragm_masses_are_those_that_etabs_printed(corpus):
    folder = corpus / "etabs" / "pairs" / "v21_peru_8story"
    printed = re.findall(r"INERTIA\s+U1.*\n(.*)", (folder / "analysis.OUT").read_text(encoding="latin-1"))
    expected = [(float(row[0]) * POUND / INCH, float(row[5]) * POUND * INCH) for row in map(str.split, printed)]
    ours = [(part.mass, part.inertia) for part in story_masses(bridge.read(folder / "model.$et")) if part.diaphragm]
    assert len(ours) == 8
    for found, vendors in zip(ours[::-1], expected, strict=True):
        assert found == approx(vendors, rel=1e-3)
