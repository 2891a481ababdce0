"""Turns each kind of graph that a caller may give into arrays of edges, and checks them.

networkx, pandas and SciPy are never imported here: an object of theirs proves that they are loaded.
"""

from __future__ import annotations

import sys
from collections.abc import Iterable, Sequence
from itertools import chain, compress
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Integers = NDArray[np.int64]
Floats = NDArray[np.float64]

# The names of a data frame's columns, as the reader of files takes them.
_SOURCES = ("source", "src", "from", "start", "head", "subject", "origin", "parent")
_TARGETS = ("target", "dst", "to", "destination", "end", "tail", "object", "child")
_WEIGHTS = ("weight", "cost", "length", "distance", "dist", "w")
_NEVER_WEIGHTS = ("id", "index", "key", "time", "timestamp", "date", "year")

# Python heeds Ctrl-C only between two passes in C, so none takes more items than this.
_BETWEEN_SIGNALS = 1 << 18

_KINDS = (
    "graph must be a path, a networkx graph, a pandas DataFrame, a SciPy sparse matrix, rows "
    "(source, target[, weight]), or a tuple of arrays (sources, targets[, weights])"
)


class Edges(NamedTuple):
    """Contiguous arrays of one length. The ends are positions in `vertices`, if there are any."""

    sources: Integers
    targets: Integers
    weights: Floats
    vertices: list[Any] | None = None

    def with_vertices(self, lone: Integers) -> Edges:
        """A loop is how the library learns of a vertex that may have no edge."""
        return Edges(
            np.concatenate((self.sources, lone)),
            np.concatenate((self.targets, lone)),
            np.concatenate((self.weights, np.zeros(len(lone)))),
            self.vertices,
        )

    def with_all_vertices(self, count: int) -> Edges:
        is_lone = np.ones(count, dtype=bool)
        is_lone[self.sources] = is_lone[self.targets] = False
        return self.with_vertices(np.flatnonzero(is_lone))


def is_instance(value: object, module: str, kind: str) -> bool:
    return module in sys.modules and isinstance(value, getattr(sys.modules[module], kind))


def _is_masked(values: Any) -> bool:
    return is_instance(values, "numpy.ma", "MaskedArray")


def as_objects(values: Any) -> list[Any]:
    """With Python's numbers for NumPy's. Times stay, since tolist() would make integers of them."""
    is_array = isinstance(values, np.ndarray) and values.dtype.kind not in "mM"
    objects: list[Any] = values.tolist() if is_array else list(values)
    return objects


def as_floats(values: Any, what: str) -> Floats:
    """A contiguous vector. Missing values become NaN."""
    try:
        if is_instance(values, "pandas", "Series") and values.dtype.kind in "biuf":
            values = values.to_numpy(np.float64, na_value=np.nan)
        array = np.asarray(values.tolist() if _is_masked(values) else values)
        if array.dtype.kind not in "biufO":
            raise TypeError(f"they are of type {array.dtype.name}")
        floats = array.astype(np.float64, order="C", copy=False)
    except (TypeError, ValueError, OverflowError) as error:
        raise TypeError(f"{what} must be real numbers: {error}") from None
    if floats.ndim != 1:
        raise ValueError(f"{what} must have one dimension, not the shape {floats.shape}")
    return floats


def as_integers(array: NDArray[Any]) -> Integers | None:
    """None unless every item is a whole number that int64 holds."""
    if array.dtype.kind not in "iuf":
        return None
    if array.dtype.kind != "i" and not np.all((abs(array) < 2.0**63) & (array == np.floor(array))):
        return None
    return np.ascontiguousarray(array, dtype=np.int64)


def checked(edges: Edges) -> Edges:
    weights = edges.weights
    if len(weights) and not (weights.min() >= 0 and weights.max() < np.inf):
        at = int(np.argmin((weights >= 0) & (weights < np.inf)))
        ends = (int(edges.sources[at]), int(edges.targets[at]))
        edge = tuple(edges.vertices[end] for end in ends) if edges.vertices else ends
        raise ValueError(
            f"the edge {edge!r} has the weight {weights[at]}; it must be finite and not negative"
        )
    return edges


def from_networkx(graph: Any, weight: Any) -> Edges:
    """Each step is one pass in C over the adjacency, which is faster than `graph.edges`."""
    adjacency = dict(graph.adjacency())
    vertices, rows = list(adjacency), adjacency.values()
    positions = dict(zip(vertices, range(len(vertices))))
    sources = np.repeat(np.arange(len(vertices)), np.fromiter(map(len, rows), np.int64))
    targets, neighbours = np.empty_like(sources), map(positions.__getitem__, chain(*rows))
    for start in range(0, len(targets), _BETWEEN_SIGNALS):
        part = targets[start : start + _BETWEEN_SIGNALS]
        part[:] = np.fromiter(neighbours, np.int64, len(part))
    attributes: Iterable[Any] = chain.from_iterable(row.values() for row in rows)
    if not graph.is_directed():
        once = sources <= targets
        sources, targets = sources[once], targets[once]
        attributes = compress(attributes, once.tobytes())

    if callable(weight):
        ends = zip(sources.tolist(), targets.tolist(), attributes)
        values = [weight(vertices[u], vertices[v], data) for u, v, data in ends]
        shown = np.array([value is not None for value in values], dtype=bool)
        sources, targets, values = sources[shown], targets[shown], list(compress(values, shown))
    elif graph.is_multigraph():
        parallel = list(attributes)
        counts = np.fromiter(map(len, parallel), np.int64)
        sources, targets = np.repeat(sources, counts), np.repeat(targets, counts)
        values = [data.get(weight, 1) for keyed in parallel for data in keyed.values()]
    else:
        values = [data.get(weight, 1) for data in attributes]
    edges = Edges(sources, targets, as_floats(values, f"the edges' {weight!r}"), vertices)
    return checked(edges).with_all_vertices(len(vertices))


def _from_sparse(matrix: Any) -> Edges:
    """Each stored entry is an edge, even a zero, as in scipy.sparse.csgraph."""
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(f"an adjacency matrix must be square, not of the shape {matrix.shape}")
    entries = matrix.tocsr().tocoo()  # which sums repeated entries
    ends = (entries.row.astype(np.int64), entries.col.astype(np.int64))
    edges = Edges(*ends, as_floats(entries.data, "the matrix's entries"))
    return checked(edges).with_all_vertices(matrix.shape[0])


def _is_missing(vertex: Any) -> bool:
    is_na = "pandas" in sys.modules and vertex is sys.modules["pandas"].NA
    return vertex is None or is_na or bool(vertex != vertex)


def _number_ends(sources: Any, targets: Any) -> tuple[Integers, Integers, list[Any] | None]:
    """Arrays of whole numbers stay as they are. Any other ends become positions in a list."""
    if all(hasattr(end, "dtype") and not _is_masked(end) for end in (sources, targets)):
        first, second = as_integers(np.asarray(sources)), as_integers(np.asarray(targets))
        if first is not None and second is not None:
            return first, second, None
    ends = as_objects(sources), as_objects(targets)
    positions: dict[Any, int] = {}
    numbers = np.array(
        [positions.setdefault(end, len(positions)) for end in chain(*ends)], dtype=np.int64
    )
    for vertex in filter(_is_missing, positions):
        row = int(np.argmax(numbers == positions[vertex])) % len(sources)
        raise ValueError(f"edge {row} has the end {vertex!r}, which is no vertex")
    return numbers[: len(sources)], numbers[len(sources) :], list(positions)


def _from_columns(sources: Any, targets: Any, weights: Any = None) -> Edges:
    if getattr(sources, "ndim", 1) != 1 or getattr(targets, "ndim", 1) != 1:
        raise ValueError("the sources and the targets must each have one dimension")
    floats = np.ones(len(sources)) if weights is None else as_floats(weights, "the weights")
    if not len(sources) == len(targets) == len(floats):
        lengths = f"{len(sources)} sources, {len(targets)} targets"
        lengths += "" if weights is None else f", {len(floats)} weights"
        raise ValueError(f"the arrays differ in length: {lengths}")
    first, second, vertices = _number_ends(sources, targets)
    return checked(Edges(first, second, floats, vertices))


def _columns_of(graph: Any) -> Sequence[Any]:
    """The sources, the targets and any weights, from rows or from columns."""
    if isinstance(graph, (tuple, list)) and len(graph) in (2, 3):
        if getattr(graph[0], "shape", ())[1:] == (2,) and len(graph) == 2:
            return (*np.asarray(graph[0]).T, graph[1])
        lists = (list, range) if isinstance(graph, tuple) else ()
        if hasattr(graph[0], "shape") or isinstance(graph[0], lists):
            return graph
    if hasattr(graph, "__array__"):
        array = np.asarray(graph)
        if array.ndim != 2 or array.shape[1] not in (2, 3):
            raise ValueError(
                f"an array needs a row (source, target[, weight]) for each edge, but its shape is "
                f"{array.shape}; give columns as a tuple, and an adjacency matrix as a sparse one"
            )
        return tuple(array.T)
    if not isinstance(graph, Iterable) or isinstance(graph, dict):
        raise TypeError(f"{_KINDS}, not {type(graph).__name__}")
    rows = list(graph)
    for at, row in enumerate(rows):
        if isinstance(row, (str, bytes)) or not hasattr(row, "__len__"):
            raise TypeError(f"{_KINDS}; item {at} is {row!r}")
        if len(row) not in (2, 3) or len(row) != len(rows[0]):
            raise ValueError(f"edge {at} is {row!r}; all edges need two items, or all need three")
    return tuple(zip(*rows)) or ((), ())


def _find_column(frame: Any, column: Any) -> Any:
    if column in frame.columns:
        return column
    if str(column).isdigit() and 1 <= int(column) <= len(frame.columns):
        return frame.columns[int(column) - 1]
    raise ValueError(f"the data frame has no column {column!r}, only {list(frame.columns)}")


def _guess_columns(frame: Any, weight: Any) -> list[Any]:
    def named(names: tuple[str, ...]) -> list[Any]:
        return [column for column in frame.columns if str(column).lower() in names]

    ends = named(_SOURCES)[:1] + named(_TARGETS)[:1]
    ends = ends if len(ends) == 2 else list(frame.columns[:2])
    if weight != "weight":
        return ends if weight is None else [*ends, _find_column(frame, weight)]
    numeric = [column for column, kind in frame.dtypes.items() if kind.kind in "iuf"]
    others = [column for column in numeric if column not in ends + named(_NEVER_WEIGHTS)]
    weights = named(("weight",)) or named(_WEIGHTS) or others
    if len(weights) > 1:
        raise ValueError(f"any of {weights} may be the weight; name one as `weight`, or give None")
    return ends + weights


def _from_frame(frame: Any, weight: Any, columns: Any) -> Edges:
    if columns is None:
        chosen = _guess_columns(frame, weight)
    else:
        listed = columns.split(",") if isinstance(columns, str) else columns
        chosen = [_find_column(frame, column) for column in listed]
        if len(chosen) == 2 and weight not in ("weight", None):
            chosen.append(_find_column(frame, weight))
    if len(chosen) not in (2, 3):
        raise ValueError(f"the columns must be source, target and perhaps weight, not {chosen}")
    return _from_columns(*(frame[column] for column in chosen))


def edges_of(graph: Any, weight: Any, columns: Any) -> Edges:
    if is_instance(graph, "pandas", "DataFrame"):
        return _from_frame(graph, weight, columns)
    if columns is not None:
        raise TypeError("`columns` applies only to a file or a data frame")
    if is_instance(graph, "networkx", "Graph"):
        return from_networkx(graph, weight)
    if weight not in ("weight", None):
        raise TypeError("`weight` names an attribute of a networkx graph, or a frame's column")
    is_sparse = "scipy.sparse" in sys.modules and sys.modules["scipy.sparse"].issparse(graph)
    edges = _from_sparse(graph) if is_sparse else _from_columns(*_columns_of(graph))
    return edges if weight else edges._replace(weights=np.ones(len(edges.weights)))
