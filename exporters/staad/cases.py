"""Masses, load cases, spectra, combinations, and the analysis."""

from graphlib import TopologicalSorter

from bridge.conventions.staad import LOAD_TYPES, Y_UP
from bridge.lowering import note
from bridge.model import Combination, LoadCase, NodeLoad, SpectrumCase
from bridge.model.cases import incomplete_reasons
from exporters.staad.loads import write_loads
from exporters.staad.text import MOST_CASES, Text, figure, numbered, spans

_TYPES = LOAD_TYPES | {"superimposed_dead": LOAD_TYPES["dead"]}
_LETTERS = {axis: letter for letter, (axis, _) in Y_UP.world.items()}
_MODES = 12  # for a spectrum, where the model does not say how many


class Cases:
    """Writes each case under its number, and remarks on what STAAD's words cannot say of it."""

    def __init__(self, text: Text) -> None:
        self.text, model = text, text.model
        own = model.combinations.values()
        self.envelopes = [one for one in own if one.rule == "envelope"]
        nonlinear = bool(model.assumptions.p_delta) or any(member.only for member in model.members.values())
        static = [one for one in own if one.rule == "add" and all(term in model.load_cases for term, _ in one.terms)]
        self.repeated = {one.name: one for one in static if nonlinear}
        self.added = [one for one in own if one.rule != "envelope" and one.name not in self.repeated]
        includes = {name: case.includes for name, case in model.load_cases.items()}
        ordered = list(TopologicalSorter(includes).static_order()) if any(includes.values()) else list(includes)
        self.primary = [model.load_cases[name] for name in ordered]
        names = [*ordered, *model.spectrum_cases, *self.repeated, *(one.name for one in self.added)]
        self.numbers = text.named("CASES", numbered(names, MOST_CASES))

    def write(self, weights: dict[str, float]) -> None:
        text, model = self.text, self.text.model
        if model.spectrum_cases or model.assumptions.modes:
            text.line(f"CUT OFF MODE SHAPE {model.assumptions.modes or _MODES}")
        self._masses(weights)
        for case in self.primary:
            self._static(case)
        first = next((case for case in model.spectrum_cases.values() if case.excitations), None)
        for spectrum_case in model.spectrum_cases.values():
            self._spectrum(spectrum_case, bool(weights) and spectrum_case is first)
        for one in self.repeated.values():
            self._heading(one, "LOAD {} LOADTYPE None TITLE")
            text.block("REPEAT LOAD", [self._terms(one.terms)])
            self._remark("SUMS", one.name, "yes")
        for one in self.added:
            self._heading(
                one, {"add": "LOAD COMB {}", "srss": "LOAD COMB SRSS {}", "abs": "LOAD COMB ABS {}"}[one.rule]
            )
            text.line(self._terms([(name, f * f if one.rule == "srss" else f) for name, f in one.terms]))
        sums = (one for one in self.added if one.rule == "add")
        signed = (one.name for one in sums if any(term in model.spectrum_cases for term, _ in one.terms))
        message = "STAAD adds a spectrum to combinations {} with one sign only; feabridge checks its output with both."
        note(model, "approximated", "spectrum_one_sign", message, signed)

    def write_analysis(self) -> None:
        text, model = self.text, self.text.model
        text.remarks["GRAVITY"] |= {name: figure(factor) for name, factor in model.assumptions.p_delta.items()}
        if model.incomplete:
            text.remarks["INCOMPLETE"]["structure"] = model.incomplete[0]
        envelopes = self._envelopes()
        text.write_remarks()
        text.line(f"{'PDELTA 15' if model.assumptions.p_delta else 'PERFORM'} ANALYSIS PRINT STATICS CHECK")
        text.block("DEFINE ENVELOPE", [*envelopes, "END DEFINE ENVELOPE"] if envelopes else [])
        message = (
            "STAAD's P-delta softens a case by its own axial forces, not those of {}. So the combinations are written "
            "as REPEAT LOAD cases, and a lateral case on its own is first-order."
        )
        note(model, "approximated", "p_delta_by_case", message, model.assumptions.p_delta)

    def _remark(self, heading: str, name: str, value: str | None) -> None:
        if value:
            self.text.remarks[heading][str(self.numbers[name])] = value

    def _heading(self, own: LoadCase | SpectrumCase | Combination, command: str) -> None:
        name, model = own.name, self.text.model
        title = "" if isinstance(own, SpectrumCase) else own.title
        shown = title if name == str(self.numbers[name]) and title else f"{name} {title}"
        self.text.titled(command.format(self.numbers[name]), shown)
        self._remark("PURPOSES", name, own.purpose if own.purpose != "any" else None)
        if isinstance(own, Combination):
            self._remark("METHODS", name, own.method)
        reasons = own.incomplete or [
            reason.removeprefix(f"{name}: ")
            for reason in incomplete_reasons(model, name)
            if reason.startswith(f"{name}: ")
        ]
        if reasons:
            self.text.comment(f"INCOMPLETE: {reasons[0]}")
            self._remark("INCOMPLETE", name, reasons[0])

    def _terms(self, terms: list[tuple[str, float]]) -> str:
        return " ".join(f"{self.numbers[name]} {figure(factor)}" for name, factor in terms)

    def _masses(self, weights: dict[str, float]) -> None:
        if weights:
            text, upward = self.text, self.text.model.mass_source.vertical
            text.block("DEFINE REFERENCE LOADS", ["LOAD R1 LOADTYPE Mass TITLE MASS"])
            write_loads(text, [NodeLoad(name, weight, -weight, weight * upward) for name, weight in weights.items()])
            text.line("END DEFINE REFERENCE LOADS")
            message = "Masses are written as weights at joints, so periods may differ a little."
            text.model.note("approximated", "masses_at_joints", message)

    def _static(self, case: LoadCase) -> None:
        text, reducible = self.text, " REDUCIBLE" * (case.reducible and case.kind == "live")
        self._heading(case, f"LOAD {{}} LOADTYPE {_TYPES.get(case.kind, 'None')}{reducible} TITLE")
        self._remark("KINDS", case.name, None if case.kind in LOAD_TYPES else case.kind)
        self._remark("DIRECTIONS", case.name, case.direction)
        self._remark("PATTERNS", case.name, None if case.solved else "yes")
        before = len(text.lines)
        text.block("REPEAT LOAD", [self._terms(list(case.includes.items()))] * bool(case.includes))
        write_loads(text, case.loads)
        if len(text.lines) == before:
            self._no_load()

    def _no_load(self) -> None:
        self.text.block("JOINT LOAD", [f"{min(self.text.joints.values(), default=1)} FX 0"])

    def _spectrum(self, case: SpectrumCase, with_masses: bool) -> None:
        text, model = self.text, self.text.model
        first = case.excitations[:1]
        if case.angle or case.eccentricity or len(case.excitations) > 1:
            message = "STAAD's spectrum is written along one global axis, without an angle or an eccentricity."
            model.lose_load(case.name, "spectrum_not_written", message)
        self._heading(case, "LOAD {} LOADTYPE Seismic TITLE")
        text.block("REFERENCE LOAD", ["R1 1"] * with_masses)
        if not first:
            self._no_load()
        for excitation in first:
            words = f"{case.modal_rule.upper()} {_LETTERS[excitation.direction]} 1 ACC"
            curve = model.spectra[excitation.spectrum]
            text.packed(
                f"SPECTRUM {words} SCALE {text.size(excitation.scale, 0, 1)} DAMP {figure(case.damping)} LIN",
                (
                    f"{figure(period)} {figure(value)}"
                    for period, value in zip(curve.periods, curve.values, strict=True)
                ),
            )

    def _envelopes(self) -> list[str]:
        lines = []
        for number, one in enumerate(self.envelopes, 1):
            lines.append(f"{spans({self.numbers[name] for name, _ in one.terms})} ENVELOPE {number}")
            self.text.remarks["ENVELOPES"][str(number)] = one.name
            for heading, value in (
                ("PURPOSES", one.purpose),
                ("METHODS", one.method),
                ("INCOMPLETE", "".join(one.incomplete[:1])),
            ):
                self.text.remarks[heading] |= {f"E{number}": value} if value and value != "any" else {}
        return lines
