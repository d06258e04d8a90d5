"""The edition's LRFD or ASD combinations, over whatever cases the model has."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from bridge.asce7.editions import EDITIONS, Edition
from bridge.asce7.gravity import HEAVY_LIVE
from bridge.asce7.seismic import redundancy, severe_category
from bridge.loads.acting import LATERAL, Acting, acting_cases
from bridge.loads.ledger import PREFIX, UPLIFT, generated_name
from bridge.model import Combination, InputError, LoadCase, Model, SpectrumCase, StoryLoad
from bridge.model.cases import reached
from bridge.model.errors import some
from bridge.settings import Settings
from bridge.settings.loads import Seismic

MOST_COMBINATIONS = 5000
ORTHOGONAL_SHARE = 0.3

_TERM = re.compile(r"([\d.]+|f)(\w+)")
_CONCENTRIC = re.compile(rf"{PREFIX}E[XY]")


class Option(NamedTuple):
    """One way in which a kind of load can act: `terms` together.

    `uplift` joins them where dead load resists. `sds` gives the vertical seismic effect.
    """

    label: str
    terms: dict[str, float]
    uplift: str | None = None
    sds: float = 0.0


def add_combinations(model: Model, settings: Settings, skewed: bool = False) -> None:
    """Add strength combinations named `GEN_<method><equation>_<n>`, in place of any generated before.

    Framing that is `skewed` from X and Y takes both directions of earthquake together, unless the settings refuse.
    """
    edition, method = EDITIONS[settings.code.loads], settings.code.method
    acting = acting_cases(model)
    options = {symbol: _gravity_options(symbol, acting.by_symbol[symbol]) for symbol in ("D", "L", "Lr", "S")}
    options |= {"W": _wind_options(acting.by_symbol["W"]), "E": _seismic_options(model, settings, acting, skewed)}
    companion = _companion_live(settings, edition)
    made: dict[frozenset[tuple[str, float]], Combination] = {}
    count: Counter[str] = Counter()
    for number, formula in (edition.lrfd if method == "LRFD" else edition.asd).items():
        for title, terms in _expanded(formula, options, companion):
            if terms and frozenset(terms.items()) not in made:
                count[number] += 1
                name = f"{PREFIX}{method}{number.upper()}_{count[number]}"
                made[frozenset(terms.items())] = Combination(
                    name, list(terms.items()), "add", title, "strength", method
                )
            if len(made) > MOST_COMBINATIONS:
                cause = f"its cases would make more than {MOST_COMBINATIONS:,} combinations"
                raise InputError(cause, file=model.file, cure='Set those not needed to "other" under [cases].')
    _replace(model, list(made.values()))
    if made:
        _report(model, settings, acting, list(made.values()))


def _companion_live(settings: Settings, edition: Edition) -> float:
    """The factor on L beside another leading load. It may be less than 1 only for light floors."""
    gravity = settings.gravity
    if gravity is None:
        return edition.companion_live
    if not any((table.live or 0.0) > HEAVY_LIVE for table in (gravity, *gravity.zones)):
        return gravity.companion_live or edition.companion_live
    if (gravity.companion_live or 1.0) < 1:
        cause = "it may be below 1 only where no live load exceeds 100 psf (4.79 kPa)"
        raise settings.error("gravity.companion_live", cause, "Leave it out.")
    return 1.0


def _expanded(
    formula: str, options: dict[str, list[Option]], companion: float
) -> Iterator[tuple[str, dict[str, float]]]:
    """Every choice of one option for each term; none if the equation's leading roof or lateral load is absent."""
    slots = []
    for place, slot in enumerate(formula.split(" + ")):
        parsed = [(companion if f == "f" else float(f), symbol) for f, symbol in _TERM.findall(slot)]
        choices = [(factor, symbol, option) for factor, symbol in parsed for option in options[symbol]]
        if not choices and place == 1 and parsed[0][1] != "L":
            return
        slots += [choices] if choices else []
    dead = float(formula.partition("D")[0])
    for chosen in product(*slots):
        vertical = sum(0.2 * option.sds * factor for factor, _, option in chosen) * (1 if dead >= 1 else -1)
        terms: dict[str, float] = defaultdict(float)
        words = []
        for factor, symbol, option in chosen:
            factor += vertical if symbol == "D" else 0.0
            uplift = {option.uplift: 1.0} if option.uplift and dead < 1 else {}
            for name, own in (option.terms | uplift).items():
                terms[name] += factor * own
            words.append(f"{factor:.4g} {option.label}" + " with uplift" * bool(uplift))
        yield " + ".join(words), {name: round(factor, 6) for name, factor in terms.items()}


def _gravity_options(symbol: str, cases: Sequence[LoadCase]) -> list[Option]:
    """Cases of one kind act together, but for the steps of one case, and minimum snow beside the other snow."""
    groups = defaultdict(list)
    for case in cases:
        stem, _, step = case.name.rpartition(":")
        groups[stem if stem and step.isdigit() else generated_name(case).removesuffix("MIN") or case.name].append(
            case.name
        )
    varying = {name for group in groups.values() if len(group) > 1 for name in group}
    return [
        Option(symbol + "".join(f" ({name})" for name in names if name in varying), dict.fromkeys(names, 1.0))
        for names, _ in zip(product(*groups.values()), range(MOST_COMBINATIONS + 1), strict=False)
        if names
    ]


def _wind_options(cases: Sequence[LoadCase]) -> list[Option]:
    """Each case either way, and a generated one with the roof uplift of its main direction."""
    uplifts = {generated_name(case): case.name for case in cases if generated_name(case).startswith(UPLIFT)}
    options = []
    for case, sign in product((case for case in cases if case.name not in uplifts.values()), (1.0, -1.0)):
        forces = [(load.fx, load.fy) for load in case.loads if isinstance(load, StoryLoad)]
        fx, fy = (sign * sum(force[axis] for force in forces) for axis in (0, 1))
        axis, force = ("X", fx) if abs(fx) >= abs(fy) else ("Y", fy)
        uplift = uplifts.get(f"{UPLIFT}{axis}{'P' if force > 0 else 'N'}") if generated_name(case) else None
        options.append(Option(_signed(case.name, sign), {case.name: sign}, uplift))
    return options


def _seismic_options(model: Model, settings: Settings, acting: Acting, skewed: bool) -> list[Option]:
    """Each case either way, times rho. A generated case without torsion lies between its twins with it."""
    static = acting.by_symbol["E"]
    ours = {generated_name(case): case for case in static}
    given = settings.seismic or Seismic()
    cases: list[LoadCase | SpectrumCase] = [
        *static,
        *(c for c in model.spectrum_cases.values() if c.purpose != "service"),
    ]
    orthogonal = skewed if given.orthogonal is None else given.orthogonal
    options = []
    for case in cases:
        name = generated_name(case)
        if _CONCENTRIC.fullmatch(name) and f"{name}P" in ours:
            continue
        rho, sds = _rho_and_sds(model, settings, case)
        other = ours.get(f"{PREFIX}E{'Y' if name.startswith(f'{PREFIX}EX') else 'X'}")
        crossing = other if orthogonal and name and isinstance(case, LoadCase) else None
        for sign in (1.0, -1.0) if isinstance(case, LoadCase) else (1.0,):
            label = _signed(case.name, sign) if rho == 1 else f"x {rho:g} {_signed(case.name, sign)}"
            if crossing is None:
                options.append(Option(label, {case.name: sign * rho}, sds=sds or 0.0))
                continue
            for share in (ORTHOGONAL_SHARE, -ORTHOGONAL_SHARE):
                terms = {case.name: sign * rho, crossing.name: share * _rho_and_sds(model, settings, crossing)[0]}
                options.append(Option(f"{label} with {share:+.0%} {crossing.name}", terms, sds=sds or 0.0))
    return options


def _rho_and_sds(model: Model, settings: Settings, case: LoadCase | SpectrumCase) -> tuple[float, float | None]:
    """From the settings, or else the case's own working, or else that of any other case on the same site."""
    given = settings.seismic or Seismic()
    site = {s.symbol: s.value for other in model.load_cases.values() if other.kind == "seismic" for s in other.working}
    known = site | {step.symbol: step.value for step in getattr(case, "working", ())}
    direction = case.direction if isinstance(case, LoadCase) else "".join(e.direction for e in case.excitations).upper()
    edition = EDITIONS[settings.code.loads]
    least = severe_category(edition, given, settings.code.risk_category)
    category = max(str(known.get("SDC", "")), given.design_category or "", least)
    rho = redundancy(category, given.along(direction).rho, edition)
    sds = given.sds or known.get("SDS")
    return float(rho.value), 0.0 if category == "A" else None if sds is None else float(sds)


def _signed(name: str, sign: float) -> str:
    return name if sign > 0 else f"(-{name})"


def _replace(model: Model, made: Sequence[Combination]) -> None:
    """An earlier combination keeps its name. One that is no longer made stays only if the model's own use it."""
    earlier = {ours: c.name for c in model.combinations.values() if (ours := generated_name(c))}
    used = {term for c in model.combinations.values() if not generated_name(c) for term, _ in c.terms}
    for name in set(earlier.values()) - used:
        del model.combinations[name]
    for combination in made:
        if (name := earlier.get(combination.name, combination.name)) != combination.name:
            combination.name, combination.title = name, f"{combination.name} {combination.title}"
        model.combinations[name] = combination
        for case in (model.load_cases[term] for term, _ in combination.terms if term in model.load_cases):
            case.solved = True


def _report(model: Model, settings: Settings, acting: Acting, made: Sequence[Combination]) -> None:
    together = [
        f"{symbol} = {' + '.join(case.name for case in cases)}"
        for symbol, cases in acting.by_symbol.items()
        if cases and symbol not in LATERAL
    ]
    message = (
        f"{len(made)} {settings.code.method} combinations of {settings.code.loads} were added"
        f"{', with ' * bool(together)}{'; '.join(together)}. Each wind or seismic case acts alone, either way."
    )
    model.note("assumed", "combinations_added", message)
    doubts = (
        [] if acting.by_symbol["D"] else ["The model has no dead load case. Add [gravity], or name one under [cases]."]
    )
    if unplaced := [case.name for case in acting.left_out if case.kind not in ("other", "notional")]:
        doubts.append(f"It is not known how {some(unplaced)} should be combined. Give each a kind under [cases].")
    for doubt in doubts:
        model.note("omitted", "combinations_incomplete", f"The generated combinations are incomplete. {doubt}")
    for combination in made:
        combination.incomplete = list(doubts)
    _flag_other_editions(model, EDITIONS[settings.code.loads], acting, made)
    if others := [case.name for case in acting.left_out if case.name not in unplaced]:
        message = f"The generated combinations leave out {some(others)}, whose kind has no load factor."
        model.note("omitted", "cases_not_combined", message, others)
    seismic: list[LoadCase | SpectrumCase] = [*acting.by_symbol["E"], *model.spectrum_cases.values()]
    if plain := [case.name for case in seismic if _rho_and_sds(model, settings, case)[1] is None]:
        message = (
            f"{some(plain)} are combined with no vertical effect. Give seismic.sds and seismic.rho to include both."
        )
        model.note("assumed", "no_vertical_seismic_effect", message, plain)


def _flag_other_editions(model: Model, edition: Edition, acting: Acting, made: Sequence[Combination]) -> None:
    """Wind went from service to strength level in 7-10, and snow in 7-22: neither suits the other level's factors."""
    for symbol in ("W", "S"):
        for other in EDITIONS.values():
            names = [case.name for case in acting.by_symbol[symbol] if _is_from(model, case, other)]
            if names and other.leading_factor(symbol) != edition.leading_factor(symbol):
                message = (
                    f"The loads of {some(names)} are from {other.name}, which does not factor them as {edition.name} "
                    f'does. Set code.loads = "{other.name}", or generate them again.'
                )
                model.note("suspect", "editions_mixed", message, names)
                for combination in (c for c in made if not dict(c.terms).keys().isdisjoint(names)):
                    combination.incomplete.append(message)


def _is_from(model: Model, case: LoadCase, edition: Edition) -> bool:
    parts = (model.load_cases[name] for name in reached(model, case.name))
    return any(
        part.code_load.code == edition.name if part.code_load else generated_name(part) and edition.name in part.title
        for part in parts
    )
