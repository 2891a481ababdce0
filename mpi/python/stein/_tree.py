"""An answer, copied out of the library."""

from __future__ import annotations

import struct
from collections.abc import Iterator
from functools import cached_property
from itertools import islice
from typing import Any, NamedTuple

from ._drawing import draw
from ._naming import Naming, texts

# mpi/python/pack.h describes the layout.
_HEAD, _SIZE_BYTES, _SCALARS = struct.Struct("7Nd"), struct.calcsize("N"), 4


class _Words(NamedTuple):
    labels: list[bytes]
    prizes: list[bytes]
    weights: list[bytes]
    edge_labels: list[bytes]
    missed: list[bytes]
    unknown: list[bytes]


def split_trees(packed: bytes) -> Iterator[bytes]:
    start = 0
    while start < len(packed):
        size = _HEAD.unpack_from(packed, start)[0]
        yield packed[start : start + size]
        start += size


def _number(decimal: bytes) -> float:
    return int(decimal) if decimal.lstrip(b"-").isdigit() else float(decimal)


class Tree:
    """A tree, or where the query allows several, a forest. It outlives its index.

    A number is an int if it is whole, and otherwise the float that is nearest to the library's
    exact decimal. A notebook draws the tree.

    Attributes
    ----------
    optimal : bool
        Whether it is proven that no tree has a lower `objective`.
    vertices : list
        In the caller's own terms, as are all vertices here.
    components : int
        The number of trees.
    missed : list
        The keys of `prizes` whose positive prizes the tree has left.
    unknown : list
        What `skip_unknown` has left out.
    seconds : float
        The time that the library took.
    """

    optimal: bool
    vertices: list[Any]
    components: int
    missed: list[Any]
    unknown: list[Any]
    seconds: float

    def __init__(self, packed: bytes, naming: Naming, example: Any) -> None:
        """All but the vertices stays packed until it is read."""
        head = _HEAD.unpack_from(packed)
        _, optimal, self.components, count, edges, terminals, self._missed, self.seconds = head
        texts_start = _HEAD.size + _SIZE_BYTES * (2 * edges + terminals)
        words = packed[texts_start:].split(b"\0", _SCALARS + count)
        self.optimal = optimal != 0
        self.vertices = naming.vertices(words[_SCALARS:-1], example)
        self.missed, self.unknown = [], []
        self._cost, self._objective, self._lower_bound, self._method = words[:_SCALARS]
        self._counts = count, edges
        self._numbers, self._texts = packed[_HEAD.size : texts_start], words[-1]

    @cached_property
    def _positions(self) -> list[int]:
        """The sources, then the targets, then the terminals, as positions in `vertices`."""
        return memoryview(self._numbers).cast("N").tolist()

    @cached_property
    def _words(self) -> _Words:
        words, (count, edges) = iter(self._texts.split(b"\0")[:-1]), self._counts
        sizes = (count, count, edges, edges, self._missed, None)
        return _Words(*(list(islice(words, size)) for size in sizes))

    @cached_property
    def edges(self) -> list[tuple[Any, Any]]:
        """Pairs of vertices. An edge of an RDF graph runs from subject to object."""
        ends, count = list(map(self.vertices.__getitem__, self._positions)), self._counts[1]
        return list(zip(ends[:count], ends[count:]))

    @property
    def cost(self) -> float:
        """The sum of the edges' weights."""
        return _number(self._cost)

    @property
    def objective(self) -> float:
        """What was minimised: the cost, plus any missed prizes, vertex costs and tree costs."""
        return _number(self._objective)

    @property
    def lower_bound(self) -> float:
        """No tree has a lower `objective`. The two are equal if this one is optimal."""
        return _number(self._lower_bound)

    @property
    def method(self) -> str:
        """The method that found the tree."""
        return self._method.decode()

    @property
    def terminals(self) -> list[Any]:
        """For each terminal, group or keyword, the vertex that serves it."""
        return [self.vertices[position] for position in self._positions[2 * self._counts[1] :]]

    @property
    def weights(self) -> list[float]:
        """The weight of each of `edges`."""
        return list(map(_number, self._words.weights))

    @property
    def edge_labels(self) -> list[str]:
        """The predicate or relation of each of `edges`, or an empty string."""
        return texts(self._words.edge_labels)

    @property
    def labels(self) -> dict[Any, str]:
        """The labels of the vertices that have one."""
        labels = zip(self.vertices, texts(self._words.labels))
        return {vertex: label for vertex, label in labels if label}

    @property
    def prizes(self) -> dict[Any, float]:
        """What each vertex collects, less what it costs, where that is not 0."""
        amounts = zip(self.vertices, map(_number, self._words.prizes))
        return {vertex: amount for vertex, amount in amounts if amount}

    def to_networkx(self) -> Any:
        """A new networkx.Graph.

        Edges have a ``weight`` and any ``label``. Nodes have ``terminal``, and any ``label`` and
        ``prize``. The graph has ``cost`` and ``optimal``.
        """
        import networkx

        graph = networkx.Graph(cost=self.cost, optimal=self.optimal)
        graph.add_nodes_from((vertex, {"terminal": False}) for vertex in self.vertices)
        networkx.set_node_attributes(graph, dict.fromkeys(self.terminals, True), "terminal")
        networkx.set_node_attributes(graph, self.labels, "label")
        networkx.set_node_attributes(graph, self.prizes, "prize")
        for edge, weight, label in zip(self.edges, self.weights, self.edge_labels):
            graph.add_edge(*edge, weight=weight, **({"label": label} if label else {}))
        return graph

    def _summary(self) -> str:
        parts = ["optimal" if self.optimal else f"bounded below by {self.lower_bound}"]
        parts.append(f"cost {self.cost}")
        if self.objective != self.cost:
            parts.append(f"objective {self.objective}")
        if self.components != 1:
            parts.append(f"{self.components} trees")
        parts.append("1 vertex" if len(self.vertices) == 1 else f"{len(self.vertices)} vertices")
        return ", ".join(parts)

    def __repr__(self) -> str:
        return f"<stein.Tree: {self._summary()}>"

    def _repr_svg_(self) -> str | None:
        labels = self.labels
        position = {vertex: at for at, vertex in enumerate(self.vertices)}
        roles = {position[vertex]: "prize" for vertex, prize in self.prizes.items() if prize > 0}
        roles.update((position[vertex], "terminal") for vertex in self.terminals)
        edges = [
            (position[u], position[v], label.rpartition("/")[2].rpartition("#")[2] or f"{weight:g}")
            for (u, v), weight, label in zip(self.edges, self.weights, self.edge_labels)
        ]
        names = [labels.get(vertex) or str(vertex) for vertex in self.vertices]
        return draw(self._summary(), names, roles, edges)
