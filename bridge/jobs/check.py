"""The main job: loads, an analysis or another program's results, and every check."""

import msgspec

from bridge.analysis import run
from bridge.checks import probes
from bridge.checks.evidence import Evidence
from bridge.checks.outcome import Review, not_checked
from bridge.checks.review import review_lateral_system, review_without_model
from bridge.checks.sanity import check_sanity, require_same_building
from bridge.jobs.files import PathName, SettingsSource, as_model, as_settings
from bridge.jobs.prepare import prepare, require_cases
from bridge.jobs.results import ResultsSource, as_results
from bridge.jobs.strength import strength_review
from bridge.loads.checked_combinations import left_out, strength_combinations
from bridge.loads.totals import total_forces
from bridge.model import Finding, InputError, Model
from bridge.model.cases import reached
from bridge.model.errors import some
from bridge.model.loading import LATERAL_KINDS
from bridge.model.progress import Progress
from bridge.results import LAYOUTS, Results
from bridge.results.derive import add_base_reactions, add_story_values
from bridge.settings import Settings
from bridge.topology import audit

_ADD_LOADS = (
    "Add story forces under [[lateral]], or site data under [wind] or [seismic], in a settings file; "
    "`feabridge init` writes one."
)


def check(
    model: Model | PathName | None = None,
    results: ResultsSource | None = None,
    settings: SettingsSource = None,
    *,
    progress: Progress | None = None,
) -> Review:
    """Check a model on OpenSees's results, or on those given. With results alone, only drift is checked."""
    chosen = as_settings(settings)
    if model is None:
        if results is None:
            raise InputError("there is nothing to check", cure="Give a model, results, or both.")
        found = as_results(results, None, chosen)
        require_cases(chosen, "cases", chosen.cases, found.cases)
        review = review_without_model(Evidence(None, found, chosen))
        review.results = found
    else:
        model = as_model(model, chosen)
        review = (
            _on_our_run(model, chosen, progress) if results is None else _on_theirs(model, results, chosen, progress)
        )
        review.model = model
        review.findings[:0] = [*model.findings, *audit(model)]
    assert review.results
    review.findings = list(dict.fromkeys([*review.findings, *review.results.findings]))
    return review


def _on_our_run(model: Model, settings: Settings, progress: Progress | None) -> Review:
    prepare(model, settings)
    _empty_cases_are_incomplete(model)
    combinations = strength_combinations(model, settings)
    loaded = bool(model.spectrum_cases) or any(
        case.kind in LATERAL_KINDS and (case.loads or case.includes) for case in model.load_cases.values()
    )
    tests = [] if loaded else probes.add_test_loads(model)
    units = probes.add_unit_loads(model) if loaded else {}
    tables = [name for name in LAYOUTS if name != "member_deflections"]
    results = run(model, tables=tables, rigidity=True, progress=progress)
    unit = probes.take_out(model, results, list(units.values()))
    add_story_values(model, results, list(results.cases))
    evidence = Evidence(model, results, settings)
    totals = results["applied_loads"].set_index("case")[["fx", "fy", "fz"]] if "applied_loads" in results else None
    applied = (
        {}
        if totals is None
        else {name: totals.loc[name].to_numpy() for name in model.load_cases if name in totals.index}
    )
    review = check_sanity(evidence, applied)
    lateral, main_cases = review_lateral_system(evidence, combinations, tests)
    review.extend(lateral)
    review.extend(probes.describe_virtual_work(evidence, main_cases, unit, units))
    if tests:
        review.tables["test_loads"] = probes.describe_test_loads(model, results, tests)
    return _finish(review, evidence, combinations, None, progress)


def _on_theirs(model: Model, source: ResultsSource, settings: Settings, progress: Progress | None) -> Review:
    results = as_results(source, model, settings)
    require_same_building(model, results)
    _prepare_for(model, results, settings)
    combinations = strength_combinations(model, settings)
    _prefer_worst_drifts(model, results)
    add_story_values(model, results, list(results.cases))
    add_base_reactions(model, results)
    evidence = Evidence(model, results, settings)
    review = check_sanity(evidence, total_forces(model, [name for name in results.cases if name in model.load_cases]))
    review.extend(review_lateral_system(evidence, combinations, [])[0])
    return _finish(review, evidence, combinations, results, progress)


def _finish(
    review: Review, evidence: Evidence, combinations: list[str], theirs: Results | None, progress: Progress | None
) -> Review:
    assert evidence.model
    strength = strength_review(evidence.model, evidence.settings, combinations, theirs, progress)
    if unknown := left_out(evidence.model, combinations, ("unknown",)):
        reason = f"No combination has {some(unknown)}. Say under [cases] what kind each is."
        for one in (*strength.checks, *review.checks):
            if one.check in ("strength", "uplift", "deflection") and one.status == "pass":
                one.status, one.reason = "not_checked", reason
        if members := strength.tables.get("member_strength"):
            status = members.columns.index(("Status", ""))
            for row in members.rows:
                row[status] = "not_checked" if row[status] == "pass" else row[status]
    review.extend(strength)
    _ask_for_lateral_loads(evidence, review)
    review.results = evidence.results
    return review


def _ask_for_lateral_loads(evidence: Evidence, review: Review) -> None:
    assert evidence.model
    cases = evidence.cases()
    axes = [evidence.own_axes_of(case) for case in cases]
    free = probes.free_axes(evidence.model, evidence.plan_angles[0])
    bare = [axis for axis in free if axis not in "".join(axes)]
    if not cases or (bare and any(axes)):
        reason = f"There is no wind or seismic load{f' along {bare[0]}' if cases else ''}. {_ADD_LOADS}"
        review.checks += [not_checked(family, "building", reason, title=family) for family in ("drift", "overturning")]
    elif not any(axes) and all(one.status == "pass" for one in review.checks if one.check == "drift"):
        review.checks.append(not_checked("drift", "building", f"No lateral case has a known force. {_ADD_LOADS}"))
    elif any(axes):
        for family, purpose in (("drift", "strength"), ("strength", "service")):
            meant = "".join(evidence.own_axes_of(case) for case in evidence.cases(not_for=purpose))
            for axis in (axis for axis in free if axis not in meant):
                reason = f"Every lateral case along {axis} is meant only for {purpose} checks. {_ADD_LOADS}"
                review.checks.append(not_checked(family, "building", reason, title=family))
    for kind in LATERAL_KINDS if not bare else ():
        loaded = "".join(evidence.own_axes_of(case) for case in evidence.cases([kind]))
        for axis in (axis for axis in free if loaded and axis not in loaded):
            message = f"No {kind} case acts along {axis}, so that direction is checked without one."
            review.findings.append(Finding("suspect", "lateral_load_one_way", message))
    if not any(one.check == "drift" for one in review.checks):
        review.checks.append(not_checked("drift", "building", "No lateral case is meant for drift.", title="drift"))


def _empty_cases_are_incomplete(model: Model) -> None:
    """A lateral case with no load in it would pass every check."""
    for name, case in model.load_cases.items():
        if case.kind in LATERAL_KINDS and not (case.loads or case.includes or case.incomplete or case.code_load):
            model.lose_load(name, "empty_lateral_case", 'it holds no loads (fill it, or call it "other" under [cases])')


def _prepare_for(model: Model, results: Results, settings: Settings) -> None:
    """Apply the settings, but keep only those generated cases that the other program ran too."""
    own = {*model.load_cases, *model.spectrum_cases}
    prepare(model, settings, results.cases)
    absent = {*model.load_cases, *model.spectrum_cases} - own - set(results.cases)
    absent -= set(reached(model, *results.cases))
    if absent:
        needed = set(reached(model, *model.mass_source.cases, *model.assumptions.p_delta))
        dropped = [name for name in model.combinations if absent & set(reached(model, name))]
        model.combinations = {name: one for name, one in model.combinations.items() if name not in dropped}
        model.spectrum_cases = {name: one for name, one in model.spectrum_cases.items() if name not in absent}
        model.load_cases = {
            name: msgspec.structs.replace(case, solved=False) if name in absent else case
            for name, case in model.load_cases.items()
            if name not in absent - needed
        }
        message = f"The settings add {some(sorted(absent))}, which the results lack; the model's own cases are checked."
        model.note("omitted", "settings_loads_not_in_results", message, sorted(absent))


def _prefer_worst_drifts(model: Model, results: Results) -> None:
    """Where a program prints only each floor's average drift, find the worst from its displacements if we can."""
    averaged = [finding for finding in results.findings if finding.code == "drift_at_centre"]
    if averaged and "displacements" in results and "story_drifts" in results:
        ours = Results(tables={"displacements": results["displacements"]}, cases=results.cases)
        add_story_values(model, ours, list(results.cases))
        if "story_drifts" in ours and set(results["story_drifts"]["case"]) <= set(ours["story_drifts"]["case"]):
            results.tables |= ours.tables
            results.findings.remove(averaged[0])
