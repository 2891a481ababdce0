#!/usr/bin/env python3
"""Builds and queries generated graphs at several sizes and rank counts.

Prints the tables of docs/scaling.md. Each finished run is kept in WORK/runs.jsonl and is not
repeated, so the benchmark can be run in parts; remove that file to measure again.
"""

import argparse
import json
import random
import resource
import shutil
import sys
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from scale_tables import Run, Usage, print_tables
from workload import execute

LAUNCH = Path(__file__).resolve().parents[1] / "launch"
KINDS = ("power-law", "road", "rdf")
TERMINALS = 5
RDF_VERTEX = "http://example.org/v"


@dataclass(frozen=True)
class Graph:
    path: Path
    vertices: int
    edges: int
    queries: list[list[int]]
    prefix: str  # of the vertex names


def generate(options: argparse.Namespace, kind: str, size: int) -> Graph:
    path = options.work / ("graph.nt" if kind == "rdf" else "graph.txt")
    weights = ["--weights"] if kind == "road" else []
    with path.open("w") as graph:
        report = execute([options.build / "tests/generate", *weights, kind, size], stdout=graph)
    vertices, edges = (int(word) for word in report.stderr.split()[::2])
    chance = random.Random(size)
    queries = [chance.sample(range(vertices), TERMINALS) for _ in range(options.queries)]
    return Graph(path, vertices, edges, queries, RDF_VERTEX if kind == "rdf" else "")


def write_queries(path: Path, queries: list[list[int]], prefix: str) -> Path:
    path.write_text("".join(" ".join(f"{prefix}{v}" for v in query) + "\n" for query in queries))
    return path


def ask_oracle(options: argparse.Namespace, kind: str, size: int, graph: Graph) -> list[int]:
    """The RDF dump is the power-law graph in other words, and the oracle reads that."""
    edge_list = generate(options, "power-law", size).path if kind == "rdf" else graph.path
    queries = write_queries(options.work / "queries.txt", graph.queries, "")
    lines = execute([options.oracle, edge_list, queries]).stdout.splitlines()
    return [int(line.split()[0]) for line in lines]


def cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run_stein(options: argparse.Namespace, ranks: int, *words: object) -> tuple[str, Usage]:
    began = cpu_seconds()
    done = execute([LAUNCH, ranks, options.build / "stein", *words, "--json", "--stats", "--quiet"])
    stats = json.loads(next(line for line in done.stderr.splitlines() if '"phases"' in line))
    return done.stdout, Usage(
        seconds=stats["seconds"],
        cpu_seconds=cpu_seconds() - began,
        phases=stats["phases"],
        memory=stats["total"]["peak_memory"],
        largest_rank=max(rank["peak_memory"] for rank in stats["ranks"]),
        bytes=stats["total"]["bytes"],
        messages=stats["total"]["messages"],
        rounds=stats["total"]["rounds"],
    )


def is_tree_on(answer: dict[str, Any], terminals: set[str]) -> bool:
    edges = [{edge["source"], edge["target"]} for edge in answer["edges"]]
    reached = {min(terminals)}
    while joining := [edge for edge in edges if len(edge & reached) == 1]:
        reached.update(*joining)
    weight = sum(edge["weight"] for edge in answer["edges"])
    return terminals <= reached and len(edges) == len(reached) - 1 and weight == answer["cost"]


def measure(options: argparse.Namespace, kind: str, size: int, ranks: int, graph: Graph) -> Run:
    """Each query is a run of its own, so that its memory and traffic are those of one query."""
    index = options.work / "index"
    builds = []
    for _ in range(options.repeats):
        shutil.rmtree(index, ignore_errors=True)
        builds.append(run_stein(options, ranks, "build", graph.path, "-o", index)[1])
    build = sorted(builds, key=lambda usage: usage.seconds)[len(builds) // 2]
    print("seconds:", *(f"{usage.seconds:.1f}" for usage in builds), file=sys.stderr)
    info = json.loads(execute([options.build / "stein", "info", index, "--json"]).stdout)
    costs, seconds, usages = [], 0.0, []
    for query in graph.queries:
        names = [f"{graph.prefix}{vertex}" for vertex in query]
        output, usage = run_stein(options, ranks, "query", index, *names, "--layout", "routed")
        answer = json.loads(output)
        if answer["status"] != "optimal" or not is_tree_on(answer, set(names)):
            sys.exit(f"{kind} {size} on {ranks} ranks: no optimal tree for {' '.join(names)}")
        costs.append(answer["cost"])
        seconds += answer["seconds"] / len(graph.queries)
        usages.append(usage)
    shutil.rmtree(index)
    largest = max(usages, key=lambda usage: usage.largest_rank)
    peaks = [usage.largest_rank for usage in usages]
    return Run(kind, size, ranks, graph.edges, info, build, largest, seconds, peaks, costs)


def load_runs(log: Path) -> list[Run]:
    runs = []
    for line in log.read_text().splitlines() if log.exists() else []:
        fields = json.loads(line)
        usages = {name: Usage(**fields[name]) for name in ("build", "query")}
        runs.append(Run(**fields | usages))
    return runs


def measure_graph(options: argparse.Namespace, kind: str, size: int, log: Path) -> None:
    earlier = [run for run in load_runs(log) if (run.kind, run.size) == (kind, size)]
    wanted = [ranks for ranks in options.ranks if all(run.ranks != ranks for run in earlier)]
    if not wanted:
        return
    graph = generate(options, kind, size)
    asks_oracle = options.oracle is not None and size <= options.oracle_limit
    costs = ask_oracle(options, kind, size, graph) if asks_oracle else None
    for ranks in wanted:
        print(f"{kind}, {size:,} edges, {ranks} ranks", file=sys.stderr)
        run = measure(options, kind, size, ranks, graph)
        run.checked_by_oracle = asks_oracle
        costs = costs or (earlier[0].costs if earlier else run.costs)
        if any(found != cost for found, cost in zip(run.costs, costs)):
            sys.exit(f"{kind} {size} on {ranks} ranks: costs {run.costs}, expected {costs}")
        with log.open("a") as lines:
            print(json.dumps(asdict(run)), file=lines)
    for path in options.work.glob("graph.*"):
        path.unlink()


def count(text: str) -> int:
    return int(float(text))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="a build directory configured with the tests")
    parser.add_argument("work", type=Path, help="a directory for graphs, indexes and results")
    parser.add_argument("--kinds", nargs="+", choices=KINDS, default=KINDS)
    parser.add_argument("--edges", nargs="+", type=count, default=[10**7, 10**8])
    parser.add_argument("--ranks", nargs="+", type=int, default=[1, 2, 8])
    parser.add_argument("--queries", type=int, default=3)
    parser.add_argument("--repeats", type=int, default=1, help="builds; the median counts")
    parser.add_argument("--oracle", type=Path, help="prints a cost a line for GRAPH QUERIES")
    parser.add_argument("--oracle-limit", type=count, default=10**7, help="in edges")
    options = parser.parse_args()
    options.work.mkdir(parents=True, exist_ok=True)
    log = options.work / "runs.jsonl"
    for size in options.edges:
        for kind in options.kinds:
            measure_graph(options, kind, size, log)
    runs = load_runs(log)
    print_tables(sorted(runs, key=lambda run: (KINDS.index(run.kind), run.size, run.ranks)))


if __name__ == "__main__":
    main()
