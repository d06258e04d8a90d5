"""Automatic wind and seismic loads, and typed story loads."""

import math
from typing import Literal

from bridge.model import CodeLoad, Model, StoryLoad

# By the code's name in capitals, without blanks or dashes.
EDITIONS = {
    **{f"ASCE7{year}": f"ASCE 7-{year}" for year in ("98", "05", "10", "16", "22")},
    **dict.fromkeys(("IBC2006", "IBC2009"), "ASCE 7-05"),
    **dict.fromkeys(("IBC2012", "IBC2015"), "ASCE 7-10"),
    **dict.fromkeys(("IBC2018", "IBC2021"), "ASCE 7-16"),
}


def is_known(load: CodeLoad) -> bool:
    """Whether we generate its forces. Any other pattern is incomplete as a whole, so its keys are not reported."""
    return load.code == "user coefficient" or load.code in EDITIONS.values()


def direction_of(angle: float) -> Literal["X", "Y"] | None:
    return "X" if abs(math.sin(angle)) < 1e-6 else "Y" if abs(math.cos(angle)) < 1e-6 else None


def eccentric_torque(model: Model, load: StoryLoad) -> float:
    """The torque of moving the force by the diaphragm's whole width, towards +X and +Y."""
    nodes = [model.nodes[name] for name in model.diaphragms[load.diaphragm or ""].nodes]
    xs, ys = [node.x for node in nodes], [node.y for node in nodes]
    return load.fy * (max(xs) - min(xs)) - load.fx * (max(ys) - min(ys))
