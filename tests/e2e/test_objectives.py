"""Prizes and forests as users give and get them: lists, exact amounts, and every output format."""

import csv
import io
import itertools
import json
import random
from decimal import Decimal, localcontext

import networkx
import pytest
from harness import ROOT
from steiner import graph_of

PATHS = "a b 1\nb c 2.5\nc d 4\nx y 1\nz z 1\n"


@pytest.fixture(scope="module")
def paths(build):
    return build(PATHS, "--shards", 2)


def least_objective(graph, query, tree_cost):
    """Tries each set of vertices. Kruskal's algorithm spans it, with edges below the tree cost."""
    prizes = {tuple(name.split(",")): Decimal(prize) for name, prize in query["prizes"].items()}
    edges = sorted((w, u, v) for u in graph for v, w in graph[u].items() if u < v)
    values = []
    for size in range(tree_cost is None, len(graph) + 1):
        for chosen in map(set, itertools.combinations(graph.keys() - set(query["avoid"]), size)):
            sets, trees, value = networkx.utils.UnionFind(), size, 0
            for w, u, v in edges:
                if {u, v} <= chosen and sets[u] != sets[v] and (tree_cost is None or w < tree_cost):
                    sets.union(u, v)
                    trees, value = trees - 1, value + w
            for group, prize in prizes.items():
                held = len(chosen.intersection(group))
                value += -prize * held if prize < 0 else prize * (held == 0)
            if chosen >= set(query["terminals"]) and (trees == 1 or tree_cost is not None):
                values.append(value + trees * (tree_cost or 0))
    return min(values, default=None)


@pytest.mark.parametrize("ranks, tree_cost", [(None, None), (3, None), (None, Decimal("2.125"))])
def test_objectives_are_exact_whatever_the_digits(stein, build, ranks, tree_cost):
    pick = random.Random(3)
    pairs = ["ab", "bc", "cd", "da", "de", "be", "fg"]
    edges = [(u, v, Decimal(pick.choice(["0", "1", "2.5", "4"]))) for u, v in pairs]
    graph = graph_of(edges)
    index = build("".join(f"{u} {v} {w}\n" for u, v, w in edges), ranks=ranks)
    amounts = ["0", "1", "3", "0.001", "2.499999", "40", "-1", "-0.25", "-7"]
    queries = []
    for number in range(60):
        names = pick.sample(sorted(graph), 3)
        prized = pick.sample([*graph, "a,f", "c,e,c"], pick.randint(0, 6))
        terminals = names[: number % 3]
        huge = [str(2**63 - 1), "3e20"] if terminals else []
        prizes = {name: pick.choice(amounts + huge) for name in prized}
        queries.append({"terminals": terminals, "prizes": prizes, "avoid": names[2:][: number % 2]})
    options = ["--tree-cost", tree_cost] if tree_cost else []
    words = ("query", index, "--batch", "-", "--json", "--layout", "routed", *options)
    run = stein(*words, stdin="\n".join(map(json.dumps, queries)), ranks=ranks, status=None)
    assert not run.messages
    with localcontext(prec=60):
        for query, answer in zip(queries, run.answers, strict=True):
            assert answer.get("objective") == least_objective(graph, query, tree_cost), query
            if answer["status"] == "disconnected":
                continue
            trees = len(answer["vertices"]) - len(answer["edges"])
            gains = sum(max(Decimal(prize), 0) for prize in query["prizes"].values())
            spent = answer["cost"] + trees * (tree_cost or 0)
            assert answer["status"] == "optimal" and trees == answer.get("components", 1)
            assert answer["objective"] == spent + gains - sum(answer["prizes"].values())
            assert set(answer["missed"]) == missed(query, answer)


def missed(query, answer):
    return {
        name
        for name, prize in query["prizes"].items()
        if Decimal(prize) > 0 and not set(name.split(",")) & set(answer["vertices"])
    }


def test_prizes_that_pass_64_bits_are_capped_or_rounded_with_a_warning(stein, paths, build):
    def ask(index, prizes):
        return stein("query", index, "--batch", "-", "--json", stdin=json.dumps({"prizes": prizes}))

    run = ask(paths, {"a": 9 * 10**18, "c": 9 * 10**18 + 1, "x": 0.01})
    assert (run.answer["objective"], run.messages) == (Decimal("3.51"), [])
    run = ask(paths, {"a": 8 * 10**18, "x": 9 * 10**18})
    assert run.answer["missed"] == ["a"] and "rounded to multiples of 1e1" in run.err
    run = ask(build("a b 0.30000000000000004\nb c 0.7\nc d 9\n"), {"a": 500, "c": 900.5, "d": 8.5})
    assert run.answer["vertices"] == ["a", "b", "c"]
    assert abs(run.answer["objective"] - Decimal("9.5")) < Decimal("1e-12")


def test_a_list_with_unknown_names_that_lie_apart(stein, paths, tmp_path):
    (tmp_path / "list").write_text("gene\tscore\na\t1\nc\t2\nnobody\t3\nz\t4\nx,none\t5\n")
    words = ("query", paths, "--terminals-from", tmp_path / "list", "--json")
    assert "--skip-unknown" in stein(*words, status=2).err
    assert "--forest" in stein(*words, "--skip-unknown", status=1).answer["message"]
    answer = stein(*words, "y", "--skip-unknown", "--forest", ranks=2).answer
    assert (answer["cost"], answer["components"]) == (Decimal("4.5"), 3)
    assert (answer["terminals"], answer["unknown"]) == (list("yaczx"), ["nobody", "none"])
    assert "objective" not in answer
    answer = stein("query", paths, "nobody", "--skip-unknown", "--forest", "--json").answer
    assert (answer["vertices"], answer["components"]) == ([], 0)
    assert "no terminal names" in stein("query", paths, "nobody", "--skip-unknown", status=2).err


def test_wrong_questions_are_refused_by_their_cause(stein, paths):
    lines = {
        '{"terminal": ["a"]}': 'no field "terminal"',
        '{"prizes": {"a": 1, "a": 2}}': "duplicate",
        '{"prizes": {"a": "much"}}': "must be a number",
        '{"prizes": [1]}': "must be an object",
        '{"prizes": {"q": 1}}': "unknown vertex with a prize",
        '{"terminals": ["a"], "avoid": "a"}': '"a" is avoided',
        '{"terminals": ["a"], "avoid": ["q"]}': "unknown vertex to avoid",
        '{"avoid": ["a"]}': "no terminal is given",
    }
    run = stein("query", paths, "--batch", "-", "--json", stdin="\n".join(lines), status=2)
    for cause, answer in zip(lines.values(), run.answers, strict=True):
        assert cause in answer["message"]
    assert "--top" in stein("query", paths, "a", "--forest", "--top", 2, status=2).err
    assert "not negative" in stein("query", paths, "a", "--tree-cost", "-1", status=2).err


@pytest.mark.parametrize(
    "edge, section, field, value",
    [
        ("E {} {} 2", "Terminals\nTerminals 2\nTP 1 5\nTP 3 4.5", "objective", 4),
        ("E {} {} 2", "Terminals\nTerminals 2\nRootP 3\nTP 1 3.5", "objective", Decimal("3.5")),
        ("E {} {}", "Terminals\nTerminals 3\nT 1 5\nT 2 -1.5\nT 3 2", "weight", Decimal("5.5")),
        ("E {} {}", "Terminals\nTerminals 3\nT 1 -5\nT 2 -1.5\nT 3 -2", "weight", Decimal("-1.5")),
    ],
)
def test_solve_takes_the_files_prizes(stein, tmp_path, edge, section, field, value):
    edges = f"{edge.format(1, 2)}\n{edge.format(2, 3)}"
    text = f"SECTION Graph\nNodes 3\nEdges 2\n{edges}\nEND\nSECTION {section}\nEND\nEOF\n"
    (tmp_path / "instance.stp").write_text(text)
    assert stein("solve", tmp_path / "instance.stp", "--json").answer[field] == value
    assert f"VALUE {value}\n" in stein("solve", tmp_path / "instance.stp", "--format", "pace").out


def test_every_format_shows_the_forest_and_its_prizes(stein, paths, tmp_path):
    (tmp_path / "prizes").write_text("b\t9\nc\t-1\nd\t0.5\nz\t7\n")

    def show(form):
        options = ("--prizes", tmp_path / "prizes", "--tree-cost", 2, "--format", form)
        return stein("query", paths, "a", *options).out

    caption = "optimal, objective 5.5, cost 1, 1 edge, 2 trees, 2 of 3 prizes"
    assert show("text") == f"{caption}\n● a\n│ (1)\n◆ b  prize 9\n\n◆ z  prize 7\nmissed: d\n"
    assert show("pace") == "VALUE 5.5\na b\nc vertex b prize 9\nc vertex z prize 7\nc missed: d\n"
    rows = csv.DictReader(io.StringIO(show("csv")))
    fields = ("source", "target", "source_prize", "target_prize")
    assert [[row[f] for f in fields] for row in rows] == [["a", "b", "0", "9"], ["z", "", "7", ""]]
    picture = show("svg")
    assert caption in picture and "prize 7" in picture and picture.count('class="edge"') == 1
    forest = networkx.parse_graphml(show("graphml"))
    assert dict(forest.nodes(data="prize")) == {"a": 0, "b": 9, "z": 7}
    assert list(forest.edges(data="weight")) == [("a", "b", 1)]
    assert [forest.graph[key] for key in ("objective", "components", "missed")] == [5.5, 2, "d"]


def test_networkx_reads_graphml_with_hostile_names(stein, build):
    names = ['<a href="x">&amp;', "]]>", " two\nlines\t\r", "'é☃\u202e", "\\x01"]
    names += ["\x01", "\x02\uffff"]  # which XML cannot hold
    table = io.StringIO()
    writer = csv.writer(table, quoting=csv.QUOTE_ALL)
    writer.writerows([("source", "target"), *itertools.pairwise(names)])
    index = build(table.getvalue(), "--input-format", "csv")
    batch = f"{json.dumps([names[0], names[-1]])}\n<--nobody-->\n"
    words = ("query", index, "--batch", "-", "--format", "graphml")
    text = stein(*words, stdin=batch, status=2, ranks=2).out
    tree, failed = networkx.readwrite.graphml.GraphMLReader()(string=text)
    shown = stein("query", index, "--batch", "-", "--json", stdin=batch, status=2).answers[0]
    assert list(tree) == [*shown["vertices"][:5], "\\x01 #5", "\\x02\\uffff #6"]
    assert networkx.is_tree(tree) and tree.graph["cost"] == 6
    assert [terminal for _, terminal in tree.nodes(data="terminal")] == [1, 0, 0, 0, 0, 0, 1]
    assert failed.graph["status"] == "error" and "<--nobody-->" in failed.graph["message"]


@pytest.mark.parametrize("ranks", [None, 2])
def test_an_index_of_format_1_takes_prizes_of_any_precision(stein, ranks):
    """It states no bound on its weights, and each further digit needs a sharper one."""
    fixture = ROOT / "tests/fixtures/format-1"
    first, *others = (fixture / "terminals.txt").read_text().splitlines()[0].split()
    prizes = [f"9.{'0' * zeros}1" for zeros in (1, 8, 15)] + ["3e20"]
    lines = [json.dumps({"terminals": [first], "prizes": dict.fromkeys(others, p)}) for p in prizes]
    words = ("query", fixture / "index", "--batch", "-", "--json", "--layout", "routed")
    run = stein(*words, stdin="\n".join(lines), ranks=ranks)
    for prize, answer in zip(prizes, run.answers, strict=True):
        assert answer["objective"] == 8 and set(answer["prizes"].values()) == {Decimal(prize)}
    assert not run.messages
