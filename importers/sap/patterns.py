"""Load patterns, held apart from the model until their cases have names."""

from dataclasses import dataclass, field

from bridge.csi.cases import PATTERN_KINDS, sideways
from bridge.model import LoadCase, Model, SelfWeight
from importers.sap.records import Named, Reading, Record

PATTERN = "LoadPat|LoadCase"  # the second is the word of version 11 and earlier


@dataclass
class Pattern:
    """`case` holds what acts in every step. `steps` hold the automatic lateral loads, if there are any."""

    record: Record
    case: LoadCase
    steps: list[LoadCase] = field(default_factory=list)
    losses: list[tuple[str, str, Record, tuple[str, ...]]] = field(default_factory=list)

    def lose(self, code: str, message: str, record: Record, *objects: str) -> None:
        self.losses.append((code, message, record, objects))


def read_patterns(reading: Reading) -> Named[Pattern]:
    patterns: Named[Pattern] = Named("load pattern")
    is_old = reading.has("ANALYSIS CASE DEFINITIONS")
    for record in reading.take("LOAD CASE DEFINITIONS" if is_old else "LOAD PATTERN DEFINITIONS"):
        word = record.word("DesignType", "").upper()
        case = LoadCase(record.text(PATTERN), PATTERN_KINDS.get(word, "other"), reducible=word.startswith("RED"))
        if weight := record.number("SelfWtMult", 0.0):
            case.loads.append(SelfWeight((0.0, 0.0, -weight)))
        patterns.add(case.name, Pattern(record, case), record)
    return patterns


def add_notional_loads(model: Model, patterns: Named[Pattern]) -> None:
    """A notional pattern is a fraction of another's downward loads, turned sideways."""
    for pattern in (pattern for pattern in patterns if pattern.record.word("NotBasePat", "None") != "none"):
        record = pattern.record
        base, ratio = patterns.at(record, "NotBasePat"), record.number("NotRatio")
        along_x = record.choice("NotDir", {"x": True, "globalx": True, "y": False, "globaly": False})
        pattern.case.loads += filter(None, [sideways(model, load, -ratio, along_x) for load in base.case.loads])
        pattern.losses += base.losses[:]
