"""Keyword search against an independent solver, on groups that are worked out here."""

import csv
import gzip
import json
import random
import re
import unicodedata

import pytest
from steiner import check_tree, graph_of, optimum, spread

BASE = "http://example.org/"
LABEL = "http://www.w3.org/2000/01/rdf-schema#label"
TYPE = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type"
VOCABULARY = ["John", "lennon", "Émile", "EMILE", "Straße", "zoë", "Ζωή", "Мир", "42", "band"]
PLACES = ["東京都", "京都大学", "北京", "กรุงเทพมหานคร"]


def fold(text):
    """The words of a text, with a blank before and after each."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    bare = re.sub("[\u0300-\u036f]", "", letters)
    return " " + " ".join(re.findall(r"[^\W_]+", bare)) + " "


def groups_by_scan(texts, keywords):
    """`texts` maps each vertex to its texts, its (local) name among them."""
    folded = [(vertex, text, fold(text)) for vertex, own in texts.items() for text in own]
    groups = []
    for keyword in keywords:
        if re.match("[\u0e00-\u0e7f\u4e00-\u9fff]", keyword):
            groups.append({vertex for vertex, text, _ in folded if keyword in text})
        else:
            phrase = fold(keyword)
            groups.append({vertex for vertex, _, words in folded if phrase in words})
    return groups


def search_all(stein, index, searches, ranks):
    lines = "".join(json.dumps(keywords) + "\n" for keywords in searches)
    options = ["--batch", "-", "--json", "--layout", "routed"]
    return stein("search", index, *options, stdin=lines, ranks=ranks, status=None).answers


def check_answer(graph, groups, answer, cost):
    if not all(groups):
        assert answer["status"] == "error" and "no vertex matches" in answer["message"]
    elif cost is None:
        assert answer["status"] == "disconnected"
    else:
        assert (answer["status"], answer["cost"]) == ("optimal", cost)
        check_tree(graph, groups, answer)


def random_phrase(dice, most):
    return dice.choice([" ", "-", ", "]).join(dice.choices(VOCABULARY, k=dice.randint(1, most)))


@pytest.fixture(scope="module")
def knowledge():
    """N-Triples, with the graph and the texts that they stand for."""
    dice = random.Random(11)
    names = [f"{dice.choice(['Item', 'John_Lennon', 'thing'])}_{number}" for number in range(400)]
    texts = {BASE + name: [name] for name in names}
    lines = []
    for vertex, own in texts.items():
        for predicate in dice.sample([LABEL, BASE + "note", BASE + "alias"], dice.randint(1, 2)):
            own.append(dice.choice(PLACES) if dice.random() < 0.05 else random_phrase(dice, 3))
            lines.append(f'<{vertex}> <{predicate}> "{own[-1]}" .\n')
        if dice.random() < 0.03:
            own.append("Musician")
            lines.append(f"<{vertex}> <{TYPE}> <{BASE}terms#Musician> .\n")
    edges = [(*dice.sample(list(texts), 2), 1) for _ in range(480)]
    lines += [f"<{u}> <{BASE}knows> <{v}> .\n" for u, v, _ in edges]
    dice.shuffle(lines)
    return "".join(lines), graph_of(edges + [(vertex, vertex, 1) for vertex in texts]), texts


@pytest.mark.parametrize("ranks", [1, 3])
def test_costs_equal_an_independent_solvers(stein, build, knowledge, ranks):
    triples, graph, texts = knowledge
    dice = random.Random(ranks)
    rare = ["musician", "京都", "京", "เทพ", "example", "lennon 7", *map(str, range(0, 400, 40))]
    searches = [
        [random_phrase(dice, 2).upper() for _ in range(dice.randint(1, 3))] + dice.sample(rare, 2)
        for _ in range(25)
    ]
    answers = search_all(stein, build(triples, ranks=ranks), searches, ranks)
    for keywords, answer in zip(searches, answers, strict=True):
        groups = groups_by_scan(texts, keywords)
        check_answer(graph, groups, answer, optimum(graph, groups))
    assert sum(answer.get("cost", 0) > 3 for answer in answers) >= 8


@pytest.fixture(scope="module")
def crowd(tmp_path_factory):
    """A tree of 100,000 fans. Only the last of them is near the stage."""
    fans = 100_000
    edges = [(fan, fan // 2, 3) for fan in range(2, fans + 1)]
    edges += [(1, "gate", 50), ("gate", "stage", 7), (fans, "stage", 2), ("stage", "drums", 1)]
    folder = tmp_path_factory.mktemp("crowd")
    (folder / "edges.txt").write_text("".join(f"{u} {v} {w}\n" for u, v, w in edges))
    rows = "".join(f"{fan},Devoted Fan\n" for fan in range(1, fans + 1))
    (folder / "labels.csv").write_text("id,name\n" + rows)
    graph = graph_of(edges)
    groups = [{str(fan) for fan in range(1, fans + 1)}, {"gate"}, {"drums"}]
    # A tree on three groups is three shortest paths from one vertex.
    distances = [spread(graph, dict.fromkeys(group, 0)) for group in groups]
    return folder, graph, groups, min(sum(away[vertex] for away in distances) for vertex in graph)


@pytest.mark.parametrize("ranks", [1, 3])
def test_a_keyword_with_100000_matches_is_not_truncated(stein, build, crowd, ranks):
    folder, graph, groups, cost = crowd
    index = build(folder / "edges.txt", "--labels", folder / "labels.csv", ranks=ranks)
    (answer,) = search_all(stein, index, [["devoted fan", "gate", "drums"]], ranks)
    check_answer(graph, groups, answer, cost)
    assert answer["terminals"][0] == "100000"
    listed = stein("search", index, "--list", "fan", "--json").answer
    assert {match["name"] for match in listed["matches"]} == groups[0]


def test_matches_in_a_public_label_table(stein, build, shared):
    files = shared / "data" / "files"
    labels = files / "musae-facebook-pages.labels.csv.gz"
    with gzip.open(labels, "rt", encoding="utf-8", newline="") as table:
        texts = {row[0]: row for row in list(csv.reader(table))[1:]}
    index = build(files / "musae-facebook-pages.csv.gz", "--labels", labels)
    keywords = ["U.S. Embassy", "sao paulo", "POLITICIAN", "中国", "россии", "ไทย", "17"]
    listed = stein("search", index, "--list", *keywords, "--json").answers
    found = [{match["name"] for match in answer["matches"]} for answer in listed]
    assert found == groups_by_scan(texts, keywords)


def test_a_misspelt_keyword_or_terminal_gets_near_spellings(stein, build):
    index = build(f'@prefix ex: <{BASE}> .\nex:John_Lennon ex:in ex:b . ex:b ex:name "Beatles" .')
    assert 'did you mean "john lennon"' in stein("search", index, "jon lennon", status=2).err
    assert 'did you mean "ex:b" (Beatles)' in stein("query", index, "beatels", status=2).err
    assert stein("query", index, "ex:John_Lennon", f"<{BASE}b>", "--json").answer["cost"] == 1


def test_degree_weights_steer_a_tree_round_a_hub(stein, build):
    edges = "a x\nx y\ny b\n" + "".join(f"hub {leaf}\n" for leaf in ["a", "b", *range(30)])
    assert "hub" in stein("search", build(edges), "a", "b", "--json").answer["vertices"]
    index = build(edges, "--weigh-by-degree", ranks=2)
    answer = stein("search", index, "a", "b", "--json").answer
    assert (set(answer["vertices"]), answer["cost"]) == ({"a", "x", "y", "b"}, 9)


@pytest.mark.parametrize(
    ("filler", "keyword", "match"),
    [("johnny lennonist ", "john lennon", "JOHN Lennon "), ("東京", "大学", "大学")],
)
def test_a_long_text_is_shown_where_it_matched(stein, build, filler, keyword, match):
    index = build(f'<a> <about> "{filler * 30}{match}{filler * 30}" .\n<a> <p> <b> .\n')
    for options in ([], ["--list"]):
        line = stein("search", index, keyword, *options).out.split("\n")[1]
        assert re.search(f"….+{match}.+…]$", line) and len(line) < 130


def test_curly_quotes_join_words_as_straight_ones_do(stein, build):
    index = build("source,target\nAnn Lee,Bo O'Hara\n")
    lines = "\"ann lee\" 'bo o'hara'\n“ann lee” ‘bo o'hara’\n„ann lee“\t\"bo o'hara\"\r\n"
    answers = stein("search", index, "--batch", "-", "--json", stdin=lines).answers
    assert [answer["keywords"] for answer in answers] == [["ann lee", "bo o'hara"]] * 3
