"""Names that CSI's programs can hold and tell apart."""

from collections.abc import Collection, Iterable
from typing import TypeVar

from bridge.conventions.csi.notes import note
from bridge.files.names import safe_names
from bridge.model import Model

Key = TypeVar("Key")

_LONGEST_NAME = 64


def legal_names(
    model: Model, what: str, names: Iterable[str], reserved: Collection[str], forbidden: str = ""
) -> dict[str, str]:
    """Names that the program can hold and tell apart; any that had to change are reported."""
    given = list(dict.fromkeys(names))
    free = {name: name + "_" * (name.casefold() in reserved) for name in given}
    while len(set(free.values())) < len(free):
        free = {name: new + "_" * (new != name) for name, new in free.items()}
    safe = safe_names(free.values(), longest=_LONGEST_NAME, forbidden=forbidden)
    changes = [f"{name!r} to {safe[free[name]]!r}" for name in given if safe[free[name]] != name]
    note(model, "approximated", "renamed", f"Some {what} are renamed", changes)
    return {name: safe[free[name]] for name in given}


def told_apart(words: dict[Key, tuple[str, str]]) -> dict[Key, str]:
    """Each property's name, followed by its detail where several come from one section."""
    taken: set[str] = set()
    names = {}
    for key, (name, detail) in words.items():
        while name in taken:
            name = f"{name} ({detail})"
        taken.add(name)
        names[key] = name
    return names
