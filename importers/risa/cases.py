"""Basic load cases, named by their numbers, and load combinations, named LC1, LC2 ... by their rows."""

import re

import numpy as np

from bridge.conventions.risa import CATEGORIES, PAIRS
from bridge.loads.totals import total_forces
from bridge.model import CaseKind, Combination, LoadCase, SelfWeight
from bridge.model.cases import linear_factors
from bridge.model.errors import some
from bridge.model.loading import GRAVITY_KINDS
from bridge.model.validate import validate
from importers.risa.reading import Reading
from importers.risa.syntax import Row

_KINDS: dict[CaseKind, tuple[str, str]] = {  # each kind's categories, and the titles that suggest it
    "dead": ("DL", r"dead|self.?w(eigh)?t|S?DL"),
    "live": ("LLS?", r"(floor )?live|LL"),
    "roof_live": ("RLL", r"roof live|RLL"),
    "snow": ("SLN?", r"snow"),
    "wind": ("WL[XYZ]?", r"wind[ _]?[XYZ]?"),
    "seismic": ("EL[XYZ]?", r"(seismic|earthquake)[ _]?[XYZ]?"),
}
_TRANSIENT = re.compile(r"BLC \d+ Transient Area", re.IGNORECASE)
_USUAL = {2: 0, 5: 0, 7: 1, 8: 1, 9: 1, 10: 0}
_SWITCHES = 11  # the fields that every version has before the pairs


def read_cases(reading: Reading) -> None:
    cases = reading.model.load_cases
    for row in reading.document.rows("BASIC_LOAD_CASES"):
        if (name := str(row.whole(1))) in cases:
            raise row.error(f"load case {name} is listed twice")
        case = cases[name] = LoadCase(name, _kind(reading, row), title=row.label(2))
        if any(factor := reading.vector([row.real(at) for at in (10, 11, 12)])):
            case.loads.append(SelfWeight(factor))
        if factor[2] > 0:
            reading.note("suspect", "self_weight_upward", "Self-weight acts upward in cases {}.", row, name)
        if _TRANSIENT.match(case.title):
            case.solved, case.kind = False, "other"
            message = "Cases {} hold what RISA made of area loads. The area loads are used instead, and only once."
            reading.note("assumed", "transient_cases", message, row, name)
        reading.usual(row, {14: 1}, name)
        reading.cases.append((case, row))


def _kind(reading: Reading, row: Row) -> CaseKind:
    code = row.whole(9)
    for kind, (categories, titles) in _KINDS.items():
        if re.fullmatch(categories, CATEGORIES.get(code, "")):
            return kind
        if not code and re.match(rf"({titles})\b", row.label(2), re.IGNORECASE) and not reading.document.remarks:
            message = (
                f"Cases {{}} have no category, and are taken as {kind} by their titles. [cases] can say otherwise."
            )
            reading.note("assumed", "kind_from_title", message, row, row.label(1))
            return kind
    return "unknown"


def read_combinations(reading: Reading) -> None:
    model, rows = reading.model, reading.document.rows("LOAD_COMBINATIONS")
    second_order = {}
    for number, row in enumerate(rows, 1):
        if len(row) < _SWITCHES + 2 * PAIRS:
            raise row.error(f"the combination has {len(row)} fields, too few for {PAIRS} cases and their factors")
        own = Combination(f"LC{number}", [], title=row.label(1), purpose="service" if row.whole(11) else "any")
        pairs = [(row.label(at).upper(), row.real(at + 1)) for at in range(len(row) - 2 * PAIRS + 1, len(row), 2)]
        if not (pairs := [(word, factor) for word, factor in pairs if word and factor]):
            continue
        model.combinations[own.name] = own
        own.terms = [(name, factor) for word, factor in pairs for name in _meant(reading, own.name, row, word, rows)]
        reading.usual(row, _USUAL, own.name)
        if row.whole(4):
            second_order[own.name] = bool(row.whole(3))
        else:
            message = "Combinations {} are not ticked to be solved in RISA. They are kept, and checked."
            reading.note("assumed", "combinations_unticked", message, row, own.name)
    for own in model.combinations.values():
        own.terms = [term for term in own.terms if term[0] in model.load_cases or term[0] in model.combinations]
    if any(second_order.values()) and "GRAVITY" not in reading.document.remarks:
        _p_delta(reading, second_order)


def _meant(reading: Reading, name: str, row: Row, word: str, rows: list[Row]) -> list[str]:
    """The cases that an entry stands for: one by its number, a combination as `L3`, or all of a category."""
    if re.fullmatch(r"[0-9]{1,9}", word):
        if str(int(word)) in reading.model.load_cases:
            return [str(int(word))]
        reading.note("suspect", "case_missing", "Combinations {} name a case that the file does not have.", row, name)
        return []
    if (nested := re.fullmatch(r"L([0-9]{1,9})", word)) and 0 < int(nested[1]) <= len(rows):
        return [f"LC{int(nested[1])}"]
    categories = {
        case.name: CATEGORIES.get(own.whole(9)) for case, own in reading.cases if own.whole(9) and case.solved
    }
    if word in CATEGORIES.values():
        message = "Combinations {} name load categories, whose codes no real file shows. Check their cases."
        reading.note("assumed", "categories_unverified", message, row, name)
        return [case for case, category in categories.items() if category == word]
    message = "Its term {} is not read: a spectrum, a moving load, or a category that is not known."
    reading.lose("term_not_read", message, row, word, name)
    return []


def _p_delta(reading: Reading, second_order: dict[str, bool]) -> None:
    """RISA softens each combination by its own axial forces. Here the heaviest one's gravity softens them all."""
    model = reading.model
    if without := [
        name for name, asked in second_order.items() if not asked and model.combinations[name].purpose == "any"
    ]:
        message = f"Only some combinations ask for P-delta (not {some(without)}), so all are taken as first-order."
        model.note("approximated", "p_delta_state", f"{message} Set analysis.p_delta to include it.", without)
        return
    validate(model)
    weights = {}
    if all(section.shape != "unknown" for section in model.sections.values()):
        for name, force in total_forces(model, list(model.load_cases)).items():
            kind = model.load_cases[name].kind
            if kind in GRAVITY_KINDS or (kind == "unknown" and -force[2] > 10 * np.hypot(*force[:2])):
                weights[name] = -float(force[2])
    states = (linear_factors(model, name) or {} for name, asked in second_order.items() if asked)
    gravity = [{case: factor for case, factor in state.items() if case in weights} for state in states]
    state = model.assumptions.p_delta = max(gravity, key=lambda own: sum(weights[c] * f for c, f in own.items()))
    if terms := " + ".join(f"{factor:g} x case {name}" for name, factor in state.items()):
        message = f"RISA's P-delta uses each combination's own axial forces; here those of {terms} serve for all."
        model.note("approximated", "p_delta_state", message)
    else:
        message = "The combinations ask for P-delta, but no case is known to be gravity, so it is solved without."
        model.note("omitted", "p_delta_state", message)
