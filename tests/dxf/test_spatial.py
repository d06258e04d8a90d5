import math

import ezdxf
import numpy as np
import pytest

import bridge
from bridge.model import LoadCase, StoryLoad
from bridge.model.geometry import area_axes, member_axes
from importers.dxf.proposal import settings_text
from tests.dxf.sheets import CORNERS, Sheet, lines, net_area, outlines, place, solid
from tests.findings import codes
from tests.topology.drafting import found


def test_blocks_arrays_and_outlines_in_their_own_coordinate_systems(tmp_path):
    sheet = Sheet(tmp_path)
    sheet.document.blocks.new("post").add_line((0, 0, 0), (0, 0, 1.5))
    sheet.document.blocks.new("tall").add_blockref("post", (0, 0, 0), dxfattribs={"zscale": 2})
    sheet.space.add_blockref("tall", (0, 0, 0), dxfattribs={"layer": "C_0.40_0.40"}).grid((2, 2), (5, 6))
    sheet.space.add_polyline3d([(x, y, 3) for x, y in CORNERS], close=True, dxfattribs={"layer": "Slab200"})
    sheet.space.add_polyline3d([(x, y, 3) for x, y in CORNERS[:3]], dxfattribs={"layer": "IPE300"})
    sheet.box("Openings", 1, 1, 2, 3).dxf.elevation = 3
    wall = sheet.box("M_0.25", 0, 0, 5, 3)
    wall.dxf.extrusion, wall.dxf.elevation = (1, 0, 0), 6
    model = sheet.read()
    assert set(lines(model, "column")) == {place([(x, y, 0), (x, y, 3)]) for x, y in CORNERS}
    assert {member.section for member in model.members.values()} == {"400x400 mm", "IPE300"}
    assert outlines(model)[place([(6, 0, 0), (6, 5, 0), (6, 5, 3), (6, 0, 3)])].section == "Wall 250 mm"
    assert net_area(model, outlines(model)[place([(x, y, 3) for x, y in CORNERS])]) == pytest.approx(28)


def test_edges_of_faces_are_not_beams_unless_their_layer_is_a_frame(tmp_path):
    for frame_layer in ("0", "frame"):
        sheet = Sheet(tmp_path)
        sheet.frame(frame_layer)
        sheet.space.add_3dface([(x, y, 3) for x, y in CORNERS])
        if frame_layer != "0":
            sheet.line("0", (0, 0, 3), (6, 5, 3))
        model = sheet.read(slab="200 mm")
        assert (len(model.members), len(model.areas)) == (8, 1)
        assert ("face_edges" in codes(model)) == (frame_layer != "0")


def test_sizes_come_from_the_settings_and_a_solid_is_a_loss(tmp_path):
    sheet = Sheet(tmp_path)
    sheet.frame()
    assert {section.shape for section in sheet.read().sections.values()} == {"unknown"}
    own = {"import": {"beam": "B1", "column": "W12X65"}, "sections": {"B1": {"shape": "circle", "depth": "0.4 m"}}}
    model = bridge.read(sheet.path, own)
    assert model.sections["B1"].area == pytest.approx(math.pi * 0.04)
    assert {(m.role, model.materials[m.material].kind) for m in model.members.values()} == {
        ("beam", "concrete"),
        ("column", "steel"),
    }
    solid(sheet.space)
    assert "3DSOLID" in sheet.read().incomplete[0]


@pytest.mark.parametrize("outline", [False, True])
def test_an_opening_that_cuts_nothing_is_reported(tmp_path, outline):
    sheet = Sheet(tmp_path)
    sheet.frame("30x50")
    sheet.box("Slab200", 0, 0, 6, 5).dxf.elevation = 3
    if outline:
        sheet.box("Shaft", 1, 1, 2, 2).dxf.elevation = 3.1
    else:
        sheet.line("Shaft", (1, 1, 3), (2, 1, 3))
    assert found(sheet.read().findings, "entities_not_read")[0].objects == ("Shaft",)


@pytest.mark.parametrize(("angle", "span"), [(None, (1, 0)), (0, (1, 0)), (90, (0, 1)), (45, (1, 1))])
@pytest.mark.parametrize("slope", [1 / 3, 0.01])
def test_a_sloping_deck_spans_across_its_purlins_or_over_the_given_direction(tmp_path, angle, span, slope):
    sheet = Sheet(tmp_path)
    roof = [(x, y, 3 + slope * x) for x, y in CORNERS]
    for x, y, z in roof:
        sheet.line("30x50", (x, y, 0), (x, y, z))
    for y in (0, 5):
        sheet.line("30x50", (0, y, 3), (6, y, 3 + slope * 6))
    for x in (0, 2, 4, 6):
        sheet.line("30x50", (x, 0, 3 + slope * x), (x, 5, 3 + slope * x))
    sheet.space.add_3dface(roof, {"layer": "Deck100"})
    model = sheet.read(layers={"Deck100": {"role": "deck", "angle": angle}})
    (deck,) = model.areas.values()
    assert deck.one_way and np.cross(area_axes(model, deck)[0], (*span, slope * span[0])) == pytest.approx(0, abs=1e-9)


def test_a_text_does_not_hide_the_solids_on_its_layer(tmp_path):
    sheet = Sheet(tmp_path)
    sheet.frame("30x50")
    for layer in ("Walls", "Furniture"):
        solid(sheet.space, layer)
        sheet.text("W1", (0, 0), layer=layer)
    model = sheet.read()
    assert "3DSOLID on Walls" in model.incomplete[0]
    assert found(model.findings, "layers_not_read")[0].objects == ("Furniture",)
    assert '"Walls" = "wall"' in settings_text(sheet.path)


def test_floors_are_filled_on_request(tmp_path):
    sheet = Sheet(tmp_path)
    sheet.frame("30x50")
    assert list(outlines(sheet.read(fill_floors=True, slab="150 mm"))) == [place([(x, y, 3) for x, y in CORNERS])]


def shaken(source, target, reach, seed):
    """A copy in which each end and corner has moved on its own, by up to `reach` along each axis."""
    document, generator = ezdxf.readfile(source), np.random.default_rng(seed)
    for entity in document.modelspace().query('LINE 3DFACE POLYLINE[layer!="GRID"]'):
        keys = {"LINE": ("start", "end"), "3DFACE": ("vtx0", "vtx1", "vtx2", "vtx3")}.get(entity.dxftype())
        for own, key in (
            [(entity, key) for key in keys] if keys else [(vertex, "location") for vertex in entity.vertices]
        ):
            own.dxf.set(key, own.dxf.get(key) + generator.uniform(-reach, reach, 3).tolist())
    document.saveas(target)
    return target


def drifts(model):
    for axis in ("fx", "fy"):
        model.load_cases[axis] = LoadCase(axis, "wind", [StoryLoad(s.name, **{axis: 1e5}) for s in model.stories])
    table = bridge.analyze(model, tables=["story_drifts"])["story_drifts"]
    return table[table.case.str[1].str.upper() == table.direction].ratio.tolist()


def test_a_building_shaken_by_25_mm_heals_to_the_same_drifts(written, tmp_path):
    exact = bridge.read(written)
    expected = drifts(exact)
    for seed in range(2):
        model = bridge.read(shaken(written, tmp_path / "shaken.dxf", 25 / 25.4, seed))
        assert (len(model.members), len(model.supports), len(model.diaphragms)) == (135, 12, 3)
        assert all(abs(member_axes(model, column)[1, 0]) > 0.999 for column in lines(model, "column").values())
        assert max(f.distance or 0 for f in model.findings) > 0.025
        assert drifts(model) == pytest.approx(expected, rel=0.02)


def test_beams_that_end_at_walls_heal_to_their_corners(tmp_path):
    sheet = Sheet(tmp_path)
    for z in (3, 6, 9):
        for y in (0, 5):
            sheet.space.add_3dface([(0, y, z - 3), (3, y, z - 3), (3, y, z), (0, y, z)], {"layer": "Wall200"})
            sheet.line("40x40", (8, y, z - 3), (8, y, z))
            sheet.line("30x60", (3, y, z), (8, y, z))
        for x in (0, 3, 8):
            sheet.line("30x60", (x, 0, z), (x, 5, z))
    for seed in range(4):
        assert len(bridge.read(shaken(sheet.save(), tmp_path / "shaken.dxf", 0.025, seed)).nodes) == 4 * 6


def test_an_outline_is_a_slab_unless_faces_fill_it_and_loose_lines_are_a_loss(tmp_path):
    sheet = Sheet(tmp_path)
    sheet.frame("30x50")
    for corners in ([(0, 0), (3, 0), (3, 5)], [(0, 0), (3, 5), (0, 5)]):
        sheet.space.add_3dface([(x, y, 3) for x, y in corners], {"layer": "Slab200"})
    for x in (0, 3):
        sheet.box("Slab200", x, 0, x + 3, 5).dxf.elevation = 3
    model = sheet.read()
    assert sum(net_area(model, area) for area in model.areas.values()) == pytest.approx(30) and not model.incomplete
    sheet.line("Walls", (0, 0, 0), (6, 0, 0))
    assert "Walls" in sheet.read().incomplete[0]
