"""Whether the results themselves make sense. A case that does not is marked incomplete, so nothing passes on it."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from bridge.checks.evidence import Evidence
from bridge.checks.lateral.readings import centre_drifts
from bridge.checks.outcome import Check, Review, judged, not_checked
from bridge.model import Finding, InputError, Model, Step
from bridge.model.cases import incomplete_reasons, reached
from bridge.model.errors import some
from bridge.model.geometry import Array, member_length
from bridge.results import Results
from bridge.results.combine import magnitude

BALANCE = 0.02  # programs differ by about 1% in self-weight alone
HEAVIEST = 200e3  # N/m³: more than gold, so a slip of units
LEAST_MATCH = {"node": 0.5, "member": 0.8, "story": 0.8}
_NAMED = (("displacements", "node"), ("reactions", "node"), ("member_forces", "member"), ("story_drifts", "story"))


def require_same_building(model: Model, results: Results) -> None:
    """Refuse results whose joints, members or stories are too often not the model's, or lie elsewhere."""
    known = _known(model)
    for table, key in _NAMED:
        names = set(results[table][key].unique()) if table in results else set()
        shared = len(names & known[key])
        expected = min(len(names), len(known[key]) or 1) if key == "node" else len(names)  # a mesh adds joints
        if shared < LEAST_MATCH[key] * expected:
            _refuse(model, results, f"only {shared} of the {len(names)} names in its {table} are in the model")
    if "nodes" in results:
        rows = [row for row in results["nodes"].itertuples() if row.node in model.nodes]
        moved = [row.node for row in rows if np.linalg.norm(np.subtract(row[2:], model.nodes[row.node].xyz)) > 0.1]
        if len(moved) > 0.05 * len(rows):
            _refuse(model, results, f"its joints {some(moved)} are not where the model has them")
    if "member_forces" in results:
        last = results["member_forces"].groupby("member", observed=True)["station"].max()
        last = last[last.index.isin(known["member"])]
        longer = [n for n, end in last.items() if end > 1.02 * member_length(model, model.members[n]) + 0.1]
        if len(longer) > 0.05 * len(last):
            _refuse(model, results, f"its members {some(longer)} are longer than the model's")


def _known(model: Model) -> dict[str, set[str]]:
    stories = {level.name for level in model.levels()}
    return {"node": set(model.nodes), "member": set(model.members), "story": stories}


def _refuse(model: Model, results: Results, evidence: str) -> None:
    raise InputError(
        f"these results belong to another model than {model.file or model.name}: {evidence}",
        file=some(results.source.files),
        cure="Give the model that was run.",
    )


def check_sanity(evidence: Evidence, applied: dict[str, Array]) -> Review:
    """`applied` is the total force (x, y, z) of the model's own loads, by case."""
    review = Review([*_balance(evidence, applied), *_directions(evidence), *_strangers(evidence), *_weights(evidence)])
    _copies(evidence, review)
    for check in review.checks:
        if check.status == "fail":
            message = f"{check.case}: {check.reason}"
            review.findings.append(Finding("suspect", check.title.replace(" ", "_"), message, (check.case,)))
            for name, info in evidence.results.cases.items():
                if check.case in (reached(evidence.model, name) if evidence.model else [name]):
                    info.incomplete.append(message)
    return review


def _balance(evidence: Evidence, applied: dict[str, Array]) -> Iterator[Check]:
    rounding = evidence.results.rounding.get("reactions", {}).get("fz", 0.0)
    for case, load in applied.items():
        carried = evidence.resultant(case)
        if carried is None or evidence.model is None or incomplete_reasons(evidence.model, case):
            continue
        size, gap = float(np.linalg.norm(load)), float(np.linalg.norm(load - carried))
        if max(size, gap) < 1.0:
            continue
        check = judged(
            "sanity",
            case,
            gap,
            BALANCE * size + rounding * len(evidence.model.supports) + 1.0,
            title="equilibrium",
            case=case,
            clause="statics",
            quantity="force",
            working=[
                Step("load", size, "force", "the model's"),
                Step("reactions", float(np.linalg.norm(carried)), "force", "the results'"),
            ],
        )
        if check.status == "fail":
            check.reason = "its reactions do not balance the model's loads"
        yield check


def _strangers(evidence: Evidence) -> Iterator[Check]:
    """A few members or stories that only the results have: the model was changed after, or before, the run."""
    for table, key in _NAMED:
        if evidence.model and key != "node" and table in evidence.results:
            known = _known(evidence.model)[key]
            if names := [name for name in evidence.results[table][key].unique() if name not in known]:
                reason = f"The results have {some(names)}, which the model lacks. Give the model that was run."
                yield not_checked("sanity", "building", reason, title=f"{key} not in the model")


def _weights(evidence: Evidence) -> Iterator[Check]:
    """Weight that cannot be real holds the building down, and hides a failure in overturning."""
    if (model := evidence.model) is None:
        return
    used = {member.material for member in model.members.values()}
    used |= {model.area_sections[area.section].material for area in model.areas.values() if area.section}
    stated = {name.casefold() for name, values in evidence.settings.materials.items() if values.unit_weight}
    for name in sorted(used):
        if model.materials[name].unit_weight > HEAVIEST and name.casefold() not in stated:
            reason = f"{name} is heavier than any building material. Give its unit_weight under [materials]."
            yield not_checked("sanity", name, reason, title="unit weight")


def _directions(evidence: Evidence) -> Iterator[Check]:
    for case in evidence.cases():
        stated = (
            evidence.model.load_cases[case].direction if evidence.model and case in evidence.model.load_cases else None
        )
        if stated is None:
            continue
        force = evidence.resultant(case)
        sizes = (
            np.abs(force[:2]) if force is not None else [sum(centre_drifts(evidence, case, a).values()) for a in "XY"]
        )
        along, across = sizes if stated == "X" else sizes[::-1]
        if across > 2 * along and across > 1e-9:
            reason = f"it is said to act along {stated}, but it moves the building the other way"
            yield Check("sanity", case, "fail", "wrong direction", case, clause="statics", reason=reason)


def _copies(evidence: Evidence, review: Review) -> None:
    """Two lateral cases with the same results: a failure if they claim different directions, else a warning."""
    table = next((name for name in ("displacements", "story_drifts", "base_reactions") if name in evidence.results), "")
    if not table:
        return
    rows, model = evidence.table(table), evidence.model
    names = [name for name in evidence.cases(["wind", "seismic", "unknown"]) if rows.holds(name)]
    values = {name: np.nan_to_num(rows.bounds(name)[1]) for name in names}
    sizes = {name: float(np.nan_to_num(magnitude(rows.bounds(name))).sum()) for name in names}
    for first, second in combinations(names, 2):
        if not sizes[first] or abs(sizes[first] - sizes[second]) > 1e-7 * sizes[first]:
            continue
        if np.abs(values[first] - values[second]).max() > 1e-7 * np.abs(values[first]).max():
            continue
        cases = [model.load_cases.get(name) if model else None for name in (first, second)]
        if cases[0] and cases[1] and {cases[0].direction, cases[1].direction} == {"X", "Y"}:
            reason = f"its results are identical to those of {first}, which acts the other way"
            review.checks.append(Check("sanity", second, "fail", "identical results", second, reason=reason))
        elif not all(case and case.working for case in cases):
            message = f"{first} and {second} have identical {table.replace('_', ' ')}. Is one a copy of the other?"
            review.findings.append(Finding("suspect", "identical_results", message, (first, second)))
