"""Small models in N and m, and ways to read their results."""

import itertools

import numpy as np

from bridge import model as m
from bridge.analysis import run
from bridge.builder import Builder
from bridge.jobs.analyze import solve
from bridge.model.geometry import member_length

E, G = 200e9, 80e9
A, I33, I22, J = 0.01, 2e-4, 5e-5, 1e-5
V = 1e3  # the push on `braced`
SIMPLE = {"left": ("ux", "uy", "uz", "rx"), "right": ("uy", "uz")}  # supports for `beam`
STEEL = m.Material("steel", "steel", E, 0.25)
CONCRETE = m.Material("concrete", "concrete", 30e9, 0.3)
BAR = m.Section("bar", "general", A, I33, I22, J)
DEEP = m.Section("deep", "general", A, I33, I22, J, as2=0.003, as3=0.004)


class Sketch(Builder):
    """A builder with one case, 'Q', whose model may be edited directly."""

    def __init__(self):
        super().__init__(force="N")
        self.model = self._model
        self.case("Q", "dead")

    def bar(self, start, end, section=BAR, material=STEEL, **fields):
        return self.member(start, end, section, material, **fields)

    def add(self, *loads, case="Q"):
        self.model.load_cases[case].loads += loads

    def mass(self, place, **masses):
        self.model.nodes[self.joint(place)].mass = masses

    def solve(self, *tables, **options):
        return solve(self.build(), tables=tables or None, **options)

    def run(self, **options):
        return run(self.build(), **options)


def beam(length=6.0, left="fixed", right=None, **fields):
    """Member 'B' along X, from joint '1' to joint '2'."""
    sketch = Sketch()
    sketch.bar((0, 0, 0), (length, 0, 0), name="B", **fields)
    for x, support in ((0, left), (length, right)):
        if support:
            sketch.support((x, 0, 0), support)
    return sketch


def tower(stories=3, height=3.0, mass=20_000.0, rigid=True, section=BAR):
    """Four columns under beams so stiff that each story only shears. The plan is 6 by 4."""
    sketch, plan = Sketch(), [(0, 0), (6, 0), (6, 4), (0, 4)]
    for corner in plan:
        sketch.support((*corner, 0))
    for level in range(1, stories + 1):
        z = level * height
        sketch.story(f"L{level}", height)
        for corner, following in zip(plan, [*plan[1:], plan[0]], strict=True):
            sketch.bar((*corner, z - height), (*corner, z), section, modifiers=m.Modifiers(area=1e6, j=1e-9))
            sketch.bar((*corner, z), (*following, z), modifiers=m.Modifiers(i33=1e7))
            sketch.mass((*corner, z), ux=mass / 4, uy=mass / 4)
        if rigid:
            sketch.diaphragm(f"L{level}")
    return sketch


def shaken(sketch, axes="x", **fields):
    sketch.model.spectra["S"] = m.Spectrum("S", [0.0, 4.0], [4.0, 0.0])
    sketch.model.spectrum_cases["E"] = m.SpectrumCase("E", [m.Excitation(axis, "S", 2.0) for axis in axes], **fields)
    return sketch


def braced(only, both=True):
    """A pinned bay, 4 by 3, with 'Up' rising along +X and 'Down' crossing it."""
    sketch = Sketch()
    for x in (0, 4):
        sketch.bar((x, 0, 0), (x, 0, 3), truss=True)
        sketch.support((x, 0, 0), "pinned")
    sketch.bar((0, 0, 3), (4, 0, 3), truss=True)
    sketch.bar((0, 0, 0), (4, 0, 3), truss=True, only=only, name="Up")
    if both:
        sketch.bar((4, 0, 0), (0, 0, 3), truss=True, only=only, name="Down")
    sketch.model.assumptions.active_dofs = ("ux", "uz", "ry")
    sketch.case("Gravity", "dead")
    sketch.joint_load("Q", (0, 0, 3), fx=V)
    for x in (0, 4):
        sketch.joint_load("Gravity", (x, 0, 3), fz=-100 * V)
    sketch.combination("Back", {"Gravity": 1.0, "Q": -2.0})
    return sketch


def random_frame(seed, everything=False):
    """Two stories with joints out of line. `everything` adds what PyNite cannot model."""
    random, sketch = np.random.default_rng(seed), Sketch()
    grid = list(itertools.product(range(3), range(2), range(3)))
    places = {at: tuple(np.multiply(at, (5, 4, 3)) + random.uniform(-0.5, 0.5, 3)) for at in grid}
    for (x, y, z), step in itertools.product(grid, ((0, 0, 1), (1, 0, 0), (0, 1, 0), (1, 0, 1))):
        other, is_column = (x + step[0], y + step[1], z + step[2]), step == (0, 0, 1)
        if other not in places or other[2] == 0 or (sum(step) == 2 and random.random() < 0.5):
            continue
        sizes = random.uniform(0.5, 2, 6) * (0.01, 2e-4, 5e-5, 1e-5, 4e-3 * everything, 4e-3 * everything)
        fields = {
            f"release_{end}": tuple(action for action in actions if not is_column and random.random() < 0.3)
            for end, actions in (("i", ("t", "m2", "m3")), ("j", ("m2", "m3")))
        }
        if everything:
            fields |= {"face_i": 0.3, "face_j": 0.2, "rigid_factor": 0.5, "offset_j": (0, 0, random.uniform(-0.2, 0.2))}
        section = m.Section(f"S{len(sketch.model.members)}", "general", *sizes.tolist(), i23=2e-5 * everything)
        name = sketch.bar(places[x, y, z], places[other], section, angle=random.uniform(0, 360), **fields)
        start, end, at = np.sort(random.uniform(0, member_length(sketch.model, sketch.model.members[name]), 3)).tolist()
        directions = random.choice(list("z123" if everything else "xyz123"), 3).tolist()
        w1, w2, size, moment = random.uniform(-1e4, 1e4, 4).tolist()
        sketch.add(m.LineLoad(name, directions[0], w1, w2, start, end), m.PointLoad(name, directions[1], size, at))
        sketch.add(m.PointLoad(name, directions[2], moment, (start + end) / 2, moment=True))
    for at, place in places.items():
        if at[2]:
            sketch.add(m.NodeLoad(sketch.joint(place), *random.uniform(-1e4, 1e4, 6).tolist()))
        else:
            sketch.support(place)
    return sketch.build()


def rows(results, table, **keys):
    found = results[table]
    for key, value in keys.items():
        found = found[np.isclose(found[key], value) if isinstance(value, float) else found[key] == value]
    assert len(found), keys
    return found


def value(results, table, column, **keys):
    return float(rows(results, table, **keys)[column].iloc[0])


def moved(results, node, column, case="Q"):
    return value(results, "displacements", column, node=node, case=case)


def force(results, member, station, column, case="Q"):
    return value(results, "member_forces", column, member=member, station=float(station), case=case)


def numbers(table):
    return table.select_dtypes("float").to_numpy()
