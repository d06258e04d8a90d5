"""From a deck's lines to the model."""

from bridge.conventions.case_remarks import restore_case_fields
from bridge.conventions.remarks import read_remarks
from bridge.conventions.staad import ACTIVE, PROGRAM, REMARK
from bridge.model import Combination, InputError, Section, Source, Story
from bridge.topology.stories import infer_stories
from importers.staad import cases, commands, design, dynamics, materials, members, placing, properties, supports
from importers.staad.deck import Deck
from importers.staad.syntax import Lines, Record, records


def read_deck(lines: Lines, file: str, printed: dict[int, Section] | None = None, whole: bool = False) -> Deck:
    """`printed` holds an output's member properties. `whole` accepts a deck that stops before its FINISH."""
    remarks = read_remarks(text[len(REMARK) :] for _, line in lines if (text := line.strip()).startswith(REMARK))
    deck = Deck(file, remarks, printed_sections=printed or {})
    deck.model.source = Source(PROGRAM)
    stream = records(lines, file)
    kind = _heading(deck, next(stream, None))
    if not commands.run(deck, stream) and not whole:
        cause = "a START or DEFINE block has no END" if deck.closed else "the deck has no FINISH"
        last = max(number for number, line in lines if line.strip())
        raise InputError(f"{cause}, so it may be cut short", file=file, line=last, cure="Save it again from STAAD.")
    if not deck.members and not deck.plates:
        raise InputError("the deck has no members or plates", file=file)
    _settle(deck, kind)
    return deck


def _heading(deck: Deck, record: Record | None) -> str:
    if record is None or not record.take("STAad") or not (kind := record.choose(ACTIVE)):
        cure = "A deck starts with STAAD SPACE, PLANE, TRUSS or FLOOR."
        raise InputError("it is not a STAAD deck", file=deck.file, line=record.line if record else None, cure=cure)
    deck.kind = kind.upper()
    deck.model.name = deck.remarks.get("MODEL", {}).get("name", "")
    return kind


def _settle(deck: Deck, kind: str) -> None:
    model = deck.model
    model.source.units = model.source.units or "US"
    active = deck.axes.dofs(ACTIVE[kind])
    model.assumptions.active_dofs = tuple(dof for dof in model.assumptions.active_dofs if dof in active)
    cases.settle_cases(deck)
    for number in deck.members:
        placing.place(deck, number)
    properties.settle_sections(deck)
    materials.settle_materials(deck)
    members.settle_partial_releases(deck)
    design.settle_design(deck)
    _stories(deck)
    supports.settle_diaphragms(deck)
    _restore_case_uses(deck)
    dynamics.settle_masses(deck)
    if deck.p_delta:
        cases.settle_p_delta(deck)
    deck.hand_over_findings()


def _stories(deck: Deck) -> None:
    written = deck.remarks.get("STORIES", {})
    if levels := [Story(name, Record(height, deck.file, 0).number()) for name, height in written.items()]:
        deck.model.base, *deck.model.stories = levels
    else:
        infer_stories(deck.model, [nodes[0].z for _, nodes in deck.floors])


def _is_included(deck: Deck, name: str) -> bool:
    return any(name in case.includes for case in deck.model.load_cases.values())


def _restore_case_uses(deck: Deck) -> None:
    """What STAAD's load types cannot say of the cases in a deck that feabridge wrote."""
    model = deck.model
    for key, name in deck.case_names.items():
        if (case := model.load_cases.get(name)) and key in deck.remarks.get("PATTERNS", ()):
            case.solved = False
        elif case and key in deck.remarks.get("SUMS", ()) and not case.loads and not _is_included(deck, name):
            terms = list(model.load_cases.pop(name).includes.items())
            model.combinations[name] = Combination(name, terms, title=case.title, incomplete=case.incomplete)
            deck.repeated.add(name)
    restore_case_fields(model, deck.remarks, deck.case_names)
    for key, reason in deck.remarks.get("INCOMPLETE", {}).items():
        if key in deck.case_names:
            model.lose_load(deck.case_names[key], "written_incomplete", reason)
        elif key == "structure":
            model.lose_structure("written_incomplete", reason)
