"""Area objects and their assignments."""

import math

import numpy as np

from bridge.analysis.mesh import mesh_model
from bridge.conventions.csi.meshes import SPARE, is_one_element, rigid_areas
from bridge.conventions.csi.sap_words import AREA_MODIFIERS
from bridge.loads.floors import hands_on
from bridge.model import Area, AreaModifiers
from bridge.model.geometry import area_points
from exporters.sap.floors import divided_by_neighbours
from exporters.sap.properties import Properties
from exporters.sap.text import Text


def write_areas(text: Text, properties: Properties) -> None:
    model = text.model
    rigid, meshed = rigid_areas(model), []
    for name, area in model.areas.items():
        own = {"Area": text.areas[name]}
        for start in range(0, len(area.nodes), 4):
            corners = {f"Joint{n}": text.joints[joint] for n, joint in enumerate(area.nodes[start : start + 4], 1)}
            text.add("CONNECTIVITY - AREA", own, {"NumJoints": None if start else len(area.nodes)}, corners)
        text.add("AREA SECTION ASSIGNMENTS", own, Section=properties.of_area(area), MatProp="Default")
        if area.modifiers != AreaModifiers():
            factors = {key: getattr(area.modifiers, field) for key, field in AREA_MODIFIERS.items()}
            text.add("AREA STIFFNESS MODIFIERS", own, factors)
        if area.angle:
            text.add("AREA LOCAL AXES ASSIGNMENTS 1 - TYPICAL", own, Angle=math.degrees(area.angle))
        if area.added_mass:
            text.add("AREA ADDED MASS ASSIGNMENTS", own, MassPerArea=text.out(area.added_mass, 1, -3))
        if area.subgrade:
            text.add(
                "AREA SPRING ASSIGNMENTS",
                own,
                {
                    "Type": "Simple",
                    "Stiffness": text.out(area.subgrade, 1, -3),
                    "SimpleType": "Tension and Compression",
                },
                {"Face": "Bottom", "Dir1Type": "Object Axes", "Dir": "3"},
            )
        if area.section and (area.meshed or len(area.nodes) > 4):
            is_whole = name in rigid and hands_on(model, area) and not area.subgrade
            _write_mesh(text, area, is_whole, name in rigid)
            meshed += [] if is_whole else [name]
    if meshed and any(area.section and is_one_element(area) for area in model.areas.values()):
        divided = divided_by_neighbours(model, mesh_model(model)[1]).difference(meshed)
        for name in filter(divided.__contains__, model.areas):
            text.add("AREA EDGE CONSTRAINT ASSIGNMENTS", Area=text.areas[name], Constrained=True)
    message = (
        "SAP2000 makes its own mesh of these areas, joined by edge constraints, so its results will differ a little"
    )
    text.note("approximated", "mesh_differs", message, meshed)


def _write_mesh(text: Text, area: Area, is_whole: bool, in_diaphragm: bool) -> None:
    """Mesh joints take the corners' diaphragm and restraints where told to. A whole area is one element."""
    model, own = text.model, {"Area": text.areas[area.name]}
    size = area.mesh_size or model.assumptions.mesh_size or 0.0
    if is_whole:
        size = SPARE * float(np.linalg.norm(np.ptp(area_points(model, area), axis=0)))
    else:
        text.add("AREA EDGE CONSTRAINT ASSIGNMENTS", own, Constrained=True)
    text.add(
        "AREA AUTO MESH ASSIGNMENTS",
        own,
        {"MeshType": "Maximum Size", "MeshGroup": "ALL", "Max1": text.length(size), "Max2": text.length(size)},
        {
            "LocalEdge": False,
            "LocalFace": False,
            "SuppEdge": area.role == "wall" or in_diaphragm,
            "SuppFace": in_diaphragm,
        },
        SubMesh=False,
    )
