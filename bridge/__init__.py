"""Move a building between analysis programs, run it in OpenSees, and check any program's results.

docs/api.md lists the public names. Each is imported on first use, so that the command starts quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from bridge.builder import Builder
    from bridge.checks.outcome import Check, Review
    from bridge.compare.outcome import Comparison
    from bridge.jobs.analyze import analyze
    from bridge.jobs.check import check
    from bridge.jobs.compare import compare
    from bridge.jobs.files import read, write
    from bridge.jobs.report import write_report
    from bridge.jobs.results import read_results
    from bridge.model import BridgeError, Finding, InputError, Model, SolverError, UnstableError
    from bridge.results import Results

_HOMES = {
    "bridge.builder": ("Builder",),
    "bridge.checks.outcome": ("Check", "Review"),
    "bridge.compare.outcome": ("Comparison",),
    "bridge.jobs.analyze": ("analyze",),
    "bridge.jobs.check": ("check",),
    "bridge.jobs.compare": ("compare",),
    "bridge.jobs.files": ("read", "write"),
    "bridge.jobs.report": ("write_report",),
    "bridge.jobs.results": ("read_results",),
    "bridge.model": ("BridgeError", "Finding", "InputError", "Model", "SolverError", "UnstableError"),
    "bridge.results": ("Results",),
}

__all__ = [
    "BridgeError",
    "Builder",
    "Check",
    "Comparison",
    "Finding",
    "InputError",
    "Model",
    "Results",
    "Review",
    "SolverError",
    "UnstableError",
    "analyze",
    "check",
    "compare",
    "read",
    "read_results",
    "write",
    "write_report",
]

# `bridge.compare` is both a package and a function. Python binds the package to that name once, on its first import.
import_module("bridge.compare")
del globals()["compare"]


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(module), name)
    raise AttributeError(f"module 'bridge' has no attribute '{name}'")


def __dir__() -> list[str]:
    return __all__
