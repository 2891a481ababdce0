#!/usr/bin/env python3
"""Times default queries of this build against those of an earlier one, on one core.

A GRAPH is NAME=FILE, optionally followed by options of `stein build` in the same word. FILE is a
list of edges between numbers, or `generate:` and the arguments of tests/bench/generate.c. The
earlier program builds the index, and both answer the same random queries from it. Their costs must
agree. Prints the tables of docs/performance.md.
"""

import argparse
import json
import os
import random
import shlex
import sys
import time
from collections import Counter
from decimal import Decimal
from itertools import islice
from pathlib import Path
from typing import Any

from speed_report import duration, figure
from tables import print_table
from workload import Timing, execute, mean_seconds, require_same_costs, statistics_of

KINDS = ("k2", "k3", "k5", "k8", "groups", "hubs", "k12")
LAUNCH = Path(__file__).resolve().parent.parent / "launch"
SAMPLED_LINES = 2_000_000
MOST_RUNS = 21
Figures = dict[str, Any]


def make_graph(options: argparse.Namespace, name: str, source: str) -> Path:
    if not source.startswith("generate:"):
        return Path(source)
    graph = options.work / f"{name}.txt"
    if not graph.exists():
        with graph.open("w") as out:
            execute([options.generate, *source.split(":")[1].split(",")], stdout=out)
    return Path(graph)


def make_index(options: argparse.Namespace, graph: Path, name: str, flags: list[str]) -> Path:
    index = options.work / f"{name}.stein"
    if not index.exists():
        execute([options.release, "build", graph, "-o", index, "--quiet", *flags])
    return Path(index)


def draw_vertices(stein: Path, graph: Path, index: Path) -> tuple[list[str], list[str]]:
    """Vertices drawn evenly from the component of the largest hub, and the largest hubs."""
    with graph.open() as lines:
        size = graph.stat().st_size
        degrees: Counter[str] = Counter()
        for part in range(20):
            lines.seek(size * part // 20)
            for line in islice(lines, 1, SAMPLED_LINES // 20):
                degrees.update(line.split()[:2])
    hubs = [vertex for vertex, _ in degrees.most_common(20)]
    chance, largest = random.Random(1), max(map(int, degrees))
    drawn = [str(chance.randint(0, largest)) for _ in range(3000)]
    pairs = "".join(f"{hubs[0]} {vertex}\n" for vertex in drawn)
    command = [stein, "query", index, "--batch", "-", "--json", "--quiet", "--skip-unknown"]
    answers = execute(command, input=pairs, statuses=(0, 1)).stdout.splitlines()
    return [vertex for vertex, line in zip(drawn, answers) if '"source"' in line], hubs


def write_queries(path: Path, kind: str, vertices: list[str], hubs: list[str]) -> None:
    """`hubs` are five terminals, of which two are among the largest hubs."""
    chance = random.Random(kind)
    size = int(kind[1:]) if kind[1:].isdigit() else 5
    with path.open("w") as out:
        for _ in range(30 if size < 8 else 10):
            words = chance.sample(vertices, size)
            if kind == "hubs":
                words[:2] = chance.sample(hubs, 2)
            if kind == "groups":
                members = chance.sample(sorted(set(vertices)), 100 * size)
                words = [",".join(members[group::size]) for group in range(size)]
            print(*words, file=out)


def ask(program: Path, index: Path, queries: Path) -> list[Timing]:
    command = [program, "query", index, "--batch", queries, "--json", "--preload", "yes", "--quiet"]
    lines = execute(command).stdout.splitlines()
    answers = [json.loads(line, parse_float=Decimal) for line in lines]
    if any(answer["status"] != "optimal" for answer in answers):
        sys.exit(f"{queries}: {program} has not proven every tree")
    return [Timing(Decimal(one["cost"]), float(one["seconds"])) for one in answers]


def compare(options: argparse.Namespace, index: Path, queries: Path, alone: bool) -> Figures:
    """The programs take turns, in new processes, for a few seconds. The median runs count."""
    programs = [options.stein] if alone else [options.stein, options.release]
    turns: list[list[list[Timing]]] = []
    began = time.monotonic()
    while len(turns) % 2 == 0 or (len(turns) < MOST_RUNS and time.monotonic() - began < 3):
        turns.append([ask(program, index, queries) for program in programs])
    ours, *others = (sorted(runs, key=mean_seconds)[len(runs) // 2] for runs in zip(*turns))
    figures = {"mean": mean_seconds(ours), "slowest": max(timing.seconds for timing in ours)}
    for theirs in others:
        require_same_costs(ours, theirs, queries)
        figures["release"] = mean_seconds(theirs)
    print(queries.name, figures, file=sys.stderr)
    return figures


def footprint(program: Path, index: Path, queries: Path, ranks: int) -> Figures:
    """What one query from a new process takes, over all ranks."""
    terminals = queries.read_text().splitlines()[0].split()
    launcher = [LAUNCH, ranks] if ranks > 1 else []
    command = [*launcher, program, "query", index, *terminals, "--stats", "--json", "--quiet"]
    return dict(statistics_of(execute(command))["total"])


def measure(options: argparse.Namespace, word: str, result: Figures) -> None:
    """Adds the figures that `result` lacks."""
    source, *flags = shlex.split(word)
    name, source = source.split("=", 1)
    graph = make_graph(options, name, source)
    index = make_index(options, graph, name, flags)
    vertices, hubs = draw_vertices(options.stein, graph, index)
    info = json.loads(execute([options.stein, "info", index, "--json"]).stdout)
    result["edges"] = info["edges"]
    for kind in options.kinds:
        queries = options.work / f"{name}.random-{kind}.txt"
        write_queries(queries, kind, vertices, hubs)
        if kind not in result["kinds"]:
            result["kinds"][kind] = compare(options, index, queries, alone=kind == "k12")
    if name == options.footprint and "bytes" not in result:
        sharded = make_index(options, graph, f"{name}-8", [*flags, "--shards", "8"])
        five, eight = (options.work / f"{name}.random-{kind}.txt" for kind in ("k5", "k8"))
        programs = (options.release, options.stein)
        result["memory"] = [footprint(one, index, five, 1)["peak_memory"] for one in programs]
        result["bytes"] = [footprint(one, sharded, eight, 8)["bytes"] for one in programs]


def measure_files(options: argparse.Namespace, graph: Path, result: Figures) -> None:
    name = graph.name.split(".")[0]
    index = make_index(options, graph, name, [])
    for kind in options.kinds:
        queries = graph.with_name(f"{name}.{kind}.txt")
        if queries.exists() and kind not in result["kinds"]:
            result["kinds"][kind] = compare(options, index, queries, alone=False)


def print_results(results: dict[str, Figures]) -> None:
    def ratio(figures: Figures) -> str:
        return figure(figures["release"] / figures["mean"]) if "release" in figures else ""

    def times(figures: Figures) -> str:
        return f"{duration(figures['mean'])} ({duration(figures['slowest'])})"

    for title, cell in (("Times as fast as the release", ratio), ("Mean (slowest)", times)):
        rows = (
            [name, *(cell(one["kinds"][kind]) if kind in one["kinds"] else "" for kind in KINDS)]
            for name, one in results.items()
        )
        print_table(title, ["Graph", *KINDS], rows)
    titles = {"memory": "resident, one k=5 query", "bytes": "sent, one k=8 query on 8 ranks"}
    sizes = (
        [f"{name}: {title}", *(f"{figure(size / 1e6)} MB" for size in one[key])]
        for name, one in results.items()
        for key, title in titles.items()
        if key in one
    )
    print_table("From a new process", ["", "Release", "Now"], sizes)


def draw(series: list[Figures], path: Path) -> None:
    import matplotlib

    matplotlib.use("svg" if path.suffix == ".svg" else "agg")
    matplotlib.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "stein"})
    from matplotlib import pyplot, ticker

    canvas, axes = pyplot.subplots(figsize=(7.5, 3.6), layout="constrained")
    edges = [one["edges"] for one in series]
    for kind, colour in (("k8", "C1"), ("k5", "C0")):
        for key, style, who in (("release", ":", "stein 1.0"), ("mean", "-", "stein")):
            seconds = [one["kinds"][kind][key] for one in series]
            axes.loglog(edges, seconds, style, color=colour, marker="o")
            label = f"  {who}, {kind[1:]} terminals"
            axes.annotate(label, (edges[-1], seconds[-1]), color=colour, va="center")
    axes.set_xlabel("edges of a power-law graph")
    axes.set_ylabel("mean time of a query")
    axes.xaxis.set_major_formatter(ticker.EngFormatter())
    axes.yaxis.set_major_formatter(ticker.EngFormatter(unit="s"))
    axes.grid(color="0.9")
    axes.spines[["top", "right"]].set_visible(False)
    canvas.savefig(path, metadata={"Date": None} if path.suffix == ".svg" else None)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graphs", nargs="*", metavar="GRAPH")
    parser.add_argument("--release", type=Path, required=True, help="the earlier program")
    parser.add_argument("--stein", type=Path, default=Path("build/stein"))
    parser.add_argument("--generate", type=Path, default=Path("build/tests/generate"))
    parser.add_argument("--work", type=Path, required=True, help="keeps graphs and indexes")
    parser.add_argument("--data", type=Path, help="also graphs with query files, as for speed.py")
    parser.add_argument("--kinds", nargs="+", default=KINDS, help="k12 times this build only")
    parser.add_argument("--footprint", metavar="NAME", help="also its memory and its messages")
    parser.add_argument("--results", type=Path, help="keeps the figures, and reuses them")
    parser.add_argument("--series", nargs="+", metavar="NAME", help="the graphs to plot")
    parser.add_argument("--plot", type=Path, help="needs matplotlib")
    return parser.parse_args()


def main() -> None:
    options = parse_arguments()
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    options.work.mkdir(exist_ok=True)
    kept = options.results and options.results.exists()
    results = json.loads(options.results.read_text()) if kept else {}
    files = sorted(options.data.glob("*.gz")) if options.data else []
    for graph in [*options.graphs, *files]:
        if isinstance(graph, Path):
            name = graph.name.split(".")[0]
            measure_files(options, graph, results.setdefault(name, {"kinds": {}}))
        else:
            measure(options, graph, results.setdefault(graph.split("=")[0], {"kinds": {}}))
        if options.results:
            options.results.write_text(json.dumps(results))
    print_results(results)
    if options.plot:
        draw([results[name] for name in options.series], options.plot)


if __name__ == "__main__":
    main()
