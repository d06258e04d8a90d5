"""Small drawings made for one test, and what the tests measure on their models."""

import ezdxf
import numpy as np
from ezdxf.acis import api as acis
from ezdxf.render import forms

import bridge
from bridge.model import LoadCase, SelfWeight
from bridge.model.geometry import area_points, member_ends, polygon_normal

CORNERS = [(0, 0), (6, 0), (6, 5), (0, 5)]


class Sheet:
    def __init__(self, folder, name="sheet.dxf", units=6):
        self.path = folder / name
        self.document = ezdxf.new(units=units)
        self.space = self.document.modelspace()

    def line(self, layer, start, end):
        return self.space.add_line(start, end, dxfattribs={"layer": layer})

    def ring(self, layer, points):
        return self.space.add_lwpolyline(points, close=True, dxfattribs={"layer": layer})

    def box(self, layer, x0, y0, x1, y1):
        return self.ring(layer, [(x0, y0), (x1, y0), (x1, y1), (x0, y1)])

    def text(self, words, place, angle=0, layer="Notes"):
        self.space.add_text(words, height=0.15, rotation=angle, dxfattribs={"layer": layer, "insert": place})

    def columns(self, places=CORNERS, half=0.2, layer="Columns"):
        for x, y in places:
            self.box(layer, x - half, y - half, x + half, y + half)

    def frame(self, layer="0"):
        for start, end in zip(CORNERS, CORNERS[1:] + CORNERS[:1], strict=True):
            self.line(layer, (*start, 0), (*start, 3))
            self.line(layer, (*start, 3), (*end, 3))

    def save(self):
        self.document.saveas(self.path)
        return self.path

    def read(self, **options):
        return bridge.read(self.save(), {"import": options})

    def plan(self, **options):
        return self.read(**{"stories": [{"height": "3 m"}], "length_unit": "m"} | options)


def solid(layout, layer="0"):
    acis.export_dxf(layout.add_3dsolid({"layer": layer}), [acis.body_from_mesh(forms.cube())])


def place(points):
    return frozenset(map(tuple, (np.round(points, 4) + 0.0).tolist()))


def lines(model, role=None):
    return {place(member_ends(model, m)): m for m in model.members.values() if role in (None, m.role)}


def outlines(model):
    return {place(area_points(model, area)): area for area in model.areas.values()}


def net_area(model, area):
    rings = [np.linalg.norm(polygon_normal(ring)) for ring in (area_points(model, area), *area.openings)]
    return float(rings[0] - sum(rings[1:]))


def stand(model, mesh_size=3.0):
    """The total reaction and the largest sag under self-weight, and the first period."""
    model.load_cases["Self"] = LoadCase("Self", "dead", [SelfWeight()])
    model.assumptions.modes, model.assumptions.mesh_size = 3, mesh_size
    results = bridge.analyze(model, tables=["base_reactions", "displacements", "modes"], cases=["Self"])
    return results["base_reactions"].fz.sum(), -results["displacements"].uz.min(), results["modes"].period.max()
