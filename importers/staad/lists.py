"""Lists of joints, members and plates: numbers, ranges, groups and selections by position."""

from collections.abc import Collection, Iterator

from bridge.files import limits
from bridge.model import Area, Member, Node
from bridge.model.errors import nearest
from importers.staad.deck import Deck
from importers.staad.syntax import Record

RANGES = ("XRange", "YRange", "ZRange")
A_RANGE = "|".join(RANGES)
SLACK = 1e-4  # m

Box = dict[str, tuple[float, float]]


def spans(record: Record) -> Iterator[range]:
    """The numbers and `a TO b BY c` ranges that come next."""
    while record.at_integer():
        first = last = record.integer()
        step = 1
        if record.take("TO"):
            last = record.integer()
            step = max(1, record.integer()) if record.take("BY") else 1
            limits.within(abs(last - first), limits.GENERATED_OBJECTS, "numbers in a range", record.file, record.line)
        yield range(min(first, last), max(first, last) + 1, step)


def numbers(deck: Deck, record: Record, known: Collection[int], what: str, lenient: bool = False) -> list[int]:
    """The listed numbers that exist. A range may pass over gaps, but anything else that is absent is refused."""
    if record.take("ALL"):
        return list(known)
    found: list[int] = []
    while record.at_integer() or record.peek().startswith("_"):
        for span in spans(record):
            present = [n for n in known if n in span] if len(span) > len(known) else [n for n in span if n in known]
            if not present and not (lenient or deck.ignore_absent):
                listed = f"{span[0]} TO {span[-1]}" if len(span) > 1 else span[0]
                raise record.error(f"{what} {listed} is not defined")
            found += present
        if record.peek().startswith("_"):
            group = record.word()
            if group not in deck.groups and not lenient:
                raise record.error(f"group {group} is not defined", nearest(group, deck.groups))
            found += [number for number in deck.groups.get(group, ()) if number in known]
    return found


def starts_list(record: Record) -> bool:
    return record.at_integer() or record.peek().startswith("_") or record.sees(f"ALL|X|Y|Z|{A_RANGE}")


def box(deck: Deck, record: Record) -> Box:
    """The XRANGE, YRANGE and ZRANGE that come next."""
    bounds = {}
    while keyword := record.choose(RANGES):
        low, high = sorted((record.number() * deck.length, record.number() * deck.length))
        bounds[keyword[0]] = (low - SLACK, high + SLACK)
    return bounds


def inside(deck: Deck, bounds: Box, *nodes: Node) -> bool:
    return all(low <= deck.axes.coordinate(n, letter) <= high for n in nodes for letter, (low, high) in bounds.items())


def joints(deck: Deck, record: Record) -> list[Node]:
    if bounds := box(deck, record):
        return [node for node in deck.joints.values() if inside(deck, bounds, node)]
    return [deck.joints[number] for number in numbers(deck, record, deck.joints, "joint")]


def member_numbers(deck: Deck, record: Record) -> list[int]:
    nodes = deck.model.nodes
    if bounds := box(deck, record):
        return [n for n, m in deck.members.items() if inside(deck, bounds, nodes[m.i], nodes[m.j])]
    if letter := record.choose("XYZ"):
        across = [direction for other, (direction, _) in deck.axes.world.items() if other != letter]
        return [
            number
            for number, m in deck.members.items()
            if all(abs(getattr(nodes[m.i], axis) - getattr(nodes[m.j], axis)) < SLACK for axis in across)
        ]
    return numbers(deck, record, deck.members, "member")


def members(deck: Deck, record: Record) -> list[Member]:
    return [deck.members[number] for number in member_numbers(deck, record)]


def plates(deck: Deck, record: Record) -> list[Area]:
    return [deck.plates[number] for number in numbers(deck, record, deck.plates, "plate")]


def assigned(deck: Deck, record: Record, lenient: bool = False) -> list[int]:
    """The members and plates after a value: `MEMB list`, `LIST list`, `BEAM`, `PLATE`, or all of them."""
    record.take("MEMber|LISt|ELEment")
    if not record or record.take("ALL"):
        return [*deck.members, *deck.plates]
    if kind := record.choose(("BEAm", "PLAte", "SOLid")):
        return list(deck.members if kind == "BEAm" else deck.plates if kind == "PLAte" else deck.solids)
    if record.sees(f"X|Y|Z|{A_RANGE}"):
        return member_numbers(deck, record)
    known = {*deck.members, *deck.plates, *deck.solids} if deck.plates or deck.solids else deck.members
    return numbers(deck, record, known, "member or plate", lenient)
