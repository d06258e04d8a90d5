"""The process that holds OpenSees. It is run as a script, and imports nothing else of feabridge.

OpenSees keeps global state, prints as it likes and ends its process on some errors, so it lives here. Requests
and replies are pickled on standard input and output; the process ends when its input closes.

The source of `load_opensees` and `choose_system` is copied into exported scripts, so each imports what it needs.
"""

import os
import pickle
import signal
import sys
from array import array
from typing import Any


def load_opensees():  # type: ignore[no-untyped-def]
    """Import OpenSeesPy. Its 3.7 wheel for Linux holds the BLAS that it needs, but cannot find it unaided."""
    import contextlib
    import ctypes
    import importlib.util
    import os

    wheel = importlib.util.find_spec("openseespylinux")
    for name in ("libquadmath.so.0", "libgfortran.so.4", "libblas.so.3") if wheel and wheel.origin else ():
        with contextlib.suppress(OSError):
            ctypes.CDLL(os.path.join(os.path.dirname(wheel.origin), "lib", name), ctypes.RTLD_GLOBAL)
    return importlib.import_module("openseespy.opensees")


def choose_system(ops):  # type: ignore[no-untyped-def]
    """MUMPS is the fastest solver, but the Windows wheel lacks it. SuperLU also keeps its factors between cases."""
    import os

    if os.name != "nt" and os.environ.get("FEABRIDGE_SOLVER", "").lower() != "superlu":
        try:
            return ops.system("Mumps", "-matrixType", 2, "-ICNTL14", 50)
        except ops.OpenSeesError:
            pass
    return ops.system("SparseGeneral")


def _obey(ops: Any, commands: list[tuple[Any, ...]]) -> None:
    for name, *arguments in commands:
        getattr(ops, name)(*arguments)


def build(ops: Any, commands: list[tuple[Any, ...]]) -> None:
    _obey(ops, commands)
    choose_system(ops)
    ops.analysis("Static")


def solve(ops: Any, tags: list[int], loads: bytes, nodes: list[int]) -> bytes | None:
    """The displacements of `nodes` under six loads on each of `tags`."""
    values = array("d", loads)
    ops.pattern("Plain", 1, 1)
    for number, tag in enumerate(tags):
        ops.load(tag, *values[6 * number : 6 * number + 6])
    if ops.analyze(1) != 0:
        return None
    moves = array("d")
    for tag in nodes:
        moves.extend(ops.nodeDisp(tag))
    ops.remove("loadPattern", 1)
    ops.reset()
    return moves.tobytes()


def stiffness(ops: Any, models: list[list[tuple[Any, ...]]]) -> bytes:
    """The stiffness matrices of some small models, one after another."""
    entries = array("d")
    for commands in models:
        _obey(ops, commands)
        ops.analyze(1)
        entries.extend(ops.printA("-ret"))
    return entries.tobytes()


def serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    ops = load_opensees()
    requests: dict[str, Any] = {
        "build": build,
        "solve": solve,
        "stiffness": stiffness,
        "version": lambda _: ops.version(),
    }
    while sys.stdin.buffer.peek(1):  # type: ignore[union-attr]
        request, *arguments = pickle.load(sys.stdin.buffer)
        pickle.dump(requests[request](ops, *arguments), replies)
        replies.flush()


if __name__ == "__main__":
    serve()
