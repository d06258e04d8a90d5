"""Each piece's design values and strengths: the framing's lengths, then the source's, then the settings'."""

import math
from collections.abc import Iterator
from fnmatch import fnmatchcase
from functools import cache
from typing import Any, NamedTuple

from msgspec.structs import asdict

from bridge.checks.steel import axial, flexure, shear
from bridge.checks.steel.flexure_flanged import require_proportions
from bridge.checks.steel.framing import Framing
from bridge.checks.steel.profile import Profile, profile_of
from bridge.checks.steel.specification import EDITIONS, Bending, Grade, OutOfScope, Strength
from bridge.model import Design, Member, Model
from bridge.model.errors import nearest
from bridge.settings import Settings

CANTILEVER_K = 2.1  # Commentary Table C-A-7.1
_STEEL_E, _STIFFEST = 200e9, 215e9
_SELECTORS = ("names", "sections", "roles")


class Lengths(NamedTuple):
    """`lb_top` is for compression on the +2 side. `cb` of None is found from the moments; so is Cm if `framed`."""

    l33: float
    l22: float
    k33: float
    k22: float
    lb_top: float
    lb_bottom: float
    cb: float | None
    framed: tuple[bool, bool]
    given: tuple[str, ...]


class Resistance(NamedTuple):
    """All that one piece can carry. Like pieces share one."""

    profile: Profile
    grade: Grade
    lengths: Lengths
    tension: Strength
    compression: Strength
    top: Bending
    bottom: Bending
    minor: Strength
    shear_2: Strength
    shear_3: Strength
    torsion: Strength
    by_h2: bool

    @property
    def buckling_lengths(self) -> tuple[float, float]:
        return _either_axis(self.profile, self.lengths.l33, self.lengths.l22)

    def slenderness(self, effective: bool) -> float:
        own = self.lengths
        k33, k22 = (own.k33, own.k22) if effective else (1.0, 1.0)
        x, y = _either_axis(self.profile, k33 * own.l33, k22 * own.l22)
        return max(x / self.profile.rx, y / self.profile.ry)


class Designs:
    """`of_piece` numbers the `resistances` of the pieces that can be checked; `refused` says why others cannot."""

    def __init__(self, model: Model, settings: Settings, framing: Framing) -> None:
        self.model, self.settings = model, settings
        self.resistances: list[Resistance] = []
        self.of_piece: dict[int, int] = {}
        self.refused: dict[str, str] = {}
        self._profile = cache(lambda name: profile_of(model.sections[name]))
        self._number = cache(self._add)
        overrides, of_source, lengths = _overrides(model, settings), cache(_of_source), cache(_lengths)
        pieces = zip(
            framing.member.tolist(),
            framing.length[framing.segment].round(4).tolist(),
            framing.cantilever[framing.segment].tolist(),
            framing.twisted[framing.segment].max(axis=1).tolist(),
            framing.floor.tolist(),
            strict=True,
        )
        for piece, (k, spans, free, twisted, floor) in enumerate(pieces):
            member = framing.members[k]
            given = of_source(member.design) | overrides.get(member.name, {})
            pinned = member.truss or ("m3" in member.release_i and "m3" in member.release_j)
            try:
                self.of_piece[piece] = self._number(
                    member.section,
                    self._grade(member, given.get("fy")),
                    lengths(tuple(given.items()), member.role == "column", tuple(spans), tuple(free), twisted, floor),
                    given.get("net_area_ratio", settings.steel.net_area_ratio),
                    given.get("connector_spacing"),
                    pinned,
                )
            except OutOfScope as reason:
                self.refused[member.name] = str(reason)

    def _grade(self, member: Member, fy: float | None) -> Grade:
        material = self.model.materials[member.material]
        if material.kind == "other":
            raise OutOfScope(f"Material {material.name} is not known to be steel. Give its grade under [materials].")
        if material.kind != "steel":
            kind = material.kind.replace("cold_formed", "cold-formed steel")
            raise OutOfScope(f"It is {kind}, which AISC 360 does not cover. Design it for the force envelope given.")
        if member.section_end not in (None, member.section):
            raise OutOfScope("It is tapered. Design it for the force envelope given.")
        e = material.e if material.e <= _STIFFEST else _STEEL_E  # a raised E stands for a rigid link
        if not (fy := fy or material.fy) or not 0 < fy < e / 200:  # a greater Fy is a slip of units
            cure = 'Give its grade or its fy under [materials], as in { grade = "A992" }.'
            raise OutOfScope(f"Material {material.name} has no {'credible ' * bool(fy)}yield stress. {cure}")
        return Grade(e, fy, material.fu and max(material.fu, fy))

    def _add(
        self, section: str, grade: Grade, own: Lengths, net_area: float, connectors: float | None, pinned: bool
    ) -> int:
        p, edition = self._profile(section), EDITIONS[self.settings.code.steel]
        if p.shape == "I":
            require_proportions(p, grade)
        x, y = _either_axis(p, own.k33 * own.l33, own.k22 * own.l22)
        twist = max(own.lb_top, own.lb_bottom) if {"lb_top", "lb_bottom"} & set(own.given) else 0.0
        buckling = axial.Buckling(x, y, twist, connectors, pinned and p.shape == "angle")
        self.resistances.append(
            Resistance(
                p,
                grade,
                own,
                axial.tension(p, grade, net_area),
                axial.compression(p, grade, edition, buckling),
                flexure.about_x(p, grade, edition, own.lb_top, True, own.cb or 1.0),
                flexure.about_x(p, grade, edition, own.lb_bottom, False, own.cb or 1.0),
                flexure.about_y(p, grade, edition, own.l33),
                shear.shear(p, grade, edition),
                shear.shear(p, grade, edition, along_2=False),
                shear.torsion(p, grade),
                p.shape == "angle" or (p.shape in ("tee", "double_angle") and not edition.tees_by_h1),
            )
        )
        return len(self.resistances) - 1


def _of_source(design: Design) -> dict[str, float]:
    return _by_flange({key: value for key, value in asdict(design).items() if _credible(key, value)})


def _credible(key: str, value: float | None) -> bool:
    """Only a length may be zero: a program writes zero for a factor that it is to find itself."""
    return value is not None and (0 < value < math.inf or (value == 0 and key.startswith("l")))


def _by_flange(values: dict[str, float]) -> dict[str, float]:
    both = dict.fromkeys(("lb_top", "lb_bottom"), values["lb"]) if "lb" in values else {}
    return both | values


def _either_axis(p: Profile, l33: float, l22: float) -> tuple[float, float]:
    """A single angle buckles about an inclined axis, so a brace counts only if it holds both ways."""
    return (max(l33, l22),) * 2 if p.shape == "angle" else (l33, l22)


def _lengths(
    values: tuple[tuple[str, float], ...],
    column: bool,
    framed: tuple[float, ...],
    free: tuple[bool, ...],
    twisted: bool,
    floor: float,
) -> Lengths:
    given = dict(values)
    l33, l22 = given.get("l33", framed[0]), given.get("l22", framed[1])
    k33, k22 = (
        given.get(f"k{axis}", CANTILEVER_K if tip and f"l{axis}" not in given else 1.0)
        for axis, tip in zip(("33", "22"), free, strict=True)
    )
    top = given.get("lb_top", 0.0 if floor == 1 else framed[1])
    bottom = given.get("lb_bottom", 0.0 if floor == -1 else framed[1])
    lb = min((length for length in (top, bottom) if length), default=framed[1])
    same = [
        math.isclose(a, b, rel_tol=0.02) and not twisted
        for a, b in zip((l33, l22, lb, max(top, bottom)), [*framed, framed[1], framed[1]], strict=True)
    ]
    held = [own and (column or not tip) for own, tip in zip(same, free, strict=False)]  # B2 covers a column's free end
    cb = given.get("cb", None if same[2] and same[3] and not free[1] else 1.0)
    return Lengths(l33, l22, k33, k22, top, bottom, cb, (held[0], held[1]), tuple(given))


def _overrides(model: Model, settings: Settings) -> dict[str, dict[str, float]]:
    found: dict[str, dict[str, float]] = {}
    for number, entry in enumerate(settings.steel.members, 1):
        key = f"steel.members[{number}]"
        values = {name: float(v) for name, v in asdict(entry).items() if v is not None and name not in _SELECTORS}
        names = set(_matching(entry.names, model.members, settings, f"{key}.names"))
        sections = set(_matching(entry.sections, model.sections, settings, f"{key}.sections"))
        chosen = [
            m.name
            for m in model.members.values()
            if (not names or m.name in names)
            and (not sections or m.section in sections)
            and (not entry.roles or m.role in entry.roles)
        ]
        if not chosen:
            raise settings.error(key, "no member matches it", "A member must match each of names, sections and roles.")
        for name in chosen:
            found[name] = found.get(name, {}) | _by_flange(values)
    return found


def _matching(patterns: list[str], known: dict[str, Any], settings: Settings, key: str) -> Iterator[str]:
    for pattern in patterns:
        if pattern in known:
            yield pattern
        elif found := [name for name in known if fnmatchcase(name.casefold(), pattern.casefold())]:
            yield from found
        else:
            raise settings.error(key, f"nothing in the model matches '{pattern}'", nearest(pattern, known))
