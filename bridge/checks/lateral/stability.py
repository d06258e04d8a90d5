"""The stability coefficient of ASCE 7 12.8.7."""

import numpy as np

from bridge.checks.evidence import Evidence
from bridge.checks.lateral.readings import centre_drifts
from bridge.checks.lateral.seismic import seismic_design
from bridge.checks.lateral.shears import StoryShears
from bridge.checks.outcome import Check, Review, judged, not_checked
from bridge.model import Finding, Step
from bridge.model.loading import DEAD_KINDS
from bridge.results.cases import describe

_EXPORT = "Export Story Forces."
TITLE = "stability coefficient"
NEGLIGIBLE = 0.10  # the θ up to which P-delta may be ignored

Thetas = dict[tuple[str, str], float]  # by (case, story)


def check_stability(evidence: Evidence, shears: StoryShears) -> tuple[Review, Thetas]:
    """The review, and each θ by which a first-order drift must be amplified."""
    review = Review()
    p_delta: Thetas = {}
    dead = evidence.additive(DEAD_KINDS)
    gravity = [*dead, *evidence.additive(["live"])]
    weights = [shears.totals(case) for case in gravity]
    worst: dict[str, Check] = {}
    for case in evidence.cases(["seismic"], not_for="strength"):
        cd, forces = seismic_design(evidence, case).cd, shears.totals(case)
        if cd is None:
            continue  # the drift check already says what to supply
        drifts = {axis: centre_drifts(evidence, case, axis) for axis in evidence.axes_of(case)}
        stories = {story for own in drifts.values() for story in own}
        reason = "" if dead else "There is no dead load case. Add one, or name it under [cases]."
        reason = reason or evidence.lacks("story_drifts", "Story Drifts", case)
        if reason or not all(found and np.isfinite(list(found.values())).all() for found in (forces, *weights)):
            reason = reason or f"It needs story forces for {case} and for the dead and live cases. {_EXPORT}"
            review.checks.append(not_checked("stability", "all stories", reason, title=TITLE, case=case))
            continue
        lacking = {story for story in stories if any(story not in found for found in (forces, *weights))}
        for story in sorted(lacking):
            reason = f"The results have no forces for this story. {_EXPORT}"
            review.checks.append(not_checked("stability", story, reason, title=TITLE, case=case))
        second_order = bool(describe(evidence.model, evidence.results, case).second_order)
        least = 1e-6 * max(force[:2].max() for force in forces.values())
        for axis, own in drifts.items():
            for story, drift in own.items():
                if story in lacking or (shear := forces[story]["XY".index(axis)]) <= least:
                    continue
                load = sum(found[story][2] for found in weights)
                check = _judge(evidence, case, story, axis, (load, shear, drift, cd), second_order, gravity)
                if story not in worst or check.severity > worst[story].severity:
                    worst[story] = check
                if not second_order and check.demand and check.demand > p_delta.get((case, story), NEGLIGIBLE):
                    p_delta[case, story] = check.demand
    review.checks += worst.values()
    if p_delta:
        message = (
            "θ is above 0.10 and the results are first-order, so these stories' drifts are multiplied by 1/(1 - θ), "
            "as 12.8.7 allows. The member forces and reactions need the same factor, or a P-delta analysis."
        )
        amplified = tuple(dict.fromkeys(story for _, story in p_delta))
        review.findings.append(Finding("suspect", "p_delta_required", message, amplified))
    return review, p_delta


def _judge(
    evidence: Evidence,
    case: str,
    story: str,
    axis: str,
    values: tuple[float, float, float, float],
    second_order: bool,
    gravity: list[str],
) -> Check:
    load, shear, drift, cd = map(float, values)
    theta = load * drift / shear
    working = [
        Step("Px", load, "force", f"{' + '.join(gravity)}, unfactored"),
        Step("Vx", shear, "force"),
        Step("δ/h", drift, text="elastic, which is Δ Ie / (h Cd)"),
        Step("θ", theta, text="Px Δ Ie / (Vx h Cd)", clause="Eq. 12.8-16"),
    ]
    if second_order:
        theta /= 1 + theta
        working.append(Step("θ", theta, text="θ / (1 + θ), as the analysis includes P-delta"))
    limit = min(0.5 / cd, 0.25)
    if evidence.settings.code.loads == "ASCE 7-22":
        limit = max(limit, NEGLIGIBLE)
    working.append(Step("θmax", limit, text="0.5 / (β Cd) ≤ 0.25, with β = 1", clause="Eq. 12.8-17"))
    return judged(
        "stability",
        story,
        theta,
        limit,
        title=TITLE,
        case=case,
        clause=f"{evidence.settings.code.loads} 12.8.7",
        place=f"along {axis}",
        working=working,
        doubt=evidence.doubt(case, *gravity) or evidence.gravity_doubt(),
    )
