"""Slab, deck and wall properties, made on first use."""

from typing import NamedTuple

from bridge.conventions.csi.etabs_words import SHELL_MODIFIERS
from bridge.conventions.csi.properties import NO_STIFFNESS, Factors
from bridge.model import AreaSection
from importers.etabs.materials import Materials
from importers.etabs.reading import Reading
from importers.etabs.records import Record


class ShellSection(NamedTuple):
    """What an area takes from its property."""

    section: AreaSection
    factors: Factors
    one_way: bool = False


class ShellSections:
    def __init__(self, reading: Reading, materials: Materials) -> None:
        self._reading, self._materials = reading, materials
        self._layers = reading.deck.grouped("SHELLPROP", "LAYERTHICK")
        self._definitions = reading.deck.definitions("SHELLPROP", "slab, deck or wall property")
        self._made: dict[str, ShellSection] = {}

    def of(self, user: Record) -> ShellSection:
        record = self._definitions.at(user, "SECTION")
        if record.name not in self._made:
            made = self._deck(record) if record.word("PROPTYPE", "") == "DECK" else self._plate(record)
            if made.section.thickness <= 0:
                raise record.error("its thickness is not positive")
            self._made[record.name] = made._replace(factors=record.factors(SHELL_MODIFIERS, made.factors))
            self._reading.model.area_sections[record.name] = made.section
        return self._made[record.name]

    def _deck(self, record: Record) -> ShellSection:
        """A one-way membrane as thick as its topping, or as its sheet if it has none."""
        reading = self._reading
        kind = record.word("DECKTYPE", "FILLED")
        weight = record.number("DECKUNITWEIGHT", 0.0) * reading.unit(1, -2)
        if kind == "UNFILLED":
            material = self._materials.at(record, "DECKMATERIAL")
            thickness = reading.distance(record, "DECKSHEARTHICKNESS")
        else:
            material = self._materials.at(record, record.first("CONCMATERIAL", "MATERIAL"))
            thickness = reading.distance(record, "DECKSLABDEPTH")
            if kind == "FILLED":
                ribs = reading.distance(record, "DECKRIBDEPTH") * _rib_share(record, "DECKRIB", "DECKRIBSPACING")
                weight += material.unit_weight * (thickness + ribs)
            else:
                weight = material.unit_weight * thickness
        record.read.update(key for key in record.values if key.startswith(("DECK", "CONC", "MODELINGTYPE")))
        return ShellSection(AreaSection(record.name, material.name, thickness, "membrane", weight=weight), {}, True)

    def _plate(self, record: Record) -> ShellSection:
        reading = self._reading
        model = record.word("MODELINGTYPE", "SHELLTHIN")
        if model == "LAYERED":
            return self._layered(record)
        thick = record.word("PLATETYPE", "") == "THICK" or "THICK" in model
        section = AreaSection(
            record.name,
            self._materials.at(record, "MATERIAL").name,
            reading.distance(record, record.first("SLABTHICKNESS", "WALLTHICKNESS")),
            "membrane" if model == "MEMBRANE" else "thick_shell" if thick else "shell",
        )
        bending = reading.distance(record, "TB", section.thickness)
        if abs(bending - section.thickness) > 1e-9 and bending > 0:
            section.bending_thickness = bending
        own: Factors = dict.fromkeys(("f11", "f22", "f12"), NO_STIFFNESS) if model.startswith("PLATE") else {}
        if record.word("SLABTYPE", "") in ("RIBBED", "WAFFLE"):
            own = self._ribs(record, section)
        if record.flag("INCLUDEAUTORIGIDZONEAREA"):
            message = "The rigid zones that walls make in slabs are left out"
            reading.note("approximated", "slab_rigid_zone", message, record, record.name)
        return ShellSection(section, own, record.flag("ONEWAYLOADDIST") and model == "MEMBRANE")

    def _ribs(self, record: Record, section: AreaSection) -> Factors:
        """Give a ribbed or waffle slab its weight; returns the stiffness of its tees over that of the topping."""
        t = section.thickness
        rib = self._reading.distance(record, "OVERALLDEPTH") - t
        if min(t, rib) <= 0:
            raise record.error("its topping and ribs do not both have a depth")
        first = _rib_share(record, "SLABRIB", record.first("SLABRIBSPACING1", "SLABRIBSPACING"))
        second = _rib_share(record, "SLABRIB", "SLABRIBSPACING2") if record.word("SLABTYPE") == "WAFFLE" else 0.0
        solid = t + rib * (first + second - first * second)
        section.weight = solid * self._materials.at(record, "MATERIAL").unit_weight
        own: Factors = {}
        for axes, share in (("11", first), ("22", second)):
            stem = share * rib
            inertia = (t**3 + stem * rib**2) / 12 + t * stem / (t + stem) * ((t + rib) / 2) ** 2
            own |= {f"f{axes}": 1 + stem / t, f"m{axes}": 12 * inertia / t**3}
        message = "Ribbed and waffle slabs are plates with the stiffness and weight of their tees"
        self._reading.note("approximated", "ribbed_slab", message, record, record.name)
        return own

    def _layered(self, record: Record) -> ShellSection:
        layers = self._layers.get(record.name.casefold())
        if not layers:
            raise record.error("it has no layers")
        thickest = max(layers, key=lambda layer: layer.number("LAYERTHICK"))
        material = self._materials.at(thickest, "LAYERMATERIAL").name
        thickness = sum(self._reading.distance(layer, "LAYERTHICK") for layer in layers)
        for row in (record, *layers):
            row.skip_rest()
        message = "Layered shells are taken as solid, of their thickest layer's material"
        self._reading.lose_structure("layered_shell", message, record, record.name)
        return ShellSection(AreaSection(record.name, material, thickness), {})


def _rib_share(record: Record, prefix: str, spacing: str) -> float:
    """The mean width of a rib over its spacing."""
    top = record.number(f"{prefix}WIDTHTOP")
    if record.number(spacing) <= 0:
        raise record.error("its rib spacing is not positive", spacing)
    return (top + record.number(f"{prefix}WIDTHBOTTOM", top)) / 2 / record.number(spacing)
