"""The units that a UNIT line, or the heading of a printed table, may name."""

from bridge.model.units import FOOT, INCH, KIP, POUND, G
from importers.staad.syntax import Record

_LENGTHS = {
    "INch": INCH,
    "FEet|FT|FOot": FOOT,
    "CM|CMS": 0.01,
    "METer|METre|M": 1.0,
    "MM|MMS": 1e-3,
    "DME": 0.1,
    "KM": 1e3,
}
_FORCES = {
    "KIps": KIP,
    "POUnd|LB|LBS": POUND,
    "KG|KGS": G,
    "MTOn": 1000 * G,
    "NEWton|N": 1.0,
    "KN|KNS": 1e3,
    "MN|MNS": 1e6,
    "DN|DNS": 10.0,
}


def read_unit(record: Record) -> tuple[float | None, float | None]:
    """The length and the force that a line names."""
    length = force = None
    while record:
        if keyword := record.choose(_LENGTHS):
            length = _LENGTHS[keyword]
        elif keyword := record.choose(_FORCES):
            force = _FORCES[keyword]
        elif not record.take("DEGrees"):
            raise record.error(f"{record.peek()} is not a unit that STAAD knows")
    return length, force
