"""[gravity], [wind], [seismic] and [[lateral]]: the loads to add to a model. docs/loads.md explains each key."""

from typing import Literal

from bridge.model.units import FOOT, MPH, PSF
from bridge.settings.values import Force, Frequency, Length, Moment, Pressure, SettingsTable, Speed, Time

LateralSystem = Literal[
    "steel moment frame", "concrete moment frame", "eccentric or buckling-restrained braces", "other"
]
DriftStructure = Literal["other", "low-rise accommodating", "masonry cantilever wall", "masonry wall"]
Category = Literal["A", "B", "C", "D", "E", "F"]
SiteClass = Literal["A", "B", "BC", "C", "CD", "D", "DE", "E", "F", "default"]

_FLOOR_LOAD = (0.0, 2000 * PSF, "0 to 2000 psf (96 kPa)")
_PARAPET = (0.0, 50 * FOOT, "0 to 50 ft (15 m)")
_WIND_SPEED = (40 * MPH, 300 * MPH, "40 to 300 mph (18 to 134 m/s)")
_WIDTH = (0.1, 1000.0, "0.1 to 1000 m")
_PLAUSIBLE: dict[str, tuple[float, float, str]] = {
    **dict.fromkeys(("superimposed_dead", "roof_dead", "live", "partition", "roof_live", "cladding"), _FLOOR_LOAD),
    **dict.fromkeys(("speed", "service_speed"), _WIND_SPEED),
    **dict.fromkeys(("width", "height", "half_length"), _WIDTH),
    **dict.fromkeys(("frequency", "frequency_y"), (0.02, 100, "0.02 to 100 Hz")),
    **dict.fromkeys(("sds", "sd1", "ss", "s1"), (0.001, 4.5, "0.001 to 4.5, as a fraction of g")),
    **dict.fromkeys(("fa", "fv"), (0.5, 5, "0.5 to 5")),
    **dict.fromkeys(("r", "cd"), (1, 8.5, "1 to 8.5")),
    **dict.fromkeys(("snow_exposure", "snow_thermal"), (0.7, 1.3, "0.7 to 1.3")),
    "parapet": _PARAPET,
    "ground_snow": (0.0, 1000 * PSF, "0 to 1000 psf (48 kPa)"),
    "winter_wind": (0.1, 0.9, "0.1 to 0.9"),
    "companion_live": (0.5, 1, "0.5 to 1"),
    "gust_factor": (0.6, 2.5, "0.6 to 2.5"),
    "kd": (0.8, 1, "0.8 to 1"),
    "kzt": (1, 3.5, "1 to 3.5"),
    "ground_elevation": (-500, 5000, "-500 to 5000 m"),
    "damping": (0.002, 0.1, "0.002 to 0.1, as a fraction of critical"),
    "service_factor": (0.2, 1.6, "0.2 to 1.6"),
    "tl": (2, 20, "2 to 20 s"),
    "period": (0.01, 20, "0.01 to 20 s"),
    "rho": (1, 1.5, "1 to 1.5"),
    "eccentricity": (0, 0.25, "0 to 0.25, as a fraction of the width"),
}


class _Checked(SettingsTable):
    """A table whose numbers must be plausible, which catches most slips of unit."""

    def __post_init__(self) -> None:
        for key in self.__struct_fields__:
            value = getattr(self, key)
            if key in _PLAUSIBLE and value is not None and not _PLAUSIBLE[key][0] <= value <= _PLAUSIBLE[key][1]:
                raise ValueError(f"{key} is not plausible: it must be from {_PLAUSIBLE[key][2]}")


class FloorLoads(_Checked):
    superimposed_dead: Pressure | None = None
    roof_dead: Pressure | None = None
    live: Pressure | None = None
    partition: Pressure | None = None
    roof_live: Pressure | None = None
    cladding: Pressure | None = None
    reduce_live: bool | None = None
    storage: bool | None = None


class Zone(FloorLoads):
    """Other values for some stories, or inside a plan outline; two points are a rectangle's opposite corners."""

    stories: list[str] = []
    outline: list[tuple[Length, Length]] = []


class Gravity(FloorLoads):
    self_weight: bool | None = None
    add_to_own: bool = False
    span: Literal["two-way", "short", "x", "y"] = "two-way"
    width: Length | None = None
    parapet: Length | None = None
    companion_live: float | None = None
    ground_snow: Pressure | None = None
    snow_exposure: float = 1.0
    snow_thermal: float = 1.0
    winter_wind: float | None = None
    zones: list[Zone] = []


class Hill(_Checked):
    """`distance` is from the crest to the building, positive downwind."""

    shape: Literal["ridge", "escarpment", "hill"]
    height: Length
    half_length: Length
    distance: Length = Length(0.0)


class Wind(_Checked):
    speed: Speed | None = None
    exposure: Literal["B", "C", "D"] | None = None
    gust_factor: float | None = None
    frequency: Frequency | None = None
    frequency_y: Frequency | None = None
    system: LateralSystem | None = None
    damping: float = 0.01
    kd: float = 0.85
    kzt: float | None = None
    hill: Hill | None = None
    ground_elevation: Length | None = None
    enclosure: Literal["enclosed", "partially enclosed"] = "enclosed"
    parapet: Length | None = None
    width: Length | None = None
    base_story: str | None = None
    torsion: bool = True
    service_factor: float | None = None
    service_speed: Speed | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.kzt and self.hill:
            raise ValueError("give kzt or hill, not both")
        if self.service_speed and self.service_factor:
            raise ValueError("give service_factor or service_speed, not both")
        if self.service_speed and not self.speed:
            raise ValueError("service_speed needs speed; for a model's own wind cases give service_factor")

    @property
    def drift_factor(self) -> float | None:
        """The stated factor on wind forces for the drift check, if any."""
        return (self.service_speed / self.speed) ** 2 if self.service_speed and self.speed else self.service_factor


class SeismicSystem(_Checked):
    """What may differ between the two directions."""

    system: LateralSystem | None = None
    r: float | None = None
    cd: float | None = None
    rho: float | None = None
    period: Time | None = None
    moment_frame: bool | None = None


class Seismic(SeismicSystem):
    sds: float | None = None
    sd1: float | None = None
    ss: float | None = None
    s1: float | None = None
    site_class: SiteClass | None = None
    fa: float | None = None
    fv: float | None = None
    tl: Time | None = None
    design_category: Category | None = None
    structure: DriftStructure = "other"
    eccentricity: float = 0.05
    base_story: str | None = None
    spectrum: bool = False
    orthogonal: bool | None = None
    y: SeismicSystem | None = None

    def along(self, direction: str | None) -> SeismicSystem:
        """The system that resists forces along "X" or "Y"."""
        own = SeismicSystem()
        for table in (self, self.y) if direction == "Y" and self.y else (self,):
            if table.system:
                own.moment_frame = table.system.endswith("moment frame")
            for key in SeismicSystem.__struct_fields__:
                if getattr(table, key) is not None:
                    setattr(own, key, getattr(table, key))
        return own


class Lateral(SettingsTable):
    """Story forces typed by the engineer, by story name."""

    name: str
    kind: Literal["wind", "seismic"]
    fx: dict[str, Force] = {}
    fy: dict[str, Force] = {}
    mz: dict[str, Moment] = {}

    def __post_init__(self) -> None:
        if not self.name.strip():
            raise ValueError("name is empty")
        if not any(value for forces in (self.fx, self.fy, self.mz) for value in forces.values()):
            raise ValueError(f"'{self.name}' has no force: give fx, fy or mz by story")
