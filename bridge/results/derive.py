"""The rows that follow from those that a set of results already has."""

from collections.abc import Collection, Sequence

import numpy as np
import pandas as pd

from bridge.model import Model
from bridge.results.blocks import from_blocks
from bridge.results.cases import describe
from bridge.results.combine import Combiner, magnitude
from bridge.results.results import Results
from bridge.results.stories import StoryGauges
from bridge.results.tables import LAYOUTS, STORY_TABLES, append_rows, make_table


def add_rows(results: Results, table: str, rows: pd.DataFrame) -> None:
    if len(rows):
        results.tables[table] = append_rows(results[table], rows) if table in results else rows


def add_combinations(model: Model, results: Results, names: Sequence[str], tables: Collection[str]) -> None:
    """Form the named combinations in these tables, wherever their cases are at hand."""
    for table in tables if names else ():
        if table in results and LAYOUTS[table].by_case:
            combiner = Combiner(model, results, table)
            wanted = [name for name in names if not combiner.holds(name) and not combiner.missing(name)]
            add_rows(results, table, combiner.rows(wanted))
    results.cases |= {name: describe(model, results, name) for name in names}


def add_story_values(model: Model, results: Results, names: Sequence[str]) -> None:
    """Story drifts and displacements for the named cases and combinations that lack them.

    An envelope of displacements gives no drift, since its values do not occur together.
    """
    if "displacements" not in results or not model.stories:
        return
    moves = Combiner(model, results, "displacements")
    gauges = StoryGauges(model, list(moves.keys["node"]), results.tables.get("story_masses"))
    held = {table: set(results[table]["case"]) if table in results else set() for table in STORY_TABLES}
    blocks: dict[str, dict[tuple[str, str], np.ndarray]] = {table: {} for table in STORY_TABLES}
    for name in names:
        lacking = [table for table in STORY_TABLES if name not in held[table]]
        if not lacking or moves.missing(name):
            continue
        found = []
        for _, low, high in moves.alternatives(name):
            if low is not high:
                break
            found.append(gauges.summarise(gauges.measure(low)))
        else:
            for table in lacking:
                values = np.array([one[table] for one in found])
                if len(found) == 1:
                    blocks[table][name, ""] = values[0]
                else:
                    blocks[table][name, "max"] = magnitude((values.min(axis=0), values.max(axis=0)))
    for table in STORY_TABLES:
        add_rows(results, table, from_blocks(table, gauges.keys, blocks[table]))
    if digit := results.rounding.get("displacements", {}).get("ux"):
        carried = {"story_displacements": digit, "story_drifts": 2 * digit / gauges.shortest}
        own = {table: dict.fromkeys(LAYOUTS[table].values, carried[table]) for table in carried if blocks[table]}
        results.rounding = results.rounding | own


def add_base_reactions(model: Model, results: Results) -> None:
    """The sum of the reactions about the origin, for the cases that have every support's and no sum yet."""
    if "reactions" not in results:
        return
    reactions = Combiner(None, results, "reactions")
    nodes = list(reactions.keys["node"])
    places = joint_places(model, results)
    needed = {name for name, support in model.supports.items() if support.fixed or support.springs}
    if not needed <= set(nodes) <= set(places):
        return
    held = set(results["base_reactions"]["case"]) if "base_reactions" in results else set()
    arms = np.array([places[node] for node in nodes])
    rows = []
    for name in results.cases:
        low, high = reactions.bounds(name)
        if name not in held and low is high and np.isfinite(low).all():
            total = (*low[:, :3].sum(axis=0), *(low[:, 3:] + np.cross(arms, low[:, :3])).sum(axis=0))
            rows.append({"case": name, **dict(zip(reactions.columns, total, strict=True))})
    add_rows(results, "base_reactions", make_table("base_reactions", rows))


def joint_places(model: Model | None, results: Results) -> dict[str, tuple[float, ...]]:
    """Where each joint is: by the model, or else by the results."""
    places: dict[str, tuple[float, ...]] = {}
    if "nodes" in results:
        places = {row[0]: row[1:] for row in results["nodes"].itertuples(index=False, name=None)}
    return places | ({name: node.xyz for name, node in model.nodes.items()} if model else {})
