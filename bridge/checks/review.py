"""Every check but member strength, in the order that a reviewer reads them."""

from collections.abc import Sequence

from bridge.checks.deflection import check_deflection
from bridge.checks.evidence import Evidence
from bridge.checks.lateral.drift import check_drift
from bridge.checks.lateral.frames import find_frames
from bridge.checks.lateral.hand import portal_method
from bridge.checks.lateral.irregularity import check_irregularity
from bridge.checks.lateral.load_path import FrameShears, describe_load_path
from bridge.checks.lateral.overturning import check_overturning
from bridge.checks.lateral.shears import StoryShears
from bridge.checks.lateral.stability import check_stability
from bridge.checks.lateral.uplift import check_uplift
from bridge.checks.outcome import Review, not_checked
from bridge.checks.sanity import check_sanity


def review_lateral_system(
    evidence: Evidence, combinations: Sequence[str], test_cases: Sequence[str]
) -> tuple[Review, dict[str, str]]:
    """The review, and the main lateral case along each axis. Test cases only describe the load path."""
    assert evidence.model
    shears, frames = StoryShears(evidence), find_frames(evidence.model)
    stability, p_delta = check_stability(evidence, shears)
    review = check_drift(evidence, p_delta)
    review.extend(stability)
    review.extend(check_irregularity(evidence, shears))
    review.extend(check_overturning(evidence, frames, combinations))
    if evidence.cases():
        review.extend(check_uplift(evidence, combinations))
    review.extend(check_deflection(evidence))
    cases = [*evidence.strength_cases(), *test_cases]
    in_frames = FrameShears(shears, frames)
    review.extend(describe_load_path(in_frames, cases, combinations))
    main_cases = in_frames.main_cases(cases)
    if (portal := portal_method(in_frames, main_cases)).rows:
        review.tables["portal"] = portal
    return review, main_cases


def review_without_model(evidence: Evidence) -> Review:
    review = check_sanity(evidence, {})
    review.extend(check_drift(evidence, {}))
    review.extend(check_irregularity(evidence, None))
    if not any(check.check == "drift" for check in review.checks):
        reason = "The results have no wind or seismic case. Name them under [cases]."
        review.checks.append(not_checked("drift", "all stories", reason, title="story drift"))
    for family in ("strength", "overturning"):
        review.checks.append(
            not_checked(family, "building", "It needs the model. Give it before --results.", title=family)
        )
    return review
