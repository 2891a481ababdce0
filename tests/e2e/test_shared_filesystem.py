"""Nodes whose view of a filesystem lags. Two bindfs mounts of one folder cache like NFS clients."""

import fcntl
import shutil
from pathlib import Path

import pytest
import slurm
from harness import LAUNCH, Stein
from sandbox import sandbox
from trials import Trial, is_tidy, which_answers


@pytest.fixture
def trial(tmp_path):
    trial = Trial.create(tmp_path / "graph.txt", 12, 1)
    (tmp_path / "queries.txt").write_text(trial.batch)
    return trial


@pytest.fixture
def nodes(stein, tmp_path):
    """A sandbox, and a function that runs a command with rank r in the mount node-r."""
    if not shutil.which("bindfs"):
        pytest.skip("bindfs is missing")
    (tmp_path / "server").mkdir()
    with sandbox() as box:
        box.env |= slurm.MPI_SETTINGS
        for node in ("node-0", "node-1"):
            (tmp_path / node).mkdir()
            caching = "negative_timeout=3600,entry_timeout=3600"
            places = [tmp_path / "server", tmp_path / node]
            mount = box.run("bindfs", "-o", caching, *places, status=None)
            if mount.status:
                pytest.skip(f"this machine allows no FUSE: {mount.err.strip()}")
        enter = f'cd "{tmp_path}/node-$PMIX_RANK" && exec "$@"'
        launch = [LAUNCH, 2, "sh", "-c", enter, "sh"]
        yield box, lambda *words: box.run(*launch, *stein.command(*words))


def test_names_that_were_missing_are_looked_up_again(nodes, stein, trial, tmp_path):
    box, on_both = nodes
    for name in ("node-0/made", "node-1/made", "node-1/built", "node-1/link"):
        box.run("test", "-e", tmp_path / name, status=1)
    batch = ["--batch", tmp_path / "queries.txt", "--json"]

    on_both("build", trial.file, "-o", "built")
    trial.check(on_both("query", "built", *batch).answers)

    stein("build", trial.file, "-o", tmp_path / "server/made", "--shards", 2)
    (tmp_path / "server/link").symlink_to("made")
    box.run("test", "-e", tmp_path / "node-1/made", status=1)
    trial.check(on_both("query", "link", *batch).answers)


def test_all_ranks_open_the_build_that_rank_0_sees(stein, trial, tmp_path):
    stale = Trial.create(tmp_path / "stale.txt", 12, 2)
    for rank, graph in enumerate([trial, stale]):
        stein("build", graph.file, "-o", tmp_path / f"index-{rank}", "--shards", 2)
        (tmp_path / f"node-{rank}").mkdir()
        (tmp_path / f"node-{rank}/current").symlink_to(f"../index-{rank}")
    enter = ["-c", f'cd "{tmp_path}/node-$PMIX_RANK" && exec "$@"', "sh", stein.program]
    words = ["query", "current", "--batch", tmp_path / "queries.txt", "--json", "--layout"]
    for layout in ("routed", "shared"):
        trial.check(Stein(Path("/bin/sh"))(*enter, *words, layout, ranks=2).answers)


def test_there_are_ways_past_the_lock_of_a_dead_node(stein, trial, tmp_path):
    index = tmp_path / "index"
    lock = index / "work-00000000000000a1/lock"
    job = {"SLURM_JOB_ID": "12", "SLURM_CLUSTER_NAME": "c"}
    words = ["build", trial.file, "-o", index, "--force"]
    for way in ("remove", "requeue"):
        lock.parent.mkdir(parents=True)
        lock.write_text("process 9 on node7, job 12 of c, run 0\n")
        with lock.open() as held:
            fcntl.flock(held, fcntl.LOCK_EX)
            for other in (job, job | {"SLURM_JOB_ID": "1", "SLURM_RESTART_COUNT": "1"}):
                refusal = stein(*words, env=other, status=2).err
                assert "process 9 on node7" in refusal and f"remove {lock}" in refusal
            if way == "remove":
                lock.unlink()
            stein(*words, env=job | {"SLURM_RESTART_COUNT": "1"} if way == "requeue" else {})
        assert which_answers(index, trial) and is_tidy(index)
