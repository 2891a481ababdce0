#!/usr/bin/env python3
"""Answers the questions on protein networks of docs/prizes.md, and prints its table.

FOLDER has iref.tsv.gz, iref.prizes.tsv.gz, iref.forest.stp.gz, brain.tsv.gz and brain.seeds.tsv.gz.
The exit status is 1 if a tree is faulty.
"""

import argparse
import json
import math
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from pace import read_text
from prizes import BOUNDED, Run, check_tree, read_instance
from tables import print_table


def answers_of(program: str, *words: object, batch: str = "") -> list[dict[str, Any]]:
    command = [program, *map(str, words), "--json", "--quiet"]
    done = subprocess.run(command, input=batch, capture_output=True, text=True, check=True)
    return [json.loads(line) for line in done.stdout.splitlines()]


def describe(answer: dict[str, Any]) -> tuple[str, str]:
    bound = f"at least {answer['lower_bound']:.6f}" if "lower_bound" in answer else "proven"
    return f"{answer['objective']:.6f}, {bound}", f"{answer['seconds']:.2f} s"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", metavar="FOLDER", type=Path)
    parser.add_argument("--stein", default="build/stein", help="the program")
    parser.add_argument("--time-limit", type=float, default=10, help="for each question")
    options = parser.parse_args()
    folder, program, limit = options.folder, options.stein, f"--time-limit={options.time_limit}"

    prizes = "--prizes", folder / "iref.prizes.tsv.gz", "--skip-unknown"
    (tree,) = answers_of(program, "solve", folder / "iref.tsv.gz", *prizes, limit)

    instance = read_instance(folder / "iref.forest.stp.gz")
    (forest,) = answers_of(program, "solve", instance.path, limit)
    run = Run(BOUNDED, instance.path.name, options.time_limit, forest["objective"])
    edges = [(int(edge["source"]), int(edge["target"])) for edge in forest["edges"]]
    check_tree(instance, set(map(int, forest["vertices"])), edges, run)

    lines = read_text(folder / "brain.seeds.tsv.gz").splitlines()
    batch = "".join(line.split("\t")[1] + "\n" for line in lines)
    with tempfile.TemporaryDirectory() as scratch:
        index = Path(scratch) / "brain.stein"
        answers_of(program, "build", folder / "brain.tsv.gz", "-o", index)
        words = "--batch", "-", "--skip-unknown", "--forest", limit
        sets = answers_of(program, "query", index, *words, batch=batch)
    proven = sum(answer["status"] == "optimal" for answer in sets)
    seconds = [answer["seconds"] for answer in sets]

    rows = [
        ("iref, with its prizes", *describe(tree)),
        ("iref.forest", *describe(forest)),
        (
            f"brain, {len(sets)} gene sets",
            f"{proven} proven",
            f"{sum(seconds):.1f} s in all; the longest {max(seconds):.2f} s",
        ),
    ]
    print_table("Protein networks", ("Question", "Answer", "Time of the query"), rows)
    if run.value is None or not math.isclose(run.value, forest["objective"]):
        print(f"iref.forest: {run.fault or f'the tree comes to {run.value}'}", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
