"""How the building carries lateral load: each frame's share and stiffness, beside the hand distribution."""

from collections.abc import Iterator, Sequence

import numpy as np

from bridge.checks.lateral.frames import LateralFrame
from bridge.checks.lateral.rigidity import rigidity
from bridge.checks.lateral.shears import StoryShears
from bridge.checks.outcome import Review, Row, cell
from bridge.checks.plan import turned_axes
from bridge.model import Table
from bridge.model.cases import linear_factors
from bridge.model.geometry import AT_LEVEL, Array, elevations


class FrameShears:
    """Shear and drift [story, frame] along each frame, for any case whose values act together."""

    def __init__(self, shears: StoryShears, frames: list[LateralFrame]) -> None:
        self.shears, self.frames = shears, frames
        self.evidence, self.model = shears.evidence, shears.model
        self.stories = [story.name for story in self.model.stories]
        self.directions = np.array([frame.direction for frame in frames]).reshape(-1, 2)
        self.cosines = self.directions @ turned_axes(self.evidence.plan_angles[0]).T  # to the building's own axes
        number = {story: n for n, story in enumerate(self.stories)}
        self._story = {name: np.array([number[s] for s in c.story], int) for name, c in shears.crossings.items()}
        self._owned = {
            table: [
                np.flatnonzero([name in (f.piers if table == "pier_forces" else f.members) for name in crossing.name])
                for f in frames
            ]
            for table, crossing in shears.crossings.items()
        }
        row = self.evidence.displacement_rows
        levels = elevations(self.model)
        self._joints = []
        for frame in frames:
            joints = sorted(frame.joints & row.keys())
            on_level = np.abs(levels[:, None] - [self.model.nodes[name].z for name in joints]) < AT_LEVEL
            self._joints.append(([row[name] for name in joints], on_level))
        self._known: dict[str, Array] = {}

    def shear(self, case: str) -> Array:
        """NaN where the frame does not reach the story, or the results lack its forces."""
        if case not in self._known:
            total = np.zeros((len(self.stories), len(self.frames)))
            present = np.zeros(total.shape, dtype=bool)
            for table, owned in self._owned.items():
                forces, story = self.shears.parts(table, case)[:, :2], self._story[table]
                for n, parts in enumerate(owned):
                    np.add.at(total[:, n], story[parts], forces[parts] @ self.directions[n])
                    present[story[parts], n] = True
            self._known[case] = np.where(present, total, np.nan)
        return self._known[case]

    def drift(self, case: str) -> Array:
        moves = self.evidence.values("displacements", case)
        sway = np.full((len(self.stories) + 1, len(self.frames)), np.nan)
        for n, (rows, on_level) in enumerate(self._joints if moves is not None else ()):
            assert moves is not None
            with np.errstate(invalid="ignore"):
                sway[:, n] = on_level @ (moves[rows, :2] @ self.directions[n]) / on_level.sum(axis=1)
        return np.diff(sway, axis=0)

    def main_cases(self, cases: Sequence[str]) -> dict[str, str]:
        """For each axis, the case that sends the most shear along it through the frames."""
        found = {}
        for n, axis in enumerate("XY"):
            sizes = {
                case: np.abs(np.nan_to_num(self.shear(case)) @ self.cosines[:, n]).max(initial=0.0)
                for case in cases
                if self.evidence.own_axes_of(case) in (axis, "")
            }
            if sizes and max(sizes.values()) > 1e-6:
                found[axis] = max(sizes, key=lambda case: round(sizes[case], 3))
        return found


def describe_load_path(found: FrameShears, cases: Sequence[str], combinations: Sequence[str]) -> Review:
    main = found.main_cases(cases)
    stiffness = np.full((len(found.stories), len(found.frames)), np.nan)
    for axis, case in main.items():
        with np.errstate(divide="ignore", invalid="ignore"):
            stiffness[:, _along(found, axis)] = (found.shear(case) / found.drift(case))[:, _along(found, axis)]
    stiffness[~np.isfinite(stiffness)] = np.nan
    tables = {
        "frames": Table(
            "Lateral frames and walls",
            [("frame", ""), ("system", ""), ("angle", "angle"), ("governing case", ""), ("its shear", "force")]
            + [("governing combination", ""), ("its factored shear", "force")],
            list(_governing(found, cases, combinations)),
            "By the greatest story shear along the frame. Spectrum cases are left out: their forces have no sign.",
        ),
        "frame_shares": Table(
            "Each frame's share of story shear",
            [("case", ""), ("story", ""), ("frame", ""), ("shear", "force"), ("share", ""), ("stiffness", "stiffness")]
            + [("relative stiffness", ""), ("direct shear", "force"), ("torsional shear", "force")]
            + [("by hand", "force")],
            [row for axis, case in main.items() for row in _shares(found, stiffness, axis, case)],
            "Stiffness is the frame's shear over its drift. By hand is direct plus torsional shear on a rigid floor.",
        ),
        "centres": Table(
            "Centres of mass and rigidity",
            [("story", ""), ("diaphragm", ""), ("mass", "mass")]
            + [(head, "length") for head in ("x mass", "y mass", "x rigidity", "y rigidity", "x by hand", "y by hand")],
            list(_centres(found, stiffness)),
            "The analysis gives the point where a floor's own load does not turn it; by hand is Σ k x / Σ k.",
        ),
    }
    return Review(tables={name: table for name, table in tables.items() if table.rows})


def _along(found: FrameShears, axis: str) -> np.ndarray:
    return (np.abs(found.cosines[:, 0]) >= np.abs(found.cosines[:, 1])) == (axis == "X")


def _governing(found: FrameShears, cases: Sequence[str], combinations: Sequence[str]) -> Iterator[Row]:
    def factored(name: str) -> Array:
        factors = linear_factors(found.model, name)
        if not factors or found.evidence.table("member_forces").holds(name):
            return found.shear(name)
        return np.sum([factor * found.shear(case) for case, factor in factors.items()], axis=0)

    peaks = [
        np.array([np.abs(np.nan_to_num(factored(name))).max(axis=0, initial=0.0) for name in names])
        for names in (cases, combinations)
    ]
    for n, frame in enumerate(found.frames):
        row: Row = [frame.name, frame.system, float(np.arctan2(frame.direction[1], frame.direction[0]))]
        for names, peak in zip((cases, combinations), peaks, strict=True):
            known = len(names) and peak[:, n].max() > 0
            row += [names[int(peak[:, n].round(3).argmax())], float(peak[:, n].max())] if known else [None, None]
        yield row


def _shares(found: FrameShears, stiffness: Array, axis: str, case: str) -> Iterator[Row]:
    shear, totals, along = found.shear(case), found.shears.totals(case), _along(found, axis)
    origins = np.array([frame.origin for frame in found.frames])
    way, force = turned_axes(found.evidence.plan_angles[0])["XY".index(axis)], found.evidence.resultant(case)
    signs = np.copysign(1.0, way if force is None else force[:2])  # the totals are sizes
    for s, story in enumerate(found.stories):
        total = abs(signs * totals[story][:2] @ way) if story in totals else np.nan
        direct, torsional = np.full((2, len(found.frames)), np.nan)
        known = stiffness[s] > 0
        if known.any() and known[np.isfinite(shear[s]) & along].all():
            floor = rigidity(stiffness[s, known], origins[known], found.directions[known])
            carried = np.nan_to_num(shear[s, known])
            direct[known], torsional[known] = floor.distribute(carried @ floor.directions, carried @ floor.arms)
        for n in np.flatnonzero(np.isfinite(shear[s]) & along):
            share = abs(shear[s, n] * found.cosines[n, "XY".index(axis)]) / total if total > 0 else np.nan
            relative = stiffness[s, n] / stiffness[s, along & known].sum() if known[n] else np.nan
            values = (shear[s, n], share, stiffness[s, n], relative, direct[n], torsional[n], direct[n] + torsional[n])
            yield [case, story, found.frames[n].name, *map(cell, values)]


def _centres(found: FrameShears, stiffness: Array) -> Iterator[Row]:
    masses = found.evidence.results.tables.get("story_masses")
    origins = np.array([frame.origin for frame in found.frames])
    for s, story in enumerate(found.stories):
        known = stiffness[s] > 0
        hand = np.full(2, np.nan)
        if known.any():
            hand = rigidity(stiffness[s, known], origins[known], found.directions[known]).centre
            hand[[not (known & _along(found, axis)).any() for axis in "YX"]] = np.nan
        floors = [] if masses is None else list(masses[masses["story"] == story].itertuples())
        for floor in floors:
            values = (floor.mass, floor.x, floor.y, floor.x_rigidity, floor.y_rigidity, *hand)
            yield [story, floor.diaphragm, *map(cell, values)]
        if not floors and known.any():
            yield [story, "", None, None, None, None, None, *map(cell, hand)]
