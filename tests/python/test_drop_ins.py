"""steiner_tree and pcst_fast: their namesakes' conventions, and the optimum."""

import math
import random

import networkx as nx
import numpy as np
import pytest
import stein
from networkx.algorithms.approximation import steiner_tree as approximate
from reference import hard_instance, optimum, random_graph


@pytest.mark.parametrize("seed", range(30))
def test_steiner_tree_is_the_optimum(seed):
    graph = nx.relabel_nodes(random_graph(seed), lambda v: str(v) if v % 2 else (v,))
    terminals = random.Random(seed).sample(list(graph), 2 + seed % 5)
    tree = stein.steiner_tree(graph, iter(terminals))
    assert nx.is_tree(tree) and set(terminals) <= set(tree)
    assert tree.size("weight") == pytest.approx(optimum(graph, terminals))


@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiGraph])
def test_steiner_tree_gives_what_networkx_gives(kind):
    graph = kind(name="roads")
    graph.add_node("b", height=5)
    for u, v, km in [("a", "b", 4), ("a", "b", 1), ("b", "c", 2), ("a", "c", 9), ("c", "d", 1)]:
        graph.add_edge(u, v, km=km, weight=10 - km, name=f"{u}{v}{km}")
    theirs = approximate(graph, ["a", "c"], weight="km")
    ours = stein.steiner_tree(G=graph, terminal_nodes=["a", "c"], weight="km", method="kou")
    assert type(ours) is type(theirs) and nx.is_frozen(ours) == nx.is_frozen(theirs)
    assert nx.utils.graphs_equal(ours, theirs) and ours.size("km") == 3
    assert ours.nodes["b"] == {"height": 5} and ours.name == "roads"
    assert stein.steiner_tree(graph, "ac").size("km") == 9
    assert stein.steiner_tree(graph, "ac", weight=None).size() == 1


def test_steiner_tree_at_the_edges():
    graph = nx.Graph([(1, 1), (1, 2), (3, 4)])
    assert list(stein.steiner_tree(graph, [1, 2]).edges) == [(1, 2)]
    lone = stein.steiner_tree(graph, [1, 1])
    assert (list(lone), lone.size(), len(stein.steiner_tree(graph, []))) == ([1], 0, 0)
    with pytest.raises(nx.NetworkXError, match="no path joins 1 and 4") as caught:
        stein.steiner_tree(graph, [1, 2, 4])
    assert isinstance(caught.value, stein.NoTreeError)
    with pytest.raises(nx.NodeNotFound, match="5"):
        stein.steiner_tree(graph, [1, 5])
    with pytest.raises(nx.NetworkXNotImplemented):
        stein.steiner_tree(graph.to_directed(), [1, 2])


def arrays_of(graph):
    return np.array(graph.edges), np.array([w for *_, w in graph.edges(data="weight", default=1)])


def value_of(edges, prizes, costs, answer, trees):
    """Checks that the answer is a forest of so many trees."""
    vertices, chosen = answer
    assert vertices.dtype == chosen.dtype == np.int64
    forest = nx.MultiGraph(edges[chosen].tolist())
    forest.add_nodes_from(vertices.tolist())
    assert sorted(forest) == vertices.tolist() and nx.is_forest(forest)
    assert nx.number_connected_components(forest) == trees
    return costs[chosen].sum() + np.delete(prizes, vertices).sum()


@pytest.mark.parametrize("seed", range(36))
def test_pcst_fast_is_the_optimum(seed):
    chance = np.random.default_rng(seed)
    graph = random_graph(seed, 8, 11)
    graph.remove_edges_from(list(graph.edges([seed % 16])))
    edges, costs = arrays_of(graph)
    edges, costs = np.vstack((edges[:, ::-1], edges)), np.concatenate((costs + seed % 2, costs))
    prizes = (chance.random(8) * 7).round(seed % 4 * 6) * (chance.random(8) < 0.8)
    for root, trees in [(-1, 1), (seed % 8, 1), (-1, 2), (-1, 3 + seed % 6)]:
        answer = stein.pcst_fast(edges, prizes, costs, root, trees, "strong", 0)
        expected = optimum(graph, [root] * (root >= 0), dict(enumerate(prizes)), trees)
        assert value_of(edges, prizes, costs, answer, trees) == pytest.approx(expected)
        assert root < 0 or root in answer[0]


def test_a_number_of_trees_that_no_price_gives():
    """The least values of one, two and three trees on this star, 12, 8 and 0, are not convex."""
    edges, costs = np.array([[0, 1], [0, 2], [0, 3]]), np.array([4.0, 4, 4])
    prizes = np.array([0.0, 9, 9, 9])
    for trees, expected in [(1, 12), (2, 8), (3, 0)]:
        answer = stein.pcst_fast(edges, prizes, costs, -1, trees, "gw", 0)
        assert value_of(edges, prizes, costs, answer, trees) == expected


@pytest.mark.parametrize("seed", range(12))
def test_pcst_fast_with_prizes_on_the_leaves(seed):
    """Branches without a prize make the values not convex."""
    graph = random_graph(seed, 9, 9)
    edges, costs = arrays_of(graph)
    prizes = np.random.default_rng(seed).uniform(5, 15, 9) * [graph.degree[v] < 3 for v in range(9)]
    for trees in (2, 3, 4):
        answer = stein.pcst_fast(edges, prizes, costs, -1, trees)
        expected = optimum(graph, [], dict(enumerate(prizes)), trees)
        assert value_of(edges, prizes, costs, answer, trees) == pytest.approx(expected)


def test_a_huge_prize_hides_no_small_difference():
    edges, costs = np.array([[0, 1], [0, 2], [0, 3]]), np.array([4.0, 4, 4])
    prizes = np.array([0.0, 9, 9, 1e15])
    assert value_of(edges, prizes, costs, stein.pcst_fast(edges, prizes, costs, -1, 2), 2) == 8


def test_pcst_fast_at_the_edges():
    def answer(*arguments):
        return [part.tolist() for part in stein.pcst_fast(*arguments, "GW", 1)]

    assert answer([], [1, 3, 2], [], -1, 1) == [[1], []]
    assert answer([], [], [], -1, 1) == [[], []]
    assert answer([[0, 1]], [0, 0], [1], -1, 1) == [[0], []]
    assert answer([[0, 1]], [0, 0, 0], [1], 2, 1) == [[2], []]
    assert answer([[0, 1]], [5, 5], [1], -1, 0) == [[], []]
    assert answer([[0, 1]], [5, 5], [1], -1, 7) == [[0, 1], []]


@pytest.mark.parametrize(
    "change, message",
    [
        ({"edges": [[0, 2]]}, r"edges\[0\] is \[0, 2\], which is out of range"),
        ({"edges": [[-1, 1]]}, "out of range"),
        ({"edges": [0, 1]}, "two columns"),
        ({"costs": [1, 2]}, "1 edges, but 2 costs"),
        ({"costs": [-1]}, "weight -1"),
        ({"costs": [math.nan]}, "weight nan"),
        ({"prizes": [1, math.nan]}, r"prizes\[1\] is nan"),
        ({"prizes": [-1, 1]}, r"prizes\[0\] is -1"),
        ({"prizes": [[1, 1]]}, "one dimension"),
        ({"root": 2}, "root 2 is out of range"),
        ({"root": 0, "num_clusters": 2}, "num_clusters must be 1"),
        ({"time_limit": math.nan}, "time_limit"),
    ],
)
def test_bad_input_to_pcst_fast(change, message):
    with pytest.raises(ValueError, match=message):
        stein.pcst_fast(**{"edges": [[0, 1]], "prizes": [1, 1], "costs": [1], **change})


@pytest.mark.parametrize("time_limit", [0, 0.1])
def test_out_of_time_they_answer_and_warn(time_limit):
    graph, terminals = hard_instance()
    with pytest.warns(stein.NotOptimalWarning, match=r"a gap of [\d.]+%") as caught:
        tree = stein.steiner_tree(graph, terminals, time_limit=time_limit)
    assert nx.is_tree(tree) and set(terminals) <= set(tree)
    assert caught[0].filename == __file__ and 0 < caught[0].message.gap <= 1

    edges, costs = arrays_of(graph)
    prizes = 5.0 * np.isin(np.arange(len(graph)), terminals)
    for trees in (1, 3):
        with pytest.warns(stein.NotOptimalWarning):
            answer = stein.pcst_fast(edges, prizes, costs, -1, trees, time_limit=time_limit)
        assert value_of(edges, prizes, costs, answer, trees) < prizes.sum()
