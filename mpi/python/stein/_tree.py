"""An answer, copied out of the library."""

from __future__ import annotations

from typing import Any

from ._drawing import draw
from ._naming import Naming, texts
from ._native import TreeFields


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
    edges : list of pairs
        An edge of an RDF graph runs from subject to object.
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
    edges: list[tuple[Any, Any]]
    components: int
    missed: list[Any]
    unknown: list[Any]
    seconds: float

    def __init__(self, address: int, naming: Naming, example: Any) -> None:
        """What few callers read stays in bytes until they do."""
        fields = TreeFields.from_address(address)
        count, edge_count = fields.vertex_count, fields.edge_count
        self.optimal = fields.optimal != 0
        self.vertices = vertices = naming.vertices(fields.names[:count], example)
        at = vertices.__getitem__
        self.edges = list(
            zip(map(at, fields.sources[:edge_count]), map(at, fields.targets[:edge_count]))
        )
        self.components = fields.components
        self.missed = fields.missed[: fields.missed_count] if fields.missed_count else []
        self.unknown = fields.unknown[: fields.unknown_count] if fields.unknown_count else []
        self.seconds = fields.seconds
        self._cost: bytes = fields.cost
        self._objective: bytes = fields.objective
        self._lower_bound: bytes = fields.lower_bound
        self._method: bytes = fields.method
        self._terminals: list[int] = fields.terminals[: fields.terminal_count]
        self._labels: list[bytes] = fields.labels[:count]
        self._prizes: list[bytes] = fields.prizes[:count]
        self._weights: list[bytes] = fields.weights[:edge_count]
        self._edge_labels: list[bytes] = fields.edge_labels[:edge_count]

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
        return [self.vertices[position] for position in self._terminals]

    @property
    def weights(self) -> list[float]:
        """The weight of each of `edges`."""
        return list(map(_number, self._weights))

    @property
    def edge_labels(self) -> list[str]:
        """The predicate or relation of each of `edges`, or an empty string."""
        return texts(self._edge_labels)

    @property
    def labels(self) -> dict[Any, str]:
        """The labels of the vertices that have one."""
        return {vertex: text for vertex, text in zip(self.vertices, texts(self._labels)) if text}

    @property
    def prizes(self) -> dict[Any, float]:
        """What each vertex collects, less what it costs, where that is not 0."""
        amounts = zip(self.vertices, map(_number, self._prizes))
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
        roles.update(dict.fromkeys(self._terminals, "terminal"))
        edges = [
            (position[u], position[v], label.rpartition("/")[2].rpartition("#")[2] or f"{weight:g}")
            for (u, v), weight, label in zip(self.edges, self.weights, self.edge_labels)
        ]
        names = [labels.get(vertex) or str(vertex) for vertex in self.vertices]
        return draw(self._summary(), names, roles, edges)
