"""Nodes, supports, floors and stories, and the blocks that are not read."""

import re

from bridge.conventions.risa import FIXED, FREE, REACTION, SPRING, freedoms
from bridge.model import DOFS, Diaphragm, Node, Support
from bridge.topology.stories import SAME_LEVEL, infer_stories
from importers.risa import remarks
from importers.risa.reading import Reading
from importers.risa.syntax import Row

_USUAL_NODE = {7: 0, 8: 0, 10: -1, 11: 0}
_USUAL_SUPPORT = {8: -1, 15: -1, 16: -1, **dict.fromkeys(range(17, 23), 0)}
_HARMLESS = re.compile(
    r"RULES|SCHEDULE|HOLDDOWN|STRAP|MATERIAL_PROP|GLOBAL_PARAM|REPORT|SELECTION|VIEW|GRID|DRIFT_DEFS|FILE_INFO|_KEY"
    r"|CLOUDID|KEYID|OS_VERSION|PROGRAM_INFO|LABEL_LENGTHS|NUM_RF_BLC|TIME_HISTORY_INPUT|EIGENSOLUTION|SPECTRA"
    r"|MEMBERS_(SUPPLEMENTARY|BRB|DESIGN_CALCMODE|DETAILING)"
)
_STRUCTURAL = re.compile(r"LOAD|WALL|SOLID|SPRING|SLAVE|TETHER|LINK|DIAPHRAGM|PLATE|MEMBER|NODE|BOUNDARY|RELEASE")


def read_nodes(reading: Reading) -> None:
    nodes, size = reading.model.nodes, reading.units["length"]
    for row in reading.document.rows("NODES"):
        name = reading.name(row, "N", nodes)
        nodes[name] = Node(name, *reading.vector([row.real(at) for at in (2, 3, 4)], size))
        reading.nodes.append(name)
        reading.usual(row, _USUAL_NODE, name)


def read_supports(reading: Reading) -> None:
    for row in reading.document.rows("BOUNDARY_CONDITIONS"):
        if row.whole(1) < 1:
            message = "A boundary condition on node {}, which may mean all nodes, is left out."
            reading.lose("support_not_read", message, row, row.label(1))
            continue
        name = reading.node(row, 1)
        support = reading.model.supports.get(name) or Support(name)
        _restrain(reading, row, support)
        if support.fixed or support.springs:
            reading.model.supports[name] = support
        reading.usual(row, _USUAL_SUPPORT, name)


def _restrain(reading: Reading, row: Row, support: Support) -> None:
    fixed, name = set(support.fixed), support.node
    for index, dof in enumerate(freedoms(reading.axes)):
        code = row.whole(2 + index)
        if code in (FIXED, REACTION):
            fixed.add(dof)
        elif code == SPRING and (size := reading.units.get("spring" if index < 3 else "rotational spring")):
            if row.real(9 + index) < 0:
                raise row.error(f"the spring at node {name} is negative")
            support.springs[dof] = row.real(9 + index) * size
        elif code == SPRING:
            reading.lose("support_not_read", "The springs at {} are left out: their unit is not known.", row, name)
        elif code != FREE:
            message = (
                f"Boundary code {code} at {{}} is not known (a one-way spring or a tether, perhaps). It is left free."
            )
            reading.lose("support_not_read", message, row, name)
        if code == FIXED:
            message = "RISA reports no reaction where {} are Fixed, so its tables will not add up to the load."
            reading.note("suspect", "fixed_without_reaction", message, row, name)
    support.fixed = tuple(dof for dof in DOFS if dof in fixed)


def read_floors(reading: Reading) -> None:
    """No real file shows a diaphragm. Each is taken as rigid, through the node in its first field."""
    model, rows = reading.model, reading.document.rows("DIAPHRAGMS")
    levels = [model.nodes[reading.nodes[row.whole(1) - 1]].z for row in rows if 0 < row.whole(1) <= len(reading.nodes)]
    if not remarks.restore_stories(reading):
        infer_stories(model, levels)
    for story in model.levels():
        if any(abs(story.elevation - level) <= SAME_LEVEL for level in levels):
            nodes = [node.name for node in model.nodes.values() if abs(node.z - story.elevation) <= SAME_LEVEL]
            model.diaphragms[story.name] = Diaphragm(story.name, story.name, nodes)
    for number, row in enumerate(rows, 1):
        message = (
            "The fields of diaphragms {} are unverified. Each is guessed to be a level, rigid floor through its node."
        )
        reading.lose("diaphragm_unverified", message, row, str(number))


def report_unread(reading: Reading) -> None:
    for block in reading.document.unread:
        path = " ".join((*block.parents, block.name))
        if not block.rows or _HARMLESS.search(path):
            continue
        if _STRUCTURAL.search(path):
            reading.lose("block_not_read", "Not read, so the model is not whole: {}.", block.rows[0], block.name)
        else:
            reading.note(
                "suspect", "block_not_read", "Blocks {} are not known, and not read.", block.rows[0], block.name
            )
