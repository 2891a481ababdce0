#!/usr/bin/env python3
"""Builds and queries on a cluster that SimGrid simulates, with a node for each rank.

It compiles stein with smpicc, prints the simulated tables of docs/scaling.md, and draws the
speed-ups. Computing is timed on the real core, so the machine should be quiet. Each finished run is
kept in WORK/simulated.jsonl and is not repeated; remove that file to measure again.
"""

import argparse
import json
import os
import random
import shutil
import sys
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from scale_tables import MIB, short
from tables import print_table
from workload import execute, statistics_of

ROOT = Path(__file__).resolve().parents[2]
PHASES = ("read", "order", "decompose", "write")
TERMINALS, QUERIES = 5, 100

PLATFORM = """<?xml version='1.0'?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<platform version="4.1">
  <cluster id="c" prefix="n" suffix="" radical="0-{last}" speed="1Gf" bw="1GBps" lat="{latency}us"/>
</platform>
"""
SETTINGS = (
    "smpi/host-speed:1Gf",
    "smpi/coll-selector:mpich",
    "network/model:CM02",
    "network/crosstraffic:0",
)


@dataclass
class Run:
    graph: str
    ranks: int
    latency: int  # of a link, in microseconds
    edges: int
    build: dict[str, Any]  # as --stats gives it
    query_seconds: float | None  # the mean, on these ranks
    batch_seconds: float | None  # the same, where the queries share their rounds
    alone_seconds: float | None  # one at a time, on one rank that holds this index
    costs: list[float]


def compile_stein(work: Path) -> Path:
    """While CMake tries the compiler, smpicc has to make programs that run by themselves."""
    folder = work / "build"
    options = ["-DCMAKE_C_COMPILER=smpicc", "-DMPI_C_COMPILER=smpicc", "-DSTEIN_STATIC_HDF5=OFF"]
    options.append("-DCMAKE_C_FLAGS=-DSMPI_NO_OVERRIDE_MALLOC")
    pretending = os.environ | {"SMPI_PRETEND_CC": "1"}
    execute(["cmake", "-S", ROOT, "-B", folder, *options], env=pretending)
    execute(["cmake", "--build", folder, "--target", "stein", "--parallel", os.cpu_count() or 1])
    return folder / "stein"


@dataclass
class Cluster:
    program: Path
    work: Path
    latency: int

    def run(self, ranks: int, precision: float, *words: object) -> tuple[list[Any], dict[str, Any]]:
        """What stein prints, and its statistics. A finer precision takes longer to simulate."""
        platform, hosts = self.work / "platform.xml", self.work / "hosts"
        platform.write_text(PLATFORM.format(last=ranks, latency=self.latency))
        hosts.write_text("".join(f"n{node}\n" for node in range(ranks)))
        launcher = ["smpirun", "-np", ranks, "-platform", platform, "-hostfile", hosts]
        launcher += [f"--cfg={setting}" for setting in (*SETTINGS, f"surf/precision:{precision}")]
        # The progress display reads the clock from a thread, which SimGrid does not allow.
        flags = ["--quiet", "--json", "--stats", "--memory", "64G"]
        env = os.environ | {"STEIN_MPI": "yes"}
        done = execute([*launcher, self.program, *words, *flags], env=env, cwd=self.work)
        return [json.loads(line) for line in done.stdout.splitlines()], statistics_of(done)

    def ask(
        self, ranks: int, index: Path, queries: Path, in_turn: bool = True
    ) -> tuple[float, list[float]]:
        """The seconds a query, and the costs. With a time limit, a batch goes one at a time."""
        flags: list[object] = ["--batch", queries, "--layout", "routed", "--preload", "yes"]
        flags += ["--time-limit", 1000] if in_turn else []
        answers, usage = self.run(ranks, 1e-9 if in_turn else 1e-7, "query", index, *flags)
        if any(answer["status"] != "optimal" for answer in answers):
            sys.exit(f"a query of {queries} has no optimal tree on {ranks} ranks")
        seconds = sum(a["seconds"] for a in answers) if in_turn else usage["phases"]["query"]
        return seconds / len(answers), [answer["cost"] for answer in answers]


def write_queries(graph: Path, path: Path) -> None:
    """Each terminal is the first end of the edge at a random place in the file."""
    chance, names = random.Random(1), []
    with graph.open("rb") as lines:
        for _ in range(TERMINALS * QUERIES):
            lines.seek(chance.randrange(graph.stat().st_size * 99 // 100))
            lines.readline()
            names.append(lines.readline().split()[0].decode())
    path.write_text("".join(" ".join(names[at::QUERIES]) + "\n" for at in range(QUERIES)))


def measure(cluster: Cluster, graph: Path, ranks: int, options: argparse.Namespace) -> Run:
    index, queries = cluster.work / "index", cluster.work / "queries.txt"
    precision = 1e-6 if ranks <= 64 else 1e-5
    builds: list[dict[str, Any]] = []
    for _ in range(options.repeats):
        shutil.rmtree(index, ignore_errors=True)
        (info,), build = cluster.run(ranks, precision, "build", graph, "-o", index)
        builds.append(build)
    builds.sort(key=lambda usage: float(usage["seconds"]))
    print("seconds:", *(short(usage["seconds"]) for usage in builds), file=sys.stderr)
    build = builds[len(builds) // 2]
    run = Run(graph.stem, ranks, cluster.latency, info["edges"], build, None, None, None, [])
    if not options.no_queries:
        write_queries(graph, queries)
        run.query_seconds, run.costs = cluster.ask(ranks, index, queries)
        run.batch_seconds, batch_costs = cluster.ask(ranks, index, queries, in_turn=False)
        run.alone_seconds, alone_costs = cluster.ask(1, index, queries)
        if not run.costs == batch_costs == alone_costs:
            sys.exit(f"{graph}: the costs on {ranks} ranks, in a batch and on one rank differ")
    shutil.rmtree(index)
    return run


def alone(runs: list[Run], run: Run) -> Run:
    return next(other for other in runs if (other.graph, other.ranks) == (run.graph, 1))


def speed_up(runs: list[Run], run: Run, phase: str | None = None) -> float:
    one, many = (r.build["phases"][phase] if phase else r.build["seconds"]
                 for r in (alone(runs, run), run))
    return float(one / many)


def print_tables(runs: list[Run]) -> None:
    def key(run: Run) -> list[str]:
        return [run.graph, str(run.ranks), str(run.latency) if run.ranks > 1 else ""]

    print_table(
        "Simulated builds, and speed-ups over one rank",
        ["Graph", "Ranks", "Latency, µs", "Seconds", "All", *PHASES, "Bytes sent an edge",
         "Largest rank, MiB allocated"],
        (
            [
                *key(run),
                short(run.build["seconds"]),
                *(f"{speed_up(runs, run, phase):.1f}" for phase in (None, *PHASES)),
                short(run.build["total"]["bytes"] / run.edges),
                short(max(rank["peak_allocated"] for rank in run.build["ranks"]) / MIB),
            ]
            for run in runs
        ),
    )
    print_table(
        "Simulated routed queries with five terminals, in milliseconds",
        ["Graph", "Ranks", "Latency, µs", "One at a time", "In a batch",
         "On one rank, from the same index", "One at a time, over that"],
        (
            [
                *key(run),
                short(run.query_seconds * 1e3),
                short(run.batch_seconds * 1e3),
                short(run.alone_seconds * 1e3),
                f"{run.query_seconds / run.alone_seconds:.1f}",
            ]
            for run in runs
            if run.query_seconds and run.batch_seconds and run.alone_seconds
        ),
    )


def draw(runs: list[Run], path: Path) -> None:
    import matplotlib

    matplotlib.use("svg" if path.suffix == ".svg" else "agg")
    matplotlib.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "stein"})
    from matplotlib import pyplot

    graphs = list(dict.fromkeys(run.graph for run in runs))
    canvas, (panels,) = pyplot.subplots(
        1, len(graphs), figsize=(3 * len(graphs), 3.2), layout="constrained", squeeze=False
    )
    for graph, axes in zip(graphs, panels):
        least = min(run.latency for run in runs if run.graph == graph)
        own = [r for r in runs if r.graph == graph and (r.ranks == 1 or r.latency == least)]
        ranks = [run.ranks for run in own]
        axes.loglog(ranks, ranks, color="0.7", linestyle=":", label="ideal")
        for phase in PHASES:
            axes.plot(ranks, [speed_up(runs, run, phase) for run in own], lw=1, label=phase)
        axes.plot(ranks, [speed_up(runs, run) for run in own], "ko-", label="whole build")
        axes.minorticks_off()
        axes.set_xticks(ranks, map(str, ranks))
        axes.set_yticks(ranks, [f"{count}×" for count in ranks])
        axes.set(title=graph, xlabel=f"simulated ranks, {least} µs")
        axes.spines[["top", "right"]].set_visible(False)
    panels[0].set_ylabel("faster than one rank")
    panels[0].legend(frameon=False, fontsize="small")
    canvas.savefig(path, metadata={"Date": None} if path.suffix == ".svg" else None)


def load_runs(log: Path) -> list[Run]:
    lines = log.read_text().splitlines() if log.exists() else []
    return [Run(**json.loads(line)) for line in lines]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("work", type=Path, help="a directory for the program, indexes and results")
    parser.add_argument("graphs", type=Path, nargs="*", help="plain files of `u v [weight]` lines")
    parser.add_argument("--ranks", nargs="+", type=int, default=[4, 16, 64])
    parser.add_argument("--latencies", nargs="+", type=int, default=[1, 50], help="microseconds")
    parser.add_argument("--repeats", type=int, default=1, help="builds; the median counts")
    parser.add_argument("--no-queries", action="store_true")
    parser.add_argument("--program", type=Path, help="a stein that smpicc has compiled already")
    parser.add_argument("--figure", type=Path, help="by default WORK/scaling.svg")
    options = parser.parse_intermixed_args()
    work = options.work.resolve()
    work.mkdir(parents=True, exist_ok=True)
    program = options.program.resolve() if options.program else compile_stein(work)
    log = work / "simulated.jsonl"
    wanted = [(ranks, latency) for latency in options.latencies for ranks in options.ranks]
    for graph in options.graphs:
        for ranks, latency in [(1, 1), *(pair for pair in wanted if pair[0] > 1)]:
            earlier = [run for run in load_runs(log) if run.graph == graph.stem]
            if any((run.ranks, run.latency) == (ranks, latency) for run in earlier):
                continue
            print(f"{graph.stem}, {ranks} ranks, {latency} µs", file=sys.stderr)
            cluster = Cluster(program, work, latency)
            run = measure(cluster, graph.resolve(), ranks, options)
            if any(run.costs and other.costs and other.costs != run.costs for other in earlier):
                sys.exit(f"{graph}: the costs on {ranks} ranks differ from those of other runs")
            with log.open("a") as lines:
                print(json.dumps(asdict(run)), file=lines)
    runs = sorted(load_runs(log), key=lambda run: (run.graph, run.latency, run.ranks))
    print_tables(runs)
    if runs:
        draw(runs, options.figure or work / "scaling.svg")


if __name__ == "__main__":
    main()
