#!/usr/bin/env python3
"""Times queries on narrow graphs: as a road network grows, and with and without Steiner sets.

Prints the tables of docs/narrow-graphs.md. The times are the program's own, on one core and with
the index in memory. It stops if two runs of a query disagree on the cost.
"""

import argparse
import json
import random
from decimal import Decimal
from pathlib import Path
from typing import Any

from speed_report import duration
from tables import print_table
from workload import Timing, execute, mean_seconds, require_same_costs, statistics_of

QUERIES_BY_TERMINALS = {2: 30, 3: 30, 5: 30, 8: 10, 12: 3}
MOST_COMPARED = 8  # terminals, beyond which a sweep without refinement outgrows the memory


def info(stein: Path, index: Path) -> dict[str, Any]:
    return dict(json.loads(execute([stein, "info", index, "--json"]).stdout))


def ask_once(stein: Path, index: Path, queries: Path, method: str) -> list[Timing]:
    words = ("--batch", queries, "--json", "--preload", "yes", "--method", method)
    lines = execute([stein, "query", index, *words]).stdout.splitlines()
    answers = [json.loads(line, parse_float=Decimal) for line in lines]
    return [Timing(Decimal(answer["cost"]), float(answer["seconds"])) for answer in answers]


def ask(stein: Path, index: Path, queries: Path, method: str = "auto") -> list[Timing]:
    """The fastest of three processes, or one if that takes over a second."""
    runs = [ask_once(stein, index, queries, method)]
    while len(runs) < 3 and sum(timing.seconds for timing in runs[0]) < 1:
        runs.append(ask_once(stein, index, queries, method))
    return min(runs, key=mean_seconds)


def road_index(options: argparse.Namespace, edges: int) -> Path:
    """An index that is in the work folder already is used as it is."""
    graph: Path = options.work / f"road{edges}.txt"
    index = graph.with_suffix(".stein")
    if not index.exists():
        with graph.open("w") as out:
            execute([options.build / "tests/generate", "--weights", "road", edges], stdout=out)
        execute([options.build / "stein", "build", graph, "-o", index])
    return index


def time_road(options: argparse.Namespace, edges: int) -> tuple[list[str], list[str]]:
    """One row of times, and one of ratios to the other program."""
    stein, index = options.build / "stein", road_index(options, edges)
    facts, queries = info(stein, index), options.work / "queries"
    times, ratios = [f"{facts['edges']:,}", facts["width"]], [f"{facts['edges']:,}"]
    for terminals, count in QUERIES_BY_TERMINALS.items():
        chance = random.Random(terminals)
        chosen = (chance.sample(range(facts["vertices"]), terminals) for _ in range(count))
        queries.write_text("".join(" ".join(map(str, query)) + "\n" for query in chosen))
        ours = ask(stein, index, queries)
        slowest = max(timing.seconds for timing in ours)
        times.append(f"{duration(mean_seconds(ours))} ({duration(slowest)})")
        if options.against and terminals <= MOST_COMPARED:
            theirs = ask(options.against, index, queries)
            require_same_costs(ours, theirs, queries)
            ratios.append(f"{mean_seconds(theirs) / mean_seconds(ours):.1f}")
    return times, ratios


def compare_sets(options: argparse.Namespace, graph: Path) -> list[str]:
    """Each cell has the figure without the sets, and then with those of the default budget."""
    stein, name = options.build / "stein", graph.name.split(".")[0]
    plain, full = options.work / "plain.stein", options.work / "sets.stein"
    words = (stein, "build", graph, "--force", "--stats", "--json", "-o")
    builds = [execute([*words, plain]), execute([*words, full, "--set-budget", "1G"])]
    order = info(stein, full)["set_order"]
    row = [name, str(order), " / ".join(duration(statistics_of(run)["seconds"]) for run in builds)]
    row.append(" / ".join(f"{info(stein, index)['bytes'] / 1e6:.1f}" for index in (plain, full)))
    for terminals in (3, 5, 8):
        queries = graph.with_name(f"{name}.k{terminals}.txt")
        runs = [ask(stein, plain, queries), ask(stein, full, queries)]
        if terminals <= order:
            runs.append(ask(stein, full, queries, "climb"))
        for run in runs[1:]:
            require_same_costs(runs[0], run, queries)
        row.append(" / ".join(duration(mean_seconds(run)) for run in runs))
    return row


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("work", type=Path, help="a folder for graphs and indexes")
    parser.add_argument("--build", type=Path, default=Path("build"), help="built with tests")
    parser.add_argument("--roads", type=int, nargs="*", default=[], help="sizes, in edges")
    parser.add_argument("--against", type=Path, help="another stein program, for the roads")
    parser.add_argument("--sets", type=Path, nargs="*", default=[], help="with NAME.kK.txt beside")
    options = parser.parse_args()
    options.work.mkdir(parents=True, exist_ok=True)
    roads = [time_road(options, edges) for edges in options.roads]
    kinds = [f"k={terminals}" for terminals in QUERIES_BY_TERMINALS]
    print_table("Mean (slowest)", ["Edges", "Width", *kinds], [times for times, _ in roads])
    compared = [ratios for _, ratios in roads if options.against]
    print_table("Times as fast as the other program", ["Edges", *kinds[:-1]], compared)
    print_table(
        "Without Steiner sets / with them / with them, by the climb",
        ["Graph", "Order", "Build", "Index, MB", "k=3", "k=5", "k=8"],
        [compare_sets(options, graph) for graph in options.sets],
    )


if __name__ == "__main__":
    main()
