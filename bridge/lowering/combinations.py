"""Combinations for programs that add cases up, and can take an envelope only of such sums."""

from itertools import product
from math import prod

from msgspec.structs import replace

from bridge.lowering import note
from bridge.model import Combination, Model
from bridge.model.cases import reached

MOST_ALTERNATIVES = 200

Sum = dict[str, float]


def expand_envelopes(model: Model) -> None:
    """Leave only sums of cases, envelopes of sums with no factors, and SRSS or absolute sums of cases and sums.

    A sum that holds an envelope becomes the envelope of `NAME:1`, `NAME:2` ..., one sum for each choice within it.
    Each combination then comes after those that it uses.
    """
    known: dict[str, list[Sum] | None] = {}
    old, new = model.combinations, dict[str, Combination]()
    taken, lost = set(model.case_names()), []

    def add(name: str) -> None:
        if name in new or name in lost or name not in old:
            return
        for term, _ in old[name].terms:
            add(term)
        own = replace(old[name], incomplete=_reasons(model, name))
        sums = _alternatives(model, name, known)
        roots = own.rule in ("srss", "abs")
        if not sums or any(term in lost for term, _ in own.terms) or (roots and _has_envelope(model, name)):
            lost.append(name)
        elif roots or (own.rule == "envelope" and all(_is_plain(new, *term) for term in own.terms)):
            new[name] = own
        elif len(sums) == 1:
            new[name] = replace(own, rule="add", terms=list(sums[0].items()))
        else:
            steps = [f"{name}:{number}" for number in range(1, len(sums) + len(taken) + 1)]
            steps = [step for step in steps if step not in taken][: len(sums)]
            for step, terms in zip(steps, sums, strict=True):
                new[step] = replace(own, name=step, rule="add", terms=list(terms.items()))
            new[name] = replace(own, rule="envelope", terms=[(step, 1.0) for step in steps])

    for name in old:
        add(name)
    model.combinations = new
    message = f"Combinations {{}} are empty, take a root of envelopes, or stand for over {MOST_ALTERNATIVES} sums."
    note(model, "omitted", "combinations_not_written", f"{message} They are not written.", lost)


def _reasons(model: Model, name: str) -> list[str]:
    """Why a combination is incomplete, or one within it, which it may no longer name once its terms are added up."""
    inner = (model.combinations[part] for part in reached(model, name)[1:] if part in model.combinations)
    return [*model.combinations[name].incomplete, *(f"{one.name}: {why}" for one in inner for why in one.incomplete)]


def _is_plain(combinations: dict[str, Combination], name: str, factor: float) -> bool:
    return factor == 1 and (name not in combinations or combinations[name].rule != "envelope")


def _has_envelope(model: Model, name: str) -> bool:
    return any(own.rule == "envelope" for part in reached(model, name) if (own := model.combinations.get(part)))


def _alternatives(model: Model, name: str, known: dict[str, list[Sum] | None]) -> list[Sum] | None:
    """Every sum that a name may stand for; None if they are too many."""
    own = model.combinations.get(name)
    if own is None or own.rule in ("srss", "abs"):
        return [{name: 1.0}]
    if name not in known:
        choices = [
            [{case: factor * inner for case, inner in one.items()} for one in _alternatives(model, term, known) or ()]
            for term, factor in own.terms
        ]
        count = (sum if own.rule == "envelope" else prod)([len(options) for options in choices])
        if not choices or not all(choices) or count > MOST_ALTERNATIVES:
            known[name] = None
        elif own.rule == "envelope":
            known[name] = [one for options in choices for one in options]
        else:
            known[name] = [_added(chosen) for chosen in product(*choices)]
    return known[name]


def _added(sums: tuple[Sum, ...]) -> Sum:
    total: Sum = {}
    for case, factor in (term for one in sums for term in one.items()):
        total[case] = total.get(case, 0.0) + factor
    return total
