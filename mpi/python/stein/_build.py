"""The two ways to an index: building one, and opening a stored one."""

from __future__ import annotations

import csv
import ctypes
import io
import os
from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import Any, Union

import numpy as np

from . import _native
from ._graphs import Edges, edges_of
from ._index import QUERY_OPTIONS, Index
from ._naming import Naming, Numbers, Table, Texts, texts
from ._rounding import negligible_step, shortened
from ._session import Session, c_string, pass_on

Path = Union[str, bytes, "os.PathLike[str]"]
_PATH_TYPES = (str, bytes, os.PathLike)

# The options that do not concern the reading of files.
_OPTIONS_OF_ANY_GRAPH = frozenset(
    "force max_width memory set_budget shards terminals weigh_by_degree weights".split()
)
_OPTIONS_OF_OTHER_CALLS = (QUERY_OPTIONS - {"memory"}) | frozenset(
    "format layout nice prizes terminals_from wording".split()
)
_OPTIONS_THAT_TAKE_TIME = frozenset(("labels", "set_budget", "terminals"))
# So few edges are indexed in memory well within a second, and are not worth a thread.
_FEW_EDGES = 20_000


@contextmanager
def _new_session(comm: Any) -> Iterator[Session]:
    session = Session(comm)
    try:
        yield session
    except BaseException:
        session.close()
        raise


def _c_strings(strings: list[bytes]) -> Any:
    array = (ctypes.c_char_p * len(strings))()
    array[:] = strings  # type: ignore[assignment]
    return array


def _files_in(graph: Any) -> list[bytes] | None:
    files = graph if isinstance(graph, (list, tuple)) and graph else [graph]
    if not all(isinstance(file, _PATH_TYPES) for file in files):
        return None
    return [c_string(file) for file in files]


def _checked_options(session: Session, options: dict[str, Any], is_file: bool) -> dict[str, Any]:
    session.refuse_unknown(options, "build")
    for name in options:
        if name in _OPTIONS_OF_OTHER_CALLS:
            raise TypeError(f"build() got an unexpected keyword argument {name!r}")
        if not is_file and name not in _OPTIONS_OF_ANY_GRAPH:
            raise TypeError(f"`{name}` applies only to a graph in a file")
    return {name: value for name, value in options.items() if value is not None}


def _file_options(weight: Any, columns: Any) -> dict[str, str]:
    if weight not in ("weight", None):
        raise TypeError("for a file, name the weight in `columns`, after the two ends")
    options = {} if weight else {"weights": "none"}
    if columns is not None:
        options["columns"] = columns if isinstance(columns, str) else ",".join(map(str, columns))
    return options


def _naming_of(edges: Edges) -> Naming:
    return Numbers() if edges.vertices is None else Table(edges.vertices)


def _share_vertices(comm: Any, edges: Edges) -> Edges:
    """Collective. Numbers the ends by one list of all ranks' vertices, unless all are integers."""
    if all(comm.allgather(edges.vertices is None or len(edges.sources) == 0)):
        return edges._replace(vertices=None)
    ends, own = np.stack((edges.sources, edges.targets)), edges.vertices
    if own is None:
        numbers, inverse = np.unique(ends.ravel(), return_inverse=True)
        ends, own = inverse.reshape(ends.shape), numbers.tolist()
    # Pickling copies the vertices, so each rank keeps its own objects.
    parts = comm.allgather(own)
    positions: dict[Any, int] = {}
    numbered = [[positions.setdefault(vertex, len(positions)) for vertex in part] for part in parts]
    vertices = list(positions)
    for position, vertex in zip(numbered[comm.rank], own):
        vertices[position] = vertex
    sources, targets = np.array(numbered[comm.rank], dtype=np.int64)[ends]
    return Edges(sources, targets, edges.weights, vertices)


def _label_rows(labels: Any) -> list[tuple[Any, str]]:
    return [
        (vertex, text)
        for vertex, given in labels.items()
        for text in (given if isinstance(given, (list, tuple)) else [given])
        if isinstance(text, str)
    ]


@contextmanager
def _label_table(rows: list[tuple[Any, str]], naming: Naming) -> Iterator[str]:
    """The library reads labels from a file, so this is the path of one in memory."""
    table = io.StringIO()
    table.write("name,label\n")
    writer = csv.writer(table, quoting=csv.QUOTE_ALL, lineterminator="\n")
    for vertex, text in rows:
        with suppress(KeyError):
            writer.writerow((*texts([naming.name(vertex)]), text.replace("\0", " ")))
    with os.fdopen(os.memfd_create("labels"), "wb") as file:
        file.write(table.getvalue().encode(errors="replace"))
        file.flush()
        yield f"/proc/self/fd/{file.fileno()}"


def _finish(
    session: Session, status: int, path: bytes | None, negligible: Callable[[], float]
) -> None:
    session.check(status)
    if path is not None:
        session.check(_native.open_index(session.fields.context, path, session.index_slot))
    pass_on(session.take_messages(), negligible)


def _index_files(session: Session, files: list[bytes], path: bytes | None, progress: bool) -> None:
    context, arguments = session.fields.context, (len(files), _c_strings(files))

    def call() -> Any:
        if path is None:
            return _native.build_files_in_memory(context, *arguments, session.index_slot)
        return _native.build_files(context, path, *arguments)

    _finish(session, session.run_long(call, progress), path, lambda: 0.0)


def _index_edges(
    session: Session,
    edges: Edges,
    naming: Naming,
    path: bytes | None,
    progress: bool,
    may_be_quick: bool,
) -> None:
    context, slot = session.fields.context, session.index_slot
    names = naming.names() if isinstance(naming, Table) else None
    weights = shortened(edges.weights)

    def call() -> Any:
        arrays = (array.ctypes.data for array in (edges.sources, edges.targets, weights))
        arguments = (len(edges.sources), *arrays, _c_strings(names) if names else None)
        if path is None:
            return _native.build_edges_in_memory(context, *arguments, slot)
        return _native.build_edges(context, path, *arguments)

    is_quick = may_be_quick and path is None and len(edges.sources) <= _FEW_EDGES
    status = call() if is_quick else session.run_long(call, progress)
    _finish(session, status, path, lambda: negligible_step(weights))


def index_for_one_call(edges: Edges) -> Index:
    """An index whose vertices are the integers in `edges`.

    Ordering a graph takes longer than it saves one query, so only leaves and chains are eliminated.
    """
    with _new_session(None) as session:
        session.configure({"max_width": 2})
        _index_edges(session, edges, Numbers(), path=None, progress=False, may_be_quick=True)
        return Index(session, Numbers(), {})


def build(
    graph: Any,
    path: Path | None = None,
    *,
    weight: Any = "weight",
    columns: Any = None,
    labels: Any = None,
    comm: Any = None,
    progress: bool = True,
    **options: Any,
) -> Index:
    """Index a graph, so that trees in it are found quickly.

    Edges are undirected, loops are dropped, and of parallel edges the lightest counts.

    Parameters
    ----------
    graph
        A file or a list of files, in any format that the stein program reads; a networkx graph or
        multigraph; a pandas DataFrame with a row for each edge; a SciPy sparse adjacency matrix; an
        array or a list of rows ``(source, target[, weight])``; or a tuple of arrays, either
        ``(sources, targets[, weights])`` or ``(edges, weights)``.
    path
        The directory in which the index is stored, for `open`. Without it, the index stays in
        memory and touches no disk.
    weight
        For networkx, the attribute that holds an edge's weight, which is 1 where it is missing, or
        a function of ``(u, v, attributes)``. For a DataFrame, the column. None makes all weights 1.
    columns
        For a file or a DataFrame: the source, the target and any weight, by name or from 1.
    labels
        Text for `Index.search`, besides the vertices' names: a mapping from vertices to a string or
        a list of strings, or the path of a table.
    comm
        A communicator of mpi4py. This call and all calls on the index are then collective. The
        ranks name the same files, or each gives a part of the edges, which may be None.
    progress
        Whether a build that takes over two seconds reports on standard error.
    **options
        Those of ``stein build``, with underscores: ``force=True``, ``memory="4G"``,
        ``weights="confidence"``. A list repeats an option.

    Raises
    ------
    ValueError
        A weight is negative, NaN or infinite, or the input is malformed.
    OSError
        A file is missing, or an index exists at `path` and `force` is not given.
    MemoryError
        The build needs more than `memory`, which by default is this process's share of the node.
    """
    with _new_session(comm) as session, ExitStack() as stack:
        problem = None
        try:
            target = None if path is None else c_string(path)
            files = _files_in(graph)
            options = _checked_options(session, options, files is not None)
            if files is None:
                edges = edges_of([] if graph is None and comm else graph, weight, columns)
            else:
                options |= _file_options(weight, columns)
            rows = _label_rows(labels) if hasattr(labels, "items") else None
        except Exception as error:
            problem = error
        session.check_together(problem)

        if comm is not None:
            if len(set(session.comm.allgather((files is None, rows is None)))) > 1:
                raise ValueError("all ranks must name the same files, or all must give their parts")
            if files is None:
                edges = _share_vertices(session.comm, edges)
            if rows is not None:
                rows = [row for part in session.comm.allgather(rows) for row in part]
        naming = Texts() if files else _naming_of(edges)
        if rows:
            options["labels"] = stack.enter_context(_label_table(rows, naming))
        elif rows is None and labels is not None:
            options["labels"] = labels
        session.configure(options)
        if files:
            _index_files(session, files, target, progress)
        else:
            may_be_quick = comm is None and not options.keys() & _OPTIONS_THAT_TAKE_TIME
            _index_edges(session, edges, naming, target, progress, may_be_quick)
    return Index(session, naming, {"memory": options["memory"]} if "memory" in options else {})


def open(
    path: Path,
    *,
    vertices: Iterable[Hashable] | None = None,
    comm: Any = None,
    **options: Any,
) -> Index:
    """Open an index that `build` or the stein program has stored.

    An index stores names, not Python objects, so its vertices are strings. If a query gives
    numbers or tuples instead, those in its answer are numbers or tuples too.

    Parameters
    ----------
    path
        The index's directory.
    vertices
        To get any other objects back: the vertices that the index was built from, in the same
        order. A networkx graph will do.
    comm
        A communicator of mpi4py, of any size. This call and all calls on the index are then
        collective.
    **options
        Defaults for the options of `Index.query` and `Index.search`, such as ``memory="4G"``.
    """
    for name in options.keys() - QUERY_OPTIONS:
        raise TypeError(f"open() got an unexpected keyword argument {name!r}")
    target = c_string(path)
    naming = Texts() if vertices is None else Table(vertices)
    with _new_session(comm) as session:
        _finish(session, _native.OK, target, lambda: 0.0)
        return Index(session, naming, options)
