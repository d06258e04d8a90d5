"""Small s2k files, in kN and m."""

import bridge

E, AREA, I33, I22 = 2e11, 0.01, 2e-4, 5e-5
FIXED = "U1=Yes U2=Yes U3=Yes R1=Yes R2=Yes R3=Yes"

CANTILEVER = {
    "PROGRAM CONTROL": 'ProgramName=SAP2000 Version=23.3.1 CurrUnits="KN, m, C"',
    "MATERIAL PROPERTIES 01 - GENERAL": "Material=Steel Type=Steel",
    "MATERIAL PROPERTIES 02 - BASIC MECHANICAL PROPERTIES": "Material=Steel UnitWeight=80 UnitMass=8 E1=2E8 U12=0.25",
    "FRAME SECTION PROPERTIES 01 - GENERAL": "SectionName=S Material=Steel Shape=General Area=0.01 TorsConst=1E-5 "
    "I33=2E-4 I22=5E-5",
    "LOAD PATTERN DEFINITIONS": "LoadPat=P DesignType=Live",
    "JOINT COORDINATES": "Joint=1 XorR=0 Y=0 Z=0 | Joint=2 XorR=4 Y=0 Z=0",
    "CONNECTIVITY - FRAME": "Frame=F JointI=1 JointJ=2",
    "JOINT RESTRAINT ASSIGNMENTS": f"Joint=1 {FIXED}",
    "FRAME SECTION ASSIGNMENTS": "Frame=F AnalSect=S",
}

# A 6 by 4 m bay, 3 m up on four columns. Joints a to d are its corners.
_CORNERS = dict(zip("abcd", ("XorR=0 Y=0", "XorR=6 Y=0", "XorR=6 Y=4", "XorR=0 Y=4"), strict=True))
_FRAMES = {f"{c}0{c}": (f"{c}0", c) for c in "abcd"} | {pair: tuple(pair) for pair in ("ab", "bc", "cd", "da")}
BAY = CANTILEVER | {
    "JOINT COORDINATES": " | ".join(f"Joint={c}0 {at} Z=0 | Joint={c} {at} Z=3" for c, at in _CORNERS.items()),
    "CONNECTIVITY - FRAME": " | ".join(f"Frame={name} JointI={i} JointJ={j}" for name, (i, j) in _FRAMES.items()),
    "FRAME SECTION ASSIGNMENTS": " | ".join(f"Frame={name} AnalSect=S" for name in _FRAMES),
    "JOINT RESTRAINT ASSIGNMENTS": " | ".join(f"Joint={c}0 {FIXED}" for c in "abcd"),
    "AREA SECTION PROPERTIES": "Section=Plate Material=Steel AreaType=Shell Type=Shell-Thin Thickness=0.05",
    "CONNECTIVITY - AREA": "Area=A Joint1=a Joint2=b Joint3=c Joint4=d",
    "AREA SECTION ASSIGNMENTS": "Area=A Section=Plate",
    "CONSTRAINT DEFINITIONS - DIAPHRAGM": "Name=D Axis=Z",
    "JOINT CONSTRAINT ASSIGNMENTS": " | ".join(f"Joint={c} Constraint=D" for c in "abcd"),
}


def read(tmp_path, changes, base=CANTILEVER):
    """Rows are separated by '|'. A change that starts with one adds to its table; any other replaces it."""
    tables = base | {title: base[title] + rows if rows.startswith("|") else rows for title, rows in changes.items()}
    blocks = [f'TABLE:  "{title}"\n' + rows.replace("|", "\n") for title, rows in tables.items()]
    path = tmp_path / "model.s2k"
    path.write_text("\n\n".join([*blocks, "END TABLE DATA\n"]), encoding="utf-8")
    return bridge.read(path)


def value(results, table, column, **where):
    rows = results.tables[table]
    for key, wanted in where.items():
        rows = rows[rows[key] == wanted]
    return rows[column].iloc[0]
