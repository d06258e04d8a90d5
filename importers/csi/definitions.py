"""What the definition tables exported beside the results say of cases, P-delta and stories."""

from bridge.conventions.csi.tables import titled
from bridge.files.sheets.table import Row, Table, fold
from bridge.model import CaseKind
from bridge.results import CaseInfo

_KINDS: dict[str, CaseKind] = {
    "dead": "dead",
    "superdead": "superimposed_dead",
    "superimposeddead": "superimposed_dead",
    "live": "live",
    "reduciblelive": "live",
    "reducelive": "live",
    "rooflive": "roof_live",
    "snow": "snow",
    "wind": "wind",
    "seismic": "seismic",
    "seismicdrift": "seismic",
    "quake": "seismic",
    "quakedrift": "seismic",
    "notional": "notional",
}
_NAME = ("Name", "Case", "ComboName", "LoadPat")
_STATIC_LOADS = (
    "Load Case Definitions - Linear Static",
    "Load Cases - Static - Linear",
    "Case - Static 1 - Load Assignments",
)


class Definitions:
    """`types` holds each case's and combination's folded type. `used` lists the tables that were of use."""

    def __init__(self, tables: list[Table], length_unit: str) -> None:
        self._tables = tables
        self.used: set[Table] = set()
        self.types = self._types()
        self.kinds = self._kinds()
        self.heights = self._heights(length_unit)
        self._p_delta = self._p_delta_option()
        self._orders = self._orders_by_case()

    def describe(self, case: str) -> CaseInfo:
        return CaseInfo(kind=self.kinds.get(case, "unknown"), second_order=self._orders.get(case, self._p_delta))

    def rows(self, *titles: str) -> list[Row]:
        tables = titled(self._tables, *titles)
        self.used.update(tables)
        return [row for table in tables for row in table]

    def _types(self) -> dict[str, str]:
        modal = self.rows("Modal Participating Mass Ratios", "Modal Periods and Frequencies")
        cases = self.rows("Load Case Definitions - Summary", "Load Cases - Summary", "Load Case Definitions")
        combinations = self.rows("Load Combination Definitions", "Load Combinations", "Combination Definitions")
        types = {row.text("Case", "Output Case"): "modal" for row in modal}
        types |= {row.text(*_NAME): fold(row.text("Type")) for row in cases}
        types |= {row.text(*_NAME): "combination" for row in combinations}
        return {name: kind for name, kind in types.items() if name}

    def _kinds(self) -> dict[str, CaseKind]:
        """A case has its patterns' kind if they agree and are not factored. Each pattern has a case of its name."""
        patterns: dict[str, CaseKind] = {
            row.text(*_NAME): _KINDS.get(fold(row.text("Type", "DesignType")), "other")
            for row in self.rows("Load Pattern Definitions", "Load Patterns")
        }
        found: dict[str, set[CaseKind]] = {}
        case = ""
        for row in self.rows(*_STATIC_LOADS):
            case = row.text(*_NAME) or case
            plain = abs(row.number("Load SF", "Scale Factor", default=1.0)) == 1
            found.setdefault(case, set()).add(patterns.get(row.text("Load Name"), "unknown") if plain else "unknown")
        own = {name: kind for name, kind in patterns.items() if self.types.get(name) != "combination"}
        return own | {case: kinds.pop() if len(kinds) == 1 else "unknown" for case, kinds in found.items()}

    def _heights(self, length_unit: str) -> dict[str, float]:
        return {
            row.text("Name", "Story"): row.number("Height") * row.table.size("Height", "length", length_unit)
            for row in self.rows("Story Definitions", "Story Data")
            if row.text("Height") and (length_unit or row.table.unit("Height"))
        }

    def _p_delta_option(self) -> bool | None:
        """ETABS's one option serves every linear case."""
        rows = self.rows("P-Delta Option Definition", "P-Delta Options")
        method = rows[0].text("Auto Method", "Automation Method") if rows else ""
        return fold(method) != "none" if method else None

    def _orders_by_case(self) -> dict[str, bool]:
        """SAP2000 says it case by case: by the geometry of a nonlinear one, or the state that a linear one is in."""
        orders = {
            row.text(*_NAME): fold(row.text("GeoNonLin")) != "none"
            for row in self.rows("Case - Static 4 - Nonlinear Parameters")
            if row.text("GeoNonLin")
        }
        for row in self.rows("Load Case Definitions"):
            start = row.text("InitialCond")
            if fold(row.text("Type")).startswith("lin") and (fold(start) == "zero" or start in orders):
                orders[row.text(*_NAME)] = orders.get(start, False)
        return orders
