#!/usr/bin/env python3
"""Times what two ranks gain over one.

The times are the program's own, so they leave out starting the processes.
"""

import argparse
import json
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


if __name__ == "__main__":
    main()
