"""Materials, made on first use."""

from bridge.conventions.csi.properties import MATERIAL_KINDS
from bridge.model import Material
from importers.sap.records import Reading, Record, definitions, grouped

_STRENGTHS = ("03A - STEEL DATA", "03B - CONCRETE DATA", "03C - ALUMINUM DATA", "03D - COLD FORMED DATA")


class Materials:
    def __init__(self, reading: Reading) -> None:
        def take(*titles: str) -> list[Record]:
            return reading.take(*(f"MATERIAL PROPERTIES {title}" for title in titles))

        self._reading = reading
        self._general = definitions("material", take("01 - GENERAL"), "Material")
        self._elastic = grouped("the elasticity of material", take("02 - BASIC MECHANICAL PROPERTIES"), "Material")
        self._strengths = grouped("material", take(*_STRENGTHS), "Material")
        self._damping = grouped("material", take("06 - DAMPING PARAMETERS"), "Material")

    def at(self, user: Record, key: str) -> Material:
        """The material that a field of `user` names."""
        record, made = self._general.at(user, key), self._reading.model.materials
        if (name := record.text("Material")) not in made:
            made[name] = self._make(name, record)
        return made[name]

    def _make(self, name: str, record: Record) -> Material:
        reading = self._reading
        elastic, *others = [record] if "E" in record else self._elastic.at(record, "Material")
        if others:
            message = "Materials that vary with temperature are taken at their first temperature"
            reading.lose_structure("temperature_dependent", message, record, name)
        if record.word("SymType", "Isotropic") not in ("isotropic", "uniaxial"):
            message = "Directional materials are taken as isotropic, with their first modulus"
            reading.lose_structure("directional_material", message, record, name)
        if name in self._damping and self._damping[name][0].number("ModalRatio", 0.0):
            reading.note("omitted", "material_damping", "The damping of materials is left out", record, name)
        if (e := elastic.value("E1|E", 1, -2)) <= 0:
            raise elastic.error(f"the modulus of elasticity of '{name}' is not positive")
        if not -1 < (poisson := elastic.number("U12|U", 0.0)) <= 0.5:
            raise elastic.error(f"Poisson's ratio of '{name}' is not between -1 and 0.5")
        strengths = self._strengths[name][0] if name in self._strengths else record
        fy, fu, fc = (strengths.amount(key, 1, -2) or None for key in ("Fy|Fty", "Fu|Ftu", "Fc"))
        kind = MATERIAL_KINDS.get(record.word("DesignType|Type", "").upper(), "other")
        density = elastic.amount("UnitMass", 1, -4) if "UnitMass" in elastic else None
        return Material(name, kind, e, poisson, elastic.amount("UnitWeight", 1, -3), None, density, fy, fu, fc)
