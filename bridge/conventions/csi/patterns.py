"""Load patterns, held apart from the model until their cases have names."""

from typing import Generic, TypeVar

from msgspec.structs import replace

from bridge.conventions.csi.cases import add_steps
from bridge.conventions.csi.notes import Notes, Origin
from bridge.loads import weights
from bridge.model import AreaLoad, CaseKind, Direction, LineLoad, Load, LoadCase, Model, NodeLoad, PointLoad, SelfWeight

R = TypeVar("R", bound=Origin)

# By the pattern's type in capitals, without blanks or dashes.
_KINDS: dict[str, CaseKind] = {
    "DEAD": "dead",
    "SUPERDEAD": "superimposed_dead",
    **dict.fromkeys(("LIVE", "REDUCIBLELIVE", "REDUCELIVE", "REDLIVE"), "live"),
    "ROOFLIVE": "roof_live",
    "SNOW": "snow",
    "WIND": "wind",
    "WIND(SERVICE)": "wind",
    **dict.fromkeys(("SEISMIC", "QUAKE", "SEISMIC(DRIFT)"), "seismic"),
    "NOTIONAL": "notional",
    "": "unknown",
}


class LoadPattern(Generic[R]):
    """`case` holds what acts in every step. `steps` hold the automatic lateral loads, if there are any."""

    def __init__(self, record: R, name: str, kind: str, self_weight: float) -> None:
        self.record = record
        self.case = LoadCase(name, _KINDS.get(kind, "other"), reducible=kind.startswith("RED"))
        self.case.purpose = "service" if kind.endswith(("(DRIFT)", "(SERVICE)")) else "any"
        if self_weight:
            self.case.loads.append(SelfWeight((0.0, 0.0, -self_weight)))
        self.steps: list[LoadCase] = []
        self._losses: list[tuple[str, str, R, tuple[str, ...]]] = []

    def lose(self, code: str, message: str, record: R, *objects: str) -> None:
        self._losses.append((code, message, record, objects))

    def add_notional(self, model: Model, base: "LoadPattern[R]", ratio: float, along_x: bool) -> None:
        """A fraction of another pattern's downward loads, turned sideways."""
        self.case.loads += filter(None, [_sideways(model, load, -ratio, along_x) for load in base.case.loads])
        self._losses += base._losses[:]

    def add_cases(self, notes: Notes, name: str, solved: bool) -> list[str]:
        """Put its steps in the model, each with its losses. Returns their names."""
        shared = self.case
        steps = [
            replace(step, kind=shared.kind, loads=shared.loads + step.loads, solved=solved, purpose=shared.purpose)
            for step in self.steps
        ]
        names = add_steps(notes.model, name, steps or [replace(shared, solved=solved)], self.record)
        for code, message, record, objects in self._losses:
            for step in names:
                notes.lose_load(step, code, message, record, *objects)
        return names


def _sideways(model: Model, load: Load, factor: float, along_x: bool) -> Load | None:
    """`factor` times the load's part along Z, acting along X or Y."""
    x, y = (factor, 0.0) if along_x else (0.0, factor)
    direction: Direction = "x" if along_x else "y"
    match load:
        case NodeLoad(fz=fz) if fz:
            return NodeLoad(load.node, fx=x * fz, fy=y * fz)
        case SelfWeight(factor=(_, _, z)):
            return replace(load, factor=(x * z, y * z, 0.0))
        case PointLoad(moment=False) if z := float(weights.span_direction(model, load)[2]):
            return replace(load, direction=direction, value=factor * z * load.value)
        case LineLoad(moment=False) if z := float(weights.span_direction(model, load)[2]):
            return replace(load, direction=direction, w1=factor * z * load.w1, w2=factor * z * load.w2, projected=False)
        case AreaLoad() if z := float(weights.pressure_vector(model, load)[2]):
            return AreaLoad(load.area, direction, factor * z)
    return None
