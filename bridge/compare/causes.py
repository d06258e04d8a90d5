"""Why two sets of results differ: the guesses and experiments that close the gap, the best first."""

from collections.abc import Callable, Iterator

import numpy as np

from bridge.compare.experiments import Experiment, experiments
from bridge.compare.judging import SUBJECTS, misfit, worst_gaps
from bridge.compare.outcome import Cause, Paired
from bridge.compare.patterns import Guess, confined, guesses
from bridge.loads.totals import total_forces
from bridge.model import BridgeError, LoadCase, Model
from bridge.model.progress import Progress
from bridge.model.units import System, show

WORTH_NAMING = 0.3  # the share of the disagreement that a cause must remove
Rerun = Callable[[Model], list[Paired]]


def find_causes(
    model: Model,
    pairs: list[Paired],
    allowed: dict[str, float],
    rerun: Rerun | None,
    units: System,
    progress: Progress | None,
) -> list[Cause]:
    """`rerun` pairs a changed model's results with theirs; it is None when neither side is our run."""
    tried = list(guesses(pairs, allowed))
    planned = (
        list(experiments(model)) if rerun and not any(_settled(one.pairs, allowed, pairs) for one in tried) else []
    )
    if not {"modes", "story_masses"} & {pair.table for pair in pairs} and not _mass_loads(model):
        planned = [experiment for experiment in planned if experiment.code != "mass"]
    for number, experiment in enumerate(planned):
        if progress:
            progress(f"Trying {experiment.code.replace('_', ' ')}", number / len(planned))
        assert rerun
        tried += _try(model, experiment, pairs, rerun)
    best: dict[str, Cause] = {}
    for cause in sorted((_as_cause(one, pairs, allowed) for one in tried), key=lambda one: -round(one.explains, 2)):
        if cause.explains >= WORTH_NAMING:
            best.setdefault(cause.code, cause)
    causes = list(best.values())
    if causes and causes[0].explains > 0.9:
        causes = [cause for cause in causes if cause.explains > 0.7]
    elif totals := _load_totals(model, pairs, allowed, units):
        causes = [totals, *(cause for cause in causes if cause.code != "load_total")]
    if not causes or causes[0].explains < 0.9:
        causes += confined(pairs, allowed)
    words = ", ".join(dict.fromkeys(["units", "axes", "signs", *(one.code.replace("_", " ") for one in planned)]))
    return causes or [Cause("unexplained", f"No cause was found. These were tried: {words}.")]


def _mass_loads(model: Model) -> bool:
    return bool(model.spectrum_cases) or any(case.kind == "seismic" for case in model.load_cases.values())


def _settled(pairs: list[Paired], allowed: dict[str, float], before: list[Paired]) -> bool:
    """A pattern that leaves next to nothing needs no experiment."""
    within = all(gap <= allowed[table] for table, gap in worst_gaps(pairs).items())
    return within and misfit(pairs) < 0.05 * misfit(before)


def _try(model: Model, experiment: Experiment, before: list[Paired], rerun: Rerun) -> Iterator[Guess]:
    """The first guess; then, twice at most, the amount that the change so far says would fit best."""
    amount = 1.0
    for _ in range(3):
        changed = model.copy()
        words = experiment.change(changed, amount)
        try:
            after = rerun(changed)
        except BridgeError:  # the changed model does not stand, so it is not the one that they ran
            return
        if [(p.table, p.case, p.ours.shape) for p in after] != [(p.table, p.case, p.ours.shape) for p in before]:
            known = {(pair.table, pair.case): pair for pair in after}
            after = [known.get((pair.table, pair.case), pair) for pair in before]
        yield Guess(experiment.code, words, after)
        share, fit = _best_share(before, after)
        better = float(np.clip(amount * share, *experiment.limits)) if experiment.limits else amount
        if fit < WORTH_NAMING or abs(better - amount) < 0.03 or abs(better) < 0.075:
            return
        amount = better


def _best_share(before: list[Paired], after: list[Paired]) -> tuple[float, float]:
    """The multiple of the change that comes nearest to their values, and how much of the gap that would close."""
    along = change = gap = 0.0
    for old, new in zip(before, after, strict=True):
        if old.ours.shape == new.ours.shape:
            wanted = np.nan_to_num((old.theirs - old.ours) / old.scale).ravel() / np.sqrt(old.ours.size)
            moved = np.nan_to_num((new.ours - old.ours) / old.scale).ravel() / np.sqrt(old.ours.size)
            along, change, gap = along + wanted @ moved, change + moved @ moved, gap + wanted @ wanted
    return (along / change, along**2 / (change * gap)) if change * gap > 0 else (0.0, 0.0)


def _as_cause(guess: Guess, pairs: list[Paired], allowed: dict[str, float]) -> Cause:
    before, after = worst_gaps(pairs), worst_gaps(guess.pairs)
    table = max(before, key=lambda table: (before[table] - after[table]) / allowed[table])
    rest = max(after, key=lambda table: after[table] / allowed[table])
    message = f"{guess.words[0].upper()}{guess.words[1:]}, the {SUBJECTS[table][0]} gap falls from "
    message += f"{before[table]:.1%} to {after[table]:.1%}"
    if after[rest] <= allowed[rest]:
        message += ", and everything agrees"
    elif rest != table:
        message += f"; a {SUBJECTS[rest][0]} gap of {after[rest]:.1%} remains"
    return Cause(guess.code, f"{message}.", 1 - misfit(guess.pairs) / misfit(pairs))


def _load_totals(model: Model, pairs: list[Paired], allowed: dict[str, float], units: System) -> Cause | None:
    """Static cases whose base forces differ. No stiffness can do that: a load is missing or extra on one side."""
    found = []
    for pair in pairs:
        if pair.table == "base_reactions" and pair.case in model.load_cases:
            gaps = np.nan_to_num(pair.gaps[0, :3])
            if gaps.max() > allowed[pair.table]:
                found.append((float(gaps.max()), int(gaps.argmax()), pair))
    if not found:
        return None
    found.sort(key=lambda one: -one[0])
    sentences = [
        f"{pair.case} carries {show(-pair.ours[0, axis], 'force', units)} along {'XYZ'[axis]} in the model and "
        f"{show(-pair.theirs[0, axis], 'force', units)} in the results{_odd_load(model, pair)}"
        for _, axis, pair in found[:3]
    ]
    more = f", and {len(found) - 3} more cases differ" if len(found) > 3 else ""
    return Cause("load_total", f"{'; '.join(sentences)}{more}. A load is missing or extra on one side.")


def _odd_load(model: Model, pair: Paired) -> str:
    """The one load, or kind of load, of the model's case that is as large as the difference."""
    loads, extra = model.load_cases[pair.case].loads, pair.theirs[0, :3] - pair.ours[0, :3]
    groups = {f"{type(load).__struct_config__.tag} loads".replace("_", "-"): type(load) for load in loads}
    parts = {words: [load for load in loads if type(load) is kind] for words, kind in groups.items()}
    for load in loads if len(loads) <= 200 else ():
        if subject := next(
            (getattr(load, key) for key in ("node", "member", "area", "story") if hasattr(load, key)), ""
        ):
            parts.setdefault(f"load on {subject}", []).append(load)
    probe = model.copy()
    probe.load_cases = {words: LoadCase(words, loads=part) for words, part in parts.items()}
    totals = total_forces(probe, parts)
    alike = [words for words in parts if np.linalg.norm(totals[words] - extra) < 0.01 * np.linalg.norm(extra)]
    return f" (the difference equals the model's {alike[0]})" if alike else ""
