"""The result tables by case, from solved states."""

from collections.abc import Callable, Collection
from typing import NamedTuple

import numpy as np
import pandas as pd

from bridge.analysis import members
from bridge.analysis.arrays import by_node, resultant
from bridge.analysis.cuts import Piers, story_forces
from bridge.analysis.diaphragms import plan_motion
from bridge.analysis.loading import Loader
from bridge.analysis.modal import Modes
from bridge.analysis.spans import SpanLoads
from bridge.analysis.states import States
from bridge.analysis.structure import Structure
from bridge.loads.masses import centre_of
from bridge.model import DOFS
from bridge.model.geometry import Array
from bridge.results import LAYOUTS, make_table


class Gauge(NamedTuple):
    """The rows of one table, and how to read [row, column, case] from states. Every reading is linear."""

    keys: pd.DataFrame
    read: Callable[[States], Array]


def gauges(loader: Loader, spans: SpanLoads, tables: Collection[str]) -> dict[str, Gauge]:
    structure = loader.structure
    frames, xyz, shown, supports = structure.frames, structure.nodes.xyz, structure.shown, structure.supports
    whole = pd.DataFrame(index=range(1))

    def along(read: Callable[[States, members.Stations], Array], parts: int, jumps: bool) -> Gauge:
        stations = members.stations(frames, spans, parts, jumps)
        return Gauge(stations.keys(frames), lambda states: read(states, stations))

    def piers() -> Gauge:
        found = Piers(structure)
        return Gauge(found.keys, found.forces)

    makers: dict[str, Callable[[], Gauge]] = {
        "displacements": lambda: Gauge(node_keys(structure, shown), lambda s: by_node(s.moves)[shown]),
        "reactions": lambda: Gauge(node_keys(structure, supports), lambda s: s.reactions[supports]),
        "base_reactions": lambda: Gauge(whole, lambda s: resultant(xyz[supports], s.reactions[supports])[None]),
        "applied_loads": lambda: Gauge(whole, lambda s: resultant(xyz, by_node(s.applied))[None]),
        "member_forces": lambda: along(members.member_forces, members.FORCE_PARTS, True),
        "member_deflections": lambda: along(members.member_deflections, members.DEFLECTION_PARTS, False),
        "diaphragm_displacements": lambda: _diaphragms(loader),
        "story_forces": lambda: _stories(structure),
        "pier_forces": piers,
    }
    made = {name: make() for name, make in makers.items() if name in tables}
    return {name: gauge for name, gauge in made.items() if len(gauge.keys)}


def node_keys(structure: Structure, rows: np.ndarray) -> pd.DataFrame:
    names = pd.Index(structure.nodes.names(rows.tolist()), dtype=object)
    return pd.DataFrame({"node": pd.Categorical.from_codes(np.arange(len(rows)), names)})


def case_rows(table: str, keys: pd.DataFrame, cases: list[str], step: str, values: Array) -> pd.DataFrame:
    """A table from values [row of `keys`, column, case]."""
    size, rows = len(keys), np.tile(np.arange(len(keys)), len(cases))
    columns = {
        "case": pd.Categorical.from_codes(np.repeat(np.arange(len(cases)), size), pd.Index(cases, dtype=object)),
        "step": pd.Categorical.from_codes(np.zeros(len(rows), np.int8), pd.Index([step], dtype=object)),
    }
    columns |= {key: keys[key].array.take(rows) for key in keys}
    columns |= {name: values[:, number].T.ravel() for number, name in enumerate(LAYOUTS[table].values)}
    return make_table(table, pd.DataFrame(columns, copy=False))


def _diaphragms(loader: Loader) -> Gauge:
    nodes, floors = loader.structure.nodes, loader.structure.floors
    centres = [np.array(centre_of(loader.masses, floor.story, name)) for name, floor in floors.items()]

    def read(states: States) -> Array:
        moves = by_node(states.moves)
        return np.array([plan_motion(nodes, *pair, moves) for pair in zip(floors.values(), centres, strict=True)])

    return Gauge(pd.DataFrame([(f.story, name) for name, f in floors.items()], columns=["story", "diaphragm"]), read)


def _stories(structure: Structure) -> Gauge:
    rows = [(story.name, location) for story in structure.model.stories for location in ("top", "bottom")]
    return Gauge(pd.DataFrame(rows, columns=["story", "location"]), story_forces)


def node_table(structure: Structure) -> pd.DataFrame:
    x, y, z = structure.nodes.xyz[structure.shown].T
    return make_table("nodes", node_keys(structure, structure.shown).assign(x=x, y=y, z=z))


def mode_tables(structure: Structure, modes: Modes, tables: Collection[str]) -> dict[str, pd.DataFrame]:
    numbers, shown = np.arange(1, len(modes.periods) + 1), structure.shown
    ratios = dict(zip(("ux", "uy", "uz", "rz"), modes.ratios, strict=True))
    made = {"modes": make_table("modes", {"mode": numbers, "period": modes.periods, **ratios})}
    if "mode_shapes" in tables:
        nodes = node_keys(structure, shown)["node"].array.take(np.tile(np.arange(len(shown)), len(numbers)))
        shapes = dict(zip(DOFS, by_node(modes.shapes)[shown].transpose(1, 2, 0).reshape(6, -1), strict=True))
        made["mode_shapes"] = make_table("mode_shapes", {"mode": numbers.repeat(len(shown)), "node": nodes, **shapes})
    return made
