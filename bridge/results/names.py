"""The names in one column of the result tables: those that a model knows, and those that its results use."""

from collections.abc import Iterable

import pandas as pd

from bridge.model import Model


def known_names(model: Model, column: str) -> set[str]:
    """The model's cases, nodes, members or stories; none for any other column."""
    names: dict[str, Iterable[str]] = {
        "case": model.case_names(),
        "node": model.nodes,
        "member": model.members,
        "story": (level.name for level in model.levels()),
    }
    return set(names.get(column, ()))


def used_names(tables: Iterable[pd.DataFrame], column: str) -> set[str]:
    return {name for table in tables if column in table for name in table[column].unique()}
