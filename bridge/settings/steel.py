"""[steel]: design values for the strength check."""

from typing import Annotated

from msgspec import Meta

from bridge.model.objects import Role
from bridge.settings.values import Length, SettingsTable, Stress, require_positive

Fraction = Annotated[float, Meta(gt=0, le=1)]
Amplifier = Annotated[float, Meta(ge=1, le=10)]
Slenderness = Annotated[float, Meta(ge=10)]


class SteelMembers(SettingsTable):
    """Values for the members that match every one of `names`, `sections` and `roles` that is given."""

    names: list[str] = []
    sections: list[str] = []
    roles: list[Role] = []
    k33: float | None = None
    k22: float | None = None
    l33: Length | None = None
    l22: Length | None = None
    lb: Length | None = None
    lb_top: Length | None = None
    lb_bottom: Length | None = None
    cb: Annotated[float, Meta(gt=0, le=5)] | None = None
    fy: Stress | None = None
    net_area_ratio: Fraction | None = None
    connector_spacing: Length | None = None

    def __post_init__(self) -> None:
        require_positive(self, or_zero=("l33", "l22", "lb", "lb_top", "lb_bottom"))
        if not (self.names or self.sections or self.roles):
            raise ValueError('say which members it is for, with names, sections or roles; names = ["*"] is all')


class Steel(SettingsTable):
    """A later entry of `members` replaces the values of an earlier one, and those of the model."""

    floors_brace_beams: bool = True
    net_area_ratio: Fraction = 1.0
    compression_slenderness: Slenderness = 200.0
    tension_slenderness: Slenderness = 300.0
    b1: Amplifier | None = None
    b2: Amplifier | None = None
    members: list[SteelMembers] = []
