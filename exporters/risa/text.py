"""Blocks, rows and labels, as real files lay them out."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

from bridge.conventions.remarks import Remarks, remark_lines
from bridge.conventions.risa import FIRST_LINE, LABEL, REMARK
from bridge.files.names import safe_names
from bridge.lowering import note
from bridge.model import Model

Field = str | int | float


def label(text: str, width: int = LABEL) -> str:
    return f'"{text:<{width}}"'


def real(value: float) -> str:
    """Six decimals, or more where those would lose a small value."""
    decimals = next((n for n in range(6, 14) if abs(round(value, n) - value) <= 2e-7 * abs(value)), 14)
    return f"{round(value, decimals) + 0.0:.{decimals}f}"


def legal(names: Iterable[str], width: int = LABEL) -> dict[str, str]:
    return safe_names(names, longest=width, forbidden='";[]')


class Text:
    """`nodes` and `members` give each one's row, and `node_labels` and `member_labels` its label."""

    def __init__(self, model: Model) -> None:
        self.model, self.lines = model, [FIRST_LINE, ""]
        self.remarks: Remarks = defaultdict(dict)
        self.nodes = {name: row for row, name in enumerate(model.nodes, 1)}
        self.members = {name: row for row, name in enumerate(model.members, 1)}
        self.node_labels, self.member_labels = legal(model.nodes), legal(model.members)
        changed = (old for own in (self.node_labels, self.member_labels) for old, new in own.items() if old != new)
        note(model, "repaired", "labels_changed", "The labels of {} are shortened or respelt to suit RISA.", changed)

    def block(self, name: str, rows: Iterable[Sequence[Field]], end: str = ";") -> None:
        """A block with no rows is left out, as RISA leaves it out."""
        if lines := [" ".join(real(f) if isinstance(f, float) else str(f) for f in row) + end for row in rows]:
            self.lines += [f"[{name}] <{len(lines)}>", *lines, _end(name), ""]

    @contextmanager
    def group(self, name: str) -> Iterator[None]:
        self.lines += [f"[{name}]", ""]
        yield
        self.lines += [_end(name), ""]

    def write_remarks(self) -> None:
        self.lines += ["// RISA ignores these comments. They let feabridge restore names, stories and kinds of load."]
        self.lines += [*(f"{REMARK} {line}" for line in remark_lines(self.remarks, 110)), ""]

    def data(self) -> bytes:
        return "\r\n".join(self.lines).encode("ascii")


def _end(name: str) -> str:
    bare = name.lstrip(".")
    return f"[{name.removesuffix(bare)}END_{bare}]"
