"""Supports, springs, diaphragms, and joints that follow a control joint."""

from collections import defaultdict
from collections.abc import Collection

import numpy as np
import shapely

from bridge.conventions.staad import FREEDOMS, PLANES
from bridge.loads.floors.two_way import nearest_cells
from bridge.model import DOFS, PINNED, Diaphragm, Dof, Node, Support, Tie
from bridge.model.geometry import area_points, polygon_normal
from bridge.model.objects import IN_PLAN
from bridge.topology.stories import SAME_LEVEL
from importers.staad import lists
from importers.staad.deck import Deck
from importers.staad.members import spring_size
from importers.staad.syntax import Record

_PLANES = PLANES | {plane[::-1]: freedoms for plane, freedoms in PLANES.items()}


def _ordered(dofs: Collection[Dof]) -> tuple[Dof, ...]:
    return tuple(dof for dof in DOFS if dof in dofs)


def support_line(deck: Deck, record: Record) -> bool:
    if not lists.starts_list(record):
        return False
    if "PLATE" in record.words or ("PLA" in record.words and "MAT" in record.words):
        return _plate_mat(deck, record)
    nodes = lists.joints(deck, record)
    if record.take("INClined"):
        message = "The supports at joints {} are inclined; they are taken along the global axes."
        deck.lose_structure("inclined_support", message, (node.name for node in nodes), record.line)
        while record and not record.sees("PINned|FIXed|ENForced"):
            record.word()
    if record.take("FOOting"):
        sides = record.numbers()
        area = sides[0] * sides[-1] * deck.length**2 if sides else 0.0
        return _on_soil(deck, record, {node.name: area for node in nodes})
    if record.take("ELAstic", "MAT"):
        message = "The soil springs at joints {} come from the area nearest to each joint."
        deck.note("approximated", "elastic_mat", message, (node.name for node in nodes), record.line)
        return _on_soil(deck, record, _nearest_areas(record, nodes))
    if record.take("PInned"):
        fixed, springs = set(PINNED), dict[Dof, float]()
    elif record.take("FIxed|ENForced"):
        fixed, springs = _freed(deck, record)
    else:
        return False
    for name in dict.fromkeys(node.name for node in nodes):
        _hold(deck, record, Support(name, _ordered(fixed), dict(springs)))
    return True


def _hold(deck: Deck, record: Record, own: Support) -> None:
    """Two entries for one joint act together, unless a CHANGE lies between them."""
    earlier = deck.model.supports.get(own.node) if own.node in deck.supported else None
    if earlier and (earlier != own or own.springs):
        message = "Joints {} are given supports twice: what either fixes is fixed, and their springs add up."
        deck.note("assumed", "supported_twice", message, [own.node], record.line)
        own.fixed = _ordered({*own.fixed, *earlier.fixed})
        sums = {dof: own.springs.get(dof, 0.0) + earlier.springs.get(dof, 0.0) for dof in DOFS}
        own.springs = {dof: k for dof, k in sums.items() if k and dof not in own.fixed}
    deck.model.supports[own.node] = own
    deck.supported.add(own.node)


def _freed(deck: Deck, record: Record) -> tuple[set[Dof], dict[Dof, float]]:
    fixed, springs = set(DOFS), {}
    record.take("BUT")
    while record:
        word = record.word()
        if (freedom := word.removeprefix("K")) not in FREEDOMS:
            raise record.error(f"{word} is neither a freedom nor a spring")
        fixed.discard(dof := deck.axes.dof(freedom))
        if word != freedom and (stiffness := abs(record.number())):
            springs[dof] = stiffness * spring_size(deck, freedom)
    return fixed, springs


def _plate_mat(deck: Deck, record: Record) -> bool:
    areas: dict[str, float] = defaultdict(float)
    for plate in lists.plates(deck, record):
        size = float(np.linalg.norm(polygon_normal(area_points(deck.model, plate))))
        for name in plate.nodes:
            areas[name] += size / len(plate.nodes)
    return record.take("PLAte", "MAT") and _on_soil(deck, record, areas)


def _nearest_areas(record: Record, nodes: list[Node]) -> dict[str, float]:
    points = shapely.MultiPoint([(node.x, node.y) for node in nodes])
    hull = points.convex_hull
    if not hull.area or len({(node.x, node.y) for node in nodes}) < len(nodes):
        raise record.error("the joints of an elastic mat must be apart, and enclose an area in plan")
    cells = nearest_cells(shapely.get_coordinates(points), hull)
    return {node.name: (cell & hull).area for node, cell in zip(nodes, cells, strict=True)}


def _on_soil(deck: Deck, record: Record, areas: dict[str, float]) -> bool:
    """Springs from a subgrade modulus. Unless it says ONLY, STAAD also holds the joints in the mat's plane."""
    if not record.take("DIRection"):
        return False
    direction = record.word("the direction")
    letters = "XYZ" if direction == "ALL" else direction[:1]
    if not letters or letters not in "XYZ" or not record.take("SUBgrade"):
        return False
    moduli = [abs(value) * deck.stress / deck.length for value in record.numbers()]
    if len(moduli) < len(letters):
        raise record.error("the subgrade modulus is missing")
    held = [*(f"F{other}" for other in "XYZ" if other != direction), f"M{direction}"] if len(direction) == 1 else []
    for name, area in areas.items():
        if name not in deck.supported:
            _hold(deck, record, Support(name))
        support = deck.model.supports[name]
        support.fixed = _ordered({*support.fixed, *map(deck.axes.dof, held)})
        for letter, modulus in zip(letters, moduli, strict=False):
            if (dof := deck.axes.dof(f"F{letter}")) not in support.fixed:
                support.springs[dof] = support.springs.get(dof, 0.0) + modulus * area
    if record.has("COMpression|MULtilinear"):
        _note_linear(deck, record, list(areas))
    record.rest()
    return True


def _note_linear(deck: Deck, record: Record, joints: list[str]) -> None:
    message = "The springs at joints {} are taken as linear: they resist uplift, which STAAD's do not."
    deck.note("approximated", "one_way_springs", message, joints, record.line)


def one_way_spring_line(deck: Deck, record: Record) -> bool:
    if found := lists.starts_list(record):
        _note_linear(deck, record, [node.name for node in lists.joints(deck, record)])
        record.rest()
    return found


def dependent(deck: Deck, record: Record) -> None:
    """DEPENDENT (or SLAVE) freedoms CONTROL (or MASTER) j JOINT list."""
    freedoms: list[str] = []
    as_a_body = False
    while not record.take("MASter|CONtrol"):
        word = record.word("the control joint")
        as_a_body |= word not in FREEDOMS
        own = FREEDOMS if word[:3] == "RIG" else _PLANES.get(word, (word,))
        if not set(own) <= set(FREEDOMS):
            raise record.error(f"{word} is not a freedom or a plane")
        freedoms += own
    if (number := record.integer()) not in deck.joints:
        raise record.error(f"joint {number} is not defined")
    record.take("JOInt")
    control = deck.joints[number]
    nodes = [node for node in lists.joints(deck, record) if node is not control]
    dofs = deck.axes.dofs(freedoms)
    name = deck.remarks.get("FLOORS", {}).get(str(number), f"Control {control.name}")
    if dofs == set(IN_PLAN) and as_a_body and all(abs(node.z - control.z) < 1e-6 for node in nodes):
        deck.floors.append((name, [control, *nodes]))
    else:
        name = name if name not in deck.model.ties else f"{name} ({len(deck.model.ties) + 1})"
        rigid = as_a_body or any(dof[0] == "r" for dof in dofs)
        followers = [node.name for node in nodes]
        deck.model.ties[name] = Tie(name, control.name, followers, _ordered(dofs), "rigid" if rigid else "equal")


def diaphragm_line(deck: Deck, record: Record) -> bool:
    if record.take("BASe"):
        record.rest()
        return True
    if not record.take("DIAphragm"):
        return False
    name, bounds, listed = f"Diaphragm {record.integer()}", {}, None
    while record:
        if record.take("HEIght"):
            level = record.number() * deck.length
            bounds[deck.axes.up] = (level - SAME_LEVEL, level + SAME_LEVEL)
        elif record.take("JOInt"):
            listed = lists.joints(deck, record)
        elif record.take("MASter|CONtrol"):
            record.integer()
        elif record.sees(lists.A_RANGE):
            bounds |= lists.box(deck, record)
        elif not record.take("TYPe|RIGid"):
            return False
    nodes = listed or [node for node in deck.joints.values() if bounds and lists.inside(deck, bounds, node)]
    if not nodes:
        raise record.error("the diaphragm has no joints")
    if max(node.z for node in nodes) - min(node.z for node in nodes) < 2 * SAME_LEVEL:
        deck.floors.append((name, nodes))
    else:
        deck.model.ties[name] = Tie(name, nodes[0].name, [node.name for node in nodes[1:]], IN_PLAN)
    return True


def settle_diaphragms(deck: Deck) -> None:
    """Put each rigid floor on its story. Lines that share a control joint are one floor."""
    model = deck.model
    for name, nodes in deck.floors:
        story = min(model.levels(), key=lambda story: abs(story.elevation - nodes[0].z))
        floor = model.diaphragms.setdefault(name, Diaphragm(name, story.name, []))
        floor.nodes = list(dict.fromkeys([*floor.nodes, *(node.name for node in nodes)]))
