"""Which launcher counts, and its standard input. Shells with their names stand in for launchers."""

import shutil
import subprocess

import pytest
from harness import Stein

STEP = {"SLURM_STEP_NUM_TASKS": "3", "SLURM_PROCID": "0", "SLURM_JOB_ID": "7", "SLURM_STEP_ID": "1"}
OPEN_MPI_5 = {"OMPI_COMM_WORLD_SIZE": "1", "PRTE_LAUNCHED": "1"}


@pytest.fixture
def under(stein, tmp_path):
    """under(name) runs the program as the child of a process of that name."""

    def wrap(name):
        script = tmp_path / name
        script.write_text(f'#!/bin/sh\n"{stein.program}" "$@"\nexit\n')
        script.chmod(0o755)
        return Stein(script)

    return wrap


@pytest.mark.parametrize(
    "inherited",
    [
        {"SLURM_PTY_PORT": "4000"},
        {"PMI_SIZE": "1", "PMI_RANK": "0"},
        {"OMPI_COMM_WORLD_SIZE": "1"},
        {"PMIX_RANK": "0", "PMIX_NAMESPACE": "slurm.pmix.7.0"},
    ],
)
def test_inherited_variables_do_not_hide_a_step(under, inherited):
    run = under("slurmstepd")("--version", env=STEP | inherited, status=2)
    assert "3 tasks were started" in run.err and run.out == ""


def test_one_process_inside_a_step_runs_alone(under):
    assert under("hydra_pmi_proxy")("--version", env=STEP | {"PMI_SIZE": "1"}).out
    assert under("orted")("--version", env=STEP | {"OMPI_COMM_WORLD_SIZE": "1"}).out


@pytest.mark.parametrize(
    "launcher, variables",
    [
        ("hydra_pmi_proxy", {"PMI_PORT": "localhost:1", "PMI_ID": "0", "MPI_LOCALNRANKS": "2"}),
        ("palsd", {"PALS_RANKID": "1", "PALS_LOCAL_SIZE": "1"}),
    ],
)
def test_the_launcher_of_another_mpi_is_refused(under, launcher, variables):
    quick = {"OMPI_MCA_ess_singleton_isolated": "1", "OMPI_MCA_pml": "ob1", "OMPI_MCA_btl": "self"}
    env = variables | quick | {"ASAN_OPTIONS": "detect_leaks=0"}
    assert "cannot form one MPI job" in under(launcher)("--version", env=env, status=2).err


def test_open_mpi_5_is_trusted_only_with_a_short_input(under, tmp_path):
    prterun, index = under("prterun"), tmp_path / "index"
    path = "".join(f"{v} {v + 1}\n" for v in range(10000))
    assert "mkfifo" in prterun("build", "-", "-o", index, stdin=path, env=OPEN_MPI_5, status=2).err
    assert not index.exists()

    prterun("build", "-", "-o", index, stdin="a b 2\nb c 3\n", env=OPEN_MPI_5)
    words = ["query", index, "--json", "--batch=-"]
    assert prterun(*words, stdin="a c\n", env=OPEN_MPI_5).answer["cost"] == 5
    assert "mkfifo" in prterun(*words, stdin="a c\n" * 20000, env=OPEN_MPI_5, status=2).err
    prterun("query", index, "a", "c", "--output", "-", stdin=path, env=OPEN_MPI_5)


def test_a_pipe_made_inside_the_job_is_trusted(stein, tmp_path):
    shutil.copy("/bin/sh", tmp_path / "prterun")
    task = f"seq 20000 | paste - - | '{stein.program}' solve - 1 2 --quiet"
    settings = [f"{name}={value}" for name, value in OPEN_MPI_5.items()]
    command = ["env", *settings, tmp_path / "prterun", "-c", 'sh -c "$0"; exit', task]
    subprocess.run(command, input=b"", stdout=subprocess.DEVNULL, check=True)
