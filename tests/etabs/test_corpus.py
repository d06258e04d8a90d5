"""Real models against what ETABS itself says of their geometry, end offsets and masses."""

import csv
import json
import math
import re

import msgspec
import numpy as np
import pytest
from pytest import approx

from bridge.conventions.csi.ends import automatic_faces
from bridge.loads.masses import story_masses
from bridge.loads.totals import total_forces
from bridge.model.units import INCH, POUND, G
from tests.etabs.decks import cached, corpus_models, exported
from tests.findings import codes

WORKBOOKS = ("v22_steel_3story_all_tables", "v17_rc_5story_tables")


def test_every_model_is_read_with_nothing_unknown(corpus):
    paths = [*corpus_models(corpus), *(corpus / "etabs/pairs" / pair / "model_and_results.xlsx" for pair in WORKBOOKS)]
    assert len(paths) > 30
    for path in paths:
        model = cached(path)
        assert not codes(model) & {"unread_key", "unread_record", "unread_object"}, path
        assert all(section.shape != "unknown" for section in model.sections.values()), path


def test_all_frames_of_a_real_building_are_where_etabs_has_them(corpus):
    folder = corpus / "etabs/pairs/v20_us_gravity_geometry"
    model = cached(folder / "model.$et")
    with (folder / "api_frame_geometry.csv").open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    theirs = np.array([[float(row[f"Point{end}{axis}"]) * INCH for end in "12" for axis in "XYZ"] for row in rows])
    members = list(model.members.values())
    ours = np.array([(*model.nodes[member.i].xyz, *model.nodes[member.j].xyz) for member in members])
    nearest = [int(np.abs(ours - ends).max(axis=1).argmin()) for ends in theirs]
    assert len(set(nearest)) == len(members) == 1594
    assert np.abs(ours[nearest] - theirs).max() < 1e-4
    for row, member in zip(rows, (members[index] for index in nearest), strict=True):
        assert (member.name.partition("@")[2], member.cardinal) == (row["StoryName"], int(row["CardinalPoint"]))
        assert math.degrees(member.angle) == approx(float(row["Angle"]), abs=1e-3)


@pytest.mark.parametrize("pair", WORKBOOKS)
def test_automatic_end_offsets_are_those_that_etabs_lists(corpus, pair):
    model = cached(corpus / "etabs/pairs" / pair / "model_and_results.xlsx")
    listed = {name: approx([member.face_i, member.face_j], abs=1e-3) for name, member in model.members.items()}
    assert automatic_faces(model) == listed


def test_a_workbooks_gravity_loads_are_those_that_its_columns_carry(corpus):
    path = corpus / "etabs/pairs/v17_rc_5story_tables/model_and_results.xlsx"
    forces = exported(path)["member_forces"]
    feet = forces[(forces["station"] == 0) & forces["member"].str.endswith("@Story1")]
    for case, (_, _, weight) in total_forces(cached(path), ["SobreImpuesta", "CargaViva"]).items():
        assert weight == approx(feet.loc[feet["case"] == case, "p"].sum(), rel=1e-6)


def constraint_masses(path, force, length):
    """Each rigid diaphragm's mass, inertia and centre from the .OUT file, which is in the model's units."""
    for block in path.read_text(encoding="latin-1").split("CONSTR =")[1:]:
        masses = re.search(r"INERTIA\s+U1.*\n(.*)", block)[1].split()
        centre = re.search(r"CENTER OF MASS\s+GLOBAL.*\s+X +(\S+).*\s+Y +(\S+).*\s+Z +(\S+)", block).groups()
        yield float(masses[0]) * force / length, float(masses[5]) * force * length, np.array(centre, float) * length


@pytest.mark.parametrize(
    ("pair", "force", "length"),
    [
        ("v22_rc_commercial_5lvl", 1e3, 1),
        ("v19_iran_nazari", 1, 1e-3),
        ("v19_iran_shayesteh", G, 1),
        ("v21_peru_8story", POUND, INCH),
    ],
)
def test_diaphragm_masses(corpus, pair, force, length):
    folder = corpus / "etabs/pairs" / pair
    ours = {round(part.z, 2): part for part in story_masses(cached(folder / "model.$et")) if part.diaphragm}
    theirs = list(constraint_masses(folder / "analysis.OUT", force, length))
    assert {round(centre[2], 2) for *_, centre in theirs} == set(ours)
    for mass, inertia, (x, y, z) in theirs:
        part = ours[round(z, 2)]
        assert part.mass == approx(mass, rel=1e-3)
        assert part.inertia == approx(inertia, abs=0.02 * max(own for _, own, _ in theirs))
        assert (part.x, part.y) == approx((x, y), abs=0.05)


def rounded(table):
    """Version 9 prints single-precision numbers in full."""
    return json.loads(msgspec.json.encode(table), parse_float=lambda word: round(float(word), 4))


def test_a_tower_reads_the_same_from_version_9_and_its_translation(corpus):
    old, new = (cached(corpus / f"etabs/models/{version}_taiwan_22lvl_rc.e2k") for version in ("v9", "v16"))
    for table in ("nodes", "supports", "sections"):
        assert rounded(getattr(old, table)) == rounded(getattr(new, table))
    areas, translated = rounded(old.areas), rounded(new.areas)
    for name, area in areas.items():  # a size worked out from two rounded points may round either way
        assert area.pop("mesh_size", 0) == approx(translated[name].pop("mesh_size", 0), abs=2e-4)
    assert areas == translated
    ours, theirs = ([({s.start, s.end}, rounded(s.springs)) for s in model.line_supports] for model in (old, new))
    assert len(ours) == len(theirs) and all(line in theirs for line in ours)
    shared = old.members.keys() & new.members.keys()  # the translation turns three beams round, and renames them
    assert len(shared) + 3 == len(old.members) == len(new.members)
    assert rounded([old.members[name] for name in shared]) == rounded([new.members[name] for name in shared])
    assert {name: c.terms for name, c in old.combinations.items()} == {n: c.terms for n, c in new.combinations.items()}
    assert (old.assumptions.p_delta, old.mass_source) == (new.assumptions.p_delta, new.mass_source)
