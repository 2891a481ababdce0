"""The sweep and the Steiner sets on a graph that is large enough to be refined."""

import random

import pytest
from steiner import check_tree, graph_of

WIDTH, LENGTH = 12, 900


@pytest.fixture(scope="module")
def streets():
    """A long grid without a tenth of its cross streets."""
    chance, edges = random.Random(1), []
    for vertex in range(1, WIDTH * LENGTH):
        if vertex % WIDTH and (vertex < WIDTH or chance.random() < 0.9):
            edges.append((vertex - 1, vertex, chance.randint(1, 1000)))
        if vertex >= WIDTH:
            edges.append((vertex - WIDTH, vertex, chance.randint(1, 1000)))
    return edges


def text_of(edges):
    return "".join(f"{u} {v} {weight}\n" for u, v, weight in edges)


@pytest.fixture(scope="module")
def index(build, streets):
    return build(text_of(streets), "--shards", 3)


def queries_of(sizes):
    chance = random.Random(2)
    return [[str(v) for v in chance.sample(range(WIDTH * LENGTH), size)] for size in sizes]


def ask(stein, index, queries, method, *options, ranks=None):
    words = ("query", index, "--batch", "-", "--json", "--method", method, *options)
    return stein(*words, stdin="".join(" ".join(query) + "\n" for query in queries), ranks=ranks)


def costs(run):
    return [answer["cost"] for answer in run.answers]


def test_the_refined_sweep_agrees_with_the_pruned_method(stein, index, streets):
    queries = queries_of([4, 5, 8, 12])
    run = ask(stein, index, queries, "sweep", "--layout", "routed", ranks=2)
    for query, answer in zip(queries, run.answers):
        check_tree(graph_of(streets), query, answer)
    assert costs(run) == costs(ask(stein, index, queries, "pruned"))


@pytest.mark.parametrize("layout", ["routed", "shared"])
def test_the_climb_computes_the_sets_that_a_default_build_leaves_out(stein, index, layout):
    info = stein("info", index, "--json").answer
    assert (info["set_order"], info["set_entries"]) == (2, 0)
    queries = queries_of([3, 3, 2, 3])
    run = ask(stein, index, queries, "climb", "--layout", layout, ranks=2)
    assert {answer["method"] for answer in run.answers} == {"climb"}
    assert costs(run) == costs(ask(stein, index, queries, "sweep"))
    assert run.err.count("--terminals") == 1


def test_sets_that_are_asked_for_are_stored(stein, build, index, streets):
    stored, queries = build(text_of(streets), "--terminals", 4), queries_of([4])
    assert stein("info", stored, "--json").answer["set_order"] == 4
    run = ask(stein, stored, queries, "climb")
    assert costs(run) == costs(ask(stein, index, queries, "sweep"))
    assert "--terminals" not in run.err
