"""The ways to install. tests/python/run has installed from the folder, for all other tests."""

import base64
import hashlib
import os
import re
import shutil
import sys
import tarfile
import zipfile
from pathlib import Path

import numpy
import pytest
import stein
from reference import ROOT, run, run_python

PIP = (sys.executable, "-m", "pip")
OFFLINE = ("--no-index", "--no-cache-dir", "--no-deps")
PROGRAM = """
import importlib.util, sys, stein
assert stein.__file__.startswith(sys.prefix)
assert not any(map(importlib.util.find_spec, ["networkx", "pandas", "scipy", "mpi4py"]))
libraries = {line.split()[-1] for line in open("/proc/self/maps") if "libstein" in line}
assert len(libraries) == 2 and all(path.startswith(sys.prefix) for path in libraries), libraries
print(stein.build([("a", "b", 1), ("b", "c", 2.5), ("a", "c", 4)]).query(["a", "c"]).cost)
"""


def install_beside_numpy_alone(folder, requirement):
    run(sys.executable, "-m", "venv", "--without-pip", folder)
    python = folder / "bin/python"
    run(*PIP, "--python", python, "install", *OFFLINE, requirement)
    [packages] = folder.glob("lib/*/site-packages")
    (packages / "numpy").symlink_to(Path(numpy.__file__).parent)
    return python


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheels")
    setting = f"build-dir={os.environ['STEIN_BUILD']}"
    run(*PIP, "wheel", *OFFLINE, "--config-settings", setting, "-w", folder, ROOT / "mpi/python")
    [made] = folder.iterdir()
    return made


def test_from_the_folder():
    assert Path(stein.__file__).is_relative_to(sys.prefix)
    assert not Path(sys.prefix).is_relative_to(ROOT)
    shown = run(*PIP, "show", "stein")
    assert f"Version: {stein.__version__}\n" in shown and "Requires: numpy\n" in shown


def test_from_a_wheel(wheel, tmp_path):
    python = install_beside_numpy_alone(tmp_path / "environment", wheel)
    assert run(python, "-c", PROGRAM, cwd="/", env={}) == "3.5\n"


def test_from_a_git_url(tmp_path, monkeypatch):
    """The one test that compiles the library, as a user's pip does. The sources then go away."""
    monkeypatch.setenv("CMAKE_ARGS", "-DCMAKE_C_FLAGS_RELEASE=-O0")  # which compiles much sooner
    clone = tmp_path / "clone"
    for folder in ("docs", "include", "io", "jobs", "mpi", "src"):
        shutil.copytree(ROOT / folder, clone / folder)
    for file in ("CMakeLists.txt", ".gitignore"):
        shutil.copy(ROOT / file, clone)
    git = ("git", "-C", clone, "-c", "user.name=test", "-c", "user.email=test@example.org")
    for words in ("init", "add .", "commit --no-gpg-sign --message sources"):
        run(*git, *words.split())
    url = f"git+{clone.as_uri()}#subdirectory=mpi/python"
    python = install_beside_numpy_alone(tmp_path / "environment", url)
    shutil.rmtree(clone)
    assert run(python, "-c", PROGRAM, cwd="/", env={}) == "3.5\n"


def test_the_wheel_is_typed_and_records_its_files(wheel):
    with zipfile.ZipFile(wheel) as archive:
        record = f"stein-{stein.__version__}.dist-info/RECORD"
        rows = [line.split(",") for line in archive.read(record).decode().splitlines()]
        assert sorted(row[0] for row in rows) == sorted(archive.namelist())
        assert "stein/py.typed" in archive.namelist()
        for path, digest, size in rows[:-1]:
            content = archive.read(path)
            expected = base64.urlsafe_b64decode(digest.removeprefix("sha256=") + "=")
            assert (hashlib.sha256(content).digest(), len(content)) == (expected, int(size))


def test_the_source_archive_is_a_project_for_pip(tmp_path):
    code = f"import backend; print(backend.build_sdist({str(tmp_path)!r}))"
    archive = tmp_path / run_python(code, cwd=ROOT / "mpi/python").strip()
    assert "Would install stein-" in run(*PIP, "install", "--dry-run", "-I", *OFFLINE, archive)
    with tarfile.open(archive) as opened:
        held = {name.partition("/")[2] for name in opened.getnames()}
    sources = [file for top in ("src", "io", "mpi") for file in (ROOT / top).rglob("*.[ch]")]
    assert {str(file.relative_to(ROOT)) for file in sources} <= held


def test_importing_starts_no_mpi_and_loads_no_optional_package():
    code = """
        import ctypes, sys, stein
        stein.build([(1, 2)]).query([1, 2])
        started = ctypes.c_int(1)
        stein._native._library.MPI_Initialized(ctypes.byref(started))
        print(started.value, sys.modules.keys() & {"networkx", "pandas", "scipy", "mpi4py"})
    """
    assert run_python(code) == "0 set()\n"


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_examples_of_the_manual_print_what_they_say(page, tmp_path):
    """A page's examples are one program. A comment behind print() is its output."""
    (tmp_path / "jobs").symlink_to(ROOT / "jobs")
    blocks = re.findall(r"(?ms)^```python\n(.*?)^```", (ROOT / page).read_text())
    code = "".join(block for block in blocks if "mpi4py" not in block)
    expected = re.findall(r"(?m)^ *print\(.*\) +# (.*)$", code)
    assert expected
    assert run_python(code, cwd=tmp_path).splitlines() == expected
