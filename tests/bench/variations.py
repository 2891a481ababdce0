#!/usr/bin/env python3
"""Times variations of a query against the plain query, from one index on one core.

Each QUERIES file holds plain queries for the INDEX before it. With prizes, the terminals become
optional and are worth from half to twice their share of the plain tree. `avoid` takes the vertex of
the plain tree, other than a terminal, with the most edges in the file's trees; `inner` takes any.
"""

import argparse
import importlib
import json
import os
import random
import time
from collections import Counter
from pathlib import Path
from typing import Any

from speed_report import duration
from tables import print_table
from workload import execute, read_edges

Answer = dict[str, Any]


def ask(stein: Path, index: Path, lines: list[Any]) -> list[Answer]:
    command = [stein, "query", index, "--batch", "-", "--json", "--preload", "yes", "--quiet"]
    text = "".join(json.dumps(line) + "\n" for line in lines)
    output = execute(command, input=text, statuses=(0, 1)).stdout
    return [json.loads(line) for line in output.splitlines()]


def with_prizes(plain: Answer, chance: random.Random) -> Answer:
    share = plain["cost"] / len(plain["terminals"])
    return {"prizes": {t: round(share * chance.uniform(0.5, 2), 2) for t in plain["terminals"]}}


def inner_vertices(plain: Answer) -> list[str]:
    return sorted(set(plain["vertices"]) - set(plain["terminals"]))


def avoiding_a_hub(plain: Answer, uses: Counter[str]) -> Answer:
    hub = sorted(inner_vertices(plain), key=lambda vertex: -uses[vertex])[:1]
    return {"terminals": plain["terminals"], "avoid": hub}


def avoiding_any(plain: Answer, chance: random.Random) -> Answer:
    inner = inner_vertices(plain)
    return {"terminals": plain["terminals"], "avoid": chance.sample(inner, min(len(inner), 1))}


def mean_seconds(answers: list[Answer]) -> float:
    """Of those that have a tree; avoiding a vertex can leave none."""
    seconds = [float(answer["seconds"]) for answer in answers if answer["status"] == "optimal"]
    return sum(seconds) / len(seconds)


def beside_pcst_fast(stein: Path, index: Path, queries: Path, graph: Path) -> list[str]:
    """The same prizes, for the package of that name on the whole graph, which is in its arrays."""
    numpy, approximate = (importlib.import_module(name) for name in ("numpy", "pcst_fast"))
    edges, chance = read_edges(graph), random.Random(1)
    ends, costs = numpy.array(list(edges), dtype=int), numpy.array(list(edges.values()), float)
    plain = ask(stein, index, [line.split() for line in queries.read_text().splitlines()])
    lines, theirs = [with_prizes(one, chance) for one in plain], 0.0
    for line in lines:
        prizes = numpy.zeros(ends.max() + 1)
        prizes[list(map(int, line["prizes"]))] = list(line["prizes"].values())
        began = time.perf_counter()
        approximate.pcst_fast(ends, prizes, costs, -1, 1, "strong", 0)
        theirs += (time.perf_counter() - began) / len(lines)
    ours = mean_seconds(ask(stein, index, lines))
    return [queries.name, duration(theirs), duration(ours), f"{theirs / ours:.0f}"]


def measure(stein: Path, index: Path, queries: Path) -> list[str]:
    plain = ask(stein, index, [line.split() for line in queries.read_text().splitlines()])
    chance = random.Random(1)
    edges = [edge for one in plain for edge in one["edges"]]
    uses = Counter(edge[end] for edge in edges for end in ("source", "target"))
    variations = (
        [with_prizes(one, chance) for one in plain],
        [avoiding_a_hub(one, uses) for one in plain],
        [avoiding_any(one, chance) for one in plain],
    )
    ratios = (mean_seconds(ask(stein, index, lines)) / mean_seconds(plain) for lines in variations)
    return [queries.name, duration(mean_seconds(plain)), *(f"{ratio:.1f}" for ratio in ratios)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pairs", nargs="+", type=Path, metavar="INDEX QUERIES")
    parser.add_argument("--stein", type=Path, default=Path("build/stein"))
    parser.add_argument("--pcst-fast", type=Path, metavar="GRAPH", help="that of the first index")
    options = parser.parse_args()
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    rows = (measure(options.stein, *pair) for pair in zip(options.pairs[::2], options.pairs[1::2]))
    print_table("Times the plain query", ["Queries", "Plain", "prizes", "avoid", "inner"], rows)
    if options.pcst_fast:
        row = beside_pcst_fast(options.stein, options.pairs[0], options.pairs[1], options.pcst_fast)
        print_table("With prizes", ["Queries", "pcst_fast", "stein", "Times as fast"], [row])


if __name__ == "__main__":
    main()
