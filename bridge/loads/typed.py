"""[[lateral]]: story forces typed by the engineer."""

from collections.abc import Sequence

import numpy as np

from bridge.loads.extents import require_stories
from bridge.loads.ledger import generated_name
from bridge.loads.masses import StoryMass, merged, parts_of, story_masses
from bridge.loads.resultants import Resultants
from bridge.model import InputError, LoadCase, Model, Step, StoryLoad
from bridge.model.cases import factored_loads
from bridge.settings.loads import Lateral

_SOURCE = Step("Source", "[[lateral]]", "", "Story forces as typed in the settings, at each centre of mass")


def add_typed_cases(model: Model, tables: Sequence[Lateral]) -> None:
    masses = story_masses(model) if tables else []
    for number, table in enumerate(tables, 1):
        place = f"lateral[{number}]"
        if any(table.name == earlier.name for earlier in tables[: number - 1]):
            raise InputError(f"'{table.name}' is the name of an earlier table too", place=f"{place}.name")
        case = LoadCase(table.name, table.kind, working=[_SOURCE])
        if generated_name(case):
            raise InputError("names that start with GEN_ are kept for generated cases", place=f"{place}.name")
        case.loads += (load for story in _stories(model, table, place) for load in _loads(table, story, masses))
        along_x, along_y = (any(forces.values()) for forces in (table.fx, table.fy))
        case.direction = None if along_x == along_y else "X" if along_x else "Y"
        _put(model, case, f"{place}.name")


def _stories(model: Model, table: Lateral, place: str) -> list[str]:
    levels = model.levels()
    for key in ("fx", "fy", "mz"):
        require_stories(getattr(table, key), levels, f"{place}.{key}")
    names = (level.name for level in levels)
    return [name for name in names if table.fx.get(name) or table.fy.get(name) or table.mz.get(name)]


def _loads(table: Lateral, story: str, masses: Sequence[StoryMass]) -> list[StoryLoad]:
    """Several diaphragms share a story's force by their masses."""
    parts = parts_of(masses, story)
    if not parts or not merged(parts).joints:
        raise InputError(f"story '{story}' has no joint to take the forces of '{table.name}'", place="lateral")
    plates = [part for part in parts if part.diaphragm]
    if len(plates) < 2:
        plates = [merged([*plates, *(part for part in parts if not part.diaphragm)])]
    total = sum(part.mass for part in plates)
    fx, fy, mz = (float(forces.get(story, 0.0)) for forces in (table.fx, table.fy, table.mz))
    shares = [part.mass / total if total else 1 / len(plates) for part in plates]
    return [
        StoryLoad(story, share * fx, share * fy, share * mz, part.diaphragm or None, (part.x, part.y))
        for part, share in zip(plates, shares, strict=True)
    ]


def _put(model: Model, case: LoadCase, place: str) -> None:
    """A case of that name is replaced only if it is an earlier copy, or has no forces of its own."""
    for earlier in model.load_cases.values():
        numbered = earlier.name.isdigit() and f"{earlier.title} ".startswith(f"{case.name} ")
        if earlier.name == case.name or numbered:
            if (
                _SOURCE in earlier.working
                or not (earlier.loads or earlier.includes)
                or _same_forces(model, earlier, case)
            ):
                case.name, case.title = earlier.name, earlier.title
                model.load_cases[case.name] = case
                return
            if not numbered:
                break
    if case.name in (*model.load_cases, *model.spectrum_cases, *model.combinations):
        raise InputError(
            f"the model has its own '{case.name}', with other loads", place=place, cure="Use another name."
        )
    model.load_cases[case.name] = case


def _same_forces(model: Model, earlier: LoadCase, case: LoadCase) -> bool:
    resultants = Resultants(model)
    old = resultants.by_story(factored_loads(model, earlier.name))
    new = resultants.by_story((load, 1.0) for load in case.loads)
    slack = 1e-3 * max(float(abs(forces[:2]).max()) for forces in new.values()) + 1e-3
    return all(np.allclose(old[story][:3], new[story][:3], rtol=0, atol=slack) for story in [*old, *new])
