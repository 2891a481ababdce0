"""The function of the package pcst_fast, but exact."""

from __future__ import annotations

import operator
from typing import Any

import numpy as np

from ._clusters import Instance, best_forest
from ._deadline import DEFAULT_TIME_LIMIT, Deadline
from ._errors import warn_of_gap
from ._graphs import Edges, Floats, Integers, as_floats, as_integers, checked


def _checked_edges(edges: Any, costs: Any, vertex_count: int) -> Edges:
    array = np.asarray(edges)
    array = array.reshape(0, 2) if array.size == 0 else array
    if array.ndim != 2 or array.shape[1] != 2:
        raise ValueError(f"edges must have two columns, not the shape {array.shape}")
    ends = as_integers(array.T)
    if ends is None:
        raise TypeError("edges must hold integers")
    if ends.size and (ends.min() < 0 or ends.max() >= vertex_count):
        row = int(np.argmax(((ends < 0) | (ends >= vertex_count)).any(axis=0)))
        raise ValueError(
            f"edges[{row}] is {ends[:, row].tolist()}, which is out of range: "
            f"there are prizes for {vertex_count} vertices"
        )
    weights = as_floats(costs, "costs")
    if len(weights) != len(array):
        raise ValueError(f"there are {len(array)} edges, but {len(weights)} costs")
    return checked(Edges(ends[0], ends[1], weights))


def _checked_prizes(prizes: Any) -> Floats:
    floats = as_floats(prizes, "prizes")
    is_valid = (floats >= 0) & (floats < np.inf)
    if not is_valid.all():
        at = int(np.argmin(is_valid))
        raise ValueError(f"prizes[{at}] is {floats[at]}; it must be finite and not negative")
    return floats


def pcst_fast(
    edges: Any,
    prizes: Any,
    costs: Any,
    root: int = -1,
    num_clusters: int = 1,
    pruning: str = "gw",
    verbosity_level: int = 0,
    *,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
) -> tuple[Integers, Integers]:
    """The forest that minimises its edges' costs plus the prizes of the vertices that it leaves.

    The arguments and the result are those of the approximation in the package pcst_fast.

    Parameters
    ----------
    edges
        Integers of the shape (m, 2). The vertices are 0 to n - 1.
    prizes
        n numbers, none negative.
    costs
        m numbers, none negative.
    root
        A vertex that the tree must hold, or -1.
    num_clusters
        The number of trees; a single vertex is one. With a root it must be 1.
    pruning, verbosity_level
        Ignored: they concern the approximation.
    time_limit
        After so many seconds, the best forest so far is returned, and a `NotOptimalWarning` gives
        the proven gap. None waits for the optimum.

    Returns
    -------
    The forest's vertices, and the positions of its edges in `edges`: two ascending int64 arrays.
    """
    deadline = Deadline(time_limit)
    amounts = _checked_prizes(prizes)
    instance = Instance(_checked_edges(edges, costs, len(amounts)), amounts)
    root, num_clusters = operator.index(root), operator.index(num_clusters)
    if root >= len(amounts):
        raise ValueError(f"root {root} is out of range: there are {len(amounts)} vertices")
    if num_clusters < 0 or (root >= 0 and num_clusters != 1):
        wanted = "1 if there is a root" if root >= 0 else "at least 0"
        raise ValueError(f"num_clusters must be {wanted}, not {num_clusters}")
    forest, lower_bound = best_forest(instance, root, num_clusters, deadline)
    if lower_bound < forest.value:
        warn_of_gap(forest.value, lower_bound, time_limit)
    return forest.vertices, forest.edges
