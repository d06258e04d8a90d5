"""[limits] and [foundation]: what drift, deflection and overturning are checked against."""

from typing import Literal

from bridge.settings.values import Force, Length, Ratio, SettingsTable


class Limits(SettingsTable):
    wind_drift: Ratio = Ratio(1 / 400)
    wind_total_drift: Ratio | None = None
    seismic_drift: Ratio | None = None
    seismic_drift_at: Literal["edges", "standard"] = "edges"
    live_deflection: Ratio = Ratio(1 / 360)
    total_deflection: Ratio = Ratio(1 / 240)
    overturning_safety: Ratio = Ratio(1.5)

    def __post_init__(self) -> None:
        for key in ("wind_drift", "wind_total_drift", "seismic_drift", "live_deflection", "total_deflection"):
            if (getattr(self, key) or 0) > 0.05:  # "400" for H/400, or a length, would pass everything
                raise ValueError(f'{key} is a fraction of the height or span, such as "1/400", and at most 1/20')
        if self.overturning_safety < 1:
            raise ValueError("overturning_safety must be at least 1")


class Foundation(SettingsTable):
    """Uplift capacities are design values for the method in [code]: one for all supports, or by joint."""

    uplift_capacity: Force | None = None
    uplift_capacities: dict[str, Force] = {}
    friction: Ratio | None = None
    projection: Length = Length(0.0)

    def __post_init__(self) -> None:
        if min(self.uplift_capacity or 0.0, self.projection, *self.uplift_capacities.values()) < 0:
            raise ValueError("capacities and the projection cannot be negative")
        if (self.friction or 0) > 1.5:  # an angle or a percentage would pass any sliding check
            raise ValueError("friction is a coefficient, such as 0.35, and at most 1.5")

    def capacity(self, joint: str) -> float | None:
        return self.uplift_capacities.get(joint, self.uplift_capacity)
