"""The worked example of docs/prizes.md, and the same questions on real protein networks."""

import gzip
import re

import pytest
from harness import ROOT


def test_the_worked_example_prints_what_the_page_shows(stein, tmp_path, monkeypatch):
    (tmp_path / "jobs").symlink_to(ROOT / "jobs")
    monkeypatch.chdir(tmp_path)
    page = (ROOT / "docs/prizes.md").read_text()
    steps = re.findall(r"^\$ stein (.*)\n((?:[^$`].*\n|\n)*)", page, re.MULTILINE)
    assert len(steps) == page.count("\n$ ") == 6
    for words, shown in steps:
        run = stein(*words.split(), status=None)
        for part in shown.split("...\n"):
            assert part in run.out + run.err
    picture = (tmp_path / "genes.svg").read_text()
    assert "AHSP" in picture and "SOS1" in picture


def test_the_prizes_of_iref_are_proven(stein, shared):
    folder = shared / "data/ppi"
    words = folder / "iref.tsv.gz", "--prizes", folder / "iref.prizes.tsv.gz", "--skip-unknown"
    answer = stein("solve", *words, "--json").answer
    assert answer["status"] == "optimal"
    assert float(answer["objective"]) == pytest.approx(100.260793, rel=1e-6)


def test_a_gene_set_that_needs_fractional_prices_is_proven(stein, shared):
    """An integer program on vertex separators gives 101, where the dual ascent stops at 100."""
    folder = shared / "data/ppi"
    line = gzip.decompress((folder / "brain.seeds.tsv.gz").read_bytes()).splitlines()[237]
    genes = line.decode().split("\t")[1].split()
    run = stein("solve", folder / "brain.tsv.gz", *genes, "--skip-unknown", "--forest", "--json")
    assert (run.answer["status"], run.answer["cost"]) == ("optimal", 101)
