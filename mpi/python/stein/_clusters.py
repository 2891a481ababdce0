"""Poses pcst_fast's problem, a forest of k trees, as queries that the library answers.

Let f(j) be the least value (costs plus missed prizes) of a forest of j trees. Removing an edge or
adding a lone vertex gives one more tree and no higher value, so f does not increase.

The library has no count of trees, but a price t for each. Its optimum is the least f(j) + t j, so
f(k) >= optimum - t k, and an optimum that has k trees is the answer. The price is sought by secants
between a forest with too few trees and one with too many. Where f is not convex at k, no price
gives k trees. Then one query on k copies of the graph decides, with one tree in each copy.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ._build import index_for_one_call
from ._deadline import Deadline
from ._graphs import Edges, Floats, Integers
from ._rounding import shortened_number
from ._tree import Tree

_MOST_COPIED_EDGES = 2_000_000
# Relative to an objective: what the rounding of floats may change.
_NOISE = 1e-11


class Forest(NamedTuple):
    """Ascending vertices and positions of edges, and the costs plus the missed prizes."""

    vertices: Integers
    edges: Integers
    value: float

    @property
    def trees(self) -> int:
        return len(self.vertices) - len(self.edges)


def _ascending(numbers: Iterable[int]) -> Integers:
    return np.array(sorted(set(numbers)), dtype=np.int64)


def _find(leaders: dict[int, int], vertex: int) -> int:
    while leaders.setdefault(vertex, vertex) != vertex:
        leaders[vertex] = vertex = leaders[leaders[vertex]]
    return vertex


class Instance:
    def __init__(self, graph: Edges, prizes: Floats) -> None:
        self.graph, self.prizes = graph, prizes
        self.prized: Integers = np.flatnonzero(prizes)

    def forest(self, vertices: Iterable[int], edges: Iterable[int] = ()) -> Forest:
        held, used = _ascending(vertices), _ascending(edges)
        missed = self.prizes.copy()
        missed[held] = 0
        return Forest(held, used, float(self.graph.weights[used].sum() + missed.sum()))

    def forest_of(self, tree: Tree) -> Forest:
        """Takes the lightest of parallel edges. Copies of the graph fall onto the graph."""
        count, (sources, targets, weights, _) = len(self.prizes), self.graph
        vertices = [vertex % count for vertex in tree.vertices]
        is_held = np.zeros(count, dtype=bool)
        is_held[vertices] = True
        inner = np.flatnonzero(is_held[sources] & is_held[targets])
        inner = inner[np.argsort(-weights[inner], kind="stable")]
        ends = zip(sources[inner].tolist(), targets[inner].tolist())
        lightest = dict(zip(map(frozenset, ends), inner.tolist()))
        edges = [lightest[frozenset((u % count, v % count))] for u, v in tree.edges]
        return self.forest(vertices, edges)

    def with_trees(self, forest: Forest, count: int) -> Forest:
        """A forest of `count` trees, or of all vertices, by the cheapest changes to this one."""
        sources, targets, weights, _ = self.graph
        leaders: dict[int, int] = {}
        edges = []
        for edge in forest.edges.tolist():
            u, v = _find(leaders, int(sources[edge])), _find(leaders, int(targets[edge]))
            if u != v:  # trees from two copies may close a cycle
                leaders[u] = v
                edges.append(edge)
        vertices = forest.vertices.tolist()
        lacking = count - (len(vertices) - len(edges))
        if lacking >= 0:
            outside = np.setdiff1d(np.arange(len(self.prizes)), forest.vertices)
            gains = np.concatenate((self.prizes[outside], weights[edges]))
            best = np.argsort(-gains, kind="stable")[:lacking]
            added, cut = best[best < len(outside)], best[best >= len(outside)] - len(outside)
            return self.forest(vertices + outside[added].tolist(), np.delete(edges, cut).tolist())
        worth = {_find(leaders, vertex): 0.0 for vertex in vertices}
        for vertex in vertices:
            worth[_find(leaders, vertex)] += self.prizes[vertex]
        for edge in edges:
            worth[_find(leaders, int(sources[edge]))] -= weights[edge]
        kept = set(sorted(worth, key=worth.__getitem__)[-count:])
        return self.forest(
            (vertex for vertex in vertices if _find(leaders, vertex) in kept),
            (edge for edge in edges if _find(leaders, int(sources[edge])) in kept),
        )


def _one_tree(instance: Instance, root: int, deadline: Deadline) -> tuple[Forest, float]:
    roots = [root] if root >= 0 else []
    named = np.concatenate((instance.prized, np.array(roots, dtype=np.int64)))
    with index_for_one_call(instance.graph.with_vertices(named)) as index:
        tree = index.query(roots, instance.prizes, time_limit=deadline.left())
    forest = instance.forest_of(tree)
    return forest, forest.value if tree.optimal else tree.lower_bound


def _by_price(instance: Instance, count: int, deadline: Deadline) -> tuple[Forest, float]:
    """The first secant joins the best tree to what `with_trees` makes of it. That is usually close
    to the answer, which matters if time is short."""
    with index_for_one_call(instance.graph.with_vertices(instance.prized)) as index:
        few = instance.forest_of(index.query([], instance.prizes, time_limit=deadline.left() / 3))
        many = instance.forest(instance.prized.tolist())
        best = far = instance.with_trees(few, count)
        bound = 0.0
        while True:
            price = shortened_number(max(few.value - far.value, 0) / (far.trees - few.trees))
            tree = index.query([], instance.prizes, tree_cost=price, time_limit=deadline.left() / 2)
            found = instance.forest_of(tree)
            best = min(best, instance.with_trees(found, count), key=lambda forest: forest.value)
            bound = max(bound, tree.lower_bound - price * count)
            is_proven = tree.optimal and found.trees == count
            if is_proven or best.value <= bound + _NOISE * tree.objective:
                return best, best.value
            is_between = few.trees < found.trees < many.trees and found.trees != count
            if (far is many and not is_between) or deadline.left() == 0:
                return best, bound
            if is_between:
                few, many = (found, many) if found.trees < count else (few, found)
            far = many


def _by_copies(
    instance: Instance, count: int, known: Forest, deadline: Deadline
) -> tuple[Forest, float]:
    """Each copy must hold a tree, and one more tree would cost more than it could save."""
    sources, targets, weights, _ = instance.graph.with_vertices(instance.prized)
    shifts = np.arange(count)[:, None] * len(instance.prizes)
    copies = Edges((sources + shifts).ravel(), (targets + shifts).ravel(), np.tile(weights, count))
    prized = instance.prized + shifts
    prizes = dict(zip(map(frozenset, prized.T.tolist()), instance.prizes[instance.prized]))
    price = shortened_number(2 * known.value)
    with index_for_one_call(copies) as index:
        tree = index.query(prized.tolist(), prizes, tree_cost=price, time_limit=deadline.left())
    forest = instance.with_trees(instance.forest_of(tree), count)
    return forest, forest.value if tree.optimal else tree.lower_bound - price * count


def best_forest(
    instance: Instance, root: int, count: int, deadline: Deadline
) -> tuple[Forest, float]:
    """The best forest of `count` trees that time allows, and a lower bound on its value."""
    if root < 0 and not 0 < count < len(instance.prized):
        forest = instance.with_trees(instance.forest([]), count)
        return forest, forest.value
    if count == 1:
        return _one_tree(instance, root, deadline)
    best, bound = _by_price(instance, count, deadline)
    fits = count * (len(instance.graph.weights) + len(instance.prized)) <= _MOST_COPIED_EDGES
    if bound < best.value and fits and deadline.left() > 0:
        other, other_bound = _by_copies(instance, count, best, deadline)
        best, bound = min(best, other, key=lambda forest: forest.value), max(bound, other_bound)
    return best, best.value if best.value <= bound * (1 + _NOISE) else bound
