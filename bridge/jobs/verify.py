"""Reading back a file that we wrote, and solving it beside the model that it came from."""

from pathlib import Path

from bridge import formats
from bridge.analysis import run
from bridge.compare.judging import differences
from bridge.compare.matching import match
from bridge.compare.outcome import SAME_MODEL, Verification
from bridge.compare.pairing import pair_up
from bridge.compare.renaming import rename
from bridge.jobs import files
from bridge.jobs.prepare import prepare
from bridge.loads.totals import total_forces
from bridge.model import BridgeError, LoadCase, Model, SelfWeight
from bridge.model.cases import has_self_weight
from bridge.model.errors import some
from bridge.model.progress import Progress
from bridge.results.derive import add_combinations
from bridge.settings import Settings

_TABLES = ("displacements", "base_reactions", "modes")
_OWN_WEIGHT = "The weights are the elements' own. What the file holds as loads is judged by the base reactions."


def verify(model: Model, path: Path, progress: Progress | None = None) -> Verification:
    """`model` is the one that was written to `path`. Only what is in the file is used: no settings."""
    if not formats.modules_for(path, "reader"):
        return Verification(problems=[f"A {path.suffix} file is not read back. Run it, and compare what it prints."])
    outcome = Verification()
    try:
        again = files.read(path)
        prepare(again, Settings())
        outcome.counts = {name: (count, again.counts()[name]) for name, count in model.counts().items()}
        outcome.weight = _weight(model), _weight(again)
        _solve_both(model, again, outcome, progress)
    except BridgeError as error:
        outcome.problems.append(
            f"{'They cannot both be solved' if outcome.counts else 'It was not read back'}: {error}"
        )
    return outcome


def _solve_both(model: Model, again: Model, outcome: Verification, progress: Progress | None) -> None:
    ours, theirs = (run(one, tables=_TABLES, progress=progress) for one in (model, again))
    for results, one in ((ours, model), (theirs, again)):
        add_combinations(one, results, list(one.combinations), ("base_reactions",))  # shows a wrong factor
    rename(model, theirs, match(model, theirs, again))
    cases = [name for name in ours.cases if name in theirs.cases]
    outcome.rows = differences(pair_up(model, ours, theirs, cases), dict.fromkeys(_TABLES, SAME_MODEL))
    outcome.weight_in_loads = any(has_self_weight(model, name) for name in cases if name in model.load_cases)
    if outcome.weight_in_loads and outcome.weights_differ:
        outcome.note = f"{_OWN_WEIGHT} {outcome.note}"
    if lost := [name for name in ours.cases if name not in theirs.cases]:
        outcome.problems.append(f"The file has no case for {some(lost)}.")
    if "modes" in ours and not outcome.worst("modes"):
        outcome.problems.append("The file has no mass, so its periods cannot be compared.")
    if cases and len(set(theirs["displacements"]["node"]) & set(model.nodes)) < 0.9 * len(_built(model)):
        outcome.problems.append("Many of the model's joints were not found in the file.")


def _built(model: Model) -> set[str]:
    return {joint for member in model.members.values() for joint in (member.i, member.j)}


def _weight(model: Model) -> float:
    weighed = model.copy()
    weighed.load_cases = {"weight": LoadCase("weight", loads=[SelfWeight()])}
    return -float(total_forces(weighed, ["weight"])["weight"][2])
