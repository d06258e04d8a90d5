"""Loads that a check applies to learn about a building, and that are no part of its design."""

import numpy as np

from bridge.checks.evidence import Evidence
from bridge.checks.lateral.hand import ranked_work, virtual_work
from bridge.checks.outcome import Review
from bridge.checks.plan import turned_axes
from bridge.files.names import unused
from bridge.model import LoadCase, Model, StoryLoad, Table
from bridge.results import Results

TEST_FORCE = 10_000.0  # on each story
UNIT_FORCE = 1000.0


def free_axes(model: Model, angle: float = 0.0) -> str:
    """The axes, of 'XY' turned by `angle`, along which it is a structure: a plane frame has only one."""
    plan = np.array([node.xyz[:2] for node in model.nodes.values()]).reshape(-1, 2) @ turned_axes(angle).T
    wide = np.ptp(plan, axis=0) > 1e-3 if len(plan) else (False, False)
    return "".join(
        axis
        for n, axis in enumerate("XY")
        if f"u{axis.lower()}" in model.assumptions.active_dofs and (wide[n] or not wide[1 - n])
    )


def add_test_loads(model: Model) -> list[str]:
    """A case each way with the same force on every story."""
    return [
        _add(model, f"Test {axis}", axis, _floors(model), TEST_FORCE) for axis in free_axes(model) if _floors(model)
    ]


def add_unit_loads(model: Model) -> dict[str, str]:
    """A case each way with one force on the roof, by axis."""
    roof = _floors(model)[-1:]
    return {axis: _add(model, f"Unit {axis}", axis, roof, UNIT_FORCE) for axis in free_axes(model) if roof}


def take_out(model: Model, results: Results, cases: list[str]) -> Results:
    """Remove these cases from the model and its results, and return their results."""
    taken = Results(cases={name: results.cases.pop(name) for name in cases})
    for name, table in results.tables.items() if cases else ():
        if "case" in table:
            mine = table["case"].isin(cases)
            taken.tables[name], results.tables[name] = table[mine], table[~mine].reset_index(drop=True)
    for name in cases:
        del model.load_cases[name]
    return taken


def describe_test_loads(model: Model, results: Results, cases: list[str]) -> Table:
    rows: list[list[float | str | None]] = []
    force = TEST_FORCE * len(_floors(model))
    for case in cases:
        axis = model.load_cases[case].direction or "X"
        base = results["base_reactions"]
        reaction = float(base.loc[base["case"] == case, f"f{axis.lower()}"].iloc[0])
        sway = _roof_sway(model, results, case, axis)
        rows.append([case, force, -reaction, sway, force / sway if sway else None])
    columns = [("case", ""), ("applied", "force"), ("base shear", "force"), ("roof sway", "small_length")]
    note = "The same force on every story, to show stiffness and equilibrium. It is not a design load."
    return Table("Test loads", [*columns, ("stiffness", "stiffness")], rows, note)


def describe_virtual_work(evidence: Evidence, cases: dict[str, str], unit: Results, units: dict[str, str]) -> Review:
    assert evidence.model
    work, sways = {}, {}
    for axis, case in cases.items():
        if axis in units and evidence.values("member_forces", case) is not None:
            parts = virtual_work(evidence, case, unit, units[axis])
            work[case] = {member: part / UNIT_FORCE for member, part in parts.items()}
            sways[case] = _roof_sway(evidence.model, evidence.results, case, axis) or 0.0
    table = ranked_work(evidence.model, work, sways)
    return Review(tables={"virtual_work": table} if table.rows else {})


def _roof_sway(model: Model, results: Results, case: str, axis: str) -> float | None:
    if "story_displacements" not in results:
        return None
    table = results["story_displacements"]
    rows = table[(table["case"] == case) & (table["direction"] == axis) & table["story"].isin(_floors(model)[-1:])]
    values = rows[["centre", "average"]].to_numpy().ravel()
    return next((float(value) for value in values if np.isfinite(value)), None)


def _floors(model: Model) -> list[str]:
    """The stories that have joints at their level."""
    heights = np.array([node.z for node in model.nodes.values()])
    return [story.name for story in model.stories if (np.abs(heights - story.elevation) < 1e-3).any()]


def _add(model: Model, name: str, axis: str, stories: list[str], force: float) -> str:
    name = unused(name, model.case_names(), "'")
    fx, fy = (force, 0.0) if axis == "X" else (0.0, force)
    loads = [StoryLoad(story, fx, fy) for story in stories]
    model.load_cases[name] = LoadCase(name, "other", [*loads], purpose="service", direction="X" if fx else "Y")
    return name
