"""The mass source."""

from bridge.model import MassSource
from importers.sap.patterns import PATTERN
from importers.sap.records import Named, Reading, Record, grouped


def mass_sources(reading: Reading) -> tuple[list[Record], Named[list[Record]]]:
    """The rows of the default mass source, and of each other one."""
    sources = list(grouped("mass source", reading.take("MASS SOURCE"), "MassSource"))
    default = next((own for own in sources if own[0].flag("IsDefault")), sources[0] if sources else [])
    others = Named("mass source", ((own[0].text("MassSource"), own) for own in sources if own is not default))
    for first, *_ in others:
        message = "Only the default mass source is used"
        reading.note("omitted", "other_mass_source", message, first, first.text("MassSource"))
        first.skip_rest()
    return default, others


def read_mass_source(reading: Reading, default: list[Record], patterns: Named[list[str]]) -> None:
    """SAP2000's mass acts in all three directions, at the joints where it arises."""
    source = reading.model.mass_source = MassSource(vertical=True)
    rows = reading.take("MASSES 1 - MASS SOURCE")
    has_loads = False
    if rows:
        origin = rows[0].word("MassFrom", "Elements")
        source.elements = source.added = origin != "loads"
        has_loads = origin != "elements"
    if default:
        rows = default
        source.elements, source.added = rows[0].flag("Elements", True), rows[0].flag("Masses", True)
        has_loads = rows[0].flag("Loads")
    for row in rows:
        if has_loads and PATTERN in row:
            name = patterns.at(row, PATTERN)[0]
            source.cases[name] = source.cases.get(name, 0.0) + row.number("Multiplier", 1.0)
        row.skip("MassSource", "IsDefault", PATTERN, "Multiplier")
