"""Batches: their syntax, their order on several ranks, and a dialogue through a pipe."""

import gzip
import json
import random
import select
import subprocess

import pytest
from harness import ROOT, parse_answers, without_time
from steiner import check_tree, graph_of, optimum

SIDE = 7


@pytest.fixture(scope="module")
def grid(build):
    """A graph with many ties, and its index."""
    pick = random.Random(1)
    cells = [(x, y) for x in range(SIDE) for y in range(SIDE)]
    edges = [
        (f"{x}/{y}", f"{x + i}/{y + 1 - i}", pick.randint(1, 3)) for x, y in cells for i in (0, 1)
    ]
    text = "".join(f"{u} {v} {weight}\n" for u, v, weight in edges)
    return graph_of(edges), build(text, ranks=3)


def test_every_layout_gives_the_same_answers_in_order(stein, grid, tmp_path):
    graph, index = grid
    pick = random.Random(2)
    queries = [
        [pick.sample(sorted(graph), pick.choice([1, 1, 3])) for _ in range(pick.randint(1, 4))]
        for _ in range(450)
    ]
    lines = [json.dumps(query) for query in queries]
    lines.insert(200, "0/0 nowhere")
    (tmp_path / "q").write_text("\n".join(lines))
    words = ("query", index, "--batch", tmp_path / "q", "--json", "--stats")
    alone = stein(*words, status=2).answers
    assert f"{tmp_path}/q:201: " in alone[200]["message"]
    for query, answer in zip(queries, alone[:200] + alone[201:], strict=True):
        assert answer["cost"] == optimum(graph, query)
        check_tree(graph, query, answer)

    totals = {}
    for layout, ranks in (("auto", 3), ("routed", 2)):
        run = stein(*words, "--layout", layout, ranks=ranks, status=2)
        assert list(map(without_time, run.answers)) == list(map(without_time, alone))
        assert len(run.messages) == 1 and "1 of 451 queries failed" in run.messages[0]
        (figures,) = (json.loads(line) for line in run.err.splitlines() if line.startswith("{"))
        totals[layout] = figures["total"]
    assert totals["auto"]["queries"] == totals["routed"]["queries"] == len(lines)
    assert totals["auto"]["messages"] < len(lines) < totals["routed"]["messages"]


@pytest.mark.parametrize(
    "layout, method, count, memory",
    [("routed", "bounded", 30, "24M"), ("shared", "sweep", 9, "2M")],
)
def test_a_batch_answers_as_single_queries_do(stein, build, layout, method, count, memory):
    """Too little memory for a sixteenth of it to do, or for one rank's share."""
    pick = random.Random(4)
    pairs = [(v, pick.randrange(v)) for v in range(1, 4000) for _ in range(2)]
    index = build("".join(f"{u} {v} {pick.randint(1, 99)}\n" for u, v in pairs), "--shards", 2)
    queries = [pick.sample(range(4000), count) for _ in range(2)]
    words = ("query", index, "--json", "--method", method, "--memory", memory)
    alone = [stein(*words, *query, ranks=2).answer for query in queries]
    lines = "".join(f"{query}\n" for query in queries * 4)
    together = stein(*words, "--batch", "-", "--layout", layout, stdin=lines, ranks=2).answers
    assert list(map(without_time, together)) == list(map(without_time, alone * 4))


def test_the_forms_of_a_line(stein, build):
    index = build('source,target\nNew York,7\n7,[x]\n[x],"a,b"\n"a,b",#tag\n')
    lines = {
        '["New York", 7]': ["New York", "7"],
        "  7\t#tag \r": ["7", "#tag"],
        "[x] a,b": ["[x]", "a,b"],
        "7 #tag,[x]": ["7", "[x]"],
        '[["#tag", "7"], "New York"]': ["7", "New York"],
        '["7", ': "no JSON array",
        '["7", []]': "group 2 is empty",
        '["7", null]': "item 2",
        "[]": "no terminal",
    }
    run = stein("query", index, "--batch", "-", "--json", stdin="\n\n".join(lines), status=2)
    for expected, answer in zip(lines.values(), run.answers, strict=True):
        assert expected == answer.get("terminals") or expected in answer["message"]


def test_quotes_join_the_words_of_a_keyword(stein, build):
    index = build(ROOT / "jobs/examples/planets.ttl")
    lines = '"voyager 2" pluto\n\'red planet\' moon\n["new horizons", "io"]\n'
    answers = stein("search", index, "--batch", "-", "--json", stdin=lines).answers
    assert [answer["keywords"][0] for answer in answers] == [
        "voyager 2",
        "red planet",
        "new horizons",
    ]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252", "gzip"])
def test_files_as_editors_save_them(stein, build, tmp_path, encoding):
    text = "é b\r\nb c\r\n\r\n"
    contents = gzip.compress(text.encode()) if encoding == "gzip" else text.encode(encoding)
    (tmp_path / "q").write_bytes(contents)
    run = stein("query", build("é b 1\nb c 2\n"), "--batch", tmp_path / "q", "--json")
    assert [answer["cost"] for answer in run.answers] == [1, 2]


def test_the_status_is_the_highest(stein, build, tmp_path):
    index = build("a b\nx y\n")
    for lines, status in (("", 0), ("a b\n", 0), ("a x\na b\n", 1), ("a ?\na x\n", 2)):
        stein(
            "query",
            index,
            "--batch",
            "-",
            "-o",
            tmp_path / "out",
            "--json",
            stdin=lines,
            status=status,
        )
        assert len(parse_answers((tmp_path / "out").read_text())) == lines.count("\n")
    for path in (tmp_path, tmp_path / "missing"):
        assert str(path) in stein("query", index, "--batch", path, ranks=2, status=2).messages[0]


def test_a_failed_write_ends_a_batch_on_all_ranks(stein, grid, tmp_path):
    (tmp_path / "q").write_text("0/0 5/5\n" * 1000)
    run = stein("query", grid[1], "--batch", tmp_path / "q", "-o", "/dev/full", ranks=2, status=3)
    assert len(run.messages) == 1 and "No space left" in run.messages[0]


def test_a_query_too_large_for_a_lane_gets_all_the_memory(stein, grid):
    graph, index = grid
    queries = [[f"{i}/{i * j % SIDE}" for i in range(SIDE)] + ["7/0", "0/7"] for j in range(3)]
    words = ("query", index, "--json", "--method", "sweep", "--memory")
    sizes = (1 << power for power in range(12, 30))
    size = next(size for size in sizes if stein(*words, size, *queries[0], status=None).status == 0)
    assert size > 1 << 12
    lines = "".join(" ".join(query) + "\n" for query in queries)
    run = stein(*words, 2 * size, "--batch", "-", "--layout", "routed", ranks=2, stdin=lines)
    for query, answer in zip(queries, run.answers, strict=True):
        assert answer["status"] == "optimal"
        check_tree(graph, query, answer)


def test_only_a_real_batch_preloads(stein, grid, tmp_path):
    def phases(count, *options):
        (tmp_path / "q").write_text("0/0 1/1\n" * count)
        run = stein("query", grid[1], "--batch", tmp_path / "q", "--json", "--stats", *options)
        return json.loads(run.err)["phases"]

    assert "preload" in phases(5) and "preload" in phases(1, "--preload", "yes")
    assert "preload" not in phases(1) and "preload" not in phases(5, "--preload", "no")


@pytest.mark.parametrize(("ranks", "layout"), [(None, "auto"), (2, "shared"), (2, "routed")])
def test_each_line_is_answered_as_it_arrives(stein, grid, ranks, layout):
    graph, index = grid
    command = stein.command(
        "query", index, "--batch", "-", "--json", "--layout", layout, ranks=ranks
    )
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as process:
        for query in (["0/0", "5/5"], ["1/1"], ["6/0", "0/6", "3/3"]):
            print(*query, file=process.stdin, flush=True)
            assert select.select([process.stdout], [], [], 60)[0]
            assert json.loads(process.stdout.readline())["cost"] == optimum(graph, query)
    assert process.returncode == 0


@pytest.mark.parametrize("lines", [gzip.compress(b"0/0 1/1\n", mtime=0), "0/0\n".encode("utf-16")])
def test_a_pipe_of_queries_must_be_plain(stein, grid, lines):
    run = stein("query", grid[1], "--batch", "-", stdin=lines, status=2)
    assert not run.out and "must be plain UTF-8" in run.err
