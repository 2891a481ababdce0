"""The job scripts on a real Slurm, and ranks on hosts that share only files and TCP."""

import gzip
import json
import signal

import pytest
import slurm
from harness import PROGRAM, ROOT, parse_answers
from sandbox import sandbox
from trials import FAULTY, Trial, is_tidy, which_answers

LAUNCHERS = pytest.mark.parametrize("launcher", ["srun", "mpirun"])


class Cluster:
    def __init__(self, box):
        self.box = box

    def submit(self, folder, launcher, script, *words, program=PROGRAM):
        settings = [f"STEIN={program}", *["STEIN_LAUNCHER=mpirun"] * (launcher == "mpirun")]
        options = ["--parsable", f"--chdir={folder}", "--ntasks=2", "--time=10"]
        command = ["env", *settings, "sbatch", *options, ROOT / "jobs" / script, *words]
        return self.box.run(*command).out.strip()

    def states(self, job):
        listing = self.box.run("squeue", "--noheader", "--states=all", "--format=%T", "-j", job)
        return set(listing.out.split())

    def outcome(self, job):
        busy = {"PENDING", "RUNNING", "COMPLETING"}
        slurm.wait_until(lambda: not self.states(job) & busy, f"job {job} ends")
        return self.states(job)


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    with sandbox() as box:
        slurm.install()
        slurm.start(box, tmp_path_factory.mktemp("slurm"))
        yield Cluster(box)


@pytest.fixture
def trial(tmp_path):
    trial = Trial.create(tmp_path / "graph.txt", 20, 1)
    (tmp_path / "queries.txt").write_text(trial.batch)
    return trial


def logs(folder):
    return "".join(log.read_text() for log in folder.glob("*.log"))


@LAUNCHERS
def test_a_build_a_batch_and_an_array(cluster, trial, tmp_path, launcher):
    job = cluster.submit(tmp_path, launcher, "build.sbatch", trial.file, "-o", "the index")
    assert cluster.outcome(job) == {"COMPLETED"}, logs(tmp_path)
    assert len(list(tmp_path.glob("the index/*.h5"))) == 2

    words = ["the index", "queries.txt"]
    batch = cluster.submit(tmp_path, launcher, "batch.sbatch", *words, "all", "--layout=routed")
    (tmp_path / "packed").write_bytes(gzip.compress(trial.batch.encode("utf-16")))
    queries = "packed" if launcher == "srun" else "queries.txt"
    array = cluster.submit(tmp_path, launcher, "array.sbatch", "the index", queries, "parts")
    failing = cluster.submit(tmp_path, launcher, "batch.sbatch", "absent", "queries.txt", "none")
    assert cluster.outcome(batch) == cluster.outcome(array) == {"COMPLETED"}, logs(tmp_path)
    assert cluster.outcome(failing) == {"FAILED"}
    trial.check(parse_answers((tmp_path / "all").read_text()))
    parts = sorted(tmp_path.glob("parts/answers-*.jsonl"))
    assert len(parts) == 4
    trial.check(parse_answers("".join(part.read_text() for part in parts)))


@LAUNCHERS
def test_a_requeued_build_resumes(cluster, trial, tmp_path, launcher):
    # In the job's first run, a rank stops for good as the decomposition begins.
    program = tmp_path / "stalling"
    stall = f"FAULT_RANK=1 FAULT_TRACE=1 FAULT_PHASE=decompose FAULT_SIGNAL={int(signal.SIGSTOP)}"
    program.write_text(
        f'#!/bin/sh\n[ -n "$SLURM_RESTART_COUNT" ] || export {stall}\n'
        f'exec "{FAULTY.program}" "$@"\n'
    )
    program.chmod(0o755)
    words = [trial.file, "-o", "index"]
    job = cluster.submit(tmp_path, launcher, "resume.sbatch", *words, program=program)
    slurm.wait_until(lambda: "phase decompose" in logs(tmp_path), "the build stalls")
    cluster.box.run("scancel", "--batch", "--signal=USR1", job)
    slurm.wait_until(lambda: cluster.states(job) == {"PENDING"}, "the job is requeued")
    cluster.box.run("scontrol", "update", f"jobid={job}", "StartTime=now+2")
    assert cluster.outcome(job) == {"COMPLETED"}, logs(tmp_path)
    assert "resuming after the order phase" in logs(tmp_path)
    assert which_answers(tmp_path / "index", trial) and is_tidy(tmp_path / "index")


def test_commands_typed_into_an_interactive_shell(cluster, trial, tmp_path):
    build = f"{PROGRAM} build {trial.file} --quiet -o"
    typed = f"""cd {tmp_path}
        {build} alone
        srun --overlap --mpi=pmix -n 3 {build} nested
        srun --overlap --mpi=none -n 3 {build} copies 2>refusal
        sbatch --wait --ntasks=1 --wrap '{build} wrapped'
        STEIN={PROGRAM} sbatch --wait --ntasks=2 {ROOT}/jobs/build.sbatch {trial.file} -o scripted
        exit 0
    """
    # On one line, since srun would take the next ones for its own input.
    line = "; ".join(command.strip() for command in typed.strip().split("\n")) + "\n"
    shell = "srun --mpi=pmi2 -n 3 --pty bash --norc"
    cluster.box.run("script", "--quiet", "--command", shell, "/dev/null", stdin=line)
    indexes = [manifest.parent for manifest in tmp_path.glob("*/manifest.json")]
    shards = {index.name: len(list(index.glob("*.h5"))) for index in indexes}
    assert shards == {"alone": 1, "nested": 3, "wrapped": 1, "scripted": 2}
    assert "3 tasks were started" in (tmp_path / "refusal").read_text()


def test_srun_passes_on_a_long_standard_input(cluster, trial, tmp_path):
    srun, index = ["srun", "--mpi=pmix", "-n", 2, PROGRAM], tmp_path / "index"
    edges = trial.file.read_text()
    built = cluster.box.run(*srun, "build", "-", "-o", index, "--json", stdin=edges * 500)
    assert json.loads(built.out)["edges"] == edges.count("\n")
    batch = (" " * 1000 + "\n") * 4000 + trial.batch
    words = ["query", index, "--batch", "-", "--json"]
    trial.check(cluster.box.run(*srun, *words, stdin=batch).answers)


# Two hosts, each a network namespace named by its address, at the ends of one link.
HOSTS = ["10.0.0.1", "10.0.0.2"]
NETWORK = """
for host in {0} {1}; do ip netns add $host; done
ip link add wire netns {0} type veth peer name wire netns {1}
for host in {0} {1}; do
    ip -n $host address add $host/24 dev wire
    ip -n $host link set wire up
    ip -n $host link set lo up
done
""".format(*HOSTS)
# What mpirun uses in place of ssh.
REMOTE_SHELL = """#!/bin/sh
host=$1
shift
exec ip netns exec "$host" unshare --uts sh -c "hostname host${host##*.}; $*"
"""


def test_ranks_talk_over_tcp(stein, trial, tmp_path):
    shell = tmp_path / "remote-shell"
    shell.write_text(REMOTE_SHELL)
    shell.chmod(0o755)
    with sandbox() as box:
        network = box.run("sh", "-ec", NETWORK, status=None)
        if network.status:
            pytest.skip(f"this machine cannot link network namespaces: {network.err.strip()}")
        box.env |= slurm.MPI_SETTINGS | {"OMPI_MCA_btl": "self,tcp"}
        box.env |= {"OMPI_MCA_plm_rsh_agent": str(shell), "OMPI_MCA_oob_tcp_if_include": "wire"}
        first_host = ["ip", "netns", "exec", HOSTS[0]]
        mpirun = [*first_host, "mpirun", "--host", ",".join(HOSTS), "-n", 2]

        assert sorted(box.run(*mpirun, "hostname").out.split()) == ["host2", "localhost"]
        index = tmp_path / "index"
        box.run(*mpirun, *stein.command("build", trial.file, "-o", index))
        words = ["--batch", tmp_path / "queries.txt", "--json", "--layout", "routed"]
        trial.check(box.run(*mpirun, *stein.command("query", index, *words)).answers)
        assert len(list(index.glob("*.h5"))) == 2
