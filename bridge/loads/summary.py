"""Story forces, shears and overturning moments, for `feabridge loads` and the report."""

from typing import Any

import numpy as np

from bridge.asce7.editions import EDITIONS
from bridge.loads.ledger import generated_name
from bridge.loads.masses import centre_of
from bridge.loads.resultants import Resultants
from bridge.model import LoadCase, Model, Table
from bridge.model.cases import factored_loads, incomplete_reasons
from bridge.model.loading import LATERAL_KINDS
from bridge.model.units import G
from bridge.settings import Settings

_COLUMNS = {
    "elevation": ("Elevation", "length"),
    "weight": ("Weight", "force"),
    "fx": ("Fx", "force"),
    "fy": ("Fy", "force"),
    "fz": ("Fz", "force"),
    "mz": ("Torque", "moment"),
    "shear_x": ("Shear X", "force"),
    "shear_y": ("Shear Y", "force"),
    "overturning_x": ("Overturning X", "moment"),
    "overturning_y": ("Overturning Y", "moment"),
}


def story_loads(model: Model) -> list[dict[str, Any]]:
    """The wind, seismic and generated cases, each with its stories from the lowest up.

    `mz` is about the story's centre of mass (x, y). Shear and overturning are at the bottom of the story, from the
    forces along that axis. Loads between levels go to the nearer one, and those that go to the base are left out.
    """
    cases = [c for c in model.load_cases.values() if c.solved and (c.kind in LATERAL_KINDS or generated_name(c))]
    if not cases:
        return []
    resultants = Resultants(model)
    return [
        {
            "name": case.name,
            "kind": case.kind,
            "title": case.title,
            "direction": case.direction,
            "purpose": case.purpose,
            "incomplete": incomplete_reasons(model, case.name),
            "stories": _stories(resultants, case),
        }
        for case in cases
    ]


def story_table(case: dict[str, Any]) -> Table:
    """One case of `story_loads`, from the top down, without the columns that are all zero."""
    rows = case["stories"][::-1]
    keys = [key for key in _COLUMNS if any(abs(row[key]) > 1e-6 for row in rows)]
    keys = [key for key in keys if key != "weight" or case["kind"] == "seismic"]
    return Table(
        f"Story loads of {case['name']}",
        [("Story", ""), *(_COLUMNS[key] for key in keys)],
        [[row["story"], *(row[key] for key in keys)] for row in rows],
        "Torque is about the centre of mass. Shear and overturning are at the bottom of each story.",
    )


def governing_table(settings: Settings, cases: list[dict[str, Any]]) -> Table | None:
    """Whether wind or earthquake governs each way, at strength level, among the cases of `story_loads`."""
    factor = {"wind": EDITIONS[settings.code.loads].leading_factor("W"), "seismic": 1.0}
    lateral = [c for c in cases if c["kind"] in factor and c["purpose"] != "service"]
    rows: list[list[float | str | None]] = []
    for axis in "xy":
        peaks = [
            [
                max(
                    (abs(c["stories"][0][key]) * own for c in lateral if c["kind"] == kind and c["stories"]),
                    default=0.0,
                )
                for kind, own in factor.items()
            ]
            for key in (f"shear_{axis}", f"overturning_{axis}")
        ]
        if max(peaks[0]) > 1e-6:
            verdicts = {"wind" if wind > seismic else "earthquake" for wind, seismic in peaks}
            verdict = verdicts.pop() if len(verdicts) == 1 else "one for shear, the other for overturning"
            values = [value if value > 1e-6 else None for pair in peaks for value in pair]
            rows.append([axis.upper(), *values, verdict + (" (the only one)" if None in values else "")])
    columns = [("Along", ""), ("Wind shear", "force"), ("Seismic shear", "force")]
    columns += [("Wind overturning", "moment"), ("Seismic overturning", "moment"), ("Governs", "")]
    note = f"At the base, as {factor['wind']:.1f} W and 1.0 E without rho. Seismic detailing applies whichever governs."
    return Table("Wind or earthquake", columns, rows, note) if rows else None


def _stories(resultants: Resultants, case: LoadCase) -> list[dict[str, Any]]:
    model, masses = resultants.model, resultants.masses
    totals = resultants.by_story(factored_loads(model, case.name))
    heights = model.story_heights()
    shear, overturning = np.zeros(2), np.zeros(2)
    rows = []
    for story in reversed(model.stories):
        fx, fy, fz, about_origin = totals[story.name].tolist()
        x, y = centre_of(masses, story.name)
        shear += (fx, fy)
        overturning += shear * heights[story.name]
        weight = G * sum(part.mass for part in masses if part.story == story.name)
        values = (story.elevation, weight, fx, fy, fz, round(about_origin - x * fy + y * fx, 4) + 0.0)
        numbers = dict(zip(_COLUMNS, [*values, *shear.tolist(), *overturning.tolist()], strict=True))
        rows.append({"story": story.name, **numbers, "x": x, "y": y})
    return rows[::-1]
