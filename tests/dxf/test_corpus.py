"""Real drawings. Counts and sizes are those measured on the files, or those of the ETABS model beside one."""

import tomllib

import pytest
import shapely

import bridge
from bridge.model import InputError
from bridge.model.geometry import area_axes, member_length
from bridge.topology import audit
from importers.dxf.drawing import load
from importers.dxf.proposal import settings_text
from tests.dxf.sheets import lines, net_area, outlines, stand
from tests.findings import codes

SETTINGS = {
    "wire_stair_tower": """
        [import]
        material = "S275"
        supports = "pinned"
        beam = "IPE200"
        column = "HEB200"
        brace = "SHS80x5"
        [import.layers]
        "xc_stringer_beams" = { role = "member", section = "UPN200" }
        "xc_supports*" = "support"
    """,
    "plan_rc_first_floor": """
        [import]
        length_unit = "m"
        material = "C30/37"
        [import.layers]
        "Beam*" = "beam"
        "Columns" = "column"
        "Slab*" = "slab"
        "Opening" = "opening"
        "S-BEAM-NAME" = "label"
        "*" = "ignore"
        [[import.stories]]
        height = "3.8 m"
    """,
    "plan_centreline_columns": """
        [import]
        length_unit = "m"
        beam = "200x500 mm"
        slab = "150 mm"
        fill_floors = true
        [[import.stories]]
        height = "3 m"
        count = 3
    """,
    "plan_core_walls_points": """
        [import]
        length_unit = "in"
        material = "5000 psi"
        beam = "12x24 in"
        slab = "9 in"
        wall = "16 in"
        [import.layers]
        "REC COLS" = { role = "column", section = "24x24 in" }
        "CIR COLS" = { role = "column", section = "DIA 24 in" }
        [[import.stories]]
        height = "12 ft"
        count = 3
    """,
}


def read(corpus, name, **options):
    return bridge.read(
        corpus / "dxf" / f"{name}.dxf", {"import": options} if options else tomllib.loads(SETTINGS.get(name, ""))
    )


def test_etabs_export_is_its_twin(corpus):
    model, twin = read(corpus, "etabs_export_8storey"), bridge.read(corpus / "dxf" / "etabs_export_8storey.e2k")
    ours, theirs = lines(model), lines(twin)
    assert len(ours) == 768 and ours.keys() == theirs.keys()
    assert len(model.areas) == 200 and outlines(model).keys() == outlines(twin).keys()
    for line, member in ours.items():
        own, other = model.sections[member.section], twin.sections[theirs[line].section]
        assert (own.depth, own.width) == pytest.approx((other.depth, other.width), rel=1e-4)


@pytest.mark.parametrize(
    ("name", "columns", "periods"),
    [
        ("wire_rc_8storey", 112, (0.2, 1.0)),
        ("wire_stair_tower", None, (0.2, 1.5)),
        ("plan_rc_first_floor", 38 - 3, (0.05, 0.3)),
        ("plan_centreline_columns", 3 * 17, (0.2, 0.8)),
        ("plan_core_walls_points", 3 * 15, (0.05, 0.4)),
    ],
)
def test_they_stand_and_carry_their_own_weight(corpus, name, columns, periods):
    model = read(corpus, name)
    assert not model.incomplete and not {"no_path_to_support", "duplicate_members"} & {f.code for f in audit(model)}
    assert columns in (None, len(lines(model, "column")))
    weights = {key: material.unit_weight for key, material in model.materials.items()}
    weight = sum(
        model.sections[m.section].area * member_length(model, m) * weights[m.material] for m in model.members.values()
    )
    for area in model.areas.values():
        plate = model.area_sections[area.section]
        weight += net_area(model, area) * plate.thickness * weights[plate.material]
    reaction, sag, period = stand(model)
    assert reaction == pytest.approx(weight, rel=1e-3)
    assert sag < 0.03 and periods[0] < period < periods[1]


def test_gaps_close_and_short_members_stay(corpus):
    model = read(corpus, "wire_gap_7mm", beam="SHS50x4", column="SHS50x4", brace="SHS50x4")
    assert len(model.members) == 38 and not audit(model)
    assert min(member_length(model, member) for member in model.members.values()) == pytest.approx(0.1, abs=0.007)


def test_one_structure_in_three_files(corpus):
    files = ["wire_r12_beams.dxf", "face_r12_slabs.dxf"]
    model = read(corpus, "wire_r12_columns", add_files=files, column="40x40", beam="40x60", slab="200 mm")
    assert len(model.supports) == 30 and "floating_parts" not in codes(model)
    faces = [s.points for s in load(corpus / "dxf" / files[1], []).strokes if s.kind == "face"]
    # The panels stop 0.1 m short of each column line.
    floor = shapely.union_all([shapely.Polygon(face).buffer(0.11, join_style="mitre") for face in faces])
    floor = floor.buffer(-0.11, join_style="mitre")
    assert sum(net_area(model, area) for area in model.areas.values()) == pytest.approx(floor.area, rel=0.03)
    assert {finding.code for finding in audit(model)} == {"duplicate_areas"}  # two slabs are drawn over one strip


@pytest.mark.parametrize(
    ("name", "unit", "columns"),
    [
        ("plan_rc_first_floor", "m", 38 - 3),
        ("plan_centreline_columns", "m", 17),
        ("plan_core_walls_points", "in", 15),
        ("plan_column_blocks", "m", 33),
    ],
)
def test_what_init_proposes_for_a_plan_gives_a_whole_model(corpus, name, unit, columns):
    path = corpus / "dxf" / f"{name}.dxf"
    settings = tomllib.loads(settings_text(path))
    model = bridge.read(path, settings)
    assert settings["import"]["length_unit"] == unit and len(lines(model, "column")) == columns
    assert not model.incomplete and all(section.area for section in model.sections.values())
    if name == "plan_rc_first_floor":  # each bubble holds an L as well as its name
        assert {*"ABCDEFGHIJKL", "01", "02", "03", "10"} <= {grid.name for grid in model.grids}


def test_the_rest_give_a_model_or_say_what_is_missing(corpus):
    for name in ("face_r12_slabs", "wire_r12_beams", "plan_steel_centrelines"):
        with pytest.raises(InputError, match=r"import\.stories"):
            read(corpus, name)
    jetty = read(corpus, "face_jetty_french")
    assert jetty.base.elevation == pytest.approx(441, abs=0.5) and {"sizes_missing", "thickness_guessed"} <= codes(
        jetty
    )


def test_the_jettys_sloping_decks_keep_their_span_while_they_are_connected(corpus):
    model = read(corpus, "face_jetty_french", layers={"deck*": {"role": "deck", "angle": 90}})
    decks = [area for area in model.areas.values() if area.layer.startswith("deck")]
    assert decks and all(deck.one_way and abs(area_axes(model, deck)[0, 0]) < 1e-9 for deck in decks)
