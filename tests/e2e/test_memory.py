"""--memory holds: a rank stays within it, or the command says what it needs."""

import json
import os
import random
import re
import threading

import h5py
import pytest
from trials import FAULTY, fault

MIB = 1 << 20


def mesh(width, length):
    """Its fill is far beyond what the numbers of vertices and edges suggest."""
    chance = random.Random(width)
    for v in range(width * length):
        if v % width:
            yield v - 1, v, chance.randint(1, 1000)
        if v >= width:
            yield v - width, v, chance.randint(1, 1000)


def tree(vertices):
    chance = random.Random(vertices)
    return ((v, chance.randrange(v), 1) for v in range(1, vertices))


def social(vertices):
    chance = random.Random(vertices)
    return ((v, int(v * chance.random() ** 4), 1) for v in range(1, vertices) for _ in range(8))


@pytest.fixture(scope="module")
def graphs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("graphs")
    kinds = {
        "mesh": mesh(100, 800),
        "strip": mesh(20, 3000),
        "tree": tree(500_000),
        "social": social(100_000),
    }
    for name, edges in kinds.items():
        (folder / name).write_text("".join(f"{u} {v} {weight}\n" for u, v, weight in edges))
    return folder


def statistics(run):
    return json.loads(next(line for line in run.err.splitlines() if '"phases"' in line))


def within(stein, mebibytes, *words, **options):
    run = stein(*words, "--memory", f"{mebibytes}M", "--json", "--stats", **options)
    assert max(rank["peak_memory"] for rank in statistics(run)["ranks"]) <= mebibytes * MIB
    return run


@pytest.mark.parametrize("name, ranks", [("mesh", 1), ("mesh", 2), ("tree", 2), ("social", 1)])
def test_a_build_keeps_to_the_limit_or_names_one_that_will_do(stein, graphs, tmp_path, name, ranks):
    index = tmp_path / "index"
    words = ("build", graphs / name, "-o", index, "--resume")
    limits = [52]
    while (run := within(stein, limits[-1], *words, ranks=ranks, status=None)).status:
        assert run.status == 3 and "raise --memory" in run.messages[-1]
        limits.append(int(re.search(r"needs about (\d+)[.\d]* MiB", run.messages[-1])[1]) + 1)
        assert limits[-1] > limits[-2] and len(limits) <= 3
    assert len(limits) > 1
    stein("verify", index)
    terminals = ("7", "30001", "61234", "--json")
    assert (
        stein("query", index, *terminals).answer["cost"]
        == stein("solve", graphs / name, *terminals).answer["cost"]
    )


def test_steiner_sets_shrink_to_fit(stein, graphs, tmp_path):
    entries = []
    for limit in (80, 1000):
        index = tmp_path / str(limit)
        run = within(stein, limit, "build", graphs / "strip", "-o", index, "--terminals", 3)
        entries.append(stein("info", index, "--json").answer["set_entries"])
    assert entries[0] < entries[1] and statistics(run)["total"]["peak_allocated"] > 48 * MIB


def test_too_little_memory_is_refused_before_reading(graphs, tmp_path):
    index = tmp_path / "index"
    words = ("build", graphs / "tree", "-o", index, "--memory", "4M")
    refused = FAULTY(*words, env=fault(trace=1), status=3)
    assert "needs about" in refused.messages[-1] and "--memory" in refused.messages[-1]
    assert "edge list" not in refused.err and not index.exists()


def test_a_log_of_repeats_needs_only_the_memory_of_its_graph(stein, tmp_path):
    (tmp_path / "log").write_text("".join(f"{v} {v + 1}\n" for v in range(1000)) * 3000)
    within(stein, 64, "build", tmp_path / "log", "-o", tmp_path / "index")
    assert stein("info", tmp_path / "index", "--json").answer["edges"] == 1000


def test_the_early_estimate_leaves_a_pipe_alone(stein, graphs, tmp_path):
    labels = tmp_path / "labels"
    os.mkfifo(labels)
    text = "".join(f"{v}\tword{v}\n" for v in range(5000))
    threading.Thread(target=labels.write_text, args=(text,), daemon=True).start()
    index = tmp_path / "index"
    stein("build", graphs / "mesh", "-o", index, "--labels", labels, "--memory", "200M", timeout=30)
    answer = stein("search", index, "word0", "word4999", "--json").answer
    assert answer["terminals"] == ["0", "4999"]


def test_a_batch_keeps_to_the_limit_whatever_it_asks(stein, build, graphs):
    index = build(graphs / "social")
    chance = random.Random(1)
    queries = [map(str, chance.sample(range(100_000), k)) for k in (10, 3, 20, 10, 5)]
    lines = "".join(" ".join(query) + "\n" for query in queries)
    words = ("query", index, "--batch", "-", "--method", "sweep")
    answers = within(stein, 160, *words, stdin=lines, status=3).answers
    assert [answer["status"] == "optimal" for answer in answers] == [True, True, False, True, True]
    assert "--memory" in answers[2]["message"]


def test_a_star_does_not_pile_up_on_the_rank_of_its_centre(stein, tmp_path):
    (tmp_path / "star").write_text("".join(f"centre {v}\n" for v in range(1_000_000)))
    run = stein("build", tmp_path / "star", "-o", tmp_path / "index", "--json", "--stats", ranks=8)
    peaks = sorted(rank["peak_allocated"] for rank in statistics(run)["ranks"])
    # The centre's home holds its neighbours; no other rank does.
    assert peaks[-2] < 1.3 * peaks[0] and peaks[-1] < peaks[0] + 100 * 1_000_000


def test_the_bags_below_a_hub_of_the_core_are_dealt_out(build):
    chance, count = random.Random(1), 20_000
    edges = ((v, u) for v in range(count) for u in (*chance.sample(range(count), 2), "a", "b"))
    index = build("".join(f"{u} {v}\n" for u, v in edges), "--shards", 4)
    interiors = [h5py.File(shard)["bags/stage_first"][1] for shard in index.glob("shard-*")]
    assert 0 < max(interiors) < 2 * min(interiors)
