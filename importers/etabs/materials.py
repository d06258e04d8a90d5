"""Materials, made on first use."""

from bridge.conventions.csi.properties import MATERIAL_KINDS
from bridge.model import Material
from importers.etabs.reading import Reading
from importers.etabs.records import Record


class Materials:
    def __init__(self, reading: Reading) -> None:
        self._reading = reading
        self._definitions = reading.deck.definitions("MATERIAL", "material")

    def at(self, user: Record, key: str) -> Material:
        """The material that a key of `user` names."""
        record, made = self._definitions.at(user, key), self._reading.model.materials
        if record.name not in made:
            made[record.name] = _material(self._reading, record)
        return made[record.name]


def _material(reading: Reading, record: Record) -> Material:
    def stress(key: str) -> float | None:
        return record.number(key, 0.0) * reading.unit(1, -2) or None

    if record.word("SYMTYPE", "ISOTROPIC") not in ("ISOTROPIC", "UNIAXIAL"):
        message = "Directional materials are taken as isotropic, with their first modulus"
        reading.lose_structure("directional_material", message, record, record.name)
    kind = MATERIAL_KINDS.get(record.word(record.first("TYPE", "DESIGNTYPE"), ""), "other")
    modulus = record.first("E", "E1")
    if record.number(modulus) <= 0:
        raise record.error("its modulus of elasticity is not positive", modulus)
    return Material(
        record.name,
        kind,
        e=record.number(modulus) * reading.unit(1, -2),
        poisson=record.number(record.first("U", "U12"), 0.0),
        unit_weight=record.number("WEIGHTPERVOLUME", 0.0) * reading.unit(1, -3),
        density=record.number("MASSPERVOLUME") * reading.unit(1, -4) if "MASSPERVOLUME" in record else None,
        fy=None if kind == "concrete" else stress("FY"),
        fu=None if kind == "concrete" else stress("FU"),
        fc=stress("FC"),
    )
