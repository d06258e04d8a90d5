"""Load cases and combinations."""

import graphlib
from typing import Literal, NamedTuple

from bridge.conventions.csi.cases import add_steps, summed_steps
from bridge.model import Combination
from importers.etabs.patterns import Patterns
from importers.etabs.reading import Reading
from importers.etabs.records import Deck, Definitions, Record, plain
from importers.etabs.spectra import Spectra
from importers.etabs.vocabulary import is_irrelevant

_RULES: dict[str, Literal["add", "envelope", "srss", "abs"]] = {
    **dict.fromkeys(("LINEARADD", "ADD"), "add"),
    **dict.fromkeys(("ENVELOPE", "ENVE"), "envelope"),
    **dict.fromkeys(("ABSOLUTEADD", "ABS"), "abs"),
    "SRSS": "srss",
}
_NO_START = ("PRESET", "NONE", "ZERO")

Steps = dict[str, list[str]]  # the model's cases for each pattern, by the pattern's name in lower case


class _Context(NamedTuple):
    """What a case may refer to."""

    patterns: Patterns
    steps: Steps
    spectra: Spectra
    cases: Definitions
    terms: dict[str, list[Record]]


def read_cases(reading: Reading, patterns: Patterns) -> Steps:
    deck = reading.deck
    terms = _terms(deck, "LOADCASE", "LOADPAT", "ACCEL", "MODE")
    cases = deck.definitions("LOADCASE", "load case")
    combination_terms = _terms(deck, "COMBO", "LOADCASE", "LOADCOMBO", "SF")
    combinations = deck.definitions("COMBO", "combination")
    for definitions, groups in ((cases, terms), (combinations, combination_terms)):
        for first, *_ in groups.values():
            definitions.find(first.name, first)

    own = {key for key, record in cases.items() if key in patterns and _is_its_pattern(record, terms[key])}
    steps: Steps = {}
    for key, pattern in patterns.items():
        name = pattern.record.name
        if key in own:
            name = cases[key].name
        elif key in cases or key in combinations:
            name += " (pattern)"
        steps[key] = pattern.add_cases(reading, name, solved=key in own)
    spectra = Spectra(reading)
    for key, record in cases.items():
        _add_case(reading, record, terms[key], _Context(patterns, steps, spectra, cases, terms), key in own)
    _add_combinations(reading, cases, combinations, combination_terms)
    return steps


def _terms(deck: Deck, keyword: str, *having: str) -> dict[str, list[Record]]:
    """The terms of each case or combination. A script may put its type on a term's line, which is handed back."""
    groups = deck.grouped(keyword, *having)
    for term in (term for rows in groups.values() for term in rows):
        if values := {key: term.values.pop(key) for key in ("TYPE", "INITCOND") if key in term}:
            deck.waiting[keyword].append(Record(keyword, term.names, values, term.file, term.line))
    return groups


def _is_its_pattern(record: Record, terms: list[Record]) -> bool:
    if record.word("TYPE") != "LINEARSTATIC" or len(terms) != 1:
        return False
    return terms[0].text("LOADPAT", "").casefold() == record.name.casefold() and terms[0].number("SF", 1.0) == 1


def _add_case(reading: Reading, record: Record, terms: list[Record], context: _Context, is_pattern: bool) -> None:
    model, kind = reading.model, record.word("TYPE")
    names = []
    if kind.startswith("MODAL") and "HISTORY" not in kind:
        model.assumptions.modes = model.assumptions.modes or max(int(record.number("MAXMODES", 12)), 1)
        if record.word("INITCOND", "PRESET") not in _NO_START:
            message = f"The modes do not start from the stiffness at the end of case {record.text('INITCOND')}"
            reading.note("omitted", "initial_stiffness", message, record, record.name)
        if "RITZ" in kind:
            reading.note("approximated", "ritz_modes", "Natural modes stand in for Ritz vectors", record, record.name)
    elif kind == "RESPONSESPECTRUM":
        model.spectrum_cases[record.name] = context.spectra.case(record, terms)
        names = [record.name]
        modal = context.cases.get(record.text("MODALCASE", "").casefold())
        if modal and modal.word("INITCOND", "PRESET") not in _NO_START:
            message = f"Its modes do not have the stiffness and mass source of case {modal.text('INITCOND')}"
            reading.lose_load(record.name, "initial_stiffness", message, record)
    elif kind == "LINEARSTATIC":
        names = context.steps[record.name.casefold()] if is_pattern else _add_static(reading, record, terms, context)
        if record.word("INITCOND", "PRESET") not in _NO_START:
            message = f"It does not start from the stiffness at the end of case {record.text('INITCOND')}"
            for name in names:
                reading.lose_load(name, "initial_stiffness", message, record)
    elif kind == "NONLINEARSTATIC" and (whole := _loads_from_rest(record, context)) is not None:
        for name in _add_static(reading, record, whole, context):
            model.load_cases[name].nonlinear, model.load_cases[name].kind = True, "other"
            if record.word("NLGEOMTYPE", "NONE") != "NONE":
                message = "It is solved without its own geometric nonlinearity"
                reading.lose_load(name, "nonlinear_geometry", message, record)
        message = "Nonlinear static cases are solved as linear"
        reading.note("approximated", "nonlinear_case", message, record, record.name)
    else:
        message = "Pushover, staged, time-history and buckling cases are not solved"
        reading.note("omitted", "unsupported_case", message, record, record.name)
    for row in (record, *terms):
        row.read.add("MASSSOURCE")
        for key in row.unread():
            for name in names if not is_irrelevant("LOADCASE", key) else ():
                reading.lose_load(name, "unread_key", row.not_read(key), row)
        row.skip_rest()


def _loads_from_rest(record: Record, context: _Context) -> list[Record] | None:
    """The loads of a nonlinear case and those that it continues, if all are patterns applied in full."""
    whole: list[Record] = []
    for _ in context.cases:
        terms = context.terms[record.name.casefold()]
        is_plain = record.word("TYPE") == "NONLINEARSTATIC" and record.word("LOADCONTROL", "FULL") == "FULL"
        if not is_plain or not all("LOADPAT" in term for term in terms):
            return None
        whole += terms
        if record.word("INITCOND", "NONE") in _NO_START:
            return whole
        record = context.cases.at(record, "INITCOND")
    raise record.error("it continues from itself")


def _add_static(reading: Reading, record: Record, terms: list[Record], context: _Context) -> list[str]:
    """A sum of patterns."""
    parts = [
        (context.steps[context.patterns.at(term, "LOADPAT").record.name.casefold()], term.number("SF", 1.0))
        for term in terms
        if "LOADPAT" in term
    ]
    return add_steps(reading.model, record.name, summed_steps(reading.model, parts), record)


def _add_combinations(
    reading: Reading, cases: Definitions, combinations: Definitions, terms: dict[str, list[Record]]
) -> None:
    model = reading.model
    solved = {*model.load_cases, *model.spectrum_cases, *model.combinations}
    names = {key: record.name + " (combination)" * (key in cases) for key, record in combinations.items()}
    for key, record in combinations.items():
        name = names[key]
        combination = model.combinations[name] = Combination(name, [], title=" ".join(record.words("NOTES")))
        combination.rule = _RULES.get(record.word("TYPE", "ADD"), "add")
        if record.word("TYPE", "ADD") not in _RULES:
            reading.lose_load(name, "combination_rule", f"The rule {record.text('TYPE')} is not supported", record)
        uses = plain(" ".join((*record.words("DESIGN"), *record.words("COMBOTYPE"))))
        combination.purpose = "service" if "DEFL" in uses or "SERVICE" in uses else "strength" if uses else "any"
        for term in terms[key]:
            if "LOADCOMBO" in term:
                part = names[combinations.at(term, "LOADCOMBO").name.casefold()]
            elif (part := cases.at(term, _case_key(term)).name) not in solved:
                reading.lose_load(name, "unsupported_case", "It uses cases that are not solved", term, part)
                term.skip_rest()
                continue
            combination.terms.append((part, term.number("SF", 1.0)))
    _refuse_circles(reading, {names[key]: record for key, record in combinations.items()})


def _case_key(term: Record) -> str:
    """Version 9 has a key for each kind of case."""
    return term.first("LOADCASE", *(key for key in term.values if key != "SF"))


def _refuse_circles(reading: Reading, records: dict[str, Record]) -> None:
    graph = {name: [part for part, _ in reading.model.combinations[name].terms] for name in records}
    try:
        graphlib.TopologicalSorter(graph).prepare()
    except graphlib.CycleError as error:
        circle = error.args[1][::-1]
        raise records[circle[0]].error(
            f"it refers to itself: {' -> '.join(circle)}", cure="Break the circle."
        ) from None
