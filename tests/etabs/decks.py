"""Small models for the tests: an e2k text to add lines to, and a model that no ETABS user would have built."""

import math
from functools import cache

import bridge
from bridge import sections
from bridge.model import (
    DOFS,
    Area,
    AreaLoad,
    AreaSection,
    Combination,
    Diaphragm,
    Excitation,
    LineLoad,
    LineSupport,
    LoadCase,
    Material,
    Member,
    Model,
    Node,
    NodeLoad,
    PointLoad,
    Section,
    SelfWeight,
    Spectrum,
    SpectrumCase,
    Story,
    StoryLoad,
    Support,
)

# Two stories of 3 m on a 6 by 4 m bay. Columns are 0.5 along X by 0.3; beams are 0.6 deep.
BAY = (
    """$ CONTROLS
PROGRAM "ETABS" VERSION "21.0.0"
UNITS "KN" "M" "C"
STORY "L2" HEIGHT 3
STORY "L1" HEIGHT 3
STORY "Base" ELEV 10
DIAPHRAGM "D1" TYPE RIGID
MATERIAL "C" TYPE "Concrete" WEIGHTPERVOLUME 25
MATERIAL "C" SYMTYPE "Isotropic" E 3E+07 U 0.2
MATERIAL "S" TYPE "Steel" WEIGHTPERVOLUME 77 SYMTYPE "Isotropic" E 2E+08 U 0.3 FY 355000
FRAMESECTION "Col" MATERIAL "C" SHAPE "Concrete Rectangular" D 0.5 B 0.3
FRAMESECTION "Bm" MATERIAL "C" SHAPE "Concrete Rectangular" D 0.6 B 0.3
SHELLPROP "Slab" PROPTYPE "Slab" MATERIAL "C" MODELINGTYPE "Membrane" SLABTYPE "Slab" SLABTHICKNESS 0.2
POINT "1" 0 0
POINT "2" 6 0
POINT "3" 6 4
POINT "4" 0 4
AREA "F1" FLOOR 4 "1" "2" "3" "4" 0 0 0 0
LOADPATTERN "Dead" TYPE "Dead" SELFWEIGHT 0
LOADCASE "Dead" TYPE "Linear Static" INITCOND "PRESET"
LOADCASE "Dead" LOADPAT "Dead" SF 1
"""
    + "".join(
        f'LINE "C{n}" COLUMN "{n}" "{n}" 1\nLINE "B{n}" BEAM "{n}" "{n % 4 + 1}" 0\n'
        f'POINTASSIGN "{n}" "Base" RESTRAINT "UX UY UZ RX RY RZ"\n'
        for n in range(1, 5)
    )
    + "".join(
        f'LINEASSIGN "C{n}" "{story}" SECTION "Col"\nLINEASSIGN "B{n}" "{story}" SECTION "Bm"\n'
        for story in ("L1", "L2")
        for n in range(1, 5)
    )
    + "".join(f'AREAASSIGN "F1" "{story}" SECTION "Slab" DIAPH "D1"\n' for story in ("L1", "L2"))
)
FIRST_ADDED_LINE = BAY.count("\n") + 1


def read_bay(folder, *lines, settings=None, text=BAY):
    path = folder / "bay.e2k"
    path.write_text(text + "\n".join(lines) + "\nEND\n", encoding="utf-8")
    return bridge.read(path, settings)


def rewritten(model, folder, settings=None):
    """The model read again, the findings of the write, and the text."""
    findings = bridge.write(model, folder / "out.e2k", settings)
    return bridge.read(folder / "out.e2k"), findings, (folder / "out.e2k").read_text(encoding="ascii")


def pattern(name, kind):
    """A pattern and its own case."""
    return (
        f'LOADPATTERN "{name}" TYPE "{kind}" SELFWEIGHT 0\n'
        f'LOADCASE "{name}" TYPE "Linear Static" INITCOND "PRESET"\nLOADCASE "{name}" LOADPAT "{name}" SF 1'
    )


@cache
def cached(path):
    """A corpus model, which the tests share and must not change."""
    return bridge.read(path)


@cache
def exported(*paths):
    return bridge.read_results(paths)


def corpus_models(corpus):
    return sorted(path for path in (corpus / "etabs").rglob("*") if path.suffix.lower() in (".e2k", ".$et"))


def foreign_model():
    """A shed with a mezzanine: members that run downward, points between and above stories, and odd loads."""
    model = Model(name="shed", stories=[Story("Mezzanine", 3.0), Story("Eaves", 6.0)])
    model.materials = {
        "steel": Material("steel", "steel", 2e11, 0.3, 77e3, g=7.5e10, density=8000.0, fy=355e6, fu=490e6),
        "concrete": Material("concrete", "concrete", 3e10, 0.2, 25e3, fc=30e6),
    }
    made = [
        sections.find("W12X65"),
        sections.find("HEA200"),
        sections.find("UB406X178X60"),
        sections.from_dimensions("pipe", "pipe", depth=0.15, tw=0.006),
        Section("plain", "general", 0.004, 3e-5, 1e-5, 2e-6),
    ]
    model.sections = {section.name: section for section in made}
    model.area_sections = {
        "deck": AreaSection("deck", "concrete", 0.1, "membrane", weight=3000.0),
        "wall": AreaSection("wall", "concrete", 0.2, "thick_shell", bending_thickness=0.15),
    }
    points = {f"{n}{level}": (x, y, z) for n, (x, y) in zip("abcd", _CORNERS, strict=True) for level, z in _LEVELS}
    points |= {"ridge1": (4, 0, 7.5), "ridge2": (4, 5, 7.5), "knee": (0, 0, 4.5), "tip": (-1.5, 0, 4.5)}
    model.nodes = {name: Node(name, *map(float, xyz)) for name, xyz in points.items()}
    _frame(model)
    hole = [(2.0, 1.0, 3.0), (3.0, 1.0, 3.0), (3.0, 2.0, 3.0), (2.0, 2.0, 3.0)]
    model.areas = {
        "floor": Area("floor", ["a1", "b1", "c1", "d1"], "deck", openings=[hole], one_way=True, angle=math.pi / 2),
        "gable": Area("gable", ["b1", "b0", "c0", "c1"], "wall", "wall", mesh_size=1.0, pier="P 1"),
        "roof": Area("roof", ["a2", "ridge1", "ridge2", "d2"], added_mass=20.0),
    }
    model.supports = {name: Support(name, DOFS) for name in ("a0", "b0", "c0")}
    model.supports["d0"] = Support("d0", ("uz", "rz"), {"ux": 2e7, "uy": 3e7, "rx": 1e6})
    model.line_supports = [LineSupport("d1", "d0", springs={"ux": 1e5})]
    model.diaphragms = {"plate": Diaphragm("plate", "Mezzanine", ["a1", "b1", "c1", "d1"], ["floor"])}
    model.nodes["tip"].mass = dict.fromkeys(("ux", "uy", "uz"), 300.0)
    _load(model)
    return model


_CORNERS = ((0, 0), (8, 0), (8, 5), (0, 5))
_LEVELS = ((0, 0), (1, 3), (2, 6))


def _frame(model):
    def add(name, i, j, section, role="beam", **more):
        model.members[name] = Member(name, i, j, section, "steel", role, **more)

    for here, following in zip("abcd", "bcda", strict=True):
        add(f"post {here}", f"{here}2", f"{here}0", "W12X65", "column", angle=0.3)
        add(f"edge {here}", f"{here}1", f"{following}1", "UB406X178X60", face_i=0.15, face_j=0.1, rigid_factor=0.5)
    for ridge, left, right in (("ridge1", "a2", "b2"), ("ridge2", "d2", "c2")):
        add(f"up {ridge}", left, ridge, "HEA200")
        add(f"down {ridge}", ridge, right, "HEA200", release_i=("m3",))
    for name, i, j in (("ridge", "ridge1", "ridge2"), ("eave a", "a2", "d2"), ("eave b", "b2", "c2")):
        add(name, i, j, "plain", offset_i=(0.0, 0.1, -0.1), offset_j=(0.0, 0.0, -0.1))
    add("stay", "a2", "b1", "pipe", "brace", truss=True)
    add("strut", "d2", "c1", "HEA200", "brace", angle=0.5, release_i=("t", "m3"))
    add("bracket", "knee", "tip", "plain", added_mass=15.0)


def _load(model):
    cases = [
        LoadCase("Dead", "dead", [SelfWeight(), AreaLoad("roof", "z", -500.0, projected=True)]),
        LoadCase("Sway", "other", [SelfWeight((0.1, 0.0, 0.0)), StoryLoad("Eaves", fy=4e3, mz=2e3)]),
        LoadCase("Wind", "wind", [StoryLoad("Mezzanine", 5e3, 1e3, 2e3, at=(1.0, 2.0)), AreaLoad("gable", "3", 800.0)]),
        LoadCase("Quake", "seismic", [StoryLoad("Mezzanine", fy=9e3, diaphragm="plate", at=(6.0, 1.0))]),
        LoadCase(
            "Spans",
            "live",
            [
                LineLoad("strut", "3", 1e3, 3e3, 1.0, 4.0),
                PointLoad("strut", "1", 5e3, 2.0),
                PointLoad("post b", "2", 2e3, 1.0),
                LineLoad("up ridge1", "z", -2e3, -2e3, projected=True),
                NodeLoad("tip", 1e3, 2e3, -3e3, 400.0, 500.0, 600.0),
            ],
            solved=False,
        ),
        LoadCase("Both", "live", [NodeLoad("ridge1", fx=1e3)], includes={"Spans": 2.0}),
    ]
    model.load_cases = {case.name: case for case in cases}
    model.spectra = {"flat": Spectrum("flat", [0.1 * n for n in range(20)], [1 / (1 + n / 9) for n in range(20)])}
    model.spectrum_cases = {"RS": SpectrumCase("RS", [Excitation("x", "flat", 2.0)], eccentricity=0.05)}
    model.combinations = {
        "Worst": Combination("Worst", [("ULS", 1.0), ("RS", 1.0)], "envelope"),
        "ULS": Combination("ULS", [("Dead", 1.2), ("Both", 1.6)], purpose="strength"),
    }
    model.mass_source.cases = {"Both": 0.25}
    model.assumptions.p_delta, model.assumptions.mesh_size = {"Dead": 1.0}, 1.0
