"""Torsional, soft-story and mass irregularity (ASCE 7 Tables 12.3-1 and 12.3-2).

An irregularity is a classification, not a failure, so it is a finding. Only those that 12.3.3.1 forbids are checks.
"""

from collections.abc import Iterator
from itertools import pairwise

from bridge.asce7.limits import EXTREME_TORSIONAL, TORSIONAL, forbids_extreme_torsion, torsional_amplification
from bridge.checks.evidence import Evidence
from bridge.checks.lateral.readings import centre_drifts, story_values
from bridge.checks.lateral.seismic import seismic_design
from bridge.checks.lateral.shears import StoryShears
from bridge.checks.outcome import Check, Review, Row, judged, not_checked
from bridge.model import Finding, Table
from bridge.model.errors import some

SOFT, EXTREME_SOFT = (0.7, 0.8), (0.6, 0.7)  # of the story above, and of the mean of the three above
HEAVY = 1.5  # of the mass of a neighbouring story
EVEN_DRIFT = 1.3  # 12.3.2.2, exception 1


def torsion_ratios(evidence: Evidence, case: str) -> dict[tuple[str, str], float]:
    """Worst drift over the mean of the two edges' drifts, by (story, axis)."""
    return {
        (story, axis): float(worst / mean)
        for axis in evidence.axes_of(case)
        for story, (worst, mean, _) in story_values(evidence, "story_drifts", case, axis).items()
        if mean > 1e-12
    }


def torsionally_irregular(evidence: Evidence, case: str) -> bool | None:
    """Whether any seismic case shows the irregularity; None if the results of `case` cannot tell."""
    if any(
        ratio > TORSIONAL for one in evidence.cases(["seismic"]) for ratio in torsion_ratios(evidence, one).values()
    ):
        return True
    return False if torsion_ratios(evidence, case) and not evidence.drifts_are_averages else None


def check_irregularity(evidence: Evidence, shears: StoryShears | None) -> Review:
    review = Review()
    if cases := evidence.strength_cases(["seismic"]):
        _torsion(evidence, cases, review)
        if shears:
            _soft_stories(evidence, shears, cases, review)
            _heavy_stories(evidence, review)
        review.checks += _unclassified(evidence, cases, review)
    return review


def _torsion(evidence: Evidence, cases: list[str], review: Review) -> None:
    rows: list[Row] = []
    worst = (0.0, "", "")
    for case in cases:
        moves = {axis: story_values(evidence, "story_displacements", case, axis) for axis in "XY"}
        for (story, axis), ratio in torsion_ratios(evidence, case).items():
            greatest, mean, _ = moves[axis].get(story, (0.0, 0.0, 0.0))
            word = "extreme" if ratio > EXTREME_TORSIONAL else "irregular" if ratio > TORSIONAL else "regular"
            rows.append([case, story, axis, ratio, torsional_amplification(greatest, mean) if mean > 0 else None, word])
            worst = max(worst, (ratio, story, case))
    if not rows:
        return
    heads = ("case", "story", "direction", "greatest / mean drift", "Ax", "class")
    note = "Table 12.3-1 asks for cases with accidental torsion, and applies to rigid and semi-rigid diaphragms."
    review.tables["torsion"] = Table("Torsional irregularity", [(head, "") for head in heads], rows, note)
    ratio, story, case = worst
    if ratio > TORSIONAL:
        word = "Extreme torsional" if ratio > EXTREME_TORSIONAL else "Torsional"
        message = f"{word} irregularity: under {case}, the greatest drift of {story} is {ratio:.2f} times the mean."
        review.findings.append(Finding("suspect", "torsional_irregularity", message, (story,)))
    if forbids_extreme_torsion(evidence.settings.code.loads):
        review.checks += _forbidden(evidence, "extreme torsional irregularity", story, case, ratio, EXTREME_TORSIONAL)


def _soft_stories(evidence: Evidence, shears: StoryShears, cases: list[str], review: Review) -> None:
    heights = shears.model.story_heights()
    rows: list[Row] = []
    soft: dict[str, None] = {}
    for axis in "XY":
        along = [case for case in cases if axis in evidence.axes_of(case)]
        case = min(along, key=lambda case: len(evidence.axes_of(case)), default=None)
        if case is None:
            continue
        drifts, forces = centre_drifts(evidence, case, axis), shears.totals(case)
        stories = [s for s in heights if drifts.get(s, 0) > 0 and s in forces and forces[s]["XY".index(axis)] > 0]
        stiffness = [float(forces[s]["XY".index(axis)] / (drifts[s] * heights[s])) for s in stories]
        exempt = all(drifts[s] <= EVEN_DRIFT * drifts[up] for s, up in pairwise(stories[:-1]))
        exempt = exempt and len(stories) > 2
        for n, story in enumerate(stories):
            above = stiffness[n + 1 : n + 4]
            shares = (
                stiffness[n] / above[0] if above else None,
                3 * stiffness[n] / sum(above) if len(above) == 3 else None,
            )
            word = "extreme" if _below(shares, EXTREME_SOFT) > 1 else "soft" if _below(shares, SOFT) > 1 else "regular"
            word = "exempt" if exempt and word != "regular" else word
            rows.append([case, story, axis, stiffness[n], *shares, word])
            if word in ("soft", "extreme"):
                soft[story] = None
                review.checks += _forbidden(
                    evidence, "extreme soft story", story, case, _below(shares, EXTREME_SOFT), 1
                )
    if rows:
        columns = [("case", ""), ("story", ""), ("direction", ""), ("stiffness", "stiffness")]
        columns += [("of the story above", ""), ("of the three above", ""), ("class", "")]
        note = "Exempt: no story's drift ratio is over 130% of the one above (12.3.2.2)."
        review.tables["soft_stories"] = Table("Story stiffness", columns, rows, note)
    if soft:
        review.findings.append(Finding("suspect", "soft_story", f"Soft story: {some(soft)}.", tuple(soft)))


def _below(shares: tuple[float | None, float | None], limits: tuple[float, float]) -> float:
    """Above 1 when either share is under its limit."""
    return max((limit / share for share, limit in zip(shares, limits, strict=True) if share), default=0.0)


def _heavy_stories(evidence: Evidence, review: Review) -> None:
    if "story_masses" not in evidence.results or not evidence.model or evidence.settings.code.loads == "ASCE 7-22":
        return
    by_story = evidence.results["story_masses"].groupby("story", observed=True)["mass"].sum().to_dict()
    masses = {story.name: by_story[story.name] for story in evidence.model.stories if by_story.get(story.name, 0) > 0}
    values = list(masses.values())
    rows: list[Row] = []
    for n, (story, mass) in enumerate(masses.items()):
        neighbours = [values[k] for k in (n - 1, n + 1) if 0 <= k < len(values) - 1]  # a light roof does not count
        ratio = mass / min(neighbours) if neighbours else None
        rows.append([story, mass, ratio, "irregular" if ratio and ratio > HEAVY else "regular"])
    columns = [("story", ""), ("mass", "mass"), ("of the lighter neighbour", ""), ("class", "")]
    review.tables["story_mass"] = Table("Mass irregularity", columns, rows)
    if heavy := tuple(str(row[0]) for row in rows if row[3] == "irregular"):
        message = f"Mass irregularity: over 150% of a neighbouring story at {some(heavy)}."
        review.findings.append(Finding("suspect", "mass_irregularity", message, heavy))


def _unclassified(evidence: Evidence, cases: list[str], review: Review) -> Iterator[Check]:
    """Where an irregularity is forbidden, results that cannot show it leave it unchecked."""
    if seismic_design(evidence, cases[0]).category not in ("E", "F"):
        return
    if forbids_extreme_torsion(evidence.settings.code.loads) and any(
        torsionally_irregular(evidence, c) is None for c in cases
    ):
        reason = "It needs the drifts of both edges. Export Story Max Over Avg Drifts, or joint displacements."
        yield not_checked("irregularity", "all stories", reason, title="extreme torsional irregularity")
    if "soft_stories" not in review.tables:
        reason = "It needs the model, and each story's drift and shear. Export Story Drifts and Story Forces."
        yield not_checked("irregularity", "all stories", reason, title="extreme soft story")


def _forbidden(evidence: Evidence, title: str, story: str, case: str, demand: float, limit: float) -> Iterator[Check]:
    design = seismic_design(evidence, case)
    if design.category in ("E", "F"):
        clause = f"{evidence.settings.code.loads} 12.3.3.1"
        yield judged(
            "irregularity", story, demand, limit, title=title, case=case, clause=clause, doubt=evidence.doubt(case)
        )
    elif design.may_be_near_fault and demand > limit:
        reason = "It is forbidden in design categories E and F. Give s1 or design_category under [seismic]."
        yield not_checked("irregularity", story, reason, title=title)
