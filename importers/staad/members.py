"""Releases, cracked sections, and members that carry only axial force."""

from msgspec.structs import replace

from bridge.conventions.staad import FREEDOMS, PER_DEGREE
from bridge.model import ACTIONS, Action, Member
from bridge.model.geometry import member_length
from importers.staad import lists
from importers.staad.deck import Block, Deck
from importers.staad.syntax import Record

_ENDS = {"STArt": "i", "END": "j", "BOTh": "ij"}


def spring_size(deck: Deck, freedom: str) -> float:
    """The unit of a spring on a freedom."""
    return deck.force / deck.length if freedom[0] == "F" else deck.force * deck.length * PER_DEGREE


def _free(member: Member, end: str, action: Action, spring: float = 0.0) -> None:
    freed = {*getattr(member, f"release_{end}"), action}
    setattr(member, f"release_{end}", tuple(own for own in ACTIONS if own in freed))
    if spring:
        getattr(member, f"spring_{end}")[action] = spring


def release_line(deck: Deck, record: Record) -> bool:
    numbers = lists.member_numbers(deck, record)
    if not record.sees("STArt|END|BOTh"):
        return False
    ends = ""
    while record:
        if keyword := record.choose(_ENDS):
            ends = _ENDS[keyword]
            continue
        word = record.word()
        if word in ("MP", "MPX", "MPY", "MPZ"):
            _release_partly(deck, record, numbers, ends, word[2:] or "XYZ")
            continue
        if (freedom := word.removeprefix("K")) not in FREEDOMS:
            raise record.error(f"{word} is not a release")
        spring = abs(record.number()) * spring_size(deck, freedom) if word != freedom else 0.0
        for number in numbers:
            for end in ends:
                _free(deck.members[number], end, deck.axes.action(freedom), spring)
    return True


def _release_partly(deck: Deck, record: Record, numbers: list[int], ends: str, letters: str) -> None:
    if not 0 <= (share := record.number()) <= 1:
        raise record.error("a partial release must lie between 0 and 1")
    for letter in letters if share else "":
        deck.partial_releases.update({(n, end, deck.axes.action(f"M{letter}")): share for n in numbers for end in ends})


def settle_partial_releases(deck: Deck) -> None:
    """A spring that leaves the end with (1 - share) of its stiffness while the far end is held."""
    model = deck.model
    for (number, end, action), share in deck.partial_releases.items():
        if member := deck.members.get(number):
            section, material = model.sections[member.section], model.materials[member.material]
            bending = 4 * material.e * (section.i22 if action == "m2" else section.i33)
            held = (material.shear_modulus * section.j if action == "t" else bending) / member_length(model, member)
            _free(member, end, action, held * (1 - share) / share)
            message = "The partial moment releases of members {} are taken as end springs."
            deck.note("approximated", "partial_release", message, [member.name])


def cracked_line(deck: Deck, record: Record) -> bool:
    members = lists.members(deck, record)
    if not record.take("REDuction"):
        return False
    names, factors = deck.axes.reductions, record.pairs()
    if not factors.keys() <= names.keys() or min(factors.values(), default=0) <= 0:
        raise record.error("each of RAX, RIX, RIY and RIZ needs a positive factor")
    for member in members:
        member.modifiers = replace(member.modifiers, **{names[key]: factor for key, factor in factors.items()})
    return True


def axial_only(deck: Deck, record: Record) -> Block:
    """MEMBER TRUSS, TENSION, COMPRESSION or CABLE. Its list may be on the same line or on the next ones."""
    kind = record.words[1][:3]

    def line(deck: Deck, record: Record) -> bool:
        if not lists.starts_list(record):
            return False
        members = lists.members(deck, record)
        for member in members:
            member.truss = True
            member.only = "compression" if kind == "COM" else member.only if kind == "TRU" else "tension"
        if kind == "CAB" or record:
            message = "The initial tension or sag of members {} is left out."
            deck.lose_structure("cable_not_read", message, (member.name for member in members), record.line)
            record.rest()
        return True

    if record.words[record.at :] == ["0"]:
        for member in deck.members.values():
            member.truss, member.only = member.truss and not member.only, None
    elif record:
        line(deck, record)
    return line


def inactive(deck: Deck, record: Record) -> None:
    deck.inactive |= bool(lists.assigned(deck, record))
