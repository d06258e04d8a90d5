"""Story drift under wind and earthquake. Demands and limits are both ratios of the story's own height."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from bridge.asce7.limits import HIGH_RHO, IMPORTANCE, allowable_drift
from bridge.checks.evidence import Evidence
from bridge.checks.lateral.frames import find_frames
from bridge.checks.lateral.irregularity import torsionally_irregular
from bridge.checks.lateral.readings import Reading, Readings
from bridge.checks.lateral.seismic import SeismicDesign, seismic_design
from bridge.checks.lateral.stability import Thetas
from bridge.checks.outcome import Check, Review, Row, judged, not_checked
from bridge.checks.plan import floors_off_stories, turned_axes
from bridge.model import Finding, Step, Table
from bridge.model.cases import linear_factors
from bridge.model.errors import some
from bridge.model.geometry import AT_LEVEL
from bridge.model.loading import GRAVITY_KINDS
from bridge.model.units import show

EXPORT = "Story Drifts, or the displacements of every joint"
_GREATEST_THETA = 0.9  # keeps the factor finite in a story that has long since failed for stability
_WIND_CLAUSE = "ASCE 7 Appendix C (serviceability)"


class _Rule(NamedTuple):
    """How one case's elastic drifts become demands, and what they are held to."""

    title: str
    factor: float
    limit: float
    clause: str
    working: list[Step]
    at_centre: bool = False
    doubt: str = ""


def check_drift(evidence: Evidence, p_delta: Thetas) -> Review:
    review, readings = Review(), Readings(evidence)
    rows: list[Row] = []
    for case in evidence.cases(not_for="strength"):
        if (
            evidence.kinds[case] == "seismic"
            and (design := seismic_design(evidence, case)).category == "A"
            and not design.cd
        ):
            message = (
                "Seismic design category A has no drift limit (ASCE 7 11.7); give cd under [seismic] to check one."
            )
            review.findings.append(Finding("assumed", "no_drift_limit", message, (case,)))
            continue
        rule = _wind_rule(evidence, case) if evidence.kinds[case] == "wind" else _seismic_rule(evidence, case, review)
        lack = evidence.lacks("story_drifts", EXPORT, case)
        sources = _stand_ins(evidence, case, review) if lack else {case: 1.0}
        if isinstance(rule, str) or not sources:
            reason = rule if sources and isinstance(rule, str) else lack
            review.checks.append(not_checked("drift", "all stories", reason, title="story drift", case=case))
            continue
        for name, share in sources.items():
            steps = [Step("share", share, text=f"of {case} in {name}, which is divided out")] if name != case else []
            own = rule._replace(factor=rule.factor / share, working=[*rule.working, *steps])
            review.checks += _stories(readings, name, own, p_delta, rows)
            if evidence.kinds[case] == "wind" and evidence.model:
                review.checks.append(_total(readings, name, own))
    if rows:
        heads = ("case", "story", "direction", "elastic drift ratio", "design drift ratio", "limit")
        review.tables["drifts"] = Table("Story drifts", [(head, "") for head in heads], rows)
        review.checks += _unmeasured(evidence)
    review.checks += _unknown_cases(evidence)
    return review


def _stand_ins(evidence: Evidence, case: str, review: Review) -> dict[str, float]:
    """The combinations in the drift table that add only gravity to a lateral case, with the size of its factor."""
    found = {}
    for name in evidence.model.combinations if evidence.model else ():
        assert evidence.model
        factors = {term: factor for term, factor in (linear_factors(evidence.model, name) or {}).items() if factor}
        others = {evidence.kinds.get(term) for term in factors if term != case}
        if case in factors and others.issubset(GRAVITY_KINDS) and evidence.table("story_drifts").holds(name):
            found[name] = abs(factors[case])
    if found:
        message = f"The results have no drifts for {case} alone, so those of {some(found)} are used, gravity included."
        review.findings.append(Finding("approximated", "drift_from_combination", message, (case, *found)))
    return found


def _wind_rule(evidence: Evidence, case: str) -> _Rule:
    stated = evidence.settings.wind.drift_factor if evidence.settings.wind else None
    factor = 1.0 if stated is None or evidence.purpose(case) == "service" else stated
    text = (
        "service wind, from [wind]" if stated else "the full forces; [wind] states no service_factor or service_speed"
    )
    working = [Step("factor", factor, text=text)]
    return _Rule("wind story drift", factor, evidence.settings.limits.wind_drift, _WIND_CLAUSE, working)


def _seismic_rule(evidence: Evidence, case: str, review: Review) -> _Rule | str:
    design, settings = seismic_design(evidence, case), evidence.settings
    if design.cd is None:
        return "Seismic drift needs the deflection amplification factor. Give cd under [seismic]."
    risk = max(settings.code.risk_category, *(r for r, ie in IMPORTANCE.items() if 1 < ie <= design.ie), "I")
    structure = settings.seismic.structure if settings.seismic else "other"
    limit = settings.limits.seismic_drift or allowable_drift(structure, risk)
    source = "the settings" if settings.limits.seismic_drift else f"risk category {risk}, {structure} structure"
    working = [
        Step("Cd", design.cd, clause="Table 12.2-1"),
        Step("Ie", design.ie, clause="Table 1.5-2"),
        Step("Δa/h", float(limit), text=source, clause="Table 12.12-1"),
    ]
    doubt = ""
    stories = evidence.model.stories if evidence.model else evidence.table("story_drifts").keys["story"].unique()
    if structure == "low-rise accommodating" and len(stories) > 4:
        doubt = "The limit for a low-rise structure holds only up to four stories. Change structure under [seismic]."
    if rho := _rho(evidence, case, design, review):
        limit /= rho
        working.append(Step("ρ", rho, text="moment frames in category D to F: Δa/ρ", clause="12.12.1.1"))
    needs_edges = design.may_be_in("CDEF") and torsionally_irregular(evidence, case) is not False
    if needs_edges and evidence.drifts_are_averages:
        doubt = (
            "The table has each floor's average drift, and 12.8.6 may ask for the edges. Export joint displacements."
        )
    return _Rule(
        "seismic story drift",
        design.cd / design.ie,
        limit,
        f"{settings.code.loads} 12.8.6, 12.12.1",
        working,
        settings.limits.seismic_drift_at == "standard" and not needs_edges,
        doubt,
    )


def _rho(evidence: Evidence, case: str, design: SeismicDesign, review: Review) -> float | None:
    if not design.may_be_in("DEF"):
        return None
    if design.moment_frame is not None:
        return (design.rho or HIGH_RHO) if design.moment_frame else None
    if design.category and evidence.model and _moment_frames_only(evidence, case):
        return design.rho or HIGH_RHO
    message = (
        "The seismic drift limit is not divided by ρ, as it must be for moment frames in design category D to F. "
        "If that applies, give system under [seismic]."
    )
    review.findings.append(Finding("assumed", "drift_without_rho", message))
    return None


def _moment_frames_only(evidence: Evidence, case: str) -> bool:
    """Whether there is neither a brace nor a wall along an axis that the case loads."""
    assert evidence.model
    frames, ways = find_frames(evidence.model), turned_axes(evidence.plan_angles[0])
    return any(
        {frame.system for frame in frames if abs(frame.direction @ ways["XY".index(axis)]) > 0.5} == {"moment frame"}
        for axis in evidence.own_axes_of(case) or "XY"
    )


def _stories(readings: Readings, case: str, rule: _Rule, p_delta: Thetas, rows: list[Row]) -> Iterator[Check]:
    evidence = readings.evidence
    by_story = readings.by_story("story_drifts", case, rule.at_centre)
    heights = evidence.model.story_heights() if evidence.model else {}
    doubt, axes = evidence.doubt(case) or rule.doubt, evidence.axes_of(case)
    force = evidence.resultant(case)
    if not any(one.value > 0 for own in by_story.values() for one in own) and (force is None or not force.any()):
        doubt = doubt or 'It moves nothing. Give it its loads, or call it "other" under [cases].'
    for story in dict.fromkeys([*heights, *by_story]):
        known = [one for one in by_story.get(story, ()) if np.isfinite(one.value)]
        if not known:
            if story in heights and not _is_built(evidence, story):
                continue
            reason = f"The results have no drift for this story. Export {EXPORT}."
            yield not_checked("drift", story, reason, title=rule.title, case=case)
            continue
        lacking = {*axes, *(one.direction for one in by_story[story] if np.isinf(one.value))}
        lacking -= {one.direction for one in known}
        gap = f"The results have no drift along {min(lacking)} for this story. Export {EXPORT}." if lacking else ""
        elastic, direction, at_centre = max(known)
        working, factor = [Step("δ/h", elastic, text="elastic drift over story height"), *rule.working], rule.factor
        if theta := p_delta.get((case, story)):
            factor /= 1 - min(theta, _GREATEST_THETA)
            working.append(Step("1/(1 - θ)", factor / rule.factor, text="for P-delta", clause="12.8.7"))
        rows += [[case, story, one.direction, one.value, one.value * factor, float(rule.limit)] for one in known]
        if story in heights:
            working += [
                Step("h", heights[story], "length", "story height"),
                Step("Δ", elastic * factor * heights[story], "small_length", "design drift"),
                Step("Δa", rule.limit * heights[story], "small_length", f"h/{1 / rule.limit:.0f}"),
            ]
        yield judged(
            "drift",
            story,
            elastic * factor,
            rule.limit,
            title=rule.title,
            case=case,
            clause=rule.clause,
            place=f"along {direction}" + (", at the centre of mass" if at_centre else ""),
            working=working,
            doubt=doubt or gap,
        )


def _is_built(evidence: Evidence, story: str) -> bool:
    """False for a level that is only a name, above or below everything in the model."""
    assert evidence.model
    top = next(level.elevation for level in evidence.model.stories if level.name == story)
    heights = [node.z for node in evidence.model.nodes.values()]
    return (
        bool(heights)
        and min(heights) < top - AT_LEVEL
        and max(heights) > top - evidence.model.story_heights()[story] + AT_LEVEL
    )


def _total(readings: Readings, case: str, rule: _Rule) -> Check:
    """Roof sway over the building's height; failing a displacement table, the sum of the worst story drifts."""
    evidence = readings.evidence
    assert evidence.model
    model, limits, wind = evidence.model, evidence.settings.limits, evidence.settings.wind
    heights = {story: height for story, height in model.story_heights().items() if _is_built(evidence, story)}
    levels = {level.name: level.elevation for level in model.levels()}
    roof, grade = next(reversed(heights), model.base.name), wind and wind.base_story
    foot = max(levels.get(grade or "", model.base.elevation), min((n.z for n in model.nodes.values()), default=0.0))
    height, doubt = levels[roof] - foot, evidence.doubt(case)

    def worst(own: list[Reading]) -> float:
        known = {one.direction: one.value for one in own if not np.isnan(one.value)}
        return max(known.values()) if known and known.keys() >= set(evidence.axes_of(case)) else np.nan

    sway, text = worst(readings.by_story("story_displacements", case).get(roof, [])), f"at {roof}"
    if np.isnan(sway):
        drifts = readings.by_story("story_drifts", case)
        sway = sum(worst(drifts.get(story, [])) * own for story, own in heights.items())
        text = "the sum of the worst story drifts, an upper bound"
    sway *= rule.factor
    return judged(
        "drift",
        "building",
        sway / height if height > 0 else np.nan,
        limits.wind_total_drift or limits.wind_drift,
        title="wind total drift",
        case=case,
        clause=rule.clause,
        working=[Step("Δ", sway, "small_length", text), Step("H", height, "length", f"above {grade or 'the base'}")],
        doubt=doubt,
    )


def _unmeasured(evidence: Evidence) -> Iterator[Check]:
    for z in floors_off_stories(evidence.model) if evidence.model else ():
        assert evidence.model
        subject = f"the level at {show(z, 'length', evidence.model.source.units or 'SI')}"
        reason = "Columns carry a floor or roof here, but no story is at this level. Add one to the model."
        yield not_checked("drift", subject, reason, title="story drift")


def _unknown_cases(evidence: Evidence) -> list[Check]:
    """Ask about any case that could be lateral; one whose load is plainly vertical is not a matter for drift."""

    def vertical(case: str) -> bool:
        force = evidence.resultant(case)
        return force is not None and bool(np.hypot(force[0], force[1]) <= 1e-3 * abs(force[2]) + 1e-6)

    asked = [case for case in evidence.unnamed() if not vertical(case)]
    unknown = list(dict.fromkeys(re.sub(r":\d+$", "", case) for case in asked))  # a case's name serves for its steps
    if not unknown:
        return []
    reason = (
        f'Say under [cases] what kind each is, like "{unknown[0]}" = "wind" or "seismic", '
        f'or "other" to leave it out: {some(unknown, 12)}.'
    )
    return [not_checked("drift", "cases of unknown kind", reason, title="story drift", case=some(unknown))]
