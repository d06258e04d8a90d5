"""[compare]: how far two programs may differ and still agree."""

from bridge.settings.values import Ratio, SettingsTable


class Compare(SettingsTable):
    """Each tolerance is a fraction of the case's scale. `cases` gives the model's name for a case in the results."""

    period: Ratio | None = None
    mass: Ratio | None = None
    displacement: Ratio | None = None
    force: Ratio | None = None
    cases: dict[str, str] = {}

    def __post_init__(self) -> None:
        for key in ("period", "mass", "displacement", "force"):
            if (getattr(self, key) or 0) > 1:  # 2 for 2% would make anything agree
                raise ValueError(f"{key} is a fraction, such as 0.02 for 2%, and at most 1")
