"""GraphML and its kin, directories and archives, and the advice that a stop gives."""

import gzip
import io
import json
import os
import random
import re
import shlex
import struct
import subprocess
import sys
import tarfile
import zipfile
import zlib

import networkx
import pytest

# Vertices with an edge, and edges, from shared/data/README.md.
PUBLISHED = {
    "highvoltage_links.csv": (149, 169),
    "Austria_highvoltage.graphml": (149, 169),
    "derived.P279.tsv": (14598, 22051),
    "person_hasInterest_tag_0_0.csv": (1770, 4777),
    "SiouxFalls_net.tntp": (24, 38),
    "string_interactions.tsv": (290, 1728),
    "biogrid_test.txt": (99, 50),
    "relationships.csv": (560, 935),
    "staticTest.gexf": (297, 2148),
    "small_corpus.bel.nodelink.json": (1300, 2227),
    "PheKnowLator_Closed.owl": (3791, 5956),
}
PARTS = {"part-0.csv": b"src,dst,weight\na,b,1\n", "part-1.csv": b"src,dst,weight\nb,c,2\n"}
CLUTTER = {"_SUCCESS": b"", ".part-0.csv.crc": b"crc", "README.txt": b"x y\n"}


def run_with_advice(stein, *words):
    """Runs the command, and if that stops, the one that it suggests."""
    run = stein(*words, status=None)
    if run.status == 0:
        return run
    (suggested,) = re.findall(r"; run: (.*)", run.err)
    return stein(*shlex.split(suggested)[1:])


def cost(stein, graph, *words, **how):
    return stein("solve", graph, *words, "--json", **how).answer["cost"]


@pytest.mark.parametrize("name", PUBLISHED)
def test_published_files_have_their_counts(stein, shared, tmp_path, name):
    index = tmp_path / "index"
    run_with_advice(stein, "build", shared / f"data/published/{name}.gz", "-o", index)
    facts = stein("info", index, "--json").answer
    assert (facts["vertices"] - facts["isolated_vertices"], facts["edges"]) == PUBLISHED[name]


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        ("p1 p2 combined_score\na c 900\na b 150\nb c 160\n", "0.105361"),
        ("#node1\tnode2\thomology\tscore\na\tc\t0\t0.5\n", "0.693147"),
        ("source,target,strength\na,c,1\na,b,4\nb,c,4\n", "0.5"),
        ("r1\tis\ta\tb\tx\nr2\tis\tb\tc\ty\n", "2"),
        ("n,Locus A,Locus B,Symbol A,Symbol B\n1,5,6,a,c\n", "1"),
        ("a b {'road km': 3, 'lanes': 2}\nb c {'road km': 4, 'lanes': 2}\n", "7"),
        ("a b 3\nb c -1\n", "2"),
    ],
)
def test_the_suggested_command_gives_the_right_graph(stein, tmp_path, table, expected):
    graph = tmp_path / "it's a graph"
    graph.write_text(table)
    stein("solve", graph, "a", "c", status=2)
    run = run_with_advice(stein, "solve", graph, "a", "c", "--json")
    assert str(run.answer["cost"]) == expected


def write_node_link(graph, path):
    path.write_text(json.dumps(networkx.node_link_data(graph), sort_keys=True))


@pytest.mark.parametrize("kind", ["graphml", "gexf", "gml", "pajek", "json"])
def test_what_networkx_writes_keeps_its_names_and_weights(stein, build, tmp_path, kind):
    """The edges outnumber those that the weight is chosen from."""
    rng = random.Random(7)
    graph = networkx.connected_watts_strogatz_graph(700, 4, 0.2, seed=7)
    graph = networkx.relabel_nodes(graph, {v: f"Zoë & <{v}>" for v in graph})
    for _, _, attributes in graph.edges(data=True):
        attributes["weight"] = rng.randrange(1, 400) / 4
    path = tmp_path / "graph"
    (write_node_link if kind == "json" else getattr(networkx, f"write_{kind}"))(graph, path)
    index = build(path, ranks=2 if kind == "json" else None)
    pairs = [rng.sample(sorted(graph), 2) for _ in range(30)]
    batch = "".join(json.dumps(pair) + "\n" for pair in pairs)
    answers = stein("query", index, "--batch", "-", "--json", stdin=batch).answers
    lengths = [networkx.dijkstra_path_length(graph, *pair) for pair in pairs]
    assert [answer["cost"] for answer in answers] == lengths


def zipped(files, compression=zipfile.ZIP_DEFLATED):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", compression) as archive:
        for name, contents in files.items():
            archive.writestr(name, contents)
    return packed.getvalue()


def tarred(files):
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w") as archive:
        for name, contents in files.items():
            member = tarfile.TarInfo(f"./{name}")
            member.size = len(contents)
            archive.addfile(member, io.BytesIO(contents))
    return packed.getvalue()


def tarred_and_gzipped(files):
    return gzip.compress(tarred(files))


def test_a_directory_is_read_without_its_clutter(stein, tmp_path):
    (tmp_path / "day=2").mkdir()
    more = {f"day=2/{n}.csv.gz": gzip.compress(b"src,dst,weight\nc,d%d,4\n" % n) for n in range(4)}
    for name, contents in (PARTS | CLUTTER | more).items():
        (tmp_path / name).write_bytes(contents)
    assert cost(stein, tmp_path, "a", "d0", "d3", ranks=3) == 11


@pytest.mark.parametrize("pack", [zipped, tarred, tarred_and_gzipped])
def test_an_archive_is_read_whole_or_by_member(stein, tmp_path, pack):
    archive = tmp_path / "graph"
    archive.write_bytes(pack(CLUTTER | PARTS | {"süd/2.csv.gz": gzip.compress(b"c,d,4\n")}))
    assert cost(stein, archive, "a", "d", ranks=2 if pack is tarred_and_gzipped else None) == 7
    assert cost(stein, archive / "süd/2.csv.gz", "c", "d") == 4
    assert cost(stein, "-", "a", "b", stdin=pack(CLUTTER | {"one": b"a b 5\n"})) == 5
    assert "several files" in stein("solve", "-", "a", "b", stdin=pack(PARTS), status=2).err


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ({"edges.csv": b"1,2\n", "nodes.csv": b"1,Ann\n"}, "graph/edges.csv"),
        ({"a.csv": b"source,target\n1,2\n", "b.csv": b"id,age\n1,30\n"}, "hardly parts"),
        ({"[Content_Types].xml": b"", "xl/workbook.xml": b""}, "read_excel"),
        ({"inner.zip": zipped(PARTS)}, "inside an archive"),
        (CLUTTER, "no file of data"),
    ],
)
def test_an_archive_of_other_things_is_refused(stein, tmp_path, files, cause):
    (tmp_path / "graph").write_bytes(zipped(files))
    assert cause in stein("solve", tmp_path / "graph", "1", status=2).err


def test_what_is_left_out_is_named_and_can_be_asked_for(stein, tmp_path):
    files = CLUTTER | {"edges": b"a b 5\n", "_more": b"b c 2\n"}
    (tmp_path / "folder").mkdir()
    for name, contents in files.items():
        (tmp_path / "folder" / name).write_bytes(contents)
    (tmp_path / "zip").write_bytes(zipped(files))
    for graph in tmp_path / "folder", tmp_path / "zip", "-":
        run = stein("build", graph, "-o", tmp_path / "index", "--force", stdin=tarred(files))
        assert sorted(re.findall(r"/([\w.]+)'?: left out", run.err)) == ["README.txt", "_more"]
        assert "left out 2 markers" in run.err
    assert cost(stein, tmp_path / "zip/_more", "b", "c") == 2


def test_the_printed_command_converts_an_unread_format(stein, tmp_path):
    lists = "\n".join(networkx.generate_multiline_adjlist(networkx.Graph([(1, 2, {"weight": 5})])))
    graph = tmp_path / "it's a graph"
    graph.write_text(f"#write.py\n# GMT Mon Jan  1 00:00:00 2024\n{lists}\n")
    (command,) = re.findall("with: python3 (.*)", stein("solve", graph, "1", status=2).err)
    subprocess.run([sys.executable, *shlex.split(command)], cwd=tmp_path, check=True)
    assert cost(stein, tmp_path / "graph.graphml", "1", "2") == 5
    assert "unpack it" in stein("solve", "-", "1", stdin='["a", "b"]\n', status=2).err


def bgzip_block(data):
    deflated = zlib.compress(data)[2:-4]
    header = b"\x1f\x8b\x08\x04\0\0\0\0\0\xff\x06\0BC\x02\0" + struct.pack("<H", len(deflated) + 25)
    return header + deflated + struct.pack("<II", zlib.crc32(data), len(data))


def test_bgzip_needs_its_last_block(stein):
    blocks = bgzip_block(b"a b 1\n") + bgzip_block(b"b c 2\n")
    assert cost(stein, "-", "a", "c", stdin=blocks + bgzip_block(b"")) == 3
    assert "truncated" in stein("solve", "-", "a", "c", stdin=blocks, status=2).err


DAMAGED = {
    "zip without its directory": zipped(PARTS)[:-40],
    "zip with another weight": zipped(PARTS, zipfile.ZIP_STORED).replace(b"b,c,2", b"b,c,3"),
    "tar cut between members": tarred(PARTS)[:1024],
    "tar cut in a member": tarred(PARTS)[:1540],
    "tar.gz with a wrong checksum": tarred_and_gzipped(PARTS)[:-8] + bytes(8),
}


@pytest.mark.parametrize("damage", DAMAGED)
def test_a_damaged_archive_is_an_error(stein, tmp_path, damage):
    (tmp_path / "graph").write_bytes(DAMAGED[damage])
    run = stein("solve", tmp_path / "graph", "a", "b", status=2)
    assert re.search("truncated|corrupt", run.err)


def test_spaces_of_ids_hold_across_files(stein, build, tmp_path):
    (tmp_path / "knows.csv").write_text("Person.id|Person.id\n1|2\n")
    (tmp_path / "likes.csv").write_text("Person.id|Tag.id\n2|1\n")
    index = build(tmp_path / "knows.csv", tmp_path / "likes.csv")
    assert stein("query", index, "Person:1", "Tag:1", "--json").answer["cost"] == 2


def test_a_label_table_of_kgtk_shows_its_texts(stein, build, tmp_path):
    labels = tmp_path / "labels"
    labels.write_text("node1\tlabel\tnode2\nQ1\tlabel\t'actor'@en\nQ1\tlabel\t'Mime'@de\n")
    index = build("Q1 Q2\n", "--labels", labels, "--language", "de")
    assert "Mime" in stein("search", index, "actor").out


DOCUMENTS = {
    "graphml": "<graphml><graph><node id='a'><data key='label'>{}</data></node></graph></graphml>",
    "rdf:RDF": "<rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#'>"
    "<rdf:Description rdf:about='a'><rdf:value>{}</rdf:value></rdf:Description></rdf:RDF>",
}


@pytest.mark.parametrize("root", DOCUMENTS)
def test_xml_opens_no_other_file(stein, tmp_path, root):
    """Opening the pipe would wait until the time is up."""
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    for doctype, text, status in [
        (f"SYSTEM 'file://{pipe}'", "x", 0),
        (f"[<!ENTITY e SYSTEM 'file://{pipe}'>]", "&e;", 2),
        (f"[<!ENTITY % e SYSTEM 'file://{pipe}'> %e;]", "x", 2),
    ]:
        document = f"<!DOCTYPE {root} {doctype}>{DOCUMENTS[root].format(text)}"
        stein("solve", "-", "a", stdin=document, status=status, timeout=20)


LAUGHS = "".join(f"<!ENTITY e{n + 1} '{f'&e{n};' * 10}'>" for n in range(9))
BEYOND_LIMITS = {
    "expansion": f"<!DOCTYPE rdf:RDF [<!ENTITY e0 '{'ha' * 500}'>{LAUGHS}]>"
    + DOCUMENTS["rdf:RDF"].format("&e9;"),
    "entities": "<!DOCTYPE graphml [" + "".join(f"<!ENTITY e{n} 'x'>" for n in range(1001)),
    "xml": "<graphml>" + "<a>" * 300,
    "json": '{"nodes": ' + "[" * 300,
    "gml": "graph [ " + "a [ " * 300,
}


@pytest.mark.parametrize("kind", BEYOND_LIMITS)
def test_nesting_and_entities_have_limits(stein, kind):
    assert "limit of" in stein("solve", "-", "a", stdin=BEYOND_LIMITS[kind], status=3).err


def test_the_program_does_not_link_the_libraries_of_rare_formats(stein):
    linked = subprocess.run(["ldd", stein.program], capture_output=True, text=True, check=True)
    assert "libserd" in linked.stdout and not re.search("raptor|libarchive", linked.stdout)
