"""Materials, frame sections and area sections."""

from bridge import sections
from bridge.conventions.csi.properties import frame_key, frame_properties, listed, poisson, restoring, used_materials
from bridge.conventions.csi.sap_words import PROPERTIES, SHAPES
from bridge.conventions.csi.writing import Value
from bridge.model import Area, AreaSection, InputError, Material, Member, Section
from bridge.model.units import G
from exporters.sap.text import Text

_TYPES = {"steel": "Steel", "concrete": "Concrete", "aluminium": "Aluminum", "cold_formed": "ColdFormed"}
_SHELLS = {"shell": "Shell-Thin", "thick_shell": "Shell-Thick", "membrane": "Membrane"}
_SIZES = ("depth", "width", "tf", "tw", "width_bottom", "tf_bottom", "gap")
_GENERAL = "FRAME SECTION PROPERTIES 01 - GENERAL"


class Properties:
    def __init__(self, text: Text) -> None:
        model = text.model
        self._text = text
        self._shells = text.names("area sections", (area.section for area in model.areas.values() if area.section))
        self._materials = text.names("materials", used_materials(model))
        for name in self._materials:
            self._write_material(model.materials[name])
        apart = frame_properties(model)
        safe = text.names("frame sections", apart.values())
        self._frames = {key: safe[name] for key, name in apart.items()}
        self._libraries: list[str] = []
        for ((name, *end), material), own in self._frames.items():
            if end:
                self._write_taper(own, self._frames[(name,), material], self._frames[(end[0],), material])
            else:
                self._write_section(own, model.sections[name], model.materials[material])
        for name in self._shells:
            self._write_shell(model.area_sections[name])
        self._report()

    def of_member(self, member: Member) -> str:
        return self._frames[frame_key(member)]

    def of_area(self, area: Area) -> str:
        return self._shells[area.section] if area.section else "None"

    def _write_material(self, material: Material) -> None:
        text, own = self._text, {"Material": self._materials[material.name]}

        def add(table: str, **values: Value) -> None:
            text.add(f"MATERIAL PROPERTIES {table}", own, **values)

        add("01 - GENERAL", Type=_TYPES.get(material.kind, "Other"), SymType="Isotropic", TempDepend=False)
        add(
            "02 - BASIC MECHANICAL PROPERTIES",
            UnitWeight=text.out(material.unit_weight, 1, -3),
            UnitMass=text.out(material.mass_density, 1, -4),
            E1=text.stress(material.e),
            G12=text.stress(material.e / (2 * (1 + poisson(material)))),
            U12=poisson(material),
        )
        fy, fu = text.stress(material.fy), text.stress(material.fu)
        if fy and material.kind in ("steel", "cold_formed"):
            add("03A - STEEL DATA" if material.kind == "steel" else "03D - COLD FORMED DATA", Fy=fy, Fu=fu)
        elif fy and material.kind == "aluminium":
            add("03C - ALUMINUM DATA", Fcy=fy, Fty=fy, Ftu=fu)
        elif material.fc and material.kind == "concrete":
            add("03B - CONCRETE DATA", Fc=text.stress(material.fc))

    def _write_taper(self, name: str, start: str, end: str) -> None:
        self._text.add(_GENERAL, SectionName=name, Shape="Nonprismatic")
        self._text.add(
            "FRAME SECTION PROPERTIES 05 - NONPRISMATIC",
            {"SectionName": name, "NumSegments": 1, "SegmentNum": 1, "StartSect": start, "EndSect": end},
            {"LengthType": "Variable", "VarLength": 1, "EI33Var": "Parabolic", "EI22Var": "Linear"},
        )

    def _write_section(self, name: str, section: Section, material: Material) -> None:
        """SAP2000 works out the properties of a shape that is not from its library; modifiers make up the rest."""
        text, found, plates = self._text, listed(section), _from_plates(section)
        basis = section if found or not plates else plates
        ratios = restoring(section, basis, material, text.model.assumptions.shear_deformation)
        shape = SHAPES[section.shape] if plates else "General"
        sizes = _dimensions(section) if plates else {"t3": section.depth, "t2": section.width}
        values = {key: text.out(getattr(basis, field), 0, power) for key, (field, power) in PROPERTIES.items()}
        shear_areas = {key: values.pop(key) for key in ("AS2", "AS3")}
        product = abs(section.i23) if shape == "Angle" else section.i23
        product /= (ratios["I2Mod"] * ratios["I3Mod"]) ** 0.5 or 1.0
        library: dict[str, Value] = {}
        if found and plates:
            library = {"SectInFile": found.name, "FileName": f"{found.library}.pro"}
            self._libraries.append(found.name)
        text.add(
            _GENERAL,
            {"SectionName": name, "Material": self._materials[material.name], "Shape": shape},
            {key: text.length(size) for key, size in sizes.items() if size or key == "dis"},
            values | {"I23": text.out(product, 0, 4)} | shear_areas,
            {"FromFile": bool(library)},
            {key: round(ratio, 9) for key, ratio in (ratios | dict.fromkeys(("MMod", "WMod"), ratios["AMod"])).items()},
            library,
        )

    def _write_shell(self, section: AreaSection) -> None:
        text, material = self._text, self._text.model.materials[section.material]
        mass = weight = 1.0
        if section.weight is not None and material.unit_weight and material.mass_density:
            weight = section.weight / (section.thickness * material.unit_weight)
            mass = section.weight / (section.thickness * material.mass_density * G)
        elif section.weight:
            message = "Slabs of a weightless or massless material lose the weight that they were given"
            text.note("omitted", "area_weight_not_written", message, [section.name])
        text.add(
            "AREA SECTION PROPERTIES",
            {"Section": self._shells[section.name], "Material": self._materials[material.name], "MatAngle": 0},
            {"AreaType": "Shell", "Type": _SHELLS[section.behaviour], "DrillDOF": True},
            Thickness=text.length(section.thickness),
            BendThick=text.length(section.bending_thickness or section.thickness),
            MMod=mass,
            WMod=weight,
        )

    def _report(self) -> None:
        text, model = self._text, self._text.model
        unknown = [name for (name, *_), _ in self._frames if model.sections[name].shape == "unknown"]
        text.note("suspect", "unknown_sections_written", "Sections that are not known have no properties", unknown)
        message = "These shapes are marked as taken from SAP2000's library; check their properties after import"
        text.note("assumed", "catalogue_shapes", message, self._libraries)
        tapers = [own for (names, _), own in self._frames.items() if len(names) > 1]
        text.note("approximated", "taper_rule", "Tapers are written with a parabolic I33 and a linear I22", tapers)
        used = [model.materials[name] for name in self._materials]
        weak = [material.name for material in used if material.kind in _TYPES and not (material.fy or material.fc)]
        text.note("assumed", "default_strength", "SAP2000 will give its own strength to materials that have none", weak)


def _from_plates(section: Section) -> Section | None:
    try:
        return sections.from_dimensions(section.name, section.shape, **{key: getattr(section, key) for key in _SIZES})
    except InputError:
        return None


def _dimensions(s: Section) -> dict[str, float]:
    if s.shape in ("pipe", "circle"):
        return {"t3": s.depth, "tw": s.tw}
    is_double = s.shape.startswith("double")
    sizes = {"t3": s.depth, "t2": 2 * s.width + s.gap if is_double else s.width, "tf": s.tf, "tw": s.tw}
    if s.shape == "I":
        sizes |= {"t2b": s.width_bottom or s.width, "tfb": s.tf_bottom or s.tf}
    return sizes | ({"dis": s.gap} if is_double else {})
