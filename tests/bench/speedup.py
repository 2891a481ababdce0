#!/usr/bin/env python3
"""Times what two ranks gain over one, and what ten times the vertices cost on a narrow graph.

Prints the last tables of docs/performance.md. The times are the program's own, so they leave out
starting the processes.
"""

import argparse
import json
import random
import statistics
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

from speed_report import duration
from tables import print_table
from workload import execute, statistics_of

LAUNCH = Path(__file__).resolve().parents[1] / "launch"
RUNS = 5
STRIP_WIDTH = 4
STRIP_WINDOW = 400  # vertices among which a query's terminals lie, so that trees are of one size


def on_ranks(options: argparse.Namespace, ranks: int, *words: object) -> list[object]:
    return [LAUNCH, ranks, options.build / "stein", *words]


def compare_ranks(task: str, seconds: Callable[[int], float]) -> list[str]:
    runs = [(seconds(1), seconds(2)) for _ in range(RUNS)]
    one, two = (statistics.median(column) for column in zip(*runs))
    return [task, duration(one), duration(two), f"{one / two:.2f}"]


def build_seconds(options: argparse.Namespace, graph: Path, index: Path, ranks: int) -> float:
    words = ("build", graph, "-o", index, "--force", "--stats", "--json")
    return float(statistics_of(execute(on_ranks(options, ranks, *words)))["seconds"])


def mean_query_seconds(command: list[object]) -> float:
    answers = execute(command).stdout.splitlines()
    return statistics.mean(float(json.loads(line)["seconds"]) for line in answers)


def compare_queries(options: argparse.Namespace, graph: Path, work: Path) -> list[list[str]]:
    """One rank uses an index of one shard, and two ranks one of two."""
    name = graph.name.split(".")[0]
    lines = graph.with_name(f"{name}.k8.txt").read_text().splitlines()
    for ranks in (1, 2):
        build_seconds(options, graph, work / f"index{ranks}", ranks)
    (work / "batch").write_text("\n".join(lines * 16) + "\n")

    def single(ranks: int) -> float:
        command = on_ranks(options, ranks, "query", work / f"index{ranks}", "--json")
        return statistics.mean(mean_query_seconds([*command, *line.split()]) for line in lines[:3])

    def batch(ranks: int) -> float:
        words = ("query", work / "index1", "--batch", work / "batch", "--stats", "--json")
        return float(statistics_of(execute(on_ranks(options, ranks, *words)))["seconds"])

    return [
        compare_ranks(f"one k=8 query on {name}", single),
        compare_ranks(f"{16 * len(lines)} k=8 queries on {name}", batch),
    ]


def strip_line(options: argparse.Namespace, vertices: int, work: Path) -> list[str]:
    graph, index, queries = work / "strip", work / "strip.stein", work / "queries"
    with graph.open("w") as edges:
        generate = [options.build / "tests/generate", "--weights", "strip", STRIP_WIDTH]
        execute([*generate, vertices // STRIP_WIDTH], stdout=edges)
    execute([options.build / "stein", "build", graph, "-o", index, "--force", "--terminals", 5])
    line, chance = [f"{vertices:,}"], random.Random(1)
    for terminals in (3, 5):
        starts = [chance.randrange(vertices - STRIP_WINDOW) for _ in range(500)]
        chosen = [chance.sample(range(at, at + STRIP_WINDOW), terminals) for at in starts]
        queries.write_text("".join(" ".join(map(str, query)) + "\n" for query in chosen))
        for method in ("auto", "climb"):
            words = ("query", index, "--batch", queries, "--json", "--method", method)
            times = [mean_query_seconds([options.build / "stein", *words]) for _ in range(RUNS)]
            line.append(duration(statistics.median(times)))
    return line


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, default=Path("build"), help="built with tests")
    parser.add_argument("--large", type=Path, nargs="*", default=[], help="graphs to build")
    parser.add_argument("--queried", type=Path, nargs="*", default=[], help="with NAME.k8.txt")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        work, lines = Path(folder), []
        for graph in options.large:
            build = partial(build_seconds, options, graph, work / "index")
            lines.append(compare_ranks(f"build of {graph.name.split('.')[0]}", build))
        for graph in options.queried:
            lines += compare_queries(options, graph, work)
        print_table("Two ranks against one", ["Task", "One rank", "Two ranks", "Ratio"], lines)
        header = ["Vertices", "k=3", "k=3, climb", "k=5", "k=5, climb"]
        sizes = (10_000, 100_000, 1_000_000)
        print_table("Strips", header, [strip_line(options, size, work) for size in sizes])


if __name__ == "__main__":
    main()
