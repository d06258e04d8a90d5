"""Analysis options, the mass source, load cases, spectra and combinations."""

from bridge.conventions.csi.spectra import DIRECTION_WORDS, damping_factor
from bridge.conventions.csi.written_cases import USUAL_MODES, parts_first, patterns_of, static_cases
from bridge.model import DOFS, Combination, Model, SpectrumCase
from exporters.etabs.text import Text

_RULES = {"add": "Linear Add", "envelope": "Envelope", "srss": "SRSS", "abs": "Absolute Add"}
_POINTS_PER_LINE = 8


def write_cases(text: Text, names: dict[str, str]) -> None:
    model = text.model
    _options(text, names)
    modal = "Modal"
    while modal.casefold() in map(str.casefold, names.values()):
        modal += "_"
    text.add("LOAD CASES", "LOADCASE", modal, TYPE="Modal - Eigen", INITCOND="PRESET")
    text.add("LOAD CASES", "LOADCASE", modal, MAXMODES=model.assumptions.modes or USUAL_MODES, MINMODES=1)
    for case in static_cases(model):
        text.add("LOAD CASES", "LOADCASE", names[case.name], TYPE="Linear Static", INITCOND="PRESET")
        for pattern, factor in patterns_of(model, {case.name: 1.0}).items():
            text.add("LOAD CASES", "LOADCASE", names[case.name], LOADPAT=names[pattern], SF=factor)
    nonlinear = (name for name, case in model.load_cases.items() if case.nonlinear)
    text.note("approximated", "nonlinear_as_linear", "Nonlinear cases are written as linear static", nonlinear)
    _spectra(text, names, modal)
    for combination in parts_first(model):
        _combination(text, names, combination)


def _options(text: Text, names: dict[str, str]) -> None:
    model, heading = text.model, "ANALYSIS OPTIONS"
    assumptions, source = model.assumptions, model.mass_source
    text.add(heading, "ACTIVEDOF", " ".join(dof.upper() for dof in DOFS if dof in assumptions.active_dofs))
    gravity = patterns_of(model, assumptions.p_delta)
    text.add(heading, "PDELTA", METHOD="ITERATIVE" if gravity else "NONE", TOL=1e-4 if gravity else None)
    for pattern, factor in gravity.items():
        text.add(heading, "PDELTA", LOAD=names[pattern], FACTOR=factor)
    size = text.length(assumptions.mesh_size or 0.0)
    text.add(heading, "AUTOMESHOPTIONS", MESHTYPE="GENERAL", FLOORMESHMAXSIZE=size, WALLMESHMAXSIZE=size)
    text.add(
        "MASS SOURCE",
        "MASSSOURCE",
        "MsSrc1",
        INCLUDEELEMENTS=source.elements,
        INCLUDEADDEDMASS=source.added,
        INCLUDELOADS=bool(source.cases),
        INCLUDEMOVE=False,
        INCLUDELATERALMASS=source.lateral,
        INCLUDEVERTICALMASS=source.vertical,
        LUMPATSTORIES=source.lump_at_stories,
        ISDEFAULT=True,
    )
    for pattern, factor in patterns_of(model, source.cases).items():
        text.add("MASS SOURCE", "MASSSOURCELOAD", "MsSrc1", names[pattern], factor)


def _spectra(text: Text, names: dict[str, str], modal: str) -> None:
    model = text.model
    functions = text.names("spectra", model.spectra)
    cases = list(model.spectrum_cases.values())
    for name, spectrum in model.spectra.items():
        damping = _damping_of(model, name)
        text.add("FUNCTIONS", "FUNCTION", functions[name], FUNCTYPE="SPECTRUM", DAMPRATIO=damping, SPECTYPE="USER")
        points = [
            f"{period:.10G}  {value:.10G}" for period, value in zip(spectrum.periods, spectrum.values, strict=True)
        ]
        for start in range(0, len(points), _POINTS_PER_LINE):
            text.add(
                "FUNCTIONS", "FUNCTION", functions[name], TIMEVAL="  ".join(points[start : start + _POINTS_PER_LINE])
            )
    for case in cases:
        _spectrum_case(text, names[case.name], case, modal, functions)
    odd = (case.name for case in cases if case.angle or (case.modal_rule, case.direction_rule) != ("cqc", "srss"))
    message = "Spectrum cases are written with CQC, SRSS of directions and no angle; set these ones again in ETABS"
    text.note("approximated", "spectrum_options_not_written", message, odd)


def _damping_of(model: Model, spectrum: str) -> float:
    """That of its first case. ETABS rescales it for any other, which their factors undo."""
    users = (case for case in model.spectrum_cases.values() if any(e.spectrum == spectrum for e in case.excitations))
    return next((case.damping for case in users), 0.05)


def _spectrum_case(text: Text, name: str, case: SpectrumCase, modal: str, functions: dict[str, str]) -> None:
    heading = "LOAD CASES"
    text.add(heading, "LOADCASE", name, TYPE="Response Spectrum", MODALCASE=modal)
    for e in case.excitations:
        factor = text.out(e.scale, 0, 1) / damping_factor(_damping_of(text.model, e.spectrum), case.damping)
        text.add(heading, "LOADCASE", name, ACCEL=DIRECTION_WORDS[e.direction], FUNC=functions[e.spectrum], SF=factor)
    text.add(heading, "LOADCASE", name, MODALDAMPTYPE="Constant", CONSTDAMP=case.damping)
    if case.eccentricity:
        text.add(heading, "LOADCASE", name, ECCENRATIOTYPICAL=case.eccentricity)


def _combination(text: Text, names: dict[str, str], combination: Combination) -> None:
    model, name, heading = text.model, names[combination.name], "LOAD COMBINATIONS"
    text.add(heading, "COMBO", name, TYPE=_RULES[combination.rule])
    if combination.purpose == "service":
        text.add(heading, "COMBO", name, DESIGN="Steel", COMBOTYPE="Deflection")
    elif combination.purpose == "strength":
        is_steel = any(material.kind == "steel" for material in model.materials.values())
        text.add(heading, "COMBO", name, DESIGN="Steel" if is_steel else "Concrete", COMBOTYPE="Strength")
    for part, factor in combination.terms:
        key = "LOADCOMBO" if part in model.combinations else "LOADCASE"
        text.add(heading, "COMBO", name, **{key: names[part]}, SF=factor)
