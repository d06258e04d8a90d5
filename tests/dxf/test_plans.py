import math
import tomllib

import pytest

import bridge
from bridge.model import InputError
from bridge.model.geometry import area_axes, member_axes
from bridge.model.units import FOOT, INCH
from importers.dxf.proposal import settings_text
from tests.dxf.sheets import CORNERS, Sheet, lines, net_area, place, solid
from tests.findings import codes
from tests.topology.drafting import found


def test_double_lines_become_one_beam_sized_by_its_label_and_width(tmp_path):
    sheet = Sheet(tmp_path)
    sheet.columns()
    for side in (-0.15, 0.15):
        sheet.line("Beam30x50", (0.2, 5 + side), (5.8, 5 + side))
        sheet.line("Beam30x50", (3 + side, 0.15), (3 + side, 4.85))
    sheet.line("Beam30x50", (0.2, -0.15), (5.8, -0.15))
    sheet.line("Beam30x50", (0.2, 0.15), (2.85, 0.15))
    sheet.line("Beam30x50", (3.15, 0.15), (5.8, 0.15))
    sheet.text("B1 (70x30)", (1.5, 0.25))
    model = sheet.plan()
    assert {line: beam.section for line, beam in lines(model, "beam").items()} == {
        place([(0, 0, 3), (6, 0, 3)]): "300x700 mm",
        place([(0, 5, 3), (6, 5, 3)]): "300x500 mm",
        place([(3, 0, 3), (3, 5, 3)]): "300x500 mm",
    }
    assert "label_over_layer" in codes(model)


def test_close_joists_are_not_taken_for_edges_and_each_span_has_its_own_label(tmp_path):
    sheet = Sheet(tmp_path)
    sheet.columns([*CORNERS, (12, 0)])
    sheet.line("Beams", (0, 0), (12, 0))
    sheet.line("Beams", (0, 5), (6, 5))
    for number in range(1, 10):
        sheet.line("Beams", (0.6 * number, 0), (0.6 * number, 5))
    sheet.text("IPE400", (2.7, -0.3))
    sheet.text("IPE500", (8.7, -0.3))
    beams = lines(sheet.plan(beam="IPE200"), "beam")
    assert len(beams) == 12
    assert [beams[place([(x, 0, 3), (x + 6, 0, 3)])].section for x in (0, 6)] == ["IPE400", "IPE500"]


def test_columns_as_turned_blocks_circles_hatches_and_points(tmp_path):
    sheet = Sheet(tmp_path)
    block = sheet.document.blocks.new("C")
    box = [(0, 0), (0.6, 0), (0.6, 0.3), (0, 0.3)]
    for start, end in zip(box, box[1:] + box[:1], strict=True):
        block.add_line(start, end)
    sheet.space.add_blockref("C", (0.15, -0.3), dxfattribs={"layer": "Cols", "rotation": 90})
    sheet.space.add_circle((-6, 0), 0.25, dxfattribs={"layer": "Cols", "extrusion": (0, 0, -1)})
    sheet.columns([(6, 5)], layer="Cols")
    sheet.space.add_hatch(dxfattribs={"layer": "Cols"}).paths.add_polyline_path(
        [(5.8, 4.8), (6.2, 4.8), (6.2, 5.2), (5.8, 5.2)]
    )
    sheet.space.add_point((0, 5), dxfattribs={"layer": "Cols"})
    sheet.text("C4 HEB200", (0.3, 5.2))
    sheet.box("Cols", 2, 2, 4, 2.2)
    model = sheet.plan()
    columns = [lines(model)[place([(x, y, 0), (x, y, 3)])] for x, y in CORNERS]
    assert [column.section for column in columns] == ["300x600 mm", "DIA 500 mm", "400x400 mm", "HEB200"]
    assert [model.materials[column.material].kind for column in columns] == ["concrete"] * 3 + ["steel"]
    assert abs(member_axes(model, columns[0])[1, 1]) == pytest.approx(1)
    assert len(model.members) == 4 and [area.section for area in model.areas.values()] == ["Wall 200 mm"]


def test_a_smaller_slab_replaces_a_larger_and_openings_cut_both(tmp_path):
    sheet = Sheet(tmp_path)
    sheet.columns()
    sheet.box("Slab", -1, -1, 7, 6)
    sheet.text("h=25", (5, 4))
    sheet.box("Slab150", 1, 1, 4, 3)
    sheet.box("Opening", 3, 1.5, 5, 2.5)
    model = sheet.plan()
    areas = {area.section: net_area(model, area) for area in model.areas.values()}
    assert areas == pytest.approx({"Slab 250 mm": 56 - 6 - 1, "Slab 150 mm": 6 - 1})


def test_a_guessed_thickness_makes_the_model_incomplete_and_a_missing_size_stops_the_run(tmp_path):
    sheet = Sheet(tmp_path)
    sheet.columns()
    sheet.ring("Beams", CORNERS)
    model = sheet.plan(fill_floors=True)
    assert "import.slab" in model.incomplete[0] and model.sections["Beams"].shape == "unknown"
    assert net_area(model, model.areas["F1@Story1"]) == pytest.approx(30)
    with pytest.raises(InputError, match="Beams"):
        bridge.analyze(model)


def test_plans_side_by_side_and_in_other_files_stack_by_their_origins(tmp_path):
    sheet, roof = Sheet(tmp_path), Sheet(tmp_path, "roof.dxf")
    sheet.columns()
    sheet.columns([(x + 100, y) for x, y in CORNERS[:3]], half=0.15)
    roof.columns(CORNERS[:1], half=0.1)
    roof.save()
    stories = [
        {"height": "4 m", "name": "Podium", "window": [-5, -5, 20, 20]},
        {"height": "3 m", "count": 2, "window": [95, -5, 120, 20], "origin": [100, 0]},
        {"height": "2 m", "file": "roof.dxf"},
    ]
    model = sheet.plan(stories=stories)
    assert [(s.name, s.elevation) for s in model.stories] == [
        ("Podium", 4),
        ("Story2", 7),
        ("Story3", 10),
        ("Story4", 12),
    ]
    assert len(model.members) == 11 and lines(model)[place([(6, 5, 7), (6, 5, 10)])].section == "300x300 mm"
    with pytest.raises(InputError, match=r"stories\[1\].*no structure"):
        sheet.plan(stories=[{"height": "3 m", "window": [50, 50, 60, 60]}])


def test_solids_in_a_block_are_a_loss_on_the_layer_that_it_is_inserted_on(tmp_path):
    sheet = Sheet(tmp_path)
    sheet.columns()
    solid(sheet.document.blocks.new("C"))
    for y in (0, 5):
        sheet.space.add_blockref("C", (3, y), dxfattribs={"layer": "Columns"})
    assert "2 3DSOLID on Columns" in sheet.plan().incomplete[0]


def test_a_wall_drawn_only_as_a_hatch_is_reported(tmp_path):
    sheet = Sheet(tmp_path)
    sheet.columns()
    sheet.space.add_hatch(dxfattribs={"layer": "Walls"}).paths.add_polyline_path([(1, 2), (5, 2), (5, 2.2), (1, 2.2)])
    assert found(sheet.plan().findings, "entities_not_read")[0].objects == ("Walls",)


def test_a_plan_says_what_it_needs(tmp_path):
    sheet = Sheet(tmp_path)
    sheet.columns(CORNERS[:3], layer="17")
    with pytest.raises(InputError, match="feabridge init"):
        sheet.read()
    with pytest.raises(InputError, match=r"none of its layers.*17"):
        sheet.plan()
    with pytest.raises(InputError, match="no such layer"):
        sheet.plan(layers={"71": "column"})
    assert len(sheet.plan(layers={"1?": "column", "*": "ignore"}).members) == 3


def test_the_proposal_is_valid_whatever_the_layers_are_called(tmp_path):
    sheet = Sheet(tmp_path, units=1)
    sheet.columns([(1000 * x, 1000 * y) for x, y in CORNERS], half=200, layer="Poteaux béton [1] #2")
    settings = tomllib.loads(settings_text(sheet.save()))
    assert settings["import"]["length_unit"] == "mm"
    assert place([(6, 5, 0), (6, 5, 3.2)]) in lines(bridge.read(sheet.path, settings))


def test_the_example_plan_is_the_building_that_was_drawn(fixtures):
    model = bridge.read(fixtures / "plan.dxf", fixtures / "plan.toml")
    assert [story.elevation / FOOT for story in model.stories] == pytest.approx([14, 27, 40])
    assert [len(lines(model, role)) for role in ("column", "beam", "brace")] == [36, 87, 12]
    assert [grid.name for grid in model.grids] == list("ABCD123")
    members = lines(model)

    def beam(*ends):
        member = members[place([(x * INCH, y * INCH, 14 * FOOT) for x, y in ends])]
        return member.section, bool(member.release_i and member.release_j)

    assert beam((0, 0), (360, 0)) == ("W21x62", False)
    assert beam((0, 100), (360, 100)) == ("W18x40", True)
    assert beam((360, 0), (360, 300)) == ("W24x68", True)
    assert all(abs(member_axes(model, column)[1, 0]) > 0.999 for column in lines(model, "column").values())
    deck = model.areas["F1@Story1"]
    assert deck.one_way and math.isclose(abs(area_axes(model, deck)[0, 1]), 1)
    assert net_area(model, deck) == pytest.approx((1080 * 600 - 120 * 100) * INCH**2)
    assert not model.incomplete and all(finding.kind in ("assumed", "repaired") for finding in model.findings)


@pytest.mark.parametrize("layers", [("7", "11", "20"), ("0", "0", "0")])
def test_layers_with_no_meaning_are_told_by_their_shapes(tmp_path, layers):
    sheet, (columns, beams, slab) = Sheet(tmp_path), layers
    sheet.columns(layer=columns)
    for start, end in zip(CORNERS, CORNERS[1:] + CORNERS[:1], strict=True):
        sheet.line(beams, start, end)
    sheet.ring(slab, CORNERS)
    sheet.box("1", -20, -20, 40, 30)
    sheet.line("2", (-3, 0), (9, 0))
    sheet.text("ESCALA 1:50", (30, -18))
    text = settings_text(sheet.save())
    model = bridge.read(sheet.path, tomllib.loads(text))
    assert (len(lines(model, "column")), len(lines(model, "beam")), len(model.areas)) == (4, 4, 1)
    assert 'slab = "200 mm"' in text and "# scale = 50" in text


def test_numbered_layers_share_a_line_and_give_no_thickness(tmp_path):
    sheet = Sheet(tmp_path)
    sheet.columns(CORNERS[:2])
    sheet.line("Beams", *CORNERS[:2])
    for number in range(3):
        sheet.box(f"slab1{number}B", 2 * number, 0, 2 * number + 2, 1)
    text = settings_text(sheet.save())
    model = bridge.read(sheet.path, tomllib.loads(text))
    assert '"slab??B" = "slab"' in text and list(model.area_sections) == ["Slab 200 mm"]
    assert "few_columns" in codes(model)
