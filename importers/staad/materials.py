"""DEFINE MATERIAL, and the material constants given to members and plates."""

from msgspec.structs import replace

from bridge.conventions.staad import MATERIAL_TYPES
from bridge.model import AreaSection, Material, SelfWeight
from bridge.model.errors import nearest
from bridge.model.units import KIP, KSI, POUND
from importers.staad import lists, placing
from importers.staad.deck import Deck, store
from importers.staad.syntax import Record, matches

Constants = dict[str, float | str]

_KEYS = {"E": "e", "G": "g", "POIsson": "poisson", "DENsity": "unit_weight", "ALPha": "", "DAMping|CDAmp": ""}
_STRENGTHS = {"FY": "fy", "FU": "fu", "FCU": "fc"}
_KINDS = {keyword: kind for kind, keyword in MATERIAL_TYPES.items()}
_KINDS["STAinlesssteel"] = "steel"
_BUILT_IN: dict[str, Constants] = {
    "STEel": {"kind": "steel", "e": 205e9, "poisson": 0.3, "unit_weight": 76_819.5},
    "STAinlesssteel": {"kind": "steel", "e": 28_000 * KSI, "poisson": 0.3, "unit_weight": 76_819.5},
    "CONcrete": {"kind": "concrete", "e": 3150 * KSI, "poisson": 0.17, "unit_weight": 23_561.6},
    "ALUminum": {"kind": "aluminium", "e": 10_000 * KSI, "poisson": 0.33, "unit_weight": 26_601.8},
}


def _size(deck: Deck, key: str) -> float:
    return {"poisson": 1.0, "unit_weight": deck.stress / deck.length}.get(key, deck.stress)


def _built_in(deck: Deck, word: str) -> Constants | None:
    """STAAD's steel has one E in kips and inches, and a slightly different one in metric units."""
    for keyword, constants in _BUILT_IN.items():
        if matches(word, keyword):
            american = keyword == "STEel" and deck.force in (KIP, POUND)
            return {"name": keyword.upper(), **constants, **({"e": 29_000 * KSI} if american else {})}
    return None


class Definitions:
    """The lines between DEFINE MATERIAL START and its END."""

    def __init__(self) -> None:
        self.material: Constants = {}

    def __call__(self, deck: Deck, record: Record) -> bool:
        if form := record.choose(("ISOtropic", "2DOrthotropic")):
            name = record.word("the material's name")
            self.material = deck.materials[name] = {"name": deck.remarks.get("MATERIALS", {}).get(name, name)}
            if form != "ISOtropic":
                message = "Materials {} are orthotropic; their first direction's values are used in every direction."
                deck.note("approximated", "orthotropic_material", message, [name], record.line)
        elif record.sees("|".join(_KEYS)):
            while keyword := record.choose(_KEYS):
                if key := _KEYS[keyword]:
                    self.material[key] = record.number() * _size(deck, key)
                record.numbers()
            return not record.is_part_read()
        elif record.take("TYPe"):
            self.material["kind"] = _KINDS.get(record.choose(_KINDS) or "", "other")
        elif record.take("STRength"):
            typed = record.pairs()
            self.material |= {ours: typed[key] * deck.stress for key, ours in _STRENGTHS.items() if typed.get(key)}
        else:
            return False
        return True


def constants_line(deck: Deck, record: Record) -> bool:
    if record.take("MATerial"):
        name = record.word("the material's name")
        material = deck.materials.get(name) or _built_in(deck, name)
        if material is None:
            raise record.error(f"material {name} is not defined", nearest(name, deck.materials))
        deck.constants.update(dict.fromkeys(lists.assigned(deck, record), material))
    elif keyword := record.choose(_KEYS):
        if key := _KEYS[keyword]:
            change = _constant(deck, record, key)
            for number in lists.assigned(deck, record):
                deck.constants[number] = change | deck.constants.get(number, {}) | {key: change[key]}
        else:
            record.rest()
    else:
        return placing.turn_line(deck, record)
    return True


def _constant(deck: Deck, record: Record, key: str) -> Constants:
    """One value, as a number or as the name of a material that has it."""
    if record.at_number():
        return {key: record.number() * _size(deck, key)}
    name = record.word("the value")
    material = deck.materials.get(name) or _built_in(deck, name)
    if material is None:
        raise record.error(f"{name} is neither a number nor a material")
    value = material.get(key, 0.0)
    return {key: value, **{own: material[own] for own in ("name", "kind") if key == "e" and own in material}}


def settle_materials(deck: Deck) -> None:
    """One material for each different set of constants, and one plate section for each thickness of it."""
    made: dict[tuple[tuple[str, float | str], ...], str] = {}
    cases = [*deck.model.load_cases.values(), *deck.masses.values()]
    weighed = any(isinstance(load, SelfWeight) for case in cases for load in case.loads)

    def material_of(number: int, name: str) -> str:
        constants = deck.constants.get(number, {})
        if not constants.get("e"):
            message = "Members or plates {} have no E, without which STAAD does not run; they are taken as steel."
            deck.lose_structure("material_missing", message, [name])
            constants = _BUILT_IN["STEel"] | {"name": "No material"}
        if "unit_weight" not in constants and weighed:
            message = "Members or plates {} have no DENSITY, so SELFWEIGHT gives them no weight."
            deck.note("suspect", "density_missing", message, [name])
        key = tuple(constants.items())
        if key not in made:
            made[key] = store(deck.model.materials, _material(deck, constants))
        return made[key]

    for number, member in deck.members.items():
        member.material = material_of(number, member.name)
    for number, plate in deck.plates.items():
        if thickness := deck.thicknesses.get(number):
            material = material_of(number, plate.name)
            flat = number in deck.membranes
            plate.section = name = f"{material} {thickness * 1000:.8g} mm{' membrane' * flat}"
            deck.model.area_sections[name] = AreaSection(
                name, material, thickness, "membrane" if flat else "thick_shell"
            )
        else:
            deck.lose_structure("plate_thickness_missing", "Plates {} have no thickness.", [plate.name])


def _material(deck: Deck, constants: Constants) -> Material:
    """Without a TYPE or a Poisson's ratio, STAAD goes by the built-in material that has the nearest E."""
    e = float(constants["e"])
    like = min(_BUILT_IN.values(), key=lambda known: abs(float(known["e"]) - e))
    near = 0.4 < e / float(like["e"]) < (2.2 if like["kind"] == "concrete" else 1.15)
    by_name = next((kind for words, kind in _KINDS.items() if matches(str(constants.get("name", "")), words)), None)
    kind = by_name or (like["kind"] if near else "other")
    values = {"name": str(kind).upper(), "kind": kind, "poisson": like["poisson"]} | constants
    if "poisson" not in constants:
        message = "Materials {} have no Poisson's ratio; that of the built-in material with the nearest E is used."
        deck.note("assumed", "poisson_assumed", message, [str(values["name"])])
    return replace(Material("", "other", e, 0.0), **(values | {"g": values.get("g") or None}))
