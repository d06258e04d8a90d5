"""Member strength: on another program's results, or on our own run by the direct analysis method."""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cache, cached_property, partial

from msgspec.structs import replace

from bridge.analysis import run
from bridge.checks.evidence import Evidence
from bridge.checks.outcome import Review, not_checked
from bridge.checks.probes import free_axes
from bridge.checks.steel.review import StrengthReview
from bridge.checks.steel.specification import ALPHA, NOTIONAL, STIFFNESS
from bridge.checks.steel.sway import Run, Sway, factors_of, is_lateral
from bridge.files.names import unused
from bridge.loads.lumping import joints_along
from bridge.loads.reduction import live_load_factors
from bridge.loads.resultants import Resultants
from bridge.model import InputError, Load, LoadCase, Model, NodeLoad, SolverError, UnstableError
from bridge.model.cases import factored_loads, reached
from bridge.model.geometry import Array
from bridge.model.progress import Progress
from bridge.results import Results
from bridge.results.derive import add_story_values
from bridge.settings import Settings

TABLES = ("member_forces", "pier_forces", "displacements", "base_reactions")
_SAME_LEVEL = 100.0  # heights count this much more than plan distances, so that a load stays on its floor
_WEIGHTY = 0.25  # of the heaviest case: a lateral case with more downward load holds gravity load too
SECOND_RUN_ABOVE = 0.02  # how much the heaviest gravity load may overstate the sway of the lateral combinations


def strength_review(
    model: Model, settings: Settings, combinations: list[str], results: Results | None, progress: Progress | None = None
) -> Review:
    if not model.members:
        reason = "The model has no frame members, and walls and slabs are not checked."
        return Review([not_checked("strength", "building", reason, title="member strength")])
    if not combinations:
        reason = "There is no strength combination. Add loads, or say under [cases] what kind each case is."
        return Review([not_checked("strength", name, reason, title="member strength") for name in model.members])
    loads = _Loads(model)
    review = StrengthReview(model, settings, loads.stops, live_load_factors(model, settings))
    analysis = partial(_DirectAnalysis, model, settings, combinations, loads, progress)
    if results is not None:
        theirs = Evidence(model, results, settings)
        sway = Sway(theirs, None, loads.by_story)
        unseen = set(free_axes(model)) - set(sway.probes)
        if unseen and review.has_steel and model.stories and not model.incomplete and settings.steel.b2 is None:
            with suppress(InputError, SolverError):  # then the check says what to export
                sway = analysis().borrow_sway()
        review.add(sway, combinations, theirs)
        return review.finish()
    if not review.has_steel:
        review.add(analysis().solve(combinations, model, Run(model.assumptions.p_delta)), combinations)
        return review.finish()
    return review.finish(analysis().check(review))


class _Loads:
    """Each case's loads, by story and by joint."""

    def __init__(self, model: Model) -> None:
        self.model, self._resultants = model, Resultants(model)
        self.stops = joints_along(model)
        self.downward = cache(self._downward)

    def by_story(self, case: str) -> Mapping[str, Array]:
        return self._resultants.by_story(factored_loads(self.model, case))

    def weight(self, state: Mapping[str, float]) -> float:
        return sum(factor * self.downward(case)[0] for case, factor in state.items())

    def notional(self, state: Mapping[str, float], axis: str) -> list[Load]:
        """C2.2b: a share of each joint's gravity load, at the nearest joint of what holds the floors up."""
        forces: dict[str, float] = {}
        for case, factor in state.items():
            for joint, force in self.downward(case)[1].items():
                post = self._posts[joint]
                forces[post] = forces.get(post, 0.0) + NOTIONAL * factor * force
        return [NodeLoad(joint, *((force, 0.0) if axis == "X" else (0.0, force))) for joint, force in forces.items()]

    @cached_property
    def _posts(self) -> dict[str, str]:
        from scipy.spatial import KDTree

        model = self.model
        roles = {member.role for member in model.members.values()}
        upright = (m.name for m in model.members.values() if m.role == ("column" if "column" in roles else "brace"))
        posts = [joint for name in upright for _, joint in self.stops[name]]
        posts += [
            joint for area in model.areas.values() if area.role == "wall" and area.section for joint in area.nodes
        ]
        posts = list(dict.fromkeys([*posts, *model.supports])) or list(model.nodes)
        places = {name: (node.x, node.y, _SAME_LEVEL * node.z) for name, node in model.nodes.items()}
        nearest = KDTree([places[joint] for joint in posts]).query(list(places.values()))[1]
        return {joint: posts[k] for joint, k in zip(places, nearest, strict=True)}

    def _downward(self, case: str) -> tuple[float, dict[str, float]]:
        at_joints = self._resultants.at_joints(list(factored_loads(self.model, case)))
        forces = {joint: -force[2] for joint, force in at_joints.items() if force[2]}
        return sum(forces.values()), forces


class _DirectAnalysis:
    """P-delta comes from the heaviest combination; the lateral ones get a run of their own if that matters."""

    def __init__(
        self, model: Model, settings: Settings, combinations: list[str], loads: _Loads, progress: Progress | None
    ) -> None:
        self.model, self.settings, self.loads, self.progress = model, settings, loads, progress
        self.combinations, self.alpha = combinations, ALPHA[settings.code.method]
        lateral_cases = {case for case in (*model.load_cases, *model.spectrum_cases) if is_lateral(model, case)}
        factors = {name: factors_of(model, [(name, self.alpha)]) for name in combinations}
        weights = {
            case: loads.weight({case: 1.0}) for own in factors.values() for case in own if case in model.load_cases
        }
        least = _WEIGHTY * max(weights.values(), default=0.0)
        gravity = {case for case, weight in weights.items() if case not in lateral_cases or weight > max(least, 1.0)}
        self.states = {name: {c: f for c, f in own.items() if c in gravity} for name, own in factors.items()}
        self.lateral = [name for name in combinations if lateral_cases & set(factors[name])]

    def check(self, review: StrengthReview) -> str:
        """Returns the combination under which the structure buckles, if it does."""
        names = self.combinations
        heaviest = self._heaviest(names)
        try:
            sway = self.solve(names, *self._reduced(self.states[heaviest]))
        except UnstableError:
            review.add(self._without_p_delta(self.states[heaviest]), names)
            return "" if self._stands(self.states[heaviest]) else heaviest
        lighter = self._heaviest(self.lateral or names)
        if sway.overstatement({case: f / self.alpha for case, f in self.states[lighter].items()}) > SECOND_RUN_ABOVE:
            try:
                own = self.solve(self.lateral, *self._reduced(self.states[lighter]))
            except UnstableError:
                review.add(sway, names)
                return "" if self._stands(self.states[lighter]) else lighter
            review.add(sway, [name for name in names if name not in self.lateral])
            sway, names = own, self.lateral
        review.add(sway, names)
        return ""

    def borrow_sway(self) -> Sway:
        model, own = self._reduced(self.states[self._heaviest(self.combinations)])
        model.assumptions.p_delta, own.borrowed = {}, True
        static = [
            case
            for case in reached(model, *self.combinations, *self.model.assumptions.p_delta)
            if case in model.load_cases
        ]
        sway = self.solve(static, model, own)
        model.assumptions.p_delta = self.model.assumptions.p_delta  # what the other program's results include
        return sway

    def _stands(self, state: dict[str, float]) -> bool:
        """Whether the gravity load is stable, so that it was only slack members that stopped the P-delta run."""
        if not any(member.only for member in self.model.members.values()):
            return False
        try:
            self.solve([], *self._reduced(state))
        except UnstableError:
            return False
        return True

    def _without_p_delta(self, state: dict[str, float]) -> Sway:
        """First-order forces for B1 and B2, which also show which members fail in a structure that buckles."""
        model, own = self._reduced(state)
        model.assumptions.p_delta = {}
        try:
            return self.solve(self.combinations, model, own)
        except UnstableError:  # nothing resists the notional loads
            return self.solve(self.combinations, *self._reduced({}))

    def _heaviest(self, names: Sequence[str]) -> str:
        return max(names, key=lambda name: self.loads.weight(self.states[name]))

    def solve(self, combinations: Sequence[str], model: Model, own: Run) -> Sway:
        cases = [*combinations, *own.notional.values(), *own.state]
        results = run(model, cases=list(dict.fromkeys(cases)), tables=list(TABLES), progress=self.progress)
        add_story_values(model, results, list(own.notional.values()))
        return Sway(Evidence(model, results, self.settings), own, self.loads.by_story)

    def _reduced(self, state: dict[str, float]) -> tuple[Model, Run]:
        """The model at reduced stiffness. Its spectra are stretched with its periods, so that no force is lost."""
        model, cases, own = self.model, dict(self.model.load_cases), Run(state)
        for axis in "XY":
            if f"u{axis.lower()}" in model.assumptions.active_dofs and (loads := self.loads.notional(state, axis)):
                name = unused(f"Notional {axis}", model.case_names(), "'")
                cases[name], own.notional[axis] = LoadCase(name, "notional", loads), name
        materials = {n: replace(m, e=STIFFNESS * m.e, g=m.g and STIFFNESS * m.g) for n, m in model.materials.items()}
        stretch = 1 / math.sqrt(STIFFNESS)
        spectra = {n: replace(s, periods=[stretch * t for t in s.periods]) for n, s in model.spectra.items()}
        assumptions = replace(model.assumptions, p_delta=state)
        changes = {"materials": materials, "spectra": spectra, "load_cases": cases, "assumptions": assumptions}
        return replace(model, findings=[], **changes), own
