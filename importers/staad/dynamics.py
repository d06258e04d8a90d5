"""Masses, response spectra and code seismic loads."""

import math
from collections.abc import Iterator

from msgspec.structs import replace

from bridge.files import limits
from bridge.model import (
    AreaLoad,
    CodeLoad,
    Excitation,
    LineLoad,
    Load,
    LoadCase,
    MassSource,
    NodeLoad,
    PointLoad,
    SelfWeight,
    Spectrum,
    SpectrumCase,
)
from bridge.model.cases import factored_loads, reached
from bridge.model.units import FOOT, KIP, POUND
from importers.staad.deck import Block, Deck
from importers.staad.syntax import Record

WEIGHTS = "Seismic weight"

_ACCIDENTAL = 0.05
_ASCE_OF_IBC = {2006: "05", 2009: "05", 2012: "10", 2015: "10", 2018: "16", 2021: "16", 2024: "22"}
_SHARED_PARAMETERS = {"SS": "ss", "S1": "s1", "I": "ie", "TL": "tl", "FA": "fa", "FV": "fv"}
_CODE_SPECTRA = ("1893", "IS1893", "IBC", "EURO", "SNIP", "NRC", "SP14", "GB", "FILE")


def seismic_definition(deck: Deck, record: Record) -> Block:
    """DEFINE IBC, UBC, 1893 and the like: a line of parameters, then the weights."""
    words = [word for word in record.words[1:] if not word.startswith(("LOA", "ACC"))]
    deck.seismic = definition = CodeLoad(" ".join(words), eccentricity=_ACCIDENTAL * record.has("ACCidental"))
    deck.case = deck.masses["seismic"] = deck.model.load_cases[WEIGHTS] = LoadCase(WEIGHTS, "other", solved=False)

    def line(deck: Deck, record: Record) -> bool:
        definition.source |= {key: f"{value:g}" for key, value in record.pairs().items()}
        definition.parameters["feet"] = float(deck.force in (KIP, POUND))
        return True

    return line


def seismic_load(deck: Deck, record: Record) -> None:
    """A line such as `IBC LOAD X 1 ACC 0.05`."""
    case, definition = deck.case, deck.seismic
    assert case is not None
    letter = record.choose("XYZ") or "X"
    factor, options = record.number(1.0), record.pairs()
    if definition is None:
        raise record.error("no seismic load is defined before this line")
    case.kind = "seismic"
    axis, sign = deck.axes.world[letter]
    if axis != "z":
        case.direction = None if case.code_load or case.incomplete else "X" if axis == "x" else "Y"
    parameters = _asce_parameters(definition, letter)
    if parameters is None or axis == "z" or case.code_load:
        message = f"STAAD generates its {definition.code} seismic forces, which are not reproduced."
        deck.lose_load("generated_load", message, record.line)
        return
    angle = (0.0 if axis == "x" else math.pi / 2) + (math.pi if sign * factor < 0 else 0.0)
    code = f"ASCE 7-{_ASCE_OF_IBC[int(definition.code.split()[1])]}"
    # With rigid floors ACC is the share of the width; without, it scales the code's 5%.
    accidental = definition.eccentricity
    if "ACC" in options:
        accidental = options["ACC"] * (1.0 if deck.floors and abs(options["ACC"]) < 0.5 else _ACCIDENTAL)
    eccentricity = accidental * math.copysign(1.0, sign * factor)
    source = definition.source | {"DEFINE": definition.code, "LOAD": str(record)}
    case.code_load = CodeLoad(code, angle, eccentricity, parameters=parameters | {"factor": abs(factor)}, source=source)
    message = f"The forces of cases {{}} are worked out again by {code}, story by story, and may differ from STAAD's."
    deck.note("approximated", "ibc_forces", message, [case.name], record.line)
    if "ct" not in parameters:
        message = "Cases {} have no CT, so the period is limited with Ct = 0.02 and x = 0.75, in feet."
        deck.note("assumed", "ibc_period", message, [case.name], record.line)
    if options.get("DEC", 1.0) not in (0.0, 1.0):
        deck.lose_load("generated_load", "Its amplified natural torsion (DEC) is not reproduced.", record.line)


def _asce_parameters(definition: CodeLoad, letter: str) -> dict[str, float | str] | None:
    """The IBC definition under the names of docs/loads.md; None for another code, or a site given by its place."""
    code, _, year = definition.code.partition(" ")
    typed = {key: float(value) for key, value in definition.source.items()}
    along = "X" if letter == "X" else "Z"
    if code != "IBC" or not year.isdecimal() or int(year) not in _ASCE_OF_IBC:
        return None
    if not typed.keys() >= {"SS", "S1", "I", f"R{along}"}:
        return None
    parameters: dict[str, float | str] = {ours: typed[key] for key, ours in _SHARED_PARAMETERS.items() if key in typed}
    parameters["r"] = typed[f"R{along}"]
    if (site := typed.get("SCLASS", typed.get("SCL", 0))) in range(1, 7):
        parameters["site_class"] = "ABCDEF"[int(site) - 1]
    if ct := typed.get(f"CT{along}") or typed.get("CT"):
        x = typed.get(f"X{along}") or typed.get("K") or 0.75
        parameters |= {"x": x, "ct": ct / FOOT ** min(abs(x), 2) if definition.parameters.get("feet") else ct}
    if period := typed.get(f"P{along}"):
        return parameters | {"period_method": "capped", "period": period}
    return parameters | {"period_method": "modal"}


def modal_calculation(deck: Deck, record: Record) -> None:
    assert deck.case is not None
    if deck.case.loads or deck.case.includes:
        deck.masses.setdefault("dynamic", LoadCase("Mass", loads=deck.case.loads, includes=deck.case.includes))


def spectrum(deck: Deck, record: Record) -> Block:
    """Turn the case being read into a spectrum case. Its loads so far are the masses."""
    assert deck.case is not None
    modal_calculation(deck, record)
    model, name = deck.model, deck.case.name
    if not deck.case.solved:
        raise record.error("a spectrum belongs in a primary load case")
    own = model.spectrum_cases[name] = SpectrumCase(name, [], incomplete=model.load_cases.pop(name).incomplete)
    deck.case = LoadCase(name, solved=False, incomplete=own.incomplete)
    rule = record.word("the rule for combining modes")
    own.modal_rule = "srss" if rule == "SRSS" else "cqc"
    options = {key if key in _CODE_SPECTRA else key[:3]: value for key, value in record.pairs().items()}
    own.damping = options.get("DAM") or 0.05
    if "STA" in options and "IMR" in options:
        limits.within(options["IMR"], limits.GENERATED_OBJECTS, "modes", deck.file, record.line)
        deck.modal_cases.update(str(int(options["STA"]) + mode) for mode in range(int(options["IMR"])))
    if options.keys() & set(_CODE_SPECTRA):
        deck.lose_load(
            "generated_load", "Its spectrum comes from a code or a file, and is not reproduced.", record.line
        )
        return lambda deck, record: True
    letters = [letter for letter in "XYZ" if options.get(letter)]
    if rule not in ("SRSS", "CQC") or len(letters) > 1 or options.keys() & {"LOG", "MIS", "TOR", "CDA", "MDA"}:
        message = "Spectrum cases {} use CQC or SRSS, linear interpolation and one damping; other options are left out."
        deck.note("approximated", "spectrum_options", message, [name], record.line)
    scale = options.get("SCA", 1.0) * deck.length
    own.excitations = [Excitation(deck.axes.world[key][0], name, abs(options[key] * scale)) for key in letters]  # type: ignore[arg-type]
    curve = model.spectra[name] = Spectrum(name, [], [])

    def line(deck: Deck, record: Record) -> bool:
        values = record.numbers()
        for period, value in zip(values[::2], values[1::2], strict=False):
            curve.periods.append(period)
            curve.values.append(value * (math.tau / max(period, 1e-3)) ** 2 if "DIS" in options else value)
        return bool(values) and len(values) % 2 == 0

    return line


def settle_masses(deck: Deck) -> None:
    """STAAD takes a mass from the size of a load, whichever way it points. We take it from downward loads."""
    model = deck.model
    use = next((use for use in ("dynamic", "seismic", "reference") if _has_loads(deck.masses.get(use))), None)
    if use != "seismic" and _has_loads(model.load_cases.pop(WEIGHTS, None)):
        message = "The deck has both dynamic masses and seismic weights; the masses serve for both."
        deck.note("approximated", "mass_source", message)
    if use is None:
        return
    name = deck.masses[use].name
    name += " (STAAD)" * (name in deck.case_names.values())
    case = model.load_cases[name] = deck.masses[use]
    loads = list(factored_loads(model, name))
    found = {axis: [own for load, factor in loads for own in _as_weight(load, factor, axis)] for axis in "xyz"}
    order = "xyz" if use == "dynamic" else "zxy"
    reasons = [reason for part in reached(model, name) for reason in model.load_cases[part].incomplete]
    weights = next((found[axis] for axis in order if found[axis]), [])
    model.load_cases[name] = replace(
        case, name=name, kind="other", loads=weights, includes={}, incomplete=reasons, solved=False
    )
    moments = any(isinstance(load, NodeLoad) and (load.mx or load.my or load.mz) for load, _ in loads)
    if moments or any(own and own != weights for own in found.values()):
        message = (
            "The masses differ by direction, or have rotational inertia; one direction's serve for all, without it."
        )
        deck.note("approximated", "directional_mass", message)
    for seismic in (own for own in model.load_cases.values() if own.code_load and reasons):
        deck.lose_load("generated_load", "Some of the weight that its forces come from was not read.", case=seismic)
    vertical = use == "dynamic" and bool(found["z"])
    model.mass_source = MassSource(elements=False, cases={name: 1.0}, vertical=vertical)


def _has_loads(case: LoadCase | None) -> bool:
    return case is not None and bool(case.loads or case.includes or case.incomplete)


def _as_weight(load: Load, factor: float, axis: str) -> Iterator[Load]:
    """A load's part along one axis, as a downward load. Loads across a member or a plate count as vertical."""

    def down(value: float) -> float:
        return -abs(value * factor)

    if isinstance(load, NodeLoad):
        if force := getattr(load, f"f{axis}"):
            yield NodeLoad(load.node, fz=down(force))
    elif isinstance(load, SelfWeight):
        if share := load.factor["xyz".index(axis)]:
            yield replace(load, factor=(0.0, 0.0, down(share)))
    elif isinstance(load, AreaLoad) and load.direction.replace("3", "z") == axis:
        yield replace(load, direction="z", pressure=down(load.pressure))
    elif isinstance(load, PointLoad | LineLoad) and not load.moment and load.direction.replace("2", "z") == axis:
        sizes = ("value",) if isinstance(load, PointLoad) else ("w1", "w2")
        yield replace(load, direction="z", **{size: down(getattr(load, size)) for size in sizes})
