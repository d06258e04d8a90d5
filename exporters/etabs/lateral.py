"""Automatic wind and seismic patterns, and story loads."""

import math
from collections import defaultdict
from functools import cached_property

import numpy as np

from bridge.conventions.csi.writing import Value
from bridge.loads.flatten import story_node_loads
from bridge.loads.masses import StoryMass, centre_of, parts_of, story_masses
from bridge.model import CodeLoad, LoadCase, NodeLoad, StoryLoad
from exporters.etabs.joints import diaphragm_names
from exporters.etabs.plan import Plan
from exporters.etabs.text import Bare, Text

_HEADING = "LOAD PATTERNS"
_KEYWORDS = {"seismic": "SEISMIC", "wind": "WIND"}
_SPELLINGS = {"SS": "Ss", "CA": "Ca", "CV": "Cv"}
_REWRITTEN = ("SEISMIC", "WIND", "DIR", "ECC", "ANG", "TOPSTORY", "BOTTOMSTORY", "PARAPETHEIGHT", "ASCECASE", "CASE")


class Lateral:
    def __init__(self, text: Text, plan: Plan) -> None:
        self._text, self._plan = text, plan
        self._diaphragms = diaphragm_names(text.model)
        self._lost: list[str] = []
        self._spread: list[str] = []
        self._winds: list[str] = []

    @cached_property
    def _masses(self) -> list[StoryMass]:
        return story_masses(self._text.model)

    def write(self, case: LoadCase, pattern: str) -> list[NodeLoad]:
        """Write the pattern's parameters or story loads; returns joint loads for those that have no diaphragm."""
        code = case.code_load
        if code and self._can_repeat(code):
            self._repeat(code, pattern)
            return []
        if code and not code.generated:
            self._lost.append(case.name)
        on_diaphragms: dict[str, list[StoryLoad]] = defaultdict(list)
        on_joints = []
        for load in (load for load in case.loads if isinstance(load, StoryLoad)):
            parts = parts_of(self._masses, load.story, load.diaphragm)
            parts = [part for part in parts if part.mass] or parts
            if case.kind in _KEYWORDS and len(parts) == 1 and parts[0].diaphragm:
                on_diaphragms[parts[0].diaphragm].append(load)
            elif load.fx or load.fy or load.mz:
                on_joints += story_node_loads(self._text.model, load, self._masses)
                self._spread.append(case.name)
        if on_diaphragms:
            self._text.add(_HEADING, _KEYWORDS[case.kind], pattern, "User Loads")
            self._winds += [case.name] if case.kind == "wind" else []
        for diaphragm, loads in on_diaphragms.items():
            self._story_load(_KEYWORDS[case.kind], pattern, diaphragm, loads)
        return on_joints

    def report(self) -> None:
        note = self._text.note
        note(
            "omitted",
            "code_load_not_written",
            "Code wind and seismic loads with no forces yet are left out",
            self._lost,
        )
        note("approximated", "story_loads_on_joints", "Story loads are spread over joints by mass", self._spread)
        message = "The form of user wind loads follows ETABS 9's; after import, check that these patterns have them"
        note("assumed", "user_wind_form", message, self._winds)

    def _story_load(self, keyword: str, pattern: str, diaphragm: str, loads: list[StoryLoad]) -> None:
        """Seismic loads act at the centre of mass, and wind loads at a point that is given."""
        text, story = self._text, loads[0].story
        centre = centre_of(self._masses, story, diaphragm)
        at = (loads[0].at or centre) if keyword == "WIND" else centre
        fx = fy = mz = 0.0
        for load in loads:
            dx, dy = np.subtract(load.at or centre, at).round(9).tolist()
            fx, fy, mz = fx + load.fx, fy + load.fy, mz + load.mz + dx * load.fy - dy * load.fx
        values = {"FX": text.out(fx, 1, 0) or None, "FY": text.out(fy, 1, 0) or None, "MZ": text.out(mz, 1, 1) or None}
        if keyword == "WIND":
            values |= {"XLOC": text.length(at[0]), "YLOC": text.length(at[1])}
        place = (self._plan.story_names[story], self._diaphragms[diaphragm])
        text.add(_HEADING, keyword, pattern, Bare("USERLOAD SET 1"), *place, **values)

    def _can_repeat(self, code: CodeLoad) -> bool:
        """Whether the pattern came from ETABS, in words that make this one step again."""
        if self._text.model.source.program != "ETABS" or not _is_plain(code.source):
            return False
        one_wind = not code.generated and code.parameters.get("wind_case", 1) == 1
        return "SEISMIC" in code.source or ("WIND" in code.source and one_wind)

    def _repeat(self, code: CodeLoad, pattern: str) -> None:
        text, stories = self._text, self._plan.story_names
        values: dict[str, Value] = {}
        keyword = "SEISMIC" if "SEISMIC" in code.source else "WIND"
        if keyword == "SEISMIC":
            along_x = abs(math.cos(code.angle)) > 0.5
            shift = -code.eccentricity if along_x else code.eccentricity
            values["DIR"] = ("X" if along_x else "Y") + ("+ECC" if shift > 0 else "-ECC" if shift else "")
            values["ECC"] = abs(shift) or None
        values |= {"TOPSTORY": stories.get(code.top_story or ""), "BOTTOMSTORY": stories.get(code.bottom_story or "")}
        if "parapet" in code.parameters:
            values["PARAPETHEIGHT"] = text.length(float(code.parameters["parapet"]))
        values |= {_SPELLINGS.get(key, key): Bare(words) for key, words in code.source.items() if key not in _REWRITTEN}
        name = "User Coefficient" if code.code == "user coefficient" else code.source[keyword]
        text.add(_HEADING, keyword, pattern, name, **values)
        if keyword == "WIND":
            text.add(_HEADING, "WINDEXPOSURE", pattern, "SET", "1", ANGLE=round(math.degrees(code.angle), 9))


def _is_plain(source: dict[str, str]) -> bool:
    """Whether the source's own words can be written as they are."""
    kept = [f"{key} {words}" for key, words in source.items() if not key.endswith("STORY")]
    return all(pair.isascii() and pair.isprintable() and pair.count('"') % 2 == 0 for pair in kept)
