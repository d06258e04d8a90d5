"""Which elements are structure, where the building is, and what it stands on."""

import math
import tomllib

import pytest
from pytest import approx

import bridge
from bridge.model import InputError
from bridge.model.geometry import area_axes
from importers.ifc.proposal import settings_text
from tests.findings import finding
from tests.ifc.drafting import Draft


def portal(draft, x=0.0, y=0.0):
    draft.column("C1", x, y)
    draft.column("C2", x + 6, y)
    draft.element("IfcBeam", "B", draft.box((x + 0.2, y - 0.15, 2.4), (x + 5.8, y + 0.15, 3)))


def test_what_is_not_structure_is_left_out_and_counted(draft):
    draft.column(bearing=True)
    draft.column("Casing", x=3, bearing=False)
    bar = draft.box((0, 0, 1), (4, 0.1, 1.1))
    draft.element("IfcMember", "M", bar, PredefinedType="MULLION")
    draft.element("IfcBeam", "HANDRAIL", bar)
    draft.element("IfcPlate", "Gusset", bar)
    draft.element("IfcBeam", "PL20*300", draft.box((0, 0, 0), (0.5, 0.3, 0.02)), material="S235")
    draft.element("IfcBeam", "Stud", draft.box((0, 0, 0), (0.02, 0.02, 0.1)), material="S235")
    model = draft.loose()
    assert list(model.members) == ["C"]
    message = finding(model, "non_structural_left_out").message
    assert all(part in message for part in ("plates (2)", "mullions (1)", "railing parts (1)", "small fittings (1)"))
    assert "non-bearing columns (1)" in finding(model, "non_bearing_left_out").message


def test_load_bearing_is_not_believed_where_it_is_false_on_everything(draft):
    draft.column(bearing=False)
    assert list(draft.loose().members) == ["C"]


def test_the_settings_overrule_the_file(draft):
    draft.column(bearing=True, ObjectType="Decor 1")
    draft.element("IfcBuildingElementProxy", "Thing", draft.box((0, 0, 3), (6, 0.1, 3.3)))
    layers = {"decor*": "ignore", "Thing": {"role": "beam", "section": "W12X26", "material": "A992"}}
    (member,) = draft.loose({"import": {"layers": layers}}).members.values()
    assert (member.name, member.section, member.material) == ("Thing", "W12X26", "A992")


def test_a_proxy_named_as_a_brace_is_one(draft):
    draft.element(
        "IfcBuildingElementProxy", "Brace#5", draft.extrusion(draft.i_shape(), (0, 0, 0), (0, 3, 4)), material=None
    )
    model = draft.loose()
    member = model.members["Brace#5"]
    material = model.materials[member.material]
    assert (member.role, material.kind, material.fy) == ("brace", "steel", None)
    assert finding(model, "proxies_by_name").objects == ("Brace#5",)


def test_a_file_with_no_structure_says_what_it_holds(draft):
    draft.element("IfcDoor", "D", draft.box((0, 0, 0), (1, 0.1, 2)))
    with pytest.raises(InputError, match=r"no beam, column, slab or wall.*doors \(1\)"):
        draft.read()


def test_a_column_with_no_shape_makes_the_model_incomplete(draft):
    draft.column()
    draft.root("IfcColumn", "Unshaped", ObjectPlacement=draft.placement)
    roof, slab = draft.root("IfcRoof", "Roof"), draft.element("IfcSlab", "S", draft.box((0, 0, 3), (6, 4, 3.2)))
    draft.root("IfcRelAggregates", RelatingObject=roof, RelatedObjects=[slab])
    model = draft.loose()
    assert finding(model, "shapes_not_read").objects == ("Unshaped",)
    assert model.incomplete


def test_a_far_off_turned_site_is_read_on_the_buildings_axes(tmp_path):
    draft = Draft(tmp_path, site=(500_000, 6_000_000, 2540), north=(math.cos(0.6), math.sin(0.6), 0))
    portal(draft)
    model = draft.read()
    assert sorted(model.nodes[name].xyz for name in model.supports) == [approx((x, 0, 0), abs=1e-6) for x in (0, 6)]
    assert "34.38 degrees" in finding(model, "building_axes").message


def test_survey_coordinates_in_the_elements_are_taken_off(draft):
    portal(draft, 500_000.25, 6_000_000.5)
    model = draft.read()
    assert sorted(model.nodes[name].xyz for name in model.supports) == [
        approx((x, 0.5, 0), abs=1e-5) for x in (0.25, 6.25)
    ]
    assert "(500000, 6000000)" in finding(model, "origin_moved").message


def test_a_footing_supports_a_column_above_the_lowest_level(draft):
    draft.column("C1", bottom=-2)
    draft.column("C2", x=6)
    draft.element("IfcBeam", "B", draft.box((0.2, -0.15, 2.4), (5.8, 0.15, 3)))
    draft.element("IfcSlab", "Pad", draft.box((5, -1, -0.5), (7, 1, 0)), PredefinedType="BASESLAB")
    model = draft.read()
    assert sorted(model.nodes[name].xyz for name in model.supports) == [approx((0, 0, -2)), approx((6, 0, 0))]
    assert not model.areas


def test_storeys_keep_their_names(draft):
    portal(draft)
    for name, z in (("Roof", 3.0), ("Ground", 0.0)):
        draft.root("IfcBuildingStorey", name, Elevation=z)
    model = draft.read()
    assert [(story.name, story.elevation) for story in (model.base, *model.stories)] == [("Ground", 0), ("Roof", 3)]


def bar(draft, name, start, end, size=0.2, kind="IfcBeam"):
    across = (0, 1, 0) if start[1] == end[1] else (1, 0, 0)
    return draft.element(kind, name, draft.extrusion(draft.rectangle(size, size), start, end, across))


def test_a_rafter_stays_with_a_beam_that_is_brought_to_its_level(draft):
    draft.column("C1", top=1)
    draft.column("C2", x=8)
    draft.column("C3", x=8, y=9)
    draft.element("IfcBeam", "Deep", draft.box((7.85, 0.2, 2), (8.15, 8.8, 3)))
    bar(draft, "Rafter", (0, 0, 1), (3, 0, 2.1))
    bar(draft, "Flat", (3, 0, 2.1), (7.8, 0, 2.1))
    members = draft.read().members
    assert members["Rafter"].j == members["Flat"].i


def test_twin_struts_reach_the_slab_that_they_carry(draft):
    draft.column()
    draft.element("IfcSlab", "S", draft.box((-1, -2, 3), (5, 2, 3.3)))
    for name, y in (("Left", -0.04), ("Right", 0.04)):
        bar(draft, name, (0, y, 1), (3, y, 3), size=0.08, kind="IfcMember")
    model = draft.read()
    assert [model.nodes[model.members[name].j].z for name in ("Left", "Right")] == approx([3.15, 3.15])


def test_a_truss_with_nothing_under_it_is_incomplete(draft):
    bar(draft, "Bottom", (0, 0, 0), (8, 0, 0))
    bar(draft, "Top", (2, 0, 1.5), (6, 0, 1.5))
    for x, top in ((0, 2), (4, 2), (4, 6), (8, 6)):
        bar(draft, f"Web {x}{top}", (x, 0, 0), (top, 0, 1.5), size=0.1, kind="IfcMember")
    assert "no column, wall or footing" in draft.read().incomplete[0]
    for x in (0, 8):
        draft.element("IfcFooting", f"Bearing {x}", draft.box((x - 0.1, -0.1, -0.2), (x + 0.1, 0.1, -0.1)))
    model = draft.read()
    assert sorted(model.nodes[name].x for name in model.supports) == approx([0, 8])
    assert not model.incomplete


def test_a_misspelt_type_in_the_settings_is_refused(draft):
    draft.column(ObjectType="Precast 400")
    with pytest.raises(InputError, match=r"'Precst 400' fits no element.*Precast 400"):
        draft.read({"import": {"layers": {"Precst 400": "column"}}})


def test_a_deck_spans_as_the_settings_say(draft):
    draft.element("IfcSlab", "S", draft.box((0, 0, 3), (6, 4, 3.1)))
    model = draft.loose({"import": {"layers": {"IfcSlab": {"role": "deck", "angle": 30}}}})
    assert model.areas["S"].one_way
    assert area_axes(model, model.areas["S"])[0] == approx((math.sqrt(0.75), 0.5, 0))


def test_settings_that_have_no_effect_are_reported(draft, fixtures):
    portal(draft)
    assert "import.scale." in finding(draft.read({"import": {"scale": 2.0}}), "settings_unused").message
    model = bridge.read(fixtures / "office.ifc", {"import": {"supports": "pinned", "frames": {"All": ["brace"]}}})
    assert "view: import.supports." in finding(model, "settings_unused").message
    assert {model.members[name].role for name in model.frames["All"].members} == {"brace"}


def test_every_proposed_setting_can_be_switched_on(draft, fixtures):
    draft.column("C1", ObjectType='Post 16" [A]')
    draft.column("C2", x=6, ObjectType='Post 16" [A]')
    draft.element("IfcBeam", "B", draft.box((0.2, -0.15, 2.4), (5.8, 0.15, 3)), ObjectType="Girder")
    settings = tomllib.loads(settings_text(draft.read()).replace('# "', '"'))
    assert settings["import"]["layers"] == {"Girder": "beam", 'Post 16" [A]': "column"}
    assert draft.read(settings).members["B"].release_i == ("m2", "m3")
    assert not settings_text(bridge.read(fixtures / "office.ifc"))


def test_walls_and_slabs_that_stiffen_the_frame_are_reported(draft):
    draft.column()
    draft.element("IfcWall", "W", draft.box((5.9, -2, 0), (6.1, 2, 3)))
    draft.element(
        "IfcBeam", "B", draft.extrusion(draft.i_shape(), (0, 0, 2.85), (6, 0, 2.85), (0, 1, 0)), material="S355"
    )
    draft.element("IfcSlab", "S", draft.box((0, -2, 3), (6, 2, 3.1)))
    model = draft.read()
    assert finding(model, "walls_structural").objects == ("W",)
    assert finding(model, "slabs_share_bending").objects == ("S",)
    decked = draft.read({"import": {"layers": {"IfcSlab": "deck"}}})
    assert "slabs_share_bending" not in {own.code for own in decked.findings}
