"""The README's commands run, and the manual's links lead somewhere."""

import os
import re
import subprocess

import pytest
from harness import PROGRAM, ROOT


def demo(*words):
    environment = os.environ | {"STEIN_BUILD": str(PROGRAM.parent), "OMPI_MCA_btl": "self,vader"}
    command = [ROOT / "jobs/demo", *words]
    done = subprocess.run(command, env=environment, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_the_demo_prints_trees():
    if not (PROGRAM.parent / "CMakeCache.txt").exists():
        pytest.skip("the program is not in a build directory")
    assert re.findall(r"optimal, cost ([\d.]+)", demo()) == ["24.2", "5"]
    assert "optimal, cost 8.7" in demo(ROOT / "jobs/examples/towns.txt", "Ashford", "Southmoor")


def test_the_commands_of_the_readme_run(stein, tmp_path, monkeypatch):
    (tmp_path / "jobs").symlink_to(ROOT / "jobs")
    monkeypatch.chdir(tmp_path)
    readme = (ROOT / "README.md").read_text()
    commands = re.findall(r"^\$ (?:mpirun -n (\d+) )?stein (.*)$", readme, re.MULTILINE)
    assert len(commands) == readme.count("\n$ ") == 5
    runs = [stein(*words.split(), ranks=int(ranks) if ranks else None) for ranks, words in commands]
    assert f"```text\n{runs[1].out}```" in readme
    assert str(runs[4].answer["objective"]) == "21.4"
    assert "Voyager 1" in (tmp_path / "tree.svg").read_text()


def test_links_lead_to_files_and_headings():
    for page in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
        for file, anchor in re.findall(r"\]\(([^):#]*)(?:#([^)]*))?\)", page.read_text()):
            target = page.parent / file if file else page
            assert target.exists(), f"{page.name} links to {file}"
            if anchor:
                headings = re.findall(r"^#+ (.*)$", target.read_text(), re.MULTILINE)
                slugs = [re.sub(r"[^\w-]", "", text.lower().replace(" ", "-")) for text in headings]
                assert anchor in slugs, f"{page.name} links to {file}#{anchor}"
