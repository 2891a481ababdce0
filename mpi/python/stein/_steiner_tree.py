"""networkx's steiner_tree, but exact."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from functools import lru_cache
from typing import Any

from ._build import index_for_one_call
from ._deadline import DEFAULT_TIME_LIMIT, Deadline
from ._errors import NoTreeError, UnknownVertexError, warn_of_gap
from ._graphs import from_networkx


@lru_cache(maxsize=None)
def _both(ours: type[Exception], theirs: type[Exception]) -> type[Exception]:
    """An exception that code written for either package catches."""
    members = {"__module__": "stein", "__reduce__": lambda error: (ours, error.args)}
    return type(ours.__name__, (ours, theirs), members)


def _lightest_key(graph: Any, u: Hashable, v: Hashable, weight: Any) -> Hashable:
    keyed = graph[u][v].items()
    if callable(weight):
        weights = {key: weight(u, v, {key: data}) for key, data in keyed}
    else:
        weights = {key: data.get(weight, 1) for key, data in keyed}
    shown: list[Hashable] = [key for key in weights if weights[key] is not None]
    return min(shown, key=weights.__getitem__)


def steiner_tree(
    G: Any,
    terminal_nodes: Iterable[Hashable],
    weight: Any = "weight",
    method: str | None = None,
    *,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
) -> Any:
    """The minimum Steiner tree, with the arguments and the result of networkx's approximation.

    Parameters
    ----------
    G
        An undirected networkx graph or multigraph. Only the terminals need to be connected.
    terminal_nodes
        The nodes that the tree must hold.
    weight
        The attribute that holds an edge's weight, which is 1 where it is missing; or a function of
        ``(u, v, attributes)``, which hides an edge by returning None.
    method
        Ignored: it chooses among networkx's approximations.
    time_limit
        After so many seconds, the best tree so far is returned, and a `NotOptimalWarning` gives
        the proven gap. None waits for the optimum.

    Returns
    -------
    A read-only view of `G`, which shares its attributes. Of parallel edges it holds the lightest.

    Raises
    ------
    networkx.NetworkXNotImplemented
        `G` is directed.
    networkx.NodeNotFound
        A terminal is not in `G`. This is also an `UnknownVertexError`.
    networkx.NetworkXError
        The terminals lie in different components. This is also a `NoTreeError`.
    """
    import networkx

    deadline = Deadline(time_limit)
    if not isinstance(G, networkx.Graph):
        raise TypeError(f"G must be a networkx graph, not {type(G).__name__}")
    if G.is_directed():
        raise networkx.NetworkXNotImplemented("not implemented for directed type")
    terminals = list(dict.fromkeys(terminal_nodes))
    for terminal in terminals:
        if terminal not in G:
            unknown = _both(UnknownVertexError, networkx.NodeNotFound)
            raise unknown(f"the terminal {terminal!r} is not in G")
    if len(terminals) < 2:
        return networkx.subgraph_view(
            G, filter_node=terminals.__contains__, filter_edge=lambda *edge: False
        )

    edges = from_networkx(G, weight)
    nodes = edges.vertices or []
    wanted = set(terminals)
    positions = [position for position, node in enumerate(nodes) if node in wanted]
    with index_for_one_call(edges) as index:
        try:
            tree = index.query(positions, time_limit=deadline.left())
        except NoTreeError:
            reached = networkx.node_connected_component(G, terminals[0])
            apart = [terminal for terminal in terminals if terminal not in reached]
            which = f"{terminals[0]!r} and {apart[0]!r}" if apart else "the terminals"
            raise _both(NoTreeError, networkx.NetworkXError)(f"no path joins {which}") from None
    if tree.lower_bound < tree.cost:
        warn_of_gap(tree.cost, tree.lower_bound, time_limit)
    pairs = [(nodes[u], nodes[v]) for u, v in tree.edges]
    if G.is_multigraph():
        return G.edge_subgraph((u, v, _lightest_key(G, u, v, weight)) for u, v in pairs)
    return G.edge_subgraph(pairs)
