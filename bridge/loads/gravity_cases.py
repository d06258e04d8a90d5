"""The gravity cases that [gravity] asks for."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import msgspec
import shapely

from bridge.asce7.editions import EDITIONS
from bridge.asce7.gravity import HEAVY_LIVE, RAIN_ON_SNOW, SEISMIC_PARTITION, SEISMIC_STORAGE, Snow
from bridge.loads.acting import SYMBOLS
from bridge.loads.cladding import cladding_loads
from bridge.loads.ledger import ONLY_WEIGHT, PREFIX, Ledger
from bridge.loads.own_loads import share_in_mass, shortfalls
from bridge.loads.resultants import Resultants
from bridge.loads.snow import parapet_drifts
from bridge.loads.surfaces import Surface, Surfaces
from bridge.loads.zones import Zones
from bridge.model import AreaLoad, CaseKind, InputError, LineLoad, Load, LoadCase, NodeLoad, Step, Table
from bridge.model.errors import some
from bridge.model.units import PSF
from bridge.settings import Settings
from bridge.settings.loads import FloorLoads, Gravity

FAMILIES = ("SDL", "CLAD", "LIVE", "PART", "ROOF", "SNOW", "WEIGHT")
OPENINGS = 0.15  # of a floor: more than this with no slab is not just stairs and shafts


class _Kind(NamedTuple):
    kind: CaseKind
    title: str


_CASES = {
    "SDL": _Kind("superimposed_dead", "Superimposed dead load"),
    "CLAD": _Kind("superimposed_dead", "Cladding"),
    "LIVE": _Kind("live", "Live load"),
    "LIVE_RED": _Kind("live", "Live load that may be reduced"),
    "LIVE_STORE": _Kind("live", "Storage live load"),
    "PART": _Kind("live", "Partitions"),
    "ROOF": _Kind("roof_live", "Roof live load"),
    "SNOW": _Kind("snow", "Snow"),
    "SNOWMIN": _Kind("snow", "Minimum snow, in place of the balanced snow and drifts"),
}


class GravityCases:
    """`mass` is each generated case's share in the seismic weight."""

    def __init__(self, settings: Settings, given: Gravity, surfaces: Surfaces, ledger: Ledger) -> None:
        self.model, self.surfaces, self.ledger = surfaces.model, surfaces, ledger
        self.settings, self.given = settings, given
        self.parapet = float(given.parapet or (settings.wind and settings.wind.parapet) or 0.0)
        self.zones = Zones(given, surfaces)
        self.mass = {"SDL": 1.0, "CLAD": 1.0, "LIVE_STORE": SEISMIC_STORAGE}
        self._loads: dict[str, dict[str, list[Load]]] = defaultdict(lambda: defaultdict(list))
        self._areas: dict[str, dict[tuple[str, float], float]] = defaultdict(lambda: defaultdict(float))
        self._cases = {name: LoadCase(PREFIX + name, own.kind, title=own.title) for name, own in _CASES.items()}

    def add(self) -> None:
        if not self._asks_for_any():
            return
        self._require_surfaces()
        self._report_surfaces()
        for surface in self.surfaces.all:
            for region, values in self.zones.regions(surface):
                self._floor(surface, region, values)
        if any(table.cladding for table in (self.given, *self.given.zones)):
            shapes = self.zones.cladding_outlines()
            for story, loads in cladding_loads(self.surfaces, self.zones.cladding_at, self.parapet, shapes):
                self._loads["CLAD"][story] += loads
            text = "On the facade outside any zone: half of each story to the floor above it and half to that below"
            self._cases["CLAD"].working = [Step("p", float(self.given.cladding or 0.0), "pressure", text)]
        if self.given.ground_snow:
            self._snow(self.given.ground_snow)
        if partitions := [pressure for _, pressure in self._areas["PART"]]:
            self.mass["PART"] = SEISMIC_PARTITION / min(partitions)
        self._put()

    def _asks_for_any(self) -> bool:
        keys = ("superimposed_dead", "roof_dead", "live", "partition", "roof_live", "cladding")
        tables = (self.given, *self.given.zones)
        return bool(self.given.ground_snow) or any(getattr(table, key) for table in tables for key in keys)

    def _require_surfaces(self) -> None:
        if self.surfaces.across and not self.surfaces.width:
            cure = "Give the width of floor that this frame carries."
            raise InputError("it is missing: the model is a plane frame", place="gravity.width", cure=cure)
        if self.given.width and not self.surfaces.across:
            raise InputError("it is only for a plane frame; this model has a width of its own", place="gravity.width")
        if not self.surfaces.all:
            cure = "Add slabs, or beams that close around each bay."
            raise InputError(
                "the model has no slab and no framed panel above its base to load", place="gravity", cure=cure
            )

    def _report_surfaces(self) -> None:
        loaded = {surface.story for surface in self.surfaces.all}
        built = [story.name for story in self.model.stories if self.surfaces.plans.has_joints(story.name)]
        pitched = [surface.story for surface in self.surfaces.all if surface.slopes and surface.roof]
        if bare := [story for story in (built[:-2] if pitched else built) if story not in loaded]:
            message = f"[gravity] puts no load on {some(bare)}: there is no slab and no closed panel of beams."
            self.model.note("suspect", "story_without_floor", message, bare)
        if framed := list(dict.fromkeys(surface.story for surface in self.surfaces.all if not surface.area)):
            how = "over gravity.width" if self.surfaces.across else f"on every framed panel, spanning {self.given.span}"
            message = (
                f"With no slabs, {some(framed)} are loaded {how}. "
                "The floor's own weight must be in gravity.superimposed_dead."
            )
            self.model.note("assumed", "floors_assumed", message, framed)
        if voids := {story: share for story, share in self.surfaces.voids().items() if share > OPENINGS}:
            message = (
                f"Up to {max(voids.values()):.0%} of the framed area of {some(voids)} has no slab, so it takes no "
                "floor load and has no seismic weight. Add slabs if it is not open."
            )
            self.model.note("suspect", "panels_without_slab", message, voids)

    def _floor(self, surface: Surface, region: shapely.Geometry, values: FloorLoads) -> None:
        whole = region is surface.plan
        floor, roof = (part if whole else part & region for part in (surface.floor, surface.roof))
        if values.roof_dead is None:
            self._spread("SDL", surface, region, values.superimposed_dead, sloped=True)
        else:
            self._spread("SDL", surface, floor, values.superimposed_dead, sloped=True)
            self._spread("SDL", surface, roof, values.roof_dead, sloped=True)
        reducible = values.reduce_live and (values.live or 0.0) <= HEAVY_LIVE
        live = "LIVE_STORE" if values.storage else "LIVE_RED" if reducible else "LIVE"
        self._spread(live, surface, floor, values.live)
        self._spread("PART", surface, floor, values.partition)
        self._spread("ROOF", surface, roof, values.roof_live)
        if values.roof_live is None and values.live and roof.area:
            self._spread(live, surface, roof, values.live)
            message = "No gravity.roof_live is given, so the roof takes the floors' live load."
            if self.given.roof_live is None and not any(finding.message == message for finding in self.model.findings):
                self.model.note("assumed", "roof_live_assumed", message)

    def _spread(
        self, name: str, surface: Surface, region: shapely.Geometry, pressure: float | None, sloped: bool = False
    ) -> None:
        """Dead load lies on the slope; live load and snow on the plan."""
        if pressure and region.area:
            stretch = 1 / surface.flatness if sloped else 1.0
            self._loads[name][surface.story] += self.surfaces.loads(surface, region, -pressure * stretch)
            self._areas[name][surface.story, float(pressure)] += region.area * stretch

    def _snow(self, ground: float) -> None:
        given, code = self.given, self.settings.code
        edition = EDITIONS[code.loads]
        snow = Snow(
            edition, code.risk_category, float(ground), given.snow_exposure, given.snow_thermal, given.winter_wind
        )
        self._cases["SNOW"].working = snow.steps()
        for name in ("SNOW", "SNOWMIN"):
            self._cases[name].title += f" ({edition.name})"
        drifts, table = parapet_drifts(self.surfaces, snow, self.parapet)
        balanced = snow.flat if drifts else max(snow.flat, snow.minimum)
        roofs = [surface for surface in self.surfaces.all if surface.roof]
        for surface in roofs:
            self._spread("SNOW", surface, surface.roof, balanced)
            self._spread("SNOWMIN", surface, surface.roof, snow.minimum if snow.minimum > balanced else None)
        for story, loads in drifts:
            self._loads["SNOW"][story] += loads
        self._cases["SNOW"].tables += [table] * bool(drifts)
        threshold, share = edition.seismic_snow
        if snow.flat > threshold * PSF:
            self.mass["SNOW"] = share
        if snow.ground <= max(edition.minimum_snow[code.risk_category], RAIN_ON_SNOW) * PSF:
            message = "The rain-on-snow surcharge on a nearly flat roof is not generated."
            self.model.note("omitted", "rain_on_snow_omitted", message)
        if roofs[-1].z - roofs[0].z > 1 or any(surface.slopes for surface in roofs):
            message = "Drifts against higher roofs, and unbalanced and sliding snow on slopes, are not generated."
            self.model.note("omitted", "snow_drift_omitted", message)

    def _put(self) -> None:
        resultants = Resultants(self.model, self.surfaces.plans.levels)
        asked = {
            name: {story: _weight(resultants, loads) for story, loads in by_story.items()}
            for name, by_story in self._loads.items()
        }
        shares = {} if self.given.add_to_own else shortfalls(resultants, _by_symbol(asked))
        for name, case in self._cases.items():
            own = shares.get(SYMBOLS[case.kind], {})
            case.loads = [
                _scaled(load, own.get(story, 1.0))
                for story, loads in self._loads[name].items()
                for load in loads
                if own.get(story, 1.0)
            ]
            if case.loads:
                case.reducible = name == "LIVE_RED"
                case.tables.insert(0, self._table(name, asked[name], own))
                self.ledger.put(case)
        self._keep_weight(shares)

    def _keep_weight(self, shares: dict[str, dict[str, float]]) -> None:
        """Storage, partitions and snow are seismic weight even where the model's own cases hold the load."""
        case = LoadCase(ONLY_WEIGHT, "other", title="Seismic weight of loads in other cases", solved=False)
        for name in ("LIVE_STORE", "PART", "SNOW"):
            symbol = SYMBOLS[_CASES[name].kind]
            lacking = self.mass.get(name, 0.0) - share_in_mass(self.model, symbol)
            for story, share in shares.get(symbol, {}).items():
                if (factor := (1 - share) * lacking) > 0:
                    case.loads += (_scaled(load, factor) for load in self._loads[name].get(story, ()))
        if case.loads:
            self.mass["WEIGHT"] = 1.0
            self.ledger.put(case)

    def _table(self, name: str, asked: dict[str, float], shares: dict[str, float]) -> Table:
        """Without the columns that say nothing: a line load has no area, and most loads are added whole."""
        columns = [("Level", ""), ("Pressure", "pressure"), ("Area", "area"), ("Load", "force"), ("Share added", "")]
        rows = list(self._rows(name, asked, shares))
        kept = [index for index in range(len(columns)) if any(row[index] is not None for row in rows)]
        return Table("Loads by level", [columns[n] for n in kept], [[row[n] for n in kept] for row in rows])

    def _rows(self, name: str, asked: dict[str, float], shares: dict[str, float]) -> Iterator[list[float | str | None]]:
        for story in (story.name for story in reversed(self.model.stories) if story.name in asked):
            patches = [(pressure, area) for (own, pressure), area in self._areas[name].items() if own == story]
            for number, patch in enumerate(patches or [(None, None)]):
                yield [story, *patch, None if number else asked[story], shares.get(story, 1.0) if shares else None]


def _weight(resultants: Resultants, loads: Iterable[Load]) -> float:
    return -float(sum(total[2] for total in resultants.by_story((load, 1.0) for load in loads).values()))


def _by_symbol(weights: dict[str, dict[str, float]]) -> dict[str, dict[str, float]]:
    """The cases' weights on each story, added up by kind of load. Minimum snow is an alternative, so it is left out."""
    totals: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    for name, by_story in weights.items():
        for story, weight in by_story.items() if name != "SNOWMIN" else ():
            totals[SYMBOLS[_CASES[name].kind]][story] += weight
    return totals


def _scaled(load: Load, factor: float) -> Load:
    """Of a generated gravity load, which is vertical."""
    if isinstance(load, AreaLoad):
        return msgspec.structs.replace(load, pressure=load.pressure * factor)
    if isinstance(load, LineLoad):
        return msgspec.structs.replace(load, w1=load.w1 * factor, w2=load.w2 * factor)
    return msgspec.structs.replace(load, fz=load.fz * factor) if isinstance(load, NodeLoad) else load
