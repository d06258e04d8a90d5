"""The loads that could tip or slide a building, each beside the dead load that holds it."""

from collections.abc import Sequence
from itertools import islice, product
from typing import NamedTuple

from bridge.checks.evidence import Evidence
from bridge.model.loading import DEAD_KINDS, LATERAL_KINDS
from bridge.results.cases import describe, recipe
from bridge.results.combine import MOST_ALTERNATIVES, Terms


class Action(NamedTuple):
    """One lateral case, both ways, under a safety factor; or a `factored` combination, as it stands."""

    name: str
    lateral: Terms
    dead: Terms
    safety: float
    factored: bool = False

    @property
    def cases(self) -> list[str]:
        return [name for name, _ in (*self.lateral, *self.dead)]


def plain_actions(evidence: Evidence) -> list[Action]:
    dead, safety = [(name, 1.0) for name in evidence.additive()], evidence.settings.limits.overturning_safety
    return [Action(case, [(case, 1.0)], dead, safety) for case in evidence.strength_cases()]


def factored_actions(evidence: Evidence, combinations: Sequence[str]) -> list[Action]:
    """The combinations of lateral load with no more than the dead load: those with 0.9 D or 0.6 D."""
    found: dict[frozenset[tuple[str, float]], Action] = {}
    for name in combinations:
        for terms in _sums(evidence, name, 1.0):
            lateral = [term for term in terms if _kind(evidence, term[0]) in LATERAL_KINDS]
            dead = [term for term in terms if _kind(evidence, term[0]) in DEAD_KINDS and 0 < term[1] <= 1]
            if lateral and dead and len(lateral) + len(dead) == len(terms):
                found.setdefault(frozenset(terms), Action(name, lateral, dead, 1.0, factored=True))
    return list(found.values())


def combination_clause(evidence: Evidence) -> str:
    code = evidence.settings.code
    return f"{code.loads} {'2.3' if code.method == 'LRFD' else '2.4'}"


def in_words(terms: Terms) -> str:
    return " + ".join(name if factor == 1 else f"{factor:g} {name}" for name, factor in terms)


def _kind(evidence: Evidence, name: str) -> str:
    return evidence.kinds.get(name) or describe(evidence.model, evidence.results, name).kind


def _sums(evidence: Evidence, name: str, factor: float) -> list[Terms]:
    """Each way of writing a combination as a sum of cases, with one choice from every envelope."""
    combination = recipe(evidence.model, name)
    whole = evidence.kinds.get(name) in (*LATERAL_KINDS, *DEAD_KINDS)
    if whole or combination is None or combination.rule not in ("add", "envelope"):
        return [[(name, factor)]]
    options = [_sums(evidence, term, factor * own) for term, own in combination.terms if own]
    if combination.rule == "envelope":
        return [terms for option in options for terms in option]
    return [[term for terms in choice for term in terms] for choice in islice(product(*options), MOST_ALTERNATIVES)]
