"""Our IFC is valid, shows the right solids, and reads back to the same model and results."""

import math
import re
import runpy

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.util.shape
import msgspec
import numpy as np
import pytest
from pytest import approx

import bridge
from bridge.model import LineLoad
from bridge.model.geometry import member_axes, member_ends, member_length
from tests.ifc.drafting import loose
from tests.ifc.written import AWKWARD, everything, faults, same_results


@pytest.fixture(scope="module", params=["m", "ft"])
def written(request, tmp_path_factory):
    model, path = everything(request.param), tmp_path_factory.mktemp("ifc") / "own.ifc"
    bridge.write(model, path)
    return model, path


def rounded(value):
    if isinstance(value, msgspec.Struct):
        return rounded(msgspec.structs.asdict(value))
    if isinstance(value, dict):
        return {key: rounded(own) for key, own in value.items()}
    if isinstance(value, list | tuple):
        return [rounded(own) for own in value]
    return float(f"{round(value, 12):.9g}") if isinstance(value, float) else value


def test_it_passes_the_schema_and_its_rules(written):
    model, path = written
    assert faults(path, rules=model.source.units == "US") == []  # the rules are slow, and US units add entities


def test_it_reads_back_as_the_same_model(written):
    model, path = written
    back = bridge.read(path)
    assert AWKWARD in back.members
    structure = ("nodes", "members", "areas", "supports", "line_supports", "stories", "diaphragms")
    for table in (*structure, "sections", "materials", "combinations"):
        assert rounded(getattr(back, table)) == rounded(getattr(model, table))
    same_results(model, back)


def test_the_standard_entities_alone_carry_the_frame_and_its_loads(tmp_path):
    model = everything()
    model.diaphragms, model.areas, model.line_supports = {}, {}, []
    for case in model.load_cases.values():
        case.loads = [load for load in case.loads if not hasattr(load, "area") and not hasattr(load, "story")]
    del model.nodes[model.load_cases["Wind"].loads.pop(1).node]
    for member in model.members.values():
        member.rigid_factor, member.modifiers = 0.0, type(member.modifiers)()
    del model.combinations["Worst"], model.members["Angle"]
    model.load_cases["Wind"].loads = [x for x in model.load_cases["Wind"].loads if getattr(x, "member", "") != "Angle"]
    path = tmp_path / "plain.ifc"
    bridge.write(model, path)
    path.write_text(path.read_text().replace("'Feabridge'", "'Other'"))
    same_results(model, bridge.read(path))


def test_a_moment_along_a_member_has_a_declared_unit(tmp_path):
    model = everything("ft")
    model.load_cases["Dead"].loads.append(LineLoad("Tube", "1", 750.0, 750.0, moment=True))
    bridge.write(model, tmp_path / "own.ifc")
    file = ifcopenshell.open(str(tmp_path / "own.ifc"))
    (moment,) = filter(None, (load.LinearMomentX for load in file.by_type("IfcStructuralLoadLinearForce")))
    (unit,) = (unit for unit in file.by_type("IfcDerivedUnit") if unit.UnitType == "LINEARMOMENTUNIT")
    sizes = (part.Unit.ConversionFactor.ValueComponent.wrappedValue**part.Exponent for part in unit.Elements)
    assert moment * math.prod(sizes) == approx(750.0)


def test_ifcopenshell_draws_solids_of_the_right_volume(written):
    model, path = written
    file = ifcopenshell.open(str(path))
    for element in (*file.by_type("IfcBeam"), *file.by_type("IfcColumn"), *file.by_type("IfcMember")):
        shape = ifcopenshell.geom.create_shape(ifcopenshell.geom.settings(), element)
        member = model.members[element.Name]
        expected = model.sections[member.section].area * member_length(model, member)
        assert ifcopenshell.util.shape.get_volume(shape.geometry) == approx(expected, rel=0.04)  # drawn without fillets


def test_the_solids_lie_and_face_as_the_members_do(written):
    model, path = written
    drawn = loose(path)
    for name, member in model.members.items():
        own = drawn.members[name]
        assert np.array(member_ends(drawn, own)) == approx(np.array(member_ends(model, member)), abs=1e-6)
        facing = member_axes(drawn, own)[1] @ member_axes(model, member)[1]
        assert (facing if name in ("Channel", "Tee", "Angle") else abs(facing)) == approx(1)


def test_what_other_programs_will_miss_is_reported(tmp_path):
    (finding,) = bridge.write(everything(), tmp_path / "own.ifc")
    assert re.search("rigid end zones.*diaphragms.*envelopes", finding.message)


def test_the_example_office_is_what_its_script_writes(fixtures, tmp_path):
    bridge.write(runpy.run_path(str(fixtures / "make.py"))["office"](), tmp_path / "office.ifc")
    assert bridge.read(tmp_path / "office.ifc").members == bridge.read(fixtures / "office.ifc").members
    bridge.write(runpy.run_path(str(fixtures / "make.py"))["office"](), tmp_path / "again.ifc")
    assert (tmp_path / "again.ifc").read_bytes() == (tmp_path / "office.ifc").read_bytes()
