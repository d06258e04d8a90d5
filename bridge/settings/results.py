"""[[results]]: how to read a sheet from a program that we do not know, and what a known one leaves unsaid."""

from pathlib import Path
from typing import Literal

from bridge.model import InputError
from bridge.model.units import parse_unit
from bridge.settings.values import SettingsTable, matches

MappedTable = Literal[
    "nodes",
    "displacements",
    "reactions",
    "base_reactions",
    "member_forces",
    "story_drifts",
    "story_displacements",
    "story_forces",
    "pier_forces",
    "modes",
]
UNIT_KINDS = ("length", "force", "moment", "rotation", "time", "mass", "mass_inertia")


class ResultsMapping(SettingsTable):
    """One table of another program's. With no `table`, it only adds to what ETABS, SAP2000 or RISA files say.

    file, sheet  patterns such as "drift*.csv" that limit where it applies.
    columns      our column: the sheet's header.
    values       our column: the name that every row has, where the sheet has no such column.
    units        for columns whose header has none, by our column or by one of UNIT_KINDS.
    flip         our columns whose sign is the opposite in the sheet.
    vertical     the sheet's upward axis.
    drift        what a drift column with no unit holds.
    cases        the sheet's name for a case: the model's.
    """

    table: MappedTable | None = None
    program: str = ""
    file: str = "*"
    sheet: str = "*"
    columns: dict[str, str] = {}
    values: dict[str, str] = {}
    units: dict[str, str] = {}
    flip: list[str] = []
    vertical: Literal["Y", "Z"] | None = None
    drift: Literal["ratio", "percent", "length"] | None = None
    cases: dict[str, str] = {}

    def __post_init__(self) -> None:
        if bool(self.table) != bool(self.columns) or (not self.table and (self.flip or self.values or self.drift)):
            raise ValueError("a mapping needs both 'table' and 'columns'")
        for name in self.flip:
            if name not in self.columns:
                raise ValueError(f"'{name}' is in 'flip' but not in 'columns'")
        for name, unit in self.units.items():
            if name not in (*UNIT_KINDS, *self.columns):
                raise ValueError(f"'{name}' in 'units' is neither in 'columns' nor one of {', '.join(UNIT_KINDS)}")
            try:
                parse_unit(unit)
            except InputError as error:
                raise ValueError(error.cause) from None

    def covers(self, path: Path) -> bool:
        return matches(self.file, path.name)


def hints_for(path: Path, mappings: list[ResultsMapping]) -> ResultsMapping:
    """The first entry without a table that covers this file, or an empty one."""
    return next((mapping for mapping in mappings if not mapping.table and mapping.covers(path)), ResultsMapping())
