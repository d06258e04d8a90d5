"""Our side of the OpenSees process."""

import pickle
import subprocess
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np

from bridge.analysis.process import Process
from bridge.model import SolverError
from bridge.model.geometry import Array, Index

Command = tuple[Any, ...]
_NO_IMPORT = ("ModuleNotFoundError", "ImportError", "Failed to import")


class FactorError(SolverError):
    """OpenSees failed or ended while solving, which a mechanism may explain."""


class Solver:
    """Factors a structure once, then gives displacements for any loads. An error in its block ends the process."""

    def __init__(self, file: str) -> None:
        self.file = file
        self._nodes: Index = np.zeros(0, int)
        self._process = Process.take()

    def __enter__(self) -> "Solver":
        return self

    def __exit__(self, failure: object, *_: object) -> None:
        if failure:
            self._process.end()
        else:
            self._process.keep()

    def build(self, commands: list[Command], nodes: Index) -> None:
        """Replace the structure. `nodes` are the rows that have an OpenSees node, whose tag is the row plus one."""
        if not self._process.alive:
            self._process.end()
            self._process = Process()
        self._process.nodes_built += len(nodes)
        self._nodes = nodes
        self._ask(SolverError, "build", commands)

    @property
    def version(self) -> str:
        return str(self._ask(SolverError, "version"))

    def solve(self, loads: Array, meanwhile: Callable[[], object] | None = None) -> Array:
        """Displacements for one vector of loads. `meanwhile` is called while OpenSees works."""
        by_node = loads.reshape(-1, 6)
        loaded = self._nodes[by_node[self._nodes].any(axis=1)]
        request = ("solve", (loaded + 1).tolist(), by_node[loaded].tobytes(), (self._nodes + 1).tolist())
        reply = self._ask(FactorError, *request, meanwhile=meanwhile)
        if reply is None or not np.isfinite(np.frombuffer(reply)).all():
            raise FactorError(f"OpenSees could not solve the equations{self._process.last_words()}", file=self.file)
        moves = np.zeros_like(by_node)
        moves[self._nodes] = np.frombuffer(reply).reshape(-1, 6)
        return moves.ravel()

    def stiffness(self, models: list[list[Command]]) -> Array:
        """The entries of each small model's stiffness matrix, end to end."""
        return np.frombuffer(self._ask(SolverError, "stiffness", models))

    def _ask(self, failure: type[SolverError], *request: Any, meanwhile: Callable[[], object] | None = None) -> Any:
        child = self._process.child
        requests, replies = child.stdin, child.stdout
        assert requests and replies
        try:
            pickle.dump(request, requests, pickle.HIGHEST_PROTOCOL)
            requests.flush()
            if meanwhile:
                meanwhile()
            return pickle.load(replies)
        except (OSError, EOFError, pickle.UnpicklingError):
            with suppress(subprocess.TimeoutExpired):
                child.wait(2)
            child.kill()
            status, words = child.wait(), self._process.last_words()
        if any(sign in words for sign in _NO_IMPORT):
            cure = "Install it for this Python with `pip install openseespy`; all but a run works without it."
            raise SolverError(f"OpenSeesPy cannot be imported{words}", cure=cure)
        cure = "If the model is very large, it may have run out of memory; a larger mesh size needs less."
        raise failure(f"OpenSees ended with status {status}{words}", file=self.file, cure=cure)
