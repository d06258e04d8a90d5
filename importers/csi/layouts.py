"""The result tables that we use, under their old and new titles and column names."""

from collections.abc import Mapping
from typing import NamedTuple

from bridge.files.sheets.table import Table, fold

CASE = ("Output Case", "Load Case/Combo", "Load Case", "Case/Combo", "Load")
STORY = ("Story", "Storey")


class Layout(NamedTuple):
    """`values` gives each neutral column's names. `signature` tells the table when it has lost its title:
    the columns that it must have, with '|' between alternatives and '!' before those that it must not.

    Where two tables give the same value, that of the lower `rank` is kept.
    """

    target: str
    titles: tuple[str, ...]
    values: Mapping[str, tuple[str, ...]]
    signature: str
    rank: int = 0


def _named(names: str) -> dict[str, tuple[str, ...]]:
    return {name: (name.upper(),) for name in names.split()}


def _along_axes(first: str, second: str, sap_first: str, sap_second: str) -> dict[str, tuple[str, ...]]:
    """ETABS's UX, UY, UZ are SAP2000's U1, U2, U3."""
    return {
        ours + axis: ((ours + axis).upper(), f"{theirs}{number}", f"Global{ours}{axis}")
        for ours, theirs in ((first, sap_first), (second, sap_second))
        for number, axis in enumerate("xyz", 1)
    }


_MOVES, _FORCES = _along_axes("u", "r", "U", "R"), _along_axes("f", "m", "F", "M")
_ACTIONS = _named("p v2 v3 t m2 m3")
_PLACE = {axis: (f"Global {axis}", axis) for axis in "xyz"}
_DRIFTS = {"ratio": ("Max Drift",), "average": ("Avg Drift",)}
_FRAME_TITLES = (
    *(f"Element Forces - {kind}s" for kind in ("Column", "Beam", "Brace", "Frame")),
    *(f"{kind} Forces" for kind in ("Column", "Beam", "Brace")),
)

DRIFTS_AS_LENGTHS = Layout(
    "story_drifts",
    ("Story Max Over Avg Drifts", "Story Max/Avg Drifts"),
    _DRIFTS,
    "story direction maxdrift avgdrift",
    rank=1,
)
MASSES_BY_STORY = Layout("story_masses", ("Mass Summary by Story",), {"mass": ("UX",)}, "", rank=2)

# The first whose signature fits an untitled table is taken.
_LAYOUTS = (
    Layout(
        "diaphragm_displacements",
        ("Diaphragm Center of Mass Displacements", "Diaphragm CM Displacements"),
        _named("ux uy rz"),
        "diaphragm ux uy rz point",
    ),
    Layout("modes", ("Modal Participating Mass Ratios",), _named("period ux uy uz rz"), "period ux uy sumux"),
    Layout("modes", ("Modal Periods and Frequencies",), _named("period"), "period frequency", rank=1),
    Layout("displacements", ("Joint Displacements",), _MOVES, "label|joint ux|u1 uy|u2 uz|u3"),
    Layout("reactions", ("Joint Reactions", "Support Reactions"), _FORCES, "label|joint|jointlabel fx|f1 fz|f3"),
    Layout("reactions", ("Joint Design Reactions", "Design Reactions"), _FORCES, "", rank=1),
    Layout("base_reactions", ("Base Reactions",), _FORCES, "fx|globalfx fz|globalfz my|globalmy !story|label"),
    Layout("member_forces", _FRAME_TITLES, _named("station") | _ACTIONS, "column|beam|brace|frame station p v2 m3"),
    Layout("pier_forces", ("Pier Forces",), _ACTIONS, "pier location p v2 m3"),
    Layout("story_forces", ("Story Forces", "Story Shears"), _named("p vx vy t mx my"), "story vx vy"),
    Layout("story_drifts", ("Story Drifts",), {"ratio": ("Drift",)}, "story direction|item drift"),
    DRIFTS_AS_LENGTHS,
    Layout(
        "story_drifts",
        ("Diaphragm Max Over Avg Drifts", "Diaphragm Max/Avg Drifts"),
        _DRIFTS,
        "story item maxdrift avgdrift",
        rank=2,
    ),
    Layout(
        "story_displacements",
        ("Story Max Over Avg Displacements", "Story Max/Avg Displacements"),
        _named("maximum average"),
        "story direction maximum average",
    ),
    Layout(
        "story_masses",
        ("Centers of Mass and Rigidity",),
        {"mass": ("Mass X",), "x": ("XCM",), "y": ("YCM",), "x_rigidity": ("XCR",), "y_rigidity": ("YCR",)},
        "story diaphragm xcm ycm",
    ),
    Layout(
        "story_masses",
        ("Mass Summary by Diaphragm",),
        {
            "mass": ("Mass X",),
            "inertia": ("Mass Moment of Inertia", "MMI"),
            "x": ("X Mass Center",),
            "y": ("Y Mass Center",),
        },
        "story diaphragm xmasscenter",
        rank=1,
    ),
    MASSES_BY_STORY,
    Layout("nodes", ("Objects and Elements - Joints",), _PLACE, ""),
    Layout("nodes", ("Point Object Connectivity",), _PLACE, "", rank=1),
    Layout("nodes", ("Joint Coordinates",), {axis: (f"Global {axis}",) for axis in "xyz"}, "", rank=2),
)
_BY_TITLE = {fold(title): layout for layout in _LAYOUTS for title in layout.titles}
# Headers that no other program uses.
_OWN_HEADERS = {"outputcase", "loadcase/combo", "xcm", "xmasscenter", "sumux", "circfreq", "circularfrequency"}
# Tables that share their other columns with ones that we use.
_LOOKALIKE_HEADERS = {"frameelement", "shellelement", "link", "areaelem", "sectioncut"}


def is_header(names: set[str]) -> bool:
    return len(names) > 2 and not names.isdisjoint(_OWN_HEADERS)


def layout_of(table: Table, titled: bool) -> Layout | None:
    """By the table's title; or, where the title is not CSI's own, by its columns."""
    if titled or fold(table.title) in _BY_TITLE:
        return _BY_TITLE.get(fold(table.title))
    if not _LOOKALIKE_HEADERS.isdisjoint(table.positions) or (table.has("Frame") and table.has("Joint")):
        return None
    return next((layout for layout in _LAYOUTS if layout.signature and _fits(table, layout.signature)), None)


def _fits(table: Table, signature: str) -> bool:
    return all(table.has(*names.lstrip("!").split("|")) != names.startswith("!") for names in signature.split())
