"""Queries, searches, their options, and the tree."""

import inspect
import math
import pickle
import random
import xml.etree.ElementTree as ElementTree

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import stein
from reference import PLANETS, TOWNS, hard_instance, optimum, random_graph

SVG = "{http://www.w3.org/2000/svg}"


@pytest.fixture(name="path")
def fixture_path():
    """a -1- b -2- c -3- d, a detour b -5- (0, 1) -5- d, and apart from these, x -1- y."""
    edges = [("a", "b", 1), ("b", "c", 2), ("c", "d", 3), ("b", (0, 1), 5), ((0, 1), "d", 5)]
    with stein.build([*edges, ("x", "y", 1)]) as index:
        yield index


@pytest.mark.parametrize("seed", range(24))
def test_against_exhaustion(seed):
    chance = random.Random(seed)
    graph = nx.relabel_nodes(random_graph(seed), lambda vertex: (vertex, "v"))
    index = stein.build(graph)
    *terminals, avoided = chance.sample(sorted(graph), 4)
    prizes = {vertex: chance.uniform(-2, 6) for vertex in chance.sample(sorted(graph), 5)}

    tree = index.query(terminals[: seed % 3], prizes)
    assert tree.optimal and nx.is_tree(tree.to_networkx())
    assert tree.objective == pytest.approx(optimum(graph, terminals[: seed % 3], prizes))
    assert set(tree.missed) == {v for v in prizes if prizes[v] > 0} - set(tree.vertices)

    expected = min(optimum(graph, [terminals[0], member]) for member in terminals[1:])
    assert index.query([terminals[0], terminals[1:]]).cost == pytest.approx(expected)

    expected = optimum(nx.restricted_view(graph, [avoided], []), terminals)
    if expected == math.inf:
        with pytest.raises(stein.NoTreeError):
            index.query(terminals, avoid=[avoided])
    else:
        assert index.query(terminals, avoid=[avoided]).cost == pytest.approx(expected)


def test_floats_leave_room_to_prove_a_tree_on_many_groups():
    chance, graph = np.random.default_rng(1), random_graph(2, 80, 110)
    index, groups = stein.build(graph), chance.integers(0, 80, (25, 2)).tolist()
    assert index.query(groups).optimal
    prizes = {frozenset(group): 9 * chance.random() for group in groups}
    assert index.query([], prizes, tree_cost=50 / 3).optimal


def test_the_tree(path):
    tree = path.query(["a", "d"])
    path.close()
    tree = pickle.loads(pickle.dumps(tree))
    assert (tree.cost, tree.objective, tree.lower_bound, tree.components) == (6, 6, 6, 1)
    assert tree.optimal is True and tree.terminals == ["a", "d"]
    assert repr(tree) == "<stein.Tree: optimal, cost 6, 4 vertices>"
    graph = tree.to_networkx()
    assert dict(graph.nodes(data="terminal")) == {"a": True, "b": False, "c": False, "d": True}
    assert [graph.edges[pair]["weight"] for pair in ("ab", "bc", "cd")] == [1, 2, 3]


def test_terminals_come_in_any_iterable_and_groups_in_any_collection(path):
    for kind in (tuple, set, iter, np.array, pd.Series, dict.fromkeys):
        assert path.query(kind(["a", "c"])).cost == 3
    for kind in (list, set, frozenset, np.array):
        assert path.query(["a", kind(["d", "c"])]).terminals == ["a", "c"]


def test_prizes(path):
    group = frozenset(["x", (0, 1)])
    tree = path.query(["a"], {"c": 3.5, "d": 2, group: 4, "b": -0.25})
    assert (tree.cost, tree.objective, tree.prizes) == (3, 9.25, {"c": 3.5, "b": -0.25})
    assert set(tree.missed) == {"d", group}
    assert path.query(prizes=pd.Series({"a": 9, "d": 7})).cost == 6
    for graph in (np.array([[0, 1], [1, 2], [2, 3]]), nx.path_graph([3, 2, 1, 0])):
        assert sorted(stein.build(graph).query(prizes=[5, 0, 5, 0.5]).vertices) == [0, 1, 2]


def test_forests_top_and_avoid_hold_for_one_call(path):
    assert path.query(["a", "d", "x", "y"], forest=True).cost == 7
    assert path.query(["a", "x"], forest=1).components == 2
    tree = path.query(["a", "b", "d"], tree_cost=4)
    assert (tree.components, tree.cost, tree.objective) == (2, 1, 9)
    assert path.query(prizes={"a": 1}, tree_cost=4).vertices == []
    assert [tree.cost for tree in path.query(["a", "d"], top=5)] == [6, 11]
    assert [tree.cost for tree in path.query(["a", "d"], top=1)] == [6]
    assert (0, 1) in path.query(["a", "d"], avoid={"c"}).vertices
    with pytest.raises(ValueError, match="`method` takes"):
        path.query(["a", "d"], avoid=["c"], method="guess")
    assert path.query(["a", "d"]).cost == 6
    with pytest.raises(stein.NoTreeError, match="forest=True"):
        path.query(["a", "x"])


def test_skipping_what_is_unknown(path):
    tree = path.query(["a", 7, ["c", "q"]], {(9, 9): 5}, avoid=["r"], skip_unknown=True)
    assert (tree.cost, tree.unknown) == (3, [7, "q", (9, 9), "r"])
    assert stein.build(TOWNS).query(["Ashford", 7], skip_unknown=True).unknown == [7]
    with pytest.raises(stein.UnknownVertexError):
        path.query(["q"], skip_unknown=True)


def test_a_time_limit_gives_a_tree_and_a_bound():
    graph, terminals = hard_instance()
    tree = stein.build(graph).query(terminals, time_limit=0.1)
    assert not tree.optimal and 0 < tree.lower_bound < tree.cost
    assert nx.is_tree(graph.edge_subgraph(tree.edges)) and set(terminals) <= set(tree.vertices)


def test_search():
    index = stein.build(PLANETS)
    tree = index.search(["volcanoes", "methane", "charon"])
    assert tree.optimal and tree.cost == len(tree.edges) == len(set(tree.vertices)) - 1
    assert tree.labels[tree.terminals[2]] == "Charon" and all(tree.edge_labels)
    assert index.search(["volcanoes"], {"charon": 0.5}).missed == ["charon"]
    assert len(index.search(["volcanoes", "charon"], top=2)) == 2
    with pytest.raises(stein.UnknownVertexError, match='did you mean "volcanoes"'):
        index.search(["volcanos"])
    cities = stein.build(nx.path_graph(["New York", ("Zürich", 8001), "York", "Rome"]))
    assert cities.search(["zurich", "rome"], avoid=["New York"]).terminals[0] == ("Zürich", 8001)
    assert cities.search(["york"], match="best").vertices == ["York"]


BAD = [
    (["a", "q"], {}, stein.UnknownVertexError, "^the terminal 'q' is not in the graph"),
    (["a,b"], {}, KeyError, "'a,b'"),
    ([("a", "b")], {}, ValueError, "not in the graph"),
    (["a"], {"avoid": [3]}, KeyError, "avoided vertex 3"),
    (["a"], {"avoid": ["a"]}, ValueError, "is avoided"),
    (["a"], {"avoid": "b"}, TypeError, r"such as \['b'\]"),
    ("ab", {}, TypeError, "terminals must be a list"),
    ([], {}, ValueError, "no terminal"),
    (["a", []], {}, ValueError, "no terminal|empty"),
    ([{}], {}, TypeError, "unhashable"),
    (["a"], {"prizes": {"b": math.nan}}, ValueError, "prize of 'b' is nan"),
    (["a"], {"prizes": {"b": "much"}}, TypeError, "real numbers"),
    (["a"], {"prizes": 5}, TypeError, "mapping"),
    (["a"], {"time_limit": -1}, ValueError, "`time_limit` takes"),
    (["a"], {"top": 0}, ValueError, "`top` takes"),
    (["a"], {"timeout": 1}, TypeError, "unexpected keyword argument 'timeout'"),
]


@pytest.mark.parametrize("terminals, options, kind, message", BAD)
def test_bad_queries_leave_the_index_usable(path, terminals, options, kind, message):
    with pytest.raises(kind, match=message):
        path.query(terminals, **options)
    assert path.query(["a", "d"]).cost == 6


def test_unknown_numbers_and_names():
    numbered, towns = stein.build(np.array([[0, 1]])), stein.build(TOWNS)
    for index, vertex in [(numbered, v) for v in (2, -1, 2**70, "1", 0.5)] + [(towns, "Ferry\0")]:
        with pytest.raises(stein.UnknownVertexError):
            index.query([vertex])


def test_use_after_close(path):
    assert repr(path) == "<stein.Index of 7 vertices and 6 edges>"
    with pytest.raises(TypeError, match="pickled"):
        pickle.dumps(path)
    path.close()
    assert path.closed
    for call in (lambda: path.query(["a"]), lambda: path.search(["a"]), path.info, path.verify):
        with pytest.raises(ValueError, match="closed"):
            call()


def test_the_picture_shows_each_vertex_in_a_box_of_its_own():
    graph = nx.disjoint_union(random_graph(1, 60, 59), nx.path_graph(2))
    graph = nx.relabel_nodes(graph, lambda vertex: f"<&{'é' * (vertex % 9)}{vertex}>")
    graph.add_node("bell\a")
    picture = ElementTree.fromstring(stein.build(graph).query(graph, forest=True)._repr_svg_())
    texts = {element.text for element in picture.iter(SVG + "text")}
    assert set(graph) - texts == {"bell\a"}
    assert len(picture.findall(SVG + "path")) == graph.number_of_edges()
    boxes = sorted(
        [float(box.get(key)) for key in ("y", "x", "width")]
        for box in picture.findall(SVG + "rect[@x]")
    )
    assert len(boxes) == len(graph)
    assert all(0 <= x and x + width <= float(picture.get("width")) for _, x, width in boxes)
    assert all(a[0] < b[0] or a[1] + a[2] < b[1] for a, b in zip(boxes, boxes[1:]))


def test_all_that_is_public_is_documented_and_annotated():
    public = [getattr(stein, name) for name in stein.__all__]
    for kind in (stein.Index, stein.Tree):
        public += [member for name, member in vars(kind).items() if not name.startswith("_")]
    for item in public:
        assert item.__doc__, item
        assert not inspect.isfunction(item) or "return" in item.__annotations__, item
