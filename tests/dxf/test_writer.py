import ezdxf
import pytest

import bridge
from bridge.model import LoadCase, StoryLoad
from bridge.model.geometry import area_axes
from tests.dxf.sheets import CORNERS, lines, net_area, outlines, place
from tests.topology.drafting import bar, blank, fix, plate, rectangle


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
