"""Which things hang together."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from bridge.model.geometry import Index


def groups(count: int, first: ArrayLike, second: ArrayLike) -> Index:
    """A label for each of `count` things; those linked as (first, second) share theirs."""
    rows, columns = np.asarray(first, dtype=np.intp), np.asarray(second, dtype=np.intp)
    graph = coo_array((np.ones(len(rows), dtype=bool), (rows, columns)), shape=(count, count))
    return np.asarray(connected_components(graph, directed=False)[1], dtype=np.intp)
