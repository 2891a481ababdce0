"""Each kind of graph, each kind of vertex, and bad input."""

import dataclasses
import gzip
import math
import os
import re

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
import stein
from reference import TOWNS, optimum, random_graph


def columns(graph):
    return tuple(np.array(column) for column in zip(*graph.edges(data="weight")))


def multigraph(graph):
    made = nx.MultiGraph()
    for u, v, weight in graph.edges(data="weight"):
        made.add_weighted_edges_from([(u, v, weight + 1), (v, u, weight), (u, v, weight + 2)])
    return made


def sparse(graph):
    sources, targets, weights = columns(graph)
    return scipy.sparse.coo_matrix((weights, (sources, targets)), shape=(len(graph),) * 2)


KINDS = {
    "networkx": lambda graph: graph,
    "view": lambda graph: graph.subgraph(graph),
    "directed": lambda graph: nx.DiGraph(nx.to_edgelist(graph)),
    "multigraph": multigraph,
    "frame": nx.to_pandas_edgelist,
    "frame of other names": lambda graph: pd.DataFrame(dict(zip("abc", columns(graph)))),
    "frame in another order": lambda graph: nx.to_pandas_edgelist(graph).iloc[::-1, ::-1],
    "coo": sparse,
    "csr array": lambda graph: scipy.sparse.csr_array(sparse(graph)),
    "columns": columns,
    "list of columns": lambda graph: list(columns(graph)),
    "lists": lambda graph: tuple(column.tolist() for column in columns(graph)),
    "strided": lambda graph: tuple(np.repeat(column, 2)[::2] for column in columns(graph)),
    "narrow": lambda g: (*(end.astype(">u2") for end in columns(g)[:2]), columns(g)[2]),
    "pairs and weights": lambda graph: (np.array(graph.edges), columns(graph)[2]),
    "matrix of rows": lambda graph: np.column_stack(columns(graph)),
    "rows": lambda graph: list(graph.edges(data="weight")),
    "iterator": lambda graph: iter(graph.edges(data="weight")),
}


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_of_graph_gives_the_optimum(kind, monkeypatch):
    monkeypatch.setattr(stein._graphs, "_BETWEEN_SIGNALS", 5)
    for seed in range(3):
        graph = random_graph(seed)
        tree = stein.build(KINDS[kind](graph)).query([0, 4, 7, 8])
        assert tree.optimal and tree.cost == pytest.approx(optimum(graph, [0, 4, 7, 8]))
        assert {type(vertex) for vertex in tree.vertices} == {int}
        assert tree.weights == pytest.approx([graph.edges[edge]["weight"] for edge in tree.edges])


@dataclasses.dataclass(frozen=True)
class Alike:
    number: int

    def __str__(self):
        return "alike"


ODD = [1, "1", (1,), "(1,)", 2.5, "", " ", "a,b", "a", "b", "A", "x\0y", "x", "\ud800", "?", "#5 "]
ODD += ["é", "e\u0301", "<a>", "-", "\n", "z" * 70_000, frozenset("ab"), Alike(1), Alike(2), b"b"]
ODD += [object(), 2**70, stein._naming.NO_VERTEX.decode()]


@pytest.mark.parametrize("stored", [False, True])
def test_any_hashable_vertices_come_back_as_they_are(stored, tmp_path):
    graph = nx.path_graph(ODD)
    index = stein.build(graph, tmp_path / "odd" if stored else None)
    if stored:
        index = stein.open(tmp_path / "odd", vertices=graph)
    assert set(map(id, index.query([ODD[0], ODD[-1]]).vertices)) == set(map(id, ODD))
    for distance, vertex in enumerate(ODD):
        tree = index.query([ODD[0], vertex])
        assert tree.cost == distance and tree.terminals[1] is vertex


def test_times_as_vertices():
    days = pd.date_range("2020-01-01", periods=3)
    for ends in (days, days.values):
        assert stein.build((ends[:2], ends[1:])).query(ends[::2]).terminals == list(ends[::2])


def test_a_stored_index_answers_in_the_terms_of_the_query(tmp_path):
    stein.build(nx.path_graph([(0, "a"), 7, "007", -2.5, (1, 1), "1e3"]), tmp_path / "i").close()
    with stein.open(tmp_path / "i") as index:
        assert set(index.query([(0, "a"), (1, 1)]).vertices) == {(0, "a"), 7, "007", -2.5, (1, 1)}
        assert set(index.query([np.int64(7), "007"]).vertices) == {7, "007"}
        assert set(index.query(["7", "-2.5"]).vertices) == {"7", "007", "-2.5"}


def test_files(tmp_path):
    lines = TOWNS.read_text().splitlines(keepends=True)
    terminals = ["Ashford", "Southmoor", "Lighthouse"]
    (tmp_path / "all.gz").write_bytes(gzip.compress("".join(lines).encode()))
    for graph in (TOWNS, str(TOWNS), [TOWNS, tmp_path / "all.gz"]):
        assert stein.build(graph).query(terminals).cost == 14.9
    (tmp_path / "t.csv").write_text("x,y,near,far\n1,2,3,30\n2,3,4,40\n")
    assert stein.build(tmp_path / "t.csv", columns=("x", "y", "far")).query([1, 3]).cost == 70
    assert stein.build(tmp_path / "t.csv", columns="1,2,3").query([1, 3]).terminals == [1, 3]
    assert stein.build(TOWNS, weight=None).query(["Ashford", "Southmoor"]).weights[0] == 1


def test_an_index_in_memory_touches_no_disk(tmp_path, monkeypatch):
    def bytes_written():
        with open("/proc/self/io") as counts:
            return re.search(r"wchar: (\d+)", counts.read())[1]

    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    before = bytes_written()
    with stein.build(nx.grid_2d_graph(9, 9)) as index:
        assert index.query([(0, 0), (8, 8)]).cost == 16
        assert (bytes_written(), os.listdir()) == (before, [])


def test_storing_replacing_and_damage(tmp_path):
    path = tmp_path / "index"
    stein.build([(1, 2, 5)], path).verify()
    with pytest.raises(FileExistsError, match="force=True"):
        stein.build([(1, 2, 6)], path)
    assert stein.open(path).query([1, 2]).cost == 5
    assert stein.build([(1, 2, 6)], path, force=True, shards=2).info()["shards"] == 2
    assert stein.open(path).query([1, 2]).cost == 6
    next(path.glob("*.h5")).write_bytes(b"damaged")
    with pytest.raises(stein.Error):
        stein.open(path).verify()


def test_the_weight_is_chosen():
    graph = nx.Graph([("a", "b", {"km": 3}), ("b", "c", {"km": 4}), ("a", "c", {"weight": 9})])

    def cost(graph, **options):
        return stein.build(graph, **options).query(["a", "c"]).cost

    assert [cost(graph, weight=weight) for weight in ("weight", "km", None)] == [2, 1, 1]
    assert cost(graph, weight=lambda u, v, data: data.get("km")) == 7
    frame = pd.DataFrame({"u": ["a", "b"], "v": ["b", "c"], "km": [3, 4], "toll": [0.5, 0.25]})
    assert [cost(frame, weight=weight) for weight in ("km", "toll", None)] == [7, 0.75, 2]
    assert [cost(frame, columns=chosen) for chosen in ("u,v,4", ["v", "u"])] == [0.75, 2]
    assert cost(frame.rename(columns={"toll": "year"}).astype({"u": "category"})) == 7
    with pytest.raises(ValueError, match=r"\['km', 'toll'\] may be the weight"):
        cost(frame)


def test_confidences_and_labels(tmp_path):
    frame = pd.DataFrame({"a": [1, 2, 1], "b": [2, 3, 3], "score": [900, 900, 500]})
    assert len(stein.build(frame, weights="confidence:1000").query([1, 3]).edges) == 2
    (tmp_path / "labels.csv").write_text("name,label\n1,first\n3,third\n")
    for labels in (tmp_path / "labels.csv", pd.Series({1: "first", 2: math.nan, 3: "third"})):
        tree = stein.build(frame, labels=labels).search(["third", "first"])
        assert (tree.terminals, tree.labels) == ([3, 1], {1: "first", 3: "third"})

    labels = {vertex: [f'word{at}, "quoted";\nand\tmore', "x"] for at, vertex in enumerate(ODD)}
    index = stein.build(nx.path_graph(ODD), labels=labels | {"no vertex": "none"})
    assert [index.search([f"word{at} quoted"]).vertices[0] for at in range(len(ODD))] == ODD


def test_vertices_without_edges_exist():
    for graph in (nx.empty_graph(3), scipy.sparse.csr_matrix((3, 3))):
        index = stein.build(graph)
        assert index.query([2]).vertices == [2]
        assert index.query([0, 2], forest=True).components == 2


def test_only_rounding_that_matters_is_warned_of():
    weights = np.random.default_rng(1).random(2000)
    index = stein.build((np.arange(2000), np.arange(1, 2001), weights))
    tree = index.query([0], {2000: 5000 / 3, 3: 1 / 3})
    assert tree.cost == pytest.approx(math.fsum(weights), abs=1e-9)
    written = [1.00000000000001, 1.00000000000003, 2.00000000000005]
    tree = stein.build(([0, 1, 0], [1, 2, 2], written)).query([0, 2])
    assert sorted(tree.weights) == written[:2]
    tiny = [1e6 / 3] * 3 + [1e-4 / 3, 1e-4 / 7]
    tree = stein.build((range(5), range(1, 6), tiny)).query([3, 5])
    assert tree.cost == pytest.approx(sum(tiny[3:]), rel=1e-6)
    with pytest.warns(stein.SteinWarning, match="rounded") as caught:
        stein.build([(0, 1, 0.25), (1, 2, 0.5), (2, 3, 1e30)])
    assert caught[0].filename == __file__


BAD = [
    ([("a", "b", math.nan)], {}, ValueError, r"edge \('a', 'b'\) has the weight nan"),
    ([(1, 2, 1), (2, 3, -1)], {}, ValueError, r"edge \(2, 3\) has the weight -1"),
    (np.array([[1, 2, math.inf]]), {}, ValueError, "weight inf"),
    (nx.Graph([(1, 2, {"weight": None})]), {}, ValueError, "weight nan"),
    (nx.Graph([(1, 2, {"weight": "heavy"})]), {}, TypeError, "must be real numbers"),
    (nx.MultiGraph([(1, 2), (1, 2, {"weight": math.nan})]), {}, ValueError, "weight nan"),
    (([1], [2], np.ma.array([1], mask=True)), {}, ValueError, "weight nan"),
    (pd.DataFrame([[1, 2, None]], dtype="Int64"), {}, ValueError, "weight nan"),
    (([1], [2], [1j]), {}, TypeError, "must be real numbers"),
    (([1, 2], [2]), {}, ValueError, "2 sources, 1 targets"),
    ((np.arange(2), np.arange(2), np.ones(3)), {}, ValueError, "3 weights"),
    ((np.ones((2, 3)), np.ones((2, 3))), {}, ValueError, "one dimension"),
    (np.zeros((2, 5)), {}, ValueError, r"shape is \(2, 5\)"),
    (np.array([[0, 1], [1, math.nan]]), {}, ValueError, "edge 1 has the end nan"),
    (pd.DataFrame({"u": ["a", None], "v": ["b", "c"]}), {}, ValueError, "edge 1 has the end"),
    (pd.DataFrame({"u": [1], "v": [2]}), {"weight": "km"}, ValueError, "no column 'km'"),
    (pd.DataFrame({"u": [1]}), {}, ValueError, "source, target"),
    (scipy.sparse.eye(2, 3), {}, ValueError, "square"),
    ([(1, 2), (1, 2, 3)], {}, ValueError, "edge 1 is"),
    ([([1], 2)], {}, TypeError, "unhashable"),
    ([1, 2, 3, 4], {}, TypeError, "graph must be"),
    (None, {}, TypeError, "graph must be"),
    ("no-such-file", {}, FileNotFoundError, "no-such-file"),
    ("a\0b", {}, ValueError, "null"),
    (TOWNS, {"path": "/no/such/parent"}, FileNotFoundError, "parent"),
    (TOWNS, {"colour": 1}, TypeError, "unexpected keyword argument 'colour'"),
    (TOWNS, {"time_limit": 1}, TypeError, "unexpected keyword argument 'time_limit'"),
    (TOWNS, {"max_width": -1}, ValueError, "`max_width` takes a whole number"),
    (TOWNS, {"comm": 0}, TypeError, "mpi4py"),
    ([(1, 2)], {"delimiter": ","}, TypeError, "only to a graph in a file"),
]


@pytest.mark.parametrize("graph, options, kind, message", BAD)
def test_bad_input(graph, options, kind, message):
    with pytest.raises(kind, match=message):
        stein.build(graph, **options)


def test_a_missing_index_and_too_little_memory(tmp_path):
    with pytest.raises(FileNotFoundError):
        stein.open(tmp_path / "none")
    ends = np.random.default_rng(1).integers(0, 10**6, (2, 10**6))
    with pytest.raises(MemoryError, match="`memory`"):
        stein.build(tuple(ends), memory="1M")
