"""How long work says what it is doing, and what share of it is done."""

from collections.abc import Callable

Progress = Callable[[str, float], None]
