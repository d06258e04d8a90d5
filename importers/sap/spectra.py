"""Response spectrum functions and cases."""

import math

from bridge.conventions.csi.spectra import DIRECTIONS, reported_factor, spectrum_through
from bridge.model import Excitation, SpectrumCase
from importers.sap.records import Reading, Record, grouped


class Spectra:
    def __init__(self, reading: Reading) -> None:
        self._reading = reading
        self._functions = grouped("spectrum", reading.take_family("FUNCTION - RESPONSE SPECTRUM"), "Name")
        general = reading.take("CASE - RESPONSE SPECTRUM 1 - GENERAL")
        self._general = grouped("the combination rule of case", general, "Case")
        terms = reading.take("CASE - RESPONSE SPECTRUM 2 - LOAD ASSIGNMENTS")
        self._terms = grouped("the spectrum of case", terms, "Case")

    def case(self, definition: Record) -> SpectrumCase:
        record, terms = self._general.at(definition, "Case")[0], self._terms.get(definition.text("Case"), [])
        case = SpectrumCase(definition.text("Case"), [], record.amount("ConstDamp|Damping", default=0.05))
        if case.damping >= 1:
            raise record.error("its damping is not a ratio below 1")
        case.eccentricity = record.number("EccenRatio", 0.0)
        angles = {term.number("Angle", 0.0) for term in terms if _axis(term) != "U3"}
        case.angle = math.radians(max(angles, default=0.0))
        modal, directional = record.word("ModalCombo", "CQC"), record.word("DirCombo", "SRSS")
        case.modal_rule = "srss" if modal == "srss" else "cqc"
        case.direction_rule = "abs" if directional == "abs" else "srss"
        plain = [t for t in terms if _axis(t) in DIRECTIONS and t.word("CoordSys", "GLOBAL") == "global"]
        for what, known in (
            (f"The modal combination {record.text('ModalCombo', '')}", modal in ("cqc", "srss")),
            ("The directional combination CQC3", directional in ("srss", "abs")),
            ("A scaled absolute sum of directions", record.number("ABSSF", 1.0) == 1 or directional != "abs"),
            ("A rigid response at high frequencies", not record.number("GMCf2", 0.0)),
            ("Damping that varies with the mode", record.word("DampingType", "Constant") == "constant"),
            ("A different angle for each direction", len(angles) < 2),
            ("Anything but an acceleration along a global axis", len(plain) == len(terms)),
        ):
            if not known:
                self._reading.lose_load(case.name, "spectrum_option", f"{what} is not supported", record)
        if not terms:
            self._reading.lose_load(case.name, "spectrum_missing", "The file gives it no spectrum function", record)
        case.excitations = list(filter(None, (self._excitation(case, term) for term in plain)))
        record.skip("Case", "MotionType")
        for term in terms:
            term.skip_rest()
        return case

    def _excitation(self, case: SpectrumCase, term: Record) -> Excitation | None:
        reading, rows = self._reading, self._functions.at(term, "Function")
        name = rows[0].text("Name")
        points = [(row.amount("Period"), row.number("Accel")) for row in rows if "Period" in row and "Accel" in row]
        if not points:
            message = f"The file has no points for its spectrum '{name}'; in SAP2000, convert it to user defined"
            reading.lose_load(case.name, "spectrum_missing", message, rows[0])
            return None
        reading.model.spectra[name] = spectrum_through(name, points)
        scale = term.length("TransAccSF") * reported_factor(reading, rows[0].amount("FuncDamp"), case, term)
        return Excitation(DIRECTIONS[_axis(term)], name, scale)


def _axis(term: Record) -> str:
    return term.word("LoadName").upper()
