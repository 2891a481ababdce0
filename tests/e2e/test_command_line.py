"""Usage, help, launchers, statistics and the handling of output."""

import json
import os
import re
import shlex
import signal
import subprocess

import pytest
from harness import ROOT

COMMANDS = ["build", "query", "search", "solve", "info", "verify", "export"]
TOWNS = ROOT / "jobs/examples/towns.txt"


@pytest.fixture(scope="module")
def towns(build):
    return build(TOWNS, "--shards", 3)


def flags_of(stein, command):
    return re.findall(r"^  (?:-o, )?(--[a-z-]+)", stein(command, "--help").out, re.MULTILINE)


def test_version_and_overview(stein):
    assert re.fullmatch(r"stein \d+\.\d+\.\d+\n", stein("--version", ranks=2).out)
    assert all(f"\n  {command} " in stein("--help").out for command in COMMANDS)


@pytest.mark.parametrize("command", COMMANDS)
def test_every_flag_is_known_and_documented(stein, command):
    assert f"Examples:\n  stein {command} " in stein("help", command).out
    manual = (ROOT / "docs/stein.1").read_text().replace("\\-", "-")
    page = (ROOT / "docs/commands.md").read_text()
    flags = flags_of(stein, command)
    assert "--output" in flags
    for flag in flags:
        assert flag in manual and flag in page, flag
        assert "there is no option" not in stein(command, flag, "1", "--help", status=None).err


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("", "no command"),
        ("qeury", "did you mean 'query'"),
        ("--json query", "a command must come before"),
        ("query i a --metod climb", "did you mean '--method'"),
        ("query i a -json", "did you mean '--json'"),
        ("query i -xyz", "put '--' before"),
        ("query i a --shards 2", "'query' takes no --shards"),
        ("query i a --method", "--method needs a value"),
        ("query i a --method=fast", "or growth, not 'fast'"),
        ("query i a --json=yes", "takes no value"),
        ("query i a --top 0", "whole number"),
        ("query i a --top 1.5", "whole number"),
        ("query i a --time-limit -1", "seconds"),
        ("query i a --time-limit nan", "seconds"),
        ("query i a --memory 4X", "a size such as"),
        ("query i", "no terminal"),
        ("query i a --batch f", "--batch takes all queries"),
        ("query i --batch f --format svg", "--format dot"),
        ("build g", "-o INDEX"),
        ("build -o i", "no graph file"),
        ("build g -o i -o j", "twice"),
        ("info i j", "more than one index"),
        ("info i --format dot", "is for trees"),
        ("info /no/such/index", "/no/such/index"),
    ],
)
def test_wrong_usage_gets_one_message(stein, words, message):
    run = stein(*words.split(), status=2)
    assert run.out == "" and len(run.err.splitlines()) == 1 and message in run.err


def test_names_that_look_like_flags(stein, build):
    index = build("--json -5 2\n-5 -x 3\n")
    assert stein("query", index, "-5", "--json", "--", "--json", "-x").answer["cost"] == 5


def test_an_unknown_terminal_is_named_once(stein, towns):
    run = stein("query", towns, "Ferry", "Ashfort", "--json", ranks=3, status=2)
    (message,) = run.messages
    assert '"Ashfort"' in message and "Ashford" in message
    assert run.answer == {"status": "error", "message": message.removeprefix("stein: ")}


def test_build_reports_what_it_read_and_info_agrees(stein, tmp_path):
    run = stein("build", TOWNS, "-o", tmp_path / "i", "--json", ranks=2)
    assert sum("11 vertices, 19 edges" in message for message in run.messages) >= 1
    assert len(set(run.messages)) == len(run.messages)
    info = stein("info", tmp_path / "i", "--json", ranks=3).answer
    assert info == run.answer
    assert (info["format_version"], info["vertices"], info["edges"], info["shards"]) == (
        1,
        11,
        19,
        2,
    )
    assert info["bytes"] == sum(file.stat().st_size for file in (tmp_path / "i").iterdir())
    assert {"width", "height", "core_vertices"} <= info.keys()
    assert re.search(r"^vertices +11$", stein("info", tmp_path / "i").out, re.MULTILINE)
    stein("build", TOWNS, "-o", tmp_path / "i", status=2)
    assert stein("build", TOWNS, "-o", tmp_path / "i", "--force", "--quiet").err == ""


def test_a_dry_run_builds_nothing(stein, tmp_path):
    estimate = stein(
        "build", TOWNS, "-o", tmp_path / "i", "--dry-run", "--json", "--memory", "1.5G"
    )
    assert estimate.answer["memory_limit"] == 3 << 29 and estimate.answer["index_bytes"] > 0
    assert not list(tmp_path.iterdir())


def test_solve_takes_the_files_terminals_unless_given_others(stein):
    problem = "SECTION Graph\nNodes 3\nEdges 2\nE 1 2 4\nE 2 3 5\nEND\n"
    problem += "SECTION Terminals\nTerminals 2\nT 1\nT 3\nEND\nEOF\n"
    assert (
        stein("solve", "-", "--format", "pace", stdin=problem, ranks=2).out == "VALUE 9\n1 2\n2 3\n"
    )
    assert stein("solve", "-", 2, 3, "--json", stdin=problem).answer["cost"] == 5
    assert "lists no terminals" in stein("solve", TOWNS, status=2).err


def test_statistics(stein, towns):
    words = ("query", towns, "Ashford", "Lighthouse", "Highfell", "--stats")
    run = stein(*words, "--json", ranks=3)
    figures = json.loads(run.err)
    assert len(figures["ranks"]) == 3 and all(r["peak_memory"] > 1 << 20 for r in figures["ranks"])
    assert figures["total"]["bytes"] == sum(rank["bytes"] for rank in figures["ranks"]) > 0
    assert 0 < figures["phases"]["query"] < figures["seconds"]
    text = stein(*words).err
    assert "phase query" in text and "0 messages" in text and "preload" not in text


def test_output_is_replaced_whole_or_not_at_all(stein, towns, tmp_path):
    file, link = tmp_path / "tree.txt", tmp_path / "link"
    file.write_text("old")
    file.chmod(0o640)
    link.symlink_to(file)
    stein("query", towns, "nowhere", "--output", link, status=2)
    limited = [
        "sh",
        "-c",
        'ulimit -f 0; exec "$@"',
        "sh",
        *stein.command("info", towns, "-o", link),
    ]
    assert subprocess.run(limited, capture_output=True, check=False).returncode == 3
    assert file.read_text() == "old"
    assert stein("query", towns, "Ferry", "--output", link, ranks=2).out == ""
    assert "Ferry" in file.read_text() and file.stat().st_mode & 0o777 == 0o640
    assert link.is_symlink() and len(list(tmp_path.iterdir())) == 2
    assert "both input and output" in stein("solve", file, "a", "-o", link, status=2).err
    assert "no/folder" in stein("info", towns, "-o", tmp_path / "no/folder", status=2).err


@pytest.mark.parametrize("words", ["info", "export", "verify", "query Ferry", "query --batch -"])
def test_a_failed_write_is_an_error(stein, towns, words):
    command, *rest = words.split()
    run = stein(command, towns, *rest, "--output", "/dev/full", stdin="Ferry\n", status=3)
    assert len(run.messages) == 1 and "No space left" in run.err


def test_a_stopped_command_leaves_no_output(stein, towns, tmp_path):
    os.mkfifo(tmp_path / "queries")
    command = stein.command("query", towns, "--batch", tmp_path / "queries", "-o", tmp_path / "out")
    with (
        subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process,
        open(tmp_path / "queries", "w"),
    ):
        process.terminate()
        assert process.communicate(timeout=60)[1] == "stein: stopped by SIGTERM\n"
    assert process.returncode == -signal.SIGTERM
    assert [file.name for file in tmp_path.iterdir()] == ["queries"]


def test_tasks_without_mpi_do_not_run_as_copies(stein, towns):
    step = {"SLURM_STEP_NUM_TASKS": "4"}
    assert "--mpi=pmix" in stein("info", towns, env=step | {"SLURM_PROCID": "0"}, status=2).err
    assert stein("info", towns, env=step | {"SLURM_PROCID": "1"}, status=2).err == ""
    stein("info", towns, env=step | {"STEIN_MPI": "no"})
    stein("info", towns, env={"SLURM_NTASKS": "4", "SLURM_PROCID": "0"})


def test_completion_offers_commands_flags_and_values(stein):
    def complete(*words):
        script = 'source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); '
        script += '_stein "$1"; echo "${COMPREPLY[@]}"'
        command = ["bash", "-c", script, ROOT / "jobs/package/stein.bash", stein.program, *words]
        return subprocess.check_output(command, text=True).split()

    assert complete("s") == ["search", "solve"]
    assert complete("export", "--") == flags_of(stein, "export")
    assert complete("query", "--method", "p") == ["pruned", "partition"]


def test_getting_started_shows_what_the_commands_print(stein, tmp_path, monkeypatch):
    (tmp_path / "jobs").symlink_to(ROOT / "jobs")
    monkeypatch.chdir(tmp_path)
    page = (ROOT / "docs/getting-started.md").read_text()
    examples = re.findall(r"^\$ stein (.*)\n((?:[^$`].*\n)*)", page, re.MULTILINE)
    assert len(examples) == 6
    for command, shown in examples:
        printed = stein(*shlex.split(command)).out
        # Of several optimal trees, a later version may find another.
        assert printed.split("\n")[0] == shown.split("\n")[0]


def test_advice_is_a_command_that_can_be_pasted(stein, tmp_path):
    graph, index = tmp_path / "it's a graph.txt", tmp_path / "index"
    graph.write_text("protein1 protein2 combined_score\nA B 900\nB C 400\nA C 150\n")
    (message,) = stein("build", graph, "-o", index, status=2).messages
    subprocess.run(message.split("; run: ")[1], shell=True, check=True, capture_output=True)
    assert stein("query", index, "A", "C", "--json").answer["vertices"] == ["A", "B", "C"]
