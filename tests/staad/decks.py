"""Small decks and outputs, typed in the tests."""

from bridge.jobs import files

STEEL = "CONSTANTS\nE 2E8 ALL\nPOISSON 0.25 ALL\nDENSITY 80 ALL"
# A 6 m beam along X, from joint 1 to joint 2, in kN and m.
BEAM = f"""JOINT COORDINATES
1 0 0 0; 2 6 0 0
MEMBER INCIDENCES
1 1 2
MEMBER PROPERTY
1 PRIS AX 0.01 IX 1E-5 IY 2E-5 IZ 1E-4
{STEEL}"""
PORTAL = f"""JOINT COORDINATES
1 0 0 0; 2 0 4 0; 3 6 4 0; 4 6 0 0
MEMBER INCIDENCES
1 1 2; 2 2 3; 3 3 4
MEMBER PROPERTY
1 TO 3 PRIS YD 0.4 ZD 0.2
{STEEL}
SUPPORTS
1 4 FIXED"""


def deck(*parts, head="STAAD SPACE\nUNIT METER KN"):
    return "\n".join([head, *parts, "FINISH", ""])


def read(folder, *parts, settings=None, **options):
    path = folder / "model.std"
    path.write_text(deck(*parts, **options))
    return files.read(path, settings)


def listing(folder, text, printed):
    """An output file that echoes a deck in capitals, with `printed` before its FINISH."""
    echo = [f"{number:6}. {line.upper()}" for number, line in enumerate(text.splitlines(), 1)]
    path = folder / "run.anl"
    path.write_text("\n".join([*echo[:-1], printed, echo[-1], "   *** END OF THE STAAD.Pro RUN ***", ""]))
    return path


def end_forces(*rows):
    """Rows of (member, case, joint, six values), in kN and m."""
    widths = (7, 5, 6, 10, 10, 9, 10, 10, 11)
    cells = ([*row[:3], *(f"{value:.2f}" for value in row[3:])] for row in rows)
    lines = ("".join(f"{cell:>{width}}" for cell, width in zip(row, widths, strict=True)) for row in cells)
    return "\n".join(["   MEMBER END FORCES", "   ALL UNITS ARE -- KN   METE     (LOCAL )", *lines])
