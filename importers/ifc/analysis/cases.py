"""Load groups as load cases and combinations."""

from collections import defaultdict
from collections.abc import Iterator

from bridge.conventions.ifc import CASE_KINDS, STAND_IN
from bridge.model import CaseKind, Combination, Load, LoadCase, SelfWeight
from bridge.model.loading import LATERAL_KINDS
from importers.ifc.analysis.actions import NotRead, loads_of
from importers.ifc.analysis.view import View
from importers.ifc.entities import Entity, reading, too_deep
from importers.ifc.extras import with_extras
from importers.ifc.notes import Note
from importers.ifc.relations import unique_names

_KINDS: dict[str | None, CaseKind] = {
    **{source: kind for kind, (_, source) in CASE_KINDS.items()},
    "USERDEFINED": "unknown",
    None: "unknown",
}
_EMPTY_COMBINATION = Note("omitted", "empty_combinations", "{count} combinations list no cases: {names}.")
_UNGROUPED = Note("assumed", "ungrouped_loads", "Loads that belong to no load case were put in the case {names}.")
_OWN_WEIGHT = Note(
    "assumed", "self_weight_assumed", "IFC2X3 cannot say which case holds self-weight; it was put in {names}."
)
_RESULTS = Note("omitted", "embedded_results", "The {count} reactions and results in the file were not read.")

Terms = list[tuple[Entity, float]]


def read_cases(view: View) -> None:
    model = view.model
    groups = [group for group in view.file.all("IfcStructuralLoadGroup") if group.ObjectType != STAND_IN]
    combinations = list(filter(_is_combination, groups))
    in_groups = {part for group in groups if not _is_combination(group) for part, _ in _parts(group)}
    cases = [group for group in groups if _is_case(group) and not _is_internal(group)]
    cases += [  # a plain group of loads serves as a case where a combination uses it, or nothing does
        group
        for group in groups
        if _holds_loads(group) and not _is_case(group) and not _is_combination(group)
        if _in_combination(group) or group not in in_groups
    ]
    names = unique_names([*cases, *combinations])
    for group in cases:
        _read_case(view, group, names)
    for group in combinations:
        _read_combination(view, group, names)
    loose = [a for a in view.file.all("IfcStructuralAction") if not any(map(_is_load_group, _groups_of(a)))]
    if loose:
        name = "Ungrouped" + "'" * ("Ungrouped" in names.values())
        model.load_cases[name] = LoadCase(name)
        _add_loads(view, model.load_cases[name], [(action, 1.0) for action in loose])
        view.notes.add(_UNGROUPED, name, loose[0])
    _assume_self_weight(view)
    for reaction in view.file.all("IfcStructuralReaction"):
        view.notes.add(_RESULTS, reaction.global_id or repr(reaction), reaction)


def _is_load_group(entity: Entity) -> bool:
    return entity.is_a("IfcStructuralLoadGroup")


def _is_case(group: Entity) -> bool:
    return group.get("PredefinedType") == "LOAD_CASE" or group.is_a("IfcStructuralLoadCase")


def _is_combination(group: Entity) -> bool:
    return group.get("PredefinedType") == "LOAD_COMBINATION"


def _is_internal(group: Entity) -> bool:
    """ETABS's empty cases for its own use, such as ~LLRF."""
    return (group.Name or "").startswith("~") and not any(_contents(group))


def _holds_loads(group: Entity) -> bool:
    return any(part.is_a("IfcStructuralAction") for part, _ in _contents(group))


def _groups_of(entity: Entity) -> list[Entity]:
    return [relation.RelatingGroup for relation in entity.referrers("IfcRelAssignsToGroup", "RelatedObjects")]


def _in_combination(group: Entity) -> bool:
    return any(map(_is_combination, _groups_of(group)))


def _parts(group: Entity) -> Terms:
    """What a group holds, with factors. AxisVM writes a coefficient of 0 where it means none."""
    coefficient = group.Coefficient or 1.0
    return [
        (part, coefficient * (1.0 if relation.get("Factor") is None else relation.Factor))
        for relation in group.referrers("IfcRelAssignsToGroup", "RelatingGroup")
        for part in relation.RelatedObjects
        if part.is_a("IfcStructuralAction", "IfcStructuralLoadGroup") and part.ObjectType != STAND_IN
    ]


def _contents(group: Entity, depth: int = 0) -> Iterator[tuple[Entity, float]]:
    """The actions, cases and combinations in a group, with its plain groups opened."""
    too_deep(group, depth)
    for part, factor in _parts(group):
        if not _is_load_group(part) or _is_case(part) or _is_combination(part):
            yield part, factor
        else:
            group.file.generate(10 * depth, group)
            yield from ((inner, factor * own) for inner, own in _contents(part, depth + 1))


def _read_case(view: View, group: Entity, names: dict[Entity, str]) -> None:
    case = with_extras(LoadCase(names[group], _kind(group)), group)
    view.model.load_cases[case.name] = case
    contents = list(_contents(group))
    if any(weight := group.get("SelfWeightCoefficients") or ()):
        with reading(group):
            x, y, z = (factor * (group.Coefficient or 1.0) for factor in weight)
        case.loads.insert(0, SelfWeight((x, y, z)))
    for part, factor in contents:
        if part in names:
            case.includes[names[part]] = case.includes.get(names[part], 0.0) + factor
    _add_loads(view, case, [(part, factor) for part, factor in contents if not _is_load_group(part)])
    if case.kind in LATERAL_KINDS and not (case.loads or case.includes or case.incomplete or view.ours):
        message = "it holds no loads: IFC does not carry forces that a program generates from a code."
        view.model.lose_load(case.name, "lateral_case_empty", message, line=group.line)
    if case.kind == "unknown" and case.loads and not view.ours and all(isinstance(x, SelfWeight) for x in case.loads):
        case.kind = "dead"


def _kind(group: Entity) -> CaseKind:
    """From the case's source, or else from that of a group that it is filed under."""
    family = [group, *(parent for parent in _groups_of(group) if not _is_combination(parent))]
    for owner in family:
        if (kind := _KINDS.get(owner.get("ActionSource"), "other")) != "unknown":
            return kind
    return "dead" if any(owner.get("ActionType") == "PERMANENT_G" for owner in family) else "unknown"


def _add_loads(view: View, case: LoadCase, actions: Terms) -> None:
    missed: dict[str, list[Entity]] = defaultdict(list)
    loads: list[Load] = []
    for action, factor in actions:
        try:
            with reading(action):
                loads += loads_of(view, action, factor)
        except NotRead as kind:
            missed[str(kind)].append(action)
    case.loads += _joined_weights(view, loads)
    for words, own in missed.items():
        ids = [action.global_id or repr(action) for action in own]
        view.model.lose_load(case.name, "loads_not_read", f"its {words} ({len(own)}) were not read.", ids, own[0].line)


def _joined_weights(view: View, loads: list[Load]) -> list[Load]:
    """One self-weight load for all the objects that have the same factor."""
    weights: dict[tuple[float, float, float], tuple[list[str], list[str]]] = defaultdict(lambda: ([], []))
    for load in loads:
        if isinstance(load, SelfWeight):
            weights[load.factor][0].extend(load.members or ())
            weights[load.factor][1].extend(load.areas or ())
    everything = (view.model.members.keys(), view.model.areas.keys())
    joined: list[Load] = [
        SelfWeight(factor) if (set(members), set(areas)) == everything else SelfWeight(factor, members, areas)
        for factor, (members, areas) in weights.items()
    ]
    return joined + [load for load in loads if not isinstance(load, SelfWeight)]


def _read_combination(view: View, group: Entity, names: dict[Entity, str]) -> None:
    terms: Terms = []
    for part, factor in _parts(group):
        opened = part not in names and _is_load_group(part)
        terms += [(inner, factor * own) for inner, own in _contents(part)] if opened else [(part, factor)]
    named = [(names[part], factor) for part, factor in terms if part in names]
    if direct := [(part, factor) for part, factor in terms if not _is_load_group(part)]:
        case = view.model.load_cases[f"{names[group]} loads"] = LoadCase(f"{names[group]} loads")
        _add_loads(view, case, direct)
        named.append((case.name, 1.0))
    if named or view.ours or _in_combination(group):
        view.model.combinations[names[group]] = with_extras(Combination(names[group], named), group)
    else:
        view.notes.add(_EMPTY_COMBINATION, names[group], group)


def _assume_self_weight(view: View) -> None:
    cases = view.model.load_cases.values()
    if view.file.schema != "IFC2X3" or any(isinstance(load, SelfWeight) for case in cases for load in case.loads):
        return
    if dead := next((case for case in cases if case.kind == "dead"), None):
        dead.loads.insert(0, SelfWeight())
        view.notes.add(_OWN_WEIGHT, dead.name)
