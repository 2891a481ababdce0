"""Collective calls with mpi4py, on two ranks."""

import re
import sys

from reference import ROOT, run

LAUNCH = ("timeout", 200, ROOT / "tests/launch", 2, sys.executable, "-m", "mpi4py")


def test_on_two_ranks(tmp_path):
    assert run(*LAUNCH, ROOT / "tests/python/on_ranks.py", cwd=tmp_path).count("passed") == 2


def test_the_example_of_the_manual(tmp_path):
    blocks = re.findall(r"(?ms)^```python\n(.*?)^```", (ROOT / "docs/python.md").read_text())
    [code] = [block for block in blocks if "mpi4py" in block]
    expected = re.findall(r"print\(.*\) +# (.*)", code)
    assert run(*LAUNCH, "-c", code, cwd=tmp_path).splitlines() == expected
