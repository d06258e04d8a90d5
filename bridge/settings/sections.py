"""[sections] and [materials]: properties that the source lacks or has wrong."""

from typing import Annotated, Literal

from msgspec import Meta

from bridge.model.properties import MaterialKind
from bridge.settings.values import Inertia, Length, SectionArea, SettingsTable, Stress, UnitWeight, require_positive

DrawnShape = Literal[
    "I", "channel", "tee", "angle", "double_angle", "double_channel", "box", "pipe", "rectangle", "circle"
]


class SectionValues(SettingsTable):
    """A `shape` with its dimensions, or properties, or both: a property that is given replaces the computed one."""

    shape: DrawnShape | None = None
    depth: Length | None = None
    width: Length | None = None
    tf: Length | None = None
    tw: Length | None = None
    width_bottom: Length | None = None
    tf_bottom: Length | None = None
    gap: Length | None = None
    area: SectionArea | None = None
    i33: Inertia | None = None
    i22: Inertia | None = None
    j: Inertia | None = None
    as2: SectionArea | None = None
    as3: SectionArea | None = None

    def __post_init__(self) -> None:
        require_positive(self, or_zero=("gap", "as2", "as3"))


class MaterialValues(SettingsTable):
    """A standard `grade` replaces the material; each other value then replaces that one value."""

    grade: str | None = None
    kind: MaterialKind | None = None
    e: Stress | None = None
    poisson: Annotated[float, Meta(ge=0, lt=0.5)] | None = None
    unit_weight: UnitWeight | None = None
    fy: Stress | None = None
    fu: Stress | None = None
    fc: Stress | None = None

    def __post_init__(self) -> None:
        require_positive(self, or_zero=("poisson", "unit_weight"))
