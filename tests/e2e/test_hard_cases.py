"""Cases that Steiner tools are known to get wrong, through an index and through `solve`."""

from decimal import Decimal

import pytest
from steiner import check_tree, graph_of, optimum

RING = [(i, (i + 1) % 9, 1 + i % 4) for i in range(9)]
ZERO_GRID = [
    (f"{x}.{y}", f"{x + i}.{y + 1 - i}", 0) for x in range(4) for y in range(4) for i in (0, 1)
]

CASES = {
    "one terminal": ([("a", "b", 3)], ["a"], 0),
    "one terminal with a loop": ([("a", "a", 5), ("a", "b", 3)], ["a"], 0),
    "a terminal with only a loop": ([("a", "a", 5), ("b", "c", 3)], ["a"], 0),
    "a repeated terminal": ([("a", "b", 3), ("b", "c", 4)], ["a", "b", "a"], 3),
    "an isolated vertex elsewhere": ([("a", "b", 3), ("z", "z", 1)], ["a", "b"], 3),
    "the heavy parallel edge last": ([("a", "b", 1), ("a", "b", 999)], ["a", "b"], 1),
    "the heavy parallel edge first": ([("a", "b", 999), ("b", "a", 1)], ["a", "b"], 1),
    "zero weights with tied paths": (ZERO_GRID, ["0.0", "3.3", "0.4", "4.1"], 0),
    "zero and other weights": (
        [*ZERO_GRID, ("3.3", "t", 2), ("0.0", "t", 2)],
        ["t", "1.2", "4.0"],
        2,
    ),
    "every vertex a terminal": (RING, [str(i) for i in range(9)], 17),
    "an optimum above 2^32": (
        [(i, i + 1, 2**32 - 1) for i in range(5)],
        ["0", "2", "5"],
        5 * (2**32 - 1),
    ),
    "a sum that no double holds": ([("a", "b", 2**53), ("b", "c", 1)], ["a", "c"], 2**53 + 1),
    "decimals": (
        [("a", "b", Decimal("0.1")), ("b", "c", Decimal("0.2"))],
        ["a", "c"],
        Decimal("0.3"),
    ),
}


def as_text(edges):
    return "".join(f"{u} {v} {weight}\n" for u, v, weight in edges)


@pytest.mark.parametrize("case", CASES)
def test_every_method_gives_the_optimum(stein, build, case):
    edges, terminals, cost = CASES[case]
    graph = graph_of(edges)
    assert optimum(graph, terminals) == cost
    index = build(as_text(edges), "--shards", 3, "--terminals", 9)
    runs = [stein("solve", "-", *terminals, "--json", stdin=as_text(edges))]
    for method in ("auto", "growth", "climb", "sweep", "pruned", "partition"):
        runs.append(stein("query", index, *terminals, "--json", "--method", method))
    for run in runs:
        assert (run.answer["status"], run.answer["cost"]) == ("optimal", cost)
        check_tree(graph, terminals, run.answer)


def test_all_cases_as_components_of_one_graph_on_several_ranks(stein, build):
    edges, queries = [], []
    for number, (own, terminals, _) in enumerate(CASES.values()):
        if max(weight for _, _, weight in own) < 2**40:
            edges += [(f"{number}:{u}", f"{number}:{v}", weight) for u, v, weight in own]
            queries.append([f"{number}:{terminal}" for terminal in terminals])
    graph, index = graph_of(edges), build(as_text(edges), ranks=2)
    lines = "".join(" ".join(query) + "\n" for query in queries)
    run = stein(
        "query", index, "--batch", "-", "--json", "--layout", "routed", ranks=3, stdin=lines
    )
    for query, answer in zip(queries, run.answers, strict=True):
        assert answer["cost"] == optimum(graph, query)
        check_tree(graph, query, answer)


@pytest.mark.parametrize("ranks", [None, 2])
def test_terminals_in_different_components_are_named(stein, build, ranks):
    index = build("a b\nb c\nx y\nz z\n", "--shards", 2)
    answer = stein("query", index, "a", "x", "c", "z", "--json", ranks=ranks, status=1).answer
    assert answer == {
        "status": "disconnected",
        "message": "the terminals lie in different components: {a, c}, {x} and {z}; "
        "--forest gives a tree in each component",
    }


def test_groups_that_meet_only_in_pairs_have_no_tree(stein, build):
    index = build("a1 b1\nb2 c2\nc3 a3\n")
    assert "disconnected" in stein("query", index, "a1,a3", "b1,b2", "c2,c3", status=1).out
    assert stein("query", index, "a1,a3", "b1,b2", "--json").answer["terminals"] == ["a1", "b1"]


def test_many_components_still_make_one_short_message(stein, build):
    index = build("".join(f"left{i} right{i}\n" for i in range(40)))
    run = stein("query", index, *(f"left{i}" for i in range(40)), "--json", status=1)
    assert "{left11} and 28 other components; " in run.answer["message"]


@pytest.mark.parametrize("ranks", [None, 3])
def test_an_empty_graph(stein, build, ranks):
    index = build("p tw 0 0\n", ranks=ranks)
    info = stein("info", index, "--json").answer
    assert (info["vertices"], info["edges"]) == (0, 0)
    stein("verify", index)
    assert '"a"' in stein("query", index, "a", status=2).err


def test_a_path_of_a_million_vertices(stein, build):
    count = 1_000_000
    index = build("".join(f"{i} {i + 1}\n" for i in range(1, count)), "--shards", 2)
    lines = stein("query", index, 1, count // 2, count, "--format", "pace").out.splitlines()
    assert lines[0] == f"VALUE {count - 1}"
    assert lines[1:] == [f"{i} {i + 1}" for i in range(1, count)]
    drawing = stein("query", index, 1, count).out.splitlines()
    assert len(drawing) == 2 * count and max(map(len, drawing[1:])) < 12
