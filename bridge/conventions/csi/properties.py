"""Sections and materials as CSI's programs hold them."""

import re
from typing import NamedTuple

from bridge import sections
from bridge.conventions.csi.names import told_apart
from bridge.model import Material, Member, Model, Section
from bridge.model.properties import MaterialKind

Factors = dict[str, float]  # modifiers, by the name of their field
FrameKey = tuple[tuple[str, ...], str]  # a section, or the two ends of a taper, and the material that it holds

NO_STIFFNESS = 1e-6  # the modifier in the plane of a plate that only bends
MATERIAL_KINDS: dict[str, MaterialKind] = {
    "STEEL": "steel",
    "CONCRETE": "concrete",
    "ALUMINUM": "aluminium",
    "COLDFORMED": "cold_formed",
    "MASONRY": "masonry",
    "TIMBER": "timber",
}
# A frame section's modifiers, and the properties that they multiply.
STIFFNESS_MODIFIERS = {"AMod": "area", "A2Mod": "as2", "A3Mod": "as3", "JMod": "j", "I2Mod": "i22", "I3Mod": "i33"}
SECTION_MODIFIERS = STIFFNESS_MODIFIERS | {"MMod": "mass", "WMod": "weight"}
_AMERICAN_FAMILIES = ("W", "M", "S", "HP", "C", "MC", "WT", "MT", "ST", "L", "HSS", "HSS_ROUND")


class FrameSection(NamedTuple):
    """What a member takes from its section. `end` is the section at end J of a taper."""

    section: Section
    material: str
    factors: Factors
    end: str | None = None


class Listed(NamedTuple):
    """A shape in one of CSI's libraries."""

    name: str
    library: str
    section: Section


def listed(section: Section) -> Listed | None:
    rolled = sections.rolled(section.catalogue) if section.catalogue else None
    if rolled and rolled.standard == "AISC" and rolled.family in _AMERICAN_FAMILIES:
        return Listed(rolled.name, "AISC14", rolled.section)
    if rolled and rolled.family in ("IPE", "HEA", "HEB", "HEM"):
        return Listed(re.sub(r"HE([ABM])(\d+)", r"HE\2\1", rolled.name), "Euro", rolled.section)
    return None


def length_power(freedom: str) -> int:
    """The power of length, beside force, in the unit of a spring or mass on a freedom or a member's action."""
    return 1 if freedom[0] in "rtm" else -1


def poisson(material: Material) -> float:
    """Within the range that the programs accept."""
    return min(max(material.poisson, 0.0), 0.499)


def restoring(section: Section, basis: Section, material: Material, shear_deformation: bool) -> dict[str, float]:
    """The modifiers that turn `basis`, with the shear modulus that follows from Poisson's ratio, into `section`."""
    ratios = {
        key: getattr(section, field) / getattr(basis, field) if getattr(basis, field) else 1.0
        for key, field in STIFFNESS_MODIFIERS.items()
    }
    shear = material.shear_modulus / (material.e / (2 * (1 + poisson(material))))
    ratios["JMod"] *= shear
    for key in ("A2Mod", "A3Mod"):
        ratios[key] *= shear if shear_deformation else 0.0
    return ratios


def frame_key(member: Member) -> FrameKey:
    return ((member.section, member.section_end) if member.section_end else (member.section,)), member.material


def frame_properties(model: Model) -> dict[FrameKey, str]:
    """The frame sections to write, each with its name. A taper comes after those at its ends."""
    members = model.members.values()
    keys: list[FrameKey] = [((name,), m.material) for m in members for name in (m.section, m.section_end) if name]
    keys += [frame_key(member) for member in members if member.section_end]
    return told_apart({key: (" to ".join(key[0]), key[1]) for key in keys})


def used_materials(model: Model) -> list[str]:
    shells = (model.area_sections[area.section] for area in model.areas.values() if area.section)
    return [member.material for member in model.members.values()] + [shell.material for shell in shells]
