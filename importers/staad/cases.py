"""Load cases, reference loads, combinations, envelopes, and the analyses that solve them."""

import math

import msgspec

from bridge.conventions.staad import LOAD_TYPES
from bridge.loads.totals import total_forces
from bridge.model import Combination, LoadCase
from bridge.model.loading import GRAVITY_KINDS, Purpose
from bridge.model.record import plain
from importers.staad import lists
from importers.staad.deck import Block, Deck
from importers.staad.syntax import Record

_KINDS = {words.split()[0].upper(): kind for kind, words in LOAD_TYPES.items()}
_KINDS["SEISMIC-H"] = "seismic"
_SECOND_WORDS = {"ROOF": "LIVE", "CRANE": "HOOK", "RAIN": "WATER/ICE", "WIND": "ON"}
_PURPOSES: dict[str, Purpose] = {"STRENGTH": "strength", "SERVICEABILITY": "service"}


def _new_name(deck: Deck, record: Record) -> tuple[str, str]:
    key = record.word("the case's number")
    if not key.removeprefix("R").isdecimal() or len(key) > 9:
        raise record.error(f"{key} is not a case number")
    key = key if key[0] == "R" else str(int(key))
    if key in deck.case_names:
        raise record.error(f"case {key} is defined twice", "Renumber one.")
    deck.case_names[key] = deck.name("CASES", key)
    return key, deck.case_names[key]


def load_case(deck: Deck, record: Record) -> None:
    key, name = _new_name(deck, record)
    case = deck.case = deck.model.load_cases[name] = LoadCase(name, solved=key[0] != "R")
    if record.peek() == "LOADTYPE":
        record.word()
        word = record.word("the load type")
        case.kind = _KINDS.get(word, "other")
        if record.peek() == _SECOND_WORDS.get(word) and record.word() == "ON":
            case.kind = "other"
            record.take("ICE")
        if word == "MASS" and not case.solved:
            deck.masses.setdefault("reference", LoadCase("Mass")).includes[name] = 1.0
    case.reducible = record.take("REDUCIBLE")
    record.take("TITLE")
    case.title = _title(record, key, name)


def _title(record: Record, key: str, name: str) -> str:
    """A deck that feabridge wrote puts the case's own name first."""
    title = record.rest()
    return title[len(name) :].strip() if name != key and title.upper().startswith(name.upper()) else title


def _terms(deck: Deck, record: Record, owner: LoadCase | Combination) -> list[tuple[str, float]]:
    """Pairs of a case's number and its factor. The mode of a spectrum case is known by number but not solved."""
    terms = []
    while record:
        word = record.word()
        sign, key = (-1 if word[:1] == "-" else 1), word.lstrip("-").lstrip("0")
        factor = record.number()
        if key in deck.modal_cases:
            message = "It uses a single mode of a spectrum case, which is not reproduced."
            deck.lose_load("modal_case", message, record.line, owner)
        elif key not in deck.case_names:
            raise record.error(f"case {word} is not defined before this line")
        elif deck.case_names[key] == owner.name:
            raise record.error(f"case {word} refers to itself", "Break the circle.")
        else:
            terms.append(("-" * (sign < 0) + key, factor))
    return terms


def include_line(deck: Deck, record: Record) -> bool:
    """A line under REPEAT LOAD or REFERENCE LOAD."""
    assert deck.case is not None
    if not record.peek().removeprefix("R").isdecimal():
        return False
    for key, factor in _terms(deck, record, deck.case):
        name = deck.case_names[key.lstrip("-")]
        if name in deck.model.load_cases:
            deck.case.includes[name] = deck.case.includes.get(name, 0.0) + factor
        else:
            deck.lose_load("repeat_load", "It repeats a combination or a spectrum case.", record.line)
    return True


def combination(deck: Deck, record: Record) -> Block:
    rule = record.choose(("SRSS", "ABSolute"))
    key, name = _new_name(deck, record)
    own = Combination(name, [], "srss" if rule == "SRSS" else "abs" if rule else "add", _title(record, key, name))
    deck.case, deck.model.combinations[name] = None, own

    def line(deck: Deck, record: Record) -> bool:
        if not record.at_number() and not record.peek().removeprefix("R").isdecimal():
            return False
        if own.rule == "srss":
            _srss_line(deck, record, own)
        else:
            own.terms += [(deck.case_names[key.lstrip("-")], factor) for key, factor in _terms(deck, record, own)]
        return True

    return line


def _srss_line(deck: Deck, record: Record, own: Combination) -> None:
    """STAAD's factors multiply the squares. A last lone number scales the root; a negative case stays outside it."""
    scale = 1.0
    if len(record.words) % 2:
        record.at = len(record.words) - 1
        scale, record.at = record.number(), 0
        record.words.pop()
    terms = _terms(deck, record, own)
    own.terms += [(deck.case_names[key], abs(factor) ** 0.5) for key, factor in terms if key[0] != "-"]
    own.terms = [(name, factor * abs(scale)) for name, factor in own.terms]
    if any(key[0] == "-" or factor < 0 for key, factor in terms):
        deck.lose_load("mixed_srss", "It mixes signed terms with an SRSS, which is not reproduced.", record.line, own)


def _listed(deck: Deck, record: Record) -> list[str]:
    known = {int(key): name for key, name in deck.case_names.items() if key.isdecimal()}
    return [known[number] for number in lists.numbers(deck, record, known, "case", lenient=True)]


def load_list(deck: Deck, record: Record) -> None:
    if record.take("ENVelope"):
        numbers = lists.numbers(deck, record, deck.envelopes, "envelope", lenient=True)
        deck.listed = [name for number in numbers for name in deck.envelopes[number]]
    else:
        deck.listed = None if record.take("ALL") else _listed(deck, record)


def envelope_line(deck: Deck, record: Record) -> bool:
    """An envelope says what its cases are for. It becomes a combination only if it was one before it was written."""
    names = _listed(deck, record)
    if not record.take("ENVelope"):
        return False
    deck.envelopes[number := record.integer()] = names
    purpose = _PURPOSES.get(record.word() if record.take("TYPe") else "", "any")
    model = deck.model
    for name in names if purpose != "any" else ():
        own = model.load_cases.get(name) or model.spectrum_cases.get(name) or model.combinations[name]
        own.purpose = purpose if own.purpose in ("any", purpose) else "strength"
    if title := deck.remarks.get("ENVELOPES", {}).get(str(number)):
        model.combinations[title] = Combination(title, [(name, 1.0) for name in names], "envelope", purpose=purpose)
        deck.case_names[f"E{number}"] = title
    return True


def _structure(deck: Deck) -> bytes:
    model = deck.model
    constants = [sorted(own.items()) for own in deck.constants.values()]
    parts = (model.nodes, model.members, model.supports, model.ties, deck.thicknesses, constants, len(deck.floors))
    return msgspec.msgpack.encode(parts, enc_hook=plain)


def analysis(deck: Deck, record: Record) -> None:
    deck.case, deck.analysed = None, True
    deck.resized_at = deck.resized_at or (record.line if deck.selected else None)
    if record.words[0].startswith(("PDE", "NON")) or record.sees("DIRect"):
        deck.p_delta = True
    if not record.words[0].startswith("PDE") and not (record.words[0].startswith("PER") and record.sees("ANAlysis")):
        kind = " ".join(record.words[:3])
        deck.lose_structure("analysis_kind", f"{kind} is not reproduced; the cases are solved as elastic.")


def change(deck: Deck, record: Record | None = None) -> None:
    """Close the cases so far: what follows a CHANGE belongs to another analysis, perhaps of another structure."""
    earlier = {name for _, names in deck.stages for name in names}
    names = [name for name, case in deck.model.load_cases.items() if case.solved and name not in earlier]
    deck.stages.append((_structure(deck) if record is not None or deck.stages else b"", names))
    for name in names if deck.inactive else ():
        message = "STAAD solves it without its INACTIVE members, which are kept here."
        deck.lose_load("inactive_members", message, case=deck.model.load_cases[name])
    deck.case, deck.inactive, deck.supported = None, False, set()


def settle_cases(deck: Deck) -> None:
    change(deck)
    for structure, names in deck.stages:
        for name in names if structure != deck.stages[-1][0] else ():
            message = "STAAD solves it before the structure is changed; here it comes after."
            deck.lose_load("structure_changed", message, case=deck.model.load_cases[name])
    for own in deck.model.combinations.values():
        if not own.terms and not own.incomplete:
            deck.note("suspect", "empty_combination", "Combinations {} have no terms.", [own.name])
    for case in deck.model.load_cases.values():
        if case.kind == "unknown" and case.includes and not case.loads:
            kinds = {deck.model.load_cases[name].kind for name in case.includes}
            case.kind = kinds.pop() if len(kinds) == 1 and len(case.includes) == 1 else "other"
    if deck.resized_at:
        message = "SELECT resizes members before a later analysis; the model keeps the sections that the deck gives."
        deck.note("suspect", "members_resized", message, line=deck.resized_at)


def settle_p_delta(deck: Deck) -> None:
    """STAAD softens each case by its own axial forces. Here the heaviest gravity state softens them all."""
    cases = deck.model.load_cases
    totals = total_forces(deck.model, list(cases))

    def is_gravity(name: str) -> bool:
        x, y, z = totals[name]
        untyped = cases[name].kind == "unknown" or (cases[name].kind == "other" and not cases[name].includes)
        return cases[name].kind in GRAVITY_KINDS or (untyped and -z > math.hypot(x, y))

    def weight(state: dict[str, float]) -> tuple[float, float]:
        return -sum(factor * totals[name][2] for name, factor in state.items()), sum(state.values())

    states = [{part: f for part, f in case.includes.items() if is_gravity(part)} for case in cases.values()]
    unfactored = {name: 1.0 for name, case in cases.items() if case.solved and not case.includes and is_gravity(name)}
    state = max(states, key=weight, default={}) or unfactored
    if written := deck.remarks.get("GRAVITY"):
        state = {name: Record(factor, deck.file, 0).number() for name, factor in written.items() if name in cases}
    deck.model.assumptions.p_delta = state
    terms = " + ".join(f"{factor:g} x case {name}" for name, factor in state.items())
    if state:
        message = f"STAAD's P-delta uses each case's own axial forces; here those of {terms} serve for every case."
        deck.note("approximated", "p_delta_state", message)
    else:
        message = "The deck asks for P-delta, but no case is known to be gravity, so it is solved without."
        deck.note("omitted", "p_delta_state", message)
