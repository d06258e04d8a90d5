"""What every check starts from: a model if there is one, any program's results, and the settings."""

from collections.abc import Collection
from functools import cached_property

import numpy as np

from bridge.checks.plan import plan_angles, turned_axes
from bridge.model import CaseKind, Model
from bridge.model.cases import own_factors, reached
from bridge.model.errors import some
from bridge.model.geometry import Array
from bridge.model.loading import DEAD_KINDS, LATERAL_KINDS
from bridge.results import Results
from bridge.results.cases import doubts
from bridge.results.combine import Combiner
from bridge.settings import Settings


class Evidence:
    def __init__(self, model: Model | None, results: Results, settings: Settings) -> None:
        self.model, self.results, self.settings = model, results, settings
        self._combiners: dict[str, Combiner] = {}

    def table(self, name: str) -> Combiner:
        if name not in self._combiners:
            self._combiners[name] = Combiner(self.model, self.results, name)
        return self._combiners[name]

    def values(self, table: str, case: str) -> Array | None:
        """A case's rows, if the table has them and they act together."""
        if self.table(table).missing(case):
            return None
        low, high = self.table(table).bounds(case)
        return low if low is high else None

    @cached_property
    def kinds(self) -> dict[str, CaseKind]:
        """The kind of every case: by the settings, else by the model, else by the results."""
        model, kinds = self.model, {name: info.kind for name, info in self.results.cases.items()}
        if model:
            for name in model.combinations:
                kinds.pop(name, None)
            for name, case in model.load_cases.items():
                if name in kinds and case.kind != "unknown":
                    kinds[name] = case.kind
                elif case.solved and not self._only_as_envelope(name):
                    kinds.setdefault(name, case.kind)
            kinds |= dict.fromkeys(model.spectrum_cases, "seismic")
            for name in self.results.cases:
                first_step = model.load_cases.get(f"{name}:1")
                if first_step and first_step.name not in self.results.cases:
                    kinds[name] = first_step.kind
            kinds |= {name: kind for name, kind in self.settings.cases.items() if name in model.combinations}
        return {name: self.settings.kind_of(name) or kind for name, kind in kinds.items()}

    @cached_property
    def plan_angles(self) -> list[float]:
        return plan_angles(self.model) if self.model else [0.0]

    @cached_property
    def support_rows(self) -> dict[str, int]:
        """Each joint's row of the reactions."""
        return {name: row for row, name in enumerate(self.table("reactions").keys["node"])}

    @cached_property
    def displacement_rows(self) -> dict[str, int]:
        """Each joint's row of the displacements."""
        return {name: row for row, name in enumerate(self.table("displacements").keys["node"])}

    @property
    def drifts_are_averages(self) -> bool:
        """Whether the program printed each floor's average drift in place of its worst."""
        return any(finding.code == "drift_at_centre" for finding in self.results.findings)

    def cases(self, kinds: Collection[str] = LATERAL_KINDS, *, not_for: str = "") -> list[str]:
        """The cases of these kinds, less those meant only for the purpose `not_for`."""
        return [name for name, kind in self.kinds.items() if kind in kinds and self.purpose(name) != not_for]

    def strength_cases(self, kinds: Collection[str] = LATERAL_KINDS) -> list[str]:
        """The cases of these kinds, less those meant only for drift, unless there are no others."""
        return self.cases(kinds, not_for="service") or self.cases(kinds)

    def additive(self, kinds: Collection[str] = DEAD_KINDS) -> list[str]:
        """The cases of these kinds that add up to the whole load, with none counted twice."""
        names = self.cases(kinds)
        if self.model is None:
            return names
        sources = {name: self._sources(name) for name in names}

        def gather(order: int) -> list[str]:
            chosen: list[str] = []
            for name in sorted(names, key=lambda n: (set(sources[n].values()) != {1.0}, order * len(sources[n]))):
                if all(sources[name].keys().isdisjoint(sources[other]) for other in chosen):
                    chosen.append(name)
            return chosen

        return max(gather(1), gather(-1), key=lambda chosen: sum(len(sources[name]) for name in chosen))

    def unnamed(self) -> list[str]:
        """The cases of unknown kind, less those that only add up cases of known kinds."""
        return [
            name
            for name in self.cases(["unknown"])
            if not self.model or any(self._kind_of_part(part) == "unknown" for part in self._sources(name) or [name])
        ]

    def gravity_doubt(self) -> str:
        """Why the dead and live cases may not be the whole gravity load; '' if they are."""

        def may_weigh(case: str) -> bool:
            force = self.resultant(case)
            return force is None or bool(abs(force[2]) > 1e-3 * np.hypot(force[0], force[1]) + 1e-3)

        unknown = [case for case in self.unnamed() if may_weigh(case)]
        return f"{some(unknown)} may be dead or live load. Say under [cases] what kind each is." if unknown else ""

    def doubt(self, *cases: str) -> str:
        """Why a result that uses these cases cannot pass; '' if it can."""
        reasons = list(dict.fromkeys(r.rstrip(".") for case in cases for r in doubts(self.model, self.results, case)))
        return f"Incomplete: {'; '.join(reasons[:2])}." if reasons else ""

    def lacks(self, table: str, export: str, *cases: str) -> str:
        """What to export so that `table` holds these cases; '' if it does."""
        missing = list(
            dict.fromkeys(
                name if name in self.kinds else case  # a reference load has no results of its own to export
                for case in cases
                for name in self.table(table).missing(case)
            )
        )
        return f"The results have no {table.replace('_', ' ')} for {some(missing)}. Export {export}." if missing else ""

    def resultant(self, case: str) -> Array | None:
        """The force (x, y, z) that a case applies, from its reactions."""
        base = self.values("base_reactions", case)
        return None if base is None or not np.isfinite(base[0, :3]).all() else -base[0, :3]

    def axes_of(self, case: str) -> str:
        """The axes, of 'XY', along which a lateral case mainly pushes."""
        sizes = np.zeros(2)
        if not self.table("base_reactions").missing(case):
            sizes = np.nan_to_num(np.abs(self.table("base_reactions").bounds(case)).max(axis=0)[0, :2])
        elif self.model and case in self.model.load_cases and self.model.load_cases[case].direction:
            return self.model.load_cases[case].direction or ""
        elif not self.table("story_drifts").missing(case):
            drifts = self.table("story_drifts")
            ratios = np.nan_to_num(np.abs(drifts.bounds(case)[1][:, 0]))
            sizes = np.array([ratios[drifts.keys["direction"] == axis].sum() for axis in "XY"])
        return _main_axes(sizes)

    def own_axes_of(self, case: str) -> str:
        """The same, with X and Y turned to lie along the framing."""
        force = self.resultant(case) if self.plan_angles[0] else None
        return self.axes_of(case) if force is None else _main_axes(np.abs(turned_axes(self.plan_angles[0]) @ force[:2]))

    def purpose(self, name: str) -> str:
        model = self.model
        case = model and (
            model.load_cases.get(name) or model.spectrum_cases.get(name) or model.load_cases.get(f"{name}:1")
        )
        return case.purpose if case else "any"

    def _sources(self, name: str) -> dict[str, float]:
        """The cases whose own loads are in `name`, with their factors."""
        assert self.model
        cases = self.model.load_cases
        factors = own_factors(self.model, {name: 1.0}) if name in cases else {}
        return {
            part: factors.get(part, 1.0)
            for part in reached(self.model, name)
            if part not in cases or cases[part].loads or cases[part].code_load
        }

    def _kind_of_part(self, name: str) -> CaseKind:
        case = self.model.load_cases.get(name) if self.model else None
        return self.kinds.get(name, case.kind if case else "unknown")

    def _only_as_envelope(self, name: str) -> bool:
        stem = name.rpartition(":")[0]
        return name not in self.results.cases and stem in self.results.cases


def _main_axes(sizes: Array) -> str:
    return "".join(axis for axis, size in zip("XY", sizes, strict=True) if size > max(0.5 * sizes.max(), 1e-9))
