"""Active freedoms, the mass source, load cases, spectra and combinations."""

import math
from collections.abc import Mapping

from bridge.conventions.csi.spectra import DIRECTION_WORDS
from bridge.conventions.csi.writing import Value
from bridge.conventions.csi.written_cases import USUAL_MODES, parts_first, patterns_of, static_cases
from bridge.files.names import safe_names
from bridge.model import DOFS, Combination, SpectrumCase
from exporters.sap.text import Text

_RULES = {"add": "Linear Add", "envelope": "Envelope", "srss": "SRSS", "abs": "Abs Add"}
_LONGEST_NOTE = 200


def write_cases(text: Text) -> None:
    """P-delta is a nonlinear case whose end the others start from. One-way members need nonlinear cases too."""
    model = text.model
    text.add("ACTIVE DEGREES OF FREEDOM", {dof.upper(): dof in model.assumptions.active_dofs for dof in DOFS})
    _mass_source(text)
    start, modal = "Zero", _free_name(text, "MODAL")
    one_way = [name for name, member in model.members.items() if member.only]
    if model.assumptions.p_delta:
        start = _free_name(text, "P-DELTA")
        _static_case(text, start, model.assumptions.p_delta, "Zero", "P-Delta")
    text.add("LOAD CASE DEFINITIONS", Case=modal, Type="LinModal", InitialCond=start, RunCase=True)
    modes = model.assumptions.modes or USUAL_MODES
    text.add("CASE - MODAL 1 - GENERAL", Case=modal, ModeType="Eigen", MaxNumModes=modes, MinNumModes=1)
    for case in static_cases(model):
        nonlinear = bool(one_way or (case.nonlinear and start == "Zero"))
        _static_case(text, text.cases[case.name], {case.name: 1.0}, "Zero" if nonlinear else start, "None" * nonlinear)
    message = "For tension- and compression-only members the cases are nonlinear, and SAP2000 adds their results in "
    message += "combinations; convert those to nonlinear cases there"
    text.note("approximated", "one_way_cases", message, one_way)
    if one_way and model.assumptions.p_delta:
        message = "The nonlinear cases for one-way members do not start from the P-delta case"
        text.note("omitted", "p_delta_not_written", message, [start])
    functions = text.names("spectra", model.spectra)
    for name, spectrum in model.spectra.items():
        for number, (period, value) in enumerate(zip(spectrum.periods, spectrum.values, strict=True)):
            point = {"Period": period, "Accel": value, "FuncDamp": None if number else 0.0}  # 0 is never rescaled
            text.add("FUNCTION - RESPONSE SPECTRUM - USER", {"Name": functions[name]}, point)
    for spectrum_case in model.spectrum_cases.values():
        _spectrum_case(text, spectrum_case, modal, functions)
    for combination in parts_first(model):
        _combination(text, combination, "NonLin Static" if one_way else "Linear Static")


def _free_name(text: Text, name: str) -> str:
    while name.casefold() in map(str.casefold, text.cases.values()):
        name += "+"
    return name


def _mass_source(text: Text) -> None:
    source = text.model.mass_source
    loads = patterns_of(text.model, source.cases)
    options = {"Elements": source.elements, "Masses": source.added, "Loads": bool(loads), "IsDefault": True}
    rows: list[dict[str, Value]] = [{"LoadPat": text.cases[name], "Multiplier": k} for name, k in loads.items()]
    for number, row in enumerate(rows or [{}]):
        text.add("MASS SOURCE", {"MassSource": "MSSSRC1"}, {} if number else options, row)
    differences = {
        "acts only sideways": not source.vertical,
        "acts only vertically": not source.lateral,
        "is lumped at the stories": source.lump_at_stories,
    }
    if own := [words for words, differs in differences.items() if differs]:
        message = (
            f"The model's mass {' and '.join(own)}. SAP2000's acts in all three directions at every joint, so its "
            "periods and spectrum results will differ, and it may need more modes."
        )
        text.model.note("approximated", "mass_source_differs", message)


def _static_case(text: Text, name: str, cases: Mapping[str, float], start: str, geometry: str) -> None:
    """A case with a `geometry` is nonlinear."""
    kind = "NonStatic" if geometry else "LinStatic"
    text.add("LOAD CASE DEFINITIONS", Case=name, Type=kind, InitialCond=start, RunCase=True)
    for pattern, factor in patterns_of(text.model, cases).items():
        term = {"Case": name, "LoadType": "Load pattern", "LoadName": text.cases[pattern]}
        text.add("CASE - STATIC 1 - LOAD ASSIGNMENTS", term, LoadSF=factor)
    if geometry:
        text.add("CASE - STATIC 2 - NONLINEAR LOAD APPLICATION", Case=name, LoadApp="Full Load")
        text.add("CASE - STATIC 4 - NONLINEAR PARAMETERS", Case=name, GeoNonLin=geometry, ResultsSave="Final State")


def _spectrum_case(text: Text, case: SpectrumCase, modal: str, functions: dict[str, str]) -> None:
    own, is_summed = {"Case": text.cases[case.name]}, case.direction_rule == "abs"
    text.add("LOAD CASE DEFINITIONS", own, Type="LinRespSpec", ModalCase=modal, RunCase=True)
    text.add(
        "CASE - RESPONSE SPECTRUM 1 - GENERAL",
        own,
        {
            "ModalCombo": case.modal_rule.upper(),
            "DirCombo": case.direction_rule.upper(),
            "ABSSF": is_summed * 1 or None,
        },
        {"DampingType": "Constant", "ConstDamp": case.damping, "EccenRatio": case.eccentricity},
    )
    for e in case.excitations:
        text.add(
            "CASE - RESPONSE SPECTRUM 2 - LOAD ASSIGNMENTS",
            own,
            {"LoadType": "Acceleration", "LoadName": DIRECTION_WORDS[e.direction], "CoordSys": "GLOBAL"},
            {"Function": functions[e.spectrum], "Angle": math.degrees(case.angle), "TransAccSF": text.length(e.scale)},
        )


def _combination(text: Text, combination: Combination, static: str) -> None:
    model = text.model
    kinds = {model.materials[member.material].kind for member in model.members.values()}
    use = {"strength": "Strength", "service": "Deflection", "any": "None"}[combination.purpose]
    concrete = use == "Strength" and "concrete" in kinds
    title = combination.title and safe_names([combination.title], longest=_LONGEST_NOTE)[combination.title]
    opening: dict[str, Value] = {"ComboType": _RULES[combination.rule], "AutoDesign": False}
    closing: dict[str, Value] = {
        "SteelDesign": use,
        "ConcDesign": "Strength" if concrete else "None",
        "Notes": title or None,
    }
    terms: list[dict[str, Value]] = []
    for part, factor in combination.terms:
        kind = (
            "Response Combo"
            if part in model.combinations
            else "Response Spectrum"
            if part in model.spectrum_cases
            else static
        )
        terms.append({"CaseType": kind, "CaseName": text.cases[part], "ScaleFactor": factor})
    for term in terms or [{}]:
        text.add("COMBINATION DEFINITIONS", {"ComboName": text.cases[combination.name]}, opening, term, closing)
        opening = closing = {}
