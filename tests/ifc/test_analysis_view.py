"""Supports, releases and loads of analysis views that are drawn for the purpose."""

import pytest
from pytest import approx

from tests.findings import finding

CORNERS = [(0, 0, 0), (4, 0, 0), (4, 3, 0), (0, 3, 0)]


def item(draft, kind, name, drawn, **values):
    shape = draft.new("IfcProductDefinitionShape", None, None, [draft.shape("Reference", [drawn])])
    return draft.root(f"IfcStructural{kind}", name, ObjectPlacement=draft.placement, Representation=shape, **values)


def slab(draft):
    loop = draft.new("IfcPolyLoop", [draft.point(corner) for corner in CORNERS])
    face = draft.new("IfcFace", [draft.new("IfcFaceOuterBound", loop, True)])
    return item(draft, "SurfaceMember", "S", face, Thickness=0.2)


def connect(draft, member, connection, condition):
    ends = {"RelatingStructuralMember": member, "RelatedStructuralConnection": connection}
    draft.root("IfcRelConnectsStructuralMember", AppliedCondition=condition, **ends)


def test_every_leg_of_a_line_support_has_its_spring_in_series_with_the_release(draft):
    spring = draft.new("IfcModulusOfLinearSubgradeReactionMeasure", 2e6)
    condition = draft.new("IfcBoundaryEdgeCondition", TranslationalStiffnessByLengthZ=spring)
    support = item(draft, "CurveConnection", "Edge", draft.line(*CORNERS), AppliedCondition=condition)
    connect(draft, slab(draft), support, condition)
    assert [line.springs for line in draft.read().line_supports] == [{"uz": approx(1e6)}] * 3


def test_equal_point_loads_on_a_surface_are_not_a_pressure(draft):
    force = draft.new("IfcStructuralLoadSingleForce", ForceZ=-5e3)
    loads = draft.new("IfcStructuralLoadConfiguration", None, [force, force], [(1.0, 1.0), (3.0, 2.0)])
    action = draft.root("IfcStructuralSurfaceAction", AppliedLoad=loads, PredefinedType="DISCRETE")
    draft.root("IfcRelConnectsStructuralActivity", RelatingElement=slab(draft), RelatedStructuralActivity=action)
    (case,) = draft.read().load_cases.values()
    assert not case.loads
    assert "point loads" in case.incomplete[0]


@pytest.mark.parametrize("on", ["a line", "the whole of a varying member"])
def test_a_release_that_is_not_applied_makes_the_model_incomplete(draft, on):
    beam, free = item(draft, "CurveMember", "B", draft.line(*CORNERS[:2])), draft.new("IfcBoolean", False)
    if on == "a line":
        edge = item(draft, "CurveConnection", "Edge", draft.line(*CORNERS[:2]))
        connect(draft, slab(draft), edge, None)
        connect(draft, beam, edge, draft.new("IfcBoundaryEdgeCondition", TranslationalStiffnessByLengthX=free))
    else:
        whole = item(draft, "CurveMemberVarying", "Haunched", draft.line(*CORNERS[:2]))
        draft.root("IfcRelAggregates", RelatingObject=whole, RelatedObjects=[beam])
        joint = item(draft, "PointConnection", "J", draft.point(CORNERS[0]))
        connect(draft, whole, joint, draft.new("IfcBoundaryNodeCondition", RotationalStiffnessY=free))
    model = draft.read()
    assert finding(model, "span_releases").message in model.incomplete


def test_a_connection_that_lets_go_in_tension_makes_the_model_incomplete(draft):
    beam = item(draft, "CurveMember", "B", draft.line(*CORNERS[:2]))
    joint = item(draft, "PointConnection", "J", draft.point(CORNERS[0]))
    lifts = draft.new("IfcFailureConnectionCondition", TensionFailureZ=0.0)
    ends = {"RelatingStructuralMember": beam, "RelatedStructuralConnection": joint}
    draft.root("IfcRelConnectsStructuralMember", AdditionalConditions=lifts, **ends)
    model = draft.read()
    assert finding(model, "inelastic_connections").objects == ("B",)
    assert model.incomplete
