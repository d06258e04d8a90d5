"""Load patterns."""

from bridge.conventions.csi.patterns import LoadPattern
from bridge.model import Model
from importers.sap.records import Named, Reading, Record

PATTERN = "LoadPat|LoadCase"  # the second is the word of version 11 and earlier


Pattern = LoadPattern[Record]


def read_patterns(reading: Reading) -> Named[Pattern]:
    patterns: Named[Pattern] = Named("load pattern")
    is_old = reading.has("ANALYSIS CASE DEFINITIONS")
    for record in reading.take("LOAD CASE DEFINITIONS" if is_old else "LOAD PATTERN DEFINITIONS"):
        name, kind = record.text(PATTERN), record.word("DesignType", "").upper()
        patterns.add(name, LoadPattern(record, name, kind, record.number("SelfWtMult", 0.0)), record)
    return patterns


def add_notional_loads(model: Model, patterns: Named[Pattern]) -> None:
    for pattern in (pattern for pattern in patterns if pattern.record.word("NotBasePat", "None") != "none"):
        record = pattern.record
        base, ratio = patterns.at(record, "NotBasePat"), record.number("NotRatio")
        along_x = record.choice("NotDir", {"x": True, "globalx": True, "y": False, "globaly": False})
        pattern.add_notional(model, base, ratio, along_x)
