#!/usr/bin/env python3
"""Solves instances with published optima, and prints the tables of docs/performance.md.

Each FOLDER has an optima.csv with the columns `file` and `optimum`; its subfolders are reported
apart. Every tree is checked against the instance. Each finished run is kept in the results file
and is not repeated, so the benchmark can be run in parts; remove that file to measure again.
The exit status is 1 if any answer of stein's was wrong.
"""

import argparse
import csv
import gzip
import json
import math
import resource
import shlex
import statistics
import subprocess
import sys
import time
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path

from tables import print_table

STEIN = "stein"
Edge = tuple[int, int]


@dataclass(frozen=True)
class Instance:
    path: Path
    suite: str
    optimum: int


@dataclass
class Run:
    solver: str
    suite: str
    name: str
    limit: float
    bounded: bool  # run with --time-limit
    optimum: int
    seconds: float = 0  # of the processor, start and parsing included
    wall_seconds: float = 0
    cost: int | None = None  # None if no tree came in time
    lower_bound: int = 0
    fault: str | None = None

    def key(self) -> tuple[str, str, str, float, bool]:
        return self.solver, self.suite, self.name, self.limit, self.bounded

    def is_solved(self) -> bool:
        return self.fault is None and self.cost == self.lower_bound


def list_instances(folder: Path) -> Iterator[Instance]:
    with (folder / "optima.csv").open(newline="") as table:
        for row in csv.DictReader(table):
            path = folder.resolve() / row["file"]
            yield Instance(path, path.parent.name, int(row["optimum"]))


def read_text(path: Path) -> str:
    data = path.read_bytes()
    return (gzip.decompress(data) if path.suffix == ".gz" else data).decode("latin-1")


def tree_fault(text: str, edges: Sequence[Edge], cost: int) -> str | None:
    """What keeps these edges from being a tree of this cost on the instance's terminals."""
    weights: dict[Edge, int] = {}
    terminals = set()
    for words in map(str.split, text.lower().splitlines()):
        if len(words) == 4 and words[0] == "e":
            u, v, weight = map(int, words[1:])
            weights[u, v] = weights[v, u] = min(weight, weights.get((u, v), weight))
        elif len(words) == 2 and words[0] == "t":
            terminals.add(int(words[1]))
    if any(edge not in weights for edge in edges):
        return "an edge is not in the graph"
    if sum(weights[edge] for edge in edges) != cost:
        return "the edges do not add up to the cost"
    neighbours: dict[int, list[int]] = {terminal: [] for terminal in terminals}
    for u, v in edges:
        neighbours.setdefault(u, []).append(v)
        neighbours.setdefault(v, []).append(u)
    reached, stack = set(), [min(terminals)]
    while stack:
        if (vertex := stack.pop()) not in reached:
            reached.add(vertex)
            stack += neighbours[vertex]
    if len(reached) != len(neighbours):
        return "the tree does not connect the terminals"
    return None if len(edges) == len(reached) - 1 else "the edges close a cycle"


def processor_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def execute(command: Sequence[str], text: str, run: Run) -> str | None:
    """The output, or None if the solver failed or ran out of time."""
    allowed = math.ceil(run.limit) + (10 if run.bounded else 1)

    def restrict() -> None:
        resource.setrlimit(resource.RLIMIT_CPU, (allowed, allowed))

    before, start = processor_seconds(), time.monotonic()
    done = subprocess.run(
        command, input=text, capture_output=True, text=True, preexec_fn=restrict, check=False
    )
    run.seconds, run.wall_seconds = processor_seconds() - before, time.monotonic() - start
    in_time = run.bounded or run.seconds <= run.limit
    refused = not run.bounded and done.returncode == 3 and "--time-limit" in done.stderr
    if in_time and done.returncode != 0 and not refused:
        run.fault = f"exit status {done.returncode}: {done.stderr.strip()[-200:]}"
    return done.stdout if in_time and done.returncode == 0 else None


def run_stein(program: str, instance: Instance, run: Run) -> list[Edge]:
    limit = ["--time-limit", str(run.limit)] if run.bounded else []
    output = execute([program, "solve", str(instance.path), "--json", *limit], "", run)
    if output is None:
        return []
    answer = json.loads(output)
    run.cost = answer["cost"]
    run.lower_bound = answer["cost" if answer["status"] == "optimal" else "lower_bound"]
    return [(int(edge["source"]), int(edge["target"])) for edge in answer["edges"]]


def run_peer(command: str, instance: Instance, run: Run) -> list[Edge]:
    words = shlex.split(command.replace("{suite}", instance.suite.lower()))
    output = execute(words, read_text(instance.path), run)
    if not output:
        return []
    numbers = [int(word) for word in output.split()[1:]]
    run.cost = run.lower_bound = numbers[0]
    return list(zip(numbers[1::2], numbers[2::2], strict=True))


def measure(command: str, instance: Instance, run: Run) -> None:
    edges = (run_stein if run.solver == STEIN else run_peer)(command, instance, run)
    if run.cost is not None:
        run.fault = tree_fault(read_text(instance.path), edges, run.cost)
        if not run.lower_bound <= run.optimum <= run.cost:
            run.fault = f"{run.optimum} is not between {run.lower_bound} and {run.cost}"


def exact_cells(runs: Sequence[Run]) -> dict[str, object]:
    solved = [run.seconds for run in runs if run.is_solved()]
    return {
        "Solved": len(solved),
        "Within 1 s": sum(seconds <= 1 for seconds in solved),
        "Wrong or failed": sum(run.fault is not None for run in runs),
    }


def bounded_cells(runs: Sequence[Run]) -> dict[str, object]:
    above = [100 * (run.cost / run.optimum - 1) for run in runs if run.cost] or [math.nan]
    below = [100 * (1 - run.lower_bound / run.optimum) for run in runs]
    return {
        "Proven optimal": sum(run.is_solved() for run in runs),
        "Wrong or failed": sum(run.fault is not None for run in runs),
        "Cost above optimum, mean": f"{statistics.mean(above):.3f}%",
        "Worst": f"{max(above):.2f}%",
        "Bound below optimum, mean": f"{statistics.mean(below):.2f}%",
        "Longest run": f"{max(run.wall_seconds for run in runs):.2f} s",
    }


def print_results(runs: Iterable[Run]) -> None:
    grouped: dict[tuple[str, str], list[Run]] = {}
    for run in runs:
        grouped.setdefault((run.suite, run.solver), []).append(run)
    rows = [
        {"Suite": suite, "Solver": solver, "Instances": len(row)}
        | (bounded_cells(row) if row[0].bounded else exact_cells(row))
        for (suite, solver), row in grouped.items()
    ]
    print_table("Results", rows[0] if rows else [], (row.values() for row in rows))


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", metavar="FOLDER", type=Path, nargs="+")
    parser.add_argument("--stein", default="build/stein", help="the program")
    parser.add_argument("--results", type=Path, default=Path("build/pace.jsonl"))
    parser.add_argument("--limit", type=float, default=30, help="processor seconds an instance")
    parser.add_argument(
        "--time-limit", type=float, help="measure stein's bounded answers at this limit instead"
    )
    parser.add_argument(
        "--peer",
        nargs=2,
        metavar=("NAME", "COMMAND"),
        action="append",
        default=[],
        help="an exact solver that reads an instance on stdin and prints a PACE solution; "
        "{suite} in the command becomes the instance's folder, in lower case",
    )
    parser.add_argument("--only", default="*", help="a pattern such as 'Track1/instance00*'")
    return parser.parse_args()


def main() -> int:
    options = parse_arguments()
    bounded = options.time_limit is not None
    limit = options.time_limit if bounded else options.limit
    solvers = {STEIN: options.stein} | ({} if bounded else dict(options.peer))
    instances = [each for folder in options.folders for each in list_instances(folder)]
    runs = []
    with options.results.open("a+") as results:
        results.seek(0)
        kept = {run.key(): run for run in (Run(**json.loads(line)) for line in results)}
        for instance in (each for each in instances if each.path.match(options.only)):
            for solver, command in solvers.items():
                run = Run(
                    solver, instance.suite, instance.path.name, limit, bounded, instance.optimum
                )
                if run.key() not in kept:
                    measure(command, instance, run)
                    print(json.dumps(asdict(run)), file=results, flush=True)
                runs.append(kept.get(run.key(), run))
    print_results(runs)
    for run in runs:
        if run.fault:
            print(f"{run.solver} on {run.suite}/{run.name}: {run.fault}", file=sys.stderr)
    return int(any(run.fault for run in runs if run.solver == STEIN))


if __name__ == "__main__":
    sys.exit(main())
