"""Small .r3d files typed by hand, and the displacements of a model."""

import re

import bridge
from bridge.analysis import run
from tests.findings import codes

SOLUTION = "0.005 144 6 5 {shear} 1 {vertical} 0.12 0 32.2 1 24 0 1 1 1 3 1"
SWITCHES = "0 {p_delta} 1 0 0 1 1 1 0 0 1 1 1 1 1 1 1 -1 1 1 1 0"
E, STRONG, WEAK = 29_000, 171, 36.6  # the W10X33 of BLOCKS


def node(name, x, y, z):
    return f'"{name}" {x} {y} {z} 0 65535 0 0 -1 -1 0'


def support(row, codes="4 4 4 4 4 4", springs="0 0 0 0 0 0"):
    return f"{row} {codes} -1 {springs} -1 -1 0 0 0 0 0 0"


def member(name="M1", ends="1 2", shape="W10X33", **changes):
    """A change is given by its field's number: f7=90."""
    fields = dict(enumerate(f"{ends} 0 0 0 0 0 1 0 0 0 0 1 0 19 0 -1 -1 -1 1 0".split(), 4))
    fields |= {int(key[1:]): value for key, value in changes.items()}
    return f'"{name}" "Wide Flange" "{shape}" ' + " ".join(map(str, fields.values()))


def case(number=1, title="Case", nodal=0, point=0, spread=0, area=0, surface=0, category=0, weight="0 0 0"):
    return f'{number} "{title}" {nodal} {point} 0 {spread} {area} {surface} {category} {weight} -1'


def combination(*terms, p_delta=0):
    pairs = [*terms, *[("", 0)] * (10 - len(terms))]
    return f'"Sum" {SWITCHES.format(p_delta=p_delta)} ' + " ".join(f'"{word}" {factor}' for word, factor in pairs)


# A cantilever 10 ft long along X, with no shear deformation.
BLOCKS = {
    "VERSION_NUMBER": ["15.04"],
    "UNITS": ["0 " * 13 + "0"],
    "SOLUTION_PARAMETERS": [SOLUTION.format(shear=0, vertical=2)],
    "HR_STEEL_MATERIAL": ['"A992" 29000 11154 0.3 0.65 0.49 50 -1 1.1 65 1.1'],
    "HR_STEEL_SECTION_SETS": [f'"Set" "Wide Flange" "W10X33" 1 1 0 0 0 9.71 {WEAK} {STRONG} 0.583 -1'],
    "NODES": [node("N1", 0, 0, 0), node("N2", 10, 0, 0)],
    "BOUNDARY_CONDITIONS": [support(1)],
    "MEMBERS_MAIN_DATA": [member()],
}


def text(**blocks):
    lines = ["[RISA-3D_INPUT_DATA]"]
    for name, rows in (BLOCKS | blocks).items():
        lines += [f"[{name}] <{len(rows)}>", *(f"{row};" for row in rows), f"[END_{name}]"] if rows else []
    return "\n".join([*lines, "[RISA_3D_FINISH]", "0", "[FINISH]"])


def read(folder, settings=None, **blocks):
    (folder / "model.r3d").write_text(text(**blocks))
    return bridge.read(folder / "model.r3d", settings)


def moves(model):
    table = run(model, tables=["displacements"])["displacements"].astype({"case": str, "node": str})
    return table.set_index(["case", "node"])[["ux", "uy", "uz", "rx", "ry", "rz"]]


def difference(model, again):
    """The largest difference in any translation of the model's joints, over the largest of its case."""
    ours = moves(model).iloc[:, :3]
    ours = ours[ours.index.isin(again.nodes, level="node") & ~ours.index.isin(model.spectrum_cases, level="case")]
    largest = ours.abs().max(axis=1).groupby("case").max()
    apart = (ours - moves(again).iloc[:, :3].loc[ours.index]).abs().max(axis=1).groupby("case").max()
    return float((apart / largest)[largest > 1e-9].max())


def rewritten(model, folder):
    """The model as read back, and the codes of the writer's findings."""
    findings = bridge.write(model, folder / "written.r3d")
    return bridge.read(folder / "written.r3d"), codes(findings)


def blocks_of(path):
    """Each block's announced count and rows, by its dotted name, found without the reader."""
    found, name = {}, None
    for line in path.read_text(encoding="latin-1").splitlines():
        if tag := re.match(r"\[([^\]]+)\] *(?:<(\d+)>)?", line):
            name = None if "END_" in tag[1] else tag[1]
            if name:
                found.setdefault(name, (tag[2] and int(tag[2]), []))
        elif name and line.strip() and not line.startswith("//"):
            found[name][1].append(re.findall(r'".{79}"(?= \d \d)|".{32}"(?=[ ;])|"[^"]*"|[^\s;]+', line))
    return found
