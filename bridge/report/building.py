"""The model in words and tables, and the report of a model alone."""

from collections import Counter
from collections.abc import Iterator, Mapping

from bridge.checks.outcome import Row
from bridge.model import Combination, Model, Table
from bridge.model.cases import incomplete_reasons
from bridge.model.geometry import member_length
from bridge.model.units import System
from bridge.report.cells import counted, finding_notes, measure, releases, sheet
from bridge.report.colourings import model_colourings
from bridge.report.document import Block, Document, Facts, Notes
from bridge.report.inputs import input_blocks
from bridge.report.plans import plan_picture
from bridge.report.scene import scene_picture
from bridge.settings import Settings


def model_document(model: Model, settings: Settings) -> Document:
    units = settings.system(model.source)
    gist = "The model as it was read. Nothing has been analysed or checked."
    document = Document("Model", model.name, units, "", gist, [model.source.title])
    document.add("Summary", [describe(model, units), Notes("Findings", finding_notes(model.findings))])
    colourings = model_colourings(model)
    document.add("Model", [scene_picture(model, colourings, units), plan_picture(model, colourings[0], units)])
    document.add("Model data", [*model_tables(model, units), sheet(_members(model), units)])
    document.add("Load cases", case_tables(model, units))
    document.add("Inputs", input_blocks([("Model", model.source)], settings))
    return document


def describe(model: Model, units: System) -> Facts:
    spans = [max(values) - min(values) for values in zip(*(node.xyz for node in model.nodes.values()), strict=True)]
    roles = Counter([*(one.role for one in model.members.values()), *(one.role for one in model.areas.values())])
    floors = Counter("rigid" if one.rigid else "semi-rigid" for one in model.diaphragms.values())
    assumed, mass = model.assumptions, model.mass_source
    masses = [word for word, used in (("elements", mass.elements), ("added masses", mass.added)) if used]
    zones = sum(bool(one.rigid_factor and (one.face_i or one.face_j)) for one in model.members.values())
    objects = [*roles.items(), ("joint", len(model.nodes)), ("support", len(model.supports) + len(model.line_supports))]
    rows = [
        ("Size", " × ".join(measure(span, "length", units) for span in spans)),
        ("Stories", str(len(model.stories))),
        ("Objects", ", ".join(counted(count, name) for name, count in objects)),
        ("Diaphragms", ", ".join(f"{count} {kind}" for kind, count in floors.items()) or "none"),
        ("Mass", ", ".join(filter(None, [*masses, _sum(mass.cases)])) or "none"),
        ("P-delta in every case", f"under {_sum(assumed.p_delta)}" if assumed.p_delta else "no"),
        ("Shear deformation", "included" if assumed.shear_deformation else "left out"),
        ("Rigid end zones", f"on {counted(zones, 'member')}" if zones else "none"),
    ]
    return Facts("The model", rows)


def model_tables(model: Model, units: System) -> list[Block]:
    heights = model.story_heights()
    stories: list[Row] = [[one.name, one.elevation, heights.get(one.name)] for one in model.levels()]
    materials: list[Row] = [
        [one.name, one.kind.replace("_", " "), one.e, one.unit_weight, one.fy, one.fc]
        for one in model.materials.values()
    ]
    strengths = [("Fy", "stress"), ("f'c", "stress")]
    slabs: list[Row] = [
        [one.name, one.material, one.behaviour.replace("_", " "), one.thickness] for one in model.area_sections.values()
    ]
    tables = [
        Table("Stories", [("Story", ""), ("Elevation", "length"), ("Height", "length")], stories[::-1]),
        Table(
            "Materials",
            [("Material", ""), ("Kind", ""), ("E", "stress"), ("Unit weight", "unit_weight"), *strengths],
            materials,
        ),
        _sections(model),
        Table(
            "Slab and wall sections",
            [("Section", ""), ("Material", ""), ("Acts as", ""), ("Thickness", "small_length")],
            slabs,
        ),
    ]
    return [sheet(table, units) for table in tables]


def case_tables(model: Model, units: System) -> list[Block]:
    heads = [(head, "") for head in ("Case", "Kind", "Loads", "Description", "Incomplete because")]
    combinations: list[Row] = [
        [one.name, one.method or ("" if one.purpose == "any" else one.purpose), _recipe(one)]
        for one in model.combinations.values()
    ]
    return [
        sheet(Table("Load cases", heads, list(_cases(model))), units),
        sheet(Table("Combinations", [("Combination", ""), ("For", ""), ("Made of", "")], combinations), units),
    ]


def _cases(model: Model) -> Iterator[Row]:
    def why(name: str) -> str:
        return "; ".join(incomplete_reasons(model, name)[:3])

    for name, case in model.load_cases.items():
        text = "; ".join(filter(None, (case.title, _sum(case.includes))))
        yield [name, case.kind.replace("_", " "), len(case.loads), text, why(name)]
    for name, spectrum in model.spectrum_cases.items():
        text = ", ".join(f"{one.spectrum} along {one.direction.upper()}" for one in spectrum.excitations)
        yield [name, "response spectrum", None, f"{text}; {spectrum.modal_rule.upper()}", why(name)]


def _sections(model: Model) -> Table:
    lengths: dict[tuple[str, str], list[float]] = {}
    for member in model.members.values():
        lengths.setdefault((member.section, member.material), []).append(member_length(model, member))
    rows: list[Row] = []
    for (name, material), own in lengths.items():
        one = model.sections[name]
        weight = one.area * sum(own) * model.materials[material].unit_weight
        values = [None] * 4 if one.shape == "unknown" else [one.area, one.i33, one.i22, weight]
        rows.append([name, one.shape.replace("_", " "), material, len(own), sum(own), *values])
    columns = [("Section", ""), ("Shape", ""), ("Material", ""), ("Members", ""), ("Length", "length")]
    columns += [("A", "section_area"), ("I33", "section_inertia"), ("I22", "section_inertia"), ("Weight", "force")]
    return Table("Sections", columns, rows, "Length and weight are totals, measured between member ends.")


def _members(model: Model) -> Table:
    rows: list[Row] = [
        [one.name, one.role, one.section, one.material, one.i, one.j, member_length(model, one), releases(one)]
        for one in model.members.values()
    ]
    heads = [(head, "") for head in ("Member", "Role", "Section", "Material", "Joint i", "Joint j")]
    return Table("Members", [*heads, ("Length", "length"), ("Releases", "")], rows)


def _sum(factors: Mapping[str, float] | list[tuple[str, float]]) -> str:
    terms = factors.items() if isinstance(factors, Mapping) else factors
    return " ".join(f"{'−' if factor < 0 else '+'} {abs(factor):.4g} {name}" for name, factor in terms).removeprefix(
        "+ "
    )


def _recipe(combination: Combination) -> str:
    if combination.rule == "add":
        return _sum(combination.terms)
    rule = {"envelope": "Envelope", "srss": "SRSS", "abs": "Absolute sum"}[combination.rule]
    return f"{rule} of {', '.join(_sum([term]) for term in combination.terms)}"
