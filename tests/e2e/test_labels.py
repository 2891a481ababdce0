"""Labels as terminals, the best matches, avoided vertices, notes, predicate labels and hubs."""

import json
import random

import pytest
from steiner import check_tree, graph_of, optimum

BASE = "http://e.org/"
HEAD = f"@prefix e: <{BASE}> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .\n"
WORDS = ["ada", "bo", "cy", "di", "ed"]


@pytest.fixture(scope="module")
def people(build):
    """A random graph, each vertex's label and comment, and the index."""
    pick = random.Random(5)
    count = 40
    pairs = [(v, pick.randrange(v)) for v in range(1, count)]
    pairs += [pick.sample(range(count), 2) for _ in range(25)]
    texts = {
        f"{BASE}v{v}": [" ".join(pick.choices(WORDS, k=k)) for k in (pick.choice([1, 2, 2, 3]), 4)]
        for v in range(count)
    }
    lines = [f"e:v{u} e:knows e:v{v} ." for u, v in pairs]
    lines += [f'<{v}> rdfs:label "{a.title()}" ; e:note "{b}" .' for v, (a, b) in texts.items()]
    graph = graph_of((f"{BASE}v{u}", f"{BASE}v{v}", 1) for u, v in pairs)
    return graph, texts, build(HEAD + "\n".join(lines), "--shards", 3)


def best_matches(texts, keyword):
    tiers = (
        [v for v, (label, _) in texts.items() if label == keyword],
        [v for v, (label, _) in texts.items() if f" {keyword} " in f" {label} "],
        [v for v, (_, note) in texts.items() if f" {keyword} " in f" {note} "],
    )
    return next((tier for tier in tiers if tier), [])


@pytest.mark.parametrize("ranks", [None, 3])
@pytest.mark.parametrize("command", ["query", "search"])
def test_labels_and_best_matches_around_avoided_vertices(stein, people, command, ranks):
    graph, texts, index = people
    pick = random.Random(6)
    phrases = {label for label, _ in texts.values()}
    if command == "search":
        phrases |= {" ".join(text.split()[-2:]) for both in texts.values() for text in both}
        phrases |= {note for _, note in texts.values()}
    queries = [
        (pick.sample(sorted(phrases), pick.randint(2, 4)), pick.sample(sorted(graph), k))
        for k in (0, 1, 4, 12) * 15
    ]
    field, options = ("keywords", ["--match", "best"]) if command == "search" else ("terminals", [])
    lines = [json.dumps({field: words, "avoid": avoid}) for words, avoid in queries]
    words = (command, index, "--batch", "-", "--json", "--layout", "routed", *options)
    answers = stein(*words, stdin="\n".join(lines), ranks=ranks, status=2).answers
    for (words, avoid), answer in zip(queries, answers, strict=True):
        kept = graph.keys() - set(avoid)
        rest = {u: {v: w for v, w in graph[u].items() if v in kept} for u in kept}
        groups = [[v for v in best_matches(texts, word) if v in rest] for word in words]
        if not all(groups):
            assert answer["status"] == "error" and "is avoided" in answer["message"]
        elif (cost := optimum(rest, groups)) is None:
            assert answer["status"] == "disconnected" and "avoided" in answer["message"]
        else:
            assert (answer["status"], answer["cost"]) == ("optimal", cost)
            check_tree(rest, groups, answer)
    assert {answer["status"] for answer in answers} == {"optimal", "disconnected", "error"}


def test_a_label_is_compared_whole_and_yields_to_a_name(stein, build, tmp_path):
    labels = "a\tC++\nb\tC#\nc\tO’Brien, Zoë\nd\ta\ne\tTP53\nf\ttp53\n"
    (tmp_path / "labels.tsv").write_text("id\tlabel\n" + labels)
    index = build("a b\nb c\nc d\nd e\ne f\n", "--labels", tmp_path / "labels.tsv")

    def serves(*words):
        return stein("query", index, *words, "--json").answer["terminals"]

    assert serves("c++", "c#", "o'brien,  ZOE") == ["a", "b", "c"]
    assert serves("a", "A", "c#,f") == ["a", "d", "b"]
    assert "did you mean" in stein("query", index, "zoe", status=2).err
    run = stein("query", index, "a", "Tp53")
    assert "● TP53  <e>  [Tp53]" in run.out
    assert run.messages == ['stein: "Tp53" stands for 2 vertices; the tree takes e']


def test_a_note_says_when_a_mention_stands_in_for_a_label(stein, build):
    index = build(
        HEAD + 'e:a rdfs:label "Ida" ; e:in e:b . e:b rdfs:label "Oslo" ; e:in e:c . '
        'e:c e:says "Oslo thanks Ida" .'
    )
    run = stein("search", index, "ida", "oslo", "--json", ranks=2)
    (note,) = run.messages
    assert run.answer["cost"] == 0 and 'e:c only mentions "ida"' in note and "--match best" in note
    for words in (("ida", "oslo", "--match", "best"), ("e:a", "e:b")):
        run = stein("search", index, *words, "--json")
        assert run.answer["cost"] == 1 and not run.messages
    assert not stein("search", index, "thanks").messages


@pytest.mark.parametrize("ranks", [None, 3])
def test_hubs_and_predicates_are_named_by_their_labels(stein, tmp_path, ranks):
    lines = [f"e:v{v} e:p1 e:land . e:v{v} e:p2 e:v{v + 1} ." for v in range(90)]
    lines += [f'e:w{v} rdfs:label "Northland" ; e:p2 e:land .' for v in range(9)]
    lines += ['e:land rdfs:label "Northland" . e:p1 rdfs:label "country" .']
    (tmp_path / "graph.ttl").write_text(HEAD + "\n".join(lines))
    index = tmp_path / "index"
    built = stein("build", tmp_path / "graph.ttl", "-o", index, "--json", ranks=ranks)
    hub = "Northland <e:land> has 99 edges, 90 by country <e:p1>"
    assert hub in built.err and "--avoid" in built.err and hub in stein("info", index).out
    (listed,) = built.answer["hubs"]
    assert (listed["name"], listed["edges"], listed["predicate_edges"]) == (BASE + "land", 99, 90)
    assert "↓ country" in stein("query", index, "e:v0", "e:land", ranks=ranks).out
    (edge,) = stein("query", index, "e:v0", "e:land", "--json").answer["edges"]
    assert (edge["label"], edge["predicate_label"]) == (BASE + "p1", "country")
    assert 'mean "e:land"' in stein("query", index, "north lands", status=2, ranks=ranks).err
