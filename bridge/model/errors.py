"""The one family of exceptions. Each message names file, place, cause and cure."""

import difflib
import re
from collections.abc import Iterable
from os import PathLike


class BridgeError(Exception):
    """Root of every error that feabridge raises on purpose."""

    exit_status = 2

    def __init__(
        self,
        cause: str,
        *,
        file: str | PathLike[str] | None = None,
        line: int | None = None,
        place: str = "",
        cure: str = "",
    ) -> None:
        super().__init__(cause)
        self.cause = cause
        self.file = str(file) if file else ""
        self.line = line
        self.place = place
        self.cure = cure

    def __str__(self) -> str:
        where = ", ".join(part for part in (self.file, self.line and f"line {self.line}", self.place) if part)
        text = f"{where}: {self.cause}" if where else self.cause
        return f"{text.rstrip('.')}. {self.cure}" if self.cure else text


class InputError(BridgeError):
    """A file, a setting or a model that cannot be used as it is."""


class SolverError(BridgeError):
    """OpenSees is missing, crashed, or gave an answer that is out of equilibrium."""

    exit_status = 3


class UnstableError(SolverError):
    """The structure is a mechanism, or buckles under its gravity load."""


def from_validation(error: Exception, file: str | PathLike[str] | None = None) -> InputError:
    """msgspec's complaint about a value, with its path as the place."""
    cause, _, place = str(error).partition(" - at `$.")
    return InputError(re.sub(r" \| null|`", "", cause), file=file, place=place.rstrip("`"))


def nearest(word: str, known: Iterable[str]) -> str:
    """A cure for a misspelt name: the closest known one, or else a short list of them."""
    by_folded = {name.casefold(): name for name in known}
    if close := difflib.get_close_matches(word.casefold(), by_folded, n=1):
        return f"Did you mean '{by_folded[close[0]]}'?"
    return f"Known: {some(by_folded.values(), 12)}." if by_folded else "There are none."


def some(names: Iterable[str], most: int = 5) -> str:
    """A list of names that is short enough for a message."""
    listed = list(names)
    rest = f" and {len(listed) - most} more" if len(listed) > most else ""
    return ", ".join(listed[:most]) + rest
