"""--top on a wide graph, where only a part of it is gathered."""

import random
from itertools import islice

import networkx
import pytest
from steiner import check_tree, graph_of


@pytest.fixture(scope="module")
def wide(build):
    chance = random.Random(1)
    graph = networkx.dual_barabasi_albert_graph(3000, 1, 6, 0.5, seed=1)
    for _, _, data in graph.edges(data=True):
        data["weight"] = chance.randint(1, 4)
    text = "".join(f"{u} {v} {weight}\n" for u, v, weight in graph.edges(data="weight"))
    return graph, build(text, "--shards", 3, "--max-width", 4)


@pytest.mark.parametrize("ranks", [None, 3])
def test_paths_around_a_hub_are_those_of_networkx(stein, wide, ranks):
    graph, index = wide
    hub = max(graph, key=graph.degree)
    rest = graph.subgraph(set(graph) - {hub}).copy()
    ends = sorted(max(networkx.connected_components(rest), key=len))
    pairs = [random.Random(seed).sample(ends, 2) for seed in range(4)]
    batch = "".join(f"{u} {v}\n" for u, v in pairs)
    # The whole graph would not fit this memory.
    words = "--batch", "-", "--top", 8, "--avoid", hub, "--memory", "4M", "--json"
    answers = iter(stein("query", index, *words, stdin=batch, ranks=ranks).answers)
    allowed = graph_of(rest.edges(data="weight"))
    for u, v in pairs:
        for path in islice(networkx.shortest_simple_paths(rest, u, v, "weight"), 8):
            answer = next(answers)
            check_tree(allowed, [str(u), str(v)], answer)
            assert answer["cost"] == networkx.path_weight(rest, path, "weight")
    assert next(answers, None) is None


def test_a_leaf_and_its_neighbour_have_one_tree(stein, wide):
    graph, index = wide
    leaf = next(vertex for vertex in graph if graph.degree[vertex] == 1)
    run = stein("query", index, leaf, *graph[leaf], "--top", 8, "--memory", "4M", "--json")
    assert run.answer["trees"] == 1
