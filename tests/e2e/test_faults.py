"""Builds that are killed, run out of room, race each other, or are resumed."""

import os
import shutil
import signal
import subprocess
from contextlib import contextmanager
from itertools import count
from pathlib import Path

import pytest
from harness import Stein, parse_answers
from sandbox import sandbox
from trials import FAULTY, Trial, fault, is_tidy, which_answers

PHASES = ["read", "checkpoint", "order", "decompose", "sets", "write", "publish"]
RESUMES_AFTER = {"order": "read", "decompose": "order", "sets": "decompose"}
KILL = int(signal.SIGKILL)


@pytest.fixture(scope="module")
def old(tmp_path_factory):
    return Trial.create(tmp_path_factory.mktemp("old") / "old.txt", 12, 1)


@pytest.fixture(scope="module")
def new(tmp_path_factory):
    return Trial.create(tmp_path_factory.mktemp("new") / "new.txt", 12, 2)


@pytest.fixture
def index(tmp_path):
    return tmp_path / "index"


def interrupt(trial, index, phase, *options):
    words = ["build", trial.file, "-o", index, "--resume", *options]
    FAULTY(*words, env=fault(phase=phase, signal=KILL), status=-KILL)


@contextmanager
def paused_build(trial, index, phase, *options, **settings):
    """A build that has stopped as the phase begins, and a function that lets it finish."""
    command = FAULTY.command("build", trial.file, "-o", index, *options)
    env = os.environ | fault(phase=phase, signal=int(signal.SIGSTOP), **settings)
    with subprocess.Popen(command, env=env, stderr=subprocess.PIPE, text=True) as process:

        def finish():
            process.send_signal(signal.SIGCONT)
            _, messages = process.communicate(timeout=60)
            return process.returncode, messages

        try:
            assert os.WIFSTOPPED(os.waitpid(process.pid, os.WUNTRACED)[1])
            yield finish
        finally:
            process.kill()


@pytest.mark.parametrize("rank", [0, 1])
@pytest.mark.parametrize("phase", PHASES)
def test_a_killed_rank_ends_the_job_and_loses_nothing(stein, old, new, index, phase, rank):
    stein("build", old.file, "-o", index)
    words = ["build", new.file, "-o", index, "--force", "--resume"]
    killed = FAULTY(*words, ranks=2, env=fault(phase=phase, rank=rank, signal=KILL), status=None)
    assert killed.status != 0
    assert which_answers(index, old, new) is old

    resumed = stein(*words).err
    if phase in ("read", "checkpoint"):
        assert "resuming" not in resumed
    else:
        assert f"resuming after the {RESUMES_AFTER.get(phase, 'decompose')} phase" in resumed
        assert "in 2 shards" in resumed
    assert which_answers(index, old, new) is new and is_tidy(index)


@pytest.mark.parametrize("replacing", [False, True])
def test_a_kill_before_any_change_to_the_disk_is_safe(stein, old, new, index, replacing):
    words = ["build", new.file, "-o", index, "--shards", 2, "--force"]
    outcomes = set()
    for step in count(1):
        shutil.rmtree(index, ignore_errors=True)
        if replacing:
            stein("build", old.file, "-o", index)
        if FAULTY(*words, env=fault(step=step, signal=KILL), status=None).status == 0:
            break
        if (index / "manifest.json").exists():
            outcomes.add(which_answers(index, old, new).file)
        else:
            assert "--resume" in stein("query", index, "v0", "v1", status=3).err
            outcomes.add(None)
        stein(*words, *["--resume"] * (step % 2))
        assert which_answers(index, old, new) is new and is_tidy(index)
    assert outcomes == {old.file if replacing else None, new.file}


def test_all_is_synced_before_the_manifest_appears(new, index):
    trace = FAULTY("build", new.file, "-o", index, "--shards", 3, env=fault(trace=1)).err
    steps = [tuple(line.split(" ", 2)[1:]) for line in trace.split("\n") if line.startswith("step")]
    published = steps.index(("rename", f"{index}/manifest.json"))
    unsynced = set()
    for call, path in steps[:published]:
        if call == "write":
            unsynced.add(path)
        elif call == "rename" and os.path.dirname(path) == str(index):
            unsynced.add(str(index))
        elif call == "sync":
            unsynced.discard(path)
    assert len({path for call, path in steps if call == "write"}) == 4 and not unsynced
    assert steps[published + 1] == ("sync", str(index))


@pytest.mark.parametrize("ranks", [None, 2])
def test_sigterm_is_explained(stein, new, index, ranks):
    words = ["build", new.file, "-o", index, "--resume"]
    env = fault(phase="decompose", rank=0, signal=int(signal.SIGTERM))
    stopped = FAULTY(*words, ranks=ranks, env=env, status=None)
    assert stopped.status != 0
    assert "SIGTERM" in stopped.messages[-1] and "--resume" in stopped.messages[-1]
    assert "resuming after the order phase" in stein(*words).err
    which_answers(index, new)


def test_any_write_may_find_the_disk_full(stein, old, new, index):
    words = ["build", new.file, "-o", index, "--force", "--resume", "--quiet"]
    steps = FAULTY(*words, env=fault(trace=1)).err.count("step ")
    statuses = set()
    for step in range(1, steps + 1):
        stein("build", old.file, "-o", index, "--force")
        run = FAULTY(*words, env=fault(step=step), status=None)
        statuses.add(run.status)
        answering = which_answers(index, old, new)
        if run.status == 0:
            assert answering is new
        else:
            assert "No space left" in run.messages[-1] and str(index) in run.messages[-1]
    assert statuses == {0, 3}


def test_a_full_filesystem_gives_one_message(stein, old, tmp_path):
    large = Trial.create(tmp_path / "large.txt", 50, 3)
    disk = tmp_path / "disk"
    disk.mkdir()
    with sandbox() as box:
        box.run("mount", "-t", "tmpfs", "-o", "size=200k", "small", disk)
        box.run(*stein.command("build", old.file, "-o", disk / "index"))
        words = ["build", large.file, "-o", disk / "index", "--force", "--quiet"]
        full = box.run(*stein.command(*words, ranks=2), status=3)
        assert len(full.messages) == 1 and "No space left" in full.messages[0]
        assert "HDF5" not in full.err
        query = stein.command("query", disk / "index", "--batch", "-", "--json")
        box.run("mount", "-o", "remount,ro", disk)
        old.check(box.run(*query, stdin=old.batch).answers)
        assert len(box.run("ls", disk / "index").out.split()) == 2


def test_resuming_gives_the_same_shards(stein, new, index, tmp_path):
    def bodies(directory):
        """Without the footer, which names the build."""
        return [file.read_bytes()[:-48] for file in sorted(directory.glob("*.h5"))]

    stein("build", new.file, "-o", tmp_path / "plain", "--shards", 3)
    for phase in ("order", "decompose", "publish"):
        interrupt(new, index, phase, "--shards", 3)
    words = ["build", new.file, "-o", index, "--resume"]
    resumed = FAULTY(*words, ranks=2, env=fault(trace=1, rank=0)).err
    assert "phase read" not in resumed and "phase decompose" not in resumed
    assert "reused 3 of 3 shards" in resumed
    assert bodies(index) == bodies(tmp_path / "plain")
    assert "finished already" in stein(*words).err
    assert "--force" in stein(*words, "--terminals", 3, status=2).err


@pytest.mark.parametrize("change", ["input", "option", "shards", "damage"])
def test_resume_checks_what_it_reuses(stein, old, new, index, tmp_path, change):
    graph = Trial.create(tmp_path / "graph.txt", 12, 1)
    interrupt(graph, index, "sets")
    if change == "input":
        times = graph.file.stat()
        graph.file.write_text(new.file.read_text())
        os.utime(graph.file, ns=(times.st_atime_ns, times.st_mtime_ns))
    if change == "damage":
        (file,) = index.glob("work-*/checkpoint-*.h5")
        with file.open("r+b") as checkpoint:
            checkpoint.write(b"damage")
    options = {"option": ["--max-width", 3], "shards": ["--shards", 2]}.get(change, [])
    resumed = stein("build", graph.file, "-o", index, "--resume", *options).err
    assert "starting afresh" in resumed and "resuming" not in resumed
    assert which_answers(index, old, new) is (new if change == "input" else old) and is_tidy(index)


def test_a_mistyped_input_does_not_cost_the_checkpoint(stein, new, index, tmp_path):
    interrupt(new, index, "sets")
    stein("build", tmp_path / "absent.txt", "-o", index, status=2)
    assert "resuming" in stein("build", new.file, "-o", index, "--resume").err


def test_a_pipe_cannot_be_resumed(stein, new, index):
    run = stein("build", "-", "-o", index, "--resume", stdin=new.file.read_text())
    assert "--resume has no effect" in run.err
    which_answers(index, new)


def test_queries_finish_on_the_old_index(stein, old, new, index):
    stein("build", old.file, "-o", index, "--shards", 2)
    command = stein.command("query", index, "--batch", "-", "--json", "--preload", "no")
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, text=True) as process:
        process.stdin.write("v0\n")
        process.stdin.flush()
        assert process.stdout.readline()
        with paused_build(new, index, "publish", "--force") as finish:
            assert which_answers(index, old, new) is old
            assert finish()[0] == 0
        assert which_answers(index, old, new) is new and is_tidy(index)
        old.check(parse_answers(process.communicate(old.batch, timeout=60)[0]))


def test_a_second_build_is_refused(stein, old, new, index):
    with paused_build(old, index, "write") as finish:
        assert "another build" in stein("build", new.file, "-o", index, "--force", status=2).err
        assert finish()[0] == 0
    assert which_answers(index, old, new) is old and is_tidy(index)


@pytest.mark.parametrize("phase", ["order", "write", "publish"])
def test_without_locks_a_second_build_takes_over(old, new, index, phase):
    with paused_build(old, index, phase, "--resume", plain=1) as finish:
        FAULTY("build", new.file, "-o", index, env=fault(plain=1))
        status, messages = finish()
        assert status == 3 and "another build" in messages
    assert which_answers(index, old, new) is new and is_tidy(index)


@pytest.mark.parametrize("plain", [0, 1])
def test_of_racing_builds_one_wins_whole(old, new, index, plain):
    for attempt in range(6):
        shutil.rmtree(index, ignore_errors=True)
        options = ["-o", index, "--shards", 3, "--quiet", *["--force"] * (attempt % 2)]
        racers = [
            subprocess.Popen(
                FAULTY.command("build", trial.file, *options), env=os.environ | fault(plain=plain)
            )
            for trial in (old, new)
        ]
        statuses = [racer.wait(60) for racer in racers]
        assert set(statuses) <= {0, 2, 3}
        assert statuses[which_answers(index, old, new) is new] == 0


def test_an_index_can_be_moved_and_copied(stein, new, index, tmp_path):
    stein("build", new.file, "-o", index, "--shards", 3)
    shutil.copytree(index, tmp_path / "a copy", copy_function=shutil.copyfile)
    index.rename(tmp_path / "moved")
    for name in ("a copy", "moved"):
        which_answers(tmp_path / name, new)
        assert "step" not in FAULTY("verify", tmp_path / name, env=fault(plain=1, trace=1)).err


def test_a_routed_batch_fits_in_little_address_space(stein, new, index):
    stein("build", new.file, "-o", index, "--shards", 2)
    limited = ["-c", 'ulimit -v 350000 && exec "$@"', "sh", stein.program]
    shell = Stein(Path("/bin/sh"))
    if shell(*limited, "--version", ranks=2, status=None).status:
        pytest.skip("MPI or a sanitizer needs more address space")
    words = ["query", index, "--batch", "-", "--json", "--layout", "routed"]
    answers = shell(*limited, *words, ranks=2, stdin=new.batch * 20).answers
    assert [answer["cost"] for answer in answers] == new.costs * 20
