"""[import]: how a drawing becomes a model."""

from typing import Literal

from bridge.model import InputError
from bridge.model.units import unit_size
from bridge.settings.values import Length, SettingsTable, require_positive

LayerRole = Literal[
    "member", "beam", "column", "brace", "wall", "slab", "deck", "opening", "grid", "support", "label", "ignore"
]
Fixity = Literal["rigid", "pinned"]


class Layer(SettingsTable):
    """What a layer holds. `angle`, in degrees, turns its members about their axes or gives a deck's span from X."""

    role: LayerRole
    section: str | None = None
    thickness: Length | None = None
    material: str | None = None
    angle: float | None = None
    bracing: Literal["x", "chevron", "diagonal"] | None = None

    def __post_init__(self) -> None:
        require_positive(self, any_sign=("angle",))


class Stories(SettingsTable):
    """`count` like stories, on top of those before them.

    Where a drawing has several plans, `window` (x1, y1, x2, y2) or `layers` picks this one's, and `origin` is
    the point of it that lies over the other plans' origins. Both are in the drawing's own coordinates.
    """

    height: Length
    count: int = 1
    name: str | None = None
    file: str | None = None
    layers: list[str] = []
    window: tuple[float, float, float, float] | None = None
    origin: tuple[float, float] = (0.0, 0.0)

    def __post_init__(self) -> None:
        require_positive(self)
        if not 0 < self.count <= 300:
            raise ValueError("count must be from 1 to 300")


class Import(SettingsTable):
    """docs/drawings.md describes each key."""

    length_unit: str | None = None
    scale: float = 1.0
    add_files: list[str] = []
    layers: dict[str, LayerRole | Layer] = {}
    stories: list[Stories] = []
    material: str | None = None
    beam: str | None = None
    column: str | None = None
    brace: str | None = None
    slab: Length | None = None
    wall: Length | None = None
    fill_floors: bool = False
    ignore: list[str] = []
    tolerance: Length | None = None
    supports: Literal["fixed", "pinned"] = "fixed"
    diaphragms: Literal["rigid", "semi-rigid", "none"] = "rigid"
    frames: dict[str, list[str]] = {}
    fixity: dict[str, Fixity] = {}

    def __post_init__(self) -> None:
        require_positive(self)
        if self.tolerance and self.tolerance > 1:
            raise ValueError("tolerance cannot be more than 1 m")
        try:
            unit_size(self.length_unit or "m", "length")
        except InputError:
            raise ValueError(f"length_unit '{self.length_unit}' is not one of mm, cm, m, in and ft") from None
