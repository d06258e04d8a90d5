import math
import random

import ezdxf
import numpy as np
import pytest

import bridge
from bridge.model import BridgeError, InputError, LoadCase, StoryLoad
from bridge.model.geometry import area_axes, member_axes
from tests.dxf.sheets import CORNERS, Sheet, codes, lines, net_area, outlines, place, solid
from tests.topology.drafting import bar, blank, fix, found, plate, rectangle


@pytest.fixture(scope="module")
def building(fixtures):
    return bridge.read(fixtures / "plan.dxf", fixtures / "plan.toml")


@pytest.fixture(scope="module")
def written(building, tmp_path_factory):
    path = tmp_path_factory.mktemp("dxf") / "building.dxf"
    bridge.write(building, path)
    return path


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
    for frame_layer, count in (("0", 8), ("frame", 8)):
        sheet = Sheet(tmp_path)
        sheet.frame(frame_layer)
        sheet.space.add_3dface([(x, y, 3) for x, y in CORNERS])
        if frame_layer != "0":
            sheet.line("0", (0, 0, 3), (6, 5, 3))
        model = sheet.read(slab="200 mm")
        assert (len(model.members), len(model.areas)) == (count, 1)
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


@pytest.mark.parametrize(("angle", "span"), [(None, (3, 0, 1)), (0, (3, 0, 1)), (90, (0, 1, 0)), (45, (3, 3, 1))])
def test_a_sloping_deck_spans_across_its_purlins_or_over_the_given_direction(tmp_path, angle, span):
    sheet = Sheet(tmp_path)
    roof = [(x, y, 3 + x / 3) for x, y in CORNERS]
    for x, y, z in roof:
        sheet.line("30x50", (x, y, 0), (x, y, z))
    for y in (0, 5):
        sheet.line("30x50", (0, y, 3), (6, y, 5))
    for x in (0, 2, 4, 6):
        sheet.line("30x50", (x, 0, 3 + x / 3), (x, 5, 3 + x / 3))
    sheet.space.add_3dface(roof, {"layer": "Deck100"})
    model = sheet.read(layers={"Deck100": {"role": "deck", "angle": angle}})
    (deck,) = model.areas.values()
    assert deck.one_way and np.cross(area_axes(model, deck)[0], span) == pytest.approx(0, abs=1e-9)


def test_a_text_does_not_hide_the_solids_on_its_layer(tmp_path):
    sheet = Sheet(tmp_path)
    sheet.frame("30x50")
    for layer in ("Walls", "Furniture"):
        solid(sheet.space, layer)
        sheet.text("W1", (0, 0), layer=layer)
    model = sheet.read()
    assert "3DSOLID on Walls" in model.incomplete[0]
    assert found(model.findings, "layers_not_read")[0].objects == ("Furniture",)


def test_floors_are_filled_on_request(tmp_path):
    sheet = Sheet(tmp_path)
    sheet.frame("30x50")
    assert list(outlines(sheet.read(fill_floors=True, slab="150 mm"))) == [place([(x, y, 3) for x, y in CORNERS])]


def test_our_file_passes_the_audit_and_reads_back_the_same(building, written):
    document = ezdxf.readfile(written)
    auditor = document.audit()
    assert not auditor.has_errors and not auditor.has_fixes
    assert len(document.modelspace().query('LINE[layer=="COLUMN W14x90"]')) == 24
    again = bridge.read(written)

    def facts(model):
        return (
            {k: (m.name, m.role, m.section, m.material, m.angle, m.release_i) for k, m in lines(model).items()},
            {
                k: (a.section, a.one_way, place(a.openings[0]), place(area_axes(model, a)))
                for k, a in outlines(model).items()
            },
            {place([model.nodes[name].xyz]): support.fixed for name, support in model.supports.items()},
            [model.stories, model.sections, model.materials, [grid.name for grid in model.grids]],
        )

    assert facts(again) == facts(building)


def test_names_stay_text_and_the_file_is_the_same_each_time(building, tmp_path):
    model = building.copy()
    model.frames = {}
    odd = 'a"<b>\n0\nEOF^J\\U+00e9 柱'
    member = model.members[odd] = model.members.pop("C1@Story1")
    member.name = member.section = model.grids[0].name = odd
    model.sections[odd] = model.copy().sections["W14x90"]
    model.sections[odd].name = odd
    model.load_cases["Wind"] = LoadCase("Wind", "wind", [StoryLoad("Story1", fx=1.0)])
    first, second = tmp_path / "a.dxf", tmp_path / "b.dxf"
    assert "loads_not_written" in {finding.code for finding in bridge.write(model, first)}
    bridge.write(model, second)
    assert first.read_bytes() == second.read_bytes() and not ezdxf.readfile(first).audit().has_errors
    assert bridge.read(first).members[odd].section == odd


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


def test_our_file_keeps_twin_members_ground_slabs_and_rigid_braces(tmp_path):
    model = blank("steel")
    for name in ("C1", "C2"):
        bar(model, name, (0, 0, 0), (0, 0, 3), shared=True)
    bar(model, "D1", (6, 0, 0), (0, 0, 3), shared=True)
    plate(model, "Mat", [(x, y, 0) for x, y in CORNERS], shared=True)
    fix(model, (0, 0, 0), (6, 0, 0))
    bridge.write(model, tmp_path / "twins.dxf")
    again = bridge.read(tmp_path / "twins.dxf")
    assert [*again.members, *again.areas] == ["C1", "C2", "D1", "Mat"] and not again.members["D1"].release_i


def test_our_file_keeps_a_slab_that_fills_the_opening_of_another(tmp_path):
    model = blank()
    bar(model, "C", (0, 0, 0), (0, 0, 3), shared=True)
    fix(model, (0, 0, 0))
    plate(model, "Floor", rectangle(0, 0, 6, 5, 3), shared=True, openings=[rectangle(1, 1, 3, 3, 3)])
    plate(model, "Infill", rectangle(1, 1, 3, 3, 3), 0.1)
    bridge.write(model, tmp_path / "infill.dxf")
    again = bridge.read(tmp_path / "infill.dxf")
    assert [net_area(again, again.areas[name]) for name in ("Floor", "Infill")] == pytest.approx([30 - 4, 4])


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
