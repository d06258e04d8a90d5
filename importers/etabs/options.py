"""Analysis options: active freedoms, the mass source and P-delta."""

from bridge.model import LoadCase, SelfWeight
from bridge.model.geometry import AT_LEVEL
from importers.etabs.cases import Steps
from importers.etabs.joints import freedoms
from importers.etabs.patterns import Patterns
from importers.etabs.reading import Reading
from importers.etabs.records import Record

_OWN_WEIGHT = "Self-weight (P-delta)"


def read_options(reading: Reading, patterns: Patterns, steps: Steps) -> None:
    deck, assumptions = reading.deck, reading.model.assumptions

    def case(name: str, user: Record) -> str:
        return steps[patterns.find(name, user).record.name.casefold()][0]

    for record in deck.take("ACTIVEDOF"):
        assumptions.active_dofs = freedoms(record, record.names)
    source = reading.model.mass_source
    for row in _mass_source(reading):
        name = case(row.names[1], row)
        source.cases[name] = source.cases.get(name, 0.0) + row.to_number(row.names[2])
    loads = deck.take("PDELTA", "LOAD")
    for record in deck.merged("PDELTA", 0):
        method = record.word("METHOD", "NONE")
        if method.startswith("ITERATIVE"):
            assumptions.p_delta = {case(row.text("LOAD"), row): row.number("FACTOR", 1.0) for row in loads}
        elif method != "NONE":
            _p_delta_from_mass(reading, record)


def _mass_source(reading: Reading) -> list[Record]:
    """Set the default mass source; returns the records of its load patterns."""
    deck, model = reading.deck, reading.model
    loads, sources = deck.grouped("MASSSOURCELOAD"), deck.merged("MASSSOURCE")
    source = model.mass_source
    source.lump_at_stories = True
    if not sources:
        return []
    record = next((record for record in sources if record.flag("ISDEFAULT")), sources[0])
    for other in sources:
        if other is not record:
            reading.note("omitted", "other_mass_source", "Only the default mass source is used", other, other.name)
            other.skip_rest()
    source.elements, source.added = record.flag("INCLUDEELEMENTS", True), record.flag("INCLUDEADDEDMASS", True)
    source.lateral, source.vertical = record.flag("INCLUDELATERALMASS", True), record.flag("INCLUDEVERTICALMASS")
    source.lump_at_stories = record.flag("LUMPATSTORIES", True)
    _check_lumping(reading, record)
    if record.flag("INCLUDEMOVE"):
        reading.lose_structure("moved_mass", "The mass source's shift of the centres of mass is left out", record)
    record.read.update(key for key in record.values if "MOVE" in key)
    return loads[record.name.casefold()] if record.flag("INCLUDELOADS") else []


def _check_lumping(reading: Reading, record: Record) -> None:
    model = reading.model
    top = (model.stories or [model.base])[-1]
    heights = [node.z - top.elevation for node in model.nodes.values()]
    if model.mass_source.lump_at_stories and min((h for h in heights if h > -AT_LEVEL), default=0.0) > AT_LEVEL:
        message = (
            f"The building stands above its top story, {top.name}, which has no joint. ETABS then loses the mass of "
            "those joints in lumping it at stories. It is kept here, so ETABS's periods are the shorter. "
            "Give the model its real stories"
        )
        reading.note("suspect", "mass_above_top_story", message, record)


def _p_delta_from_mass(reading: Reading, record: Record) -> None:
    model = reading.model
    source = model.mass_source
    model.assumptions.p_delta = dict(source.cases)
    if source.elements:
        model.load_cases[_OWN_WEIGHT] = LoadCase(_OWN_WEIGHT, "other", [SelfWeight()], solved=False)
        model.assumptions.p_delta[_OWN_WEIGHT] = 1.0
    message = "P-delta based on story masses is taken from the weight of the mass source's elements and loads"
    reading.note("approximated", "p_delta_from_mass", message, record)
