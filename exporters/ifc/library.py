"""Materials and profiles."""

import math

from msgspec.structs import replace

from bridge.conventions.ifc import MATERIAL_PROPERTIES, PROFILES, SECTION_PROPERTIES, SET_NAME, Typed
from bridge.model import Material, Member, Section
from bridge.model.objects import CENTROID
from bridge.sections import outline
from exporters.ifc.project import Project, changed
from exporters.ifc.step import Raw, word

# A profile's x axis is our -3, so these two are turned to point the way that ours do.
_TURNS = {"channel": (-1.0, 0.0), "angle": (0.0, 1.0)}
# The quantity of each field, by property set.
_PROFILE_SET = dict.fromkeys(("area", "as2", "as3"), "AREA") | dict.fromkeys(("i33", "i22", "j"), "MOMENTOFINERTIA")
_MATERIAL_SETS = {
    "Pset_MaterialCommon": {"density": "MASSDENSITY"},
    "Pset_MaterialMechanical": {"e": "MODULUSOFELASTICITY", "g": "MODULUSOFELASTICITY"},
    "Pset_MaterialSteel": {"fy": "PRESSURE", "fu": "PRESSURE"},
    "Pset_MaterialConcrete": {"fc": "PRESSURE"},
}


class Library:
    def __init__(self, project: Project) -> None:
        self.project, self.step = project, project.step
        self.materials = {name: self._material(own) for name, own in project.model.materials.items()}
        self.profiles = {name: self._profile(own) for name, own in project.model.sections.items()}

    def _measures(self, record: Material | Section, quantities: dict[str, str]) -> dict[str, Typed]:
        names = MATERIAL_PROPERTIES if isinstance(record, Material) else SECTION_PROPERTIES
        values = ((names[field], getattr(record, field), quantity) for field, quantity in quantities.items())
        return {name: self.project.typed(value, quantity) for name, value, quantity in values if value}

    def _material(self, material: Material) -> Raw:
        entity = self.step.add("IfcMaterial", Name=material.name, Category=material.kind)
        whole = replace(material, g=material.shear_modulus, density=material.mass_density)
        sets = {name: self._measures(whole, table) for name, table in _MATERIAL_SETS.items()}
        if material.poisson > 0:
            ratio = Typed("IfcPositiveRatioMeasure", float(material.poisson))
            sets["Pset_MaterialMechanical"][MATERIAL_PROPERTIES["poisson"]] = ratio
        for name, values in sets.items():
            if values:
                self.step.add(
                    "IfcMaterialProperties", Name=name, Properties=self.project.properties(values), Material=entity
                )
        carried = self.project.carried(material, changed(material, "name"))
        self.step.add("IfcMaterialProperties", Name=SET_NAME, Properties=carried, Material=entity)
        return entity

    def _profile(self, section: Section) -> Raw:
        entity = self._shape(section)
        mechanical = self.project.properties(self._measures(section, _PROFILE_SET))
        carried = self.project.carried(section, changed(section, "name"))
        for name, properties in (("Pset_ProfileMechanical", mechanical), (SET_NAME, carried)):
            if properties:
                self.step.add("IfcProfileProperties", Name=name, Properties=properties, ProfileDefinition=entity)
        return entity

    def _shape(self, section: Section) -> Raw:
        """The profile, with its centroid at the origin."""
        project, pieces = self.project, outline(section)
        common = {"ProfileType": word("AREA"), "ProfileName": section.name}
        uneven = section.width_bottom or (section.shape in ("angle", "box") and section.tf != section.tw)
        if not pieces:
            return self.step.add("IfcProfileDef", **common)
        if section.shape in PROFILES and not uneven:
            type, attributes = PROFILES[section.shape]
            sizes = {name: project.value(getattr(section, field)) for field, name in attributes.items()}
            if "Radius" in sizes:
                sizes["Radius"] /= 2
            if section.shape == "angle":  # its quarter turn exchanges the legs
                sizes["Width"], sizes["Depth"] = sizes["Depth"], sizes["Width"]
            x3, x2 = (round((min(values) + max(values)) / 2, 12) for values in zip(*pieces[0][0], strict=True))
            turn = project.direction(_TURNS.get(section.shape, (1.0, 0.0)))
            position = self.step.shared("IfcAxis2Placement2D", Location=project.point((-x3, x2)), RefDirection=turn)
            return self.step.add(type, Position=position, **common, **sizes)
        drawn = [
            [project.polyline((-x3, x2) for x3, x2 in ring) for ring in (outer, *holes)] for outer, holes in pieces
        ]
        if len(drawn) == 1:
            return self.outlined(drawn[0], section.name)
        return self.step.add("IfcCompositeProfileDef", Profiles=[self.outlined(own) for own in drawn], **common)

    def outlined(self, curves: list[Raw], name: str | None = None) -> Raw:
        """A profile from its outer curve and its holes."""
        type = "IfcArbitraryProfileDefWithVoids" if curves[1:] else "IfcArbitraryClosedProfileDef"
        return self.step.add(
            type, ProfileType=word("AREA"), ProfileName=name, OuterCurve=curves[0], InnerCurves=curves[1:] or None
        )

    def drawn(self, section: Section) -> Raw:
        """The profile to extrude. A section with no outline is shown as a bar of its own size or area."""
        if outline(section):
            return self.profiles[section.name]
        side = math.sqrt(section.area) or 0.1
        x, y = (self.project.value(size or side) for size in (section.width, section.depth))
        return self.step.shared("IfcRectangleProfileDef", ProfileType=word("AREA"), XDim=x, YDim=y)

    def _profile_set(self, section: str, material: str) -> Raw:
        own = self.step.shared("IfcMaterialProfile", Material=self.materials[material], Profile=self.profiles[section])
        return self.step.shared("IfcMaterialProfileSet", Name=section, MaterialProfiles=[own])

    def usage(self, member: Member) -> Raw:
        """Always about the centroid, where the member is analysed."""
        start = self._profile_set(member.section, member.material)
        if not member.section_end:
            return self.step.shared("IfcMaterialProfileSetUsage", ForProfileSet=start, CardinalPoint=CENTROID)
        end = self._profile_set(member.section_end, member.material)
        return self.step.shared(
            "IfcMaterialProfileSetUsageTapering", ForProfileSet=start, CardinalPoint=CENTROID, ForProfileEndSet=end
        )
