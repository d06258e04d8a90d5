"""Response spectrum functions and cases."""

import math
import re
from dataclasses import replace
from pathlib import PureWindowsPath
from typing import Any

from bridge.conventions.csi.lateral import EDITIONS
from bridge.conventions.csi.spectra import DIRECTIONS, reported_factor, spectrum_through
from bridge.files.text import read_text
from bridge.model import Excitation, InputError, SpectrumCase
from bridge.settings.loads import Seismic
from importers.etabs.reading import Reading
from importers.etabs.records import Record

_SITE_KEYS = ("SS", "S1", "FA", "FV", "SDS", "SD1", "TL")


class Spectra:
    def __init__(self, reading: Reading) -> None:
        self._reading = reading
        self._points = reading.deck.grouped("FUNCTION", "TIMEVAL")
        self._functions = reading.deck.definitions("FUNCTION", "function")

    def case(self, record: Record, terms: list[Record]) -> SpectrumCase:
        case = SpectrumCase(record.name, [], record.number("CONSTDAMP", 0.05))
        case.eccentricity = record.number("ECCENRATIOTYPICAL", 0.0)
        common = record.number(record.first("ANGLE", "ANG"), 0.0)  # version 9 has one angle for the whole case
        turns = [(term.word("ACCEL"), term.number(term.first("ANGLE", "ANG"), common)) for term in terms]
        angles = {angle for axis, angle in turns if axis != "U3"}
        case.angle = math.radians(max(angles, default=0.0))
        modal = record.word(record.first("MODECOMBO", "MODALCOMBO"), "CQC")
        directional = record.word(record.first("DIRCOMBO", "DIRCOMBOTYPE"), "SRSS")
        case.modal_rule = "srss" if modal == "SRSS" else "cqc"
        case.direction_rule = "abs" if directional.startswith("ABS") else "srss"
        for what, known in (
            (f"The modal combination {modal}", modal in ("CQC", "SRSS")),
            (f"The directional combination {directional}", directional in ("SRSS", "ABS", "ABSOLUTE")),
            ("Damping that varies with the mode", record.word("MODALDAMPTYPE", "CONSTANT") == "CONSTANT"),
            ("A different angle for each direction", len(angles) < 2),
        ):
            if not known:
                self._reading.lose_load(case.name, "spectrum_option", f"{what} is not supported", record)
        for term in terms:
            direction, scale = DIRECTIONS.get(term.word("ACCEL")), term.number("SF", 1.0) * self._reading.length
            if direction is None:
                message = f"Ground motion along {term.text('ACCEL')} is not supported"
                self._reading.lose_load(case.name, "spectrum_option", message, term)
            elif spectrum := self._spectrum(case.name, term):
                own = self._functions.at(term, "FUNC").number("DAMPRATIO", 0.0)
                scale *= reported_factor(self._reading, own, case, term)
                case.excitations.append(Excitation(direction, spectrum, scale))
        return case

    def _spectrum(self, case: str, term: Record) -> str | None:
        """The name of the term's function, once its points are in the model."""
        reading = self._reading
        if "FUNC" not in term:
            reading.lose_load(case, "spectrum_missing", "The file gives it no spectrum function", term)
            return None
        function = self._functions.at(term, "FUNC")
        function.skip_rest()
        rows = self._points.get(function.name.casefold(), [])
        numbers = [row.to_number(word) for row in rows for word in " ".join(row.words("TIMEVAL")).split()]
        if not numbers and "FILE" in function:
            numbers = self._beside_model(function)
        is_level = function.word("DIRECTION", "") != "VERTICAL"
        if not numbers and is_level and function.word("SPECTYPE", "") in EDITIONS:
            numbers = self._from_parameters(function)
        if not numbers:
            reading.lose_load(case, "spectrum_missing", _why_missing(function), function)
            return None
        if len(numbers) % 2:
            raise function.error("its last period has no value")
        points = zip(numbers[::2], numbers[1::2], strict=True)
        reading.model.spectra[function.name] = spectrum_through(function.name, points)
        return function.name

    def _from_parameters(self, function: Record) -> list[float]:
        """The periods and values of ASCE 7's two-period design spectrum, if the function has what it needs."""
        from bridge.asce7 import editions, seismic
        from bridge.loads.spectrum_cases import design_spectrum

        edition = editions.EDITIONS[EDITIONS[function.word("SPECTYPE")]]
        given: dict[str, Any] = {key.lower(): function.number(key) for key in _SITE_KEYS if key in function}
        if "sds" in given and "sd1" in given:
            given = {"s1": given["sd1"]} | {key: given[key] for key in ("sds", "sd1", "tl") if key in given}
        elif "SITECLASS" in function:
            given["site_class"] = function.word("SITECLASS")
        try:
            site = seismic.site_of(edition, Seismic(**given), "II")
            spectrum = design_spectrum(replace(site, long_factor=1.0))
        except (InputError, ValueError):
            return []
        message = (
            f"It is taken as the two-period design spectrum for SDS = {site.sds:.3f} and SD1 = {site.sd1:.3f}, "
            "with no increase for soft ground"
        )
        self._reading.note("assumed", "spectrum_from_parameters", message, function, function.name)
        return [number for point in zip(spectrum.periods, spectrum.values, strict=True) for number in point]

    def _beside_model(self, function: Record) -> list[float]:
        """The periods and values in the function's file, if a file of that name is in the model's folder."""
        if function.word("DATATYPE", "T&V") != "T&V":
            return []
        try:
            text = read_text(self._reading.path.parent / PureWindowsPath(function.text("FILE")).name)
        except (InputError, ValueError):
            return []
        lines = text.split("\n")[int(function.number("HEADERLINES", 0.0)) :]
        return [function.to_number(word) for word in re.findall(r"[^\s,;]+", " ".join(lines))]


def _why_missing(function: Record) -> str:
    if "FILE" in function:
        file = PureWindowsPath(function.text("FILE")).name
        return f"Its spectrum '{function.name}' is in the file '{file}'; put that file beside the model"
    return (
        f"Its spectrum '{function.name}' is given by the parameters of {function.text('SPECTYPE', 'a code')}, "
        "not by points; in ETABS, convert it to user defined"
    )
