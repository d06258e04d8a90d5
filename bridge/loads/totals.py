"""The total force of each load case, with no solver."""

from collections.abc import Iterable

import numpy as np

from bridge.loads.floors.carry import net_area
from bridge.loads.weights import (
    area_weight,
    member_weight,
    pressure_vector,
    span_direction,
    weighed_objects,
    weighed_span,
)
from bridge.model import AreaLoad, LineLoad, Load, Model, NodeLoad, PointLoad, SelfWeight, StoryLoad
from bridge.model.cases import factored_loads
from bridge.model.geometry import Array, member_length


def total_forces(model: Model, cases: Iterable[str]) -> dict[str, Array]:
    """(fx, fy, fz) by case."""
    sizes = {name: net_area(model, area) for name, area in model.areas.items()}
    return {
        case: sum((factor * _force(model, load, sizes) for load, factor in factored_loads(model, case)), np.zeros(3))
        for case in cases
    }


def _force(model: Model, load: Load, sizes: dict[str, float]) -> Array:
    match load:
        case NodeLoad():
            return np.array([load.fx, load.fy, load.fz])
        case StoryLoad():
            return np.array([load.fx, load.fy, 0.0])
        case PointLoad() | LineLoad() if load.moment:
            return np.zeros(3)
        case PointLoad():
            return load.value * span_direction(model, load)
        case LineLoad():
            end = member_length(model, model.members[load.member]) if load.end is None else load.end
            return (load.w1 + load.w2) / 2 * (end - load.start) * span_direction(model, load)
        case AreaLoad():
            return sizes[load.area] * pressure_vector(model, load)
        case SelfWeight():
            names, areas = weighed_objects(model, load)
            members = [model.members[name] for name in names]
            weight = sum(member_weight(model, one) * float(np.ptp(weighed_span(model, one))) for one in members)
            weight += sum(area_weight(model, model.areas[name]) * sizes[name] for name in areas)
            return weight * np.array(load.factor)
