"""Load cases, and the P-delta state that they start from."""

from collections import Counter

from bridge.conventions.csi.cases import add_steps, summed_steps
from bridge.conventions.csi.notes import note
from importers.sap.frames import Frames
from importers.sap.patterns import Pattern
from importers.sap.records import Named, Reading, Record, definitions, grouped
from importers.sap.spectra import Spectra

_PATTERN_TERMS = ("loadpattern", "loadcase", "load")


class Cases:
    """`of_patterns` and `of_cases` give the model's cases for each of the file's."""

    def __init__(
        self,
        reading: Reading,
        patterns: Named[Pattern],
        combinations: Named[list[Record]],
        other_masses: Named[list[Record]],
    ) -> None:
        take = reading.take
        self._reading, self._patterns, self._combinations = reading, patterns, combinations
        self._definitions = definitions("load case", take("LOAD CASE DEFINITIONS", "ANALYSIS CASE DEFINITIONS"), "Case")
        terms = take("CASE - STATIC 1 - LOAD ASSIGNMENTS", "CASE - MULTISTEP STATIC 1 - LOAD ASSIGNMENTS")
        self._terms = grouped("load case", terms, "Case")
        self._control = grouped("load case", take("CASE - STATIC 2 - NONLINEAR LOAD APPLICATION"), "Case")
        self._geometry = grouped("load case", take("CASE - STATIC 4 - NONLINEAR PARAMETERS"), "Case")
        self._stages = grouped("load case", take("CASE - STATIC 5 - NONLINEAR STAGE DEFINITIONS"), "Case")
        self._modal = grouped("load case", take("CASE - MODAL 1 - GENERAL"), "Case")
        self._spectra = Spectra(reading)
        self._other_masses = other_masses
        self._state: Record | None = None
        self._has_terms = bool(terms)
        self.of_patterns: Named[list[str]] = Named("load pattern")
        self.of_cases: Named[list[str]] = Named("load case")

    def read(self, frames: Frames) -> None:
        for rows in self._terms:
            self._definitions.at(rows[0], "Case")
        for pattern in self._patterns:
            self._add_pattern(pattern)
        self._find_state()
        for record in self._definitions:
            self._add_case(record.text("Case"), record)
        self._read_limits(frames)

    def names(self) -> Named[str]:
        """Whatever a combination may refer to."""
        names = [record.text("Case") for record in self._definitions] or [p.case.name for p in self._patterns]
        names += [rows[0].text("ComboName") for rows in self._combinations]
        return Named("case or combination", zip(names, names, strict=True))

    def _own_terms(self, record: Record) -> list[Record]:
        return self._terms.get(record.text("Case"), [])

    def _is_its_pattern(self, name: str) -> bool:
        if name not in self._definitions or name not in self._patterns:
            return False
        record = self._definitions[name]
        terms = self._own_terms(record)
        if len(terms) != 1 or not _is_pattern(terms[0]) or self._loads_from_rest(record) != terms:
            return False
        is_same = terms[0].text("LoadName").casefold() == name.casefold() and terms[0].number("LoadSF", 1.0) == 1
        return is_same and not self._is_second_order(record)

    def _add_pattern(self, pattern: Pattern) -> None:
        name = pattern.case.name
        solved = self._is_its_pattern(name)
        if solved:
            name = self._definitions[name].text("Case")
        elif name in self._definitions or name in self._combinations:
            name += " (pattern)"
        elif not any(self._definitions):
            solved = True
        names = pattern.add_cases(self._reading, name, solved)
        self.of_patterns.add(pattern.case.name, names, pattern.record)
        if solved:
            self.of_cases.add(name, names, pattern.record)

    def _start(self, record: Record) -> Record | None:
        """The case whose end this one starts from."""
        return None if record.word("InitialCond", "Zero") == "zero" else self._definitions.at(record, "InitialCond")

    def _is_second_order(self, record: Record) -> bool:
        name = record.text("Case")
        return name in self._geometry and self._geometry[name][0].word("GeoNonLin", "None") != "none"

    def _loads_from_rest(self, record: Record) -> list[Record] | None:
        """The loads of a static case, and of the nonlinear ones that it continues; None unless all act in full."""
        if record.word("Type") != "nonstatic":
            return self._own_terms(record) if record.word("Type") == "linstatic" or self._own_terms(record) else None
        whole: list[Record] = []
        for _ in self._definitions:
            name = record.text("Case")
            pushed = name in self._control and self._control[name][0].word("LoadApp", "Full Load") != "fullload"
            if record.word("Type") != "nonstatic" or pushed or name in self._stages:
                return None
            whole += self._own_terms(record)
            if not (start := self._start(record)):
                return whole
            record = start
        raise record.error("it continues from itself")

    def _parts(self, terms: list[Record]) -> list[tuple[list[str], float]]:
        return [(self.of_patterns.at(t, "LoadName"), t.number("LoadSF", 1.0)) for t in terms if _is_pattern(t)]

    def _find_state(self) -> None:
        """We have one P-delta state for every case: the one that most linear cases start from."""
        starts = [self._start(record) for record in self._definitions if record.word("Type") != "nonstatic"]
        for start, _ in Counter(filter(None, starts)).most_common():
            if self._is_second_order(start) and (terms := self._loads_from_rest(start)):
                model = self._reading.model
                self._state, model.assumptions.p_delta = start, summed_steps(model, self._parts(terms))[0].includes
                return

    def _add_case(self, name: str, record: Record) -> None:
        reading, model, kind = self._reading, self._reading.model, record.word("Type")
        if kind == "linrespspec":
            model.spectrum_cases[name] = self._spectra.case(record)
            self.of_cases.add(name, [name], record)
            has_modal = record.word("ModalCase", "None") != "none"
            modal = self._definitions.at(record, "ModalCase") if has_modal else record
            self._check_start(name, modal)
            if (start := self._start(modal)) and (source := start.text("MassSource", "")) in self._other_masses:
                self._lose(name, "other_mass_source", f"Its modes do not have the mass source {source}", record)
        elif kind == "linmodal":
            self._read_modes(name, record)
        elif (terms := self._loads_from_rest(record)) is not None:
            self._add_static(name, record, terms)
        else:
            message = "Pushover, staged, time-history, moving-load and buckling cases are not solved"
            reading.note("omitted", "unsupported_case", message, record, name)
            for row in (record, *self._own_terms(record), *self._control.get(name, [])):
                row.skip_rest()

    def _read_modes(self, name: str, record: Record) -> None:
        reading, assumptions = self._reading, self._reading.model.assumptions
        for row in self._modal.get(name, []):
            row.skip("Case")
            assumptions.modes = max(assumptions.modes or 1, int(min(row.number("MaxNumModes", 12), 1e6)))
            if row.word("ModeType", "Eigen") == "ritz":
                reading.note("approximated", "ritz_modes", "Natural modes stand in for Ritz vectors", row, name)
        self._check_start(name, record)

    def _add_static(self, name: str, record: Record, terms: list[Record]) -> None:
        reading, model = self._reading, self._reading.model
        if name not in self.of_cases:
            steps = summed_steps(model, self._parts(terms))
            self.of_cases.add(name, add_steps(model, name, steps, record), record)
        for term in terms:
            term.skip_rest()
            if not _is_pattern(term):
                self._lose(name, "acceleration_load", "Accelerations and mode shapes as loads are left out", term)
        if not self._has_terms:
            self._lose(name, "case_loads_missing", "The file does not say which patterns it has", record)
        for row in self._control.get(name, []):
            row.skip("Case")
        if record.word("Type") != "nonstatic":
            self._check_start(name, record)
            return
        for step in (model.load_cases[step] for step in self.of_cases[name]):
            step.nonlinear = True
            step.solved = record is not self._state or self._is_combined(name)
        if record is not self._state:
            reading.note("approximated", "nonlinear_case", "Nonlinear static cases are solved as linear", record, name)
            if self._is_second_order(record):
                self._lose(name, "nonlinear_geometry", "It is solved without its own geometric nonlinearity", record)

    def _is_combined(self, name: str) -> bool:
        return any(
            row.row.text("CaseName").casefold() == name.casefold() for rows in self._combinations for row in rows
        )

    def _lose(self, name: str, code: str, message: str, record: Record) -> None:
        for step in self.of_cases[name]:
            self._reading.lose_load(step, code, message, record)

    def _check_start(self, name: str, record: Record) -> None:
        start = self._start(record)
        if start is None and self._state:
            message = f"Cases that start unstressed in SAP2000 also have the P-delta of {self._state.text('Case')}"
            self._reading.note("approximated", "p_delta_for_all", message, record, name)
        elif start and start is not self._state:
            message = f"It does not start from the stiffness at the end of case {start.text('Case')}"
            if name in self.of_cases:
                self._lose(name, "initial_stiffness", message, record)
            else:
                self._reading.note("omitted", "initial_stiffness", message, record, name)

    def _read_limits(self, frames: Frames) -> None:
        """SAP2000 heeds tension and compression limits only in nonlinear cases; we do in all cases or in none."""
        reading, model = self._reading, self._reading.model
        solved = [case for case in model.load_cases.values() if case.solved]
        nonlinear = [case.name for case in solved if case.nonlinear]
        for member, record in frames.rows("FRAME TENSION AND COMPRESSION LIMITS"):
            limits = {
                key: record.number(key, 0.0)
                for key, flag in (("Tension", "TensLimit"), ("Compression", "CompLimit"))
                if record.flag(flag)
            }
            record.skip("Tension", "Compression")
            if limits and not nonlinear:
                message = "Tension and compression limits do not act, as in SAP2000, since no case is nonlinear"
                reading.note("suspect", "limits_idle", message, record, member.name)
            elif list(limits.values()) == [0]:
                member.only = "compression" if "Tension" in limits else "tension"
            elif limits:
                for name in nonlinear:
                    reading.lose_load(
                        name, "force_limits", "Force limits other than zero are left out", record, member.name
                    )
        if any(member.only for member in model.members.values()):
            message = "Tension- and compression-only frames act so in these cases too, which are linear in SAP2000"
            note(model, "approximated", "limits_for_all", message, (c.name for c in solved if not c.nonlinear))


def _is_pattern(term: Record) -> bool:
    return term.word("LoadType", "Load pattern") in _PATTERN_TERMS
