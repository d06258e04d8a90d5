"""One finding for many like objects."""

from collections.abc import Iterable
from typing import NamedTuple, Protocol

from bridge.model import InputError, Model
from bridge.model.errors import some
from bridge.model.findings import FindingKind


class Origin(Protocol):
    """A reader's record."""

    @property
    def line(self) -> int: ...

    def error(self, cause: str, *, cure: str = "") -> InputError: ...


class _Matter(NamedTuple):
    """One finding, less its objects. `spoils` is the case that it makes incomplete, or '' for the structure."""

    kind: FindingKind
    code: str
    message: str
    spoils: str | None


class Notes:
    """The model so far, and the findings about it that are not yet made."""

    def __init__(self) -> None:
        self.model = Model()
        self._matters: dict[_Matter, tuple[int, dict[str, None]]] = {}

    def note(self, kind: FindingKind, code: str, message: str, record: Origin, *objects: str) -> None:
        """Gather objects under one finding. `message` has no full stop: the objects follow it."""
        self._gather(_Matter(kind, code, message, None), record, objects)

    def lose_structure(self, code: str, message: str, record: Origin, *objects: str) -> None:
        self._gather(_Matter("omitted", code, message, ""), record, objects)

    def lose_load(self, case: str, code: str, message: str, record: Origin, *objects: str) -> None:
        self._gather(_Matter("omitted", code, message, case), record, objects)

    def _gather(self, matter: _Matter, record: Origin, objects: Iterable[str]) -> None:
        self._matters.setdefault(matter, (record.line, {}))[1].update(dict.fromkeys(objects))

    def report(self) -> None:
        for (kind, code, words, spoils), (line, objects) in self._matters.items():
            message = f"{words} ({some(objects)})." if objects else f"{words}."
            if spoils is None:
                self.model.note(kind, code, message, objects, line)
            elif spoils:
                self.model.lose_load(spoils, code, message, objects, line)
            else:
                self.model.lose_structure(code, message, objects, line)
        self._matters.clear()


def note(model: Model, kind: FindingKind, code: str, message: str, objects: Iterable[str]) -> None:
    """One finding for the objects, if there are any."""
    if listed := list(dict.fromkeys(objects)):
        model.note(kind, code, f"{message} ({some(listed)}).", listed)
