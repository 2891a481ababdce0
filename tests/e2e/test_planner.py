"""The planner under limits on memory and time, on graphs where its first choice is wrong."""

import random

import pytest
from steiner import check_tree, graph_of


def hypercube(dimensions, chance):
    corners = range(1 << dimensions)
    pairs = [(v, v | 1 << bit) for v in corners for bit in range(dimensions) if ~v >> bit & 1]
    return [(u, v, chance.randint(90, 110)) for u, v in pairs]


def text_of(edges):
    return "".join(f"{u} {v} {weight}\n" for u, v, weight in edges)


def test_an_answer_stays_at_every_larger_limit(stein, build):
    """Along this ladder the sweep first does not fit, then seems to, and then does."""
    chance = random.Random(1)
    edges = hypercube(11, chance)
    terminals = [str(v) for v in chance.sample(range(64), 14)]
    index, costs = build(text_of(edges)), []
    for memory in ("4M", "12M", "20M", "36M", "56M", "1G"):
        words = ["query", index, *terminals, "--json", "--memory", memory]
        run = stein(*words, status=0 if costs else None)
        if run.status == 0:
            check_tree(graph_of(edges), terminals, run.answer)
            costs.append((run.answer["status"], run.answer["cost"]))
    assert len(costs) >= 4 and set(costs) == {("optimal", costs[0][1])}


def test_a_warm_up_takes_no_fixed_memory_for_each_shard(stein, build):
    index = build("a b\nb c\nc a\n", "--shards", 64)
    words = ["query", index, "--batch", "-", "--json", "--memory", "64M", "--preload", "yes"]
    answers = stein(*words, stdin="a b\na b c\nb c\n").answers
    assert [answer["cost"] for answer in answers] == [1, 2, 1]


CASES = [
    ("cube", [], ["--memory", "16M"], "optimal", 3426),
    ("polish", [], ["--method", "bounded", "--memory", "32M"], "bounded", None),
    ("forecast", [], ["--time-limit", 0.7, "--memory", "32M"], "bounded", None),
    ("two-hubs", ["--shards", 5], [], "optimal", 1179622),
]


@pytest.mark.parametrize("name, building, asking, status, cost", CASES)
def test_a_hard_case_is_answered(stein, build, shared, name, building, asking, status, cost):
    folder = shared / "data/cases/queries"
    index = build(folder / f"{name}.csv.gz", *building)
    answer = stein("query", index, "--batch", folder / f"{name}.txt.gz", "--json", *asking).answer
    assert answer["status"] == status and cost in (None, answer["cost"])
    assert answer["method"] != "climb"
