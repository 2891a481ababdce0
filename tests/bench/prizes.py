#!/usr/bin/env python3
"""Solves prize-collecting instances with published optima, and prints the tables of docs/prizes.md.

FOLDER has an optima.csv with the columns `file` and `optimum`; its subfolders are reported apart.
Every tree is checked against the instance. Each finished run is kept in the results file and is
not repeated, so the benchmark can be run in parts; remove that file to measure again.
The exit status is 1 if any answer of stein's was wrong.
"""

import argparse
import csv
import json
import math
import resource
import signal
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable, Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path

from pace import Edge, processor_seconds, read_text
from tables import print_table

EXACT, BOUNDED, DAPCSTP, PCST_FAST = "stein", "stein --time-limit", "dapcstp", "pcst_fast"
TOLERANCE = 1e-6  # relative; the published optima are rounded


@dataclass
class Instance:
    """Vertices count from 1. Vertex weights of either sign are prizes, on edges that are free."""

    path: Path
    text: str
    vertex_count: int = 0
    weights: dict[Edge, float] = field(default_factory=dict)
    prizes: dict[int, float] = field(default_factory=dict)
    root: int | None = None
    maximises: bool = False

    def total_prize(self) -> float:
        return math.fsum(prize for prize in self.prizes.values() if prize > 0)

    def published(self, objective: float) -> float:
        """In the terms of the published optimum."""
        return self.total_prize() - objective if self.maximises else objective


@dataclass
class Run:
    solver: str
    file: str
    limit: float
    optimum: float
    seconds: float = 0  # of the processor, start and parsing included
    value: float | None = None  # in the terms of the optimum; None if no tree came in time
    bound: float | None = None
    is_proven: bool = False
    fault: str | None = None

    def key(self) -> tuple[str, str, float]:
        return self.solver, self.file, self.limit

    def percent_off(self) -> float:
        if self.value is None:
            return math.inf
        return 100 * abs(self.value - self.optimum) / max(self.optimum, TOLERANCE)


def read_instance(path: Path) -> Instance:
    instance = Instance(path, read_text(path))
    for words in map(str.split, instance.text.lower().splitlines()):
        match words:
            case ["nodes", count]:
                instance.vertex_count = int(count)
            case ["e", u, v, *rest]:
                edge = min(int(u), int(v)), max(int(u), int(v))
                weight = float(rest[0]) if rest else 0
                instance.weights[edge] = min(weight, instance.weights.get(edge, weight))
            case ["tp" | "t" as kind, vertex, prize]:
                instance.prizes[int(vertex)] = float(prize)
                instance.maximises = kind == "t"
            case ["rootp", vertex]:
                instance.root = int(vertex)
    return instance


def check_tree(instance: Instance, vertices: set[int], edges: Sequence[Edge], run: Run) -> None:
    """Sets the run's value to that of this tree, or its fault."""
    edges = [(min(edge), max(edge)) for edge in edges]
    if any(edge not in instance.weights or not vertices.issuperset(edge) for edge in edges):
        run.fault = "an edge is not in the graph, or its end not in the tree"
        return
    neighbours: dict[int, list[int]] = {vertex: [] for vertex in vertices}
    for u, v in edges:
        neighbours[u].append(v)
        neighbours[v].append(u)
    reached, stack = set(), [instance.root or min(vertices)]
    while stack:
        if (vertex := stack.pop()) not in reached:
            reached.add(vertex)
            stack += neighbours.get(vertex, [])
    if reached != vertices or len(edges) != len(vertices) - 1:
        run.fault = "it is not a tree with the root"
        return
    gained = math.fsum(instance.prizes.get(vertex, 0) for vertex in vertices)
    cost = math.fsum(instance.weights[edge] for edge in edges)
    run.value = instance.published(cost + instance.total_prize() - gained)


def execute(command: Sequence[str], text: str, allowed: float, run: Run) -> str | None:
    """The output, or None if the solver failed or ran out of time."""

    def restrict() -> None:
        resource.setrlimit(resource.RLIMIT_CPU, (math.ceil(allowed) + 1, math.ceil(allowed) + 1))

    before = processor_seconds()
    done = subprocess.run(
        command, input=text, capture_output=True, text=True, preexec_fn=restrict, check=False
    )
    run.seconds = processor_seconds() - before
    was_stopped = done.returncode in (-signal.SIGKILL, -signal.SIGXCPU)
    was_refused = run.solver == EXACT and done.returncode == 3 and "--time-limit" in done.stderr
    if done.returncode != 0 and not was_stopped and not was_refused:
        run.fault = f"exit status {done.returncode}: {done.stderr.strip()[-200:]}"
    return done.stdout if done.returncode == 0 and run.seconds <= allowed else None


def run_stein(program: str, instance: Instance, run: Run) -> None:
    is_bounded = run.solver == BOUNDED
    command = [program, "solve", str(instance.path), "--json"]
    command += ["--time-limit", str(run.limit)] if is_bounded else []
    if (output := execute(command, "", run.limit + 10 * is_bounded, run)) is None:
        return
    answer = json.loads(output)
    edges = [(int(edge["source"]), int(edge["target"])) for edge in answer["edges"]]
    check_tree(instance, set(map(int, answer["vertices"])), edges, run)
    run.is_proven = answer["status"] == "optimal"
    run.bound = instance.published(answer["objective" if run.is_proven else "lower_bound"])
    stated = instance.published(answer["objective"])
    if run.value is not None and not math.isclose(run.value, stated, rel_tol=TOLERANCE):
        run.fault = f"the tree comes to {run.value}, not {stated}"


def run_dapcstp(program: str, instance: Instance, run: Run) -> None:
    with tempfile.NamedTemporaryFile("w", suffix=".stp", encoding="latin-1") as file:
        print(instance.text, file=file, flush=True)
        kind = "mwcs" if instance.maximises else "pcstp"
        output = execute([program, file.name, "--type", kind], "", run.limit, run)
    if output is not None:
        run.value = run.bound = float(output.rsplit("STAT;", 1)[1].split(";")[6])
        run.is_proven = True


def run_pcst_fast(program: str, instance: Instance, run: Run) -> None:
    """It knows no vertex costs, so the greatest of them is added to every prize and edge."""
    shift = max([0, *(-prize for prize in instance.prizes.values())])
    edges = list(instance.weights)
    lines = [f"{instance.vertex_count} {len(edges)} {(instance.root or 0) - 1}"]
    lines += [repr(instance.prizes.get(v + 1, 0) + shift) for v in range(instance.vertex_count)]
    lines += [f"{u - 1} {v - 1} {instance.weights[u, v] + shift!r}" for u, v in edges]
    if (output := execute([program], "\n".join(lines), run.limit, run)) is not None:
        vertices, chosen = output.splitlines()
        tree = [edges[int(word)] for word in chosen.split()]
        check_tree(instance, {int(word) + 1 for word in vertices.split()}, tree, run)


RUNNERS: dict[str, Callable[[str, Instance, Run], None]] = {
    EXACT: run_stein,
    BOUNDED: run_stein,
    DAPCSTP: run_dapcstp,
    PCST_FAST: run_pcst_fast,
}


def measure(program: str, instance: Instance, run: Run) -> None:
    RUNNERS[run.solver](program, instance, run)
    if run.value is None or run.bound is None:
        return
    low, high = (run.value, run.bound) if instance.maximises else (run.bound, run.value)
    slack = TOLERANCE * max(run.optimum, 1)
    if not low - slack <= run.optimum <= high + slack:
        run.fault = f"{run.optimum} is not between {low} and {high}"


def cells(solver: str, runs: Sequence[Run]) -> dict[str, object]:
    proven = sum(run.is_proven and not run.fault for run in runs)
    if solver in (EXACT, DAPCSTP):
        return {f"{solver}: proven": proven, f"{solver}: s": f"{sum(r.seconds for r in runs):.1f}"}
    off = [run.percent_off() for run in runs]
    return {f"{solver}: mean, worst": f"{statistics.mean(off):.2f}%, {max(off):.1f}%"}


def print_results(runs: Iterable[Run]) -> None:
    families: dict[str, dict[str, list[Run]]] = {}
    everything: dict[str, list[Run]] = {}
    for run in runs:
        families.setdefault(Path(run.file).parent.name, {}).setdefault(run.solver, []).append(run)
        everything.setdefault(run.solver, []).append(run)
    rows = []
    for family, by_solver in (families | {"all": everything}).items():
        row = {"Family": family, "Instances": max(map(len, by_solver.values()), default=0)}
        for solver, own in by_solver.items():
            row |= cells(solver, own)
        rows.append(row)
    print_table("Results", rows[0], (row.values() for row in rows))
    if BOUNDED in everything and PCST_FAST in everything:
        pairs = zip(everything[BOUNDED], everything[PCST_FAST], strict=True)
        worse = sum(own.percent_off() > peer.percent_off() + 100 * TOLERANCE for own, peer in pairs)
        print(f"{BOUNDED} is worse than {PCST_FAST} on {worse} instances.")


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", metavar="FOLDER", type=Path)
    parser.add_argument("--stein", default="build/stein", help="the program")
    parser.add_argument("--results", type=Path, default=Path("build/prizes.jsonl"))
    parser.add_argument("--limit", type=float, default=10, help="processor seconds for a proof")
    parser.add_argument("--time-limit", type=float, default=1, help="for stein's bounded answers")
    parser.add_argument("--dapcstp", metavar="PROGRAM", help="that solver")
    parser.add_argument(
        "--pcst-fast",
        metavar="PROGRAM",
        help="calls that library with strong pruning. It reads the numbers of vertices and edges, "
        "the root or -1, each prize, and each edge as two vertices and a cost; and prints a line "
        "of vertices and a line of edges. All count from 0",
    )
    parser.add_argument("--only", default="*", help="a pattern such as 'pcspg-crr/C*'")
    return parser.parse_args()


def main() -> int:
    options = parse_arguments()
    programs = {EXACT: options.stein, DAPCSTP: options.dapcstp}
    programs |= {BOUNDED: options.stein, PCST_FAST: options.pcst_fast}
    with (options.folder / "optima.csv").open(newline="") as table:
        rows = [row for row in csv.DictReader(table) if Path(row["file"]).match(options.only)]
    runs = []
    with options.results.open("a+") as results:
        results.seek(0)
        kept = {run.key(): run for run in (Run(**json.loads(line)) for line in results)}
        for row in rows:
            instance = None
            for solver, program in ((name, path) for name, path in programs.items() if path):
                limit = options.time_limit if solver == BOUNDED else options.limit
                run = Run(solver, row["file"], limit, float(row["optimum"]))
                if run.key() not in kept:
                    instance = instance or read_instance(options.folder / row["file"])
                    measure(program, instance, run)
                    print(json.dumps(asdict(run)), file=results, flush=True)
                runs.append(kept.get(run.key(), run))
    print_results(runs)
    for run in runs:
        if run.fault:
            print(f"{run.solver} on {run.file}: {run.fault}", file=sys.stderr)
    return int(any(run.fault for run in runs if run.solver in (EXACT, BOUNDED)))


if __name__ == "__main__":
    sys.exit(main())
