"""Uplift at each support under the strength combinations, of which those with 0.9 D or 0.6 D govern."""

from collections.abc import Sequence

import numpy as np

from bridge.checks.evidence import Evidence
from bridge.checks.lateral.actions import combination_clause
from bridge.checks.outcome import Check, Review, Row, judged, not_checked
from bridge.checks.plan import support_places
from bridge.model import Step, Table
from bridge.model.errors import nearest
from bridge.model.geometry import Array

_ROUND_OFF = 1e-6  # of the greatest reaction


def check_uplift(evidence: Evidence, combinations: Sequence[str]) -> Review:
    assert evidence.model
    settings, table = evidence.settings, evidence.table("reactions")
    supports = support_places(evidence.model)
    for joint in settings.foundation.uplift_capacities:
        if joint not in supports:
            raise settings.error(
                "foundation.uplift_capacities", f"'{joint}' is not a support", nearest(joint, supports)
            )
    lacking = evidence.lacks("reactions", "Joint Reactions", *combinations)
    usable = [name for name in combinations if not table.missing(name)]
    if not usable:
        reason = lacking or "There is no combination with lateral load. Name the dead and lateral cases under [cases]."
        return Review([not_checked("uplift", "all supports", reason, title="uplift")])
    lows, highs = (np.array([table.bounds(name)[side][:, 2] for name in usable]) for side in (0, 1))
    noise = _ROUND_OFF * np.abs(highs[np.isfinite(highs)]).max(initial=0.0)
    rows = evidence.support_rows
    doubt = lacking or evidence.doubt(*usable)
    clause = combination_clause(evidence)
    review = Review()
    extremes: list[Row] = []
    for joint in (name for name in supports if name in evidence.model.supports):
        if joint not in rows or not np.isfinite(lows[:, rows[joint]]).all():
            reason = "The results lack a reaction at this support. Export Joint Reactions for every support."
            review.checks.append(not_checked("uplift", joint, reason, title="uplift"))
            continue
        low, high = lows[:, rows[joint]], highs[:, rows[joint]]
        least, capacity = float(low.min()), settings.foundation.capacity(joint)
        extremes.append([joint, least, usable[low.argmin()], float(high.max()), usable[high.argmax()]])
        check = judged(
            "uplift",
            joint,
            -least if least < -noise else 0.0,
            capacity or 0.0,
            title="uplift",
            case=usable[low.argmin()],
            clause=clause,
            quantity="force",
            working=[Step("Rz", least, "force", "the least vertical reaction; negative is uplift")],
            doubt=doubt,
        )
        if capacity is None and check.status == "fail":
            check.status, check.capacity = "not_checked", None
            check.reason = "It lifts. Give the anchors' or piles' uplift_capacity under [foundation]."
        review.checks.append(check)
    others = [row for name, row in rows.items() if name not in evidence.model.supports]
    if others or supports.keys() - evidence.model.supports.keys():
        review.checks.append(_spread(np.where(np.abs(lows) < noise, 0.0, lows)[:, others], usable, clause, doubt))
    columns = [("support", ""), ("least", "force"), ("under", ""), ("greatest", "force"), ("under", "")]
    review.tables["support_reactions"] = Table("Factored vertical reactions", columns, extremes)
    return review


def _spread(lows: Array, combinations: list[str], clause: str, doubt: str) -> Check:
    """Supports along walls and under slabs, as [combination, joint]. A joint's force there depends on the mesh."""
    subject = "supports along walls and under slabs"
    if not lows.size or not np.isfinite(lows).all():
        return not_checked("uplift", subject, "The results lack their reactions. Export them all.", title="uplift")
    pulls = np.maximum(-lows, 0.0).sum(axis=1)
    case = combinations[pulls.argmax()]
    working = [Step("T", float(pulls.max()), "force", "the sum of the uplift at those joints that lift")]
    check = judged(
        "uplift",
        subject,
        pulls.max(),
        0.0,
        title="uplift",
        case=case,
        clause=clause,
        quantity="force",
        working=working,
        doubt=doubt,
    )
    if check.status == "fail":
        check.status, check.capacity = "not_checked", None
        check.reason = "They lift, and uplift_capacity is for single supports. Check their anchorage for this force."
    return check
