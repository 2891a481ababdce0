"""The build backend (PEP 517): compiles the library with CMake, and packs it with the package.

It uses only Python's own modules, so pip downloads nothing to run it. The setting `build-dir` names
a CMake build directory to use and keep, and the variable CMAKE_ARGS holds arguments for CMake.
"""

from __future__ import annotations

import base64
import hashlib
import io
import os
import re
import shlex
import shutil
import subprocess
import sysconfig
import tarfile
import tempfile
import zipfile
from collections.abc import Mapping
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
if not (ROOT / "include/stein.h").exists():
    raise SystemExit(f"{HERE} needs the rest of stein's sources; install it from a whole checkout")

VERSION = re.findall(r"project\(stein VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0]
NAME = f"stein-{VERSION}"
DIST_INFO = f"{NAME}.dist-info"
# The package reaches C through ctypes, so one wheel serves every version of Python.
TAG = "py3-none-" + re.sub(r"[-.]", "_", sysconfig.get_platform())
METADATA = f"""\
Metadata-Version: 2.1
Name: stein
Version: {VERSION}
Summary: Exact Steiner trees, prize-collecting trees and keyword search
Classifier: Operating System :: POSIX :: Linux
Classifier: Typing :: Typed
Requires-Python: >=3.9
Requires-Dist: numpy>=1.21
"""
WHEEL = f"Wheel-Version: 1.0\nGenerator: stein\nRoot-Is-Purelib: false\nTag: {TAG}\n"
SOURCES = ("CMakeLists.txt", "README.md", "docs", "include", "io", "jobs", "mpi", "src")


def compile_libraries(build: Path) -> dict[str, bytes]:
    """The shared libraries, by their paths in the wheel."""
    advice = "on Debian, jobs/setup installs what stein needs"
    if not shutil.which("cmake"):
        raise SystemExit(f"CMake is missing; {advice}")
    jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(len(os.sched_getaffinity(0)))
    arguments = shlex.split(os.environ.get("CMAKE_ARGS", ""))
    if subprocess.call(["cmake", "-S", str(ROOT), "-B", str(build), *arguments]):
        raise SystemExit(f"CMake could not configure the build; {advice}")
    if subprocess.call(["cmake", "--build", str(build), "--target", "stein_python", "-j", jobs]):
        raise SystemExit("the library did not compile")
    libraries = (build / "libstein.so.1", build / "mpi/python/libstein_session.so")
    return {f"stein/{library.name}": library.read_bytes() for library in libraries}


def record_line(path: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{path},sha256={digest},{len(content)}\n"


def prepare_metadata_for_build_wheel(
    metadata_directory: str, config_settings: Mapping[str, str] | None = None
) -> str:
    folder = Path(metadata_directory, DIST_INFO)
    folder.mkdir()
    (folder / "METADATA").write_text(METADATA)
    (folder / "WHEEL").write_text(WHEEL)
    return DIST_INFO


def build_wheel(
    wheel_directory: str,
    config_settings: Mapping[str, str] | None = None,
    metadata_directory: str | None = None,
) -> str:
    files = {f"stein/{file.name}": file.read_bytes() for file in sorted(HERE.glob("stein/*.py"))}
    files["stein/py.typed"] = b""
    with tempfile.TemporaryDirectory(prefix="stein-build-") as scratch:
        files |= compile_libraries(Path((config_settings or {}).get("build-dir", scratch)))
    files |= {f"{DIST_INFO}/METADATA": METADATA.encode(), f"{DIST_INFO}/WHEEL": WHEEL.encode()}
    record = "".join(record_line(*file) for file in files.items()) + f"{DIST_INFO}/RECORD,,\n"
    files[f"{DIST_INFO}/RECORD"] = record.encode()

    name = f"{NAME}-{TAG}.whl"
    with zipfile.ZipFile(Path(wheel_directory, name), "w") as wheel:
        for path, content in files.items():
            entry = zipfile.ZipInfo(path)
            entry.external_attr = (0o100755 if ".so" in path else 0o100644) << 16
            wheel.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return name


def build_sdist(sdist_directory: str, config_settings: Mapping[str, str] | None = None) -> str:
    """The project's own layout, with a pyproject.toml at the top that points to this file."""
    project = (HERE / "pyproject.toml").read_text().replace('["."]', '["mpi/python"]')
    name = f"{NAME}.tar.gz"
    with tarfile.open(Path(sdist_directory, name), "w:gz") as archive:
        for source in SOURCES:
            archive.add(
                ROOT / source,
                f"{NAME}/{source}",
                filter=lambda entry: None if entry.name.endswith("/__pycache__") else entry,
            )
        for path, text in (("pyproject.toml", project), ("PKG-INFO", METADATA)):
            entry = tarfile.TarInfo(f"{NAME}/{path}")
            entry.size = len(text.encode())
            archive.addfile(entry, io.BytesIO(text.encode()))
    return name
